//! Tests of claims that a trusted provider's tokens never give, or that IAM does not accept alone.

use crate::aws::providers::{self};
use crate::aws::services::resource_policies::{COMMON_CLAIMS, DEMANDED_CLAIMS};
use crate::catalogue::key;
use crate::check::parts::{StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::Element;
use crate::syntax::principal::{self, Provider};
use crate::wording::{Quoted, list};
use crate::{Kind, Level, PrincipalType};

pub(crate) static ABSENT_CLAIM: Rule = define(Rule {
    name: "absent_claim",
    level: Level::Warning,
    reason: "A token's claims become condition keys that begin with its own issuer's address, \
             without `https://`, and IAM makes keys of only a few claims. Any other key is absent \
             from every request.",
    analyzer: &[],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"Federated": "arn:aws:iam::111122223333:oidc-provider/login.example.com"}, "Action": "sts:AssumeRoleWithWebIdentity", "Condition": {"StringEquals": {"login.example.com:sub": "ci", "id.example.com:aud": "deploy"}}}"#,
    ),
    check: Check::Condition(absent_claim),
    overlap: Overlap::NONE,
});

/// Each test is held against each provider, so a list that no role could hold is left alone.
const MOST_PROVIDERS: usize = 64;

/// The statement's providers, if it trusts nothing else and all are known.
fn providers_of<'a>(statement: &StatementParts<'a>) -> Option<Vec<Provider<'a>>> {
    let count = statement.principals.len();
    if statement.not_principal || count == 0 || count > MOST_PROVIDERS {
        return None;
    }
    let federated = statement.principals.iter().map(|(kind, id)| {
        principal::provider(id.text).filter(|_| *kind == PrincipalType::Federated && id.known)
    });
    federated.collect()
}

fn absent_claim(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    if statement.kind() != Kind::Trust
        || !test.key.known
        || report.known(test.key.site).admits(test.key.text)
    {
        return;
    }
    let Some((host, _)) = test.name.split_once(':') else { return };
    let is_claim = host.contains('.') || matches!(host, "saml" | "https" | "arn");
    let Some(trusted) = providers_of(statement).filter(|_| is_claim) else { return };
    let key = Quoted(test.key.text);
    match trusted.iter().find_map(|provider| claim_of(provider, &test.name)) {
        Some(claim) if host == "saml" || is_key(&test.name, claim) => {}
        Some(_) => report.add(
            test.key.site,
            format!("IAM makes no condition key of this claim, so {key} is never present"),
            "test `sub` or `aud`, or have the provider send the claim as a session tag",
        ),
        // `oidc_without_subject` has more to say if no key is the provider's.
        None if trusted[0] != Provider::Saml && !tests_own_claim(statement, &trusted[0]) => {}
        None => {
            let prefix = match trusted[0] {
                Provider::Saml => "saml",
                Provider::Oidc(issuer) => issuer,
            };
            report.add(
                test.key.site,
                format!("{key} is no key of the trusted provider, so it is never present"),
                format!("begin it with {}", Quoted(&format!("{prefix}:"))),
            );
        }
    }
}

/// Statements have a handful of tests, so a look at the first few is enough.
fn tests_own_claim(statement: &StatementParts<'_>, provider: &Provider<'_>) -> bool {
    statement.tests.iter().take(16).any(|test| claim_of(provider, &test.name).is_some())
}

/// The claim that `key` names, if it is one of this provider's keys.
fn claim_of<'k>(provider: &Provider<'_>, key: &'k str) -> Option<&'k str> {
    let Provider::Oidc(issuer) = provider else { return key.strip_prefix("saml:") };
    let own = key.strip_prefix(&issuer.trim_end_matches('/').to_ascii_lowercase());
    own.and_then(|rest| rest.trim_start_matches('/').strip_prefix(':')).or_else(|| {
        // A built-in provider has several hosts, and AWS does not say which of them its keys take.
        let (host, claim) = key.split_once(':').filter(|(host, _)| providers::is_built_in(host))?;
        (providers::shared_issuer(host) == providers::shared_issuer(issuer)).then_some(claim)
    })
}

fn is_key(name: &str, claim: &str) -> bool {
    COMMON_CLAIMS.0.contains(&claim)
        || providers::shared_claim(name).is_some_and(|(row, _)| row.accepted_claims.contains(&claim))
        || key::find(name).is_some()
        // The catalogue's keys for one customer's issuer have a placeholder in their host or path.
        || key::starting_with(name.split('.').next().unwrap_or(name))
            .any(|key| key.name().rsplit(':').next() == Some(claim))
}

pub(crate) static OIDC_WITHOUT_DEMANDED_CLAIM: Rule = define(Rule {
    name: "oidc_without_demanded_claim",
    level: Level::Warning,
    reason: "IAM refuses a trust policy for GitHub Actions that tests neither `sub` nor \
             `job_workflow_ref`, even if another claim names the repository.",
    analyzer: &[],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"Federated": "arn:aws:iam::111122223333:oidc-provider/token.actions.githubusercontent.com"}, "Action": "sts:AssumeRoleWithWebIdentity", "Condition": {"StringEquals": {"token.actions.githubusercontent.com:repository": "acme/maps"}}}"#,
    ),
    check: Check::Statement(without_demanded_claim),
    overlap: Overlap::NONE,
});

fn without_demanded_claim(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.kind() != Kind::Trust || !statement.allows || statement.may_test(|_| false) {
        return;
    }
    let trusted = providers_of(statement).unwrap_or_default();
    for row in DEMANDED_CLAIMS.iter().filter(|row| trusted.contains(&Provider::Oidc(row.issuer))) {
        let provider = Provider::Oidc(row.issuer);
        let mut claims = statement.tests.iter().filter_map(|test| claim_of(&provider, &test.name));
        // With no claim that names the owner, `oidc_without_subject` has more to say.
        let accepted = providers::shared_issuer(row.issuer).map_or(&[][..], |i| i.accepted_claims);
        if claims.clone().any(|claim| accepted.contains(&claim))
            && !claims.any(|claim| row.claims.contains(&claim))
        {
            let claims = list(row.claims.iter().copied(), "or", 3);
            report.add(
                statement.element(Element::Condition),
                format!("IAM refuses to trust `{}` without a test of {claims}", row.issuer),
                format!("also test `{}:{}`", row.issuer, row.claims[0]),
            );
        }
    }
}
