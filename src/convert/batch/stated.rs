//! The units that a table itself states.

use crate::convert::codes::unit_in_address;
use crate::convert::read::{Preference, Reader};
use crate::convert::syntax::tolerance;
use crate::convert::syntax::ucum;
use crate::store::table::{CellForm, TableShape, number_and_suffix};

/// Longer texts are remarks, unless they are in D-SI or are addresses.
const LONGEST_UNIT: usize = 40;

/// A text that may be the unit of a column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatedUnit {
    pub text: String,
    pub place: UnitPlace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitPlace {
    UnitsRow,
    /// Set apart in the heading: `T (°C)`, `T, °C`, `T/°C` or `T in °C`.
    Heading,
    /// At the end of the heading, where it may be just a word: `t_min`, `Channel A`.
    EndOfHeading,
    Cells,
}

/// Who says what unit a column is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitSource {
    User,
    Table(UnitPlace),
}

pub fn is_unit(reader: &Reader, text: &str) -> bool {
    may_be_unit(text) && (CellForm::of(text) == CellForm::Word || is_spelt_out(text))
        // The `[g]` of `m [g]` is the gram, and no UCUM code.
        && !text.contains(" [")
        && reader.units(&respelt(text), Preference::Points).is_ok()
}

/// What the row of units and the headings say, the firmest first.
pub fn above_column(shape: &TableShape, column: usize) -> Vec<StatedUnit> {
    let heading = shape.headings[column].as_str();
    let in_units_row = shape.unit_text(column).map(without_brackets);
    let in_group = shape
        .group_heading(column)
        .map(set_apart)
        .unwrap_or_default();
    let texts = in_units_row
        .into_iter()
        .map(|text| (text, UnitPlace::UnitsRow))
        .chain(
            set_apart(heading)
                .into_iter()
                .map(|text| (text, UnitPlace::Heading)),
        )
        .chain(in_group.into_iter().map(|text| (text, UnitPlace::Heading)))
        .chain(
            endings(heading)
                .into_iter()
                .map(|text| (text, UnitPlace::EndOfHeading)),
        );
    let mut stated = Vec::<StatedUnit>::new();
    // The square brackets of `[in_i]` are part of its code. Those of `[g]` are not.
    for (text, place) in texts {
        let code = Some(format!("[{text}]")).filter(|code| text.len() > 1 && is_ucum(code));
        for text in [respelt(text)].into_iter().chain(code) {
            if may_be_unit(&text)
                && CellForm::of(&text) != CellForm::Number
                && stated.iter().all(|known| known.text != text)
            {
                stated.push(StatedUnit { text, place });
            }
        }
    }
    stated
}

/// The units that stand in a column's first cells, or in the column of units beside it.
pub fn in_cells(
    reader: &Reader,
    shape: &TableShape,
    column: usize,
    units_beside: Option<usize>,
) -> impl Iterator<Item = StatedUnit> {
    let own = shape
        .first_cells(column)
        .map(|cell| in_cell(tolerance(cell).unwrap_or(cell)).1);
    let beside = units_beside
        .into_iter()
        .flat_map(|own| shape.first_cells(own));
    let units = own.chain(beside).filter(|text| is_unit(reader, text));
    units.map(|text| StatedUnit {
        text: text.into(),
        place: UnitPlace::Cells,
    })
}

/// What the table firmly states for a column, for want of a target to try its texts against.
pub fn stated_unit(reader: &Reader, shape: &TableShape, column: usize) -> Option<String> {
    let firm = above_column(shape, column)
        .into_iter()
        .filter(|own| own.place != UnitPlace::EndOfHeading);
    let in_first_cell = shape
        .first_cells(column)
        .take(1)
        .map(|cell| in_cell(cell).1.to_owned());
    firm.map(|own| own.text)
        .chain(in_first_cell)
        .find(|text| is_unit(reader, text))
}

