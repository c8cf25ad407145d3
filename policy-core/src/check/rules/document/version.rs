//! `Version`.

use super::variables::has_any;
use crate::check::parts::PolicyParts;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::{Element, Site};
use crate::{Kind, Level, Version};

pub(crate) static MISSING_VERSION: Rule = define(Rule {
    name: "missing_version",
    level: Level::Error,
    reason: "A policy without `Version` is read in the language of 2008. SCPs and RCPs need \
             `2012-10-17`; elsewhere this is a note, because the version only matters to policy \
             variables, and `variable_without_version` warns of those.",
    analyzer: &["MISSING_VERSION"],
    example: (
        Kind::Scp,
        r#"{"Statement": {"Effect": "Deny", "Action": "organizations:LeaveOrganization", "Resource": "*"}}"#,
    ),
    check: Check::Policy(|policy, report| {
        if policy.written.version.is_none() {
            outdated(policy, Site::Document, "has no `Version`", report);
        }
    }),
    overlap: Overlap::NONE,
});

fn outdated(policy: &PolicyParts<'_>, site: Site, fault: &str, report: &mut Report<'_>) {
    const HELP: &str = "write `\"Version\": \"2012-10-17\"`";
    let kind = policy.attachment.kind;
    let message = format!("this policy {fault}");
    if matches!(kind, Kind::Scp | Kind::Rcp) {
        report.add_for_kind(site, format!("{message}, which {} cannot", kind.phrase()), HELP);
    } else if !has_any(policy) {
        report.add_as(Level::Note, site, message, HELP);
    }
}

pub(crate) static OLD_VERSION: Rule = define(Rule {
    name: "old_version",
    level: Level::Error,
    reason: "Version `2008-10-17` has no policy variables. The levels are those of \
             `missing_version`.",
    analyzer: &[],
    example: (
        Kind::Scp,
        r#"{"Version": "2008-10-17", "Statement": {"Effect": "Deny", "Action": "organizations:LeaveOrganization", "Resource": "*"}}"#,
    ),
    check: Check::Policy(|policy, report| {
        if policy.written.version == Some(Version::V2008_10_17) {
            outdated(policy, Site::Top(Element::Version), "has the version of 2008", report);
        }
    }),
    overlap: Overlap::NONE,
});
