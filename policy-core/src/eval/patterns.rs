//! A list of resources or string operands, prepared for matching.

use super::Request;
use crate::syntax::glob;
use crate::syntax::index::PatternIndex;
use crate::syntax::template::Template;

#[derive(Clone, Debug)]
pub(super) struct Patterns {
    /// One of them is the lone `*`.
    all: bool,
    fixed: PatternIndex,
    /// Those with policy variables.
    pub(super) varying: Vec<Template>,
}

impl Patterns {
    pub(super) fn new(templates: Vec<Template>) -> Self {
        let (mut fixed, mut varying) = (Vec::new(), Vec::new());
        for template in templates {
            match template.fixed() {
                Some(pattern) => fixed.push((pattern, 0)),
                None => varying.push(template),
            }
        }
        let all = fixed.iter().any(|(pattern, _)| *pattern == [glob::ANY]);
        Self { all, fixed: PatternIndex::new(fixed), varying }
    }

    pub(super) fn matches(&self, text: &[u8], request: &Request) -> bool {
        self.all
            || self.fixed.matching(text).next().is_some()
            || self.varying.iter().any(|template| {
                request.resolve(template).is_some_and(|pattern| glob::matches(&pattern, text))
            })
    }
}
