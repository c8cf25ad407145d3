//! Keys that are absent for one of a statement's actions, or for one resource of a call.

use super::key_actions::{UNSUPPORTED_CONDITION_KEY, UNSUPPORTED_TAG_KEY, carries};
use crate::aws::services::rows::{Call, NarrowKey, Shape};
use crate::aws::services::{self, Service};
use crate::catalogue::{self, AccessLevel, Action, key};
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts, Test};
use crate::check::patterns::{is_star, matches_action};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::coverage::{has_type, is_key, prefix_of, singled_out};
use crate::check::rules::services::ec2::RUN_INSTANCES_RESOURCES;
use crate::check::rules::services::s3::UPLOAD_HEADER_ON_READS;
use crate::collect::CollectVec;
use crate::syntax::{self, form};
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(crate) static KEY_ABSENT_FOR_RESOURCE: Rule = define(Rule {
    name: "key_absent_for_resource",
    level: Level::Warning,
    reason: "A call that touches several resources is decided once for each, and each has keys of \
             its own. Only what it creates has the request's tags, and only what exists has tags \
             of its own. A test that covers them all fails for one, and so stops every call. In a \
             broad policy, which may leave the rest to another, an `Allow` draws a note.",
    analyzer: &[],
    example: (
        Kind::Scp,
        r#"{"Effect": "Deny", "Action": "ec2:CreateSubnet", "Resource": "*", "Condition": {"Null": {"aws:RequestTag/owner": true}}}"#,
    ),
    check: Check::Policy(key_absent_for_resource),
    overlap: Overlap {
        hidden_by: &[&RUN_INSTANCES_RESOURCES, &UNSUPPORTED_CONDITION_KEY, &UNSUPPORTED_TAG_KEY],
        ..Overlap::NONE
    },
});

pub(crate) static KEY_ABSENT_FOR_ACTION: Rule = define(Rule {
    name: "key_absent_for_action",
    level: Level::Warning,
    reason: "A condition applies to every action of its statement, also to those that a wildcard \
             takes in. Where their requests lack the key, an `Allow` never grants them and a \
             `Deny` of other values always stops them.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "ec2:*", "Resource": "*", "Condition": {"StringEquals": {"aws:ResourceTag/team": "blue"}}}"#,
    ),
    check: Check::Policy(key_absent_for_action),
    overlap: Overlap {
        hidden_by: &[&UPLOAD_HEADER_ON_READS, &UNSUPPORTED_CONDITION_KEY, &UNSUPPORTED_TAG_KEY],
        ..Overlap::NONE
    },
});

fn is_request_tag(key: &str) -> bool {
    key.starts_with("aws:requesttag/") || key == "aws:tagkeys"
}

fn is_resource_tag(key: &str) -> bool {
    syntax::cut(key, b':').is_some_and(|(_, name)| name.starts_with("resourcetag/"))
}

fn is_provider(key: &str) -> bool {
    syntax::cut(key, b':').is_some_and(|(prefix, _)| super::keys::is_provider(prefix))
}

/// Whether a request may lack the key because of its action or its resource.
fn depends_on_call(test: &Test<'_>) -> bool {
    !test.name.starts_with("aws:") || is_request_tag(&test.name) || is_resource_tag(&test.name)
}

/// The statements with a test of such a key, if the policy shows enough to judge them.
fn conditional<'p, 'a>(
    policy: &'p PolicyParts<'a>,
) -> impl Iterator<Item = &'p StatementParts<'a>> {
    let (is_comparable, shows_all) = (policy.is_comparable(), policy.shows_all_it_allows());
    policy.statements.iter().filter(move |statement| {
        (if statement.allows { shows_all } else { is_comparable })
            && !statement.not_resource
            && statement.tests.iter().any(depends_on_call)
    })
}

