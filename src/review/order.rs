//! Entries that changed places with others that they compete with. Of those, the first wins.

use rustc_hash::FxHashMap;

use super::age::Both;
use crate::model::{EntryId, Field, Identity, Kind, Registry};
use crate::sorting::Arrange;

/// Among whom an entry's place can matter.
#[derive(PartialEq, Eq, Hash)]
enum Contest {
    Table(Kind),
    /// The ratio scales of one reference.
    Scales(Identity),
    /// The conversions that leave one scale, which break ties between chains.
    Leaving(Identity),
}

/// The position of each entry that has another than before, counted from 1 among its rivals.
/// `pairs` are the entries that both versions have, in the order of the new one.
pub fn changed_positions(
    registries: Both<&Registry>,
    pairs: &[Both<EntryId>],
) -> FxHashMap<EntryId, Both<usize>> {
    let old_order: FxHashMap<_, _> = registries
        .old
        .all()
        .map(|(id, _)| id)
        .zip(0_usize..)
        .collect();
    let mut contests = FxHashMap::<_, Vec<_>>::default();
    for pair in pairs {
        if let Some(contest) = contest(registries.new, pair.new) {
            contests.entry(contest).or_default().push(*pair);
        }
    }
    let mut positions = FxHashMap::default();
    for rivals in contests.into_values() {
        let mut as_before: Vec<_> = (1..).zip(rivals).collect();
        as_before.arrange_by_key(|(_, pair)| old_order[&pair.old]);
        for (old, (new, pair)) in (1..).zip(as_before) {
            positions.extend((old != new).then_some((pair.new, Both { old, new })));
        }
    }
    positions
}

fn contest(registry: &Registry, id: EntryId) -> Option<Contest> {
    let entry = &registry[id];
    let owner = |field| Some(registry[registry.follow(entry, field)?].identity());
    match entry.kind() {
        kind @ (Kind::Prefix | Kind::ScaleOperation) => Some(Contest::Table(kind)),
        Kind::Aspect if !entry.get(Field::Qualifiers).is_absent() => {
            Some(Contest::Table(Kind::Aspect))
        }
        Kind::Scale if registry.is_ratio(id) => owner(Field::Reference).map(Contest::Scales),
        Kind::Conversion => owner(Field::From).map(Contest::Leaving),
        _ => None,
    }
}
