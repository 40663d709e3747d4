//! The sheets of a workbook, cell by cell.

use std::io::Cursor;
use std::sync::Arc;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::{Sheet, SheetCell};
use crate::store::table::error::TableError;

/// The most cells, empty ones among them, that a sheet is read with.
const MAX_CELLS: u64 = 30_000_000;

type Book = Xlsx<Cursor<Arc<[u8]>>>;

/// Whether these are the first bytes of an xlsx file. Other workbooks are an error.
pub fn is_workbook(start: &[u8]) -> Result<bool, TableError> {
    let is_zip = start.starts_with(b"PK\x03\x04");
    let is_open_document = is_zip && start.get(30..38) == Some(b"mimetype");
    if is_open_document || start.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(TableError::OtherWorkbook);
    }
    Ok(is_zip)
}

/// The sheet with this name or number, or else every visible one. Each is read when it is reached.
pub fn sheets(
    bytes: Vec<u8>,
    wanted: Option<&str>,
) -> Result<impl Iterator<Item = Result<Sheet, TableError>> + use<>, TableError> {
    let workbook = Arc::<[u8]>::from(bytes);
    let mut book = Xlsx::new(Cursor::new(workbook.clone())).map_err(broken)?;
    let worksheets = || {
        book.sheets_metadata()
            .iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
    };
    let names: Vec<_> = worksheets().map(|sheet| sheet.name.clone()).collect();
    let chosen = match wanted {
        None => worksheets()
            .filter(|sheet| sheet.visible == SheetVisible::Visible)
            .map(|sheet| sheet.name.clone())
            .collect(),
        Some(name) => {
            let by_name = names
                .iter()
                .find(|own| own.to_lowercase() == name.to_lowercase());
            let by_number = || names.get(name.parse::<usize>().ok()?.checked_sub(1)?);
            let unknown = || TableError::NoSheet {
                name: name.into(),
                known: names.clone(),
            };
            vec![by_name.or_else(by_number).ok_or_else(unknown)?.clone()]
        }
    };
    Ok(chosen.into_iter().map(move |name| {
        let rows = rows(&mut book, &name)?;
        Ok(Sheet {
            name,
            rows,
            siblings: names.clone(),
            workbook: workbook.clone(),
        })
    }))
}

/// The reader gives either a cell's style or its formula, so the sheet is gone through twice.
fn rows(book: &mut Book, name: &str) -> Result<Vec<Vec<SheetCell>>, TableError> {
    let mut grid = SheetGrid::default();
    let mut cells = book.worksheet_cells_reader(name).map_err(broken)?;
    let is_percentage = |style: &calamine::Style| {
        style
            .number_format
            .as_ref()
            .is_some_and(|format| is_percentage(&format.format_code))
    };
    let percentages: Vec<_> = cells.styles().iter().map(is_percentage).collect();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(broken)? {
        grid.put(
            cell.get_position(),
            value(cell.get_value(), percentages.get(style) == Some(&true)),
        )?;
    }
    drop(cells);
    let mut cells = book.worksheet_cells_reader(name).map_err(broken)?;
    while let Some(cell) = cells.next_cell_with_formula().map_err(broken)? {
        if let Some(text) = cell.formula
            && value(&cell.value, false) == SheetCell::Empty
        {
            let is_calculated = cell.value != DataRef::Empty;
            grid.put(
                cell.pos,
                SheetCell::Formula {
                    text,
                    is_calculated,
                },
            )?;
        }
    }
    Ok(grid.rows)
}

#[derive(Default)]
struct SheetGrid {
    rows: Vec<Vec<SheetCell>>,
    width: usize,
}

impl SheetGrid {
    fn put(&mut self, (row, column): (u32, u32), cell: SheetCell) -> Result<(), TableError> {
        if cell == SheetCell::Empty {
            return Ok(());
        }
        let (row, column) = (row as usize, column as usize);
        let height = self.rows.len().max(row + 1);
        self.width = self.width.max(column + 1);
        if height as u64 * self.width as u64 > MAX_CELLS {
            return Err(TableError::BrokenWorkbook(format!(
                "a sheet spans more than the limit of {MAX_CELLS} cells"
            )));
        }
        self.rows.resize_with(height, Vec::new);
        let cells = &mut self.rows[row];
        cells.resize_with(cells.len().max(column + 1), SheetCell::default);
        cells[column] = cell;
        Ok(())
    }
}

fn value(data: &DataRef<'_>, is_percentage: bool) -> SheetCell {
    match data {
        DataRef::Empty | DataRef::SharedString("") => SheetCell::Empty,
        DataRef::String(text) if text.is_empty() => SheetCell::Empty,
        DataRef::String(text) => SheetCell::Text(text.clone()),
        DataRef::SharedString(text) => SheetCell::Text((*text).into()),
        DataRef::Bool(flag) => SheetCell::Text(flag.to_string()),
        DataRef::Int(value) => SheetCell::Number(*value as f64),
        DataRef::Float(value) if is_percentage => SheetCell::Percentage(*value),
        DataRef::Float(value) => SheetCell::Number(*value),
        DataRef::DateTime(value) => SheetCell::Moment(moment(value)),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => SheetCell::Moment(text.clone()),
        DataRef::Error(error) => SheetCell::Error(error.to_string()),
    }
}

/// A sign in quotation marks, or after a backslash, is only printed.
fn is_percentage(format: &str) -> bool {
    format
        .replace("\\%", "")
        .split('"')
        .step_by(2)
        .any(|code| code.contains('%'))
}

fn moment(value: &ExcelDateTime) -> String {
    /// The first day after the year 9999.
    const END_OF_DATES: f64 = 2_958_466.0;
    let days = value.as_f64();
    let milliseconds = (days.abs() * 86_400_000.0).round() as u64;
    let clock = |milliseconds: u64| {
        let (seconds, fraction) = (milliseconds / 1000, milliseconds % 1000);
        let whole = format!(
            "{:02}:{:02}:{:02}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        );
        if fraction == 0 {
            whole
        } else {
            format!("{whole}.{fraction:03}")
        }
    };
    if value.is_duration() || !(1.0..END_OF_DATES).contains(&days) {
        return clock(milliseconds);
    }
    let (year, month, day, ..) = value.to_ymd_hms_milli();
    match milliseconds % 86_400_000 {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", clock(time)),
    }
}

fn broken(error: XlsxError) -> TableError {
    TableError::BrokenWorkbook(error.to_string())
}