/// The test that stops every request without the keys that are `absent`: by failing in an `Allow`,
/// or by passing in a `Deny` whose other tests only exempt some callers.
fn stopping_test<'s, 'a>(
    statement: &'s StatementParts<'a>,
    absent: &dyn Fn(&Test<'_>) -> bool,
) -> Option<&'s Test<'a>> {
    let mut tests = statement.tests.iter();
    if statement.allows {
        return tests.find(|test| test.needs_key() && absent(test));
    }
    let stops = |test: &&Test<'_>| test.passes_absent() && absent(test);
    let is_of_caller = |test: &Test<'_>| test.name.starts_with("aws:principal");
    tests.clone().find(stops).filter(|_| tests.all(|test| stops(&test) || is_of_caller(test)))
}

/// The other statements that may allow what `statement` fails to.
fn other_grants<'p, 'a>(
    policy: &'p PolicyParts<'a>,
    statement: &'p StatementParts<'a>,
    action: &'static str,
) -> impl Iterator<Item = &'p StatementParts<'a>> {
    policy.allowing(action).filter(|other| statement.allows && other.index != statement.index)
}

fn outcome(statement: &StatementParts<'_>) -> &'static str {
    if statement.allows { "this never allows" } else { "this always denies" }
}

fn key_absent_for_resource(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    for statement in conditional(policy) {
        // One finding says enough of a statement.
        statement.listed_actions().iter().any(|entry| {
            let Some(service) = services::of_name(entry.text) else { return false };
            service.calls.iter().filter(|call| call.splits_keys).any(|call| {
                singled_out(entry.text, call.actions).and_then(catalogue::action).is_some_and(
                    |action| {
                        stops_call(policy, statement, action, service, call, report)
                            || misses_call(statement, action, report)
                    },
                )
            })
        });
    }
}

/// Reports the first type of resource for which the statement stops the call, and says if it did.
fn stops_call(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    action: Action,
    service: &Service,
    call: &Call,
    report: &mut Report<'_>,
) -> bool {
    let prefix = action.service();
    let always = call.uses.iter().filter(|types| types.len() == 1).map(|types| &types[0]);
    for &name in always.chain(call.creates).chain(call.may_use) {
        for resource in &statement.resources {
            let absent = |test: &Test<'_>| match test.name.as_str() {
                key if is_request_tag(key) => {
                    !call.creates.is_empty() && !call.creates.contains(&name)
                }
                key if is_resource_tag(key) => {
                    call.creates.contains(&name) || may_be_aws_owned(service, name, resource)
                }
                key => type_lacks_key(action, name, key),
            };
            if (is_star(resource.text) && call.may_use.contains(&name))
                || has_type(resource, prefix, &[name]) != Some(true)
            {
                continue;
            }
            let mut others = other_grants(policy, statement, action.name());
            if others.any(|other| other.may_name_type(prefix, &[name])) {
                break;
            }
            let Some(test) = stopping_test(statement, &absent) else { continue };
            let (key, outcome) = (Quoted(test.key.text), outcome(statement));
            let message = format!(
                "`{action}` is also decided for the `{name}`, which has no {key}, so {outcome} it"
            );
            let help = match statement.allows {
                true => format!("allow the `{name}` in a statement without this test"),
                false => "name only the types of resource that have the key".to_owned(),
            };
            match statement.allows {
                true => report.add_as(policy.level_of_gap(), test.key.site, message, help),
                false => report.add(resource.site, message, help),
            }
            return true;
        }
    }
    false
}

/// Reports a `Deny` that needs a key which none of the resources that it names has.
fn misses_call(statement: &StatementParts<'_>, action: Action, report: &mut Report<'_>) -> bool {
    let has_it = |test: &Test<'_>| {
        let carriers = action.type_names().filter(|name| !type_lacks_key(action, name, &test.name));
        statement.may_name_type(action.service(), &carriers.collect_vec())
    };
    let judged =
        if statement.allows || statement.actions.len() > 1 { &[][..] } else { &statement.tests };
    let Some(test) = judged.iter().find(|test| test.needs_key() && !has_it(test)) else {
        return false;
    };
    let mut carriers = action.type_names().filter(|name| !type_lacks_key(action, name, &test.name));
    let message = format!(
        "none of these resources has {}, so this never denies `{action}`",
        Quoted(test.key.text)
    );
    report.add(
        statement.resource_site(),
        message,
        format!("name the `{}`", carriers.next().unwrap_or_default()),
    );
    true
}

/// Whether `resource` takes in AWS's own resources of this type, which no customer can tag.
pub(crate) fn may_be_aws_owned(
    service: &Service,
    type_name: &str,
    resource: &PlacedValue<'_>,
) -> bool {
    let text = resource.arn().map_or(resource.text, |arn| arn.resource);
    service.arns.iter().any(|row| match row.shape {
        Shape::OwnedByAws(forms) => forms.iter().any(|form| {
            form.starts_with(type_name) && !syntax::has_hole(text) && form::may_match(form, text)
        }),
        _ => false,
    })
}

/// Whether the catalogue gives the key to some of the action's types of resource, but not to this one.
fn type_lacks_key(action: Action, type_name: &str, key: &str) -> bool {
    let is_it = |listed: &str| listed.eq_ignore_ascii_case(key);
    syntax::starts_ignoring_case(key, action.service())
        && action.resource_type(type_name).is_some_and(|own| !own.keys().any(is_it))
        && !action.own_keys().any(is_it)
        && action.resource_types().any(|other| other.keys().any(is_it))
}

