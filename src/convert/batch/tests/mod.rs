//! Tables with their results. Expected values follow from the units' definitions.

mod cells;
mod differences;
mod dressed;
mod shapes;
mod unit_columns;
mod workbooks;

use super::*;
use crate::convert::{Request, present};
use crate::edit::Version;
use crate::number::read_literal;

/// A batch on the built-in registry, with -1e31 for its fill value.
struct Job {
    /// The column, the source and the target of each conversion.
    columns: Vec<[&'static str; 3]>,
    options: TableOptions,
    format: TableFormat,
    style: Style,
}

#[derive(Debug, Default)]
struct Ran {
    output: Vec<u8>,
    /// The new cells of the rows of data, in reading order.
    results: Vec<String>,
    bad_rows: Vec<u64>,
    warnings: Vec<String>,
    summary: Summary,
}

fn job(column: &'static str, from: &'static str, to: &'static str) -> Job {
    Job {
        columns: vec![[column, from, to]],
        options: TableOptions::default(),
        format: TableFormat::Text,
        style: Style::default(),
    }
}

/// What a request's value comes to as a cell of a table, unless it is a bad cell there.
pub fn converted_cell(
    reader: &Reader,
    value: &str,
    from: &'static str,
    to: &'static str,
) -> Option<String> {
    let table = format!("n\tx\n1\t1.5\n2\t2.5\n3\t{value}\n4\t3.5\n");
    let ran = job("x", from, to).attempt(reader, table.as_bytes()).ok()?;
    Some(ran.results[2].clone()).filter(|_| ran.bad_rows.is_empty())
}

impl Job {
    fn with(self, options: TableOptions) -> Self {
        Self { options, ..self }
    }

    /// An error comes in words.
    fn run(&self, input: impl AsRef<[u8]>) -> Result<Ran, String> {
        let reader = Version::builtin().converter.reader();
        self.attempt(reader, input.as_ref())
            .map_err(|error| present::tables::batch_error(reader, &error))
    }

    fn attempt(&self, reader: &Reader, input: &[u8]) -> Result<Ran, BatchError> {
        let order = |&[column, from, to]: &[&str; 3]| ColumnOrder {
            column: ColumnChoice::Named(column.into()),
            request: Request::conversion("", from, to),
            ignores_stated_unit: false,
        };
        let orders: Vec<_> = self.columns.iter().map(order).collect();
        let choices: Vec<_> = orders.iter().map(|order| order.column.clone()).collect();
        let table = open(reader, input, &self.options, &choices)?;
        let plan = |order| PlannedColumn::new(reader, &table.layout, order);
        let columns: Vec<_> = orders.iter().map(plan).collect::<Result<_, _>>()?;
        let doubts = columns.iter().flat_map(|column| &column.doubts);
        let mut ran = Ran {
            warnings: doubts.map(present::tables::doubt).collect(),
            ..Ran::default()
        };
        let fill = read_literal("-1e31").unwrap();
        let batch = Batch {
            reader,
            columns: &columns,
            fill: Some(&fill),
            style: self.style,
        };
        ran.summary = batch.run(
            table,
            self.format,
            &mut ran.output,
            &Progress::default(),
            |row| {
                for (cell, outcome) in row.added.iter().zip(row.outcomes) {
                    ran.results.push(cell.text.clone());
                    ran.bad_rows
                        .extend(matches!(outcome, CellOutcome::Bad(_)).then_some(row.row.number));
                }
            },
        )?;
        Ok(ran)
    }

    #[track_caller]
    fn gives(&self, input: impl AsRef<[u8]>, results: &[&str]) {
        let ran = self.run(input).unwrap();
        assert_eq!(ran.results, results, "{}", ran.text());
        assert!(
            ran.bad_rows.is_empty() && ran.warnings.is_empty(),
            "{:?} {:?}",
            ran.bad_rows,
            ran.warnings
        );
    }

    /// There is just one warning, and it has these words.
    #[track_caller]
    fn warns(&self, input: impl AsRef<[u8]>, results: &[&str], words: &str) {
        let ran = self.run(input).unwrap();
        assert_eq!(ran.results, results, "{}", ran.text());
        assert!(
            matches!(&ran.warnings[..], [only] if only.contains(words)),
            "{:?}",
            ran.warnings
        );
    }

    #[track_caller]
    fn writes(&self, input: &str, output: &str, bad_rows: &[u64]) {
        let ran = self.run(input).unwrap();
        assert_eq!((ran.text().as_str(), &ran.bad_rows[..]), (output, bad_rows));
    }

    #[track_caller]
    fn refuses(&self, input: impl AsRef<[u8]>, words: &str) {
        let error = self.run(input).map(|ran| ran.text()).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

impl Ran {
    fn text(&self) -> String {
        String::from_utf8_lossy(&self.output).into()
    }
}
