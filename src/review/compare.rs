//! Matches the entries of two versions, and makes a change of each pair that differs.

use rustc_hash::FxHashMap;

use super::age::{Age, Both};
use super::change::{Change, ChangeType, Counterpart, FieldChange, Subject};
use super::consequence::{Consequence, Risk};
use super::{fields, impact, order};
use crate::edit::Version;
use crate::model::{EntryId, Field, Identity};
use crate::store::{Folder, Locator};

pub fn changes(versions: Both<&Version>) -> Vec<Change> {
    let locators = versions.map(|version| Locator::new(&version.folder));
    let pair = |counterpart, ids| Pair {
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
    changes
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
        let texts = Both::from_fn(|age| Some(self.locators[age].record(ids[age])?.text()));
        let fields = if texts.differ() {
            self.fields()
        } else {
            Vec::new()
        };
        if fields.is_empty() {
            return None;
        }
        let mut change = self.change(ChangeType::Changed, (Age::New, ids.new), fields);
        impact::assess(&mut change, self.versions.map(Version::registry), ids);
        Some(change)
    }

    fn renamed(&self, ids: Both<EntryId>) -> Option<Change> {
        let names = Both::from_fn(|age| self.versions[age].registry().uid_name(ids[age]));
        let field = fields::of_texts(Subject::Field(Field::Uid), names)?;
        let mut change = self.change(ChangeType::Renamed, (Age::New, ids.new), vec![field]);
        change.add(Consequence::IdentifierRenamed);
        Some(change)
    }

    fn moved(&self, ids: Both<EntryId>) -> Option<Change> {
        // Translated entries are in whichever file the translation chose, which says nothing.
        if Age::ALL
            .iter()
            .any(|&age| self.versions[age].folder.is_imported())
        {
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
            location: self.locators[age].locate(id, None),
            fields,
            consequences: Vec::new(),
            impact: Vec::new(),
            risk: Risk::Edit,
            brings_error: false,
            confirmation: None,
            counterpart: self.counterpart,
        }
    }
}
