//! The builders that macros expand to, and that they use themselves to make the policy they check.
//!
//! A [`ValuesDraft`] joins a [`StatementDraft`], and that a [`Draft`], once it is complete. Every
//! call names the place that it fills. Calls take slices of literals and are not generic, which
//! keeps an expansion quick to compile.

mod statement;
mod values;

pub use statement::{Slot, StatementDraft};
pub use values::ValuesDraft;

use super::fill::Field;
use super::probe::Spliced;
use super::{from_statement, refuse_ungrammatical};
use crate::check::{self, KindRules, Levels, RunTimeParts};
use crate::model::{Element, Pointers, Site, statement_pointer};
use crate::{Effect, Error, Kind, Level, Policy, Statement, Version};

/// A policy in the making. It keeps the first error until it is finished.
pub struct Draft {
    policy: Policy,
    is_list: bool,
    levels: Levels,
    other_services: &'static [&'static str],
    error: Option<Error>,
}

impl Draft {
    /// `is_list` is false where `Statement` is one bare object.
    pub fn new(version: Option<Version>, is_list: bool) -> Self {
        Self {
            policy: Policy::new(version),
            is_list,
            levels: Levels::default(),
            other_services: &[],
            error: None,
        }
    }

    /// An empty list for [`Draft::id`].
    pub fn values(&self, field: Field, is_list: bool) -> ValuesDraft {
        ValuesDraft::new(field, is_list, self.policy.has_variables())
    }

    /// Sets `Id`.
    pub fn id(&mut self, id: ValuesDraft) {
        let (id, fault) = id.into_one();
        self.policy.id = Some(id);
        self.fail(
            fault.map(|error| error.at(Pointers::new(&self.policy).of(Site::Top(Element::Id)))),
        );
    }

    /// An empty `Allow` statement for [`Draft::add`].
    pub fn allow(&self) -> StatementDraft {
        StatementDraft::new(Effect::Allow, self.policy.has_variables())
    }

    /// An empty `Deny` statement for [`Draft::add`].
    pub fn deny(&self) -> StatementDraft {
        StatementDraft::new(Effect::Deny, self.policy.has_variables())
    }

    /// Adds a statement that is written in the macro.
    pub fn add(&mut self, draft: StatementDraft) {
        let index = self.policy.statements.len();
        let crowded = draft.check_crowding.map(|check| check(&draft.statement));
        self.policy.statements.push(draft.statement, self.is_list);
        for (rule, level) in draft.levels {
            self.levels.set(Some(index), rule, level);
        }
        if let (None, Some(fault)) = (&self.error, draft.fault) {
            let (part, error) = *fault;
            self.error = Some(error.at(Pointers::new(&self.policy).of(Site::In(index, part))));
        } else if let Some(Err(error)) = crowded {
            let pointer = statement_pointer(&self.policy, index) + error.pointer();
            self.fail(Some(error.at(pointer)));
        }
    }

    /// Adds a finished statement.
    pub fn splice(&mut self, statement: impl Spliced) {
        self.add_spliced(statement.into_statement());
    }

    fn add_spliced(&mut self, statement: Result<Statement, Error>) {
        match statement {
            Ok(statement) => self.policy.statements.push(statement, self.is_list),
            Err(error) => self.fail(Some(error)),
        }
    }

    /// Fails the policy, if there is an error.
    pub fn fail(&mut self, error: Option<Error>) {
        if self.error.is_none() {
            self.error = error;
        }
    }

    /// Sets the level of a rule for the whole policy.
    pub fn level(&mut self, rule: &'static str, level: Option<Level>) {
        self.levels.set(None, rule, level);
    }

    /// Names the services that `known` declares and AWS does not have.
    #[must_use]
    pub fn with_other_services(self, other_services: &'static [&'static str]) -> Self {
        Self { other_services, ..self }
    }

    /// The policy, when all of it was checked at compile time.
    pub fn finish(mut self) -> Policy {
        self.policy.statements.regroup();
        self.policy
    }

    // Each of the next three names only the rules it needs, so that the linker leaves out the rest.

    /// The policy, unless a value in one of its run-time `parts` is malformed.
    pub fn check(self, parts: RunTimeParts) -> Result<Policy, Error> {
        self.checked(&|policy, _| check::refuse_malformed_parts(policy, parts))
    }

    /// As [`Draft::check`], and with the errors of `kind` that need no catalogue.
    pub fn check_as(self, kind: KindRules, parts: RunTimeParts) -> Result<Policy, Error> {
        let others = self.other_services;
        self.checked(&|policy, levels| check::refuse_errors(policy, kind, levels, others, parts))
    }

    /// As [`Draft::check_as`], and with the lesser rules too, as some attribute denies one.
    pub fn check_denied(self, kind: Kind) -> Result<Policy, Error> {
        let others = self.other_services;
        self.checked(&|policy, levels| check::refuse_denied(policy, kind, levels, others))
    }

    fn checked(
        mut self,
        refuse: &dyn Fn(&Policy, &Levels) -> Result<(), Error>,
    ) -> Result<Policy, Error> {
        if let Some(error) = self.error {
            return Err(error);
        }
        self.policy.statements.regroup();
        refuse_ungrammatical(&self.policy)?;
        refuse(&self.policy, &self.levels)?;
        Ok(self.policy)
    }
}

/// What `statement!` gives for its policy of one statement.
pub fn only_statement(policy: Policy) -> Statement {
    // There always is one. A statement with no action stands in so that this cannot panic.
    policy.statements.into_vec().pop().unwrap_or(Statement::new(Effect::Deny))
}

/// As [`only_statement`], when it has run-time parts.
pub fn try_only_statement(policy: Result<Policy, Error>) -> Result<Statement, Error> {
    policy.map(only_statement).map_err(from_statement)
}

/// The policy of an `include_policy!`, from the JSON that the macro wrote after reading the file.
pub fn included(json: &str) -> Policy {
    Policy::from_json(json)
        .unwrap_or_else(|error| unreachable!("the macro wrote this JSON: {error}"))
}
