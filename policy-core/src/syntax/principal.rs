//! The forms of an `AWS` or `Federated` principal.

use super::arn::Arn;
use crate::search::Search;

/// What an `AWS` principal, or the ARN of a caller, names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Identity<'a> {
    /// By id or by root ARN.
    Account,
    /// The name is without the path, here and for roles.
    User(&'a str),
    Role(&'a str),
    Session {
        role: &'a str,
        name: &'a str,
    },
    FederatedUser(&'a str),
    /// A CloudFront origin access identity.
    OriginAccess,
}

/// The account and the identity in it.
pub(crate) fn identity(text: &str) -> Option<(&str, Identity<'_>)> {
    if super::is_account_id(text) {
        return Some((text, Identity::Account));
    }
    let arn = Arn::parse(text)?;
    Some((arn.account, identity_in(&arn)?))
}

/// The identity that an ARN names.
#[inline]
pub(crate) fn identity_in<'a>(arn: &Arn<'a>) -> Option<Identity<'a>> {
    if !arn.complete || !arn.region.is_empty() {
        return None;
    }
    let (word, path) = super::cut(arn.resource, b'/').unwrap_or((arn.resource, ""));
    let name = path.bytes().rposition(|byte| byte == b'/').map_or(path, |slash| &path[slash + 1..]);
    let identity = match (arn.service, word) {
        ("iam", "root") if arn.resource == word => Identity::Account,
        _ if name.is_empty() => return None,
        ("iam", "user") if arn.account == "cloudfront" => Identity::OriginAccess,
        ("iam", "user") => Identity::User(name),
        ("iam", "role") => Identity::Role(name),
        ("sts", "assumed-role") => Identity::Session { role: path.rsplit('/').nth(1)?, name },
        ("sts", "federated-user") => Identity::FederatedUser(name),
        _ => return None,
    };
    Some(identity)
}

/// Whether this is the id that IAM shows in place of a deleted user or role.
pub(crate) fn is_unique_id(text: &str) -> bool {
    (text.starts_with("AIDA") || text.starts_with("AROA"))
        && text.len() >= 16
        && text.bytes().all(|byte| byte.is_ascii_graphic())
}

/// What a `Federated` principal names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Provider<'a> {
    Saml,
    /// The issuer, which is also the prefix of its condition keys.
    Oidc(&'a str),
}

pub(crate) fn provider(text: &str) -> Option<Provider<'_>> {
    let Some(arn) = Arn::parse(text) else {
        return is_host(text).then_some(Provider::Oidc(text));
    };
    match arn
        .resource
        .split_once('/')
        .filter(|(_, name)| arn.service == "iam" && !name.is_empty())?
    {
        ("saml-provider", _) => Some(Provider::Saml),
        ("oidc-provider", issuer) if !issuer.includes("://") => Some(Provider::Oidc(issuer)),
        _ => None,
    }
}

pub(crate) fn is_host(text: &str) -> bool {
    let label = |label: &str| {
        !label.is_empty()
            && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    };
    text.contains('.') && text.split('.').all(label)
}
