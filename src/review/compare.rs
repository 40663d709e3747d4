//! Matches the entries of two versions, and makes a change of each pair that differs.

use rustc_hash::FxHashMap;

use super::age::{Age, Both};
use super::change::{Change, ChangeType, Counterpart, FieldChange, Subject};
use super::consequence::{Consequence, Risk};
use super::{fields, impact, order};
use crate::edit::upstream::provenances;
use crate::edit::{Successions, Version};
use crate::model::{EntryId, Field, Identity, Registry, Uid};
use crate::store::{Folder, Location, Locator};

pub fn changes(versions: Both<&Version>) -> Vec<Change> {
    let locators = versions.map(|version| Locator::new(&version.folder));
    let successions = Successions::between(&versions.old.converter, &versions.new.converter);
    let pair = |counterpart, ids| Pair {
        successions: &successions,
        versions,
        locators: &locators,
        counterpart,
        ids,
    };
    let old_entries = counterparts(&versions.old.folder);
    let mut unmatched: FxHashMap<_, _> = old_entries.iter().copied().collect();
    let (mut changes, mut in_both) = (Vec::new(), Vec::new());
    for (counterpart, new) in counterparts(&versions.new.folder) {
        let pair = pair(
            counterpart,
            Both {
                old: unmatched.remove(&counterpart),
                new: Some(new),
            },
        );
        match pair.ids.zip() {
            Some(ids) => {
                changes.extend(pair.edited(ids));
                changes.extend(pair.renamed(ids));
                changes.extend(pair.moved(ids));
                in_both.push((counterpart, ids));
            }
            None => changes.push(pair.added(new)),
        }
    }
    let ids: Vec<_> = in_both.iter().map(|(_, ids)| *ids).collect();
    let positions = order::changed_positions(versions.map(Version::registry), &ids);
    for (counterpart, ids) in in_both {
        if let Some(&positions) = positions.get(&ids.new) {
            changes.extend(pair(counterpart, ids.map(Some)).reordered(ids.new, positions));
        }
    }
    for (counterpart, old) in old_entries {
        if unmatched.contains_key(&counterpart) {
            changes.push(
                pair(
                    counterpart,
                    Both {
                        old: Some(old),
                        new: None,
                    },
                )
                .removed(old),
            );
        }
    }
    drop_respellings(versions, &mut changes);
    changes
}

/// A copy of a register spells a few entries otherwise, which changes nothing.
fn drop_respellings(versions: Both<&Version>, changes: &mut Vec<Change>) {
    let (tables, copy) = match versions.map(|version| version.folder.layout().is_tables()) {
        Both {
            old: true,
            new: false,
        } => (Age::Old, Age::New),
        Both {
            old: false,
            new: true,
        } => (Age::New, Age::Old),
        _ => return,
    };
    let departures = provenances(&versions[tables].folder, &versions[copy].folder);
    changes.retain(|change| {
        change.change_type == ChangeType::Moved
            || change.entry[copy].is_none_or(|id| departures.contains_key(&id))
    });
}

/// How many identifiers have lost their names, as they do in the mlayer.org layout of 2026. That is
/// said once, and not as a renaming of each.
pub fn names_lost(Both { old, new }: Both<&Registry>) -> usize {
    let has_lost = |(id, uid): &(EntryId, &Uid)| {
        old.by_uuid(uid.uuid)
            .is_some_and(|before| old.uid_name(before) != uid.name)
            && is_nameless(new, *id)
    };
    new.all()
        .filter_map(|(id, entry)| Some((id, entry.uid()?)))
        .filter(has_lost)
        .count()
}

fn is_nameless(registry: &Registry, id: EntryId) -> bool {
    registry[id]
        .uid()
        .is_some_and(|uid| uid.uuid == Uid::of_row(&uid.name))
}

/// Each entry of a folder, with what finds it in another.
pub fn counterparts(folder: &Folder) -> Vec<(Counterpart, EntryId)> {
    let mut counts = FxHashMap::<Identity, usize>::default();
    let mut found = Vec::new();
    for (id, entry) in folder.entries() {
        let identity = entry.identity();
        let count = counts.entry(identity).or_default();
        found.push((
            Counterpart {
                identity,
                occurrence: *count,
            },
            id,
        ));
        *count += 1;
    }
    found
}

/// One entry, in one version or in both.
struct Pair<'a> {
    versions: Both<&'a Version>,
    locators: &'a Both<Locator<'a>>,
    successions: &'a Successions,
    counterpart: Counterpart,
    ids: Both<Option<EntryId>>,
}

