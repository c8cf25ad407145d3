//! Names of services and actions.

use std::cell::LazyCell;

use super::beside::has_real_action;
use super::kinds::UNSUPPORTED_ACTION;
use crate::catalogue::suggest::{self, Meant};
use crate::catalogue::{self, Action, slip};
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::conditions::keys::is_unknown_prefix;
use crate::collect::CollectVec;
use crate::model::HOLE;
use crate::search::Search;
use crate::wording::{Quoted, did_you_mean, list};
use crate::{Kind, Level, syntax};

pub(crate) static UNKNOWN_SERVICE: Rule = define(Rule {
    name: "unknown_service",
    level: Level::Error,
    reason: "No service has this prefix, so the action or condition key matches nothing. A \
             prefix often differs from the product's name: Step Functions is `states`. It \
             is a warning where the real action is granted beside it.",
    analyzer: &["INVALID_SERVICE_IN_ACTION", "INVALID_SERVICE"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "stepfunctions:ListStateMachines", "Resource": "*"}"#,
    ),
    check: Check::Policy(|policy, report| {
        for statement in &policy.statements {
            unknown_service(policy, statement, report);
        }
    }),
    overlap: Overlap { supersedes: &[&UNSUPPORTED_ACTION], ..Overlap::NONE },
});

/// The prefix and the name, if the prefix is known.
pub(crate) fn split<'a>(action: &PlacedValue<'a>) -> Option<(&'a str, &'a str)> {
    let (prefix, name) = syntax::cut(action.text, b':')?;
    (prefix != "*" && (action.known || !syntax::has_hole(prefix))).then_some((prefix, name))
}

/// Each entry of `Action` or `NotAction`, and the action if it names one in full.
pub(crate) fn entries<'v, 'a>(
    statement: &'v StatementParts<'a>,
) -> impl Iterator<Item = (&'v PlacedValue<'a>, Option<Action>)> {
    let look_up = |entry: &PlacedValue<'_>| {
        (entry.known && !entry.text.ends_with('*')).then(|| catalogue::action(entry.text)).flatten()
    };
    let found =
        statement.catalogued.get_or_init(|| statement.actions.iter().map(look_up).collect_vec());
    statement.actions.iter().zip(found.iter().copied())
}

/// Whether the statement names an action of `service` whose resources and keys are not all known.
pub(crate) fn names_undescribed(statement: &StatementParts<'_>, service: &str) -> bool {
    /// This is asked for each doubtful resource and key, so it reads no further than here.
    const MOST_ACTIONS: usize = 512;
    let mut actions = entries(statement).take(MOST_ACTIONS).filter_map(|(_, action)| action);
    actions.any(|action| action.service().eq_ignore_ascii_case(service) && !action.is_described())
}

/// The entries that name no action in full.
fn uncatalogued<'v, 'a>(
    statement: &'v StatementParts<'a>,
) -> impl Iterator<Item = &'v PlacedValue<'a>> {
    entries(statement).filter_map(|(entry, action)| action.is_none().then_some(entry))
}

/// An error, unless the policy works all the same. That takes a search, so it is only asked while
/// suggestions are.
fn level_of(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    action: &PlacedValue<'_>,
    service: Option<&str>,
    meant: &dyn Fn(&str) -> Option<Meant>,
    report: &Report<'_>,
) -> Level {
    let is_harmless = action.known
        && report.wants_suggestion()
        && split(action)
            .is_some_and(|(_, name)| has_real_action(policy, statement, service, name, meant));
    if is_harmless { Level::Warning } else { Level::Error }
}

fn unknown_service(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    report: &mut Report<'_>,
) {
    let mut last_known = "";
    for action in uncatalogued(statement) {
        let Some((prefix, name)) = split(action) else { continue };
        if prefix == last_known || catalogue::service(prefix).is_some() {
            last_known = prefix;
        } else if !report.known(action.site).admits(action.text) {
            let meant =
                report.wants_suggestion().then(|| suggest::service(prefix, Some(name))).flatten();
            let level = level_of(
                policy,
                statement,
                action,
                meant,
                &|service| Meant::by(service, name),
                report,
            );
            let guess = || Some(format!("{}:{name}", meant?));
            report_service(level, action, prefix, &guess, report);
        }
    }
    for test in &statement.tests {
        if let Some((prefix, name)) = syntax::cut(test.key.text, b':')
            && is_unknown_prefix(prefix)
        {
            let guess = || {
                let respelt = suggest::service(prefix, None).map(|own| format!("{own}:{name}"));
                let respelt = respelt.filter(|key| catalogue::key::find(key).is_some());
                respelt.or_else(|| suggest::condition_key(test.key.text))
            };
            report_service(Level::Error, &test.key, prefix, &guess, report);
        }
    }
}