/// A cell's value and its unit, which is empty if it has none.
pub fn in_cell(cell: &str) -> (&str, &str) {
    let starts_a_unit = |text: &str| {
        let is_factor = text == "pi"
            || ["x10", "x 10", "pi/", "π"]
                .iter()
                .any(|start| text.starts_with(start));
        !is_factor && text.starts_with(|c: char| c.is_alphabetic() || "°%‰'\"′″℃℉".contains(c))
    };
    match number_and_suffix(cell) {
        Some((_, "")) | None => (cell, ""),
        Some((number, suffix)) if starts_a_unit(suffix) => (number, suffix),
        Some(_) => cell
            .rsplit_once(' ')
            .filter(|(_, last)| starts_a_unit(last))
            .unwrap_or((cell, "")),
    }
}

/// Whether some of a column's first cells are numbers without a unit.
pub fn has_bare_cells(shape: &TableShape, column: usize) -> bool {
    let mut cells = shape.first_cells(column);
    cells.any(|cell| CellForm::of(cell) == CellForm::Number)
}

/// The power of ten and the unit of a text such as `×10⁻³ A`.
pub fn power_and_unit(text: &str) -> Option<(&str, &str)> {
    let (factor, unit) = text.split_once(' ')?;
    let bare = factor.trim_start_matches(['x', '×', '*']);
    let is_power = bare.strip_prefix("10").is_some_and(|rest| {
        bare != factor || rest.starts_with(|c: char| !c.is_ascii_digit() && c != '.')
    });
    (is_power || bare.to_lowercase().starts_with("1e")).then_some((bare, unit))
}

fn may_be_unit(text: &str) -> bool {
    (1..=LONGEST_UNIT).contains(&text.len()) || is_spelt_out(text)
}

fn is_spelt_out(text: &str) -> bool {
    text.starts_with('\\') || unit_in_address(text).is_some()
}

fn is_ucum(text: &str) -> bool {
    ucum::parse(text).is_ok()
}

/// Loggers write `Deg C`, and `DEG` for an angle.
fn respelt(text: &str) -> String {
    text.trim().replace("Deg", "deg").replace("DEG", "deg")
}

fn without_brackets(text: &str) -> &str {
    let inner = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    inner('(', ')').or(inner('[', ']')).unwrap_or(text)
}

/// The last first, since a column that was converted before has its old unit ahead of the new.
fn set_apart(heading: &str) -> Vec<&str> {
    let (mut texts, mut depth, mut start) = (Vec::new(), 0usize, 0);
    for (at, c) in heading.char_indices() {
        match (c, depth) {
            ('(' | '[' | '（' | '［', 0) => (depth, start) = (1, at + c.len_utf8()),
            ('(' | '[' | '（' | '［', _) => depth += 1,
            (')' | ']' | '）' | '］', 1..) => {
                depth -= 1;
                texts.extend((depth == 0).then(|| &heading[start..at]));
            }
            _ => {}
        }
    }
    texts.reverse();
    let stem = heading.split(" (").next().unwrap_or_default();
    let after = |mark| Some(stem.split_once(mark)?.1);
    // In `Speed m/s`, the solidus is the unit's own.
    let after_solidus = stem
        .split_once('/')
        .filter(|(name, _)| !name.contains([' ', '_', '(', '[']))
        .map(|(_, unit)| unit);
    texts.extend(
        [", ", " / ", " in "]
            .into_iter()
            .filter_map(after)
            .chain(after_solidus),
    );
    texts
}

/// The last words, the longest first. A single letter alone is rather the name of a quantity.
fn endings(heading: &str) -> Vec<&str> {
    let starts = heading.match_indices([' ', '_']).map(|(at, _)| at + 1);
    let whole = (heading.chars().count() > 1).then_some(0);
    whole
        .into_iter()
        .chain(starts)
        .map(|start| &heading[start..])
        .filter(|text| !text.ends_with([')', ']']))
        .collect()
}
