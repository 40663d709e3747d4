//! The blocks of like rows in a sample. Each may be the table, or a part of its preamble or footer.

use std::ops::Range;

use super::content::{CellForm, is_debris};
use super::head::{HeadSearch, TableHead};
use super::hints::{Clues, RowChoice};
use super::line::Line;
use super::signature::Signature;
use super::split::Delimiter;

/// How many blocks back a run of rows may find the one that it continues.
const LOOK_BACK: usize = 8;

#[derive(Clone)]
pub struct RowBlock {
    pub delimiter: Delimiter,
    pub head: Option<TableHead>,
    /// That of its longest run.
    pub signature: Signature,
    /// Its rows, counted from 0, in runs that have no other row between them.
    pub runs: Vec<Range<usize>>,
    /// How many of its rows have a number.
    pub size: usize,
    /// The most cells that a row has, empty ones included.
    pub width: usize,
    /// How well its header answers to the names that are asked for.
    pub naming: usize,
    /// Whether a blank row stands above it, or nothing does.
    pub is_set_off: bool,
    /// Whether it starts with a total or a mean.
    pub is_summary: bool,
    /// Whether its rows look as if they were split at the wrong places.
    pub is_ragged: bool,
    /// Whether all its rows have as many cells, as the keys of a preamble seldom do.
    pub is_even: bool,
    longest_run: usize,
}

