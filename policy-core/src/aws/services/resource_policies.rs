//! What services refuse or ignore in the policies of their own resources.

use crate::PrincipalType;
use crate::aws::Page;

const API_GATEWAY: Page =
    Page("apigateway/latest/developerguide/apigateway-authorization-flow.html");
const BUCKETS: Page = Page("AmazonS3/latest/userguide/access-policy-language-overview.html");
const CLOUDFRONT: Page =
    Page("AmazonCloudFront/latest/DeveloperGuide/private-content-restricting-access-to-s3.html");
const DESTINATIONS: Page = Page("AmazonCloudWatch/latest/logs/CreateDestination.html");
const EVENT_BUSES: Page = Page("eventbridge/latest/APIReference/API_PutPermission.html");
const GITHUB: Page = Page("IAM/latest/UserGuide/id_roles_create_for-idp_oidc.html");
const KEYS: Page = Page("kms/latest/developerguide/key-policy-overview.html");
const LOG_EXPORT: Page = Page("AmazonCloudWatch/latest/logs/S3ExportTasks.html");
const OIDC: Page = Page("IAM/latest/UserGuide/reference_policies_iam-condition-keys.html");
const PRINCIPALS: Page = Page("IAM/latest/UserGuide/reference_policies_elements_principal.html");
const QUEUES: Page =
    Page("AWSSimpleQueueService/latest/SQSDeveloperGuide/sqs-creating-custom-policies.html");
const TOPICS: Page =
    Page("sns/latest/dg/sns-access-policy-language-api-permissions-reference.html");

/// One demand that a service makes of its resources' policies.
pub(crate) struct Demand {
    /// The prefix of the service.
    pub(crate) service: &'static str,
    pub(crate) of: Demanded,
    /// The whole message.
    pub(crate) why: &'static str,
    /// What to write.
    pub(crate) help: &'static str,
    #[expect(dead_code, reason = "a source is for readers")]
    pub(crate) page: Page,
}

/// What a [`Demand`] asks for. Forms are those of [`crate::syntax::form`], for the whole value.
pub(crate) enum Demanded {
    OneResource,
    Sid,
    /// Something is allowed, if anything is denied by the network that it comes from.
    AllowBesideDeny,
    NoAction(&'static [&'static str]),
    NoResource(&'static [&'static str]),
    /// The same, in a policy that also names a resource of the form `beside`.
    NoResourceBeside {
        forms: &'static [&'static str],
        beside: &'static str,
    },
    /// No principal of these forms in a statement about this action.
    NoPrincipal {
        action: &'static str,
        forms: &'static [&'static str],
    },
}

pub(crate) static DEMANDS: &[Demand] = &[
    Demand {
        service: "events",
        of: Demanded::Sid,
        why: "a statement without a `Sid` is refused by EventBridge",
        help: "give it one",
        page: EVENT_BUSES,
    },
    Demand {
        service: "execute-api",
        of: Demanded::AllowBesideDeny,
        why: "once an API has a policy, it denies every caller whom no policy allows",
        help: "add a statement that allows `execute-api:Invoke`",
        page: API_GATEWAY,
    },
    Demand {
        service: "kms",
        of: Demanded::NoResource(&["arn:*:alias/*"]),
        why: "a key policy's statement does not apply to the key through an alias",
        help: "write `*`, which here means this key",
        page: KEYS,
    },
    Demand {
        service: "logs",
        of: Demanded::NoPrincipal { action: "logs:PutSubscriptionFilter", forms: &["arn:*"] },
        why: "a log destination refuses an ARN as the principal",
        help: "write the account's id alone",
        page: DESTINATIONS,
    },
    Demand {
        service: "s3",
        of: Demanded::NoAction(&["s3:CreateBucket"]),
        why: "a bucket policy with this action is refused, as the bucket exists by then",
        help: "grant it in an identity policy",
        page: BUCKETS,
    },
    Demand {
        service: "s3",
        of: Demanded::NoResourceBeside {
            forms: &["arn:*:accesspoint/*"],
            beside: "arn:{partition}:s3:::*",
        },
        why: "a policy that names both a bucket and an access point is refused",
        help: "name only what holds the policy; a bucket's can test `s3:DataAccessPointArn`",
        page: BUCKETS,
    },
    Demand {
        service: "s3",
        of: Demanded::NoPrincipal { action: "s3:PutObject", forms: &["logs.amazonaws.com"] },
        why: "log groups are exported under the service's Regional name, so they are denied",
        help: "write `logs.REGION.amazonaws.com`",
        page: LOG_EXPORT,
    },
    Demand {
        service: "sns",
        of: Demanded::OneResource,
        why: "SNS refuses a statement with more than one resource",
        help: "name only the topic that holds the policy",
        page: TOPICS,
    },
    Demand {
        service: "sqs",
        of: Demanded::OneResource,
        why: "SQS refuses a statement with more than one resource",
        help: "name only the queue that holds the policy",
        page: QUEUES,
    },
    Demand {
        service: "sqs",
        of: Demanded::NoAction(&["sqs:ListQueues"]),
        why: "SQS refuses this action in a queue policy, as it is about no one queue",
        help: "grant it in an identity policy",
        page: QUEUES,
    },
];

/// The action that KMS's lockout check wants a key policy to allow: see [`KEYS`].
pub(crate) const CHANGE_KEY_POLICY: &str = "kms:PutKeyPolicy";

/// How one special sort of principal is spelt.
pub(crate) struct Spelling {
    pub(crate) principal_type: PrincipalType,
    /// The form of the principals that the row is about.
    pub(crate) about: &'static str,
    /// The forms that they may have.
    pub(crate) forms: &'static [&'static str],
    /// What to write.
    pub(crate) help: &'static str,
    #[expect(dead_code, reason = "a source is for readers")]
    pub(crate) page: Page,
}

pub(crate) static SPELLINGS: &[Spelling] = &[
    Spelling {
        principal_type: PrincipalType::Aws,
        about: "arn:{partition}:iam::cloudfront:*",
        forms: &["*:user/CloudFront?Origin?Access?Identity?E{id}"],
        help: "write `user/CloudFront Origin Access Identity ID`, with the id alone",
        page: CLOUDFRONT,
    },
    Spelling {
        principal_type: PrincipalType::Aws,
        about: "arn:*:assumed-role/*",
        forms: &["*:assumed-role/{role}/{session}"],
        help: "a session's ARN has the role's name without its path, and the session's name",
        page: PRINCIPALS,
    },
    Spelling {
        principal_type: PrincipalType::CanonicalUser,
        about: "*",
        forms: &["????????????????????????????????*"],
        help: "write the canonical id, which has 64 hexadecimal digits or more",
        page: PRINCIPALS,
    },
];

/// The claims of which IAM wants a trust policy to test one, where others would narrow it as well.
pub(crate) struct DemandedClaims {
    pub(crate) issuer: &'static str,
    pub(crate) claims: &'static [&'static str],
    #[expect(dead_code, reason = "a source is for readers")]
    pub(crate) page: Page,
}

pub(crate) static DEMANDED_CLAIMS: &[DemandedClaims] = &[DemandedClaims {
    issuer: "token.actions.githubusercontent.com",
    claims: &["sub", "job_workflow_ref"],
    page: GITHUB,
}];

/// The claims that IAM makes condition keys of for any OIDC issuer. The catalogue has the further
/// ones of some issuers.
pub(crate) static COMMON_CLAIMS: (&[&str], Page) =
    (&["amr", "app_id", "aud", "email", "id", "iss", "oaud", "sub", "user_id"], OIDC);
