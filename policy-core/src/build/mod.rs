//! Ways to make a policy: the builders, and the [`Draft`] that macros expand to.

mod draft;
mod fill;
mod policy;
mod probe;
mod statement;

pub use draft::{
    Draft, Slot, StatementDraft, ValuesDraft, included, only_statement, try_only_statement,
};
pub use fill::{
    Field, Filling, Refusal, checked_arn, fill, fill_arn, foresee_refusal, plain_pieces,
};
pub use policy::PolicyBuilder;
pub use probe::{ArmProbe, HoleProbe, ItemProbe, Probe, all_begin, same_text};
pub use statement::StatementBuilder;

use crate::collect::CollectVec;
use crate::model::{Mark, OneOrMany, Part, Pointers, Site, repeated_key};
use crate::sort::first_equals;
use crate::wording::Quoted;
use crate::{Condition, Error, Policy, Statement, Value, Version};

/// Refuses what the model can hold but JSON cannot say, or would say with another meaning.
fn refuse_ungrammatical(policy: &Policy) -> Result<(), Error> {
    for (index, statement) in policy.statements.iter().enumerate() {
        let at =
            |error: Error, part: Part| error.at(Pointers::new(policy).of(Site::In(index, part)));
        for (b, block) in statement.blocks().iter().enumerate() {
            block.operator.validated().map_err(|error| at(error, Part::Operator(b)))?;
            if let Some(t) = first_repeated_key(&block.tests) {
                let error = repeated_key(block.operator, block.tests[t].key());
                return Err(at(error, Part::Key(b, t)));
            }
        }
        if !policy.has_variables()
            && let Some((part, value)) = statement.find_value(|value| value.mark() == Mark::Escaped)
        {
            let message = format!(
                "{} has escapes, which this policy's version reads as text",
                Quoted(value.text_with_holes())
            );
            return Err(at(Error::new(message).with_help("use Version `2012-10-17`"), part));
        }
        if statement.source.has_variables == Some(!policy.has_variables())
            && let Some((part, value)) = statement.find_value(Value::is_read_by_version)
        {
            let change = if policy.has_variables() {
                "text into a variable"
            } else {
                "a variable into text"
            };
            let message = format!(
                "this policy's version would turn {} from {change}",
                Quoted(value.text_with_holes())
            );
            let help = "give both policies the same `Version`; `${…}` is a variable only under `2012-10-17`";
            return Err(at(Error::new(message).with_help(help), part));
        }
    }
    Ok(())
}

/// The index of the first test whose key an earlier one has.
fn first_repeated_key(tests: &[Condition]) -> Option<usize> {
    /// Up to here, comparing each pair is quicker than sorting.
    const FEW: usize = 8;
    if tests.len() <= FEW {
        return (1..tests.len())
            .find(|&t| tests[..t].iter().any(|test| test.key() == tests[t].key()));
    }
    let firsts = first_equals(&tests.iter().map(Condition::key).collect_vec());
    (0..tests.len()).find(|&t| firsts[t] != t)
}

/// The policy in which a statement is checked on its own.
pub(crate) fn alone(mut statement: Statement) -> Policy {
    statement.source.has_variables = None;
    Policy::new(Some(Version::V2012_10_17)).with_statements(OneOrMany::One(statement))
}

/// Makes the pointer of an error in [`alone`] start at the statement.
pub(crate) fn from_statement(error: Error) -> Error {
    let pointer = error.pointer().trim_start_matches("/Statement").to_owned();
    error.at(pointer)
}
