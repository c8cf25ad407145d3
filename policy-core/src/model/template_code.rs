//! The code that only CloudFormation templates need, and the way to it.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Entry, Intrinsic, OneOrMany, Outline, Statement, Value, arguments};
use crate::Error;

/// The functions that work on an [`Intrinsic`] or a [`Branch`](super::Branch).
///
/// Any run-time value may be an intrinsic, so to call them by name would put them in every program
/// that fills a hole. Each intrinsic and branch carries them instead, and the linker leaves them
/// out of a program that can make neither.
pub(super) struct TemplateCode {
    pub(super) expand: for<'a> fn(Outline<'a>) -> Outline<'a>,
    pub(super) nest: fn(&OneOrMany<Statement>) -> Entry<&Statement>,
    pub(super) regroup: fn(&mut OneOrMany<Statement>),
    pub(super) check_arguments: fn(&Intrinsic) -> Result<(), Error>,
    pub(super) unescaped_variable: fn(&Intrinsic) -> Option<&str>,
}

/// Only the constructors of an intrinsic and of a branch name this.
pub(super) static TEMPLATE_CODE: TemplateCode = TemplateCode {
    expand: |outline| outline.expanded(),
    nest: |statements| Entry::of(statements),
    regroup: OneOrMany::rebuild_branches,
    check_arguments: arguments::check,
    unescaped_variable: arguments::unescaped_variable,
};

/// There is only one, so it never tells two values apart.
impl PartialEq for TemplateCode {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for TemplateCode {}

impl Hash for TemplateCode {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for TemplateCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl Statement {
    /// The code for templates, if this statement is inside a `Fn::If` or holds an intrinsic.
    pub(super) fn template_code(&self) -> Option<&'static TemplateCode> {
        match &self.branch {
            Some(branch) => Some(branch.code),
            None => Some(self.find_value(Value::is_intrinsic)?.1.as_intrinsic()?.code),
        }
    }
}
