//! IAM and STS, and the global keys that hold their ARNs.

use super::Service;
use super::rows::{
    ArnLimit, Companion, Holds, KeyValues, NarrowKey, Needs, Shape, Variables, WholeJob,
};
use crate::aws::Page;

const REFERENCE_IDENTIFIERS: Page = Page("IAM/latest/UserGuide/reference_identifiers.html");
const REFERENCINGPERMISSIONSETS: Page =
    Page("singlesignon/latest/userguide/referencingpermissionsets.html");
const SERVICE_LINKED_ROLES: Page =
    Page("IAM/latest/UserGuide/id_roles_create-service-linked-role.html");
const API_CREATE_OIDC_PROVIDER: Page =
    Page("IAM/latest/APIReference/API_CreateOpenIDConnectProvider.html");
const ACCESS_POLICIES_MANAGED_VS_INLINE: Page =
    Page("IAM/latest/UserGuide/access_policies_managed-vs-inline.html");
const SELF_MANAGE_MFA_ONLY: Page = Page(
    "IAM/latest/UserGuide/reference_policies_examples_aws_my-sec-creds-self-manage-mfa-only.html",
);
const ID_TAGS_ROLES: Page = Page("IAM/latest/UserGuide/id_tags_roles.html");
const ID_TAGS_USERS: Page = Page("IAM/latest/UserGuide/id_tags_users.html");
const ID_SESSION_TAGS: Page = Page("IAM/latest/UserGuide/id_session-tags.html");
const POD_ID_ABAC: Page = Page("eks/latest/userguide/pod-id-abac.html");
const TEMP_CONTROL_ACCESS_MONITOR: Page =
    Page("IAM/latest/UserGuide/id_credentials_temp_control-access_monitor.html");
const IAM_CONDITION_KEYS: Page =
    Page("IAM/latest/UserGuide/reference_policies_iam-condition-keys.html");
const API_ASSUME_ROLE: Page = Page("STS/latest/APIReference/API_AssumeRole.html");
const CONDITION_KEYS: Page = Page("IAM/latest/UserGuide/reference_policies_condition-keys.html");
const SNS_ACCESS_POLICY_USE_CASES: Page = Page("sns/latest/dg/sns-access-policy-use-cases.html");
const VARIABLES: Page = Page("IAM/latest/UserGuide/reference_policies_variables.html");
const REFERENCE: Page = Page("service-authorization/latest/reference/list_iam.html");
const API_ADD_ROLE_TO_PROFILE: Page =
    Page("IAM/latest/APIReference/API_AddRoleToInstanceProfile.html");
const MANAGED_POLICY: Page =
    Page("aws-managed-policy/latest/reference/AWSLambdaBasicExecutionRole.html");
