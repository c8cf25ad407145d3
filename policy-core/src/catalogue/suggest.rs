//! What an unknown name was probably meant to be.

use crate::catalogue::{self, Action, key};
use crate::syntax;
use crate::wording::{did_you_mean, list, nearest, nearest_within};

/// Names of products, SDK clients and endpoints, and the prefix that IAM has for each.
#[rustfmt::skip]
const PREFIXES: &[(&str, &str)] = &[
    ("accessanalyzer", "access-analyzer"), ("alb", "elasticloadbalancing"),
    ("apigatewaymanagementapi", "execute-api"), ("apigatewayv2", "apigateway"), ("aurora", "rds"),
    ("beanstalk", "elasticbeanstalk"), ("bedrockagent", "bedrock"),
    ("bedrockagentruntime", "bedrock"), ("bedrockruntime", "bedrock"), ("cfn", "cloudformation"),
    ("cloudmap", "servicediscovery"), ("cloudwatchevents", "events"), ("cloudwatchlogs", "logs"),
    ("cognito", "cognito-idp"), ("configservice", "config"), ("costexplorer", "ce"),
    ("docdb", "rds"), ("documentdb", "rds"), ("dynamo", "dynamodb"),
    ("dynamodbstreams", "dynamodb"), ("efs", "elasticfilesystem"), ("elasticsearch", "es"),
    ("elb", "elasticloadbalancing"), ("elbv2", "elasticloadbalancing"), ("email", "ses"),
    ("emr", "elasticmapreduce"), ("eventbridge", "events"), ("fargate", "ecs"),
    ("iotdata", "iot"), ("keyspaces", "cassandra"), ("kinesisfirehose", "firehose"),
    ("macie", "macie2"), ("monitoring", "cloudwatch"), ("msk", "kafka"), ("mwaa", "airflow"),
    ("neptune", "neptune-db"), ("opensearchserverless", "aoss"), ("parameterstore", "ssm"),
    ("pinpoint", "mobiletargeting"), ("resourcegroupstaggingapi", "tag"), ("s3api", "s3"),
    ("s3control", "s3"), ("sagemakerruntime", "sagemaker"), ("sesv2", "ses"), ("sfn", "states"),
    ("ssoadmin", "sso"), ("stepfunctions", "states"), ("systemsmanager", "ssm"), ("vpc", "ec2"),
];

/// API operations that have no action of their own name, and the actions that they need.
#[rustfmt::skip]
const OPERATIONS: &[(&str, &[&str])] = &[
    ("bedrock:Converse", &["bedrock:InvokeModel"]),
    ("bedrock:ConverseStream", &["bedrock:InvokeModelWithResponseStream"]),
    ("budgets:CreateBudget", &["budgets:ModifyBudget"]),
    ("budgets:DescribeBudgets", &["budgets:ViewBudget"]),
    ("dynamodb:BatchExecuteStatement", &["dynamodb:PartiQLSelect", "dynamodb:PartiQLUpdate"]),
    ("dynamodb:ExecuteStatement", &["dynamodb:PartiQLSelect", "dynamodb:PartiQLUpdate"]),
    ("dynamodb:TransactGetItems", &["dynamodb:GetItem"]),
    ("dynamodb:TransactWriteItems", &["dynamodb:PutItem", "dynamodb:UpdateItem"]),
    ("kms:ReEncrypt", &["kms:ReEncryptFrom", "kms:ReEncryptTo"]),
    ("lambda:Invoke", &["lambda:InvokeFunction"]),
    ("lambda:InvokeWithResponseStream", &["lambda:InvokeFunction"]),
    ("s3:CompleteMultipartUpload", &["s3:PutObject"]),
    ("s3:CopyObject", &["s3:GetObject", "s3:PutObject"]),
    ("s3:CreateMultipartUpload", &["s3:PutObject"]),
    ("s3:DeleteBucketCors", &["s3:PutBucketCORS"]),
    ("s3:DeleteBucketEncryption", &["s3:PutEncryptionConfiguration"]),
    ("s3:DeleteBucketLifecycle", &["s3:PutLifecycleConfiguration"]),
    ("s3:DeleteBucketReplication", &["s3:PutReplicationConfiguration"]),
    ("s3:DeleteBucketTagging", &["s3:PutBucketTagging"]),
    ("s3:DeleteObjects", &["s3:DeleteObject"]),
    ("s3:DeletePublicAccessBlock", &["s3:PutBucketPublicAccessBlock"]),
    ("s3:GetBucketEncryption", &["s3:GetEncryptionConfiguration"]),
    ("s3:GetBucketLifecycle", &["s3:GetLifecycleConfiguration"]),
    ("s3:GetBucketLifecycleConfiguration", &["s3:GetLifecycleConfiguration"]),
    ("s3:GetBucketNotificationConfiguration", &["s3:GetBucketNotification"]),
    ("s3:GetBucketReplication", &["s3:GetReplicationConfiguration"]),
    ("s3:GetObjectLockConfiguration", &["s3:GetBucketObjectLockConfiguration"]),
    ("s3:GetPublicAccessBlock", &["s3:GetBucketPublicAccessBlock"]),
    ("s3:HeadBucket", &["s3:ListBucket"]),
    ("s3:HeadObject", &["s3:GetObject"]),
    ("s3:ListBuckets", &["s3:ListAllMyBuckets"]),
    ("s3:ListMultipartUploads", &["s3:ListBucketMultipartUploads"]),
    ("s3:ListObjectVersions", &["s3:ListBucketVersions"]),
    ("s3:ListObjects", &["s3:ListBucket"]),
    ("s3:ListObjectsV2", &["s3:ListBucket"]),
    ("s3:ListParts", &["s3:ListMultipartUploadParts"]),
    ("s3:PutBucketEncryption", &["s3:PutEncryptionConfiguration"]),
    ("s3:PutBucketLifecycle", &["s3:PutLifecycleConfiguration"]),
    ("s3:PutBucketLifecycleConfiguration", &["s3:PutLifecycleConfiguration"]),
    ("s3:PutBucketNotificationConfiguration", &["s3:PutBucketNotification"]),
    ("s3:PutBucketReplication", &["s3:PutReplicationConfiguration"]),
    ("s3:PutObjectLockConfiguration", &["s3:PutBucketObjectLockConfiguration"]),
    ("s3:PutPublicAccessBlock", &["s3:PutBucketPublicAccessBlock"]),
    ("s3:SelectObjectContent", &["s3:GetObject"]),
    ("s3:UploadPart", &["s3:PutObject"]),
    ("s3:UploadPartCopy", &["s3:GetObject", "s3:PutObject"]),
    ("sns:PublishBatch", &["sns:Publish"]),
    ("sqs:ChangeMessageVisibilityBatch", &["sqs:ChangeMessageVisibility"]),
    ("sqs:DeleteMessageBatch", &["sqs:DeleteMessage"]),
    ("sqs:SendMessageBatch", &["sqs:SendMessage"]),
];

