//! Values that a service's key never holds, and variables that never have a value.

use super::values::{IMPOSSIBLE_SOURCE_ARN, IMPOSSIBLE_VALUE};
use crate::aws::services::rows::{Holds, KeyValues};
use crate::aws::services::{self};
use crate::catalogue::key;
use crate::check::parts::{PlacedValue, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::conditions::operators::{ARN_OPERATOR_WITHOUT_ARN, WILDCARD_WITHOUT_LIKE};
use crate::check::rules::document::variables::UNKNOWN_VARIABLE;
use crate::check::rules::principals::identities::SESSION_AS_PRINCIPAL_ARN;
use crate::check::rules::principals::services::UNKNOWN_SERVICE_PRINCIPAL;
use crate::check::rules::resources::shapes::has_foreign_wildcard;
use crate::check::rules::trust::oidc::OIDC_SUBJECT_FORMAT;
use crate::collect::CollectVec;
use crate::model::Family;
use crate::syntax::{self, form, variable};
use crate::wording::{Quoted, did_you_mean, list, nearest_within};
use crate::{Kind, Level, Operator};

pub(crate) static UNMATCHABLE_VALUE: Rule = define(Rule {
    name: "unmatchable_value",
    level: Level::Warning,
    reason: "Many keys of services and identity providers hold one of a few words, or text of a set \
             form: an ARN, an id, a host, a token's subject. Any other value matches no request, and \
             nor does a regular expression.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "ec2:CreateVolume", "Resource": "arn:aws:ec2:*:*:volume/*", "Condition": {"StringNotEquals": {"ec2:VolumeType": "ssd"}}}"#,
    ),
    check: Check::Condition(unmatchable_value),
    overlap: Overlap {
        hidden_by: &[
            &ARN_OPERATOR_WITHOUT_ARN,
            &IMPOSSIBLE_SOURCE_ARN,
            &IMPOSSIBLE_VALUE,
            &OIDC_SUBJECT_FORMAT,
            &SESSION_AS_PRINCIPAL_ARN,
            &UNKNOWN_SERVICE_PRINCIPAL,
            &WILDCARD_WITHOUT_LIKE,
        ],
        ..Overlap::NONE
    },
});

fn unmatchable_value(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.operator.base.positive() == Operator::StringLike {
        let is_foreign =
            |value: &&PlacedValue<'_>| value.arn().is_none() && has_foreign_wildcard(value.text);
        for value in test.values.iter().filter(is_foreign) {
            let message =
                format!("{} is taken as plain text, but for `*` and `?`", Quoted(value.text));
            report.add(
                value.site,
                message,
                "write only those wildcards, and alternatives as a list",
            );
        }
    }
    let Some(service) = services::of_name(&test.name) else { return };
    if !matches!(test.family(), Family::String | Family::Arn) {
        return;
    }
    let is_claim = syntax::find(&test.name, b'.').is_some();
    let is_it = |key: &&str| {
        key.eq_ignore_ascii_case(&test.name) || (is_claim && form::has(key, &test.name))
    };
    let is_for_key = |row: &&KeyValues| row.keys.iter().any(is_it);
    let rows: Vec<&KeyValues> = service.values.iter().filter(is_for_key).collect_vec();
    let ignores_case = test.operator.base.positive() == Operator::StringEqualsIgnoreCase;
    for value in test.values.iter().filter(|value| !value.text.is_empty()) {
        let mut faults = rows.iter().filter_map(|row| fault(&row.holds, value.text, ignores_case));
        if let Some(help) = faults.next().or_else(|| lacks_arn(test, value.text, rows.is_empty())) {
            let message = format!("{} never holds {}", Quoted(test.key.text), Quoted(value.text));
            report.add(value.site, message, help);
        }
    }
}

/// What the key holds, if `text` cannot match it.
fn fault(holds: &Holds, text: &str, ignores_case: bool) -> Option<String> {
    let may_match = |forms: &[&str]| match ignores_case {
        true => {
            forms.iter().any(|form| form::may_match(&form.to_lowercase(), &text.to_lowercase()))
        }
        false => form::may_match_any(forms, text),
    };
    match *holds {
        Holds::Words(words) if !may_match(words) => {
            let slip = nearest_within(text, 1, &mut words.iter().copied());
            let all = || format!("it holds {}", list(words.iter().copied(), "or", 8));
            Some(slip.map_or_else(all, did_you_mean))
        }
        Holds::Forms { forms, what } if !may_match(forms) => Some(format!("it holds {what}")),
        Holds::NoneOf { forms, what } if !ignores_case && form::has_any(forms, text) => {
            Some(format!("it holds {what}"))
        }
        Holds::LowerCase
            if !ignores_case
                && !syntax::has_variable(text)
                && text.contains(char::is_uppercase) =>
        {
            Some("it holds only lower case".to_owned())
        }
        Holds::Usually(usual) if syntax::is_fixed(text) && !may_match(usual) => {
            nearest_within(text, 2, &mut usual.iter().copied()).map(did_you_mean)
        }
        _ => None,
    }
}

/// For a key that has no row, but that the catalogue types as an ARN.
fn lacks_arn(test: &Test<'_>, text: &str, has_no_row: bool) -> Option<String> {
    let is_arn_key = |key: key::Key| key.families().eq([Family::Arn]);
    let is_named_so = ["arn", "arns"].iter().any(|end| test.name.ends_with(end));
    (has_no_row
        && is_named_so
        && !form::may_match("arn:*", text)
        && key::find(&test.name).is_some_and(is_arn_key))
    .then(|| "it holds a whole ARN".to_owned())
}

pub(crate) static UNSET_VARIABLE: Rule = define(Rule {
    name: "unset_variable",
    level: Level::Warning,
    reason: "A policy variable without a value matches nothing. An identity provider or a service \
             gives only a few, and a role's session has no `${aws:username}`.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::home/${cognito-identity.amazonaws.com:email}/*"}"#,
    ),
    check: Check::Statement(unset_variable),
    overlap: Overlap { hidden_by: &[&UNKNOWN_VARIABLE], ..Overlap::NONE },
});

fn unset_variable(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    statement.each_operand(&mut |value: &PlacedValue<'_>| {
        if !syntax::has_variable(value.text) || !statement.policy.has_variables() {
            return;
        }
        // One with a default is meant to be unset at times.
        let is_bare = |name: &&str| syntax::is_fixed(name) && !value.text.contains(',');
        for name in variable::keys(value.text).filter(is_bare) {
            if let Some(help) =
                why_unset(statement, name).filter(|_| !report.known(value.site).admits(name))
            {
                let message = format!("{} has no value here", Quoted(&format!("${{{name}}}")));
                return report.add(value.site, message + ", so this matches nothing", help);
            }
        }
    });
}

fn why_unset(statement: &StatementParts<'_>, name: &str) -> Option<String> {
    if name.eq_ignore_ascii_case("aws:username") {
        let help = "only IAM users have a name; write `${aws:userid}` or `${aws:PrincipalTag/…}`";
        return (statement.kind() == Kind::InlineRole).then(|| help.to_owned());
    }
    let mut rows = services::of_name(name)?.variables.iter();
    let row = rows.find(|row| syntax::starts_ignoring_case(name, row.prefix))?;
    let own = &name[row.prefix.len()..];
    let is_listed = |listed: &&str| match listed.ends_with(['.', '/', '[']) {
        true => syntax::starts_ignoring_case(own, listed),
        false => own.eq_ignore_ascii_case(listed),
    };
    // The request that starts a session has keys that the session lacks.
    let starts_session = statement.actions.iter().any(|action| action.text.starts_with("sts:"));
    if row.names.iter().any(is_listed) || (starts_session && key::find(name).is_some()) {
        return None;
    }
    Some(match row.names {
        [] => "only the request that starts a session has it; write `${aws:userid}`, \
               `${aws:SourceIdentity}` or `${aws:PrincipalTag/…}`"
            .to_owned(),
        names => format!("after `{}` comes {}", row.prefix, list(names.iter().copied(), "or", 7)),
    })
}
