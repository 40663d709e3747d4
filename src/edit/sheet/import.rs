//! The registry as it would be with the rows of a sheet.

use std::collections::VecDeque;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::error::{CellError, SheetError, SheetNote};
use super::header::{Header, Heading};
use super::row::SheetRow;
use crate::edit::rename::{Objection, Renaming};
use crate::edit::{Edit, propose};
use crate::model::{Entry, EntryId, Field, Identity, Kind, Registry, Uid, Value};
use crate::sorting::Arrange;
use crate::store::spreadsheet::{self, Records};
use crate::store::{Draft, Folder, Spread};

const IDENTIFIER: Heading = Heading::Field(Field::Uid);

pub struct Imported {
    pub folder: Folder,
    pub notes: Vec<SheetNote>,
}

/// What the rows so far ask for.
struct Importer<'a> {
    folder: &'a Folder,
    registry: &'a Registry,
    unmatched: FxHashMap<Identity, VecDeque<EntryId>>,
    /// The first row about each entry.
    seen: FxHashMap<Identity, u64>,
    new_names: FxHashSet<String>,
    drafts: FxHashMap<EntryId, Draft>,
    creations: Vec<(&'a SheetRow<'a>, Edit)>,
    renames: Vec<(&'a SheetRow<'a>, (EntryId, Uid))>,
    /// Each changed entry, with its row.
    touched: Vec<(&'a SheetRow<'a>, EntryId)>,
}

pub fn import_file(
    folder: &Folder,
    kind: Kind,
    path: &Path,
    sheet: Option<&str>,
) -> Result<Imported, SheetError> {
    import(
        folder,
        kind,
        &spreadsheet::read(path, sheet, &labels(kind))?,
    )
}

pub(super) fn labels(kind: Kind) -> Vec<&'static str> {
    Heading::all(kind).into_iter().map(Heading::label).collect()
}

/// Entries, columns and cells that the sheet lacks stay as they are.
pub(super) fn import(
    folder: &Folder,
    kind: Kind,
    records: &Records,
) -> Result<Imported, SheetError> {
    let mut notes = Vec::from_iter(records.sheet.clone().map(SheetNote::Sheet));
    notes.extend(records.is_legacy_text.then_some(SheetNote::LegacyText));
    let header = Header::new(kind, records, &mut notes)?;
    let mut folder = folder.clone();
    let standard = propose::standard_rows(&folder.index(None), kind);
    if !standard.is_empty() && !records.rows.is_empty() {
        Edit::several("import", standard).apply(&mut folder)?;
        notes.push(SheetNote::StandardRows);
    }
    let registry = &folder.index(None);
    let row = |record| SheetRow {
        registry,
        table: kind,
        header: &header,
        record,
        records,
    };
    let rows: Vec<_> = records.rows.iter().map(row).collect();
    let mut importer = Importer::new(&folder, registry);
    let mut remarks = records.remarks.clone();
    for row in &rows {
        if !importer.take(row)? {
            remarks.push(row.record.number);
        }
    }
    remarks.arrange();
    notes.extend(remarks.into_iter().map(SheetNote::Remark));
    Ok(Imported {
        folder: importer.finish()?,
        notes,
    })
}

impl<'a> Importer<'a> {
    fn new(folder: &'a Folder, registry: &'a Registry) -> Self {
        let mut unmatched = FxHashMap::<_, VecDeque<_>>::default();
        for (id, entry) in registry.all() {
            unmatched.entry(entry.identity()).or_default().push_back(id);
        }
        Self {
            folder,
            registry,
            unmatched,
            seen: FxHashMap::default(),
            new_names: FxHashSet::default(),
            drafts: FxHashMap::default(),
            creations: Vec::new(),
            renames: Vec::new(),
            touched: Vec::new(),
        }
    }

