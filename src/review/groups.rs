//! The changes that a reviewer judges together.

use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::Review;
use super::age::Age;
use super::change::{Change, ChangeType};
use crate::counted;
use crate::model::{EntryId, Field, Kind, Mapping, Registry};
use crate::sorting::Arrange;

/// A unit with its scales and their conversions, or a conversion with its inverse and its copies.
pub struct ChangeGroup {
    pub title: String,
    /// What it holds, such as “unit” or “4 conversions”.
    what: String,
    /// Changed, unless all of its changes are of one type.
    pub change_type: ChangeType,
    /// Positions in the review's changes. The unit, or else the riskiest change, leads.
    pub members: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bond {
    /// By the UUID of its reference.
    Unit(Uuid),
    /// By the UUID of the scale that they define. A register joins it to several coherent ones.
    Mappings(Uuid),
    /// By its position.
    Alone(usize),
}

/// The riskiest first, as the changes are.
pub fn groups(review: &Review) -> Vec<ChangeGroup> {
    let comes_or_goes =
        |change: &&Change| change.kind == Kind::Scale && change.entry.zip().is_none();
    let new_or_gone: FxHashSet<_> = review
        .changes
        .iter()
        .filter(comes_or_goes)
        .filter_map(entry_of)
        .collect();
    let (mut bonds, mut positions) = (Vec::<(Bond, Vec<usize>)>::new(), FxHashMap::default());
    for (index, change) in review.changes.iter().enumerate() {
        let bond = bond(review, change, &new_or_gone).unwrap_or(Bond::Alone(index));
        let position = *positions.entry(bond).or_insert(bonds.len());
        match bonds.get_mut(position) {
            Some((_, members)) => members.push(index),
            None => bonds.push((bond, vec![index])),
        }
    }
    bonds
        .into_iter()
        .map(|(bond, members)| ChangeGroup::new(review, bond, members))
        .collect()
}

impl ChangeGroup {
    fn new(review: &Review, bond: Bond, mut members: Vec<usize>) -> Self {
        if matches!(bond, Bond::Unit(_)) {
            members.arrange_by_key(|&index| review.changes[index].kind);
        }
        let changes = || members.iter().map(|&index| &review.changes[index]);
        let first = &review.changes[members[0]];
        let is_uniform = changes().all(|change| change.change_type == first.change_type);
        let change_type = if is_uniform {
            first.change_type
        } else {
            ChangeType::Changed
        };
        let ends = || joined_scales(review, changes());
        let (title, what) = match bond {
            _ if members.len() == 1 => (None, first.kind.table().noun().into()),
            Bond::Mappings(_) if changes().all(|change| change.kind == Kind::Cast) => {
                (ends(), counted(members.len(), "cast"))
            }
            Bond::Mappings(_) => (ends(), counted(members.len(), "conversion")),
            _ if first.kind == Kind::Reference => (None, "unit".into()),
            _ => (None, first.kind.noun().into()),
        };
        Self {
            title: title.unwrap_or_else(|| first.title.clone()),
            what,
            change_type,
            members,
        }
    }

    /// Such as “unit added”.
    pub fn summary(&self) -> String {
        format!("{} {}", self.what, self.change_type.word())
    }
}

fn entry_of(change: &Change) -> Option<(Age, EntryId)> {
    change.entry.present().last().map(|(age, id)| (age, *id))
}

/// Such as `Btu ↔ J, kg·m²·s⁻²`.
fn joined_scales<'c>(review: &Review, changes: impl Iterator<Item = &'c Change>) -> Option<String> {
    let (mut defined, mut others, mut directions) = (None, Vec::new(), FxHashSet::default());
    for (age, id) in changes.filter_map(entry_of) {
        let registry = review.versions[age].registry();
        let mapping = registry.mapping(id)?;
        let [own, other] = by_use(registry, mapping);
        defined.get_or_insert_with(|| registry.short_name(own));
        directions.insert(mapping.from == own);
        let other = registry.short_name(other);
        if !others.contains(&other) {
            others.push(other);
        }
    }
    let arrow = if directions.len() > 1 {
        "↔"
    } else if directions.contains(&true) {
        "→"
    } else {
        "←"
    };
    Some(format!("{} {arrow} {}", defined?, others.join(", ")))
}

/// The scale that fewer entries use is defined by the other, and comes first.
fn by_use(registry: &Registry, mapping: &Mapping) -> [EntryId; 2] {
    let mut ends = [mapping.from, mapping.to];
    ends.arrange_by_key(|&scale| {
        (
            registry.users(scale).len(),
            registry[scale].uid().map(|uid| uid.uuid),
        )
    });
    ends
}

fn bond(review: &Review, change: &Change, new_or_gone: &FxHashSet<(Age, EntryId)>) -> Option<Bond> {
    let (age, id) = entry_of(change)?;
    let registry = review.versions[age].registry();
    match change.kind {
        Kind::Reference => Some(Bond::Unit(registry[id].uid()?.uuid)),
        Kind::Scale => unit_of(registry, id),
        Kind::Alias => {
            let target = registry.follow(&registry[id], Field::Target)?;
            Some(Bond::Unit(registry[target].uid()?.uuid))
                .filter(|_| registry[target].kind() == Kind::Reference)
        }
        _ => {
            let ends = by_use(registry, registry.mapping(id)?);
            match ends
                .into_iter()
                .find(|&scale| new_or_gone.contains(&(age, scale)))
            {
                Some(scale) => unit_of(registry, scale),
                None => Some(Bond::Mappings(registry[ends[0]].uid()?.uuid)),
            }
        }
    }
}

fn unit_of(registry: &Registry, scale: EntryId) -> Option<Bond> {
    Some(Bond::Unit(registry[scale].link(Field::Reference)?.uuid))
}
