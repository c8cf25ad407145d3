//! Partitions and Regions.

use crate::aws::keys::ValueForm;
use crate::aws::partitions::{self, NO_REGION, PARTITIONS};
use crate::catalogue::slip;
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::dated;
use crate::collect::CollectVec;
use crate::model::Family;
use crate::syntax::arn::Arn;
use crate::syntax::{self, glob};
use crate::wording::{Quoted, did_you_mean, list};
use crate::{Kind, Level, Operator};

pub(crate) static MIXED_PARTITIONS: Rule = define(Rule {
    name: "mixed_partitions",
    level: Level::Error,
    reason: "A policy lives in one partition, and IAM refuses ARNs of any other.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListBucket", "Resource": ["arn:aws:s3:::logs", "arn:aws-cn:s3:::logs"]}"#,
    ),
    check: Check::Policy(mixed_partitions),
    overlap: Overlap::NONE,
});

fn mixed_partitions(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let each = |visit: &mut dyn FnMut(&StatementParts<'_>, &PlacedValue<'_>, usize)| {
        for statement in &policy.statements {
            for item in statement.principals.iter().map(|(_, id)| id).chain(&statement.resources) {
                if let Some(arn) = item.arn()
                    // A misspelt partition is not another one.
&& let Some(index) = PARTITIONS.iter().position(|row| row.name == arn.partition)
                {
                    visit(statement, item, index);
                }
            }
        }
    };
    // The policy's own partition is the commonest, or of two such the first to get there.
    let (mut counts, mut home, mut mixed) = (vec![0usize; PARTITIONS.len()], None, false);
    each(&mut |statement, _, index| {
        counts[index] += usize::from(statement.is_certain());
        mixed |= index != 0;
        if counts[index] > home.map_or(0, |home: usize| counts[home]) {
            home = Some(index);
        }
    });
    let Some(home) = home.filter(|_| mixed) else { return };
    each(&mut |_, item, index| {
        if index != home {
            report.add(
                item.site,
                format!(
                    "this ARN is in `{}`, but others are in `{}`",
                    PARTITIONS[index].name, PARTITIONS[home].name
                ),
                "keep to the partition where the policy is used",
            );
        }
    });
}

pub(crate) static UNKNOWN_PARTITION: Rule = define(Rule {
    name: "unknown_partition",
    level: Level::Error,
    reason: "The ARN's partition does not exist. One that begins with `aws-` may be new, and \
             is a warning.",
    analyzer: &["INVALID_PARTITION"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:amazon:s3:::logs/*"}"#,
    ),
    check: Check::Statement(|statement, report| each_arn(statement, report, unknown_partition)),
    overlap: Overlap::NONE,
});

fn each_arn(
    statement: &StatementParts<'_>,
    report: &mut Report<'_>,
    check: fn(&PlacedValue<'_>, &Arn<'_>, &mut Report<'_>),
) {
    let mut inspect = |item: &PlacedValue<'_>| {
        if let Some(arn) = &item.arn() {
            check(item, arn, report);
        }
    };
    statement.principals.iter().for_each(|(_, item)| inspect(item));
    statement.resources.iter().for_each(&mut inspect);
    for test in statement.tests.iter().filter(|test| test.operator.base.family() == Family::Arn) {
        test.values.iter().for_each(&mut inspect);
    }
}

/// Whether `text`, which may have wildcards, is certain to match none of `names`.
fn matches_none(text: &str, names: &mut dyn Iterator<Item = &'static str>) -> bool {
    if text == "*" || syntax::has_hole(text) || syntax::has_variable(text) {
        return false;
    }
    let pattern = glob::pattern(text);
    for name in names {
        if glob::matches(&pattern, name.as_bytes()) {
            return false;
        }
    }
    true
}

fn unknown_partition(item: &PlacedValue<'_>, arn: &Arn<'_>, report: &mut Report<'_>) {
    let names = || PARTITIONS.iter().map(|row| row.name);
    if arn.partition != "aws" && matches_none(arn.partition, &mut names()) {
        let level = if arn.partition.starts_with("aws-") { Level::Warning } else { Level::Error };
        let message =
            format!("{} in {} is not a partition", Quoted(arn.partition), Quoted(item.text));
        let help = format!("write {}", list(names(), "or", 8));
        report.add_as(level, item.site, message, dated(report, Some(help)));
    }
}

pub(crate) static UNKNOWN_REGION: Rule = define(Rule {
    name: "unknown_region",
    level: Level::Warning,
    reason: "The Region in an ARN or a condition does not exist, or is not in the ARN's \
             partition.",
    analyzer: &["INVALID_REGION", "INVALID_ARN_REGION"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "ec2:*", "Resource": "*", "Condition": {"StringNotEquals": {"aws:RequestedRegion": "eu-west-1a"}}}"#,
    ),
    check: Check::Statement(|statement, report| {
        each_arn(statement, report, arn_region);
        statement.tests.iter().for_each(|test| region_values(test, report));
    }),
    overlap: Overlap::NONE,
});

fn arn_region(item: &PlacedValue<'_>, arn: &Arn<'_>, report: &mut Report<'_>) {
    // An unknown part before it may bring colons, and so move another field here.
    if matches!(arn.region, "" | "*") || syntax::has_hole(arn.partition) && !arn.complete {
        return;
    }
    match partitions::partition_of(arn.region) {
        None if syntax::has_hole(arn.service) => {}
        None => unknown_region(item, arn.region, report),
        Some(home) => {
            if home != arn.partition && partitions::is_partition(arn.partition) {
                report.add(
                    item.site,
                    format!(
                        "`{}` is not a Region of the partition `{}`",
                        arn.region, arn.partition
                    ),
                    format!("its ARNs begin with `arn:{home}:`"),
                );
            }
        }
    }
}

fn region_values(test: &Test<'_>, report: &mut Report<'_>) {
    let operator = test.operator.base;
    if operator.family() != Family::String || test.form() != Some(ValueForm::Region) {
        return;
    }
    for value in &test.values {
        if operator.positive() == Operator::StringEqualsIgnoreCase {
            unknown_region(value, &value.text.to_ascii_lowercase(), report);
        } else {
            unknown_region(value, value.text, report);
        }
    }
}

fn unknown_region(item: &PlacedValue<'_>, region: &str, report: &mut Report<'_>) {
    if matches_none(region, &mut partitions::regions().chain(NO_REGION.iter().copied())) {
        let help = slip::of_region(region, &partitions::regions().collect_vec()).map(did_you_mean);
        let verb = if syntax::has_wildcard(region) { "matches no" } else { "is not a" };
        let message = format!("{} {verb} Region", Quoted(region));
        report.add(item.site, message, dated(report, help));
    }
}
