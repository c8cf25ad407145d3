//! The cases in which AWS's pages are silent or disagree, so that a decision is not certain.

use super::decide::Mismatch;
use super::layers::Layer;
use super::patterns::Patterns;
use super::{AttachedStatement, Request};
use crate::aws::short_forms;
use crate::aws::special_cases::Exception;
use crate::model::{Effect, Statement};
use crate::search::Search;
use crate::syntax::value_pattern::{Matching, ValuePattern};
use crate::wording::Quoted;

/// The entries of a `Resource` or `NotResource` that AWS may read otherwise than the evaluator does.
#[derive(Clone, Debug)]
pub(super) struct AmbiguousResources {
    /// Whether they stand under `NotResource`.
    is_negated: bool,
    /// Those with a `*` that ends a field, read so that it runs past colons.
    across_fields: Patterns,
    /// The first that is neither `*`, an ARN nor a known short form.
    unrecognised: Option<String>,
}

impl AmbiguousResources {
    /// `variables` says whether the policy's version has them.
    pub(super) fn of(statement: &Statement, variables: bool) -> Self {
        let (mut across_fields, mut unrecognised) = (Vec::new(), None);
        for entry in statement.resource.as_ref().map_or(&[][..], |clause| &clause.entries) {
            let text = entry.text_with_holes();
            if text.starts_with("arn:") && text.includes("*:") {
                across_fields.push(ValuePattern::new(text, Matching::Like, variables));
            } else if !["arn:", "*", "${"].iter().any(|start| text.starts_with(start))
                && short_forms::find(text).is_none()
            {
                unrecognised.get_or_insert_with(|| text.to_owned());
            }
        }
        let is_negated = statement.resource.as_ref().is_some_and(|clause| clause.negated);
        Self { is_negated, across_fields: Patterns::new(across_fields), unrecognised }
    }

    /// How an entry may match the request's resource, although the evaluator finds that none does.
    fn other_reading(&self, request: &Request) -> Option<String> {
        if self.across_fields.matches(request.resource().as_bytes(), request) {
            return Some(
                "has a `*` that matches only if it runs past the colon that ends its field".into(),
            );
        }
        let text = self.unrecognised.as_ref()?;
        Some(format!(
            "has the resource {}, which is no ARN but which a service may expand",
            Quoted(text)
        ))
    }
}

/// The unsettled cases that `request` meets, whatever the policies are.
pub(super) fn of_request(request: &Request) -> Vec<String> {
    let mut cases = Vec::new();
    for case in request.special_cases().iter() {
        if let Exception::UnsettledFor(caller_type, description) = case.exception
            && caller_type == request.caller_type()
        {
            cases.push(description.to_owned());
        }
    }
    cases
}

/// Adds the unsettled cases that `statement` meets in a request for one of its actions.
pub(super) fn of_statement(
    statement: &AttachedStatement,
    request: &Request,
    has_boundary: bool,
    cases: &mut Vec<String>,
) {
    let AttachedStatement { prepared, layer, name, ambiguous_resources } = statement;
    let has_resource = prepared.has_resource(request, *layer == Layer::Resource);
    let rest = statement.apply_to_any_resource(request, has_boundary);
    if rest.is_ok()
        && has_resource == ambiguous_resources.is_negated
        && let Some(reading) = ambiguous_resources.other_reading(request)
    {
        cases.push(format!("{name} {reading}"));
    }
    if has_resource && matches!(rest, Ok(_) | Err(Mismatch::Condition)) {
        for test in &prepared.tests {
            if let Some(case) = test.undefined(request) {
                let key = Quoted(test.source.key());
                cases.push(format!("{case} (`{}` on {key})", test.operator()));
            }
        }
    }
    let needs_principal = matches!(layer, Layer::Resource | Layer::Endpoint);
    if prepared.principal.is_some() != needs_principal && *layer != Layer::Rcp {
        let fault = if needs_principal { "lacks" } else { "has" };
        cases.push(format!("{name} {fault} a `Principal`, so it cannot be attached there"));
    }
    let Some(clause) = &prepared.principal else { return };
    if clause.entries.untyped {
        cases.push(format!("the principal of {name} has no type"));
    }
    if has_resource
        && rest.is_ok()
        && prepared.effect == Effect::Deny
        && clause.negated
        && clause.entries.reach(request.caller()).is_some()
        && !clause.entries.has_whole_chain(request.caller())
    {
        cases.push("`NotPrincipal` lists only some of the caller, its role and its account".into());
    }
}
