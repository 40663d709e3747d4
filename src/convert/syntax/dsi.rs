//! The grammar of D-SI, the PTB's spelling of units for digital calibration certificates.

use num_rational::Rational32;
use num_traits::One;

use super::cursor::Cursor;
use super::error::{DsiProblem, MAX_TERMS, SyntaxError, SyntaxProblem};
use super::tree::{LineLevel, SpeltUnit};
use crate::convert::codes;
use crate::model::multiply_exponents;
use crate::number::{DecimalSign, read_number};

/// Passes commands such as `\kilo\metre\per\hour` for as long as they follow one another.
pub fn units<'t>(cursor: &mut Cursor<'t>) -> Result<Vec<SpeltUnit<'t>>, SyntaxError> {
    let mut units = Vec::<SpeltUnit<'t>>::new();
    while cursor.rest().trim_start().starts_with('\\') {
        cursor.skip_space();
        if units.len() == MAX_TERMS {
            return Err(cursor.error(SyntaxProblem::TooManyTerms));
        }
        let level = match units.last() {
            _ if eat_command(cursor, "per") => LineLevel::Below,
            Some(last) if last.level != LineLevel::Above => LineLevel::Open,
            _ => LineLevel::Above,
        };
        units.push(unit(cursor, level)?);
    }
    Ok(units)
}

/// `\square`, `\cubic`, `\squared` and `\cubed` are those of siunitx, which D-SI grew out of.
fn unit<'t>(cursor: &mut Cursor<'t>, level: LineLevel) -> Result<SpeltUnit<'t>, SyntaxError> {
    let problem = |at: &Cursor<'_>, problem| at.error(SyntaxProblem::Dsi(problem));
    let before = power_in_words(cursor, ["square", "cubic"]);
    cursor.skip_space();
    let start = *cursor;
    let mut name = match command(cursor) {
        None if level == LineLevel::Below => {
            return Err(problem(&start, DsiProblem::NothingAfterPer));
        }
        None => return Err(start.error(SyntaxProblem::ExpectedUnit)),
        Some(name) if name == "tothe" => return Err(problem(&start, DsiProblem::PowerWithoutUnit)),
        Some(name) => name,
    };
    if codes::prefix_named(&name).is_some() {
        let is_unit = |word: &String| !["per", "tothe"].contains(&word.as_str());
        let unit = command(cursor).filter(is_unit);
        name += &unit.ok_or_else(|| problem(&start, DsiProblem::PrefixWithoutUnit))?;
    }
    let piece = cursor.since(start.at);
    let after = match power_in_words(cursor, ["squared", "cubed"]) {
        None if eat_command(cursor, "tothe") => Some(exponent(cursor)?),
        power => power,
    };
    let exponent = before
        .into_iter()
        .chain(after)
        .try_fold(Rational32::one(), multiply_exponents);
    Ok(SpeltUnit {
        piece,
        name,
        exponent: exponent.ok_or_else(|| start.error(SyntaxProblem::BadExponent))?,
        level,
    })
}

/// Passes a command, and returns its name in lower case.
fn command(cursor: &mut Cursor<'_>) -> Option<String> {
    let rest = cursor.rest().trim_start().strip_prefix('\\')?;
    let after = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let name = &rest[..rest.len() - after.len()];
    if name.is_empty() {
        return None;
    }
    cursor.at = cursor.start_of(after);
    Some(name.to_ascii_lowercase())
}

fn eat_command(cursor: &mut Cursor<'_>, name: &str) -> bool {
    let mut ahead = *cursor;
    let is_there = command(&mut ahead).is_some_and(|own| own == name);
    if is_there {
        *cursor = ahead;
    }
    is_there
}

fn power_in_words(cursor: &mut Cursor<'_>, [second, third]: [&str; 2]) -> Option<Rational32> {
    if eat_command(cursor, second) {
        Some(2.into())
    } else {
        eat_command(cursor, third).then(|| 3.into())
    }
}

/// What stands in the braces after `\tothe`.
fn exponent(cursor: &mut Cursor<'_>) -> Result<Rational32, SyntaxError> {
    cursor.skip_space();
    let braced = cursor.rest().strip_prefix('{');
    let Some((text, rest)) = braced.and_then(|inner| inner.split_once('}')) else {
        return Err(cursor.error(SyntaxProblem::ExpectedExponent));
    };
    let number = read_number(text.trim(), DecimalSign::Point).ok();
    let exponent = number.and_then(|number| number.to_exponent());
    let exponent = exponent.ok_or_else(|| cursor.error(SyntaxProblem::BadExponent))?;
    cursor.at = cursor.start_of(rest);
    Ok(exponent)
}
