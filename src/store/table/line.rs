//! A row as text, with the form of each cell.

use std::ops::Range;

use super::content::{CellForm, is_spreadsheet_error};
use super::split::{Delimiter, split_row};

/// Labels of rows that sum up those above them.
const TOTALS: &str = "total totals subtotal sum summe gesamt mean average avg mittelwert moyenne \
    median stdev stddev statistics summary";
/// Labels of a footer that may as well be those of data.
const FOOTER_KEYS: &str = "min max minimum maximum count n samples points rows records readings \
    checksum duration std sd deviation variance end eof";

#[derive(Clone)]
pub struct Line<'t> {
    pub text: &'t str,
    pub cells: Vec<LineCell<'t>>,
}

#[derive(Clone, Copy)]
pub struct LineCell<'t> {
    /// Without its padding and the quotation marks round it.
    pub text: &'t str,
    pub form: CellForm,
    pub is_quoted: bool,
}

/// The whole rows of a text, which may be only the start of a file.
pub fn lines(mut text: &str, delimiter: Delimiter, is_whole: bool) -> Vec<Line<'_>> {
    let (mut lines, mut cells) = (Vec::new(), Vec::new());
    while !text.is_empty()
        && let Some(extent) = split_row(text.as_bytes(), delimiter, true, &mut cells)
    {
        lines.push(Line::from_cells(&text[..extent.length], &cells));
        text = &text[extent.length + extent.ending..];
    }
    if !is_whole {
        lines.pop();
    }
    lines
}

impl<'t> Line<'t> {
    pub fn new(text: &'t str, delimiter: Delimiter) -> Self {
        let mut cells = Vec::new();
        split_row(text.as_bytes(), delimiter, true, &mut cells);
        Self::from_cells(text, &cells)
    }

    fn from_cells(text: &'t str, cells: &[Range<usize>]) -> Self {
        let cells = cells
            .iter()
            .map(|cell| LineCell::new(&text[cell.clone()]))
            .collect();
        Self { text, cells }
    }

    pub fn form(&self, column: usize) -> CellForm {
        self.cells
            .get(column)
            .map_or(CellForm::Empty, |cell| cell.form)
    }

    /// The cells that are not empty, with their columns.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = (usize, &LineCell<'t>)> {
        self.cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| cell.form != CellForm::Empty)
    }

    pub fn filled_width(&self) -> usize {
        self.filled().next_back().map_or(0, |(last, _)| last + 1)
    }

    /// The first cell that is not empty.
    pub fn lead(&self) -> Option<(usize, &LineCell<'t>)> {
        self.filled().next()
    }

    pub fn is_blank(&self) -> bool {
        self.lead().is_none()
    }

    /// A line drawn across the table.
    pub fn is_rule(&self) -> bool {
        let is_stroke = |c: char| "-=_*~+".contains(c);
        let has_long_stroke = self
            .cells
            .iter()
            .any(|cell| cell.text.chars().filter(|&c| is_stroke(c)).count() > 2);
        has_long_stroke
            && self
                .text
                .chars()
                .all(|c| is_stroke(c) || " \t,;|:#\"".contains(c))
    }

    /// `#1` is rather the name of a sample, and `#N/A` a cell.
    pub fn is_comment(&self) -> bool {
        let first = self.cells.first().map_or("", |cell| cell.text);
        let is_number_sign = first
            .strip_prefix('#')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        (first.starts_with(['#', '!'])
            || first.starts_with("//")
            || first.starts_with("% ")
            || first == "%")
            && !is_number_sign
            && !is_spreadsheet_error(first)
    }

    pub fn has_values(&self) -> bool {
        self.cells.iter().any(|cell| cell.form.is_value())
    }

    pub fn is_total(&self) -> bool {
        self.is_labelled_as(TOTALS)
    }

    pub fn may_be_footer(&self) -> bool {
        self.is_labelled_as(FOOTER_KEYS)
    }

    pub fn is_subtotal(&self) -> bool {
        self.is_labelled_as("subtotal")
    }

    /// Whether the first label ends in a digit, as `Sample 1` does.
    pub fn has_counted_label(&self) -> bool {
        self.label_series().is_some()
    }

    /// What stands before the number that the first label ends in: the `S` of `S12`.
    pub fn label_series(&self) -> Option<&'t str> {
        let label = self.lead()?.1.text;
        let series = label.trim_end_matches(|c: char| c.is_ascii_digit());
        (series != label).then_some(series)
    }

    /// The mean, the standard deviation and the like, by their symbols.
    pub fn is_statistic(&self) -> bool {
        self.is_labelled_as("x x̄ s v ν σ r")
    }

    /// The places of each cell's first character and of the one after its last.
    pub fn extents(&self) -> Vec<Range<usize>> {
        let mut end = 0;
        let mut extent = |cell: &LineCell<'_>| {
            let start = end + self.text[end..].find(cell.text).unwrap_or(0);
            end = start + cell.text.len();
            self.text[..start].chars().count()..self.text[..end].chars().count()
        };
        self.cells.iter().map(&mut extent).collect()
    }

    /// The text of each cell as a person would name it.
    pub fn texts(&self) -> Vec<String> {
        self.cells.iter().map(LineCell::plain).collect()
    }

    /// Whether the first label is one of `words`, as in `Mean:`, `Std. dev.` or `Grand total`.
    fn is_labelled_as(&self, words: &str) -> bool {
        const FILLERS: &str = "grand standard dev of data file value all";
        let Some((_, label)) = self.lead().filter(|(_, cell)| cell.form == CellForm::Word) else {
            return false;
        };
        let is_among =
            |list: &str, word: &str| list.split(' ').any(|own| own.eq_ignore_ascii_case(word));
        let without_unit = label.text.split(['(', '[']).next().unwrap_or_default();
        let mut parts = without_unit
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty() && !is_among(FILLERS, word))
            .peekable();
        parts.peek().is_some() && parts.all(|word| is_among(words, word))
    }
}

impl<'t> LineCell<'t> {
    pub fn new(written: &'t str) -> Self {
        let written = written.trim();
        let inner = written
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        let text = inner.map_or(written, str::trim);
        Self {
            text,
            form: CellForm::of(text),
            is_quoted: inner.is_some(),
        }
    }

    pub fn plain(&self) -> String {
        if self.is_quoted {
            self.text.replace("\"\"", "\"")
        } else {
            self.text.into()
        }
    }
}
