//! `batch`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value as Json, json};

use super::batch_options::BatchOptions;
use super::context::{Context, Exit, Failure, Status, warn};
use super::convert::read_fill;
use super::converting::{Converting, Typed};
use super::shell;
use crate::convert::Request;
use crate::convert::batch::{
    self, Batch, BatchError, CellOutcome, ConvertedRow, PlannedColumn, Summary,
};
use crate::convert::present::tables;
use crate::store::own_file::write_atomically;
use crate::store::table::{RowRole, TableError, TableFormat};
use crate::store::{AtPath, Encoding};
use crate::work::Progress;

/// The most bad cells that `--json` lists. All are counted, and told on standard error.
const MAX_LISTED: usize = 1000;
/// A batch that is done sooner than this shows no progress bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
const ROWS_PER_BAR_UPDATE: u64 = 4096;

pub fn run(context: &Context<'_>, options: &BatchOptions) -> Exit {
    let source = Converting::open(context)?;
    let (reader, orders) = (source.reader(), options.orders()?);
    let fill = read_fill(options.fill.as_deref())?;
    let fail = |error| failure(context, &source, options, error);
    let (input, length) = open(&options.file)?;
    let progress = Progress::default();
    let choices: Vec<_> = orders.iter().map(|order| order.column.clone()).collect();
    let prepared = || {
        let table = batch::open(
            reader,
            progress.watching(input, length),
            &options.table(),
            &choices,
        )?;
        let plan = |order| PlannedColumn::new(reader, &table.layout, order);
        let columns: Vec<_> = orders.iter().map(plan).collect::<Result<_, _>>()?;
        let format = match &options.output {
            Some(path) => TableFormat::of_copy(path, &options.file, &table.layout)?,
            None => TableFormat::Text,
        };
        Ok((table, columns, format))
    };
    let (table, columns, format) = match prepared() {
        Ok(prepared) => prepared,
        Err(error) => return fail(error),
    };
    for column in &columns {
        source
            .notes(&column.plan)
            .iter()
            .for_each(|note| warn(&note.to_string()));
        column
            .doubts
            .iter()
            .for_each(|doubt| warn(&format!("warning: {}", tables::doubt(doubt))));
    }
    let sheet = table.layout.sheet.as_ref().map(|sheet| sheet.name.clone());
    let parted = sheet.as_ref().map_or_else(
        || table.layout.shape.delimiter.label().into(),
        |name| format!("sheet “{name}”"),
    );

    let batch = Batch {
        reader,
        columns: &columns,
        fill: fill.as_ref(),
        style: options.digits.style(),
    };
    let mut watcher = Watcher::new(&batch, &options.file, &progress)?;
    let run = |output: &mut dyn Write| {
        batch.run(table, format, output, &progress, |row| watcher.see(row))
    };
    let mut text = Vec::new();
    let outcome = match &options.output {
        Some(path) => write_atomically(path, |file| run(file)),
        None if context.is_json => run(&mut text),
        None => run(&mut io::stdout().lock()),
    };
    watcher.bar.finish_and_clear();
    let summary = match outcome {
        Ok(summary) => summary,
        Err(error) => return fail(error),
    };
    tell(&options.file, &parted, &columns, &summary);
    let report = || {
        let mut report = to_json(&columns, &summary);
        report["bad_cells"] = watcher.bad_cells.into();
        report["sheet"] = sheet.into();
        report["table"] = options
            .output
            .is_none()
            .then(|| Encoding::decode_any(&text))
            .into();
        report
    };
    context.print(report, Vec::new);
    Ok(Status::negative_if(summary.bad > 0))
}

/// The input, and its length if that is known, or else 0.
fn open(path: &Path) -> Result<(Box<dyn Read>, u64), Failure> {
    if path.as_os_str() == "-" {
        return Ok((Box::new(io::stdin().lock()), 0));
    }
    let file = File::open(path).at(path)?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    Ok((Box::new(file), length))
}

/// Says in one line how the table was read.
fn tell(file: &Path, parted: &str, columns: &[PlannedColumn], summary: &Summary) {
    let mut parts = vec![format!("{parted}, {}", tables::rows_taken(&summary.rows))];
    parts.extend(columns.iter().map(tables::column_taken));
    parts.push(tables::cell_counts(summary));
    warn(&format!("{}: {}", file.display(), parts.join("; ")));
    if let Some(warning) = tables::other_table(&summary.rows) {
        warn(&format!(
            "warning: {warning}; to convert it, name its header with --header-row"
        ));
    }
}

