//! Gives each row its role, as the rows go by.

use std::ops::Range;

use super::content::CellForm;
use super::line::Line;
use super::role::RowRole;
use super::shape::TableShape;
use super::split::{Delimiter, RawRow};

/// The most rows that wait for a later one to decide what they are.
const MAX_WAITING: usize = 1000;

pub struct RoleFinder<'a> {
    shape: &'a TableShape,
    /// The columns whose cells are to be read.
    wanted: &'a [usize],
    /// The first and the last column of values.
    outer_columns: Option<[usize; 2]>,
    is_labelled: bool,
    /// The header and the rows under it, which a logger may repeat.
    head_rows: Vec<(Vec<String>, RowRole)>,
    /// The row of merged headings above the header.
    group_row: Option<Vec<String>>,
    /// Whether a blank row, a total or a footer has come since the last row of data.
    is_set_off: bool,
    /// Whether a drawn line has.
    is_ruled_off: bool,
    /// The label of the first total since the last row that was plainly data.
    first_total: Option<String>,
    /// Whether the last row was a repeat of the header.
    follows_header: bool,
    /// Whether the last row had other merged headings than the table's.
    follows_other_groups: bool,
    is_in_other_table: bool,
    /// Whether the data is itself a list of means and totals.
    lists_totals: Option<bool>,
    waiting: Vec<WaitingRow>,
}

/// A row's role if more data follows, and if none does.
#[derive(Clone, Copy)]
struct Prospect {
    within: RowRole,
    at_end: RowRole,
}

struct WaitingRow {
    number: u64,
    text: Vec<u8>,
    ending: Vec<u8>,
    cells: Vec<Range<usize>>,
    open_quote: Option<usize>,
    prospect: Prospect,
}

impl Prospect {
    const REMARK: Self = Self {
        within: RowRole::Remark,
        at_end: RowRole::Footer,
    };
    const DATA_OR_FOOTER: Self = Self {
        within: RowRole::Data,
        at_end: RowRole::Footer,
    };

    fn certain(role: RowRole) -> Self {
        Self {
            within: role,
            at_end: role,
        }
    }
}

impl<'a> RoleFinder<'a> {
    pub fn new(shape: &'a TableShape, wanted: &'a [usize]) -> Self {
        let columns = || shape.signature.value_columns();
        Self {
            shape,
            wanted,
            outer_columns: columns().next().zip(columns().next_back()).map(Into::into),
            is_labelled: shape.signature.is_labelled(),
            head_rows: Vec::new(),
            group_row: None,
            is_set_off: false,
            is_ruled_off: false,
            first_total: None,
            follows_header: false,
            follows_other_groups: false,
            is_in_other_table: false,
            lists_totals: None,
            waiting: Vec::new(),
        }
    }

    /// Passes on the rows whose roles are settled by this one, in their order.
    pub fn take<E>(
        &mut self,
        row: &RawRow<'_>,
        pass_on: &mut impl FnMut(&RawRow<'_>, RowRole) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.is_plainly_data(row) {
            return pass_on(row, RowRole::Data);
        }
        let text = String::from_utf8_lossy(row.text);
        let line = Line::new(&text, self.shape.delimiter);
        let index = row.number as usize - 1;
        let prospect = if index < self.shape.start {
            Prospect::certain(self.role_in_head(index, &line))
        } else {
            self.prospect(&line)
        };
        let is_settled = prospect.within == prospect.at_end;
        match prospect.within {
            RowRole::Data if is_settled => {
                (self.is_set_off, self.is_ruled_off) = (false, false);
                self.first_total = None;
                self.lists_totals.get_or_insert(line.is_total());
                self.release(|prospect| prospect.within, pass_on)?;
            }
            RowRole::Header | RowRole::Footer | RowRole::OtherTable => self.finish(pass_on)?,
            _ if is_settled && self.waiting.is_empty() => {}
            _ => return self.hold(row, prospect, pass_on),
        }
        pass_on(row, prospect.within)
    }

