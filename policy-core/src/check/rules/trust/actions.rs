//! Who may use which way of assuming a role.

use crate::aws::trust::{
    ASSUME_ROLE, ASSUME_WITH_SAML, ASSUME_WITH_WEB_IDENTITY, SESSION_NEEDS, SET_SOURCE_IDENTITY,
    SessionNeeds, TAG_SESSION, TRUST_ACTIONS,
};
use crate::check::parts::{PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::Element;
use crate::syntax::principal::{self, Provider};
use crate::wording::Quoted;
use crate::{Kind, Level, PrincipalType};

pub(crate) static PRINCIPAL_ACTION_MISMATCH: Rule = define(Rule {
    name: "principal_action_mismatch",
    level: Level::Warning,
    reason: "OIDC providers use `sts:AssumeRoleWithWebIdentity`, SAML providers \
             `sts:AssumeRoleWithSAML`, and everyone else `sts:AssumeRole`.",
    analyzer: &["MISMATCHED_ACTION_FOR_PRINCIPAL"],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"Federated": "arn:aws:iam::111122223333:saml-provider/Staff"}, "Action": "sts:AssumeRole"}"#,
    ),
    check: Check::Statement(principal_action_mismatch),
    overlap: Overlap::NONE,
});

pub(crate) fn trusts(statement: &StatementParts<'_>) -> bool {
    statement.allows && statement.kind() == Kind::Trust && !statement.not_principal
}

fn principal_action_mismatch(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if !trusts(statement) || !statement.knows_actions() || statement.not_action {
        return;
    }
    let mut starters = TRUST_ACTIONS.iter().filter(|row| row.starts_session);
    let site = match starters.find_map(|row| statement.covers(row.name)) {
        Some(site) => site,
        // Another statement may let the role be assumed, and this one only add tags.
        None if statement.has_unknown_siblings() || statement.policy.statements.len() > 1 => return,
        None => match statement.covers(TAG_SESSION).or(statement.covers(SET_SOURCE_IDENTITY)) {
            Some(site) if statement.actions.len() == 1 => site,
            _ => return,
        },
    };
    for (kind, id) in statement.principals.iter().filter(|(_, id)| id.text != "*") {
        let needed = match (kind, principal::provider(id.text)) {
            (PrincipalType::Aws | PrincipalType::Service, _) => ASSUME_ROLE,
            (PrincipalType::Federated, Some(Provider::Saml)) => ASSUME_WITH_SAML,
            (PrincipalType::Federated, Some(Provider::Oidc(_))) => ASSUME_WITH_WEB_IDENTITY,
            _ => continue,
        };
        if statement.covers(needed).is_none() {
            let message = format!("{} cannot assume the role with this action", Quoted(id.text));
            return report.add(site, message, format!("it needs `{needed}`"));
        }
    }
}

pub(crate) static MISSING_TRUST_ACTION: Rule = define(Rule {
    name: "missing_trust_action",
    level: Level::Warning,
    reason: "IAM Roles Anywhere needs `sts:AssumeRole`, `sts:TagSession` and \
             `sts:SetSourceIdentity` together. EKS Pod Identity needs the first two.",
    analyzer: &["MISSING_ACTION_FOR_ROLES_ANYWHERE_TRUST_POLICY"],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"Service": "rolesanywhere.amazonaws.com"}, "Action": "sts:AssumeRole"}"#,
    ),
    check: Check::Policy(missing_trust_action),
    overlap: Overlap::NONE,
});

fn missing_trust_action(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    if policy.attachment.kind != Kind::Trust || policy.is_open() {
        return;
    }
    for SessionNeeds { service_principal: name, actions: needed, .. } in SESSION_NEEDS {
        let (mut missing, mut first) = (needed.to_vec(), None);
        for statement in policy.statements.iter().filter(|statement| trusts(statement)) {
            for service in statement.principals_of(PrincipalType::Service) {
                if service.text == *name {
                    first.get_or_insert(statement.element(Element::Action));
                } else if service.known {
                    continue;
                }
                missing
                    .retain(|name| statement.knows_actions() && statement.covers(name).is_none());
                break;
            }
        }
        if let Some(site) = first.filter(|_| !missing.is_empty()) {
            let help = format!("add {}", crate::wording::list(missing, "and", 3));
            report.add(
                site,
                format!("`{name}` cannot assume the role with only these actions"),
                help,
            );
        }
    }
}