impl Pair<'_> {
    fn added(&self, id: EntryId) -> Change {
        let mut change = self.change(ChangeType::Added, (Age::New, id), self.fields());
        change.risk = Risk::Addition;
        // A repeat of an earlier entry is never used.
        if self.counterpart.occurrence == 0 {
            change
                .consequences
                .extend(impact::of_new_function(self.versions.new.registry(), id));
        }
        change
    }

    fn removed(&self, id: EntryId) -> Change {
        let mut change = self.change(ChangeType::Removed, (Age::Old, id), self.fields());
        // While the first of some repeated entries is there, nothing is lost.
        if self.counterpart.occurrence == 0
            && let Some(consequence) = impact::of_removal(self.versions.map(Version::registry), id)
        {
            change.add(consequence);
        }
        change
    }

    fn edited(&self, ids: Both<EntryId>) -> Option<Change> {
        let records = Both::from_fn(|age| self.locators[age].record(ids[age])).zip()?;
        let fields = if records.old.has_same_text(records.new) {
            Vec::new()
        } else {
            self.fields()
        };
        if fields.is_empty() {
            return None;
        }
        let mut change = self.change(ChangeType::Changed, (Age::New, ids.new), fields);
        impact::assess(
            &mut change,
            self.versions.map(Version::registry),
            ids,
            self.successions,
        );
        Some(change)
    }

    fn renamed(&self, ids: Both<EntryId>) -> Option<Change> {
        let names = Both::from_fn(|age| self.versions[age].registry().uid_name(ids[age]));
        let field = fields::of_texts(Subject::Field(Field::Uid), names)?;
        if is_nameless(self.versions.new.registry(), ids.new) {
            return None;
        }
        let mut change = self.change(ChangeType::Renamed, (Age::New, ids.new), vec![field]);
        change.add(Consequence::IdentifierRenamed);
        Some(change)
    }

    fn moved(&self, ids: Both<EntryId>) -> Option<Change> {
        // Translated entries are in whichever file the translation chose, which says nothing.
        let is_translated = |age: &Age| {
            self.locators[*age]
                .record(ids[*age])
                .is_some_and(|own| own.is_translated())
        };
        if Age::ALL.iter().any(is_translated) {
            return None;
        }
        let field = fields::of_texts(
            Subject::File,
            Both::from_fn(|age| self.locators[age].path(ids[age])),
        )?;
        let change = self.change(ChangeType::Moved, (Age::New, ids.new), vec![field]);
        Some(Change {
            risk: Risk::Cosmetic,
            ..change
        })
    }

    /// This is dropped again unless something is found to follow from it.
    fn reordered(&self, id: EntryId, positions: Both<usize>) -> Option<Change> {
        let Both { old, new } = positions.map(|position| position.to_string());
        let field = fields::of_texts(
            Subject::Order,
            Both {
                old: &old,
                new: &new,
            },
        )?;
        let change = self.change(ChangeType::Moved, (Age::New, id), vec![field]);
        Some(Change {
            risk: Risk::Cosmetic,
            ..change
        })
    }

    /// A copy of a register still cites the rows that it was made from.
    fn location(&self, age: Age, id: EntryId) -> Location {
        let (registry, locator) = (self.versions[age].registry(), &self.locators[age]);
        let row_id = |id| {
            let row = locator.record(id)?.kept_cell("id")?;
            (registry[id].uid()?.uuid == Uid::of_row(&row)).then_some(row)
        };
        let cited = || match registry.mapping(id) {
            Some(mapping) => Some(format!(
                "{} → {}",
                row_id(mapping.from)?,
                row_id(mapping.to)?
            )),
            None => row_id(id).map(Into::into),
        };
        let location = locator.locate(id, None);
        Location {
            row: location.row.clone().or_else(cited),
            ..location
        }
    }

    fn fields(&self) -> Vec<FieldChange> {
        fields::differences(self.versions, self.ids)
    }

    /// A change that is named and placed as the entry is in the version given.
    fn change(
        &self,
        change_type: ChangeType,
        (age, id): (Age, EntryId),
        fields: Vec<FieldChange>,
    ) -> Change {
        let registry = self.versions[age].registry();
        let mut names = registry.uid_names(id);
        let former = self
            .ids
            .old
            .map(|old| self.versions.old.registry().uid_names(old));
        let mut former = former.unwrap_or_default();
        former.retain(|name| !names.contains(name));
        names.extend(former);
        Change {
            change_type,
            kind: registry[id].kind(),
            entry: self.ids,
            title: registry.name(id),
            names,
            location: self.location(age, id),
            fields,
            consequences: Vec::new(),
            impact: Vec::new(),
            evidence: Vec::new(),
            risk: Risk::Edit,
            errors: Vec::new(),
            confirmation: None,
            counterpart: self.counterpart,
        }
    }
}
