//! The text of a value as its author wrote it, with what is known of each hole in it.

use crate::collect::CollectVec;
use crate::model::{HOLE, Hole, Value};
use crate::search::Search;
use crate::syntax::has_hole;
use crate::syntax::variable::{Segment, segments};

/// What may fill one [`HOLE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filling {
    /// Anything, wildcards and variables included.
    AnyText,
    /// Text with no `/`, wildcard or variable.
    Segment { may_be_empty: bool },
    /// The same wherever it stands, in either policy.
    Pseudo(PseudoParameter),
    /// One field, by its index, of the ARN of the resource that holds the policy.
    HolderField(usize),
}

/// What CloudFormation says of the place where a stack is deployed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PseudoParameter {
    Partition,
    Region,
    AccountId,
}

impl Filling {
    /// Whether two such holes may differ.
    fn is_free(self) -> bool {
        matches!(self, Self::AnyText | Self::Segment { .. })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SourceText {
    pub(crate) text: String,
    /// One for each [`HOLE`] in `text`.
    pub(crate) fillings: Vec<Filling>,
}

impl SourceText {
    pub(crate) fn known(text: &str) -> Self {
        Self { text: text.to_owned(), fillings: Vec::new() }
    }

    pub(crate) fn unknown() -> Self {
        Self { text: HOLE.to_string(), fillings: vec![Filling::AnyText] }
    }

    /// Whether `value` is the text that it seems to be.
    pub(crate) fn is_plain(value: &Value) -> bool {
        !value.is_unresolved() && !has_hole(value.text_with_holes())
    }

    /// `holes` is what the outline shows of the holes in `value`.
    pub(crate) fn of(value: &Value, holes: &[Hole]) -> Self {
        let text = value.text_with_holes();
        if Self::is_plain(value) {
            return Self::known(text);
        } else if may_join_with_fillings(text) {
            return Self::unknown();
        }
        let count = text.matches(HOLE).count();
        let fillings = match value.as_intrinsic() {
            Some(intrinsic) => intrinsic.pseudo_parameters().map(from_parameter).collect_vec(),
            None => holes.iter().map(from_hole).collect_vec(),
        };
        let fillings =
            if fillings.len() == count { fillings } else { vec![Filling::AnyText; count] };
        Self { text: text.to_owned(), fillings }
    }

    /// Whether the same text may mean something else in another place.
    pub(crate) fn has_free_hole(&self) -> bool {
        self.fillings.iter().any(|filling| filling.is_free())
    }

    /// Whether some of it is only known once the policy is finished or deployed.
    pub(crate) fn has_unknown_text(&self) -> bool {
        self.fillings.iter().any(|filling| !matches!(filling, Filling::HolderField(_)))
    }

    /// The text with each hole replaced.
    pub(crate) fn filled(&self, text_of: &dyn Fn(Filling) -> &'static str) -> String {
        let mut filled = String::new();
        for (index, part) in self.text.split(HOLE).enumerate() {
            filled.push_str(part);
            filled.push_str(self.fillings.get(index).map_or("", |&filling| text_of(filling)));
        }
        filled
    }
}

/// Whether fixed text could become part of a dynamic reference or a variable, and so not stay as it is.
fn may_join_with_fillings(text: &str) -> bool {
    let is_loose = |segment| match segment {
        Segment::Text(text) => text.contains(['{', '}']) || text.includes("$\u{ffff}"),
        _ => false,
    };
    text.includes("{{") || text.includes("}}") || segments(text).any(is_loose)
}

fn from_hole(hole: &Hole) -> Filling {
    match hole.is_segment {
        true => Filling::Segment { may_be_empty: hole.may_be_empty },
        false => Filling::AnyText,
    }
}

fn from_parameter(name: Option<&str>) -> Filling {
    match name {
        Some("AWS::Partition") => Filling::Pseudo(PseudoParameter::Partition),
        Some("AWS::Region") => Filling::Pseudo(PseudoParameter::Region),
        Some("AWS::AccountId") => Filling::Pseudo(PseudoParameter::AccountId),
        _ => Filling::AnyText,
    }
}
