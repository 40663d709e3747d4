//! The formats that a table is written in.

use std::io::Write;
use std::path::Path;

use super::TableLayout;
use super::error::TableError;
use super::sink::TableSink;
use super::split::Delimiter;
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
            _ => {
                let delimiter = self.delimiter(layout, has_decimal_comma);
                Box::new(TextSink::new(output, layout, delimiter, has_decimal_comma)?)
            }
        })
    }

    fn delimiter(self, layout: &TableLayout, has_decimal_comma: bool) -> Delimiter {
        let (shape, own) = (&layout.shape, layout.shape.delimiter);
        let has_commas = || match own {
            Delimiter::None => shape
                .first_cells(0)
                .chain([shape.headings[0].as_str()])
                .any(|cell| cell.contains(',')),
            _ => false,
        };
        match (self, own) {
            (Self::Tsv, _) => Delimiter::Tab,
            (_, Delimiter::Comma | Delimiter::Semicolon) => own,
            (Self::Csv, _) | (_, Delimiter::None) if has_decimal_comma || has_commas() => {
                Delimiter::Semicolon
            }
            (Self::Csv, _) | (_, Delimiter::None) => Delimiter::Comma,
            _ => own,
        }
    }
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
