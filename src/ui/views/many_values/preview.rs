//! An order, tried on the start of its input.

use std::io;
use std::sync::Arc;

use super::order::{ColumnWish, Order, Prepared, Values};
use super::stage::{Stage, Trial};
use crate::convert::Reader;
use crate::convert::batch::{
    BatchError, CellOutcome, ConvertedRow, PlannedColumn, Summary, UnitSource, stated_unit,
};
use crate::convert::present::tables;
use crate::number::DecimalSign;
use crate::store::table::{Delimiter, RowRole, TableFormat, TableLayout, column_names};
use crate::ui::session::Indexed;
use crate::work::Progress;

/// How many rows of data a file's preview has.
const MAX_ROWS_OF_FILE: u64 = 2000;
/// The most characters that are kept of a row.
const MAX_SHOWN: usize = 300;

#[derive(Default)]
pub struct Preview {
    pub table: Option<FoundTable>,
    pub rows: Vec<PreviewRow>,
    /// Whether the rows are only the start of the file.
    pub is_sample: bool,
    pub stage: Stage,
}

pub struct FoundTable {
    /// The sheet that is read, and all that there are.
    pub sheets: Option<(String, Vec<String>)>,
    pub delimiter: Delimiter,
    /// Counted from 1.
    pub header_row: Option<usize>,
    pub units_row: Option<usize>,
    /// The header's row, or else the first of data, counted from 0.
    pub first_row: usize,
    /// Whether any row is no part of the table.
    pub has_other_rows: bool,
    /// That of the first chosen column, unless it is in doubt.
    pub decimal_sign: DecimalSign,
    pub names: Vec<String>,
    /// One for each column that is to be converted.
    pub chosen: Vec<ChosenColumn>,
}

pub struct ChosenColumn {
    pub index: usize,
    /// The unit that the table states.
    pub stated: Option<String>,
    /// The target, once there are results.
    pub result_unit: Option<String>,
}

pub struct PreviewRow {
    pub number: u64,
    pub role: RowRole,
    /// All of its cells.
    pub text: String,
    /// One for each chosen column, if the row is part of the table.
    pub cells: Vec<PreviewCell>,
}

pub struct PreviewCell {
    pub input: String,
    pub result: String,
    pub remark: Option<CellRemark>,
}

pub enum CellRemark {
    Missing,
    Bad(String),
}

impl Preview {
    pub fn new(order: Order, indexed: Arc<Indexed>) -> Self {
        if order.input.is_empty() {
            return Self::default();
        }
        let converter = indexed.version.converter.clone();
        let reader = converter.reader();
        Self::attempt(order, indexed).unwrap_or_else(|error| Self {
            stage: Stage::after(reader, error, 0),
            ..Self::default()
        })
    }

    /// One line for each row of the input, so that the results can be pasted beside it.
    pub fn results_as_text(&self) -> String {
        let line = |row: &PreviewRow| {
            let cells = row.cells.iter().filter(|_| row.role == RowRole::Data);
            cells
                .map(|cell| cell.result.as_str())
                .collect::<Vec<_>>()
                .join("\t")
                + "\n"
        };
        self.rows.iter().map(line).collect()
    }

