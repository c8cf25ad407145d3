//! Which tokens of an OIDC provider get in.

use super::actions::trusts;
use crate::aws::providers::{self, SHARED_ISSUERS, SharedIssuer, SubjectFormat};
use crate::aws::trust::ASSUME_WITH_WEB_IDENTITY;
use crate::check::holes;
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts, Test};
use crate::check::patterns::{fixed_start, is_star};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::{Element, Family, HOLE, Hole};
use crate::syntax::principal::{self, Provider};
use crate::syntax::{self};
use crate::wording::Quoted;
use crate::{Kind, Level, Operator, PrincipalType};

pub(crate) static PROVIDER_WITHOUT_ARN: Rule = define(Rule {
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
    overlap: Overlap::NONE,
});

fn provider_without_arn(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for id in statement.principals_of(PrincipalType::Federated) {
        if principal::is_host(id.text) && !providers::is_built_in(id.text) {
            let arn = format!("arn:aws:iam::ACCOUNT:oidc-provider/{}", id.text);
            let message = format!("{} is not a built-in identity provider", Quoted(id.text));
            report.add(id.site, message, format!("write {}", Quoted(&arn)));
        }
    }
}

pub(crate) static OIDC_WITHOUT_SUBJECT: Rule = define(Rule {
    name: "oidc_without_subject",
    level: Level::Error,
    reason: "Without a test of the token's claims, everyone who can get a token from the \
             provider can assume the role. IAM refuses that for providers that many customers \
             share, such as GitHub; for others it is a warning.",
    analyzer: &["MISSING_CONDITION_KEY_FOR_OIDC_PRINCIPAL", "MISSING_GITHUB_REPO_CONDITION_KEY"],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"Federated": "arn:aws:iam::111122223333:oidc-provider/token.actions.githubusercontent.com"}, "Action": "sts:AssumeRoleWithWebIdentity"}"#,
    ),
    check: Check::Policy(oidc_without_subject),
    overlap: Overlap::NONE,
});

fn oidc_without_subject(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    if policy.attachment.kind != Kind::Trust {
        return;
    }
    let denies_others = policy.statements.iter().any(|statement| {
        !statement.allows
            && statement.may_test(|key| key.ends_with(":sub") || key.ends_with(":aud"))
    });
    for statement in
        policy.statements.iter().filter(|statement| !denies_others && trusts(statement))
    {
        if statement.covers(ASSUME_WITH_WEB_IDENTITY).is_none() {
            continue;
        }
        // Each provider looks at every test, so a list that no role could hold is cut short.
        for id in statement.principals_of(PrincipalType::Federated).take(64) {
            if let Some(Provider::Oidc(issuer)) = principal::provider(id.text) {
                untested_claim(statement, id, issuer, report);
            }
        }
    }
}

fn untested_claim(
    statement: &StatementParts<'_>,
    id: &PlacedValue<'_>,
    issuer: &str,
    report: &mut Report<'_>,
) {
    let shared = providers::shared_issuer(issuer);
    let listed = shared.filter(|row| row.is_listed);
    let is_kubernetes = providers::subject_format(issuer) == Some(SubjectFormat::Kubernetes);
    let (mut mentioned, prefix) = (false, issuer.to_ascii_lowercase() + ":");
    for test in &statement.tests {
        let tested = match test.name.strip_prefix(&prefix) {
            // What follows the last colon is the claim, whatever the unknown issuer is.
            _ if !test.key.known || syntax::has_hole(issuer) => match test.name.rsplit_once(':') {
                Some((_, claim)) if !claim.contains(HOLE) => claim,
                _ => return,
            },
            Some(claim) => claim,
            // One issuer's tenants are told apart by a key that is no claim.
            None if listed
                .is_some_and(|row| row.required_key().name.eq_ignore_ascii_case(&test.name)) =>
            {
                return;
            }
            None => continue,
        };
        let wanted = match listed {
            Some(row) => row.required_key().name == tested || is_accepted(row, tested),
            None => !is_kubernetes || tested == "sub",
        };
        if wanted && test.is_positive() {
            return;
        }
        mentioned |= wanted;
    }
    let is_refused = !mentioned && shared.is_some_and(|row| row.fails_build && row.name == issuer);
    let site =
        if statement.tests.is_empty() { id.site } else { statement.element(Element::Condition) };
    let (source, issuer) = match syntax::has_hole(issuer) {
        true => ("this provider".to_owned(), "ISSUER"),
        false => (Quoted(issuer).to_string(), issuer),
    };
    let message = format!("anyone with a token from {source} can assume this role");
    let key = shared
        .map_or_else(|| format!("{issuer}:sub"), |row| row.required_key().condition_key(issuer));
    let help = format!("test {} with `StringEquals` or `StringLike`", Quoted(&key));
    match is_refused {
        true => report.add_for_kind(site, message, help),
        false => report.add_as(Level::Warning, site, message, help),
    }
}

/// Whether `claim` is one of the further claims that may name the issuer's customer.
fn is_accepted(issuer: &SharedIssuer, claim: &str) -> bool {
    issuer.accepted_claims.iter().any(|accepted| claim.starts_with(accepted))
}

pub(crate) static OIDC_SUBJECT_WILDCARD: Rule = define(Rule {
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
    overlap: Overlap::NONE,
});

fn oidc_subject_wildcard(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if !trusts(statement) {
        return;
    }
    // Another claim may hold the owner fast. A company's own copy of an issuer has the same claims.
    let pinned = statement.may_test(|key| {
        let claim = key.rsplit_once(':').map_or("", |(_, claim)| claim);
        SHARED_ISSUERS.iter().any(|row| is_accepted(row, claim))
    });
    for test in statement.tests.iter().filter(|test| test.operator.base == Operator::StringLike) {
        subject_patterns(statement, test, pinned, report);
    }
}

