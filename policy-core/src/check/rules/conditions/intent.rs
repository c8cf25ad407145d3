//! Conditions that work, but do the opposite of what was meant, or less.

use super::logic::INVERTED_CONDITION;
use crate::aws::keys::Presence;
use crate::aws::services::guards::{Guard, ITEM_LISTS, SERVICE_EXEMPTIONS, Wanted, guard_of};
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts, Test};
use crate::check::patterns::matches_action;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::Family;
use crate::syntax;
use crate::wording::Quoted;
use crate::{Kind, Level, Operator, SetOperator};

pub(crate) static REVERSED_GUARD: Rule = define(Rule {
    name: "reversed_guard",
    level: Level::Warning,
    reason: "The statement favours the requests that such a test is written to keep out: it denies \
             your own organization, say, or the uploads that are encrypted. Most likely a `Not` is \
             missing or too many, or `true` and `false` are swapped.",
    analyzer: &[],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Deny", "Principal": "*", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/*", "Condition": {"StringEquals": {"aws:PrincipalOrgID": "o-a1b2c3d4e5"}}}"#,
    ),
    check: Check::Statement(reversed_guard),
    overlap: Overlap { hidden_by: &[&INVERTED_CONDITION], ..Overlap::NONE },
});

/// Whether the test passes for the wanted requests, or for the others. `None` if it does neither.
fn passes_wanted(test: &Test<'_>, guard: &Guard) -> Option<bool> {
    use Operator::{
        NumericGreaterThan, NumericGreaterThanEquals, NumericLessThan, NumericLessThanEquals,
    };
    let is_only = |wanted: &str| matches!(test.values.as_slice(), [only] if only.text == wanted);
    let is_pattern = |value: &PlacedValue<'_>| !syntax::is_fixed(value.text);
    let is_above = match test.operator.base {
        NumericGreaterThan | NumericGreaterThanEquals => Some(true),
        NumericLessThan | NumericLessThanEquals => Some(false),
        _ => None,
    };
    match (guard.wanted, test.family()) {
        (Wanted::Own, Family::String) if !test.values.iter().any(is_pattern) => {
            Some(test.is_positive())
        }
        (Wanted::Value("true"), Family::Bool) => test.truth(),
        (Wanted::Value(wanted), Family::String) if is_only(wanted) => Some(test.is_positive()),
        (Wanted::Present, Family::Null) => test.truth().map(|is_absent| !is_absent),
        (Wanted::Present, Family::String) if !test.is_positive() => Some(false),
        (Wanted::High, _) => is_above,
        (Wanted::Low, _) => is_above.map(|is_above| !is_above),
        _ => None,
    }
}

fn reversed_guard(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let is_exemption = |test: &&Test<'_>| SERVICE_EXEMPTIONS.0.contains(&test.name.as_str());
    let mut guards = statement.tests.iter().filter(|test| !is_exemption(test));
    if let Some(exemption) = statement.tests.iter().find(is_exemption)
        && !statement.allows
        && exemption.family() == Family::Bool
        && exemption.truth() == Some(true)
        && statement.tests.len() > 1
        && guards
            .clone()
            .all(|test| test.operator.base.is_negated() && is_absent_for_services(test))
    {
        let message = "this denies only the calls of AWS's services, which it should exempt";
        return report.add(exemption.values[0].site, message, "write `false`");
    }
    let (Some(test), None) = (guards.next(), guards.next()) else { return };
    let Some(guard) = guard_of(&test.name) else { return };
    // A policy may well keep a tag or a boundary from being set or changed, grant a range, or keep one
    // caller off one network.
    let may_be_meant = match guard.wanted {
        Wanted::Present => {
            statement.allows || !statement.actions.iter().all(|action| is_creation(action.text))
        }
        Wanted::High | Wanted::Low => statement.allows,
        Wanted::Own => !statement.principals.is_empty() && statement.everyone().is_none(),
        Wanted::Value(_) => false,
    };
    // API Gateway's guide offers lists of blocked networks.
    let is_block_list = statement.target_service() == Some("execute-api");
    // `public_access` has more to say of such a grant.
    let is_public = statement.is_grant() && statement.everyone().is_some();
    if passes_wanted(test, guard) == Some(!statement.allows)
        && !(may_be_meant || is_block_list || is_public)
    {
        let message = match statement.allows {
            true => format!("this allows all but the requests that {}", guard.what),
            false => format!("this denies the requests that {}, and no others", guard.what),
        };
        let help = match test.family() {
            Family::Bool | Family::Null => "swap `true` and `false`",
            _ => "write the opposite operator",
        };
        report.add(test.key.site, message, help);
    }
}

fn is_creation(action: &str) -> bool {
    let is = |pattern: &&str| matches_action(pattern, action);
    ["*:Create*", "*:Run*", "s3:PutObject"].iter().any(is) && !is(&"*Tags")
}

/// Whether the key describes an IAM identity or its network, which a service's own calls lack.
pub(crate) fn is_absent_for_services(test: &Test<'_>) -> bool {
    test.presence() != Presence::Varies
}