fn to_json(columns: &[PlannedColumn], summary: &Summary) -> Json {
    use RowRole::{Data, Footer, Header, OtherTable, Preamble, Remark, Units};
    let rows = [Preamble, Header, Units, Data, Remark, Footer, OtherTable].map(|role| {
        let stretches = summary
            .rows
            .rows(role)
            .into_iter()
            .map(|rows| json!([rows.start(), rows.end()]));
        (role.label().replace(' ', "_"), stretches.collect())
    });
    let column = |own: &PlannedColumn| {
        let Request { from, to, .. } = &own.request;
        json!({"number": own.index + 1, "name": own.name, "from": from, "to": to})
    };
    json!({
        "converted": summary.converted,
        "missing": summary.missing,
        "bad": summary.bad,
        "columns": columns.iter().map(column).collect::<Json>(),
        "rows": Json::Object(rows.into_iter().collect()),
    })
}

/// A question names the option that answers it.
fn failure(
    context: &Context<'_>,
    source: &Converting,
    options: &BatchOptions,
    error: BatchError,
) -> Exit {
    let has_several_columns = options.column.len() > 1;
    let (status, advice) = match &error {
        BatchError::Refused {
            column,
            refusal,
            request,
        } => {
            let style = options.digits.style();
            let status = source.print_refusal(context, refusal, Typed::Column(request), style);
            if has_several_columns && !context.is_json {
                warn(&format!(
                    "note: this is about “{column}”. An option that is given once holds for all \
                     columns; to set it for one, give it once for each --column."
                ));
            }
            return Ok(status);
        }
        BatchError::PointsOrDifferences { .. } if has_several_columns => (
            Status::Negative,
            "; say which with --from, given once for each --column",
        ),
        BatchError::Table(TableError::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return Ok(Status::Done);
        }
        BatchError::Table(TableError::Io(error)) if let Some(output) = &options.output => {
            return Err(Failure::unusable(format!(
                "nothing was written to the output file {}: {error}",
                output.display()
            )));
        }
        BatchError::Table(TableError::SeveralTables(..)) => (
            Status::Negative,
            "; name the header's row with --header-row, or 0 for none",
        ),
        BatchError::Table(TableError::GroupedOrSplit(_)) => (
            Status::Negative,
            "; say which with --delimiter none or --delimiter spaces",
        ),
        BatchError::Doubtful(_) => (
            Status::Negative,
            "; name the decimal sign with --decimal point or --decimal comma",
        ),
        BatchError::Contradiction(_) => (
            Status::Negative,
            "; give the right unit with --from, and if the table is wrong add --ignore-units",
        ),
        BatchError::PointsOrDifferences {
            points,
            differences,
            ..
        } => (
            Status::Negative,
            &*format!(
                "; give --from {} for differences, or --from {} for points",
                shell::quoted(differences),
                shell::quoted(points)
            ),
        ),
        BatchError::NoUnit(_) => (Status::Unusable, "; give it with --from"),
        _ => (Status::Unusable, ""),
    };
    let message = format!(
        "{}: {}{advice}",
        options.file.display(),
        tables::batch_error(source.reader(), &error)
    );
    Err(Failure { status, message })
}

/// Tells of bad cells as they are met, and moves the progress bar.
struct Watcher<'a> {
    batch: &'a Batch<'a>,
    file: &'a Path,
    bar: ProgressBar,
    progress: &'a Progress,
    started: Instant,
    bad_cells: Vec<Json>,
}

impl<'a> Watcher<'a> {
    const BAR_STEPS: u16 = 1000;

    fn new(batch: &'a Batch<'a>, file: &'a Path, progress: &'a Progress) -> Result<Self, Failure> {
        let style = ProgressStyle::with_template("{wide_bar} {percent}% {eta}")?;
        let bar = ProgressBar::new(Self::BAR_STEPS.into()).with_style(style);
        Ok(Self {
            batch,
            file,
            bar,
            progress,
            started: Instant::now(),
            bad_cells: Vec::new(),
        })
    }

    fn see(&mut self, row: &ConvertedRow<'_>) {
        let number = row.row.number;
        for (column, outcome) in self.batch.columns.iter().zip(row.outcomes) {
            if let CellOutcome::Bad(problem) = outcome {
                self.tell_of(
                    number,
                    column,
                    &tables::bad_cell(self.batch.reader, problem),
                );
            }
        }
        if number.is_multiple_of(ROWS_PER_BAR_UPDATE)
            && self.started.elapsed() > BAR_DELAY
            && let Some(fraction) = self.progress.fraction()
        {
            self.bar
                .set_position((fraction * f32::from(Self::BAR_STEPS)) as u64);
        }
    }

    fn tell_of(&mut self, row: u64, column: &PlannedColumn, message: &str) {
        let which = if self.batch.columns.len() > 1 {
            format!(", “{}”", column.name)
        } else {
            String::new()
        };
        self.bar.suspend(|| {
            warn(&format!(
                "{}: row {row}{which}: {message}",
                self.file.display()
            ))
        });
        if self.bad_cells.len() < MAX_LISTED {
            self.bad_cells
                .push(json!({"row": row, "column": column.index + 1, "message": message}));
        }
    }
}
