//! Where a table goes, with cells added to its rows.

use std::io::Write;
use std::path::Path;

use super::TableLayout;
use super::error::TableError;
use super::roles::RowRole;
use super::split::RawRow;
use super::text_sink::TextSink;
use super::workbook::{NewWorkbook, PatchedWorkbook};

/// Files that a program would open as something that is not written here.
const FOREIGN: [&str; 17] = [
    "xls", "xlsb", "xlsm", "ods", "numbers", "json", "xml", "html", "htm", "pdf", "doc", "docx",
    "parquet", "mat", "h5", "zip", "gz",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableFormat {
    /// With the delimiter of the input.
    Text,
    /// With commas, or with semicolons where the decimal sign is a comma.
    Csv,
    Tsv,
    Workbook,
}

/// One cell of a new column.
#[derive(Clone, Debug, Default)]
pub struct AddedCell {
    pub text: String,
    /// Whether the text is a plain number, with either decimal sign.
    pub is_number: bool,
}

pub trait TableSink {
    /// `added` is empty for a row that is no part of the table.
    fn push(
        &mut self,
        layout: &TableLayout,
        row: &RawRow<'_>,
        role: RowRole,
        added: &[AddedCell],
    ) -> Result<(), TableError>;

    fn finish(self: Box<Self>) -> Result<(), TableError>;
}

impl TableFormat {
    /// The format that a file's extension promises.
    pub fn of(path: &Path) -> Result<Self, TableError> {
        match extension(path).as_str() {
            "xlsx" => Ok(Self::Workbook),
            "csv" => Ok(Self::Csv),
            "tsv" | "tab" => Ok(Self::Tsv),
            other if FOREIGN.contains(&other) => Err(TableError::Extension(other.into())),
            _ => Ok(Self::Text),
        }
    }

    /// The same, but a file with the extension of the input is written as the input is.
    pub fn of_copy(path: &Path, input: &Path, layout: &TableLayout) -> Result<Self, TableError> {
        let is_alike = extension(path) == extension(input);
        match (Self::of(path), &layout.sheet) {
            (Ok(Self::Csv | Self::Tsv), None) if is_alike => Ok(Self::Text),
            (Err(_), Some(_)) if is_alike && extension(path) == "xlsm" => Ok(Self::Workbook),
            (format, _) => format,
        }
    }

    /// `has_decimal_comma` speaks of the cells that will be added.
    pub fn sink<'w>(
        self,
        output: &'w mut dyn Write,
        layout: &TableLayout,
        has_decimal_comma: bool,
    ) -> Result<Box<dyn TableSink + 'w>, TableError> {
        Ok(match (self, &layout.sheet) {
            (Self::Workbook, Some(sheet)) => Box::new(PatchedWorkbook::new(output, sheet)),
            (Self::Workbook, None) => Box::new(NewWorkbook::new(output, layout)?),
            _ => Box::new(TextSink::new(output, layout, self, has_decimal_comma)?),
        })
    }
}

impl AddedCell {
    pub fn word(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_number: false,
        }
    }

    /// The number as a workbook holds it, unless it is too large or too small for one.
    pub(super) fn float(&self) -> Option<f64> {
        let value: f64 = self.text.replace(',', ".").parse().ok()?;
        (self.is_number && (value.is_normal() || self.text == "0")).then_some(value)
    }
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
