//! Grants to a service that calls in its own name, which do not let its calls through.

use super::services::UNKNOWN_SERVICE_PRINCIPAL;
use crate::aws::services::delivery::{
    self, Delivery, LOG_FOLDER, WRONG_SENDERS, is_load_balancer_account,
};
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::exposure::sources::SERVICE_WITHOUT_SOURCE;
use crate::collect::CollectVec;
use crate::model::Element;
use crate::syntax::{self, form};
use crate::wording::{Quoted, list};
use crate::{Kind, Level, PrincipalType};

pub(crate) static BROKEN_DELIVERY: Rule = define(Rule {
    name: "broken_delivery",
    level: Level::Warning,
    reason: "A service that delivers logs or events calls under one principal, with set actions \
             and, in a bucket, below a set path. Others, such as Lambda, never call in their own \
             name but through a role. A policy that differs gets nothing delivered.",
    analyzer: &[],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Allow", "Principal": {"Service": "cloudtrail.amazonaws.com"}, "Action": "s3:PutObject", "Resource": "arn:aws:s3:::logs/AWSLogs/111122223333/*", "Condition": {"StringEquals": {"aws:SourceAccount": "111122223333"}}}"#,
    ),
    check: Check::Policy(broken_delivery),
    overlap: Overlap {
        hidden_by: &[&UNKNOWN_SERVICE_PRINCIPAL],
        supersedes: &[&SERVICE_WITHOUT_SOURCE],
        ..Overlap::NONE
    },
});

/// The principals of an `Allow` that are services, each with its name as a sender.
pub(crate) fn senders<'s, 'a>(
    statement: &'s StatementParts<'a>,
) -> impl Iterator<Item = (&'s PlacedValue<'a>, &'a str)> {
    let all =
        if statement.allows && !statement.not_principal { &statement.principals[..] } else { &[] };
    all.iter().filter_map(|(kind, id)| match kind {
        PrincipalType::Service => Some((id, delivery::sender_of_service(id.text)?)),
        PrincipalType::Aws => Some((id, delivery::sender_of_identity(id.text)?)),
        _ => None,
    })
}

/// Whether one of the statement's actions, keys or values has one of the forms in `signs`.
pub(crate) fn shows_other_use(statement: &StatementParts<'_>, signs: &[&str]) -> bool {
    let is_sign = |value: &PlacedValue<'_>| form::has_any(signs, value.text);
    statement.actions.iter().any(is_sign)
        || statement.tests.iter().any(|test| is_sign(&test.key) || test.values.iter().any(is_sign))
}

/// The statements that may allow something to `sender`.
fn grants_to<'p, 'a>(
    policy: &'p PolicyParts<'a>,
    sender: &'p str,
) -> impl Iterator<Item = &'p StatementParts<'a>> {
    policy.statements.iter().filter(move |statement| {
        let may_be_it = |(_, id): &(PrincipalType, PlacedValue<'_>)| {
            id.text.starts_with(crate::model::HOLE) && !id.text.contains('.')
        };
        let is_open = statement.everyone().is_some() || statement.principals.iter().any(may_be_it);
        (statement.allows && (is_open || statement.principals.is_empty()))
            || senders(statement).any(|(_, other)| other == sender)
    })
}

fn broken_delivery(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    if !policy.attachment.kind.has_principal() || !policy.shows_all_it_allows() {
        return;
    }
    let mut settled = Vec::new();
    for statement in &policy.statements {
        let Some(target) = statement.target_service() else { continue };
        for (id, sender) in senders(statement) {
            if !settled.contains(&sender) {
                settled.push(sender);
                wrong_sender(policy, id, sender, target, report);
                if let Some(row) = delivery::delivery(sender, target)
                    && !grants_to(policy, sender)
                        .any(|grant| shows_other_use(grant, row.exceptions))
                {
                    missing_parts(policy, statement, id, row, report);
                    wrong_path(policy, id, row, report);
                }
            }
        }
    }
}

fn wrong_sender(
    policy: &PolicyParts<'_>,
    id: &PlacedValue<'_>,
    sender: &str,
    target: &str,
    report: &mut Report<'_>,
) {
    let mut rows = WRONG_SENDERS.iter();
    let Some(row) = rows.find(|row| row.senders.contains(&sender) && row.targets.contains(&target))
    else {
        return;
    };
    if grants_to(policy, sender).any(|grant| shows_other_use(grant, row.other_uses)) {
        return;
    }
    let message = format!("{} never calls `{target}` in its own name", Quoted(id.text));
    let (level, help) = match row.instead {
        Some(instead) => {
            let is_spare = grants_to(policy, instead.trim_end_matches(".REGION")).next().is_some();
            let level = if is_spare { Level::Note } else { Level::Warning };
            (level, format!("write `{instead}.amazonaws.com`"))
        }
        None => {
            // Beside a grant to someone else, it is most likely a spare in a policy that works.
            let grants = policy.statements.iter().filter(|statement| statement.allows);
            let is_spare =
                grants.flat_map(|grant| &grant.principals).any(|(_, other)| other.text != id.text);
            (
                if is_spare { Level::Note } else { Level::Warning },
                "name the role that it runs as, under `AWS`".to_owned(),
            )
        }
    };
    report.add_as(level, id.site, message + ", so this grants it nothing", help);
}

fn missing_parts(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    id: &PlacedValue<'_>,
    row: &Delivery,
    report: &mut Report<'_>,
) {
    let is_missing =
        |action: &&str| !grants_to(policy, row.sender).any(|other| other.may_cover(action));
    let missing: Vec<&str> = row.actions.iter().copied().filter(is_missing).collect_vec();
    // A service may also read from a bucket or a key, for another of its features.
    let has_other_use = missing.len() == row.actions.len()
        && matches!(row.target, "s3" | "kms")
        && ["s3:GetObject", "kms:Sign"].iter().any(|read| !is_missing(read));
    // A grant that only lets it look at the bucket may be a piece of the policy.
    let only_looks = row.target == "s3" && missing == ["s3:PutObject"] && row.actions.len() > 1;
    if !missing.is_empty() && !has_other_use {
        let level = if only_looks { Level::Note } else { Level::Warning };
        let missing = list(missing, "and", 3);
        let message = format!("{} is denied without {missing}", Quoted(id.text));
        let help = format!("also allow it {missing}");
        report.add_as(level, statement.element(Element::Action), message, help);
    }
    for partner in row.partners.iter().filter(|name| grants_to(policy, name).next().is_none()) {
        let message = format!("{} works only beside `{partner}.amazonaws.com`", Quoted(id.text));
        report.add(id.site, message, "name both");
    }
}

fn wrong_path(
    policy: &PolicyParts<'_>,
    id: &PlacedValue<'_>,
    row: &Delivery,
    report: &mut Report<'_>,
) {
    let writes = grants_to(policy, row.sender).filter(|other| other.may_cover("s3:PutObject"));
    let objects = writes.flat_map(|other| &other.resources).filter_map(|resource| {
        match resource.arn().map(|arn| syntax::cut(arn.resource, b'/')) {
            Some(Some((_, key))) => Some((resource, misses_logs(key, row))),
            Some(None) if syntax::is_fixed(resource.text) => None,
            _ => Some((resource, false)),
        }
    });
    let objects: Vec<_> = if row.paths.is_empty() { Vec::new() } else { objects.collect_vec() };
    if let [(first, _), ..] = objects.as_slice()
        && objects.iter().all(|(_, misses)| *misses)
    {
        let (sender, path) = (Quoted(id.text), Quoted(first.text));
        let help =
            format!("end it in `{LOG_FOLDER}ACCOUNT/*`, with the account whose logs they are");
        report.add(first.site, format!("{sender} never writes to {path}"), help);
    }
}

/// Whether the pattern `key` is not meant to match, or cannot match, what the sender writes.
fn misses_logs(key: &str, row: &Delivery) -> bool {
    if let Some((_, below)) = key.split_once(LOG_FOLDER) {
        let account = below.split('/').next().unwrap_or(below);
        return is_load_balancer_account(account) || !form::may_match_any(row.paths, below);
    }
    // A last `*` could match the folder too, but nobody picks such a prefix.
    let is_slip = |segment: &str| {
        syntax::is_account_id(segment)
            || segment.eq_ignore_ascii_case(LOG_FOLDER.trim_end_matches('/'))
    };
    syntax::is_fixed(key) || (!syntax::has_hole(key) && key.split('/').any(is_slip))
}
