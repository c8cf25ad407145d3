//! Identity providers, and what tells the customers of a shared one apart.
//!
//! An issuer that is in no row, and is no spelling of one that is, is taken for the account's own.

mod issuers;
mod spelling;

pub(crate) use issuers::SHARED_ISSUERS;
use spelling::Address;

use super::Page;
use crate::model::HOLE;
use crate::search::Search;
use crate::syntax::principal::{self, Provider};
use crate::syntax::{has_hole, has_wildcard};

/// An OIDC issuer from which anyone can get a token.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct SharedIssuer {
    /// Its address without the scheme, which is also the prefix of its condition keys.
    pub(crate) name: &'static str,
    /// A test of any one of these can narrow the tokens to one customer's.
    pub(crate) tenant_keys: &'static [TenantKey],
    /// Other claims that may narrow the tokens. They keep the rules quiet, and no proof rests on them.
    pub(crate) accepted_claims: &'static [&'static str],
    /// A trust policy names it by its host. Every other issuer is named by an ARN.
    pub(crate) is_built_in: bool,
    /// It is on AWS's list, so IAM refuses a trust policy that does not test its required key.
    pub(crate) is_listed: bool,
    /// Leaving the required key out is an error under this exact name, and not only a warning. A
    /// new row must not set this, so that programs which compile keep compiling.
    pub(crate) fails_build: bool,
    /// It can hand tokens to callers who have not signed in, with [`GUEST`] in the claim `amr`.
    pub(crate) has_guests: bool,
    subject_format: Option<SubjectFormat>,
    /// It has a host of its own in some Regions and partitions.
    is_regional: bool,
    /// Other paths on its host are issuers of single customers.
    is_beside_own_issuers: bool,
    pub(crate) page: Page,
}

/// The claim that says how a caller signed in.
pub(crate) const GUEST_CLAIM: &str = "amr";

/// What the claim `amr` holds for a guest.
pub(crate) const GUEST: &str = "unauthenticated";

/// A condition key that tells an issuer's customers apart.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TenantKey {
    /// A claim such as `sub`, or a whole key such as `sts:RoleSessionName`.
    pub(crate) name: &'static str,
    /// Where a value names its owner. `{}` stands for the owner.
    owners: &'static [&'static str],
    /// Several customers can have the very same value, unless it has one of those forms.
    may_lack_owner: bool,
    /// A customer can ask for a token with a value of its own choice, so no proof rests on it.
    is_chosen_by_caller: bool,
}

/// A set form in which an issuer writes its subjects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SubjectFormat {
    /// `repo:OWNER/NAME:ref:refs/heads/BRANCH` and its kin.
    GitHubActions,
    /// `system:serviceaccount:NAMESPACE:NAME`.
    Kubernetes,
}

/// Who can get a token from a provider.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tenancy {
    /// Only those whom the account's owner lets in.
    Own,
    Shared(&'static SharedIssuer),
    /// The text has a hole or a wildcard that could make it shared, or is no provider at all.
    Unknown,
}

/// Who can get a token from the provider that a `Federated` principal names.
pub(crate) fn tenancy(principal: &str) -> Tenancy {
    match principal::provider(principal) {
        _ if has_wildcard(principal) => Tenancy::Unknown,
        Some(Provider::Saml) => Tenancy::Own,
        Some(Provider::Oidc(issuer)) => issuer_tenancy(issuer),
        None => {
            let issuer =
                principal.split_at_text(":oidc-provider/").map_or(principal, |(_, end)| end);
            shared_issuer(issuer).map_or(Tenancy::Unknown, Tenancy::Shared)
        }
    }
}

fn issuer_tenancy(issuer: &str) -> Tenancy {
    match issuer.split_once(HOLE) {
        None => shared_issuer(issuer).map_or(Tenancy::Own, Tenancy::Shared),
        Some((start, _)) if SHARED_ISSUERS.iter().any(|row| spelling::may_begin(start, row)) => {
            Tenancy::Unknown
        }
        Some(_) => Tenancy::Own,
    }
}

/// The row that `issuer` is a spelling of. Case, a scheme, `www.`, a port, a last dot and a path
/// that names no other issuer make no difference. Text with a hole is no spelling.
pub(crate) fn shared_issuer(issuer: &str) -> Option<&'static SharedIssuer> {
    let address = Some(Address::of(issuer)).filter(|_| !has_hole(issuer))?;
    SHARED_ISSUERS.iter().find(|row| address.spells(row))
}