    /// Says whether the row is about an entry. One cell alone makes no new one: it is a remark.
    fn take(&mut self, row: &'a SheetRow<'a>) -> Result<bool, SheetError> {
        row.require_aligned()?;
        let is_lone = row.filled_cells() < 2;
        let identity = match row.identity() {
            Err(_) if is_lone => return Ok(false),
            identity => identity?,
        };
        let own_kind = |ids: &mut VecDeque<EntryId>| {
            ids.remove(
                ids.iter()
                    .position(|&id| self.registry[id].kind() == row.kind())?,
            )
        };
        let known = identity
            .and_then(|identity| self.unmatched.get_mut(&identity))
            .and_then(own_kind);
        let first_row =
            identity.map(|identity| *self.seen.entry(identity).or_insert(row.record.number));
        match (known, first_row) {
            (Some(id), _) => self.change(row, id)?,
            (None, _) if is_lone => return Ok(false),
            (None, Some(first)) if first != row.record.number => {
                let heading = if row.table.is_mapping() {
                    Heading::Field(Field::From)
                } else {
                    IDENTIFIER
                };
                return Err(row.error(heading, CellError::RepeatedRow(first)));
            }
            (None, _) => self.create(row, identity)?,
        }
        Ok(true)
    }

    fn change(&mut self, row: &'a SheetRow<'a>, id: EntryId) -> Result<(), SheetError> {
        let changes = row.changes(&self.registry[id])?;
        if !changes.is_empty() {
            self.drafts
                .insert(id, self.folder.draft(id)?.with(&changes));
            self.touched.push((row, id));
        }
        if let Some(name) = row
            .name()?
            .filter(|name| name != self.registry.uid_name(id).trim())
        {
            let uuid = self.registry[id]
                .uid()
                .map(|old| old.uuid)
                .unwrap_or_default();
            self.renames.push((
                row,
                (
                    id,
                    Uid {
                        name: name.into(),
                        uuid,
                    },
                ),
            ));
        }
        Ok(())
    }

    fn create(
        &mut self,
        row: &'a SheetRow<'a>,
        identity: Option<Identity>,
    ) -> Result<(), SheetError> {
        let kind = row.kind();
        let mut values = row.changes(&Entry::new(kind, Vec::new()))?;
        if !kind.is_mapping() {
            let uid = self.new_uid(row, identity, &Entry::new(kind, values.clone()))?;
            values.push((Field::Uid, Value::Uid(uid)));
        } else if values.iter().all(|(field, _)| *field != Field::Parameters) {
            values.push((Field::Parameters, Value::List(Vec::new())));
        }
        self.creations.push((
            row,
            Edit::Create {
                path: None,
                draft: Draft::new(kind, &values),
            },
        ));
        Ok(())
    }

    fn new_uid(
        &mut self,
        row: &SheetRow<'_>,
        identity: Option<Identity>,
        entry: &Entry,
    ) -> Result<Uid, SheetError> {
        let uuid = match identity {
            Some(Identity::Named(uuid)) => uuid,
            _ => Uuid::new_v4(),
        };
        let name = row
            .name()?
            .unwrap_or_else(|| propose::proposed_name(self.registry, entry, None));
        if let Some(problem) = Uid::name_problem(&name) {
            return Err(row.error(IDENTIFIER, CellError::BadIdentifier(problem.into())));
        }
        if self.registry.by_uuid(uuid).is_some()
            || self.registry.by_name(&name).is_some()
            || !self.new_names.insert(name.clone())
        {
            return Err(row.error(IDENTIFIER, CellError::RepeatedIdentifier));
        }
        Ok(Uid {
            name: name.into(),
            uuid,
        })
    }

    /// Makes the changes, unless one would leave an entry without a field that it needs.
    fn finish(mut self) -> Result<Folder, SheetError> {
        let mut folder = self.folder.clone();
        folder.update(&self.drafts)?;
        for (row, edit) in &self.creations {
            let made = edit.apply_to_entries(&mut folder)?;
            self.touched.extend(made.map(|id| (*row, id)));
        }
        let (rows, changes): (Vec<_>, Vec<_>) = self.renames.into_iter().unzip();
        let renaming =
            Renaming::new(&folder, &changes).map_err(|Objection { index, reason }| {
                rows[index].error(IDENTIFIER, CellError::BadIdentifier(reason))
            })?;
        renaming.apply(&mut folder)?;
        for (row, id) in self.touched {
            let flaws = |folder: &Folder| {
                folder
                    .record(id)
                    .map(|record| record.flaws.clone())
                    .unwrap_or_default()
            };
            let before = flaws(self.folder);
            if let Some(flaw) = flaws(&folder)
                .into_iter()
                .find(|flaw| !before.contains(flaw))
            {
                return Err(row.error(Heading::Field(flaw.field), CellError::Required));
            }
        }
        folder.settle(Spread::Alone)?;
        Ok(folder)
    }
}
