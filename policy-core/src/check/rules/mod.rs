//! The rules, in three groups by what they need. To add one, add it to a file's `RULES`.

pub(super) mod catalogue;
pub(super) mod malformed;
pub(super) mod offline;

/// Where both rules of a pair fault one place, the second knows more, and only it is reported.
pub(super) const SUPERSEDED: &[(&str, &str)] = &[
    ("for_all_values_without_guard", "set_operator_on_single_value"),
    ("unsupported_action", "unknown_action"),
    ("unsupported_action", "unknown_service"),
    ("unsupported_action", "unmatched_action_wildcard"),
    ("oidc_subject_wildcard", "oidc_subject_format"),
    ("dynamodb_unused_key", "unsupported_condition_key"),
];

/// An unsupported action may just be misspelt, so it is hidden only once this rule has run.
pub(super) const LAST_OF_ACTION_NAMES: &str = "unmatched_action_wildcard";