/// The shared issuer and the claim that a condition key such as `gitlab.com:sub` names.
pub(crate) fn shared_claim(key: &str) -> Option<(&'static SharedIssuer, &str)> {
    let (issuer, claim) = key.rsplit_once(':').filter(|(issuer, _)| issuer.contains('.'))?;
    Some((shared_issuer(issuer)?, claim))
}

/// Whether `host` is the name of a provider that needs no ARN, in some partition.
pub(crate) fn is_built_in(host: &str) -> bool {
    let mut built_in = SHARED_ISSUERS.iter().filter(|row| row.is_built_in);
    built_in.any(|row| row.name == host || spelling::is_regional_host(host, row))
}

/// The form of the subjects of `issuer`, if it has a set one.
pub(crate) fn subject_format(issuer: &str) -> Option<SubjectFormat> {
    // Each EKS cluster has an issuer of its own: see eks/latest/userguide/associate-service-account-role.html.
    if issuer.starts_with("oidc.eks.") {
        return Some(SubjectFormat::Kubernetes);
    }
    shared_issuer(issuer)?.subject_format
}

impl SharedIssuer {
    /// The key that AWS asks a trust policy to test.
    pub(crate) fn required_key(&self) -> &'static TenantKey {
        &self.tenant_keys[0]
    }

    /// The first key on which a proof can rest.
    pub(crate) fn proving_key(&self) -> &'static TenantKey {
        self.proving_keys().next().unwrap_or(self.required_key())
    }

    fn proving_keys(&self) -> impl Iterator<Item = &'static TenantKey> {
        self.tenant_keys.iter().filter(|key| !key.is_chosen_by_caller)
    }

    /// Whether any customer's token can have any given value for `claim`.
    pub(crate) fn is_common_claim(&self, claim: &str) -> bool {
        let is_claim = |name: &str| name.eq_ignore_ascii_case(claim);
        ["aud", "oaud", GUEST_CLAIM].into_iter().any(is_claim)
            && !self.tenant_keys.iter().any(|key| is_claim(key.name))
    }

    /// The tenant key that the condition key `key` is, under any spelling of this issuer, if a proof
    /// can rest on it.
    pub(crate) fn tenant_key(&self, key: &str) -> Option<&'static TenantKey> {
        let claim = shared_claim(key).filter(|(issuer, _)| issuer.name == self.name);
        self.proving_keys().find(|tenant| match tenant.is_claim() {
            true => claim.is_some_and(|(_, claim)| tenant.name.eq_ignore_ascii_case(claim)),
            false => tenant.name.eq_ignore_ascii_case(key),
        })
    }
}

impl TenantKey {
    fn is_claim(&self) -> bool {
        !self.name.contains(':')
    }

    /// The condition key, for a provider that spells its issuer as `issuer`.
    pub(crate) fn condition_key(&self, issuer: &str) -> String {
        if self.is_claim() { format!("{issuer}:{}", self.name) } else { self.name.to_owned() }
    }

    /// Whether every value that begins with `start` belongs to one customer. With `is_whole`, the
    /// only value in question is `start` itself. True is certain.
    pub(crate) fn names_one_tenant(&self, start: &str, is_whole: bool) -> bool {
        let names_owner = |form: &&str| {
            let (lead, end) = form.split_at_text("{}").unwrap_or((form, ""));
            let rest = start.strip_prefix(lead).unwrap_or_default();
            rest.find(end).map_or(is_whole && !rest.is_empty(), |length| length > 0)
        };
        (is_whole && !start.is_empty() && !self.may_lack_owner)
            || self.owners.iter().any(names_owner)
    }

    /// The texts after which values name their owner, such as `repo:`.
    pub(crate) fn owner_leads(&self) -> impl Iterator<Item = &'static str> {
        self.owners.iter().filter_map(|form| Some(form.split_at_text("{}")?.0))
    }
}

/// The words in which the table's rows are written.
impl SharedIssuer {
    const fn new(name: &'static str, tenant_keys: &'static [TenantKey], page: Page) -> Self {
        assert!(!tenant_keys.is_empty(), "a shared issuer needs a key that names its tenants");
        Self {
            name,
            tenant_keys,
            accepted_claims: &[],
            is_built_in: false,
            is_listed: true,
            fails_build: false,
            has_guests: false,
            subject_format: None,
            is_regional: false,
            is_beside_own_issuers: false,
            page,
        }
    }

