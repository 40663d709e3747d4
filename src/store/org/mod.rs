//! The mlayer.org layouts: flat tables whose rows name each other by ids such as `SC13`.
//!
//! [`read`] makes entries of the rows, and [`write`] carries changes of those entries back. The
//! tables are the truth: after each write the entries are read from them again.

mod constraints;
mod loss;
mod manifest;
mod pending;
mod python;
mod read;
mod remainder;
mod renumber;
mod table;
#[cfg(test)]
mod tests;
mod write;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub use loss::Loss;
use manifest::is_manifest;
pub use manifest::{ManifestMismatch, renew as renew_manifest};
use pending::Pending;
pub use python::parameters;
pub use remainder::is_carried;
pub use renumber::{clashing_parts, moved_parts, unused_ids};
use smol_str::SmolStr;
use table::Tables;
pub use write::Spread;

use super::file_set::FileSet;
use super::scan::Trust;
use super::table_name::TableName;
use super::{File, FileFault, Layout, RawFile, StoreError};
use crate::model::{Entry, EntryId, Field, Kind};

/// The tables, and the entries that they stand for. An entry has the id of its row.
#[derive(Clone, Debug)]
pub struct Register {
    pub layout: Layout,
    pub files: FileSet,
    pub entries: FileSet,
    tables: Tables,
    /// The highest number in an id that a row has had, so that a deleted row's is not used again.
    highest_ids: BTreeMap<TableName, u64>,
    /// The pairs of an aspect and a scale that were made only because a conversion needed them.
    implied_pairs: BTreeSet<EntryId>,
}

impl Register {
    pub fn read(mut raw: Vec<RawFile>) -> Self {
        raw.retain(|file| !file.path.contains('/'));
        Self::of_files(FileSet::new(raw.into_iter().map(read_file).collect()))
    }

    pub fn of_files(files: FileSet) -> Self {
        let tables = Tables::read(&files, None);
        let is_later = tables[TableName::AspectScales].file.is_some()
            || tables[TableName::Units]
                .cells()
                .take(1)
                .any(|row| row.get("sources").is_some());
        let layout = if is_later {
            Layout::Org2026
        } else {
            Layout::Org2025
        };
        Self {
            layout,
            entries: files.with_files(read::entries(&tables, layout, None)),
            files,
            tables,
            highest_ids: BTreeMap::new(),
            implied_pairs: BTreeSet::new(),
        }
    }

    pub fn with_file(&self, path: &str, raw: Option<RawFile>) -> Self {
        let mut files = self.files.clone();
        files.put_file(path, raw.map(read_file));
        Self::of_files(files)
    }

    /// The register whose entries are `edited`, as far as it can hold them.
    pub fn write(&self, edited: &FileSet, spread: Spread) -> Result<(Self, Vec<Loss>), StoreError> {
        write::write(self, edited, spread)
    }

    pub fn renumbered(&self, ids: &BTreeMap<SmolStr, SmolStr>) -> Result<Self, StoreError> {
        let mut pending = Pending::new(self);
        renumber::apply(&mut pending, ids);
        pending.finish()
    }

    /// Whether an edit of a field, made on this entry, is read back on it. The row of one scale
    /// places its unit in a system, and that is shown on the unit.
    pub fn is_written_on(&self, id: EntryId, entry: &Entry, field: Field) -> bool {
        let has_placement = entry.link(Field::System).is_some();
        let scale = self.tables[TableName::Scales].at(id);
        let has_dimensions =
            scale.is_some_and(|row| row.cells.text("system_dimensions_id").is_some());
        match field {
            Field::Uid => entry.kind() != Kind::UnitSystem,
            Field::System => has_placement || scale.is_some() && !has_dimensions,
            Field::Dimensions | Field::PrefixedRoot | Field::PrefixedFactor | Field::Special => {
                has_placement
            }
            Field::SystematicInSystem => scale.is_some() && has_placement,
            Field::Systematic => has_dimensions && !has_placement,
            Field::RecognisedBy => scale.is_some() && !has_dimensions,
            _ => true,
        }
    }

    pub fn dimensions_row(&self, id: &str) -> Option<EntryId> {
        Some(self.tables[TableName::Dimensions].get(id)?.slot)
    }

    pub fn unread_rows(&self, path: &str) -> Option<Vec<String>> {
        if is_manifest(path) {
            return Some(Vec::new());
        }
        let name = TableName::of_path(path).filter(|name| !name.holds_entries())?;
        Some(remainder::sorted_rows(self, name))
    }

    pub fn carried_files(&self) -> Vec<File> {
        remainder::carried_files(self)
    }

    pub fn require_constraints(&self) -> Result<(), StoreError> {
        constraints::require(self)
    }

    /// A table that every register has, and this one lacks.
    pub fn missing_table(&self) -> Option<&'static str> {
        use TableName::*;
        let mut needed = [Aspects, Systems, Conversions, Casts, Dimensions, Functions].into_iter();
        needed
            .find(|&table| self.tables[table].file.is_none())
            .map(TableName::file)
    }

    pub fn manifest_mismatches(&self) -> Vec<ManifestMismatch> {
        manifest::mismatches(&self.files)
    }

    pub fn with_true_manifest(&self) -> Result<Self, StoreError> {
        let mut files = self.files.clone();
        manifest::renew(&mut files, |_| true)?;
        Ok(self.after(files))
    }

    /// The register that an edit of these files gives.
    fn after(&self, files: FileSet) -> Self {
        let tables = Tables::read(&files, Some(&self.tables));
        let earlier = read::Earlier {
            tables: &self.tables,
            entries: &self.entries,
        };
        let entries: Vec<Arc<File>> = read::entries(&tables, self.layout, Some(earlier));
        Self {
            entries: files.with_files(entries),
            files,
            tables,
            ..self.clone()
        }
    }
}

fn read_file(RawFile { path, bytes }: RawFile) -> File {
    let file = match bytes {
        Ok(bytes) => File::read(path, bytes, Trust::Checked),
        Err(reason) => return File::opaque(path, None, Some(FileFault::new(reason))),
    };
    let is_list =
        !file.is_lone_object() && file.records().all(|(_, row)| row.text().starts_with('{'));
    if is_list || is_manifest(&file.path) {
        return file;
    }
    let fault = FileFault::new("the table should be a list of objects");
    File::opaque(file.path.clone(), file.bytes().map(Into::into), Some(fault))
}
