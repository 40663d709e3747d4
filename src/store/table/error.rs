//! Why a table cannot be read or written.

use std::io;

#[derive(Debug, thiserror::Error)]
pub enum TableError {
    #[error("the input is empty, or is neither text nor an xlsx workbook")]
    NotATable,
    #[error("this kind of workbook cannot be read; save it as .xlsx, without a password")]
    OtherWorkbook,
    #[error("the workbook cannot be read: {0}")]
    BrokenWorkbook(String),
    #[error("there is no sheet “{name}”; the sheets are {}", .known.join(", "))]
    NoSheet { name: String, known: Vec<String> },
    #[error("a sheet is named, but the input is no workbook")]
    NoSheets,
    #[error("there is no row {0}")]
    NoRow(usize),
    /// The rows that may be the header, counted from 1. The first is 0 if there may be none.
    #[error("the header may be in row {1}, or {other}", other = row_or_none(*.0))]
    SeveralTables(usize, usize),
    #[error("“{0}” may be one number, or cells that are parted by spaces")]
    GroupedOrSplit(String),
    #[error("a table cannot be written as .{0}; name the file .csv, .tsv, .txt or .xlsx")]
    Extension(String),
    #[error(transparent)]
    Io(#[from] io::Error),
}

fn row_or_none(number: usize) -> String {
    match number {
        0 => "there may be none".into(),
        _ => format!("in row {number}"),
    }
}
