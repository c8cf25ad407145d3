//! CloudFormation's `Fn::If` around statements.
//!
//! A policy keeps its statements in one flat list, and each carries its [`Branch`]: the way to it
//! through the `Fn::If`s. So a statement stays conditional wherever it is moved. An [`Entry`] is the
//! nested form that is read and written.

use std::sync::Arc;

use super::template_code::{TEMPLATE_CODE, TemplateCode};
use super::{OneOrMany, Statement};
use crate::collect::CollectVec;

/// The way from an entry of `Statement` to a statement inside a `Fn::If`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    /// Outermost first. The first is a [`Step::Side`].
    pub steps: Vec<Step>,
    /// The `Fn::If` is the whole of `Statement`, and holds a list or several statements.
    pub is_whole: bool,
    pub(super) code: &'static TemplateCode,
}

impl Branch {
    /// The branch with these fields.
    pub fn new(steps: Vec<Step>, is_whole: bool) -> Self {
        Self { steps, is_whole, code: &TEMPLATE_CODE }
    }
}

/// One step of a [`Branch`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Into a side of a `Fn::If`.
    Side {
        /// The name of the template's condition.
        condition: Arc<str>,
        /// The value that the condition has on this side.
        when: bool,
        /// What the other side is.
        other: OtherSide,
    },
    /// Into the item with this index, in a side that is a list.
    Item(usize),
}

/// What is on the side of a `Fn::If` that a [`Step`] does not take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OtherSide {
    /// `{"Ref": "AWS::NoValue"}`.
    NoValue,
    /// `[]`.
    EmptyList,
    /// One statement or more.
    Statements,
}

/// The value of `Statement`, or a part of it, as it is written.
#[derive(Clone)]
pub enum Entry<S> {
    /// A statement.
    Statement(S),
    /// `{"Ref": "AWS::NoValue"}` as a side.
    NoValue,
    /// A list.
    List(Vec<Entry<S>>),
    /// A `Fn::If`: the condition's name, and the sides for true and for false.
    If(Arc<str>, Box<[Entry<S>; 2]>),
}

impl<S> Entry<S> {
    /// The statements in order, each with its branch. `is_whole` says that this is the value of
    /// `Statement` rather than an item of its list.
    pub fn flatten(self, is_whole: bool) -> Vec<(S, Option<Branch>)> {
        let mut all = Vec::new();
        match self {
            Self::List(items) if is_whole => {
                items.into_iter().for_each(|item| item.gather(&mut Vec::new(), false, &mut all));
            }
            _ => {
                let is_whole = is_whole && (self.count() > 1 || self.has_list());
                self.gather(&mut Vec::new(), is_whole, &mut all);
            }
        }
        all
    }

    fn gather(self, steps: &mut Vec<Step>, is_whole: bool, all: &mut Vec<(S, Option<Branch>)>) {
        let mut enter = |step: Step, entry: Self| {
            steps.push(step);
            entry.gather(steps, is_whole, all);
            steps.pop();
        };
        match self {
            Self::Statement(statement) => {
                let branch = (!steps.is_empty()).then(|| Branch::new(steps.clone(), is_whole));
                all.push((statement, branch));
            }
            Self::NoValue => {}
            Self::List(items) => {
                for (index, item) in items.into_iter().enumerate() {
                    enter(Step::Item(index), item);
                }
            }
            Self::If(condition, sides) => {
                let [first, second] = *sides;
                let (opposite_first, opposite_second) = (second.as_other(), first.as_other());
                let side = |when, other| Step::Side { condition: condition.clone(), when, other };
                enter(side(true, opposite_first), first);
                enter(side(false, opposite_second), second);
            }
        }
    }

    fn as_other(&self) -> OtherSide {
        match self {
            Self::NoValue => OtherSide::NoValue,
            Self::List(items) if items.is_empty() => OtherSide::EmptyList,
            _ => OtherSide::Statements,
        }
    }

    fn children(&self) -> &[Self] {
        match self {
            Self::Statement(_) | Self::NoValue => &[],
            Self::List(items) => items,
            Self::If(_, sides) => &**sides,
        }
    }

    /// How many statements it holds.
    pub fn count(&self) -> usize {
        match self {
            Self::Statement(_) => 1,
            _ => self.children().iter().map(Self::count).sum(),
        }
    }

    fn has_list(&self) -> bool {
        matches!(self, Self::List(_)) || self.children().iter().any(Self::has_list)
    }
}

impl Entry<Statement> {
    /// The statements in order, each carrying its branch. `is_whole` is as for [`Entry::flatten`].
    pub(crate) fn into_statements(self, is_whole: bool) -> Vec<Statement> {
        let place = |(statement, branch): (Statement, Option<Branch>)| Statement {
            branch: branch.map(Box::new),
            ..statement
        };
        self.flatten(is_whole).into_iter().map(place).collect_vec()
    }
}

