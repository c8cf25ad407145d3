//! Malformed values: wrong in every kind of policy, refused by `build`, and never allowed.

use crate::check::Rule;

pub(in crate::check) const RULES: &[&[Rule]] = &[];
