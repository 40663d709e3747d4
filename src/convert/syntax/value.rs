//! Where a number ends within a calculation. What it is worth is for `number` to say.

use super::cursor::{Cursor, digit_count, word_length};

const SIGNS: &[&str] = &["-", "−", "+"];
const GROUP_SPACES: [char; 3] = [' ', '\u{a0}', '\u{202f}'];

/// The length of the one value at the cursor: `-40`, `1 234,5`, `1.72×10⁻⁸`, `3/8` or `2π`.
pub fn number_length(start: &Cursor<'_>) -> usize {
    let mut cursor = *start;
    cursor.eat(SIGNS);
    let has_digits = mantissa(&mut cursor);
    if has_digits {
        attempt(&mut cursor, concise_uncertainty);
        // After a whole number, a bracket that stands apart might as well be a factor.
        if start.rest()[..cursor.at - start.at].contains(['.', ',']) {
            attempt(&mut cursor, |cursor| {
                cursor.eat(&[" "]) && concise_uncertainty(cursor)
            });
        }
        for ending in [
            e_notation,
            times_power_of_ten,
            power,
            fraction_before_unit,
            further_fraction,
        ] {
            if attempt(&mut cursor, ending) {
                break;
            }
        }
    }
    // In `4π²` and `-π²` the exponent is that of π alone.
    let is_first = cursor.at == start.at;
    let has_pi = attempt(&mut cursor, if is_first { pi } else { pi_without_power });
    if has_digits || has_pi {
        cursor.at - start.at
    } else {
        0
    }
}

/// Moves the cursor only if the part is there in full.
fn attempt(cursor: &mut Cursor<'_>, part: fn(&mut Cursor<'_>) -> bool) -> bool {
    let mut ahead = *cursor;
    let is_there = part(&mut ahead);
    if is_there {
        *cursor = ahead;
    }
    is_there
}

/// Passes digits, and says how many there were.
fn digits(cursor: &mut Cursor<'_>) -> usize {
    cursor.take(digit_count(cursor.rest())).text().len()
}

fn signed_digits(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(SIGNS);
    digits(cursor) > 0
}

fn mantissa(cursor: &mut Cursor<'_>) -> bool {
    let start = cursor.at;
    let mut has_digits = digits(cursor) > 0;
    while attempt(cursor, decimals) || (has_digits && attempt(cursor, group)) {
        has_digits = true;
    }
    let fraction = cursor.since(start).text().rsplit_once(['.', ',']);
    if fraction.is_some_and(|(_, own)| own.split(GROUP_SPACES).all(|group| group.len() == 3)) {
        attempt(cursor, last_decimals);
    }
    has_digits
}

fn decimals(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(&[".", ","]) && digits(cursor) > 0
}

fn group(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(&[" ", "\u{a0}", "\u{202f}", "'"]) && digits(cursor) == 3
}

/// The short group that ends `6.674 30`.
fn last_decimals(cursor: &mut Cursor<'_>) -> bool {
    let is_spaced = cursor.eat(&[" ", "\u{a0}", "\u{202f}"]);
    is_spaced && (1..3).contains(&digits(cursor)) && !cursor.rest().starts_with(['/', '.', ','])
}

fn concise_uncertainty(cursor: &mut Cursor<'_>) -> bool {
    let is_open = cursor.eat(&["("]) && digits(cursor) > 0;
    attempt(cursor, decimals);
    is_open && cursor.eat(&[")"])
}

fn e_notation(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(&["e", "E"]) && signed_digits(cursor)
}

fn times_power_of_ten(cursor: &mut Cursor<'_>) -> bool {
    let is_cross = cursor.eat(&["×10", " × 10", "x10", " x 10"]);
    if !is_cross && !cursor.eat(&["·10", " · 10"]) {
        return false;
    }
    // A paste may have lost the raising of the exponent.
    attempt(cursor, power) || (cursor.eat(&["-", "−", "–"]) || is_cross) && digits(cursor) > 0
}

/// The rest of `1 3/8`, `1-3/8` or `1½`.
fn further_fraction(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat_after_space(&["¼", "½", "¾"])
        || (cursor.eat(&[" ", "-"]) && digits(cursor) > 0 && fraction_before_unit(cursor))
}

/// In a tower, or with a fractional exponent, the power is left to the arithmetic.
fn power(cursor: &mut Cursor<'_>) -> bool {
    if !cursor.take_raised().is_empty() {
        return true;
    }
    cursor.eat(&["^", "**"]) && signed_digits(cursor) && !cursor.eat(&["^", ".", "**"])
}

fn fraction_before_unit(cursor: &mut Cursor<'_>) -> bool {
    let starts_unit = |c: char| c.is_alphabetic() || "°'′’\"″”".contains(c);
    cursor.eat(&["/"]) && digits(cursor) > 0 && cursor.rest().trim_start().starts_with(starts_unit)
}

fn pi(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(&["π", "pi", " π", " pi"]) && word_length(cursor.rest()) == 0
}

fn pi_without_power(cursor: &mut Cursor<'_>) -> bool {
    pi(cursor) && cursor.take_raised().is_empty() && !cursor.eat_after_space(&["^", "**"])
}

pub fn starts_with_pi(cursor: &Cursor<'_>) -> bool {
    pi(&mut cursor.clone())
}