fn report_service(
    level: Level,
    item: &PlacedValue<'_>,
    prefix: &str,
    guess: &dyn Fn() -> Option<String>,
    report: &mut Report<'_>,
) {
    let message = format!("{} in {} is not a service prefix", Quoted(prefix), Quoted(item.text));
    let help = || guess().map(|guess| format!("did you mean {}?", Quoted(&guess)));
    report.add_unlisted(level, item.site, item.text, message, &help);
}

pub(crate) static UNKNOWN_ACTION: Rule = define(Rule {
    name: "unknown_action",
    level: Level::Error,
    reason: "The service has no such action. IAM stores the name, and it matches nothing. \
             Some API operations, such as `HeadObject`, are authorised under another name. \
             It is a warning where the real action is granted beside it, because the policy then \
             works.",
    analyzer: &["INVALID_ACTION"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:HeadObject", "Resource": "arn:aws:s3:::logs/*"}"#,
    ),
    check: Check::Policy(|policy, report| {
        for statement in &policy.statements {
            unknown_action(policy, statement, report);
        }
    }),
    overlap: Overlap { supersedes: &[&UNSUPPORTED_ACTION], ..Overlap::NONE },
});

/// The actions that an entry may stand for.
pub(crate) fn expand(action: &PlacedValue<'_>) -> impl Iterator<Item = Action> + use<> {
    match action.known {
        true => catalogue::expand(action.text),
        false => catalogue::expand(&action.text.replace_char(HOLE, "*")),
    }
}

fn unknown_action(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    report: &mut Report<'_>,
) {
    for action in uncatalogued(statement) {
        if syntax::has_wildcard(action.text) || report.known(action.site).admits(action.text) {
            continue;
        }
        let Some((prefix, name)) = split(action) else { continue };
        if let Some(service) = catalogue::service(prefix)
            && (action.known || expand(action).next().is_none())
        {
            let meant = LazyCell::new(|| Meant::by(service, name));
            let help = || action.known.then(|| action_help(service, *meant)).flatten();
            let message = format!("{} is not an action", Quoted(action.text));
            let level = level_of(policy, statement, action, Some(service), &|_| *meant, report);
            report.add_unlisted(level, action.site, action.text, message, &help);
        }
    }
}

fn action_help(service: &str, meant: Option<Meant>) -> Option<String> {
    match meant {
        None | Some(Meant::Namesake(_)) if service == "apigateway" => {
            Some("API Gateway's actions are HTTP methods, such as `apigateway:GET`".to_owned())
        }
        meant => meant.map(Meant::help),
    }
}

pub(crate) static UNMATCHED_ACTION_WILDCARD: Rule = define(Rule {
    name: "unmatched_action_wildcard",
    level: Level::Warning,
    reason: "The pattern matches none of the service's actions.",
    analyzer: &["INVALID_ACTION"],
    example: (Kind::Identity, r#"{"Effect": "Allow", "Action": "sns:Describe*", "Resource": "*"}"#),
    check: Check::Statement(unmatched_wildcard),
    overlap: Overlap { supersedes: &[&UNSUPPORTED_ACTION], ..Overlap::NONE },
});

fn unmatched_wildcard(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for action in uncatalogued(statement) {
        if !syntax::has_wildcard(action.text) || report.is_full() {
            continue;
        }
        let Some((prefix, name)) = split(action).filter(|(_, name)| *name != "*") else { continue };
        if expand(action).next().is_none()
            && let Some(service) = catalogue::service(prefix)
        {
            let help = || wildcard_help(service, name);
            let message = format!("{} matches no action", Quoted(action.text));
            report.add_unlisted(Level::Warning, action.site, action.text, message, &help);
        }
    }
}

/// For `Name*`: the start of an action that is one slip from `Name`, or else the service's verbs.
fn wildcard_help(service: &str, pattern: &str) -> Option<String> {
    let start = pattern.strip_suffix('*').filter(|start| syntax::is_fixed(start))?;
    let (mut starts, mut verbs) = (Vec::new(), Vec::new());
    let actions = catalogue::expand(&format!("{service}:*")).filter(|action| action.is_spelt());
    for name in actions.map(Action::operation) {
        let words = name.match_indices(|c: char| c.is_ascii_uppercase()).map(|(at, _)| at);
        let first = starts.len();
        for end in words.filter(|&at| at > 0) {
            starts.push(&name[..end]);
        }
        starts.push(name);
        verbs.push(starts[first]);
    }
    if let Some(start) = slip::of_name(start, &mut starts.into_iter()) {
        return Some(did_you_mean(&format!("{service}:{start}*")));
    }
    verbs.dedup();
    (!verbs.is_empty()).then(|| format!("`{service}` actions begin with {}", list(verbs, "or", 16)))
}
