//! Where a number ends within a calculation. What it is worth is for `crate::number` to say.
//!
//! A number may hold signs that are operators too, as `3/8`, `1-3/8` and `5×10-6` do. Wherever the
//! operator would give another result, both are readings, so that spaces alone never decide.

use super::cursor::{Cursor, digit_count, first_word};
use super::parser::{Parser, Setting};
use super::tree::Piece;
use crate::convert::choices::Likelihood::{Fallback, LessLikely, Plain};

pub const MINUS: &[&str] = &["-", "−", "–"];
pub const PLUS_MINUS: &[&str] = &["±", "+/-", "+/−", "+- "];
const SIGNS: &[&str] = &["-", "−", "–", "+"];
const GROUP_SPACES: &[&str] = &[" ", "\u{a0}", "\u{202f}", "\u{2009}"];
const VULGAR_FRACTIONS: &[&str] = &["¼", "½", "¾"];

/// Where a number stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// In a product that has had only plain numbers so far.
    Leading,
    /// After `*`, in a product that has had more than those.
    Factor,
    Divisor,
    Exponent,
    /// After a ±.
    Spread,
    /// In a mixed quantity, where no sign is an operator.
    Portion,
}

impl<'t> Parser<'_, 't> {
    /// Passes the one value at the cursor: `-40`, `1 234,5`, `1.72×10⁻⁸`, `3/8` or `2π`.
    pub(super) fn number(&mut self, position: Position) -> Option<Piece<'t>> {
        let start = self.cursor;
        if self.cursor.eat(SIGNS) {
            self.cursor.skip_space();
        }
        let unsigned = self.cursor.at;
        if attempt(&mut self.cursor, mantissa) {
            let mantissa = self.cursor.since(unsigned).text();
            let is_uncertain = concise_uncertainty(&mut self.cursor, mantissa);
            let has_ending = attempt(&mut self.cursor, e_notation)
                || self.times_power_of_ten(mantissa, position)
                || is_uncertain
                || attempt(&mut self.cursor, power)
                || self.further_fraction(mantissa, position);
            let has_pi = attempt(&mut self.cursor, pi_without_power);
            if !has_ending {
                self.denominator(mantissa, has_pi, position);
            }
        } else if attempt(&mut self.cursor, pi_without_power) {
            self.denominator("1", true, position);
        } else if !self.cursor.eat(VULGAR_FRACTIONS) {
            // In `-π²` the exponent is that of π alone.
            self.cursor = start;
            attempt(&mut self.cursor, pi).then_some(())?;
        }
        Some(self.cursor.since(start.at))
    }

    /// Passes the `×10⁻⁸` of a number, if this reading takes it for a part of that.
    fn times_power_of_ten(&mut self, mantissa: &str, position: Position) -> bool {
        let mut ahead = self.cursor;
        ahead.skip_space();
        let (sign, is_tight) = (ahead.at, ahead.at == self.cursor.at);
        let is_star = ahead.rest().starts_with('*');
        if !ahead.eat(&["×", "x", "·", "⋅", "*"]) || !ahead.eat_after_space(&["10"]) {
            return false;
        }
        let is_tight = is_tight && !ahead.since(sign).text().contains(' ');
        let may_be_operator = if attempt(&mut ahead, power) {
            match position {
                Position::Divisor if is_star => return false,
                Position::Divisor => !is_tight,
                Position::Spread => is_star,
                _ => false,
            }
        } else if lowered_exponent(&mut ahead, mantissa, is_star) {
            true
        } else {
            return false;
        };
        let is_part = position != Position::Exponent
            && (!may_be_operator || self.decides(sign, Plain, Plain));
        if is_part {
            self.cursor = ahead;
        }
        is_part
    }

    /// Passes the rest of `1 3/8`, `1-3/8` or `1½`.
    fn further_fraction(&mut self, whole: &str, position: Position) -> bool {
        if self.cursor.eat_after_space(VULGAR_FRACTIONS) {
            return true;
        }
        let mut ahead = self.cursor;
        let has_hyphen = ahead.eat(&["-"]);
        let is_part = is_whole(whole)
            && (has_hyphen || ahead.eat(&[" "]))
            && proper_fraction(&mut ahead)
            && (!has_hyphen
                || position == Position::Portion
                || (self.starts_unit(ahead.rest().trim_start()) || self.setting == Setting::Value)
                    && self.decides(self.cursor.at, Plain, Plain));
        if is_part {
            self.cursor = ahead;
        }
        is_part
    }

    /// Passes the `/8` of `3/8 in`, if this reading takes that for a fraction of an inch and not
    /// for a division by 8 inches. That matters only where a unit, a ± or π follows, and only the
    /// fractions that people measure in are read so.
    fn denominator(&mut self, numerator: &str, has_pi: bool, position: Position) {
        let (mut ahead, solidus) = (self.cursor, self.cursor.at);
        if position == Position::Exponent || !ahead.eat_after_space(&["/", "⁄"]) {
            return;
        }
        ahead.skip_space();
        let (start, is_tight) = (ahead.at, !ahead.since(solidus).text().contains(' '));
        if !mantissa(&mut ahead) || e_notation(&mut ahead.clone()) {
            return;
        }
        let (denominator, after) = (ahead.since(start).text(), ahead.rest().trim_start());
        let is_apart = after.len() < ahead.rest().len();
        let are_whole = is_whole(numerator) && is_whole(denominator);
        let is_common = is_tight && !has_pi && is_common_fraction(numerator, denominator);
        let is_ordinary = matches!(position, Position::Leading | Position::Factor);
        let likelihoods = if starts_with_pi(&ahead) {
            match (is_tight, is_apart) {
                _ if !is_ordinary || has_pi => return,
                (true, true) if are_whole && denominator.len() == 1 && numerator.len() == 1 => None,
                (false, false) => return,
                _ => Some((LessLikely, Plain)),
            }
        } else if is_tight && (position == Position::Portion || self.setting == Setting::Value) {
            if ahead.rest().starts_with(['(', '^', '*']) || power(&mut ahead.clone()) {
                return;
            }
            None
        } else if position == Position::Spread {
            match is_tight {
                true => Some((Plain, Plain)),
                false => return,
            }
        } else if self.is_times_sign(after)
            || !(ahead.clone().eat_after_space(PLUS_MINUS) || self.starts_unit(after))
        {
            return;
        } else if has_pi && is_ordinary && self.vocabulary.is_dimensionless(first_word(after)) {
            None
        } else if is_common {
            Some((
                Plain,
                if position == Position::Leading {
                    Fallback
                } else {
                    Plain
                },
            ))
        } else {
            return;
        };
        if likelihoods.is_none_or(|(fraction, division)| self.decides(solidus, fraction, division))
        {
            self.cursor = ahead;
        }
    }
}

