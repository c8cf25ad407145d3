//! Conditions that a caller can slip past.

use std::collections::HashMap;

use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{StatementView, Subject, Test};
use crate::wording::Quoted;
use crate::{Kind, Level, Operator, SetOperator};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "for_all_values_without_guard",
        level: Level::Warning,
        reason: "`ForAllValues:` is true for a request that lacks the key, so on its own it lets \
                 such requests through. Where such a request can do nothing more, this is a note.",
        analyzer: &[],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "ec2:DeleteTags", "Resource": "*", "Condition": {"ForAllValues:StringEquals": {"aws:TagKeys": "team"}}}"#,
        ),
        check: Check::Statement(for_all_values_without_guard),
    },
    Rule {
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
    },
    Rule {
        name: "forgeable_condition_key",
        level: Level::Warning,
        reason: "The caller chooses `aws:Referer` and `aws:UserAgent`, so they keep nobody out.",
        analyzer: &["UNTRUSTWORTHY_CONDITION_KEY"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/*", "Condition": {"StringEquals": {"aws:UserAgent": "backup-tool"}}}"#,
        ),
        check: Check::Condition(forgeable_condition_key),
    },
    Rule {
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
    },
    Rule {
        name: "excluded_s3_prefix",
        level: Level::Warning,
        reason: "Ruling out one `s3:prefix` hides nothing: a listing with a shorter prefix, or with \
                 none, shows the same keys.",
        analyzer: &["S3_PREFIX_IN_NEGATIVE_CONTEXT"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Deny", "Action": "s3:ListBucket", "Resource": "arn:aws:s3:::docs", "Condition": {"StringLike": {"s3:prefix": "secret/*"}}}"#,
        ),
        check: Check::Condition(excluded_s3_prefix),
    },
];

fn for_all_values_without_guard(view: &StatementView<'_>, report: &mut Report<'_>) {
    let is_open = |test: &&Test<'_>| {
        test.operator.set == Some(SetOperator::ForAllValues)
            && test.is_positive()
            && !test.has_star()
    };
    if !view.is_grant() || !view.tests.iter().any(|test| is_open(&test)) || view.may_test(|_| false)
    {
        return;
    }
    let mut guarded = HashMap::new();
    for test in &view.tests {
        // `Null` with a value that is not known may be the guard.
        if test.needs_key() || (test.operator.base == Operator::Null && test.truth().is_none()) {
            guarded.insert(test.name.as_str(), true);
            // A request with one such entry has the list of their names too.
            if test.name.starts_with("aws:requesttag/") {
                guarded.insert("aws:tagkeys", true);
            } else if test.name == "aws:principalorgid" {
                guarded.insert("aws:principalorgpaths", true);
            } else if test.name.starts_with("s3:requestobjecttag/") {
                guarded.insert("s3:requestobjecttagkeys", true);
            } else if test.name.starts_with("kms:encryptioncontext:") {
                guarded.insert("kms:encryptioncontextkeys", true);
            }
        }
    }
    // Tagging calls must name a tag. EC2's `DeleteTags` need not, and then deletes them all.
    let only_tags = !view.not_action
        && view.covers("ec2:DeleteTags").is_none()
        && view.actions.iter().all(|action| is_tagging(action.text) || !action.known);
    for test in view.tests.iter().filter(is_open) {
        if guarded.contains_key(test.name.as_str()) {
            continue;
        }
        let harmless = (only_tags && test.name == "aws:tagkeys")
            || matches!(
                test.name.as_str(),
                "kms:grantoperations"
                    | "ses:recipients"
                    | "sts:requestcontextproviders"
                    | "sts:transitivetagkeys"
            )
            || test.name.starts_with("dynamodb:")
            || test.name.starts_with("route53:")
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

fn weak_mfa_condition(subject: &Subject<'_>, report: &mut Report<'_>) {
    const PRESENT: &str = "aws:multifactorauthpresent";
    let tests = || {
        let all = subject
            .tests
            .iter()
            .map(|&(s, t)| (&subject.statements[s], &subject.statements[s].tests[t]));
        all.filter(|(_, test)| test.name.starts_with("aws:multifactorauth"))
    };
    // Two statements may each stop one of the two cases.
    let (mut stops_absent, mut stops_false) = (false, false);
    for (_, test) in tests().filter(|(view, _)| !view.allows) {
        let is_null = test.operator.base == Operator::Null;
        stops_absent |= is_null && test.truth() == Some(true);
        stops_false |= !is_null && test.truth() == Some(false);
    }
    for (view, test) in tests().filter(|(_, test)| test.name == PRESENT) {
        const KEYS: &str = "long-term access keys lack this key, and so get past this test";
        const SESSIONS: &str = "a session without MFA has this key too, and so gets past this test";
        let operator = test.operator;
        let message = match (view.allows, operator.base, operator.if_exists, test.truth()) {
            (false, Operator::Bool, false, Some(false)) if !stops_absent => KEYS,
            (false, Operator::Null, _, Some(true)) if !stops_false => SESSIONS,
            (true, Operator::Bool, true, Some(true)) => KEYS,
            (true, Operator::Null, _, Some(false)) if view.tests.len() == 1 => SESSIONS,
            _ => continue,
        };
        let help = match view.allows {
            true => "write `Bool` with `true`",
            false => "write `BoolIfExists` with `false`",
        };
        report.add(test.key.site, message, help);
    }
}

fn forgeable_condition_key(view: &StatementView<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    // A service that calls for a customer sets the header itself.
    if matches!(test.name.as_str(), "aws:referer" | "aws:useragent")
        && view.is_grant()
        && test.is_positive()
        && view.principals_of(crate::PrincipalType::Service).next().is_none()
    {
        report.add(
            test.key.site,
            format!("any caller can set {} to this value", Quoted(test.key.text)),
            "rely on who the caller is, or on the network that the request comes from",
        );
    }
}

fn vpc_source_ip_without_vpc(view: &StatementView<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.name == "aws:vpcsourceip"
        && view.is_grant()
        && test.is_positive()
        && !view.may_test(|key| key.starts_with("aws:sourcevpc") || key.starts_with("aws:vpce"))
    {
        let help = "test `aws:SourceVpc` or `aws:SourceVpce` too";
        report.add(test.key.site, "anyone's VPC can have these addresses", help);
    }
}

fn excluded_s3_prefix(view: &StatementView<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if test.name == "s3:prefix"
        && test.operator.base != Operator::Null
        && view.allows != test.is_positive()
        && test.values.iter().all(|value| !matches!(value.text, "" | "*"))
    {
        report.add(
            test.key.site,
            "a listing with a shorter prefix still shows the keys that this rules out",
            "name the prefixes that may be listed instead",
        );
    }
}
