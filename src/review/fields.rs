//! How one entry differs between two versions, field by field.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::age::{Age, Both};
use super::change::{FieldChange, Subject};
use super::wording;
use crate::edit::Version;
use crate::model::{Entry, EntryId, Field, Registry, Uid, Value};
use crate::sorting::Arrange;

/// The known fields and the unknown keys that differ.
pub fn differences(versions: Both<&Version>, ids: Both<Option<EntryId>>) -> Vec<FieldChange> {
    let entries = Both::from_fn(|age| Some(&versions[age].registry()[ids[age]?]));
    let mut changes = Vec::new();
    if let Some(kinds) = entries
        .zip()
        .map(|entries| entries.map(Entry::kind))
        .filter(Both::differ)
    {
        changes.extend(of_texts(Subject::Kind, kinds.map(|kind| kind.noun())));
    }
    for field in fields_to_compare(entries) {
        let values = entries.map(|entry| entry.map_or(Value::Absent, |own| canonical(own, field)));
        if !values.old.means_the_same_as(&values.new) {
            changes.push(wording::field_change(
                versions.map(Version::registry),
                entries,
                field,
            ));
        }
    }
    if let Some(entries) = entries.zip() {
        changes.extend(link_names(versions, entries));
    }
    let mut others = uninterpreted(versions, ids);
    // What a row said before translation matters only where the translation shows no difference.
    if !changes.is_empty() {
        others.retain(|change| !matches!(change.subject, Subject::ImportedCell(_)));
    }
    changes.extend(others);
    changes
}

/// None if the texts are the same.
pub fn of_texts(subject: Subject, texts: Both<&str>) -> Option<FieldChange> {
    texts.differ().then(|| FieldChange {
        subject,
        before: texts.old.into(),
        after: texts.new.into(),
        in_key: texts.map(Into::into),
    })
}

/// The links that keep their UUID and take another name, other than by following a rename.
fn link_names(versions: Both<&Version>, entries: Both<&Entry>) -> Vec<FieldChange> {
    let old_names: FxHashMap<_, _> = entries
        .old
        .links()
        .into_iter()
        .map(|(field, link)| ((field, link.uuid), link))
        .collect();
    let difference = |(field, new): (Field, &Uid)| {
        let links = Both {
            old: *old_names.get(&(field, new.uuid))?,
            new,
        };
        let is_stale = |age: &Age| is_stale(versions[*age].registry(), links[*age]);
        if !Age::ALL.iter().any(is_stale) {
            return None;
        }
        of_texts(Subject::LinkName, links.map(|link| link.name.as_str()))
    };
    entries
        .new
        .links()
        .into_iter()
        .filter_map(difference)
        .collect()
}

pub fn is_stale(registry: &Registry, link: &Uid) -> bool {
    match registry.resolve(link) {
        Some(target) => registry[target].uid() != Some(link),
        None => *link != Uid::NO_ASPECT,
    }
}

fn fields_to_compare(entries: Both<Option<&Entry>>) -> Vec<Field> {
    let mut fields = Vec::new();
    for &field in entries
        .present()
        .flat_map(|(_, entry)| entry.kind().fields())
    {
        // A rename is a change of its own.
        let is_rename = field == Field::Uid && entries.zip().is_some();
        if !is_rename && !fields.contains(&field) {
            fields.push(field);
        }
    }
    fields
}

fn uninterpreted(versions: Both<&Version>, ids: Both<Option<EntryId>>) -> Vec<FieldChange> {
    let mut changes = BTreeMap::<String, (Subject, Both<String>)>::new();
    let mut twins = BTreeSet::new();
    let layouts = versions.map(|version| version.folder.layout());
    let is_one_layout = layouts.new.is_tables() && !layouts.differ();
    for (age, &id) in ids.present() {
        let values = versions[age]
            .folder
            .record(id)
            .map(|record| record.uninterpreted_values());
        for value in values.unwrap_or_default() {
            let subject = if value.is_from_import() {
                Subject::ImportedCell
            } else {
                Subject::UnknownKey
            };
            twins.extend(value.is_twin().then(|| value.pointer.clone()));
            let first = (subject(value.pointer.clone()), Both::default());
            let (_, texts) = changes.entry(value.pointer).or_insert(first);
            texts[age] = value.json;
        }
    }
    let difference = |(subject, Both { old, new }): (Subject, Both<String>)| match subject {
        // A copy drops the twin of a field that has been edited, and a layout may lack the column.
        Subject::ImportedCell(pointer)
            if twins.contains(&pointer) && (old.is_empty() || new.is_empty()) && !is_one_layout =>
        {
            None
        }
        Subject::ImportedCell(_) if without_layout(&old) == without_layout(&new) => None,
        _ => of_texts(
            subject,
            Both {
                old: &old,
                new: &new,
            },
        ),
    };
    changes.into_values().filter_map(difference).collect()
}

/// A Python dictionary without the spaces between its parts. Those in quotes are spelling.
fn without_layout(dictionary: &str) -> Vec<String> {
    let is_quoted = [false, true].into_iter().cycle();
    let parts = dictionary.split('\'').zip(is_quoted);
    parts
        .map(|(part, is_quoted)| {
            if is_quoted {
                part.into()
            } else {
                part.replace(' ', "")
            }
        })
        .collect()
}

/// A field's value without the order and white space that carry no meaning.
fn canonical(entry: &Entry, field: Field) -> Value {
    match entry.get(field) {
        Value::Text(text) if matches!(field, Field::Dimensions | Field::Dimension) => {
            Value::text(text.replace(' ', ""))
        }
        Value::Text(text) if text.is_empty() => Value::Absent,
        Value::List(items) if items.is_empty() => Value::Absent,
        Value::List(items) if is_unordered(field) => {
            let mut items = items.clone();
            items.arrange_by_key(|item| item.describe(&|uid| uid.uuid.to_string()));
            Value::List(items)
        }
        other => other.clone(),
    }
}

fn is_unordered(field: Field) -> bool {
    use Field::{Aspects, Parameters, Symbols, Table, Tags, Translations};
    matches!(
        field,
        Parameters | Translations | Aspects | Tags | Symbols | Table
    )
}
