//! The macros, step by step: parse, lower, check, prove, expand.

use iam_policy_core::__private::{
    Levels, Part, Site, check, check_alternatives, statement_pointer,
};
use iam_policy_core::{Finding, Level};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

use crate::diagnostics::{Diagnostics, Place};
use crate::ensure;
use crate::file::PolicyFile;
use crate::lower::{self, Lowered, Settings, draft_name};
use crate::syntax::{self, Item, Node, Shape};

/// `root` is the user's path to `iam_policy`, here and below.
pub fn policy(root: &TokenStream, input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let lowered = lower::policy(root, syntax::parse(input, &mut diagnostics), &mut diagnostics);
    let items = verify(&lowered, true, &mut diagnostics);
    build(root, &lowered, items, "policy", diagnostics)
}

pub fn statement(root: &TokenStream, input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let lowered = lower::statement(root, syntax::parse(input, &mut diagnostics), &mut diagnostics);
    let items = verify(&lowered, false, &mut diagnostics);
    build(root, &lowered, items, "statement", diagnostics)
}

pub fn policy_json(root: &TokenStream, input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let lowered = lower::policy(root, syntax::parse(input, &mut diagnostics), &mut diagnostics);
    let items = verify(&lowered, true, &mut diagnostics);
    if let Some(place) = lowered.run_time {
        let help = "`policy_json!` takes literals only; use `policy!` and `to_json`";
        diagnostics.error(place, "this is only known at run time", help);
    }
    let json = lowered.policy.to_json();
    diagnostics.expand(items, quote!(#json))
}

pub fn include_policy(root: &TokenStream, input: TokenStream) -> TokenStream {
    let (mut diagnostics, mut settings) = (Diagnostics::default(), Settings::default());
    let mut items = syntax::parse(input, &mut diagnostics);
    settings.take_from(&mut items, &mut diagnostics);
    let file = match items.as_slice() {
        [Item::Value(Node { shape: Shape::Text(path), place })] if path.holes.is_empty() => {
            PolicyFile::read(&path.value, place.first, &mut diagnostics).map(|file| (file, *place))
        }
        [Item::Value(Node { shape: Shape::Invalid, .. })] => None,
        _ => {
            let place = items.first().map_or_else(|| Span::call_site().into(), Item::place);
            let help =
                "write `include_policy!(\"policies/ci.json\")`; `#![…]` attributes may come first";
            diagnostics.error(place, "expected the path of a JSON file, as a string literal", help);
            None
        }
    };
    let Some((file, place)) = file else {
        return diagnostics.expand(TokenStream::new(), TokenStream::new());
    };

    let mut levels = Levels::default();
    for &(rule, level) in &settings.levels {
        levels.set(None, rule, level);
    }
    file.report(&check(&file.policy, settings.kind, &levels), &mut diagnostics);
    let blame = |index| (place, file.origins(&[&statement_pointer(&file.policy, index)]).concat());
    let mut items = ensure::prove(&file.policy, &settings, &blame, &mut diagnostics);
    items.extend(file.watch.clone());
    let json = file.policy.to_json();
    diagnostics.expand(items, quote!(#root::__private::included(#json)))
}

/// Reports the findings and the broken guarantees. Gives the items that the expansion needs.
fn verify(lowered: &Lowered, whole_policy: bool, diagnostics: &mut Diagnostics) -> TokenStream {
    let flawed = diagnostics.error_count() > 0;
    let mut levels = lowered.levels.clone();
    levels.need_only(Level::Warning);
    let mut findings = check(&lowered.policy, lowered.settings.kind, &levels);
    let texts =
        Vec::from_iter(lowered.alternatives.iter().map(|(site, text, _)| (*site, text.as_str())));
    let mut chosen =
        check_alternatives(&lowered.policy, lowered.settings.kind, &levels, &texts, &findings);
    let stands = |finding: &Finding| {
        finding.level() > Level::Note
            && (whole_policy || matches!(finding.site(), Site::In(..)))
            && (!flawed || lowered.places.stands_despite_errors(finding))
    };
    findings.retain(stands);
    chosen.retain(|(_, finding)| stands(finding));
    let mut items = TokenStream::new();
    if !findings.is_empty() || !chosen.is_empty() || !lowered.settings.guarantees.is_empty() {
        let place_of = lowered.places.finder();
        for (index, finding) in &chosen {
            let (site, _, place) = lowered.alternatives[*index];
            let place = if finding.site() == site { place } else { place_of(finding.site()) };
            diagnostics.finding(place, "", finding);
        }
        for finding in &findings {
            diagnostics.finding(place_of(finding.site()), "", finding);
        }
        if !flawed {
            let blame = |index| -> (Place, String) {
                (place_of(Site::In(index, Part::Whole)), String::new())
            };
            items = ensure::prove(&lowered.policy, &lowered.settings, &blame, diagnostics);
        }
    }
    // A constant that does not exist has been reported as an unknown action.
    if diagnostics.error_count() == 0 {
        items.extend(lowered.assertions.clone());
    }
    items
}

/// The builder calls, ending in the draft's method called `product`.
fn build(
    root: &TokenStream,
    lowered: &Lowered,
    mut body: TokenStream,
    product: &str,
    diagnostics: Diagnostics,
) -> TokenStream {
    let draft = draft_name();
    body.extend(lowered.calls.clone());
    if lowered.run_time.is_none() {
        let finish = format_ident!("{product}");
        return diagnostics.expand(body, quote!(#draft.#finish()));
    }
    if let Some(kind) = lowered.settings.kind {
        let kind = format_ident!("{}", format!("{kind:?}"));
        body.extend(quote!(#draft.check_as(#root::Kind::#kind);));
    }
    let finish = format_ident!("try_{product}");
    diagnostics.expand(body, quote!(#draft.#finish()))
}
