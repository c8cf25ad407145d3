//! One well-formed string from each class that a list of patterns tells apart.
//!
//! This is the subset construction over all the patterns at once, breadth first.

use std::collections::{HashSet, VecDeque};

use super::budget::Budget;
use crate::eval::request::is_action_byte;
use crate::sort::sort;
use crate::syntax::glob::{self, ANY, FIELD, ONE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Action,
    /// An ARN, or `*`.
    Resource,
}

impl Shape {
    fn pattern(self) -> &'static [u8] {
        match self {
            Self::Action => &[ONE, ANY, FIELD, ONE, ANY],
            Self::Resource => {
                &[b'a', b'r', b'n', FIELD, ANY, FIELD, ANY, FIELD, ANY, FIELD, ANY, FIELD, ANY]
            }
        }
    }

    fn fields(self) -> usize {
        if self == Self::Action { 1 } else { 5 }
    }

    /// Whether a character that starts with `byte` can come after `fields` separators.
    fn admits(self, byte: u8, fields: usize) -> bool {
        match (self, byte) {
            (_, FIELD) => fields < self.fields(),
            (Self::Action, _) => is_action_byte(byte) && !byte.is_ascii_uppercase(),
            (Self::Resource, _) => byte != b':' || fields == 5,
        }
    }

    fn holds(self, text: &[u8]) -> bool {
        let mut fields = 0;
        glob::matches(self.pattern(), text)
            && text.iter().all(|&byte| {
                let admitted = self.admits(byte, fields);
                fields += usize::from(byte == FIELD);
                admitted
            })
    }
}

/// Whether the text before the first wildcard leaves room for a string that matches both.
pub(super) fn may_meet(a: &[u8], b: &[u8]) -> bool {
    let (mut index, length) = (0, a.len().min(b.len()));
    while index < length && a[index] < ONE && b[index] < ONE {
        if a[index] != b[index] {
            return false;
        }
        index += 1;
    }
    true
}

/// Pairs of a pattern and an offset that it may have reached, in order.
type Positions = Vec<(usize, usize)>;

/// Yields the strings. It stops early when the budget is spent, so check that afterwards.
pub(super) struct Classes<'a> {
    shape: Shape,
    /// The first `required` must all match. Each comes with whether it has all its separators.
    patterns: Vec<(&'a [u8], bool)>,
    required: usize,
    /// Strings that need no search.
    ready: Vec<Vec<u8>>,
    queue: VecDeque<(Vec<u8>, usize, Positions)>,
    seen: HashSet<(usize, Positions)>,
    classes: HashSet<Vec<usize>>,
    budget: &'a Budget,
}

impl<'a> Classes<'a> {
    /// Divides the strings that match all of `region` by which of `others` they match.
    pub(super) fn new(
        shape: Shape,
        region: &[&'a [u8]],
        others: &mut dyn Iterator<Item = &'a [u8]>,
        budget: &'a Budget,
    ) -> Self {
        let mut classes = Self {
            shape,
            patterns: Vec::new(),
            required: region.len() + 1,
            ready: Vec::new(),
            queue: VecDeque::new(),
            seen: HashSet::new(),
            classes: HashSet::new(),
            budget,
        };
        let inside = |text: &[u8]| region.iter().all(|pattern| glob::matches(pattern, text));
        if shape == Shape::Resource && inside(b"*") {
            classes.ready.push(b"*".to_vec());
        }
        if let Some(only) = region.iter().find(|pattern| glob::is_literal(pattern)) {
            classes.ready.extend((shape.holds(only) && inside(only)).then(|| only.to_vec()));
            return classes;
        }
        let mut others: Vec<&[u8]> = others
            .take_while(|_| budget.spend(2))
            .filter(|other| region.iter().all(|pattern| may_meet(pattern, other)))
            .collect();
        sort(&mut others);
        others.dedup();
        let mut start = Vec::new();
        for pattern in region.iter().copied().chain([shape.pattern()]).chain(others) {
            budget.spend(8 + pattern.len() / 4);
            arrive(&mut start, classes.patterns.len(), pattern, 0);
            let fields = pattern.iter().filter(|&&byte| byte == FIELD).count();
            classes.patterns.push((pattern, fields == shape.fields()));
        }
        classes.queue.push_back((Vec::new(), 0, start));
        classes
    }

    /// The characters that some pattern waits for, and one that stands for all the rest.
    fn alphabet(&self, positions: &Positions, fields: usize) -> Vec<Vec<u8>> {
        let mut awaited = vec![&[FIELD][..]];
        for &(index, offset) in positions {
            let pattern = self.patterns[index].0;
            if offset < pattern.len() && pattern[offset] < FIELD {
                let character = &pattern[offset..glob::next_character(pattern, offset)];
                if let Err(place) = awaited.binary_search(&character) {
                    awaited.insert(place, character);
                }
            }
        }
        let last = if self.shape == Shape::Action { '~' } else { char::MAX };
        let admitted = |character: &Vec<u8>| self.shape.admits(character[0], fields);
        let fresh = (('x'..='z').chain('0'..='9').chain('!'..=last))
            .map(|character| character.to_string().into_bytes())
            .find(|character| {
                admitted(character) && awaited.binary_search(&character.as_slice()).is_err()
            });
        fresh.into_iter().chain(awaited.iter().map(|c| c.to_vec()).filter(admitted)).collect()
    }

    /// `None` if a required pattern can no longer match.
    fn step(&self, positions: &Positions, character: &[u8]) -> Option<Positions> {
        let (mut next, mut alive) = (Positions::new(), 0);
        let separator = character[0] == FIELD;
        for &(index, offset) in positions {
            if alive < index && alive < self.required {
                return None;
            }
            let (pattern, has_all_fields) = self.patterns[index];
            let reached = match pattern.get(offset) {
                Some(&ANY) if !(separator && has_all_fields) => offset,
                Some(&ONE) if !separator => offset + 1,
                Some(&first)
                    if first == character[0] && pattern[offset..].starts_with(character) =>
                {
                    offset + character.len()
                }
                _ => continue,
            };
            arrive(&mut next, index, pattern, reached);
            alive = index + 1;
        }
        (alive >= self.required).then_some(next)
    }
}

/// Adds a position, and the one after each `*` there.
fn arrive(positions: &mut Positions, index: usize, pattern: &[u8], mut offset: usize) {
    while pattern.get(offset) == Some(&ANY) {
        // Whatever an earlier position could still match, this `*` can too.
        while positions.last().is_some_and(|last| last.0 == index) {
            positions.pop();
        }
        positions.push((index, offset));
        offset += 1;
    }
    positions.push((index, offset));
}

impl Iterator for Classes<'_> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        if let Some(text) = self.ready.pop() {
            return Some(text);
        }
        while let Some((text, fields, positions)) = self.queue.pop_front() {
            for character in self.alphabet(&positions, fields) {
                if !self.budget.spend(16 + positions.len()) {
                    return None;
                }
                let Some(next) = self.step(&positions, &character) else { continue };
                let fields = fields + usize::from(character[0] == FIELD);
                self.budget.spend(32 + 4 * next.len() + text.len() / 16);
                if self.seen.insert((fields, next.clone())) {
                    self.queue.push_back(([text.as_slice(), &character].concat(), fields, next));
                }
            }
            let ended = positions.iter().filter(|(index, at)| *at == self.patterns[*index].0.len());
            let matched: Vec<usize> = ended.map(|(index, _)| *index).collect();
            let inside = matched.get(self.required - 1) == Some(&(self.required - 1));
            if inside && self.classes.insert(matched) {
                return Some(text);
            }
        }
        None
    }
}
