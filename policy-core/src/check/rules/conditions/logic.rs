//! Tests that exclude each other, or that are the wrong way round.

use std::cmp::Ordering;

use crate::aws::keys::Presence;
use crate::check::parts::{PlacedValue, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::Family;
use crate::syntax::cidr::Cidr;
use crate::syntax::number::Number;
use crate::syntax::{self, date, glob};
use crate::wording::Quoted;
use crate::{Kind, Level, Operator, SetOperator};

pub(crate) const LONGEST_VALUE: usize = 256;

pub(crate) static IMPOSSIBLE_CONDITION: Rule = define(Rule {
    name: "impossible_condition",
    level: Level::Warning,
    reason: "Every test of a statement must pass. When two exclude each other, the statement \
             never applies. Alternatives go in one list, or in two statements.",
    analyzer: &["REDUNDANT_STATEMENT_DUE_TO_WILDCARD_IN_CONDITION"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {"StringEquals": {"aws:PrincipalTag/team": "red"}, "StringLike": {"aws:PrincipalTag/team": "blue-*"}}}"#,
    ),
    check: Check::Statement(impossible_condition),
    overlap: Overlap::NONE,
});

// Values and statements are compared in pairs. Past these bounds the rules stay quiet, which
// keeps their time in step with the input.
const MOST_VALUES: usize = 32;

const MOST_TESTS_OF_A_KEY: usize = 4;

fn impossible_condition(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    const HELP: &str = "every test must pass; for alternatives, write one list or two statements";
    for test in &statement.tests {
        if test.operator.set == Some(SetOperator::ForAnyValue)
            && !test.is_positive()
            && test.has_star()
        {
            let message = "no value fails to match `*`, so this statement never applies";
            return report.add(test.key.site, message, "narrow the pattern");
        }
    }
    if statement.tests.len() < 2 {
        return;
    }
    let mut earlier: std::collections::HashMap<&str, Vec<&Test<'_>>> = Default::default();
    let (mut public, mut private) = (None, None);
    for test in statement.tests.iter().filter(|test| test.key.known) {
        match test.presence() {
            _ if !test.needs_key() || !test.is_certain() => {}
            Presence::OutsideVpcEndpoints => public = Some(test),
            Presence::ThroughVpcEndpoints => private = Some(test),
            _ => {}
        }
        let others = earlier.entry(&test.name).or_default();
        if let Some(other) = others.iter().find(|other| exclude_each_other(other, test)) {
            let message = format!(
                "{} cannot pass both `{}` and `{}`, so this statement never applies",
                Quoted(test.key.text),
                other.operator,
                test.operator
            );
            return report.add(test.key.site, message, HELP);
        } else if others.len() < MOST_TESTS_OF_A_KEY {
            others.push(test);
        }
    }
    // API Gateway fills `aws:SourceIp` for private APIs too.
    if let (Some(public), Some(private)) = (public, private)
        && statement.covers("execute-api:Invoke").is_none()
    {
        let message = format!(
            "no request has both `aws:SourceIp` and {}, so this statement never applies",
            Quoted(private.key.text)
        );
        report.add(public.key.site.max(private.key.site), message, HELP);
    }
}

/// Whether no request passes both of these tests of one key.
fn exclude_each_other(a: &Test<'_>, b: &Test<'_>) -> bool {
    let wants_absent =
        |test: &Test<'_>| test.operator == Operator::Null.into() && test.truth() == Some(true);
    let comparable = |test: &Test<'_>| {
        let small = |value: &PlacedValue<'_>| {
            value.known && value.text.len() <= LONGEST_VALUE && !syntax::has_variable(value.text)
        };
        test.operator.set.is_none()
            && (1..=MOST_VALUES).contains(&test.values.len())
            && test.values.iter().all(small)
    };
    if (!a.is_certain() && !b.is_certain()) || !(a.needs_key() || b.needs_key()) {
        return false;
    } else if wants_absent(a) || wants_absent(b) {
        return true;
    }
    comparable(a) && comparable(b) && (rules_out(a, b) || rules_out(b, a))
}

