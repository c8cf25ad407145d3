//! Resource and trust policies that let in more callers than meant, or none at all.

use crate::aws::keys::{Audience, Derivation, Pin};
use crate::aws::pins::are_narrow;
use crate::aws::resource_policies;
use crate::check::Help;
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts, Test};
use crate::check::patterns::is_star;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::{Element, Site};
use crate::syntax::cidr::Cidr;
use crate::wording::Quoted;
use crate::{Kind, Level, syntax};

pub(crate) static PUBLIC_ACCESS: Rule = define(Rule {
    name: "public_access",
    level: Level::Warning,
    reason: "`Allow` for `*` grants to everyone in the world unless a condition says who the \
             caller is or where the request comes from. Beside a `Deny` that does so, this is \
             a note. So it is for API Gateway, where an API without a policy is just as open, \
             and authorizers decide who gets in.",
    analyzer: &[],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Allow", "Principal": "*", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/*"}"#,
    ),
    check: Check::Policy(public_access),
    overlap: Overlap::NONE,
});

/// Whether the test may say who the caller is. A key of which nothing is known may, so that it
/// raises no false alarm.
fn identifies(test: &Test<'_>) -> bool {
    // As in `"aws:ResourceAccount": "${aws:PrincipalAccount}"`.
    let is_variable = |value: &PlacedValue<'_>, key: &str| {
        let name = value.text.strip_prefix("${").and_then(|rest| rest.strip_suffix('}'));
        name.is_some_and(|name| name.eq_ignore_ascii_case(key))
    };
    let counterpart = test.facts().and_then(|key| key.counterpart);
    !matches!(test.audience(), Audience::Anyone | Audience::Forgeable)
        || counterpart.is_some_and(|key| test.values.iter().all(|value| is_variable(value, key)))
}

/// Whether strangers match this value of a key that identifies the caller or the source.
pub(super) fn is_wide(test: &Test<'_>, value: &PlacedValue<'_>) -> bool {
    let any_account = value.arn().is_some_and(|arn| match arn.account {
        "" => is_star(arn.resource),
        // A bucket's name is unique without an account.
        account => is_star(account) && (arn.service != "s3" || is_star(arn.resource)),
    });
    let is_arn_key = test.audience() == Audience::Pinned(Pin::Arn);
    (test.operator.base.has_wildcards() && (is_star(value.text) || (is_arn_key && any_account)))
        || Cidr::parse(value.text).is_some_and(|range| !are_narrow(vec![range]))
}

fn public_access(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    if !policy.attachment.kind.has_principal() {
        return;
    }
    let fenced = policy.statements.iter().any(|statement| {
        let keeps_out = |test: &Test<'_>| test.operator.base.is_negated() && identifies(test);
        !statement.allows
            && (statement.not_principal
                || (statement.everyone().is_some() && statement.tests.iter().any(keeps_out)))
    });
    'statements: for statement in policy.statements.iter().filter(|statement| statement.is_grant())
    {
        let Some(star) = statement.everyone() else { continue };
        let level =
            if fenced || only_invokes_apis(statement) { Level::Note } else { Level::Warning };
        let mut flaw = None;
        for test in statement.tests.iter().filter(|test| identifies(test)) {
            if !test.key.known {
                continue 'statements;
            } else if !test.is_positive() {
                continue;
            } else if let Some(value) = test.values.iter().find(|value| is_wide(test, value)) {
                let message = format!("{} matches strangers too", Quoted(value.text));
                flaw = Some((value.site, message, "name your own account, organization or range"));
            } else if test.operator.if_exists && !always_present(test, statement) {
                let message =
                    format!("a caller without {} passes this test", Quoted(test.key.text));
                flaw = Some((test.key.site, message, "remove `IfExists`"));
            } else {
                continue 'statements;
            }
        }
        match flaw {
            Some((site, message, help)) => {
                report.add_as(level, site, message + ", so the grant to `*` is public", help);
            }
            None => {
                let message = match statement.kind() {
                    Kind::Trust => "anyone with an AWS account can assume this role",
                    _ => "this statement grants access to everyone in the world",
                };
                let mut help = Help::from(
                    "name the principals, or test `aws:PrincipalOrgID`, `aws:SourceArn` or the like",
                );
                if policy.attachment.stated.is_none() && statement.kind() != Kind::Trust {
                    help =
                        help.with_note("for a VPC endpoint's policy, write `#![kind(endpoint)]`");
                }
                report.add_as(level, star, message, help);
            }
        }
    }
}

fn only_invokes_apis(statement: &StatementParts<'_>) -> bool {
    let mut actions = statement.actions.iter();
    !statement.not_action
        && actions.all(|action| action.text.eq_ignore_ascii_case("execute-api:Invoke"))
}

fn always_present(test: &Test<'_>, statement: &StatementParts<'_>) -> bool {
    match test.facts().and_then(|key| key.derivation) {
        Some(Derivation::CallerAccount) => true,
        Some(Derivation::CallerArn) => statement.kind() == Kind::Trust,
        _ => false,
    }
}

pub(crate) static POLICY_LOCKOUT: Rule = define(Rule {
    name: "policy_lockout",
    level: Level::Warning,
    reason: "A policy that denies everyone the right to change it can only be removed by the \
             root user or by AWS. A key policy that allows it to nobody is a note; KMS refuses \
             that unless told otherwise.",
    analyzer: &[],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Deny", "Principal": "*", "Action": "s3:*", "Resource": "arn:aws:s3:::logs"}"#,
    ),
    check: Check::Policy(policy_lockout),
    overlap: Overlap::NONE,
});

fn policy_lockout(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let kind = policy.attachment.kind;
    let changes = resource_policies::find(kind).map_or(&[][..], |row| row.changed_by);
    if changes.is_empty() {
        return;
    }
    let is_holder = |resource: &PlacedValue<'_>| {
        kind != Kind::S3Bucket
            || resource.arn().is_some_and(|arn| syntax::find(arn.resource, b'/').is_none())
    };
    for statement in
        policy.statements.iter().filter(|statement| !statement.allows && statement.tests.is_empty())
    {
        if let Some(site) = statement.everyone()
            && changes.iter().all(|name| statement.covers(name).is_some())
            && !statement.not_resource
            && statement.resources.iter().any(is_holder)
        {
            report.add(
                site,
                format!("this denies `{}` to everyone, so nobody can undo it", changes[0]),
                "exempt an administrator with `ArnNotEquals` on `aws:PrincipalArn`",
            );
        }
    }
    let may_allow = |statement: &StatementParts<'_>| {
        statement.allows && (!statement.knows_actions() || statement.covers(changes[0]).is_some())
    };
    if policy.attachment.stated == Some(Kind::KmsKey)
        && !policy.is_open()
        && !policy.statements.iter().any(may_allow)
    {
        report.add_as(
            Level::Note,
            Site::Top(Element::Statement),
            "no statement allows `kms:PutKeyPolicy`, so nobody could change this policy",
            "allow it to the account or to the key's administrators",
        );
    }
}
