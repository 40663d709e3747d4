//! The value of a conversion, with the ways of stating how well it is known.

use super::outcome::Refusal;
use crate::convert::calculate::{self, Quantity};
use crate::convert::read::{self, Choices, LookupError, Preference, Reader};
use crate::convert::request::Side;
use crate::convert::syntax::line::{at_plus_minus, partings};
use crate::convert::syntax::{SyntaxError, SyntaxProblem, coverage};
use crate::convert::token::Token;
use crate::convert::uncertainty::UncertainInput;
use crate::convert::unit::Unit;
use crate::number::DecimalSign;

/// The number of a bare tolerance such as `±0.5`.
pub fn tolerance(text: &str) -> Option<&str> {
    at_plus_minus(text).and_then(|(value, size)| value.is_empty().then_some(size))
}

/// A value, perhaps with a mark such as `(k=2)` after its uncertainty.
pub fn token(
    reader: &Reader,
    text: &str,
    unit: &Unit,
    choices: &mut Choices,
) -> Result<Token, Refusal> {
    let (value, Some(coverage)) = coverage::split_off(text).map_err(LookupError::from)? else {
        return unmarked(reader, text, unit, choices);
    };
    let token = unmarked(reader, value, unit, choices)?;
    let loose = || SyntaxError::new(SyntaxProblem::LooseCoverage, text, value.len());
    let input = token.as_input().ok_or_else(|| LookupError::from(loose()))?;
    Ok(Token::from(UncertainInput {
        coverage,
        ..input.clone()
    }))
}

/// `10`, `10 ± 0.1`, `10 ± 5 mV` or `10 ± 5 ppm`.
fn unmarked(
    reader: &Reader,
    text: &str,
    unit: &Unit,
    choices: &mut Choices,
) -> Result<Token, Refusal> {
    let read = |text: &str, unit: &Unit, choices: &mut Choices| {
        read::token(
            reader.registry(),
            &read::settled_number(text, 0, choices),
            unit,
            DecimalSign::Unknown,
        )
    };
    let error = match read(text, unit, choices) {
        Ok(token) => return Ok(token),
        Err(error) => error,
    };
    let with_unit = at_plus_minus(text)
        .and_then(|(value, spread)| Some((value, partings(spread).find(|own| own.is_number)?)));
    let Some((value, spread)) =
        with_unit.filter(|(_, spread)| !spread.unit.trim_start().starts_with(['.', ',', '±']))
    else {
        return Err(error.into());
    };
    let own_unit = reader.unit(spread.unit, Preference::Differences.into(), choices);
    let own_unit = own_unit.map_err(|error| Refusal {
        place: None,
        ..Refusal::of_text(Side::From, error)
    })?;
    let value = Quantity::new(read(value, unit, choices)?, unit.clone());
    let spread = Quantity::new(read(spread.value, &own_unit, choices)?, own_unit);
    Ok(calculate::with_spread(reader, value, spread, choices)?.token)
}
