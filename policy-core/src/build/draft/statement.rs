//! A statement in the making.

use super::values::{ValuesDraft, fixed};
use crate::build::fill::{self, Field, Filling};
use crate::model::{Branch, Clause, Element, Part, Principals, Values};
use crate::{
    Condition, ConditionOperator, Effect, Error, Intrinsic, Level, Position, PrincipalType,
    Statement, Value,
};

/// A place for values in a statement, outside its `Condition`.
#[derive(Clone, Copy)]
pub enum Slot {
    /// `Sid`.
    Sid,
    /// One type under `Principal`.
    Principal(PrincipalType),
    /// One type under `NotPrincipal`.
    NotPrincipal(PrincipalType),
    /// `Action`.
    Action,
    /// `NotAction`.
    NotAction,
    /// `Resource`.
    Resource,
    /// `NotResource`.
    NotResource,
}

impl Slot {
    /// What IAM reads into text here.
    pub fn field(self) -> Field {
        match self {
            Self::Sid => Field::Label,
            Self::Principal(of_type) | Self::NotPrincipal(of_type) => Field::Principal(of_type),
            Self::Action | Self::NotAction => Field::Action,
            Self::Resource | Self::NotResource => Field::Resource,
        }
    }
}

impl Part {
    /// The value with this index, where `self` is what holds a list of them.
    pub fn value(self, index: usize) -> Self {
        match self {
            Self::Element(Element::Action | Element::NotAction) => Self::Action(index),
            Self::Element(Element::Resource | Element::NotResource) => Self::Resource(index),
            Self::PrincipalType(principal_type) => Self::Principal(principal_type, index),
            Self::Key(block, test) => Self::Operand(block, test, index),
            single => single,
        }
    }
}

/// How far a `for` over conditions has come.
pub struct LoopProgress {
    tests_before: usize,
    has_finished_round: bool,
}

impl LoopProgress {
    /// Notes that a round has reached its end, with no `continue` or `break`.
    pub fn finish_round(&mut self) {
        self.has_finished_round = true;
    }
}

type CrowdingCheck = fn(&Statement) -> Result<(), Error>;

/// A statement in the making. A method that gives a [`Part`] gives the holder of what it added.
pub struct StatementDraft {
    pub(super) statement: Statement,
    /// Whether the policy's version has variables.
    has_variables: bool,
    /// Set by a stand-in: the check of what the arms have put beside it. Other programs do not link it.
    pub(super) check_crowding: Option<CrowdingCheck>,
    pub(super) levels: Vec<(&'static str, Option<Level>)>,
    /// The first error, and its place.
    pub(super) fault: Option<Box<(Part, Error)>>,
}

impl StatementDraft {
    pub(super) fn new(effect: Effect, has_variables: bool) -> Self {
        let mut statement = Statement::new(effect);
        statement.source.has_variables = Some(has_variables);
        Self { statement, has_variables, check_crowding: None, levels: Vec::new(), fault: None }
    }

    #[cold]
    fn fail(&mut self, part: Part, error: Error) {
        self.fault.get_or_insert_with(|| Box::new((part, error)));
    }

    /// Sets the level of a rule for this statement.
    pub fn level(&mut self, rule: &'static str, level: Option<Level>) {
        self.levels.push((rule, level));
    }

    /// Puts the statement inside `Fn::If`s.
    pub fn branch(&mut self, branch: Branch) {
        self.statement.branch = Some(Box::new(branch));
    }

    /// An empty list, to be filled and handed back.
    pub fn values(&self, field: Field, is_list: bool) -> ValuesDraft {
        ValuesDraft::new(field, is_list, self.has_variables)
    }

    /// An empty list for the values that `operator` compares with a key that is finished only now.
    pub fn values_of_key(
        &self,
        operator: ConditionOperator,
        key: &ValuesDraft,
        is_list: bool,
    ) -> ValuesDraft {
        let key = key.values.first().map_or("", Value::text_with_holes);
        self.values(Field::operand(operator.base(), key), is_list)
    }

