//! Tables as instruments and spreadsheets write them: finding one in a file, and passing it on.
//!
//! The start of the file is split by each delimiter, and parted into [`blocks`] of like rows, each
//! with the [`head`] above it. [`choose`] picks the block that is the table, which gives the
//! [`TableShape`]. The whole file then goes by row by row, and each row gets its [`role`].

mod blocks;
mod choose;
mod content;
mod error;
mod format;
mod head;
mod heading;
mod hints;
mod line;
mod marks;
mod moment;
mod role;
mod role_finder;
mod shape;
mod signature;
mod sink;
mod split;
mod text_sink;
mod workbook;

use std::borrow::Cow;
use std::io::{Cursor, Read};

pub use content::{CellForm, is_no_number, is_spreadsheet_error, number_and_suffix};
use encoding_rs_io::DecodeReaderBytesBuilder;
pub use error::TableError;
pub use format::TableFormat;
pub use heading::{ColumnChoice, ColumnError, column_names};
use hints::Clues;
pub use hints::{RowChoice, Sought, TableOptions};
pub use marks::{DoubtfulNumber, NumberMarks};
pub use moment::possible_dates;
pub use role::{RowRole, RowTally};
use role_finder::RoleFinder;
use shape::{Confidence, TextSample};
pub use shape::{Misfit, TableShape};
pub use sink::AddedCell;
use split::RowReader;
pub use split::{Delimiter, RawRow};
pub use workbook::{Sheet, SheetCell};

use super::Encoding;
use crate::number::DecimalSign;

/// The sizes of the samples that are tried, until one shows the table well enough.
const SAMPLES: [(usize, Confidence); 3] = [
    (64 << 10, Confidence::High),
    (1 << 20, Confidence::Fair),
    (16 << 20, Confidence::Low),
];

/// A table that has been found, and the rows of its file.
pub struct OpenTable<'r> {
    pub layout: TableLayout,
    rows: Box<dyn Read + 'r>,
}

/// All that is known of a table before its rows are read.
pub struct TableLayout {
    pub shape: TableShape,
    pub encoding: Encoding,
    /// Where the input is a workbook. Its rows are read as if it were saved as CSV.
    pub sheet: Option<Sheet>,
    given_sign: DecimalSign,
}

impl<'r> OpenTable<'r> {
    pub fn open(
        mut input: impl Read + 'r,
        options: &TableOptions,
        sought: Sought<'_>,
    ) -> Result<Self, TableError> {
        let clues = Clues { options, sought };
        let mut bytes = Vec::new();
        let mut found = Err(TableError::NotATable);
        for (size, enough) in SAMPLES {
            input
                .by_ref()
                .take((size - bytes.len()) as u64)
                .read_to_end(&mut bytes)?;
            if workbook::is_workbook(&bytes)? {
                input.read_to_end(&mut bytes)?;
                return Self::in_workbook(bytes, clues);
            }
            let text = Encoding::decode_any(&bytes);
            if options.sheet.is_some() {
                return Err(TableError::NoSheets);
            }
            // Instruments pad names with zeros, but only binary files have other such codes too.
            if text.contains('\0') && text.contains(|c| ('\x01'..='\x08').contains(&c)) {
                return Err(TableError::NotATable);
            }
            let is_whole = bytes.len() < size;
            found = TableShape::find(
                TextSample {
                    text: &text,
                    is_whole,
                },
                clues,
            );
            let confidence = match &found {
                Ok(shape) => shape.confidence,
                Err(TableError::NoRow(_) | TableError::NotATable) => Confidence::Low,
                Err(_) => Confidence::Fair,
            };
            if is_whole || confidence >= enough {
                break;
            }
        }
        let encoding = Encoding::detect(&bytes);
        bytes.drain(..encoding.mark().len());
        Ok(Self {
            layout: TableLayout {
                shape: found?,
                encoding,
                sheet: None,
                given_sign: options.decimal_sign,
            },
            rows: Box::new(without_utf16(Cursor::new(bytes).chain(input), encoding)),
        })
    }

