//! Values that are chosen at run time from text that is known now.

use iam_policy_core::__private::{Draft, HOLE, Part, Site, check};
use iam_policy_core::{Kind, Version};

use super::Lowering;
use super::value::{Slot, UNKNOWN, fixed_text};
use crate::diagnostics::Place;
use crate::syntax::choice::Branch;

impl Lowering<'_> {
    /// The checker and the prover must not count on any one branch, so the policy's model gets an
    /// unknown value, and the branches are checked apart.
    pub(super) fn branches(&mut self, place: Place, branches: &[Branch], slot: Slot) {
        self.needs_run_time(place);
        let mut apart = Draft::new(Some(Version::V2012_10_17), false);
        for &(rule, level) in &self.levels {
            apart.level(rule, level);
        }
        apart.deny();
        apart.action(false, true);
        let draft = std::mem::replace(&mut self.draft, apart);
        let sites = self.places.sites.len();
        for (head, node) in branches {
            let outer = self.out.open_block();
            self.value(node, slot);
            self.out.close_block(outer, head);
        }
        self.places.sites.truncate(sites);
        let (apart, levels) = std::mem::replace(&mut self.draft, draft).into_parts();
        if slot != Slot::Action {
            return self.draft.sketch(UNKNOWN);
        }
        for finding in check(&apart, Some(Kind::Identity), &levels) {
            if let Site::In(_, Part::Action(index)) = finding.site()
                && !finding.rule().starts_with("redundant")
            {
                self.diagnostics.finding(branches[index].1.place, "", &finding);
            }
        }
        let service =
            |(_, node): &Branch| Some(fixed_text(node, slot)?.split_once(':')?.0.to_owned());
        let mut services = branches.iter().map(service);
        match services
            .next()
            .flatten()
            .filter(|first| services.all(|other| other.as_ref() == Some(first)))
        {
            Some(service) => self.draft.sketch(&format!("{service}:{HOLE}")),
            None => self.draft.sketch(UNKNOWN),
        }
    }
}