/// Whether every value that passes `a` fails `b`.
fn rules_out(a: &Test<'_>, b: &Test<'_>) -> bool {
    a.is_positive()
        && a.values.iter().all(|x| {
            let mut relations = b.values.iter().map(|y| relation(a, x.text, b, y.text));
            match b.operator.base.is_negated() {
                true => relations.any(|relation| relation == Some(Relation::Within)),
                false => relations.all(|relation| relation == Some(Relation::Apart)),
            }
        })
}

/// How what hits one value stands to what hits another.
#[derive(Clone, Copy, PartialEq)]
enum Relation {
    Within,
    Apart,
}

fn relation(a: &Test<'_>, x: &str, b: &Test<'_>, y: &str) -> Option<Relation> {
    let (left, right) = (a.operator.base, b.operator.base.positive());
    let (within, apart) = match (a.family(), b.family()) {
        (Family::String | Family::Arn, Family::String | Family::Arn) => {
            let folds = |operator| operator == Operator::StringEqualsIgnoreCase;
            let pattern = |text: &str, operator: Operator| {
                let text =
                    if folds(left) || folds(right) { text.to_lowercase() } else { text.to_owned() };
                if operator.has_wildcards() { glob::pattern(&text) } else { text.into_bytes() }
            };
            let (mut x, mut y) = (pattern(x, left), pattern(y, right));
            let apart = !glob::overlap(&x, &y);
            if b.family() == Family::Arn {
                glob::mark_fields(&mut x, 5);
                glob::mark_fields(&mut y, 5);
            }
            (glob::matches(&y, &x) && (folds(right) || !folds(left)), apart)
        }
        (Family::Bool, Family::Bool) => (false, syntax::boolean(x)? != syntax::boolean(y)?),
        (Family::Ip, Family::Ip) => {
            let (x, y) = (Cidr::parse(x)?, Cidr::parse(y)?);
            (y.contains(x), !y.contains(x) && !x.contains(y))
        }
        (Family::Numeric, Family::Numeric) => {
            ordered(left, right, Number::parse(x)?.cmp(&Number::parse(y)?))
        }
        (Family::Date, Family::Date) => ordered(left, right, date::parse(x)?.cmp(&date::parse(y)?)),
        _ => return None,
    };
    if apart { Some(Relation::Apart) } else { within.then_some(Relation::Within) }
}

/// Whether the first range is within the second, and whether they are apart.
fn ordered(left: Operator, right: Operator, order: Ordering) -> (bool, bool) {
    // Two bounds cut the line into five pieces, and one point stands for each.
    let (x, y) = (2, 2 - 2 * order as i8);
    let hits = (-1..=5i8).filter(|point| left.accepts(point.cmp(&x)));
    let shared = hits.clone().filter(|point| right.accepts(point.cmp(&y))).count();
    (shared == hits.count(), shared == 0)
}

pub(crate) static INVERTED_CONDITION: Rule = define(Rule {
    name: "inverted_condition",
    level: Level::Warning,
    reason: "The statement's only test favours requests without TLS or without MFA over those \
             with it. Most likely `true` and `false` are swapped.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:*", "Resource": "*", "Condition": {"Bool": {"aws:SecureTransport": true}}}"#,
    ),
    check: Check::Statement(inverted_condition),
    overlap: Overlap::NONE,
});

fn inverted_condition(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let [test] = statement.tests.as_slice() else { return };
    let what = match test.name.as_str() {
        _ if test.operator.base != Operator::Bool || test.truth() != Some(!statement.allows) => {
            return;
        }
        "aws:securetransport" => "TLS",
        "aws:multifactorauthpresent" => "MFA",
        _ => return,
    };
    let message = match statement.allows {
        true => format!("this allows only requests without {what}"),
        false => format!("this denies the requests that use {what}"),
    };
    report.add(test.values[0].site, message, format!("write `{}`", statement.allows));
}

/// The first of a `Deny`'s tests, if all are of `wanted` keys and pass without them.
pub(crate) fn denies_absent<'v, 'a>(
    statement: &'v StatementParts<'a>,
    wanted: fn(&str) -> bool,
) -> Option<&'v Test<'a>> {
    let catches = |test: &Test<'_>| wanted(&test.name) && test.passes_absent();
    statement.tests.first().filter(|_| !statement.allows && statement.tests.iter().all(catches))
}
