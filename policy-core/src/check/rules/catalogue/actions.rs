//! Names of services and actions.

use super::{dated, keys};
use crate::catalogue::{self, Action, lists, suggest};
use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{Item, StatementView};
use crate::model::HOLE;
use crate::syntax;
use crate::wording::{Quoted, did_you_mean};
use crate::{Kind, Level};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "unknown_service",
        level: Level::Error,
        reason: "No service has this prefix, so the action or condition key matches nothing. A \
                 prefix often differs from the product's name: Step Functions is `states`.",
        analyzer: &["INVALID_SERVICE_IN_ACTION", "INVALID_SERVICE"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "stepfunctions:ListStateMachines", "Resource": "*"}"#,
        ),
        check: Check::Statement(unknown_service),
    },
    Rule {
        name: "unknown_action",
        level: Level::Error,
        reason: "The service has no such action. IAM stores the name, and it matches nothing. \
                 Some API operations, such as `HeadObject`, are authorised under another name.",
        analyzer: &["INVALID_ACTION"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:HeadObject", "Resource": "arn:aws:s3:::logs/*"}"#,
        ),
        check: Check::Statement(unknown_action),
    },
    Rule {
        name: "unmatched_action_wildcard",
        level: Level::Warning,
        reason: "The pattern matches none of the service's actions.",
        analyzer: &["INVALID_ACTION"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "sns:Describe*", "Resource": "*"}"#,
        ),
        check: Check::Statement(unmatched_wildcard),
    },
    Rule {
        name: "rcp_unsupported_service",
        level: Level::Warning,
        reason: "Resource control policies cover only some services, and Organizations refuses \
                 the actions of any other. The list grows often.",
        analyzer: &["RCP_SYNTAX_ERROR_ACTION"],
        example: (
            Kind::Rcp,
            r#"{"Effect": "Deny", "Principal": "*", "Action": "iam:DeleteRole", "Resource": "*"}"#,
        ),
        check: Check::Statement(rcp_service),
    },
];

/// The prefix and the name, if the prefix is known.
pub(super) fn split<'a>(action: &Item<'a>) -> Option<(&'a str, &'a str)> {
    let (prefix, name) = syntax::cut(action.text, b':')?;
    (prefix != "*" && (action.known || !syntax::has_hole(prefix))).then_some((prefix, name))
}

/// Each entry of `Action` or `NotAction`, and the action if it names one in full.
pub(super) fn entries<'v, 'a>(
    view: &'v StatementView<'a>,
) -> impl Iterator<Item = (&'v Item<'a>, Option<Action>)> {
    let look_up = |entry: &Item<'_>| {
        (entry.known && !entry.text.ends_with('*')).then(|| catalogue::action(entry.text)).flatten()
    };
    let found = view.catalogued.get_or_init(|| view.actions.iter().map(look_up).collect());
    view.actions.iter().zip(found.iter().copied())
}

/// The entries that name no action in full.
fn uncatalogued<'v, 'a>(view: &'v StatementView<'a>) -> impl Iterator<Item = &'v Item<'a>> {
    entries(view).filter_map(|(entry, action)| action.is_none().then_some(entry))
}

/// The actions that an entry may stand for.
pub(super) fn expand(action: &Item<'_>) -> impl Iterator<Item = Action> + use<> {
    match action.known {
        true => catalogue::expand(action.text),
        false => catalogue::expand(&action.text.replace(HOLE, "*")),
    }
}

fn unknown_service(view: &StatementView<'_>, report: &mut Report<'_>) {
    let mut last_known = "";
    for action in uncatalogued(view) {
        let Some((prefix, name)) = split(action) else { continue };
        if prefix == last_known || catalogue::service(prefix).is_some() {
            last_known = prefix;
        } else {
            let guess = report.wants_suggestion().then(|| suggest::service(prefix, Some(name)));
            let guess = guess.flatten().map(|service| format!("{service}:{name}"));
            report_service(action, prefix, guess, report);
        }
    }
    for test in &view.tests {
        if let Some((prefix, name)) = syntax::cut(test.key.text, b':')
            && keys::is_unknown_prefix(prefix)
        {
            let guess = report.wants_suggestion().then(|| {
                let respelt = suggest::service(prefix, None).map(|own| format!("{own}:{name}"));
                let respelt = respelt.filter(|key| catalogue::key::find(key).is_some());
                respelt.or_else(|| suggest::condition_key(test.key.text))
            });
            report_service(&test.key, prefix, guess.flatten(), report);
        }
    }
}

fn report_service(item: &Item<'_>, prefix: &str, guess: Option<String>, report: &mut Report<'_>) {
    let message = format!("{} in {} is not a service prefix", Quoted(prefix), Quoted(item.text));
    let help = guess.map(|guess| format!("did you mean {}?", Quoted(&guess)));
    report.add(item.site, message, dated(help, "unknown_service"));
}

fn unknown_action(view: &StatementView<'_>, report: &mut Report<'_>) {
    for action in uncatalogued(view) {
        // SNS once put `Receive` in every topic's default policy, and still takes it.
        if syntax::has_wildcard(action.text) || action.text.eq_ignore_ascii_case("sns:Receive") {
            continue;
        }
        let Some((prefix, name)) = split(action) else { continue };
        if let Some(service) = catalogue::service(prefix)
            && (action.known || expand(action).next().is_none())
        {
            let wanted = action.known && report.wants_suggestion();
            let help = wanted.then(|| suggest::action(service, name)).flatten();
            let message = format!("{} is not an action", Quoted(action.text));
            report.add(action.site, message, dated(help, "unknown_action"));
        }
    }
}

fn unmatched_wildcard(view: &StatementView<'_>, report: &mut Report<'_>) {
    for action in uncatalogued(view) {
        if !syntax::has_wildcard(action.text) || report.is_full() {
            continue;
        }
        let Some((prefix, name)) = split(action).filter(|(_, name)| *name != "*") else { continue };
        if expand(action).next().is_none()
            && let Some(service) = catalogue::service(prefix)
        {
            let help = report.wants_suggestion().then(|| wildcard_help(service, name)).flatten();
            let message = format!("{} matches no action", Quoted(action.text));
            report.add(action.site, message, dated(help, "unmatched_action_wildcard"));
        }
    }
}

/// For `Name*`: the start of an action that is one slip from `Name`, or else the service's verbs.
fn wildcard_help(service: &str, pattern: &str) -> Option<String> {
    let start = pattern.strip_suffix('*').filter(|start| syntax::is_fixed(start))?;
    let (mut starts, mut verbs) = (Vec::new(), Vec::new());
    for name in catalogue::expand(&format!("{service}:*")).map(Action::operation) {
        let words = name.match_indices(|c: char| c.is_ascii_uppercase()).map(|(at, _)| at);
        let first = starts.len();
        starts.extend(words.filter(|&at| at > 0).chain([name.len()]).map(|end| &name[..end]));
        verbs.push(starts[first]);
    }
    if let Some(start) = crate::wording::nearest_within(start, 1, &mut starts.into_iter()) {
        return Some(did_you_mean(&format!("{service}:{start}*")));
    }
    verbs.dedup();
    Some(format!("`{service}` actions begin with {}", crate::wording::list(verbs, "or", 16)))
}

fn rcp_service(view: &StatementView<'_>, report: &mut Report<'_>) {
    if view.attachment.stated != Some(Kind::Rcp) {
        return;
    }
    for action in &view.actions {
        if let Some(service) = split(action).and_then(|(prefix, _)| catalogue::service(prefix))
            && !lists::RCP_SERVICES.contains(&service)
        {
            let message = format!("resource control policies do not cover `{service}`");
            let help = "deny it in a service control policy instead".to_owned();
            report.add(action.site, message, dated(Some(help), "rcp_unsupported_service"));
        }
    }
}
