//! A workbook made from a table of text.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, XlsxError};

use crate::store::table::TableLayout;
use crate::store::table::content::CellForm;
use crate::store::table::error::TableError;
use crate::store::table::marks::NumberMarks;
use crate::store::table::role::RowRole;
use crate::store::table::sink::{AddedCell, TableSink};
use crate::store::table::split::RawRow;

/// The digits that a spreadsheet keeps of a number.
const KEPT_DIGITS: usize = 15;

pub struct NewWorkbook<'w> {
    output: &'w mut dyn Write,
    workbook: Workbook,
    marks: Vec<NumberMarks>,
    bold: Format,
}

impl<'w> NewWorkbook<'w> {
    pub fn new(output: &'w mut dyn Write, layout: &TableLayout) -> io::Result<Self> {
        let mut workbook = Workbook::new();
        workbook
            .add_worksheet_with_constant_memory()
            .map_err(io::Error::other)?;
        let marks = layout.all_marks();
        Ok(Self {
            output,
            workbook,
            marks,
            bold: Format::new().set_bold(),
        })
    }

    /// A cell of the input is a number only if it stays the same as one: `007` does not.
    fn copied(&self, column: usize, text: String, role: RowRole) -> AddedCell {
        let is_value = matches!(role, RowRole::Data | RowRole::Footer)
            && CellForm::of(&text) == CellForm::Number;
        let marks = self.marks.get(column).filter(|_| is_value);
        let number = marks
            .and_then(|marks| marks.with_point(&text).ok())
            .filter(|number| {
                let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
                let is_code =
                    mantissa.len() > 1 && mantissa.starts_with('0') && !mantissa.contains('.');
                let digits = mantissa.replace(['.', '+', '-'], "");
                !is_code
                    && (digits.trim_matches('0').len() <= KEPT_DIGITS || mantissa.contains('.'))
            });
        match number.as_deref().map(str::parse::<f64>) {
            Some(Ok(value)) if value.is_normal() => AddedCell {
                text: format!("{value:e}"),
                is_number: true,
            },
            Some(Ok(0.0)) => AddedCell {
                text: "0".into(),
                is_number: true,
            },
            _ => AddedCell::word(text),
        }
    }

    fn write(&mut self, row: u64, cells: &[AddedCell], is_header: bool) -> Result<(), XlsxError> {
        let sheet = self.workbook.worksheet_from_index(0)?;
        let row = u32::try_from(row - 1).unwrap_or(u32::MAX);
        for (column, cell) in (0..=u16::MAX)
            .zip(cells)
            .filter(|(_, cell)| !cell.text.is_empty())
        {
            match cell.float() {
                Some(value) => sheet.write_number(row, column, value)?,
                None if is_header => {
                    sheet.write_string_with_format(row, column, &cell.text, &self.bold)?
                }
                None => sheet.write_string(row, column, &cell.text)?,
            };
        }
        Ok(())
    }
}

impl TableSink for NewWorkbook<'_> {
    fn push(
        &mut self,
        layout: &TableLayout,
        row: &RawRow<'_>,
        role: RowRole,
        added: &[AddedCell],
    ) -> Result<(), TableError> {
        let texts = layout.cells(row, role).into_iter().enumerate();
        let mut cells: Vec<_> = texts
            .map(|(column, text)| self.copied(column, text, role))
            .collect();
        let width = layout.shape.width();
        cells.resize(cells.len().max(width), AddedCell::default());
        cells.splice(width..width, added.iter().cloned());
        let unfit = |error| {
            io::Error::other(format!(
                "row {} does not fit in a workbook: {error}",
                row.number
            ))
        };
        Ok(self
            .write(row.number, &cells, role == RowRole::Header)
            .map_err(unfit)?)
    }

    fn finish(mut self: Box<Self>) -> Result<(), TableError> {
        let bytes = self.workbook.save_to_buffer().map_err(io::Error::other)?;
        Ok(self.output.write_all(&bytes)?)
    }
}