/// `lines` are split by `delimiter`.
pub fn blocks(lines: &[Line<'_>], delimiter: Delimiter, clues: Clues<'_>) -> Vec<RowBlock> {
    let given_header = match clues.options.header_row {
        RowChoice::At(header) => Some(header),
        _ => None,
    };
    let is_settled = delimiter == Delimiter::None || clues.options.delimiter.is_some();
    let mut blocks = Vec::<RowBlock>::new();
    for run in runs(
        lines,
        given_header.map_or(0, |header| header.saturating_add(1)),
    ) {
        let cells = &lines[run.start].cells;
        // In `a, 1` the space only follows the delimiter.
        let is_misread = delimiter.is_spaces() && cells[0].text.ends_with([',', ';']);
        if (cells.len() < 2 || is_misread) && !is_settled {
            continue;
        }
        let signature = Signature::of(&lines[run.clone()]);
        let search = HeadSearch {
            lines,
            delimiter,
            signature: &signature,
            clues,
        };
        let head = match given_header {
            Some(header) => Some(search.at(header, run.start)),
            None => search.above(run.start),
        };
        let block = RowBlock::new(search, head, run);
        match blocks
            .iter_mut()
            .rev()
            .take(LOOK_BACK)
            .find(|earlier| earlier.is_continued_by(&block, lines))
        {
            Some(earlier) => earlier.absorb(block),
            None => blocks.push(block),
        }
    }
    blocks
}

impl RowBlock {
    pub fn start(&self) -> usize {
        self.runs[0].start
    }

    pub fn end(&self) -> usize {
        self.runs[self.runs.len() - 1].end
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().cloned().flatten()
    }

    fn new(search: HeadSearch<'_>, head: Option<TableHead>, run: Range<usize>) -> Self {
        let (lines, rows) = (search.lines, &search.lines[run.clone()]);
        let has_number = |line: &&Line<'_>| {
            line.cells.iter().any(|cell| {
                matches!(
                    cell.form,
                    CellForm::Number | CellForm::Quantity | CellForm::Missing
                )
            })
        };
        let has_debris = |line: &&Line<'_>| {
            line.cells
                .iter()
                .any(|cell| cell.form == CellForm::Word && !cell.is_quoted && is_debris(cell.text))
        };
        let top = head.as_ref().map_or(run.start, |head| head.header);
        Self {
            delimiter: search.delimiter,
            signature: search.signature.clone(),
            size: rows.iter().filter(has_number).count(),
            width: rows[0].cells.len(),
            naming: head
                .as_ref()
                .map_or(0, |head| search.clues.naming(&head.headings)),
            is_set_off: lines[..top]
                .last()
                .is_none_or(|line| line.is_blank() || line.is_rule()),
            is_summary: rows[0].is_total() || rows[0].may_be_footer(),
            is_ragged: 2 * rows.iter().filter(has_debris).count() > rows.len(),
            is_even: head.as_ref().is_none_or(|head| {
                head.headings
                    .iter()
                    .rposition(|text| !text.is_empty())
                    .is_some_and(|last| last + 1 >= search.signature.width())
            }),
            longest_run: rows.len(),
            runs: vec![run],
            head,
        }
    }

    fn is_continued_by(&self, later: &Self, lines: &[Line<'_>]) -> bool {
        let between = lines[self.end()..later.start()].iter();
        let is_near = between
            .filter(|line| !line.is_blank() && !line.is_comment())
            .nth(2)
            .is_none();
        match (&self.head, &later.head) {
            (Some(own), Some(theirs)) if own.headings == theirs.headings => true,
            _ if !is_near => false,
            (Some(own), Some(theirs)) if self.has_as_data(own, later, theirs, lines) => true,
            (_, Some(theirs)) if self.is_ended_by(later, theirs, lines) => false,
            _ => self.is_like(later),
        }
    }

    /// A row of data with an empty cell, a number for a name or a word for a value may look like a
    /// header.
    fn has_as_data(
        &self,
        own: &TableHead,
        later: &Self,
        theirs: &TableHead,
        lines: &[Line<'_>],
    ) -> bool {
        let series = |row: usize| lines[row].label_series();
        let is_in_series = series(theirs.header).is_some()
            && [self.end() - 1, later.start()].map(series) == [series(theirs.header); 2];
        // Among named rows, a header that drops every heading and every unit is hardly one.
        let says_less = self.signature.is_labelled()
            && own.has_unit_in_heading
            && !theirs.has_unit_in_heading
            && theirs
                .headings
                .iter()
                .all(|text| !own.headings.contains(text));
        let is_weak = (!theirs.is_firm || is_in_series || says_less)
            && theirs.units.is_none()
            && later.naming == 0
            && !later.is_set_off;
        let may_be_preamble = self.signature.is_labelled() && !later.signature.is_labelled();
        own.is_firm && is_weak && own.headings.len() == theirs.headings.len() && !may_be_preamble
    }

    /// Among rows of numbers, words are rather a remark, unless they look like another header.
    fn is_ended_by(&self, later: &Self, theirs: &TableHead, lines: &[Line<'_>]) -> bool {
        match &self.head {
            Some(own)
                if !self.signature.is_labelled()
                    && self.size > 1
                    && later.naming <= self.naming =>
            {
                self.signature.is_other_header(
                    &lines[theirs.header],
                    &own.headings,
                    later.is_set_off,
                )
            }
            _ => theirs.header >= self.end(),
        }
    }

    fn is_like(&self, later: &Self) -> bool {
        let (own, theirs) = (&self.signature, &later.signature);
        let is_next = self.end() == later.start();
        if own.lead_column() != theirs.lead_column() {
            // The first cells may be empty in some of the rows.
            return is_next && self.width == later.width;
        }
        if own.is_labelled() == theirs.is_labelled() {
            return self.head.is_some() || self.width == later.width;
        }
        // In a wide table, a column of names may hold numbers too.
        let headings = self.head.iter().flat_map(|head| &head.headings);
        let named_width = headings.filter(|text| !text.is_empty()).count();
        let end_alike = own.value_columns().next_back() == theirs.value_columns().next_back();
        is_next && named_width > 2 && named_width == later.width && end_alike
    }

    /// The longest run speaks for the block.
    fn absorb(&mut self, later: Self) {
        self.is_even &=
            later.signature.width() <= self.signature.width() || !later.signature.is_labelled();
        let standing = |block: &Self| (block.longest_run, !block.signature.is_labelled());
        if standing(&later) > standing(self) && !later.is_summary {
            let header = |block: &Self| block.head.as_ref().map(|head| head.header);
            if header(&later) == header(self) {
                self.head = later.head;
            }
            (self.signature, self.longest_run) = (later.signature, later.longest_run);
            (self.is_ragged, self.is_summary) = (later.is_ragged, false);
        }
        // Among spaces, a row with other cells than the header's speaks against the delimiter.
        let columns = self.head.as_ref().map(|head| head.headings.len());
        if !self.delimiter.is_spaces() || columns.is_none_or(|columns| columns == later.width) {
            self.size += later.size;
        }
        self.width = self.width.max(later.width);
        self.runs.extend(later.runs);
    }
}

/// The stretches of rows that have values, are as wide as each other, and start alike.
fn runs(lines: &[Line<'_>], from: usize) -> Vec<Range<usize>> {
    let key = |line: &Line<'_>| {
        let (column, lead) = line
            .lead()
            .filter(|_| line.has_values() && !line.is_comment())?;
        let form = if lead.form == CellForm::Missing {
            CellForm::Number
        } else {
            lead.form
        };
        Some((column, form, line.cells.len()))
    };
    let (mut runs, mut start) = (Vec::new(), from);
    for rows in lines
        .get(from..)
        .unwrap_or_default()
        .chunk_by(|upper, lower| key(upper) == key(lower))
    {
        if key(&rows[0]).is_some() {
            runs.push(start..start + rows.len());
        }
        start += rows.len();
    }
    runs
}