/// Whether a number starts at the cursor.
pub fn starts_number(cursor: &Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    ahead.eat(SIGNS);
    ahead.eat(VULGAR_FRACTIONS) || starts_with_pi(&ahead) || mantissa(&mut ahead)
}

pub fn starts_with_pi(cursor: &Cursor<'_>) -> bool {
    pi(&mut cursor.clone())
}

/// Moves the cursor only if the part is there in full.
fn attempt(cursor: &mut Cursor<'_>, part: impl FnOnce(&mut Cursor<'_>) -> bool) -> bool {
    let mut ahead = *cursor;
    let is_there = part(&mut ahead);
    if is_there {
        *cursor = ahead;
    }
    is_there
}

/// Passes digits, and returns them.
fn digits<'t>(cursor: &mut Cursor<'t>) -> &'t str {
    cursor.take(digit_count(cursor.rest())).text()
}

fn signed_digits(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(SIGNS);
    !digits(cursor).is_empty()
}

fn is_whole(text: &str) -> bool {
    digit_count(text) == text.len()
}

fn mantissa(cursor: &mut Cursor<'_>) -> bool {
    let start = cursor.at;
    let mut has_digits = !digits(cursor).is_empty();
    while attempt(cursor, decimals) || (has_digits && attempt(cursor, group)) {
        has_digits = true;
    }
    let is_group_space = |c: char| c.is_whitespace();
    match cursor.since(start).text().rsplit_once(['.', ',']) {
        Some((_, fraction)) if fraction.split(is_group_space).all(|group| group.len() == 3) => {
            attempt(cursor, last_decimals);
        }
        None if has_digits && !cursor.rest().starts_with("..") => {
            cursor.eat(&["."]);
        }
        _ => {}
    }
    has_digits
}

