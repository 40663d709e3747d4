//! Where a table is in its file, as found from the start of that file.

use std::cmp::Reverse;

use super::blocks::{RowBlock, blocks};
use super::choose;
use super::content::CellForm;
use super::error::TableError;
use super::head::{HeadSearch, TableHead};
use super::hints::{Clues, RowChoice, Sought};
use super::line::{Line, lines};
use super::signature::Signature;
use super::split::{Delimiter, RawRow};

/// How many rows of data are kept for judging the columns.
const KEPT_ROWS: usize = 2000;

pub struct TableShape {
    pub delimiter: Delimiter,
    pub head: Option<TableHead>,
    /// The first row, counted from 0, that may be data.
    pub start: usize,
    /// One for each column. They are empty where the table has no header.
    pub headings: Vec<String>,
    /// The cells of the first rows of data.
    pub first_rows: Vec<Vec<String>>,
    pub(super) signature: Signature,
    pub(super) confidence: Confidence,
    /// How well its header answers to the names that are asked for.
    pub(super) naming: usize,
}

/// How sure it is that a longer sample, or another sheet, has no better table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    /// It lacks the headings that are asked for, or looks like a preamble.
    Low,
    Fair,
    High,
}

/// A row whose cells may not be those of the columns that they stand in.
#[derive(Clone, Copy, Debug)]
pub struct Misfit {
    pub cells: usize,
    pub columns: usize,
}

/// The start of a file, or all of it.
#[derive(Clone, Copy)]
pub struct TextSample<'t> {
    pub text: &'t str,
    pub is_whole: bool,
}

impl TableShape {
    pub fn find(sample: TextSample<'_>, clues: Clues<'_>) -> Result<Self, TableError> {
        let rows = sample.lines(Delimiter::None);
        for choice in [clues.options.header_row, clues.options.units_row] {
            if let RowChoice::At(row) = choice
                && row >= rows.len()
            {
                return Err(TableError::NoRow(row + 1));
            }
        }
        let block = match clues.sought {
            Sought::Readings { .. } => {
                let found = sample
                    .delimiters(clues)
                    .flat_map(|delimiter| blocks(&sample.lines(delimiter), delimiter, clues));
                choose::table_among(&found.collect::<Vec<_>>(), &rows, clues)?
            }
            Sought::Records(_) => None,
        };
        let shape = match block {
            Some(block) if block.naming > 0 || !clues.has_names() => {
                Self::of_block(sample, block, clues)
            }
            // Columns of words, such as the levels of an ordinal scale, have no shape to go by.
            block => match (Self::by_headings(sample, block.as_ref(), clues), block) {
                (Some(shape), _) => shape,
                (None, Some(block)) => Self::of_block(sample, block, clues),
                (None, None) => Self::by_width(sample, clues).ok_or(TableError::NotATable)?,
            },
        };
        Ok(if clues.options.header_row == RowChoice::Absent {
            shape.without_header()
        } else {
            shape
        })
    }

    pub fn width(&self) -> usize {
        self.headings.len()
    }

    /// The text in the row of units.
    pub fn unit_text(&self, column: usize) -> Option<&str> {
        let text = self.head.as_ref()?.unit_texts.get(column)?;
        Some(text.as_str()).filter(|text| !text.is_empty())
    }

    /// The merged heading that a column shares with others.
    pub fn group_heading(&self, column: usize) -> Option<&str> {
        let text = self.head.as_ref()?.groups.as_ref()?.texts.get(column)?;
        Some(text.as_str()).filter(|text| *text != self.headings[column])
    }

    /// A column's own heading, and then any merged one.
    pub fn headings_over(&self, column: usize) -> impl Iterator<Item = &str> {
        std::iter::once(self.headings[column].as_str()).chain(self.group_heading(column))
    }

    /// What the rows of words next to the header have over a column.
    pub fn further_texts(&self, column: usize) -> impl Iterator<Item = &str> {
        let rows = self.head.iter().flat_map(|head| &head.further_texts);
        rows.filter_map(move |row| Some(row.get(column)?.as_str()))
    }

