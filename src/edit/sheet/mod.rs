//! A table of entries as rows of text, and back.
//!
//! A cell that still reads as it was exported is no change, so a round trip loses nothing.

mod cell;
mod error;
mod header;
mod import;
mod mangling;
mod row;
#[cfg(test)]
mod tests;

pub use error::SheetNote;
use header::Heading;
pub use import::{Imported, import_file};

use crate::model::{EntryId, Field, Kind, Registry};

/// The header and one row for each of `ids`. Among conversions, those of an aspect add its column.
pub fn export(registry: &Registry, kind: Kind, ids: &[EntryId]) -> Vec<Vec<String>> {
    let mut headings = Heading::all(kind);
    if kind == Kind::Conversion && ids.iter().all(|&id| registry[id].kind() == kind) {
        headings.retain(|&heading| heading != Heading::Field(Field::Aspect));
    }
    let header = headings
        .iter()
        .map(|heading| heading.label().into())
        .collect();
    let row = |&id: &EntryId| {
        headings
            .iter()
            .map(|heading| heading.text(&registry[id]))
            .collect()
    };
    [header].into_iter().chain(ids.iter().map(row)).collect()
}
