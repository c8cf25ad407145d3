//! What the source alone settles, where a guarantee's own strings may have holes.

use super::{Failure, Guarantee, prove_in_force};
use crate::Kind;
use crate::model::{HOLE, Outline};
use crate::search::Search;
use crate::syntax::{arn, has_hole};

/// Proves `guarantee` for every finished policy of `outline`, and every text in its own holes.
pub fn prove_on_source(
    outline: &Outline<'_>,
    kind: Option<Kind>,
    guarantee: Guarantee<'_>,
) -> Result<(), Failure> {
    let prove = |guarantee: Guarantee<'_>| prove_in_force(outline, kind, guarantee);
    let (action, resource, is_never) = match guarantee {
        Guarantee::Allows { action, resource } => (action, resource, false),
        Guarantee::Never { action, resource } => (action, resource, true),
        _ => return prove(guarantee),
    };
    if !has_hole(action) && !has_hole(resource) {
        return prove(guarantee);
    }
    // A guarantee that holds of all the requests that a pattern matches holds of any part of them.
    let (any_action, any_resource) = (&widest_action(action), &widest_resource(resource));
    let allows = |action| {
        // To `allows`, a lone `*` is the resource of an action that takes none.
        let is_every_resource = has_hole(resource) && any_resource == "*";
        let on_arns = match is_every_resource {
            true => prove(Guarantee::Allows { action, resource: "arn:*" }),
            false => Ok(()),
        };
        on_arns.and_then(|()| prove(Guarantee::Allows { action, resource: any_resource }))
    };
    let never = || prove(Guarantee::Never { action: any_action, resource: any_resource });
    let Err(mut failure) = (if is_never { never() } else { allows(any_action) }) else {
        return Ok(());
    };
    // It is broken whatever fills its holes only if the opposite holds of all that they could be.
    let is_always_broken = match failure.broken_by.clone() {
        Some(_) if !is_never => never().is_ok(),
        Some(example) if !has_hole(action) => allows(&example).is_ok(),
        Some(_) => allows(any_action).is_ok(),
        None => false,
    };
    failure.depends_on_unknown_part = !is_always_broken;
    Err(failure)
}

/// A pattern that matches every action that `action` does, whatever fills its holes.
fn widest_action(action: &str) -> String {
    match action.split_once(':') {
        Some((service, _)) if !has_hole(service) => action.replace_char(HOLE, "*"),
        _ if has_hole(action) => "*".to_owned(),
        _ => action.to_owned(),
    }
}

/// The same for a resource. A hole before the resource part may bring colons of its own.
fn widest_resource(resource: &str) -> String {
    match resource.split_once(HOLE) {
        None => resource.to_owned(),
        Some((start, _)) if arn::reached_resource(start) => resource.replace_char(HOLE, "*"),
        Some((start, _)) if start.starts_with("arn:") => format!("{start}*"),
        Some(_) => "*".to_owned(),
    }
}
