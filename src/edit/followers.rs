//! The entries that say the same as a conversion, and so follow when its function is edited.

use rustc_hash::FxHashMap;

use crate::formula::{Affine, Source};
use crate::model::{Entry, EntryId, Field, Mapping, Registry, Value};
use crate::sorting::Arrange;
use crate::store::{Folder, StoreError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Follower {
    pub id: EntryId,
    /// Whether it leads the other way.
    pub is_inverse: bool,
    /// Whether it joins the differences of the leader's points, and so takes only the slope.
    pub is_of_differences: bool,
}

impl Follower {
    /// The inverse under the same aspects, whatever it says, and first. Then every other conversion
    /// between the two scales that agrees with the leader, and those between their differences.
    pub fn all_of(registry: &Registry, leader: EntryId) -> Vec<Self> {
        let Some(own) = registry.mapping(leader).filter(|own| own.from != own.to) else {
            return Vec::new();
        };
        let source = registry[leader].source();
        let inverse = source.inverse();
        let is_twin = |other: &Mapping| {
            (
                other.from,
                other.from_aspect,
                other.to,
                other.to_aspect,
                other.is_cast,
            ) == (
                own.to,
                own.to_aspect,
                own.from,
                own.from_aspect,
                own.is_cast,
            )
        };
        let agrees = |other: &Mapping| {
            let due = match (other.from, other.to) {
                ends if ends == (own.from, own.to) => Some(&source),
                ends if ends == (own.to, own.from) => inverse.as_ref(),
                _ => None,
            };
            !own.is_cast
                && !other.is_cast
                && due.is_some_and(|due| due.means_the_same_as(&registry[other.id].source()))
        };
        let others = registry
            .mappings_at(registry.quieter_end(own))
            .filter(|other| other.id != leader);
        let mut followers: Vec<_> = others
            .filter(|other| is_twin(other) || agrees(other))
            .collect();
        followers.arrange_by_key(|other| (!is_twin(other), other.from == own.from));
        let follower = |other: &Mapping| Self {
            id: other.id,
            is_inverse: other.from != own.from,
            is_of_differences: false,
        };
        followers
            .into_iter()
            .map(follower)
            .chain(Self::of_differences(registry, own))
            .collect()
    }

    fn of_differences(registry: &Registry, leader: &Mapping) -> Vec<Self> {
        let Some([from, to]) = registry.ends_for_differences(leader) else {
            return Vec::new();
        };
        let between =
            |own: &&Mapping| !own.is_cast && [[from, to], [to, from]].contains(&[own.from, own.to]);
        let follower = |own: &Mapping| Self {
            id: own.id,
            is_inverse: own.from != from,
            is_of_differences: true,
        };
        let quieter = if registry.users(from).len() <= registry.users(to).len() {
            from
        } else {
            to
        };
        registry
            .mappings_at(quieter)
            .filter(between)
            .map(follower)
            .collect()
    }
}

/// Makes the followers say what the leader now does. One that cannot, or does already, stays.
pub fn follow(
    folder: &mut Folder,
    leader: EntryId,
    followers: &[Follower],
) -> Result<(), StoreError> {
    let Some(entry) = folder
        .entry(leader)
        .filter(|own| own.function().is_ok())
        .cloned()
    else {
        return Ok(());
    };
    let mut drafts = FxHashMap::default();
    let slope = entry
        .function()
        .ok()
        .and_then(|own| Source::of_line(&Affine::scaling(own.line()?.factor.clone())));
    for &Follower {
        id,
        is_inverse,
        is_of_differences,
    } in followers
    {
        let source = if is_of_differences {
            slope.clone()
        } else {
            Some(entry.source())
        };
        let (source, table) = if is_inverse {
            (source.and_then(|own| own.inverse()), reversed_table(&entry))
        } else {
            (source, entry.get(Field::Table).clone())
        };
        let (Some(source), Some(follower)) = (source, folder.entry(id)) else {
            continue;
        };
        let mut changes = Vec::new();
        if !source.means_the_same_as(&follower.source()) {
            changes.extend(respelt(source, &follower.source()));
        }
        if table != *follower.get(Field::Table) {
            changes.push((Field::Table, table));
        }
        if !changes.is_empty() {
            drafts.insert(id, folder.draft(id)?.with(&changes));
        }
    }
    folder.update(&drafts)
}

pub fn reversed_table(entry: &Entry) -> Value {
    match entry.get(Field::Table) {
        Value::Absent => Value::Absent,
        table => Value::pairs(
            &table
                .to_pairs()
                .into_iter()
                .map(|(from, to)| (to, from))
                .collect::<Vec<_>>(),
        ),
    }
}

/// The fields that put one function in place of another, in the old spelling if that will do.
fn respelt(new: Source, old: &Source) -> Vec<(Field, Value)> {
    let mut fields = vec![(Field::Parameters, Value::pairs(&new.parameters))];
    if new.template().is_none() || new.template() != old.template() {
        fields.insert(0, (Field::Function, Value::Text(new.function)));
    }
    fields
}
