//! Values that a condition key never holds.

use crate::aws::keys::ValueForm;
use crate::check::parts::{StatementParts, Test};
use crate::check::patterns::fixed_start;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::Family;
use crate::syntax::cidr::Cidr;
use crate::wording::{Quoted, list};
use crate::{Kind, Level, Operator, PrincipalType, syntax};

pub(crate) static IMPOSSIBLE_VALUE: Rule = define(Rule {
    name: "impossible_value",
    level: Level::Warning,
    reason: "Some keys hold only ids of one form (accounts, organizations, VPCs, endpoints) or \
             a few fixed words. Any other value matches no request.",
    analyzer: &[
        "INVALID_VPC_FORMAT",
        "INVALID_VPCE_FORMAT",
        "DYNAMODB_INVALID_RETURN_CONSUMED_CAPACITY",
        "DYNAMODB_INVALID_RETURN_VALUES",
        "DYNAMODB_INVALID_SELECT_VALUE",
    ],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:*", "Resource": "*", "Condition": {"StringNotEquals": {"aws:SourceVpc": "vpce-1a2b3c4d"}}}"#,
    ),
    check: Check::Condition(impossible_value),
    overlap: Overlap::NONE,
});

/// Whether a value of this form may be `text`; or, unless it is `whole`, begin with it.
fn admits(form: ValueForm, text: &str, whole: bool, any_case: bool) -> bool {
    let lowered = if any_case { text.to_ascii_lowercase() } else { String::new() };
    let text = if any_case { &lowered } else { text };
    let begins = |prefix: &str| text.starts_with(prefix) || (!whole && prefix.starts_with(text));
    match form {
        ValueForm::Account if !whole => text.bytes().all(|byte| byte.is_ascii_digit()),
        ValueForm::Account => syntax::is_account_id(text) || text == "anonymous",
        ValueForm::Organization => begins("o-") && !text.contains('/'),
        ValueForm::OrganizationPath => begins("o-") && (!whole || text.ends_with('/')),
        ValueForm::NetworkId(prefix) => {
            let id = text.strip_prefix(prefix).unwrap_or("");
            begins(prefix)
                && id.bytes().all(|byte| byte.is_ascii_alphanumeric())
                && (!whole || matches!(id.len(), 8 | 17))
        }
        ValueForm::Arn => begins("arn:"),
        ValueForm::UserName => !text.starts_with("arn:"),
        ValueForm::UserId => {
            let lacks_session =
                whole && syntax::starts_ignoring_case(text, "AROA") && !text.contains(':');
            !text.starts_with("arn:") && !lacks_session
        }
        ValueForm::KmsKeyArn => !text.starts_with("alias/"),
        // Some clients list with `/` alone, and `/*` is often there for them.
        ValueForm::ObjectPrefix => {
            text == "/" || !["/", "^", "arn:", "s3://"].iter().any(|start| text.starts_with(start))
        }
        ValueForm::OneOf(words) => words.iter().any(|word| match whole {
            true => *word == text || (any_case && word.eq_ignore_ascii_case(text)),
            false => syntax::starts_ignoring_case(word, text),
        }),
        // Regions and service principals have rules of their own.
        _ => true,
    }
}

fn describe(form: ValueForm) -> Option<String> {
    Some(match form {
        ValueForm::Account => "an account id of 12 digits".to_owned(),
        ValueForm::Organization => "an organization's id, such as `o-a1b2c3d4e5`".to_owned(),
        ValueForm::OrganizationPath => "paths that end in `/`, such as `o-…/r-…/ou-…/`".to_owned(),
        ValueForm::NetworkId(prefix) => format!("`{prefix}` and 8 or 17 letters and digits"),
        ValueForm::Arn => "an ARN".to_owned(),
        ValueForm::UserName => "no ARN; `aws:PrincipalArn` does".to_owned(),
        ValueForm::UserId => "a user's unique id, or a role's with a session's name, as in \
                             `AROA…:*`"
            .to_owned(),
        ValueForm::KmsKeyArn => "the key's ARN".to_owned(),
        ValueForm::ObjectPrefix => "the start of an object's key, such as `home/`: no bucket, \
                                   first `/` or regular expression"
            .to_owned(),
        ValueForm::OneOf(words) => list(words.iter().copied(), "or", 6),
        _ => return None,
    })
}

