//! Users and roles that are named in a way that does not match them.

use crate::aws::identities::ROLE_PATHS;
use crate::check::parts::{PlacedValue, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::syntax::principal;
use crate::wording::Quoted;
use crate::{Kind, Level, PrincipalType};

pub(crate) static DELETED_PRINCIPAL: Rule = define(Rule {
    name: "deleted_principal",
    level: Level::Warning,
    reason: "AWS shows a unique id in place of an ARN once the user or role is deleted. A new \
             one of the same name does not match it.",
    analyzer: &["INVALID_ROLE_REFERENCE", "INVALID_USER_REFERENCE"],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"AWS": "AROAEXAMPLE0123456789"}, "Action": "sts:AssumeRole"}"#,
    ),
    check: Check::Statement(deleted_principal),
    overlap: Overlap::NONE,
});

fn deleted_principal(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for (kind, id) in &statement.principals {
        if *kind == PrincipalType::Aws && principal::is_unique_id(id.text) {
            report.add(
                id.site,
                format!("{} is a unique id, as AWS shows for a deleted identity", Quoted(id.text)),
                "write the ARN of the user or role, or remove it",
            );
        }
    }
}

pub(crate) static ROLE_ARN_WITHOUT_PATH: Rule = define(Rule {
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
    overlap: Overlap::NONE,
});

fn role_arn_without_path(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let mut inspect = |item: &PlacedValue<'_>| {
        let Some(name) = item.arn().and_then(|arn| arn.resource.strip_prefix("role/")) else {
            return;
        };
        let Some(row) = ROLE_PATHS.iter().find(|row| name.starts_with(row.name_start)) else {
            return;
        };
        let path = row.path;
        let message = format!("{} lacks the role's path", Quoted(item.text));
        report.add(item.site, message, format!("its ARN has `role/{path}` before the name"));
    };
    statement.principals.iter().for_each(|(_, id)| inspect(id));
    for test in statement.tests.iter().filter(|test| test.name == "aws:principalarn") {
        test.values.iter().for_each(&mut inspect);
    }
}

pub(crate) static SESSION_AS_PRINCIPAL_ARN: Rule = define(Rule {
    name: "session_as_principal_arn",
    level: Level::Warning,
    reason: "For a role's session, `aws:PrincipalArn` holds the role's ARN.",
    analyzer: &[],
    example: (
        Kind::Scp,
        r#"{"Effect": "Deny", "Action": "s3:DeleteBucket", "Resource": "*", "Condition": {"ArnNotLike": {"aws:PrincipalArn": "arn:aws:sts::*:assumed-role/Admin/*"}}}"#,
    ),
    check: Check::Condition(session_as_principal_arn),
    overlap: Overlap::NONE,
});

fn session_as_principal_arn(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.name != "aws:principalarn" {
        return;
    }
    for value in &test.values {
        let Some(arn) = value.arn() else { continue };
        let role = match arn.resource.split_once('/') {
            Some(("assumed-role", rest)) => rest.split('/').next().unwrap_or(rest),
            Some(("role", role)) if arn.service == "sts" => role,
            _ => continue,
        };
        let mended = format!("arn:{}:iam::{}:role/{role}", arn.partition, arn.account);
        report.add(
            value.site,
            format!("`aws:PrincipalArn` holds a role's IAM ARN, never {}", Quoted(value.text)),
            format!("write {}, with the role's path if it has one", Quoted(&mended)),
        );
    }
}
