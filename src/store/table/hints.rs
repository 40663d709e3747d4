//! What is known of a table before it is read.

use super::heading::{self, ColumnChoice};
use super::split::Delimiter;
use crate::number::DecimalSign;

/// What the user has settled. The rest is worked out from the table's shape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TableOptions {
    /// A workbook's sheet, by its name or its number.
    pub sheet: Option<String>,
    pub delimiter: Option<Delimiter>,
    pub header_row: RowChoice,
    pub units_row: RowChoice,
    pub decimal_sign: DecimalSign,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RowChoice {
    #[default]
    Automatic,
    Absent,
    /// Counted from 0.
    At(usize),
}

/// What the table is wanted for.
#[derive(Clone, Copy)]
pub enum Sought<'a> {
    /// Columns of values. `is_unit` says whether a text is a unit.
    Readings {
        columns: &'a [ColumnChoice],
        is_unit: &'a dyn Fn(&str) -> bool,
    },
    /// Rows of text, under at least two of these headings.
    Records(&'a [&'a str]),
}

#[derive(Clone, Copy)]
pub struct Clues<'a> {
    pub options: &'a TableOptions,
    pub sought: Sought<'a>,
}

impl RowChoice {
    /// From a row's number counted from 1, where 0 stands for no row.
    pub fn from_number(number: Option<usize>) -> Self {
        match number {
            None => Self::Automatic,
            Some(0) => Self::Absent,
            Some(number) => Self::At(number - 1),
        }
    }
}

impl Clues<'_> {
    pub fn is_unit(&self, text: &str) -> bool {
        matches!(self.sought, Sought::Readings { is_unit, .. } if is_unit(text))
    }

    /// Whether a column is asked for by its heading.
    pub fn has_names(&self) -> bool {
        matches!(self.sought, Sought::Records(_))
            || self
                .columns()
                .iter()
                .any(|column| column.required_heading().is_some())
    }

    /// How well some headings answer to the names that are asked for. Zero is not at all.
    pub fn naming(&self, headings: &[String]) -> usize {
        if let Sought::Records(known) = self.sought {
            let count = heading::count_named(headings, known);
            return if count < 2 { 0 } else { count };
        }
        let score = |name| {
            let any = |test: fn(&str, &str) -> bool| {
                usize::from(headings.iter().any(|own| test(own, name)))
            };
            any(heading::is_named) + any(heading::starts_with)
        };
        self.columns()
            .iter()
            .filter_map(ColumnChoice::required_heading)
            .map(score)
            .sum()
    }

    /// The width that a table needs for the columns that are asked for by number.
    pub fn least_width(&self) -> usize {
        self.columns()
            .iter()
            .filter_map(ColumnChoice::position)
            .max()
            .map_or(1, |last| last.saturating_add(1))
    }

    fn columns(&self) -> &[ColumnChoice] {
        match self.sought {
            Sought::Readings { columns, .. } => columns,
            Sought::Records(_) => &[],
        }
    }
}