    /// The first cells of a column that are not empty.
    pub fn first_cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.first_rows
            .iter()
            .filter_map(move |row| row.get(column))
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    /// The first column that holds numbers other than a count of the rows, or else the first.
    pub fn likeliest_column(&self) -> usize {
        let is_count = |column| {
            let numbers: Option<Vec<u32>> = self
                .first_cells(column)
                .map(|cell| cell.parse().ok())
                .collect();
            numbers.is_some_and(|numbers| {
                numbers
                    .iter()
                    .zip(u64::from(numbers.first().copied().unwrap_or(0))..)
                    .all(|(&own, due)| u64::from(own) == due)
            })
        };
        let has_numbers = |&column: &usize| {
            matches!(
                self.signature.form(column),
                CellForm::Number | CellForm::Quantity
            )
        };
        let mut columns = (0..self.width()).filter(has_numbers);
        columns
            .clone()
            .find(|&column| !is_count(column))
            .or(columns.next_back())
            .unwrap_or(0)
    }

    /// The column before this one, if it holds the signs of its values, as a balance prints them.
    pub fn column_of_signs(&self, column: usize) -> Option<usize> {
        let before = column.checked_sub(1)?;
        let cells = || self.first_cells(before);
        let are_signs = cells().next().is_some() && cells().all(|cell| ["+", "-"].contains(&cell));
        // Under a heading of its own, a dash alone stands for an empty cell.
        let is_unnamed = self.headings[before].is_empty();
        (are_signs
            && (is_unnamed || (self.delimiter.is_spaces() && cells().any(|cell| cell == "+"))))
        .then_some(before)
    }

    /// With too many cells, any may be in the wrong column. Among spaces, so it is with too few.
    pub fn misfit(&self, row: &RawRow<'_>) -> Option<Misfit> {
        let (cells, columns) = (row.cells.len(), self.width());
        let fits = match self.delimiter.is_spaces() {
            _ if cells == columns => true,
            true => matches!(row.cell(columns), [b'#' | b'!', ..]),
            false => row.filled_width() <= columns,
        };
        (!fits).then_some(Misfit { cells, columns })
    }

    fn of_block(sample: TextSample<'_>, block: RowBlock, clues: Clues<'_>) -> Self {
        let lines = sample.lines(block.delimiter);
        let confidence = if choose::is_loose(&block) || (clues.has_names() && block.naming == 0) {
            Confidence::Low
        } else if choose::is_convincing(&block, lines.len(), sample.is_whole) {
            Confidence::High
        } else {
            Confidence::Fair
        };
        let is_reading =
            |line: &&Line<'_>| block.is_summary || !(line.is_total() || line.may_be_footer());
        let readings = block.rows().map(|row| &lines[row]).filter(is_reading);
        let readings: Vec<_> = readings.take(KEPT_ROWS).cloned().collect();
        let width = match &block.head {
            Some(head) => head.headings.len(),
            None if block.delimiter.is_spaces() => block.signature.width(),
            None => block.width,
        };
        Self {
            delimiter: block.delimiter,
            start: block.head.as_ref().map_or(block.start(), |head| head.end),
            headings: block
                .head
                .as_ref()
                .map_or_else(|| vec![String::new(); width], |head| head.headings.clone()),
            first_rows: readings.iter().map(Line::texts).collect(),
            head: block.head,
            signature: Signature::of(&readings),
            naming: block.naming,
            confidence,
        }
    }

