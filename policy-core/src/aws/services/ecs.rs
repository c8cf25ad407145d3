//! ECS.

use super::Service;
use super::rows::{ArnLimit, Call, Companion, Holds, KeyValues, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_ecs.html");
const ECS_ACCOUNT_SETTINGS: Page =
    Page("AmazonECS/latest/developerguide/ecs-account-settings.html");
const CWE_IAM_ROLE: Page = Page("AmazonECS/latest/developerguide/CWE_IAM_role.html");
const SUPPORTED_IAM_ACTIONS_TAGGING: Page =
    Page("AmazonECS/latest/developerguide/supported-iam-actions-tagging.html");
const ECS_EXEC: Page = Page("AmazonECS/latest/developerguide/ecs-exec.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&[
                "task-definition/{family}:latest",
                "task-definition/{family}:LATEST",
                "task-definition/{family}:*:*",
                "task-definition/{family}/*",
            ]),
            why: "a revision is one number after a colon",
            help: "write `task-definition/FAMILY:*`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Only { start: "service/", forms: &["service/{cluster}/{name}"] },
            why: "a service's ARN has its cluster, unless the service is from before 2021",
            help: "write `service/CLUSTER/NAME`",
            page: ECS_ACCOUNT_SETTINGS,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["cluster/{cluster}/*"]),
            why: "nothing follows a cluster's name",
            help: "write `cluster/NAME`, and `task/NAME/*` or `service/NAME/*` for what runs in \
                   it",
            page: REFERENCE,
        },
    ],
    companions: &[
        Companion {
            of: &["ecs:RunTask"],
            on: "",
            needs: Needs::RoleFor(&["ecs-tasks.amazonaws.com"]),
            whole_job: WholeJob::Beside(&[
                "ecs:StopTask",
                "ecs:DescribeTasks",
                "ecs:RegisterTaskDefinition",
                "iam:PassRole",
            ]),
            why: "the call hands a role to the service",
            page: CWE_IAM_ROLE,
        },
        Companion {
            of: &[
                "ecs:CreateCluster",
                "ecs:CreateService",
                "ecs:RunTask",
                "ecs:RegisterTaskDefinition",
            ],
            on: "",
            needs: Needs::AnyOf(&["ecs:TagResource"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: SUPPORTED_IAM_ACTIONS_TAGGING,
        },
    ],
    calls: &[Call {
        actions: &["ecs:ExecuteCommand"],
        uses: &[&["task"]],
        may_use: &[],
        creates: &[],
        splits_keys: false,
        page: ECS_EXEC,
    }],
    values: &[
        KeyValues {
            keys: &["ecs:cluster"],
            holds: Holds::Forms { forms: &["arn:*:cluster/{name}"], what: "a cluster's ARN" },
            page: REFERENCE,
        },
        KeyValues {
            keys: &["ecs:task-definition"],
            holds: Holds::Forms {
                forms: &["arn:*:task-definition/{family}:{revision}"],
                what: "a task definition's ARN, with its revision",
            },
            page: REFERENCE,
        },
        KeyValues {
            keys: &["ecs:CreateAction"],
            holds: Holds::NoneOf { forms: &["*:*"], what: "an action's name without its prefix" },
            page: SUPPORTED_IAM_ACTIONS_TAGGING,
        },
    ],
    ..Service::NONE
};
