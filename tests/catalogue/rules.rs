//! The rules that rest on the catalogue.

use iam_policy::{Finding, Kind, Level, Policy, catalogue};
use serde_json::{Value, json};

use Level::{Error, Note, Warning};

type Expected = Option<(&'static str, Level)>;

const RULES: &[&str] = &[
    "unknown_service",
    "unknown_action",
    "unmatched_action_wildcard",
    "rcp_unsupported_service",
    "unknown_condition_key",
    "unknown_variable",
    "multivalued_variable",
    "operator_type_mismatch",
    "missing_set_operator",
    "set_operator_on_single_value",
    "unsupported_condition_key",
    "unsupported_tag_key",
    "arn_field_mismatch",
    "unknown_arn_format",
    "secret_arn_without_suffix",
    "resource_mismatch",
    "action_needs_star",
    "unknown_partition",
    "unknown_region",
    "unknown_service_principal",
    "key_not_for_service_principal",
];

/// What the catalogue's rules find in one statement, which allows unless it says otherwise.
fn findings(kind: Kind, statement: &Value) -> Vec<Finding> {
    let mut statement = statement.clone();
    statement["Effect"] = statement.get("Effect").cloned().unwrap_or(json!("Allow"));
    let document = json!({ "Version": "2012-10-17", "Statement": [statement] });
    let mut findings = Policy::from_json(document.to_string()).expect("a policy").check_as(kind);
    findings.retain(|finding| RULES.contains(&finding.rule()));
    findings
}

#[track_caller]
fn expect(kind: Kind, statement: &Value, pointer: &str, expected: Expected) {
    let found = findings(kind, statement);
    let pointer = format!("/Statement/0{pointer}");
    let wanted = expected.map(|(rule, level)| (rule, level, pointer.as_str()));
    let seen: Vec<_> = found.iter().map(|f| (f.rule(), f.level(), f.pointer())).collect();
    assert_eq!(seen, Vec::from_iter(wanted), "{statement}");
}

fn help(statement: &Value) -> String {
    let found = findings(Kind::Identity, statement);
    found.first().and_then(Finding::help).unwrap_or_default().to_owned()
}

fn conditional(action: &str, operator: &str, key: &str, value: &str) -> Value {
    let actions: Vec<&str> = action.split(' ').collect();
    json!({ "Action": actions, "Resource": "*", "Condition": { operator: { key: value } } })
}

#[track_caller]
fn expect_at_key(action: &str, operator: &str, key: &str, value: &str, expected: Expected) {
    let pointer = format!("/Condition/{operator}/{}", key.replace('/', "~1"));
    expect(Kind::Identity, &conditional(action, operator, key, value), &pointer, expected);
}

/// `~` is short for a Region and an account, and `{}` for a part that is not known yet.
fn on(action: &str, arn: &str) -> Value {
    let arn = format!("arn:aws:{}", arn.replace('~', "us-east-2:123456789012"));
    let resource = match arn.contains("{}") {
        true => json!({ "Fn::Sub": arn.replace("{}", "${Part}") }),
        false => json!(arn),
    };
    json!({ "Action": action, "Resource": resource })
}

#[test]
fn names_of_actions() {
    for (action, expected, hint) in [
        ("kms:Decrpyt", Some(("unknown_action", Error)), "`kms:Decrypt`"),
        ("sqs:DeleteMessageBatch", Some(("unknown_action", Error)), "as `sqs:DeleteMessage`"),
        ("cloudwatch:PutLogEvents", Some(("unknown_action", Error)), "`logs:PutLogEvents`"),
        ("iam:AssumeRole", Some(("unknown_action", Error)), "`sts:AssumeRole`"),
        ("apigateway:GetRestApis", Some(("unknown_action", Error)), "`apigateway:GET`"),
        ("efs:ClientMount", Some(("unknown_service", Error)), "`elasticfilesystem:ClientMount`"),
        ("secretmanager:Get*", Some(("unknown_service", Error)), "`secretsmanager:Get*`"),
        ("certificatemanager:ListCertificates", Some(("unknown_service", Error)), "`acm:List"),
        ("ec2:Desribe*", Some(("unmatched_action_wildcard", Warning)), "`ec2:Describe*`"),
        ("sns:Read*", Some(("unmatched_action_wildcard", Warning)), "`Publish`"),
        ("KMS:decrypt", None, ""),
        ("kms:De?rypt", None, ""),
        ("rds-db:connect", None, ""),
        ("*", None, ""),
    ] {
        let statement = json!({ "Action": action, "Resource": "*" });
        expect(Kind::Identity, &statement, "/Action", expected);
        let help = help(&statement);
        assert!(help.contains(hint), "{action}: {help}");
        if let Some((rule, _)) = expected {
            assert!(help.contains(catalogue::date()), "{help}");
            assert!(help.contains(&format!("#![allow({rule})]")), "{help}");
        }
    }
    for (text, expected) in [
        ("s3:Get${Part}", None),
        ("${Part}:Anything", None),
        ("s3:Fetch${Part}", Some(("unknown_action", Error))),
        ("s4:${Part}", Some(("unknown_service", Error))),
    ] {
        let statement = json!({ "NotAction": { "Fn::Sub": text }, "Resource": "*" });
        expect(Kind::Identity, &statement, "/NotAction", expected);
    }
    let deny =
        |action| json!({ "Effect": "Deny", "Principal": "*", "Action": action, "Resource": "*" });
    expect(Kind::Rcp, &deny("ec2:*"), "/Action", Some(("rcp_unsupported_service", Warning)));
    expect(Kind::Rcp, &deny("KMS:*"), "", None);
}

#[test]
fn names_of_keys() {
    const KEY: Expected = Some(("unknown_condition_key", Error));
    for (key, expected, hint) in [
        ("aws:PrincipalOrganizationID", KEY, ""),
        ("aws:SourceAcount", KEY, "`aws:SourceAccount`"),
        ("aws:ExternalId", KEY, "`sts:ExternalId`"),
        ("sqs:ResourceTag/Team", KEY, "`aws:ResourceTag/Team`"),
        ("aws:ResourceTags/Team", KEY, "`aws:ResourceTag/Team`"),
        ("aws:ResourceTag:Team", KEY, "`aws:ResourceTag/Team`"),
        ("kms:EncryptionContext/app", KEY, "`kms:EncryptionContext:app`"),
        ("aws:SourceVpc/x", KEY, "`aws:SourceVpc`"),
        ("asw:SourceVpc", Some(("unknown_service", Error)), "`aws:SourceVpc`"),
        ("AWS:sourceaccount", None, ""),
        ("aws:PrincipalTag/cost centre", None, ""),
        ("kms:EncryptionContext:aws:s3:arn", None, ""),
        ("s3:ExistingObjectTag/a/b", None, ""),
        ("secretsmanager:ResourceTag/app", None, ""),
        ("codebuild:environment.environmentVariables/HOME.value", None, ""),
        ("cognito-identity-auth:AccountId", None, ""),
        ("SAML:anything", None, ""),
        ("login.example.org/tenant:groups", None, ""),
    ] {
        expect_at_key("*", "StringEquals", key, "x", expected);
        let help = help(&conditional("*", "StringEquals", key, "x"));
        assert!(help.contains(hint), "{key}: {help}");
    }
    for (name, expected) in [
        ("aws:usrname", Some(("unknown_variable", Error))),
        ("aws:PrincipleTag/team", Some(("unknown_variable", Error))),
        ("redshift:DbUsr", Some(("unknown_variable", Warning))),
        ("aws:TagKeys", Some(("multivalued_variable", Warning))),
        ("aws:UserName, 'nobody'", None),
        ("transfer:HomeFolder", None),
        ("cognito-identity.amazonaws.com:sub", None),
        ("*", None),
    ] {
        let statement = on("s3:GetObject", &format!("s3:::home/${{{name}}}/*"));
        expect(Kind::Identity, &statement, "/Resource", expected);
    }
}

#[test]
fn operators_against_keys() {
    let mismatch = |level| Some(("operator_type_mismatch", level));
    let single = |level| Some(("set_operator_on_single_value", level));
    let missing = Some(("missing_set_operator", Warning));
    for (operator, key, value, expected) in [
        ("StringNotEquals", "aws:SourceIp", "203.0.113.0/24", mismatch(Warning)),
        ("Bool", "aws:MultiFactorAuthAge", "true", mismatch(Warning)),
        ("NumericLessThan", "aws:CurrentTime", "5", mismatch(Warning)),
        ("ArnEquals", "aws:SourceAccount", "arn:aws:iam::123456789012:root", mismatch(Warning)),
        ("StringLike", "aws:SourceArn", "arn:aws:s3:::a*", mismatch(Note)),
        ("StringEquals", "aws:SecureTransport", "true", mismatch(Note)),
        ("NumericLessThan", "aws:EpochTime", "5", None),
        ("Bool", "aws:PrincipalTag/admin", "true", None),
        ("ArnLike", "kms:EncryptionContext:aws:s3:arn", "arn:aws:s3:::a/*", None),
        ("Null", "aws:TagKeys", "false", None),
        ("StringLike", "aws:PrincipalOrgPaths", "o-a1b2c3d4e5/*", missing),
        ("StringEquals", "cognito-identity.amazonaws.com:amr", "authenticated", missing),
        ("ForAnyValue:StringLike", "aws:PrincipalOrgPaths", "o-a1b2c3d4e5/*", None),
        ("ForAllValues:StringEquals", "aws:SourceVpc", "vpc-1234abcd", single(Warning)),
        ("ForAllValues:StringLike", "gitlab.com:sub", "project_path:a/b:*", single(Warning)),
        ("ForAnyValue:StringEquals", "aws:SourceVpc", "vpc-1234abcd", single(Note)),
        ("ForAnyValue:StringEquals", "login.example.org:aud", "app", None),
    ] {
        expect_at_key("*", operator, key, value, expected);
    }
}

#[test]
fn keys_against_actions() {
    let key = |level| Some(("unsupported_condition_key", level));
    let tag = Some(("unsupported_tag_key", Warning));
    for (actions, operator, name, expected) in [
        ("s3:GetObject", "StringEquals", "s3:x-amz-acl", key(Warning)),
        ("sqs:*", "StringEquals", "kms:CallerAccount", key(Warning)),
        ("ec2:DescribeVolumes", "StringEquals", "ec2:ResourceTag/team", key(Warning)),
        ("s3:GetObject", "StringEqualsIfExists", "s3:x-amz-acl", key(Note)),
        ("iam:ListRoles", "StringEquals", "aws:ResourceTag/team", tag),
        ("ec2:StopInstances", "StringEquals", "aws:RequestTag/team", tag),
        ("s3:PutObject", "StringEquals", "s3:x-amz-acl", None),
        ("s3:*", "StringEquals", "s3:x-amz-acl", None),
        ("s3:PutObject s3:GetObject", "StringEqualsIfExists", "s3:x-amz-acl", None),
        ("ec2:StopInstances", "StringEquals", "ec2:ResourceTag/team", None),
        ("sts:AssumeRole sts:TagSession", "StringEquals", "sts:ExternalId", None),
        ("s3:GetObject", "StringEquals", "glue:RoleAssumedBy", None),
    ] {
        expect_at_key(actions, operator, name, "x", expected);
    }
    let mixed = conditional("s3:ListBucket s3:DeleteObject", "StringLike", "s3:prefix", "a/*");
    expect(Kind::Identity, &mixed, "/Action/1", key(Warning));
}

#[test]
fn resources_against_actions_and_formats() {
    let mismatch = Some(("resource_mismatch", Warning));
    let star = |level| Some(("action_needs_star", level));
    let field = |level| Some(("arn_field_mismatch", level));
    let format = Some(("unknown_arn_format", Warning));
    let secret = Some(("secret_arn_without_suffix", Warning));
    let region = Some(("unknown_region", Warning));
    for (action, arn, expected) in [
        ("s3:PutObject", "s3:::photos", mismatch),
        ("s3:GetBucketPolicy", "s3:::photos/*", mismatch),
        ("s3:ListBucket", "s3:::{}/*", mismatch),
        ("s3:GetBucket*", "s3:::photos/*", mismatch),
        ("s3:GetObject", "s3:~:accesspoint/app", mismatch),
        ("dynamodb:GetRecords", "dynamodb:~:table/Orders", mismatch),
        ("dynamodb:PutItem", "dynamodb:~:table/Orders/index/*", mismatch),
        ("kms:Decrypt", "kms:~:alias/app", mismatch),
        ("iam:PassRole", "iam::123456789012:instance-profile/web", mismatch),
        ("sns:*", "sqs:~:orders", mismatch),
        ("s3:PutObject", "s3:::photos*", None),
        ("s3:PutObject", "s3:::{}", None),
        ("s3:*", "s3:::photos", None),
        ("dynamodb:Query", "dynamodb:~:table/Orders/index/*", None),
        ("lambda:InvokeFunction", "lambda:~:function:resize:live", None),
        ("logs:PutLogEvents", "logs:~:log-group:/aws/lambda/resize:*", None),
        ("ssm:SendCommand", "ec2:~:instance/*", None),
        ("ec2:DescribeVolumes", "ec2:~:volume/*", star(Warning)),
        ("s3:ListAllMyBuckets", "s3:::photos", star(Warning)),
        ("sts:GetCallerIdentity", "s3:::photos", star(Warning)),
        ("dynamodb:ListTables", "dynamodb:~:table/Orders", star(Warning)),
        ("dynamodb:ListTables", "dynamodb:~:table/*", star(Note)),
        ("s3:ListAllMyBuckets", "s3:::*", None),
        ("s3:GetObject", "s3:~:photos/*", field(Error)),
        ("s3:GetObject", "s3:{}::photos/*", field(Error)),
        ("iam:GetRole", "iam:~:role/web", field(Error)),
        ("sqs:SendMessage", "sqs::123456789012:orders", field(Warning)),
        ("dynamodb:GetItem", "dynamodb:us-east-2::table/Orders", field(Warning)),
        ("route53:GetHostedZone", "route53::123456789012:hostedzone/Z1", field(Warning)),
        ("s3:GetObject", "s3:*:*:photos/*", None),
        ("ssm:SendCommand", "ssm:us-east-2::document/AWS-RunShellScript", None),
        ("logs:PutLogEvents", "logs:{}:log-group:app:*", None),
        ("s3:GetObject", "s3:::photos:*", format),
        ("dynamodb:GetItem", "dynamodb:~:Orders", format),
        ("iam:GetRole", "iam::123456789012:roles/web", format),
        ("sqs:SendMessage", "sqs:~:orders/*", format),
        ("dynamodb:GetItem", "dynamo:~:table/Orders", format),
        ("ssm:GetParameter", "ssm:~:parameter{}", None),
        ("apigateway:GET", "apigateway:us-east-2::/tags", None),
        ("secretsmanager:GetSecretValue", "secretsmanager:~:secret:prod/*/db", secret),
        ("secretsmanager:GetSecretValue", "secretsmanager:~:secret:{}/password", secret),
        ("secretsmanager:GetSecretValue", "secretsmanager:~:secret:db-?????", secret),
        ("secretsmanager:GetSecretValue", "secretsmanager:~:secret:db-a1B2c3", None),
        ("secretsmanager:GetSecretValue", "secretsmanager:~:secret:db*", None),
        ("secretsmanager:GetSecretValue", "secretsmanager:~:secret:{}", None),
        ("sqs:SendMessage", "sqs:us-east1:123456789012:orders", region),
        ("sqs:SendMessage", "sqs:cn-north-1:123456789012:orders", region),
        ("sqs:SendMessage", "sqs:eu-*:123456789012:orders", None),
    ] {
        expect(Kind::Identity, &on(action, arn), "/Resource", expected);
    }
    let help = help(&on("lambda:InvokeFunction", "lambda:~:function/resize"));
    assert!(help.contains(":function:${FunctionName}`"), "{help}");
}

#[test]
fn a_statement_is_judged_by_all_of_its_resources() {
    let actions = ["s3:ListBucket", "s3:GetObject", "s3:PutObject"];
    let with = |resources: Value| json!({ "Action": actions, "Resource": resources });
    let buckets = with(json!(["arn:aws:s3:::a", "arn:aws:s3:::b"]));
    expect(Kind::Identity, &buckets, "/Resource", Some(("resource_mismatch", Warning)));
    expect(
        Kind::S3Bucket,
        &with(json!("arn:aws:s3:::a")),
        "/Resource",
        Some(("resource_mismatch", Error)),
    );
    let found = findings(Kind::Identity, &buckets);
    assert!(found[0].message().starts_with("`s3:GetObject` and `s3:PutObject` apply"), "{found:?}");
    for other in [json!("arn:aws:s3:::a/*"), json!("*"), json!({ "Ref": "Objects" })] {
        expect(Kind::Identity, &with(json!(["arn:aws:s3:::a", other])), "", None);
    }
    expect(
        Kind::Identity,
        &json!({ "Action": actions, "NotResource": "arn:aws:s3:::a" }),
        "",
        None,
    );
}

#[test]
fn partitions_and_regions() {
    let partition = |level| Some(("unknown_partition", level));
    for (name, expected) in
        [("aw", partition(Error)), ("aws-gov", partition(Warning)), ("aws-cn", None), ("*", None)]
    {
        let statement =
            json!({ "Action": "s3:GetObject", "Resource": format!("arn:{name}:s3:::a/*") });
        expect(Kind::Identity, &statement, "/Resource", expected);
    }
    let region = Some(("unknown_region", Warning));
    for (operator, value, expected) in [
        ("StringNotEquals", "eu-west-1b", region),
        ("StringLike", "europe-*", region),
        ("StringLike", "eu-*", None),
        ("StringEqualsIgnoreCase", "EU-West-1", None),
        ("StringEquals", "${aws:PrincipalTag/region}", None),
    ] {
        expect_at_key("*", operator, "aws:RequestedRegion", value, expected);
    }
}

#[test]
fn service_principals() {
    let unknown = Some(("unknown_service_principal", Warning));
    for (name, meant) in [
        ("event.amazonaws.com", Some("events.amazonaws.com")),
        ("stepfunctions.amazonaws.com", Some("states.amazonaws.com")),
        ("log.us-east-2.amazonaws.com", Some("logs.us-east-2.amazonaws.com")),
        ("Lambda.amazonaws.com", Some("lambda.amazonaws.com")),
        ("ec2.amazonaws.co", Some("ec2.amazonaws.com")),
        ("ec2.amazon.aws.com", Some("ec2.amazonaws.com")),
        ("edgelambda.amazonaws.com", None),
        ("monitoring.rds.amazonaws.com", None),
        ("ec2.amazonaws.com.cn", None),
        ("guardduty2.amazonaws.com", None),
        ("something-quite-new.amazonaws.com", None),
    ] {
        let statement = json!({ "Principal": { "Service": name }, "Action": "sts:AssumeRole" });
        expect(Kind::Trust, &statement, "/Principal/Service", meant.and(unknown));
        assert!(meant.is_none_or(|meant| help(&statement).contains(meant)), "{}", help(&statement));
    }
    for (key, value, expected) in [
        ("iam:PassedToService", "lambda", unknown),
        ("kms:ViaService", "s3.amazonaws.com", unknown),
        ("kms:ViaService", "s3.us-east-2.amazonaws.com", None),
        ("kms:ViaService", "s3.*.amazonaws.com", None),
    ] {
        expect_at_key("*", "StringLike", key, value, expected);
    }
    for (principal, expected) in [
        (
            json!({ "Service": "sns.amazonaws.com" }),
            Some(("key_not_for_service_principal", Warning)),
        ),
        (json!({ "Service": "sns.amazonaws.com", "AWS": "123456789012" }), None),
    ] {
        let mut statement = conditional("sqs:*", "StringEquals", "aws:PrincipalAccount", "1");
        statement["Principal"] = principal;
        expect(
            Kind::SqsQueue,
            &statement,
            "/Condition/StringEquals/aws:PrincipalAccount",
            expected,
        );
    }
}

#[test]
fn names_that_aws_takes_but_does_not_list() {
    let on = |action, resource| json!({ "Action": action, "Resource": resource });
    let connection = "arn:aws:codeconnections:us-east-2:123456789012:connection/a";
    for statement in [
        on("s3:GetObject", "arn:aws:s3:::a/${credentials-iot:ThingName}/*"),
        on("bedrock:InvokeModel", "arn:aws:bedrock:::foundation-model/a"),
        on("codestar-connections:UseConnection", connection),
        on("iot:AssumeRoleWithCertificate", "arn:aws:iot:us-east-2:123456789012:rolealias/a"),
        on("glue:ShareResource", "arn:aws:glue:us-east-2:123456789012:catalog"),
        on("quicksight:CreateReader", "arn:aws:quicksight::123456789012:user/${aws:userid}"),
        on("SNS:Receive", "arn:aws:sns:us-east-2:123456789012:news"),
        conditional("iot:Connect", "Bool", "iot:Connection.Thing.IsAttached", "true"),
    ] {
        expect(Kind::Identity, &statement, "", None);
    }
    let mut trust =
        conditional("sts:AssumeRole", "StringEquals", "aws:PrincipalTag/x509Subject/CN", "a");
    trust["Principal"] = json!({ "Service": "rolesanywhere.amazonaws.com" });
    expect(Kind::Trust, &trust, "", None);
}
