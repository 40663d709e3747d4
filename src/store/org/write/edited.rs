//! What has been done to the entries since they were read from the tables.

use std::sync::Arc;

use serde_json::{Map, Value as Json};
use smol_str::SmolStr;

use crate::model::{Entry, EntryId, Field, Kind};
use crate::store::Record;
use crate::store::concept::{KIND_KEY, ROW_KEY};
use crate::store::file_set::FileSet;

pub struct EditedEntry {
    pub id: EntryId,
    pub old: Option<Arc<Entry>>,
    pub new: Arc<Entry>,
    /// Those that differ. Of a new entry, those that it has.
    pub fields: Vec<Field>,
    /// The kept cells that differ. One that is gone is null.
    pub cells: Vec<(String, Json)>,
    /// JSON pointers to what is neither a readable field nor a kept cell.
    pub other_keys: Vec<String>,
    pub former_row_id: Option<SmolStr>,
}

/// The entries that are new or changed, and those that are gone.
pub fn differences(read: &FileSet, edited: &FileSet) -> (Vec<EditedEntry>, Vec<(EntryId, Kind)>) {
    let mut edits = Vec::new();
    for (id, record) in edited.files().flat_map(|file| file.records()) {
        let old = read.find(id).map(|found| found.record);
        if old.is_none_or(|old| !Arc::ptr_eq(old, record)) {
            edits.extend(EditedEntry::between(id, old.map(Arc::as_ref), record));
        }
    }
    let gone = read.entries().filter(|(id, _)| edited.find(*id).is_none());
    (edits, gone.map(|(id, entry)| (id, entry.kind())).collect())
}

impl EditedEntry {
    fn between(id: EntryId, old: Option<&Record>, new: &Record) -> Option<Self> {
        let before = old.and_then(|record| record.entry.as_ref().ok()).cloned();
        let (after, mut other_keys) = match &new.entry {
            Ok(entry) => (entry.clone(), other_keys(old, new)),
            Err(_) => (before.clone()?, vec![format!("/{KIND_KEY}")]),
        };
        other_keys.dedup();
        let blank = Entry::new(after.kind(), Vec::new());
        let mut fields = before.as_deref().unwrap_or(&blank).differing_fields(&after);
        if before.as_ref().is_some_and(|own| own.uid() != after.uid())
            && !fields.contains(&Field::Uid)
        {
            fields.push(Field::Uid);
        }
        let [old_cells, new_cells] = [old, Some(new)].map(kept_cells);
        let gone = old_cells
            .keys()
            .filter(|column| !new_cells.contains_key(*column));
        let mut cells: Vec<_> = gone.map(|column| (column.clone(), Json::Null)).collect();
        cells.extend(
            new_cells
                .into_iter()
                .filter(|(column, cell)| old_cells.get(column) != Some(cell)),
        );
        let is_other_kind = before.as_ref().is_none_or(|own| own.kind() != after.kind());
        let differs =
            is_other_kind || !(fields.is_empty() && cells.is_empty() && other_keys.is_empty());
        differs.then(|| Self {
            id,
            old: before,
            new: after,
            fields,
            cells,
            other_keys,
            former_row_id: new.kept_cell("id"),
        })
    }

    pub fn kind(&self) -> Kind {
        self.new.kind()
    }

    pub fn is_new(&self) -> bool {
        self.old.is_none()
    }

    pub fn has_other_uuid(&self) -> bool {
        let uuid = |entry: &Entry| entry.uid().map(|uid| uid.uuid);
        self.old
            .as_deref()
            .is_some_and(|old| uuid(old) != uuid(&self.new))
    }
}

fn kept_cells(record: Option<&Record>) -> Map<String, Json> {
    let cells = record.and_then(|own| own.json()?.get(ROW_KEY)?.as_object().cloned());
    cells.unwrap_or_default()
}

fn other_keys(old: Option<&Record>, new: &Record) -> Vec<String> {
    let known = old.map(Record::uninterpreted_values).unwrap_or_default();
    let values = new.uninterpreted_values().into_iter();

    let others =
        values.filter(|own| !own.is_from_import() && own.json != "null" && !known.contains(own));
    others.map(|own| own.pointer).collect()
}
