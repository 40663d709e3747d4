//! Why a sheet is not imported, and what there is to say of one that is.

use rust_xlsxwriter::utility::column_number_to_name;

use crate::check::FieldProblem;
use crate::formula::FormulaError;
use crate::model::{Kind, RowPart};
use crate::store::StoreError;
use crate::store::table::DoubtfulNumber;

/// Nothing is imported then.
#[derive(Debug, thiserror::Error)]
pub enum SheetError {
    #[error("no row has the headings of this table ({0})")]
    NoHeader(String),
    #[error("two columns are headed “{0}”")]
    RepeatedColumn(String),
    #[error(
        "the column “{0}” belongs to another kind of conversion or cast; import the table as \
         that kind"
    )]
    ColumnOfOtherKind(String),
    #[error("row {row}, {heading}{}: {problem}", cell_name(*.row, *.column))]
    Cell {
        row: u64,
        /// Counted from 0, if the sheet has such a column.
        column: Option<usize>,
        heading: String,
        problem: Box<CellError>,
    },
    #[error(transparent)]
    Store(#[from] StoreError),
}

#[derive(Debug, thiserror::Error)]
pub enum CellError {
    #[error("expected “{}”", .0.iter().map(|part| part.label).collect::<Vec<_>>().join(" | "))]
    WrongParts(&'static [RowPart]),
    #[error("expected yes or no, but found “{0}”")]
    NotAFlag(String),
    #[error("no {} has the identifier “{name}”", kind.noun())]
    UnknownIdentifier { kind: Kind, name: String },
    #[error("“{0}” is not a UUID; a spreadsheet may have rounded it as a number")]
    NotAUuid(String),
    #[error("another row or entry has this identifier")]
    RepeatedIdentifier,
    #[error("row {0} is about the same entry")]
    RepeatedRow(u64),
    #[error("{0}")]
    BadIdentifier(String),
    #[error(
        "the row has more cells than the header, “{0}” among them; put a cell that holds the \
         delimiter in quotation marks"
    )]
    Surplus(String),
    #[error("a quotation mark is opened and never closed")]
    OpenQuote,
    #[error("the cell holds a whole row, through a stray quotation mark or a wrong delimiter")]
    HoldsRow,
    #[error(
        "“{0}” is a date or a time, which a spreadsheet may have made of a value; format the \
         cell as text, and type it again"
    )]
    Moment(String),
    #[error("“{0}” is not a date; write it as 2019-05-20")]
    NotADate(String),
    #[error("“{text}” could mean {}; write it that way", .dates.join(" or "))]
    SeveralDates { text: String, dates: Vec<String> },
    #[error("the cell holds the spreadsheet's error {0}")]
    SpreadsheetError(String),
    #[error(
        "the formula ={0} has no value; open the workbook in a spreadsheet program, and save it"
    )]
    Uncalculated(String),
    #[error("{0} looks rounded by a spreadsheet; format the cell as text, and type it again")]
    Rounded(String),
    #[error(
        "“{0}” has lost characters that the file's code page lacks; save the table as xlsx, or \
         as CSV in UTF-8"
    )]
    LostCharacters(String),
    #[error(
        "“{0}” looks like text in another code page; save the table as xlsx, or as CSV in UTF-8"
    )]
    OtherCodePage(String),
    #[error("{0}; write it with an exponent, as in 1.5e3")]
    DoubtfulSign(DoubtfulNumber),
    #[error("the entry cannot do without it")]
    Required,
    #[error("{0}")]
    Invalid(FieldProblem),
    #[error("{0}")]
    Formula(FormulaError),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SheetNote {
    #[error("the table was read from the sheet “{0}”")]
    Sheet(String),
    #[error("the column “{0}” is not one of this table's, and is left out")]
    ExtraColumn(String),
    #[error(
        "the factors are left out, so these units will not convert; add them as a list of units instead, with “define --list”"
    )]
    UnitList,
    #[error("row {0} is taken for a remark, and is left out")]
    Remark(u64),
    #[error(
        "the file is not in Unicode, and was read as Windows-1252; look closely at accents and \
         symbols"
    )]
    LegacyText,
    #[error(
        "the standard rows are added too, since rows of the registry's own replace the standard \
         table"
    )]
    StandardRows,
}

/// ` (cell B2)`.
fn cell_name(row: u64, column: Option<usize>) -> String {
    let letters = column
        .and_then(|column| column.try_into().ok())
        .map(column_number_to_name);
    letters
        .map(|letters| format!(" (cell {letters}{row})"))
        .unwrap_or_default()
}
