//! Units with no dimensions of their own that join unlike ones, as one would that converts to both
//! the metre and the second.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::check::audit::Audit;
use crate::model::{EntryId, Mapping, Placement};
use crate::sorting::Arrange;

/// A conversion or cast between different dimensions.
pub struct Clash<'a> {
    pub mapping: &'a Mapping,
    pub from: &'a Placement,
    pub to: &'a Placement,
}

/// Scales without dimensions that convert to each other share those that most of their conversions
/// lead to. These are the conversions that lead to others.
pub fn clashes<'a>(audit: &Audit<'a>) -> Vec<Clash<'a>> {
    let (mut seen, mut clashes) = (FxHashSet::default(), Vec::new());
    let conversions = audit.sound_conversions().into_iter();
    for scale in conversions.flat_map(|(own, _)| [own.from, own.to]) {
        if audit.registry.placement(scale).is_some() || !seen.insert(scale) {
            continue;
        }
        let exits = exits(audit, scale, &mut seen);
        let mut votes = Vec::<(&Placement, usize)>::new();
        for (_, own) in &exits {
            let is_like =
                |known: &Placement| known.system == own.system && known.has_dimensions_of(own);
            match votes.iter_mut().find(|(known, _)| is_like(known)) {
                Some((_, count)) => *count += 1,
                None => votes.push((own, 1)),
            }
        }
        votes.arrange_by_key(|(_, count)| Reverse(*count));
        for (mapping, own) in exits {
            let carried = votes.iter().find(|(known, _)| known.system == own.system);
            if let Some(&(carried, _)) = carried.filter(|(known, _)| !known.has_dimensions_of(own))
            {
                let leaves_group = audit.registry.placement(mapping.to).is_some();
                let (from, to) = if leaves_group {
                    (carried, own)
                } else {
                    (own, carried)
                };
                clashes.push(Clash { mapping, from, to });
            }
        }
    }
    clashes
}

/// The conversions between scales that have dimensions and the group of `start`, whose scales have
/// none.
fn exits<'a>(
    audit: &Audit<'a>,
    start: EntryId,
    seen: &mut FxHashSet<EntryId>,
) -> Vec<(&'a Mapping, &'a Placement)> {
    // An aspect such as photon energy joins dimensions on purpose.
    let keeps_dimensions = |mapping: &Mapping| {
        let spans = |aspect| audit.converter.network().spans_dimensions(aspect);
        !mapping.is_cast && !mapping.from_aspect.is_some_and(spans)
    };
    let (mut pending, mut exits) = (vec![start], Vec::new());
    while let Some(scale) = pending.pop() {
        let mappings = audit.registry.mappings_at(scale);
        for mapping in mappings.filter(|own| keeps_dimensions(own) && audit.is_sound(own.id)) {
            let next = if mapping.from == scale {
                mapping.to
            } else {
                mapping.from
            };
            if audit.registry.placement(next).is_some() {
                exits.extend(audit.sound_placement(next).map(|own| (mapping, own)));
            } else if seen.insert(next) {
                pending.push(next);
            }
        }
    }
    exits.arrange_by_key(|(mapping, _)| mapping.id);
    exits
}
