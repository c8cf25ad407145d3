//! The checker. The library and the macros both run these rules, and no others.

mod alternatives;
mod finding;
mod infer;
mod levels;
mod report;
mod rule;
mod rules;
mod subject;

pub use alternatives::check_alternatives;
pub use finding::{Finding, Level};
pub use levels::Levels;
pub use rule::Rule;

use crate::sort::sort_by;
use crate::{Error, Kind, Policy};
use report::Report;
use rule::{bare_errors, count_errors};
use subject::{Attachment, Subject};

impl Policy {
    /// Checks the policy against every rule, inferring its kind from its shape.
    ///
    /// Nothing that rests on that guess alone is a [`Level::Error`].
    ///
    /// ```
    /// use iam_policy::{Level, Policy};
    ///
    /// let policy = Policy::from_json(
    ///     r#"{"Version": "2012-10-17",
    ///         "Statement": [{"Effect": "Allow", "Action": "s3:GetObjet", "Resource": "*"}]}"#,
    /// )?;
    /// let findings = policy.check();
    /// assert_eq!((findings[0].rule(), findings[0].level()), ("unknown_action", Level::Error));
    /// assert_eq!(findings[0].pointer(), "/Statement/0/Action");
    /// # Ok::<(), iam_policy::Error>(())
    /// ```
    #[must_use]
    pub fn check(&self) -> Vec<Finding> {
        check(self, None, &Levels::default())
    }

    /// Checks the policy against every rule, as a policy of this kind.
    #[must_use]
    pub fn check_as(&self, kind: Kind) -> Vec<Finding> {
        check(self, Some(kind), &Levels::default())
    }
}

/// Runs every rule. Findings are in document order.
pub fn check(policy: &Policy, kind: Option<Kind>, levels: &Levels) -> Vec<Finding> {
    let mut findings = check_written(policy, kind, levels);
    let chosen =
        check_alternatives(policy, kind, levels, &alternatives::of_intrinsics(policy), &findings);
    if !chosen.is_empty() {
        findings.extend(chosen.into_iter().map(|(_, finding)| finding));
        sort_by(&mut findings, &|a, b| a.site.cmp(&b.site));
    }
    findings
}

/// As [`check`], with each `Fn::If` left unknown.
fn check_written(policy: &Policy, kind: Option<Kind>, levels: &Levels) -> Vec<Finding> {
    let groups = [rules::offline::RULES, rules::catalogue::RULES];
    let mut findings = run(policy, Attachment::of(policy, kind), levels, &groups);
    sort_by(&mut findings, &|a, b| a.site.cmp(&b.site));
    findings.dedup_by(|later, earlier| {
        let replaces = later.site == earlier.site
            && later.level >= earlier.level
            && rules::SUPERSEDED.contains(&(earlier.rule, later.rule));
        if replaces {
            std::mem::swap(earlier, later);
        }
        replaces
    });
    findings
}

/// Every rule.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    let groups = [rules::malformed::RULES, rules::offline::RULES, rules::catalogue::RULES];
    groups.into_iter().flatten().copied().flatten()
}

static MALFORMED: [Rule; count_errors(rules::malformed::RULES)] =
    bare_errors(rules::malformed::RULES);
static OFFLINE_ERRORS: [Rule; count_errors(rules::offline::RULES)] =
    bare_errors(rules::offline::RULES);
static OFFLINE_ERROR_GROUP: [&[Rule]; 1] = [&OFFLINE_ERRORS];

/// The rules that are run again on a finished policy.
#[derive(Clone, Copy)]
pub(crate) struct Recheck(&'static [&'static [Rule]]);

impl Recheck {
    pub(crate) const ERRORS: Self = Self(&OFFLINE_ERROR_GROUP);
    /// For a policy that denies a lesser rule.
    pub(crate) const ALL: Self = Self(rules::offline::RULES);
}

// The next two name only the rules they need, so that the linker can leave out the catalogue.

/// Refuses the first malformed value.
pub(crate) fn refuse_malformed(policy: &Policy) -> Result<(), Error> {
    first_error(run(policy, Attachment::UNKNOWN, &Levels::default(), &[]))
}

/// Refuses the first error that needs no catalogue.
pub(crate) fn refuse_offline(
    policy: &Policy,
    kind: Kind,
    levels: &Levels,
    rules: Recheck,
) -> Result<(), Error> {
    let mut levels = levels.clone();
    levels.need_only(Level::Error);
    first_error(run(policy, Attachment::of(policy, Some(kind)), &levels, &[rules.0]))
}

fn first_error(findings: Vec<Finding>) -> Result<(), Error> {
    let error = findings.into_iter().find(|finding| finding.level() == Level::Error);
    error.map_or(Ok(()), |finding| Err(finding.into()))
}

/// Runs the rules for malformed values, then `groups` with those values hidden: one fault gives
/// one finding.
fn run(
    policy: &Policy,
    attachment: Attachment,
    levels: &Levels,
    groups: &[&[&'static [Rule]]],
) -> Vec<Finding> {
    let mut subject = Subject::new(policy, attachment);
    let mut report = Report::new(policy, attachment, levels);
    for rule in &MALFORMED {
        report.run(rule, &subject);
    }
    subject.hide(report.findings(), None);
    report.heed_levels();
    for rule in groups.iter().copied().flatten().copied().flatten() {
        let conclusive = rules::offline::CONCLUSIVE.contains(&rule.name);
        let before = report.findings().len();
        if conclusive || levels.may_want(rule) {
            report.run(rule, &subject);
        }
        if conclusive {
            subject.hide(&report.findings()[before..], None);
        } else if rule.name == rules::LAST_OF_ACTION_NAMES {
            subject.hide(report.findings(), Some("unsupported_action"));
        }
    }
    report.finish()
}
