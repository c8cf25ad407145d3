//! The decision: which layers of policy bind a caller, and which must allow.

use super::caller::{CallerType, Reach};
use super::special::Special;
use super::{Decision, Evaluator, Placed, Request};
use crate::model::Effect;

/// The part that a policy plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layer {
    Identity,
    Resource,
    Boundary,
    Session,
    Endpoint,
    Rcp,
    /// By level, from the root.
    Scp(u8),
}

impl Layer {
    /// AWS allows seven.
    pub(super) const MOST_SCP_LEVELS: u8 = 32;
    const FIRST_SCP_BIT: u8 = 6;

    const fn bit(self) -> u64 {
        1 << match self {
            Self::Identity => 0,
            Self::Resource => 1,
            Self::Boundary => 2,
            Self::Session => 3,
            Self::Endpoint => 4,
            Self::Rcp => 5,
            Self::Scp(level) => Self::FIRST_SCP_BIT + level,
        }
    }
}

/// A set of layers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Layers(u64);

impl Layers {
    const SCPS: u64 = u64::MAX << Layer::FIRST_SCP_BIT;

    pub(super) fn has(self, layer: Layer) -> bool {
        self.0 & layer.bit() != 0
    }

    pub(super) fn insert(&mut self, layer: Layer) {
        self.0 |= layer.bit();
    }

    /// The layers that have a say in `request`.
    pub(super) fn binding(request: &Request) -> Self {
        const OF_CALLER: u64 = Layer::Identity.bit() | Layer::Boundary.bit() | Layer::Session.bit();
        let of_caller = match request.caller.caller_type {
            CallerType::User | CallerType::Session | CallerType::FederatedUser => {
                OF_CALLER | Self::SCPS
            }
            CallerType::ServiceLinkedRole => OF_CALLER,
            CallerType::Root => Self::SCPS,
            _ => 0,
        };
        let linked = request.caller.caller_type == CallerType::ServiceLinkedRole;
        let rcps = if request.outside_rcps || linked { 0 } else { Layer::Rcp.bit() };
        Self(of_caller | rcps | Layer::Resource.bit() | Layer::Endpoint.bit())
    }
}

/// Why a request is decided as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ground {
    Malformed,
    NeedsNoPermission,
    Denied,
    Protected(&'static str),
    /// This layer must allow, and does not.
    Lacks(Layer),
    Allowed,
}

impl Ground {
    pub(super) fn decision(self) -> Decision {
        match self {
            Self::Allowed | Self::NeedsNoPermission => Decision::Allow,
            Self::Denied => Decision::ExplicitDeny,
            Self::Malformed | Self::Protected(_) | Self::Lacks(_) => Decision::ImplicitDeny,
        }
    }
}

/// The first part of a statement, after its action, that a request does not meet.
#[derive(Clone, Copy, Debug)]
pub(super) enum Miss {
    Resource,
    Principal,
    Condition,
}

impl Placed {
    pub(super) fn judge(&self, request: &Request, bounded: bool) -> Result<Reach, Miss> {
        let statement = &self.prepared;
        if !statement.has_resource(request, self.layer == Layer::Resource) {
            return Err(Miss::Resource);
        }
        let reach = match self.layer {
            Layer::Rcp if statement.principal.is_none() => Reach::Direct,
            Layer::Resource | Layer::Rcp | Layer::Endpoint => {
                statement.reach(request, bounded).ok_or(Miss::Principal)?
            }
            // Such a policy cannot have a principal. Heeding it in an `Allow` cannot allow too much.
            _ if statement.principal.is_some() && statement.effect == Effect::Allow => {
                statement.reach(request, bounded).map(|_| Reach::Direct).ok_or(Miss::Principal)?
            }
            _ => Reach::Direct,
        };
        match statement.tests.iter().all(|test| test.passes(request)) {
            true => Ok(reach),
            false => Err(Miss::Condition),
        }
    }
}

impl Evaluator {
    /// Decides a request.
    #[must_use]
    pub fn decide(&self, request: &Request) -> Decision {
        self.ground(request).decision()
    }

    /// The layers that were given and have a say in `request`.
    pub(super) fn in_force(&self, request: &Request) -> Layers {
        Layers(self.layers.0 & Layers::binding(request).0)
    }

    pub(super) fn ground(&self, request: &Request) -> Ground {
        if request.fault.is_some() {
            return Ground::Malformed;
        }
        if request.special == Some(Special::CallerIdentity) && request.caller.account.is_some() {
            return Ground::NeedsNoPermission;
        }
        let in_force = self.in_force(request);
        let (mut allowing, mut named, mut denied) = (Layers::default(), None, false);
        self.each_candidate(request, |index| {
            let placed = &self.statements[index];
            if !denied
                && in_force.has(placed.layer)
                && let Ok(reach) = placed.judge(request, in_force.has(Layer::Boundary))
            {
                match (placed.prepared.effect, placed.layer) {
                    (Effect::Deny, _) => denied = true,
                    (Effect::Allow, Layer::Resource) => named = named.max(Some(reach)),
                    (Effect::Allow, layer) => allowing.insert(layer),
                }
            }
        });
        match request.special {
            _ if denied => Ground::Denied,
            Some(Special::Protected(what)) => Ground::Protected(what),
            _ => lacking(request, in_force, allowing, named).map_or(Ground::Allowed, Ground::Lacks),
        }
    }
}

/// The first layer that must allow and does not. `named` is how the resource policy allows.
fn lacking(
    request: &Request,
    in_force: Layers,
    allowing: Layers,
    named: Option<Reach>,
) -> Option<Layer> {
    let silent = Layers(in_force.0 & !allowing.0);
    if silent.0 & Layers::SCPS != 0 {
        return (0..Layer::MOST_SCP_LEVELS).map(Layer::Scp).find(|&level| silent.has(level));
    }
    let caller = &request.caller;
    let outsider = caller.account.is_none();
    let guarded = matches!(request.special, Some(Special::Key | Special::Trust));
    if silent.has(Layer::Endpoint) {
        return Some(Layer::Endpoint);
    } else if named.is_none() && (outsider || guarded || request.cross_account) {
        return Some(Layer::Resource);
    }
    // Across accounts, the caller's side must allow however closely the resource policy names it.
    let named = named.filter(|_| !request.cross_account);
    if outsider || caller.caller_type == CallerType::Root || named == Some(Reach::Direct) {
        None
    } else if !allowing.has(Layer::Identity) && named != Some(Reach::Role) {
        Some(Layer::Identity)
    } else if silent.has(Layer::Boundary) {
        Some(Layer::Boundary)
    } else {
        let needed =
            in_force.has(Layer::Session) || caller.caller_type == CallerType::FederatedUser;
        (needed && !allowing.has(Layer::Session)).then_some(Layer::Session)
    }
}
