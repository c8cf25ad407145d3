//! DynamoDB's conditions on items and attributes, which need several parts to agree.

use crate::aws::services::items::{ITEM_CHANGES, ITEM_READS, ITEM_REPLACEMENTS};
use crate::check::parts::{StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(crate) static DYNAMODB_ATTRIBUTES_BYPASS: Rule = define(Rule {
    name: "dynamodb_attributes_bypass",
    level: Level::Warning,
    reason: "`dynamodb:Attributes` only limits the attributes that a request names. A query \
             can ask for all of them through `Select`, a write through `ReturnValues`, and a \
             put replaces the whole item.",
    analyzer: &[
        "DYNAMODB_ATTRIBUTES_WITHOUT_SELECT",
        "DYNAMODB_ATTRIBUTES_WITHOUT_RETURN_VALUES",
        "DYNAMODB_REPLACE_OPERATION_WITH_ATTRIBUTES",
    ],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "dynamodb:Query", "Resource": "arn:aws:dynamodb:*:*:table/Staff", "Condition": {"ForAllValues:StringEquals": {"dynamodb:Attributes": ["Id", "Name"]}}}"#,
    ),
    check: Check::Statement(attributes_bypass),
    overlap: Overlap::NONE,
});

/// The test by which a grant limits this key.
fn limit<'a, 'b>(statement: &'b StatementParts<'a>, key: &str) -> Option<&'b Test<'a>> {
    statement
        .tests
        .iter()
        .find(|test| test.name == key && test.is_positive() && statement.is_grant())
}

fn attributes_bypass(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let Some(attributes) = limit(statement, "dynamodb:attributes") else { return };
    // Whether some test keeps the key from every value that gives whole items.
    let held = |key: &str| {
        statement.tests.iter().any(|test| {
            let whole = test.values.iter().any(|value| value.text.starts_with("ALL_"));
            !test.key.known || (test.name == key && !(whole && test.is_positive()))
        })
    };
    let first = |names: &[&'static str]| {
        names.iter().find_map(|name| Some((*name, statement.covers(name)?)))
    };
    if let Some((name, _)) = first(ITEM_READS).filter(|_| !held("dynamodb:select")) {
        report.add(
            attributes.key.site,
            format!("`{name}` can still return every attribute"),
            "add `StringEqualsIfExists` on `dynamodb:Select` with `SPECIFIC_ATTRIBUTES`",
        );
    } else if let Some((name, _)) = first(ITEM_CHANGES).filter(|_| !held("dynamodb:returnvalues")) {
        report.add(
            attributes.key.site,
            format!("`{name}` can still return every attribute"),
            "add `StringEqualsIfExists` on `dynamodb:ReturnValues` with `NONE`, `UPDATED_OLD` and \
             `UPDATED_NEW`",
        );
    }
    if let Some((name, site)) = first(ITEM_REPLACEMENTS) {
        let message = format!("`{name}` replaces a whole item, whichever attributes it names");
        report.add(site, message, "allow `dynamodb:UpdateItem` instead");
    }
}

pub(crate) static DYNAMODB_SCAN_WITH_LEADING_KEYS: Rule = define(Rule {
    name: "dynamodb_scan_with_leading_keys",
    level: Level::Warning,
    reason: "A scan names no partition key, so it passes `ForAllValues:` on \
             `dynamodb:LeadingKeys` and returns every item.",
    analyzer: &["DYNAMODB_SCAN_BYPASSES_LEADING_KEYS"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": ["dynamodb:Query", "dynamodb:Scan"], "Resource": "arn:aws:dynamodb:*:*:table/Staff", "Condition": {"ForAllValues:StringEquals": {"dynamodb:LeadingKeys": "${aws:userid}"}}}"#,
    ),
    check: Check::Statement(scan_with_leading_keys),
    overlap: Overlap::NONE,
});

fn scan_with_leading_keys(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    const KEY: &str = "dynamodb:leadingkeys";
    if limit(statement, KEY).is_some()
        && !statement
            .tests
            .iter()
            .any(|test| !test.key.known || (test.name == KEY && test.needs_key()))
        && let Some(site) = statement.covers("dynamodb:Scan")
    {
        let message = "`dynamodb:Scan` returns every item, whatever `dynamodb:LeadingKeys` says";
        report.add(site, message, "leave it out of this statement");
    }
}

pub(crate) static DYNAMODB_UNUSED_KEY: Rule = define(Rule {
    name: "dynamodb_unused_key",
    level: Level::Note,
    reason: "Only reads send `dynamodb:Select`, and only writes `dynamodb:ReturnValues`.",
    analyzer: &["DYNAMODB_WRONG_CONDITION_FOR_ACTION"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": ["dynamodb:Query", "dynamodb:UpdateItem"], "Resource": "arn:aws:dynamodb:*:*:table/Staff", "Condition": {"StringEqualsIfExists": {"dynamodb:Select": "COUNT"}}}"#,
    ),
    check: Check::Statement(unused_key),
    overlap: Overlap::NONE,
});

fn unused_key(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let unused: [(_, &[&[&str]]); 2] = [
        ("dynamodb:select", &[ITEM_REPLACEMENTS, ITEM_CHANGES]),
        ("dynamodb:returnvalues", &[ITEM_READS]),
    ];
    for (key, others) in unused {
        if let Some(test) = statement.tests.iter().find(|test| test.name == key)
            && let Some(action) =
                others.iter().copied().flatten().find_map(|name| statement.spells(name))
        {
            let message = format!("{} does not use {}", Quoted(action.text), Quoted(test.key.text));
            report.add(test.key.site, message, "give reads and writes a statement each");
        }
    }
}
