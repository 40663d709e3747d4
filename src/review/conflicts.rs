//! The conflicts and the notes of a merge, in words.

use super::wording;
use crate::edit::{Adjustment, Merge, MergeNote};
use crate::model::{Entry, EntryId, Field, Registry};
use crate::store::merge::{Conflict, Disputed, Sides, Winner};

/// The most users of a deleted entry that are named.
const MAX_USERS: usize = 4;

#[derive(Clone, Debug)]
pub struct WordedConflict {
    /// What a decision is stored under.
    pub key: String,
    pub path: String,
    pub row: Option<String>,
    /// The entry, the row or the file.
    pub title: String,
    /// The part of it that is disputed.
    pub subject: String,
    /// Empty where a side has no value.
    pub values: Sides<String>,
}

pub fn worded_conflicts(merge: &Merge) -> Vec<WordedConflict> {
    if merge.conflicts.is_empty() {
        return Vec::new();
    }
    let registries = merge.sides.each_ref().map(|folder| folder.index(None));
    merge
        .conflicts
        .iter()
        .map(|conflict| worded(registries.each_ref(), conflict))
        .collect()
}

pub fn worded_notes(merge: &Merge) -> Vec<String> {
    let sentence = |MergeNote {
                        kind,
                        name,
                        adjustment,
                    }: &MergeNote| {
        let noun = kind.noun();
        match adjustment {
            Adjustment::Adopted { old, new } if old == new => {
                format!("They have your {noun} {name} too, so it takes their UUID.")
            }
            Adjustment::KeptApart => {
                format!(
                    "They have added a {noun} {name} too, but its size or its kind is not shown to be the same. Both are kept: delete yours, or give it a name and a symbol of its own."
                )
            }
            Adjustment::Adopted { old, new } => {
                format!(
                    "They have your {noun} {name} too, so it takes their identifier: {old} is now {new}."
                )
            }
            Adjustment::GaveWay { old, new } => {
                format!("They use {old} for something else, so your {noun} {name} now has {new}.")
            }
            Adjustment::Moved {
                old,
                new: Some(new),
                ..
            } => {
                format!(
                    "They have moved the {noun} {name} from {old} to {new}, and your entries follow it."
                )
            }
            Adjustment::Moved { old, .. } => {
                format!("They have dropped the {noun} {name}, and given {old} to another thing.")
            }
            Adjustment::Restated => {
                format!(
                    "They have taken your {noun} {name} under its aspects, and it is now stated so here too."
                )
            }
        }
    };
    merge.notes.iter().map(sentence).collect()
}

fn worded(registries: Sides<&Registry>, conflict: &Conflict) -> WordedConflict {
    let entries = registries
        .zip(conflict.ids)
        .map(|(registry, id)| Some((registry, registry.get(id?)?)));
    let named = entries.ours.or(entries.theirs).or(entries.base);
    let title = named
        .map(|(registry, entry)| format!("{} {}", entry.kind().noun(), registry.name_of(entry)));
    let as_written = || conflict.values.clone().map(Option::unwrap_or_default);
    let (subject, values) = match &conflict.disputed {
        Disputed::Fields(fields) if named.is_some() => {
            let values = entries
                .map(|held| held.map(|(registry, entry)| values_of(registry, entry, fields)));
            let values = values.map(Option::unwrap_or_default);
            // A cell that the entry does not show is better seen as it is.
            (
                fields[0].label().into(),
                if values.ours == values.theirs {
                    as_written()
                } else {
                    values
                },
            )
        }
        Disputed::Fields(fields) => (fields[0].label().into(), as_written()),
        Disputed::Key(pointer) => (pointer.clone(), as_written()),
        Disputed::File => (
            "The whole file".into(),
            conflict
                .values
                .clone()
                .map(|own| own.unwrap_or("deleted".into())),
        ),
        Disputed::Existence { users } => (
            "Whether it stays".into(),
            existence(registries, conflict, users),
        ),
    };
    WordedConflict {
        key: conflict.key.clone(),
        path: conflict.path.clone(),
        row: conflict.row.clone(),
        title: title
            .or(conflict.row.clone())
            .unwrap_or_else(|| conflict.path.clone()),
        subject,
        values,
    }
}

fn values_of(registry: &Registry, entry: &Entry, fields: &[Field]) -> String {
    if fields.contains(&Field::Function)
        && entry.get(Field::Table).is_absent()
        && let Ok(function) = entry.function()
    {
        return function.typeset();
    }
    let values = fields
        .iter()
        .map(|&field| wording::value(registry, entry, field));
    values
        .filter(|own| !own.is_empty())
        .collect::<Vec<_>>()
        .join("; ")
}

fn changed_fields(old: &Entry, new: &Entry) -> Vec<Field> {
    let mut fields = old.differing_fields(new);
    if new.kind().is_mapping() && fields.contains(&Field::Parameters) {
        return vec![Field::Function];
    }
    let is_renamed = old
        .uid()
        .zip(new.uid())
        .is_some_and(|(old, new)| old.name != new.name);
    fields.extend(is_renamed.then_some(Field::Uid));
    fields
}

fn labelled_values(registry: &Registry, entry: &Entry, fields: &[Field]) -> String {
    let labelled = |&field: &Field| {
        let label = field.label().to_lowercase();
        let value = match entry.uid().filter(|_| field == Field::Uid) {
            Some(uid) => uid.name.to_string(),
            None => values_of(registry, entry, &[field]),
        };
        match value {
            value if value.is_empty() => format!("no {label}"),
            value => format!("{label} “{value}”"),
        }
    };
    fields.iter().map(labelled).collect::<Vec<_>>().join("; ")
}

fn existence(
    registries: Sides<&Registry>,
    conflict: &Conflict,
    users: &[EntryId],
) -> Sides<String> {
    let keeper = if conflict.ids.ours.is_some() {
        Winner::Mine
    } else {
        Winner::Theirs
    };
    let registry = registries.of(keeper);
    let names: Vec<_> = users
        .iter()
        .filter_map(|&id| Some(registry.name_of(registry.get(id)?)))
        .collect();
    let more = if names.len() > MAX_USERS {
        " and more"
    } else {
        ""
    };
    let listed = names[..names.len().min(MAX_USERS)].join(", ") + more;
    let entries = registries
        .zip(conflict.ids)
        .map(|(registry, id)| registry.get(id?));
    let versions = entries.base.zip(*entries.of(keeper));
    let versions = versions.map(|(old, new)| (old, new, changed_fields(old, new)));
    let (original, changed) = match versions {
        Some((old, new, fields)) if !users.is_empty() || !fields.is_empty() => (
            labelled_values(registries.base, old, &fields),
            labelled_values(registry, new, &fields),
        ),
        // What no field shows is seen in the records as they are written.
        _ => (
            conflict.values.base.clone().unwrap_or_default(),
            conflict.values.of(keeper).clone().unwrap_or_default(),
        ),
    };
    let (kept, deleted) = match users {
        [] => (format!("kept, with {changed}"), "deleted".to_owned()),
        _ if names.is_empty() => ("kept, and newly used".into(), "deleted".into()),
        _ => (
            format!("kept, and newly used by {listed}"),
            "deleted, with what depends on it".into(),
        ),
    };
    let [ours, theirs] = if keeper == Winner::Mine {
        [kept, deleted]
    } else {
        [deleted, kept]
    };
    let base = if original.is_empty() {
        "present".into()
    } else {
        original
    };
    Sides { base, ours, theirs }
}
