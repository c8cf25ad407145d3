//! Says why a text is not JSON, by what it most likely is instead.

use super::lex::{Lexer, Token, is_number};
use super::locate::position;
use super::walk::{Unexpected, Walker, Wanted};
use crate::Error;
use crate::wording::{Quoted, is_invisible};

const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‟', '‘', '’', '«', '»'];

/// The first fault against JSON's own syntax.
pub(super) fn first_fault(text: &str) -> Option<Error> {
    let mut walker = Walker::new(text);
    let fault = walker.finish()?;
    let (offset, error) = other_format(text, &fault)
        .or_else(|| in_string(&fault))
        .or_else(|| stray(text, &fault))
        .unwrap_or_else(|| misplaced(&fault));
    Some(error.at(walker.pointer()).at_position(position(text, offset)))
}

fn at(offset: usize, message: impl Into<String>, help: impl Into<String>) -> (usize, Error) {
    (offset, Error::new(message).with_help(help))
}

/// The text as a whole is something else.
fn other_format(text: &str, fault: &Unexpected<'_>) -> Option<(usize, Error)> {
    let mut lexer = Lexer::new(text);
    let (first, second) = (lexer.token(), lexer.token());
    if fault.token.start > second.start {
        return None;
    }
    let start = &text[first.start..];
    let is_word = first.text.starts_with(|c: char| c.is_ascii_alphabetic());
    let is_yaml = is_word && second.text == ":" && !text.trim_end().ends_with('}');
    let (message, help) = match (first.text, second.text) {
        ("", _) => ("the document is empty", "check the file, or the command that wrote it"),
        _ if first.text == "\0" || second.text == "\0" || start.starts_with("\u{fffd}\u{fffd}") => {
            (
                "this is UTF-16 or binary data that was read as UTF-8",
                "pass the file's bytes to `Policy::from_slice`, or save it as UTF-8",
            )
        }
        ("ï", "»") => (
            "the text begins with a byte-order mark that was read in a legacy code page",
            "pass the original file's bytes to `Policy::from_slice`, or save it as UTF-8",
        ),
        ("%", _) if start.starts_with("%7") => {
            ("the text is percent-encoded twice", "decode it once first")
        }
        ("{", "%") => ("the text is only partly percent-encoded", "decode it first"),
        ("{", "\\") if start.starts_with("{\\rtf") => {
            ("this is rich text (RTF), not JSON", "save the file as plain text")
        }
        ("`", "`") => ("this is a Markdown code fence", "remove the lines with the backticks"),
        ("<", _) => {
            ("this is XML or HTML, not JSON", "save the policy's own text, not the page around it")
        }
        ("jsonencode", "(") | ("data" | "resource", _) | (_, "=") if is_word => {
            ("this looks like Terraform or other code, not JSON", "pass the JSON that it produces")
        }
        (mark, _) if is_yaml || matches!(mark, "---" | "-") => {
            ("this looks like YAML, not JSON", "convert it to JSON first")
        }
        ("'", "{") => ("the policy is inside a shell's quotes", "remove the `'` at either end"),
        (_, ":") if is_word || first.string().is_some() => {
            ("the braces around the document are missing", "put it all between `{` and `}`")
        }
        ("\"{\"", _) => (
            "the policy is inside a quoted string",
            "remove the outer quotes, and undo any doubling of the inner ones",
        ),
        _ => return None,
    };
    Some(at(first.start, message, help))
}

fn curly_quote(offset: usize, quote: &str) -> (usize, Error) {
    at(
        offset,
        format!("`{quote}` is a curly quote, which JSON does not take"),
        "write a straight `\"`; word processors and web pages change them",
    )
}

/// A string is broken, or ran on past the place where it was meant to end.
fn in_string(fault: &Unexpected<'_>) -> Option<(usize, Error)> {
    let Unexpected { token, previous, wanted } = *fault;
    let curly = |string: Token<'_>| {
        let (index, quote) = string.text.lines().next()?.rmatch_indices(CURLY_QUOTES).next()?;
        Some(curly_quote(string.start + index, quote))
    };
    if matches!(wanted, Wanted::Colon | Wanted::CommaOr(_))
        && previous.text.starts_with('"')
        && previous.end() == token.start
        && token.text.starts_with(char::is_alphanumeric)
    {
        return curly(previous).or(Some(at(
            previous.start,
            format!("this string ends just before {}", Quoted(token.text)),
            "add the `\"` that is missing, or write one inside a string as `\\\"`",
        )));
    }
    if !token.text.starts_with('"') || token.string().is_some() {
        return None;
    }
    let mut characters = token.text.char_indices().skip(1);
    while let Some((index, character)) = characters.next() {
        let offset = token.start + index;
        match character {
            '\n' | '\r' => {
                return curly(token).or(Some(at(
                    token.start,
                    "this string is not closed on its line",
                    "add the closing `\"`, or join the lines",
                )));
            }
            '\0'..' ' => {
                let shown = Quoted(&token.text[index..=index]);
                let message = format!("a string cannot hold the control character {shown}");
                return Some(at(
                    offset,
                    message,
                    "remove it, or write it as an escape such as `\\t`",
                ));
            }
            '\\' => match characters.next() {
                None | Some((_, '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u')) => {}
                Some((_, other)) => {
                    let message =
                        format!("{} is not an escape in JSON", Quoted(&format!("\\{other}")));
                    return Some(at(offset, message, "write a backslash as `\\\\`"));
                }
            },
            '"' => {
                return Some(at(
                    token.start,
                    "this string has a `\\u` escape that is not a whole character",
                    "write four hexadecimal digits, and both halves of a surrogate pair",
                ));
            }
            _ => {}
        }
    }
    curly(token).or(Some(at(token.start, "the text ends inside this string", CUT_SHORT)))
}

