//! Which scales lead to which. Scales and aspects go by UUID here, which both versions share.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::FxHashSet;
use uuid::Uuid;

use super::age::{Age, Both};
use crate::edit::Version;
use crate::formula::{Affine, Shape};
use crate::model::EntryId;
use crate::work::Budget;

/// The scales to start from, under each aspect and under none.
pub type Seeds = BTreeMap<Option<Uuid>, BTreeSet<Uuid>>;

pub fn uuid(version: &Version, id: EntryId) -> Option<Uuid> {
    Some(version.registry()[id].uid()?.uuid)
}

/// The scales that conversions join to `starts` in either version, leaving out those that only a
/// prefix defines. The nearest come first.
///
/// A change without an aspect reaches into every aspect that is used near it. Those are added to
/// `further` as they are met.
pub fn neighbourhood(
    versions: Both<&Version>,
    aspect: Option<Uuid>,
    starts: BTreeSet<Uuid>,
    further: &mut Seeds,
    budget: &mut Budget,
) -> Vec<Uuid> {
    let mut pending: VecDeque<_> = starts.iter().copied().collect();
    let mut seen: FxHashSet<_> = starts.iter().copied().collect();
    let mut scales = Vec::new();
    while let Some(scale) = pending.pop_front() {
        let mut is_listed = starts.contains(&scale);
        for version in Age::ALL.map(|age| versions[age]) {
            let registry = version.registry();
            let Some(id) = registry.by_uuid(scale) else {
                continue;
            };
            let mut neighbours: Vec<_> = version
                .converter
                .network()
                .prefixes
                .neighbours(id)
                .collect();
            budget.spend(registry.users(id).len());
            for conversion in registry.mappings_at(id).filter(|mapping| !mapping.is_cast) {
                let own_aspect = conversion.from_aspect.and_then(|id| uuid(version, id));
                if own_aspect.is_none() || own_aspect == aspect {
                    neighbours.extend([conversion.from, conversion.to]);
                    is_listed = true;
                } else if aspect.is_none() {
                    further.entry(own_aspect).or_default().insert(scale);
                }
            }
            let neighbours = neighbours.into_iter().filter_map(|id| uuid(version, id));
            pending.extend(neighbours.filter(|&neighbour| seen.insert(neighbour)));
        }
        if is_listed {
            scales.push(scale);
        }
    }
    scales
}

/// The only scale that another leads to, and how.
#[derive(PartialEq)]
pub struct Relay {
    pub to: Uuid,
    pub line: Affine,
}

/// The relay through which every chain from `source` goes on just as if it had started there.
pub fn relay(version: &Version, source: Uuid, aspect: Option<Uuid>) -> Option<Relay> {
    let (registry, network) = (version.registry(), version.converter.network());
    let source = registry.by_uuid(source)?;
    let aspect = aspect.and_then(|uuid| registry.by_uuid(uuid));
    let mut conversions = registry
        .leaving(source)
        .iter()
        .filter(|own| own.converts_under(aspect));
    let (only, None) = (conversions.next()?, conversions.next()) else {
        return None;
    };
    let Shape::Affine(line) = registry[only.id].function().ok()?.shape() else {
        return None;
    };
    let state = |scale| {
        (
            network.holds_differences(scale),
            network.if_expressed(aspect, &[scale]),
        )
    };
    let is_neutral = only.is_general()
        && line.offset.is_zero()
        && network.prefixes.steps(source).is_empty()
        && state(source) == state(only.to);
    is_neutral.then_some(Relay {
        to: uuid(version, only.to)?,
        line: line.clone(),
    })
}
