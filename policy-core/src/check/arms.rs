//! Checks an outline: what all finished policies share, and then each arm.

use std::collections::HashSet;

use super::attachment::Attachment;
use super::parts::PolicyParts;
use super::report::Context;

use super::rules::lists;
use super::scenario::{Scenario, Standing, enclosing, is_value};
use super::schedule::Schedule;
use super::{Finding, KnownNames, Level, Levels};
use crate::collect::CollectVec;
use crate::model::{Arm, Element, Outline, Part, Site};
use crate::sort::{grouped, sort_by};
use crate::{Kind, Value};

/// Each arm takes a whole check. Once the checks have read this many bytes in all, the values in the
/// remaining arms are checked in one go, for their form and their names.
const MOST_BYTES: usize = 4 << 20;

static EVERY_RULE: Schedule = Schedule::of(&[
    &lists::RECHECKED,
    &lists::RECHECKED_BY_KIND,
    &lists::OFFLINE,
    &lists::CATALOGUE,
]);

/// Runs every rule on a policy that may have holes and arms. Findings are in document order, and
/// their sites are the outline's.
pub fn check_outline(
    outline: &Outline<'_>,
    kind: Option<Kind>,
    levels: &Levels,
    known: &KnownNames,
) -> Vec<Finding> {
    let context = Context::new(outline, Attachment::of(&outline.policy, kind), levels, known);
    let shared = run(&context, &Scenario::base(outline), &[]);
    if outline.choices.is_empty() && outline.alternatives.is_empty() {
        return shared;
    }
    let mut found = Found::new(shared);
    let size = outline.policy.to_json().len();
    let mut checks_left = MOST_BYTES / size;
    let mut left_over = HashSet::new();
    for (arm, sites) in parts_by_arm(outline) {
        if checks_left == 0 {
            left_over.extend(sites);
        } else if outline.arms_without_tests.contains(&arm)
            || !sites.iter().all(|site| is_lone_hole(outline, *site))
        {
            checks_left -= 1;
            check_arm(&context, arm, &sites, &mut found);
        }
    }
    if !left_over.is_empty() {
        check_values(&context, &left_over, &mut found);
    }
    for index in 0..outline.alternatives.len().min(checks_left) {
        check_alternative(&context, index, &mut found);
    }
    sort_by(&mut found.findings, &|a, b| a.site.cmp(&b.site));
    found.findings
}

fn run(context: &Context<'_>, scenario: &Scenario<'_>, hidden: &[Site]) -> Vec<Finding> {
    let mut policy = PolicyParts::new(scenario, context.attachment);
    hidden.iter().for_each(|site| policy.hide(*site));
    EVERY_RULE.run(context, policy)
}

/// The statements, tests and values directly in each arm. An arm comes after those around it.
fn parts_by_arm(outline: &Outline<'_>) -> Vec<(Arm, Vec<Site>)> {
    let mut parts = Vec::new();
    for (site, arm) in &outline.arms {
        parts.push((*arm, Some(*site)));
    }
    for arm in &outline.arms_without_tests {
        parts.push((*arm, None));
    }
    let mut by_arm = Vec::new();
    for (arm, sites) in grouped(parts) {
        by_arm.push((arm, sites.into_iter().flatten().collect_vec()));
    }
    by_arm
}

/// Whether `site` is a value that the rules would learn nothing from.
fn is_lone_hole(outline: &Outline<'_>, site: Site) -> bool {
    let Site::In(index, part) = site else { return false };
    let value = outline.policy.statements[index].value(part);
    is_value(site)
        && value.is_some_and(|value| value.text_with_holes() == Value::unknown().text_with_holes())
}

fn check_arm(context: &Context<'_>, arm: Arm, sites: &[Site], found: &mut Found) {
    let outline = context.outline;
    let scenario = Scenario::taking(outline, arm);
    let is_capped = is_capped(context, Some(arm));
    for finding in run(context, &scenario, &found.misfits) {
        let statement = statement_of(finding.site);
        if statement.is_some_and(|whole| scenario.standing(whole) == Standing::Open) {
            continue;
        }
        // A fault that only shows with more of a policy in view must not fail a build that passed.
        let may_be_error = |cause: &Site| {
            is_value(*cause) && !is_capped && !outline.at_most_warning.contains(cause)
        };
        let keeps_level = match sites {
            [only] => may_be_error(only) && statement == statement_of(*only),
            _ => may_be_error(&finding.site) && sites.binary_search(&finding.site).is_ok(),
        };
        let is_in_arm = |site: Site| outline.arms.contains_key(&site);
        let finding = if keeps_level { finding } else { lowered(context, finding, is_capped) };
        let is_plain = keeps_level || is_in_arm(finding.site) || statement.is_some_and(is_in_arm);
        found.add(finding, !is_plain);
    }
}

