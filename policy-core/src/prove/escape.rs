//! `never`, `not_public` and `within`: that no request gets through an `Allow` where it should not.

use std::collections::HashSet;

use super::budget::Budget;
use super::classes::{Classes, Shape, may_meet};
use super::public::{Exposure, Pins, is_loose_arn};
use super::search::{Found, Referee, Search};
use super::set::Member;
use super::sketch::Sketch;
use super::{Counterexample, Doubt, Question, Verdict};
use crate::model::Policy;
use crate::syntax::glob;
use crate::wording::Quoted;

#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Never,
    NotPublic,
    Within(&'a Policy),
}

/// What another statement does about an `Allow`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A `Deny` in the same policy.
    Deny,
    /// An `Allow` in the boundary.
    Grant,
    /// A `Deny` in the boundary.
    Limit,
}

#[derive(Clone, Copy)]
pub(super) struct Rival<'a> {
    pub(super) sketch: &'a Sketch,
    pub(super) role: Role,
    /// Its principal and conditions are met wherever the `Allow`'s are.
    follows: bool,
    /// It is sure to hold the action at hand.
    has_action: bool,
}

/// The most classes of one `Allow` in which to look for a counterexample.
const MOST_SEARCHES: usize = 48;

struct Proof<'a> {
    question: &'a Question<'a>,
    goal: Goal<'a>,
    pins: Option<&'a Pins>,
    referee: Referee<'a>,
    budget: &'a Budget,
    searches: usize,
    doubt: Option<Doubt>,
    found: Option<(Found, &'a Sketch)>,
}

pub(super) fn prove(policy: &Policy, question: &Question<'_>, goal: Goal<'_>) -> Verdict {
    let budget = &Budget::full();
    let statements = Sketch::all(policy);
    let boundary = if let Goal::Within(boundary) = goal { Some(boundary) } else { None };
    let bounds = boundary.map_or_else(Vec::new, Sketch::all);
    let pins = matches!(goal, Goal::NotPublic).then(|| Pins::new(&statements));

    let (allows, denies): (Vec<&Sketch>, Vec<&Sketch>) =
        statements.iter().partition(|s| s.is_allow());
    let (grants, mut limits): (Vec<&Sketch>, Vec<&Sketch>) =
        bounds.iter().partition(|s| s.is_allow());
    // What the policy denies itself, the boundary may deny as well.
    limits.retain(|limit| !is_covered(limit, &denies, budget));
    let mut rivals = Vec::new();
    for (role, sketches) in [(Role::Deny, &denies), (Role::Grant, &grants), (Role::Limit, &limits)]
    {
        let relevant = sketches.iter().filter(|s| s.actions.may_meet(&question.action, budget));
        rivals.extend(relevant.map(|sketch| Rival {
            sketch,
            role,
            follows: false,
            has_action: false,
        }));
    }

    let referee = Referee::new(policy, boundary);
    let pins = pins.as_ref();
    let mut proof =
        Proof { question, goal, pins, referee, budget, searches: 0, doubt: None, found: None };
    for allow in allows {
        let exposure = pins.map_or(Exposure::Anyone, |pins| pins.exposure(allow));
        if exposure == Exposure::Nobody
            || !allow.actions.may_meet(&question.action, budget)
            || (limits.is_empty() && is_covered(allow, &grants, budget))
        {
            continue;
        }
        for rival in &mut rivals {
            let fences =
                |pins: &Pins| exposure == Exposure::Anyone && pins.is_fence(rival.sketch, budget);
            rival.follows = rival.sketch.follows_from(&[allow], budget) || pins.is_some_and(fences);
        }
        proof.searches = 0;
        proof.actions(allow, &rivals);
        if budget.is_spent() {
            proof.doubt.get_or_insert(Doubt::too_hard(allow.index));
        }
        if proof.is_over() {
            break;
        }
    }
    proof.verdict(&rivals)
}

/// Whether one of `others` applies wherever `sketch` does.
fn is_covered(sketch: &Sketch, others: &[&Sketch], budget: &Budget) -> bool {
    // A boundary is often a copy, so the statement in the same place comes first.
    let (before, rest) =
        others.split_at(others.partition_point(|other| other.index < sketch.index));
    let mut others = rest.iter().chain(before).take_while(|_| budget.spend(4));
    others.any(|other| other.covers(sketch, budget))
}

