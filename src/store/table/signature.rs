//! What the rows of one table have in common.

use super::content::CellForm;
use super::line::Line;

#[derive(Clone, Debug, Default)]
pub struct Signature {
    /// The commonest form in each column, up to the last that is filled.
    forms: Vec<CellForm>,
    /// Whether every number is a whole one.
    pub is_whole: bool,
    /// Whether the first column holds whole numbers or codes such as `2b`, which are names too.
    pub is_numbered: bool,
    /// Whether some rows have a word in the first column.
    pub has_some_labels: bool,
    /// Whether the first two rows have names that end in a digit, as `Sample 1` does.
    pub has_counted_labels: bool,
}

impl Signature {
    pub fn of(rows: &[Line<'_>]) -> Self {
        let width = rows.iter().map(Line::filled_width).max().unwrap_or(0);
        let is_whole = |row: &Line<'_>, column: usize| {
            row.form(column) != CellForm::Number
                || !row.cells[column].text.contains(['.', ',', 'e', 'E'])
        };
        let forms: Vec<_> = (0..width).map(|column| usual_form(rows, column)).collect();
        Self {
            is_whole: rows
                .iter()
                .all(|row| (0..width).all(|column| is_whole(row, column))),
            is_numbered: matches!(forms.first(), Some(CellForm::Number | CellForm::Quantity))
                && rows.iter().all(|row| is_whole(row, 0)),
            has_counted_labels: rows.iter().take(2).all(Line::has_counted_label),
            has_some_labels: rows.iter().any(|row| row.form(0) == CellForm::Word),
            forms,
        }
    }

    pub fn width(&self) -> usize {
        self.forms.len()
    }

    pub fn form(&self, column: usize) -> CellForm {
        self.forms.get(column).copied().unwrap_or(CellForm::Empty)
    }

    pub fn value_columns(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.width()).filter(|&column| self.forms[column].is_value())
    }

    /// The first column that is filled.
    pub fn lead_column(&self) -> usize {
        self.forms
            .iter()
            .position(|&form| form != CellForm::Empty)
            .unwrap_or(0)
    }

    /// Whether rows start with a name, as the keys of a preamble do too.
    pub fn is_labelled(&self) -> bool {
        !self.form(self.lead_column()).is_value()
    }

    /// Whether a row has values where the table has, and no words there.
    pub fn fits(&self, line: &Line<'_>) -> bool {
        let forms = || self.value_columns().map(|column| line.form(column));
        forms().any(CellForm::is_value) && forms().all(|form| form != CellForm::Word)
    }

    /// Whether a row has words, and no values where the table has. `2theta` may be a word.
    pub fn is_wordy(&self, line: &Line<'_>) -> bool {
        let has_value = |column| match line.form(column) {
            CellForm::Quantity => {
                self.form(column) == CellForm::Quantity
                    || line.cells[column].text.starts_with(['+', '-'])
            }
            form => form.is_value(),
        };
        line.cells.iter().any(|cell| cell.form == CellForm::Word)
            && !self.value_columns().any(has_value)
    }

    /// Whether a row reaches over the columns of values.
    pub fn is_covered_by(&self, line: &Line<'_>) -> bool {
        let least = self.value_columns().count().min(2);
        self.value_columns()
            .all(|column| column < line.filled_width())
            && line.filled().count() >= least
    }

    /// Whether a row has a name for each column of values, and not the same one for all.
    pub fn is_named_by(&self, line: &Line<'_>) -> bool {
        // An index in the first column often goes without.
        let named: Vec<_> = self.value_columns().filter(|&column| column > 0).collect();
        let text = |column: usize| line.cells[column].text;
        self.is_covered_by(line)
            && named.iter().all(|&column| !text(column).is_empty())
            && (line.filled_width() == 1
                || line.filled().any(|(column, _)| text(column) != text(0)))
            && (named.len() < 2 || named.iter().any(|&column| text(column) != text(named[0])))
    }

    /// Whether a row within a table starts another one, and is no remark or row of bad cells.
    pub fn is_other_header(&self, line: &Line<'_>, own: &[String], is_set_off: bool) -> bool {
        let is_telling = || {
            line.filled().any(|(_, cell)| {
                cell.text.ends_with([')', ']']) || own.iter().any(|heading| heading == cell.text)
            })
        };
        self.width() > 1
            && self.is_wordy(line)
            && self.is_named_by(line)
            && (is_set_off || is_telling())
    }
}

/// A column with as many values as words holds values, and one that is mostly empty may too.
fn usual_form(rows: &[Line<'_>], column: usize) -> CellForm {
    let count = |form| rows.iter().filter(|row| row.form(column) == form).count();
    let values = [
        CellForm::Missing,
        CellForm::Moment,
        CellForm::Quantity,
        CellForm::Number,
    ]
    .map(|form| (count(form), form));
    let total: usize = values.iter().map(|(count, _)| count).sum();
    match (
        count(CellForm::Word),
        values.iter().max_by_key(|(count, _)| *count),
    ) {
        // At the start of a row, the OL of a balance is a label.
        (_, Some(&(missing, CellForm::Missing)))
            if column == 0 && missing == total && total > 0 && rows[0].cells.len() > 1 =>
        {
            CellForm::Word
        }
        (words, Some(&(_, form))) if total > 0 && total >= words => form,
        (0, _) => CellForm::Empty,
        _ => CellForm::Word,
    }
}
