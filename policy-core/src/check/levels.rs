//! The levels that `allow`, `warn` and `deny` attributes set.

use super::{Level, Rule};

/// A rule's name, or `all`, and its level; `None` allows it.
type Setting = (&'static str, Option<Level>);

/// Attributes in the order they were written: the policy's, and each statement's.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    policy: Vec<Setting>,
    statements: Vec<Vec<Setting>>,
    least: Option<Level>,
    /// Each name that some attribute warns of or denies.
    raised: Vec<&'static str>,
}

impl Levels {
    /// Adds an attribute of the statement with this index, or of the policy.
    pub fn set(&mut self, statement: Option<usize>, rule: &'static str, level: Option<Level>) {
        if level.is_some() && !self.raised.contains(&rule) {
            self.raised.push(rule);
        }
        match statement {
            Some(index) => {
                self.statements.resize_with(self.statements.len().max(index + 1), Vec::new);
                self.statements[index].push((rule, level));
            }
            None => self.policy.push((rule, level)),
        }
    }

    /// Forgets the attributes of the statements from this index on.
    pub(crate) fn truncate(&mut self, statements: usize) {
        self.statements.truncate(statements);
    }

    /// Lets the checker skip the rules that cannot reach `level`.
    pub fn need_only(&mut self, level: Level) {
        self.least = Some(level);
    }

    pub(super) fn may_want(&self, rule: &Rule) -> bool {
        Some(rule.level) >= self.least
            || self.raised.iter().any(|name| *name == rule.name || *name == "all")
    }

    /// The level of a finding whose own level is `usual`; `None` if it is allowed.
    pub(super) fn resolve(
        &self,
        rule: &str,
        statement: Option<usize>,
        usual: Level,
    ) -> Option<Level> {
        let own = statement.and_then(|index| self.statements.get(index));
        let settings = self.policy.iter().chain(own.into_iter().flatten());
        let last = settings.rev().find(|(name, _)| *name == rule || *name == "all");
        last.map_or(Some(usual), |(_, level)| *level)
    }
}
