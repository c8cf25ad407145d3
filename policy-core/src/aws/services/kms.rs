//! KMS.

use super::Service;
use super::rows::{
    Alphabet, ArnLimit, Call, Companion, Holds, KeyValues, NarrowKey, Needs, Shape, WholeJob,
};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_kms.html");
const ALIAS_ACCESS: Page = Page("kms/latest/developerguide/alias-access.html");
const USING_KMSENCRYPTION: Page = Page("AmazonS3/latest/userguide/UsingKMSEncryption.html");
const SQS_KEY_MANAGEMENT: Page =
    Page("AWSSimpleQueueService/latest/SQSDeveloperGuide/sqs-key-management.html");
const EBS_ENCRYPTION_REQUIREMENTS: Page =
    Page("ebs/latest/userguide/ebs-encryption-requirements.html");
const CONDITIONS_KMS: Page = Page("kms/latest/developerguide/conditions-kms.html");
const ENCRYPT_LOG_DATA_KMS: Page = Page("AmazonCloudWatch/latest/logs/encrypt-log-data-kms.html");
const KEY_POLICY_FOR_CLOUDTRAIL: Page =
    Page("awscloudtrail/latest/userguide/create-kms-key-policy-for-cloudtrail.html");
const SECURITY_ENCRYPTION: Page = Page("secretsmanager/latest/userguide/security-encryption.html");
const STRING_PARAMETER_KMS_ENCRYPTION: Page =
    Page("systems-manager/latest/userguide/secure-string-parameter-kms-encryption.html");
