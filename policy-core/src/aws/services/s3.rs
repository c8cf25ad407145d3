//! S3.

use super::Service;
use super::rows::{ArnLimit, Companion, Holds, KeyValues, NarrowKey, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_s3.html");
const S3_EXPRESS_SECURITY_IAM: Page =
    Page("AmazonS3/latest/userguide/s3-express-security-iam.html");
const ACCESS_POINTS_NAMING: Page = Page("AmazonS3/latest/userguide/access-points-naming.html");
const ACCESS_POINTS_POLICIES: Page = Page("AmazonS3/latest/userguide/access-points-policies.html");
const REQUIRED_PERMISSIONS: Page =
    Page("AmazonS3/latest/userguide/using-with-s3-policy-actions.html");
const SETTING_REPL_CONFIG_PERM_OVERVIEW: Page =
    Page("AmazonS3/latest/userguide/setting-repl-config-perm-overview.html");
const USE_PASSROLE: Page = Page("IAM/latest/UserGuide/id_roles_use_passrole.html");
const USING_KMSENCRYPTION: Page = Page("AmazonS3/latest/userguide/UsingKMSEncryption.html");
const ACL_OVERVIEW: Page = Page("AmazonS3/latest/userguide/acl-overview.html");
const API_PUT_OBJECT: Page = Page("AmazonS3/latest/API/API_PutObject.html");
const API_COPY_OBJECT: Page = Page("AmazonS3/latest/API/API_CopyObject.html");
const API_CREATE_BUCKET: Page = Page("AmazonS3/latest/API/API_CreateBucket.html");
const S3_POLICY_KEYS: Page = Page("AmazonS3/latest/userguide/amazon-s3-policy-keys.html");
const TAGGING_AND_POLICIES: Page = Page("AmazonS3/latest/userguide/tagging-and-policies.html");
const SIGV4_CONDITIONS: Page =
    Page("AmazonS3/latest/developerguide/bucket-policy-s3-sigv4-conditions.html");
const SPECIFYING_SSE_C: Page = Page("AmazonS3/latest/userguide/specifying-s3-c-encryption.html");
const USING_FOLDERS: Page = Page("AmazonS3/latest/userguide/using-folders.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["/*"]),
            why: "a bucket's name comes first",
            help: "leave out the first `/`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["*--x-s3", "*--x-s3/*"]),
            why: "a directory bucket has an ARN of its own kind",
            help: "allow `s3express:CreateSession` on \
                   `arn:aws:s3express:REGION:ACCOUNT:bucket/NAME`",
            page: S3_EXPRESS_SECURITY_IAM,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["{alias}-s3alias", "{alias}-s3alias/*"]),
            why: "an access point's alias does not stand for it in a policy",
            help: "write `arn:aws:s3:REGION:ACCOUNT:accesspoint/NAME`, with `/object/*` for its \
                   objects",
            page: ACCESS_POINTS_NAMING,
        },
        ArnLimit {
            // Markers are objects, so a policy may mean them: `*/` to govern who makes folders,
            // or one folder's to keep it from being deleted.
            actions: &["s3:PutObject", "s3:GetObjectVersion"],
            shape: Shape::Never(&["{bucket}/*{word}/", "{bucket}/*{number}/"]),
            why: "that is a folder's marker, not the objects in it",
            help: "end it in `/*`",
            page: USING_FOLDERS,
        },
        ArnLimit {
            actions: &["s3:GetObject", "s3:PutObject", "s3:*"],
            shape: Shape::Only { start: "", forms: &["{bucket}/*"] },
            why: "that is the bucket, not the objects in it",
            help: "add the bucket's ARN with `/*` after it",
            page: REFERENCE,
        },
    ],
    companions: &[
        Companion {
            of: &["s3:PutObject"],
            on: "",
            needs: Needs::AllOf(&["s3:PutObjectTagging"]),
            whole_job: WholeJob::Testing(&["s3:RequestObjectTag/"]),
            why: "the upload has to set tags",
            page: REQUIRED_PERMISSIONS,
        },
        Companion {
            of: &["s3:ReplicateObject"],
            on: "",
            needs: Needs::AnyOf(&["s3:GetObjectVersionForReplication", "s3:GetObjectVersion"]),
            whole_job: WholeJob::Beside(&["s3:GetReplicationConfiguration"]),
            why: "replication reads each version from the source",
            page: SETTING_REPL_CONFIG_PERM_OVERVIEW,
        },
        Companion {
            of: &["s3:PutReplicationConfiguration", "s3:CreateJob"],
            on: "",
            needs: Needs::RoleFor(&["s3.amazonaws.com", "batchoperations.s3.amazonaws.com"]),
            whole_job: WholeJob::Beside(&[
                "s3:PutBucketVersioning",
                "s3:DescribeJob",
                "s3:UpdateJobStatus",
                "iam:PassRole",
            ]),
            why: "the call hands a role to the service",
            page: USE_PASSROLE,
        },
        Companion {
            of: &["s3:PutObject"],
            on: "",
            needs: Needs::AllOf(&["kms:GenerateDataKey"]),
            whole_job: WholeJob::OnlyBeside(&["kms:Decrypt"]),
            why: "an upload with SSE-KMS asks for a data key",
            page: USING_KMSENCRYPTION,
        },
    ],
    values: &[
        KeyValues {
            keys: &["s3:x-amz-acl"],
            holds: Holds::Words(&[
                "private",
                "public-read",
                "public-read-write",
                "aws-exec-read",
                "authenticated-read",
                "bucket-owner-read",
                "bucket-owner-full-control",
                "log-delivery-write",
            ]),
            page: ACL_OVERVIEW,
        },
        KeyValues {
            keys: &["s3:x-amz-storage-class"],
            holds: Holds::Words(&[
                "STANDARD",
                "REDUCED_REDUNDANCY",
                "STANDARD_IA",
                "ONEZONE_IA",
                "INTELLIGENT_TIERING",
                "GLACIER",
                "DEEP_ARCHIVE",
                "OUTPOSTS",
                "GLACIER_IR",
                "SNOW",
                "EXPRESS_ONEZONE",
                "FSX_OPENZFS",
                "FSX_ONTAP",
                "AWS_BACKUP_WARM",
                "AWS_BACKUP_LOW_COST_WARM",
            ]),
            page: API_PUT_OBJECT,
        },
        KeyValues {
            keys: &["s3:x-amz-metadata-directive"],
            holds: Holds::Words(&["COPY", "REPLACE"]),
            page: API_COPY_OBJECT,
        },
        KeyValues {
            keys: &["s3:x-amz-object-ownership"],
            holds: Holds::Words(&["BucketOwnerEnforced", "BucketOwnerPreferred", "ObjectWriter"]),
            page: API_CREATE_BUCKET,
        },
        KeyValues {
            keys: &["s3:x-amz-server-side-encryption-customer-algorithm"],
            holds: Holds::Words(&["AES256"]),
            page: SPECIFYING_SSE_C,
        },
        KeyValues {
            keys: &["s3:object-lock-mode"],
            holds: Holds::Words(&["GOVERNANCE", "COMPLIANCE"]),
            page: API_PUT_OBJECT,
        },
        KeyValues {
            keys: &["s3:object-lock-legal-hold"],
            holds: Holds::Words(&["ON", "OFF"]),
            page: API_PUT_OBJECT,
        },
        KeyValues {
            keys: &["s3:authType"],
            holds: Holds::Words(&["REST-HEADER", "REST-QUERY-STRING", "POST"]),
            page: SIGV4_CONDITIONS,
        },
        KeyValues {
            keys: &["s3:signatureversion"],
            holds: Holds::Words(&["AWS", "AWS4-HMAC-SHA256", "AWS4-ECDSA-P256-SHA256"]),
            page: SIGV4_CONDITIONS,
        },
        KeyValues {
            keys: &["s3:AccessPointNetworkOrigin"],
            holds: Holds::Words(&["Internet", "VPC"]),
            page: ACCESS_POINTS_POLICIES,
        },
        KeyValues {
            keys: &["s3:DataAccessPointArn"],
            holds: Holds::Forms {
                forms: &["arn:*:accesspoint/{name}"],
                what: "an access point's ARN, without `/object/…`",
            },
            page: ACCESS_POINTS_POLICIES,
        },
        KeyValues {
            keys: &["s3:x-amz-server-side-encryption-aws-kms-key-id"],
            holds: Holds::Forms {
                forms: &["arn:*:kms:*:key/*"],
                what: "the key's ARN, not its id or alias",
            },
            page: USING_KMSENCRYPTION,
        },
        KeyValues {
            keys: &["s3:x-amz-copy-source"],
            holds: Holds::NoneOf {
                forms: &["arn:*:s3:::*", "s3://*"],
                what: "a bucket and a key, such as `photos/2030/*`",
            },
            page: S3_POLICY_KEYS,
        },
        KeyValues {
            keys: &[
                "s3:x-amz-grant-full-control",
                "s3:x-amz-grant-read",
                "s3:x-amz-grant-write",
                "s3:x-amz-grant-read-acp",
                "s3:x-amz-grant-write-acp",
            ],
            holds: Holds::Forms {
                forms: &["*=*"],
                what: "a grantee with its type, such as `id=…`",
            },
            page: S3_POLICY_KEYS,
        },
    ],
    narrow_keys: &[
        NarrowKey {
            keys: &["s3:prefix", "s3:delimiter", "s3:max-keys"],
            lacking: "s3:GetObject",
            on: "object",
            page: S3_POLICY_KEYS,
        },
        NarrowKey {
            keys: &[
                "s3:x-amz-acl",
                "s3:x-amz-server-side-encryption",
                "s3:x-amz-server-side-encryption-aws-kms-key-id",
                "s3:x-amz-storage-class",
                "s3:RequestObjectTag/",
            ],
            lacking: "s3:GetObject",
            on: "object",
            page: S3_POLICY_KEYS,
        },
        NarrowKey {
            keys: &["s3:ExistingObjectTag/"],
            lacking: "s3:PutObject",
            on: "object",
            page: TAGGING_AND_POLICIES,
        },
        NarrowKey {
            keys: &["s3:ExistingObjectTag/", "s3:x-amz-acl", "s3:x-amz-server-side-encryption"],
            lacking: "s3:ListBucket",
            on: "bucket",
            page: REFERENCE,
        },
    ],
    ..Service::NONE
};
