//! Values that have only `Display`, whose text is not always their value.
//!
//! A JSON value shows a string in quotes and a missing one as `null`. Behind a generic parameter or
//! a lock's guard, or from another crate, such a type can only be told by its name. The name alone
//! refuses nothing: the text must look like notation too.

use std::fmt::Display;

use super::known_types::not_text;
use crate::build::fill::Filling;
use crate::search::Search;
use crate::wording::Quoted;
use crate::{Error, Value};

/// What the crates for JSON, TOML, YAML and BSON, and this one, call a type that shows as notation.
const DOCUMENT_TYPES: [&str; 11] = [
    "Value",
    "RawValue",
    "JsonValue",
    "OwnedValue",
    "BorrowedValue",
    "Bson",
    "Item",
    "Intrinsic",
    "Policy",
    "Statement",
    // A trait object hides which type it is.
    "dyn",
];

/// What can be shown as text.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a value in a policy",
    label = "not text, a number, a `Pattern` or a `Literal`",
    note = "splice a list or an `Option` with `[..values]`, and open a `Result` with `?`",
    note = "for an `Option` in a hole, use `if let`, or `unwrap_or_default()` and `{{name:or_empty}}`"
)]
pub trait PolicyText {
    /// The text.
    fn filling(&self) -> Filling<'static>;
}

#[diagnostic::do_not_recommend]
impl<T: Display + ?Sized> PolicyText for T {
    fn filling(&self) -> Filling<'static> {
        match value_text(self.to_string(), std::any::type_name::<T>().trim_start_matches('&')) {
            Ok(text) => Value::from(text).into(),
            Err(error) => Filling::refused(error),
        }
    }
}

/// The text that a value of the type called `type_name` stands for, when it shows as `shown`.
fn value_text(shown: String, type_name: &str) -> Result<String, Error> {
    let mut words = type_name.split(|c: char| !c.is_alphanumeric() && c != '_');
    if is_notation(&shown) && words.any(|word| DOCUMENT_TYPES.contains(&word)) {
        if type_name.includes("serde_json::") {
            return serde_json::from_str(&shown).map_err(|_| not_text(&shown));
        }
        let message =
            format!("the run-time value {} is how `{type_name}` prints, not text", Quoted(&shown));
        return Err(Error::new(message).with_help("pass the string that it holds"));
    }
    // `Path::display` and `OsStr::display` show every byte that is not UTF-8 as the same character.
    // Older compilers leave the lifetime out of a type's name.
    let is_lossy = || type_name.trim_end_matches("<'_>").ends_with("::Display");
    if shown.contains(char::REPLACEMENT_CHARACTER) && is_lossy() {
        let message = format!("the run-time value {} is not Unicode", Quoted(&shown));
        return Err(Error::new(message).with_help("reject this value, as `to_str` does"));
    }
    Ok(shown)
}

/// Whether `text` is `null`, a string in quotes, a list or a table.
fn is_notation(text: &str) -> bool {
    matches!(
        text.trim().as_bytes(),
        b"null" | [b'"', .., b'"'] | [b'\'', .., b'\''] | [b'[', .., b']'] | [b'{', .., b'}']
    )
}
