//! What a cell looks like. This judges the form alone, and reads no value.

use super::moment::is_moment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellForm {
    Empty,
    Number,
    /// A number with something after it, such as its unit.
    Quantity,
    /// A date or a time of day.
    Moment,
    /// A mark that stands for no value.
    Missing,
    Word,
}

/// What instruments, languages and spreadsheets write where they have no number.
const NO_NUMBER: [&str; 15] = [
    "ol", "ovld", "overload", "nan", "na", "n/a", "#n/a", "fill", "inf", "infinity", "∞", "1.#inf",
    "1.#qnan", "1.#ind", "nan(ind)",
];
/// The longest text after a number that may still be its unit or its uncertainty.
const MAX_SUFFIX: usize = 24;

impl CellForm {
    pub fn of(cell: &str) -> Self {
        match number_and_suffix(cell) {
            _ if cell.is_empty() => Self::Empty,
            Some((_, "")) => Self::Number,
            _ if is_no_number(cell) => Self::Missing,
            _ if is_out_of_range(cell) => Self::Missing,
            _ if is_moment(cell) => Self::Moment,
            Some((_, suffix)) if may_follow_a_number(suffix) => Self::Quantity,
            _ => Self::Word,
        }
    }

    pub fn is_value(self) -> bool {
        !matches!(self, Self::Empty | Self::Word)
    }
}

/// `inf`, `-nan` or a spreadsheet's error.
pub fn is_no_number(cell: &str) -> bool {
    let unsigned = cell
        .trim_start_matches(['+', '-', '−'])
        .trim_end_matches('0');
    NO_NUMBER
        .iter()
        .any(|word| word.eq_ignore_ascii_case(unsigned))
        || is_spreadsheet_error(cell)
}

/// `<0.01`, `n.d.` and the like stand where a value would, though they are none.
fn is_out_of_range(cell: &str) -> bool {
    let bound = cell.strip_prefix(['<', '>', '≤', '≥']).map(str::trim_start);
    ["n.d.", "ND", "BDL", "OPEN", "OVER", "OVERFLOW", "UNDER"].contains(&cell)
        || bound.is_some_and(|bound| {
            number_and_suffix(bound).is_some() || ["LOD", "LOQ"].contains(&bound)
        })
}

/// `#DIV/0!`, `#NAME?` and their like in other languages, or LibreOffice's `Err:502`.
pub fn is_spreadsheet_error(cell: &str) -> bool {
    if let Some(code) = ["Err:", "Fehler:"]
        .iter()
        .find_map(|start| cell.strip_prefix(start))
    {
        return code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_digit());
    }
    cell.strip_prefix('#').is_some_and(|name| {
        let is_shouted = name.contains(char::is_uppercase)
            && !name.contains(|c: char| c.is_lowercase() || c == ' ');
        is_shouted && (name.ends_with(['!', '?']) || ["N/A", "NV", "N/D", "N/B"].contains(&name))
    })
}

/// The number that a cell starts with, and what follows it.
pub fn number_and_suffix(cell: &str) -> Option<(&str, &str)> {
    // Balances and loggers keep the sign in a place of its own.
    let unsigned = cell
        .strip_prefix(['+', '-', '−'])
        .map_or(cell, |rest| rest.trim_start_matches(' '));
    let mut rest = after_mantissa(unsigned)?;
    if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
        let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if digits.starts_with(is_digit) {
            rest = digits.trim_start_matches(is_digit);
        }
    }
    Some((&cell[..cell.len() - rest.len()], rest.trim_start()))
}

/// Whether a word is made of numbers, as the cells of a row are that was split at the wrong places.
pub fn is_debris(word: &str) -> bool {
    word.contains(is_digit)
        && word.contains([',', ';', '\t', '|', ' '])
        && word
            .chars()
            .all(|c| is_digit(c) || "+-.,:;/| \teE".contains(c))
}

/// What follows digits that are grouped in threes, if at all, and have at most one decimal sign.
fn after_mantissa(text: &str) -> Option<&str> {
    const GROUP_MARKS: [char; 7] = ['.', ',', ' ', '’', '\'', '\u{a0}', '\u{202f}'];
    let mut rest = text.trim_start_matches(is_digit);
    let whole_digits = text.len() - rest.len();
    let mut grouped_by = None;
    while (1..=3).contains(&whole_digits)
        && let Some(mark) = rest
            .chars()
            .next()
            .filter(|mark| GROUP_MARKS.contains(mark))
        && *grouped_by.get_or_insert(mark) == mark
        && let digits = &rest[mark.len_utf8()..]
        && let after = digits.trim_start_matches(is_digit)
        && digits.len() - after.len() == 3
    {
        rest = after;
    }
    let is_grouped = text.len() - rest.len() > whole_digits;
    let is_sign =
        |mark: char| ['.', ','].contains(&mark) && !(is_grouped && grouped_by == Some(mark));
    match rest.strip_prefix(is_sign) {
        Some(fraction) if fraction.starts_with(is_digit) => {
            Some(fraction.trim_start_matches(is_digit))
        }
        Some(after) if whole_digits > 0 && rest.starts_with('.') => Some(after),
        _ => (whole_digits > 0).then_some(rest),
    }
}

fn may_follow_a_number(suffix: &str) -> bool {
    let is_spread = suffix.starts_with(['±', '(']) || suffix.starts_with("+/-");
    let is_unit = suffix.starts_with(|c: char| c.is_alphabetic() || "°%‰×/'\"′″℃℉".contains(c))
        && !suffix.contains(',')
        && !suffix
            .split(' ')
            .skip(1)
            .any(|word| number_and_suffix(word).is_some());
    suffix.len() <= MAX_SUFFIX && !suffix.contains([';', '\t', '|']) && (is_spread || is_unit)
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_told_apart_by_their_form() {
        let forms: [(_, &[_]); 5] = [
            (
                CellForm::Number,
                &[
                    "+1.2E+00",
                    "1,5",
                    "1.234,5",
                    "1 013",
                    ".5",
                    "5.",
                    "−3",
                    "1.234.567",
                ],
            ),
            (
                CellForm::Quantity,
                &[
                    "250 mV",
                    "20.5°C",
                    "20.0(5)",
                    "1,2 ± 0,1",
                    "3/8",
                    "20 deg C",
                ],
            ),
            (
                CellForm::Moment,
                &[
                    "2026-01-01",
                    "10:30",
                    "20.05.2026 10:30:15,123",
                    "5/20/19 1:00 PM",
                ],
            ),
            (
                CellForm::Missing,
                &["NaN", "-inf", "#DIV/0!", "#WERT!", "-1.#IND00", "Err:502"],
            ),
            (
                CellForm::Word,
                &[
                    "t",
                    "1,20.5",
                    "1,",
                    "5 2",
                    "1\t234",
                    "2026-01-01 20",
                    "#1",
                    "1.234.5",
                ],
            ),
        ];
        for (form, cells) in forms {
            for cell in cells {
                assert_eq!(CellForm::of(cell), form, "{cell}");
            }
        }
    }
}