    /// Fills `slot` with strings.
    pub fn fixed(&mut self, slot: Slot, is_list: bool, texts: &[&'static str]) {
        self.set(slot, fixed(is_list, texts));
    }

    /// Fills `slot`.
    pub fn add(&mut self, slot: Slot, values: ValuesDraft) -> Part {
        let holder = self.set(slot, values.values);
        self.take_fault(holder, values.fault)
    }

    fn take_fault(&mut self, holder: Part, fault: Option<Box<(usize, Error)>>) -> Part {
        if let Some(fault) = fault {
            self.fail(holder.value(fault.0), fault.1);
        }
        holder
    }

    fn set(&mut self, slot: Slot, entries: Values) -> Part {
        let statement = &mut self.statement;
        let (element, clause) = match slot {
            Slot::Sid => {
                statement.sid = entries.into_vec().pop();
                return Part::Sid;
            }
            Slot::Principal(of_type) => return self.add_ids(false, of_type, entries),
            Slot::NotPrincipal(of_type) => return self.add_ids(true, of_type, entries),
            Slot::Action => (Element::Action, &mut statement.action),
            Slot::NotAction => (Element::NotAction, &mut statement.action),
            Slot::Resource => (Element::Resource, &mut statement.resource),
            Slot::NotResource => (Element::NotResource, &mut statement.resource),
        };
        *clause = Some(Clause { negated: element.is_negated(), entries });
        Part::Element(element)
    }

    fn add_ids(&mut self, negated: bool, principal_type: PrincipalType, ids: Values) -> Part {
        let Principals::Typed(types) = self.principals(negated) else { return Part::Whole };
        types.reserve_exact(1);
        types.push((principal_type, ids));
        Part::PrincipalType(types.len() - 1)
    }

    fn principals(&mut self, negated: bool) -> &mut Principals {
        let empty = Clause { negated, entries: Principals::Typed(Vec::new()) };
        let clause = self.statement.principal.get_or_insert(empty);
        clause.negated = negated;
        &mut clause.entries
    }

    /// Sets `Principal` or `NotPrincipal` to the bare `"*"`.
    pub fn everyone(&mut self, negated: bool) {
        *self.principals(negated) = Principals::Everyone;
    }

    /// Makes `Condition`, `Principal` or `NotPrincipal` appear even if nothing is added to it.
    pub fn element(&mut self, element: Element) {
        if element == Element::Condition {
            self.statement.condition.get_or_insert_default();
        } else {
            self.principals(element.is_negated());
        }
    }

    /// Makes `operator` appear even if it gets no key.
    pub fn operator(&mut self, operator: ConditionOperator) -> Part {
        Part::Operator(self.statement.block_mut(operator).0)
    }

    /// Adds a test whose key and values are strings.
    pub fn fixed_test(
        &mut self,
        operator: ConditionOperator,
        key: &'static str,
        is_list: bool,
        texts: &[&'static str],
    ) {
        self.push_test(Condition::written(operator, Value::fixed(key), fixed(is_list, texts)));
    }

    /// Adds a test whose key is a string.
    pub fn test_of_key(
        &mut self,
        operator: ConditionOperator,
        key: &'static str,
        values: ValuesDraft,
    ) {
        let holder =
            self.push_test(Condition::gathered(operator, Value::fixed(key), values.values));
        self.take_fault(holder, values.fault);
    }

    /// Adds a test.
    pub fn test(
        &mut self,
        operator: ConditionOperator,
        key: ValuesDraft,
        values: ValuesDraft,
    ) -> Part {
        let key = self.one_key(operator, key);
        let holder = self.push_test(Condition::gathered(operator, key, values.values));
        self.take_fault(holder, values.fault)
    }

    /// Adds a test whose values are written as `[]`.
    pub fn test_of_no_values(&mut self, operator: ConditionOperator, key: ValuesDraft) -> Part {
        let key = self.one_key(operator, key);
        self.push_test(Condition::written(operator, key, Values::EMPTY))
    }

    fn one_key(&mut self, operator: ConditionOperator, key: ValuesDraft) -> Value {
        let (key, refusal) = key.into_one();
        if let Some(error) = refusal {
            let part = self.operator(operator);
            self.fail(part, error);
        }
        key
    }

    fn push_test(&mut self, test: Condition) -> Part {
        let (block, tests) = self.statement.block_mut(test.operator);
        tests.push(test);
        Part::Key(block, tests.len() - 1)
    }

    fn test_count(&self) -> usize {
        self.statement.blocks().iter().map(|block| block.tests.len()).sum()
    }

    /// Comes before a `for` over conditions.
    pub fn start_loop(&self) -> LoopProgress {
        LoopProgress { tests_before: self.test_count(), has_finished_round: false }
    }

    /// Fails the policy if a `for` around the keys of `operator`, or around operators, neither added
    /// a test nor finished a round. A round that finishes without a test has an arm that says so.
    pub fn end_loop(&mut self, operator: Option<ConditionOperator>, progress: LoopProgress) {
        if progress.has_finished_round || self.test_count() > progress.tests_before {
            return;
        }
        let part =
            operator.map_or(Part::Element(Element::Condition), |operator| self.operator(operator));
        let error =
            Error::new("a `for` over conditions had no item, or skipped them all, so its tests would be missing")
                .with_help(
                    "if the statement should then apply without them, put the `for` inside an `if`",
                );
        self.fail(part, error);
    }

    /// Puts the intrinsic with this JSON at `position`, with `fillings` in its `HOLE`s.
    pub fn stand_in(&mut self, position: Position, json: &str, fillings: &[Filling<'_>]) {
        self.check_crowding = Some(Statement::refuse_crowded_intrinsics);
        let placed = fill::intrinsic(Field::Intrinsic, json, fillings).and_then(|value| {
            value.as_intrinsic().map_or(Ok(()), |call| self.statement.defer(position, call.clone()))
        });
        if let Err(error) = placed {
            let part = self.holder_at(position);
            self.fail(part, error);
        }
    }

    /// For an outline: as [`Self::stand_in`], with each `HOLE` left unknown. The pointer of an error
    /// starts at the intrinsic.
    pub fn partial_stand_in(
        &mut self,
        position: Position,
        intrinsic: Intrinsic,
    ) -> Result<Part, Error> {
        self.statement.defer(position, intrinsic)?;
        Ok(match position {
            Position::Condition => Part::Key(self.statement.blocks().len() - 1, 0),
            Position::Keys(operator) => {
                let (block, tests) = self.statement.block_mut(operator);
                Part::Key(block, tests.len() - 1)
            }
            _ => self.holder_at(position),
        })
    }

    fn holder_at(&mut self, position: Position) -> Part {
        match position {
            Position::Statement | Position::Elements => Part::Whole,
            Position::Effect => Part::Element(Element::Effect),
            Position::Principal => Part::Element(self.statement.spelling(Element::Principal)),
            Position::Condition => Part::Element(Element::Condition),
            Position::Keys(operator) => self.operator(operator),
        }
    }
}
