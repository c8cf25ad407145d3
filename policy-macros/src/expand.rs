//! The macros, step by step: parse, lower, outline, verify, emit.

use iam_policy_core::__private::{Outline, RunTimeParts, check_outline, statement_pointer};
use iam_policy_core::Level;
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::diagnostics::Diagnostics;
use crate::emit::{self, Target, names};
use crate::file::PolicyFile;
use crate::guarantee::{self, Enforcement, Subject};
use crate::lower::{self, plan::Plan};
use crate::outline::{self, Outlined};
use crate::settings::Settings;
use crate::syntax::{self, Item, Node, Shape};
use crate::verify::{Input, Product, verify};

/// `root` is the user's path to `iam_policy`, here and below.
pub fn policy(root: &TokenStream, input: TokenStream) -> TokenStream {
    Expansion::new(root, Product::Policy, input).into_calls()
}

pub fn statement(root: &TokenStream, input: TokenStream) -> TokenStream {
    Expansion::new(root, Product::Statement, input).into_calls()
}

pub fn policy_json(root: &TokenStream, input: TokenStream) -> TokenStream {
    let mut expansion = Expansion::new(root, Product::Policy, input);
    let outlined = expansion.outline();
    let json = outlined.outline.policy.to_json();
    let (preamble, assertions) =
        (expansion.verify(&outlined.expanded()).preamble, expansion.assertions());
    let Expansion { plan, settings, mut diagnostics, .. } = expansion;
    if let Some(place) = settings.run_time().or(plan.run_time) {
        let help = "`policy_json!` takes literals only; use `policy!` and `to_json`";
        diagnostics.error(place, "this is only known at run time", help);
    }
    diagnostics.expand(quote!(#preamble #assertions), settings.watching_literal(&json))
}

pub fn include_policy(root: &TokenStream, input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let mut settings = Settings::of_package(&mut diagnostics);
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

    let (outline, levels) = (Outline::of(&file.policy), settings.policy_levels());
    file.report(
        &check_outline(&outline, settings.kind, &levels, &settings.known),
        &mut diagnostics,
    );
    let blame = |index| (place, file.origins(&[&statement_pointer(&file.policy, index)]).concat());
    let subject = Subject { outline: &outline, has_run_time_part: false, blame: &blame };
    let enforcement = guarantee::prove(root, &subject, &settings, &mut diagnostics);
    let (watches, watch, preamble) = (settings.watches(), &file.watch, &enforcement.preamble);
    let json = file.policy.to_json();
    let mut policy = quote!(#root::__private::included(#json));
    if settings.run_time().is_some() {
        policy = enforcement.around(quote!(::core::result::Result::<_, #root::Error>::Ok(#policy)));
    }
    diagnostics.expand(quote!(#watches #watch #preamble), policy)
}

/// A macro that holds a policy or a statement, once it is lowered.
struct Expansion<'a> {
    root: &'a TokenStream,
    product: Product,
    plan: Plan,
    settings: Settings,
    diagnostics: Diagnostics,
}

impl<'a> Expansion<'a> {
    fn new(root: &'a TokenStream, product: Product, input: TokenStream) -> Self {
        let mut diagnostics = Diagnostics::default();
        let mut settings = Settings::of_package(&mut diagnostics);
        let items = syntax::parse(input, &mut diagnostics);
        let plan = match product {
            Product::Policy => lower::policy(root, items, &mut settings, &mut diagnostics),
            Product::Statement => lower::statement(root, items, &mut settings, &mut diagnostics),
        };
        Self { root, product, plan, settings, diagnostics }
    }

    fn outline(&mut self) -> Outlined {
        outline::of(&self.plan, &self.settings, &mut self.diagnostics)
    }

    fn verify(&mut self, outlined: &Outlined) -> Enforcement {
        let (product, settings) = (self.product, &self.settings);
        let has_run_time_part = self.plan.run_time.is_some();
        let input = Input { product, settings, outlined, has_run_time_part };
        verify(self.root, &input, &mut self.diagnostics)
    }

    /// After an error there are none: a constant that does not exist is an unknown action already.
    fn assertions(&self) -> TokenStream {
        match self.diagnostics.error_count() {
            0 => emit::assertions(self.root, &self.plan.constants),
            _ => TokenStream::new(),
        }
    }

    /// The calls that build the product.
    fn into_calls(mut self) -> TokenStream {
        let outlined = self.outline();
        let gives_result = self.plan.run_time.or(self.settings.run_time()).is_some();
        let finished = self.finished(&outlined, gives_result);
        let enforcement = self.verify(&outlined.expanded());
        // Only a stated kind has rules that are run again and heed the levels.
        let is_checked_again = gives_result && self.settings.kind.is_some();
        let levels = is_checked_again.then_some(self.settings.levels.as_slice());
        let calls = emit::calls(self.root, &self.plan, levels);
        if self.diagnostics.error_count() > 0 {
            return self.diagnostics.expand(calls, TokenStream::new());
        }
        let (watches, preamble, assertions) =
            (self.settings.watches(), &enforcement.preamble, self.assertions());
        let value = enforcement.around(quote!({ #calls #finished }));
        self.diagnostics.expand(quote!(#watches #preamble #assertions), value)
    }

    /// The expression that turns the filled draft into the product.
    fn finished(&self, outlined: &Outlined, gives_result: bool) -> TokenStream {
        let (root, draft, kind) = (self.root, Target::Policy.variable(), self.settings.kind);
        let parts = || {
            let bits = RunTimeParts::of(&outlined.outline, kind, &outlined.levels).bits();
            quote!(#root::__private::RunTimeParts::from_bits(#bits))
        };
        let declared = match outlined.known.other_services() {
            [] => quote!(#draft),
            prefixes => quote!(#draft.with_other_services(&[#(#prefixes),*])),
        };
        let policy = match kind.map(|kind| names::kind(root, kind)) {
            _ if !gives_result => quote!(#draft.finish()),
            Some(kind) if outlined.levels.raises_to(Level::Error) => {
                quote!(#declared.check_denied(#kind))
            }
            Some(kind) => {
                let parts = parts();
                quote!(#declared.check_as(const { #root::__private::KindRules::of(#kind) }, #parts))
            }
            None => {
                let parts = parts();
                quote!(#draft.check(#parts))
            }
        };
        match (self.product, gives_result) {
            (Product::Policy, _) => policy,
            (Product::Statement, false) => quote!(#root::__private::only_statement(#policy)),
            (Product::Statement, true) => quote!(#root::__private::try_only_statement(#policy)),
        }
    }
}
