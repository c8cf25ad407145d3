//! Paths and expressions for core's values, as an expansion writes them.
//!
//! `root` is the user's path to `iam_policy`.

use iam_policy_core::__private::{self as core, Branch, Element, Field, Keyword, OtherSide, Slot};
use iam_policy_core::{ConditionOperator, Kind, Level, Position, SetOperator, Version};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

fn variant(keyword: impl Keyword) -> Ident {
    Ident::new(keyword.variant(), Span::call_site())
}

pub fn option(value: Option<TokenStream>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

pub fn kind(root: &TokenStream, kind: Kind) -> TokenStream {
    let kind = variant(kind);
    quote!(#root::Kind::#kind)
}

pub(super) fn version(root: &TokenStream, version: Version) -> TokenStream {
    let version = variant(version);
    quote!(#root::Version::#version)
}

pub(super) fn element(root: &TokenStream, element: Element) -> TokenStream {
    let element = variant(element);
    quote!(#root::__private::Element::#element)
}

pub(super) fn level(root: &TokenStream, level: Level) -> TokenStream {
    match level {
        Level::Note => quote!(#root::Level::Note),
        Level::Warning => quote!(#root::Level::Warning),
        Level::Error => quote!(#root::Level::Error),
    }
}

pub(super) fn operator(root: &TokenStream, operator: ConditionOperator) -> TokenStream {
    let base = variant(operator.base());
    let mut tokens = quote!(#root::__private::plain_operator(#root::Operator::#base));
    tokens.extend(operator.set_operator().map(|set| match set {
        SetOperator::ForAllValues => quote!(.for_all_values()),
        SetOperator::ForAnyValue => quote!(.for_any_value()),
    }));
    tokens.extend(operator.has_if_exists().then(|| quote!(.if_exists())));
    tokens
}

/// The tuple of one member of the public enum called `name`.
fn holding(root: &TokenStream, name: TokenStream, member: impl Keyword) -> TokenStream {
    let member = variant(member);
    quote!((#root::#name::#member))
}

pub(super) fn slot(root: &TokenStream, slot: Slot) -> TokenStream {
    let of_type = |principal_type| holding(root, quote!(PrincipalType), principal_type);
    let (name, inside) = match slot {
        Slot::Sid => (quote!(Sid), None),
        Slot::Action => (quote!(Action), None),
        Slot::NotAction => (quote!(NotAction), None),
        Slot::Resource => (quote!(Resource), None),
        Slot::NotResource => (quote!(NotResource), None),
        Slot::Principal(principal_type) => (quote!(Principal), Some(of_type(principal_type))),
        Slot::NotPrincipal(principal_type) => (quote!(NotPrincipal), Some(of_type(principal_type))),
    };
    quote!(#root::__private::Slot::#name #inside)
}

pub(super) fn field(root: &TokenStream, field: Field) -> TokenStream {
    let of_operator = |operator| Some(holding(root, quote!(Operator), operator));
    let (name, inside) = match field {
        Field::Label => (quote!(Label), None),
        Field::Action => (quote!(Action), None),
        Field::Resource => (quote!(Resource), None),
        Field::Key => (quote!(Key), None),
        Field::Intrinsic => (quote!(Intrinsic), None),
        Field::Principal(principal_type) => {
            (quote!(Principal), Some(holding(root, quote!(PrincipalType), principal_type)))
        }
        Field::Operand(operator) => (quote!(Operand), of_operator(operator)),
        Field::ArnOperand(operator) => (quote!(ArnOperand), of_operator(operator)),
    };
    quote!(#root::__private::Field::#name #inside)
}

pub(super) fn position(root: &TokenStream, position: Position) -> TokenStream {
    let name = match position {
        Position::Elements => quote!(Elements),
        Position::Effect => quote!(Effect),
        Position::Principal => quote!(Principal),
        Position::Condition => quote!(Condition),
        Position::Keys(keys_of) => {
            let keys_of = operator(root, keys_of);
            quote!(Keys(#keys_of))
        }
        // Nothing is known of a statement that an intrinsic stands for.
        _ => quote!(Statement),
    };
    quote!(#root::Position::#name)
}

pub(super) fn branch(root: &TokenStream, branch: &Branch) -> TokenStream {
    let from = quote!(::core::convert::From::from);
    let step = |step: &core::Step| match step {
        core::Step::Item(index) => quote!(#root::__private::Step::Item(#index)),
        core::Step::Side { condition, when, other } => {
            let (condition, other) = (
                &**condition,
                match other {
                    OtherSide::NoValue => quote!(NoValue),
                    OtherSide::EmptyList => quote!(EmptyList),
                    OtherSide::Statements => quote!(Statements),
                },
            );
            quote!(#root::__private::Step::Side {
                condition: #from(#condition),
                when: #when,
                other: #root::__private::OtherSide::#other,
            })
        }
    };
    let (steps, is_whole) = (branch.steps.iter().map(step), branch.is_whole);
    quote!(#root::__private::Branch::new(#from([#(#steps),*]), #is_whole))
}
