//! Glue.

use super::Service;
use super::rows::{ArnLimit, Call, Chain, Companion, Needs, Shape, SharedName, WholeJob};
use crate::aws::Page;

const GLUE_SPECIFYING_RESOURCE_ARNS: Page =
    Page("glue/latest/dg/glue-specifying-resource-arns.html");
const USE_PASSROLE: Page = Page("IAM/latest/UserGuide/id_roles_use_passrole.html");
const REFERENCE: Page = Page("service-authorization/latest/reference/list_glue.html");
const API_DATABASES: Page = Page("glue/latest/dg/aws-glue-api-catalog-databases.html");
const API_TABLE_INPUT: Page = Page("glue/latest/webapi/API_TableInput.html");

const TABLE_ACTIONS_OR_ALL: &[&str] = &[
    "glue:GetTable",
    "glue:GetTables",
    "glue:CreateTable",
    "glue:UpdateTable",
    "glue:DeleteTable",
    "glue:BatchDeleteTable",
    "glue:GetTableVersion",
    "glue:GetTableVersions",
    "glue:GetPartition",
    "glue:GetPartitions",
    "glue:BatchGetPartition",
    "glue:CreatePartition",
    "glue:BatchCreatePartition",
    "glue:UpdatePartition",
    "glue:DeletePartition",
    "glue:BatchDeletePartition",
    "glue:SearchTables",
    "glue:*",
];
const TABLE_ACTIONS: &[&str] = TABLE_ACTIONS_OR_ALL.split_last().expect("it ends in `glue:*`").1;

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::LowerCase("database/"),
            why: "the ARN has a database's name in lower case",
            help: "write it so",
            page: API_DATABASES,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::LowerCase("table/"),
            why: "the ARN has a table's name in lower case",
            help: "write it so",
            page: API_TABLE_INPUT,
        },
    ],
    companions: &[Companion {
        of: &["glue:CreateJob", "glue:CreateCrawler"],
        on: "",
        needs: Needs::RoleFor(&["glue.amazonaws.com"]),
        whole_job: WholeJob::Beside(&[
            "glue:StartJobRun",
            "glue:StartCrawler",
            "glue:UpdateJob",
            "iam:PassRole",
        ]),
        why: "the call hands a role to the service",
        page: USE_PASSROLE,
    }],
    calls: &[
        Call {
            actions: TABLE_ACTIONS_OR_ALL,
            uses: &[&["rootcatalog"], &["database"], &["table"]],
            may_use: &[],
            creates: &[],
            splits_keys: false,
            page: GLUE_SPECIFYING_RESOURCE_ARNS,
        },
        Call {
            actions: &[
                "glue:GetDatabase",
                "glue:GetDatabases",
                "glue:CreateDatabase",
                "glue:UpdateDatabase",
            ],
            uses: &[&["rootcatalog"], &["database"]],
            may_use: &[],
            creates: &[],
            splits_keys: false,
            page: GLUE_SPECIFYING_RESOURCE_ARNS,
        },
        Call {
            actions: &["glue:DeleteDatabase"],
            uses: &[&["rootcatalog"], &["database"], &["table"], &["userdefinedfunction"]],
            may_use: &[],
            creates: &[],
            splits_keys: false,
            page: GLUE_SPECIFYING_RESOURCE_ARNS,
        },
        Call {
            actions: &[
                "glue:GetConnection",
                "glue:GetConnections",
                "glue:UpdateConnection",
                "glue:DeleteConnection",
            ],
            uses: &[&["rootcatalog"], &["connection"]],
            may_use: &[],
            creates: &[],
            splits_keys: false,
            page: GLUE_SPECIFYING_RESOURCE_ARNS,
        },
        Call {
            actions: &[
                "glue:GetSchemaByDefinition",
                "glue:RegisterSchemaVersion",
                "glue:CreateSchema",
                "glue:GetSchema",
            ],
            uses: &[&["registry"], &["schema"]],
            may_use: &[],
            creates: &[],
            splits_keys: false,
            page: REFERENCE,
        },
    ],
    chains: &[Chain {
        actions: TABLE_ACTIONS,
        from: "table/",
        to: "database/",
        name: SharedName::FirstSegment,
        page: GLUE_SPECIFYING_RESOURCE_ARNS,
    }],
    ..Service::NONE
};