    /// The rows are shown even if they cannot be converted yet.
    fn attempt(order: Order, indexed: Arc<Indexed>) -> Result<Self, BatchError> {
        let converter = indexed.version.converter.clone();
        let (reader, progress) = (converter.reader(), Progress::default());
        let table = order.open(reader, &progress)?;
        let mut prepared = Prepared {
            indexed,
            order: order.clone(),
            columns: Vec::new(),
            fill: None,
        };
        let obstacle = prepared.complete(&table.layout).err();
        let mut found = FoundTable::new(reader, &order, &table.layout, &prepared.columns);
        let limit = if matches!(order.input, Values::File(_)) {
            MAX_ROWS_OF_FILE
        } else {
            u64::MAX
        };
        let (mut rows, mut summary, mut data_rows) = (Vec::new(), Summary::default(), 0);
        let ran = prepared.batch().run(
            table,
            TableFormat::Text,
            &mut io::sink(),
            &progress,
            |row| {
                row.outcomes
                    .iter()
                    .for_each(|outcome| summary.count(outcome));
                summary.rows.add(row.row.number, row.role);
                rows.push(PreviewRow::new(reader, row, &found.chosen));
                data_rows += u64::from(matches!(row.role, RowRole::Data | RowRole::OtherTable));
                if data_rows >= limit {
                    progress.cancel();
                }
            },
        );
        let is_sample = match ran {
            Err(BatchError::Cancelled) => true,
            ran => ran.map(|_| false)?,
        };
        found.has_other_rows = rows
            .iter()
            .any(|row| row.cells.is_empty() && row.role != RowRole::Blank);
        let stage =
            obstacle.unwrap_or_else(|| Stage::Ready(Trial::new(prepared, &summary, is_sample)));
        Ok(Self {
            table: Some(found),
            rows,
            is_sample,
            stage,
        })
    }
}

impl FoundTable {
    fn new(
        reader: &Reader,
        order: &Order,
        layout: &TableLayout,
        planned: &[PlannedColumn],
    ) -> Self {
        let (shape, head) = (&layout.shape, layout.shape.head.as_ref());
        let choose = |(place, wish): (usize, &ColumnWish)| {
            let (index, planned) = (wish.index_in(layout), planned.get(place));
            let taken = planned
                .filter(|own| own.source != UnitSource::User)
                .map(|own| own.request.from.clone());
            ChosenColumn {
                index,
                stated: taken.or_else(|| stated_unit(reader, shape, index)),
                result_unit: planned.map(|own| own.target(reader)),
            }
        };
        let sign = |column| match layout.marks(column) {
            marks if marks.open_question(shape, column).is_some() => DecimalSign::Unknown,
            marks if marks.has_decimal_comma => DecimalSign::Comma,
            _ => DecimalSign::Point,
        };
        let first_row = head.map_or(shape.start, |head| head.header);
        let chosen: Vec<_> = order.columns.iter().enumerate().map(choose).collect();
        Self {
            sheets: layout
                .sheet
                .as_ref()
                .map(|sheet| (sheet.name.clone(), sheet.siblings.clone())),
            delimiter: shape.delimiter,
            header_row: head.map(|head| head.header + 1),
            units_row: head.and_then(|head| Some(head.units? + 1)),
            decimal_sign: chosen
                .first()
                .map_or(DecimalSign::Unknown, |own| sign(own.index)),
            first_row,
            has_other_rows: false,
            names: column_names(&shape.headings),
            chosen,
        }
    }
}

impl PreviewRow {
    fn new(reader: &Reader, row: &ConvertedRow<'_>, chosen: &[ChosenColumn]) -> Self {
        let texts = row.layout.cells(row.row, row.role);
        let shown = |text: &str| {
            text.chars()
                .take(MAX_SHOWN)
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect()
        };
        let cell = |(place, column): (usize, &ChosenColumn)| PreviewCell {
            input: shown(texts.get(column.index).map_or("", String::as_str)),
            result: row
                .added
                .get(place)
                .map(|cell| cell.text.clone())
                .unwrap_or_default(),
            remark: match row.outcomes.get(place) {
                None | Some(CellOutcome::Converted) => None,
                Some(CellOutcome::Missing | CellOutcome::Faulty) => Some(CellRemark::Missing),
                Some(CellOutcome::Bad(problem)) => {
                    Some(CellRemark::Bad(tables::bad_cell(reader, problem)))
                }
            },
        };
        let is_in_table = matches!(row.role, RowRole::Data | RowRole::Header | RowRole::Units);
        let filled = &texts[..row
            .row
            .filled_width()
            .max(usize::from(!texts.is_empty()))
            .min(texts.len())];
        Self {
            number: row.row.number,
            role: row.role,
            text: shown(&filled.join("  ·  ")),
            cells: if is_in_table {
                chosen.iter().enumerate().map(cell).collect()
            } else {
                Vec::new()
            },
        }
    }
}