/// Whether the rivals that `hold` a set of requests leave none of it to the `Allow`.
fn settled(
    rivals: &[Rival<'_>],
    holds: &dyn Fn(usize) -> bool,
    unlimited: &dyn Fn() -> bool,
) -> bool {
    let any =
        |role| (0..rivals.len()).any(|i| rivals[i].role == role && rivals[i].follows && holds(i));
    any(Role::Deny) || (any(Role::Grant) && unlimited())
}

impl<'a> Proof<'a> {
    fn is_over(&self) -> bool {
        self.budget.is_spent() || self.found.as_ref().is_some_and(|(found, _)| found.plain)
    }

    fn is_done_with_statement(&self) -> bool {
        self.is_over() || self.searches >= MOST_SEARCHES
    }

    /// Goes through the classes of actions that `allow` may hold.
    fn actions(&mut self, allow: &'a Sketch, rivals: &[Rival<'a>]) {
        let (budget, asked) = (self.budget, self.question.action.as_slice());
        let has_resources: Vec<bool> = (rivals.iter())
            .map(|rival| rival.follows && rival.sketch.resources.covers(&allow.resources, budget))
            .collect();
        let mut seen = HashSet::new();
        for region in
            allow.actions.regions().iter().filter(|region| may_meet(&region.widest, asked))
        {
            let holds = |i: usize| {
                has_resources[i]
                    && rivals[i].sketch.actions.covers_region(&allow.actions, region, budget)
            };
            let unlimited = || {
                let mut limits = rivals.iter().filter(|rival| rival.role == Role::Limit);
                !limits.any(|limit| limit.sketch.actions.may_meet(&region.widest, budget))
            };
            if !budget.spend(1 + rivals.len()) {
                return;
            } else if settled(rivals, &holds, &unlimited) {
                continue;
            }
            let others = rivals.iter().flat_map(|rival| rival.sketch.actions.patterns());
            let mut others = others.chain(allow.actions.exclusions());
            for action in Classes::new(Shape::Action, &[&region.widest, asked], &mut others, budget)
            {
                let (mut live, mut signature) = (Vec::new(), Vec::new());
                for (index, rival) in rivals.iter().enumerate() {
                    let actions = &rival.sketch.actions;
                    if budget.spend(actions.weight) && actions.may(&action) {
                        let has_action = actions.must(&action);
                        live.push(Rival { has_action, ..*rival });
                        signature.push((index, has_action));
                    }
                }
                if budget.spend(allow.actions.weight)
                    && allow.actions.may(&action)
                    && seen.insert((allow.actions.must(&action), signature))
                {
                    self.resources(allow, &live, &action);
                }
                if self.is_done_with_statement() {
                    return;
                }
            }
        }
    }

    /// Goes through the classes of resources for one action. `rivals` are those that may hold it.
    fn resources(&mut self, allow: &'a Sketch, rivals: &[Rival<'a>], action: &[u8]) {
        let (budget, asked) = (self.budget, self.question.resource.as_slice());
        let limits: Vec<&Sketch> = (rivals.iter())
            .filter(|rival| rival.role == Role::Limit && !rival.sketch.excludes(allow, budget))
            .map(|rival| rival.sketch)
            .collect();
        for region in
            allow.resources.regions().iter().filter(|region| may_meet(&region.widest, asked))
        {
            let has_region: Vec<bool> = (rivals.iter())
                .map(|r| {
                    r.has_action
                        && r.sketch.resources.covers_region(&allow.resources, region, budget)
                })
                .collect();
            if !budget.spend(1 + rivals.len()) {
                return;
            } else if settled(rivals, &|i| has_region[i], &|| limits.is_empty()) {
                continue;
            }
            let others = rivals.iter().flat_map(|rival| rival.sketch.resources.patterns());
            let mut others = others.chain(allow.resources.exclusions());
            for resource in
                Classes::new(Shape::Resource, &[&region.widest, asked], &mut others, budget)
            {
                let holds = |i: usize| {
                    let resources = &rivals[i].sketch.resources;
                    has_region[i]
                        || (rivals[i].has_action
                            && budget.spend(resources.weight)
                            && resources.must(&resource))
                };
                // A limit does no harm where the policy denies whatever it would.
                let harmless = |limit: &&Sketch| {
                    let denies = |i: usize| {
                        rivals[i].role == Role::Deny
                            && holds(i)
                            && rivals[i].sketch.follows_from(&[allow, limit], budget)
                    };
                    budget.spend(limit.resources.weight + rivals.len())
                        && (!limit.resources.may(&resource) || (0..rivals.len()).any(denies))
                };
                if budget.spend(allow.resources.weight + rivals.len())
                    && allow.resources.may(&resource)
                    && !settled(rivals, &holds, &|| limits.iter().all(harmless))
                {
                    self.suspect(allow, rivals, action, region, &resource);
                }
                if self.is_done_with_statement() {
                    return;
                }
            }
        }
    }

    fn search<'s>(
        &'s self,
        allow: &'s Sketch,
        rivals: &'s [Rival<'s>],
        budget: &'s Budget,
    ) -> Search<'s> {
        let Self { question, pins, referee, .. } = self;
        Search { allow, rivals, question, pins: *pins, referee, budget }
    }

    /// Looks for a request that gets through, in a class where one might.
    fn suspect(
        &mut self,
        allow: &'a Sketch,
        rivals: &[Rival<'a>],
        action: &[u8],
        region: &Member,
        resource: &[u8],
    ) {
        self.searches += 1;
        let found = self.search(allow, rivals, self.budget).run(action, &region.widest, resource);
        if let Some(found) = found.filter(|found| found.plain || self.found.is_none()) {
            self.found = Some((found, allow));
        }
        if self.doubt.is_none() && !self.budget.is_spent() {
            self.doubt = Some(Doubt::new(self.reason(allow, rivals, action), allow.index));
        }
    }

    fn reason(&self, allow: &Sketch, rivals: &[Rival<'_>], action: &[u8]) -> String {
        let action = super::samples::real_action(
            action,
            allow.source.actions(),
            self.question,
            &mut |name| {
                let name = glob::action(name);
                let denied = |r: &Rival<'_>| r.follows && r.sketch.actions.must(&name);
                allow.actions.may(&name) && !rivals.iter().any(denied)
            },
        );
        let what = match self.goal {
            Goal::Never => "",
            Goal::NotPublic => " to anyone",
            Goal::Within(_) => " beyond the boundary",
        };
        let unsure =
            |rival: &&Rival<'_>| rival.sketch.is_vague() || !rival.sketch.source.is_certain();
        let cause = match (allow.index, rivals.iter().find(unsure)) {
            (None, _) => "only a `Deny` that is always there can rule that out".to_owned(),
            _ if allow.is_vague() => {
                "that depends on a part of it that is not known yet".to_owned()
            }
            (_, Some(rival)) => {
                let place = if rival.role == Role::Deny { "" } else { " of the boundary" };
                let name = rival.sketch.name();
                format!(
                    "that depends on {name}{place}, which is not fully known or not always there"
                )
            }
            _ if matches!(self.goal, Goal::NotPublic) && allow.facts.iter().any(is_loose_arn) => {
                "under `StringLike`, a `*` can run across an ARN's fields; `ArnLike` keeps them apart".to_owned()
            }
            _ => {
                "its principals, conditions and variables are not known to rule that out".to_owned()
            }
        };
        format!("{} may allow {}{what}: {cause}", allow.name(), Quoted(&action))
    }

    fn verdict(mut self, rivals: &[Rival<'_>]) -> Verdict {
        let Some((found, allow)) = self.found.take() else {
            return self.doubt.map_or(Verdict::Proved, Verdict::Unknown);
        };
        let request = self.search(allow, rivals, &Budget::small()).polish(found);
        let beyond =
            if matches!(self.goal, Goal::Within(_)) { ", and the boundary does not" } else { "" };
        let message = format!("{} allows {request}{beyond}", allow.name());
        Verdict::Broken(Counterexample::new(request, allow.index, message))
    }
}
