//! Guesses where a policy will be attached from its shape.

use super::subject::Attachment;
use crate::model::Principals;
use crate::syntax::arn::Arn;
use crate::syntax::{self};
use crate::{Effect, Kind, Policy, Statement};

impl Attachment {
    pub(super) fn of(policy: &Policy, stated: Option<Kind>) -> Self {
        let kind = match stated.unwrap_or_else(|| by_shape(&policy.statements)) {
            Kind::Resource => by_service(&policy.statements).unwrap_or(Kind::Resource),
            kind => kind,
        };
        Self { kind, stated, guessed: stated != Some(kind) }
    }
}

/// The service prefixes of the actions, where they are known.
fn services(statements: &[Statement]) -> impl Iterator<Item = &str> {
    let actions = statements.iter().filter_map(|statement| statement.action.as_ref());
    let prefixes = actions
        .flat_map(|clause| clause.entries.iter())
        .filter_map(|a| syntax::cut(a.sketch(), b':'));
    prefixes.map(|(prefix, _)| prefix).filter(|prefix| syntax::is_fixed(prefix))
}

fn by_shape(statements: &[Statement]) -> Kind {
    if statements.iter().all(|statement| statement.principal.is_none()) {
        return Kind::Identity;
    }
    let is_sts = |service: &str| service.eq_ignore_ascii_case("sts");
    let denies_everyone = statements.iter().all(|statement| {
        statement.effect == Effect::Deny
            && statement
                .principal
                .as_ref()
                .is_some_and(|c| !c.negated && c.entries == Principals::Everyone)
            && statement.resource.is_some()
    });
    let first = services(statements).next();
    let one_service =
        first.is_some_and(|first| services(statements).all(|s| s.eq_ignore_ascii_case(first)));
    let on_star = statements.iter().all(|statement| statement.resources() == ["*"]);
    let no_resource = statements.iter().all(|statement| statement.resource.is_none());
    match first {
        // A bucket policy cannot have `"Resource": "*"`.
        Some(first)
            if denies_everyone && on_star && (!one_service || is_sts(first) || first == "s3") =>
        {
            Kind::Rcp
        }
        Some(first) if one_service && is_sts(first) && !denies_everyone => Kind::Trust,
        _ if no_resource && services(statements).any(is_sts) => Kind::Trust,
        _ => Kind::Resource,
    }
}

/// The kind for the one service that the actions name, or else that the ARNs name.
fn by_service(statements: &[Statement]) -> Option<Kind> {
    let resources =
        || statements.iter().filter_map(|s| s.resource.as_ref()).flat_map(|c| c.entries.iter());
    let arns = || resources().filter_map(|resource| Arn::parse(resource.sketch()));
    let first = services(statements).next();
    let service =
        match first.filter(|first| services(statements).all(|s| s.eq_ignore_ascii_case(first))) {
            Some(service) => service,
            None => {
                let service = arns().next()?.service;
                let all_alike = arns().all(|arn| arn.service == service)
                    && arns().count() == resources().count();
                all_alike.then_some(service)?
            }
        };
    // Access points and layers have policies of their own.
    let other_holder = |arn: Arn<'_>| {
        ["accesspoint", "access-grants", "layer:"].iter().any(|word| arn.resource.starts_with(word))
            && !arn.account.is_empty()
    };
    if arns().any(other_holder) {
        return None;
    }
    Kind::ALL
        .iter()
        .copied()
        .find(|kind| kind.service().is_some_and(|s| s.eq_ignore_ascii_case(service)))
}
