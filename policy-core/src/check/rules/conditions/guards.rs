//! Conditions that a caller can slip past.

use std::collections::HashSet;

use crate::aws::keys::{Audience, Presence};
use crate::check::parts::{PolicyParts, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::wording::Quoted;
use crate::{Kind, Level, Operator, SetOperator};

pub(crate) static FOR_ALL_VALUES_WITHOUT_GUARD: Rule = define(Rule {
    name: "for_all_values_without_guard",
    level: Level::Warning,
    reason: "`ForAllValues:` is true for a request that lacks the key, so on its own it lets \
             such requests through. Where such a request can do nothing more, or \
             `IfExists` asks for it to pass, this is a note.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "ec2:DeleteTags", "Resource": "*", "Condition": {"ForAllValues:StringEquals": {"aws:TagKeys": "team"}}}"#,
    ),
    check: Check::Statement(for_all_values_without_guard),
    overlap: Overlap::NONE,
});

fn for_all_values_without_guard(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let is_open = |test: &&Test<'_>| {
        test.operator.set == Some(SetOperator::ForAllValues)
            && test.is_positive()
            && !test.has_star()
            && !test.values.is_empty()
    };
    if !statement.is_grant()
        || !statement.tests.iter().any(|test| is_open(&test))
        || statement.may_test(|_| false)
    {
        return;
    }
    let mut guarded = HashSet::new();
    for test in &statement.tests {
        // `Null` with a value that is not known may be the guard.
        if test.needs_key() || (test.operator.base == Operator::Null && test.truth().is_none()) {
            guarded.insert(test.name.as_str());
            if let Some(key) = test.facts().and_then(|key| key.comes_with) {
                guarded.insert(key);
            }
        }
    }
    // Tagging calls must name a tag. EC2's `DeleteTags` need not, and then deletes them all.
    let only_tags = !statement.not_action
        && statement.covers("ec2:DeleteTags").is_none()
        && statement.actions.iter().all(|action| is_tagging(action.text) || !action.known);
    for test in statement.tests.iter().filter(is_open) {
        if guarded.contains(test.name.as_str()) {
            continue;
        }
        let harmless = test.operator.if_exists
            || (only_tags && test.name == "aws:tagkeys")
            || test.facts().is_some_and(|key| key.is_harmless_to_omit)
            || [":aud", ":iss", ":sub"].iter().any(|claim| test.name.ends_with(claim));
        report.add_as(
            if harmless { Level::Note } else { Level::Warning },
            test.key.site,
            format!("a request without {} passes `{}`", Quoted(test.key.text), test.operator),
            "if it should not, add `Null` with `false` for the same key",
        );
    }
}

fn is_tagging(action: &str) -> bool {
    let action = action.to_ascii_lowercase();
    [":tag", ":untag", "tags"].iter().any(|word| action.contains(word)) || action.ends_with("tag")
}

pub(crate) static WEAK_MFA_CONDITION: Rule = define(Rule {
    name: "weak_mfa_condition",
    level: Level::Warning,
    reason: "`aws:MultiFactorAuthPresent` is absent with long-term access keys, and false in a \
             session without MFA. A test must stop both.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:DeleteBucket", "Resource": "*", "Condition": {"Bool": {"aws:MultiFactorAuthPresent": false}}}"#,
    ),
    check: Check::Policy(weak_mfa_condition),
    overlap: Overlap::NONE,
});

fn weak_mfa_condition(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    const PRESENT: &str = "aws:multifactorauthpresent";
    let tests = || {
        let all = policy
            .tests
            .iter()
            .map(|&(s, t)| (&policy.statements[s], &policy.statements[s].tests[t]));
        all.filter(|(_, test)| test.name.starts_with("aws:multifactorauth"))
    };
    // Two statements may each stop one of the two cases.
    let (mut stops_absent, mut stops_false) = (false, false);
    for (_, test) in tests().filter(|(statement, _)| !statement.allows) {
        let is_null = test.operator.base == Operator::Null;
        stops_absent |= is_null && test.truth() == Some(true);
        stops_false |= !is_null && test.truth() == Some(false);
    }
    for (statement, test) in tests().filter(|(_, test)| test.name == PRESENT) {
        const KEYS: &str = "long-term access keys lack this key, and so get past this test";
        const SESSIONS: &str = "a session without MFA has this key too, and so gets past this test";
        let operator = test.operator;
        let message = match (statement.allows, operator.base, operator.if_exists, test.truth()) {
            (false, Operator::Bool, false, Some(false)) if !stops_absent => KEYS,
            (false, Operator::Null, _, Some(true)) if !stops_false => SESSIONS,
            (true, Operator::Bool, true, Some(true)) => KEYS,
            (true, Operator::Null, _, Some(false)) if statement.tests.len() == 1 => SESSIONS,
            _ => continue,
        };
        let help = match statement.allows {
            true => "write `Bool` with `true`",
            false => "write `BoolIfExists` with `false`",
        };
        report.add(test.key.site, message, help);
    }
}

pub(crate) static FORGEABLE_CONDITION_KEY: Rule = define(Rule {
    name: "forgeable_condition_key",
    level: Level::Warning,
    reason: "The caller chooses `aws:Referer` and `aws:UserAgent`, so they keep nobody out.",
    analyzer: &["UNTRUSTWORTHY_CONDITION_KEY"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/*", "Condition": {"StringEquals": {"aws:UserAgent": "backup-tool"}}}"#,
    ),
    check: Check::Condition(forgeable_condition_key),
    overlap: Overlap::NONE,
});

fn forgeable_condition_key(
    statement: &StatementParts<'_>,
    test: &Test<'_>,
    report: &mut Report<'_>,
) {
    // A service that calls for a customer sets the header itself.
    if test.audience() == Audience::Forgeable
        && statement.is_grant()
        && test.is_positive()
        && statement.principals_of(crate::PrincipalType::Service).next().is_none()
    {
        report.add(
            test.key.site,
            format!("any caller can set {} to this value", Quoted(test.key.text)),
            "rely on who the caller is, or on the network that the request comes from",
        );
    }
}

pub(crate) static VPC_SOURCE_IP_WITHOUT_VPC: Rule = define(Rule {
    name: "vpc_source_ip_without_vpc",
    level: Level::Warning,
    reason: "Every VPC can use the same private range, so `aws:VpcSourceIp` needs a test of \
             the VPC or the endpoint beside it.",
    analyzer: &["MISSING_PAIRED_CONDITION_KEYS"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/*", "Condition": {"IpAddress": {"aws:VpcSourceIp": "10.0.0.0/16"}}}"#,
    ),
    check: Check::Condition(vpc_source_ip_without_vpc),
    overlap: Overlap::NONE,
});

fn vpc_source_ip_without_vpc(
    statement: &StatementParts<'_>,
    test: &Test<'_>,
    report: &mut Report<'_>,
) {
    let names_vpc = |other: &Test<'_>| {
        let pins = matches!(other.audience(), Audience::Pinned(_));
        !other.key.known || (pins && other.presence() == Presence::ThroughVpcEndpoints)
    };
    if test.name == "aws:vpcsourceip"
        && statement.is_grant()
        && test.is_positive()
        && !statement.tests.iter().any(names_vpc)
    {
        let help = "test `aws:SourceVpc` or `aws:SourceVpce` too";
        report.add(test.key.site, "anyone's VPC can have these addresses", help);
    }
}
