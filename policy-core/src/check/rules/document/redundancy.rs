//! Entries and statements that change nothing.

use std::cmp::Ordering;
use std::collections::HashMap;

use crate::check::parts::{PlacedValue, PolicyParts, StatementParts, Test};
use crate::check::patterns::fixed_start;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::collect::CollectVec;
use crate::model::{Clause, Family, Part, Principals};
use crate::sort::{order, sort};
use crate::syntax::index::covered;
use crate::syntax::number::Number;
use crate::syntax::principal::{self, Identity};
use crate::syntax::value_pattern::{Matching, ValuePattern};
use crate::syntax::{date, glob, starts_ignoring_case};
use crate::wording::Quoted;
use crate::{Kind, Level, Operator, PrincipalType};

pub(crate) static REDUNDANT_ACTION: Rule = define(Rule {
    name: "redundant_action",
    level: Level::Note,
    reason: "Another entry of the list already covers this one.",
    analyzer: &["REDUNDANT_ACTION"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": ["ec2:Describe*", "ec2:DescribeVpcs"], "Resource": "*"}"#,
    ),
    check: Check::Statement(|statement, report| {
        report_covered(
            &with_shared_starts(&statement.actions),
            &|item| item.known.then(|| glob::action(item.text)),
            report,
        );
    }),
    overlap: Overlap::NONE,
});

/// The entries that may cover another or be covered: the fixed start of one begins the other. Most
/// lists have none, and that is far cheaper to tell than which entry covers which.
fn with_shared_starts<'a>(items: &[PlacedValue<'a>]) -> Vec<PlacedValue<'a>> {
    if items.len() < 2 {
        return Vec::new();
    }
    let starts: Vec<(&str, bool)> = items.iter().map(|item| fixed_start(item.text)).collect_vec();
    // In sorted order, whatever begins with the start of a pattern follows it directly.
    let sorted = order(starts.len(), &|a, b| {
        compare_ignoring_case(starts[a].0, starts[b].0).then(starts[a].1.cmp(&starts[b].1))
    });
    let (mut is_shared, mut first) = (vec![false; items.len()], sorted[0]);
    for &next in &sorted[1..] {
        let ((start, is_whole), (other, _)) = (starts[first], starts[next]);
        // IAM fills out a short ARN with `*`.
        let is_pattern = || !is_whole || items[first].arn().is_some_and(|arn| !arn.complete);
        if starts_ignoring_case(other, start) && (start.len() == other.len() || is_pattern()) {
            (is_shared[first], is_shared[next]) = (true, true);
        } else {
            first = next;
        }
    }
    items
        .iter()
        .zip(is_shared)
        .filter_map(|(item, is_shared)| is_shared.then_some(*item))
        .collect_vec()
}

fn compare_ignoring_case(a: &str, b: &str) -> Ordering {
    let differing = a.bytes().zip(b.bytes()).find(|(x, y)| x != y && !x.eq_ignore_ascii_case(y));
    differing
        .map_or(a.len().cmp(&b.len()), |(x, y)| x.to_ascii_lowercase().cmp(&y.to_ascii_lowercase()))
}

fn report_one(item: &PlacedValue<'_>, other: &str, report: &mut Report<'_>) {
    let message = match item.text == other {
        true => format!("{} is listed twice", Quoted(other)),
        false => format!("{} is already covered by {}", Quoted(item.text), Quoted(other)),
    };
    report.add(item.site, message, "remove it");
}

