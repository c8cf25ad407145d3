//! Grants that give more than they appear to.

use crate::aws::identities::{ESCALATIONS, Escalation};
use crate::check::parts::{PlacedValue, StatementParts};
use crate::check::patterns::{is_star, matches_action};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::{Element, Part, Site};
use crate::search::Search;
use crate::{Effect, Kind, Level, syntax};

pub(crate) static FULL_ACCESS: Rule = define(Rule {
    name: "full_access",
    level: Level::Warning,
    reason: "Every action on every resource is an administrator's access.",
    analyzer: &[],
    example: (Kind::Identity, r#"{"Effect": "Allow", "Action": "*", "Resource": "*"}"#),
    check: Check::Statement(|statement, report| {
        if let Some(site) = full_access(statement) {
            let help = "list the actions and resources that are needed";
            report.add(site, "this allows every action on every resource", help);
        }
    }),
    overlap: Overlap::NONE,
});

/// Whether it grants to an identity, on resources that no tag picks out.
fn grants_widely(statement: &StatementParts<'_>) -> bool {
    statement.is_grant()
        && !statement.kind().has_principal()
        && !statement.may_test(|key| key.includes(":resourcetag/"))
}

fn full_access(statement: &StatementParts<'_>) -> Option<Site> {
    if statement.not_action
        || statement.not_resource
        || !statement.resources.iter().any(|item| item.text == "*")
    {
        return None;
    }
    let star = statement.actions.iter().find(|action| matches!(action.text, "*" | "*:*"))?;
    grants_widely(statement).then_some(star.site)
}

pub(crate) static PASS_ANY_ROLE: Rule = define(Rule {
    name: "pass_any_role",
    level: Level::Warning,
    reason: "Whoever can pass any role to any service can run code as the account's most \
             powerful role. Beside a loose test of the service, this is a note.",
    analyzer: &[
        "PASS_ROLE_WITH_STAR_IN_RESOURCE",
        "PASS_ROLE_WITH_STAR_IN_ACTION_AND_RESOURCE",
        "PASS_ROLE_WITH_STAR_IN_RESOURCE_AND_NOT_ACTION",
        "PASS_ROLE_WITH_NOT_RESOURCE",
        "PASS_ROLE_WITH_STAR_IN_ACTION_AND_NOT_RESOURCE",
        "PASS_ROLE_WITH_NOT_ACTION_AND_NOT_RESOURCE",
    ],
    example: (Kind::Identity, r#"{"Effect": "Allow", "Action": "iam:PassRole", "Resource": "*"}"#),
    check: Check::Statement(|statement, report| {
        let guard = |key: &str| matches!(key, "iam:passedtoservice" | "iam:associatedresourcearn");
        if let Some((_, site, level)) = on_any_role(statement, "iam:PassRole", guard) {
            let help = "name the roles, or test `iam:PassedToService` with `StringEquals`";
            report.add_as(level, site, "this allows `iam:PassRole` for any role", help);
        }
    }),
    overlap: Overlap::NONE,
});

/// Whether `resource` covers every IAM resource of this type, in one account or in all.
fn is_every(resource: &PlacedValue<'_>, word: &str) -> bool {
    let Some(arn) = resource.arn() else { return resource.text == "*" };
    let name = arn.resource.strip_prefix(word).map(|rest| rest.strip_prefix('/').unwrap_or(rest));
    matches!(arn.service, "iam" | "*")
        && (arn.complete || resource.known)
        && is_star(name.unwrap_or(arn.resource))
}

/// What makes the statement apply to every IAM resource of this type.
fn every(statement: &StatementParts<'_>, word: &str) -> Option<Site> {
    let mut resources = statement.resources.iter();
    if !statement.not_resource {
        return resources.find(|resource| is_every(resource, word)).map(|resource| resource.site);
    }
    let excluded = resources.any(|resource| !resource.known || is_every(resource, word));
    (!excluded && !statement.resources.is_empty()).then(|| statement.element(Element::Resource))
}

/// Whether a `Deny` of the same policy takes the action `name` back, on all resources or all but some.
fn is_fenced(statement: &StatementParts<'_>, name: &str) -> bool {
    // The bounds keep the time in step with the input.
    let denials = statement
        .policy
        .statements
        .iter()
        .enumerate()
        .take(128)
        .filter(|(_, other)| other.effect == Effect::Deny);
    denials.take(8).any(|(index, deny)| {
        (deny.resources() == ["*"] || !deny.not_resources().is_empty())
            && statement.scenario.standing(Site::In(index, Part::Whole)).is_sure()
            // A test of the caller or the network, such as for MFA, leaves the hazard as it is.
            && deny.conditions().take(8).all(|test| syntax::starts_ignoring_case(test.key(), "iam:"))
            && deny.actions().iter().take(64).any(|action| matches_action(action.text_with_holes(), name))
    })
}

/// The action and the resource that allow `name` on every role, and how grave that is: a note if a
/// `Deny` or a test of a `guard` key narrows it somewhat, and nothing if a test does so firmly.
fn on_any_role(
    statement: &StatementParts<'_>,
    name: &str,
    guard: fn(&str) -> bool,
) -> Option<(Site, Site, Level)> {
    let resource = every(statement, "role")?;
    let action = statement.covers(name)?;
    if !grants_widely(statement) || full_access(statement).is_some() {
        return None;
    }
    let mut level = if is_fenced(statement, name) { Level::Note } else { Level::Warning };
    for test in statement.tests.iter().filter(|test| guard(&test.name) && !test.has_star()) {
        let loose = test.values.iter().any(|value| value.text.starts_with('*'));
        if test.is_positive() && test.needs_key() && !loose {
            return None;
        }
        level = Level::Note;
    }
    Some((action, resource, level))
}

pub(crate) static ASSUME_ANY_ROLE: Rule = define(Rule {
    name: "assume_any_role",
    level: Level::Warning,
    reason: "`sts:AssumeRole` on every role opens each role that trusts the account.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "sts:AssumeRole", "Resource": "*"}"#,
    ),
    check: Check::Statement(|statement, report| {
        let guard = |key: &str| key.starts_with("aws:resource");
        if let Some((_, site, level)) = on_any_role(statement, "sts:AssumeRole", guard) {
            // An external id or session tags suit only the roles that ask for them.
            let suited = statement.may_test(|key| key == "sts:externalid" || key.includes("tag"));
            let level = if suited { Level::Note } else { level };
            let message = "this allows `sts:AssumeRole` for any role";
            report.add_as(level, site, message, "name the roles");
        }
    }),
    overlap: Overlap::NONE,
});

pub(crate) static CREATE_ANY_SERVICE_LINKED_ROLE: Rule = define(Rule {
    name: "create_any_service_linked_role",
    level: Level::Note,
    reason: "A service-linked role gives its service access to the account, beyond the reach \
             of SCPs. The caller gains nothing by it, because AWS fixes the role's permissions \
             and only that service can assume it.",
    analyzer: &[
        "CREATE_SLR_WITH_STAR_IN_RESOURCE",
        "CREATE_SLR_WITH_STAR_IN_ACTION_AND_RESOURCE",
        "CREATE_SLR_WITH_STAR_IN_RESOURCE_AND_NOT_ACTION",
        "CREATE_SLR_WITH_NOT_RESOURCE",
        "CREATE_SLR_WITH_STAR_IN_ACTION_AND_NOT_RESOURCE",
        "CREATE_SLR_WITH_NOT_ACTION_AND_NOT_RESOURCE",
    ],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "iam:CreateServiceLinkedRole", "Resource": "*"}"#,
    ),
    check: Check::Statement(|statement, report| {
        const ACTION: &str = "iam:CreateServiceLinkedRole";
        if let Some((site, ..)) = on_any_role(statement, ACTION, |key| key == "iam:awsservicename")
        {
            let named = statement.spells(ACTION).map(|action| action.site);
            report.add(
                named.unwrap_or(site),
                "this allows a service-linked role to be created for any service",
                "test `iam:AWSServiceName` with `StringEquals`, or name the role's ARN",
            );
        }
    }),
    overlap: Overlap::NONE,
});

