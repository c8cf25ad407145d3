//! JSON's tokens and their places, which serde does not give.

use std::borrow::Cow;

/// A token: punctuation, a string with its quotes, a run of word characters, or any other character.
/// It is empty at the end of the text.
#[derive(Clone, Copy, Default)]
pub(super) struct Token<'a> {
    pub(super) start: usize,
    pub(super) text: &'a str,
}

impl<'a> Token<'a> {
    /// The text that it stands for, if it is a valid string.
    pub(super) fn string(self) -> Option<Cow<'a, str>> {
        let inside = self.text.strip_prefix('"')?.strip_suffix('"')?;
        if inside.bytes().all(|byte| byte >= b' ' && byte != b'\\') {
            return Some(inside.into());
        }
        serde_json::from_str(self.text).ok().map(Cow::Owned)
    }

    pub(super) fn starts_value(self) -> bool {
        matches!(self.text, "{" | "[" | "true" | "false" | "null")
            || self.string().is_some()
            || self.text.parse::<serde_json::Number>().is_ok()
    }

    pub(super) fn end(self) -> usize {
        self.start + self.text.len()
    }
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    pub(super) fn token(&mut self) -> Token<'a> {
        let rest = self.text[self.offset..].trim_start_matches([' ', '\t', '\n', '\r']);
        let in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '+' | '.' | '_');
        let length = match rest.chars().next() {
            None => 0,
            Some('"') => string_length(rest.as_bytes()),
            Some(c) if in_word(c) => rest.find(|c| !in_word(c)).unwrap_or(rest.len()),
            Some(c) => c.len_utf8(),
        };
        let start = self.text.len() - rest.len();
        self.offset = start + length;
        Token { start, text: &rest[..length] }
    }

    pub(super) fn next_number(&mut self) -> Option<&'a str> {
        loop {
            let text = self.token().text;
            if matches!(text.bytes().next()?, b'-' | b'0'..=b'9') {
                return Some(text);
            }
        }
    }
}

/// Up to the closing quote, or all there is.
fn string_length(bytes: &[u8]) -> usize {
    let mut index = 1;
    while let Some(byte) = bytes.get(index) {
        match byte {
            b'"' => return index + 1,
            b'\\' => index += 2,
            _ => index += 1,
        }
    }
    bytes.len()
}

/// Whether `text` is a JSON number, of any size.
pub(super) fn is_number(text: &str) -> bool {
    text.starts_with(|c: char| c == '-' || c.is_ascii_digit())
        && text.ends_with(|c: char| c.is_ascii_digit())
        && serde_json::from_str::<serde_core::de::IgnoredAny>(text).is_ok()
}