    /// The table whose header has the most of the names. Above a block, it must be the next row.
    fn by_headings(
        sample: TextSample<'_>,
        block: Option<&RowBlock>,
        clues: Clues<'_>,
    ) -> Option<Self> {
        let may_be_header = |index: usize| match (clues.options.header_row, block) {
            (RowChoice::At(header), _) => index == header,
            (_, Some(block)) if choose::is_clear(block) => {
                block.head.is_none() && (index + 1 == block.start() || index == block.start())
            }
            _ => true,
        };
        let best_row = |delimiter: Delimiter| {
            let lines = sample.lines(delimiter);
            let merit = |index: usize| {
                (
                    clues.naming(&lines[index].texts()),
                    !lines[index].is_comment(),
                    lines[index].filled().count() > 1,
                    Reverse(index),
                )
            };
            let best = (0..lines.len())
                .filter(|&index| may_be_header(index))
                .map(merit)
                .max()?;
            (best.0 > 0).then_some((best, Reverse(delimiter)))
        };
        let is_own = |delimiter: &Delimiter| {
            block
                .filter(|block| choose::is_clear(block))
                .is_none_or(|block| block.delimiter == *delimiter)
        };
        let ((.., Reverse(header)), Reverse(delimiter)) = sample
            .delimiters(clues)
            .filter(is_own)
            .filter_map(best_row)
            .max()?;
        Some(Self::under_header(
            sample,
            delimiter,
            header,
            Confidence::Fair,
            clues,
        ))
    }

    /// The table of words whose rows are most often as wide as each other.
    fn by_width(sample: TextSample<'_>, clues: Clues<'_>) -> Option<Self> {
        let first_of_usual_width = |delimiter: Delimiter| {
            let lines = sample.lines(delimiter);
            let widths = || {
                lines
                    .iter()
                    .enumerate()
                    .filter(|(_, line)| !line.is_blank() && !line.is_comment())
                    .map(|(index, line)| (index, line.cells.len()))
            };
            let (_, last_width) = widths().next_back()?;
            let mut usual = widths().filter(|(_, width)| *width == last_width);
            let (first, _) = usual.next()?;
            let is_split = last_width > 1
                && (usual.next().is_some() || widths().count() == 1)
                && !delimiter.is_spaces();
            (is_split || delimiter == Delimiter::None || clues.options.delimiter.is_some())
                .then_some((delimiter, first))
        };
        let (delimiter, first) = sample.delimiters(clues).find_map(first_of_usual_width)?;
        let header = if let RowChoice::At(header) = clues.options.header_row {
            header
        } else {
            first
        };
        Some(Self::under_header(
            sample,
            delimiter,
            header,
            Confidence::Low,
            clues,
        ))
    }

    fn under_header(
        sample: TextSample<'_>,
        delimiter: Delimiter,
        header: usize,
        confidence: Confidence,
        clues: Clues<'_>,
    ) -> Self {
        let (lines, signature) = (sample.lines(delimiter), Signature::default());
        let header = header.min(lines.len() - 1);
        let head = HeadSearch {
            lines: &lines,
            delimiter,
            signature: &signature,
            clues,
        }
        .at(header, header + 1);
        let is_one_column = head.headings.len() == 1 && clues.options.delimiter.is_none();
        Self {
            delimiter: if is_one_column {
                Delimiter::None
            } else {
                delimiter
            },
            start: head.end,
            headings: head.headings.clone(),
            first_rows: lines[head.end..]
                .iter()
                .take(KEPT_ROWS)
                .map(Line::texts)
                .collect(),
            naming: clues.naming(&head.headings),
            head: Some(head),
            signature,
            confidence,
        }
    }

    /// The row that was taken for the header is data, if the table has no values to tell it by.
    fn without_header(self) -> Self {
        let start = match &self.head {
            Some(head) if self.signature.width() == 0 => head.header,
            _ => self.start,
        };
        let width = self
            .first_rows
            .iter()
            .map(Vec::len)
            .fold(self.width(), usize::max);
        Self {
            head: None,
            start,
            headings: vec![String::new(); width],
            ..self
        }
    }
}

impl<'t> TextSample<'t> {
    fn lines(self, delimiter: Delimiter) -> Vec<Line<'t>> {
        lines(self.text, delimiter, self.is_whole)
    }

    /// The one that the user has named, or else all that occur.
    fn delimiters(self, clues: Clues<'_>) -> impl Iterator<Item = Delimiter> {
        let may_part = move |own: &Delimiter| match (clues.options.delimiter, clues.sought) {
            (Some(given), _) => given == *own,
            (None, Sought::Records(_)) if own.is_spaces() => false,
            _ => self.text.contains(own.text()),
        };
        Delimiter::ALL.into_iter().filter(may_part)
    }
}
