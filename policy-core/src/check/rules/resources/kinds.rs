//! Resources other than the one that holds the policy.

use crate::check::parts::PolicyParts;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::actions::kinds::is_own;
use crate::check::rules::document::text::TEMPLATE_PLACEHOLDER;
use crate::syntax::arn::Arn;
use crate::wording::Quoted;
use crate::{Kind, Level, syntax};

pub(crate) static UNSUPPORTED_RESOURCE: Rule = define(Rule {
    name: "unsupported_resource",
    level: Level::Error,
    reason: "A resource policy speaks only of the resource that holds it. S3 refuses `*`, and \
             any second bucket.",
    analyzer: &["UNSUPPORTED_RESOURCE_ARN_IN_POLICY"],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Allow", "Principal": {"AWS": "111122223333"}, "Action": "s3:GetObject", "Resource": "*"}"#,
    ),
    check: Check::Policy(unsupported_resource),
    overlap: Overlap { hides_value: true, hidden_by: &[&TEMPLATE_PLACEHOLDER], ..Overlap::NONE },
});

fn unsupported_resource(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let kind = policy.attachment.kind;
    let Some(own) = kind.service() else { return };
    let mut first = None;
    for statement in policy.statements.iter().filter(|statement| !statement.not_resource) {
        for resource in &statement.resources {
            let foreign = resource
                .arn()
                .is_some_and(|arn| syntax::is_fixed(arn.service) && !is_own(arn.service, own));
            let name = resource.arn().and_then(|arn| holder(kind, &arn));
            // With a guessed kind the actions are this service's, and their mismatch says more.
            let why = if foreign && !policy.attachment.guessed {
                "belongs to another service".to_owned()
            } else if kind == Kind::S3Bucket && (resource.text == "*" || name == Some("*")) {
                "is not one bucket".to_owned()
            } else if let Some(name) = name.filter(|name| syntax::is_fixed(name)) {
                match first {
                    Some(first) if first != name => {
                        format!("is not {}, named before", Quoted(first))
                    }
                    None if statement.is_certain() => {
                        first = Some(name);
                        continue;
                    }
                    _ => continue,
                }
            } else {
                continue;
            };
            let message = format!(
                "{} speaks only of its holder, and {} {why}",
                kind.phrase(),
                Quoted(resource.text)
            );
            const HELP: &str = "write the ARN of the resource that holds the policy";
            match kind {
                Kind::S3Bucket => report.add_for_kind(resource.site, message, HELP),
                _ => report.add_as(Level::Warning, resource.site, message, HELP),
            }
        }
    }
}

/// The name of the bucket, queue or topic in an ARN.
pub(crate) fn holder<'a>(kind: Kind, arn: &Arn<'a>) -> Option<&'a str> {
    if !arn.complete || Some(arn.service) != kind.service() {
        return None;
    }
    match kind {
        Kind::S3Bucket if arn.account.is_empty() => {
            let end = arn.resource.bytes().position(|byte| matches!(byte, b'/' | b':'));
            Some(end.map_or(arn.resource, |end| &arn.resource[..end]))
        }
        Kind::SqsQueue | Kind::SnsTopic => Some(arn.resource),
        _ => None,
    }
}
