//! Calls that are authorised against several resources, of which the policy lacks one.

use super::actions::RESOURCE_MISMATCH;
use crate::aws::services::rows::{
    Call, Chain, IN_NESTED_CATALOG, REGIONLESS_GEOGRAPHY, SharedName,
};
use crate::aws::services::{self};
use crate::catalogue;
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::conditions::absent_keys::may_be_aws_owned;
use crate::check::rules::coverage::{has_type, prefix_of, singled_out};
use crate::check::rules::services::ec2::RUN_INSTANCES_RESOURCES;
use crate::syntax::arn::Arn;
use crate::syntax::value_pattern::{Matching, ValuePattern};
use crate::syntax::{self, form, glob};
use crate::wording::{Quoted, list};
use crate::{Kind, Level};

pub(crate) static MISSING_COMPANION_RESOURCE: Rule = define(Rule {
    name: "missing_companion_resource",
    level: Level::Warning,
    reason: "Some calls are decided once for each resource that they touch, and each must be \
             allowed: a Glue table with its database and catalogue, an inference profile with its \
             model in every Region. This is a note in a policy for many services, and for a \
             statement that only puts a condition on some of the resources.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "glue:GetTable", "Resource": "arn:aws:glue:eu-west-1:111122223333:table/sales/orders"}"#,
    ),
    check: Check::Policy(missing_companion_resource),
    overlap: Overlap {
        hidden_by: &[&RESOURCE_MISMATCH, &RUN_INSTANCES_RESOURCES],
        ..Overlap::NONE
    },
});

fn missing_companion_resource(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    // The policy of one key or bucket cannot speak of the other resources.
    if !policy.shows_all_it_allows() || policy.attachment.kind.service().is_some() {
        return;
    }
    let names_arns = |statement: &&StatementParts<'_>| {
        statement.allows
            && !statement.not_resource
            && statement.resources.iter().all(|resource| resource.text.starts_with("arn:"))
    };
    for statement in policy.statements.iter().filter(names_arns) {
        // One finding says enough of a statement.
        statement.listed_actions().iter().any(|entry| {
            let Some(service) = services::of_name(entry.text) else { return false };
            service.calls.iter().any(|call| {
                singled_out(entry.text, call.actions)
                    .is_some_and(|action| lacks_type(policy, statement, action, call, report))
            }) || service.chains.iter().any(|chain| {
                singled_out(entry.text, chain.actions)
                    .is_some_and(|action| lacks_link(policy, statement, action, chain, report))
            })
        });
    }
}

/// Among other statements, one with a condition is most likely there to narrow one resource.
fn level(policy: &PolicyParts<'_>, statement: &StatementParts<'_>) -> Level {
    let narrows = !statement.tests.is_empty() && policy.statements.len() > 1;
    if narrows { Level::Note } else { policy.level_of_gap() }
}

/// A statement that lacks more of a call's resources than this was never meant to name them all.
const MOST_OVERSIGHTS: usize = 3;

/// Reports the types of resource on which no statement allows the call, and says if there were any.
fn lacks_type(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    action: &'static str,
    call: &Call,
    report: &mut Report<'_>,
) -> bool {
    let service = prefix_of(action);
    let is_missing =
        |types: &&[&str]| !policy.allowing(action).any(|other| other.may_name_type(service, types));
    let created = call.creates.iter().map(std::slice::from_ref);
    let missing: Vec<&[&str]> =
        call.uses.iter().copied().chain(created).filter(is_missing).collect();
    let Some(known) = catalogue::action(action).filter(|_| !missing.is_empty()) else {
        return false;
    };
    // If it has none of the action's types, its resources are there for its other actions.
    let own: Vec<&str> = known.type_names().collect();
    if !statement.resources.iter().any(|resource| has_type(resource, service, &own) == Some(true)) {
        return false;
    }
    let only_created = call.uses.iter().all(|types| missing.contains(types));
    let is_fraction = missing.len() * 2 > call.uses.len() + call.creates.len();
    let adds_condition =
        !statement.tests.is_empty() && (is_fraction || (only_created && !call.creates.is_empty()));
    // What has no account is often allowed apart, since conditions on one's own resources fail for it.
    let is_shared = statement.resources.iter().all(|own| {
        own.arn().is_some_and(|arn| arn.account.is_empty())
            || services::of(service).is_some_and(|rows| {
                call.uses.iter().any(|types| may_be_aws_owned(rows, types[0], own))
            })
    });
    let format = |types: &&[&str]| known.resource_type(types[0])?.arn_formats().next();
    let noun = |format: &'static str| {
        let resource = Arn::parse(format).map_or(format, |arn| arn.resource);
        resource.split(['/', ':']).next().unwrap_or(resource)
    };
    let formats: Vec<&str> = missing.iter().filter_map(format).collect();
    let nouns = list(formats.iter().copied().map(noun), "and", 5);
    report.add_as(
        if adds_condition || is_shared || missing.len() > MOST_OVERSIGHTS {
            Level::Note
        } else {
            level(policy, statement)
        },
        statement.resource_site(),
        format!("`{action}` is denied: it is also decided for the {nouns} that it touches"),
        format!("also allow it on {}", list(formats, "and", 5)),
    );
    true
}