    const fn also_accepting(self, accepted_claims: &'static [&'static str]) -> Self {
        Self { accepted_claims, ..self }
    }

    const fn built_in(self) -> Self {
        Self { is_built_in: true, ..self }
    }

    const fn unlisted(self) -> Self {
        Self { is_listed: false, ..self }
    }

    const fn fails_build(self) -> Self {
        Self { fails_build: true, ..self }
    }

    const fn with_guests(self) -> Self {
        Self { has_guests: true, ..self }
    }

    const fn subjects(self, format: SubjectFormat) -> Self {
        Self { subject_format: Some(format), ..self }
    }

    const fn regional(self) -> Self {
        Self { is_regional: true, ..self }
    }

    const fn beside_own_issuers(self) -> Self {
        Self { is_beside_own_issuers: true, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GITHUB: &str = "token.actions.githubusercontent.com";

    fn of_issuer(issuer: &str) -> Tenancy {
        tenancy(&format!("arn:aws:iam::111122223333:oidc-provider/{issuer}"))
    }

    #[test]
    fn every_spelling_of_every_row_is_that_row() {
        for row in SHARED_ISSUERS {
            let name = row.name;
            let (host, path) = name.split_at(name.find('/').unwrap_or(name.len()));
            for spelling in [
                name.to_owned(),
                name.to_ascii_uppercase(),
                format!("https://{name}"),
                format!("{name}/"),
                format!("{name}//"),
                format!("{name}/.well-known/openid-configuration"),
                format!("{name}?a=b"),
                format!("{host}.{path}"),
                format!("{host}:443{path}/"),
                format!("{host}/.{path}"),
                format!(" {name} "),
            ] {
                assert_eq!(shared_issuer(&spelling), Some(row), "{spelling}");
                assert_ne!(of_issuer(&spelling), Tenancy::Own, "{spelling}");
            }
        }
    }

    #[test]
    fn cognito_is_known_in_every_partition() {
        for host in [
            "cognito-identity-us-gov.amazonaws.com",
            "cognito-identity.us-gov-east-1.amazonaws.com",
            "cognito-identity.ap-east-1.amazonaws.com",
            "cognito-identity.cn-north-1.amazonaws.com.cn",
            "cognito-identity.eusc-de-east-1.amazonaws.eu",
        ] {
            assert!(is_built_in(host), "{host}");
            assert!(matches!(tenancy(host), Tenancy::Shared(row) if row.has_guests), "{host}");
        }
    }

    #[test]
    fn other_issuers_are_the_accounts_own() {
        for issuer in [
            "login.example.com",
            "gitlab.com.example.com",
            "gitlab.example.com",
            "token.actions.githubusercontent.com/acme",
            "oidc.vercel.com/acme",
            "sts.windows.net/00000000-0000-0000-0000-000000000000/",
            "cognito-idp.eu-west-1.amazonaws.com/eu-west-1_a",
            "oidc.eks.\u{ffff}",
            "login.example.com/\u{ffff}",
        ] {
            assert_eq!(of_issuer(issuer), Tenancy::Own, "{issuer}");
        }
    }

    #[test]
    fn a_hole_that_could_spell_a_row_is_unknown() {
        for start in ["", "ht", "git", "www.git", "gitlab.com", "gitlab.com:", "sts.windows.net/"] {
            assert_eq!(of_issuer(&format!("{start}{HOLE}")), Tenancy::Unknown, "{start}");
        }
        assert_eq!(of_issuer("cognito-identity.eu-\u{ffff}"), Tenancy::Unknown);
        assert_eq!(tenancy("nonsense"), Tenancy::Unknown);
    }

    #[test]
    fn a_subject_names_one_tenant_only_past_its_owner() {
        let subject = shared_issuer(GITHUB).map(SharedIssuer::required_key);
        for (start, is_whole, expected) in [
            ("repo:acme/", false, true),
            ("repo:acme@12/", false, true),
            ("repository_owner:acme", true, true),
            ("repository_owner:acme", false, false),
            ("repo:acme", false, false),
            ("repo:/", false, false),
            ("environment:prod:", false, false),
            ("environment:prod", true, false),
            ("job_workflow_ref:acme/tools/", false, false),
            ("", true, false),
        ] {
            let named = subject.map(|key| key.names_one_tenant(start, is_whole));
            assert_eq!(named, Some(expected), "{start}");
        }
    }
}
