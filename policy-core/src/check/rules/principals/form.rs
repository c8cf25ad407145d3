//! The forms of the four types of principal.

use crate::check::holes;
use crate::check::parts::{PlacedValue, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::fault::{Fault, SPACES, is_padded};
use crate::check::rules::resources::form::field_fault;
use crate::model::{Clause, Element, HOLE, Principals, untyped_principal};
use crate::search::Search;
use crate::syntax::arn::Arn;
use crate::syntax::{self, principal};
use crate::wording::Quoted;
use crate::{Kind, Level, PrincipalType};

pub(crate) static MALFORMED_PRINCIPAL: Rule = define(Rule {
    name: "malformed_principal",
    level: Level::Error,
    reason: "Only `\"*\"` goes without a type, and each type has a few fixed forms. A group is \
             never a principal, a wildcard must be the whole value, and policy variables are \
             not replaced here.",
    analyzer: &[
        "INVALID_PRINCIPAL_FORMAT",
        "UNSUPPORTED_WILDCARD_IN_PRINCIPAL",
        "INVALID_FEDERATED_PRINCIPAL_SYNTAX_IN_ROLE_TRUST_POLICY",
        "VARIABLE_UNSUPPORTED_IN_ELEMENT",
    ],
    example: (
        Kind::Trust,
        r#"{"Effect": "Allow", "Principal": {"AWS": "arn:aws:iam::111122223333:group/Admins"}, "Action": "sts:AssumeRole"}"#,
    ),
    check: Check::Statement(malformed_principal),
    overlap: Overlap::NONE,
});

const IDENTITIES: &str =
    "write an account id, or the ARN of an account's root, a user, a role or a session";

const PROVIDERS: &str = "write `arn:aws:iam::ACCOUNT:oidc-provider/HOST` or `…:saml-provider/NAME`";

fn malformed_principal(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if let Some(Clause { entries: Principals::Untyped(id), .. }) = &statement.written.principal {
        let error = untyped_principal(id.text_with_holes());
        report.add(
            statement.element(Element::Principal),
            error.message(),
            error.help().unwrap_or_default(),
        );
    }
    for (kind, item) in &statement.principals {
        if let Some((why, help)) = fault(*kind, item) {
            let message = format!("{} is not a valid `{kind}` principal: {why}", Quoted(item.text));
            report.add(item.site, message, help);
        } else if item.arn().is_some_and(|arn| !arn.complete)
            && statement.holes(item).is_some_and(|all| all.iter().all(holes::is_one_field))
        {
            let message =
                format!("{} has too few fields, unless a hole brings a colon", Quoted(item.text));
            report.add_as(Level::Warning, item.site, message, "write `arn:aws:iam::ACCOUNT:…`");
        }
    }
}

pub(crate) fn fault(kind: PrincipalType, item: &PlacedValue<'_>) -> Option<Fault> {
    let text = item.text;
    if text == "*" {
        return None;
    } else if text.is_empty() {
        return Some(("it is empty", "name a principal"));
    } else if is_padded(text) {
        return Some(SPACES);
    } else if text.includes("${AWS::") {
        return Some(("CloudFormation only replaces `${…}` inside `Fn::Sub`", "wrap it in one"));
    } else if syntax::has_variable(text) {
        return Some(("principals cannot hold variables", "test the caller in a condition"));
    } else if syntax::has_wildcard(text) {
        let help = match kind {
            PrincipalType::Aws => {
                "name the account, and match the pattern with `ArnLike` on `aws:PrincipalArn`"
            }
            _ => "name each one in full",
        };
        return Some(("a wildcard cannot stand for part of a principal", help));
    }
    if let Some(help) = other_type(kind, item) {
        return Some(("it belongs to another type", help));
    }
    match (kind, &item.arn()) {
        (PrincipalType::Aws, Some(arn)) => head_fault(arn).or_else(|| identity_fault(arn, item)),
        (PrincipalType::Federated, _) if text.includes("://") => {
            Some(("it holds a URL", "leave out `https://`, and name the provider by its ARN"))
        }
        (PrincipalType::Federated, Some(arn)) => head_fault(arn).or_else(|| {
            (!syntax::has_hole(text) && principal::provider(text).is_none())
                .then_some(("it names no identity provider", PROVIDERS))
        }),
        _ if syntax::has_hole(text) => None,
        (PrincipalType::Aws, None) if syntax::is_digits(&text.replace_char('-', "")) => {
            let help =
                if text.contains('-') { "remove the hyphens" } else { "keep any leading zeros" };
            (!syntax::is_account_id(text)).then_some(("an account id is exactly 12 digits", help))
        }
        (PrincipalType::Aws, None) => (!principal::is_unique_id(text))
            .then_some(("it is neither an account id nor an ARN", IDENTITIES)),
        (PrincipalType::Federated, None) => {
            (!principal::is_host(text)).then_some(("it names no identity provider", PROVIDERS))
        }
        (PrincipalType::Service, _) => (!principal::is_host(text))
            .then_some(("it is not a host name", "write a name such as `lambda.amazonaws.com`")),
        (PrincipalType::CanonicalUser, _) => (text.len() < 32
            || !text.bytes().all(|byte| byte.is_ascii_hexdigit()))
        .then_some(("it is not a canonical user id", "write the id's 64 hex digits")),
    }
}

/// Where to move a value that has the form of another type.
fn other_type(kind: PrincipalType, item: &PlacedValue<'_>) -> Option<&'static str> {
    let (actual, help) = match item.arn() {
        Some(arn)
            if ["oidc-provider/", "saml-provider/"].iter().any(|w| arn.resource.starts_with(w)) =>
        {
            (PrincipalType::Federated, "put it under `Federated`")
        }
        _ if principal::identity(item.text).is_some() => (PrincipalType::Aws, "put it under `AWS`"),
        None if kind != PrincipalType::Federated && item.text.ends_with(".amazonaws.com") => {
            (PrincipalType::Service, "put it under `Service`")
        }
        _ => return None,
    };
    (actual != kind).then_some(help)
}

fn head_fault(arn: &Arn<'_>) -> Option<Fault> {
    let open = syntax::has_hole;
    if !arn.complete {
        let fault = ("the ARN has too few fields", "write `arn:aws:iam::ACCOUNT:…`");
        return (!arn.head().into_iter().any(open)).then_some(fault);
    }
    field_fault(arn).or(if !matches!(arn.service, "iam" | "sts") && !open(arn.service) {
        Some((
            "only IAM and STS ARNs name principals",
            "for a service's resource, name the `Service` and test `aws:SourceArn`",
        ))
    } else if arn.region.chars().any(|c| c != HOLE) {
        Some(("IAM and STS ARNs have no Region", "leave that field empty"))
    } else if !syntax::is_account_id(arn.account)
        && arn.account != "cloudfront"
        && !open(arn.account)
    {
        Some(("its account is not an id of 12 digits", "write `arn:aws:iam::ACCOUNT:…`"))
    } else {
        None
    })
}

fn identity_fault(arn: &Arn<'_>, item: &PlacedValue<'_>) -> Option<Fault> {
    let (word, path) = syntax::cut(arn.resource, b'/').unwrap_or((arn.resource, ""));
    let name = path.rsplit('/').next().unwrap_or(path);
    let fits = |c: char| {
        c.is_ascii_alphanumeric()
            || c == HOLE
            || matches!(c, '_' | '+' | '=' | ',' | '.' | '@' | '-')
    };
    Some(match (arn.service, word) {
        _ if !arn.complete || syntax::has_hole(word) => return None,
        (_, "group") => ("a group cannot be a principal", "name its users, or a role they assume"),
        (_, "instance-profile") => ("an instance profile cannot be a principal", "name its role"),
        ("iam", "assumed-role" | "federated-user") => {
            ("a session belongs to STS", "write `arn:aws:sts::…`")
        }
        ("sts", "root" | "user" | "role") => {
            ("accounts, users and roles belong to IAM", "write `arn:aws:iam::…`")
        }
        (_, "root" | "user" | "role" | "assumed-role" | "federated-user") => {
            if !name.chars().all(fits) && arn.account != "cloudfront" {
                ("the name holds a character that IAM names cannot", "use `A-Za-z0-9_+=,.@-`")
            } else if syntax::has_hole(item.text) || principal::identity(item.text).is_some() {
                return None;
            } else if word == "assumed-role" {
                ("the session's name is missing", "for every session, name the role's IAM ARN")
            } else {
                ("it names nobody", IDENTITIES)
            }
        }
        _ => ("it names nobody", IDENTITIES),
    })
}
