//! `Version`, `Sid`, and what a policy needs as a whole.

use std::collections::HashMap;

use super::variables;
use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{StatementView, Subject};
use crate::model::{Element, HOLE, Part, Site};
use crate::wording::Quoted;
use crate::{Kind, Level, Version};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "missing_version",
        level: Level::Error,
        reason: "A policy without `Version` is read in the language of 2008. SCPs and RCPs need \
                 `2012-10-17`; elsewhere this is a warning for identity policies and a note for \
                 the rest.",
        analyzer: &["MISSING_VERSION"],
        example: (
            Kind::Scp,
            r#"{"Statement": {"Effect": "Deny", "Action": "organizations:LeaveOrganization", "Resource": "*"}}"#,
        ),
        check: Check::Policy(|subject, report| {
            if subject.policy.version.is_none() {
                outdated(subject, Site::Document, "has no `Version`", report);
            }
        }),
    },
    Rule {
        name: "old_version",
        level: Level::Error,
        reason: "Version `2008-10-17` has no policy variables. The levels are those of \
                 `missing_version`.",
        analyzer: &[],
        example: (
            Kind::Scp,
            r#"{"Version": "2008-10-17", "Statement": {"Effect": "Deny", "Action": "organizations:LeaveOrganization", "Resource": "*"}}"#,
        ),
        check: Check::Policy(|subject, report| {
            if subject.policy.version == Some(Version::V2008_10_17) {
                outdated(subject, Site::Top(Element::Version), "has the version of 2008", report);
            }
        }),
    },
    Rule {
        name: "invalid_sid",
        level: Level::Error,
        reason: "IAM allows only ASCII letters and digits in a `Sid`. Resource policies allow more.",
        analyzer: &["UNSUPPORTED_SID"],
        example: (
            Kind::Identity,
            r#"{"Sid": "list-buckets", "Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*"}"#,
        ),
        check: Check::Statement(invalid_sid),
    },
    Rule {
        name: "duplicate_sid",
        level: Level::Error,
        reason: "IAM and SNS refuse two statements with one `Sid`, and SNS counts two without any \
                 as the same. In other kinds it is a warning.",
        analyzer: &["UNIQUE_SIDS_REQUIRED", "UNIQUE_SIDS_RECOMMENDED"],
        example: (
            Kind::Identity,
            r#"[{"Sid": "List", "Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*"}, {"Sid": "List", "Effect": "Allow", "Action": "sqs:ListQueues", "Resource": "*"}]"#,
        ),
        check: Check::Policy(duplicate_sid),
    },
    Rule {
        name: "empty_sid",
        level: Level::Note,
        reason: "An empty `Sid` says nothing.",
        analyzer: &["EMPTY_SID_VALUE"],
        example: (
            Kind::Identity,
            r#"{"Sid": "", "Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*"}"#,
        ),
        check: Check::Statement(|view, report| {
            if let Some((site, "")) = view.sid() {
                report.add(site, "this `Sid` is empty", "name the statement, or remove it");
            }
        }),
    },
    Rule {
        name: "nothing_allowed",
        level: Level::Warning,
        reason: "An endpoint policy, a permissions boundary or a session policy lets through only \
                 what it allows. With nothing but `Deny` it blocks every request, unless the \
                 session has further policies.",
        analyzer: &[],
        example: (Kind::Boundary, r#"{"Effect": "Deny", "Action": "iam:*", "Resource": "*"}"#),
        check: Check::Policy(nothing_allowed),
    },
];

fn outdated(subject: &Subject<'_>, site: Site, fault: &str, report: &mut Report<'_>) {
    const HELP: &str = "write `\"Version\": \"2012-10-17\"`";
    let kind = subject.attachment.kind;
    let message = format!("this policy {fault}");
    if matches!(kind, Kind::Scp | Kind::Rcp) {
        report.add_for_kind(site, format!("{message}, which {} cannot", kind.phrase()), HELP);
    } else if !variables::has_any(subject) {
        let level = if kind.is_identity_policy() { Level::Warning } else { Level::Note };
        report.add_as(level, site, message, HELP);
    }
}

fn invalid_sid(view: &StatementView<'_>, report: &mut Report<'_>) {
    let kind = view.kind();
    let Some((site, sid)) = view.sid() else { return };
    let fits = |c: char| c.is_ascii_alphanumeric() || c == HOLE;
    if kind.is_resource_policy() || kind == Kind::Endpoint || sid.chars().all(fits) {
        return;
    }
    let message = format!("the `Sid` {} holds more than letters and digits", Quoted(sid));
    let capitalised = |word: &str| {
        let (first, rest) = word.split_at_checked(1).unwrap_or(("", word));
        first.to_ascii_uppercase() + rest
    };
    let mended: String = sid.split(|c| !fits(c)).map(capitalised).collect();
    let help = match mended.as_str() {
        "" => "use `A-Z`, `a-z` and `0-9`".to_owned(),
        mended => format!("write {}", Quoted(mended)),
    };
    match kind {
        // AWS states the rule for these, or follows it, but is not known to enforce it.
        Kind::Trust | Kind::Session | Kind::Scp | Kind::Rcp => {
            report.add_as(Level::Warning, site, message, help);
        }
        _ => report.add_for_kind(site, message, help),
    }
}

fn duplicate_sid(subject: &Subject<'_>, report: &mut Report<'_>) {
    let kind = subject.attachment.kind;
    let refused = matches!(kind, Kind::Trust | Kind::SnsTopic)
        || (kind.is_identity_policy() && kind != Kind::Session);
    // For each `Sid`, whether a statement that has it is sure to be there.
    let mut seen = HashMap::new();
    for view in &subject.statements {
        let statement = view.statement;
        let sid = match statement.sid.as_ref().map_or(Some(""), |sid| sid.known()) {
            Some(sid) if !sid.is_empty() || kind == Kind::SnsTopic => sid,
            _ => continue,
        };
        let earlier = seen.get(sid).copied();
        seen.insert(sid, earlier == Some(true) || statement.is_certain());
        // Two statements that are both conditional may never meet.
        if !earlier.is_some_and(|certain| certain || statement.is_certain()) {
            continue;
        }
        const HELP: &str = "give each statement a `Sid` of its own";
        if sid.is_empty() {
            let message = "SNS refuses several statements without a `Sid`";
            report.add_as(Level::Warning, view.at(Part::Whole), message, HELP);
            continue;
        }
        let message = format!("an earlier statement has the `Sid` {} too", Quoted(sid));
        match refused {
            true => report.add_for_kind(view.at(Part::Sid), message, HELP),
            false => report.add_as(Level::Warning, view.at(Part::Sid), message, HELP),
        }
    }
}

fn nothing_allowed(subject: &Subject<'_>, report: &mut Report<'_>) {
    let kind = subject.attachment.kind;
    if matches!(kind, Kind::Endpoint | Kind::Boundary | Kind::Session)
        && !subject.policy.open
        && !subject.statements.is_empty()
        && subject.statements.iter().all(|view| !view.allows)
    {
        report.add(
            Site::Top(Element::Statement),
            format!("{} with no `Allow` blocks every request", kind.phrase()),
            "add an `Allow` for what should pass; the `Deny` statements then cut into it",
        );
    }
}
