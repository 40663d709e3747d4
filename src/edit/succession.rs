//! Which entry of a later version stands for the same thing as an earlier one, where their
//! identifiers do not say. A register that is exported from a database uses its ids again.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::matcher::{self, Agreement, Candidate};
use crate::convert::Converter;
use crate::model::{EntryId, Field, Kind, Labels, Registry, ScaleType};

pub const LABELLED_KINDS: [Kind; 5] = [
    Kind::Aspect,
    Kind::Reference,
    Kind::Scale,
    Kind::UnitSystem,
    Kind::Prefix,
];

type Appearance = (Kind, Option<ScaleType>, Labels);

/// Some entries of a registry, by what they look like.
pub struct Lookalikes<'a> {
    registry: &'a Registry,
    by_appearance: FxHashMap<Appearance, Vec<EntryId>>,
}

/// By the entries of the earlier version.
#[derive(Default)]
pub struct Successions {
    /// Those whose UUID now stands for another thing.
    pub reassigned: FxHashSet<EntryId>,
    /// For those, and for deleted ones, the entry that now stands for the same thing.
    pub heirs: FxHashMap<EntryId, EntryId>,
}

fn appearance(registry: &Registry, id: EntryId) -> Appearance {
    (
        registry[id].kind(),
        registry.scale_type(id),
        registry.labels(id),
    )
}

impl<'a> Lookalikes<'a> {
    pub fn among(registry: &'a Registry, ids: impl Iterator<Item = EntryId>) -> Self {
        let mut by_appearance = FxHashMap::<_, Vec<_>>::default();
        for id in ids {
            by_appearance
                .entry(appearance(registry, id))
                .or_default()
                .push(id);
        }
        by_appearance.retain(|(.., labels), _| !labels.is_blank());
        Self {
            registry,
            by_appearance,
        }
    }

    /// Takes out the one that an entry of another version looks like, if there is just one.
    pub fn take(&mut self, other: &Registry, id: EntryId) -> Option<EntryId> {
        let alike = self.by_appearance.get_mut(&appearance(other, id))?;
        // A unit may have a scale in each of several systems, or for each of several ranges.
        let detail = |registry: &Registry, id| {
            let system = registry
                .placement(id)
                .map(|own| registry[own.system].identity());
            (
                system,
                registry.scale(id).and_then(|_| registry.stated_range(id)),
            )
        };
        let fits = |index: &usize| {
            alike.len() == 1 || detail(self.registry, alike[*index]) == detail(other, id)
        };
        let mut fitting = (0..alike.len()).filter(fits);
        let index = fitting.next().filter(|_| fitting.next().is_none())?;
        Some(alike.remove(index))
    }
}

impl Successions {
    pub fn between(before: &Converter, after: &Converter) -> Self {
        let (old, new) = (before.registry(), after.registry());
        let (mut deleted, mut relabelled) = (Vec::new(), Vec::new());
        for id in labelled(old) {
            match namesake(old, id, new) {
                None => deleted.push(id),
                Some(same) if has_other_labels((old, id), (new, same)) => {
                    relabelled.push((id, same))
                }
                Some(_) => {}
            }
        }
        let mut successions = Self::default();
        if deleted.is_empty() && relabelled.is_empty() {
            return successions;
        }
        let added = labelled(new).filter(|&id| namesake(new, id, old).is_none());
        let mut candidates =
            Lookalikes::among(new, added.chain(relabelled.iter().map(|(_, same)| *same)));
        let in_doubt: FxHashSet<_> = relabelled.iter().map(|(id, _)| *id).collect();
        let is_shared = |uuid| {
            new.by_uuid(uuid).is_some()
                && old.by_uuid(uuid).is_some_and(|id| !in_doubt.contains(&id))
        };
        let is_same_unit = |id, same| {
            let candidates = [(before, id), (after, same)].map(|(converter, id)| {
                let scale = converter.registry().main_scale(id)?;
                Some(Candidate { converter, scale })
            });
            matches!(candidates, [Some(old), Some(new)] if matcher::compare([old, new], &is_shared) == Agreement::Same)
        };
        for (id, same) in relabelled {
            let heir = candidates.take(old, id);
            successions.heirs.extend(heir.map(|heir| (id, heir)));
            if heir.is_some() || !is_same_unit(id, same) {
                successions.reassigned.insert(id);
            }
        }
        for id in deleted {
            let heir = candidates
                .take(old, id)
                .or_else(|| successions.new_scale_of_same_unit(old, id, new));
            successions.heirs.extend(heir.map(|heir| (id, heir)));
        }
        successions
    }

