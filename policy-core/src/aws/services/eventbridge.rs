//! EventBridge and its Scheduler.

use super::Service;
use super::rows::{ArnLimit, Companion, Needs, Shape, WholeJob};
use crate::aws::Page;

const EVENTBRIDGE_REFERENCE: Page = Page("service-authorization/latest/reference/list_events.html");
const EVENTBRIDGESCHEDULER_REFERENCE: Page =
    Page("service-authorization/latest/reference/list_scheduler.html");
const SERVICE_INTEGRATION_IAM_TEMPLATES: Page =
    Page("step-functions/latest/dg/service-integration-iam-templates.html");
const USE_PASSROLE: Page = Page("IAM/latest/UserGuide/id_roles_use_passrole.html");
const API_PUT_RULE: Page = Page("eventbridge/latest/APIReference/API_PutRule.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["rule/default/*"]),
            why: "a rule on the default bus has no bus in its ARN",
            help: "write `rule/NAME`",
            page: EVENTBRIDGE_REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["schedule-group/{group}/*"]),
            why: "nothing follows a group's name",
            help: "write `schedule/GROUP/*` for its schedules",
            page: EVENTBRIDGESCHEDULER_REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["event-bus/{word}/*"]),
            why: "nothing follows a bus's name",
            help: "write `event-bus/NAME`, and `rule/NAME/*` for its rules",
            page: EVENTBRIDGE_REFERENCE,
        },
    ],
    companions: &[
        Companion {
            of: &["events:PutRule", "events:PutTargets", "events:DescribeRule"],
            on: "rule/StepFunctionsGetEvent",
            needs: Needs::AllOf(&["events:PutRule", "events:PutTargets", "events:DescribeRule"]),
            whole_job: WholeJob::Always,
            why: "Step Functions makes this rule to wait for a job",
            page: SERVICE_INTEGRATION_IAM_TEMPLATES,
        },
        Companion {
            of: &["scheduler:CreateSchedule", "scheduler:UpdateSchedule"],
            on: "",
            needs: Needs::RoleFor(&["scheduler.amazonaws.com"]),
            whole_job: WholeJob::Beside(&[
                "scheduler:DeleteSchedule",
                "scheduler:GetSchedule",
                "iam:PassRole",
            ]),
            why: "the call hands a role to the service",
            page: USE_PASSROLE,
        },
        Companion {
            of: &["events:PutRule", "events:CreateEventBus"],
            on: "",
            needs: Needs::AnyOf(&["events:TagResource"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: API_PUT_RULE,
        },
    ],
    ..Service::NONE
};
