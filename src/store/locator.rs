//! The line on which each entry is written.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::file::Content;
use super::scan::count_lines;
use super::{Folder, Location, Record};
use crate::model::{EntryId, Field};

/// Counts the lines of a folder once, for locating many entries.
pub struct Locator<'a> {
    folder: &'a Folder,
    first_lines: FxHashMap<EntryId, usize>,
}

impl<'a> Locator<'a> {
    pub fn new(folder: &'a Folder) -> Self {
        let mut first_lines = FxHashMap::default();
        for file in folder.stored().files() {
            let Content::Entries(entries) = &file.content else {
                continue;
            };
            let mut line = 1 + count_lines(&entries.head);
            for slot in &entries.slots {
                line += count_lines(&slot.lead);
                first_lines.insert(slot.id, line);
                line += count_lines(slot.record.text());
            }
        }
        Self {
            folder,
            first_lines,
        }
    }

    pub fn record(&self, id: EntryId) -> Option<&'a Arc<Record>> {
        self.folder.record(id)
    }

    /// The path of the entry's file in the concept layout.
    pub fn path(&self, id: EntryId) -> &'a str {
        self.folder.find(id).map_or("", |found| &found.file.path)
    }

    /// In an mlayer.org layout, where the row of dimensions with this id is written.
    pub fn dimensions_row(&self, row: &str) -> Option<Location> {
        let id = self.folder.register.as_ref()?.dimensions_row(row)?;
        Some(Location {
            row: Some(row.into()),
            ..self.locate(id, None)
        })
    }

    /// Where an entry, or one field of it, is written.
    pub fn locate(&self, id: EntryId, field: Option<Field>) -> Location {
        let Some(found) = self.folder.stored().find(id) else {
            return Location::default();
        };
        let within = field
            .and_then(|field| found.record.line_of(field))
            .unwrap_or(0);
        Location {
            file: found.file.path.clone(),
            line: self.first_lines[&id] + within,
            row: self.folder.citation(id),
        }
    }
}
