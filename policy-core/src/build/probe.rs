//! Picks, by the type of a user's expression, how an expansion treats it.
//!
//! Method lookup tries [`Probe`], then what it derefs to, and passes over a method whose `impl` does
//! not apply. That is specialisation on stable Rust, with no trait to import.

use std::fmt::Display;
use std::ops::Deref;

use crate::{Error, Statement, Value};

/// The first choice.
pub struct Probe<'a, T: ?Sized>(Second<'a, T>);
/// The second choice.
pub struct Second<'a, T: ?Sized>(Last<'a, T>);
/// The last choice.
pub struct Last<'a, T: ?Sized>(&'a T);

impl<'a, T: ?Sized> Probe<'a, T> {
    /// Borrows the expression's value.
    pub fn new(value: &'a T) -> Self {
        Self(Second(Last(value)))
    }
}

/// For an item of a splice, a choice before all of those.
pub struct ItemProbe<'a, T>(Probe<'a, T>);

impl<'a, T> ItemProbe<'a, T> {
    /// Borrows the item.
    pub fn new(item: &'a T) -> Self {
        Self(Probe::new(item))
    }
}

impl<'a, T> Deref for ItemProbe<'a, T> {
    type Target = Probe<'a, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, T: ?Sized> Deref for Probe<'a, T> {
    type Target = Second<'a, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, T: ?Sized> Deref for Second<'a, T> {
    type Target = Last<'a, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Clone + Into<Value>> Probe<'_, T> {
    /// Keeps what the type says: a pattern, a literal, a bare number.
    pub fn value(&self) -> Value {
        self.0.0.0.into()
    }
}

impl<T: Clone + Into<Value>> ItemProbe<'_, Result<T, Error>> {
    /// What an ARN constructor gives.
    pub fn value(&self) -> Result<Value, Error> {
        self.0.0.0.0.clone().map(Into::into)
    }
}

impl<T: AsRef<str> + ?Sized> Second<'_, T> {
    /// Plain text.
    pub fn value(&self) -> Value {
        self.0.0.as_ref().into()
    }
}

impl<T: ?Sized> Last<'_, T> {
    /// Plain text.
    pub fn value(&self) -> Value
    where
        T: PolicyText,
    {
        self.0.text().into()
    }

    /// Anything but a `Result` can be spliced as it is.
    pub fn failure(&self) -> Option<Error> {
        None
    }
}

/// What can be shown as text. It exists for its error message.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a value in a policy",
    label = "not text, a number, a `Pattern` or a `Literal`",
    note = "splice a list or an `Option` with `[..values]`, and open a `Result` with `?`"
)]
pub trait PolicyText {
    /// The text.
    fn text(&self) -> String;
}

#[diagnostic::do_not_recommend]
impl<T: Display + ?Sized> PolicyText for T {
    fn text(&self) -> String {
        self.to_string()
    }
}

/// What a probe's `value` gives.
pub trait Made {
    /// The value, or the error that fails the policy.
    fn into_value(self) -> Result<Value, Error>;
}

impl Made for Value {
    fn into_value(self) -> Result<Value, Error> {
        Ok(self)
    }
}

impl Made for Result<Value, Error> {
    fn into_value(self) -> Self {
        self
    }
}

/// An item of a splice among statements.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be spliced as a statement",
    note = "a splice takes items of `Statement`, `&Statement` or `Result<Statement, iam_policy::Error>`"
)]
pub trait Spliced {
    /// The statement, or the error that fails the policy.
    fn into_statement(self) -> Result<Statement, Error>;
}

#[diagnostic::do_not_recommend]
impl<T: Into<Statement>> Spliced for T {
    fn into_statement(self) -> Result<Statement, Error> {
        Ok(self.into())
    }
}

#[diagnostic::do_not_recommend]
impl Spliced for Result<Statement, Error> {
    fn into_statement(self) -> Self {
        self
    }
}

// An `Err` iterates as an empty list, so splicing one would drop part of the policy unnoticed.

impl<T> Probe<'_, Result<T, Error>> {
    /// The error, to be passed on.
    pub fn failure(&self) -> Option<Error> {
        self.0.0.0.as_ref().err().cloned()
    }
}

macro_rules! spliced_results {
    ($($result:ty),*) => {$(
        impl<T, E> Second<'_, $result> {
            /// An error in place of the caller's.
            pub fn failure(&self) -> Option<Error> {
                let error = || Error::new("a spliced `Result` is an `Err`").with_help("open it with `?` first");
                self.0.0.is_err().then(error)
            }
        }
    )*};
}

spliced_results!(Result<T, E>, &Result<T, E>, &mut Result<T, E>);

/// Whether a constant has the text that its name promised the macro.
pub const fn same_text(a: &str, b: &str) -> bool {
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b) {
        if *x != *y {
            return false;
        }
        (a, b) = (a_rest, b_rest);
    }
    a.is_empty() && b.is_empty()
}

/// Whether a list of constants has only the service that its name promised the macro.
pub const fn all_begin(mut texts: &[&str], start: &str) -> bool {
    while let [text, rest @ ..] = texts {
        match text.split_at_checked(start.len()) {
            Some((head, _)) if same_text(head, start) => texts = rest,
            _ => return false,
        }
    }
    true
}
