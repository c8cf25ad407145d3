//! ARNs that are well formed, but unlikely to match what they are meant to.

use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{Item, StatementView, Subject};
use crate::syntax::arn::Arn;
use crate::syntax::{self};
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "mixed_partitions",
        level: Level::Error,
        reason: "A policy lives in one partition, and IAM refuses ARNs of any other.",
        analyzer: &[],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:ListBucket", "Resource": ["arn:aws:s3:::logs", "arn:aws-cn:s3:::logs"]}"#,
        ),
        check: Check::Policy(mixed_partitions),
    },
    Rule {
        name: "invalid_arn_account",
        level: Level::Warning,
        reason: "The account field holds an id, or a word such as `aws` for what AWS owns. Any \
                 other word is a placeholder, or has slipped there for want of a colon.",
        analyzer: &["INVALID_ARN_ACCOUNT"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "logs:PutLogEvents", "Resource": "arn:aws:logs:*:log-group:app:*"}"#,
        ),
        check: Check::Statement(invalid_arn_account),
    },
    Rule {
        name: "short_arn",
        level: Level::Error,
        reason: "IAM fills the missing fields of an ARN with `*`, and STS refuses it in a session \
                 policy. Elsewhere this is a warning, or a note if the ARN ends in `*`.",
        analyzer: &["MISSING_ARN_FIELD"],
        example: (
            Kind::Session,
            r#"{"Effect": "Allow", "Action": "sqs:SendMessage", "Resource": "arn:aws:sqs:*"}"#,
        ),
        check: Check::Statement(short_arn),
    },
    Rule {
        name: "wildcard_in_arn_service",
        level: Level::Warning,
        reason: "AWS documents that the service field of a resource cannot hold a wildcard.",
        analyzer: &["WILDCARD_IN_SERVICE_NAME"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "sqs:SendMessage", "Resource": "arn:aws:*:eu-west-1:111122223333:orders"}"#,
        ),
        check: Check::Statement(wildcard_in_service),
    },
];

/// A misspelt partition is not another one, so only these count.
const PARTITIONS: [&str; 8] =
    ["aws", "aws-cn", "aws-us-gov", "aws-eusc", "aws-iso", "aws-iso-b", "aws-iso-e", "aws-iso-f"];

fn mixed_partitions(subject: &Subject<'_>, report: &mut Report<'_>) {
    let each = |visit: &mut dyn FnMut(&StatementView<'_>, &Item<'_>, usize)| {
        for view in &subject.statements {
            for item in view.principals.iter().map(|(_, id)| id).chain(&view.resources) {
                if let Some(arn) = item.arn()
                    && let Some(index) = PARTITIONS.iter().position(|name| *name == arn.partition)
                {
                    visit(view, item, index);
                }
            }
        }
    };
    // The policy's own partition is the commonest, or of two such the first to get there.
    let (mut counts, mut home, mut mixed) = ([0usize; PARTITIONS.len()], None, false);
    each(&mut |view, _, index| {
        counts[index] += usize::from(view.statement.is_certain());
        mixed |= index != 0;
        if counts[index] > home.map_or(0, |home: usize| counts[home]) {
            home = Some(index);
        }
    });
    let Some(home) = home.filter(|_| mixed) else { return };
    each(&mut |_, item, index| {
        if index != home {
            report.add(
                item.site,
                format!(
                    "this ARN is in `{}`, but others are in `{}`",
                    PARTITIONS[index], PARTITIONS[home]
                ),
                "keep to the partition where the policy is used",
            );
        }
    });
}

fn has_stray_account(arn: &Arn<'_>) -> bool {
    let owners = ["aws", "amazon", "cloudfront"];
    arn.account.bytes().any(|byte| byte.is_ascii_lowercase())
        && !owners.iter().any(|owner| arn.account.starts_with(owner))
        && !syntax::has_variable(arn.account)
        && !arn.head().into_iter().any(syntax::has_hole)
        // Its integrations name another service there.
        && arn.service != "apigateway"
}

fn invalid_arn_account(view: &StatementView<'_>, report: &mut Report<'_>) {
    for resource in &view.resources {
        if let Some(arn) = &resource.arn()
            && has_stray_account(arn)
        {
            report.add(
                resource.site,
                format!("{} has {} for an account", Quoted(resource.text), Quoted(arn.account)),
                "count the colons: an ARN is `arn:partition:service:region:account:resource`",
            );
        }
    }
}

/// For an ARN with an unknown part. That could bring colons, but hardly just the one that is missing.
fn lacks_a_colon(arn: &Arn<'_>) -> bool {
    let is_regionless = (arn.service == "s3" && arn.region.is_empty()) || arn.service == "iam";
    is_regionless && arn.account.contains('/')
}

fn short_arn(view: &StatementView<'_>, report: &mut Report<'_>) {
    const HELP: &str = "write all of `arn:partition:service:region:account:resource`";
    for resource in &view.resources {
        let Some(arn) =
            &resource.arn().filter(|arn| !arn.complete && (resource.known || lacks_a_colon(arn)))
        else {
            continue;
        };
        let message = format!("{} has fewer than six fields", Quoted(resource.text));
        if view.kind() == Kind::Session {
            report.add_for_kind(resource.site, message + ", which STS refuses", HELP);
        } else if !has_stray_account(arn) {
            let level = if resource.known && resource.text.ends_with('*') {
                Level::Note
            } else {
                Level::Warning
            };
            report.add_as(level, resource.site, message + ", so IAM fills the rest with `*`", HELP);
        }
    }
}

fn wildcard_in_service(view: &StatementView<'_>, report: &mut Report<'_>) {
    for resource in &view.resources {
        if resource
            .arn()
            .as_ref()
            .is_some_and(|arn| arn.complete && syntax::has_wildcard(arn.service))
        {
            let message = format!("{} has a wildcard in its service", Quoted(resource.text));
            report.add(resource.site, message, "write one ARN for each service, or `*` alone");
        }
    }
}
