//! Trust policies: who may use which way of assuming a role.

use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{StatementView, Subject};
use crate::model::Element;
use crate::syntax::principal::{self, Provider};
use crate::wording::Quoted;
use crate::{Kind, Level, PrincipalType};

pub(super) const RULES: &[Rule] = &[
    Rule {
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
    },
    Rule {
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
    },
    Rule {
        name: "provider_without_arn",
        level: Level::Warning,
        reason: "Only Cognito, Amazon, Facebook and Google are built in. Any other provider is \
                 named by its ARN.",
        analyzer: &[],
        example: (
            Kind::Trust,
            r#"{"Effect": "Allow", "Principal": {"Federated": "login.example.com"}, "Action": "sts:AssumeRoleWithWebIdentity", "Condition": {"StringEquals": {"login.example.com:sub": "ci"}}}"#,
        ),
        check: Check::Statement(provider_without_arn),
    },
];

pub(super) const ASSUME: [&str; 3] =
    ["sts:AssumeRole", "sts:AssumeRoleWithSAML", "sts:AssumeRoleWithWebIdentity"];

pub(super) fn trusts(view: &StatementView<'_>) -> bool {
    view.allows && view.kind() == Kind::Trust && !view.not_principal
}

fn principal_action_mismatch(view: &StatementView<'_>, report: &mut Report<'_>) {
    if !trusts(view) || !view.knows_actions() || view.not_action {
        return;
    }
    let covered = ASSUME.map(|name| view.covers(name));
    let site = match covered.iter().flatten().next() {
        Some(site) => *site,
        // Another statement may let the role be assumed, and this one only add tags.
        None if view.policy.open || view.policy.statements.len() > 1 => return,
        None => match view.covers("sts:TagSession").or(view.covers("sts:SetSourceIdentity")) {
            Some(site) if view.actions.len() == 1 => site,
            _ => return,
        },
    };
    for (kind, id) in view.principals.iter().filter(|(_, id)| id.text != "*") {
        let needed = match (kind, principal::provider(id.text)) {
            (PrincipalType::Aws | PrincipalType::Service, _) => 0,
            (PrincipalType::Federated, Some(Provider::Saml)) => 1,
            (PrincipalType::Federated, Some(Provider::Oidc(_))) => 2,
            _ => continue,
        };
        if covered[needed].is_none() {
            let message = format!("{} cannot assume the role with this action", Quoted(id.text));
            return report.add(site, message, format!("it needs `{}`", ASSUME[needed]));
        }
    }
}

/// The services that do more than assume the role, and all that they need.
const SESSION_ACTIONS: &[(&str, &[&str])] = &[
    ("pods.eks.amazonaws.com", &["sts:AssumeRole", "sts:TagSession"]),
    ("rolesanywhere.amazonaws.com", &["sts:AssumeRole", "sts:TagSession", "sts:SetSourceIdentity"]),
];

fn missing_trust_action(subject: &Subject<'_>, report: &mut Report<'_>) {
    if subject.attachment.kind != Kind::Trust || subject.policy.open {
        return;
    }
    for (name, needed) in SESSION_ACTIONS {
        let (mut missing, mut first) = (needed.to_vec(), None);
        for view in subject.statements.iter().filter(|view| trusts(view)) {
            for service in view.principals_of(PrincipalType::Service) {
                if service.text == *name {
                    first.get_or_insert(view.element(Element::Action));
                } else if service.known {
                    continue;
                }
                missing.retain(|name| view.knows_actions() && view.covers(name).is_none());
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

fn provider_without_arn(view: &StatementView<'_>, report: &mut Report<'_>) {
    let built_in = [
        "cognito-identity.amazonaws.com",
        "cognito-identity-us-gov.amazonaws.com",
        "www.amazon.com",
        "graph.facebook.com",
        "accounts.google.com",
    ];
    for id in view.principals_of(PrincipalType::Federated) {
        // Cognito has hosts of its own in some Regions.
        if principal::is_host(id.text)
            && !built_in.contains(&id.text)
            && !id.text.starts_with("cognito-identity.")
        {
            let arn = format!("arn:aws:iam::ACCOUNT:oidc-provider/{}", id.text);
            let message = format!("{} is not a built-in identity provider", Quoted(id.text));
            report.add(id.site, message, format!("write {}", Quoted(&arn)));
        }
    }
}
