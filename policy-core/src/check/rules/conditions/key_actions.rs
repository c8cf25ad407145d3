//! Condition keys against the actions whose requests carry them.

use super::keys::is_provider;
use crate::aws::trust::trust_action;
use crate::catalogue::coverage::Covered;
use crate::catalogue::key::Key;
use crate::catalogue::{self, Action};
use crate::check::parts::{PlacedValue, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::actions::kinds::UNSUPPORTED_ACTION;
use crate::check::rules::actions::names::{entries, split};
use crate::check::rules::dated;
use crate::check::rules::services::dynamodb::DYNAMODB_UNUSED_KEY;
use crate::collect::CollectVec;
use crate::model::Family;
use crate::wording::{Quoted, list};
use crate::{Kind, Level, syntax};

pub(crate) static UNSUPPORTED_CONDITION_KEY: Rule = define(Rule {
    name: "unsupported_condition_key",
    level: Level::Warning,
    reason: "Requests for the action never carry this service's key, so the test always gives \
             the same answer for it. Where other actions of the statement do carry it, \
             `…IfExists`, `ForAllValues:` and `Null` are taken to be meant. It is a note for \
             services whose keys are unevenly listed.",
    analyzer: &["UNSUPPORTED_ACTION_FOR_CONDITION_KEY"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:PutObject", "Resource": "arn:aws:s3:::logs/*", "Condition": {"StringLike": {"s3:prefix": "2030/*"}}}"#,
    ),
    check: Check::Statement(|statement, report| unsupported(statement, report, is_service_key)),
    overlap: Overlap {
        hidden_by: &[&UNSUPPORTED_ACTION],
        supersedes: &[&DYNAMODB_UNUSED_KEY],
        ..Overlap::NONE
    },
});

const RESOURCE_TAG: &str = "aws:ResourceTag/${TagKey}";

/// Each key is held against each action, so a statement's later keys go unchecked.
const MOST_KEYS: usize = 24;

fn is_service_key(key: Key) -> bool {
    !key.global && key.is_described() && !is_provider(key.prefix())
}

fn unsupported(statement: &StatementParts<'_>, report: &mut Report<'_>, wanted: fn(Key) -> bool) {
    let keyed = statement.tests.iter().filter_map(|test| Some((test, test.catalogued()?)));
    for (test, key) in keyed.filter(|(_, key)| wanted(*key)).take(MOST_KEYS) {
        if !statement.not_action {
            against_actions(statement, test, key, report);
        } else if key.name() == RESOURCE_TAG && !expects_absence(test) {
            report.add_as(
                Level::Note,
                test.key.site,
                format!("`NotAction` takes in actions that never carry {}", Quoted(test.key.text)),
                "list the actions that the tag is meant for",
            );
        }
    }
}

fn expects_absence(test: &Test<'_>) -> bool {
    let operator = test.operator;
    operator.if_exists
        || operator.base.family() == Family::Null
        || (operator.set.is_some() && operator.passes_absent())
}

fn against_actions(
    statement: &StatementParts<'_>,
    test: &Test<'_>,
    key: Key,
    report: &mut Report<'_>,
) {
    let lacks = |(entry, action)| match action {
        Some(action) => (!carries(action, key)).then_some(entry),
        None => (!may_carry(entry, key)).then_some(entry),
    };
    let lacking: Vec<&PlacedValue<'_>> = entries(statement).filter_map(lacks).collect_vec();
    // A key that the catalogue ties to no action at all is a gap in the catalogue.
    if lacking.is_empty() || report.is_full() || !(key.global || key.has_actions()) {
        return;
    }
    let is_sure = key.global || Covered::ActionKeys.holds_for(key.prefix());
    let name = Quoted(test.key.text);
    let outcome = match test.operator.passes_absent() {
        _ if test.operator.base.family() == Family::Null => "always finds it absent",
        true => "always passes",
        false => "never passes",
    };
    if lacking.len() == statement.actions.len() {
        let actions = list(lacking.iter().map(|action| action.text), "or", 3);
        let message = format!("no request for {actions} carries {name}, so this test {outcome}");
        let level = if is_sure && !expects_absence(test) { Level::Warning } else { Level::Note };
        let help = "limit the statement by its `Resource`, or by a key that the action has";
        report.add_as(level, test.key.site, message, dated(report, Some(help.to_owned())));
    } else if !expects_absence(test) {
        // AWS's own policies often put one tag condition on a long list of actions.
        let is_common = key.global && (statement.allows || key.name() != RESOURCE_TAG);
        let level = if is_sure && !is_common { Level::Warning } else { Level::Note };
        let help = dated(report, Some("give the action a statement of its own".to_owned()));
        for action in lacking {
            let text = Quoted(action.text);
            let message = format!("no request for {text} carries {name}, so its test {outcome}");
            report.add_as(level, action.site, message, help.clone());
        }
    }
}

/// For a pattern: false only if its service has no use for the key.
fn may_carry(entry: &PlacedValue<'_>, key: Key) -> bool {
    let is_pattern = !entry.known || syntax::has_wildcard(entry.text);
    let service = split(entry).filter(|_| is_pattern && !key.global);
    let service = service.and_then(|(prefix, _)| catalogue::service(prefix));
    service.is_none_or(|service| key.services().any(|other| other == service))
}

pub(super) fn carries(action: Action, key: Key) -> bool {
    let is_it = |name: &str| name.eq_ignore_ascii_case(key.name());
    // Services list `aws:ResourceTag` and their own `ResourceTag` unevenly, but send both.
    let is_alike = |name: &str| {
        is_it(name) || (key.name() == RESOURCE_TAG && name.ends_with("esourceTag/${TagKey}"))
    };
    // Such an action is checked with the keys of the request that assumes the role.
    let is_part_of_assuming = trust_action(action.name()).is_some_and(|row| !row.starts_session);
    !action.is_described()
        || is_part_of_assuming
        || action.own_keys().any(is_alike)
        || action.resource_types().any(|t| t.keys().any(is_alike))
}

pub(crate) static UNSUPPORTED_TAG_KEY: Rule = define(Rule {
    name: "unsupported_tag_key",
    level: Level::Warning,
    reason: "Requests for the action carry no such tags, so the test always gives the same \
             answer for it. With `NotAction`, or beside actions that do carry them, it is a \
             note, unless a `Deny` rests on a resource's tag.",
    analyzer: &[
        "ALLOW_WITH_UNSUPPORTED_TAG_CONDITION_KEY_FOR_SERVICE",
        "DENY_WITH_UNSUPPORTED_TAG_CONDITION_KEY_FOR_SERVICE",
        "ALLOW_NOTACTION_WITH_UNSUPPORTED_TAG_CONDITION_KEY_FOR_SERVICE",
        "DENY_NOTACTION_WITH_UNSUPPORTED_TAG_CONDITION_KEY_FOR_SERVICE",
    ],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "ec2:DescribeInstances", "Resource": "*", "Condition": {"StringEquals": {"aws:ResourceTag/team": "blue"}}}"#,
    ),
    check: Check::Statement(|statement, report| unsupported(statement, report, is_tag_key)),
    overlap: Overlap { hidden_by: &[&UNSUPPORTED_ACTION], ..Overlap::NONE },
});

fn is_tag_key(key: Key) -> bool {
    matches!(key.name(), RESOURCE_TAG | "aws:RequestTag/${TagKey}" | "aws:TagKeys")
}
