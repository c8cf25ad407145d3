//! From the bytes of a file or an API response to JSON text.

use std::borrow::Cow;

use super::locate::position;
use super::walk::Walker;
use crate::Error;

/// The most bytes in a document: some fifty times AWS's own largest policy.
pub(crate) const LARGEST: usize = 8 << 20;

const BYTE_ORDER_MARK: char = '\u{feff}';

fn within_limit(length: usize) -> Result<(), Error> {
    if length <= LARGEST {
        return Ok(());
    }
    Err(Error::new(format!("this is more than {} MiB, too large to be a policy", LARGEST >> 20))
        .with_help("check that it is the right file; AWS takes no policy over 128 KiB"))
}

/// The JSON text in `bytes`: UTF-8, UTF-16 or UTF-32, perhaps percent-encoded.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    within_limit(bytes.len())?;
    // JSON begins with ASCII, so zero bytes give away a wide encoding that has no mark.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => return plain(utf8(bytes, "save the file as UTF-8")?),
    };
    Ok(plain(&text?)?.into_owned().into())
}

/// `text` without byte-order mark or percent-encoding.
pub(super) fn unwrap_text(text: &str) -> Result<Cow<'_, str>, Error> {
    within_limit(text.len())?;
    plain(text)
}

fn plain(text: &str) -> Result<Cow<'_, str>, Error> {
    let text = unmarked(text);
    // JSON never begins with `%`. A `+` stays: it is legal in names and time zones.
    if !text.trim_ascii_start().starts_with('%') {
        return Ok(text.into());
    }
    let bytes: Cow<'_, [u8]> = percent_encoding::percent_decode_str(text).into();
    Ok(unmarked(utf8(&bytes, "percent-encode the text's UTF-8 bytes")?).to_owned().into())
}

fn unmarked(text: &str) -> &str {
    text.trim_start_matches(BYTE_ORDER_MARK)
}

/// Places `error` just after the text that could be decoded.
fn after(decoded: &str, error: Error) -> Error {
    let decoded = unmarked(decoded);
    let mut walker = Walker::new(decoded);
    walker.finish();
    error.at(walker.pointer()).at_position(position(decoded, decoded.len()))
}

fn utf8<'a>(bytes: &'a [u8], cure: &str) -> Result<&'a str, Error> {
    std::str::from_utf8(bytes).map_err(|error| {
        let (good, bad) = bytes.split_at(error.valid_up_to());
        let error = if bytes.iter().take(1024).any(|byte| *byte < b'\t') {
            Error::new("this is binary data, not text").with_help("save the policy as plain JSON")
        } else if error.error_len().is_none() {
            cut_short("UTF-8")
        } else {
            Error::new(format!(
                "byte 0x{:02X} is not UTF-8; the text seems to be in a legacy code page such as Windows-1252",
                bad[0]
            ))
            .with_help(cure)
        };
        after(&String::from_utf8_lossy(good), error)
    })
}

fn cut_short(encoding: &str) -> Error {
    Error::new(format!("the {encoding} text ends in the middle of a character"))
        .with_help("the file is cut short or mixes encodings; save it again as UTF-8")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks();
    wide("UTF-16", &mut char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks();
    wide("UTF-32", &mut units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn wide(
    encoding: &str,
    characters: &mut dyn Iterator<Item = Option<char>>,
    rest: &[u8],
) -> Result<String, Error> {
    let mut text = String::new();
    for character in characters {
        let Some(character) = character else {
            let error =
                Error::new(format!("the text begins as {encoding}, but this is not valid in it"));
            return Err(after(&text, error.with_help("save the file again as UTF-8")));
        };
        text.push(character);
    }
    if rest.is_empty() { Ok(text) } else { Err(after(&text, cut_short(encoding))) }
}
