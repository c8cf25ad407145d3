//! The checker. The library and the macros both run these rules, and no others.

mod arms;
mod attachment;
mod checker;
mod finding;
mod fragments;
mod guarantee_names;
mod help;
mod holes;
mod known;
mod levels;
mod parts;
mod patterns;
mod report;
mod rule;
mod rules;
mod run_time;
mod scenario;
mod schedule;
mod screen;

pub use arms::check_outline;
pub use checker::{Checker, CheckerBuilder};
pub use finding::{Finding, Level, alternative_of, help_of};
pub use fragments::{Fragment, check_fragment};
pub use guarantee_names::check_guarantee_names;
pub use help::Help;
pub use known::KnownNames;
pub use levels::{Levels, settable_rule};
pub use rule::Rule;
pub use run_time::{
    KindRules, refuse_denied, refuse_errors, refuse_malformed, refuse_malformed_parts,
};
pub use screen::{RunTimeParts, has_no_error};

use crate::model::Outline;
use crate::{Kind, Policy};
use rules::lists;

impl Policy {
    /// Checks the policy against every rule, inferring its kind from its shape.
    ///
    /// Nothing that rests on that guess alone is a [`Level::Error`].
    ///
    /// ```
    /// use iam_policy::{Level, Policy};
    ///
    /// let policy = Policy::from_json(
    ///     r#"{"Version": "2012-10-17",
    ///         "Statement": [{"Effect": "Allow", "Action": "s3:GetObjet", "Resource": "*"}]}"#,
    /// )?;
    /// let findings = policy.check();
    /// assert_eq!((findings[0].rule(), findings[0].level()), ("unknown_action", Level::Error));
    /// assert_eq!(findings[0].pointer(), "/Statement/0/Action");
    /// # Ok::<(), iam_policy::Error>(())
    /// ```
    #[must_use]
    pub fn check(&self) -> Vec<Finding> {
        check(self, None, &Levels::default())
    }

    /// Checks the policy against every rule, as a policy of this kind.
    #[must_use]
    pub fn check_as(&self, kind: Kind) -> Vec<Finding> {
        check(self, Some(kind), &Levels::default())
    }
}

/// Runs every rule. Findings are in document order.
pub fn check(policy: &Policy, kind: Option<Kind>, levels: &Levels) -> Vec<Finding> {
    check_with(policy, kind, levels, &KnownNames::default())
}

fn check_with(
    policy: &Policy,
    kind: Option<Kind>,
    levels: &Levels,
    known: &KnownNames,
) -> Vec<Finding> {
    check_outline(&Outline::of(policy), kind, levels, known)
}

/// Every rule.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    rule_lists().into_iter().flatten().copied()
}

/// The lists that name the rules: malformed values, errors that are checked again at run time in
/// all kinds and in some, other rules that need no catalogue, and those that do.
pub fn rule_lists() -> [&'static [&'static Rule]; 5] {
    [lists::MALFORMED, lists::RECHECKED, lists::RECHECKED_BY_KIND, lists::OFFLINE, lists::CATALOGUE]
}
