//! Whether the comma of `1,234` and the point of `1.013` are decimal signs or group thousands.

use std::borrow::Cow;

use super::TableLayout;
use super::content::{CellForm, number_and_suffix};
use super::shape::TableShape;
use super::split::Delimiter;
use crate::number::DecimalSign;

/// How the numbers of one column are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberMarks {
    /// The decimal sign of most cells, and of the results.
    pub has_decimal_comma: bool,
    point: MarkUse,
    comma: MarkUse,
}

/// What a mark before three digits is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum MarkUse {
    Decimal,
    Grouping,
    Doubtful,
}

/// A number that nothing in its table settles, and the two that it may be.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("“{text}” could mean {} or {}", .text.replace(',', "."), .text.replace(['.', ','], ""))]
pub struct DoubtfulNumber {
    pub text: String,
}

/// What some cells show beyond doubt.
#[derive(Clone, Copy, Default)]
pub(super) struct ShownSigns {
    points: usize,
    commas: usize,
    /// Whether a cell has grouping besides its decimal sign, or several groups.
    has_groups: bool,
}

impl NumberMarks {
    /// The column's own cells decide, or else the other columns. The user overrules both.
    ///
    /// `others` keeps what all columns show, for the next call.
    pub(super) fn of(layout: &TableLayout, column: usize, others: &mut Option<ShownSigns>) -> Self {
        let (shape, given, is_workbook) =
            (&layout.shape, layout.given_sign, layout.sheet.is_some());
        use MarkUse::{Decimal, Doubtful, Grouping};
        let own = ShownSigns::by(shape.first_cells(column));
        let by_all_columns = || {
            let columns =
                (0..shape.width()).filter(|&other| !may_be_clock(shape.first_cells(other)));
            ShownSigns::by(columns.flat_map(|other| shape.first_cells(other)))
        };
        let shown = if own.points + own.commas > 0 {
            own
        } else {
            *others.get_or_insert_with(by_all_columns)
        };
        let has_semicolons = shape.delimiter == Delimiter::Semicolon;
        // Beside 998, a number such as 1.013 may well be its neighbour.
        let has_hundreds = || {
            shape.first_cells(column).any(|cell| {
                cell.trim_start_matches('-')
                    .parse::<u16>()
                    .is_ok_and(|whole| (100..1000).contains(&whole))
            })
        };
        let (point, comma) = match (given, shown.points > 0, shown.commas > 0) {
            // A workbook's numbers have no marks of their own, and reach here with a point.
            (DecimalSign::Unknown, _, has_commas) if is_workbook => {
                (Decimal, if has_commas { Decimal } else { Doubtful })
            }
            (DecimalSign::Comma, ..) if is_workbook => (Decimal, Decimal),
            (DecimalSign::Point, ..) => (Decimal, Grouping),
            (DecimalSign::Comma, ..) => (Grouping, Decimal),
            (_, true, false) if has_semicolons && !own.has_groups => (Decimal, Doubtful),
            (_, true, false) => (Decimal, Grouping),
            (_, false, true) if own.has_groups => (Grouping, Decimal),
            (_, false, true) => (Doubtful, Decimal),
            (_, true, true) => (Doubtful, Doubtful),
            _ if has_semicolons => (Doubtful, if has_hundreds() { Doubtful } else { Decimal }),
            _ if shape.delimiter != Delimiter::Comma && has_hundreds() => (Doubtful, Doubtful),
            _ => (Decimal, Doubtful),
        };
        let has_decimal_comma = match (point, comma) {
            (Decimal, _) => false,
            (_, Decimal) => true,
            _ => shown.commas > shown.points || (has_semicolons && shown.points == 0),
        };
        Self {
            has_decimal_comma,
            point,
            comma,
        }
    }

    /// The first number in doubt, if the column has none that is clear. Otherwise such a number is
    /// only a bad cell.
    pub fn open_question(self, shape: &TableShape, column: usize) -> Option<DoubtfulNumber> {
        let own = ShownSigns::by(shape.first_cells(column));
        let mut numbers = shape.first_cells(column).filter_map(number_and_suffix);
        numbers
            .find_map(|(number, _)| self.with_point(number).err())
            .filter(|_| own.points + own.commas == 0)
    }