/// Checks the form and the names of the values at `sites`.
fn check_values(context: &Context<'_>, sites: &HashSet<Site>, found: &mut Found) {
    for finding in run(context, &Scenario::every_item(context.outline), &found.misfits) {
        // Rules of the other lists compare values, which here may never meet.
        let stands_alone = finding.rule.is_malformed() || lists::CATALOGUE.contains(&finding.rule);
        if stands_alone && is_value(finding.site) && sites.contains(&finding.site) {
            let is_capped = is_capped(context, context.outline.arms.get(&finding.site).copied());
            found.add(lowered(context, finding, is_capped), false);
        }
    }
}

/// Checks one of the texts that a `Sid`, an `Id` or a key may be.
fn check_alternative(context: &Context<'_>, index: usize, found: &mut Found) {
    let (site, text) = &context.outline.alternatives[index];
    let mut outline = context.outline.clone();
    let policy = outline.policy.to_mut();
    let value = match *site {
        Site::Top(Element::Id) => policy.id.as_mut(),
        Site::In(statement, Part::Sid) => policy.statements[statement].sid.as_mut(),
        Site::In(statement, Part::Key(block, test)) => {
            let blocks = policy.statements[statement].condition.as_mut();
            blocks.map(|blocks| &mut blocks[block].tests[test].key)
        }
        _ => None,
    };
    let Some(value) = value else { return };
    *value = Value::with_holes(text);
    outline.holes.remove(site);
    let own = Context::new(&outline, context.attachment, context.levels, context.known);
    for finding in run(&own, &Scenario::base(&outline), &found.misfits) {
        if finding.site == *site {
            let finding = lowered(context, finding, context.levels.is_alternative_capped(index));
            found.add(Finding { alternative: Some(index), ..finding }, false);
        }
    }
}

fn is_capped(context: &Context<'_>, arm: Option<Arm>) -> bool {
    enclosing(context.outline, arm).any(|arm| context.levels.is_capped(arm))
}

/// `finding` as a warning at most. `deny` keeps it an error, unless it comes from a capped arm.
fn lowered(context: &Context<'_>, finding: Finding, is_capped: bool) -> Finding {
    let mut finding = context.at_most_warning(finding);
    if is_capped {
        finding.level = finding.level.min(Level::Warning);
    }
    finding
}

fn statement_of(site: Site) -> Option<Site> {
    match site {
        Site::In(index, _) => Some(Site::In(index, Part::Whole)),
        _ => None,
    }
}

/// The findings of several runs, without repeats.
struct Found {
    findings: Vec<Finding>,
    /// The values outside any arm that do not fit the catalogue. A search for a suggestion is costly, so
    /// they are hidden from later runs.
    misfits: Vec<Site>,
    /// The rules and places of which enough has been said.
    settled: HashSet<(&'static str, Site)>,
    /// Each finding's rule, pointer and message. Copies of a statement differ only in their sites.
    seen: HashSet<(&'static str, String, String)>,
}

impl Found {
    /// Starts with what holds whichever arms are taken.
    fn new(shared: Vec<Finding>) -> Self {
        let misfits = shared.iter().filter(|finding| {
            finding.level > Level::Note && lists::CATALOGUE.contains(&finding.rule)
        });
        let misfits = misfits.map(|finding| finding.site).collect_vec();
        let mut found =
            Self { findings: Vec::new(), misfits, settled: HashSet::new(), seen: HashSet::new() };
        let places: Vec<_> =
            shared.iter().map(|finding| (finding.rule.name, finding.site)).collect_vec();
        shared.into_iter().for_each(|finding| found.add(finding, false));
        found.settled.extend(places);
        found
    }

    /// `needs_note` is for a finding whose place does not show that it depends on an arm.
    fn add(&mut self, mut finding: Finding, needs_note: bool) {
        let rule = finding.rule.name;
        if self.settled.contains(&(rule, finding.site))
            || !self.seen.insert((rule, finding.pointer.clone(), finding.message.clone()))
        {
            return;
        }
        if statement_of(finding.site).is_none() {
            self.settled.insert((rule, finding.site));
        }
        if needs_note {
            finding.help =
                finding.help.with_note("this holds only where a certain branch is taken");
        }
        self.findings.push(finding);
    }
}
