//! Names of condition keys.

use crate::catalogue::coverage::{Covered, IOT_CORE_KEYS};
use crate::catalogue::{self, key, suggest};
use crate::check::parts::{StatementParts, Test};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::actions::names::names_undescribed;
use crate::model::HOLE;
use crate::search::Search;
use crate::wording::Quoted;
use crate::{Kind, Level, syntax};

/// Whether `name` is certainly no key, although its prefix is a known one.
pub(crate) fn is_unknown(name: &str) -> bool {
    let Some((prefix, _)) = syntax::cut(name, b':') else { return false };
    if is_provider(prefix) || !syntax::is_fixed(prefix) || key::find(name).is_some() {
        return false;
    }
    if IOT_CORE_KEYS.iter().any(|start| syntax::starts_ignoring_case(name, start)) {
        return false;
    }
    if catalogue::service(prefix).is_some_and(|service| !catalogue::is_described(service)) {
        return false;
    }
    // An unknown part may complete any key that begins like this one.
    let open = name.split_once(HOLE).or_else(|| name.split_at_text("${"));
    let may_complete = open.is_some_and(|(start, _)| {
        key::starting_with(key::stem(start).unwrap_or(start)).next().is_some()
    });
    !may_complete && !is_unknown_prefix(prefix)
}

/// Whether keys with this prefix are an identity provider's claims, which no list can hold.
pub(crate) fn is_provider(prefix: &str) -> bool {
    syntax::find(prefix, b'.').is_some()
        || syntax::find(prefix, b'/').is_some()
        || prefix.eq_ignore_ascii_case("saml")
}

pub(crate) fn is_unknown_prefix(prefix: &str) -> bool {
    !prefix.eq_ignore_ascii_case("aws")
        && syntax::is_fixed(prefix)
        && !is_provider(prefix)
        && catalogue::service(prefix).is_none()
        && key::starting_with(&format!("{prefix}:")).next().is_none()
}

pub(crate) static UNKNOWN_CONDITION_KEY: Rule = define(Rule {
    name: "unknown_condition_key",
    level: Level::Error,
    reason: "No request carries this key, so the test always gives the same answer. The keys \
             of OIDC and SAML providers are not checked. Nor are those of a service that the \
             catalogue knows only by name. Beside an action that it knows only by name, a \
             likely slip is a warning and any other key passes. In a resource policy, a key that \
             is no slip is a note if its service is one whose keys AWS lists only in part.",
    analyzer: &["INVALID_GLOBAL_CONDITION_KEY", "INVALID_SERVICE_CONDITION_KEY"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:*", "Resource": "*", "Condition": {"Bool": {"aws:SecureTransfer": false}}}"#,
    ),
    check: Check::Condition(unknown_key),
    overlap: Overlap::NONE,
});

fn unknown_key(statement: &StatementParts<'_>, test: &Test<'_>, report: &mut Report<'_>) {
    // `aws:ARN` has a rule of its own.
    if test.catalogued().is_some() || !is_unknown(&test.name) || test.name == WITHDRAWN_KEY {
        return;
    }
    let guess = || suggest::condition_key(test.key.text);
    let is_slip = || report.wants_suggestion() && guess().is_some();
    let prefix = syntax::cut(&test.name, b':').map_or("", |(prefix, _)| prefix);
    let level = if names_undescribed(statement, prefix) {
        // A new action may have brought a new key.
        if !is_slip() {
            return;
        }
        Level::Warning
    } else if may_be_for_resource_policies(statement, prefix) && !is_slip() {
        Level::Note
    } else {
        Level::Error
    };
    let help = || Some(format!("did you mean {}?", Quoted(&guess()?)));
    let message = format!("{} is not a condition key", Quoted(test.key.text));
    report.add_unlisted(level, test.key.site, test.key.text, message, &help);
}

/// In lower case.
pub(crate) const WITHDRAWN_KEY: &str = "aws:arn";

/// The reference is written for identity policies. A service's guide often has further keys for the
/// policies on its own resources, such as `rum:alias`.
fn may_be_for_resource_policies(statement: &StatementParts<'_>, prefix: &str) -> bool {
    statement.kind() == Kind::Resource
        && catalogue::service(prefix).is_some_and(|service| !Covered::ActionKeys.holds_for(service))
}

pub(crate) static DEPRECATED_CONDITION_KEY: Rule = define(Rule {
    name: "deprecated_condition_key",
    level: Level::Error,
    reason: "AWS no longer supports `aws:ARN`.",
    analyzer: &["UNSUPPORTED_GLOBAL_CONDITION_KEY", "DEPRECATED_GLOBAL_CONDITION_KEY"],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:*", "Resource": "*", "Condition": {"ArnLike": {"aws:ARN": "arn:aws:iam::*:role/Intern"}}}"#,
    ),
    check: Check::Condition(|_, test, report| {
        if test.name == WITHDRAWN_KEY {
            report.add(test.key.site, "`aws:ARN` is withdrawn", "write `aws:PrincipalArn`");
        }
    }),
    overlap: Overlap { hides_value: true, ..Overlap::NONE },
});
