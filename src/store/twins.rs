//! A translated entry keeps cells of its row, and some of those say what a field says too. Such a
//! twin goes when its field is edited, so that a copy never holds two values for one thing.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::columns::fields_of;
use super::file_set::FileSet;
use super::{Draft, StoreError};
use crate::model::{Entry, EntryId, Field, Kind};

/// `earlier` holds translated entries as they were before an edit.
pub fn drop_stale(
    files: &mut FileSet,
    earlier: &[(EntryId, Arc<Entry>)],
) -> Result<(), StoreError> {
    let mut drafts = FxHashMap::<EntryId, Draft>::default();
    let mut edited_references = FxHashMap::default();
    for (id, old) in earlier {
        let Some(new) = files.entry(*id) else {
            continue;
        };
        let fields = old.differing_fields(new);
        if fields.is_empty() {
            continue;
        }
        let mut draft = files.draft(*id)?;
        drop_twins(&mut draft, &fields);
        drafts.insert(*id, draft);
        if let (Kind::Reference, Some(uid)) = (new.kind(), new.uid()) {
            edited_references.insert(uid.uuid, fields);
        }
    }
    if edited_references.is_empty() {
        return files.update(&drafts);
    }
    // A reference's place in a system comes from the row of a scale that states none itself.
    for (id, entry) in files.entries() {
        if let Some(link) = entry.link(Field::Reference)
            && let Some(fields) = edited_references.get(&link.uuid)
            && entry.link(Field::System).is_none()
        {
            let mut draft = drafts.remove(&id).map_or_else(|| files.draft(id), Ok)?;
            drop_twins(&mut draft, fields);
            drafts.insert(id, draft);
        }
    }
    files.update(&drafts)
}

fn drop_twins(draft: &mut Draft, fields: &[Field]) {
    draft.retain_cells(|column| !fields_of(column).iter().any(|own| fields.contains(own)));
}
