//! A statement's resources against its actions.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::formats::misfit;
use crate::catalogue::coverage::Covered;
use crate::catalogue::format::{self, Breadth, Candidate};
use crate::catalogue::{self, AccessLevel, Action};
use crate::check::holes;
use crate::check::parts::{PlacedValue, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::actions::kinds::UNSUPPORTED_ACTION;
use crate::check::rules::actions::names::{entries, expand, split};
use crate::check::rules::dated;
use crate::search::Search;
use crate::syntax::arn::Arn;
use crate::wording::list;
use crate::{Kind, Level, syntax};

pub(crate) static RESOURCE_MISMATCH: Rule = define(Rule {
    name: "resource_mismatch",
    level: Level::Error,
    reason: "None of the statement's resources is of a type that the action takes, so the \
             statement never applies to it: an object action on a bucket's ARN, say. S3 \
             refuses this in a bucket policy; elsewhere it is a warning, or a note where the \
             catalogue is often incomplete.",
    analyzer: &[],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Allow", "Principal": {"AWS": "111122223333"}, "Action": "s3:ListBucket", "Resource": "arn:aws:s3:::logs/*"}"#,
    ),
    check: Check::Statement(mismatch),
    overlap: Overlap { hidden_by: &[&UNSUPPORTED_ACTION], ..Overlap::NONE },
});

/// The statement's ARNs, unless it may apply to resources that they do not show.
fn candidates<'a>(statement: &StatementParts<'a>) -> Option<Vec<Candidate<'a>>> {
    if statement.not_action || statement.not_resource || statement.resources.is_empty() {
        return None;
    }
    statement.resources.iter().map(|item| Candidate::new(item.arn().as_ref()?)).collect()
}

/// Whether some action that the entry stands for is `wanted`; `None` if it stands for none whose
/// resource types are all known.
fn any_action(
    (entry, action): (&PlacedValue<'_>, Option<Action>),
    wanted: &dyn Fn(Action) -> bool,
) -> Option<bool> {
    if let Some(action) = action {
        return action.is_described().then(|| wanted(action));
    }
    expand(entry).any(Action::is_described).then(|| expand(entry).any(wanted))
}

fn takes_arns(action: Action) -> bool {
    action.type_names().next().is_some()
}

/// The types of a service that the ARNs can name; `None` if one of them may be meant for any.
fn fitting_types(service: &'static str, arns: &[Candidate<'_>]) -> Option<Vec<&'static str>> {
    if arns.iter().any(|arn| arn.service == service && arn.breadth() == Breadth::Service) {
        return None;
    }
    let formats = format::of_service(service);
    let fitting = formats.iter().filter(|format| arns.iter().any(|arn| arn.fits(format)));
    Some(fitting.map(|format| format.type_name).collect())
}

fn mismatch(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let Some(mut arns) = candidates(statement).filter(|_| !report.is_full()) else { return };
    if report_mismatch(statement, &arns, false, report)
        || statement.resources.iter().all(|item| item.known)
    {
        return;
    }
    // A hole could hold a `/`, and so make an ARN of another type, unless the source says otherwise.
    let named = |item: &PlacedValue<'_>| holes::with_plain_name(item.text, statement.holes(item)?);
    let named: Vec<Option<String>> = statement.resources.iter().map(named).collect();
    for (arn, text) in arns.iter_mut().zip(&named) {
        if let Some(own) = text.as_deref().and_then(Arn::parse).as_ref().and_then(Candidate::new) {
            *arn = own;
        }
    }
    report_mismatch(statement, &arns, true, report);
}

/// Reports the actions that fit none of `arns`, and says whether there are any. With `is_guess`,
/// `arns` rest on the names of holes.
fn report_mismatch(
    statement: &StatementParts<'_>,
    arns: &[Candidate<'_>],
    is_guess: bool,
    report: &mut Report<'_>,
) -> bool {
    let (mut services, mut unfit) = (HashMap::new(), Vec::new());
    for (entry, action) in entries(statement) {
        let Some((prefix, _)) = split(entry) else { continue };
        let types = services.entry(prefix).or_insert_with(|| {
            catalogue::service(prefix).and_then(|service| fitting_types(service, arns))
        });
        let Some(types) = types else { continue };
        let fits = |action: Action| action.type_names().any(|name| types.contains(&name));
        if (types.is_empty() || any_action((entry, action), &fits) == Some(false))
            && any_action((entry, action), &takes_arns) == Some(true)
        {
            unfit.push((mismatch_level(action, !types.is_empty()), entry));
        }
    }
    // An ARN that fits nothing has a finding of its own, and may be the one that was meant.
    let all_valid = || arns.iter().all(|arn| misfit(arn).is_none());
    let Some((level, unfit)) = gravest(unfit).filter(|_| all_valid()) else { return false };
    let names = list(unfit.iter().map(|entry| entry.text), "and", 4);
    let verb = if unfit.len() == 1 { "applies" } else { "apply" };
    let message = match statement.resources.as_slice() {
        [only] => format!("{names} never {verb} to {}", list([only.text], "", 1)),
        _ => format!("{names} {verb} to none of these resources"),
    };
    let advice = expand(unfit[0]).find(|&action| takes_arns(action)).map(|action| {
        let is_alone = unfit.len() == statement.actions.len();
        wants(action) + &bucket_advice(statement, action, is_alone).unwrap_or_default()
    });
    let help = dated(report, advice);
    let is_s3 = |entry: &&PlacedValue<'_>| syntax::starts_ignoring_case(entry.text, "s3:");
    if statement.kind() == Kind::S3Bucket && unfit.iter().any(is_s3) && !is_guess {
        report.add_for_kind(statement.resource_site(), message, help);
    } else {
        report.add_as(level, statement.resource_site(), message, help);
    }
    true
}

/// Most services list only some of the types that can be tagged, and for an action that creates
/// something, only its parent.
fn mismatch_level(action: Option<Action>, names_own_type: bool) -> Level {
    let is_doubtful = |action: Action| {
        (action.operation().starts_with("Create") || action.operation().includes("Tag"))
            && !Covered::ActionTypes.holds_for(action.service())
    };
    let doubtful = names_own_type && action.is_some_and(is_doubtful);
    if doubtful { Level::Note } else { Level::Warning }
}

fn wants(action: Action) -> String {
    format!("`{action}` takes {}", list(action.arn_formats(), "or", 1))
}

/// The statement's own ARNs as `action` needs them, where a `/*` after a bucket is all that is wrong.
/// With `is_alone`, no other action needs them as they are.
fn bucket_advice(statement: &StatementParts<'_>, action: Action, is_alone: bool) -> Option<String> {
    let takes = |wanted| action.service() == "s3" && action.type_names().any(|name| name == wanted);
    let mend = |item: &PlacedValue<'_>| {
        let arn = item.arn().filter(|arn| arn.service == "s3" && arn.account.is_empty())?;
        let text = holes::as_written(item.text, statement.holes(item).unwrap_or_default());
        match syntax::cut(arn.resource, b'/') {
            Some((_, "*")) if takes("bucket") => text.strip_suffix("/*").map(str::to_owned),
            None if takes("object") && !syntax::has_wildcard(arn.resource) => Some(text + "/*"),
            _ => None,
        }
    };
    let mended: Vec<String> = statement.resources.iter().filter_map(mend).collect();
    let verb = if is_alone && mended.len() == statement.resources.len() { "write" } else { "add" };
    let arns = list(mended.iter().map(String::as_str), "and", 2);
    (!mended.is_empty()).then(|| format!("; here, {verb} {arns}"))
}

/// The highest level, and the entries that have it.
fn gravest<T>(entries: Vec<(Level, T)>) -> Option<(Level, Vec<T>)> {
    let highest = entries.iter().map(|(level, _)| *level).max()?;
    let kept = entries.into_iter().filter(|(level, _)| *level == highest);
    Some((highest, kept.map(|(_, entry)| entry).collect()))
}

pub(crate) static ACTION_NEEDS_STAR: Rule = define(Rule {
    name: "action_needs_star",
    level: Level::Warning,
    reason: "The action cannot be limited to a resource, so a statement that names ARNs never \
             applies to it. It is a note where the service may accept the ARN all the same, and \
             where the action only lists or reads, beside others of its service that take ARNs.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "ec2:DescribeInstances", "Resource": "arn:aws:ec2:eu-west-1:111122223333:instance/*"}"#,
    ),
    check: Check::Statement(needs_star),
    overlap: Overlap { hidden_by: &[&UNSUPPORTED_ACTION], ..Overlap::NONE },
});

fn needs_star(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let Some(arns) = candidates(statement) else { return };
    let widest = OnceCell::new();
    let mut unfit = Vec::new();
    for (entry, _) in
        entries(statement).filter(|&entry| any_action(entry, &takes_arns) == Some(false))
    {
        let widest = widest.get_or_init(|| widest_by_service(&arns));
        let level = |action: Action| {
            let own_arn = widest.get(action.service()).copied();
            let level = star_level(action, own_arn)?;
            Some(if own_arn.is_some() && is_spare(statement, action) { Level::Note } else { level })
        };
        unfit.extend(expand(entry).next().and_then(level).map(|level| (level, entry)));
    }
    let Some((level, unfit)) = gravest(unfit) else { return };
    // A policy that shares a resource cannot name any other.
    let level = if statement.kind() == Kind::Resource { Level::Note } else { level };
    let pronoun = if unfit.len() == 1 { "it" } else { "them" };
    let help = format!("put {pronoun} in a statement with `\"Resource\": \"*\"`");
    let names = list(unfit.iter().map(|entry| entry.text), "and", 4);
    let message = format!("{names} cannot be limited to an ARN");
    report.add_as(level, statement.resource_site(), message, dated(report, Some(help)));
}

/// Whether `action` only looks, in a grant that is plainly about its service's other actions.
/// Templates often carry such an entry and never use it. EC2's and ECR's are seldom spare: a client
/// of theirs describes or logs in before it acts.
fn is_spare(statement: &StatementParts<'_>, action: Action) -> bool {
    /// Each action that needs `*` is compared with this many others.
    const MOST_ACTIONS: usize = 64;
    let service = action.service();
    let mut others = entries(statement).take(MOST_ACTIONS).filter_map(|(_, other)| other);
    statement.allows
        && only_looks(action)
        && !Covered::StarActionsStrictly.holds_for(service)
        && others.any(|other| other.service() == service && takes_arns(other))
}

fn only_looks(action: Action) -> bool {
    matches!(action.access_level(), AccessLevel::List | AccessLevel::Read)
}

/// For each service, how wide its widest ARN is.
fn widest_by_service<'a>(arns: &[Candidate<'a>]) -> HashMap<&'a str, Breadth> {
    let mut widest = HashMap::new();
    for arn in arns {
        let least = if arn.may_name_a_collection() { Breadth::Type } else { Breadth::Named };
        let breadth = widest.entry(arn.service).or_insert(least);
        *breadth = arn.breadth().max(least).max(*breadth);
    }
    widest
}

/// Many services authorise an action that has no resource type against an ARN of their own
/// making: of what it creates, or of all that it lists. A policy's ARN may then match after all.
fn star_level(action: Action, own_arn: Option<Breadth>) -> Option<Level> {
    let service = action.service();
    match own_arn {
        Some(Breadth::Service) if !Covered::StarActionsStrictly.holds_for(service) => None,
        None => Some(Level::Warning),
        // Like `iam:PassRole`, it is checked against the resource that is passed.
        _ if action.operation().starts_with("Pass") => Some(Level::Note),
        _ if Covered::StarActions.holds_for(service) => Some(Level::Warning),
        Some(Breadth::Named) if only_looks(action) => Some(Level::Warning),
        _ => Some(Level::Note),
    }
}
