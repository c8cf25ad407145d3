//! Values that are chosen at run time from text that is known now.

use iam_policy_core::__private::{Draft, HOLE};

use super::Lowering;
use super::value::{Slot, UNKNOWN, fixed_text};
use crate::diagnostics::Place;
use crate::syntax::Shape;
use crate::syntax::choice::Branch;

impl Lowering<'_> {
    /// The model gets one unknown value, and the branches' texts are noted as its alternatives.
    pub(super) fn branches(&mut self, place: Place, branches: &[Branch], slot: Slot) {
        self.needs_run_time(place);
        let draft = std::mem::replace(&mut self.draft, Draft::new(None, false));
        let (sites, alternatives) = (self.places.sites.len(), self.alternatives.len());
        for (head, node) in branches {
            let outer = self.out.open_block();
            self.value(node, slot);
            self.out.close_block(outer, head);
        }
        self.draft = draft;
        self.places.sites.truncate(sites);
        let nested = self.alternatives.split_off(alternatives);

        // Guarantees can then rule out every other service.
        let service =
            |(_, node): &Branch| Some(fixed_text(node, slot)?.split_once(':')?.0.to_owned());
        let mut services = branches.iter().map(service);
        let first = services.next().flatten().filter(|_| slot == Slot::Action);
        match first.filter(|first| services.all(|other| other.as_ref() == Some(first))) {
            Some(service) => self.draft.sketch(&format!("{service}:{HOLE}")),
            None => self.draft.sketch(UNKNOWN),
        }

        let site = self.draft.site();
        self.alternatives.extend(nested.into_iter().map(|(_, text, place)| (site, text, place)));
        for (_, node) in branches {
            let text = match &node.shape {
                Shape::Text(text) => Some(text.value.clone()),
                _ => fixed_text(node, slot),
            };
            self.alternatives.extend(text.map(|text| (site, text, node.place)));
        }
    }
}
