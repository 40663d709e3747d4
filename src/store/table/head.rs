//! The rows above a table's data: its header, its units, and any further rows of words.

use super::content::CellForm;
use super::hints::{Clues, RowChoice};
use super::line::{Line, LineCell};
use super::signature::Signature;
use super::split::Delimiter;

/// How many rows above the data the header may be.
const MAX_HEAD_ROWS: usize = 8;

/// Rows are counted from 0.
#[derive(Clone, Debug, Default)]
pub struct TableHead {
    pub header: usize,
    pub headings: Vec<String>,
    pub units: Option<usize>,
    pub unit_texts: Vec<String>,
    /// The cells of the rows of words in which long headings go on. A merged heading stands over
    /// each of its columns.
    pub further_texts: Vec<Vec<String>>,
    /// The row of merged headings, which unlike other rows of words can be no preamble.
    pub groups: Option<GroupRow>,
    /// The first row that is not part of it.
    pub end: usize,
    /// Whether the header has a word over each column of values, as no row of data has.
    pub is_firm: bool,
    /// Whether the heading of a column of values ends in a unit in brackets.
    pub has_unit_in_heading: bool,
}

/// Headings that each stand over several columns. They may be the header's own.
#[derive(Clone, Debug)]
pub struct GroupRow {
    pub index: usize,
    /// One for each column.
    pub texts: Vec<String>,
}

/// The rows of a sample, and the form of the data whose head is sought among them.
#[derive(Clone, Copy)]
pub struct HeadSearch<'a> {
    pub lines: &'a [Line<'a>],
    pub delimiter: Delimiter,
    pub signature: &'a Signature,
    pub clues: Clues<'a>,
}

/// A row above the data, with its cells under the columns that they speak of.
struct RowAbove<'t> {
    index: usize,
    line: Line<'t>,
    is_comment: bool,
}

