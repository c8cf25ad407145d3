//! Actions and resources that are foreign to whatever holds the policy.

use super::questions::matches_action;
use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{Item, StatementView, Subject};
use crate::syntax::{self};
use crate::wording::{Quoted, list, nearest_within};
use crate::{Kind, Level};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "unsupported_action",
        level: Level::Error,
        reason: "A resource policy takes only its own service's actions, a topic policy only some \
                 of SNS's, and a trust policy only those that assume a role. An RCP cannot deny \
                 `*`. Where AWS is not known to refuse it, this is a warning.",
        analyzer: &["UNSUPPORTED_ACTION_IN_POLICY"],
        example: (
            Kind::S3Bucket,
            r#"{"Effect": "Allow", "Principal": {"AWS": "111122223333"}, "Action": ["s3:GetObject", "kms:Decrypt"], "Resource": "arn:aws:s3:::logs/*"}"#,
        ),
        check: Check::Statement(unsupported_action),
    },
    Rule {
        name: "unsupported_resource",
        level: Level::Error,
        reason: "A resource policy speaks only of the resource that holds it. S3 refuses `*`, and \
                 any second bucket.",
        analyzer: &["UNSUPPORTED_RESOURCE_ARN_IN_POLICY"],
        example: (
            Kind::S3Bucket,
            r#"{"Effect": "Allow", "Principal": {"AWS": "111122223333"}, "Action": "s3:GetObject", "Resource": "*"}"#,
        ),
        check: Check::Policy(unsupported_resource),
    },
];

const TRUST_ACTIONS: &[&str] = &[
    "sts:AssumeRole",
    "sts:AssumeRoleWithSAML",
    "sts:AssumeRoleWithWebIdentity",
    "sts:SetContext",
    "sts:SetSourceIdentity",
    "sts:TagSession",
];

const TOPIC_ACTIONS: &[&str] = &[
    "sns:Publish",
    "sns:Subscribe",
    "sns:AddPermission",
    "sns:DeleteTopic",
    "sns:GetDataProtectionPolicy",
    "sns:GetTopicAttributes",
    "sns:ListSubscriptionsByTopic",
    "sns:ListTagsForResource",
    "sns:PutDataProtectionPolicy",
    "sns:RemovePermission",
    "sns:SetTopicAttributes",
    "sns:Receive",
];

/// Directory buckets and Outposts have prefixes of their own, such as `s3express`.
fn is_own(service: &str, own: &str) -> bool {
    service.eq_ignore_ascii_case(own) || (own == "s3" && syntax::starts_ignoring_case(service, own))
}

fn unsupported_action(view: &StatementView<'_>, report: &mut Report<'_>) {
    let kind = view.kind();
    let (own, short_list) = match kind {
        Kind::Trust => ("sts", TRUST_ACTIONS),
        Kind::SnsTopic => ("sns", TOPIC_ACTIONS),
        Kind::Rcp if !view.allows => ("", &[][..]),
        _ => match kind.service() {
            Some(service) => (service, &[][..]),
            None => return,
        },
    };
    for action in if view.not_action { &[] } else { view.actions.as_slice() } {
        let (service, name) = syntax::cut(action.text, b':').unwrap_or((action.text, "*"));
        let refused = if kind == Kind::Rcp {
            if service != "*" {
                continue;
            }
            true
        } else if syntax::is_fixed(service) && !is_own(service, own) {
            matches!(kind, Kind::Trust | Kind::S3Bucket | Kind::SqsQueue | Kind::SnsTopic)
        } else if short_list.is_empty() || !action.known {
            continue;
        } else if name == "*" {
            false
        } else if short_list.iter().any(|known| matches_action(action.text, known))
            // A slip of the pen is an unknown action, and gets a better suggestion as one.
            || nearest_within(action.text, 1, &mut short_list.iter().copied()).is_some()
        {
            continue;
        } else {
            kind == Kind::SnsTopic
        };
        let message = format!("{} does not take {}", kind.phrase(), Quoted(action.text));
        let help = match short_list {
            _ if kind == Kind::Rcp => "name the services, as in `s3:*`".to_owned(),
            [] => format!("keep to `{own}:` actions, and grant the others in another policy"),
            _ => format!("it takes {}", list(short_list.iter().copied(), "and", 11)),
        };
        match refused {
            true => report.add_for_kind(action.site, message, help),
            false => report.add_as(Level::Warning, action.site, message, help),
        }
    }
}

fn unsupported_resource(subject: &Subject<'_>, report: &mut Report<'_>) {
    let kind = subject.attachment.kind;
    let Some(own) = kind.service() else { return };
    let mut first = None;
    for view in subject.statements.iter().filter(|view| !view.not_resource) {
        for resource in &view.resources {
            let foreign = resource
                .arn()
                .is_some_and(|arn| syntax::is_fixed(arn.service) && !is_own(arn.service, own));
            let name = holder(kind, resource);
            // With a guessed kind the actions are this service's, and their mismatch says more.
            let why = if foreign && !subject.attachment.guessed {
                "belongs to another service".to_owned()
            } else if kind == Kind::S3Bucket && (resource.text == "*" || name == Some("*")) {
                "is not one bucket".to_owned()
            } else if let Some(name) = name.filter(|name| syntax::is_fixed(name)) {
                match first {
                    Some(first) if first != name => {
                        format!("is not {}, named before", Quoted(first))
                    }
                    None if view.statement.is_certain() => {
                        first = Some(name);
                        continue;
                    }
                    _ => continue,
                }
            } else {
                continue;
            };
            let message = format!(
                "{} speaks only of its holder, and {} {why}",
                kind.phrase(),
                Quoted(resource.text)
            );
            const HELP: &str = "write the ARN of the resource that holds the policy";
            match kind {
                Kind::S3Bucket => report.add_for_kind(resource.site, message, HELP),
                _ => report.add_as(Level::Warning, resource.site, message, HELP),
            }
        }
    }
}

/// The name of the bucket, queue or topic in an ARN.
fn holder<'a>(kind: Kind, resource: &Item<'a>) -> Option<&'a str> {
    let arn = resource.arn().filter(|arn| arn.complete && Some(arn.service) == kind.service())?;
    match kind {
        Kind::S3Bucket if arn.account.is_empty() => arn.resource.split(['/', ':']).next(),
        Kind::SqsQueue | Kind::SnsTopic => Some(arn.resource),
        _ => None,
    }
}
