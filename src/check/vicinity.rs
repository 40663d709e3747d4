//! The scales near a route, which are all that a single conversion has time to check.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::convert::Converter;
use crate::model::EntryId;
use crate::work::Budget;

/// Enough for all the units of any one quantity in the mlayer.org register.
const BUDGET: usize = 10_000;
/// A scale costs this, and 1 for each of its entries up to as many as make it a hub.
const SCALE_COST: usize = 10;
const HUB: usize = 200;

pub struct Vicinity {
    pub scales: FxHashSet<EntryId>,
    /// Whether conversions lead on to further scales.
    pub is_partial: bool,
}

impl Vicinity {
    /// The scales given, and those that conversions join to them, as far as the budget goes. The
    /// neighbours of a hub come last, since few of them bear on any one route.
    pub fn of(converter: &Converter, starts: impl Iterator<Item = EntryId>) -> Self {
        let (registry, network) = (converter.registry(), converter.network());
        let entries = |scale| registry.users(scale).len().min(HUB);
        let queued = |scale, distance: usize| Reverse((entries(scale) == HUB, distance, scale));
        let mut scales: FxHashSet<_> = starts.collect();
        let mut pending: BinaryHeap<_> = scales.iter().map(|&scale| queued(scale, 0)).collect();
        let mut budget = Budget::new(BUDGET);
        while let Some(Reverse((_, distance, scale))) = pending.pop() {
            let conversions = registry.mappings_at(scale).filter(|own| !own.is_cast);
            let ends = conversions.flat_map(|own| [own.from, own.to]);
            for neighbour in ends.chain(network.prefixes.neighbours(scale)) {
                if scales.contains(&neighbour) {
                    continue;
                }
                if budget.is_spent() {
                    return Self {
                        scales,
                        is_partial: true,
                    };
                }
                budget.spend(SCALE_COST + entries(neighbour));
                scales.insert(neighbour);
                pending.push(queued(neighbour, distance + 1));
            }
        }
        Self {
            scales,
            is_partial: false,
        }
    }
}
