//! Operators against the type of their key.

use super::guards::FOR_ALL_VALUES_WITHOUT_GUARD;
use super::keys::is_provider;
use crate::aws::keys::{self, ValueForm};
use crate::aws::services;
use crate::aws::services::rows::{Holds, KeyValues};
use crate::catalogue::key::{self, Key};
use crate::check::parts::{StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::Family;
use crate::syntax::{self, form};
use crate::wording::Quoted;
use crate::{ConditionOperator, Kind, Level, SetOperator};

pub(crate) static OPERATOR_TYPE_MISMATCH: Rule = define(Rule {
    name: "operator_type_mismatch",
    level: Level::Warning,
    reason: "The operator is for another type than the key's, so the test cannot work as \
             meant. A string operator on an ARN, a boolean or a number does compare the \
             text, and is a note.",
    analyzer: &["TYPE_MISMATCH", "STRING_LIKE_OPERATOR_WITH_ARN_CONDITION_KEYS"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "sqs:ListQueues", "Resource": "*", "Condition": {"StringEquals": {"aws:SourceIp": "203.0.113.0/24"}}}"#,
    ),
    check: Check::Condition(type_mismatch),
    overlap: Overlap::NONE,
});

fn type_mismatch(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let used = test.operator.base.family();
    let Some(key) = test.catalogued().filter(|_| used != Family::Null) else { return };
    let Some(wanted) = key.families().next() else { return };
    if key.families().any(|family| family == used) {
        return;
    }
    let level = match (wanted, used) {
        (Family::String, _) if may_hold(key, used) => return,
        (Family::Arn | Family::Bool | Family::Numeric, Family::String) => Level::Note,
        _ => Level::Warning,
    };
    let (noun, operators) = match wanted {
        Family::Arn => ("an ARN", "`ArnLike` or `ArnNotLike`"),
        Family::Bool => ("a boolean", "`Bool`"),
        Family::Numeric => ("a number", "a `Numeric…` operator"),
        Family::Date => ("a date", "a `Date…` operator"),
        Family::Ip => ("an IP address", "`IpAddress` or `NotIpAddress`"),
        _ if used == Family::Bool => {
            ("a string", "a `String…` operator, or `Null` for its presence")
        }
        _ => ("a string", "a `String…` operator"),
    };
    let (name, operator) = (Quoted(test.key.text), test.operator.base);
    let message = format!("{name} holds {noun}, which `{operator}` is not for");
    report.add_as(level, test.key.site, message, format!("use {operators}"));
}

/// Whether a key of type String may hold text of another type. Tags do, and services list many
/// keys as strings that hold ARNs, booleans or numbers.
fn may_hold(key: Key, family: Family) -> bool {
    match key.name() {
        name if syntax::has_variable(name) => true,
        name if keys::form(name) == Some(ValueForm::ArnOrText) => family == Family::Arn,
        name if family == Family::Bool && is_never_boolean(name) => false,
        _ => !key.global && family != Family::Ip,
    }
}

/// Whether the tables of the key's values rule out both `true` and `false`.
fn is_never_boolean(name: &str) -> bool {
    let has_no_boolean =
        |forms: &[&str]| !form::has_any(forms, "true") && !form::has_any(forms, "false");
    let rules_out = |row: &KeyValues| match row.holds {
        Holds::Words(forms) | Holds::Forms { forms, .. } => {
            row.keys.iter().any(|key| key.eq_ignore_ascii_case(name)) && has_no_boolean(forms)
        }
        _ => false,
    };
    match keys::form(name) {
        Some(ValueForm::OneOf(words)) => has_no_boolean(words),
        Some(_) => true,
        None => services::of_name(name).is_some_and(|service| service.values.iter().any(rules_out)),
    }
}

pub(crate) static MISSING_SET_OPERATOR: Rule = define(Rule {
    name: "missing_set_operator",
    level: Level::Warning,
    reason: "The request holds a list for this key. Without `ForAnyValue:` or `ForAllValues:` \
             the test does not say which of its items must match.",
    analyzer: &["MISSING_QUALIFIER"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "ec2:CreateTags", "Resource": "*", "Condition": {"StringEquals": {"aws:TagKeys": "owner"}}}"#,
    ),
    check: Check::Condition(missing_set_operator),
    overlap: Overlap::NONE,
});

/// Whether a request holds a list for the key; `None` if that is not known.
fn holds_list(name: &str) -> Option<bool> {
    let (prefix, _) = syntax::cut(name, b':')?;
    match (key::find(name), name.rsplit_once(':')?.1) {
        (Some(key), _) if key.is_multivalued() => Some(true),
        (Some(key), _) => key.is_single_valued().then_some(false),
        (None, "amr") if is_provider(prefix) => Some(true),
        (None, "sub") if is_provider(prefix) => Some(false),
        (None, "aud") if prefix == "token.actions.githubusercontent.com" => Some(false),
        _ => None,
    }
}

fn missing_set_operator(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let operator = test.operator.base;
    if test.operator.set.is_none()
        && operator.family() != Family::Null
        && holds_list(&test.name) == Some(true)
    {
        // An event has one source and one type. Only a rule's pattern has lists of them.
        let of_one_event =
            test.name.starts_with("events:") && statement.spells("events:PutEvents").is_some();
        report.add_as(
            if of_one_event { Level::Note } else { Level::Warning },
            test.key.site,
            format!("{} holds a list, but `{operator}` tests one value", Quoted(test.key.text)),
            format!(
                "write `ForAnyValue:{operator}` if one item must pass, or \
                 `ForAllValues:{operator}` if all must"
            ),
        );
    }
}

pub(crate) static SET_OPERATOR_ON_SINGLE_VALUE: Rule = define(Rule {
    name: "set_operator_on_single_value",
    level: Level::Warning,
    reason: "The request holds one value for this key. `ForAllValues:` then passes whenever \
             the key is absent, which widens an `Allow`. Other uses are a note, and so is one \
             with `IfExists`, which asks for just that.",
    analyzer: &["FORALLVALUES_WITH_SINGLE_VALUED_KEY", "FORANYVALUE_WITH_AUDIENCE_CLAIM_TYPE"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "sqs:ListQueues", "Resource": "*", "Condition": {"ForAllValues:StringEquals": {"aws:PrincipalTag/team": "blue"}}}"#,
    ),
    check: Check::Condition(needless_set_operator),
    overlap: Overlap { supersedes: &[&FOR_ALL_VALUES_WITHOUT_GUARD], ..Overlap::NONE },
});

fn needless_set_operator(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let operator = test.operator.base;
    let Some(set) = test.operator.set.filter(|_| operator.family() != Family::Null) else { return };
    if holds_list(&test.name) != Some(false) {
        return;
    }
    // A negated operator passes on an absent key with or without the prefix.
    let widens = statement.allows
        && set == SetOperator::ForAllValues
        && !operator.is_negated()
        && !test.operator.if_exists;
    let plain = ConditionOperator { set: None, ..test.operator };
    let (name, help) = (Quoted(test.key.text), format!("write plain `{plain}`"));
    // Every token has an audience.
    if widens && !test.name.ends_with(":aud") {
        let message = format!("{name} holds one value, and `{set}:` also passes without it");
        report.add(test.key.site, message, help);
    } else {
        let message = format!("{name} holds one value, but `{set}:` is for lists");
        let absent = if operator.is_negated() { ", which passes without the key" } else { "" };
        report.add_as(Level::Note, test.key.site, message, help + absent);
    }
}
