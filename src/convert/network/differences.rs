//! Which scales and aspects are those of points, and which those of differences between points.
//!
//! The structure of the registry tells. Where it is silent an aspect's identifier may, but never a
//! name that is there for people to read.

use rustc_hash::{FxHashMap, FxHashSet};

use super::families::Families;
use crate::convert::unit::Unit;
use crate::model::{EntryId, Field, Kind, Registry, ScaleType};

#[derive(Default)]
pub struct Differences {
    /// For each interval scale, the ratio scale of the same unit.
    of_points: FxHashMap<EntryId, EntryId>,
    scales: FxHashSet<EntryId>,
    aspects: Vec<EntryId>,
    aspects_of_points: FxHashSet<EntryId>,
    /// The families of the ratio scales that an offset joins to an interval scale.
    with_true_zero: FxHashSet<EntryId>,
}

impl Differences {
    pub fn new(registry: &Registry, families: &Families) -> Self {
        let mut differences = Self::default();
        differences.pair_scales(registry);
        if !differences.of_points.is_empty() {
            differences.sort_aspects(registry, families);
        }
        for mapping in registry.mappings().filter(|mapping| !mapping.is_cast) {
            // Heights above a datum do not make lengths absolute, as they have no aspect for differences.
            let aspects = || families.aspects(mapping.to);
            let tells_differences = || {
                aspects().is_empty()
                    || aspects()
                        .iter()
                        .any(|own| differences.aspects.contains(own))
            };
            if registry.scale_type(mapping.from) == Some(ScaleType::Interval)
                && registry.is_ratio(mapping.to)
                && tells_differences()
                && registry[mapping.id]
                    .function()
                    .is_ok_and(|own| own.line().is_some_and(|line| !line.offset.is_zero()))
            {
                differences.with_true_zero.insert(families.of(mapping.to));
            }
        }
        differences
    }

    pub fn scales(&self) -> impl Iterator<Item = EntryId> {
        self.scales.iter().copied()
    }

    pub fn is_scale(&self, scale: EntryId) -> bool {
        self.scales.contains(&scale)
    }

    /// Whether a unit is a scale of differences on its own, and not in a compound.
    pub fn is_unit(&self, unit: &Unit) -> bool {
        unit.lone_scale().is_some_and(|scale| self.is_scale(scale))
    }

    /// The scale of the differences between points on an interval scale.
    pub fn scale_for(&self, points: EntryId) -> Option<EntryId> {
        self.of_points.get(&points).copied()
    }

    pub fn aspects(&self) -> &[EntryId] {
        &self.aspects
    }

    /// Whether an aspect belongs on scales of differences and not on scales of points.
    pub fn is_aspect(&self, aspect: Option<EntryId>) -> bool {
        aspect.is_some_and(|aspect| self.aspects.contains(&aspect))
    }

    pub fn is_aspect_of_points(&self, aspect: EntryId) -> bool {
        self.aspects_of_points.contains(&aspect)
    }

    /// Whether a family's scales hold points, none of which is below zero, as well as differences.
    pub fn has_true_zero(&self, family: EntryId) -> bool {
        self.with_true_zero.contains(&family)
    }

    fn pair_scales(&mut self, registry: &Registry) {
        // Some registries give the points and the differences of a unit a reference each.
        let unit = |reference: EntryId| match registry[reference].text(Field::Symbol) {
            "" => registry.uid_name(reference),
            symbol => symbol,
        };
        let mut points = FxHashMap::<_, Vec<EntryId>>::default();
        for (id, scale) in registry.scales() {
            if let (Some(ScaleType::Interval), Some(reference)) =
                (scale.scale_type, scale.reference)
            {
                points.entry(unit(reference)).or_default().push(id);
            }
        }
        for (id, scale) in registry.scales().filter(|(_, scale)| scale.is_ratio()) {
            let own_points = scale
                .reference
                .and_then(|reference| points.get(unit(reference)));
            for &point in own_points.into_iter().flatten() {
                self.scales.insert(id);
                self.of_points.entry(point).or_insert(id);
            }
        }
    }

    fn sort_aspects(&mut self, registry: &Registry, families: &Families) {
        let related: FxHashSet<_> = self.scales().map(|scale| families.of(scale)).collect();
        let mut uses = FxHashMap::<EntryId, Vec<EntryId>>::default();
        for (scale, aspect) in registry.aspect_uses() {
            uses.entry(aspect).or_default().push(scale);
        }
        for &aspect in registry.ids(Kind::Aspect) {
            let scales = uses.get(&aspect).map_or(&[][..], Vec::as_slice);
            let is_related = scales.is_empty()
                || scales
                    .iter()
                    .any(|&scale| related.contains(&families.of(scale)));
            let says_so = || {
                registry
                    .uid_name(aspect)
                    .split('_')
                    .any(|word| word == "difference")
            };
            // A register may list a scale of points under an aspect that it converts only differences under.
            let converts_differences = || {
                let conversions = || registry.mappings_at(aspect).filter(|own| !own.is_cast);
                let ends = || conversions().flat_map(|own| [own.from, own.to]);
                ends().any(|scale| self.is_scale(scale))
                    && !ends().any(|scale| self.of_points.contains_key(&scale))
            };
            if scales
                .iter()
                .any(|scale| self.of_points.contains_key(scale))
                && !says_so()
                && !converts_differences()
            {
                self.aspects_of_points.insert(aspect);
            } else if scales.iter().any(|&scale| self.is_scale(scale)) || (is_related && says_so())
            {
                self.aspects.push(aspect);
            }
        }
    }
}
