//! Gathers the copies of one mistake: an entry, its inverse, and the same again under other aspects
//! or towards scales that are equal to its target.

use rustc_hash::FxHashMap;

use super::claim::Ground;
use super::solve::{Dissent, Ruling};
use crate::model::{EntryId, Registry};
use crate::number::Number;

/// What the copies of a mistake have in common.
#[derive(PartialEq, Eq, Hash)]
enum Mistake {
    /// Conversions make a scale too large by this ratio, to a few digits.
    Factor {
        scale: EntryId,
        is_rounding: bool,
        ratio: Option<String>,
    },
    StatedSize(EntryId),
}

/// No group is empty.
pub fn by_mistake<'a>(registry: &Registry, dissents: Vec<Dissent<'a>>) -> Vec<Vec<Dissent<'a>>> {
    let mut groups = Vec::<Vec<Dissent<'a>>>::new();
    let mut indices = FxHashMap::default();
    for dissent in dissents {
        let scale = subject(registry, &dissent);
        let index = *indices
            .entry(mistake(&dissent, scale))
            .or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        // “1 atm is …” is easier to judge than its reciprocal, so that direction leads.
        let group = &mut groups[index];
        if dissent.claim.from == scale
            && group.first().is_some_and(|first| first.claim.from != scale)
        {
            group.insert(0, dissent);
        } else {
            group.push(dissent);
        }
    }
    groups
}

/// A mistake is taken to be about the end that fewer entries use.
fn subject(registry: &Registry, Dissent { claim, .. }: &Dissent<'_>) -> EntryId {
    let usage = |scale| (registry.users(scale).len(), scale);
    match claim.to.scale() {
        Some(to) if usage(to) < usage(claim.from) => to,
        _ => claim.from,
    }
}

fn mistake(
    Dissent {
        claim,
        implied,
        ruling,
        ..
    }: &Dissent<'_>,
    scale: EntryId,
) -> Mistake {
    if claim.ground != Ground::Conversion {
        return Mistake::StatedSize(claim.entry);
    }
    let ratio = claim
        .line
        .factor
        .divide(&implied.factor)
        .unwrap_or_else(|_| Number::one());
    let ratio = if scale == claim.from {
        Some(ratio)
    } else {
        ratio.recip().ok()
    };
    let is_rounding = *ruling == Ruling::Rounded;
    Mistake::Factor {
        scale,
        is_rounding,
        ratio: ratio.map(|ratio| ratio.rounded(if is_rounding { 12 } else { 5 })),
    }
}
