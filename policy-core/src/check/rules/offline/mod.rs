//! Rules that need no catalogue. Their errors are checked again on a policy with run-time parts.

mod arns;
mod contradictions;
mod document;
mod dynamodb;
mod elements;
mod exposure;
mod guards;
mod intent;
mod names;
mod oidc;
mod operators;
mod principals;
mod privileges;
mod questions;
mod redundancy;
mod scope;
mod size;
mod text;
mod trust;
mod values;
mod variables;

use crate::check::Rule;

pub(in crate::check) const RULES: &[&[Rule]] = &[
    text::RULES,
    variables::RULES,
    document::RULES,
    size::RULES,
    elements::RULES,
    scope::RULES,
    principals::RULES,
    arns::RULES,
    names::RULES,
    trust::RULES,
    oidc::RULES,
    operators::RULES,
    values::RULES,
    contradictions::RULES,
    guards::RULES,
    intent::RULES,
    exposure::RULES,
    privileges::RULES,
    dynamodb::RULES,
    redundancy::RULES,
];

/// After an error or warning of one of these, later rules take the value as unknown.
pub(in crate::check) const CONCLUSIVE: &[&str] = &[
    "unsupported_character",
    "invisible_character",
    "template_placeholder",
    "unsupported_resource",
    "wildcard_principal",
    "invalid_arn_account",
    "short_arn",
    "wildcard_in_arn_service",
    "deprecated_condition_key",
];
