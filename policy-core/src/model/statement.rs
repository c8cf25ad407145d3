//! Statements.

use super::{
    Block, Condition, ConditionOperator, Effect, Element, Principal, Principals, Value, Values,
};
use crate::Error;

/// One statement of a policy. Make one with `statement!`, [`Statement::allow`] or [`Statement::deny`].
///
/// A getter for an element that the statement lacks gives an empty list.
///
/// ```
/// use iam_policy::{Effect, statement};
///
/// let list = statement! { Allow { Action: "s3:ListAllMyBuckets", Resource: "*" } };
/// assert_eq!(list.effect(), Effect::Allow);
/// assert_eq!(list.actions(), ["s3:ListAllMyBuckets"]);
/// assert!(list.not_actions().is_empty());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Statement {
    pub(crate) sid: Option<Value>,
    pub(crate) effect: Effect,
    pub(crate) principal: Option<Clause<Principals>>,
    pub(crate) action: Option<Clause<Values>>,
    pub(crate) resource: Option<Clause<Values>>,
    pub(crate) condition: Option<Vec<Block>>,
    pub(crate) branch: Option<Box<Branch>>,
    /// Under an `if` or `for` in a macro, so the finished policy may lack it.
    pub(crate) optional: bool,
    pub(crate) origin: Origin,
}

/// Whether `${…}` was a variable in the policy that a statement comes from; `None` if it comes from
/// a builder. It guards a move to another policy, and is no part of the statement's value.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct Origin(pub(crate) Option<bool>);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::hash::Hash for Origin {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

/// An element that has a `Not` form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Clause<T> {
    pub(crate) negated: bool,
    pub(crate) entries: T,
}

/// The side of a CloudFormation `Fn::If` on which a statement stands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    pub(crate) condition: String,
    pub(crate) when: bool,
    /// The other side is a statement too, not `AWS::NoValue`.
    pub(crate) paired: bool,
}

impl Branch {
    /// The error for a `Fn::If` around statements that has another shape.
    pub fn misshapen() -> Error {
        Error::new("`Fn::If` in place of a statement takes a condition's name and two sides")
            .with_help(
                "each side is a statement or `{\"Ref\": \"AWS::NoValue\"}`; \
                 combine conditions in the template rather than nesting `Fn::If`",
            )
    }
}

/// One entry of the `Statement` list as it is written.
#[derive(Clone, Copy)]
pub(crate) enum Entry<'a> {
    Plain(&'a Statement),
    Choice(&'a str, [Option<&'a Statement>; 2]),
}

impl<'a> Entry<'a> {
    /// Groups statements into entries: the two sides of one `Fn::If` share one.
    pub(crate) fn all(mut rest: &'a [Statement]) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let first = rest.split_off_first()?;
            let Some(branch) = &first.branch else { return Some(Self::Plain(first)) };
            if !branch.when {
                return Some(Self::Choice(&branch.condition, [None, Some(first)]));
            }
            let next = rest.first().and_then(|next| next.branch.as_deref());
            let paired = next.is_some_and(|next| {
                branch.paired && next.paired && !next.when && next.condition == branch.condition
            });
            let second = if paired { rest.split_off_first() } else { None };
            Some(Self::Choice(&branch.condition, [Some(first), second]))
        })
    }
}

fn side<T>(clause: &Option<Clause<T>>, negated: bool) -> Option<&T> {
    clause.as_ref().filter(|clause| clause.negated == negated).map(|clause| &clause.entries)
}

impl Statement {
    pub(crate) const fn new(effect: Effect) -> Self {
        Self {
            sid: None,
            effect,
            principal: None,
            action: None,
            resource: None,
            condition: None,
            branch: None,
            optional: false,
            origin: Origin(None),
        }
    }

    /// The `Sid`.
    #[must_use]
    pub fn sid(&self) -> Option<&Value> {
        self.sid.as_ref()
    }

    /// The `Effect`.
    #[must_use]
    pub fn effect(&self) -> Effect {
        self.effect
    }

    /// The entries of `Principal`, grouped by type.
    #[must_use]
    pub fn principals(&self) -> Vec<Principal> {
        side(&self.principal, false).map_or_else(Vec::new, Principals::to_vec)
    }

    /// The entries of `NotPrincipal`, grouped by type.
    #[must_use]
    pub fn not_principals(&self) -> Vec<Principal> {
        side(&self.principal, true).map_or_else(Vec::new, Principals::to_vec)
    }

    /// The entries of `Action`.
    #[must_use]
    pub fn actions(&self) -> &[Value] {
        side(&self.action, false).map_or(&[], |values| values)
    }

    /// The entries of `NotAction`.
    #[must_use]
    pub fn not_actions(&self) -> &[Value] {
        side(&self.action, true).map_or(&[], |values| values)
    }

    /// The entries of `Resource`.
    #[must_use]
    pub fn resources(&self) -> &[Value] {
        side(&self.resource, false).map_or(&[], |values| values)
    }

    /// The entries of `NotResource`.
    #[must_use]
    pub fn not_resources(&self) -> &[Value] {
        side(&self.resource, true).map_or(&[], |values| values)
    }

    /// The tests of `Condition`, grouped by operator.
    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.blocks().iter().flat_map(|block| &block.tests)
    }

    /// For a statement inside a CloudFormation `Fn::If`: the name of the template's condition, and
    /// the value it must have for the statement to be deployed.
    #[must_use]
    pub fn template_condition(&self) -> Option<(&str, bool)> {
        self.branch.as_ref().map(|branch| (branch.condition.as_str(), branch.when))
    }

    pub(crate) fn blocks(&self) -> &[Block] {
        self.condition.as_deref().unwrap_or(&[])
    }

    /// The index and tests of the block for `operator`, added if there is none yet.
    pub(crate) fn block_mut(
        &mut self,
        operator: ConditionOperator,
    ) -> (usize, &mut Vec<Condition>) {
        let blocks = self.condition.get_or_insert_default();
        let index =
            blocks.iter().position(|block| block.operator == operator).unwrap_or_else(|| {
                blocks.push(Block { operator, tests: Vec::new() });
                blocks.len() - 1
            });
        (index, &mut blocks[index].tests)
    }

    /// `Action` and `Resource`, or their `Not` forms, where present.
    pub(crate) fn lists(&self) -> impl Iterator<Item = (Element, &Values)> {
        [(Element::Action, &self.action), (Element::Resource, &self.resource)]
            .into_iter()
            .filter_map(|(element, clause)| {
                clause.as_ref().map(|clause| (element.negated_if(clause.negated), &clause.entries))
            })
    }

    /// The `Sid`, unless it is empty or not known.
    pub(crate) fn label(&self) -> Option<&str> {
        self.sid.as_ref()?.known().filter(|sid| !sid.is_empty())
    }

    /// Whether the deployed policy is sure to have this statement.
    pub(crate) fn is_certain(&self) -> bool {
        !self.optional && self.branch.is_none()
    }

    /// Whether it needs CloudFormation before it means anything.
    pub(crate) fn is_unresolved(&self) -> bool {
        self.branch.is_some() || self.find_value(Value::is_unresolved).is_some()
    }
}
