//! `Sid`.

use crate::check::parts::{PlacedValue, PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::{HOLE, Part};
use crate::sort::first_equals;
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(crate) static INVALID_SID: Rule = define(Rule {
    name: "invalid_sid",
    level: Level::Error,
    reason: "IAM allows only ASCII letters and digits in a `Sid`. Resource policies allow more.",
    analyzer: &["UNSUPPORTED_SID"],
    example: (
        Kind::Identity,
        r#"{"Sid": "list-buckets", "Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*"}"#,
    ),
    check: Check::Statement(invalid_sid),
    overlap: Overlap::NONE,
});

fn invalid_sid(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let kind = statement.kind();
    let Some((site, sid)) = statement.sid() else { return };
    let fits = |c: char| c.is_ascii_alphanumeric() || c == HOLE;
    if kind.is_resource_policy() || kind == Kind::Endpoint || sid.chars().all(fits) {
        return;
    }
    let message = format!("the `Sid` {} holds more than letters and digits", Quoted(sid));
    let capitalised = |word: &str| {
        let (first, rest) = word.split_at_checked(1).unwrap_or(("", word));
        first.to_ascii_uppercase() + rest
    };
    let mended = sid.split(|c| !fits(c)).fold(String::new(), |all, word| all + &capitalised(word));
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

pub(crate) static DUPLICATE_SID: Rule = define(Rule {
    name: "duplicate_sid",
    level: Level::Error,
    reason: "IAM and SNS refuse two statements with one `Sid`, and SNS counts two without any \
             as the same. In other kinds it changes no decision, and is a note. A fixed `Sid` \
             inside `for` is a warning.",
    analyzer: &["UNIQUE_SIDS_REQUIRED", "UNIQUE_SIDS_RECOMMENDED"],
    example: (
        Kind::Identity,
        r#"[{"Sid": "List", "Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*"}, {"Sid": "List", "Effect": "Allow", "Action": "sqs:ListQueues", "Resource": "*"}]"#,
    ),
    check: Check::Policy(duplicate_sid),
    overlap: Overlap::NONE,
});

fn duplicate_sid(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let kind = policy.attachment.kind;
    let refused = matches!(kind, Kind::Trust | Kind::SnsTopic)
        || (kind.is_identity_policy() && kind != Kind::Session);
    let (mut labelled, mut sids) = (Vec::new(), Vec::new());
    const HELP: &str = "give each statement a `Sid` of its own";
    for statement in policy.statements.iter().filter(|statement| statement.meets_certain_ones()) {
        let written = statement
            .written
            .sid
            .as_ref()
            .map(|sid| PlacedValue::new(statement.at(Part::Sid), sid));
        let (shown, is_known) = written.map_or(("", true), |sid| (sid.text, sid.known));
        let sid = match written.map_or(Some("".into()), |sid| statement.text_by_names(&sid)) {
            Some(sid) if !sid.is_empty() || kind == Kind::SnsTopic => sid,
            _ => continue,
        };
        if !sid.is_empty() && policy.scenario.is_repeated(statement.at(Part::Whole)) {
            let message = format!("each turn of the loop repeats the `Sid` {}", Quoted(shown));
            report.add_as(
                Level::Warning,
                statement.at(Part::Sid),
                message,
                "put a hole in it that differs from turn to turn, or leave it out",
            );
            continue;
        }
        labelled.push((statement, shown, is_known));
        sids.push(sid);
    }
    // At the first place of each `Sid`, whether a statement that has it is sure to be there.
    let mut is_certain = vec![false; sids.len()];
    for (index, first) in first_equals(&sids).into_iter().enumerate() {
        let (statement, shown, is_known) = labelled[index];
        is_certain[first] |= statement.is_certain();
        // Two statements that are both conditional may never meet.
        if first == index || !is_certain[first] {
            continue;
        }
        if sids[index].is_empty() {
            let message = "SNS refuses several statements without a `Sid`";
            report.add_as(Level::Warning, statement.at(Part::Whole), message, HELP);
            continue;
        }
        let message = format!("an earlier statement has the `Sid` {} too", Quoted(shown));
        match refused {
            true if !is_known => {
                report.add_as(Level::Warning, statement.at(Part::Sid), message, HELP)
            }
            true => report.add_for_kind(statement.at(Part::Sid), message, HELP),
            false => report.add_as(Level::Note, statement.at(Part::Sid), message, HELP),
        }
    }
}

pub(crate) static EMPTY_SID: Rule = define(Rule {
    name: "empty_sid",
    level: Level::Note,
    reason: "An empty `Sid` says nothing.",
    analyzer: &["EMPTY_SID_VALUE"],
    example: (
        Kind::Identity,
        r#"{"Sid": "", "Effect": "Allow", "Action": "s3:ListAllMyBuckets", "Resource": "*"}"#,
    ),
    check: Check::Statement(|statement, report| {
        if let Some((site, "")) = statement.sid() {
            report.add(site, "this `Sid` is empty", "name the statement, or remove it");
        }
    }),
    overlap: Overlap::NONE,
});
