//! Converts columns of a table, as a stream.
//!
//! Each row is passed on as it came, with one more cell for each column that is converted.

mod cell;
mod column;
mod differences;
mod error;
mod factor;
mod hint;
mod objections;
mod planned;
mod quick;
mod shortcut;
mod source;
mod stated;
#[cfg(test)]
pub(super) mod tests;
mod unit_column;

use std::io::{Read, Write};

use cell::CellConverter;
pub use cell::{BadCell, CellOutcome};
pub use column::{ColumnOrder, PlannedColumn};
pub use error::{BatchError, ColumnDoubt, Contradiction};
pub use stated::{UnitPlace, UnitSource, stated_unit};

use super::read::Reader;
use crate::number::{Number, Style};
use crate::store::table::{
    AddedCell, ColumnChoice, OpenTable, RawRow, RowRole, RowTally, Sought, TableError, TableFormat,
    TableLayout, TableOptions,
};
use crate::work::Progress;

const ROWS_PER_REPORT: u64 = 256;

/// What to do with a table.
pub struct Batch<'a> {
    pub reader: &'a Reader,
    pub columns: &'a [PlannedColumn],
    /// A number that stands for a missing value.
    pub fill: Option<&'a Number>,
    pub style: Style,
}

/// One row, as it is passed on.
pub struct ConvertedRow<'a> {
    pub layout: &'a TableLayout,
    pub row: &'a RawRow<'a>,
    pub role: RowRole,
    /// One for each column, in the header, the row of units and the data.
    pub added: &'a [AddedCell],
    /// One for each column, in the data.
    pub outcomes: &'a [CellOutcome],
}

/// Counts of cells, and which rows were taken for what.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub converted: u64,
    pub missing: u64,
    /// Those of the missing values that are overload codes, infinities or spreadsheet errors.
    pub faulty: u64,
    pub bad: u64,
    pub rows: RowTally,
}

/// Finds the table that has these columns.
pub fn open<'r>(
    reader: &Reader,
    input: impl Read + 'r,
    options: &TableOptions,
    columns: &[ColumnChoice],
) -> Result<OpenTable<'r>, TableError> {
    let is_unit = &|text: &str| stated::is_unit(reader, text);
    OpenTable::open(input, options, Sought::Readings { columns, is_unit })
}

impl Batch<'_> {
    /// Copies a table to `output` with the new columns. `observe` sees every row.
    pub fn run(
        &self,
        table: OpenTable<'_>,
        format: TableFormat,
        output: &mut dyn Write,
        progress: &Progress,
        mut observe: impl FnMut(&ConvertedRow<'_>),
    ) -> Result<Summary, BatchError> {
        let has_decimal_comma = self
            .columns
            .iter()
            .any(|column| column.marks.has_decimal_comma);
        let mut sink = format.sink(output, &table.layout, has_decimal_comma)?;
        let mut converters: Vec<_> = self
            .columns
            .iter()
            .map(|column| CellConverter::new(self, column))
            .collect();
        let wanted: Vec<_> = self.columns.iter().map(|column| column.index).collect();
        let (mut cells, mut outcomes) = (vec![AddedCell::default(); wanted.len()], Vec::new());
        let mut summary = Summary::default();
        summary.rows = table.walk(&wanted, |layout, row, role| {
            outcomes.clear();
            for (converter, (column, cell)) in converters
                .iter_mut()
                .zip(self.columns.iter().zip(&mut cells))
            {
                match role {
                    RowRole::Data => outcomes.push(converter.convert(layout, row, cell)),
                    RowRole::Header => *cell = AddedCell::word(column.new_heading(self.reader)),
                    RowRole::Units => *cell = AddedCell::word(column.new_unit(self.reader)),
                    _ => {}
                }
            }
            outcomes.iter().for_each(|outcome| summary.count(outcome));
            let is_in_table = matches!(role, RowRole::Data | RowRole::Header | RowRole::Units);
            let added = if is_in_table { &cells[..] } else { &[] };
            observe(&ConvertedRow {
                layout,
                row,
                role,
                added,
                outcomes: &outcomes,
            });
            if row.number.is_multiple_of(ROWS_PER_REPORT) && progress.is_cancelled() {
                return Err(BatchError::Cancelled);
            }
            Ok(sink.push(layout, row, role, added)?)
        })?;
        sink.finish()?;
        Ok(summary)
    }
}

impl Summary {
    pub fn count(&mut self, outcome: &CellOutcome) {
        match outcome {
            CellOutcome::Converted => self.converted += 1,
            CellOutcome::Missing => self.missing += 1,
            CellOutcome::Faulty => {
                (self.missing, self.faulty) = (self.missing + 1, self.faulty + 1)
            }
            CellOutcome::Bad(_) => self.bad += 1,
        }
    }
}
