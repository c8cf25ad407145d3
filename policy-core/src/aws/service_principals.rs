//! Service principals, such as `sns.amazonaws.com`.

use super::Page;
use super::partitions::PARTITIONS;
use crate::Kind;

/// What some service principals end in, besides the partitions' own suffixes.
const OTHER_SUFFIXES: &[&str] = &["amazon.com", "aws.internal"];

/// The name before the domain, and the domain with its first dot.
pub(crate) fn split_domain(principal: &str) -> Option<(&str, &str)> {
    let suffixes = PARTITIONS.iter().map(|partition| partition.dns_suffix);
    suffixes.chain(OTHER_SUFFIXES.iter().copied()).find_map(|suffix| {
        let name = principal.strip_suffix(suffix)?.strip_suffix('.')?;
        Some(principal.split_at(name.len()))
    })
}

/// The services whose guides tell customers to test `aws:SourceArn` or `aws:SourceAccount`, each
/// on its page about the confused deputy: see IAM/latest/UserGuide/confused-deputy.html.
pub(crate) const SOURCE_SENDERS: &[&str] = &[
    "apigateway",
    "bedrock",
    "billingreports",
    "budgets",
    "cloudfront",
    "cloudtrail",
    "cloudwatch",
    "cognito-idp",
    "config",
    "delivery.logs",
    "elasticloadbalancing",
    "events",
    "guardduty",
    "iot",
    "logging.s3",
    "logs",
    "macie",
    "s3",
    "ses",
    "sns",
    "storage-lens.s3",
];

/// A service principal, and a kind of policy that grants to it.
#[derive(Debug)]
pub(crate) struct Route {
    pub(crate) sender: &'static str,
    pub(crate) target: Kind,
    #[expect(dead_code, reason = "a source is for readers")]
    pub(crate) page: Page,
}

/// Routes that a stranger cannot use, because the service delivers only within one account, or
/// calls as the stranger's own role.
pub(crate) static NOT_FOR_STRANGERS: &[Route] = &[
    Route {
        sender: "apigateway",
        target: Kind::SqsQueue,
        page: Page("apigateway/latest/developerguide/permissions.html"),
    },
    Route {
        sender: "events",
        target: Kind::SqsQueue,
        page: Page("eventbridge/latest/userguide/eb-service-cross-account.html"),
    },
    Route {
        sender: "logging.s3",
        target: Kind::S3Bucket,
        page: Page("AmazonS3/latest/userguide/enable-server-access-logging.html"),
    },
];

/// What a service calls to check a bucket before it delivers to it. See, for one,
/// config/latest/developerguide/s3-bucket-policy.html.
pub(crate) const DELIVERY_CHECKS: &[&str] =
    &["s3:GetBucketAcl", "s3:GetBucketLocation", "s3:ListBucket"];