const API_CREATE_KEY: Page = Page("kms/latest/APIReference/API_CreateKey.html");
const API_ENCRYPT: Page = Page("kms/latest/APIReference/API_Encrypt.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "key/",
                leads: &["mrk-", ""],
                alphabet: Alphabet::Hex,
                length: 0,
            },
            why: "a key is named by its id",
            help: "write the key's id; to choose keys by alias, test `kms:ResourceAliases`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["alias/alias/*"]),
            why: "the alias's name already begins with `alias/`",
            help: "write `alias/` once",
            page: ALIAS_ACCESS,
        },
    ],
    companions: &[
        Companion {
            of: &["kms:Encrypt"],
            on: "",
            needs: Needs::AllOf(&["kms:GenerateDataKey"]),
            whole_job: WholeJob::Beside(&[
                "s3:PutObject",
                "sqs:SendMessage",
                "sns:Publish",
                "kinesis:PutRecord",
                "kinesis:PutRecords",
                "secretsmanager:PutSecretValue",
                "secretsmanager:CreateSecret",
            ]),
            why: "S3, SQS, SNS, Kinesis and Secrets Manager encrypt with a data key",
            page: USING_KMSENCRYPTION,
        },
        Companion {
            of: &["kms:GenerateDataKey"],
            on: "",
            needs: Needs::AllOf(&["kms:Decrypt"]),
            whole_job: WholeJob::Beside(&[
                "sqs:SendMessage",
                "sns:Publish",
                "s3:GetObject",
                "s3:AbortMultipartUpload",
                "s3:ListMultipartUploadParts",
            ]),
            why: "sending a message, a download and an upload in parts all decrypt the data key",
            page: SQS_KEY_MANAGEMENT,
        },
        Companion {
            of: &["kms:GenerateDataKeyWithoutPlaintext"],
            on: "",
            needs: Needs::AllOf(&["kms:CreateGrant"]),
            whole_job: WholeJob::Beside(&[
                "ec2:RunInstances",
                "ec2:StartInstances",
                "ec2:AttachVolume",
            ]),
            why: "EC2 attaches an encrypted volume through a grant",
            page: EBS_ENCRYPTION_REQUIREMENTS,
        },
        Companion {
            of: &["kms:CreateKey"],
            on: "",
            needs: Needs::AnyOf(&["kms:TagResource"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: API_CREATE_KEY,
        },
    ],
    calls: &[Call {
        actions: &["kms:CreateAlias", "kms:UpdateAlias", "kms:DeleteAlias"],
        uses: &[&["alias"]],
        // The key's own policy can allow the call, which it cannot do for the alias.
        may_use: &["key"],
        creates: &[],
        splits_keys: false,
        page: ALIAS_ACCESS,
    }],
    values: &[
        KeyValues {
            keys: &["kms:ViaService"],
            holds: Holds::Forms {
                forms: &[
                    "*.{word}-*-{number}.amazonaws.com*",
                    "*.{word}-*-{number}.*.gov",
                    "*.{word}-*-{number}.amazonaws.eu",
                    "*.{word}-*-{number}.*.uk",
                ],
                what: "a service's host in a Region, such as `s3.eu-west-1.amazonaws.com`",
            },
            page: CONDITIONS_KMS,
        },
        KeyValues {
            keys: &["kms:RequestAlias", "kms:ResourceAliases"],
            holds: Holds::Forms {
                forms: &["alias/*"],
                what: "an alias's name, such as `alias/payroll`",
            },
            page: CONDITIONS_KMS,
        },
        KeyValues {
            keys: &["kms:KeyOrigin"],
            holds: Holds::Words(&["AWS_KMS", "EXTERNAL", "AWS_CLOUDHSM", "EXTERNAL_KEY_STORE"]),
            page: API_CREATE_KEY,
        },
        KeyValues {
            keys: &["kms:KeyUsage", "kms:CustomerMasterKeyUsage"],
            holds: Holds::Words(&[
                "ENCRYPT_DECRYPT",
                "SIGN_VERIFY",
                "GENERATE_VERIFY_MAC",
                "KEY_AGREEMENT",
                "ENCAPSULATE_DECAPSULATE",
            ]),
            page: API_CREATE_KEY,
        },
        KeyValues {
            keys: &["kms:KeySpec", "kms:CustomerMasterKeySpec"],
            holds: Holds::Forms {
                forms: &["SYMMETRIC_DEFAULT", "RSA_*", "ECC_*", "HMAC_*", "ML_*", "SM2"],
                what: "a key spec, such as `SYMMETRIC_DEFAULT` or `RSA_2048`",
            },
            page: API_CREATE_KEY,
        },
        KeyValues {
            keys: &["kms:EncryptionAlgorithm"],
            holds: Holds::Words(&[
                "SYMMETRIC_DEFAULT",
                "RSAES_OAEP_SHA_1",
                "RSAES_OAEP_SHA_256",
                "SM2PKE",
            ]),
            page: API_ENCRYPT,
        },
        KeyValues {
            keys: &["kms:GrantConstraintType"],
            holds: Holds::Words(&["EncryptionContextEquals", "EncryptionContextSubset"]),
            page: CONDITIONS_KMS,
        },
        KeyValues {
            keys: &["kms:MultiRegionKeyType"],
            holds: Holds::Words(&["PRIMARY", "REPLICA"]),
            page: CONDITIONS_KMS,
        },
        KeyValues {
            keys: &["kms:MessageType"],
            // The API's model has `PRE_HASH`, which the page lacks.
            holds: Holds::Words(&["RAW", "DIGEST", "EXTERNAL_MU", "PRE_HASH"]),
            page: CONDITIONS_KMS,
        },
        KeyValues {
            keys: &["kms:GrantOperations"],
            holds: Holds::NoneOf { forms: &["kms:*"], what: "an operation's name without `kms:`" },
            page: CONDITIONS_KMS,
        },
        KeyValues {
            keys: &["kms:EncryptionContext:aws:logs:arn"],
            holds: Holds::NoneOf {
                forms: &["arn:*:log-group:*:*"],
                what: "the log group's ARN, without a last `:*`",
            },
            page: ENCRYPT_LOG_DATA_KMS,
        },
        KeyValues {
            keys: &["kms:EncryptionContext:aws:logs:arn"],
            holds: Holds::Forms { forms: &["arn:*:logs:*"], what: "the log group's ARN" },
            page: ENCRYPT_LOG_DATA_KMS,
        },
        KeyValues {
            keys: &["kms:EncryptionContext:aws:s3:arn"],
            holds: Holds::Forms {
                forms: &["arn:*:s3*"],
                what: "the object's ARN, or with a bucket key the bucket's",
            },
            page: USING_KMSENCRYPTION,
        },
        KeyValues {
            keys: &["kms:EncryptionContext:aws:cloudtrail:arn"],
            holds: Holds::Forms { forms: &["arn:*:cloudtrail:*"], what: "the trail's ARN" },
            page: KEY_POLICY_FOR_CLOUDTRAIL,
        },
        KeyValues {
            keys: &["kms:EncryptionContext:SecretARN"],
            holds: Holds::Forms {
                forms: &["arn:*:secret:*-??????"],
                what: "the secret's ARN, with its six random characters",
            },
            page: SECURITY_ENCRYPTION,
        },
        KeyValues {
            keys: &["kms:EncryptionContext:PARAMETER_ARN"],
            holds: Holds::Forms { forms: &["arn:*:parameter/*"], what: "the parameter's ARN" },
            page: STRING_PARAMETER_KMS_ENCRYPTION,
        },
        KeyValues {
            keys: &["kms:ViaService"],
            holds: Holds::NoneOf {
                forms: &[
                    "ebs.*",
                    "efs.*",
                    "aurora.*",
                    "opensearch.*",
                    "msk.*",
                    "eventbridge.*",
                    "stepfunctions.*",
                    "kms.*",
                ],
                what: "the name of the service's endpoint: `ec2` for EBS, `rds` for Aurora, \
                       `es` for OpenSearch",
            },
            page: CONDITIONS_KMS,
        },
    ],
    narrow_keys: &[NarrowKey {
        keys: &["kms:GrantIsForAWSResource", "kms:GrantOperations"],
        lacking: "kms:Decrypt",
        on: "key",
        page: CONDITIONS_KMS,
    }],
    ..Service::NONE
};
