//! What a rule is made of.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::Level;
use super::parts::{PolicyParts, StatementParts, Test};
use super::report::Report;
use super::rules::lists;
use crate::Kind;

/// A rule, with all that `docs/rules.md` says about it.
pub struct Rule {
    /// The name that attributes use. Once released, it never changes.
    pub name: &'static str,
    /// The highest level that it reports.
    pub level: Level,
    /// Why it matters, in Markdown.
    pub reason: &'static str,
    /// The IAM Access Analyzer checks that it covers.
    pub analyzer: &'static [&'static str],
    /// A kind, and the JSON of a statement, a list of statements or a policy that breaks the rule.
    /// `"text1", … 50` in a list stands for 50 strings, with the last `1` counting up.
    pub example: (Kind, &'static str),
    pub(super) check: Check,
    /// What happens where another rule faults the same value.
    pub overlap: Overlap,
}

/// `rule` as programs get it. Its reason, Access Analyzer checks and example are only for
/// `docs/rules.md`, and are empty without the feature `manual`.
pub(super) const fn define(rule: Rule) -> Rule {
    if cfg!(feature = "manual") {
        rule
    } else {
        Rule { reason: "", analyzer: &[], example: (rule.example.0, ""), ..rule }
    }
}

/// A rule's check, by what it is called for.
#[derive(Clone, Copy)]
pub(super) enum Check {
    Policy(fn(&PolicyParts<'_>, &mut Report<'_>)),
    Statement(fn(&StatementParts<'_>, &mut Report<'_>)),
    Condition(fn(&StatementParts<'_>, &Test<'_>, &mut Report<'_>)),
}

/// How a rule stands to others, so that one fault gives one finding.
///
/// A value that is hidden from a rule looks like a hole to it. Only errors and warnings hide.
/// A malformed value is hidden from every rule that is not about malformed values.
pub struct Overlap {
    /// A value that this rule faults is hidden from every rule for which this is false.
    pub hides_value: bool,
    /// A value that one of these faults is hidden from this rule, as is what is hidden from them.
    pub hidden_by: &'static [&'static Rule],
    /// Where one of these faults the same place at no higher level, only this rule is reported.
    pub supersedes: &'static [&'static Rule],
}

impl Overlap {
    /// For a rule that neither hides nor gives way to any other.
    pub(super) const NONE: Self = Self { hides_value: false, hidden_by: &[], supersedes: &[] };
}

impl Rule {
    /// Whether it reports malformed values, which `build` refuses and no attribute can allow.
    pub fn is_malformed(&self) -> bool {
        lists::MALFORMED.iter().any(|rule| std::ptr::eq(*rule, self))
    }

    /// Whether [`Overlap::hidden_by`] leads to `other`.
    pub(super) fn is_hidden_by(&self, other: &Self) -> bool {
        self.overlap.hidden_by.iter().any(|rule| *rule == other || rule.is_hidden_by(other))
    }
}

/// Each rule is one `static`, so its address identifies it.
impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Rule {}

impl Hash for Rule {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}
