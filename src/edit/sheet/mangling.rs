//! What a spreadsheet does to a cell on the way through: undone where it can be, or else refused.

use encoding_rs::WINDOWS_1252;

use super::error::CellError;
use super::header::Heading;
use crate::formula::constant;
use crate::model::{Field, Type, Value};
use crate::number::{Number, read_literal};
use crate::store::spreadsheet::unguarded;
use crate::store::table::{CellForm, NumberMarks, SheetCell, is_spreadsheet_error, possible_dates};

/// The digits that a spreadsheet keeps of a number.
const KEPT_DIGITS: usize = 15;

/// One cell, beside what an export would have put there.
pub struct Returned<'a> {
    pub cell: &'a SheetCell,
    pub heading: Heading,
    pub exported: &'a str,
    /// Whether the file's code page had to be guessed.
    pub is_legacy_text: bool,
    pub is_plain_ascii: bool,
    pub marks: Option<NumberMarks>,
}

impl Returned<'_> {
    /// The text that the user means, unless that is still the exported one.
    pub fn change(&self) -> Result<Option<String>, CellError> {
        let written = match self.cell {
            SheetCell::Formula {
                text,
                is_calculated,
            } if !is_calculated || !self.exported.is_empty() => {
                return Err(CellError::Uncalculated(text.clone()));
            }
            SheetCell::Percentage(fraction) => SheetCell::Number(*fraction).text(),
            cell => cell.text().replace("\r\n", "\n"),
        };
        let (old, text) = (self.exported.trim(), unguarded(written.trim()).trim());
        if [written.trim(), text].contains(&old.replace("\r\n", "\n").as_str())
            || self.is_same_number(text)?
        {
            return Ok(None);
        }
        if matches!(self.cell, SheetCell::Error(_))
            || is_spreadsheet_error(text)
            || text.starts_with("####")
        {
            return Err(CellError::SpreadsheetError(text.into()));
        }
        let dates: Vec<_> = possible_dates(text)
            .iter()
            .map(ToString::to_string)
            .collect();
        if dates.iter().any(|date| date == old) {
            return Ok(None);
        }
        if matches!(self.heading, Heading::Field(field) if field.value_type() == Type::Date)
            && !text.is_empty()
        {
            return match &dates[..] {
                [] => Err(CellError::NotADate(text.into())),
                [date] => Ok(Some(date.clone())),
                _ => Err(CellError::SeveralDates {
                    text: text.into(),
                    dates,
                }),
            };
        }
        if matches!(self.cell, SheetCell::Moment(_))
            || (CellForm::of(text) == CellForm::Moment && !self.may_be_a_date())
        {
            return Err(CellError::Moment(text.into()));
        }
        self.refuse_garbled(text)?;
        if let (Heading::Field(Field::Factor), CellForm::Number, Some(marks)) =
            (self.heading, CellForm::of(text), self.marks)
        {
            return Ok(Some(
                marks
                    .with_point(text)
                    .map_err(CellError::DoubtfulSign)?
                    .into(),
            ));
        }
        Ok(Some(text.into()))
    }

    /// `1e3` comes back as 1000 or as 1.00E+03, and a long number without its last digits.
    fn is_same_number(&self, text: &str) -> Result<bool, CellError> {
        let is_typed = matches!(self.cell, SheetCell::Number(_) | SheetCell::Percentage(_));
        let Ok(new) = read_literal(&text.replace(',', ".")) else {
            return Ok(false);
        };
        let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
        let digits = mantissa
            .replace(['-', '.', ','], "")
            .trim_matches('0')
            .len();
        let has_power = text.contains("E+") || text.contains("E-");
        let old = constant(self.exported.trim()).ok();
        let rounds_to = |digits: usize| {
            old.as_ref()
                .is_some_and(|old: &Number| old.rounded(digits) == new.rounded(digits))
        };
        if (is_typed && rounds_to(KEPT_DIGITS))
            || (old.as_ref() == Some(&new) && (has_power || text.contains(',')))
        {
            return Ok(true);
        }
        // A CSV file has the number as it was displayed.
        let is_cut = (digits > 5 || has_power && digits > 2)
            && old.as_ref() != Some(&new)
            && rounds_to(digits);
        if is_cut || (is_typed && digits >= KEPT_DIGITS && self.heading != Heading::Uuid) {
            return Err(CellError::Rounded(text.into()));
        }
        Ok(false)
    }

    /// A note may be just a date, unless it was something such as `1.2` or `3-4` before.
    fn may_be_a_date(&self) -> bool {
        use Field::{About, Condition, Definition, Reason, Source, Tags, Version, Zero};
        let was_short_number = !self.exported.is_empty()
            && CellForm::of(self.exported) != CellForm::Moment
            && self
                .exported
                .chars()
                .all(|c| c.is_ascii_digit() || "./-:".contains(c));
        matches!(
            self.heading,
            Heading::Field(
                About | Condition | Definition | Reason | Source | Tags | Version | Zero
            )
        ) && !was_short_number
    }

    fn refuse_garbled(&self, text: &str) -> Result<(), CellError> {
        let old = self.exported.trim();
        let marks = |text: &str| text.matches('?').count();
        let wide = |text: &str| text.chars().filter(|c| !c.is_ascii()).count();
        let is_symbol = matches!(
            self.heading,
            Heading::Field(
                Field::Symbol
                    | Field::Symbols
                    | Field::Name
                    | Field::Translations
                    | Field::Qualifiers
                    | Field::Levels
                    | Field::Uid
            )
        );
        // In prose, a question mark of the user's own follows a word and ends a sentence.
        let is_within_word = text.split(' ').any(|word| {
            word.starts_with('?') || word.trim_end_matches(['?', ')', '"']).contains('?')
        });
        let is_link = self.heading == Heading::Field(Field::Url) || text.contains("://");
        let has_new_marks = marks(text) > marks(old)
            && (is_symbol || wide(text) < wide(old) || (is_within_word && !is_link));
        // Where it can, Windows puts a look-alike in place of what the code page lacks: O for Ω.
        let has_look_alikes =
            self.is_plain_ascii && !old.is_ascii() && differs_only_beyond_ascii(old, text);
        if has_new_marks || has_look_alikes || text.contains(char::REPLACEMENT_CHARACTER) {
            return Err(CellError::LostCharacters(text.into()));
        }
        if is_twice_encoded(text)
            || (self.is_legacy_text
                && (differs_only_beyond_ascii(old, text) || is_unlike_western_text(text)))
        {
            return Err(CellError::OtherCodePage(text.into()));
        }
        Ok(())
    }
}

