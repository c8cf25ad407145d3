//! Names of condition keys, as keys and as policy variables.

use super::dated;
use crate::catalogue::{self, key, suggest};
use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{Item, StatementView, Test};
use crate::model::HOLE;
use crate::syntax::{self, variable};
use crate::wording::{Quoted, nearest_within};
use crate::{Kind, Level};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "unknown_condition_key",
        level: Level::Error,
        reason: "No request carries this key, so the test always gives the same answer. The keys \
                 of OIDC and SAML providers are not checked.",
        analyzer: &["INVALID_GLOBAL_CONDITION_KEY", "INVALID_SERVICE_CONDITION_KEY"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Deny", "Action": "s3:*", "Resource": "*", "Condition": {"Bool": {"aws:SecureTransfer": false}}}"#,
        ),
        check: Check::Condition(unknown_key),
    },
    Rule {
        name: "unknown_variable",
        level: Level::Error,
        reason: "A policy variable names a condition key. With any other name it has no value, \
                 and the text matches nothing. Some services have variables that are not \
                 catalogued, so one with a service's prefix is only reported when it is close to \
                 a known key, as a warning.",
        analyzer: &[],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::home/${aws:user}/*"}"#,
        ),
        check: Check::Statement(|view, report| each_variable(view, report, unknown_variable)),
    },
    Rule {
        name: "multivalued_variable",
        level: Level::Warning,
        reason: "A key that holds a list cannot be a policy variable.",
        analyzer: &[],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::home/${aws:PrincipalOrgPaths}/*"}"#,
        ),
        check: Check::Statement(|view, report| each_variable(view, report, multivalued_variable)),
    },
];

/// Whether keys with this prefix are an identity provider's claims, which no list can hold.
pub(super) fn is_provider(prefix: &str) -> bool {
    syntax::find(prefix, b'.').is_some()
        || syntax::find(prefix, b'/').is_some()
        || prefix.eq_ignore_ascii_case("saml")
}

/// How the keys of AWS IoT Core's own policies begin. The catalogue lists none of them.
const IOT_CORE: [&str; 3] = ["iot:Certificate.", "iot:ClientId", "iot:Connection."];

pub(super) fn is_unknown_prefix(prefix: &str) -> bool {
    !prefix.eq_ignore_ascii_case("aws")
        && syntax::is_fixed(prefix)
        && !is_provider(prefix)
        && catalogue::service(prefix).is_none()
        && key::starting_with(&format!("{prefix}:")).next().is_none()
}

/// Whether `name` is certainly no key, although its prefix is a known one.
fn is_unknown(name: &str) -> bool {
    let Some((prefix, _)) = syntax::cut(name, b':') else { return false };
    if is_provider(prefix) || !syntax::is_fixed(prefix) || key::find(name).is_some() {
        return false;
    }
    if IOT_CORE.iter().any(|start| syntax::starts_ignoring_case(name, start)) {
        return false;
    }
    // An unknown part may complete any key that begins like this one.
    let open = name.split_once(HOLE).or_else(|| name.split_once("${"));
    let may_complete = open.is_some_and(|(start, _)| {
        key::starting_with(key::stem(start).unwrap_or(start)).next().is_some()
    });
    !may_complete && !is_unknown_prefix(prefix)
}

fn unknown_key(_: &StatementView<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    // `aws:ARN` has a rule of its own.
    if !is_unknown(&test.name) || test.name == "aws:arn" {
        return;
    }
    let name = Quoted(test.key.text);
    let guess = report.wants_suggestion().then(|| suggest::condition_key(test.key.text)).flatten();
    let help = guess.map(|guess| format!("did you mean {}?", Quoted(&guess)));
    let message = format!("{name} is not a condition key");
    report.add(test.key.site, message, dated(help, "unknown_condition_key"));
}

fn each_variable(
    view: &StatementView<'_>,
    report: &mut Report<'_>,
    check: fn(&Item<'_>, &str, &mut Report<'_>),
) {
    if !view.policy.has_variables() {
        return;
    }
    let mut inspect = |items: &[Item<'_>]| {
        for item in items {
            if syntax::has_variable(item.text) {
                variable::keys(item.text).for_each(|name| check(item, name, report));
            }
        }
    };
    inspect(&view.resources);
    for test in &view.tests {
        if test.operator.base.has_variables() {
            inspect(&test.values);
        }
    }
}

fn unknown_variable(item: &Item<'_>, name: &str, report: &mut Report<'_>) {
    // Another rule explains the placeholders of templates: `${Name}`, `${AWS::Region}`, `${!…}`.
    let Some((prefix, _)) = syntax::cut(name, b':') else { return };
    if name.starts_with("AWS::")
        || name.starts_with('!')
        || !(is_unknown(name) || is_unknown_prefix(prefix))
    {
        return;
    }
    let guess = report.wants_suggestion().then(|| suggest::condition_key(name)).flatten();
    let is_slip =
        |guess: &String| nearest_within(name, 2, &mut [guess.as_str()].into_iter()).is_some();
    let level = match catalogue::service(prefix) {
        Some(_) if guess.as_ref().is_some_and(is_slip) => Level::Warning,
        Some(_) => return,
        None => Level::Error,
    };
    let spelt = |name: &str| Quoted(&format!("${{{name}}}")).to_string();
    let help = guess.map(|guess| format!("did you mean {}?", spelt(&guess)));
    let message = format!("{} is not a policy variable", spelt(name));
    report.add_as(level, item.site, message, dated(help, "unknown_variable"));
}

fn multivalued_variable(item: &Item<'_>, name: &str, report: &mut Report<'_>) {
    if key::find(name).is_some_and(key::Key::is_multivalued) {
        report.add(
            item.site,
            format!("{} holds a list, so it cannot be a policy variable", Quoted(name)),
            "test it in a condition, with `ForAnyValue:` or `ForAllValues:`",
        );
    }
}