fn key_absent_for_action(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    for statement in conditional(policy) {
        let stopped = statement.listed_actions().iter().find_map(|entry| {
            let (test, action) = if is_star(entry.text) {
                stopped_in_other_services(statement)?
            } else {
                let mut rows = services::of_name(entry.text)?.narrow_keys.iter();
                rows.find_map(|row| stopped_by_narrow_key(policy, statement, entry, row))
                    .or_else(|| stopped_by_tag(policy, statement, entry))?
            };
            Some((entry, test, action))
        });
        // A `Deny` beside grants may well mean to stop what they do not allow anyway.
        let matters = |&(_, _, action): &(_, _, &str)| {
            statement.allows
                || policy.statements.iter().all(|other| !other.allows)
                || policy.allowing(action).next().is_some()
        };
        if let Some((entry, test, action)) = stopped.filter(matters) {
            let (key, outcome) = (Quoted(test.key.text), outcome(statement));
            let help = match statement.allows {
                true => "allow the actions that lack the key in a statement without this test",
                false => "list only the actions that carry the key",
            };
            let message = format!("no request for `{action}` carries {key}, so {outcome} it");
            report.add(entry.site, message, help);
        }
    }
}

/// A test, and an action that it stops.
type Stopped<'s, 'a> = Option<(&'s Test<'a>, &'static str)>;

fn stopped_by_narrow_key<'s, 'a>(
    policy: &PolicyParts<'a>,
    statement: &'s StatementParts<'a>,
    entry: &PlacedValue<'_>,
    row: &NarrowKey,
) -> Stopped<'s, 'a> {
    let absent = |test: &Test<'_>| row.keys.iter().any(|key| is_key(&test.name, key));
    let test = stopping_test(statement, &absent)?;
    let applies = |resource: &PlacedValue<'_>| match row.on {
        "" => is_star(resource.text),
        name => has_type(resource, prefix_of(row.lacking), &[name]) == Some(true),
    };
    let is_stopped = matches_action(entry.text, row.lacking)
        && statement.resources.iter().any(applies)
        && other_grants(policy, statement, row.lacking).next().is_none();
    is_stopped.then_some((test, row.lacking))
}

/// A `Deny` of every action that rests on the lack of one service's key.
fn stopped_in_other_services<'s, 'a>(statement: &'s StatementParts<'a>) -> Stopped<'s, 'a> {
    /// It has no resource, no tags and no key of its own.
    const KEYLESS: &str = "s3:ListAllMyBuckets";
    let keyless = catalogue::action(KEYLESS)?;
    let absent = |test: &Test<'_>| {
        let is_of_service = |key: key::Key| !key.global || test.name.starts_with("aws:");
        depends_on_call(test)
            && !is_provider(&test.name)
            && key::find(&test.name).is_some_and(|key| is_of_service(key) && !carries(keyless, key))
    };
    let is_everywhere = !statement.allows && statement.resources.iter().any(|r| is_star(r.text));
    Some((stopping_test(statement, &absent).filter(|_| is_everywhere)?, KEYLESS))
}

/// A test of tags that some action of the entry lacks. An `Allow` counts only if they all do.
fn stopped_by_tag<'s, 'a>(
    policy: &PolicyParts<'a>,
    statement: &'s StatementParts<'a>,
    entry: &PlacedValue<'_>,
) -> Stopped<'s, 'a> {
    let is_tag = |test: &Test<'_>| is_request_tag(&test.name) || is_resource_tag(&test.name);
    let is_everywhere = statement.resources.iter().any(|resource| is_star(resource.text));
    let test = stopping_test(statement, &is_tag).filter(|_| entry.known && is_everywhere)?;
    // Beside a test of the caller, a resource's tag only exempts that resource from a `Deny`.
    if !statement.allows && is_resource_tag(&test.name) && !statement.tests.iter().all(is_tag) {
        return None;
    }
    let key = key::find(&test.name)?;
    // Services list the tags of existing resources unevenly, but a listing without one has none.
    let lacks = |action: &Action| {
        let reads = matches!(action.access_level(), AccessLevel::List | AccessLevel::Read);
        let is_sure = is_request_tag(&test.name) || (reads && action.type_names().next().is_none());
        is_sure && action.is_described() && !carries(*action, key)
    };
    let mut actions = catalogue::expand(entry.text).filter(|action| action.is_described());
    let action = match statement.allows {
        true => actions.next().filter(|first| lacks(first) && actions.all(|next| lacks(&next)))?,
        false => actions.find(lacks)?,
    };
    other_grants(policy, statement, action.name()).next().is_none().then_some((test, action.name()))
}