pub(crate) static PRIVILEGE_ESCALATION: Rule = define(Rule {
    name: "privilege_escalation",
    level: Level::Warning,
    reason: "Whoever can change their own policies, or anyone's policies or credentials, can \
             give themselves any permission.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "iam:PutUserPolicy", "Resource": "arn:aws:iam::*:user/${aws:username}"}"#,
    ),
    check: Check::Statement(privilege_escalation),
    overlap: Overlap::NONE,
});

fn privilege_escalation(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let is_iam = |action: &&PlacedValue<'_>| {
        matches!(action.text.as_bytes(), [b'i' | b'I', _, _, b':', ..] | [b'*', ..])
    };
    if statement.not_action
        || !statement.actions.iter().any(|action| is_iam(&action))
        || !grants_widely(statement)
        || statement.may_test(|key| matches!(key, "iam:policyarn" | "iam:permissionsboundary"))
        || full_access(statement).is_some()
    {
        return;
    }
    let is_self = |resource: &PlacedValue<'_>| {
        syntax::has_variable(resource.text)
            && resource.text.to_ascii_lowercase().ends_with("/${aws:username}")
            && resource.arn().is_some_and(|arn| arn.resource.starts_with("user/"))
    };
    let on_self = !statement.not_resource && statement.resources.iter().any(is_self);
    let open = ["user", "group", "role", "policy"].map(|word| every(statement, word).map(|_| word));
    for action in statement.actions.iter().filter(is_iam) {
        for &Escalation { action: name, resource_type: word, works_on_self, .. } in ESCALATIONS {
            let target = match open.contains(&Some(word)) {
                _ if !matches_action(action.text, name) || is_fenced(statement, name) => continue,
                true => "any",
                false if works_on_self && on_self => "their own",
                false => continue,
            };
            return report.add(
                action.site,
                format!(
                    "with `{name}` on {target} {word}, callers can raise their own permissions"
                ),
                "narrow its `Resource`; an action that gives a user or a role a policy can test \
                 `iam:PermissionsBoundary` instead",
            );
        }
    }
}