fn report_covered(
    items: &[PlacedValue<'_>],
    compile: &dyn Fn(&PlacedValue<'_>) -> Option<Vec<u8>>,
    report: &mut Report<'_>,
) {
    if items.len() < 2 {
        return;
    }
    // Matching one pattern against another takes the product of their lengths.
    const LONGEST: usize = 512;
    let patterns: Vec<_> =
        items.iter().map(|item| compile(item).filter(|p| p.len() <= LONGEST)).collect_vec();
    for (item, other) in items.iter().zip(covered(&patterns)) {
        if let Some(other) = other {
            report_one(item, items[other].text, report);
        }
    }
}

pub(crate) static REDUNDANT_RESOURCE: Rule = define(Rule {
    name: "redundant_resource",
    level: Level::Note,
    reason: "Another entry of the list already covers this one.",
    analyzer: &["REDUNDANT_RESOURCE"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": ["arn:aws:s3:::logs/*", "arn:aws:s3:::logs/2026/*"]}"#,
    ),
    check: Check::Statement(|statement, report| {
        let compile = |item: &PlacedValue<'_>| symbolic_resource(statement, item);
        report_covered(&with_shared_starts(&statement.resources), &compile, report);
    }),
    overlap: Overlap::NONE,
});

/// A pattern that covers another only if the resource does, whatever its variables and holes hold.
pub(super) fn symbolic_resource(
    statement: &StatementParts<'_>,
    item: &PlacedValue<'_>,
) -> Option<Vec<u8>> {
    let variables = statement.policy.has_variables();
    let text = statement.text_by_names(item).filter(|_| variables || item.known)?;
    ValuePattern::new(&text, Matching::Resource, variables).symbolic()
}

pub(crate) static REDUNDANT_PRINCIPAL: Rule = define(Rule {
    name: "redundant_principal",
    level: Level::Note,
    reason: "A principal is listed twice, or a session beside its role.",
    analyzer: &["REDUNDANT_PRINCIPAL_IN_ROLE_TRUST_POLICY"],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"AWS": ["arn:aws:iam::111122223333:role/Ci", "arn:aws:sts::111122223333:assumed-role/Ci/nightly"]}, "Action": "sts:AssumeRole"}"#,
    ),
    check: Check::Statement(redundant_principal),
    overlap: Overlap::NONE,
});

fn redundant_principal(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    // Under `NotPrincipal` the whole chain is needed.
    if statement.principals.len() < 2 || statement.not_principal {
        return;
    }
    let mut first = HashMap::new();
    let mut sessions = Vec::new();
    for (kind, id) in statement.principals.iter().filter(|(_, id)| id.known) {
        let key = match principal::identity(id.text).filter(|_| *kind == PrincipalType::Aws) {
            Some((account, Identity::Account)) => account.to_owned(),
            Some((account, Identity::Role(role))) => format!("{account}/{role}"),
            Some((account, Identity::Session { role, .. })) if statement.kind() == Kind::Trust => {
                sessions.push((format!("{account}/{role}"), id));
                id.text.to_owned()
            }
            _ => id.text.to_owned(),
        };
        if let Some(other) = first.insert(key, id.text) {
            report_one(id, other, report);
        }
    }
    for (role, session) in sessions {
        if let Some(role) = first.get(&role) {
            report_one(session, role, report);
        }
    }
}

pub(crate) static REDUNDANT_CONDITION_VALUE: Rule = define(Rule {
    name: "redundant_condition_value",
    level: Level::Note,
    reason: "Another value of the list already covers this one. Of several bounds, only the \
             loosest counts.",
    analyzer: &["REDUNDANT_CONDITION_VALUE_NUM"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListBucket", "Resource": "arn:aws:s3:::logs", "Condition": {"NumericLessThan": {"s3:max-keys": [10, 100]}}}"#,
    ),
    check: Check::Condition(redundant_value),
    overlap: Overlap::NONE,
});

fn redundant_value(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let operator = test.operator.base;
    if test.values.len() < 2 {
        return;
    }
    let is_bound = matches!(test.family(), Family::Numeric | Family::Date)
        && !matches!(operator.positive(), Operator::NumericEquals | Operator::DateEquals);
    if !is_bound {
        let (matching, variables) = (Matching::of(operator), statement.policy.has_variables());
        let compile =
            |item: &PlacedValue<'_>| ValuePattern::new(item.text, matching, variables).symbolic();
        return report_covered(&test.values, &compile, report);
    }
    let mut loosest: Option<(&PlacedValue<'_>, Number)> = None;
    for value in &test.values {
        let bound = match test.family() {
            Family::Date => {
                date::parse(value.text).and_then(|nanos| Number::parse(&nanos.to_string()))
            }
            _ => Number::parse(value.text),
        };
        let Some(bound) = bound else { continue };
        match &loosest {
            Some((other, widest)) if !operator.accepts(widest.cmp(&bound)) || *widest == bound => {
                report_one(value, other.text, report);
                continue;
            }
            Some((other, _)) => report_one(other, value.text, report),
            None => {}
        }
        loosest = Some((value, bound));
    }
}

pub(crate) static REDUNDANT_STATEMENT: Rule = define(Rule {
    name: "redundant_statement",
    level: Level::Note,
    reason: "An earlier statement says the same.",
    analyzer: &["REDUNDANT_STATEMENT"],
    example: (
        Kind::Identity,
        r#"[{"Effect": "Allow", "Action": "sqs:ListQueues", "Resource": "*"}, {"Effect": "Allow", "Action": ["sqs:ListQueues"], "Resource": "*"}]"#,
    ),
    check: Check::Policy(redundant_statement),
    overlap: Overlap::NONE,
});

fn redundant_statement(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    if policy.statements.len() < 2 {
        return;
    }
    // A digest is costly, and only statements of one shape can share one.
    let shapes: Vec<_> = policy.statements.iter().map(shape).collect_vec();
    let mut shared = HashMap::new();
    for shape in &shapes {
        shared.insert(shape, shared.contains_key(shape));
    }
    let mut seen = HashMap::new();
    for (statement, shape) in policy.statements.iter().zip(&shapes) {
        if !statement.is_certain() || shared.get(shape) != Some(&true) {
            continue;
        }
        if let Some(digest) = digest(statement)
            && seen.insert(digest, "").is_some()
        {
            report.add(
                statement.at(Part::Whole),
                "an earlier statement says the same",
                "remove one",
            );
        }
    }
}

/// A number that ignores order, and that unlike statements seldom share.
fn shape(statement: &StatementParts<'_>) -> usize {
    let mut sum = statement.tests.len();
    for action in &statement.actions {
        sum = sum.wrapping_add(action.text.len() << 16);
    }
    statement.each_operand(&mut |item| sum = sum.wrapping_add(item.text.len() << 4));
    sum
}

/// The statement as text that ignores its `Sid` and the order of its parts; `None` if some of it
/// is not known.
fn digest(statement: &StatementParts<'_>) -> Option<String> {
    if let Some(Clause { entries: Principals::Unknown(_), .. }) = statement.written.principal {
        return None;
    }
    let mut lines = Vec::new();
    let mut add = |label: &str, item: &PlacedValue<'_>, text: &str| {
        lines.push([label, "\u{0}", text].concat());
        item.known.then_some(())
    };
    for (kind, id) in &statement.principals {
        add(kind.as_str(), id, id.text)?;
    }
    for action in &statement.actions {
        add("Action", action, &action.text.to_ascii_lowercase())?;
    }
    for resource in &statement.resources {
        add("Resource", resource, resource.text)?;
    }
    for test in &statement.tests {
        let label = test.operator.spelling().concat() + " " + &test.name;
        add("Key", &test.key, "").filter(|()| test.is_certain())?;
        for value in &test.values {
            add(&label, value, value.text)?;
        }
    }
    sort(&mut lines);
    lines.dedup();
    let flags = [
        statement.allows,
        statement.not_principal,
        statement.not_action,
        statement.not_resource,
        statement.has_bare_star(),
    ];
    lines.push(flags.iter().map(|flag| if *flag { '1' } else { '0' }).collect());
    Some(lines.join("\u{1}"))
}
