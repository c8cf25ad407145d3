//! The form of condition keys, and of the values that each operator compares.

use crate::check::parts::{StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::fault::{Fault, SPACES, is_padded};
use crate::collect::CollectVec;
use crate::model::Family;
use crate::sort::first_equals;
use crate::syntax::cidr::Cidr;
use crate::syntax::number::Number;
use crate::syntax::{self, date};
use crate::wording::Quoted;
use crate::{Kind, Level, Operator};

pub(crate) static MALFORMED_CONDITION_KEY: Rule = define(Rule {
    name: "malformed_condition_key",
    level: Level::Error,
    reason: "A condition key is `prefix:name`, and a tag key ends in `/` and the tag's name.",
    analyzer: &["INVALID_CONDITION_KEY_FORMAT", "MISSING_TAG_KEY_IN_CONDITION"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:*", "Resource": "*", "Condition": {"Bool": {"SecureTransport": false}}}"#,
    ),
    check: Check::Condition(malformed_key),
    overlap: Overlap::NONE,
});

fn malformed_key(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if let Some((why, help)) = key_fault(&test.name) {
        let message = format!("{} is not a condition key: {why}", Quoted(test.key.text));
        report.add(test.key.site, message, help);
    }
}

/// `key` is in lower case.
pub(crate) fn key_fault(key: &str) -> Option<Fault> {
    const HELP: &str = "write `prefix:name`, as in `aws:SourceIp`";
    const TAG: Fault = ("the tag's name is missing", "end it in `/` and the name");
    Some(match syntax::cut(key, b':') {
        _ if is_padded(key) => SPACES,
        None if syntax::has_hole(key) => return None,
        None | Some(("", _)) => ("it has no prefix", HELP),
        _ if key.starts_with("fn::") => ("CloudFormation would take it for an intrinsic", HELP),
        Some((_, "")) => ("nothing follows the colon", HELP),
        Some(("aws", "resourcetag" | "requesttag" | "principaltag")) => TAG,
        Some((_, name)) if name.strip_suffix("tag/").is_some_and(|s| !s.contains(['/', ':'])) => {
            TAG
        }
        // Names of tags and of encryption contexts, which come later, may hold spaces.
        Some((prefix, name))
            if syntax::find(key, b' ').is_some()
                && (prefix.contains(' ')
                    || name.split(['/', ':']).next().is_some_and(|word| word.contains(' '))) =>
        {
            ("it holds a space", "remove the space")
        }
        Some(_) => return None,
    })
}

pub(crate) static REPEATED_CONDITION_KEY: Rule = define(Rule {
    name: "repeated_condition_key",
    level: Level::Error,
    reason: "Condition keys ignore case, so two spellings under one operator are one key twice. \
             A fixed key inside `for` is a warning.",
    analyzer: &["DUPLICATE_KEYS_WITH_DIFFERENT_CASE"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {"StringEquals": {"aws:PrincipalTag/team": "red", "aws:PrincipalTag/Team": "blue"}}}"#,
    ),
    check: Check::Statement(repeated_key),
    overlap: Overlap::NONE,
});

fn repeated_key(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for test in &statement.tests {
        if test.key.known && statement.scenario.is_repeated(test.key.site) {
            let message =
                format!("each turn of the loop repeats the key {}", Quoted(test.key.text));
            report.add_as(
                Level::Warning,
                test.key.site,
                message,
                "put the loop inside the key's list of values",
            );
        }
    }
    if statement.tests.len() < 2 {
        return;
    }
    let sure =
        statement.tests.iter().filter(|test| test.key.known && test.is_certain()).collect_vec();
    let keys = sure.iter().map(|test| (&*test.name, test.operator.spelling())).collect_vec();
    for (index, first) in first_equals(&keys).into_iter().enumerate() {
        if first != index {
            let test = sure[index];
            report.add(
                test.key.site,
                format!(
                    "{} appears twice under `{}`, as keys ignore case",
                    Quoted(test.key.text),
                    test.operator
                ),
                "if either value will do, put both in one list",
            );
        }
    }
}

pub(crate) static MALFORMED_CONDITION_VALUE: Rule = define(Rule {
    name: "malformed_condition_value",
    level: Level::Error,
    reason: "An operator cannot compare a value that is not of its type: an address range, a \
             date, a number, a boolean or Base64.",
    analyzer: &[
        "TYPE_MISMATCH_IP_RANGE",
        "TYPE_MISMATCH_BOOLEAN",
        "TYPE_MISMATCH_DATE",
        "TYPE_MISMATCH_NUMBER",
        "TYPE_MISMATCH_STRING",
    ],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "*", "Resource": "*", "Condition": {"NotIpAddress": {"aws:SourceIp": "203.0.113.0/33"}}}"#,
    ),
    check: Check::Condition(malformed_value),
    overlap: Overlap::NONE,
});

/// What the values of an operator must be.
pub(crate) struct OperandForm {
    pub(crate) admits: fn(&str) -> bool,
    noun: &'static str,
    help: &'static str,
}

impl OperandForm {
    /// `None` for an operator that takes any text.
    pub(crate) fn of(operator: Operator) -> Option<Self> {
        let (admits, noun, help): (fn(&str) -> bool, _, _) = match operator.family() {
            Family::String | Family::Arn => return None,
            Family::Ip => (
                |text| Cidr::parse(text).is_some(),
                "an IP address or range",
                "write one range to a string, such as `203.0.113.0/24` or `2001:db8::/32`",
            ),
            Family::Date => (
                |text| date::parse(text).is_some(),
                "a date",
                "write it as `2030-01-31` or `2030-01-31T12:00:00Z`",
            ),
            Family::Numeric => {
                (|text| Number::parse(text).is_some(), "a number", "write digits with no unit")
            }
            Family::Bool => {
                (|text| syntax::boolean(text).is_some(), "a boolean", "write `true` or `false`")
            }
            Family::Null => (
                |text| syntax::boolean(text).is_some(),
                "a boolean",
                "write `true` for a key that is absent, or `false` for one that is present",
            ),
            Family::Binary => {
                (|text| syntax::base64(text).is_some(), "Base64", "encode the bytes as Base64")
            }
        };
        Some(Self { admits, noun, help })
    }
}

fn malformed_value(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let Some(OperandForm { admits, noun, help }) = OperandForm::of(test.operator.base) else {
        return;
    };
    for value in &test.values {
        if !admits(value.text) && !syntax::has_hole(value.text) && !syntax::has_variable(value.text)
        {
            let message =
                format!("{} is not {noun}, which `{}` needs", Quoted(value.text), test.operator);
            report.add(value.site, message, help);
        }
    }
}
