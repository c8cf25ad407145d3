//! Rules that need no catalogue. Their errors are checked again on a policy with run-time parts.

use crate::check::Rule;

pub(in crate::check) const RULES: &[&[Rule]] = &[];
