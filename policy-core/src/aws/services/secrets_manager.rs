//! Secrets Manager.

use super::Service;
use super::rows::{ArnLimit, Companion, Holds, KeyValues, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_secretsmanager.html");
const API_BATCH_GET_SECRET_VALUE: Page =
    Page("secretsmanager/latest/apireference/API_BatchGetSecretValue.html");
const SECRETS_REQUIRED_PERMISSIONS_FUNCTION: Page =
    Page("secretsmanager/latest/userguide/rotating-secrets-required-permissions-function.html");
const API_CREATE_SECRET: Page = Page("secretsmanager/latest/apireference/API_CreateSecret.html");

pub(super) static SERVICE: Service = Service {
    arns: &[ArnLimit {
        actions: &[],
        shape: Shape::Never(&["secret:*:*"]),
        why: "a JSON key, stage or version is no part of a secret's ARN",
        help: "end it after the six random characters",
        page: REFERENCE,
    }],
    companions: &[
        Companion {
            of: &["secretsmanager:BatchGetSecretValue"],
            on: "",
            needs: Needs::AllOf(&["secretsmanager:GetSecretValue"]),
            whole_job: WholeJob::Beside(&[
                "secretsmanager:ListSecrets",
                "secretsmanager:DescribeSecret",
                "kms:Decrypt",
            ]),
            why: "each secret of a batch is authorised on its own",
            page: API_BATCH_GET_SECRET_VALUE,
        },
        Companion {
            of: &["secretsmanager:UpdateSecretVersionStage"],
            on: "",
            needs: Needs::AllOf(&[
                "secretsmanager:DescribeSecret",
                "secretsmanager:GetSecretValue",
                "secretsmanager:PutSecretValue",
            ]),
            whole_job: WholeJob::Beside(&["secretsmanager:GetRandomPassword"]),
            why: "a rotation function reads and writes the secret",
            page: SECRETS_REQUIRED_PERMISSIONS_FUNCTION,
        },
        Companion {
            of: &["secretsmanager:CreateSecret"],
            on: "",
            needs: Needs::AnyOf(&["secretsmanager:TagResource"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: API_CREATE_SECRET,
        },
    ],
    values: &[
        KeyValues {
            keys: &["secretsmanager:Name"],
            holds: Holds::NoneOf { forms: &["arn:*"], what: "the secret's name" },
            page: REFERENCE,
        },
        KeyValues {
            keys: &["secretsmanager:VersionStage"],
            // A label may be any text, so these are only misspellings of AWS's own.
            holds: Holds::NoneOf {
                forms: &["AWS_CURRENT", "awscurrent", "AWSCurrent", "AWS_PREVIOUS", "AWS_PENDING"],
                what: "a staging label, such as `AWSCURRENT`",
            },
            page: REFERENCE,
        },
    ],
    ..Service::NONE
};