    /// A unit that is respelled may get a new scale for its only one at the same time.
    fn new_scale_of_same_unit(
        &self,
        old: &Registry,
        scale: EntryId,
        new: &Registry,
    ) -> Option<EntryId> {
        let unit = old
            .scale(scale)?
            .reference
            .filter(|own| !self.reassigned.contains(own))?;
        match (
            old.scales_of(unit),
            new.scales_of(namesake(old, unit, new)?),
        ) {
            ([_], &[heir])
                if new[heir].uid().is_some()
                    && namesake(new, heir, old).is_none()
                    && new.scale_type(heir) == old.scale_type(scale) =>
            {
                Some(heir).filter(|heir| self.heirs.values().all(|taken| taken != heir))
            }
            _ => None,
        }
    }
}

pub fn labelled(registry: &Registry) -> impl Iterator<Item = EntryId> {
    LABELLED_KINDS
        .into_iter()
        .flat_map(|kind| registry.ids(kind))
        .copied()
        .filter(|&id| registry[id].uid().is_some())
}

/// The entry of another version that has the same UUID.
pub fn namesake(registry: &Registry, id: EntryId, other: &Registry) -> Option<EntryId> {
    other.by_uuid(registry[id].uid()?.uuid)
}

type InRegistry<'a> = (&'a Registry, EntryId);

fn has_other_labels(old: InRegistry<'_>, new: InRegistry<'_>) -> bool {
    let [before, after] = [old, new].map(|(registry, id)| registry.labels(id));
    match old.0[old.1].kind() {
        Kind::Scale if before.overlap(&after) => has_swapped_type(old, new),
        _ if before.overlap(&after) => false,
        Kind::Reference | Kind::Scale => before.symbol != after.symbol,
        // Another name alone may be a synonym, or a translation.
        Kind::Aspect => {
            let [old_scales, new_scales] = [old, new].map(scales_of);
            are_mostly_apart(&words(old), &words(new)) && are_mostly_apart(&old_scales, &new_scales)
        }
        _ => false,
    }
}

/// Whether a scale has another type now, and its type has gone to another scale of its unit.
fn has_swapped_type((old, id): InRegistry<'_>, (new, same): InRegistry<'_>) -> bool {
    let siblings = new
        .unit_of(same)
        .map_or(&[][..], |unit| new.scales_of(unit));
    let has_taken_it = |&sibling: &EntryId| {
        let was = namesake(new, sibling, old).map(|earlier| old.scale_type(earlier));
        new.scale_type(sibling) == old.scale_type(id) && was != Some(old.scale_type(id))
    };
    new.scale_type(same) != old.scale_type(id) && siblings.iter().any(has_taken_it)
}

fn words((registry, id): InRegistry<'_>) -> BTreeSet<String> {
    let words = registry[id]
        .text(Field::Name)
        .split(|c: char| !c.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

fn scales_of((registry, aspect): InRegistry<'_>) -> BTreeSet<Uuid> {
    let ends = registry
        .mappings_at(aspect)
        .flat_map(|own| [own.from, own.to]);
    let listing = registry
        .users(aspect)
        .iter()
        .copied()
        .filter(|&id| registry.scale(id).is_some());
    ends.chain(listing)
        .filter_map(|id| Some(registry[id].uid()?.uuid))
        .collect()
}

/// Whether less than half of what two sets hold is in both.
fn are_mostly_apart<T: Ord>(left: &BTreeSet<T>, right: &BTreeSet<T>) -> bool {
    2 * left.intersection(right).count() < left.union(right).count()
}
