//! Policies of which only a part is known: a macro's source, or a template before it is deployed.

mod conditions;
mod template;
mod values;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{BuildHasherDefault, DefaultHasher};

use super::{Part, Pointers, Policy, Site, Statement};
use crate::collect::CollectVec;

/// Sites and arms are counted off and not chosen, so their tables can do without a random seed.
type Unseeded = BuildHasherDefault<DefaultHasher>;

/// Everything that a finished policy may hold, and which of it depends on a choice.
///
/// The policy has the statements, tests and list items of every arm side by side. Text that is
/// not known is a [`HOLE`](super::HOLE). The rules and the prover read this, and so need to know
/// neither Rust nor CloudFormation.
#[derive(Clone, Debug)]
pub struct Outline<'a> {
    /// The parts of every arm.
    pub policy: Cow<'a, Policy>,
    /// Further statements are added, of which nothing is known.
    pub has_spliced_statements: bool,
    /// Each `if`, `match`, `for` or `Fn::If`. One that is inside another comes after it.
    pub choices: Vec<Choice>,
    /// The innermost arm around a statement (`Part::Whole`), a test (`Part::Key`) or a value.
    /// A part without an entry is there whenever what holds it is.
    pub arms: BTreeMap<Site, Arm>,
    /// What the source shows of the holes in a value, in order. Other holes may be any text.
    pub holes: HashMap<Site, Vec<Hole>, Unseeded>,
    /// The texts that a `Sid`, an `Id` or a key may be. The policy has one hole there.
    pub alternatives: Vec<(Site, String)>,
    /// Values inside a side of a `Fn::If`, other than a side that is one string. Programs that have
    /// a fault there must keep compiling, so it is at most a warning.
    pub at_most_warning: HashSet<Site, Unseeded>,
    /// Sides of a `Fn::If` that leave tests out. No part need be in such an arm, yet a statement is
    /// wider there.
    pub arms_without_tests: HashSet<Arm, Unseeded>,
    /// Where each part comes from. It is empty unless intrinsics were expanded.
    origins: HashMap<Site, Origin, Unseeded>,
}

/// The place of a part before intrinsics were expanded.
#[derive(Clone, Debug)]
struct Origin {
    site: Site,
    /// The JSON pointer to it from what holds it.
    path: String,
}

/// A place where the finished policy takes one of several ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    /// The arm that it stands in.
    pub within: Option<Arm>,
    /// How its arms are taken.
    pub kind: ChoiceKind,
}

/// How the arms of a [`Choice`] are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChoiceKind {
    /// Exactly one of this many. An `if` without `else` has an empty second arm.
    OneOf(usize),
    /// Its one arm, any number of times or never. Its holes differ from one time to the next.
    Loop,
}

/// One side of a [`Choice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arm {
    /// The index in [`Outline::choices`].
    pub choice: usize,
    /// The index among that choice's arms.
    pub index: usize,
}

/// What the source shows of one hole.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hole {
    /// As written, such as `bucket` or `cfg::BUCKET`.
    pub name: String,
    /// `:segment`: whatever fills it has no `/`, wildcard or variable, and is not `.` or `..`.
    pub is_segment: bool,
    /// `:or_empty`.
    pub may_be_empty: bool,
}

impl<'a> Outline<'a> {
    /// The outline with no choices, which takes `policy` as it stands.
    pub fn plain(policy: Cow<'a, Policy>) -> Self {
        Self {
            policy,
            has_spliced_statements: false,
            choices: Vec::new(),
            arms: BTreeMap::new(),
            holes: HashMap::default(),
            alternatives: Vec::new(),
            at_most_warning: HashSet::default(),
            arms_without_tests: HashSet::default(),
            origins: HashMap::default(),
        }
    }

    /// The outline of a policy that may come from a template. See [`Self::expand_intrinsics`].
    pub fn of(policy: &'a Policy) -> Self {
        Self::plain(Cow::Borrowed(policy)).expand_intrinsics()
    }

    /// This outline with nothing left that CloudFormation decides but the text of values.
    ///
    /// - Each side of a `Fn::If` is an arm. One for `Effect` or `Principal` gives a copy of the
    ///   statement for each side. Other sides stand next to each other, so an operator or a key may
    ///   appear twice, and a list whose items are all in arms may end up empty.
    /// - `AWS::NoValue` is gone, with the key or the principal type that it is the whole value of.
    /// - An unknown statement is gone, and `has_spliced_statements` is set.
    /// - An unknown `Condition` or object of keys is one test whose key is a lone hole. Whatever its
    ///   operator, it may pass or fail for any request.
    /// - An unknown `Principal` is `Principals::Unknown`.
    /// - A hole that is `AWS::AccountId`, `AWS::Partition` or `AWS::Region` has that name.
    #[must_use]
    pub fn expand_intrinsics(self) -> Self {
        match self.policy.statements.iter().find_map(Statement::template_code) {
            Some(code) => (code.expand)(self),
            None => self,
        }
    }

    pub(super) fn expanded(self) -> Self {
        let has_choices = template::has_choices(&self.policy);
        let mut outline = if has_choices { template::Expansion::run(&self) } else { self };
        outline.name_pseudo_parameters();
        outline
    }

    fn name_pseudo_parameters(&mut self) {
        for (index, statement) in self.policy.statements.iter().enumerate() {
            statement.each_value(&mut |part, value| {
                if let Some(call) = value.as_intrinsic()
                    && call.pseudo_parameters().any(|name| name.is_some())
                {
                    let hole = |name: Option<&str>| Hole {
                        name: name.unwrap_or_default().to_owned(),
                        ..Hole::default()
                    };
                    let holes = call.pseudo_parameters().map(hole).collect_vec();
                    self.holes.insert(Site::In(index, part), holes);
                }
            });
        }
    }

    /// The site that the part at `site` had before intrinsics were expanded. For a part inside an
    /// intrinsic, it is the intrinsic's.
    pub fn source(&self, site: Site) -> Site {
        let Site::In(index, part) = site else { return site };
        let statement = || self.origins.get(&Site::In(index, Part::Whole)).map(|whole| whole.site);
        match (self.origins.get(&site), statement()) {
            (Some(origin), _) => origin.site,
            (None, Some(Site::In(index, _))) => Site::In(index, part),
            (None, _) => site,
        }
    }

    /// The JSON pointer to the part at `site`, in the document as it is written.
    pub fn pointer(&self, site: Site) -> String {
        let Site::In(index, part) = site else { return Pointers::new(&self.policy).of(site) };
        let path = |part| Some(self.origins.get(&Site::In(index, part))?.path.as_str());
        let statement = match path(Part::Whole) {
            Some(path) => path.to_owned(),
            None => self.policy.unbranched_pointer(index),
        };
        statement + &self.policy.statements[index].pointer_by(part, &path)
    }

    /// The arms around the part at `site`, from the innermost.
    pub fn arms_around(&self, site: Site) -> impl Iterator<Item = Arm> {
        std::iter::successors(self.arms.get(&site).copied(), |arm| self.choices[arm.choice].within)
    }
}
