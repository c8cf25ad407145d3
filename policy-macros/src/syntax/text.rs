//! Literals: strings with their holes, and numbers.

use iam_policy_core::__private::{HOLE, Quoted};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::Lit;

use super::expression::is;
use super::{Shape, Text};
use crate::diagnostics::Diagnostics;

/// The value of a string literal, and whether it is raw.
pub fn string(literal: &Literal) -> Option<(String, bool)> {
    let source = literal.to_string();
    // Most strings have no escape, and this runs unoptimised.
    if let Some(plain) = source.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))
        && !plain.as_bytes().contains(&b'\\')
    {
        return Some((plain.to_owned(), false));
    }
    match source.starts_with(['"', 'r']).then(|| Lit::new(literal.clone()))? {
        Lit::Str(text) if text.suffix().is_empty() => Some((text.value(), source.starts_with('r'))),
        _ => None,
    }
}

/// The shape of a literal. `sign` is the minus before it, if any.
pub fn shape(literal: &Literal, sign: &str, diagnostics: &mut Diagnostics) -> Shape {
    let outcome = match string(literal).filter(|_| sign.is_empty()) {
        Some((value, _)) if !value.is_ascii() && value.contains(HOLE) => Err((
            "this string has the noncharacter U+FFFF in it".to_owned(),
            "remove it".to_owned(),
        )),
        Some((value, raw)) if raw || !value.as_bytes().contains(&b'{') => Ok((value, Vec::new())),
        Some((value, _)) => holes(&value, literal.span()),
        None => match number(literal) {
            Ok(number) => return Shape::Bare(format!("{sign}{number}")),
            Err(fault) => Err(fault),
        },
    };
    match outcome {
        Ok((value, holes)) => Shape::Text(Text { literal: literal.clone(), value, holes }),
        Err((message, help)) => {
            diagnostics.error(literal.span(), message, help);
            Shape::Invalid
        }
    }
}

/// A message and its help.
type Fault = (String, String);

/// A number in JSON's spelling.
fn number(literal: &Literal) -> Result<String, Fault> {
    let source = literal.to_string();
    let refuse = |why: &str| {
        Err((format!("{} {why}", Quoted(&source)), "write a string in double quotes".to_owned()))
    };
    match source.trim_start_matches('-').as_bytes() {
        [b'0', b'0'..=b'9', ..] => return refuse("has a leading zero, which a JSON number cannot"),
        [b'0'..=b'9', ..] => {}
        [b'"', .., b'"'] => {
            let help = "write `/` for JSON's `\\/`, and `\\u{e9}` for its `\\u00e9`; `include_policy!` reads JSON as it is";
            return Err(("strings in a macro have Rust's escapes".to_owned(), help.to_owned()));
        }
        _ => return refuse("is not a string, a number or a boolean"),
    }
    let (digits, suffix) = match Lit::new(literal.clone()) {
        Lit::Int(number) => (number.base10_digits().to_owned(), number.suffix().to_owned()),
        Lit::Float(number) => {
            let spelt = source.strip_suffix(number.suffix()).unwrap_or(&source).replace('_', "");
            (if spelt.ends_with('.') { spelt + "0" } else { spelt }, number.suffix().to_owned())
        }
        _ => return refuse("is not a number"),
    };
    let width = suffix.strip_prefix(['u', 'i', 'f']).unwrap_or("none");
    let typed = suffix.is_empty() || matches!(width, "8" | "16" | "32" | "64" | "128" | "size");
    if typed && digits.parse::<f64>().is_ok_and(f64::is_finite) {
        Ok(digits)
    } else {
        refuse("is not a number")
    }
}

