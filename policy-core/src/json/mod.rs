//! JSON in and out.

mod grammar;
mod lex;
mod read;
mod values;
mod visit;
mod write;

pub(crate) use read::read_tree;
pub use write::tree_text;

/// What a `Ref` names to leave a side of a `Fn::If` empty.
const NO_VALUE: &str = "AWS::NoValue";
