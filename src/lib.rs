//! AWS IAM policies in IAM's own syntax, checked while the program compiles.

mod macros;

pub use iam_policy_core::{
    Condition, ConditionOperator, Effect, Error, Intrinsic, Kind, Literal, Operator, Pattern,
    Policy, Principal, PrincipalType, SetOperator, Statement, Value, Version,
};

pub use iam_policy_core::{Finding, Level, PolicyBuilder, StatementBuilder};

/// Every AWS service, with its actions, resource types and condition keys.
///
/// The data is part of the library and needs no network. It is only linked into a program that
/// calls something here, or [`Policy::check`].
pub mod catalogue {
    pub use iam_policy_core::catalogue::{
        AccessLevel, Action, ResourceType, action, date, expand, services, with_access_level,
    };
}

/// What a policy allows: decisions on single requests, and guarantees about all of them.
///
/// Nothing here needs an AWS account or a network. Start at [`Evaluator`](eval::Evaluator).
pub mod eval {
    pub use iam_policy_core::eval::{
        ContextValue, Counterexample, Decision, Doubt, Evaluator, EvaluatorBuilder, Explanation,
        Request, Verdict, allows, never, never_on, not_public, within,
    };
}

/// The manual.
#[cfg(doc)]
pub mod guide {
    #[doc = include_str!("../docs/syntax.md")]
    pub mod syntax {}
    #[doc = include_str!("../docs/json.md")]
    pub mod json {}
    #[doc = include_str!("../docs/composing.md")]
    pub mod composing {}
    #[doc = include_str!("../docs/rules.md")]
    pub mod rules {}
    #[doc = include_str!("../docs/testing.md")]
    pub mod testing {}
}

#[cfg(doctest)]
#[doc = include_str!("../docs/java.md")]
mod java {}

#[doc(hidden)]
pub mod __private {
    pub use iam_policy_core::__private::*;
    pub use iam_policy_macros::*;
}
