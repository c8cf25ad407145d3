//! Lists that the catalogue's source lacks, kept by hand.

use super::data;

/// Each partition, and its Regions.
#[rustfmt::skip]
pub(crate) const PARTITIONS: &[(&str, &[&str])] = &[
    ("aws", &[
        "af-south-1", "ap-east-1", "ap-east-2", "ap-northeast-1", "ap-northeast-2",
        "ap-northeast-3", "ap-south-1", "ap-south-2", "ap-southeast-1", "ap-southeast-2",
        "ap-southeast-3", "ap-southeast-4", "ap-southeast-5", "ap-southeast-6", "ap-southeast-7",
        "ca-central-1", "ca-west-1", "eu-central-1", "eu-central-2", "eu-north-1", "eu-south-1",
        "eu-south-2", "eu-west-1", "eu-west-2", "eu-west-3", "il-central-1", "me-central-1",
        "me-south-1", "mx-central-1", "sa-east-1", "us-east-1", "us-east-2", "us-west-1",
        "us-west-2",
    ]),
    ("aws-cn", &["cn-north-1", "cn-northwest-1"]),
    ("aws-us-gov", &["us-gov-east-1", "us-gov-west-1"]),
    ("aws-eusc", &["eusc-de-east-1"]),
    ("aws-iso", &["us-iso-east-1", "us-iso-west-1"]),
    ("aws-iso-b", &["us-isob-east-1", "us-isob-west-1"]),
    ("aws-iso-e", &["eu-isoe-west-1"]),
    ("aws-iso-f", &["us-isof-east-1", "us-isof-south-1"]),
];

/// The services that resource control policies apply to.
#[rustfmt::skip]
pub(crate) const RCP_SERVICES: &[&str] = &[
    "amplify", "aoss", "app-integrations", "appconfig", "appflow", "application-autoscaling",
    "appstream", "auditmanager", "autoscaling", "autoscaling-plans", "budgets", "cleanrooms",
    "clouddirectory", "cloudfront", "cloudsearch", "cloudtrail-data", "cloudwatch", "codeartifact",
    "codebuild", "codecommit", "codepipeline", "cognito-identity", "cognito-idp", "comprehend",
    "comprehendmedical", "compute-optimizer", "cost-optimization-hub", "dax", "devops-guru", "dsql",
    "dynamodb", "ebs", "ecr", "ecr-public", "elasticfilesystem", "events", "firehose", "fis", "fms",
    "gamelift", "grafana", "health", "inspector-scan", "internetmonitor", "kendra", "kinesisvideo",
    "kms", "lex", "logs", "macie2", "managedblockchain", "memorydb", "networkmonitor",
    "notifications", "opensearch", "pca-connector-ad", "personalize", "polly", "pricing",
    "refactor-spaces", "resiliencehub", "resource-groups", "rolesanywhere", "rum", "s3", "schemas",
    "secretsmanager", "securitylake", "servicediscovery", "signer", "signin", "sns", "sqs",
    "ssm-incidents", "sts", "support", "swf", "textract", "timestream-influxdb", "transcribe",
    "transfer", "translate", "wafv2", "workspaces", "xray",
];

pub(crate) fn regions() -> impl Iterator<Item = &'static str> {
    let mut all = Vec::new();
    for (_, regions) in PARTITIONS {
        all.extend_from_slice(regions);
    }
    all.into_iter()
}

/// The partition that a Region is in.
pub(crate) fn partition_of(region: &str) -> Option<&'static str> {
    PARTITIONS.iter().find(|(_, regions)| regions.contains(&region)).map(|(name, _)| *name)
}

/// What can stand before `.amazonaws.com` in a service principal. AWS publishes no full list.
pub(crate) fn service_principals() -> impl Iterator<Item = &'static str> {
    data::SERVICE_PRINCIPALS.starting_with("").map(|row| row.name).chain(super::services())
}

pub(crate) fn is_service_principal(name: &str) -> bool {
    super::service(name).is_some() || data::SERVICE_PRINCIPALS.find(name).is_some()
}
