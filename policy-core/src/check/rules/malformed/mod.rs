//! Malformed values: wrong in every kind of policy, refused by `build`, and never allowed.
//!
//! Nobody can overrule these, so whatever AWS may accept now or later is left to the other groups.

mod conditions;
mod intrinsics;
mod names;
mod principals;
mod structure;

pub(super) use names::field_fault;

use crate::check::Rule;

pub(in crate::check) const RULES: &[&[Rule]] =
    &[structure::RULES, names::RULES, principals::RULES, conditions::RULES, intrinsics::RULES];

/// What is wrong with a value, and what to write.
type Fault = (&'static str, &'static str);
