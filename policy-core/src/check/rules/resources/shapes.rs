//! ARNs that fit a format of the catalogue, and still match nothing.

use super::actions::RESOURCE_MISMATCH;
use super::formats::{ARN_FIELD_MISMATCH, UNKNOWN_ARN_FORMAT};
use super::names::IMPOSSIBLE_RESOURCE_NAME;
use crate::aws::services::rows::{Alphabet, ArnLimit, Shape};
use crate::aws::services::{self, FREE_TEXT};
use crate::catalogue;
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts};
use crate::check::patterns::{fixed_start, is_star};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::coverage::{has_type, singled_out};
use crate::collect::CollectVec;
use crate::model::Family;
use crate::search::Search;
use crate::syntax::arn::Arn;
use crate::syntax::{self, form};
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(crate) static UNMATCHABLE_ARN: Rule = define(Rule {
    name: "unmatchable_arn",
    level: Level::Warning,
    reason: "The ARN has a valid format, but no request has one like it. It may hold a second ARN, \
             a doubled separator or another language's wildcard, lack a tail, have a qualifier or \
             an account too many, or have a name where AWS's id belongs. Beside the spelling that \
             does match, this is at most a note.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "es:ESHttpGet", "Resource": "arn:aws:es:eu-west-1:111122223333:domain/shop"}"#,
    ),
    check: Check::Policy(unmatchable_arn),
    overlap: Overlap {
        hidden_by: &[
            &ARN_FIELD_MISMATCH,
            &IMPOSSIBLE_RESOURCE_NAME,
            &RESOURCE_MISMATCH,
            &UNKNOWN_ARN_FORMAT,
        ],
        ..Overlap::NONE
    },
});

/// Why an ARN never matches, and what to write.
type Fault = (&'static str, &'static str);

fn unmatchable_arn(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let is_comparable = policy.is_comparable();
    for statement in &policy.statements {
        for resource in &statement.resources {
            let Some(arn) = resource.arn().filter(|arn| arn.complete) else { continue };
            if let Some(fault) = fault_anywhere(&arn) {
                let is_spare = is_comparable
                    && statement.resources.iter().any(|other| {
                        other.arn().is_some_and(|other| {
                            is_respelling(&arn, &other) && fault_anywhere(&other).is_none()
                        })
                    });
                add(if is_spare { Level::Note } else { Level::Warning }, resource, fault, report);
            } else if is_comparable && !statement.not_resource {
                fault_for_action(policy, statement, resource, &arn, report);
            }
        }
        for test in statement.tests.iter().filter(|test| test.family() != Family::Null) {
            // Other keys may hold ARNs that no policy could name, so only some faults count there.
            let fault = if test.name == "aws:sourcearn" { fault_anywhere } else { fault_in_name };
            for value in &test.values {
                if let Some(fault) = value.arn().filter(|arn| arn.complete).as_ref().and_then(fault)
                {
                    add(Level::Warning, value, fault, report);
                }
            }
        }
    }
}

fn add(level: Level, value: &PlacedValue<'_>, (why, help): Fault, report: &mut Report<'_>) {
    report.add_as(level, value.site, format!("{} never matches: {why}", Quoted(value.text)), help);
}

fn limits(arn: &Arn<'_>) -> &'static [ArnLimit] {
    services::of(arn.service).map_or(&[], |service| service.arns)
}

fn fault_anywhere(arn: &Arn<'_>) -> Option<Fault> {
    let broken =
        || limits(arn).iter().find(|row| row.actions.is_empty() && breaks(arn, &row.shape));
    slip(arn).or_else(|| broken().map(|row| (row.why, row.help)))
}

/// A slip, or a wrong id or owner.
fn fault_in_name(arn: &Arn<'_>) -> Option<Fault> {
    let is_of_name = |row: &&ArnLimit| matches!(row.shape, Shape::Id { .. } | Shape::OwnedByAws(_));
    let broken = || limits(arn).iter().filter(is_of_name).find(|row| breaks(arn, &row.shape));
    slip(arn).or_else(|| broken().map(|row| (row.why, row.help)))
}

/// Reports an ARN that cannot serve one of the statement's actions, unless another one does.
fn fault_for_action(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    resource: &PlacedValue<'_>,
    arn: &Arn<'_>,
    report: &mut Report<'_>,
) {
    for row in limits(arn).iter().filter(|row| !row.actions.is_empty() && breaks(arn, &row.shape)) {
        let serves = |other: &PlacedValue<'_>| match other.arn() {
            Some(other) => other.service == arn.service && !breaks(&other, &row.shape),
            None => true,
        };
        let is_unserved = |action: &&str| {
            !policy.statements.iter().any(|other| {
                other.allows == statement.allows
                    && other.may_cover(action)
                    && other.resources.iter().any(serves)
            })
        };
        // All of a service on the resource itself is an administrator's grant, or a flat `Deny`.
        let is_for_contents = statement.kind().is_resource_policy()
            && (statement.allows || !statement.tests.is_empty());
        let named = |entry: &PlacedValue<'_>| {
            singled_out(entry.text, row.actions)
                .filter(|_| is_for_contents || !entry.text.ends_with(":*"))
        };
        // `resource_mismatch` speaks of an action that is spelt out beside the wrong type.
        let is_mismatch = |action: &&'static str| {
            catalogue::action(action).filter(|_| statement.spells(action).is_some()).is_some_and(
                |action| {
                    let types: Vec<&str> = action.type_names().collect_vec();
                    has_type(resource, action.service(), &types) == Some(false)
                },
            )
        };
        let mut actions = statement.listed_actions().iter().filter_map(named);
        if let Some(action) = actions.find(|action| is_unserved(action) && !is_mismatch(action)) {
            let message =
                format!("`{action}` never matches {}: {}", Quoted(resource.text), row.why);
            return report.add(resource.site, message, row.help);
        }
    }
}

