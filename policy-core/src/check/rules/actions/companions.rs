//! Actions that are of no use without others.

use crate::aws::services::rows::{Companion, Needs, WholeJob};
use crate::aws::services::{self};
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::coverage::{is_key, prefix_of, spells};
use crate::collect::CollectVec;
use crate::syntax::{self, form};
use crate::wording::{Quoted, list};
use crate::{Kind, Level};

pub(crate) static MISSING_COMPANION_ACTION: Rule = define(Rule {
    name: "missing_companion_action",
    level: Level::Warning,
    reason: "Some jobs are authorised under several actions, and fail unless all are allowed: a \
             function URL also needs `lambda:InvokeFunction`, and a request with tags also needs \
             the right to tag. Another policy may allow the rest, so this is a note unless the \
             policy shows that it is meant to do the whole job.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "lambda:InvokeFunctionUrl", "Resource": "arn:aws:lambda:eu-west-1:111122223333:function:resize"}"#,
    ),
    check: Check::Policy(missing_companion_action),
    overlap: Overlap::NONE,
});

const PASS_ROLE: &str = "iam:PassRole";

fn missing_companion_action(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    if !policy.shows_all_it_allows() {
        return;
    }
    // Each row is settled once, however many entries lead to it.
    let mut settled: Vec<&Companion> = Vec::new();
    for statement in policy.statements.iter().filter(|statement| statement.allows) {
        for entry in statement.listed_actions() {
            let rows = services::of_name(entry.text).map_or(&[][..], |service| service.companions);
            for row in rows.iter().filter(|row| row.of.iter().any(|of| spells(entry.text, of))) {
                if !settled.iter().any(|other| std::ptr::eq(*other, row))
                    && let Some(level) = level(policy, statement, row)
                {
                    settled.push(row);
                    report_missing(policy, entry, row, level, report);
                }
            }
        }
    }
}

/// How grave it would be if the companion were missing. `None` if the row does not apply.
fn level(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    row: &Companion,
) -> Option<Level> {
    let is_on = |resource: &PlacedValue<'_>| resource.text.contains(row.on);
    if !row.on.is_empty() && !statement.resources.iter().any(is_on) {
        return None;
    }
    let is_shared = statement.kind().has_principal();
    let grants = || policy.statements.iter().filter(|other| other.allows);
    let names_one_of = |actions: &[&'static str]| {
        actions.iter().any(|action| {
            grants().any(|other| {
                other.listed_actions().iter().any(|entry| spells(entry.text, action))
                    && !is_via_another_service(other, action, row.of[0])
                    && !is_via_another_service(statement, row.of[0], action)
            })
        })
    };
    let by_breadth = || policy.level_of_gap();
    match row.whole_job {
        WholeJob::Always => Some(Level::Warning),
        WholeJob::Beside(others) => names_one_of(others).then(by_breadth),
        WholeJob::OnlyBeside(others) => {
            let is_own = |entry: &PlacedValue<'_>| {
                let service = syntax::cut(entry.text, b':').map(|(service, _)| service);
                [row.of[0], others[0]].iter().any(|action| Some(prefix_of(action)) == service)
            };
            (names_one_of(others)
                && grants().count() <= 2
                && grants().flat_map(StatementParts::listed_actions).all(is_own))
            .then(by_breadth)
        }
        WholeJob::InIdentityPolicyBeside(others) => {
            (!is_shared && names_one_of(others)).then(by_breadth)
        }
        WholeJob::Testing(keys) => {
            let mut required = statement.tests.iter().filter(|test| test.needs_key());
            // A lone statement may be there only to add its condition to a job that is allowed elsewhere.
            let is_whole = is_shared || grants().count() > 1;
            required
                .any(|test| keys.iter().any(|key| is_key(&test.name, key)))
                .then(|| if is_whole { by_breadth() } else { Level::Note })
        }
        WholeJob::Never => Some(Level::Note),
    }
}

/// Whether `grant` keeps the KMS action `action` for other services than that of `beside`, so that
/// the two are no parts of one job.
fn is_via_another_service(
    grant: &StatementParts<'_>,
    action: &'static str,
    beside: &'static str,
) -> bool {
    let service = prefix_of(beside);
    let is_another = |host: &PlacedValue<'_>| {
        syntax::cut(host.text, b'.')
            .is_some_and(|(name, _)| syntax::is_fixed(name) && name != service)
    };
    prefix_of(action) == "kms"
        && service != "kms"
        && grant.tests.iter().any(|test| {
            test.name == "kms:viaservice"
                && test.is_positive()
                && test.values.iter().all(is_another)
        })
}

fn report_missing(
    policy: &PolicyParts<'_>,
    entry: &PlacedValue<'_>,
    row: &Companion,
    level: Level,
    report: &mut Report<'_>,
) {
    let is_missing = |action: &&str| policy.allowing(action).next().is_none();
    let mut missing: Vec<&'static str> = match row.needs {
        Needs::AllOf(actions) => actions.iter().copied().filter(is_missing).collect_vec(),
        Needs::AnyOf(actions) if actions.iter().all(is_missing) => actions[..1].to_vec(),
        Needs::AnyOf(_) => return,
        Needs::RoleFor(_) if is_missing(&PASS_ROLE) => vec![PASS_ROLE],
        Needs::RoleFor(services) => return role_for_others(policy, entry, services, level, report),
    };
    // A resource's policy cannot allow another service's actions.
    if policy.attachment.kind.has_principal() {
        missing.retain(|action| prefix_of(action) == prefix_of(row.of[0]));
    }
    if !missing.is_empty() {
        let missing = list(missing, "and", 4);
        let message =
            format!("{} is not enough without {missing}: {}", Quoted(entry.text), row.why);
        report.add_as(level, entry.site, message, format!("also allow {missing}"));
    }
}

/// Reports a policy that lets roles be passed, but only to other services than the action's.
fn role_for_others(
    policy: &PolicyParts<'_>,
    entry: &PlacedValue<'_>,
    services: &[&str],
    level: Level,
    report: &mut Report<'_>,
) {
    let rules_out = |test: &&Test<'_>| {
        let may_be_own = |value: &PlacedValue<'_>| form::may_match_any(services, value.text);
        test.name == "iam:passedtoservice"
            && test.is_positive()
            && !test.values.iter().any(may_be_own)
    };
    let tests = policy.allowing(PASS_ROLE).map(|grant| grant.tests.iter().find(rules_out));
    if let Some([first, ..]) = tests.collect::<Option<Vec<_>>>().as_deref() {
        let (action, service) = (Quoted(entry.text), services[0]);
        let message = format!("{action} passes its role to `{service}`, so it is denied");
        report.add_as(level, first.key.site, message, format!("add `{service}`"));
    }
}