fn subject_patterns(
    statement: &StatementParts<'_>,
    test: &Test<'_>,
    pinned: bool,
    report: &mut Report<'_>,
) {
    let Some((issuer, claim)) = test.name.rsplit_once(':') else { return };

    let shared = providers::shared_issuer(issuer).filter(|row| row.is_listed);
    if claim != shared.map_or("sub", |row| row.required_key().name) {
        return;
    }
    let leads = || SHARED_ISSUERS.iter().flat_map(|row| row.required_key().owner_leads());
    for value in &test.values {
        let Some((fixed, _)) = value.text.split_once(['*', '?']) else { continue };

        let open = match leads().find_map(|lead| fixed.strip_prefix(lead)) {
            Some(owner) => {
                // A hole may bring the separator, unless it is the owner alone.
                let is_owner = |hole: &Hole| {
                    holes::has_no_slash(hole, &["org", "organization", "owner", "namespace"])
                };
                let only_owner =
                    |all: &[Hole]| all.iter().take(owner.matches(HOLE).count()).all(is_owner);
                !owner.contains(['/', ':', '@'])
                    && (!owner.contains(HOLE) || statement.holes(value).is_some_and(only_owner))
            }
            None if shared.is_none() => is_star(value.text) || fixed.starts_with("system:"),
            None => leads().any(|lead| lead.starts_with(fixed)),
        };
        if open && !pinned {
            report.add(
                value.site,
                format!("{} also matches the subjects of other owners", Quoted(value.text)),
                "spell out the owner or namespace, with the separator after it, before any wildcard",
            );
        } else if providers::subject_format(issuer) == Some(SubjectFormat::GitHubActions) {
            report.add_as(
                Level::Note,
                value.site,
                format!("{} matches more than one repository or branch", Quoted(value.text)),
                "name the repository, and the branch or environment",
            );
        }
    }
}

pub(crate) static OIDC_SUBJECT_FORMAT: Rule = define(Rule {
    name: "oidc_subject_format",
    level: Level::Warning,
    reason: "GitHub Actions and EKS write a token's subject in a set form, and any other value \
             matches no token. A GitHub subject that ends at the repository is a note if it is the \
             only test and an exact one, as a repository can choose that form.",
    analyzer: &[],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"Federated": "arn:aws:iam::111122223333:oidc-provider/token.actions.githubusercontent.com"}, "Action": "sts:AssumeRoleWithWebIdentity", "Condition": {"StringEquals": {"token.actions.githubusercontent.com:sub": "repo:acme/maps:ref:main"}}}"#,
    ),
    check: Check::Condition(oidc_subject_format),
    overlap: Overlap { supersedes: &[&OIDC_SUBJECT_WILDCARD], ..Overlap::NONE },
});

fn oidc_subject_format(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    let Some(issuer) = test.name.strip_suffix(":sub") else { return };
    let (fault, help): (fn(&str, bool) -> Option<Level>, _) = match providers::subject_format(
        issuer,
    ) {
        _ if test.family() != Family::String => return,
        Some(SubjectFormat::GitHubActions) => (
            github_fault,
            "write `repo:OWNER/NAME:` and then `ref:refs/heads/BRANCH`, `environment:NAME` or `pull_request`",
        ),
        Some(SubjectFormat::Kubernetes) => {
            (eks_fault, "write `system:serviceaccount:NAMESPACE:NAME`")
        }
        _ => return,
    };
    // Under `StringLike`, or in a copy of the guide's block with its test of the audience, a subject
    // that ends early has lost its tail. An exact one on its own may be a form that was chosen.
    let is_chosen = test.operator.base != Operator::StringLike && statement.tests.len() == 1;
    for value in &test.values {
        let (start, whole) = fixed_start(value.text);
        if let Some(level) = fault(&start.to_ascii_lowercase(), whole) {
            let message = format!(
                "{} does not have the form of this provider's subjects",
                Quoted(value.text)
            );
            report.add_as(
                if is_chosen { level } else { Level::Warning },
                value.site,
                message,
                help,
            );
        }
    }
}

/// A subject is names of claims and their values, with colons between them. Here and below, `start`
/// is all of it only if `whole`.
fn github_fault(start: &str, whole: bool) -> Option<Level> {
    let is_name = |claim: &str| claim.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    let Some(rest) = start.strip_prefix("repo:") else {
        let (claim, has_value) = start.split_once(':').map_or((start, !whole), |(c, _)| (c, true));
        return (!is_name(claim) || !has_value).then_some(Level::Warning);
    };
    let Some((repository, context)) = rest.split_once(':') else {
        let level = if rest.starts_with("github.com/") || rest.ends_with(".git") {
            Level::Warning
        } else {
            Level::Note
        };
        return (whole || level == Level::Warning).then_some(level);
    };
    let is_short_ref =
        |name: &str| !name.starts_with("refs/") && (whole || !"refs/".starts_with(name));
    let wrong = repository.matches('/').count() != 1
        || repository.ends_with(".git")
        || context.strip_prefix("ref:").is_some_and(is_short_ref)
        || ["refs/", "branch:", "tag:", "env:"].iter().any(|word| context.starts_with(word));
    wrong.then_some(Level::Warning)
}

fn eks_fault(start: &str, whole: bool) -> Option<Level> {
    const LEAD: &str = "system:serviceaccount:";
    let wrong = match start.strip_prefix(LEAD) {
        Some(rest) => rest.contains('/') || (whole && rest.matches(':').count() != 1),
        None => whole || !LEAD.starts_with(start),
    };
    wrong.then_some(Level::Warning)
}
