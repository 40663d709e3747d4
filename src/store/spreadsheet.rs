//! Rows of text under a header, in CSV and xlsx files. No cell is written as a formula or a number.

use std::io::{self, Write};
use std::path::Path;

use rust_xlsxwriter::{Format, Workbook};

use super::own_file::write_atomically;
use super::table::{
    NumberMarks, OpenTable, RawRow, RowRole, SheetCell, Sought, TableError, TableFormat,
    TableLayout, TableOptions,
};
use super::tree::{Disk, FileTree};
use super::{AtPath, StoreError};

/// What a spreadsheet takes for the start of a formula, and the mark that makes it text again.
const GUARDED: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// A table as it was read.
#[derive(Default)]
pub struct Records {
    pub headings: Vec<String>,
    /// How each column writes its numbers.
    pub marks: Vec<NumberMarks>,
    pub rows: Vec<RecordRow>,
    /// The comments among the rows, and the lines after them, by their numbers.
    pub remarks: Vec<u64>,
    /// The sheet that was read, if there are several.
    pub sheet: Option<String>,
    /// Whether some text is not Unicode, and was read as Windows-1252.
    pub is_legacy_text: bool,
    /// Whether it is text with nothing to show that it could hold more than ASCII.
    pub is_plain_ascii: bool,
}

pub struct RecordRow {
    /// Counted from 1 at the top of the file.
    pub number: u64,
    /// A row of text may end before the last column.
    pub cells: Vec<SheetCell>,
    /// The cell that opens a quotation mark and never closes it.
    pub open_quote: Option<usize>,
}

/// Writes the format that the extension promises, and CSV if it promises none.
pub fn write(path: &Path, rows: &[Vec<String>]) -> Result<(), StoreError> {
    let bytes = match TableFormat::of(path).map_err(io::Error::other).at(path)? {
        TableFormat::Workbook => to_xlsx(rows).map_err(io::Error::other),
        TableFormat::Tsv => to_text(rows, b'\t'),
        TableFormat::Csv | TableFormat::Text => to_text(rows, b','),
    };
    bytes
        .and_then(|bytes| write_atomically(path, |file| file.write_all(&bytes)))
        .at(path)
}

/// The table whose header has the most of these headings.
pub fn read(path: &Path, sheet: Option<&str>, headings: &[&str]) -> Result<Records, StoreError> {
    let bytes = Disk.read(path).at(path)?;
    from_bytes(&bytes, sheet, headings)
        .map_err(io::Error::other)
        .at(path)
}

pub fn from_bytes(
    bytes: &[u8],
    sheet: Option<&str>,
    headings: &[&str],
) -> Result<Records, TableError> {
    let options = TableOptions {
        sheet: sheet.map(Into::into),
        ..TableOptions::default()
    };
    let table = OpenTable::open(bytes, &options, Sought::Records(headings))?;
    let sheet = table
        .layout
        .sheet
        .as_ref()
        .filter(|sheet| sheet.siblings.len() > 1);
    let mut records = Records {
        headings: table.layout.shape.headings.clone(),
        is_plain_ascii: bytes.is_ascii(),
        marks: table.layout.all_marks(),
        sheet: sheet.map(|sheet| sheet.name.clone()),
        ..Records::default()
    };
    table.walk(&[], |layout, row, role| {
        records.is_legacy_text |= std::str::from_utf8(row.text).is_err();
        // A record may start with a symbol such as % or #.
        let may_hold_cells = row
            .cell(0)
            .iter()
            .filter(|byte| b",;\t".contains(byte))
            .count()
            > 1;
        let is_remark =
            (row.filled_width() == 1 && !may_hold_cells) || row.cell(0).starts_with(b"# ");
        match role {
            RowRole::Preamble | RowRole::Header | RowRole::Units | RowRole::Blank => {}
            RowRole::Remark | RowRole::Footer if is_remark && row.open_quote.is_none() => {
                records.remarks.push(row.number)
            }
            _ => records.rows.push(RecordRow {
                number: row.number,
                cells: cells(layout, row),
                open_quote: row.open_quote,
            }),
        }
        Ok::<_, TableError>(())
    })?;
    Ok(records)
}

/// A cell without the apostrophe that [`write`] puts before what looks like a formula.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|rest| rest.starts_with(GUARDED))
        .unwrap_or(cell)
}

fn cells(layout: &TableLayout, row: &RawRow<'_>) -> Vec<SheetCell> {
    let Some(sheet) = &layout.sheet else {
        return layout
            .cells(row, RowRole::Data)
            .into_iter()
            .map(SheetCell::Text)
            .collect();
    };
    let mut cells = sheet
        .rows
        .get(row.number as usize - 1)
        .cloned()
        .unwrap_or_default();
    cells.resize_with(row.cells.len(), SheetCell::default);
    cells
}

fn to_text(rows: &[Vec<String>], delimiter: u8) -> io::Result<Vec<u8>> {
    // Without a byte-order mark, Excel reads UTF-8 in the system's code page.
    let mark = "\u{feff}".as_bytes().to_vec();
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .from_writer(mark);
    let guarded = |cell: &String| {
        if cell.starts_with(GUARDED) {
            format!("'{cell}")
        } else {
            cell.clone()
        }
    };
    for row in rows {
        writer.write_record(row.iter().map(guarded))?;
    }
    writer.into_inner().map_err(|error| error.into_error())
}

fn to_xlsx(rows: &[Vec<String>]) -> Result<Vec<u8>, rust_xlsxwriter::XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let text = Format::new().set_num_format("@");
    let heading = text.clone().set_bold();
    for (row, cells) in (0..).zip(rows) {
        for (column, cell) in (0..).zip(cells) {
            sheet.write_string_with_format(
                row,
                column,
                if unguarded(cell) == cell {
                    cell.clone()
                } else {
                    format!("'{cell}")
                },
                if row == 0 { &heading } else { &text },
            )?;
        }
    }
    // Rows that the user adds are text too.
    sheet
        .set_column_range_format(0, rows.first().map_or(0, Vec::len) as u16, &text)?
        .set_freeze_panes(1, 0)?
        .autofit();
    workbook.save_to_buffer()
}