const S3_REFERENCE: Page = Page("service-authorization/latest/reference/list_s3.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::TypeSpeltOut("iam"),
            why: "IAM refuses a resource that is neither a lone `*` nor begins with a type",
            help: "write `*`, or begin with a type such as `role/`",
            page: REFERENCE_IDENTIFIERS,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["role/AWSReservedSSO_*"]),
            why: "Identity Center's roles have a path",
            help: "write `role/aws-reserved/sso.amazonaws.com/*` before the name",
            page: REFERENCINGPERMISSIONSETS,
        },
        ArnLimit {
            actions: &[
                "iam:CreateServiceLinkedRole",
                "iam:DeleteServiceLinkedRole",
                "iam:PassRole",
            ],
            shape: Shape::Never(&[
                "role/AWSServiceRoleFor*",
                "role/aws-service-role/AWSServiceRoleFor*",
            ]),
            why: "a service-linked role has its service in its path",
            help: "write `role/aws-service-role/SERVICE.amazonaws.com/` before the name",
            page: SERVICE_LINKED_ROLES,
        },
        ArnLimit {
            actions: &["iam:CreateServiceLinkedRole"],
            shape: Shape::Only { start: "role/", forms: &["role/aws-service-role/*"] },
            why: "a service-linked role has a path of its own",
            help: "write `role/aws-service-role/SERVICE.amazonaws.com/*`",
            page: SERVICE_LINKED_ROLES,
        },
        ArnLimit {
            actions: &[],
            // A name such as `AIDAN` begins like an id, so only the full length shows one.
            shape: Shape::Never(&[
                "role/AROA?????????????????",
                "user/AIDA?????????????????",
                "user/AKIA????????????????",
            ]),
            why: "a user or role is named by its name",
            help: "write the name, not the unique id",
            page: REFERENCE_IDENTIFIERS,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["oidc-provider/http*://*"]),
            why: "a provider's ARN has its URL without the scheme",
            help: "leave out `https://`",
            page: API_CREATE_OIDC_PROVIDER,
        },
        ArnLimit {
            actions: &[],
            // Whole names, since customers name their own policies after AWS's.
            shape: Shape::OwnedByAws(&[
                "policy/AdministratorAccess",
                "policy/PowerUserAccess",
                "policy/ReadOnlyAccess",
                "policy/SecurityAudit",
                "policy/IAMFullAccess",
                "policy/AmazonDynamoDBFullAccess",
                "policy/AmazonDynamoDBReadOnlyAccess",
                "policy/AmazonEC2FullAccess",
                "policy/AmazonEC2ReadOnlyAccess",
                "policy/AmazonS3FullAccess",
                "policy/AmazonS3ReadOnlyAccess",
                "policy/aws-service-role/*",
                "policy/job-function/*",
                "policy/service-role/AWSLambdaBasicExecutionRole",
                "policy/service-role/AWSLambdaVPCAccessExecutionRole",
                "policy/service-role/AmazonECSTaskExecutionRolePolicy",
                "policy/AmazonSSMManagedInstanceCore",
            ]),
            why: "that is one of AWS's managed policies",
            help: "write `aws` as the account",
            page: ACCESS_POLICIES_MANAGED_VS_INLINE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&[
                "policy/AWSLambdaBasicExecutionRole",
                "policy/AWSLambdaVPCAccessExecutionRole",
                "policy/AWSLambdaSQSQueueExecutionRole",
                "policy/AWSLambdaRole",
                "policy/AmazonECSTaskExecutionRolePolicy",
                "policy/AWSGlueServiceRole",
                "policy/AmazonEBSCSIDriverPolicy",
                "policy/AmazonRDSEnhancedMonitoringRole",
                "policy/AmazonAPIGatewayPushToCloudWatchLogs",
            ]),
            why: "this managed policy has a path",
            help: "write `policy/service-role/` before the name",
            page: MANAGED_POLICY,
        },
        ArnLimit {
            actions: &[],
            // Only names that nobody would give to a role of their own making.
            shape: Shape::Never(&[
                "role/AmazonSageMaker-ExecutionRole-{number}T{number}",
                "role/AWSCodePipelineServiceRole-{word}-{word}-{number}-*",
                "role/KinesisFirehoseServiceRole-*-{number}",
                "role/StepFunctions-*-role-?????????",
            ]),
            why: "a role that the console made has a path",
            help: "write `role/service-role/` before the name",
            page: REFERENCE_IDENTIFIERS,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["role/aws-reserved/*/AWSReservedSSO_{word}"]),
            why: "Identity Center ends each role's name in a generated suffix",
            help: "add `_*`",
            page: REFERENCINGPERMISSIONSETS,
        },
    ],
    companions: &[
        Companion {
            of: &["iam:AddRoleToInstanceProfile"],
            on: "",
            needs: Needs::AllOf(&["iam:PassRole"]),
            whole_job: WholeJob::Beside(&["iam:CreateInstanceProfile"]),
            why: "the call hands a role to EC2",
            page: API_ADD_ROLE_TO_PROFILE,
        },
        Companion {
            of: &["iam:CreateVirtualMFADevice"],
            on: "",
            needs: Needs::AllOf(&["iam:EnableMFADevice"]),
            whole_job: WholeJob::Beside(&[
                "iam:ListMFADevices",
                "iam:ListVirtualMFADevices",
                "iam:ResyncMFADevice",
            ]),
            why: "a new device does nothing until it is enabled",
            page: SELF_MANAGE_MFA_ONLY,
        },
        Companion {
            of: &["iam:CreateRole"],
            on: "",
            needs: Needs::AnyOf(&["iam:TagRole"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: ID_TAGS_ROLES,
        },
        Companion {
            of: &["iam:CreateUser"],
            on: "",
            needs: Needs::AnyOf(&["iam:TagUser"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: ID_TAGS_USERS,
        },
        Companion {
            of: &["sts:AssumeRole", "sts:AssumeRoleWithSAML", "sts:AssumeRoleWithWebIdentity"],
            on: "",
            needs: Needs::AllOf(&["sts:TagSession"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/", "sts:TransitiveTagKeys"]),
            why: "the request has to set session tags",
            page: ID_SESSION_TAGS,
        },
        Companion {
            of: &["sts:AssumeRole"],
            on: "",
            needs: Needs::AllOf(&["sts:TagSession"]),
            whole_job: WholeJob::Testing(&[
                "aws:PrincipalTag/eks-cluster-",
                "aws:PrincipalTag/kubernetes-",
            ]),
            why: "EKS Pod Identity's session tags pass on to each further role",
            page: POD_ID_ABAC,
        },
        Companion {
            of: &["sts:AssumeRole", "sts:AssumeRoleWithSAML", "sts:AssumeRoleWithWebIdentity"],
            on: "",
            needs: Needs::AllOf(&["sts:SetSourceIdentity"]),
            whole_job: WholeJob::Testing(&["sts:SourceIdentity", "aws:SourceIdentity"]),
            why: "the request has to set a source identity, or passes one on",
            page: TEMP_CONTROL_ACCESS_MONITOR,
        },
    ],
    values: &[
        KeyValues {
            keys: &["iam:PermissionsBoundary", "iam:PolicyARN"],
            holds: Holds::Forms {
                forms: &["arn:*:iam::*:policy/*"],
                what: "a managed policy's ARN",
            },
            page: IAM_CONDITION_KEYS,
        },
        KeyValues {
            keys: &["iam:PassedToService", "iam:AWSServiceName"],
            holds: Holds::NoneOf {
                forms: &["arn:*"],
                what: "a service principal, such as `lambda.amazonaws.com`",
            },
            page: IAM_CONDITION_KEYS,
        },
        KeyValues {
            keys: &["sts:RoleSessionName", "sts:SourceIdentity", "aws:SourceIdentity"],
            holds: Holds::NoneOf {
                forms: &["*/*", "*:*", "* *"],
                what: "a session's name: letters, digits and `+=,.@-_`",
            },
            page: API_ASSUME_ROLE,
        },
        KeyValues {
            keys: &["aws:PrincipalArn"],
            holds: Holds::NoneOf {
                forms: &[
                    "arn:*:instance-profile/*",
                    "arn:*:group/*",
                    "arn:*:policy/*",
                    "arn:*:oidc-provider/*",
                    "arn:*:saml-provider/*",
                    "arn:{partition}:lambda:*",
                    "arn:{partition}:ec2:*",
                    "arn:{partition}:ecs:*",
                    "arn:{partition}:s3:*",
                    "arn:{partition}:organizations:*",
                    "arn:{partition}:sso:*",
                ],
                what: "the ARN of a user, a role or an account's root",
            },
            page: CONDITION_KEYS,
        },
        KeyValues {
            keys: &["aws:PrincipalArn"],
            holds: Holds::NoneOf {
                forms: &["arn:{partition}:iam:{word}-*:{account}:*"],
                what: "an ARN without a Region",
            },
            page: REFERENCE_IDENTIFIERS,
        },
        KeyValues {
            keys: &["aws:SourceArn"],
            holds: Holds::NoneOf {
                forms: &[
                    "arn:{partition}:sts::*",
                    "arn:{partition}:iam::{account}:user/*",
                    "arn:{partition}:iam::{account}:root",
                ],
                what: "the resource that a service acts for; the caller is in `aws:PrincipalArn`",
            },
            page: CONDITION_KEYS,
        },
        KeyValues {
            keys: &["aws:SourceOwner"],
            holds: Holds::Forms { forms: &["????????????"], what: "an account id of 12 digits" },
            page: SNS_ACCESS_POLICY_USE_CASES,
        },
        KeyValues {
            keys: &[
                "aws:PrincipalOrgPaths",
                "aws:ResourceOrgPaths",
                "aws:SourceOrgPaths",
                "aws:VpceOrgPaths",
            ],
            holds: Holds::Forms {
                forms: &["o-{id}/r-{id}/", "o-{id}/r-{id}/ou-*"],
                what: "the organization, its root and each unit, as in `o-…/r-…/ou-…/`",
            },
            page: CONDITION_KEYS,
        },
        KeyValues {
            keys: &[
                "aws:PrincipalOrgPaths",
                "aws:ResourceOrgPaths",
                "aws:SourceOrgPaths",
                "aws:VpceOrgPaths",
            ],
            holds: Holds::NoneOf {
                forms: &["*/{number}/", "*/{number}"],
                what: "a path that ends at a unit, without the account",
            },
            page: CONDITION_KEYS,
        },
        KeyValues {
            keys: &["aws:username"],
            holds: Holds::NoneOf { forms: &["*/*"], what: "a user's name, without its path" },
            page: CONDITION_KEYS,
        },
        KeyValues {
            keys: &["aws:userid"],
            holds: Holds::Forms {
                forms: &[
                    "AIDA*",
                    "AROA*:*",
                    "????????????",
                    "????????????:*",
                    "{word}",
                    "{service}.amazonaws.com",
                    "aws:*",
                ],
                what: "a unique id, such as `AIDA…` or `AROA…:session`",
            },
            page: VARIABLES,
        },
        KeyValues {
            keys: &["aws:FederatedProvider"],
            holds: Holds::NoneOf {
                forms: &["http*://*"],
                what: "the provider's ARN, or a built-in provider's host",
            },
            page: CONDITION_KEYS,
        },
        KeyValues {
            keys: &["aws:PrincipalArn"],
            holds: Holds::NoneOf {
                forms: &["*/AWSReservedSSO_{word}"],
                what: "an Identity Center role's name with its generated suffix, which `_*` \
                       matches",
            },
            page: REFERENCINGPERMISSIONSETS,
        },
        KeyValues {
            keys: &["aws:PrincipalArn"],
            holds: Holds::NoneOf {
                forms: &["arn:*:user/root", "arn:*:role/root", "arn:*:root/*"],
                what: "`arn:aws:iam::ACCOUNT:root` for the root user",
            },
            page: CONDITION_KEYS,
        },
        KeyValues {
            keys: &["aws:SourceArn"],
            holds: Holds::NoneOf {
                forms: &["arn:{partition}:iam::{account}:role/*"],
                what: "the resource that a service acts for; the caller is in `aws:PrincipalArn`",
            },
            page: CONDITION_KEYS,
        },
        KeyValues {
            keys: &["aws:SourceArn"],
            holds: Holds::NoneOf {
                forms: &["arn:{partition}:s3::{number}:{bucket}"],
                what: "a bucket's ARN without an account, which is in `aws:SourceAccount`",
            },
            page: S3_REFERENCE,
        },
    ],
    narrow_keys: &[
        NarrowKey {
            keys: &["iam:PassedToService"],
            lacking: "iam:GetRole",
            on: "role",
            page: IAM_CONDITION_KEYS,
        },
        NarrowKey {
            keys: &["iam:PermissionsBoundary"],
            lacking: "iam:PassRole",
            on: "role",
            page: REFERENCE,
        },
        NarrowKey {
            keys: &["iam:PolicyARN"],
            lacking: "iam:CreateRole",
            on: "role",
            page: REFERENCE,
        },
    ],
    variables: &[Variables { prefix: "sts:", names: &[], page: IAM_CONDITION_KEYS }],
    ..Service::NONE
};