fn decimals(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(&[".", ","]) && !digits(cursor).is_empty()
}

fn group(cursor: &mut Cursor<'_>) -> bool {
    (cursor.eat(GROUP_SPACES) || cursor.eat(&["'", "’", "_"])) && digits(cursor).len() == 3
}

/// The short group that ends `6.674 30`.
fn last_decimals(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(GROUP_SPACES)
        && (1..3).contains(&digits(cursor).len())
        && !cursor.rest().starts_with(['/', '.', ',', '<', '⟨'])
}

/// The `(5)` of `20.0(5)`. After a whole number, a bracket that stands apart is none.
fn concise_uncertainty(cursor: &mut Cursor<'_>, mantissa: &str) -> bool {
    attempt(cursor, |cursor| {
        if mantissa.contains(['.', ',']) {
            cursor.eat(&[" "]);
        }
        let is_open = cursor.eat(&["("]) && !digits(cursor).is_empty();
        attempt(cursor, decimals);
        is_open && cursor.eat(&[")"])
    })
}

fn e_notation(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(&["e", "E"]) && signed_digits(cursor)
}

/// In a tower, or with a fractional or uncertain exponent, the power is left to the arithmetic.
fn power(cursor: &mut Cursor<'_>) -> bool {
    if !cursor.take_raised().is_empty() {
        return true;
    }
    cursor.eat(&["^", "**"])
        && signed_digits(cursor)
        && !attempt(cursor, decimals)
        && !attempt(cursor, e_notation)
        && !cursor.rest().starts_with('(')
        && !cursor.clone().eat_after_space(&["^", "**"])
}

/// An exponent that has lost its raising in a paste: the `-6` of `5×10-6`, or the 8 of `3×108`.
fn lowered_exponent(cursor: &mut Cursor<'_>, mantissa: &str, is_star: bool) -> bool {
    let is_negative = cursor.eat(MINUS);
    let exponent = digits(cursor);
    let is_scientific = digit_count(mantissa) == 1 && !is_star;
    (1..=2).contains(&exponent.len())
        && (is_negative || (is_scientific && !exponent.starts_with('0')))
        && !attempt(cursor, decimals)
        && !attempt(cursor, e_notation)
        && !cursor.rest().starts_with(['(', '^'])
}

fn proper_fraction(cursor: &mut Cursor<'_>) -> bool {
    let top = digits(cursor).parse::<u32>().ok();
    let bottom = cursor.eat(&["/", "⁄"]).then(|| digits(cursor).parse().ok());
    top.zip(bottom.flatten())
        .is_some_and(|(top, bottom)| top < bottom)
        && !attempt(cursor, decimals)
}

/// Halves, quarters and so on, and thirds, are what people measure in.
fn is_common_fraction(numerator: &str, denominator: &str) -> bool {
    match (numerator.parse::<u32>(), denominator.parse::<u32>()) {
        (Ok(top), Ok(bottom)) => top < bottom && (bottom.is_power_of_two() || bottom == 3),
        _ => false,
    }
}

fn pi(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat(&["π", "pi", " π", " pi"]) && !first_word(cursor.rest()).starts_with(|c| c != '°')
}

/// In `4π²` the exponent is that of π alone.
fn pi_without_power(cursor: &mut Cursor<'_>) -> bool {
    pi(cursor) && cursor.take_raised().is_empty() && !cursor.eat_after_space(&["^", "**"])
}