fn impossible_value(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let Some(form) = test.form().filter(|_| test.family() == Family::String) else {
        return;
    };
    let any_case = test.operator.base.positive() == Operator::StringEqualsIgnoreCase;
    for value in test.values.iter().filter(|value| !value.text.is_empty()) {
        let (start, whole) = fixed_start(value.text);
        if !admits(form, start, whole, any_case)
            && let Some(held) = describe(form)
        {
            report.add(
                value.site,
                format!("{} never holds {}", Quoted(test.key.text), Quoted(value.text)),
                format!("it holds {held}"),
            );
        }
    }
}

pub(crate) static PRIVATE_SOURCE_IP: Rule = define(Rule {
    name: "private_source_ip",
    level: Level::Warning,
    reason: "`aws:SourceIp` only ever holds a public address. Through a VPC endpoint the \
             address is in `aws:VpcSourceIp`.",
    analyzer: &[
        "PRIVATE_IP_ADDRESS",
        "PRIVATE_NOT_IP_ADDRESS",
        "PRIVATE_IP_ADDRESS_SUBSET",
        "PRIVATE_NOT_IP_ADDRESS_SUBSET",
    ],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {"IpAddress": {"aws:SourceIp": "10.0.0.0/16"}}}"#,
    ),
    check: Check::Condition(private_source_ip),
    overlap: Overlap::NONE,
});

fn private_source_ip(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.name != "aws:sourceip" || test.family() != Family::Ip {
        return;
    }
    for value in &test.values {
        if Cidr::parse(value.text).is_some_and(Cidr::is_private) {
            report.add(
                value.site,
                format!("{} is private, and `aws:SourceIp` is always public", Quoted(value.text)),
                "write the public range, or test `aws:VpcSourceIp` with `aws:SourceVpc`",
            );
        }
    }
}

pub(crate) static WILDCARD_IN_ID: Rule = define(Rule {
    name: "wildcard_in_id",
    level: Level::Error,
    reason: "AWS hands out account, organization, VPC and endpoint ids at random, so a pattern \
             of them lets strangers in. Endpoint policies refuse it; in a grant it is a warning.",
    analyzer: &[],
    example: (
        Kind::Endpoint,
        r#"{"Effect": "Allow", "Principal": "*", "Action": "s3:GetObject", "Resource": "*", "Condition": {"StringLike": {"aws:PrincipalAccount": "1111*"}}}"#,
    ),
    check: Check::Condition(wildcard_in_id),
    overlap: Overlap::NONE,
});

fn wildcard_in_id(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.operator.base.positive() != Operator::StringLike
        || !matches!(
            test.form(),
            Some(ValueForm::Account | ValueForm::Organization | ValueForm::NetworkId(_))
        )
    {
        return;
    }
    for value in test.values.iter().filter(|value| syntax::has_wildcard(value.text)) {
        let message = format!("{} matches the ids of strangers too", Quoted(value.text));
        const HELP: &str = "list the ids in full";
        if statement.kind() == Kind::Endpoint {
            report.add_for_kind(value.site, message + ", and an endpoint refuses it", HELP);
        } else if statement.is_grant() && test.is_positive() {
            report.add_as(Level::Warning, value.site, message, HELP);
        }
    }
}

pub(crate) static IMPOSSIBLE_SOURCE_ARN: Rule = define(Rule {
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
    overlap: Overlap::NONE,
});

fn impossible_source_arn(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let own = match statement.resources.as_slice() {
        [only]
            if only.known && statement.principals_of(PrincipalType::Service).next().is_some() =>
        {
            only.text
        }
        _ => "",
    };
    for test in statement.tests.iter().filter(|test| test.name == "aws:sourcearn") {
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
