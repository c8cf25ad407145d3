//! The procedural macros of `iam-policy`. Depend on that crate instead.