pub(crate) static ALLOW_WITH_NOT_ACTION: Rule = define(Rule {
    name: "allow_with_not_action",
    level: Level::Warning,
    reason: "`Allow` with `NotAction` grants every other action, those that AWS adds later \
             included. It does not deny the listed ones.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "NotAction": "s3:DeleteBucket", "Resource": "arn:aws:s3:::logs"}"#,
    ),
    check: Check::Statement(|statement, report| {
        if statement.not_action && statement.is_grant() {
            report.add(
                statement.element(Element::Action),
                "this allows every action that is not listed, future ones included",
                "list what is needed under `Action`, or write a `Deny`",
            );
        }
    }),
    overlap: Overlap::NONE,
});

pub(crate) static ALLOW_WITH_NOT_RESOURCE: Rule = define(Rule {
    name: "allow_with_not_resource",
    level: Level::Warning,
    reason: "`Allow` with `NotResource` grants on every other resource, in other accounts too. \
             Beside a condition, or when whole types of resource are left out, this is a note.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "NotResource": "arn:aws:s3:::payroll/*"}"#,
    ),
    check: Check::Statement(allow_with_not_resource),
    overlap: Overlap::NONE,
});

fn allow_with_not_resource(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if !statement.not_resource || !statement.is_grant() || statement.kind().has_principal() {
        return;
    }
    // This is how AWS's guide allows text messages, which have no ARN, but no topic.
    let is_sms = statement.actions.len() == 1 && statement.spells("sns:Publish").is_some();
    // Leaving out whole types is how an action with several resources gets a statement for each.
    let is_type = |resource: &PlacedValue<'_>| {
        let parts = resource
            .arn()
            .filter(|arn| !arn.account.is_empty())
            .and_then(|arn| arn.resource.split_once(['/', ':']));
        !resource.known || parts.is_some_and(|(_, name)| is_star(name))
    };
    let deliberate =
        is_sms || !statement.tests.is_empty() || statement.resources.iter().all(is_type);
    report.add_as(
        if !deliberate { Level::Warning } else { Level::Note },
        statement.element(Element::Resource),
        "this allows the actions on every resource that is not listed, in any account",
        "list what is needed under `Resource`, or write a `Deny`",
    );
}
