//! Pieces of messages: quoted text, lists and the nearest known name.

use std::fmt::{self, Write};

use crate::model::HOLE;

/// Shows text in backticks: cut when long, with invisible characters and unknown parts spelt out.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 160;
        if self.0.is_empty() {
            return f.write_str("`\"\"`");
        }
        f.write_char('`')?;
        for (index, c) in self.0.chars().enumerate() {
            match c {
                _ if index == LONGEST => return f.write_str("…`"),
                HOLE => f.write_str("{…}")?,
                _ if is_invisible(c) => write!(f, "\\u{{{:x}}}", u32::from(c))?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('`')
    }
}

pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{a0}' | '\u{ad}' | '\u{2000}'..='\u{200f}' | '\u{2028}'..='\u{202f}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// Joins names as "`a`, `b` or `c`", counting those past `most` if they are several.
pub fn list<'a>(names: impl IntoIterator<Item = &'a str>, last: &str, most: usize) -> String {
    // This is compiled for each caller, and `collect` is far more code.
    let mut all = Vec::new();
    for name in names {
        all.push(name);
    }
    join(&all, last, most)
}

fn join(names: &[&str], last: &str, most: usize) -> String {
    let mut out = String::new();
    for (index, name) in names.iter().enumerate() {
        if index == most && names.len() > most + 1 {
            return format!("{out} {last} {} more", names.len() - most);
        } else if index > 0 && index + 1 == names.len() {
            out = format!("{out} {last} ");
        } else if index > 0 {
            out.push_str(", ");
        }
        out += &Quoted(name).to_string();
    }
    out
}

/// The candidate that `name` is most likely a slip for, ignoring case.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest_within(name, (name.len() / 3).clamp(1, 4), &mut candidates.into_iter())
}

pub(crate) fn nearest_within<'a>(
    name: &str,
    mut edits: usize,
    candidates: &mut dyn Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let name = name.to_ascii_lowercase();
    let mut best = None;
    for candidate in candidates {
        if least_edits(&name, candidate) > edits {
            continue;
        }
        let distance = strsim::osa_distance(&name, &candidate.to_ascii_lowercase());
        if distance == 0 {
            return Some(candidate);
        } else if distance <= edits {
            (best, edits) = (Some(candidate), distance - 1);
        }
    }
    best
}

/// A cheap lower bound on the edit distance, which spares most candidates the real one.
fn least_edits(a: &str, b: &str) -> usize {
    let lengths = a.chars().count().abs_diff(b.chars().count());
    if lengths > 4 {
        return lengths;
    }
    let letters = |text: &str| text.bytes().fold(0u32, |set, byte| set | 1 << (byte & 31));
    lengths.max((letters(a) ^ letters(b)).count_ones() as usize / 2)
}

/// The usual help for a misspelt name.
pub fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}