/// Reports the first resource that is allowed without the one behind it, and says if there was one.
fn lacks_link(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    action: &'static str,
    chain: &Chain,
    report: &mut Report<'_>,
) -> bool {
    for resource in &statement.resources {
        let Some(arn) = resource.arn().filter(|arn| arn.service == prefix_of(action)) else {
            continue;
        };
        let Some(name) = arn.resource.strip_prefix(chain.from) else { continue };
        let (geography, shared) = match chain.name {
            SharedName::FirstSegment if form::has_any(IN_NESTED_CATALOG, name) => continue,
            SharedName::FirstSegment => {
                ("", syntax::cut(name, b'/').map_or("*", |(first, _)| first))
            }
            SharedName::AfterGeography => syntax::cut(name, b'.')
                .filter(|(geography, _)| syntax::is_fixed(geography))
                .unwrap_or(("", "*")),
            SharedName::Nothing => ("", "*"),
        };
        let needed = format!("{}{shared}", chain.to);
        let Some(grants) = grants_of(policy, action, arn.service, &needed) else { continue };
        let (site, message) = match grants.as_slice() {
            [] => {
                let (needed, named) = (Quoted(&needed), Quoted(arn.resource));
                (resource.site, format!("`{action}` on {named} is also decided for {needed}"))
            }
            [(first, _), ..]
                if !geography.is_empty() && lacks_regions(geography, &arn, &grants) =>
            {
                let named = Quoted(arn.resource);
                (first.site, format!("{named} sends requests to Regions that this leaves out"))
            }
            _ => continue,
        };
        let help = match chain.name {
            SharedName::FirstSegment => format!("also allow it on {}", Quoted(&needed)),
            _ => format!("allow it on {}, with `*` as the Region", Quoted(&needed)),
        };
        let level = if grants.is_empty() { level(policy, statement) } else { Level::Warning };
        report.add_as(level, site, message + ", so the call is denied", help);
        return true;
    }
    false
}

/// The ARNs through which the policy allows `action` on `needed`. `None` if it may do so otherwise.
fn grants_of<'p, 'a>(
    policy: &'p PolicyParts<'a>,
    action: &'static str,
    service: &str,
    needed: &str,
) -> Option<Vec<(&'p PlacedValue<'a>, Arn<'a>)>> {
    let widest = |text: &str| ValuePattern::new(text, Matching::Like, true).widest();
    let (needed, mut grants) = (widest(needed), Vec::new());
    for statement in policy.allowing(action) {
        for resource in &statement.resources {
            let arn = resource.arn().filter(|arn| {
                !statement.not_resource && arn.complete && syntax::is_fixed(arn.service)
            })?;
            if arn.service == service && glob::overlap(&needed, &widest(arn.resource)) {
                grants.push((resource, arn));
            }
        }
    }
    Some(grants)
}

/// Whether `grants` cannot reach everywhere that a profile of this geography sends requests.
fn lacks_regions(
    geography: &str,
    profile: &Arn<'_>,
    grants: &[(&PlacedValue<'_>, Arn<'_>)],
) -> bool {
    // A hole is one Region where the profile's is a hole too. Elsewhere it may be a pattern.
    let is_one = |region: &str| {
        syntax::is_fixed(region) || (region == profile.region && !syntax::has_wildcard(region))
    };
    let mut regions = grants.iter().map(|(_, arn)| arn.region);
    if geography == REGIONLESS_GEOGRAPHY {
        return regions.all(|region| is_one(region) && !region.is_empty());
    }
    let first = grants[0].1.region;
    is_one(first) && (grants.len() == 1 || syntax::is_fixed(first)) && regions.all(|r| r == first)
}
