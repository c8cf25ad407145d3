//! Elastic Load Balancing.

use super::Service;
use super::rows::{ArnLimit, Companion, Holds, KeyValues, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_elbv2.html");
const API_CREATE_LOAD_BALANCER: Page =
    Page("elasticloadbalancing/latest/APIReference/API_CreateLoadBalancer.html");
const API_CREATE_LISTENER: Page =
    Page("elasticloadbalancing/latest/APIReference/API_CreateListener.html");

pub(super) static SERVICE: Service = Service {
    arns: &[ArnLimit {
        actions: &[],
        shape: Shape::Only {
            start: "loadbalancer/",
            forms: &[
                "loadbalancer/{name}",
                "loadbalancer/app/{name}/{id}",
                "loadbalancer/net/{name}/{id}",
                "loadbalancer/gwy/{name}/{id}",
            ],
        },
        why: "a load balancer's ARN has its type, its name and a generated id",
        help: "write `loadbalancer/app/NAME/*`",
        page: REFERENCE,
    }],
    companions: &[Companion {
        of: &[
            "elasticloadbalancing:CreateLoadBalancer",
            "elasticloadbalancing:CreateTargetGroup",
            "elasticloadbalancing:CreateListener",
            "elasticloadbalancing:CreateRule",
        ],
        on: "",
        needs: Needs::AnyOf(&["elasticloadbalancing:AddTags"]),
        whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
        why: "the request has to set tags",
        page: REFERENCE,
    }],
    values: &[
        KeyValues {
            keys: &["elasticloadbalancing:Scheme"],
            holds: Holds::Words(&["internal", "internet-facing"]),
            page: API_CREATE_LOAD_BALANCER,
        },
        KeyValues {
            keys: &["elasticloadbalancing:ListenerProtocol"],
            holds: Holds::Words(&[
                "HTTP", "HTTPS", "TCP", "SSL", "TLS", "UDP", "TCP_UDP", "GENEVE", "QUIC",
                "TCP_QUIC",
            ]),
            page: API_CREATE_LISTENER,
        },
        KeyValues {
            keys: &["elasticloadbalancing:CreateAction"],
            holds: Holds::NoneOf { forms: &["*:*"], what: "an action's name without its prefix" },
            page: REFERENCE,
        },
    ],
    ..Service::NONE
};
