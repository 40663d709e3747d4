//! Batches in words: how a table was read, and why a cell or a table has no result.

use std::ops::RangeInclusive;

use super::{lookups, notes, refusals, routes};
use crate::convert::batch::{
    BadCell, BatchError, ColumnDoubt, Contradiction, PlannedColumn, Summary, UnitPlace, UnitSource,
};
use crate::convert::read::Reader;
use crate::counted;
use crate::store::table::{Misfit, RowRole, RowTally};

/// The most stretches of rows that are named for one role.
const MAX_NAMED: usize = 4;

/// Why a cell of a batch has no result.
pub fn bad_cell(reader: &Reader, problem: &BadCell) -> String {
    match problem {
        BadCell::Unreadable(error) => lookups::error(reader, error),
        BadCell::DoubtfulSign(number) => format!("{number}; name the decimal sign"),
        BadCell::NoUnit(cell) => format!("“{cell}” has no unit, unlike other cells of its column"),
        BadCell::OwnUnit { unit, refusal } => format!(
            "the cell is in {unit}, and {}",
            refusals::refusal(reader, refusal)
        ),
        BadCell::NoResult(error) => routes::apply_error(reader, error),
        BadCell::Doubtful(warning) => notes::note(reader, warning),
        BadCell::DifferenceAmongPoints => {
            "the cell holds a difference, but the column is converted as points".into()
        }
        BadCell::UnitAfterUncertainty(cell) => format!(
            "the unit in “{cell}” is not the column’s, and may be that of the uncertainty alone"
        ),
        BadCell::ResultIsFill => {
            "the result is the fill value, and would pass for a missing one".into()
        }
        BadCell::Misfit(Misfit { cells, columns }) => format!(
            "the row has {}, where the table has {}",
            counted(*cells, "cell"),
            counted(*columns, "column")
        ),
    }
}

pub fn batch_error(reader: &Reader, error: &BatchError) -> String {
    match error {
        BatchError::Table(error) => error.to_string(),
        BatchError::Column(error) => error.to_string(),
        BatchError::NoUnit(column) => format!("the table does not say what unit “{column}” is in"),
        BatchError::Refused { refusal, .. } => refusals::refusal(reader, refusal).to_string(),
        BatchError::Contradiction(own) => contradiction(own),
        BatchError::PointsOrDifferences {
            column,
            points,
            differences,
        } => format!(
            "the heading “{column}” suggests differences, and the results depend on whether the \
             values are in {differences} or in {points}"
        ),
        BatchError::Doubtful(number) => format!("{number}, and nothing in the table says which"),
        BatchError::Cancelled => "cancelled".into(),
    }
}

pub fn doubt(doubt: &ColumnDoubt) -> String {
    match doubt {
        ColumnDoubt::Unit(own) => contradiction(own),
        ColumnDoubt::Differences { column, unit } => {
            let remedy = match unit {
                Some(unit) => format!("for differences, convert from {unit}"),
                None => "the results are wrong for differences".into(),
            };
            format!(
                "the heading “{column}” suggests differences, but its values are converted as \
                 points; {remedy}"
            )
        }
        ColumnDoubt::Points(column) => format!(
            "“{column}” is converted as differences, though its heading does not say that it \
             holds them"
        ),
        ColumnDoubt::UnitColumn {
            column,
            units,
            is_taken: true,
        } => format!(
            "“{column}” is converted from the units in column {}, which may be those of other \
             values",
            units + 1
        ),
        ColumnDoubt::UnitColumn { column, units, .. } => format!(
            "column {} has other units than the one given for “{column}”; to convert from those, \
             give none",
            units + 1
        ),
        ColumnDoubt::Factor { column, factor } => {
            format!("a heading over “{column}” has the factor {factor}, which is not applied")
        }
    }
}

fn contradiction(
    Contradiction {
        column,
        stated,
        taken,
    }: &Contradiction,
) -> String {
    format!(
        "the {} says that “{column}” is in {}, not in {taken}",
        place(stated.place),
        stated.text
    )
}

/// `preamble in rows 1–4, header in row 5, data in rows 6–20`.
pub fn rows_taken(tally: &RowTally) -> String {
    use RowRole::{Data, Footer, Header, OtherTable, Preamble, Remark, Units};
    let part = |role: RowRole| match &tally.rows(role)[..] {
        [] if matches!(role, Header | Data) => Some(format!("no {}", role.label())),
        [] => None,
        stretches => Some(format!("{} in {}", role.label(), rows(stretches))),
    };
    [Preamble, Header, Units, Data, Remark, Footer, OtherTable]
        .into_iter()
        .filter_map(part)
        .collect::<Vec<_>>()
        .join(", ")
}

/// What to say if rows were left alone because they are another table's.
pub fn other_table(tally: &RowTally) -> Option<String> {
    let stretches = tally.rows(RowRole::OtherTable);
    (!stretches.is_empty()).then(|| {
        format!(
            "there is a table with another header in {}, which is not converted",
            rows(&stretches)
        )
    })
}

/// `column 2 “T” from °C, as its heading says`.
pub fn column_taken(column: &PlannedColumn) -> String {
    let number = format!("column {}", column.index + 1);
    let name = if column.name == number {
        number
    } else {
        format!("{number} “{}”", column.name)
    };
    let sign = if column.marks.has_decimal_comma {
        " with a decimal comma"
    } else {
        ""
    };
    match column.source {
        UnitSource::User => format!("{name}{sign} from {}", column.request.from),
        UnitSource::Table(UnitPlace::Cells) => format!("{name}{sign} from the unit of each cell"),
        UnitSource::Table(own) => format!(
            "{name}{sign} from {}, as the {} says",
            column.request.from,
            place(own)
        ),
    }
}

pub fn cell_counts(summary: &Summary) -> String {
    let faulty = match summary.faulty {
        0 => String::new(),
        count => format!(" ({count} marked as an overload or an error)"),
    };
    format!(
        "{} converted, {} missing{faulty}, {}",
        summary.converted,
        summary.missing,
        counted(summary.bad as usize, "bad cell")
    )
}

fn rows(stretches: &[RangeInclusive<u64>]) -> String {
    let text = |rows: &RangeInclusive<u64>| {
        if rows.start() == rows.end() {
            rows.start().to_string()
        } else {
            format!("{}–{}", rows.start(), rows.end())
        }
    };
    let noun = if matches!(stretches, [only] if only.start() == only.end()) {
        "row"
    } else {
        "rows"
    };
    let named: Vec<_> = stretches.iter().take(MAX_NAMED).map(text).collect();
    let more = if stretches.len() > MAX_NAMED {
        " and further on"
    } else {
        ""
    };
    format!("{noun} {}{more}", named.join(" and "))
}

fn place(place: UnitPlace) -> &'static str {
    match place {
        UnitPlace::UnitsRow => "row of units",
        UnitPlace::Heading | UnitPlace::EndOfHeading => "heading",
        UnitPlace::Cells => "first cell",
    }
}
