//! Conditions.

use super::{ConditionOperator, Value, Values};
use crate::Error;
use crate::wording::Quoted;

/// One test in a statement's `Condition`: an operator, a key and its values.
///
/// Every test of a statement must pass. Within one test, the values are alternatives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    pub(crate) operator: ConditionOperator,
    pub(crate) key: Value,
    pub(crate) values: Values,
    /// Under an `if` in a macro, so the finished statement may lack it.
    pub(crate) optional: bool,
}

impl Condition {
    pub(crate) fn new(operator: ConditionOperator, key: Value, values: Values) -> Self {
        Self { operator, key, values, optional: false }
    }

    /// The operator, with its prefix and suffix.
    #[must_use]
    pub fn operator(&self) -> ConditionOperator {
        self.operator
    }

    /// The condition key, such as `aws:SourceArn`.
    #[must_use]
    pub fn key(&self) -> &str {
        self.key.sketch()
    }

    /// The values that the request's is compared with.
    #[must_use]
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// The error for one key twice under one operator.
    #[doc(hidden)]
    #[must_use]
    pub fn repeated(operator: ConditionOperator, key: &str) -> Error {
        Error::new(format!("{} appears twice under `{operator}`", Quoted(key))).with_help(
            "if either value will do, put both in one list; merging them for you would turn AND into OR",
        )
    }
}

/// The tests under one operator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub(crate) operator: ConditionOperator,
    pub(crate) tests: Vec<Condition>,
}
