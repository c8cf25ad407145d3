//! The parser: items separated by commas, in braces and brackets.

use iam_policy_core::__private::{Element, Quoted};
use iam_policy_core::PrincipalType;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::expression::{
    self, is, is_group, is_word, keep_grouping, starts_with, starts_with_colon,
};
use super::{Arm, Item, Node, Shape, attribute, text};
use crate::diagnostics::{Diagnostics, Place};

/// Far above any real policy, and far below what would overflow the compiler's stack.
pub const DEEPEST: usize = 64;

/// What a sequence of items holds.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    /// Statements in any form, and at the top of the macro members too.
    Statements,
    Members,
    Values,
}

/// Parses a macro's whole input.
pub fn parse(input: TokenStream, diagnostics: &mut Diagnostics) -> Vec<Item> {
    Parser { diagnostics, depth: 0 }.items(input, Holds::Statements)
}

/// The tokens of a stream, without doc comments and with a macro's one-token fragments unwrapped.
pub fn tokens_of(stream: TokenStream) -> Vec<TokenTree> {
    let mut tokens: Vec<TokenTree> = Vec::new();
    for mut token in stream {
        while let TokenTree::Group(group) = &token
            && group.delimiter() == Delimiter::None
            && let Ok([only]) = <[TokenTree; 1]>::try_from(Vec::from_iter(group.stream()))
        {
            token = only;
        }
        let marks = match (&token, tokens.as_slice()) {
            (TokenTree::Group(group), [.., hash]) if is(hash, '#') && is_doc(group) => 1,
            (TokenTree::Group(group), [.., hash, bang])
                if is(hash, '#') && is(bang, '!') && is_doc(group) =>
            {
                2
            }
            _ => {
                tokens.push(token);
                continue;
            }
        };
        tokens.truncate(tokens.len() - marks);
    }
    tokens
}

fn is_doc(group: &Group) -> bool {
    group.stream().into_iter().next().is_some_and(|first| is_word(&first, "doc"))
}

/// Removes and returns the first `count` tokens.
fn take<'a>(rest: &mut &'a [TokenTree], count: usize) -> &'a [TokenTree] {
    rest.split_off(..count.min(rest.len())).unwrap_or_default()
}

fn take_to_comma<'a>(rest: &mut &'a [TokenTree]) -> &'a [TokenTree] {
    take(rest, rest.iter().position(|token| is(token, ',')).unwrap_or(rest.len()))
}

fn invalid(place: Place) -> Node {
    Node { place, shape: Shape::Invalid }
}

struct Parser<'a> {
    diagnostics: &'a mut Diagnostics,
    depth: usize,
}

