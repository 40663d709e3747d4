//! The forms that a definition takes. Its amounts stay text, for the converter to read.

use std::collections::BTreeSet;

use super::DefineError;
use crate::number::{DecimalSign, Number, read_number};

/// What parts the size of a step from the point that it is counted from.
const ZERO_MARKS: [&str; 4] = [" from ", " offset ", " zero at ", "@"];

pub enum UnitStatement<'t> {
    /// `1 yd = 3 ft`
    Size(Equality<'t>),
    /// `1 °Ré = 1.25 K from 0 °C`. In `0 °Ré = 0 °C` the step is that of the other unit.
    Offset {
        step: Option<Equality<'t>>,
        zero: &'t str,
    },
    /// `0 °Ré = 0 °C; 80 °Ré = 100 °C`
    Points([Equality<'t>; 2]),
    /// `low < medium < high`
    Levels(Vec<&'t str>),
}

/// So many of the new unit are this amount.
pub struct Equality<'t> {
    pub count: Number,
    pub amount: &'t str,
}

/// `labels` are what the new unit may be called, its symbol first.
pub fn read<'t>(text: &'t str, labels: &[&str]) -> Result<UnitStatement<'t>, DefineError> {
    if let Some(levels) = levels(text) {
        let distinct: BTreeSet<_> = levels.iter().filter(|level| !level.is_empty()).collect();
        let is_sound = levels.len() > 1 && distinct.len() == levels.len();
        return is_sound
            .then_some(UnitStatement::Levels(levels))
            .ok_or(DefineError::Levels);
    }
    match equations(text)[..] {
        _ if text.contains(['≈', '≡', '≙']) => Err(DefineError::Shape),
        [first, second] => Ok(UnitStatement::Points([
            equality(first, labels)?,
            equality(second, labels)?,
        ])),
        [only] if only.matches('=').count() < 2 => {
            let marked = ZERO_MARKS
                .into_iter()
                .find_map(|mark| only.split_once(mark));
            Ok(
                match (
                    marked,
                    equality(marked.map_or(only, |(step, _)| step), labels)?,
                ) {
                    (Some((_, zero)), step) => UnitStatement::Offset {
                        step: Some(step),
                        zero: zero.trim(),
                    },
                    (None, point) if point.count.is_zero() => UnitStatement::Offset {
                        step: None,
                        zero: point.amount,
                    },
                    (None, size) => UnitStatement::Size(size),
                },
            )
        }
        _ => Err(DefineError::Shape),
    }
}

/// The symbol that a definition starts with, for one that was given none: the `yd` of `1 yd = 3 ft`.
pub fn leading_symbol(text: &str) -> Option<&str> {
    let (left, _) = text.split_once('=')?;
    let symbol = left
        .trim_start_matches(|c: char| c.is_ascii_digit() || " .,+-−".contains(c))
        .trim();
    (!symbol.is_empty()).then_some(symbol)
}

fn levels(text: &str) -> Option<Vec<&str>> {
    let marked = text
        .trim()
        .strip_prefix("levels")
        .map(|rest| rest.trim_start_matches([':', ' ']));
    let list = marked.unwrap_or(text);
    // In `K<temperature difference>` the bracket names an aspect.
    let separator = match (list.contains('<'), list.contains('>')) {
        (true, false) => "<",
        (false, true) => ">",
        _ => ",",
    };
    let mut items: Vec<_> = list.split(separator).map(str::trim).collect();
    if separator == ">" {
        items.reverse();
    }
    let starts_with_a_word = |item: &&str| item.starts_with(char::is_alphabetic);
    let is_a_list = separator != ","
        || items.len() > 1 && items.iter().all(starts_with_a_word)
        || items.len() > 2
            && list
                .split(", ")
                .all(|item| item.trim().parse::<i32>().is_ok());
    (marked.is_some() || is_a_list && !list.contains('=')).then_some(items)
}

fn equations(text: &str) -> Vec<&str> {
    let has_two = text.matches('=').count() == 2;
    let parted = [";", "\n", " and ", ", "]
        .into_iter()
        .flat_map(|mark| text.match_indices(mark));
    let mut halves = parted.map(|(at, mark)| [&text[..at], &text[at + mark.len()..]]);
    match halves.find(|halves| has_two && halves.iter().all(|half| half.contains('='))) {
        Some(halves) => halves.into(),
        None => vec![text.trim().trim_end_matches(';')],
    }
}

fn equality<'t>(text: &'t str, labels: &[&str]) -> Result<Equality<'t>, DefineError> {
    let Some((left, right)) = text.split_once('=') else {
        return Ok(Equality {
            count: Number::one(),
            amount: text.trim(),
        });
    };
    let reading = |(own, other): (&str, &'t str)| {
        Some(Equality {
            count: count(own.trim(), labels)?,
            amount: other.trim(),
        })
    };
    [(left, right), (right, left)]
        .into_iter()
        .find_map(reading)
        .ok_or_else(|| DefineError::NotAbout {
            equation: text.trim().into(),
            symbol: labels[0].into(),
        })
}

/// The number before one of the labels. A label alone is one of it.
fn count(text: &str, labels: &[&str]) -> Option<Number> {
    let before = |label: &&str| {
        let singular = text.strip_suffix('s').filter(|_| label.len() > 2);
        match [Some(text), singular]
            .into_iter()
            .flatten()
            .find_map(|own| own.strip_suffix(*label))?
            .trim()
        {
            "" => Some(Number::one()),
            number => read_number(number, DecimalSign::Unknown).ok(),
        }
    };
    labels.iter().find_map(before)
}
