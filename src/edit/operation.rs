//! The changes that can be made to a registry.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Adoption;
use super::followers::{Follower, follow};
use super::rename::{reidentify, rename};
use crate::check::{Fix, Repair};
use crate::formula::Source;
use crate::model::{EntryId, Field, Value};
use crate::store::{Draft, Folder, Spread, StoreError};

#[derive(Clone, Debug)]
pub enum Edit {
    Set {
        id: EntryId,
        field: Field,
        value: Value,
    },
    /// Sets a place in the entry's JSON, which need not be a known field.
    SetPointer {
        id: EntryId,
        pointer: String,
        json: String,
    },
    /// Changes an identifier's name, there and in every link to it.
    Rename {
        id: EntryId,
        name: String,
    },
    /// Adds an entry to a file, or to its kind's usual file.
    Create {
        path: Option<String>,
        draft: Draft,
    },
    Move {
        id: EntryId,
        path: String,
    },
    Delete(BTreeSet<EntryId>),
    /// Brings some entries into line with the function of a conversion or cast.
    Follow {
        leader: EntryId,
        followers: Vec<Follower>,
    },
    Adopt(Box<Adoption>),
    RenewManifest,
    /// Puts a prepared state of the registry in place of the current one.
    Replace(Folder),
    Several {
        label: String,
        edits: Vec<Edit>,
    },
    /// An edit made by a keystroke. Of a run of them in one field only the last counts, so each
    /// states all that has been typed.
    Typed {
        id: EntryId,
        field: Field,
        edit: Box<Edit>,
    },
}

impl Edit {
    pub fn several(label: impl Into<String>, edits: impl IntoIterator<Item = Self>) -> Self {
        Self::Several {
            label: label.into(),
            edits: edits.into_iter().collect(),
        }
    }

    pub fn set_function(id: EntryId, source: &Source) -> Self {
        let values = [
            (Field::Function, Value::Text(source.function.clone())),
            (Field::Parameters, Value::pairs(&source.parameters)),
        ];
        Self::several(
            "change function",
            values.map(|(field, value)| Self::Set { id, field, value }),
        )
    }

    /// What “Undo” would undo.
    pub fn label(&self) -> String {
        match self {
            Self::Set { field, .. } | Self::Typed { field, .. } => {
                format!("change {}", field.label().to_lowercase())
            }
            Self::SetPointer { pointer, .. } => format!("change {pointer}"),
            Self::Rename { .. } => "rename".into(),
            Self::Create { draft, .. } => format!("new {}", draft.kind().noun()),
            Self::Move { .. } => "move".into(),
            Self::Delete(_) => "delete".into(),
            Self::Adopt(_) => "take change".into(),
            Self::Follow { .. } => "correct inverse".into(),
            Self::Replace(_) => "replace".into(),
            Self::RenewManifest => "renew manifest".into(),
            Self::Several { label, .. } => label.clone(),
        }
    }

    /// The first entry that is changed, unless the edit only adds or is of the whole registry.
    pub(super) fn subject(&self) -> Option<EntryId> {
        match self {
            Self::Set { id, .. }
            | Self::SetPointer { id, .. }
            | Self::Rename { id, .. }
            | Self::Move { id, .. }
            | Self::Typed { id, .. } => Some(*id),
            Self::Delete(ids) => ids.first().copied(),
            Self::Adopt(adoption) => adoption.ours,
            Self::Follow { leader, .. } => Some(*leader),
            Self::Several { edits, .. } => {
                // The entries that lose a link to what is deleted are beside the point.
                let deletion = edits.iter().filter(|edit| matches!(edit, Self::Delete(_)));
                deletion.chain(edits).find_map(Self::subject)
            }
            Self::Create { .. } | Self::RenewManifest | Self::Replace(_) => None,
        }
    }

    /// Whether this changes an identifier.
    pub fn is_rename(&self) -> bool {
        match self {
            Self::Rename { .. } => true,
            Self::SetPointer { pointer, .. } => ["/uid", "/uid/0", "/uid/1"].contains(&&**pointer),
            _ => false,
        }
    }

    pub(super) fn typed_field(&self) -> Option<(EntryId, Field)> {
        if let Self::Typed { id, field, .. } = self {
            Some((*id, *field))
        } else {
            None
        }
    }

