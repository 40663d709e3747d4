//! Parameters that the M-layer's reference implementation takes for other values.

use super::constant;
use super::parse::literal_length;
use crate::number::{Notation, Number, read_literal, write_decimal};

#[derive(Clone, Debug, PartialEq)]
pub enum Misreading {
    As(Number),
    /// As in `1E3/0.3048`. The registry then fails to load.
    DivisionByZero,
}

/// What it takes a parameter for, if that is not the parameter's value.
///
/// It searches the text for a fraction with a power of ten in it, and drops all the rest.
pub fn misread_as(parameter: &str) -> Option<Misreading> {
    let text = parameter.trim();
    let mut starts = text.char_indices().map(|(at, _)| at);
    let piece = starts.find_map(|at| fraction_at(&text[at..], at == 0))?;
    let (top, bottom) = piece.split_once('/')?;
    // Python reads each side as a float, so leading zeros do no harm.
    let side = |text: &str| {
        let (sign, digits) = text.split_at(usize::from(text.starts_with(['+', '-'])));
        let digits = digits.trim_start_matches('0');
        constant(&format!(
            "{sign}{}",
            if digits.is_empty() { "0" } else { digits }
        ))
        .ok()
    };
    let Ok(taken) = side(top)?.divide(&side(bottom)?) else {
        return Some(Misreading::DivisionByZero);
    };
    (!constant(text).ok()?.equals(&taken)).then_some(Misreading::As(taken))
}

/// The fraction that it would take from the start of `rest`.
fn fraction_at(rest: &str, is_first: bool) -> Option<&str> {
    let up_to = |after: &str| &rest[..rest.len() - after.len()];
    if let Some(bottom) = after_power(rest).and_then(|after| after.strip_prefix('/'))
        && let Some(after) = if is_first {
            after_digits(bottom, usize::MAX)
        } else {
            after_power(bottom)
        }
    {
        return Some(up_to(after));
    }
    let top = rest.strip_prefix(['+', '-']).unwrap_or(rest);
    let after = after_power(after_digits(top, usize::MAX)?.strip_prefix('/')?)?;
    after.is_empty().then_some(rest)
}

/// What follows `1E`, an optional plus, and up to three digits.
fn after_power(text: &str) -> Option<&str> {
    let exponent = text.strip_prefix('1')?.strip_prefix(['e', 'E'])?;
    after_digits(exponent.strip_prefix('+').unwrap_or(exponent), 3)
}

fn after_digits(text: &str, most: usize) -> Option<&str> {
    let count = text
        .bytes()
        .take(most)
        .take_while(u8::is_ascii_digit)
        .count();
    (count > 0).then(|| &text[count..])
}

/// The same expression with the same digits, and each number such as `2.54E-2` as `0.0254`.
pub fn without_powers_of_ten(parameter: &str) -> String {
    let mut text = String::new();
    let mut rest = parameter;
    while let Some(first) = rest.chars().next() {
        let is_in_name = text.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let length = if first.is_ascii_digit() && !is_in_name {
            literal_length(rest)
        } else {
            first.len_utf8()
        };
        let (token, after) = rest.split_at(length);
        text.push_str(written_out(token).as_deref().unwrap_or(token));
        rest = after;
    }
    text
}

/// A literal with a power of ten as a plain decimal.
fn written_out(literal: &str) -> Option<String> {
    let (mantissa, exponent) = literal.split_once(['e', 'E'])?;
    if mantissa.starts_with('0') {
        return None;
    }
    let whole_digits = mantissa.find('.').unwrap_or(mantissa.len()) as i64;
    let exponent = i64::from(exponent.parse::<i8>().ok()?) + whole_digits - 1;
    let mut text = String::new();
    write_decimal(
        &mut text,
        false,
        &mantissa.replace('.', ""),
        exponent,
        Notation::Plain,
    );
    // The point tells the checks that the digits may have been rounded.
    if mantissa.contains('.') && !text.contains('.') {
        text.push_str(".0");
    }
    Some(text)
}

/// Whether a text has both a slash and a power of ten, and is not plainly sound. What this program
/// writes keeps clear of all such texts, whether or not they would be misread.
pub fn invites_misreading(parameter: &str) -> bool {
    let Some((top, bottom)) = parameter.split_once('/') else {
        return false;
    };
    let follows_digit = |at: usize| {
        parameter[..at]
            .trim_end_matches('.')
            .ends_with(|c: char| c.is_ascii_digit())
    };
    let has_power = parameter.contains("10**")
        || parameter
            .match_indices(['e', 'E'])
            .any(|(at, _)| follows_digit(at));
    has_power && !(is_whole_number(top) && is_whole_number(bottom))
        || misread_as(parameter).is_some()
}

fn is_whole_number(text: &str) -> bool {
    let value = read_literal(text.trim())
        .ok()
        .and_then(|value| value.to_rational());
    value.is_some_and(|value| value.is_integer())
}