impl<'a> HeadSearch<'a> {
    /// The head of the data that starts in this row.
    pub fn above(self, first_data: usize) -> Option<TableHead> {
        let rows = self.rows_above(first_data);
        let by_shape = self.by_shape(&rows);
        let naming = |row: &RowAbove<'_>| self.clues.naming(&row.line.texts());
        let header = match by_shape {
            Some(header) if naming(header) > 0 => header,
            _ => {
                // The name is sought further up, but not past a gap, or a key above a header.
                let is_key = |row: &RowAbove<'_>| {
                    by_shape.is_some_and(|own| {
                        row.index < own.index && self.signature.is_wordy(&own.line)
                    }) && !self.signature.is_wordy(&row.line)
                };
                let lowest = rows.first()?.index;
                let mut near = rows.iter().take_while(|row| {
                    !is_key(row) && !self.lines[row.index..lowest].iter().any(Line::is_blank)
                });
                near.find(|row| self.may_be_header(row) && naming(row) > 0)
                    .or(by_shape)?
            }
        };
        Some(self.head_from(header, first_data))
    }

    /// The head whose header the user has named.
    pub fn at(self, header: usize, first_data: usize) -> TableHead {
        self.head_from(&self.row(header), first_data)
    }

    /// The nearest first, and only as far up as the data of another table.
    fn rows_above(self, first_data: usize) -> Vec<RowAbove<'a>> {
        let is_drawn =
            |&index: &usize| !self.lines[index].is_blank() && !self.lines[index].is_rule();
        let is_data = |row: &RowAbove<'_>| !row.is_comment && self.signature.fits(&row.line);
        let indices = (first_data.saturating_sub(4 * MAX_HEAD_ROWS)..first_data)
            .rev()
            .filter(is_drawn);
        indices
            .take(MAX_HEAD_ROWS)
            .map(|index| self.row(index))
            .take_while(|row| !is_data(row))
            .collect()
    }

    fn by_shape<'r>(self, rows: &'r [RowAbove<'a>]) -> Option<&'r RowAbove<'a>> {
        let signature = self.signature;
        let is_wordy = |row: &RowAbove<'_>| signature.is_wordy(&row.line);
        let mut words: Vec<_> = rows
            .iter()
            .take_while(|row| is_wordy(row) || row.is_comment)
            .collect();
        // A word such as DATA ends the preamble, and only a comment above it can name the columns.
        let is_mark = |row: &&RowAbove<'_>| {
            !row.is_comment && row.line.cells.len() == 1 && signature.width() > 1
        };
        let mark = words.iter().position(is_mark).filter(|&at| {
            !self.clues.is_unit(
                words[at].line.cells[0]
                    .text
                    .trim_matches(['[', ']', '(', ')']),
            )
        });
        let next_row = rows.get(words.len()).filter(|_| mark.is_none());
        if let Some(mark) = mark.map(|at| words[at].index) {
            words.retain(|row| row.index > mark || row.is_comment);
        }
        let has_long_word =
            |row: &&RowAbove<'_>| row.line.cells.iter().any(|cell| cell.text.len() > 1);
        // A row with numbers may head a table, but above single letters it is rather a key.
        let with_numbers = next_row
            .filter(|row| self.may_be_header(row) && words.last().is_none_or(has_long_word));
        let above_units = words
            .iter()
            .zip(words.iter().skip(1).copied().chain(with_numbers))
            .filter(|(units, header)| {
                self.is_next(header.index, units.index)
                    && header.is_comment == units.is_comment
                    && self.may_be_header(header)
            });
        let best_units = above_units
            .map(|(units, header)| (self.units_score(&units.line), header))
            .max_by_key(|(score, _)| *score);
        if let Some((1.., header)) = best_units {
            return Some(header);
        }
        let lowest = |test: &dyn Fn(&RowAbove<'_>) -> bool| {
            words
                .iter()
                .copied()
                .find(|row| is_wordy(row) && self.may_be_header(row) && test(row))
        };
        let is_complete = |row: &RowAbove<'_>| signature.is_named_by(&row.line);
        // Where rows start with a name, a first row of data may be all words.
        let has_units = |row: &RowAbove<'_>| {
            let is_set_off = self.lines[row.index..rows[0].index]
                .iter()
                .any(Line::is_blank);
            signature.is_labelled()
                && !row.is_comment
                && !is_set_off
                && self.has_unit_in_heading(&row.line)
        };
        lowest(&|row| is_complete(row) && has_units(row))
            .or_else(|| {
                lowest(&|row| {
                    is_complete(row) && (!row.is_comment || row.line.cells[0].text == "#")
                })
            })
            .or_else(|| lowest(&is_complete))
            .or_else(|| lowest(&|row| !row.is_comment))
            // `depth,10,20` heads a table, but `Points,1000` is rather the end of a preamble.
            .or(with_numbers.filter(|row| {
                signature.width() > 2 && row.line.filled_width() == signature.width()
            }))
            .or_else(|| {
                words
                    .first()
                    .copied()
                    .filter(|row| self.may_head_split_decimals(row))
            })
    }

    fn may_be_header(self, row: &RowAbove<'_>) -> bool {
        let (line, width) = (&row.line, self.signature.width());
        if self.delimiter.is_spaces() || row.is_comment {
            let has_key = line
                .cells
                .iter()
                .any(|cell| cell.text.ends_with([':', '=']));
            let is_sentence =
                row.is_comment && (has_key || (width == 1 && line.text.contains(' ')));
            return line.filled_width() == width && !is_sentence;
        }
        let is_split = line.cells.len() > 1
            || self.delimiter == Delimiter::None
            || self.clues.options.delimiter.is_some();
        is_split && self.signature.is_covered_by(line)
    }

    /// Under `n,t`, the row `1,20,5` has a decimal comma, and must not pass for three cells.
    fn may_head_split_decimals(self, row: &RowAbove<'_>) -> bool {
        self.delimiter == Delimiter::Comma
            && self.signature.is_whole
            && !row.is_comment
            && row.line.filled().count() > 1
    }

    fn head_from(self, header: &RowAbove<'_>, first_data: usize) -> TableHead {
        let below = || {
            (header.index + 1..first_data)
                .filter(|&index| !self.lines[index].is_blank() && !self.lines[index].is_rule())
                .take(MAX_HEAD_ROWS)
                .map(|index| self.row(index))
        };
        let units = match self.clues.options.units_row {
            RowChoice::Automatic => below().find(|row| {
                self.signature.is_wordy(&row.line)
                    && row.is_comment <= header.is_comment
                    && self.units_score(&row.line) > 0
            }),
            RowChoice::At(index) if index < self.lines.len() => Some(self.row(index)),
            RowChoice::At(_) | RowChoice::Absent => None,
        };
        // Where one word alone is all that tells it from data, a row is rather a bad cell.
        let has_further_rows = units.is_some() || self.signature.value_columns().count() > 1;
        let further =
            below().take_while(|row| has_further_rows && self.signature.is_wordy(&row.line));
        let last = further
            .map(|row| row.index)
            .chain(units.as_ref().map(|row| row.index))
            .fold(header.index, usize::max);
        let has_word = |column: usize| {
            header
                .line
                .cells
                .get(column)
                .is_some_and(|cell| cell.text.starts_with(|c: char| !c.is_ascii_digit()))
        };
        TableHead {
            header: header.index,
            // A blank row that the user names as the header still heads one column.
            headings: if header.line.cells.is_empty() {
                vec![String::new()]
            } else {
                header.line.texts()
            },
            units: units.as_ref().map(|row| row.index),
            unit_texts: units
                .map(|row| self.unit_texts(header, &row))
                .unwrap_or_default(),
            further_texts: self.further_texts(header, last),
            groups: self.groups(header, last),
            end: last + 1,
            is_firm: self.signature.is_wordy(&header.line)
                && self.signature.value_columns().all(has_word),
            has_unit_in_heading: self.has_unit_in_heading(&header.line),
        }
    }

    fn has_unit_in_heading(self, line: &Line<'_>) -> bool {
        let cells = self
            .signature
            .value_columns()
            .filter_map(|column| line.cells.get(column));
        cells
            .filter_map(|cell| cell.text.strip_suffix([')', ']'])?.rsplit_once(['(', '[']))
            .any(|(_, unit)| self.clues.is_unit(unit))
    }

    /// Merging leaves a gap at the start of one of the two rows, or else a unit over every column.
    fn groups(self, header: &RowAbove<'_>, last: usize) -> Option<GroupRow> {
        let has_gap = |line: &Line<'_>| line.form(0) == CellForm::Empty;
        let above = header.index.checked_sub(1).map(|index| self.row(index));
        let above = above.filter(|row| {
            row.line.cells.len() == header.line.cells.len()
                && self.signature.is_wordy(&row.line)
                && !is_title(&row.line)
                && (has_gap(&row.line) || has_gap(&header.line) || row.line.filled_width() == 1)
        });
        let own = (last > header.index).then_some(header);
        above.as_ref().or(own).map(|row| GroupRow {
            index: row.index,
            texts: unmerged(&row.line),
        })
    }

    fn further_texts(self, header: &RowAbove<'_>, last: usize) -> Vec<Vec<String>> {
        let has_its_columns = |row: &RowAbove<'_>| {
            row.line.cells.len() == header.line.cells.len() && self.signature.is_wordy(&row.line)
        };
        let above = (0..header.index).rev().map(|index| self.row(index));
        let below = (header.index + 1..=last).map(|index| self.row(index));
        let above = above.take(MAX_HEAD_ROWS).take_while(has_its_columns);
        let mut texts: Vec<_> = above.map(|row| unmerged(&row.line)).collect();
        if last > header.index {
            texts.push(unmerged(&header.line));
        }
        let below = below.take(MAX_HEAD_ROWS).filter(has_its_columns);
        texts.extend(below.map(|row| row.line.texts()));
        texts
    }

    /// Among spaces, a column without a unit leaves no empty cell. Each unit then belongs to the
    /// heading that it stands under, and none is taken if that is in doubt.
    fn unit_texts(self, header: &RowAbove<'_>, units: &RowAbove<'_>) -> Vec<String> {
        let (texts, width) = (units.line.texts(), header.line.cells.len());
        if !self.delimiter.is_spaces() || texts.len() == width {
            return texts;
        }
        let (above, below) = (&self.lines[header.index], &self.lines[units.index]);
        if above.cells.len() != width || below.cells.len() != texts.len() {
            return Vec::new();
        }
        let (headings, mut placed) = (above.extents(), vec![String::new(); width]);
        for (text, own) in texts.into_iter().zip(below.extents()) {
            let is_above = |&column: &usize| {
                headings[column].start < own.end && own.start < headings[column].end
            };
            match (0..width).filter(is_above).collect::<Vec<_>>()[..] {
                [column] if placed[column].is_empty() && own.start > 0 => placed[column] = text,
                _ => return Vec::new(),
            }
        }
        placed
    }

    /// How many of a row's cells are units, or zero if it is no row of units.
    fn units_score(self, line: &Line<'_>) -> usize {
        // `[Data]` is the title of a section, and among spaces no cell can be left out.
        let (cells, width) = (line.cells.len(), self.signature.width());
        if cells < width.min(2) || (self.delimiter.is_spaces() && cells > width) {
            return 0;
        }
        let is_measured = |&column: &usize| self.signature.form(column) != CellForm::Moment;
        let texts = self
            .signature
            .value_columns()
            .filter(is_measured)
            .filter_map(|column| line.cells.get(column))
            .map(|cell| cell.text);
        let texts: Vec<_> = texts
            .filter(|text| !["", "-", "#"].contains(text))
            .collect();
        let is_bracketed = |text: &str| text.starts_with(['(', '[']) && text.ends_with([')', ']']);
        let units: Vec<_> = texts
            .iter()
            .filter(|text| is_bracketed(text) || self.clues.is_unit(text))
            .collect();
        let says_so = line.lead().is_some_and(|(_, cell)| {
            cell.text
                .trim_end_matches([':', 's'])
                .eq_ignore_ascii_case("unit")
        });
        // Many a letter is both a unit and a heading, as t and h are.
        let are_all_units = line.filled().count() > 1
            && line.filled().all(|(_, cell)| self.clues.is_unit(cell.text));
        let could_be_header =
            texts.len() == 1 && line.filled().count() == self.signature.width() && !are_all_units;
        let is_clear = (units.len() == texts.len() && !could_be_header)
            || units.iter().any(|text| text.len() > 1);
        // Above names with values, `Axis,nm` is one more of them.
        let is_key = self.signature.is_labelled()
            && width == 2
            && line.filled().count() == 2
            && !are_all_units;
        if says_so || (is_clear && !is_key && 2 * units.len() >= texts.len()) {
            units.len() + usize::from(says_so)
        } else {
            0
        }
    }

    /// Whether nothing but a rule stands between two rows.
    fn is_next(self, upper: usize, lower: usize) -> bool {
        self.lines[upper + 1..lower].iter().all(Line::is_rule)
    }

    fn row(self, index: usize) -> RowAbove<'a> {
        let own = &self.lines[index];

        let mut line = own.clone();
        let is_number_column = own.cells.first().is_some_and(|cell| cell.text == "#")
            && (!self.delimiter.is_spaces()
                || (own.cells.len() == self.signature.width() && !own.has_values()));
        let is_comment = own.is_comment() && (self.delimiter.is_spaces() || !is_number_column);
        if is_comment && !is_number_column && !own.cells[0].is_quoted {
            line = Line::new(
                own.text.trim_start_matches(['#', '!', '/', '%', ' ']),
                self.delimiter,
            );
        }
        if self.delimiter == Delimiter::Spaces {
            line = self.lined_up(line);
        }
        RowAbove {
            index,
            line,
            is_comment,
        }
    }

    /// Among spaces, a heading may be several words, and one heading may stand over a date and a
    /// time.
    fn lined_up(self, line: Line<'a>) -> Line<'a> {
        let width = self.signature.width();
        let is_bracket = |cell: &LineCell<'_>| cell.text.starts_with(['(', '[']);
        let is_as_wide = line.cells.len() == width && !line.cells.iter().any(is_bracket);
        if is_as_wide || line.cells.iter().all(is_bracket) {
            return line;
        }
        let is_moment = |column| self.signature.form(column) == CellForm::Moment;
        let time = (1..width).find(|&column| is_moment(column - 1) && is_moment(column));
        for mut split in [
            with_brackets_joined(&line),
            Line::new(line.text, Delimiter::WideSpaces),
        ] {
            if let Some(time) = time.filter(|_| split.cells.len() + 1 == width) {
                split.cells.insert(time, LineCell::new("(time of day)"));
            }
            if split.cells.len() == width {
                return split;
            }
        }
        with_brackets_joined(&line)
    }
}

/// The texts of a row above other headings, where a merged cell has left its others empty.
fn unmerged(line: &Line<'_>) -> Vec<String> {
    let mut texts = line.texts();
    for column in 1..texts.len() {
        if texts[column].is_empty() && !is_title(line) {
            texts[column] = texts[column - 1].clone();
        }
    }
    texts
}

/// A text alone in the first column, unless it ends as a heading with a unit does.
fn is_title(line: &Line<'_>) -> bool {
    line.filled_width() == 1 && !line.cells[0].text.ends_with([')', ']'])
}

/// `Temp (deg C)` as one cell.
fn with_brackets_joined<'t>(line: &Line<'t>) -> Line<'t> {
    let (mut cells, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (at, c) in line.text.char_indices() {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            ' ' | '\t' if depth == 0 && !line.text[at + 1..].starts_with(['(', '[', ' ', '\t']) => {
                cells.push(LineCell::new(&line.text[start..at]));
                start = at;
            }
            _ => {}
        }
    }
    cells.push(LineCell::new(&line.text[start..]));
    cells.retain(|cell| cell.form != CellForm::Empty);
    Line {
        text: line.text,
        cells,
    }
}
