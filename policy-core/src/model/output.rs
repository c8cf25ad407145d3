//! The text that an intrinsic comes to, as far as the template shows it.

use super::{HOLE, Intrinsic, Tree};
use crate::search::Search;

/// The pseudo parameters that are always one field of an ARN.
const ARN_FIELDS: [&str; 3] = ["AWS::AccountId", "AWS::Partition", "AWS::Region"];

/// A longer separator could make the text far larger than the `Fn::Join` that gives it.
const LONGEST_SEPARATOR: usize = 16;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Output {
    /// It has a [`HOLE`] for each part that CloudFormation supplies.
    pub(super) text: String,
    /// The offset and the name of each hole that is one of [`ARN_FIELDS`], in order.
    arn_fields: Vec<(usize, &'static str)>,
}

impl Output {
    pub(super) fn of(function: &str, argument: &Tree) -> Self {
        let mut output = Self::default();
        output.push_call(function, argument);
        output
    }

    pub(super) fn pseudo_parameters(&self) -> impl Iterator<Item = Option<&'static str>> {
        let mut named = self.arn_fields.iter().peekable();
        let name = move |(offset, _)| named.next_if(|(at, _)| *at == offset).map(|(_, name)| *name);
        self.text.match_indices(HOLE).map(name)
    }

    fn push_call(&mut self, function: &str, argument: &Tree) {
        if let ("Fn::Join", Tree::List(arguments)) = (function, argument)
            && let [Tree::Text(separator), Tree::List(parts)] = arguments.as_slice()
            && separator.len() <= LONGEST_SEPARATOR
        {
            self.push_joined(separator, parts);
        } else if let Some(template) = Intrinsic::sub_text(function, argument) {
            self.push_substituted(template, argument);
        } else if let ("Ref", Tree::Text(name)) = (function, argument) {
            self.push_parameter(name);
        } else {
            self.text.push(HOLE);
        }
    }

    fn push_joined(&mut self, separator: &str, parts: &[Tree]) {
        for (index, part) in parts.iter().enumerate() {
            if part.may_vanish() {
                self.text.push(HOLE);
                continue;
            } else if index > 0 && !parts[index - 1].may_vanish() {
                self.text.push_str(separator);
            }
            match (part, part.as_call()) {
                (Tree::Text(text) | Tree::Bare(text), _) => self.text.push_str(text),
                (_, Some((function, argument))) => self.push_call(function, argument),
                _ => self.text.push(HOLE),
            }
        }
    }

    fn push_substituted(&mut self, mut rest: &str, argument: &Tree) {
        while let Some((before, after)) = rest.split_at_text("${") {
            self.text.push_str(before);
            if let Some(escaped) = after.strip_prefix('!') {
                self.text.push_str("${");
                rest = escaped;
            } else {
                let (name, after) = after.split_once('}').unwrap_or_default();
                match ARN_FIELDS.contains(&name) && !may_define(argument, name) {
                    true => self.push_parameter(name),
                    false => self.text.push(HOLE),
                }
                rest = after;
            }
        }
        self.text.push_str(rest);
    }

    fn push_parameter(&mut self, name: &str) {
        let field = ARN_FIELDS.into_iter().find(|field| *field == name);
        self.arn_fields.extend(field.map(|field| (self.text.len(), field)));
        self.text.push(HOLE);
    }
}

/// Whether the map of variables in this argument of `Fn::Sub` may give `name` a value of its own.
fn may_define(argument: &Tree, name: &str) -> bool {
    /// Past this many variables, looking through them for each `${…}` would take quadratic time.
    const MOST_SEARCHED: usize = 64;
    let Tree::List(arguments) = argument else { return false };
    match arguments.get(1) {
        Some(Tree::Object(map)) if map.len() <= MOST_SEARCHED => {
            map.iter().any(|(own, _)| own == name || Intrinsic::looks_like_function(own))
        }
        _ => true,
    }
}