    pub fn finish<E>(
        &mut self,
        pass_on: &mut impl FnMut(&RawRow<'_>, RowRole) -> Result<(), E>,
    ) -> Result<(), E> {
        self.release(|prospect| prospect.at_end, pass_on)
    }

    /// The test that nearly every row passes, at a glance.
    fn is_plainly_data(&self, row: &RawRow<'_>) -> bool {
        let starts_like_a_number = |column| {
            matches!(
                row.cell(column),
                [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9', ..]
            )
        };
        // No total and no comment has a digit in its label.
        let has_plain_label =
            || matches!(row.cell(0), [] | [b'A'..=b'Z' | b'a'..=b'z', .., b'0'..=b'9']);
        self.lists_totals.is_some()
            && !self.is_set_off
            && !self.is_in_other_table
            && !self.follows_header
            && self.waiting.is_empty()
            && self.outer_columns.is_some_and(|[first, last]| {
                starts_like_a_number(first)
                    && starts_like_a_number(last)
                    && (first == 0 || has_plain_label())
            })
    }

    fn role_in_head(&mut self, index: usize, line: &Line<'_>) -> RowRole {
        let role = match &self.shape.head {
            _ if line.is_blank() => return RowRole::Blank,
            Some(head) if index == head.header => RowRole::Header,
            Some(head) if Some(index) == head.units => RowRole::Units,
            Some(head) if index > head.header && self.is_oddly_dated(line) => return RowRole::Data,
            Some(head) if index > head.header => RowRole::Remark,
            Some(head) if head.groups.as_ref().is_some_and(|own| own.index == index) => {
                self.group_row = Some(without_digits(line));
                return RowRole::Preamble;
            }
            _ => return RowRole::Preamble,
        };
        self.head_rows.push((line.texts(), role));
        role
    }

    /// Whether a row is data but for its date, which may be in a language or an encoding that is
    /// not known, or be padded so that it falls into two cells.
    fn is_oddly_dated(&self, line: &Line<'_>) -> bool {
        let Some(further_cells) = line.filled_width().checked_sub(self.shape.width()) else {
            return false;
        };
        let is_split = further_cells > 0 && self.shape.delimiter == Delimiter::WideSpaces;
        let mut date = line.cells.iter().take(1 + further_cells);
        let has_value = |column: &usize| line.form(column + further_cells) == CellForm::Number;
        (further_cells == 0 || is_split)
            && !line.is_comment()
            && date.any(|cell| cell.text.contains(|c: char| c.is_ascii_digit()))
            && self.wanted.iter().any(has_value)
    }

    fn prospect(&mut self, line: &Line<'_>) -> Prospect {
        let (shape, signature) = (self.shape, &self.shape.signature);
        let is_one_column = shape.width() == 1;
        if line.is_blank() {
            // In a single column, an empty row is an empty cell.
            if is_one_column && self.lists_totals.is_some() {
                return Prospect {
                    within: RowRole::Data,
                    at_end: RowRole::Blank,
                };
            }
            self.is_set_off = self.lists_totals.is_some();
            return Prospect::certain(RowRole::Blank);
        }
        let follows_header = std::mem::take(&mut self.follows_header);
        let follows_other_groups = std::mem::take(&mut self.follows_other_groups);
        if let Some(role) = self.repeated_role(line) {
            if follows_other_groups {
                self.is_in_other_table = true;
                return Prospect::certain(RowRole::OtherTable);
            }
            self.follows_header = role == RowRole::Header;
            self.is_in_other_table &= role != RowRole::Header;
            self.is_set_off = false;
            return Prospect::certain(role);
        }
        // Under the same header, other units make it another table.
        let has_units = shape.head.as_ref().is_some_and(|head| head.units.is_some());
        self.is_in_other_table |= follows_header && has_units && signature.is_wordy(line);
        self.is_in_other_table |= self.has_other_units(line);
        self.follows_other_groups = self.group_row.as_ref().is_some_and(|own| {
            own.len() == line.cells.len()
                && signature.is_wordy(line)
                && *own != without_digits(line)
        });
        if self.is_in_other_table {
            return Prospect::certain(RowRole::OtherTable);
        }
        if line.is_comment() {
            return Prospect::REMARK;
        }
        let is_drawn = line.is_rule() && !is_one_column;
        if is_drawn
            || (self.lists_totals == Some(false) && line.is_total() && !signature.is_wordy(line))
        {
            self.is_set_off = self.lists_totals.is_some();
            self.is_ruled_off = is_drawn && self.is_set_off;
            if !is_drawn {
                return self.total(line);
            }
            return Prospect::REMARK;
        }
        if self.lists_totals.is_some()
            && signature.width() > 0
            && signature.is_other_header(line, &shape.headings, self.is_set_off)
        {
            self.is_in_other_table = true;
            return Prospect::certain(RowRole::OtherTable);
        }
        let prospect = if self.is_labelled {
            self.among_labels(line)
        } else {
            self.among_values(line)
        };
        self.is_set_off |= prospect.within == RowRole::Remark && line.has_values();
        prospect
    }

    /// Whether a row among the data is a new row of units: words in just the places of the first.
    fn has_other_units(&self, line: &Line<'_>) -> bool {
        let head = self.shape.head.as_ref();
        let units = head.map_or(&[][..], |head| &head.unit_texts);
        let pairs = || units.iter().zip(&line.cells);
        units.len() == line.cells.len()
            && self.lists_totals.is_some()
            && !line.is_comment()
            && self.shape.signature.is_wordy(line)
            && pairs().all(|(unit, cell)| unit.is_empty() == cell.text.is_empty())
            // Otherwise it may be a row of bad cells.
            && (self.is_set_off || pairs().any(|(unit, cell)| unit == cell.text))
    }

    /// A total that comes again shows that the rows since the last one were a group of data.
    fn total(&mut self, line: &Line<'_>) -> Prospect {
        let label = line.lead().map(|(_, cell)| cell.text.to_lowercase());
        if line.is_subtotal() {
            return Prospect::certain(RowRole::Footer);
        }
        if self.first_total.is_some() && self.first_total == label {
            self.waiting
                .iter_mut()
                .for_each(|row| row.prospect.at_end = row.prospect.within);
        }
        self.first_total = self.first_total.take().or(label);
        Prospect::certain(RowRole::Footer)
    }

    fn repeated_role(&self, line: &Line<'_>) -> Option<RowRole> {
        let is_same = |texts: &[String]| {
            texts.len() == line.cells.len()
                && texts
                    .iter()
                    .zip(&line.cells)
                    .all(|(text, cell)| *text == cell.plain())
        };
        let (_, role) = self.head_rows.iter().find(|(texts, _)| is_same(texts))?;
        Some(*role).filter(|_| {
            !self.shape.signature.fits(line)
                && (!self.is_in_other_table || *role == RowRole::Header)
        })
    }

    /// In a table whose rows start with a name.
    fn among_labels(&self, line: &Line<'_>) -> Prospect {
        let signature = &self.shape.signature;
        let is_key = line
            .lead()
            .is_some_and(|(_, cell)| cell.text.ends_with(':'));
        let is_lone = line.cells.len() == 1 && self.shape.width() > 1;
        let is_odd = is_key
            || line.may_be_footer()
            || !signature.is_covered_by(line)
            || signature.is_wordy(line);
        let is_counted = line.has_counted_label();
        let follows_total =
            self.first_total.is_some() && !(is_counted && signature.has_counted_labels);
        let is_statistic =
            signature.has_counted_labels && signature.width() > 0 && line.is_statistic();
        if self.lists_totals.is_some()
            && (is_lone
                || follows_total
                || is_statistic
                || (self.is_set_off && is_odd && signature.width() > 0))
        {
            Prospect::DATA_OR_FOOTER
        } else {
            Prospect::certain(RowRole::Data)
        }
    }

    /// In a table whose rows start with a value.
    fn among_values(&self, line: &Line<'_>) -> Prospect {
        let signature = &self.shape.signature;
        let data = Prospect::certain(RowRole::Data);
        let Some((column, lead)) = line.lead() else {
            return data;
        };
        let is_lone = line.filled().count() == 1 && self.shape.width() > 1;
        let is_wanted = self.wanted.contains(&column);
        let is_in_its_place =
            signature.form(column) == CellForm::Word && column > 0 && !line.is_total();
        if lead.form != CellForm::Word || is_in_its_place {
            let is_unlabelled_total = self.is_ruled_off && column != signature.lead_column();
            let is_whole = signature.fits(line)
                && line.cells.len() >= self.shape.width().min(2)
                && !is_unlabelled_total;
            return match lead.form {
                CellForm::Quantity
                    if is_lone && signature.form(column) != CellForm::Quantity && !is_wanted =>
                {
                    Prospect::REMARK
                }
                _ if self.is_set_off && !is_whole => Prospect::DATA_OR_FOOTER,
                _ => data,
            };
        }
        let is_mistyped = lead
            .text
            .trim_start_matches(['<', '>', '+', '-', ' '])
            .starts_with(|c: char| c.is_ascii_digit());
        let is_marked = !is_mistyped
            && lead.text.len() > 1
            && !lead
                .text
                .starts_with(|c: char| c.is_alphanumeric() || c == '"');
        if line.is_total()
            || line.may_be_footer()
            || lead.text.ends_with(':')
            || (is_lone && !(is_mistyped && is_wanted))
            || (is_marked && self.shape.width() > 1)
        {
            Prospect::REMARK
        } else if column < signature.lead_column() && signature.fits(line) {
            // A label beside the table, in a column that most rows leave empty.
            if self.is_set_off {
                Prospect::DATA_OR_FOOTER
            } else {
                data
            }
        } else if signature.has_some_labels
            && line.cells.len() == self.shape.width()
            && !self.is_set_off
        {
            data
        } else if self.is_set_off {
            Prospect::REMARK
        } else if is_wanted
            || self.is_oddly_dated(line)
            || (signature.is_wordy(line)
                && signature.is_covered_by(line)
                && !self.shape.delimiter.is_spaces())
        {
            // It is reported as a bad cell, which is safer than to pass it over.
            data
        } else if signature.is_numbered
            && line.filled_width() >= signature.width().min(self.shape.width())
            && line.has_values()
        {
            Prospect::DATA_OR_FOOTER
        } else {
            Prospect::REMARK
        }
    }

    fn hold<E>(
        &mut self,
        row: &RawRow<'_>,
        prospect: Prospect,
        pass_on: &mut impl FnMut(&RawRow<'_>, RowRole) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.waiting.len() == MAX_WAITING {
            self.release(|prospect| prospect.within, pass_on)?;
        }
        self.waiting.push(WaitingRow {
            number: row.number,
            text: row.text.into(),
            ending: row.ending.into(),
            cells: row.cells.into(),
            open_quote: row.open_quote,
            prospect,
        });
        Ok(())
    }

    fn release<E>(
        &mut self,
        role: fn(Prospect) -> RowRole,
        pass_on: &mut impl FnMut(&RawRow<'_>, RowRole) -> Result<(), E>,
    ) -> Result<(), E> {
        self.waiting.drain(..).try_for_each(|own| {
            let row = RawRow {
                number: own.number,
                text: &own.text,
                ending: &own.ending,
                cells: &own.cells,
                open_quote: own.open_quote,
            };
            pass_on(&row, role(own.prospect))
        })
    }
}

/// `Run 1` and `Run 2` head parts of one table.
fn without_digits(line: &Line<'_>) -> Vec<String> {
    let texts = line.cells.iter().map(|cell| cell.text);
    texts
        .map(|text| text.replace(char::is_numeric, ""))
        .collect()
}
