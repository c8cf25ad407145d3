//! Collects the findings of the rules.

use std::cell::OnceCell;

use super::rule::{Check, Rule};
use super::subject::{Attachment, Subject};
use super::{Finding, Level, Levels};
use crate::Policy;
use crate::model::{Pointers, Site};

/// Findings are far larger than the text that causes them, so each rule stops here.
const MOST_FINDINGS: usize = 10_000;

pub(super) struct Report<'a> {
    policy: &'a Policy,
    attachment: Attachment,
    levels: &'a Levels,
    pointers: OnceCell<Pointers<'a>>,
    findings: Vec<Finding>,
    rule: &'static str,
    level: Level,
    /// False while the rules for malformed values run.
    allowable: bool,
    /// The rule's findings so far; a long one counts as several.
    count: usize,
    /// The same, and those that an attribute allowed.
    offered: usize,
}

impl<'a> Report<'a> {
    pub(super) fn new(policy: &'a Policy, attachment: Attachment, levels: &'a Levels) -> Self {
        let (pointers, findings) = (OnceCell::new(), Vec::new());
        Self {
            policy,
            attachment,
            levels,
            pointers,
            findings,
            rule: "",
            level: Level::Error,
            allowable: false,
            count: 0,
            offered: 0,
        }
    }

    pub(super) fn run(&mut self, rule: &Rule, subject: &Subject<'_>) {
        (self.rule, self.level, self.count, self.offered) = (rule.name, rule.level, 0, 0);
        match rule.check {
            Check::Policy(check) => check(subject, self),
            Check::Statement(check) => {
                for statement in &subject.statements {
                    check(statement, self);
                }
            }
            Check::Condition(check) => {
                for &(statement, test) in &subject.tests {
                    let statement = &subject.statements[statement];
                    check(statement, &statement.tests[test], self);
                }
            }
        }
    }

    /// From here on, attributes decide the levels.
    pub(super) fn heed_levels(&mut self) {
        self.allowable = true;
    }

    /// Reports at the rule's level.
    pub(super) fn add(&mut self, site: Site, message: impl Into<String>, help: impl Into<String>) {
        self.push(self.level, site, message.into(), help.into());
    }

    /// Reports a case that is less sure or less grave than the rule's level.
    pub(super) fn add_as(
        &mut self,
        level: Level,
        site: Site,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.push(level.min(self.level), site, message.into(), help.into());
    }

    /// Reports what is only wrong in this kind of policy: at most a warning if the kind is a guess.
    pub(super) fn add_for_kind(
        &mut self,
        site: Site,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        if self.attachment.guessed {
            let help = help.into() + "; note: the kind is a guess; `#![kind(…)]` states it";
            self.add_as(Level::Warning, site, message, help);
        } else {
            self.add(site, message, help);
        }
    }

    /// Whether the rule has reported all it may, so that a costly suggestion would be wasted.
    pub(super) fn is_full(&self) -> bool {
        self.count >= MOST_FINDINGS
    }

    /// Whether a search of the whole catalogue for a suggestion is still worth its time.
    pub(super) fn wants_suggestion(&self) -> bool {
        self.offered < 200
    }

    fn push(&mut self, usual: Level, site: Site, mut message: String, help: String) {
        self.offered += 1;
        let statement = match site {
            Site::In(statement, _) => Some(statement),
            _ => None,
        };
        let level = if self.allowable {
            self.levels.resolve(self.rule, statement, usual)
        } else {
            Some(usual)
        };
        let Some(level) = level else { return };
        // An error is never hidden behind lesser findings.
        let outranks = self.findings.last().is_some_and(|last| level > last.level);
        if self.is_full() && !outranks {
            return;
        }
        let pointer = self.pointers.get_or_init(|| Pointers::new(self.policy)).of(site);
        // Each value's pointer repeats its condition key, however long that is.
        self.count += 1 + pointer.len() / 256;
        if self.is_full() {
            message += " (further findings of this rule are not listed)";
        }
        self.findings.push(Finding { rule: self.rule, level, site, pointer, message, help });
    }

    pub(super) fn findings(&self) -> &[Finding] {
        &self.findings
    }

    pub(super) fn finish(self) -> Vec<Finding> {
        self.findings
    }
}