    /// The mark that is a decimal sign wherever it stands alone.
    pub fn certain_sign(self) -> DecimalSign {
        match (self.point, self.comma) {
            (MarkUse::Decimal, MarkUse::Grouping) => DecimalSign::Point,
            (MarkUse::Grouping | MarkUse::Doubtful, MarkUse::Decimal) => DecimalSign::Comma,
            _ => DecimalSign::Unknown,
        }
    }

    /// The byte that a quick reader may take for the decimal sign without a second look.
    pub fn decimal_byte(self) -> Option<u8> {
        match (self.point, self.comma) {
            (MarkUse::Decimal, _) => Some(b'.'),
            (_, MarkUse::Decimal) => Some(b','),
            _ => None,
        }
    }

    /// A text of the form of a number, with a decimal point and without grouping.
    pub fn with_point(self, number: &str) -> Result<Cow<'_, str>, DoubtfulNumber> {
        let decimal = match lone_mark(number) {
            Some(mark) => match if mark == '.' { self.point } else { self.comma } {
                MarkUse::Decimal => Some(mark),
                MarkUse::Grouping => None,
                MarkUse::Doubtful => {
                    return Err(DoubtfulNumber {
                        text: number.into(),
                    });
                }
            },
            None => decimal_mark(number),
        };
        let plain = |c: char| match c {
            _ if Some(c) == decimal => Some('.'),
            '−' => Some('-'),
            '0'..='9' | '+' | '-' | 'e' | 'E' => Some(c),
            _ => None,
        };
        Ok(if number.chars().all(|c| plain(c) == Some(c)) {
            number.into()
        } else {
            number.chars().filter_map(plain).collect()
        })
    }
}

impl ShownSigns {
    fn by<'c>(cells: impl Iterator<Item = &'c str>) -> Self {
        let mut shown = Self::default();
        let numbers = cells
            .filter(|cell| CellForm::of(cell) != CellForm::Moment && CellForm::of(cell).is_value())
            .filter_map(number_and_suffix);
        for (number, _) in numbers.filter(|(number, _)| lone_mark(number).is_none()) {
            let groups_by = |mark| number.contains(mark) && decimal_mark(number) != Some(mark);
            shown.points += usize::from(decimal_mark(number) == Some('.') || groups_by(','));
            shown.commas += usize::from(decimal_mark(number) == Some(',') || groups_by('.'));
            shown.has_groups |= groups_by(',') || groups_by('.');
        }
        shown
    }
}

/// The last point or comma, if it occurs only once.
fn decimal_mark(number: &str) -> Option<char> {
    number
        .chars()
        .rfind(|c| ['.', ','].contains(c))
        .filter(|&mark| number.matches(mark).count() == 1)
}

/// The mark of a number such as `1,234`, which reads either way.
fn lone_mark(number: &str) -> Option<char> {
    let unsigned = number.trim_start_matches(['+', '-', '−', ' ']);
    let (whole, fraction) = unsigned.split_once(['.', ','])?;
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let could_group =
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3;
    (could_group && are_digits(whole) && are_digits(fraction))
        .then(|| char::from(unsigned.as_bytes()[whole.len()]))
}

/// Whether every cell could be a time such as `10.30`, or a date such as `20.05` or `2026.05`.
fn may_be_clock<'c>(mut cells: impl Iterator<Item = &'c str>) -> bool {
    cells.all(|cell| {
        let Some((whole, fraction)) = cell.split_once(['.', ',']) else {
            return !CellForm::of(cell).is_value();
        };
        match (whole.parse::<u16>(), fraction.parse::<u8>(), fraction.len()) {
            (Ok(0..=24), Ok(0..60), 2) => whole != "0" || cell.contains('.'),
            (Ok(1..=31 | 1900..=2100), Ok(1..=12), 2) => true,
            _ => false,
        }
    })
}
