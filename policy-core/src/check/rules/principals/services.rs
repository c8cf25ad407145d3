//! Service principals.

use crate::aws::keys::{self, Presence, ValueForm};
use crate::aws::service_principals::split_domain;
use crate::catalogue::{service_principals, slip, suggest};
use crate::check::parts::{PlacedValue, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::Family;
use crate::wording::Quoted;
use crate::{Kind, Level, Operator, PrincipalType, syntax};

pub(crate) static UNKNOWN_SERVICE_PRINCIPAL: Rule = define(Rule {
    name: "unknown_service_principal",
    level: Level::Warning,
    reason: "A service principal is a lower-case name such as `lambda.amazonaws.com`, and \
             `kms:ViaService` adds a Region. AWS publishes no full list, so a well-formed \
             name is only reported when it is likely a slip for a known one.",
    analyzer: &["INVALID_SERVICE_PRINCIPAL_FORMAT"],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"Service": "ecs-task.amazonaws.com"}, "Action": "sts:AssumeRole"}"#,
    ),
    check: Check::Statement(unknown_principal),
    overlap: Overlap::NONE,
});

fn unknown_principal(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for (kind, item) in &statement.principals {
        if *kind == PrincipalType::Service {
            inspect(item, item.text, false, report);
        }
    }
    for test in &statement.tests {
        let operator = test.operator.base;
        let needs_region = match test.form() {
            _ if operator.family() != Family::String => continue,
            Some(ValueForm::ServicePrincipal) => false,
            Some(ValueForm::RegionalServicePrincipal) => true,
            _ => continue,
        };
        for value in &test.values {
            let text = match operator.positive() {
                Operator::StringEqualsIgnoreCase => &value.text.to_ascii_lowercase(),
                _ => value.text,
            };
            inspect(value, text, needs_region, report);
        }
    }
}

fn inspect(item: &PlacedValue<'_>, text: &str, needs_region: bool, report: &mut Report<'_>) {
    if let Some((why, meant)) = fault(text, needs_region, report.wants_suggestion()) {
        let help = format!("did you mean {}?", Quoted(&meant));
        report.add(item.site, format!("{} {why}", Quoted(item.text)), help);
    }
}

/// What is wrong with a service principal, and the one that was probably meant.
fn fault(text: &str, needs_region: bool, search: bool) -> Option<(&'static str, String)> {
    const UNKNOWN: &str = "is not a known service principal";

    let is_fixed = syntax::is_fixed(text);
    if is_fixed && text.bytes().any(|byte| byte.is_ascii_uppercase()) {
        return Some(("has capitals, which no service principal does", text.to_ascii_lowercase()));
    }
    let Some((host, suffix)) = split_domain(text) else {
        let name = text.split(".amaz").next().unwrap_or(text);
        let name = name.strip_suffix(".com").unwrap_or(name);
        let name = name.strip_suffix(".aws").unwrap_or(name);
        return (is_fixed && !text.is_empty())
            .then(|| ("does not end like a service principal", format!("{name}.amazonaws.com")));
    };
    let is_region = |label: &str| {
        !syntax::is_fixed(label)
            || label.matches('-').count() >= 2 && label.ends_with(|c: char| c.is_ascii_digit())
    };
    let name = host.rsplit_once('.').filter(|(_, last)| is_region(last)).map_or(host, |(n, _)| n);
    if !syntax::is_fixed(name) {
        None
    } else if service_principals::is_known(name) {
        (needs_region && !host.contains('.')).then(|| {
            ("lacks the Region that `kms:ViaService` has", format!("{name}.REGION{suffix}"))
        })
    } else {
        let meant = search.then(|| meant(name)).flatten()?;
        Some((UNKNOWN, format!("{meant}{}{suffix}", &host[name.len()..])))
    }
}

fn meant(name: &str) -> Option<&'static str> {
    suggest::product(name).or_else(|| slip::of_label(name, &mut service_principals::all()))
}

pub(crate) static KEY_NOT_FOR_SERVICE_PRINCIPAL: Rule = define(Rule {
    name: "key_not_for_service_principal",
    level: Level::Warning,
    reason: "A service that calls in its own name belongs to no account or organisation, so \
             its requests lack the keys that describe an IAM identity.",
    analyzer: &["UNSUPPORTED_CONDITION_KEY_FOR_SERVICE_PRINCIPAL"],
    example: (
        Kind::SqsQueue,
        r#"{"Effect": "Allow", "Principal": {"Service": "sns.amazonaws.com"}, "Action": "sqs:SendMessage", "Resource": "arn:aws:sqs:eu-west-1:111122223333:orders", "Condition": {"StringEquals": {"aws:PrincipalOrgID": "o-a1b2c3d4e5"}}}"#,
    ),
    check: Check::Statement(identity_keys),
    overlap: Overlap::NONE,
});

fn identity_keys(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let is_service = |(kind, _): &(PrincipalType, PlacedValue<'_>)| *kind == PrincipalType::Service;
    if statement.not_principal
        || statement.principals.is_empty()
        || !statement.principals.iter().all(is_service)
    {
        return;
    }
    for test in statement.tests.iter().filter(|test| !test.operator.if_exists) {
        if let Some(help) = identity_key_help(test) {
            let message = format!("a service's requests never carry {}", Quoted(test.key.text));
            report.add(test.key.site, message, help);
        }
    }
}

fn identity_key_help(test: &Test<'_>) -> Option<String> {
    let Presence::NotFromServices { instead } = test.presence() else { return None };
    // IAM Roles Anywhere presents a certificate's fields as tags.
    if test.family() == Family::Null || test.name.starts_with("aws:principaltag/x509") {
        return None;
    }
    let source = match keys::form(instead) {
        Some(ValueForm::Organization) => "organisation",
        Some(ValueForm::OrganizationPath) => "unit",
        Some(ValueForm::Account) => "account",
        _ => "resource",
    };
    Some(format!("test `{instead}`, the {source} that it acts for"))
}
