//! Reads JSON text.

use super::grammar::{Document, LoneStatement};
use super::values::{Any, Call};
use super::visit::{Node, Reader};
use crate::model::Tree;
use crate::{Error, Intrinsic, Policy, Statement};

fn read<N: Node>(node: N, text: &str) -> Result<N::Output, Error> {
    let reader = Reader::new(Some(text));
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let output = reader.read(node, &mut deserializer);
    output.and_then(|output| deserializer.end().map(|()| output)).map_err(|error| {
        reader
            .into_fault()
            .map_or_else(|| Error::new(error.to_string()), |fault| fault.into_error())
    })
}

/// Reads any JSON, within the limits of an intrinsic.
pub(crate) fn read_tree(text: &str) -> Result<Tree, Error> {
    read(Any::default(), text)
}

impl Policy {
    /// Reads a policy document.
    ///
    /// # Errors
    ///
    /// The text is not JSON, or is outside IAM's grammar.
    pub fn from_json(text: impl AsRef<str>) -> Result<Self, Error> {
        read(Document, text.as_ref())
    }
}

impl Statement {
    /// Reads one statement.
    ///
    /// # Errors
    ///
    /// As [`Policy::from_json`].
    pub fn from_json(text: impl AsRef<str>) -> Result<Self, Error> {
        read(LoneStatement, text.as_ref())
    }
}

impl Intrinsic {
    /// Reads any intrinsic, such as `{"Fn::ImportValue": "QueueArn"}`.
    ///
    /// # Errors
    ///
    /// The text is not an object whose one member is a known function, or is nested too deeply.
    pub fn from_json(text: impl AsRef<str>) -> Result<Self, Error> {
        read(Call, text.as_ref())
    }
}
