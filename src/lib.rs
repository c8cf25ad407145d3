//! AWS IAM policies in IAM's own syntax, checked while the program compiles.

pub use iam_policy_core::{
    Condition, ConditionOperator, Effect, Error, Intrinsic, Kind, Literal, Operator, Pattern,
    Policy, Principal, PrincipalType, SetOperator, Statement, Value, Version,
};

pub use iam_policy_core::{Finding, Level};

#[doc(hidden)]
pub mod __private {
    pub use iam_policy_core::__private::*;
}