impl<'a> Entry<&'a Statement> {
    /// The value of `Statement` that holds these statements. A side whose statements were taken
    /// away is left empty.
    pub(crate) fn of(statements: &'a OneOrMany<Statement>) -> Self {
        let (mut rest, mut items) = (&**statements, Vec::new());
        while let Some(first) = rest.first() {
            let before = rest;
            let entry = Self::take(&mut rest, 0);
            let was_whole = first.branch.as_ref().is_some_and(|branch| branch.is_whole);
            if !statements.is_list() || (was_whole && items.is_empty() && rest.is_empty()) {
                return entry;
            } else if was_whole && entry.has_list() {
                // Among other entries, its lists would be lists inside a list.
                let taken = before[..before.len() - rest.len()].iter();
                items.extend(taken.filter(|statement| !statement.is_nothing()).map(Self::alone));
            } else {
                items.push(entry);
            }
        }
        Self::List(items)
    }

    /// One statement inside `Fn::If`s of its own.
    pub(crate) fn alone(statement: &'a Statement) -> Self {
        let wrap = |inner: Self, step: &Step| match step {
            Step::Side { condition, when, .. } => {
                Self::sides(condition, *when, inner, Self::NoValue)
            }
            Step::Item(_) => inner,
        };
        statement.steps().iter().rev().fold(Self::Statement(statement), wrap)
    }

    fn sides(condition: &Arc<str>, when: bool, this: Self, other: Self) -> Self {
        Self::If(condition.clone(), Box::new(if when { [this, other] } else { [other, this] }))
    }

    /// Takes the statements from `rest` that share the first one's first `depth` steps and belong
    /// together after them.
    fn take(rest: &mut &'a [Statement], depth: usize) -> Self {
        let first = &rest[0];
        let next_step = |rest: &'a [Statement]| {
            let (shared, own) = rest.first()?.steps().split_at_checked(depth)?;
            own.first().filter(|_| *shared == first.steps()[..depth])
        };
        match first.steps().get(depth) {
            None => {
                *rest = &rest[1..];
                Self::Statement(first)
            }
            Some(&Step::Item(mut last)) => {
                let mut items = vec![Self::take(rest, depth + 1)];
                while let Some(&Step::Item(index)) = next_step(rest)
                    && index > last
                {
                    items.push(Self::take(rest, depth + 1));
                    last = index;
                }
                Self::List(items)
            }
            Some(Step::Side { condition, when, other }) => {
                let this = Self::take(rest, depth + 1);
                let second =
                    Step::Side { condition: condition.clone(), when: false, other: *other };
                let other = match other {
                    OtherSide::Statements if *when && next_step(rest) == Some(&second) => {
                        Self::take(rest, depth + 1)
                    }
                    OtherSide::EmptyList => Self::List(Vec::new()),
                    // Where one side is a list, the place needs a list on the other too.
                    OtherSide::Statements if matches!(this, Self::List(_)) => {
                        Self::List(Vec::new())
                    }
                    _ => Self::NoValue,
                };
                Self::sides(condition, *when, this, other)
            }
        }
    }

    /// Copies of the statements, with the branches that reading this entry would give them.
    pub(crate) fn to_statements(&self, is_whole: bool) -> Vec<Statement> {
        let copy = |(statement, branch): (&Statement, Option<Branch>)| Statement {
            branch: branch.map(Box::new),
            ..statement.clone()
        };
        self.clone().flatten(is_whole).into_iter().map(copy).collect_vec()
    }

    /// Adds the JSON pointer of each statement, given the entry's own.
    pub(crate) fn pointers(&self, own: &str, all: &mut Vec<String>) {
        for (index, child) in self.children().iter().enumerate() {
            match self {
                Self::If(..) => child.pointers(&format!("{own}/Fn::If/{}", index + 1), all),
                _ => child.pointers(&format!("{own}/{index}"), all),
            }
        }
        if let Self::Statement(_) = self {
            all.push(own.to_owned());
        }
    }
}

impl OneOrMany<Statement> {
    fn first_branch(&self) -> Option<&Branch> {
        self.iter().find_map(|statement| statement.branch.as_deref())
    }

    /// [`Entry::of`] these statements, if one of them is inside a `Fn::If`.
    pub(crate) fn nested(&self) -> Option<Entry<&Statement>> {
        self.first_branch().map(|branch| (branch.code.nest)(self))
    }

    /// The statements that reading `entry` as the value of `Statement` gives.
    pub(crate) fn of_entry(entry: Entry<Statement>) -> Self {
        let is_list = entry.has_list();
        let all = entry.into_statements(true);
        if is_list { Self::Many(all) } else { Self::shortest(all) }
    }

    /// Brings the branches up to date after statements were added, moved or taken away, so that the
    /// policy equals what reading its JSON gives.
    pub(crate) fn regroup(&mut self) {
        if let Some(branch) = self.first_branch() {
            (branch.code.regroup)(self);
        }
    }

    pub(super) fn rebuild_branches(&mut self) {
        let entry = Entry::of(self);
        let all = entry.to_statements(true);
        *self = if entry.has_list() { Self::Many(all) } else { Self::shortest(all) };
    }
}
