//! The checks of a finished policy: by the builders, and by a macro that had run-time parts.
//!
//! Each function names only the lists that it needs, so that a program links no other rules.

use super::attachment::Attachment;
use super::parts::PolicyParts;
use super::report::Context;
use super::rules::lists;
use super::scenario::Scenario;
use super::schedule::Schedule;
use super::screen::{self, RunTimeParts};
use super::{KnownNames, Level, Levels};
use crate::model::Outline;
use crate::{Error, Kind, Policy};

/// Refuses the first malformed value.
pub fn refuse_malformed(policy: &Policy) -> Result<(), Error> {
    static MALFORMED: Schedule = Schedule::of(&[]);
    refuse(&MALFORMED, policy, Attachment::UNKNOWN, &Levels::default(), &[])
}

/// As [`refuse_malformed`], for a policy of which the compiler has checked all but `parts`.
pub fn refuse_malformed_parts(policy: &Policy, parts: RunTimeParts) -> Result<(), Error> {
    if screen::is_well_formed(policy, parts) { Ok(()) } else { refuse_malformed(policy) }
}

/// A kind, and the rules that can give it an error at run time.
#[derive(Clone, Copy)]
pub struct KindRules {
    kind: Kind,
    /// Before Rust 1.90 a constant cannot refer to a `Schedule`, which has a cell.
    rules: fn() -> &'static Schedule,
}

impl KindRules {
    /// An expansion calls this in a `const` block, so that only the chosen rules are linked.
    pub const fn of(kind: Kind) -> Self {
        static COMMON: Schedule = Schedule::of(&[&lists::RECHECKED]);
        static ALL: Schedule = Schedule::of(&[&lists::RECHECKED, &lists::RECHECKED_BY_KIND]);
        Self { kind, rules: if lists::needs_rules_by_kind(kind) { || &ALL } else { || &COMMON } }
    }
}

/// Refuses the first error that needs no catalogue, in a policy of which the compiler has checked
/// all but `parts`. The result does not depend on `parts`, which only save time.
/// `other_services` are the services that `known` declares and AWS does not have.
/// If `levels` denies a rule, call [`refuse_denied`] instead.
pub fn refuse_errors(
    policy: &Policy,
    KindRules { kind, rules }: KindRules,
    levels: &Levels,
    other_services: &[&str],
    parts: RunTimeParts,
) -> Result<(), Error> {
    if screen::has_no_error(policy, kind, parts) {
        return Ok(());
    }
    refuse(rules(), policy, Attachment::of(policy, Some(kind)), levels, other_services)
}

/// As [`refuse_errors`] with all parts, for a policy that denies some lesser rule.
pub fn refuse_denied(
    policy: &Policy,
    kind: Kind,
    levels: &Levels,
    other_services: &[&str],
) -> Result<(), Error> {
    static OFFLINE: Schedule =
        Schedule::of(&[&lists::RECHECKED, &lists::RECHECKED_BY_KIND, &lists::OFFLINE]);
    let mut levels = levels.clone();
    levels.need_only(Level::Error);
    refuse(&OFFLINE, policy, Attachment::of(policy, Some(kind)), &levels, other_services)
}

/// Gives the first malformed value, or else the first other error. The sides of a `Fn::If` in place
/// of a value stay unknown.
fn refuse(
    rules: &Schedule,
    policy: &Policy,
    attachment: Attachment,
    levels: &Levels,
    other_services: &[&str],
) -> Result<(), Error> {
    let (outline, known) = (Outline::of(policy), KnownNames::of_other_services(other_services));
    let context =
        Context { withholds_policy: true, ..Context::new(&outline, attachment, levels, &known) };
    let scenario = Scenario::base(&outline);
    let findings = rules.run(&context, PolicyParts::new(&scenario, attachment));
    let errors = findings.into_iter().filter(|finding| finding.level == Level::Error);
    errors.min_by_key(|error| !error.rule.is_malformed()).map_or(Ok(()), |error| Err(error.into()))
}
