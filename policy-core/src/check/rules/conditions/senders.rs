//! Conditions that the caller of a grant can never meet, as it sends other keys or values.

use super::values::{IMPOSSIBLE_SOURCE_ARN, IMPOSSIBLE_VALUE};
use crate::aws::keys::Presence;
use crate::aws::services::delivery::{self, DELIVERED_ACL, Delivery, WRONG_SENDERS};
use crate::check::parts::{PlacedValue, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::principals::delivery::{senders, shows_other_use};
use crate::check::rules::principals::services::KEY_NOT_FOR_SERVICE_PRINCIPAL;
use crate::syntax::{self, form};
use crate::wording::Quoted;
use crate::{Kind, Level, PrincipalType};

pub(crate) static CONDITION_SENDER_FAILS: Rule = define(Rule {
    name: "condition_sender_fails",
    level: Level::Warning,
    reason: "A service that calls in its own name sends only some keys, and its own sort of resource \
             as `aws:SourceArn`. A user or role that calls directly sends no source at all. A grant \
             that asks for anything else never applies.",
    analyzer: &[],
    example: (
        Kind::SqsQueue,
        r#"{"Effect": "Allow", "Principal": {"Service": "sns.amazonaws.com"}, "Action": "sqs:SendMessage", "Resource": "arn:aws:sqs:eu-west-1:111122223333:orders", "Condition": {"ArnLike": {"aws:SourceArn": "arn:aws:s3:::uploads"}}}"#,
    ),
    check: Check::Condition(condition_sender_fails),
    overlap: Overlap {
        hidden_by: &[&IMPOSSIBLE_SOURCE_ARN, &IMPOSSIBLE_VALUE, &KEY_NOT_FOR_SERVICE_PRINCIPAL],
        ..Overlap::NONE
    },
});

/// Each test is held against each principal, so a list that no policy could hold is left alone.
const MOST_PRINCIPALS: usize = 200;

fn condition_sender_fails(
    statement: &StatementParts<'_>,
    test: &Test<'_>,
    report: &mut Report<'_>,
) {
    if statement.allows
        && test.name == "aws:sourcearn"
        && test.needs_key()
        && statement.principals.iter().all(|(_, id)| id.text == "*")
    {
        return source_with_role(statement, test, report);
    }
    let count = statement.principals.len();
    if !statement.allows || statement.not_principal || !(1..=MOST_PRINCIPALS).contains(&count) {
        return;
    }
    let Some(target) = statement.target_service().filter(|_| test.needs_key()) else { return };
    let services = statement.principals_of(PrincipalType::Service).count();
    let key = Quoted(test.key.text);
    if services == 0 {
        return source_of_identity(statement, test, report);
    }
    for (id, sender) in senders(statement) {
        let row = delivery::delivery(sender, target);
        let is_it = |lacked: &&str| lacked.eq_ignore_ascii_case(&test.name);
        let is_lacked = |row: &Delivery| {
            row.lacks.iter().any(is_it) && !shows_other_use(statement, row.other_uses)
        };
        if row.is_some_and(is_lacked) || (services == count && is_of_network(test, target)) {
            let message = format!("{} does not send {key} here, so it is denied", Quoted(id.text));
            return report.add(test.key.site, message, "give it a statement without this test");
        } else if test.name == "s3:x-amz-acl"
            && row.is_some_and(|row| !row.paths.is_empty())
            && test.is_positive()
            && !test.values.iter().any(|value| form::may_match(DELIVERED_ACL, value.text))
        {
            let message = format!("{} sends another {key}, so it is denied", Quoted(id.text));
            return report.add(test.key.site, message, format!("write `{DELIVERED_ACL}`"));
        }
    }
    if test.name == "aws:sourcearn" && test.is_positive() && count == 1 {
        foreign_source(statement, test, target, report);
    }
}

/// Whether the key tells where on a customer's network a request comes from.
fn is_of_network(test: &Test<'_>, target: &str) -> bool {
    // Roles Anywhere and EKS pass on the network of the workload for which they assume a role.
    target != "sts"
        && matches!(test.presence(), Presence::OutsideVpcEndpoints | Presence::ThroughVpcEndpoints)
}

fn foreign_source(
    statement: &StatementParts<'_>,
    test: &Test<'_>,
    target: &str,
    report: &mut Report<'_>,
) {
    let Some((id, sender)) = senders(statement).next() else { return };
    let Some(row) = delivery::source_of(sender, target) else {
        // The holder's own service has been put where the sender belongs.
        let source = test.values.first().and_then(PlacedValue::arn).map(|arn| arn.service);
        if let Some(source) =
            source.filter(|source| sender == target && delivery::delivery(source, target).is_some())
        {
            let message = format!(
                "the requests come from `{source}`, not from {}, so they are denied",
                Quoted(id.text)
            );
            report.add(id.site, message, format!("write `{source}.amazonaws.com`"));
        }
        return;
    };
    let is_foreign = |value: &PlacedValue<'_>| {
        value.arn().filter(|arn| arn.complete && syntax::is_fixed(arn.service)).is_some_and(|arn| {
            arn.service != row.service || !form::may_match_any(row.forms, arn.resource)
        })
    };
    if let Some(first) = test.values.first().filter(|_| test.values.iter().all(is_foreign)) {
        let (sender, source) = (Quoted(id.text), Quoted(first.text));
        let message = format!("{sender} never sends {source} as its source, so it is denied");
        report.add(first.site, message, format!("write the ARN of {}", row.what));
    }
}

/// A test of the source in a grant to users, roles or accounts, whose own requests have none.
fn source_of_identity(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let is_identity = |(kind, id): &(PrincipalType, PlacedValue<'_>)| {
        *kind == PrincipalType::Federated
            || id.text.starts_with("arn:")
            || syntax::is_account_id(id.text)
    };
    let is_federated =
        statement.principals.iter().all(|(kind, _)| *kind == PrincipalType::Federated);
    if is_federated
        && matches!(test.presence(), Presence::NotFromServices { .. })
        && !test.name.contains('/')
    {
        let message = format!(
            "a caller with a provider's token has no {}, so it is denied",
            Quoted(test.key.text)
        );
        return report.add(test.key.site, message, "test a claim of the token instead");
    }
    // KMS sees the source of a service that calls it for a user, and SNS that of a few older senders.
    if matches!(test.name.as_str(), "aws:sourcearn" | "aws:sourceaccount")
        && matches!(statement.kind(), Kind::Trust | Kind::S3Bucket | Kind::SqsQueue | Kind::Secret)
        && statement.principals.iter().all(is_identity)
    {
        report.add(
            test.key.site,
            format!("only services send {}, so this never applies", Quoted(test.key.text)),
            "name the service under `Service`, or test `aws:PrincipalArn` or `aws:PrincipalAccount`",
        );
    }
}

/// A source that calls through a role, such as a function or an instance, and so is never sent.
fn source_with_role(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let first_action = statement.listed_actions().first();
    let Some((target, _)) = first_action.and_then(|entry| syntax::cut(entry.text, b':')) else {
        return;
    };
    let uses_role = |value: &PlacedValue<'_>| {
        value.arn().is_some_and(|arn| {
            let mut rows = WRONG_SENDERS.iter().filter(|row| row.instead.is_none());
            rows.any(|row| row.senders.contains(&arn.service) && row.targets.contains(&target))
        })
    };
    if let Some(first) = test.values.first().filter(|_| test.values.iter().all(uses_role)) {
        let message = format!(
            "{} calls through a role and sends no source, so it is denied",
            Quoted(first.text)
        );
        report.add(first.site, message, "test `aws:PrincipalArn` with that role");
    }
}
