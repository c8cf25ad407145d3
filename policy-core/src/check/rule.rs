//! What a rule is made of.

use super::Level;
use super::report::Report;
use super::subject::{StatementView, Subject, Test};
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
}

/// A rule's check, by what it is called for.
#[derive(Clone, Copy)]
pub(super) enum Check {
    Policy(fn(&Subject<'_>, &mut Report<'_>)),
    Statement(fn(&StatementView<'_>, &mut Report<'_>)),
    Condition(fn(&StatementView<'_>, &Test<'_>, &mut Report<'_>)),
}

impl Rule {
    /// Whether it reports malformed values, which `build` refuses and no attribute can allow.
    pub fn is_malformed(&self) -> bool {
        super::rules::malformed::RULES.iter().copied().flatten().any(|rule| rule.name == self.name)
    }
}

/// The number of rules in `group` that can report an error.
pub(super) const fn count_errors(group: &[&[Rule]]) -> usize {
    select_errors(group, &mut [])
}

/// Those rules without their documentation, so that a program links neither it nor the other rules.
pub(super) const fn bare_errors<const N: usize>(group: &[&[Rule]]) -> [Rule; N] {
    let mut rules = [BLANK; N];
    select_errors(group, &mut rules);
    rules
}

const BLANK: Rule = Rule {
    name: "",
    level: Level::Error,
    reason: "",
    analyzer: &[],
    example: (Kind::Identity, ""),
    check: Check::Policy(|_, _| {}),
};

/// Fills as much of `out` as there is, and counts them all.
const fn select_errors(mut group: &[&[Rule]], out: &mut [Rule]) -> usize {
    let mut count = 0;
    while let [file, others @ ..] = group {
        let mut rules = *file;
        while let [rule, rest @ ..] = rules {
            if matches!(rule.level, Level::Error) {
                if count < out.len() {
                    out[count] = Rule { name: rule.name, check: rule.check, ..BLANK };
                }
                count += 1;
            }
            rules = rest;
        }
        group = others;
    }
    count
}