impl Parser<'_> {
    fn items(&mut self, stream: TokenStream, holds: Holds) -> Vec<Item> {
        let tokens = tokens_of(stream);
        if self.depth == DEEPEST {
            let message = format!("this is nested more than {DEEPEST} levels deep");
            self.diagnostics.error(Place::of(&tokens), message, "no policy needs that many");
            return vec![Item::Value(invalid(Place::of(&tokens)))];
        }
        self.depth += 1;
        let (mut rest, mut items) = (tokens.as_slice(), Vec::new());
        while !rest.is_empty() {
            let before = rest;
            let item = self.item(&mut rest, holds);
            let needs_comma = match &item {
                Item::Value(node) => !matches!(node.shape, Shape::Invalid),
                item => matches!(item, Item::Member(..) | Item::Splice(..)),
            };
            items.push(item);
            match rest.first() {
                Some(comma) if is(comma, ',') => {}
                Some(other) if is(other, ';') => {
                    self.diagnostics.error(other.span(), "expected `,`, found `;`", "write `,`");
                }
                Some(_) if needs_comma => {
                    let last = match &before[before.len() - rest.len() - 1] {
                        TokenTree::Group(group) => group.span_close(),
                        token => token.span(),
                    };
                    self.diagnostics.error(last, "a comma is missing after this", "add `,`");
                    continue;
                }
                _ => continue,
            }
            take(&mut rest, 1);
        }
        self.depth -= 1;
        items
    }

    /// Parses one item, taking at least one token unless a comma is next.
    fn item(&mut self, rest: &mut &[TokenTree], holds: Holds) -> Item {
        match *rest {
            [hash, TokenTree::Group(group), ..] if is(hash, '#') => {
                self.attribute(take(rest, 2), group)
            }
            [hash, bang, TokenTree::Group(group), ..] if is(hash, '#') && is(bang, '!') => {
                self.attribute(take(rest, 3), group)
            }
            _ if starts_with(rest, ['.', '.']) => {
                let all = take(rest, 2 + expression::length(&rest[2..]));
                if all.len() == 2 || is(&all[2], '.') {
                    self.diagnostics.error(
                        Place::of(all),
                        "`..` needs something to splice",
                        "write `..items`",
                    );
                    return Item::Value(invalid(Place::of(all)));
                }
                Item::Splice(Place::of(all), keep_grouping(&all[2..]))
            }
            [word, ..] if holds == Holds::Values && is_word(word, "for") => {
                let help = "put the `for` around the statement, or splice an iterator: `[..items.iter().map(…)]`";
                self.skip_braced(rest, "`for` cannot stand in a list of values", help)
            }
            _ if holds == Holds::Values => Item::Value(self.value(rest, Holds::Values)),
            [TokenTree::Ident(word), ..] if word == "if" || word == "for" => {
                self.control(word, rest, holds)
            }
            [word, ..] if ["match", "while", "loop"].iter().any(|other| is_word(word, other)) => {
                let help = "use `if`, `if let` and `for`; or make the statements beforehand, and splice them with `..`";
                self.skip_braced(rest, &format!("`{word}` is not part of a policy's syntax"), help)
            }
            [word, ..] if is_word(word, "let") => {
                let end = rest.iter().position(|token| is(token, ';'));
                take(rest, end.map_or(rest.len(), |index| index + 1));
                let help = "bind it before the macro, or in the head of an `if let` or a `for`";
                self.diagnostics.error(word.span(), "`let` is not part of a policy's syntax", help);
                Item::Value(invalid(word.span().into()))
            }
            _ => match (holds == Holds::Statements).then(|| Self::short(rest)).flatten() {
                Some(length) => self.statement(take(rest, length)),
                None => self.member(rest, holds),
            },
        }
    }

    /// Reports the keyword that `rest` starts with, and steps over its head and body.
    fn skip_braced(&mut self, rest: &mut &[TokenTree], message: &str, help: &str) -> Item {
        let braces = rest.iter().position(|token| is_group(token, Delimiter::Brace));
        let keyword = Place::of(&take(rest, braces.map_or(rest.len(), |index| index + 1))[..1]);
        self.diagnostics.error(keyword, message, help);
        Item::Value(invalid(keyword))
    }

    fn attribute(&mut self, tokens: &[TokenTree], brackets: &Group) -> Item {
        Item::Attribute(attribute::parse(
            Place::of(tokens),
            tokens.len() == 3,
            brackets,
            self.diagnostics,
        ))
    }

    /// The length of the `Allow "Sid" { … }` that `rest` starts with.
    fn short(rest: &[TokenTree]) -> Option<usize> {
        let TokenTree::Ident(word) = rest.first()? else { return None };
        let braces = rest.iter().take(3).position(|token| is_group(token, Delimiter::Brace))?;
        let named = braces == 1 || !matches!(rest[1], TokenTree::Punct(_));
        (named && !Element::ALL.iter().any(|element| word == element.as_str()))
            .then_some(braces + 1)
    }

    fn statement(&mut self, tokens: &[TokenTree]) -> Item {
        let [TokenTree::Ident(effect), sid @ .., body] = tokens else {
            return Item::Value(invalid(Place::of(tokens)));
        };
        let sid = match sid {
            [] => None,
            [TokenTree::Ident(word)] => {
                let help =
                    format!("write `\"{word}\"`, or `\"{{{word}}}\"` for a variable's value");
                self.diagnostics.error(word.span(), "a `Sid` goes in quotes", help);
                None
            }
            _ => Some(self.node(sid, Holds::Values)),
        };
        Item::Short {
            effect: effect.clone(),
            sid,
            body: self.node(std::slice::from_ref(body), Holds::Members),
        }
    }

    fn control(&mut self, keyword: &Ident, rest: &mut &[TokenTree], holds: Holds) -> Item {
        let mut arms = Vec::new();
        loop {
            let body = expression::body_index(rest).map(|index| (index, &rest[index]));
            let Some((index, TokenTree::Group(body))) = body else {
                let all = take(rest, rest.len());
                let help = "put what it governs in braces";
                self.diagnostics.error(
                    Place::of(&all[..1]),
                    format!("this `{}` has no body", all[0]),
                    help,
                );
                return Item::Value(invalid(Place::of(all)));
            };
            let head = keep_grouping(&take(rest, index + 1)[..index]).into_iter().collect();
            arms.push(Arm { head, body: self.items(body.stream(), holds) });
            if !rest.first().is_some_and(|next| is_word(next, "else")) {
                return Item::Control(keyword.clone(), arms);
            }
        }
    }

    /// `key: value`, or among statements a value alone.
    fn member(&mut self, rest: &mut &[TokenTree], holds: Holds) -> Item {
        let length = match *rest {
            // `ForAnyValue:StringLike:`, but not `Action: s3:GetObject`.
            [TokenTree::Ident(word), _, TokenTree::Ident(_), after @ ..]
                if starts_with_colon(&rest[1..])
                    && starts_with_colon(after)
                    && !takes_values(word) =>
            {
                3
            }
            [TokenTree::Ident(_), next, ..]
                if is_group(next, Delimiter::Brace) || is_group(next, Delimiter::Bracket) =>
            {
                1
            }
            _ => expression::length(rest),
        };
        let after = &rest[length..];
        let is_name = length == 1 && !matches!(rest[0], TokenTree::Group(_));
        let separator = match after.first() {
            _ if length == 0 => return Item::Value(self.value(rest, Holds::Values)),
            _ if starts_with_colon(after) => 1,
            Some(equals) if is(equals, '=') => {
                let length = if starts_with(after, ['=', '>']) { 2 } else { 1 };
                self.diagnostics.error(
                    Place::of(&after[..length]),
                    "expected `:`",
                    "write `Name: value`",
                );
                length
            }
            Some(next) if is_name && !matches!(next, TokenTree::Punct(_)) => {
                self.diagnostics.error(rest[0].span(), "a colon is missing after this", "add `:`");
                0
            }
            _ => return Item::Value(self.value(rest, Holds::Values)),
        };
        let key = self.node(take(rest, length), Holds::Values);
        let separator = take(rest, separator);
        if rest.first().is_none_or(|next| is(next, ',')) {
            self.diagnostics.error(
                Place::of(separator),
                "a value is missing after this",
                "add one",
            );
            return Item::Member(key, invalid(Place::of(separator)));
        }
        let at_top = holds == Holds::Statements || self.depth <= 2;
        let lists_statements =
            at_top && key.word().is_some_and(|key| key.to_ascii_lowercase().starts_with("stat"));
        let value =
            self.value(rest, if lists_statements { Holds::Statements } else { Holds::Values });
        Item::Member(key, value)
    }

    /// `lists` is what the value holds if it is a list.
    fn value(&mut self, rest: &mut &[TokenTree], lists: Holds) -> Node {
        let length = expression::length(rest);
        if let [bang, TokenTree::Ident(name), TokenTree::Literal(_) | TokenTree::Ident(_), ..] =
            *rest
            && is(bang, '!')
            && length == 2
        {
            let function = if name == "Ref" { name.to_string() } else { format!("Fn::{name}") };
            let place = Place::of(&take_to_comma(rest)[..2]);
            let help = format!("write `{{ \"{function}\": … }}`");
            self.diagnostics.error(place, format!("`!{name}` is YAML's short form"), help);
            return invalid(place);
        } else if length == 0 {
            let (message, found) = (
                format!("expected a value, found {}", Quoted(&rest[0].to_string())),
                rest[0].span(),
            );
            self.diagnostics.error(found, message, "remove it");
            take_to_comma(rest);
            return invalid(found.into());
        } else if starts_with_colon(&rest[length..]) {
            let all = take_to_comma(rest);
            let spelt: String = all.iter().map(ToString::to_string).collect();
            let (message, help) = match all[0] {
                TokenTree::Ident(_) => {
                    (format!("{} needs quotes", Quoted(&spelt)), format!("write `\"{spelt}\"`"))
                }
                _ => (
                    "expected a value, found a key with a value".to_owned(),
                    "members go in `{ … }`".to_owned(),
                ),
            };
            self.diagnostics.error(Place::of(all), message, help);
            return invalid(Place::of(all));
        }
        self.node(take(rest, length), lists)
    }

    fn node(&mut self, tokens: &[TokenTree], lists: Holds) -> Node {
        let place = Place::of(tokens);
        let shape = match tokens {
            [TokenTree::Literal(literal)] => text::shape(literal, "", self.diagnostics),
            [minus, TokenTree::Literal(literal)] if is(minus, '-') => {
                text::shape(literal, "-", self.diagnostics)
            }
            [TokenTree::Ident(word)] if word == "true" || word == "false" => {
                Shape::Bare(word.to_string())
            }
            [TokenTree::Ident(word)] if word == "null" => {
                self.diagnostics.error(
                    place,
                    "a policy has no `null`",
                    "leave the element out, or give it a value",
                );
                Shape::Invalid
            }
            [star] if is(star, '*') => {
                self.diagnostics.error(place, "`*` needs quotes", "write `\"*\"`");
                Shape::Invalid
            }
            [TokenTree::Group(group)] => match group.delimiter() {
                Delimiter::Brace if is_block(group) => Shape::Expression(keep_grouping(tokens)),
                Delimiter::Brace => Shape::Object(self.items(group.stream(), Holds::Members)),
                Delimiter::Bracket => Shape::List(self.items(group.stream(), lists)),
                Delimiter::None => return self.node(&tokens_of(group.stream()), lists),
                Delimiter::Parenthesis => Shape::Expression(keep_grouping(tokens)),
            },
            [first, ..]
                if is_word(first, "if") && !tokens.iter().any(|token| is_word(token, "else")) =>
            {
                let help =
                    "add `else`, or splice an option into a list: `[…, ..ready.then_some(value)]`";
                self.diagnostics.error(
                    first.span(),
                    "an `if` that gives a value needs an `else`",
                    help,
                );
                Shape::Invalid
            }
            _ => Shape::Expression(keep_grouping(tokens)),
        };
        Node { place, shape }
    }
}

fn is_block(braces: &Group) -> bool {
    let mut tokens = braces.stream().into_iter();
    tokens.next().is_some_and(|first| is_word(&first, "let"))
        && tokens.last().is_some_and(|last| !matches!(last, TokenTree::Punct(_)))
}

fn takes_values(word: &Ident) -> bool {
    Element::ALL.iter().any(|element| word == element.as_str())
        || PrincipalType::ALL.iter().any(|kind| word == kind.as_str())
}
