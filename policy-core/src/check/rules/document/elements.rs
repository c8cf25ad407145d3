//! The elements that each kind of policy requires and forbids.

use crate::aws::resource_policies::ECR_REGISTRY_ACTIONS;
use crate::check::parts::{PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::{Element, Part, Principals, Site};
use crate::wording::Quoted;
use crate::{Condition, Kind, Level, Operator, SetOperator};

pub(crate) static MISSING_ACTION: Rule = define(Rule {
    name: "missing_action",
    level: Level::Error,
    reason: "A statement needs `Action` or `NotAction`.",
    analyzer: &["MISSING_ACTION"],
    example: (Kind::Identity, r#"{"Effect": "Allow", "Resource": "*"}"#),
    check: Check::Statement(missing_action),
    overlap: Overlap::NONE,
});

fn missing_action(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.written.action.is_none() {
        let help = "add `Action` or `NotAction`";
        report.add(statement.at(Part::Whole), "this statement has no `Action`", help);
    }
}

pub(crate) static MISSING_PRINCIPAL: Rule = define(Rule {
    name: "missing_principal",
    level: Level::Error,
    reason: "Every statement of a resource, trust or endpoint policy, or of an RCP, says whom \
             it is about.",
    analyzer: &["MISSING_PRINCIPAL"],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/*"}"#,
    ),
    check: Check::Statement(missing_principal),
    overlap: Overlap::NONE,
});

fn missing_principal(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.written.principal.is_some() || !statement.kind().has_principal() {
        return;
    }
    // Without a stated kind, another statement has one, and no kind allows that mixture.
    let message = match statement.attachment.stated {
        Some(kind) => format!("this statement has no `Principal`, which {} needs", kind.phrase()),
        None => "this statement has no `Principal`, although another has one".to_owned(),
    };
    let help = match statement.attachment.stated {
        Some(Kind::Rcp) => "add `\"Principal\": \"*\"`",
        Some(_) => "say whom it is about, as in `\"Principal\": { \"AWS\": … }`",
        None => "give every statement one; in an identity policy or an SCP, give none",
    };
    report.add(statement.at(Part::Whole), message, help);
}

pub(crate) static MISSING_RESOURCE: Rule = define(Rule {
    name: "missing_resource",
    level: Level::Error,
    reason: "Only trust and repository policies go without `Resource`. KMS stores a statement \
             that lacks it, but the statement does nothing; there, and for queues and \
             secrets, this is a warning. A statement also needs none if all its actions belong to \
             services that `known` declares and AWS does not have.",
    analyzer: &["MISSING_RESOURCE"],
    example: (Kind::Identity, r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets"}"#),
    check: Check::Statement(missing_resource),
    overlap: Overlap::NONE,
});

fn missing_resource(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    const MESSAGE: &str = "this statement has no `Resource`";
    const HELP: &str = "add the ARNs that it is about, or `\"Resource\": \"*\"` for all";
    if statement.written.resource.is_some() || is_for_other_services(statement, report) {
        return;
    }
    let (site, kind) = (statement.at(Part::Whole), statement.kind());
    match kind {
        Kind::Trust | Kind::EcrRepository | Kind::Resource => {}
        Kind::KmsKey | Kind::Secret => report.add_as(
            Level::Warning,
            site,
            format!("{MESSAGE}, so it applies to nothing"),
            format!("add `\"Resource\": \"*\"`, which in {} is its holder", kind.phrase()),
        ),
        Kind::SqsQueue => report.add_as(Level::Warning, site, MESSAGE, "add the queue's ARN"),
        // Every kind that has no principals needs resources, so a guess does not matter.
        Kind::Endpoint | Kind::Rcp => report.add_for_kind(site, MESSAGE, HELP),
        _ if !kind.has_principal() => report.add(site, MESSAGE, HELP),
        _ => {
            report.add_for_kind(site, MESSAGE, "add the ARN of the resource that holds the policy")
        }
    }
}

/// Whether every action, in whichever arm, is one that only some other server than AWS has.
fn is_for_other_services(statement: &StatementParts<'_>, report: &Report<'_>) -> bool {
    let (known, actions) = (report.known(statement.at(Part::Whole)), statement.written.actions());
    !statement.not_action
        && !actions.is_empty()
        && actions.iter().all(|action| known.is_of_other_service(action.text_with_holes()))
}

pub(crate) static UNSUPPORTED_ELEMENT: Rule = define(Rule {
    name: "unsupported_element",
    level: Level::Error,
    reason: "Identity policies and SCPs have no `Principal`, trust policies no `Resource` or \
             `NotPrincipal`, and RCPs no `NotAction` or `NotPrincipal`. `Id` in an identity \
             policy and `Resource` in a repository policy are warnings.",
    analyzer: &[
        "UNSUPPORTED_PRINCIPAL",
        "SCP_SYNTAX_ERROR_PRINCIPAL",
        "ROLE_TRUST_POLICY_SYNTAX_ERROR_NOTPRINCIPAL",
        "ROLE_TRUST_POLICY_SYNTAX_ERROR_RESOURCE",
        "RCP_SYNTAX_ERROR_NOTACTION",
    ],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"Service": "lambda.amazonaws.com"}, "Action": "sts:AssumeRole", "Resource": "*"}"#,
    ),
    check: Check::Policy(unsupported_element),
    overlap: Overlap::NONE,
});

fn unsupported_element(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let kind = policy.attachment.kind;
    if policy.written.id.is_some() && kind.is_identity_policy() && kind != Kind::Session {
        let message = format!("`Id` is not meant for {}", kind.phrase());
        report.add_as(Level::Warning, Site::Top(Element::Id), message, "remove it");
    }
    for statement in &policy.statements {
        let written = statement.written;
        let mut refuse = |element: Element, help: &str| {
            let message = format!("{} cannot have `{}`", kind.phrase(), written.spelling(element));
            report.add_for_kind(statement.element(element), message, help);
        };
        if written.principal.is_some() && !kind.has_principal() {
            refuse(Element::Principal, "remove it; a test of `aws:PrincipalArn` picks out callers");
        } else if statement.not_principal && matches!(kind, Kind::Trust | Kind::Rcp) {
            refuse(Element::Principal, "write `Principal`, and `ArnNotLike` on `aws:PrincipalArn`");
        }
        if statement.not_action && kind == Kind::Rcp {
            refuse(Element::Action, "list the actions to deny under `Action`");
        }
        if written.resource.is_some() && kind == Kind::Trust {
            refuse(Element::Resource, "remove it; the resource is the role that holds the policy");
        } else if written.resource.is_some() && is_repository(statement) {
            report.add_as(
                Level::Warning,
                statement.element(Element::Resource),
                "ECR is known to refuse a repository policy that names a resource",
                "remove it; the resource is the repository that holds the policy",
            );
        }
    }
}

/// A registry's policy has ECR's actions too, and does name resources.
fn is_repository(statement: &StatementParts<'_>) -> bool {
    statement.kind() == Kind::EcrRepository
        && !(statement.attachment.guessed
            && ECR_REGISTRY_ACTIONS.iter().any(|name| statement.spells(name).is_some()))
}

pub(crate) static EMPTY_LIST: Rule = define(Rule {
    name: "empty_list",
    level: Level::Error,
    reason: "Every list needs an entry. IAM refuses an empty `Statement`, `Action` or \
             `Resource`, and an empty list in a condition decides the test without looking at \
             the request's value. Under `ForAllValues:` and an operator without `Not`, that is a \
             way to ask that the key be absent, so a list that is written empty there is a note.",
    analyzer: &[
        "MISSING_STATEMENT",
        "EMPTY_ARRAY_ACTION",
        "EMPTY_ARRAY_RESOURCE",
        "EMPTY_ARRAY_PRINCIPAL",
        "EMPTY_OBJECT_PRINCIPAL",
        "EMPTY_ARRAY_CONDITION",
        "EMPTY_ARRAY_CONDITION_FORALLVALUES",
        "EMPTY_ARRAY_CONDITION_FORANYVALUE",
        "EMPTY_ARRAY_CONDITION_IFEXISTS",
    ],
    example: (Kind::Identity, r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": []}"#),
    check: Check::Policy(empty_list),
    overlap: Overlap::NONE,
});

fn empty_list(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    if policy.statements.is_empty() && !policy.is_open() {
        let site = Site::Top(Element::Statement);
        report.add(site, "this policy has no statement", "add a statement");
    }
    for statement in &policy.statements {
        let mut empty = |part: Part, name: &dyn std::fmt::Display, help: &str| {
            report.add(statement.at(part), format!("{name} is empty"), help);
        };
        const HELP: &str = "give it an entry, or leave out the whole statement";
        if let Some(clause) = &statement.written.principal
            && let Principals::Typed(types) = &clause.entries
        {
            let element = statement.written.spelling(Element::Principal);
            if types.is_empty() {
                empty(Part::Element(element), &format_args!("`{element}`"), HELP);
            }
            for (index, (kind, ids)) in types.iter().enumerate() {
                if ids.is_empty() {
                    let name = format!("the list of `{kind}` principals");
                    empty(Part::PrincipalType(index), &name, HELP);
                }
            }
        }
        for (element, values) in statement.written.lists() {
            if values.is_empty() {
                empty(Part::Element(element), &format_args!("`{element}`"), HELP);
            }
        }
        for (b, block) in statement.written.blocks().iter().enumerate() {
            if block.tests.is_empty() {
                let help = "give it a key and a value, or remove it";
                empty(Part::Operator(b), &format_args!("`{}`", block.operator), help);
            }
            for (t, test) in block.tests.iter().enumerate() {
                if test.values.is_empty() && !asks_for_absence(test) {
                    let name = format!("the list for {}", Quoted(test.key()));
                    let help = if test.is_empty_as_written {
                        "give it a value; `Null` tests whether a key is present"
                    } else {
                        "check whether the list is empty before you build the policy, and handle \
                         that case on its own"
                    };
                    empty(Part::Key(b, t), &name, help);
                }
            }
        }
        for test in statement.tests.iter().filter(|test| asks_for_absence(test.condition)) {
            let message =
                format!("only a request without {} passes this test", Quoted(test.key.text));
            report.add_as(
                Level::Note,
                test.key.site,
                message,
                "`Null` with `true` says that plainly",
            );
        }
    }
}

fn asks_for_absence(test: &Condition) -> bool {
    test.is_empty_as_written
        && test.operator.set == Some(SetOperator::ForAllValues)
        && !test.operator.base.is_negated()
        && test.operator.base != Operator::Null
}

pub(crate) static EMPTY_CONDITION: Rule = define(Rule {
    name: "empty_condition",
    level: Level::Note,
    reason: "An empty `Condition` restricts nothing.",
    analyzer: &["EMPTY_OBJECT_CONDITION"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {}}"#,
    ),
    check: Check::Statement(|statement, report| {
        if statement.written.condition.as_ref().is_some_and(Vec::is_empty) {
            let site = statement.element(Element::Condition);
            report.add(site, "this `Condition` is empty", "add a test, or remove it");
        }
    }),
    overlap: Overlap::NONE,
});
