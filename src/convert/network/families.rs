//! Families: scales that convert to one another, both ways, under any aspect.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::prefixes::Prefixes;
use crate::model::{EntryId, Registry};

/// A family is known by one of its members.
#[derive(Default)]
pub struct Families {
    of_scale: FxHashMap<EntryId, EntryId>,
    /// Those with a systematic member.
    systematic: FxHashSet<EntryId>,
    aspects: FxHashMap<EntryId, Vec<EntryId>>,
    /// The same, as pairs of a family and an aspect.
    pairs: FxHashSet<(EntryId, EntryId)>,
}

impl Families {
    pub fn new(registry: &Registry, prefixes: &Prefixes) -> Self {
        let mut families = Self {
            of_scale: group(registry, prefixes),
            ..Self::default()
        };
        for (id, _) in registry.scales().filter(|(_, scale)| scale.is_systematic) {
            families.systematic.insert(families.of(id));
        }
        families.gather_aspects(registry);
        families
    }

    pub fn of(&self, scale: EntryId) -> EntryId {
        self.of_scale.get(&scale).copied().unwrap_or(scale)
    }

    /// Whether a scale says more than its dimensions do, so that reaching it takes an aspect.
    pub fn is_restricted(&self, scale: EntryId) -> bool {
        !self.systematic.contains(&self.of(scale))
    }

    /// The aspects that any scale of this one's family lists or is used with.
    pub fn aspects(&self, scale: EntryId) -> &[EntryId] {
        self.aspects.get(&self.of(scale)).map_or(&[], Vec::as_slice)
    }

    pub fn has_aspect(&self, scale: EntryId, aspect: EntryId) -> bool {
        self.pairs.contains(&(self.of(scale), aspect))
    }

    fn gather_aspects(&mut self, registry: &Registry) {
        for (scale, aspect) in registry.aspect_uses() {
            let family = self.of(scale);
            if self.pairs.insert((family, aspect)) {
                self.aspects.entry(family).or_default().push(aspect);
            }
        }
    }
}

fn group(registry: &Registry, prefixes: &Prefixes) -> FxHashMap<EntryId, EntryId> {
    let general: FxHashSet<_> = registry
        .mappings()
        .filter(|mapping| mapping.is_general())
        .map(|mapping| (mapping.from, mapping.to))
        .collect();
    let mut families = FxHashMap::default();
    for (first, _) in registry.scales() {
        let mut pending = vec![first];
        while let Some(scale) = pending.pop() {
            let Entry::Vacant(family) = families.entry(scale) else {
                continue;
            };
            family.insert(first);
            for mapping in registry.leaving(scale) {
                if mapping.is_general() && general.contains(&(mapping.to, mapping.from)) {
                    pending.push(mapping.to);
                }
            }
            pending.extend(prefixes.neighbours(scale));
        }
    }
    families
}
