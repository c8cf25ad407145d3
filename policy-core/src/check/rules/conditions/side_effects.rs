//! Guards that also stop requests which they were not written for.

use super::intent::is_absent_for_services;
use crate::aws::partitions::partition_of;
use crate::aws::services::guards::{DECIDED_IN_ANY_REGION, GLOBAL_REGION, GLOBAL_SERVICES};
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts, Test};
use crate::check::patterns::{is_star, matches_action};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::coverage::prefix_of;
use crate::check::rules::principals::delivery::senders;
use crate::collect::CollectVec;
use crate::model::Family;
use crate::syntax::principal::{Identity, identity};
use crate::syntax::value_pattern::{Matching, ValuePattern};
use crate::syntax::{self, form, glob};
use crate::wording::{Quoted, list};
use crate::{Kind, Level, PrincipalType};

pub(crate) static REGION_STOPS_GLOBAL_SERVICE: Rule = define(Rule {
    name: "region_stops_global_service",
    level: Level::Warning,
    reason: "Requests to IAM, CloudFront, Route 53 and Organizations count as made to `us-east-1`, \
             wherever they come from. A test of `aws:RequestedRegion` that leaves that Region out \
             stops them all. Where only some are exempt, on what looks like purpose, this is a note.",
    analyzer: &[],
    example: (
        Kind::Scp,
        r#"{"Effect": "Deny", "Action": "*", "Resource": "*", "Condition": {"StringNotEquals": {"aws:RequestedRegion": "eu-west-1"}}}"#,
    ),
    check: Check::Condition(region_stops_global_service),
    overlap: Overlap::NONE,
});

/// With this many exemptions, a `NotAction` is taken for a list of all the global services.
const FULL_LIST: usize = 5;

fn region_stops_global_service(
    statement: &StatementParts<'_>,
    test: &Test<'_>,
    report: &mut Report<'_>,
) {
    let is_elsewhere = |value: &PlacedValue<'_>| {
        !form::may_match(GLOBAL_REGION, value.text)
            && partition_of(value.text).is_none_or(|partition| partition == "aws")
    };
    if test.name != "aws:requestedregion"
        || test.family() != Family::String
        || test.is_positive() != statement.allows
        || !test.values.iter().all(is_elsewhere)
    {
        return;
    }
    if statement.allows {
        return allows_global_action(statement, test, report);
    }
    let is_narrowed =
        |other: &Test<'_>| other.needs_key() && !other.name.starts_with("aws:principal");
    if statement.not_resource
        || !statement.resources.iter().any(|all| is_star(all.text))
        || statement.tests.iter().any(is_narrowed)
    {
        return;
    }
    let stopped = GLOBAL_SERVICES.iter().filter(|row| statement.covers(row.action).is_some());
    let stopped: Vec<&str> = stopped.map(|row| prefix_of(row.action)).collect_vec();
    let Some(first) = stopped.first() else { return };
    let is_oversight = *first == prefix_of(GLOBAL_SERVICES[0].action)
        || !statement.not_action
        || (statement.actions.len() >= FULL_LIST && stopped.len() < GLOBAL_SERVICES.len() - 1);
    let names = list(stopped, "and", 4);
    report.add_as(
        if is_oversight { Level::Warning } else { Level::Note },
        statement.element(crate::model::Element::Action),
        format!("this also denies all of {names}, whose requests go to `{GLOBAL_REGION}`"),
        "exempt the global services with `NotAction`",
    );
}

fn allows_global_action(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let is_global = |entry: &&PlacedValue<'_>| {
        let prefix = syntax::cut(entry.text, b':').map(|(prefix, _)| prefix);
        GLOBAL_SERVICES.iter().any(|row| Some(prefix_of(row.action)) == prefix)
            && !DECIDED_IN_ANY_REGION.iter().any(|action| action.eq_ignore_ascii_case(entry.text))
    };
    if let Some(entry) = statement.listed_actions().iter().find(is_global) {
        report.add(
            entry.site,
            format!(
                "requests for {} go to `{GLOBAL_REGION}`, so this never allows them",
                Quoted(entry.text)
            ),
            format!("allow the global services in a statement without {}", Quoted(test.key.text)),
        );
    }
}

pub(crate) static DENY_STOPS_SERVICES: Rule = define(Rule {
    name: "deny_stops_services",
    level: Level::Warning,
    reason: "A service that calls in its own name has no organization, role or address of yours, and \
             one that calls for a user does so from AWS's network. A `Deny` of outsiders stops both, \
             unless it exempts them.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "*", "Resource": "*", "Condition": {"NotIpAddress": {"aws:SourceIp": "203.0.113.0/24"}}}"#,
    ),
    check: Check::Policy(deny_stops_services),
    overlap: Overlap::NONE,
});

