//! The run-time half of `iam-policy`. Depend on that crate instead:
//! this one's own interface may change in any release.

mod aws;
mod build;
pub mod catalogue;
mod check;
mod collect;
mod diff;
mod error;
pub mod eval;
mod guarantee;
mod json;
mod model;
mod prove;
mod search;
mod small_map;
mod sort;
mod syntax;
mod transform;
mod wording;

pub use build::{PolicyBuilder, StatementBuilder};
pub use check::{Checker, CheckerBuilder, Finding, Level};
pub use error::Error;
pub use model::{
    Condition, ConditionOperator, Effect, Intrinsic, Kind, Literal, Operator, Pattern, Policy,
    Position, Principal, PrincipalType, SetOperator, Statement, Value, Version,
};

/// For the macros, their expansions and the project's tasks. Not part of the interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::build::{ArmProbe, Slot, StatementDraft, ValuesDraft};
    pub use crate::build::{Draft, ItemProbe, Probe, all_begin, fill_arn, included, same_text};
    pub use crate::build::{
        Field, Filling, HoleProbe, Refusal, checked_arn, fill, foresee_refusal,
    };
    pub use crate::build::{only_statement, plain_pieces, try_only_statement};
    pub use crate::catalogue::service_module::{Module, ModuleItem, action_list, constant};
    pub use crate::check::{Fragment, check_fragment};
    pub use crate::check::{Help, KnownNames, Levels, Rule, help_of, rule_lists, rules};
    pub use crate::check::{
        KindRules, refuse_denied, refuse_errors, refuse_malformed, refuse_malformed_parts,
    };
    pub use crate::check::{RunTimeParts, alternative_of, check_outline, has_no_error};
    pub use crate::check::{check, check_guarantee_names, settable_rule};
    pub use crate::guarantee::{Enforced, Failure, Guarantee, enforce, prove_on_source};
    pub use crate::json::tree_text;
    pub use crate::json::{decode, locate};
    pub use crate::model::{Arm, Choice, ChoiceKind, Hole, Outline};
    pub use crate::model::{Branch, Element, Elements, HOLE, Keyword, Part, Site, Tree, repeated};
    pub use crate::model::{Entry, OtherSide, Step, if_arguments, misshapen_if};
    pub use crate::model::{Found, MOST_NESTED, ValueKind, too_deep};
    pub use crate::model::{KeyMembers, Member, MemberName, Members, StatementMembers};
    pub use crate::model::{guess_operator, plain_operator, repeated_key, untyped_principal};
    pub use crate::model::{push_segment, statement_pointer, value_at};
    pub use crate::wording::{Quoted, did_you_mean, list, nearest};
}
