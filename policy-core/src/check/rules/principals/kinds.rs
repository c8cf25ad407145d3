//! Principals that are well formed, but not for this place.

use std::collections::HashMap;

use crate::check::parts::StatementParts;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::Element;
use crate::syntax::principal::{self, Identity};
use crate::{Kind, Level, PrincipalType};

pub(crate) static WILDCARD_PRINCIPAL: Rule = define(Rule {
    name: "wildcard_principal",
    level: Level::Error,
    reason: "`*` is a principal only on its own or under `AWS`, and a trust policy takes only \
             the second form.",
    analyzer: &[
        "UNSUPPORTED_WILDCARD_IN_PRINCIPAL",
        "ROLE_TRUST_POLICY_UNSUPPORTED_WILDCARD_IN_PRINCIPAL",
    ],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"Service": "*"}, "Action": "sts:AssumeRole"}"#,
    ),
    check: Check::Statement(wildcard_principal),
    overlap: Overlap { hides_value: true, ..Overlap::NONE },
});

fn wildcard_principal(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.kind() == Kind::Trust && statement.has_bare_star() && !statement.not_principal {
        report.add_for_kind(
            statement.element(Element::Principal),
            "a trust policy does not take a bare `\"*\"`",
            "write `{ \"AWS\": \"*\" }`, with a condition that narrows it",
        );
    }
    for (kind, id) in &statement.principals {
        if id.text == "*" && *kind != PrincipalType::Aws {
            let help = match kind {
                PrincipalType::Service => "name each service, or test `aws:PrincipalIsAWSService`",
                _ => "name each one",
            };
            report.add(id.site, format!("`*` is not a `{kind}` principal"), help);
        }
    }
}

pub(crate) static UNSUPPORTED_PRINCIPAL: Rule = define(Rule {
    name: "unsupported_principal",
    level: Level::Error,
    reason: "The principal of an RCP is always `\"*\"`, and `Federated` belongs in trust \
             policies. `CanonicalUser` outside S3 is a warning.",
    analyzer: &["FEDERATED_PRINCIPAL_NOT_SUPPORTED", "RCP_SYNTAX_ERROR_PRINCIPAL"],
    example: (
        Kind::Rcp,
        r#"{"Effect": "Deny", "Principal": {"AWS": "111122223333"}, "Action": "s3:DeleteBucket", "Resource": "*"}"#,
    ),
    check: Check::Statement(unsupported_principal),
    overlap: Overlap::NONE,
});

fn unsupported_principal(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let kind = statement.kind();
    if statement.principals.is_empty() || !kind.has_principal() {
        return;
    } else if kind == Kind::Rcp && !statement.not_principal {
        return report.add_for_kind(
            statement.element(Element::Principal),
            "the principal of an RCP can only be `\"*\"`",
            "write `\"*\"`, and pick out callers with a condition such as `aws:PrincipalArn`",
        );
    }
    for (principal_type, id) in &statement.principals {
        let message = || format!("{} does not take a `{principal_type}` principal", kind.phrase());
        match principal_type {
            PrincipalType::Federated if kind != Kind::Trust => {
                report.add_for_kind(id.site, message(), "name the role that its users assume");
            }
            PrincipalType::CanonicalUser
                if !matches!(kind, Kind::S3Bucket | Kind::Resource | Kind::Endpoint) =>
            {
                report.add_as(Level::Warning, id.site, message(), "name the account under `AWS`");
            }
            _ => {}
        }
    }
}

pub(crate) static ALLOW_WITH_NOT_PRINCIPAL: Rule = define(Rule {
    name: "allow_with_not_principal",
    level: Level::Error,
    reason: "AWS supports `NotPrincipal` only with `Deny`. With `Allow` it would grant to \
             everyone else, anonymous callers included.",
    analyzer: &["ALLOW_WITH_NOT_PRINCIPAL"],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Allow", "NotPrincipal": {"AWS": "111122223333"}, "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/*"}"#,
    ),
    check: Check::Statement(|statement, report| {
        if statement.allows && takes_not_principal(statement) {
            report.add(
                statement.element(Element::Principal),
                "`Allow` with `NotPrincipal` would grant to everyone else in the world",
                "list those who should have access under `Principal`",
            );
        }
    }),
    overlap: Overlap::NONE,
});

/// Whether it has `NotPrincipal` in a kind that does not forbid the element outright.
fn takes_not_principal(statement: &StatementParts<'_>) -> bool {
    statement.not_principal
        && (statement.kind().is_resource_policy() || statement.kind() == Kind::Endpoint)
}

pub(crate) static DENY_WITH_NOT_PRINCIPAL: Rule = define(Rule {
    name: "deny_with_not_principal",
    level: Level::Warning,
    reason: "To escape a `Deny` with `NotPrincipal`, a caller's account, role and session must \
             all be listed, and one with a permissions boundary never escapes. A list that \
             has the accounts is only a note.",
    analyzer: &[],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Deny", "NotPrincipal": {"AWS": "arn:aws:iam::111122223333:role/Admin"}, "Action": "s3:DeleteObject", "Resource": "arn:aws:s3:::logs/*"}"#,
    ),
    check: Check::Statement(deny_with_not_principal),
    overlap: Overlap::NONE,
});

fn deny_with_not_principal(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.allows || !takes_not_principal(statement) {
        return;
    }
    // For each account, whether it is listed itself.
    let mut accounts = HashMap::new();
    for (account, identity) in
        statement.principals.iter().filter_map(|(_, id)| principal::identity(id.text))
    {
        let listed = matches!(identity, Identity::Account | Identity::OriginAccess);
        accounts.insert(account, listed || accounts.get(account) == Some(&true));
    }
    let known = statement.principals.iter().all(|(_, id)| id.known);
    let (level, message) = match known && accounts.values().any(|listed| !listed) {
        true => (Level::Warning, "this may deny those it lists too, as it lacks their account"),
        false => (Level::Note, "`NotPrincipal` never exempts a caller that has a boundary"),
    };
    let help = "write `\"Principal\": \"*\"`, and `ArnNotEquals` on `aws:PrincipalArn`";
    report.add_as(level, statement.element(Element::Principal), message, help);
}
