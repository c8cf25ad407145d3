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
    let (length, own_letters, mut best) = (name.chars().count(), letters(&name), None);
    for candidate in candidates {
        // Cheap lower bounds on the distance spare most candidates the real one.
        let other_length =
            if candidate.is_ascii() { candidate.len() } else { candidate.chars().count() };
        if length.abs_diff(other_length) > edits
            || (own_letters ^ letters(candidate)).count_ones() as usize / 2 > edits
        {
            continue;
        }
        if unshared_letters(&name, candidate) > edits {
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

/// Whether at most one edit turns `name` into `known`, ignoring case.
pub(crate) fn is_one_slip_from(name: &str, known: &str) -> bool {
    name.chars().count().abs_diff(known.chars().count()) <= 1
        && strsim::osa_distance(&name.to_ascii_lowercase(), &known.to_ascii_lowercase()) <= 1
}

/// How many letters one text has that the other lacks, counting repeats. Each takes an edit.
fn unshared_letters(a: &str, b: &str) -> usize {
    let mut surplus = [0isize; 32];
    for (text, step) in [(a, 1), (b, -1)] {
        for byte in text.bytes().filter(u8::is_ascii_alphabetic) {
            surplus[usize::from(byte & 31)] += step;
        }
    }
    let of_side = |side: isize| {
        surplus.iter().map(|count| (count * side).max(0).unsigned_abs()).sum::<usize>()
    };
    of_side(1).max(of_side(-1))
}

/// A bit for each letter in `text`, in either case.
fn letters(text: &str) -> u32 {
    text.bytes().fold(0, |set, byte| set | 1 << (byte & 31))
}

/// The usual help for a misspelt name.
pub fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}
