//! Policy variables: their form, their names, and where IAM replaces them.

use crate::catalogue::{self, key, suggest};
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::conditions::keys::{is_unknown, is_unknown_prefix};
use crate::check::rules::resources::form::arn_fault;
use crate::model::Family;
use crate::search::Search;
use crate::syntax::{self, variable};
use crate::wording::{Quoted, nearest_within};
use crate::{Kind, Level};

pub(crate) static MALFORMED_VARIABLE: Rule = define(Rule {
    name: "malformed_variable",
    level: Level::Error,
    reason: "A policy variable is `${key}` or `${key, 'default'}`.",
    analyzer: &[
        "EMPTY_VARIABLE",
        "MISSING_BRACE_IN_VARIABLE",
        "MISSING_QUOTE_IN_VARIABLE",
        "UNSUPPORTED_SPACE_IN_VARIABLE",
    ],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::home/${aws:username/*"}"#,
    ),
    check: Check::Statement(malformed_variable),
    overlap: Overlap::NONE,
});

fn malformed_variable(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if !statement.policy.has_variables() || statement.has_plain_text() {
        return;
    }
    let mut inspect = |item: &PlacedValue<'_>| {
        if !syntax::has_variable(item.text) {
            return;
        }
        // An unknown part may hold the rest of the variable.
        let unfinished = item.text.rsplit('}').next().is_some_and(|tail| {
            tail.split_at_text("${").is_some_and(|(_, body)| syntax::has_hole(body))
        });
        if !unfinished && let Some(why) = variable::fault(item.text) {
            report.add(
                item.site,
                format!("{} has a broken policy variable: {why}", Quoted(item.text)),
                "write `${key}` or `${key, 'default'}`; `${$}` is a literal `$`",
            );
        }
    };
    for resource in &statement.resources {
        if syntax::has_variable(resource.text) && arn_fault(resource).is_none() {
            inspect(resource);
        }
    }
    for test in &statement.tests {
        test.values.iter().for_each(&mut inspect);
    }
}

pub(crate) static VARIABLE_WITHOUT_VERSION: Rule = define(Rule {
    name: "variable_without_version",
    level: Level::Warning,
    reason: "Without Version `2012-10-17`, `${…}` is plain text that matches only itself.",
    analyzer: &["VARIABLE_UNSUPPORTED_IN_VERSION"],
    example: (
        Kind::Identity,
        r#"{"Statement": {"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::home/${aws:username}/*"}}"#,
    ),
    check: Check::Statement(variable_without_version),
    overlap: Overlap::NONE,
});

fn variable_without_version(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.policy.has_variables() {
        return;
    }
    statement.each_operand(&mut |item| {
        if syntax::has_variable(item.text) {
            report.add(
                item.site,
                format!("`${{…}}` in {} is plain text in this policy", Quoted(item.text)),
                "variables need `\"Version\": \"2012-10-17\"`",
            );
        }
    });
}

pub(crate) static MISPLACED_VARIABLE: Rule = define(Rule {
    name: "misplaced_variable",
    level: Level::Error,
    reason: "IAM documents variables only in the resource part of an ARN and in the values of \
             String and ARN operators. Where AWS's pages or its own policies disagree, this \
             is a warning.",
    analyzer: &["INVALID_VARIABLE_FOR_OPERATOR", "VARIABLE_UNSUPPORTED_IN_ELEMENT"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListBucket", "Resource": "arn:aws:s3:::logs", "Condition": {"NumericLessThan": {"s3:max-keys": "${aws:PrincipalTag/limit}"}}}"#,
    ),
    check: Check::Statement(misplaced_variable),
    overlap: Overlap::NONE,
});

fn misplaced_variable(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if !statement.policy.has_variables() || statement.has_plain_text() {
        return;
    }
    for resource in &statement.resources {
        if !syntax::has_variable(resource.text) {
            continue;
        }
        let early = match resource.arn() {
            Some(arn) => arn.head().into_iter().any(syntax::has_variable),
            None => resource.text.starts_with('$'),
        };
        // An unknown part of a short ARN may bring the colons that come before the variable.
        if early && (resource.known || resource.arn().is_some_and(|arn| arn.complete)) {
            report.add_as(
                Level::Warning,
                resource.site,
                format!("{} has a variable before the ARN's resource part", Quoted(resource.text)),
                "write `*` there, and test `aws:ResourceAccount` or `aws:RequestedRegion`",
            );
        }
    }
    for test in &statement.tests {
        if syntax::has_variable(test.key.text) {
            let message = format!("the key {} holds a variable", Quoted(test.key.text));
            report.add_as(Level::Warning, test.key.site, message, "only values can hold one");
        }
        if test.operator.base.has_variables() {
            continue;
        }
        let level = if test.family() == Family::Bool { Level::Warning } else { Level::Error };
        for value in test.values.iter().filter(|value| syntax::has_variable(value.text)) {
            report.add_as(
                level,
                value.site,
                format!("`{}` does not replace {}", test.operator, Quoted(value.text)),
                "only String and ARN operators take variables",
            );
        }
    }
}

pub(crate) static UNKNOWN_VARIABLE: Rule = define(Rule {
    name: "unknown_variable",
    level: Level::Error,
    reason: "A policy variable names a condition key. With any other name it has no value, \
             and the text matches nothing. Some services have variables that are not \
             catalogued, so one with a service's prefix is only reported when it is close to \
             a known key, as a warning.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::home/${aws:user}/*"}"#,
    ),
    check: Check::Statement(|statement, report| each_variable(statement, report, unknown_variable)),
    overlap: Overlap::NONE,
});

fn each_variable(
    statement: &StatementParts<'_>,
    report: &mut Report<'_>,
    check: fn(&PlacedValue<'_>, &str, &mut Report<'_>),
) {
    if !statement.policy.has_variables() || statement.has_plain_text() {
        return;
    }
    let mut inspect = |items: &[PlacedValue<'_>]| {
        for item in items {
            if syntax::has_variable(item.text) {
                variable::keys(item.text).for_each(|name| check(item, name, report));
            }
        }
    };
    inspect(&statement.resources);
    for test in &statement.tests {
        if test.operator.base.has_variables() {
            inspect(&test.values);
        }
    }
}

fn unknown_variable(item: &PlacedValue<'_>, name: &str, report: &mut Report<'_>) {
    // Another rule explains the placeholders of templates: `${Name}`, `${AWS::Region}`, `${!…}`.
    let Some((prefix, _)) = syntax::cut(name, b':') else { return };
    if name.starts_with("AWS::")
        || name.starts_with('!')
        || !(is_unknown(name) || is_unknown_prefix(prefix))
    {
        return;
    }
    let guess = report.wants_suggestion().then(|| suggest::condition_key(name)).flatten();
    let is_slip =
        |guess: &String| nearest_within(name, 2, &mut [guess.as_str()].into_iter()).is_some();
    let level = match catalogue::service(prefix) {
        Some(_) if guess.as_ref().is_some_and(is_slip) => Level::Warning,
        Some(_) => return,
        None => Level::Error,
    };
    let spelt = |name: &str| Quoted(&format!("${{{name}}}")).to_string();
    let help = || guess.as_ref().map(|guess| format!("did you mean {}?", spelt(guess)));
    let message = format!("{} is not a policy variable", spelt(name));
    report.add_unlisted(level, item.site, name, message, &help);
}

pub(crate) static MULTIVALUED_VARIABLE: Rule = define(Rule {
    name: "multivalued_variable",
    level: Level::Warning,
    reason: "A key that holds a list cannot be a policy variable.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::home/${aws:PrincipalOrgPaths}/*"}"#,
    ),
    check: Check::Statement(|statement, report| {
        each_variable(statement, report, multivalued_variable)
    }),
    overlap: Overlap::NONE,
});

fn multivalued_variable(item: &PlacedValue<'_>, name: &str, report: &mut Report<'_>) {
    if key::find(name).is_some_and(key::Key::is_multivalued) {
        report.add(
            item.site,
            format!("{} holds a list, so it cannot be a policy variable", Quoted(name)),
            "test it in a condition, with `ForAnyValue:` or `ForAllValues:`",
        );
    }
}

/// Whether any resource or condition value holds `${`.
pub(crate) fn has_any(policy: &PolicyParts<'_>) -> bool {
    let mut found = false;
    for statement in &policy.statements {
        statement.each_operand(&mut |item| found |= syntax::has_variable(item.text));
    }
    found
}
