//! DynamoDB.

use super::Service;
use super::rows::{ArnLimit, Companion, Holds, KeyValues, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_dynamodb.html");
const STREAMS: Page = Page("amazondynamodb/latest/developerguide/Streams.html");
const TRANSACTION_APIS_IAM: Page =
    Page("amazondynamodb/latest/developerguide/transaction-apis-iam.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["table/{table}/index/{index}/*"]),
            why: "nothing follows an index's name",
            help: "end it there",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["table/{table}/stream/latest", "table/{table}/stream/LATEST"]),
            why: "a stream is named by the time it was made",
            help: "write `table/NAME/stream/*`",
            page: STREAMS,
        },
    ],
    companions: &[
        Companion {
            of: &["dynamodb:GetRecords"],
            on: "",
            needs: Needs::AllOf(&["dynamodb:GetShardIterator", "dynamodb:DescribeStream"]),
            whole_job: WholeJob::Beside(&["dynamodb:DescribeStream", "dynamodb:ListStreams"]),
            why: "a reader finds the stream's shards and its place in each",
            page: STREAMS,
        },
        Companion {
            of: &["dynamodb:CreateTable"],
            on: "",
            needs: Needs::AnyOf(&["dynamodb:TagResource"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: REFERENCE,
        },
    ],
    values: &[KeyValues {
        keys: &["dynamodb:EnclosingOperation"],
        holds: Holds::Words(&[
            "TransactGetItems",
            "TransactWriteItems",
            "ExecuteTransaction",
            "BatchExecuteStatement",
            "ExecuteStatement",
            "BatchGetItem",
            "BatchWriteItem",
        ]),
        page: TRANSACTION_APIS_IAM,
    }],
    ..Service::NONE
};
