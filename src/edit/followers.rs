//! The entries that say the same as a conversion, and so follow when its function is edited.

use rustc_hash::FxHashMap;

use crate::formula::{Affine, Source};
use crate::model::{Entry, EntryId, Field, Mapping, Registry, Value};
use crate::sorting::Arrange;
use crate::store::{Folder, StoreError};

/// A published inverse may have its factor in as few as five digits.
const ROUNDING: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Follower {
    pub id: EntryId,
    /// Whether it leads the other way.
    pub is_inverse: bool,
    /// Whether it joins the differences of the leader's points, and so takes only the slope.
    pub is_of_differences: bool,
}

impl Follower {
    /// The entries that say what the leader does: the inverse under the same aspects first, then
    /// other conversions between the two scales, and those between their differences.
    pub fn all_of(registry: &Registry, leader: EntryId) -> Vec<Self> {
        let Some(own) = registry.mapping(leader).filter(|own| own.from != own.to) else {
            return Vec::new();
        };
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
        let is_parallel = |other: &Mapping| {
            let ends = [other.from, other.to];
            !own.is_cast
                && !other.is_cast
                && [[own.from, own.to], [own.to, own.from]].contains(&ends)
        };
        let mut followers: Vec<_> = registry
            .mappings_at(registry.quieter_end(own))
            .filter(|other| other.id != leader && (is_twin(other) || is_parallel(other)))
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
            .filter(|follower| follower.agrees(&registry[leader], &registry[follower.id]))
            .collect()
    }

    /// The function and the table that say what the leader does.
    fn due(self, leader: &Entry) -> Option<(Source, Value)> {
        let function = leader.function().ok()?;
        let source = match self.is_of_differences {
            true => Source::of_line(&Affine::scaling(function.line()?.factor.clone()))?,
            false => leader.source(),
        };
        Some(match self.is_inverse {
            true => (source.inverse()?, reversed_table(leader)),
            false => (source, leader.get(Field::Table).clone()),
        })
    }

    fn agrees(self, leader: &Entry, own: &Entry) -> bool {
        let Some((source, table)) = self.due(leader) else {
            return false;
        };
        let is_rounded = || {
            let (due, own) = (source.compile().ok()?, own.function().ok()?);
            Some(due.line()?.agrees_with(own.line()?, ROUNDING))
        };
        let is_same = source.means_the_same_as(&own.source()) || is_rounded() == Some(true);
        let (pairs, own_pairs) = (table.to_pairs(), own.get(Field::Table).to_pairs());
        is_same
            && pairs.len() == own_pairs.len()
            && pairs.iter().all(|pair| own_pairs.contains(pair))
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
    let Some(entry) = folder.entry(leader).cloned() else {
        return Ok(());
    };
    let mut drafts = FxHashMap::default();
    for own in followers {
        let id = own.id;
        let (Some((source, table)), Some(follower)) = (own.due(&entry), folder.entry(id)) else {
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