pub(crate) static ALL_INSTEAD_OF_ANY: Rule = define(Rule {
    name: "all_instead_of_any",
    level: Level::Warning,
    reason: "A statement applies only if all its tests pass, and a request must get past every \
             `Deny`. So one `Deny` for two requirements stops only what fails both, and two \
             `Deny`s for two ways in stop everything. `ForAllValues:` and `ForAnyValue:` are \
             swapped just as easily.",
    analyzer: &[],
    example: (
        Kind::Scp,
        r#"{"Effect": "Deny", "Action": "ec2:CreateVolume", "Resource": "arn:aws:ec2:*:*:volume/*", "Condition": {"Null": {"aws:RequestTag/team": true, "aws:RequestTag/stage": true}}}"#,
    ),
    check: Check::Policy(all_instead_of_any),
    overlap: Overlap::NONE,
});

fn all_instead_of_any(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let mut fences: Vec<&StatementParts<'_>> = Vec::new();
    for statement in policy.statements.iter().filter(|statement| !statement.tests.is_empty()) {
        swapped_set_operator(statement, report);
        if statement.allows {
            continue;
        }
        joint_requirements(statement, report);
        let [test] = statement.tests.as_slice() else { continue };
        if !test.operator.base.is_negated()
            || test.operator.set.is_some()
            || !statement.is_certain()
        {
            continue;
        }
        if fences.iter().any(|earlier| shuts_out_all(earlier, statement)) {
            report.add(
                test.key.site,
                "no request gets past both this `Deny` and an earlier one, so all are denied",
                "put the alternatives in one statement",
            );
        } else if fences.len() < MOST_FENCES {
            fences.push(statement);
        }
    }
}

/// `Deny`s are compared in pairs, and so are their values. Past these bounds the rule stays quiet.
const MOST_FENCES: usize = 16;
const MOST_VALUES: usize = 32;

/// Two requirements in one `Deny`.
fn joint_requirements(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let is_requirement = |test: &&Test<'_>| {
        guard_of(&test.name).is_some_and(|guard| {
            guard.wanted != Wanted::Own && passes_wanted(test, guard) == Some(false)
        })
    };
    let mut requirements = statement.tests.iter().filter(is_requirement);
    let Some(first) = requirements.next() else { return };
    if let Some(second) = requirements.find(|test| test.name != first.name && test.is_certain()) {
        let (first, key) = (Quoted(first.key.text), Quoted(second.key.text));
        report.add(
            second.key.site,
            format!("this denies only a request that fails on both {first} and {key}"),
            "give each requirement a `Deny` of its own",
        );
    }
}

fn swapped_set_operator(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let lists = statement.tests.iter().filter(|test| ITEM_LISTS.0.contains(&test.name.as_str()));
    for test in lists.filter(|test| test.family() == Family::String).take(MOST_VALUES) {
        let is_alone = statement.tests.iter().filter(|other| other.name == test.name).count() == 1;
        // A policy may well ask for one of some tags, and a `Deny` for one tag in particular.
        let is_tags = test.name == "aws:tagkeys";
        let (message, help) = match (statement.allows, test.operator.set, test.is_positive()) {
            (true, Some(SetOperator::ForAnyValue), is_positive) if !(is_tags && is_positive) => {
                ("one item that passes lets all the others through", "write `ForAllValues:`")
            }
            (false, Some(SetOperator::ForAllValues), true) => (
                "one item that is not listed gets the others past this `Deny`",
                "write `ForAnyValue:`",
            ),
            (false, Some(SetOperator::ForAllValues), false) if !is_tags => {
                ("one item that is listed gets the others past this `Deny`", "write `ForAnyValue:`")
            }
            (false, Some(SetOperator::ForAllValues), false) if test.values.len() > 1 => (
                "any one of these tags gets a request past this `Deny`",
                "to require them all, give each a `Deny` with `Null` on `aws:RequestTag/…`",
            ),
            _ => continue,
        };
        if is_alone && test.values.iter().all(|value| value.known) {
            report.add(test.key.site, message, help);
        }
    }
}

/// Whether two `Deny`s, each with one negated test, cover the same requests and leave none through.
fn shuts_out_all(a: &StatementParts<'_>, b: &StatementParts<'_>) -> bool {
    let is_plain = |value: &PlacedValue<'_>| syntax::is_fixed(value.text);
    let same = |own: &[PlacedValue<'_>], theirs: &[PlacedValue<'_>]| {
        own.len() == theirs.len() && own.iter().zip(theirs).all(|(x, y)| a.shares(x, b, y))
    };
    let (x, y) = (&a.tests[0], &b.tests[0]);
    let excludes = match (x.presence(), y.presence()) {
        _ if x.values.len().max(y.values.len()) > MOST_VALUES => false,
        _ if x.name == y.name => {
            let is_apart = |value: &PlacedValue<'_>| {
                let differs = |other: &PlacedValue<'_>| {
                    is_plain(other) && !other.text.eq_ignore_ascii_case(value.text)
                };
                is_plain(value) && y.values.iter().all(differs)
            };
            x.key.known
                && matches!(x.family(), Family::String | Family::Arn)
                && x.values.iter().all(is_apart)
        }
        (Presence::OutsideVpcEndpoints, Presence::ThroughVpcEndpoints)
        | (Presence::ThroughVpcEndpoints, Presence::OutsideVpcEndpoints) => true,
        _ => false,
    };
    excludes
        && (a.not_action, a.not_resource) == (b.not_action, b.not_resource)
        && a.written.principal == b.written.principal
        && same(&a.actions, &b.actions)
        && same(&a.resources, &b.resources)
}
