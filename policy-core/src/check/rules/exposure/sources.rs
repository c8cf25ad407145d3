//! Grants to a service that do not say for whom it acts.

use super::callers::is_wide;
use crate::aws::service_principals::{DELIVERY_CHECKS, NOT_FOR_STRANGERS, SOURCE_SENDERS};
use crate::aws::services::delivery::{LOG_FOLDER, sender_of_service};
use crate::check::parts::{PlacedValue, StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::wording::Quoted;
use crate::{Kind, Level, PrincipalType, syntax};

pub(crate) static SERVICE_WITHOUT_SOURCE: Rule = define(Rule {
    name: "service_without_source",
    level: Level::Warning,
    reason: "A service acts for all of its customers. Without a test of the source, a stranger \
             can point it at this resource. Only services known to send the source are checked. \
             It is a note where a stranger gains little: the service only looks at the \
             resource's settings, writes under one account's `AWSLogs/` folder, uses a KMS key, \
             or cannot reach this kind of resource from another account.",
    analyzer: &["RESTRICT_ACCESS_TO_SERVICE_PRINCIPAL"],
    example: (
        Kind::SqsQueue,
        r#"{"Effect": "Allow", "Principal": {"Service": "sns.amazonaws.com"}, "Action": "sqs:SendMessage", "Resource": "arn:aws:sqs:eu-west-1:111122223333:orders"}"#,
    ),
    check: Check::Statement(service_without_source),
    overlap: Overlap::NONE,
});

fn service_without_source(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let kind = statement.kind();
    // A test that every customer passes ties it to nobody.
    let ties = |test: &Test<'_>| {
        let is_open =
            test.operator.base.is_negated() || test.values.iter().any(|value| is_wide(test, value));
        !test.key.known || (test.facts().is_some_and(|key| key.names_source) && !is_open)
    };
    if !statement.allows || !kind.is_resource_policy() || statement.tests.iter().any(ties) {
        return;
    }
    let mut gravest = None;
    for id in statement.principals_of(PrincipalType::Service) {
        let sender = sender_of_service(id.text).filter(|name| SOURCE_SENDERS.contains(name));
        let Some(name) = sender else { continue };
        // EventBridge sends no source when it publishes to a topic or uses the topic's key.
        if name == "events" && matches!(kind, Kind::SnsTopic | Kind::KmsKey) {
            continue;
        }
        let mut unreachable = NOT_FOR_STRANGERS.iter();
        if !unreachable.any(|route| route.sender == name && route.target == kind) {
            gravest =
                Some((id, if gives_little(statement) { Level::Note } else { Level::Warning }));
            break;
        }
        gravest.get_or_insert((id, Level::Note));
    }
    if let Some((id, level)) = gravest {
        report.add_as(
            level,
            id.site,
            format!("{} can use this grant on behalf of any AWS account", Quoted(id.text)),
            "require your own `aws:SourceArn`, `aws:SourceAccount` or `aws:SourceOrgID`",
        );
    }
}

/// Whether the grant is of little use to a stranger, whichever service it is for.
fn gives_little(statement: &StatementParts<'_>) -> bool {
    let only_checks = statement
        .actions
        .iter()
        .all(|action| DELIVERY_CHECKS.iter().any(|check| check.eq_ignore_ascii_case(action.text)));
    let only_own_logs = !statement.not_resource
        && !statement.resources.is_empty()
        && statement.resources.iter().all(is_log_folder_of_one_owner);
    // A key gives no access to the data under it. The policy of what holds the data does.
    statement.kind() == Kind::KmsKey || (only_checks && !statement.not_action) || only_own_logs
}

/// Whether it is under `AWSLogs/ACCOUNT/`. A service writes a stranger's logs to another folder.
fn is_log_folder_of_one_owner(resource: &PlacedValue<'_>) -> bool {
    let Some((before, after)) = resource.text.split_once(LOG_FOLDER) else { return false };
    let owner = syntax::cut(after, b'/').map_or("", |(owner, _)| owner);
    // Under a wildcard, a stranger could choose a prefix that holds the folder's name.
    !owner.is_empty()
        && !syntax::has_wildcard(owner)
        && before.ends_with('/')
        && !syntax::has_wildcard(before)
}