/// Replaces each `{name}` with a `HOLE`, and gives the expressions that fill them.
fn holes(mut rest: &str, span: Span) -> Result<(String, Vec<TokenStream>), Fault> {
    let (mut value, mut holes) = (String::new(), Vec::new());
    while let Some(open) = rest.find('{') {
        let end = rest[open..].find('}').map_or(rest.len(), |close| open + close + 1);
        if rest[..open].ends_with('$') {
            if rest[open + 1..end].contains('{') {
                let help = "make the whole variable beforehand, and wrap it in `Pattern::new`; for a plain `{`, write a raw string";
                return Err(("a hole cannot stand inside `${…}`".to_owned(), help.to_owned()));
            }
            value += &rest[..end];
        } else {
            let hole = &rest[open..end];
            let path = hole[1..].strip_suffix('}').and_then(|path| field_path(path, span));
            holes.push(path.ok_or_else(|| no_hole(hole))?);
            value += &rest[..open];
            value.push(HOLE);
        }
        rest = &rest[end..];
    }
    Ok((value + rest, holes))
}

fn no_hole(braces: &str) -> Fault {
    let is_key = |(prefix, name): (&str, &str)| {
        prefix.len() > 2
            && name.len() > 3
            && name.starts_with(char::is_alphabetic)
            && !name.contains('(')
    };
    let help = match braces.split_once(':').is_some_and(is_key) && !braces.starts_with("{{") {
        true => format!("IAM's variables have a `$`: {}", Quoted(&format!("${braces}"))),
        false => "a hole is a variable or a field, as in `{bucket}` or `{config.bucket}`, so bind \
                  anything else with `let`; for a plain `{`, write a raw string: r\"…\""
            .to_owned(),
    };
    let braces = if braces.starts_with("{{") { "{{" } else { braces };
    (format!("{} is not a hole", Quoted(braces)), help)
}

/// Warns of each string in a Rust expression that looks as if it had holes, which stay text there.
pub fn warn_of_idle_holes(tokens: &[TokenTree], diagnostics: &mut Diagnostics) {
    let mut pending = vec![tokens.to_vec()];
    while let Some(tokens) = pending.pop() {
        // Macros such as `format!` fill their own, and so does `replace`.
        if tokens.iter().any(|token| matches!(token, TokenTree::Ident(name) if name == "replace" || name == "replacen")) {
            continue;
        }
        for (index, token) in tokens.iter().enumerate() {
            match (token, &tokens[..index]) {
                (_, [.., TokenTree::Ident(_), bang]) if is(bang, '!') => {}
                (TokenTree::Group(group), _) => pending.push(Vec::from_iter(group.stream())),
                (TokenTree::Literal(literal), _) => {
                    if let Some((value, false)) = string(literal)
                        && holes(&value, literal.span()).is_ok_and(|(_, holes)| !holes.is_empty())
                    {
                        let help = "use `format!`, or make the string itself the value; for a plain `{`, write a raw string";
                        diagnostics.warning(
                            literal.span(),
                            "holes are not filled inside a Rust expression",
                            help,
                        );
                    }
                }
                _ => {}
            }
        }
    }
}

/// `name.field.0`, with the literal's span so that it resolves in the caller's scope.
fn field_path(path: &str, span: Span) -> Option<TokenStream> {
    let name = |word: &str| {
        let letters = word
            .strip_prefix("r#")
            .unwrap_or(word)
            .chars()
            .all(|c| c.is_alphanumeric() || c == '_');
        let mut ident = letters.then(|| syn::parse_str::<Ident>(word).ok())??;
        ident.set_span(span);
        Some(ident)
    };
    let mut words = path.split('.');
    let root = match words.next()? {
        "self" => Ident::new("self", span),
        word => name(word)?,
    };
    let mut tokens = quote_spanned!(span=> #root);
    for word in words {
        tokens.extend(match word.parse::<u16>() {
            Ok(index) if index.to_string() == word => {
                let mut index = Literal::u16_unsuffixed(index);
                index.set_span(span);
                quote_spanned!(span=> .#index)
            }
            _ => name(word).map(|field| quote_spanned!(span=> .#field))?,
        });
    }
    Some(tokens)
}
