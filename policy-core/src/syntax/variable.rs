//! Policy variables: `${key}`, `${key, 'default'}` and the three escapes.

use crate::search::Search;

/// One piece of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Segment<'a> {
    Text(&'a str),
    /// `${*}`, `${?}` or `${$}`.
    Escape(&'a str),
    Variable {
        key: &'a str,
        default: Option<&'a str>,
    },
    /// A variable that does not parse, and why. Nothing follows it.
    Broken(&'static str),
}

/// Splits a value as Version 2012-10-17 reads it.
pub(crate) fn segments(mut rest: &str) -> impl Iterator<Item = Segment<'_>> {
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (segment, after) = match rest.strip_prefix("${") {
            Some(body) => variable(body).unwrap_or_else(|why| (Segment::Broken(why), "")),
            None => {
                let (text, after) =
                    rest.split_at(rest.split_at_text("${").map_or(rest, |(text, _)| text).len());
                (Segment::Text(text), after)
            }
        };
        rest = after;
        Some(segment)
    })
}

fn variable(body: &str) -> Result<(Segment<'_>, &str), &'static str> {
    const QUOTES: &str = "a default goes in single quotes";
    let end = body.find([',', '}']).ok_or("the closing `}` is missing")?;
    let (key, rest) = body.split_at(end);
    let (default, rest) = match rest.strip_prefix(',') {
        Some(rest) => {
            let quoted = rest.trim_start_matches(' ').strip_prefix('\'').ok_or(QUOTES)?;
            let (default, rest) = quoted.split_at_text("'}").ok_or(QUOTES)?;
            (Some(default), rest)
        }
        None => (None, &rest[1..]),
    };
    // A tag's name, after the slash, may hold spaces.
    let name = key.split('/').next().unwrap_or(key);
    match key {
        "" => Err("it names no key"),
        "*" | "?" | "$" if default.is_none() => Ok((Segment::Escape(key), rest)),
        _ if key.contains('{') => Err("nothing can be nested inside it"),
        _ if name.contains(' ') || key.ends_with(' ') => Err("the key has a space in it"),
        _ => Ok((Segment::Variable { key, default }, rest)),
    }
}

/// The keys of the variables in `text`.
pub(crate) fn keys(text: &str) -> impl Iterator<Item = &str> {
    segments(if super::has_variable(text) { text } else { "" }).filter_map(
        |segment| match segment {
            Segment::Variable { key, .. } => Some(key),
            _ => None,
        },
    )
}

/// Why a variable in `text` does not parse.
pub(crate) fn fault(text: &str) -> Option<&'static str> {
    segments(if super::has_variable(text) { text } else { "" }).find_map(|segment| match segment {
        Segment::Broken(why) => Some(why),
        _ => None,
    })
}
