//! Actions that this kind of policy does not take.

use super::names::split;
use crate::aws::organizations::RCP_SERVICES;
use crate::aws::resource_policies;
use crate::aws::trust::TRUST_ACTIONS;
use crate::catalogue;
use crate::check::parts::StatementParts;
use crate::check::patterns::matches_action;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::dated;
use crate::collect::CollectVec;
use crate::wording::{Quoted, is_one_slip_from, list};
use crate::{Kind, Level, syntax};

pub(crate) static UNSUPPORTED_ACTION: Rule = define(Rule {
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
    overlap: Overlap::NONE,
});

/// Directory buckets and Outposts have prefixes of their own, such as `s3express`.
pub(crate) fn is_own(service: &str, own: &str) -> bool {
    service.eq_ignore_ascii_case(own) || (own == "s3" && syntax::starts_ignoring_case(service, own))
}

fn unsupported_action(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let kind = statement.kind();
    let row = resource_policies::find(kind);
    let own = match kind {
        Kind::Trust => "sts",
        Kind::Rcp if !statement.allows => "",
        _ => match kind.service() {
            Some(service) => service,
            None => return,
        },
    };
    let short_list: Vec<&str> = match kind {
        Kind::Trust => TRUST_ACTIONS.iter().map(|action| action.name).collect_vec(),
        _ => row.map_or(Vec::new(), |row| row.only_actions.to_vec()),
    };
    for action in if statement.not_action { &[] } else { statement.actions.as_slice() } {
        let (service, name) = syntax::cut(action.text, b':').unwrap_or((action.text, "*"));
        let refused = if kind == Kind::Rcp {
            if service != "*" {
                continue;
            }
            true
        } else if syntax::is_fixed(service) && !is_own(service, own) {
            kind == Kind::Trust || row.is_some_and(|row| row.refuses_foreign_actions)
        } else if short_list.is_empty() || !action.known {
            continue;
        } else if name == "*" {
            false
        } else if short_list.iter().any(|known| matches_action(action.text, known))
            // A slip of the pen is an unknown action, and gets a better suggestion as one.
            || short_list.iter().any(|known| is_one_slip_from(action.text, known))
        {
            continue;
        } else {
            kind != Kind::Trust
        };
        let message = format!("{} does not take {}", kind.phrase(), Quoted(action.text));
        let help = match short_list.as_slice() {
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

pub(crate) static RCP_UNSUPPORTED_SERVICE: Rule = define(Rule {
    name: "rcp_unsupported_service",
    level: Level::Warning,
    reason: "Resource control policies cover only some services, and Organizations refuses \
             the actions of any other. The list grows often.",
    analyzer: &["RCP_SYNTAX_ERROR_ACTION"],
    example: (
        Kind::Rcp,
        r#"{"Effect": "Deny", "Principal": "*", "Action": "iam:DeleteRole", "Resource": "*"}"#,
    ),
    check: Check::Statement(rcp_service),
    overlap: Overlap { hidden_by: &[&UNSUPPORTED_ACTION], ..Overlap::NONE },
});

fn rcp_service(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.attachment.stated != Some(Kind::Rcp) {
        return;
    }
    for action in &statement.actions {
        if let Some(service) = split(action).and_then(|(prefix, _)| catalogue::service(prefix))
            && !RCP_SERVICES.contains(&service)
        {
            let message = format!("resource control policies do not cover `{service}`");
            let help = "deny it in a service control policy instead".to_owned();
            report.add(action.site, message, dated(report, Some(help)));
        }
    }
}
