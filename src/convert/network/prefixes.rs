//! The steps between scales that need no entry, because their sizes are stated.

use rustc_hash::FxHashMap;

use crate::convert::unit::Multiple;
use crate::model::{Dimensions, EntryId, Registry, Scale};
use crate::sorting::Arrange;

#[derive(Default)]
pub struct Prefixes {
    /// What one of each scale is on its neighbours.
    steps: FxHashMap<EntryId, Vec<Multiple>>,
    roots: FxHashMap<EntryId, Multiple>,
    /// By system and dimensions.
    systematic: FxHashMap<(EntryId, Dimensions), Vec<Multiple>>,
}

impl Prefixes {
    pub fn new(registry: &Registry) -> Self {
        let mut prefixes = Self::default();
        let mut steps = Vec::new();
        for (id, scale) in registry.scales().filter(|(_, scale)| scale.is_ratio()) {
            if let Some(root) = find_root(registry, id, scale) {
                prefixes.roots.insert(id, root.clone());
                steps.push((id, root));
            }
            if scale.is_systematic {
                prefixes.add_systematic(id, scale);
            }
        }
        for (hub, others) in prefixes
            .systematic
            .values()
            .filter_map(|group| group.split_first())
        {
            for other in others {
                if let Ok(factor) = other.factor.divide(&hub.factor) {
                    steps.push((
                        other.scale,
                        Multiple {
                            scale: hub.scale,
                            factor,
                        },
                    ));
                }
            }
        }
        steps.arrange_by_key(|(from, step)| (*from, step.scale));
        for (from, step) in steps {
            if let Ok(factor) = step.factor.recip() {
                prefixes
                    .steps
                    .entry(step.scale)
                    .or_default()
                    .push(Multiple {
                        scale: from,
                        factor,
                    });
            }
            prefixes.steps.entry(from).or_default().push(step);
        }
        prefixes
    }

    /// What one of a scale is on each scale that is a step away.
    pub fn steps(&self, scale: EntryId) -> &[Multiple] {
        self.steps.get(&scale).map_or(&[], Vec::as_slice)
    }

    pub fn neighbours(&self, scale: EntryId) -> impl Iterator<Item = EntryId> {
        self.steps(scale).iter().map(|step| step.scale)
    }

    /// The scale that this one is a prefixed form of, with the prefix's factor.
    pub fn root(&self, scale: EntryId) -> Option<&Multiple> {
        self.roots.get(&scale)
    }

    /// The systematic scales of some dimensions, the coherent one first. Each factor is that
    /// scale's size in coherent units.
    pub fn systematic(&self, system: EntryId, dimensions: &Dimensions) -> &[Multiple] {
        self.systematic
            .get(&(system, dimensions.clone()))
            .map_or(&[], Vec::as_slice)
    }

    fn add_systematic(&mut self, id: EntryId, scale: &Scale) {
        let Some(placement) = &scale.placement else {
            return;
        };
        let Some(size) = placement.size.clone() else {
            return;
        };
        let group = self
            .systematic
            .entry((placement.system, placement.dimensions.clone()))
            .or_default();
        let has_coherent = group.first().is_some_and(|first| first.factor.is_one());
        let position = if size.is_one() && !has_coherent {
            0
        } else {
            group.len()
        };
        group.insert(
            position,
            Multiple {
                scale: id,
                factor: size,
            },
        );
    }
}

/// Of the ratio scales of a prefixed unit's root, the one that is most like it.
fn find_root(registry: &Registry, id: EntryId, scale: &Scale) -> Option<Multiple> {
    let placement = scale.placement.as_ref()?;
    let prefixed = placement.prefixed.as_ref()?;
    let unlikeness = |&root: &EntryId| {
        let is_elsewhere = registry
            .placement(root)
            .is_none_or(|own| own.system != placement.system);
        (
            is_elsewhere,
            registry.is_systematic(root) != scale.is_systematic,
        )
    };
    let candidates = registry.scales_of(prefixed.root).iter().copied();
    let root = candidates
        .filter(|&root| root != id && registry.is_ratio(root))
        .min_by_key(unlikeness)?;
    Some(Multiple {
        scale: root,
        factor: prefixed.factor.clone(),
    })
}