const CUT_SHORT: &str =
    "check that all of it was copied, and that each quote and bracket is closed";

/// A token that JSON has nowhere.
fn stray(text: &str, fault: &Unexpected<'_>) -> Option<(usize, Error)> {
    let Unexpected { token, wanted, .. } = *fault;
    let rest = &text[token.start..];
    let first = token.text.chars().next()?;
    let (message, help) = match first {
        _ if ["//", "/*", "#"].iter().any(|mark| rest.starts_with(mark)) => (
            "JSON has no comments, and AWS refuses them",
            "remove it; a `Sid` can label a statement",
        ),
        _ if CURLY_QUOTES.contains(&first) => return Some(curly_quote(token.start, token.text)),
        _ if is_invisible(first) || first.is_whitespace() => {
            let name = match first {
                '\u{a0}' | '\u{202f}' => "a no-break space",
                '\u{feff}' => "a byte-order mark",
                _ if first.is_control() => "a control character",
                _ => "an invisible character",
            };
            let message =
                format!("U+{:04X} is {name}, which JSON does not take here", u32::from(first));
            return Some(at(token.start, message, "delete it, or replace it with a plain space"));
        }
        _ if wanted == Wanted::End => return None,
        '\'' => ("JSON has no single quotes", "write `\"` for each `'` around a string"),
        '\\' if rest.starts_with("\\\"") || rest.starts_with("\\n") => (
            "the text is escaped as if it were inside a JSON string",
            "unescape it: `\\\"` becomes `\"`, and `\\n` a line break",
        ),
        '&' if rest.starts_with("&quot;") => {
            ("the text is escaped for HTML", "write `\"` for `&quot;`")
        }
        '+' if wanted != Wanted::Value || !token.text.contains(|c: char| c.is_ascii_digit()) => (
            "JSON has no `+` here",
            "if the text is form-encoded, encode its spaces as `%20` rather than `+`",
        ),
        '=' if wanted == Wanted::Colon => ("JSON has `:` after a name, not `=`", "write `:`"),
        _ if matches!(first, '<' | '$' | '…')
            || rest.starts_with("...")
            || rest.starts_with("{{") =>
        {
            ("this looks like a placeholder that was not filled in", "replace it, or remove it")
        }
        _ => return None,
    };
    Some(at(token.start, message, help))
}

/// A token in the wrong place, or a word that is no value.
fn misplaced(fault: &Unexpected<'_>) -> (usize, Error) {
    let Unexpected { token, previous, wanted } = *fault;
    let found = Quoted(token.text);
    let is_word = token.text.starts_with(|c: char| c.is_alphanumeric() || "*-+._".contains(c));
    let (message, help) = match (wanted, token.text) {
        (_, "") => return at(previous.end(), "the text ends before the document does", CUT_SHORT),
        (_, "}" | "]") if previous.text == "," => {
            return at(previous.start, "JSON does not take a trailing comma", "remove this `,`");
        }
        (Wanted::End, "{") => {
            ("a second document follows the first".to_owned(), "keep one policy in each file")
        }
        (Wanted::End, _) => (
            format!("{found} follows the end of the document"),
            "remove what follows, or the bracket that closes the document too early",
        ),
        (Wanted::Value, _) if previous.text.is_empty() => {
            (format!("this is not JSON: it begins with {found}"), "a policy begins with `{`")
        }
        (Wanted::Value, word) if is_number(word) => {
            (format!("{found} is too large a number"), "quote it")
        }
        (Wanted::Value, word) if crate::syntax::boolean(word).is_some() => {
            (format!("{found} is not a JSON value"), "write `true` or `false` in lower case")
        }
        (Wanted::Key | Wanted::Value, _) if is_word => {
            (format!("{found} is not in quotes"), "put names and values in double quotes")
        }
        (Wanted::Key | Wanted::Value, ",") if previous.text != ":" => {
            ("there is nothing before this comma".to_owned(), "remove it")
        }
        (Wanted::Value, _) => {
            (format!("expected a value, found {found}"), "write a string, a list or an object")
        }
        (Wanted::Key, _) => (
            format!("expected a name in quotes, found {found}"),
            "check for a missing `}` before this, or for braces where a list needs `[…]`",
        ),
        (Wanted::Colon, _) => (
            format!("expected `:` after {}, found {found}", Quoted(previous.text)),
            "give the name a value; several values go in `[…]`",
        ),
        (Wanted::CommaOr(_), _) if token.starts_value() => {
            (format!("a comma is missing before {found}"), "add `,` after the value before it")
        }
        (Wanted::CommaOr(closer), _) => (
            format!("expected `,` or `{closer}`, found {found}"),
            "check that each bracket before this is closed by its own kind",
        ),
    };
    at(token.start, message, help)
}