/// Letters and digits alone, in lower case.
fn squashed(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

/// The prefix of the product that goes by this name.
pub(crate) fn product(name: &str) -> Option<&'static str> {
    let name = squashed(name);
    PREFIXES.iter().find(|(alias, _)| *alias == name).map(|(_, prefix)| *prefix)
}

/// The service that an unknown prefix stands for. One that has the action `operation` is preferred.
pub(crate) fn service(prefix: &str, operation: Option<&str>) -> Option<&'static str> {
    let name = squashed(prefix);
    let named = catalogue::products()
        .filter(|(_, product)| name.len() > 3 && squashed(product).contains(&name))
        .map(|(prefix, _)| prefix);
    let slip = nearest(prefix, catalogue::services());
    let has_it = |service: &&str| {
        operation.is_some_and(|name| catalogue::action(&format!("{service}:{name}")).is_some())
    };
    let guesses = product(prefix).into_iter().chain(slip);
    guesses.clone().chain(named).find(has_it).or_else(|| guesses.clone().next())
}

/// The help for an action that `service` lacks.
pub(crate) fn action(service: &str, operation: &str) -> Option<String> {
    let name = format!("{service}:{operation}");
    if let Some((_, needed)) = OPERATIONS.iter().find(|(api, _)| api.eq_ignore_ascii_case(&name)) {
        let needed = list(needed.iter().copied(), "and", 2);
        return Some(format!("that is an API operation, which IAM authorises as {needed}"));
    }
    let all = || catalogue::expand(&format!("{service}:*")).map(Action::operation);
    let own = |operation: &str| format!("{service}:{operation}");
    let found = nearest_within(operation, 1, &mut all())
        .map(own)
        .or_else(|| elsewhere(service, operation))
        .or_else(|| nearest(operation, all()).map(own));
    match found {
        None if service == "apigateway" => {
            Some("API Gateway's actions are HTTP methods, such as `apigateway:GET`".to_owned())
        }
        found => found.as_deref().map(did_you_mean),
    }
}

/// The action of this name in a service with a related prefix, or else in the only one that has it.
fn elsewhere(service: &str, operation: &str) -> Option<String> {
    let owners: Vec<Action> = catalogue::services()
        .filter_map(|other| catalogue::action(&format!("{other}:{operation}")))
        .collect();
    let family = service.split('-').next().unwrap_or(service);
    let related = owners.iter().find(|action| action.service().starts_with(family));
    related.or(owners.first().filter(|_| owners.len() == 1)).map(|action| action.name().to_owned())
}

/// The key that an unknown one was meant to be. The name of a tag is carried over.
pub(crate) fn condition_key(name: &str) -> Option<String> {
    let (prefix, _) = syntax::cut(name, b':')?;
    let (head, tail) = name.split_at(key::stem(name).map_or(name.len(), str::len));
    let word = |text: &'_ str| squashed(syntax::cut(text, b':').map_or(text, |(_, word)| word));
    let head_of =
        |key: key::Key| syntax::cut(key.name(), b'$').map_or(key.name(), |(head, _)| head);
    let own = || key::starting_with(&format!("{prefix}:")).map(head_of);
    let wanted = word(head);
    let same_word = |other: &&str| word(other) == wanted;
    let edits = (wanted.len() / 3).clamp(1, 4);
    let found = own()
        .find(same_word)
        .or_else(|| nearest_within(name, 1, &mut own()))
        .or_else(|| key::starting_with("").map(head_of).find(same_word))
        .or_else(|| nearest_within(head, edits, &mut own()))?;
    let tail = if tail.is_empty() { "NAME" } else { tail };
    Some(if found.ends_with(['/', ':']) { format!("{found}{tail}") } else { found.to_owned() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_confusions_lead_from_unknown_names_to_known_ones() {
        for (alias, prefix) in PREFIXES {
            assert!(catalogue::service(alias).is_none(), "{alias}");
            assert!(catalogue::service(prefix).is_some(), "{prefix}");
        }
        for (operation, needed) in OPERATIONS {
            assert!(catalogue::action(operation).is_none(), "{operation}");
            assert!(needed.iter().all(|name| catalogue::action(name).is_some()), "{operation}");
        }
    }
}
