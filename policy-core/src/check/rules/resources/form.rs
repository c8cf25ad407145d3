//! The form of an ARN, whatever its service.

use super::kinds::UNSUPPORTED_RESOURCE;
use crate::aws::arns::OWNER_WORDS;
use crate::aws::short_forms;
use crate::check::holes;
use crate::check::parts::{PlacedValue, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::fault::{Fault, SPACES, is_padded};
use crate::model::HOLE;
use crate::search::Search;
use crate::syntax::arn::Arn;
use crate::wording::Quoted;
use crate::{Kind, Level, syntax};

pub(crate) fn arn_fault(resource: &PlacedValue<'_>) -> Option<Fault> {
    match &resource.arn() {
        Some(arn) => field_fault(arn),
        None => prefix_fault(resource.text),
    }
}

/// What is wrong with the fields before the resource part.
pub(crate) fn field_fault(arn: &Arn<'_>) -> Option<Fault> {
    let faults = [
        "its partition is not a name such as `aws`",
        "its service is not a name such as `s3`",
        "its Region is not a code such as `eu-west-1`",
        "its account is not an id of 12 digits",
    ];
    for (index, field) in arn.head().into_iter().enumerate() {
        let (mut plain, mut digits) = (true, true);
        for &byte in field.as_bytes() {
            match byte {
                b'0'..=b'9' => {}
                b'a'..=b'z' | b'-' | b'.' | b'*' | b'?' => digits = false,
                _ => plain = false,
            }
        }
        let wrong_length = match field.len() {
            0 => index < 2,
            length => index == 3 && digits && length != 12,
        };
        if plain && !wrong_length {
            continue;
        } else if syntax::has_hole(field) || syntax::has_variable(field) {
            // In a short ARN the unknown part may bring the missing colons.
            if arn.complete {
                continue;
            }
            return None;
        }
        let help = if !arn.complete {
            "a colon may be missing: an ARN is `arn:partition:service:region:account:resource`"
        } else if index == 1 && !plain && field.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            "write the service in lower case"
        } else {
            FORM
        };
        return Some((faults[index], help));
    }
    None
}

const FORM: &str = "an ARN is `arn:partition:service:region:account:resource`";

fn prefix_fault(text: &str) -> Option<Fault> {
    let unknown = text.split_once(HOLE).or_else(|| text.split_at_text("${"));

    if text == "*"
        || short_forms::find(text).is_some_and(|form| text[form.holder.len()..].starts_with('/'))
        || unknown.is_some_and(|(start, _)| "arn:".starts_with(start) || start == "$")
    {
        return None;
    }
    Some(match text {
        "" => ("it is empty", "write an ARN, or `*` for every resource"),
        _ if is_padded(text) => SPACES,
        _ if text.starts_with("s3://") => ("it is a URL", "write `arn:aws:s3:::bucket/key`"),
        _ if text.includes("://") => ("it is a URL", FORM),
        _ if syntax::starts_ignoring_case(text, "arn:") => {
            ("`arn` is in capitals", "write it in lower case")
        }
        _ => ("it does not begin with `arn:`", FORM),
    })
}

