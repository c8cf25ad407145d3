//! Trust policies: who may use which way of assuming a role, and what identity providers need.

use super::questions::is_star;
use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{Item, StatementView, Subject, Test};
use crate::model::{Element, HOLE};
use crate::syntax::principal::{self, Provider};
use crate::syntax::{self};
use crate::wording::Quoted;
use crate::{Kind, Level, Operator, PrincipalType};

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
        name: "roles_anywhere_actions",
        level: Level::Warning,
        reason: "IAM Roles Anywhere needs `sts:AssumeRole`, `sts:TagSession` and \
                 `sts:SetSourceIdentity` together.",
        analyzer: &["MISSING_ACTION_FOR_ROLES_ANYWHERE_TRUST_POLICY"],
        example: (
            Kind::Trust,
            r#"{"Effect": "Allow", "Principal": {"Service": "rolesanywhere.amazonaws.com"}, "Action": "sts:AssumeRole"}"#,
        ),
        check: Check::Policy(roles_anywhere_actions),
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
    Rule {
        name: "oidc_without_subject",
        level: Level::Error,
        reason: "Without a test of the token's claims, everyone who can get a token from the \
                 provider can assume the role. IAM refuses that for providers that many customers \
                 share, such as GitHub; for others it is a warning.",
        analyzer: &[
            "MISSING_CONDITION_KEY_FOR_OIDC_PRINCIPAL",
            "MISSING_GITHUB_REPO_CONDITION_KEY",
        ],
        example: (
            Kind::Trust,
            r#"{"Effect": "Allow", "Principal": {"Federated": "arn:aws:iam::111122223333:oidc-provider/token.actions.githubusercontent.com"}, "Action": "sts:AssumeRoleWithWebIdentity"}"#,
        ),
        check: Check::Policy(oidc_without_subject),
    },
    Rule {
        name: "oidc_subject_wildcard",
        level: Level::Warning,
        reason: "A wildcard in the owner's part of a subject also matches other people's \
                 repositories, projects or namespaces. A later one in a GitHub subject is a note.",
        analyzer: &["SPECIFIC_GITHUB_REPO_AND_BRANCH_RECOMMENDED"],
        example: (
            Kind::Trust,
            r#"{"Effect": "Allow", "Principal": {"Federated": "arn:aws:iam::111122223333:oidc-provider/token.actions.githubusercontent.com"}, "Action": "sts:AssumeRoleWithWebIdentity", "Condition": {"StringLike": {"token.actions.githubusercontent.com:sub": "repo:acme*"}}}"#,
        ),
        check: Check::Statement(oidc_subject_wildcard),
    },
];

const ASSUME: [&str; 3] =
    ["sts:AssumeRole", "sts:AssumeRoleWithSAML", "sts:AssumeRoleWithWebIdentity"];
const GITHUB: &str = "token.actions.githubusercontent.com";

