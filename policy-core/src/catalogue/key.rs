//! Condition keys and their types.

use super::data;
use super::placeholder::{Piece, pieces};
use super::table::{Row, Table};
use crate::model::Family;
use crate::syntax::{self, glob};

/// A condition key in the catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    row: Row,
    /// Not tied to the actions of one service.
    pub(crate) global: bool,
}

/// The key that `name` is, or is an instance of, ignoring case.
pub(crate) fn find(name: &str) -> Option<Key> {
    let global = search(&data::GLOBAL_KEYS, name).map(|row| Key { row, global: true });
    global.or_else(|| search(&data::KEYS, name).map(|row| Key { row, global: false }))
}

fn search(table: &Table, name: &str) -> Option<Row> {
    let Some(stem) = stem(name) else { return table.find(name) };
    let lower = name.to_ascii_lowercase();
    let fitting = table.starting_with(stem).filter(|row| {
        let mut pattern = Vec::new();
        for piece in pieces(row.name) {
            match piece {
                Piece::Text(text) => pattern.extend(text.to_ascii_lowercase().bytes()),
                Piece::Placeholder(_) => pattern.extend([glob::ONE, glob::ANY]),
            }
        }
        glob::matches(&pattern, lower.as_bytes())
    });
    // Of `a/${X}` and `a/${X}/b`, the longer says more.
    fitting.max_by_key(|row| (syntax::find(row.name, b'$').is_none(), row.name.len()))
}

/// The text through the first `/` or `:` after the prefix. Placeholders only come after that.
pub(crate) fn stem(name: &str) -> Option<&str> {
    let (prefix, rest) = syntax::cut(name, b':')?;
    let end = match (syntax::find(rest, b'/'), syntax::find(rest, b':')) {
        (Some(slash), Some(colon)) => slash.min(colon),
        (slash, colon) => slash.or(colon)?,
    };
    Some(name.split_at(prefix.len() + end + 2).0)
}

/// The keys whose names begin with `text`, ignoring case. Global keys come first.
pub(crate) fn starting_with(text: &str) -> impl Iterator<Item = Key> + use<> {
    let global = data::GLOBAL_KEYS.starting_with(text).map(|row| Key { row, global: true });
    let others = data::KEYS.starting_with(text).map(|row| Key { row, global: false });
    global.chain(others)
}

impl Key {
    /// With its placeholders, as in `aws:ResourceTag/${TagKey}`.
    pub(crate) fn name(self) -> &'static str {
        self.row.name
    }

    /// AWS's names for its types. A few keys have more than one.
    pub(crate) fn types(self) -> impl Iterator<Item = &'static str> {
        self.row.list(0, b' ')
    }

    /// The operators made for each of its types.
    pub(crate) fn families(self) -> impl Iterator<Item = Family> {
        self.types().map(|name| match name.strip_prefix("ArrayOf").unwrap_or(name) {
            "ARN" => Family::Arn,
            "Bool" => Family::Bool,
            "Numeric" => Family::Numeric,
            "Date" => Family::Date,
            "IPAddress" => Family::Ip,
            _ => Family::String,
        })
    }

    /// A request always holds a list here. A key that differs by service is neither this nor single.
    pub(crate) fn is_multivalued(self) -> bool {
        self.types().all(|name| name.starts_with("ArrayOf"))
    }

    pub(crate) fn is_single_valued(self) -> bool {
        !self.types().any(|name| name.starts_with("ArrayOf"))
    }

    pub(crate) fn prefix(self) -> &'static str {
        syntax::cut(self.row.name, b':').map_or("", |(prefix, _)| prefix)
    }

    /// The services whose actions may carry it.
    pub(crate) fn services(self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.prefix()).chain(self.borrowers())
    }

    /// Whether the catalogue lists it for any action or resource type.
    pub(crate) fn has_actions(self) -> bool {
        let lists_it = |table: &Table, field: usize, service: &str| {
            let mut rows = table.starting_with(&format!("{service}:"));
            rows.any(|row| row.list(field, b' ').any(|key| key.eq_ignore_ascii_case(self.name())))
        };
        self.services().any(|service| {
            lists_it(&data::ACTION_KEYS, 0, service) || lists_it(&data::RESOURCE_TYPES, 1, service)
        })
    }

    /// The services that list it although its prefix is not theirs.
    pub(crate) fn borrowers(self) -> impl Iterator<Item = &'static str> {
        self.row.list(1, b' ')
    }
}