    /// Returns the last entry that was made. After an error the folder may be half changed.
    pub fn apply(&self, folder: &mut Folder) -> Result<Option<EntryId>, StoreError> {
        let made = self.apply_to_entries(folder)?;
        folder.settle(if self.sets_a_field() {
            Spread::Everywhere
        } else {
            Spread::Alone
        })?;
        Ok(made)
    }

    fn sets_a_field(&self) -> bool {
        match self {
            Self::Set { .. } | Self::SetPointer { .. } => true,
            Self::Typed { edit, .. } => edit.sets_a_field(),
            Self::Several { edits, .. } => edits.iter().any(Self::sets_a_field),
            _ => false,
        }
    }

    /// The same for a caller that [settles](Folder::settle) the folder after several edits.
    pub fn apply_to_entries(&self, folder: &mut Folder) -> Result<Option<EntryId>, StoreError> {
        match self {
            Self::Set { id, field, value } => change(folder, *id, |draft| {
                draft.set(*field, value);
                Ok(())
            })?,
            Self::SetPointer { id, pointer, json } if pointer == "/uid/0" => {
                let name = serde_json::from_str::<String>(json)
                    .map_err(|_| StoreError::BadEdit("a name needs double quotes".into()))?;
                rename(folder, *id, &name)?;
            }
            Self::SetPointer { id, pointer, json } => set_pointer(folder, *id, pointer, json)?,
            Self::Rename { id, name } => rename(folder, *id, name)?,
            Self::Create { path, draft } => {
                let path = path
                    .clone()
                    .unwrap_or_else(|| folder.default_path(draft.kind()));
                return folder.append(&path, draft).map(Some);
            }
            Self::Move { id, path } => move_to(folder, *id, path)?,
            Self::Delete(ids) => folder.remove(ids),
            Self::Adopt(adoption) => adoption.apply(folder)?,
            Self::Follow { leader, followers } => follow(folder, *leader, followers)?,
            Self::Replace(other) => *folder = other.clone(),
            Self::Several { edits, .. } => {
                return edits.iter().try_fold(None, |made, edit| {
                    Ok(edit.apply_to_entries(folder)?.or(made))
                });
            }
            Self::Typed { edit, .. } => return edit.apply_to_entries(folder),
            Self::RenewManifest => folder.renew_manifest()?,
        }
        Ok(None)
    }
}

impl From<&Fix> for Edit {
    fn from(fix: &Fix) -> Self {
        let edit = |repair: &Repair| match repair.clone() {
            Repair::Set(id, field, value) => Self::Set { id, field, value },
            Repair::SetFunction(id, source) => Self::set_function(id, &source),
            Repair::Move(id, path) => Self::Move { id, path },
            Repair::Delete(id) => Self::Delete(BTreeSet::from([id])),
            Repair::Create(path, draft) => Self::Create {
                path: Some(path),
                draft,
            },
            Repair::RenewManifest => Self::RenewManifest,
        };
        Self::several("fix", fix.repairs.iter().map(edit))
    }
}

fn change(
    folder: &mut Folder,
    id: EntryId,
    alter: impl FnOnce(&mut Draft) -> Result<(), StoreError>,
) -> Result<(), StoreError> {
    let mut draft = folder.draft(id)?;
    alter(&mut draft)?;
    folder.update(&FxHashMap::from_iter([(id, draft)]))
}

/// If the pointer leads into the identifier, every link follows it.
fn set_pointer(
    folder: &mut Folder,
    id: EntryId,
    pointer: &str,
    json: &str,
) -> Result<(), StoreError> {
    let set = |folder: &mut Folder| change(folder, id, |draft| draft.set_pointer(pointer, json));
    let uid = |folder: &Folder| folder.entry(id)?.uid().cloned();
    let mut trial = folder.clone();
    set(&mut trial)?;
    match (uid(folder), uid(&trial)) {
        (Some(old), Some(new)) if old != new => {
            reidentify(folder, id, &new)?;
            set(folder)
        }
        _ => {
            *folder = trial;
            Ok(())
        }
    }
}

fn move_to(folder: &mut Folder, id: EntryId, path: &str) -> Result<(), StoreError> {
    if folder.find(id).is_some_and(|found| found.file.path == path) {
        return Ok(());
    }
    let draft = folder.draft(id)?;
    folder.remove(&BTreeSet::from([id]));
    folder.append_as(id, path, &draft)
}
