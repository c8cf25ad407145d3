//! Rust's two ways to choose a value. String literals in them are the policy's own text.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use super::expression::{body_index, is, is_word};
use super::parse::tokens_of;
use super::{Node, Shape, text};
use crate::diagnostics::{Diagnostics, Place};

/// What goes before a block, and the value that the block gives.
pub type Branch = (TokenStream, Node);

fn string(tokens: &[TokenTree]) -> Option<&proc_macro2::Literal> {
    match tokens {
        [TokenTree::Literal(literal)] => text::string(literal).map(|_| literal),
        _ => None,
    }
}

/// The branches of `if … { "a" } else { b }`, if one of them is a string literal.
pub fn if_else(mut rest: &[TokenTree], diagnostics: &mut Diagnostics) -> Option<Vec<Branch>> {
    let mut arms = Vec::new();
    while let [keyword, ..] = rest {
        let index = body_index(rest)?;
        let (head, [braces @ TokenTree::Group(body), after @ ..]) = rest.split_at(index) else {
            return None;
        };
        // Only a bare `else` may be last, and only it has a head of one word.
        if !is_word(keyword, if arms.is_empty() { "if" } else { "else" })
            || after.is_empty() != (index == 1 && !arms.is_empty())
        {
            return None;
        }
        let tokens = tokens_of(body.stream());
        let is_block = tokens.is_empty() || tokens.iter().any(|token| is(token, ';'));
        arms.push((head, if is_block { vec![braces.clone()] } else { tokens }));
        rest = after;
    }
    arms.iter().find_map(|(_, tokens)| string(tokens))?;
    let branch = |(head, tokens): (&[TokenTree], Vec<TokenTree>)| {
        let place = Place::of(&tokens);
        let shape = match string(&tokens) {
            Some(literal) => text::shape(literal, "", diagnostics),
            None => Shape::Expression(tokens),
        };
        (head.iter().cloned().collect(), Node { place, shape })
    };
    Some(arms.into_iter().map(branch).collect())
}

/// The one branch of `….then_some("a")`.
pub fn then_some(tokens: &[TokenTree], diagnostics: &mut Diagnostics) -> Option<Branch> {
    let (TokenTree::Group(arguments), call @ [_, .., dot, method]) = tokens.split_last()? else {
        return None;
    };
    if !is(dot, '.')
        || !is_word(method, "then_some")
        || arguments.delimiter() != Delimiter::Parenthesis
    {
        return None;
    }
    let argument = tokens_of(arguments.stream());
    let shape = text::shape(string(&argument)?, "", diagnostics);
    Some((quote!(if (#(#call)*(())).is_some()), Node { place: Place::of(&argument), shape }))
}
