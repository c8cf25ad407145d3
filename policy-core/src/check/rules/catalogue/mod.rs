//! Rules that rest on the catalogue, or on another list that AWS adds to.

use crate::check::Rule;

pub(in crate::check) const RULES: &[&[Rule]] = &[];
