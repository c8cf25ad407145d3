//! IoT Core.

use super::Service;
use super::rows::{ArnLimit, Companion, Needs, Shape, Variables, WholeJob};
use crate::aws::Page;

const PUB_SUB_POLICY: Page = Page("iot/latest/developerguide/pub-sub-policy.html");
const RESERVED_TOPICS: Page = Page("iot/latest/developerguide/reserved-topics.html");
const IOT_POLICY_ACTIONS: Page = Page("iot/latest/developerguide/iot-policy-actions.html");
const IOT_POLICY_VARIABLES: Page = Page("iot/latest/developerguide/iot-policy-variables.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["topic/*+*", "topic/*#*"]),
            why: "MQTT's wildcards are plain characters in a policy, and no topic has them",
            help: "write `*`",
            page: PUB_SUB_POLICY,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["client/+", "client/#"]),
            why: "MQTT's wildcards are plain characters in a policy",
            help: "write `*`",
            page: PUB_SUB_POLICY,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["topic/aws/things/*", "topicfilter/aws/things/*"]),
            why: "reserved topics begin with `$aws`",
            help: "write `${$}aws/things/…` or `$aws/things/…`",
            page: RESERVED_TOPICS,
        },
    ],
    companions: &[
        // The reverse does not hold: a direct message arrives without a subscription.
        Companion {
            of: &["iot:Subscribe"],
            on: "",
            needs: Needs::AllOf(&["iot:Receive"]),
            whole_job: WholeJob::Beside(&["iot:Connect", "iot:Publish"]),
            why: "each message of a subscription is authorised on its own",
            page: IOT_POLICY_ACTIONS,
        },
        Companion {
            of: &["iot:RetainPublish"],
            on: "",
            needs: Needs::AllOf(&["iot:Publish"]),
            whole_job: WholeJob::Always,
            why: "a retained message is published too",
            page: IOT_POLICY_ACTIONS,
        },
    ],
    variables: &[Variables {
        prefix: "iot:",
        names: &[
            "ClientId",
            "DomainName",
            "Connection.Thing.ThingName",
            "Connection.Thing.ThingTypeName",
            "Connection.Thing.Attributes[",
            "Connection.Thing.IsAttached",
            "Certificate.",
        ],
        page: IOT_POLICY_VARIABLES,
    }],
    ..Service::NONE
};
