//! The one error type.

use std::fmt;

/// Why a policy could not be read, built, combined or prepared.
///
/// The message names the place and the cause, and what to do where that is known.
///
/// ```
/// use iam_policy::Policy;
///
/// let error = Policy::from_json(r#"{"Statement": {"Effect": "allow"}}"#).unwrap_err();
/// assert_eq!(error.pointer(), "/Statement/Effect");
/// assert_eq!((error.line(), error.column()), (Some(1), Some(26)));
/// assert_eq!(error.help(), Some("did you mean `Allow`?"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    message: String,
    help: Option<String>,
    pointer: String,
    position: Option<(usize, usize)>,
    rule: Option<&'static str>,
}

impl Error {
    /// What is wrong, without the place or the help.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to write instead.
    #[must_use]
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The place as an RFC 6901 JSON pointer; empty for the whole document.
    #[must_use]
    pub fn pointer(&self) -> &str {
        &self.0.pointer
    }

    /// The line, counted from 1, when the fault is in a text that was read.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.0.position.map(|(line, _)| line)
    }

    /// The column in characters, counted from 1, when the fault is in a text that was read.
    #[must_use]
    pub fn column(&self) -> Option<usize> {
        self.0.position.map(|(_, column)| column)
    }

    /// The rule that was broken, when the error comes from a check.
    #[must_use]
    pub fn rule(&self) -> Option<&'static str> {
        self.0.rule
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            help: None,
            pointer: String::new(),
            position: None,
            rule: None,
        }))
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn with_rule(mut self, rule: &'static str) -> Self {
        self.0.rule = Some(rule);
        self
    }

    pub(crate) fn at(mut self, pointer: impl Into<String>) -> Self {
        self.0.pointer = pointer.into();
        self
    }

    pub(crate) fn at_position(mut self, position: (usize, usize)) -> Self {
        self.0.position = Some(position);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.0.position {
            write!(f, "line {line}, column {column}: ")?;
        }
        if !self.0.pointer.is_empty() {
            write!(f, "{}: ", self.0.pointer)?;
        }
        f.write_str(&self.0.message)?;
        if let Some(rule) = self.0.rule {
            write!(f, " [{rule}]")?;
        }
        match &self.0.help {
            Some(help) => write!(f, "; help: {help}"),
            None => Ok(()),
        }
    }
}

// `?` in `main` and `unwrap` print this, so it reads like the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self})")
    }
}

impl std::error::Error for Error {}
