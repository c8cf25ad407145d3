//! The rules, in three groups by what they need. To add one, add it to a file's `RULES`.

pub(super) mod catalogue;
pub(super) mod malformed;
pub(super) mod offline;