pub(crate) static MALFORMED_ARN: Rule = define(Rule {
    name: "malformed_arn",
    level: Level::Error,
    reason: "A resource is `*` or `arn:partition:service:region:account:resource`, with the \
             first fields in lower case and an account id of 12 digits.",
    analyzer: &["INVALID_ARN_PREFIX", "INVALID_ARN_SERVICE_CASE", "INVALID_ARN_ACCOUNT"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3::logs/*"}"#,
    ),
    check: Check::Statement(malformed_arn),
    overlap: Overlap::NONE,
});

fn malformed_arn(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for resource in &statement.resources {
        if let Some((why, help)) = arn_fault(resource) {
            let message = format!("{} is not an ARN: {why}", Quoted(resource.text));
            report.add(resource.site, message, help);
        }
    }
}

pub(crate) static INVALID_ARN_ACCOUNT: Rule = define(Rule {
    name: "invalid_arn_account",
    level: Level::Warning,
    reason: "The account field holds an id, or a word such as `aws` for what AWS owns. Any \
             other word is a placeholder, or has slipped there for want of a colon.",
    analyzer: &["INVALID_ARN_ACCOUNT"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "logs:PutLogEvents", "Resource": "arn:aws:logs:*:log-group:app:*"}"#,
    ),
    check: Check::Statement(invalid_arn_account),
    overlap: Overlap { hides_value: true, hidden_by: &[&UNSUPPORTED_RESOURCE], ..Overlap::NONE },
});

/// Whether the holes of `resource` are likely to leave its fields where they are.
fn has_settled_fields(statement: &StatementParts<'_>, resource: &PlacedValue<'_>) -> bool {
    statement.holes(resource).is_some_and(|all| all.iter().all(holes::is_one_field))
}

fn has_stray_account(
    statement: &StatementParts<'_>,
    resource: &PlacedValue<'_>,
    arn: &Arn<'_>,
) -> bool {
    arn.account.bytes().any(|byte| byte.is_ascii_lowercase())
        && !OWNER_WORDS.iter().any(|owner| arn.account.starts_with(owner))
        && !syntax::has_variable(arn.account)
        && (!arn.head().into_iter().any(syntax::has_hole) || (has_settled_fields(statement, resource) && !syntax::has_hole(arn.service) && !arn.account.starts_with(HOLE)))
        // Its integrations name another service there.
        && arn.service != "apigateway"
}

fn invalid_arn_account(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for resource in &statement.resources {
        if let Some(arn) = &resource.arn()
            && has_stray_account(statement, resource, arn)
        {
            report.add(
                resource.site,
                format!("{} has {} for an account", Quoted(resource.text), Quoted(arn.account)),
                "count the colons: an ARN is `arn:partition:service:region:account:resource`",
            );
        }
    }
}

pub(crate) static SHORT_ARN: Rule = define(Rule {
    name: "short_arn",
    level: Level::Error,
    reason: "IAM fills the missing fields of an ARN with `*`, and STS refuses it in a session \
             policy. Elsewhere this is a warning, or a note if the ARN ends in `*`.",
    analyzer: &["MISSING_ARN_FIELD"],
    example: (
        Kind::Session,
        r#"{"Effect": "Allow", "Action": "sqs:SendMessage", "Resource": "arn:aws:sqs:*"}"#,
    ),
    check: Check::Statement(short_arn),
    overlap: Overlap { hides_value: true, hidden_by: &[&INVALID_ARN_ACCOUNT], ..Overlap::NONE },
});

/// For an ARN with an unknown part. That could bring colons, but hardly just the one that is missing.
fn lacks_a_colon(arn: &Arn<'_>) -> bool {
    let is_regionless = (arn.service == "s3" && arn.region.is_empty()) || arn.service == "iam";
    is_regionless && arn.account.contains('/')
}

fn short_arn(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    const HELP: &str = "write all of `arn:partition:service:region:account:resource`";
    for resource in &statement.resources {
        let Some(arn) = &resource.arn().filter(|arn| !arn.complete) else { continue };
        let is_sure = resource.known || lacks_a_colon(arn);
        if !is_sure && !has_settled_fields(statement, resource) {
            continue;
        }
        let message = format!("{} has fewer than six fields", Quoted(resource.text));
        if statement.kind() == Kind::Session && !is_sure {
            report.add_as(Level::Warning, resource.site, message + ", which STS refuses", HELP);
        } else if statement.kind() == Kind::Session {
            report.add_for_kind(resource.site, message + ", which STS refuses", HELP);
        } else if !has_stray_account(statement, resource, arn) {
            let level = if (resource.known || !is_sure) && resource.text.ends_with('*') {
                Level::Note
            } else {
                Level::Warning
            };
            report.add_as(level, resource.site, message + ", so IAM fills the rest with `*`", HELP);
        }
    }
}

pub(crate) static WILDCARD_IN_ARN_SERVICE: Rule = define(Rule {
    name: "wildcard_in_arn_service",
    level: Level::Warning,
    reason: "AWS documents that the service field of a resource cannot hold a wildcard.",
    analyzer: &["WILDCARD_IN_SERVICE_NAME"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "sqs:SendMessage", "Resource": "arn:aws:*:eu-west-1:111122223333:orders"}"#,
    ),
    check: Check::Statement(wildcard_in_service),
    overlap: Overlap { hides_value: true, hidden_by: &[&INVALID_ARN_ACCOUNT], ..Overlap::NONE },
});

fn wildcard_in_service(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for resource in &statement.resources {
        if resource
            .arn()
            .as_ref()
            .is_some_and(|arn| arn.complete && syntax::has_wildcard(arn.service))
        {
            let message = format!("{} has a wildcard in its service", Quoted(resource.text));
            report.add(resource.site, message, "write one ARN for each service, or `*` alone");
        }
    }
}
