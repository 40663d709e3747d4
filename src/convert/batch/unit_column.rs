//! The column that holds the unit of each value of another column.

use super::stated::is_unit;
use crate::convert::read::Reader;
use crate::store::table::{CellForm, TableShape};

const NAMES: [&str; 6] = ["unit", "units", "uom", "einheit", "unité", "unidad"];
/// With one of these, a unit is a device or a thing for sale.
const OTHER_SENSES: [&str; 13] = [
    "#", "address", "cost", "id", "model", "no", "no.", "number", "price", "s/n", "serial",
    "status", "under",
];
const ROWS_TRIED: usize = 20;

/// Columns are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitColumn {
    /// Its heading or its place ties it to the values.
    Certain(usize),
    /// It may as well speak of other values.
    Likely(usize),
}

impl UnitColumn {
    pub fn of(reader: &Reader, shape: &TableShape, column: usize) -> Option<Self> {
        let search = UnitSearch { shape, column };
        let by_heading = search.by_heading().map(Self::Certain);
        by_heading
            .or_else(|| search.by_place())
            .or_else(|| search.without_heading(reader).map(Self::Certain))
            .or_else(|| search.only_one(reader).map(Self::Likely))
    }
}

#[derive(Clone, Copy)]
struct UnitSearch<'a> {
    shape: &'a TableShape,
    /// The column of values.
    column: usize,
}

impl UnitSearch<'_> {
    /// `Ref unit` belongs to `Ref`, wherever it stands.
    fn by_heading(self) -> Option<usize> {
        only(
            self.headed()
                .filter(|&units| self.names(units, self.column)),
        )
    }

    fn by_place(self) -> Option<UnitColumn> {
        let before = self.column.checked_sub(1).filter(|&own| self.is_free(own));
        let after = Some(self.column + 1).filter(|&own| self.is_free(own));
        let Some(before) = before else {
            return after.map(UnitColumn::Certain);
        };
        // Where units and values take turns, the two ends of the run tell which comes first.
        let is_headed = |own: &usize| self.subject(*own).is_some();
        let leftwards = (0..=before).rev().step_by(2).take_while(is_headed);
        let first = leftwards.last()?;
        let starts_with_value = first > 0 && self.has_numbers(first - 1);
        let Some(after) = after else {
            return Some(match starts_with_value {
                true => UnitColumn::Likely(before),
                false => UnitColumn::Certain(before),
            });
        };
        let rightwards = (after..self.shape.width()).step_by(2).take_while(is_headed);
        let ends_with_value = self.has_numbers(rightwards.last()? + 1);
        let are_alike = || (self.shape.first_cells(before)).eq(self.shape.first_cells(after));
        Some(match (starts_with_value, ends_with_value) {
            (false, true) => UnitColumn::Certain(before),
            (true, false) => UnitColumn::Certain(after),
            _ if are_alike() => UnitColumn::Certain(after),
            _ => UnitColumn::Likely(after),
        })
    }

    /// Among spaces, `250 mV` is two cells.
    fn without_heading(self, reader: &Reader) -> Option<usize> {
        let after = self.column + 1;
        let may_be_unnamed =
            self.shape.headings.get(after)?.is_empty() || self.shape.delimiter.is_spaces();
        let mut cells = self.shape.first_cells(after).take(ROWS_TRIED).peekable();
        (may_be_unnamed && cells.peek().is_some() && cells.all(|cell| is_unit(reader, cell)))
            .then_some(after)
    }

    /// One column of units often serves a nominal value, a reading and an error.
    fn only_one(self, reader: &Reader) -> Option<usize> {
        let has_units = |&own: &usize| {
            let mut cells = self.shape.first_cells(own).take(ROWS_TRIED);
            cells.any(|cell| is_unit(reader, cell))
        };
        let candidates = self.headed().filter(has_units);
        only(candidates.filter(|&units| self.is_free(units)))
    }

    /// The other columns that are headed as holding units.
    fn headed(self) -> impl Iterator<Item = usize> {
        (0..self.shape.width())
            .filter(move |&own| own != self.column && self.subject(own).is_some())
    }

    /// Whether a column holds units, and its heading does not give them to other values.
    fn is_free(self, units: usize) -> bool {
        let mut columns = 0..self.shape.width();
        self.subject(units).is_some()
            && (self.names(units, self.column) || !columns.any(|other| self.names(units, other)))
    }

    /// `Ref unit` names `Ref` and `Ref value`, but not `Ref temperature`.
    fn names(self, units: usize, values: usize) -> bool {
        let heading = words(&self.shape.headings[values]);
        let subject = self.subject(units).filter(|words| !words.is_empty());
        let rest = subject.and_then(|subject| heading.strip_prefix(&subject[..]));
        rest.is_some_and(|rest| rest.iter().all(|word| word == "value" || word == "reading"))
    }

    /// The rest of a heading that speaks of units: the `ref` of `Ref unit`.
    fn subject(self, units: usize) -> Option<Vec<String>> {
        let (names, rest): (Vec<_>, Vec<_>) = words(self.shape.headings.get(units)?)
            .into_iter()
            .filter(|word| word != "of")
            .partition(|word| NAMES.contains(&word.as_str()));
        let has_other_sense = rest
            .iter()
            .any(|word| OTHER_SENSES.contains(&word.as_str()));
        (!names.is_empty() && !has_other_sense).then_some(rest)
    }

    fn has_numbers(self, column: usize) -> bool {
        let first = self.shape.first_cells(column).next();
        first.is_some_and(|cell| CellForm::of(cell) == CellForm::Number)
    }
}

fn words(heading: &str) -> Vec<String> {
    let words = heading.split([' ', '_']).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

fn only(mut columns: impl Iterator<Item = usize>) -> Option<usize> {
    columns.next().filter(|_| columns.next().is_none())
}
