//! Deleting entries, with the consequences.

use std::collections::BTreeSet;

use super::Edit;
use crate::model::{EntryId, Field, Registry, Value};

/// What deleting some entries would leave without a footing.
#[derive(Clone, Debug, Default)]
pub struct Dependents {
    /// Entries that cannot exist without them, directly or through one another.
    pub doomed: BTreeSet<EntryId>,
    /// Entries that merely mention them or one of those.
    pub mentions: BTreeSet<EntryId>,
}

impl Dependents {
    pub fn of(registry: &Registry, ids: &BTreeSet<EntryId>) -> Self {
        let mut found = Self::default();
        let mut pending: Vec<_> = ids.iter().copied().collect();
        while let Some(gone) = pending.pop() {
            for &user in registry
                .users(gone)
                .iter()
                .filter(|user| !ids.contains(user))
            {
                let entry = &registry[user];
                let needs_it = entry.links().into_iter().any(|(field, link)| {
                    entry.kind().requires(field) && registry.resolve(link) == Some(gone)
                });
                if !needs_it {
                    found.mentions.insert(user);
                } else if found.doomed.insert(user) {
                    pending.push(user);
                }
            }
        }
        found.mentions = &found.mentions - &found.doomed;
        found
    }
}

/// Deletes entries and what cannot exist without them, and takes them out of the other entries.
pub fn delete_with_dependents(registry: &Registry, ids: &BTreeSet<EntryId>) -> Edit {
    let Dependents { doomed, mentions } = Dependents::of(registry, ids);
    let is_gone = |value: &Value| {
        let target = value.as_uid().and_then(|uid| registry.resolve(uid));
        target.is_some_and(|target| ids.contains(&target) || doomed.contains(&target))
    };
    let mut edits = Vec::new();
    for id in mentions {
        for (field, value) in registry[id].values() {
            // A basis keeps the unit's place, or the exponents of every dimension would shift.
            if *field != Field::Basis
                && let Some(value) = without(value, is_gone)
            {
                edits.push(Edit::Set {
                    id,
                    field: *field,
                    value,
                });
            }
        }
    }
    edits.extend([Edit::Delete(ids.clone()), Edit::Delete(doomed)]);
    Edit::several("delete", edits)
}

/// What is left of a value that is, or lists, something that is gone. None for any other value.
fn without(value: &Value, is_gone: impl Fn(&Value) -> bool) -> Option<Value> {
    if is_gone(value) {
        return Some(Value::Absent);
    }
    let kept: Vec<_> = value
        .items()
        .iter()
        .filter(|item| !is_gone(item))
        .cloned()
        .collect();
    (kept.len() < value.items().len()).then_some(Value::List(kept))
}
