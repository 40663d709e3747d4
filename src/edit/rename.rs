//! Changing an identifier, there and in every link to it.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use uuid::Uuid;

use crate::model::{Entry, EntryId, Field, Uid, Value};
use crate::store::{Folder, StoreError};

/// Why one of several identifiers cannot be changed.
pub struct Objection {
    pub index: usize,
    pub reason: String,
}

/// New identifiers that have been found to be free, and are yet to be written.
pub struct Renaming {
    own: FxHashMap<EntryId, Uid>,
    /// By the UUID that links have, and by their name too where that UUID is repeated.
    links: FxHashMap<(Uuid, Option<SmolStr>), Uid>,
}

/// The identifiers that are in use, each as often as it is.
#[derive(Default)]
struct Holders {
    names: FxHashMap<SmolStr, usize>,
    by_uuid: FxHashMap<Uuid, Vec<Uid>>,
}

pub fn rename(folder: &mut Folder, id: EntryId, name: &str) -> Result<(), StoreError> {
    let new = Uid {
        name: name.into(),
        ..identifier(folder, id).cloned().unwrap_or_default()
    };
    reidentify(folder, id, &new)
}

pub fn reidentify(folder: &mut Folder, id: EntryId, new: &Uid) -> Result<(), StoreError> {
    let renaming = Renaming::new(folder, &[(id, new.clone())]);
    (renaming.map_err(|objection| StoreError::BadEdit(objection.reason))?).apply(folder)
}

impl Renaming {
    /// Each name has to be free by the time of its turn.
    pub fn new(folder: &Folder, changes: &[(EntryId, Uid)]) -> Result<Self, Objection> {
        let mut holders = Holders::of(folder);
        let (mut own, mut links) = (FxHashMap::default(), FxHashMap::default());
        for (index, (id, new)) in changes.iter().enumerate() {
            let objection = |reason| Objection { index, reason };
            let old = identifier(folder, *id);
            let old = old.ok_or_else(|| objection("the entry has no identifier".into()))?;
            if let Some(reason) = holders.objection(folder, old, new) {
                return Err(objection(reason));
            }
            holders
                .names
                .entry(old.name.clone())
                .and_modify(|count| *count -= 1);
            *holders.names.entry(new.name.clone()).or_default() += 1;
            own.insert(*id, new.clone());
            let sharers = &holders.by_uuid[&old.uuid];
            let has_twin = sharers.iter().filter(|uid| *uid == old).count() > 1;
            // The links stay with a twin, which keeps the UUID.
            if !has_twin || old.uuid == new.uuid {
                let name = (sharers.len() > 1).then(|| old.name.clone());
                links.insert((old.uuid, name), new.clone());
            }
        }
        Ok(Self { own, links })
    }

    /// Takes one pass over the entries, however many identifiers change.
    pub fn apply(&self, folder: &mut Folder) -> Result<(), StoreError> {
        let renamed = |uid: &Uid| {
            let keys = [(uid.uuid, None), (uid.uuid, Some(uid.name.clone()))];
            let new = keys.iter().find_map(|key| self.links.get(key));
            new.unwrap_or(uid).clone()
        };
        let mut drafts = FxHashMap::default();
        for (id, entry) in folder.entries() {
            let mut changes = relinked(entry, &renamed);
            changes.retain(|(field, _)| *field != Field::Uid);
            let own = self.own.get(&id).filter(|&new| Some(new) != entry.uid());
            changes.extend(own.map(|new| (Field::Uid, Value::Uid(new.clone()))));
            changes.extend(with_new_subject(entry, &renamed));
            if !changes.is_empty() {
                drafts.insert(id, folder.draft(id)?.with(&changes));
            }
        }
        folder.update(&drafts)
    }
}

/// Puts every identifier, every link and every waiver's subject through `replace`, all at once.
pub fn relink_all(folder: &mut Folder, replace: &impl Fn(&Uid) -> Uid) -> Result<(), StoreError> {
    let mut drafts = FxHashMap::default();
    for (id, entry) in folder.entries() {
        let mut changes = relinked(entry, replace);
        changes.extend(with_new_subject(entry, replace));
        if !changes.is_empty() {
            drafts.insert(id, folder.draft(id)?.with(&changes));
        }
    }
    folder.update(&drafts)
}

/// A waiver's subject, if a UUID in it changes.
fn with_new_subject(entry: &Entry, replace: &impl Fn(&Uid) -> Uid) -> Option<(Field, Value)> {
    let replace_word = |word: &str| match word.parse() {
        Ok(uuid) => replace(&Uid {
            name: "".into(),
            uuid,
        })
        .uuid
        .to_string(),
        Err(_) => word.to_owned(),
    };
    let subject = entry.text(Field::Subject);
    let replaced = Vec::from_iter(subject.split(' ').map(replace_word)).join(" ");
    (replaced != subject).then(|| (Field::Subject, Value::text(replaced)))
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

fn identifier(folder: &Folder, id: EntryId) -> Option<&Uid> {
    folder.entry(id)?.uid()
}

impl Holders {
    fn of(folder: &Folder) -> Self {
        let mut holders = Self::default();
        for uid in folder.entries().filter_map(|(_, entry)| entry.uid()) {
            *holders.names.entry(uid.name.clone()).or_default() += 1;
            holders
                .by_uuid
                .entry(uid.uuid)
                .or_default()
                .push(uid.clone());
        }
        holders
    }

    fn objection(&self, folder: &Folder, old: &Uid, new: &Uid) -> Option<String> {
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
            let mut holders = (self.by_uuid.get(&new.uuid).into_iter().flatten())
                .chain([const { &Uid::NO_ASPECT }]);
            if let Some(holder) = holders.find(|uid| uid.uuid == new.uuid) {
                return Some(format!("{} already has this UUID", holder.name));
            }
        }
        // A new UUID is what mends an entry that was copied whole, name and all.
        let keeps_name = old.uuid != new.uuid && old.name == *name;
        let others = self
            .names
            .get(name)
            .map_or(0, |count| count - usize::from(old.name == *name));
        (!keeps_name && others > 0).then(|| format!("another entry is already called {name}"))
    }
}
