//! Changing an identifier, there and in every link to it.

use rustc_hash::FxHashMap;

use crate::model::{Entry, EntryId, Field, Uid, Value};
use crate::store::{Folder, StoreError};

pub fn rename(folder: &mut Folder, id: EntryId, name: &str) -> Result<(), StoreError> {
    let new = Uid {
        name: name.into(),
        ..identifier(folder, id)?
    };
    reidentify(folder, id, &new)
}

pub fn reidentify(folder: &mut Folder, id: EntryId, new: &Uid) -> Result<(), StoreError> {
    let old = identifier(folder, id)?;
    if let Some(reason) = objection(folder, id, &old, new) {
        return Err(StoreError::BadEdit(reason));
    }
    // Where the UUID is repeated, only the name can tell which links are to this entry.
    let is_shared = other_identifiers(folder, id).any(|uid| uid.uuid == old.uuid);
    let has_twin = other_identifiers(folder, id).any(|uid| *uid == old);
    if has_twin && old.uuid != new.uuid {
        // The links stay with the entry that keeps the identifier.
        let draft = folder
            .draft(id)?
            .with(&[(Field::Uid, Value::Uid(new.clone()))]);
        return folder.update(&FxHashMap::from_iter([(id, draft)]));
    }
    let renamed = |uid: &Uid| {
        let is_ours = uid.uuid == old.uuid && (!is_shared || *uid == old);
        if is_ours { new.clone() } else { uid.clone() }
    };
    let mut drafts = FxHashMap::default();
    for (user, entry) in folder.entries() {
        let mut changes = relinked(entry, &renamed);
        changes.retain(|(field, _)| *field != Field::Uid || user == id);
        let subject = entry.text(Field::Subject);
        if old.uuid != new.uuid && !is_shared && subject.contains(&old.uuid.to_string()) {
            let subject = subject.replace(&old.uuid.to_string(), &new.uuid.to_string());
            changes.push((Field::Subject, Value::text(subject)));
        }
        if !changes.is_empty() {
            drafts.insert(user, folder.draft(user)?.with(&changes));
        }
    }
    folder.update(&drafts)
}

/// Puts every identifier, every link and every waiver's subject through `replace`, all at once.
pub fn relink_all(folder: &mut Folder, replace: &impl Fn(&Uid) -> Uid) -> Result<(), StoreError> {
    let replace_word = |word: &str| match word.parse() {
        Ok(uuid) => replace(&Uid {
            name: "".into(),
            uuid,
        })
        .uuid
        .to_string(),
        Err(_) => word.to_owned(),
    };
    let mut drafts = FxHashMap::default();
    for (id, entry) in folder.entries() {
        let mut changes = relinked(entry, replace);
        let subject = entry.text(Field::Subject);
        let replaced = subject
            .split(' ')
            .map(replace_word)
            .collect::<Vec<_>>()
            .join(" ");
        if replaced != subject {
            changes.push((Field::Subject, Value::text(replaced)));
        }
        if !changes.is_empty() {
            drafts.insert(id, folder.draft(id)?.with(&changes));
        }
    }
    folder.update(&drafts)
}

/// The fields of an entry that change when each identifier in them is put through `replace`.
pub fn relinked(entry: &Entry, replace: &impl Fn(&Uid) -> Uid) -> Vec<(Field, Value)> {
    let changes = |value: &Value| {
        let mut changes = false;
        value.for_each_uid(&mut |uid| changes |= replace(uid) != *uid);
        changes
    };
    let changing = entry.values().iter().filter(|(_, value)| changes(value));
    changing
        .map(|(field, value)| (*field, value.map_uids(replace)))
        .collect()
}

fn identifier(folder: &Folder, id: EntryId) -> Result<Uid, StoreError> {
    let uid = folder.entry(id).and_then(|entry| entry.uid()).cloned();
    uid.ok_or_else(|| StoreError::BadEdit("the entry has no identifier".into()))
}

fn objection(folder: &Folder, id: EntryId, old: &Uid, new: &Uid) -> Option<String> {
    let name = &new.name;
    if let Some(problem) = Uid::name_problem(name) {
        return Some(format!("“{name}” cannot be used: {problem}"));
    }
    if old.is_no_aspect() {
        let name = &old.name;
        return Some(format!(
            "{name} stands for “no aspect” in every registry, and keeps its identifier"
        ));
    }
    if let Some(file) = folder
        .files()
        .find(|file| file.is_unreadable_and_mentions(&old.name))
    {
        return Some(format!(
            "{} uses this name but cannot be read, so its links would go stale; mend it first",
            file.path
        ));
    }
    if old.uuid != new.uuid {
        let mut others = other_identifiers(folder, id).chain([const { &Uid::NO_ASPECT }]);
        if let Some(holder) = others.find(|uid| uid.uuid == new.uuid) {
            return Some(format!("{} already has this UUID", holder.name));
        }
    }
    // A new UUID is what mends an entry that was copied whole, name and all.
    let keeps_name = old.uuid != new.uuid && old.name == *name;
    let is_taken = !keeps_name && other_identifiers(folder, id).any(|uid| uid.name == *name);
    is_taken.then(|| format!("another entry is already called {name}"))
}

fn other_identifiers(folder: &Folder, id: EntryId) -> impl Iterator<Item = &Uid> {
    folder
        .entries()
        .filter(move |(other, _)| *other != id)
        .filter_map(|(_, entry)| entry.uid())
}
