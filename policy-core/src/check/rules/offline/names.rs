//! Names that fit an ARN's format, but that no resource has.

use super::questions::fixed_start;
use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{Item, StatementView};
use crate::model::Family;
use crate::syntax::arn::Arn;
use crate::wording::Quoted;
use crate::{Kind, Level, PrincipalType};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "impossible_resource_name",
        level: Level::Warning,
        reason: "The ARN holds something that the resource is known by elsewhere: a host name, an \
                 image's tag, a name in place of an id. It matches nothing.",
        analyzer: &[],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "ecr:BatchGetImage", "Resource": "arn:aws:ecr:eu-west-1:111122223333:repository/app:latest"}"#,
        ),
        check: Check::Statement(impossible_resource_name),
    },
    Rule {
        name: "role_arn_without_path",
        level: Level::Warning,
        reason: "Identity Center's roles and service-linked roles have a path, which is part of \
                 their ARNs.",
        analyzer: &[],
        example: (
            Kind::Scp,
            r#"{"Effect": "Deny", "Action": "s3:DeleteBucket", "Resource": "*", "Condition": {"ArnNotLike": {"aws:PrincipalArn": "arn:aws:iam::*:role/AWSReservedSSO_Admin_*"}}}"#,
        ),
        check: Check::Statement(role_arn_without_path),
    },
    Rule {
        name: "impossible_source_arn",
        level: Level::Warning,
        reason: "`aws:SourceArn` holds the resource that a service acts for: for S3 a bucket, never \
                 its objects, and never the resource that the policy is on.",
        analyzer: &[],
        example: (
            Kind::SqsQueue,
            r#"{"Effect": "Allow", "Principal": {"Service": "s3.amazonaws.com"}, "Action": "sqs:SendMessage", "Resource": "arn:aws:sqs:eu-west-1:111122223333:uploads", "Condition": {"ArnLike": {"aws:SourceArn": "arn:aws:s3:::photos/*"}}}"#,
        ),
        check: Check::Statement(impossible_source_arn),
    },
];

/// EC2's types, and how their ids begin.
const EC2_IDS: &[(&str, &str)] = &[
    ("image", "ami-"),
    ("instance", "i-"),
    ("security-group", "sg-"),
    ("snapshot", "snap-"),
    ("subnet", "subnet-"),
    ("volume", "vol-"),
    ("vpc", "vpc-"),
];

fn impossible_resource_name(view: &StatementView<'_>, report: &mut Report<'_>) {
    for item in &view.resources {
        if let Some(help) = item.arn().filter(|arn| arn.complete).and_then(|arn| name_fault(&arn)) {
            report.add(item.site, format!("{} names no resource", Quoted(item.text)), help);
        }
    }
    if let [only] = view.resources.as_slice()
        && !view.not_resource
        && let Some(arn) = only.arn().filter(|arn| arn.service == "s3" && arn.account.is_empty())
        && arn.resource.split_once('/').is_some_and(|(_, key)| key.ends_with('/'))
        && view.spells("s3:GetObject").is_some()
    {
        let message =
            format!("{} is the folder's marker, not the objects in it", Quoted(only.text));
        report.add(only.site, message, "end it in `/*`");
    }
}

fn name_fault(arn: &Arn<'_>) -> Option<String> {
    let (start, _) = fixed_start(arn.resource);
    let lacks = |id: &str, leads: &[&str]| {
        !leads.iter().any(|lead| id.starts_with(lead) || lead.starts_with(id))
    };
    let help = match (arn.service, start.split_once('/').unwrap_or((start, ""))) {
        ("ec2", (kind, id)) => {
            let (_, lead) = EC2_IDS.iter().find(|(name, _)| *name == kind)?;
            let help = || {
                format!("write its id, `{lead}…`; to choose by name, test `aws:ResourceTag/Name`")
            };
            return lacks(id, &[lead]).then(help);
        }
        ("ecr", ("repository", name)) if name.contains([':', '@']) => {
            "leave out the image's tag or digest"
        }
        ("rds-db", (user, _))
            if lacks(user.strip_prefix("dbuser:")?, &["db-", "cluster-", "prx-"]) =>
        {
            "after `dbuser:` comes the database's resource id, such as `db-…` or `cluster-…`, not its name"
        }
        ("s3", (bucket, _)) if bucket.ends_with(".amazonaws.com") && bucket.contains(".s3") => {
            "write the bucket's name, not its host name"
        }
        ("sns", ("topic", _)) if start.len() > "topic".len() => {
            "a topic's name comes straight after the account, with no `topic/`"
        }
        ("ssm", ("parameter", path)) if path.starts_with('/') => {
            "the `/` after `parameter` is the name's own first one"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

fn role_arn_without_path(view: &StatementView<'_>, report: &mut Report<'_>) {
    let mut inspect = |item: &Item<'_>| {
        let Some(name) = item.arn().and_then(|arn| arn.resource.strip_prefix("role/")) else {
            return;
        };
        let path = match name {
            _ if name.starts_with("AWSReservedSSO_") => "aws-reserved/sso.amazonaws.com/",
            _ if name.starts_with("AWSServiceRoleFor") => "aws-service-role/SERVICE.amazonaws.com/",
            _ => return,
        };
        let message = format!("{} lacks the role's path", Quoted(item.text));
        report.add(item.site, message, format!("its ARN has `role/{path}` before the name"));
    };
    view.principals.iter().for_each(|(_, id)| inspect(id));
    for test in view.tests.iter().filter(|test| test.name == "aws:principalarn") {
        test.values.iter().for_each(&mut inspect);
    }
}

fn impossible_source_arn(view: &StatementView<'_>, report: &mut Report<'_>) {
    let own = match view.resources.as_slice() {
        [only] if only.known && view.principals_of(PrincipalType::Service).next().is_some() => {
            only.text
        }
        _ => "",
    };
    for test in view.tests.iter().filter(|test| test.name == "aws:sourcearn") {
        for value in test.values.iter().filter(|_| test.family() != Family::Null) {
            let Some(arn) = value.arn() else { continue };
            let (start, _) = fixed_start(arn.resource);
            let (why, help) = match arn.service {
                "s3" if arn.account.is_empty() && start.contains('/') => {
                    ("S3 acts for a bucket, not for its objects", "end it at the bucket's name")
                }
                "cloudfront" | "iam" | "s3"
                    if arn.complete
                        && !fixed_start(arn.region).0.is_empty()
                        && (arn.service != "s3" || arn.account.is_empty()) =>
                {
                    ("such an ARN has no Region", "leave that field empty")
                }
                "sns" | "sqs" if value.text == own => (
                    "that is the resource being called",
                    "name the resource that the service sends from",
                ),
                _ => continue,
            };
            report.add(
                value.site,
                format!("`aws:SourceArn` never holds {}: {why}", Quoted(value.text)),
                help,
            );
        }
    }
}