fn deny_stops_services(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let keeps_out = |test: &Test<'_>| {
        test.operator.base.is_negated() && test.passes_absent() && is_absent_for_services(test)
    };
    let mut is_comparable = None;
    for deny in policy.statements.iter().filter(|statement| !statement.allows) {
        let Some(test) = deny.tests.first().filter(|_| deny.tests.iter().all(keeps_out)) else {
            continue;
        };
        let is_all = |values: &[PlacedValue<'_>]| values.iter().any(|value| is_star(value.text));
        if !deny.kind().has_principal() {
            if deny.tests.len() == 1
                && test.family() == Family::Ip
                && is_all(deny.listed_actions())
                && is_all(&deny.resources)
            {
                report.add(
                    test.key.site,
                    "this also denies the calls that services make for you, as to KMS for a volume",
                    "add `Bool` with `false` for `aws:ViaAWSService`",
                );
            }
        } else if deny.everyone().is_some()
            && *is_comparable.get_or_insert_with(|| policy.is_comparable())
            && let Some(id) =
                policy.statements.iter().find_map(|grant| stopped_service(grant, deny))
        {
            report.add(
                test.key.site,
                format!("this also denies {}, which the policy allows", Quoted(id.text)),
                "add `BoolIfExists` with `false` for `aws:PrincipalIsAWSService`",
            );
        }
    }
}

/// A service to which `grant` allows something that `deny` covers.
fn stopped_service<'s, 'a>(
    grant: &'s StatementParts<'a>,
    deny: &StatementParts<'_>,
) -> Option<&'s PlacedValue<'a>> {
    grant.principals_of(PrincipalType::Service).next()?;
    let (id, _) = senders(grant).next()?;
    let is_stopped = grant.listed_actions().iter().any(|entry| has_action(deny, entry))
        && (grant.resources.is_empty()
            || grant.resources.iter().any(|arn| has_resource(deny, grant, arn)));
    is_stopped.then_some(id)
}

/// Whether `deny` certainly covers all that `entry` does.
fn has_action(deny: &StatementParts<'_>, entry: &PlacedValue<'_>) -> bool {
    entry.known
        && deny.listed_actions().iter().any(|denied| matches_action(denied.text, entry.text))
}

fn has_resource(
    deny: &StatementParts<'_>,
    grant: &StatementParts<'_>,
    resource: &PlacedValue<'_>,
) -> bool {
    let widest = || ValuePattern::new(resource.text, Matching::Like, true).widest();
    let covers = |denied: &PlacedValue<'_>| {
        deny.shares(denied, grant, resource)
            || (denied.known && glob::matches(&glob::pattern(denied.text), &widest()))
    };
    !deny.not_resource && deny.resources.iter().any(covers)
}

pub(crate) static DENY_STOPS_GRANTEE: Rule = define(Rule {
    name: "deny_stops_grantee",
    level: Level::Warning,
    reason: "A `Deny` with a condition catches the very caller that an `Allow` of the same policy is \
             for, on all that it grants. Either the test is the wrong way round, or its list of \
             exemptions lacks that caller.",
    analyzer: &[],
    example: (
        Kind::S3Bucket,
        r#"[{"Effect": "Allow", "Principal": {"AWS": "arn:aws:iam::111122223333:role/Reader"}, "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/*"}, {"Effect": "Deny", "Principal": "*", "Action": "s3:*", "Resource": "arn:aws:s3:::logs/*", "Condition": {"ArnNotEquals": {"aws:PrincipalArn": "arn:aws:iam::111122223333:role/Admin"}}}]"#,
    ),
    check: Check::Policy(deny_stops_grantee),
    overlap: Overlap::NONE,
});

fn deny_stops_grantee(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let mut is_comparable = None;
    for deny in policy.statements.iter().filter(|statement| !statement.allows) {
        let [test] = deny.tests.as_slice() else { continue };
        if (deny.kind().has_principal() && deny.everyone().is_none())
            || !*is_comparable.get_or_insert_with(|| policy.is_comparable())
        {
            continue;
        }
        let is_undone = |grant: &&StatementParts<'_>| {
            grant.allows
                && !(grant.not_action || grant.not_resource)
                && (grant.is_certain() || deny.is_certain())
                && catches_grantee(deny, test, grant)
                && grant.actions.iter().all(|entry| has_action(deny, entry))
                && grant.resources.iter().all(|resource| has_resource(deny, grant, resource))
        };
        if policy.statements.iter().any(|grant| is_undone(&grant)) {
            let help = match test.is_positive() {
                true => "write the opposite operator",
                false => "list that caller among the exemptions",
            };
            report.add(
                test.key.site,
                "this denies all that another statement allows to its caller",
                help,
            );
        }
    }
}

/// Whether `test` passes for every request that `grant` is for.
fn catches_grantee(deny: &StatementParts<'_>, test: &Test<'_>, grant: &StatementParts<'_>) -> bool {
    let repeats = |other: &Test<'_>| {
        (other.operator, &other.name) == (test.operator, &test.name)
            && test.key.known
            && other.is_certain()
            && test.is_positive()
            && test.operator.set.is_none()
            && other
                .values
                .iter()
                .all(|value| test.values.iter().any(|own| deny.shares(own, grant, value)))
    };
    let is_caught = |(_, id): &(PrincipalType, PlacedValue<'_>)| {
        let is_one_caller =
            matches!(identity(id.text), Some((_, Identity::Role(_) | Identity::User(_))));
        let may_list = |value: &PlacedValue<'_>| {
            !value.known
                || syntax::has_variable(value.text)
                || glob::matches(&glob::pattern(value.text), id.text.as_bytes())
        };
        id.known
            && is_one_caller
            && match test.is_positive() {
                true => test.values.iter().any(|value| value.text == id.text),
                false => test.operator.base.is_negated() && !test.values.iter().any(may_list),
            }
    };
    let names_callers =
        test.name == "aws:principalarn" && !grant.not_principal && !grant.principals.is_empty();
    grant.tests.iter().any(repeats) || (names_callers && grant.principals.iter().all(is_caught))
}
