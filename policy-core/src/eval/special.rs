//! Requests that AWS does not decide by the usual steps.

use crate::syntax::arn::Arn;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Special {
    /// `sts:GetCallerIdentity`, which needs no permission and cannot be denied.
    CallerIdentity,
    /// Use of a KMS key: its policy must allow, even within one account.
    Key,
    /// Assuming a role: likewise for its trust policy.
    Trust,
    /// A change to something that AWS manages, described here.
    Protected(&'static str),
}

/// `action` is in lower case.
pub(super) fn of(action: &str, arn: Option<Arn<'_>>) -> Option<Special> {
    if action == "sts:getcalleridentity" {
        return Some(Special::CallerIdentity);
    }
    let (service, name) = crate::syntax::cut(action, b':')?;
    let arn = arn?;
    let under = |path: &str| arn.resource.starts_with(path);
    let changes = || {
        ["attach", "create", "delete", "detach", "pass", "put", "set", "tag", "untag", "update"]
            .iter()
            .any(|verb| name.starts_with(verb))
    };
    Some(match (service, arn.service) {
        ("kms", "kms") if under("key/") => Special::Key,
        ("kms", "kms") if under("alias/aws/") && changes() => {
            Special::Protected("an alias under `alias/aws/`")
        }
        ("sts", "iam") if under("role/") && is_trust_action(name) => Special::Trust,
        ("iam", "iam") if arn.account == "aws" && under("policy/") && changes() => {
            Special::Protected("an AWS managed policy")
        }
        ("iam", "iam") if under("role/aws-reserved/") && changes() => {
            Special::Protected("a role under `aws-reserved`")
        }
        _ => return None,
    })
}

fn is_trust_action(name: &str) -> bool {
    name.starts_with("assumerole")
        || matches!(name, "tagsession" | "setsourceidentity" | "setcontext")
}

/// Whether RCPs leave the request alone, whoever makes it.
pub(super) fn is_outside_rcps(
    action: &str,
    arn: Option<Arn<'_>>,
    special: Option<Special>,
) -> bool {
    action == "kms:retiregrant"
        || (special == Some(Special::Trust)
            && arn.is_some_and(|arn| arn.resource.starts_with("role/aws-service-role/")))
}