fn trusts(view: &StatementView<'_>) -> bool {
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

fn roles_anywhere_actions(subject: &Subject<'_>, report: &mut Report<'_>) {
    if subject.attachment.kind != Kind::Trust || subject.policy.open {
        return;
    }
    let mut missing = vec!["sts:AssumeRole", "sts:TagSession", "sts:SetSourceIdentity"];
    let mut first = None;
    for view in subject.statements.iter().filter(|view| trusts(view)) {
        for service in view.principals_of(PrincipalType::Service) {
            if service.text == "rolesanywhere.amazonaws.com" {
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
        report.add(site, "IAM Roles Anywhere cannot assume the role with only these actions", help);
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

fn oidc_without_subject(subject: &Subject<'_>, report: &mut Report<'_>) {
    if subject.attachment.kind != Kind::Trust {
        return;
    }
    let denies_others = subject.statements.iter().any(|view| {
        !view.allows && view.may_test(|key| key.ends_with(":sub") || key.ends_with(":aud"))
    });
    for view in subject.statements.iter().filter(|view| !denies_others && trusts(view)) {
        if view.covers(ASSUME[2]).is_none() {
            continue;
        }
        // Each provider looks at every test, so a list that no role could hold is cut short.
        for id in view.principals_of(PrincipalType::Federated).take(64) {
            if let Some(Provider::Oidc(issuer)) = principal::provider(id.text) {
                untested_claim(view, id, issuer, report);
            }
        }
    }
}

fn untested_claim(view: &StatementView<'_>, id: &Item<'_>, issuer: &str, report: &mut Report<'_>) {
    let shared = principal::tenant_claim(issuer);
    let claim = shared.or(issuer.starts_with("oidc.eks.").then_some("sub"));
    let (mut mentioned, prefix) = (false, issuer.to_ascii_lowercase() + ":");
    for test in &view.tests {
        let tested = match test.name.strip_prefix(&prefix) {
            // What follows the last colon is the claim, whatever the unknown issuer is.
            _ if !test.key.known || syntax::has_hole(issuer) => match test.name.rsplit_once(':') {
                Some((_, claim)) if !claim.contains(HOLE) => claim,
                _ => return,
            },
            Some(claim) => claim,
            // Microsoft Sentinel's tenants are told apart by the session's name.
            None if test.name == "sts:rolesessionname"
                && issuer.starts_with("sts.windows.net/") =>
            {
                return;
            }
            None => continue,
        };
        // GitHub has further claims that name the repository.
        let wanted = claim.is_none_or(|claim| claim == tested)
            || (issuer == GITHUB
                && (tested.starts_with("repository") || tested == "job_workflow_ref"));
        if wanted && test.is_positive() {
            return;
        }
        mentioned |= wanted;
    }
    let site = if view.tests.is_empty() { id.site } else { view.element(Element::Condition) };
    let (source, issuer) = match syntax::has_hole(issuer) {
        true => ("this provider".to_owned(), "ISSUER"),
        false => (Quoted(issuer).to_string(), issuer),
    };
    let message = format!("anyone with a token from {source} can assume this role");
    let key = format!("{issuer}:{}", claim.unwrap_or("sub"));
    let help = format!("test {} with `StringEquals` or `StringLike`", Quoted(&key));
    match shared.is_some() && !mentioned {
        true => report.add_for_kind(site, message, help),
        false => report.add_as(Level::Warning, site, message, help),
    }
}

fn oidc_subject_wildcard(view: &StatementView<'_>, report: &mut Report<'_>) {
    if !trusts(view) {
        return;
    }
    // Another claim may hold the owner fast.
    let pinned =
        view.may_test(|key| key.contains(":repository") || key.ends_with(":job_workflow_ref"));
    for test in view.tests.iter().filter(|test| test.operator.base == Operator::StringLike) {
        subject_patterns(test, pinned, report);
    }
}

fn subject_patterns(test: &Test<'_>, pinned: bool, report: &mut Report<'_>) {
    let Some((issuer, claim)) = test.name.rsplit_once(':') else { return };
    let shared = principal::tenant_claim(issuer);
    if claim != shared.unwrap_or("sub") {
        return;
    }
    for value in &test.values {
        let Some((fixed, _)) = value.text.split_once(['*', '?']) else { continue };
        let leads = ["repo:", "project_path:", "organization:", "system:serviceaccount:"];
        let open = match leads.iter().find_map(|lead| fixed.strip_prefix(lead)) {
            Some(owner) => !owner.contains(['/', ':', '@', HOLE]),
            None if shared.is_none() => is_star(value.text) || fixed.starts_with("system:"),
            None => leads.iter().any(|lead| lead.starts_with(fixed)),
        };
        if open && !pinned {
            report.add(
                value.site,
                format!("{} also matches the subjects of other owners", Quoted(value.text)),
                "spell out the owner or namespace, with the separator after it, before any wildcard",
            );
        } else if issuer == GITHUB {
            report.add_as(
                Level::Note,
                value.site,
                format!("{} matches more than one repository or branch", Quoted(value.text)),
                "name the repository, and the branch or environment",
            );
        }
    }
}
