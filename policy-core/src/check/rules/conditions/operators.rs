//! Operators that do not do with their values what they seem to.

use crate::aws::arns::STARRED_SOURCES;
use crate::check::holes;
use crate::check::parts::{PlacedValue, StatementParts, Test};
use crate::check::patterns::fixed_start;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::resources::form::field_fault;
use crate::model::{Family, Hole, Mark};
use crate::search::Search;
use crate::syntax::cidr::Cidr;
use crate::syntax::variable::{Segment, segments};
use crate::syntax::{self, date};
use crate::wording::Quoted;
use crate::{ConditionOperator, Kind, Level, Operator, SetOperator};

pub(crate) static WILDCARD_WITHOUT_LIKE: Rule = define(Rule {
    name: "wildcard_without_like",
    level: Level::Warning,
    reason: "`StringEquals` and its relatives read `*` and `?` as plain characters. It is a \
             note for the few ARNs that AWS itself tests so, such as that of a cost report.",
    analyzer: &["WILDCARD_WITHOUT_LIKE_OPERATOR"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListBucket", "Resource": "arn:aws:s3:::logs", "Condition": {"StringEquals": {"s3:prefix": "2026/*"}}}"#,
    ),
    check: Check::Condition(wildcard_without_like),
    overlap: Overlap::NONE,
});

fn wildcard_without_like(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.family() != Family::String
        || test.operator.base.has_wildcards()
        || test.facts().is_some_and(|key| key.may_hold_star)
    {
        return;
    }
    let is_pattern = |segment: Segment<'_>| match segment {
        // In a URL, `?` starts the query.
        Segment::Text(text) => text.contains('*') || (text.contains('?') && !text.includes("://")),
        _ => false,
    };
    for value in &test.values {
        // Text from a `Literal` is meant as it stands.
        if syntax::has_wildcard(value.text)
            && value.value.mark() != Mark::Literal
            && segments(value.text).any(is_pattern)
        {
            let negated = test.operator.base.is_negated();
            let base = if negated { Operator::StringNotLike } else { Operator::StringLike };
            let mut starred = STARRED_SOURCES.iter();
            let may_be_literal = value.arn().is_some_and(|arn| {
                starred
                    .any(|source| (source.service, source.resource) == (arn.service, arn.resource))
            });
            report.add_as(
                if may_be_literal { Level::Note } else { Level::Warning },
                value.site,
                format!(
                    "`{}` reads the wildcard in {} literally",
                    test.operator,
                    Quoted(value.text)
                ),
                format!("write `{}`", ConditionOperator { base, ..test.operator }),
            );
        }
    }
}

pub(crate) static ARN_OPERATOR_WITHOUT_ARN: Rule = define(Rule {
    name: "arn_operator_without_arn",
    level: Level::Warning,
    reason: "The ARN operators compare six fields one by one, so a value that lacks them \
             matches nothing.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:DeleteBucket", "Resource": "*", "Condition": {"ArnLike": {"aws:PrincipalArn": "role/Intern*"}}}"#,
    ),
    check: Check::Condition(arn_operator_without_arn),
    overlap: Overlap::NONE,
});

fn arn_operator_without_arn(
    statement: &StatementParts<'_>,
    test: &Test<'_>,
    report: &mut Report<'_>,
) {
    if test.family() != Family::Arn {
        return;
    }
    // A hole may bring the missing fields, unless it is one field or the text cannot begin an ARN.
    let is_settled = |value: &PlacedValue<'_>| {
        let (start, _) = fixed_start(value.text);
        let is_one_each = |all: &[Hole]| all.iter().all(holes::is_one_field);
        value.known
            || if start.starts_with("arn:") {
                statement.holes(value).is_some_and(is_one_each)
            } else {
                !"arn:".starts_with(start)
            }
    };
    for value in test.values.iter().filter(|value| value.text != "*" && is_settled(value)) {
        let why = match &value.arn() {
            Some(arn) if arn.complete => match field_fault(arn) {
                Some((why, _)) => why,
                None => continue,
            },
            _ if syntax::has_variable(value.text) => continue,
            Some(_) => "it has fewer than six fields",
            None if value.text.starts_with('*') && value.text.matches(':').count() >= 5 => continue,
            None => "it does not begin with `arn:`",
        };
        report.add(
            value.site,
            format!("no ARN matches {}: {why}", Quoted(value.text)),
            "write all of `arn:partition:service:region:account:resource`, with `*` for any field",
        );
    }
}

pub(crate) static MIXED_VALUE_TYPES: Rule = define(Rule {
    name: "mixed_value_types",
    level: Level::Warning,
    reason: "The values of one key are all strings, all numbers or all booleans.",
    analyzer: &["INVALID_CONDITION_DATA_TYPE"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {"StringEquals": {"aws:PrincipalTag/level": ["high", 3]}}}"#,
    ),
    check: Check::Condition(mixed_value_types),
    overlap: Overlap::NONE,
});

fn mixed_value_types(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let mut first = None;
    for value in test.values.iter().filter(|value| value.known) {
        let json_type = match value.value.mark() {
            Mark::Bare if syntax::boolean(value.text).is_some() => "a boolean",
            Mark::Bare => "a number",
            _ => "a string",
        };
        let first = *first.get_or_insert(json_type);
        if first != json_type {
            let message = format!("{} is {json_type}, after {first}", Quoted(value.text));
            return report.add(value.site, message, "put quotes round all of them");
        }
    }
}

pub(crate) static AMBIGUOUS_DATE: Rule = define(Rule {
    name: "ambiguous_date",
    level: Level::Warning,
    reason: "A date of digits alone counts seconds from 1970, so `2030` and `20300131` are \
             long past and milliseconds are far off. A plausible count is a note.",
    analyzer: &["INVALID_DATE_VALUE"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {"DateLessThan": {"aws:CurrentTime": "2030"}}}"#,
    ),
    check: Check::Condition(ambiguous_date),
    overlap: Overlap::NONE,
});

fn ambiguous_date(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.family() != Family::Date {
        return;
    }
    for value in test.values.iter().filter(|value| syntax::is_digits(value.text)) {
        let plausible = matches!(value.text.len(), 9 | 10) || value.text == "0";
        if let Some(instant) = date::parse(value.text)
            && !(plausible && test.name == "aws:epochtime")
        {
            report.add_as(
                if plausible { Level::Note } else { Level::Warning },
                value.site,
                format!(
                    "{} counts seconds, so it is {}",
                    Quoted(value.text),
                    date::format_nanos(instant)
                ),
                "write a date such as `2030-01-31T00:00:00Z`",
            );
        }
    }
}

pub(crate) static IP_HOST_BITS: Rule = define(Rule {
    name: "ip_host_bits",
    level: Level::Note,
    reason: "IAM ignores the bits of an address that follow the prefix length.",
    analyzer: &["IMPROVE_IP_RANGE"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {"IpAddress": {"aws:SourceIp": "203.0.113.9/24"}}}"#,
    ),
    check: Check::Condition(ip_host_bits),
    overlap: Overlap::NONE,
});

fn ip_host_bits(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.family() != Family::Ip {
        return;
    }
    for value in &test.values {
        if Cidr::parse(value.text).is_some_and(Cidr::has_host_bits_set) {
            report.add(
                value.site,
                format!("{} is the whole range, not that one address", Quoted(value.text)),
                "write the range's first address, or leave out the length for one address",
            );
        }
    }
}

pub(crate) static SET_OPERATOR_ON_NULL: Rule = define(Rule {
    name: "set_operator_on_null",
    level: Level::Warning,
    reason: "`ForAllValues:Null` is always true and `ForAnyValue:Null` never is.",
    analyzer: &["NULL_WITH_QUALIFIER"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "ec2:CreateTags", "Resource": "*", "Condition": {"ForAnyValue:Null": {"aws:TagKeys": true}}}"#,
    ),
    check: Check::Condition(|_, test, report| {
        if test.operator.base == Operator::Null && test.operator.set.is_some() {
            let message = format!("`{}` gives one answer for every request", test.operator);
            report.add(test.key.site, message, "write `Null` with no prefix");
        }
    }),
    overlap: Overlap::NONE,
});

pub(crate) static SET_OPERATOR_WITH_IF_EXISTS: Rule = define(Rule {
    name: "set_operator_with_if_exists",
    level: Level::Note,
    reason: "A set prefix already decides what happens when the key is absent: `ForAllValues:` \
             passes and `ForAnyValue:` is reported to fail, with or without `IfExists`.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "ec2:CreateTags", "Resource": "*", "Condition": {"ForAnyValue:StringEqualsIfExists": {"aws:TagKeys": "team"}}}"#,
    ),
    check: Check::Condition(|_, test, report| {
        if test.operator.if_exists && test.operator.set.is_some() {
            let help = "remove the suffix; `Null` tests whether the key is present";
            report.add(test.key.site, "`IfExists` adds nothing after a set prefix", help);
        }
    }),
    overlap: Overlap::NONE,
});

pub(crate) static ALWAYS_TRUE_CONDITION: Rule = define(Rule {
    name: "always_true_condition",
    level: Level::Warning,
    reason: "A test that lists both truth values, or that matches `*` and passes without the \
             key, restricts nothing. The second is a note.",
    analyzer: &["INVALID_CONDITION_MULTIPLE_BOOLEAN", "REDUNDANT_KEY_DUE_TO_WILDCARD_IN_CONDITION"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {"Bool": {"aws:SecureTransport": [true, false]}}}"#,
    ),
    check: Check::Condition(always_true_condition),
    overlap: Overlap::NONE,
});

fn always_true_condition(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let lists = |truth| test.values.iter().any(|value| syntax::boolean(value.text) == Some(truth));
    if matches!(test.operator.base, Operator::Bool | Operator::Null) && lists(true) && lists(false)
    {
        let message = format!("{} may be both true and false here", Quoted(test.key.text));
        report.add(test.key.site, message, "keep one value");
    } else if test.has_star() && test.is_positive() && test.operator.passes_absent() {
        let message = format!("every request passes this test of {}", Quoted(test.key.text));
        report.add_as(
            Level::Note,
            test.key.site,
            message,
            "narrow the pattern, or remove the test",
        );
    }
}

pub(crate) static PRESENCE_BY_WILDCARD: Rule = define(Rule {
    name: "presence_by_wildcard",
    level: Level::Note,
    reason: "Matching `*` only tells whether the key is present, which `Null` says plainly.",
    analyzer: &["EQUIVALENT_TO_NULL_FALSE", "EQUIVALENT_TO_NULL_TRUE"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {"StringLike": {"aws:PrincipalTag/team": "*"}}}"#,
    ),
    check: Check::Condition(presence_by_wildcard),
    overlap: Overlap::NONE,
});

fn presence_by_wildcard(_: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let absent = match (test.has_star(), test.is_positive()) {
        (true, true) if test.needs_key() => false,
        (true, false) if test.operator.set != Some(SetOperator::ForAnyValue) => true,
        _ => return,
    };
    let message = format!("this only tests whether {} is present", Quoted(test.key.text));
    report.add(test.key.site, message, format!("write `Null` with `{absent}`"));
}
