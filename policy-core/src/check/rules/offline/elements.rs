//! The elements that each kind of policy requires and forbids.

use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{StatementView, Subject};
use crate::model::{Element, Part, Site};
use crate::{Kind, Level};

pub(super) const RULES: &[Rule] = &[
    Rule {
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
    },
    Rule {
        name: "missing_resource",
        level: Level::Error,
        reason: "Only trust and repository policies go without `Resource`. KMS stores a statement \
                 that lacks it, but the statement does nothing; there, and for queues and \
                 secrets, this is a warning.",
        analyzer: &["MISSING_RESOURCE"],
        example: (Kind::Identity, r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets"}"#),
        check: Check::Statement(missing_resource),
    },
    Rule {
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
    },
    Rule {
        name: "allow_in_rcp",
        level: Level::Error,
        reason: "An RCP can only deny. The one `Allow` is AWS's own `RCPFullAWSAccess`.",
        analyzer: &["RCP_SYNTAX_ERROR_ALLOW"],
        example: (
            Kind::Rcp,
            r#"{"Effect": "Allow", "Principal": "*", "Action": "s3:GetObject", "Resource": "*"}"#,
        ),
        check: Check::Statement(allow_in_rcp),
    },
    Rule {
        name: "empty_condition",
        level: Level::Note,
        reason: "An empty `Condition` restricts nothing.",
        analyzer: &["EMPTY_OBJECT_CONDITION"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*", "Condition": {}}"#,
        ),
        check: Check::Statement(|view, report| {
            if view.statement.condition.as_ref().is_some_and(Vec::is_empty) {
                let site = view.element(Element::Condition);
                report.add(site, "this `Condition` is empty", "add a test, or remove it");
            }
        }),
    },
];

fn missing_principal(view: &StatementView<'_>, report: &mut Report<'_>) {
    if view.statement.principal.is_some() || !view.kind().has_principal() {
        return;
    }
    // Without a stated kind, another statement has one, and no kind allows that mixture.
    let message = match view.attachment.stated {
        Some(kind) => format!("this statement has no `Principal`, which {} needs", kind.phrase()),
        None => "this statement has no `Principal`, although another has one".to_owned(),
    };
    let help = match view.attachment.stated {
        Some(Kind::Rcp) => "add `\"Principal\": \"*\"`",
        Some(_) => "say whom it is about, as in `\"Principal\": { \"AWS\": … }`",
        None => "give every statement one; in an identity policy or an SCP, give none",
    };
    report.add(view.at(Part::Whole), message, help);
}

fn missing_resource(view: &StatementView<'_>, report: &mut Report<'_>) {
    const MESSAGE: &str = "this statement has no `Resource`";
    const HELP: &str = "add the ARNs that it is about, or `\"Resource\": \"*\"` for all";
    if view.statement.resource.is_some() {
        return;
    }
    let (site, kind) = (view.at(Part::Whole), view.kind());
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

fn unsupported_element(subject: &Subject<'_>, report: &mut Report<'_>) {
    let kind = subject.attachment.kind;
    if subject.policy.id.is_some() && kind.is_identity_policy() && kind != Kind::Session {
        let message = format!("`Id` is not meant for {}", kind.phrase());
        report.add_as(Level::Warning, Site::Top(Element::Id), message, "remove it");
    }
    for view in &subject.statements {
        let statement = view.statement;
        let mut refuse = |element: Element, help: &str| {
            let message =
                format!("{} cannot have `{}`", kind.phrase(), statement.spelling(element));
            report.add_for_kind(view.element(element), message, help);
        };
        if statement.principal.is_some() && !kind.has_principal() {
            refuse(Element::Principal, "remove it; a test of `aws:PrincipalArn` picks out callers");
        } else if view.not_principal && matches!(kind, Kind::Trust | Kind::Rcp) {
            refuse(Element::Principal, "write `Principal`, and `ArnNotLike` on `aws:PrincipalArn`");
        }
        if view.not_action && kind == Kind::Rcp {
            refuse(Element::Action, "list the actions to deny under `Action`");
        }
        if statement.resource.is_some() && kind == Kind::Trust {
            refuse(Element::Resource, "remove it; the resource is the role that holds the policy");
        } else if statement.resource.is_some() && is_repository(view) {
            report.add_as(
                Level::Warning,
                view.element(Element::Resource),
                "ECR is known to refuse a repository policy that names a resource",
                "remove it; the resource is the repository that holds the policy",
            );
        }
    }
}

/// A registry's policy has ECR's actions too, and does name resources.
fn is_repository(view: &StatementView<'_>) -> bool {
    let registry = ["ecr:ReplicateImage", "ecr:CreateRepository", "ecr:BatchImportUpstreamImage"];
    view.kind() == Kind::EcrRepository
        && !(view.attachment.guessed && registry.iter().any(|name| view.spells(name).is_some()))
}

fn allow_in_rcp(view: &StatementView<'_>, report: &mut Report<'_>) {
    if view.kind() != Kind::Rcp || !view.allows {
        return;
    }
    let statement = view.statement;
    if statement.actions() != ["*"] || statement.resources() != ["*"] || !view.tests.is_empty() {
        report.add_for_kind(
            view.element(Element::Effect),
            "an RCP cannot allow",
            "write a `Deny` for everything else, with the condition turned round",
        );
    }
}