/// Whether two ARNs differ only in punctuation, in a tail or in the fields before the resource.
fn is_respelling(a: &Arn<'_>, b: &Arn<'_>) -> bool {
    let [a_letters, b_letters] =
        [a, b].map(|arn| arn.resource.bytes().filter(u8::is_ascii_alphanumeric));
    a.service == b.service && a_letters.zip(b_letters).all(|(a, b)| a == b)
}

/// A fault that comes from putting text together, or from another language, in any service.
fn slip(arn: &Arn<'_>) -> Option<Fault> {
    let text = arn.resource;
    let is_suspect = |pair: &[u8]| {
        matches!(
            pair,
            b"n:" | b"//" | b"::" | b".*" | b".+" | [_, b'[' | b'|' | b'\\' | b'{' | b'%']
        )
    };
    if !text.as_bytes().windows(2).any(is_suspect) && !text.starts_with([':', '[', '{']) {
        return None;
    }
    // The part of the ARN that the service fixes. A key or a path may hold almost anything.
    let is_free = FREE_TEXT.0.contains(&arn.service);
    let name = if is_free { text.split('/').next().unwrap_or(text) } else { text };
    let has = |forms: &[&str], text: &str| form::has_any(forms, text);
    Some(if has(&["arn:aws*:*:*", "*:arn:aws*:*:*", "*/arn:aws*:*:*"], name) {
        ("a whole ARN stands where a name belongs", "write the inner ARN alone")
    } else if arn.service != "s3" && has(&["*://*"], name) || has(&["s3://*", "http*://*"], text) {
        ("a URL stands where a name belongs", "write the name alone")
    } else if has(&["*//*"], name)
        || (arn.service == "s3" && text.includes("//") && !text.includes("://"))
    {
        ("it has a `/` twice", "write it once; a name may bring a `/` of its own")
    } else if has(&[":*", "{type}::?*"], name) && !text.starts_with("log-group::") {
        ("it has a `:` too many", "write it once")
    } else if has_foreign_wildcard(text) {
        ("IAM's only wildcards are `*` and `?`", "write those, and alternatives as a list of ARNs")
    } else {
        return None;
    })
}

/// Whether `text` has a piece of a regular expression, of a shell's pattern or of SQL's.
pub(crate) fn has_foreign_wildcard(text: &str) -> bool {
    if !text.bytes().any(|byte| matches!(byte, b'[' | b'(' | b'\\' | b'^' | b'.' | b'%' | b'{')) {
        return false;
    }
    form::has_any(&["*[?-?*]*", "*(*|*)*", "*\\.*", "*\\d*", "^*", "*/.+", "*/%", "*-%"], text)
        || ["/.*", ":.*", "-.*"].iter().any(|regex| text.ends_with(regex))
        || has_brace_list(text)
}

/// As in a shell's `{a,b}`. A policy variable's default follows a comma too.
fn has_brace_list(text: &str) -> bool {
    let pieces = text.split('{');
    pieces.clone().zip(pieces.skip(1)).any(|(before, rest)| {
        !before.ends_with('$') && rest.split_once('}').is_some_and(|(list, _)| list.contains(','))
    })
}

fn breaks(arn: &Arn<'_>, shape: &Shape) -> bool {
    let text = arn.resource;
    match *shape {
        Shape::Never(forms) => form::has_any(forms, text),
        Shape::Only { start, forms } => {
            text.starts_with(start) && !form::may_match_any(forms, text)
        }
        Shape::Id { start, leads, alphabet, length } => {
            text.strip_prefix(start).is_some_and(|rest| is_no_id(rest, leads, alphabet, length))
        }
        Shape::OwnedByAws(forms) => {
            !matches!(arn.account, "" | "aws")
                && !is_star(arn.account)
                && form::has_any(forms, text)
        }
        Shape::OwnedByCustomer { start, except } => {
            arn.account.is_empty()
                && text.strip_prefix(start).is_some_and(|name| !form::may_match_any(except, name))
        }
        Shape::InRegion { start, region } => {
            let is_other = syntax::is_fixed(arn.region) && arn.region != region;
            arn.partition == "aws" && text.starts_with(start) && is_other
        }
        Shape::LowerCase(start) => text.strip_prefix(start).is_some_and(|name| {
            syntax::is_fixed(name.trim_end_matches(['/', '*'])) && name.contains(char::is_uppercase)
        }),
        Shape::TypeSpeltOut(service) => {
            arn.service == service && text.starts_with('*') && !is_star(text)
        }
    }
}

/// Whether the segment that `rest` begins with cannot be such an id.
fn is_no_id(rest: &str, leads: &[&str], alphabet: Alphabet, length: usize) -> bool {
    let (start, is_whole) = fixed_start(rest);
    let (id, is_whole) =
        start.split_once(['/', ':']).map_or((start, is_whole), |(id, _)| (id, true));
    let fits = |lead: &&str| match id.strip_prefix(lead) {
        Some(tail) => tail.bytes().all(|byte| alphabet.has(byte)),
        None => !is_whole && lead.starts_with(id),
    };
    // A longer run of letters is more likely an id than a name.
    let is_word = is_whole
        && length > 0
        && id.len() != length
        && id.len() <= 12
        && id.bytes().all(|byte| byte.is_ascii_lowercase());
    !id.is_empty()
        && (is_word || !if leads.is_empty() { fits(&"") } else { leads.iter().any(fits) })
}