/// A date among the parts of a number or a formula, where `2026-01-10` would count as 2015.
pub fn refuse_dates_within(field: Field, value: &Value) -> Result<(), CellError> {
    let is_numeric = matches!(
        field,
        Field::Parameters | Field::Prefix | Field::PrefixedFactor | Field::Range | Field::Factors
    );
    if is_numeric && CellForm::of(value.as_str()) == CellForm::Moment {
        return Err(CellError::Moment(value.as_str().into()));
    }
    value
        .items()
        .iter()
        .try_for_each(|item| refuse_dates_within(field, item))
}

/// UTF-8 that was opened as Windows-1252 has `Âµ` for `µ`.
fn is_twice_encoded(text: &str) -> bool {
    let (bytes, _, has_lost) = WINDOWS_1252.encode(text);
    !text.is_ascii() && !has_lost && std::str::from_utf8(&bytes).is_ok()
}

/// Greek, Cyrillic and Chinese become runs of accented letters, and DOS or Mac text stray signs.
fn is_unlike_western_text(text: &str) -> bool {
    let is_stray =
        |c: char| (c.is_control() && !c.is_ascii()) || "¡¢£¤¥¦¨ª¬¯´¸¿‚ƒ„†‡ˆ‹˜›".contains(c);
    let is_foreign = |word: &str| {
        !word.is_empty()
            && word.chars().all(|c| !c.is_ascii())
            && (word.chars().count() > 2
                || word.starts_with(|c: char| ('Ç'..='ÿ').contains(&c) && !"àéØ".contains(c)))
    };
    text.contains(is_stray) || text.split(|c: char| !c.is_alphabetic()).any(is_foreign)
}

fn differs_only_beyond_ascii(old: &str, new: &str) -> bool {
    let is_kept = |(old, new): (char, char)| old == new || !old.is_ascii();
    old.chars().count() == new.chars().count() && old.chars().zip(new.chars()).all(is_kept)
}
