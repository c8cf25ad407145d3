//! Rules that rest on the catalogue, or on another list that AWS adds to.

mod actions;
mod arns;
mod key_actions;
mod key_types;
mod keys;
mod principals;
mod regions;
mod resources;

use crate::check::Rule;

pub(in crate::check) const RULES: &[&[Rule]] = &[
    actions::RULES,
    keys::RULES,
    key_types::RULES,
    key_actions::RULES,
    arns::RULES,
    resources::RULES,
    regions::RULES,
    principals::RULES,
];

/// A help that ends in how to get past a catalogue that is out of date.
fn dated(help: Option<String>, rule: &str) -> String {
    let date = crate::catalogue::date();
    let note = format!("the catalogue is from {date}; `#![allow({rule})]` accepts something newer");
    match help {
        Some(help) => format!("{help}; note: {note}"),
        None => note,
    }
}
