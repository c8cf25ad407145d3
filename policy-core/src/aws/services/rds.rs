//! RDS and Aurora.

use super::Service;
use super::rows::{ArnLimit, Call, Companion, Holds, KeyValues, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_rds.html");
const API_CREATE_DBINSTANCE: Page = Page("AmazonRDS/latest/APIReference/API_CreateDBInstance.html");
const API_CREATE_DBCLUSTER: Page = Page("AmazonRDS/latest/APIReference/API_CreateDBCluster.html");
const CREATE_AND_MODIFY_EXAMPLES: Page = Page(
    "AmazonRDS/latest/UserGuide/security_iam_id-based-policy-examples-create-and-modify-examples.html",
);

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["db:*.rds.amazonaws.com*", "cluster:*.rds.amazonaws.com*"]),
            why: "a database is named by its identifier",
            help: "write the first label of the host",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::LowerCase("db:"),
            why: "the ARN has an instance's identifier in lower case",
            help: "write it so; a resource id such as `db-ABC…` is not the identifier",
            page: API_CREATE_DBINSTANCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::LowerCase("cluster:"),
            why: "the ARN has a cluster's identifier in lower case",
            help: "write it so",
            page: API_CREATE_DBCLUSTER,
        },
    ],
    companions: &[Companion {
        of: &["rds:CreateDBInstance", "rds:CreateDBCluster", "rds:CreateDBSnapshot"],
        on: "",
        needs: Needs::AnyOf(&["rds:AddTagsToResource"]),
        whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
        why: "the request has to set tags",
        page: REFERENCE,
    }],
    calls: &[
        Call {
            actions: &["rds:CreateDBSnapshot"],
            uses: &[&["db"]],
            may_use: &[],
            creates: &["snapshot"],
            splits_keys: false,
            page: REFERENCE,
        },
        Call {
            actions: &["rds:CreateDBClusterSnapshot"],
            uses: &[&["cluster"]],
            may_use: &[],
            creates: &["cluster-snapshot"],
            splits_keys: false,
            page: REFERENCE,
        },
        Call {
            actions: &["rds:RestoreDBInstanceFromDBSnapshot"],
            uses: &[&["snapshot", "cluster-snapshot"]],
            may_use: &["og", "pg", "subgrp"],
            creates: &["db"],
            splits_keys: false,
            page: REFERENCE,
        },
        Call {
            actions: &["rds:CreateDBInstance"],
            uses: &[],
            may_use: &["og", "pg", "subgrp"],
            creates: &["db"],
            splits_keys: false,
            page: CREATE_AND_MODIFY_EXAMPLES,
        },
    ],
    values: &[
        KeyValues {
            keys: &["rds:DatabaseClass"],
            holds: Holds::Forms {
                forms: &["db.*"],
                what: "a class that begins with `db.`, such as `db.t3.micro`",
            },
            page: API_CREATE_DBINSTANCE,
        },
        KeyValues { keys: &["rds:DatabaseEngine"], holds: Holds::LowerCase, page: REFERENCE },
        KeyValues {
            keys: &["rds:DatabaseEngine"],
            holds: Holds::NoneOf {
                forms: &["postgresql", "aurora-postgres", "mssql", "sqlserver", "oracle"],
                what: "an engine's name in the API, such as `postgres`, `aurora-postgresql` or \
                       `sqlserver-ex`",
            },
            page: API_CREATE_DBINSTANCE,
        },
    ],
    ..Service::NONE
};
