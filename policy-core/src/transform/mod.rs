//! Policies made from policies, and their comparison.

mod compose;
mod cover;
mod equivalent;
mod form;
mod minimize;
mod split;
