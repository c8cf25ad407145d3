//! Partitions and Regions.

use super::dated;
use crate::catalogue::lists::{self, PARTITIONS};
use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{Item, StatementView, Test};
use crate::model::Family;
use crate::syntax::arn::Arn;
use crate::syntax::{self, glob};
use crate::wording::{Quoted, did_you_mean, list, nearest_within};
use crate::{Kind, Level, Operator};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "unknown_partition",
        level: Level::Error,
        reason: "The ARN's partition does not exist. One that begins with `aws-` may be new, and \
                 is a warning.",
        analyzer: &["INVALID_PARTITION"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:amazon:s3:::logs/*"}"#,
        ),
        check: Check::Statement(|view, report| each_arn(view, report, unknown_partition)),
    },
    Rule {
        name: "unknown_region",
        level: Level::Warning,
        reason: "The Region in an ARN or a condition does not exist, or is not in the ARN's \
                 partition.",
        analyzer: &["INVALID_REGION", "INVALID_ARN_REGION"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Deny", "Action": "ec2:*", "Resource": "*", "Condition": {"StringNotEquals": {"aws:RequestedRegion": "eu-west-1a"}}}"#,
        ),
        check: Check::Statement(|view, report| {
            each_arn(view, report, arn_region);
            view.tests.iter().for_each(|test| region_values(test, report));
        }),
    },
];

/// Keys that hold a Region, in lower case.
const REGION_KEYS: &[&str] = &[
    "account:targetregion",
    "aws:requestedregion",
    "cloudformation:targetregion",
    "ec2:region",
    "kms:primaryregion",
    "kms:replicaregion",
    "secretsmanager:addreplicaregions",
    "secretsmanager:secretprimaryregion",
];

/// What requests carry that have no one Region, such as Bedrock's global inference.
const NO_REGION: &[&str] = &["aws-global", "global", "unspecified"];

fn each_arn(
    view: &StatementView<'_>,
    report: &mut Report<'_>,
    check: fn(&Item<'_>, &Arn<'_>, &mut Report<'_>),
) {
    let mut inspect = |item: &Item<'_>| {
        if let Some(arn) = &item.arn() {
            check(item, arn, report);
        }
    };
    view.principals.iter().for_each(|(_, item)| inspect(item));
    view.resources.iter().for_each(&mut inspect);
    for test in view.tests.iter().filter(|test| test.operator.base.family() == Family::Arn) {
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

fn unknown_partition(item: &Item<'_>, arn: &Arn<'_>, report: &mut Report<'_>) {
    let names = || PARTITIONS.iter().map(|(name, _)| *name);
    if arn.partition != "aws" && matches_none(arn.partition, &mut names()) {
        let level = if arn.partition.starts_with("aws-") { Level::Warning } else { Level::Error };
        let message =
            format!("{} in {} is not a partition", Quoted(arn.partition), Quoted(item.text));
        let help = format!("write {}", list(names(), "or", 8));
        report.add_as(level, item.site, message, dated(Some(help), "unknown_partition"));
    }
}

fn arn_region(item: &Item<'_>, arn: &Arn<'_>, report: &mut Report<'_>) {
    // An unknown part before it may bring colons, and so move another field here.
    if matches!(arn.region, "" | "*") || syntax::has_hole(arn.partition) && !arn.complete {
        return;
    }
    match lists::partition_of(arn.region) {
        None if syntax::has_hole(arn.service) => {}
        None => unknown_region(item, arn.region, report),
        Some(home) => {
            if home != arn.partition && PARTITIONS.iter().any(|(name, _)| *name == arn.partition) {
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
    if operator.family() != Family::String || !REGION_KEYS.contains(&test.name.as_str()) {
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

fn unknown_region(item: &Item<'_>, region: &str, report: &mut Report<'_>) {
    if matches_none(region, &mut lists::regions().chain(NO_REGION.iter().copied())) {
        let help = nearest_within(region, 2, &mut lists::regions()).map(did_you_mean);
        let verb = if syntax::has_wildcard(region) { "matches no" } else { "is not a" };
        let message = format!("{} {verb} Region", Quoted(region));
        report.add(item.site, message, dated(help, "unknown_region"));
    }
}
