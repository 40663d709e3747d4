//! The grammar of the addresses that the BIPM's SI Reference Point gives to units.

use super::cursor::Cursor;
use super::error::{MAX_TERMS, SyntaxError, SyntaxProblem};
use super::tree::{LineLevel, SpeltUnit};
use crate::convert::codes::unit_in_address;
use crate::model::multiply_exponents;

/// Turtle puts an address in angle brackets.
pub fn starts_address(text: &str) -> bool {
    let text = text.strip_prefix('<').unwrap_or(text);
    text.starts_with("https://") || text.starts_with("http://")
}

/// Passes an address such as `…/SI/units/kilogram.metre.second-2`.
pub fn units<'t>(cursor: &mut Cursor<'t>) -> Result<Vec<SpeltUnit<'t>>, SyntaxError> {
    let is_bracketed = cursor.eat(&["<"]);
    let path = unit_in_address(cursor.rest());
    cursor.at = cursor.start_of(path.ok_or_else(|| cursor.error(SyntaxProblem::OtherAddress))?);
    let mut units = vec![unit(cursor)?];
    while cursor.eat(&["."]) {
        if units.len() == MAX_TERMS {
            return Err(cursor.error(SyntaxProblem::TooManyTerms));
        }
        units.push(unit(cursor)?);
    }
    if is_bracketed && !cursor.eat(&[">"]) {
        return Err(cursor.error(SyntaxProblem::OtherAddress));
    }
    Ok(units)
}

fn unit<'t>(cursor: &mut Cursor<'t>) -> Result<SpeltUnit<'t>, SyntaxError> {
    let mut take_while = |is_wanted: fn(&u8) -> bool| {
        cursor.take(cursor.rest().bytes().take_while(is_wanted).count())
    };
    let piece = take_while(u8::is_ascii_alphabetic);
    let power = take_while(|byte| byte.is_ascii_digit() || *byte == b'-');
    if piece.text().is_empty() {
        return Err(piece.error(SyntaxProblem::ExpectedUnit));
    }
    let exponent = match power.text() {
        "" => Some(1),
        text => text.parse::<i32>().ok(),
    };
    let exponent = exponent.and_then(|whole| multiply_exponents(whole.into(), 1.into()));
    Ok(SpeltUnit {
        piece,
        name: piece.text().to_ascii_lowercase(),
        exponent: exponent.ok_or_else(|| power.error(SyntaxProblem::BadExponent))?,
        level: LineLevel::Above,
    })
}
