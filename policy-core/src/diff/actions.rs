//! Which statements of a policy speak of an action.

use std::borrow::Cow;

use super::NamedAction;
use crate::catalogue::{self, AccessLevel};
use crate::collect::CollectVec;
use crate::eval::Request;
use crate::model::{HOLE, Outline, Policy, Statement};
use crate::search::Search;
use crate::sort::{sort, sort_by, sort_unique};
use crate::syntax::glob;
use crate::syntax::index::PatternIndex;

/// The entries of a statement's `Action` or `NotAction`, unless a template leaves some of it open.
pub(super) fn known_entries(statement: &Statement) -> Option<(bool, Vec<&str>)> {
    let clause = statement.action.as_ref().filter(|_| statement.stand_ins.is_empty())?;
    let entries = clause.entries.iter().map(|entry| entry.known()).collect::<Option<_>>()?;
    Some((clause.negated, entries))
}

pub(super) fn has_wildcard(entry: &str) -> bool {
    entry.contains(['*', '?'])
}

/// The statements of one policy, by action.
pub(super) struct ActionIndex {
    listed: PatternIndex,
    /// Each `NotAction` list, with its statement.
    excluded: Vec<(PatternIndex, usize)>,
    /// Statements whose actions depend on a template, and so may speak of any.
    open: Vec<usize>,
    /// Every entry on every side of a template's choices, with `*` for what is not known.
    pub(super) entries: Vec<String>,
    /// Those entries, numbered, if there is an open statement.
    open_entries: PatternIndex,
}

/// Actions with equal mentions in both policies get the same answers.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Mentions {
    /// The statements that may speak of the action, in order.
    pub(super) statements: Vec<usize>,
    open_entries: Vec<usize>,
}

impl ActionIndex {
    pub(super) fn new(policy: &Policy) -> Self {
        let (mut listed, mut excluded, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for (index, statement) in policy.statements().iter().enumerate() {
            let Some((negated, entries)) = known_entries(statement) else {
                open.push(index);
                continue;
            };
            let mut patterns =
                entries.iter().map(|entry| (glob::action(entry), index)).collect_vec();
            if negated {
                excluded.push((PatternIndex::new(patterns), index));
            } else {
                listed.append(&mut patterns);
            }
        }
        let mut entries = Vec::new();
        for statement in Outline::of(policy).policy.statements() {
            for entry in statement.actions().iter().chain(statement.not_actions()) {
                entries.push(entry.text_with_holes().replace_char(HOLE, "*"));
            }
        }
        let mut open_entries = Vec::new();
        if !open.is_empty() {
            for (number, entry) in entries.iter().enumerate() {
                open_entries.push((glob::action(entry), number));
            }
        }
        let (listed, open_entries) = (PatternIndex::new(listed), PatternIndex::new(open_entries));
        Self { listed, excluded, open, entries, open_entries }
    }

    /// The longest wildcard that matches `action`.
    pub(super) fn longest_wildcard(&self, action: &[u8]) -> Option<&str> {
        let matches =
            |entry: &&String| has_wildcard(entry) && glob::matches(&glob::action(entry), action);
        self.entries.iter().filter(matches).max_by_key(|entry| entry.len()).map(String::as_str)
    }

    /// `action` is in the form that [`glob::action`] gives.
    pub(super) fn mentions(&self, action: &[u8]) -> Mentions {
        let mut statements = self.open.clone();
        statements.extend(self.listed.matching(action));
        for (excluded, index) in &self.excluded {
            if excluded.matching(action).next().is_none() {
                statements.push(*index);
            }
        }
        if !statements.is_sorted() {
            sort(&mut statements);
        }
        statements.dedup();
        Mentions { statements, open_entries: self.open_entries.matching(action).collect_vec() }
    }
}

/// At least the actions that `statements` speak of, out of the catalogue and the `spelt` entries,
/// each once, in the order of their names in lower case.
pub(super) fn candidates(
    statements: &[&Statement],
    spelt: &mut dyn Iterator<Item = &String>,
) -> Vec<(String, NamedAction)> {
    // Of the wildcards, only the text before the first is used, so no row is read twice.
    let mut beginnings = Vec::new();
    for statement in statements {
        let Some((false, entries)) = known_entries(statement) else {
            beginnings.push(String::new());
            continue;
        };
        for entry in entries.into_iter().filter(|entry| has_wildcard(entry)) {
            beginnings.extend(entry.split(['*', '?']).next().map(str::to_ascii_lowercase));
        }
    }
    sort_unique(&mut beginnings);
    let mut found = Vec::new();
    let mut covering: Option<&str> = None;
    for beginning in &beginnings {
        if covering.is_none_or(|shorter| !beginning.starts_with(shorter)) {
            covering = Some(beginning);
            for action in catalogue::expand(&format!("{beginning}*")) {
                found.push((action.name().to_ascii_lowercase(), catalogued(action)));
            }
        }
    }
    for entry in spelt.filter(|entry| Request::new(entry, "*").is_well_formed()) {
        found.push((entry.to_ascii_lowercase(), named(entry)));
    }
    sort_by(&mut found, &|a, b| a.0.cmp(&b.0));
    found.dedup_by(|a, b| a.0 == b.0);
    found
}

fn catalogued(action: catalogue::Action) -> NamedAction {
    NamedAction { name: Cow::Borrowed(action.name()), level: action.access_level() }
}

fn named(entry: &str) -> NamedAction {
    let unknown =
        || NamedAction { name: Cow::Owned(entry.to_owned()), level: AccessLevel::Unknown };
    catalogue::action(entry).map_or_else(unknown, catalogued)
}