    /// Visits every row of the file with its role. `wanted` are the columns that will be read.
    pub fn walk<E: From<TableError>>(
        self,
        wanted: &[usize],
        mut visit: impl FnMut(&TableLayout, &RawRow<'_>, RowRole) -> Result<(), E>,
    ) -> Result<RowTally, E> {
        let layout = &self.layout;
        let mut rows = RowReader::new(self.rows, layout.shape.delimiter);
        let (mut finder, mut tally) = (RoleFinder::new(&layout.shape, wanted), RowTally::default());
        let mut pass_on = |row: &RawRow<'_>, role| {
            tally.add(row.number, role);
            visit(layout, row, role)
        };
        while let Some(row) = rows.next().map_err(TableError::from)? {
            finder.take(&row, &mut pass_on)?;
        }
        finder.finish(&mut pass_on)?;
        Ok(tally)
    }

    /// The named sheet, or else the first of those that show the table best.
    fn in_workbook(bytes: Vec<u8>, clues: Clues<'_>) -> Result<Self, TableError> {
        let options = &TableOptions {
            delimiter: Some(Delimiter::Comma),
            ..clues.options.clone()
        };
        let merit = |shape: &TableShape| (shape.confidence, shape.naming);
        let (mut best, mut failure) = (None::<Self>, None);
        for sheet in workbook::sheets(bytes, options.sheet.as_deref())? {
            let sheet = sheet?;
            let text = sheet.as_csv();
            let end = text.floor_char_boundary(SAMPLES[1].0);
            let sample = TextSample {
                text: &text[..end],
                is_whole: end == text.len(),
            };
            let shape = match TableShape::find(sample, Clues { options, ..clues }) {
                Ok(shape)
                    if best
                        .as_ref()
                        .is_some_and(|best| merit(&best.layout.shape) >= merit(&shape)) =>
                {
                    continue;
                }
                Ok(shape) => shape,
                Err(error @ TableError::SeveralTables(..)) if best.is_none() => return Err(error),
                Err(error) => {
                    failure.get_or_insert(error);
                    continue;
                }
            };
            let is_clear = shape.confidence == Confidence::High;
            let layout = TableLayout {
                shape,
                encoding: Encoding::UTF8,
                sheet: Some(sheet),
                given_sign: options.decimal_sign,
            };
            best = Some(Self {
                layout,
                rows: Box::new(Cursor::new(text)),
            });
            if is_clear {
                break;
            }
        }
        best.ok_or(failure.unwrap_or(TableError::NotATable))
    }
}

impl TableLayout {
    pub fn marks(&self, column: usize) -> NumberMarks {
        NumberMarks::of(self, column, &mut None)
    }

    pub fn all_marks(&self) -> Vec<NumberMarks> {
        let mut others = None;
        let of = |column| NumberMarks::of(self, column, &mut others);
        (0..self.shape.width()).map(of).collect()
    }

    /// The encoding of rows on their way through, for which UTF-16 is turned into UTF-8.
    pub fn row_encoding(&self) -> Encoding {
        if self.encoding.is_utf16() {
            Encoding::UTF8
        } else {
            self.encoding
        }
    }

    pub fn decode<'b>(&self, bytes: &'b [u8]) -> Cow<'b, str> {
        self.row_encoding().decode_part(bytes)
    }

    /// The text of each cell, without its quotation marks. Among spaces, a remark is one cell.
    pub fn cells(&self, row: &RawRow<'_>, role: RowRole) -> Vec<String> {
        let text = |bytes| line::LineCell::new(&self.decode(bytes)).plain();
        match (role, &self.shape.head) {
            (RowRole::Header, Some(head)) => head.headings.clone(),
            (RowRole::Units, Some(head)) => head.unit_texts.clone(),
            (RowRole::Preamble | RowRole::Remark, _) if self.shape.delimiter.is_spaces() => {
                vec![text(row.text)]
            }
            _ => (0..row.cells.len())
                .map(|column| text(row.written(column)))
                .collect(),
        }
    }
}

/// Other encodings pass through undecoded, so that the other columns cannot be harmed.
fn without_utf16(input: impl Read, encoding: Encoding) -> impl Read {
    let charset = encoding.is_utf16().then(|| encoding.charset());
    DecodeReaderBytesBuilder::new()
        .encoding(charset)
        .bom_sniffing(false)
        .build(input)
}
