//! What is to be converted, and how; and doing it for a file.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::convert::batch::{
    self, Batch, BatchError, CellOutcome, ColumnOrder, ConvertedRow, PlannedColumn,
};
use crate::convert::present::tables;
use crate::convert::{Reader, Request};
use crate::number::{Number, Style};
use crate::store::own_file::write_atomically;
use crate::store::table::{ColumnChoice, OpenTable, TableFormat, TableLayout, TableOptions};
use crate::ui::command::{Command, PathPurpose};
use crate::ui::session::Indexed;
use crate::work::Progress;

/// The most rows with a bad cell that the report of a save names.
const MAX_NAMED_ROWS: usize = 30;

#[derive(Clone, PartialEq)]
pub struct Order {
    pub input: Values,
    pub options: TableOptions,
    pub columns: Vec<ColumnWish>,
    pub fill: String,
    pub style: Style,
}

#[derive(Clone, PartialEq)]
pub enum Values {
    Pasted(String),
    File(PathBuf),
}

#[derive(Clone, Default, PartialEq)]
pub struct ColumnWish {
    /// Until the user chooses, it is the likeliest column.
    pub index: Option<usize>,
    pub request: Request,
    pub ignores_stated_unit: bool,
}

/// An order whose texts have all been read.
pub struct Prepared {
    pub indexed: Arc<Indexed>,
    pub order: Order,
    pub columns: Vec<PlannedColumn>,
    pub fill: Option<Number>,
}

impl Order {
    pub fn open(&self, reader: &Reader, progress: &Progress) -> Result<OpenTable<'_>, BatchError> {
        let (input, length): (Box<dyn Read>, _) = match &self.input {
            Values::Pasted(text) => (Box::new(text.as_bytes()), text.len() as u64),
            Values::File(path) => (Box::new(File::open(path)?), path.metadata()?.len()),
        };
        Ok(batch::open(
            reader,
            progress.watching(input, length),
            &self.options,
            &[],
        )?)
    }
}

impl Values {
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Pasted(text) => text.trim().is_empty(),
            Self::File(path) => path.as_os_str().is_empty(),
        }
    }

    /// Pasted values are the same table for as long as they start alike.
    pub fn is_same_table(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Pasted(own), Self::Pasted(theirs)) => {
                own.lines().next() == theirs.lines().next()
            }
            _ => self == other,
        }
    }

    fn path(&self) -> &Path {
        match self {
            Self::Pasted(_) => Path::new(""),
            Self::File(path) => path,
        }
    }

    fn name_of_result(&self) -> String {
        let Self::File(path) = self else {
            return "converted.csv".into();
        };
        let extension = path.extension().unwrap_or("txt".as_ref()).to_string_lossy();
        path.with_extension(format!("converted.{extension}"))
            .display()
            .to_string()
    }
}

impl ColumnWish {
    pub fn index_in(&self, layout: &TableLayout) -> usize {
        let chosen = self.index.filter(|&index| index < layout.shape.width());
        chosen.unwrap_or_else(|| layout.shape.likeliest_column())
    }

    pub fn planned(
        &self,
        reader: &Reader,
        layout: &TableLayout,
    ) -> Result<PlannedColumn, BatchError> {
        let order = ColumnOrder {
            column: ColumnChoice::At(self.index_in(layout)),
            request: self.request.clone(),
            ignores_stated_unit: self.ignores_stated_unit,
        };
        PlannedColumn::new(reader, layout, &order)
    }
}

impl Prepared {
    pub fn batch(&self) -> Batch<'_> {
        Batch {
            reader: self.indexed.version.converter.reader(),
            columns: &self.columns,
            fill: self.fill.as_ref(),
            style: self.order.style,
        }
    }

    pub fn saving(self: Arc<Self>) -> PathPurpose {
        PathPurpose::Write {
            title: "Save the table",
            name: self.order.input.name_of_result(),
            write: Box::new(move |path, progress| {
                self.save(path, progress)
                    .map_err(|error| tables::batch_error(self.batch().reader, &error))
            }),
        }
    }

    fn save(&self, path: &Path, progress: &Progress) -> Result<Command, BatchError> {
        let mut bad_rows = Vec::new();
        let observe = |row: &ConvertedRow<'_>| {
            let is_bad = row
                .outcomes
                .iter()
                .any(|outcome| matches!(outcome, CellOutcome::Bad(_)));
            if is_bad && bad_rows.len() <= MAX_NAMED_ROWS {
                bad_rows.push(row.row.number.to_string());
            }
        };
        let batch = self.batch();
        let table = self.order.open(batch.reader, progress)?;
        self.require_unchanged(&table.layout)?;
        let format = TableFormat::of_copy(path, self.order.input.path(), &table.layout)?;
        let summary = write_atomically(path, |file| {
            batch.run(table, format, file, progress, observe)
        })?;
        let mut report = format!(
            "Saved {}: {}.",
            path.display(),
            tables::cell_counts(&summary)
        );
        let other_table = tables::other_table(&summary.rows);
        if bad_rows.is_empty() && other_table.is_none() {
            return Ok(Command::Tell(report));
        }
        if !bad_rows.is_empty() {
            let more = if bad_rows.len() > MAX_NAMED_ROWS {
                " and further on"
            } else {
                ""
            };
            bad_rows.truncate(MAX_NAMED_ROWS);
            report += &format!(
                " The result is left empty in row {}{more}.",
                bad_rows.join(", ")
            );
        }
        report.extend(other_table.map(|warning| format!(" Note that {warning}.")));
        Ok(Command::Fail(report))
    }

    /// The file may have been written anew since the preview.
    fn require_unchanged(&self, layout: &TableLayout) -> Result<(), BatchError> {
        for (wish, column) in self.order.columns.iter().zip(&self.columns) {
            let now = wish.planned(self.batch().reader, layout)?;
            if (now.index, &now.name, &now.request, now.marks)
                != (column.index, &column.name, &column.request, column.marks)
            {
                return Err(io::Error::other(
                    "the file has changed since the preview; choose it again",
                )
                .into());
            }
        }
        Ok(())
    }
}
