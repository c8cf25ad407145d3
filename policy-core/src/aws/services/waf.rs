//! WAF.

use super::Service;
use super::rows::{ArnLimit, Shape};
use crate::aws::Page;

const WORKS_WITH_IAM: Page = Page("waf/latest/developerguide/security_iam_service-with-iam.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Only { start: "", forms: &["regional/*", "global/*"] },
            why: "the scope is `regional` or `global`, in lower case",
            help: "begin with `regional/`, or for CloudFront `global/`",
            page: WORKS_WITH_IAM,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::InRegion { start: "global/", region: "us-east-1" },
            why: "what protects CloudFront lives in `us-east-1`",
            help: "write that Region",
            page: WORKS_WITH_IAM,
        },
    ],
    ..Service::NONE
};
