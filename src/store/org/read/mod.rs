//! The read side: how each table's rows become entries.

mod labels;
mod mappings;
mod prefixed;
mod scales;

use std::sync::Arc;

use labels::RowFields;
pub use labels::{SOURCE_SEPARATOR, prefix_factor};
pub use mappings::source;
pub use scales::{PAIRS_CELL, ScaleReader};

use super::python;
use super::table::{StoredRow, Tables};
use crate::model::{EntryId, Field, Kind, Uid, Value};
use crate::sorting::Arrange;
use crate::store::file_set::FileSet;
use crate::store::table_name::TableName;
use crate::store::{File, Layout, NO_ASPECT_FILE, Record};

type RowRecords = Vec<(EntryId, Arc<Record>)>;

/// The state before an edit, whose entries are used again where their rows are.
#[derive(Clone, Copy)]
pub struct Earlier<'a> {
    pub tables: &'a Tables,
    pub entries: &'a FileSet,
}

/// The entries, in the files that a copy in the concept layout has.
pub fn entries(tables: &Tables, layout: Layout, earlier: Option<Earlier<'_>>) -> Vec<Arc<File>> {
    let is_no_aspect = |row: &&Arc<StoredRow>| row.cells.id() == Some(Uid::NO_ASPECT_ROW);
    let (none, aspects): (Vec<_>, Vec<_>) = tables[TableName::Aspects]
        .rows
        .iter()
        .partition(is_no_aspect);
    let aspect = |row: &Arc<StoredRow>| RowFields::named(row).into_record(Kind::Aspect, row);
    let mapped = mappings::read(tables, earlier);
    let (references, scales) = ScaleReader::new(tables, layout).references_and_scales();
    let systems = tables[TableName::Systems]
        .rows
        .iter()
        .map(|row| system(tables, row));
    let files: [(&str, RowRecords); 9] = [
        (NO_ASPECT_FILE, none.into_iter().map(aspect).collect()),
        (
            "aspects/aspects.json",
            aspects.into_iter().map(aspect).collect(),
        ),
        ("references/units.json", references),
        ("scales/scales.json", scales),
        ("conversion/conversions.json", mapped.general),
        ("scales_for/conversions.json", mapped.specific),
        ("casting/casts.json", mapped.casts),
        ("systems/systems.json", systems.collect()),
        ("prefixes/prefixes.json", prefixes(tables)),
    ];
    let file = |(path, mut records): (&str, RowRecords)| {
        for (id, record) in &mut records {
            // An entry that stays keeps its compiled function, and costs an undo step nothing.
            let before = earlier.and_then(|earlier| earlier.entries.find(*id));
            if let Some(before) = before
                .filter(|own| own.record.row() == record.row() && own.record.has_same_text(record))
            {
                *record = before.record.clone();
            }
        }
        let is_same = |file: &&Arc<File>| {
            let addresses = records
                .iter()
                .map(|(id, record)| (*id, Arc::as_ptr(record)));
            file.records()
                .map(|(id, record)| (id, Arc::as_ptr(record)))
                .eq(addresses)
        };
        let same = earlier
            .and_then(|earlier| earlier.entries.file(path))
            .filter(is_same)
            .cloned();
        same.unwrap_or_else(|| Arc::new(File::of_records(path, records)))
    };
    files.into_iter().map(file).collect()
}

fn system(tables: &Tables, row: &StoredRow) -> (EntryId, Arc<Record>) {
    let cells = &row.cells;
    // The reference implementation expects references. The aspects that the pairs give them are
    // not read, and in the layout of 2026 three of them are wrong.
    let unit = |[_, scale]: [&str; 2]| {
        let scale = tables[TableName::Scales].get(scale)?;
        tables
            .link(&scale.cells, "unit_id", TableName::Units)
            .map(Value::Uid)
    };
    let basis = python::basis(cells.text("basis").unwrap_or_default()).filter_map(unit);
    let name = cells
        .text("ml_name")
        .or(cells.text("symbol"))
        .or(cells.id());
    let mut fields = RowFields::identified(row);
    fields.put(Field::Name, name.map(Value::text));
    fields.put(Field::Basis, Some(Value::List(basis.collect())));
    fields.put_sources(cells);
    fields.into_record(Kind::UnitSystem, row)
}

/// In the order of their ids, so that the SI prefixes come before the multiples of the kilogram
/// that share their symbols.
fn prefixes(tables: &Tables) -> RowRecords {
    let mut rows: Vec<_> = tables[TableName::Prefixes].rows.iter().collect();
    rows.arrange_by_key(|row| row.cells.id().map(|id| (id.len(), id)));
    let prefix = |row: &Arc<StoredRow>| {
        let factor = prefix_factor(&row.cells).and_then(|factor| factor.formula_text());
        let as_written = || Some(row.cells.text("numerator")?.trim_matches('"').to_owned());
        let mut fields = RowFields::named(row);
        fields.put(Field::Factor, factor.or_else(as_written).map(Value::text));
        fields.into_record(Kind::Prefix, row)
    };
    rows.into_iter().map(prefix).collect()
}
