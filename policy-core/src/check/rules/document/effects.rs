//! Statements whose effect the policy cannot have, or takes back.

use super::redundancy::symbolic_resource;
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::conditions::logic::LONGEST_VALUE;
use crate::collect::CollectVec;
use crate::model::{Element, Part, Site};
use crate::syntax::glob;
use crate::syntax::index::PatternIndex;

use crate::{Kind, Level};

pub(crate) static ALLOW_IN_RCP: Rule = define(Rule {
    name: "allow_in_rcp",
    level: Level::Error,
    reason: "An RCP can only deny. The one `Allow` is AWS's own `RCPFullAWSAccess`.",
    analyzer: &["RCP_SYNTAX_ERROR_ALLOW"],
    example: (
        Kind::Rcp,
        r#"{"Effect": "Allow", "Principal": "*", "Action": "s3:GetObject", "Resource": "*"}"#,
    ),
    check: Check::Statement(allow_in_rcp),
    overlap: Overlap::NONE,
});

fn allow_in_rcp(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.kind() != Kind::Rcp || !statement.allows {
        return;
    }
    let written = statement.written;
    if written.actions() != ["*"] || written.resources() != ["*"] || !statement.tests.is_empty() {
        report.add_for_kind(
            statement.element(Element::Effect),
            "an RCP cannot allow",
            "write a `Deny` for everything else, with the condition turned round",
        );
    }
}

pub(crate) static NOTHING_ALLOWED: Rule = define(Rule {
    name: "nothing_allowed",
    level: Level::Warning,
    reason: "An endpoint policy, a permissions boundary or a session policy lets through only \
             what it allows. With nothing but `Deny` it blocks every request, unless the \
             session has further policies.",
    analyzer: &[],
    example: (Kind::Boundary, r#"{"Effect": "Deny", "Action": "iam:*", "Resource": "*"}"#),
    check: Check::Policy(nothing_allowed),
    overlap: Overlap::NONE,
});

fn nothing_allowed(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let kind = policy.attachment.kind;
    if matches!(kind, Kind::Endpoint | Kind::Boundary | Kind::Session)
        && !policy.is_open()
        && !policy.statements.is_empty()
        && policy.statements.iter().all(|statement| !statement.allows)
    {
        report.add(
            Site::Top(Element::Statement),
            format!("{} with no `Allow` blocks every request", kind.phrase()),
            "add an `Allow` for what should pass; the `Deny` statements then cut into it",
        );
    }
}

pub(crate) static OVERRIDDEN_ALLOW: Rule = define(Rule {
    name: "overridden_allow",
    level: Level::Warning,
    reason: "A `Deny` beats every `Allow`, whatever their order and however exact the `Allow` is.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"[{"Effect": "Deny", "Action": "s3:*", "Resource": "*"}, {"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/*"}]"#,
    ),
    check: Check::Policy(overridden_allow),
    overlap: Overlap::NONE,
});

const MOST_DENIALS: usize = 16;

fn overridden_allow(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let is_listed = |statement: &StatementParts<'_>| {
        !statement.not_action
            && !statement.not_resource
            && !statement.actions.is_empty()
            && !statement.resources.is_empty()
    };
    let action = |_: &StatementParts<'_>, item: &PlacedValue<'_>| {
        item.known.then(|| glob::action(item.text))
    };
    type Compile = fn(&StatementParts<'_>, &PlacedValue<'_>) -> Option<Vec<u8>>;
    let index = |statement: &StatementParts<'_>, items: &[PlacedValue<'_>], compile: Compile| {
        PatternIndex::new(
            items.iter().filter_map(|item| Some((compile(statement, item)?, 0))).collect_vec(),
        )
    };
    let within = |statement: &StatementParts<'_>,
                  items: &[PlacedValue<'_>],
                  compile: Compile,
                  index: &PatternIndex| {
        items.iter().all(|item| {
            item.text.len() <= LONGEST_VALUE
                && compile(statement, item).is_some_and(|p| index.covering(&p).next().is_some())
        })
    };
    let denials = policy.statements.iter().filter(|statement| {
        !statement.allows
            && statement.tests.is_empty()
            && statement.is_certain()
            && is_listed(statement)
            && (statement.written.principal.is_none() || statement.everyone().is_some())
    });
    let denials: Vec<_> = denials
        .take(MOST_DENIALS)
        .map(|statement| {
            (
                index(statement, &statement.actions, action),
                index(statement, &statement.resources, symbolic_resource),
            )
        })
        .collect_vec();
    for statement in
        policy.statements.iter().filter(|statement| statement.allows && is_listed(statement))
    {
        if denials.iter().any(|(actions, resources)| {
            within(statement, &statement.actions, action, actions)
                && within(statement, &statement.resources, symbolic_resource, resources)
        }) {
            report.add(
                statement.at(Part::Whole),
                "a `Deny` in this policy overrides all that this statement allows",
                "take these requests out of the `Deny`, with `NotAction`, `NotResource` or a condition",
            );
        }
    }
}
