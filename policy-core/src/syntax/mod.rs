//! The small languages inside values: ARNs, variables, wildcards, addresses, dates and numbers.

pub(crate) mod arn;
pub(crate) mod cidr;
pub(crate) mod date;
pub(crate) mod form;
pub(crate) mod glob;
pub(crate) mod index;
pub(crate) mod number;
pub(crate) mod principal;
pub(crate) mod scan;
pub(crate) mod value_pattern;
pub(crate) mod variable;

use crate::model::HOLE;
use crate::search::Search;

const HOLE_FIRST_BYTE: u8 = HOLE.encode_utf8(&mut [0; 4]).as_bytes()[0];

// Cargo builds macros and their dependencies unoptimised. There these loops are several times
// faster than `str`'s generic searches.

/// The offset of the first `byte`.
pub(crate) fn find(text: &str, byte: u8) -> Option<usize> {
    let (bytes, length) = (text.as_bytes(), text.len());
    let mut index = 0;
    while index < length {
        if bytes[index] == byte {
            return Some(index);
        }
        index += 1;
    }
    None
}

/// The text on either side of the first `byte`, which must be ASCII.
pub(crate) fn cut(text: &str, byte: u8) -> Option<(&str, &str)> {
    let (before, rest) = text.split_at(find(text, byte)?);
    Some((before, rest.split_at(1).1))
}

pub(crate) fn has_wildcard(text: &str) -> bool {
    find(text, b'*').is_some() || find(text, b'?').is_some()
}

pub(crate) fn has_variable(text: &str) -> bool {
    find(text, b'$').is_some() && text.includes("${")
}

pub(crate) fn has_hole(text: &str) -> bool {
    find(text, HOLE_FIRST_BYTE).is_some() && text.includes(HOLE.encode_utf8(&mut [0; 4]))
}

/// For each byte, whether a wildcard, a variable or a hole begins with it.
static MAY_BEGIN_UNFIXED: [bool; 256] = {
    let mut table = [false; 256];
    table[b'*' as usize] = true;
    table[b'?' as usize] = true;
    table[b'$' as usize] = true;
    table[HOLE_FIRST_BYTE as usize] = true;
    table
};

/// Whether `text` stands for one string that is known now.
pub(crate) fn is_fixed(text: &str) -> bool {
    let (bytes, length) = (text.as_bytes(), text.len());
    // One pass with no branch settles most text.
    let (mut index, mut suspect) = (0, false);
    while index < length {
        suspect |= MAY_BEGIN_UNFIXED[bytes[index] as usize];
        index += 1;
    }
    !suspect || !(has_wildcard(text) || has_variable(text) || has_hole(text))
}

pub(crate) fn starts_ignoring_case(text: &str, prefix: &str) -> bool {
    let head = text.as_bytes().get(..prefix.len());
    head.is_some_and(|head| head.eq_ignore_ascii_case(prefix.as_bytes()))
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn is_account_id(text: &str) -> bool {
    text.len() == 12 && is_digits(text)
}

pub(crate) fn boolean(text: &str) -> Option<bool> {
    let is = |word: &str| text.eq_ignore_ascii_case(word);
    (is("true") || is("false")).then(|| is("true"))
}

/// Base64 text without its padding, which gives equal bytes one spelling.
pub(crate) fn base64(text: &str) -> Option<&str> {
    let digits = text.trim_end_matches('=');
    let padding = text.len() - digits.len();
    let valid = digits.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/".contains(&byte))
        && digits.len() % 4 != 1
        && (padding == 0 || (padding <= 2 && text.len().is_multiple_of(4)));
    valid.then_some(digits)
}
