//! One quantity in several units, such as 5 ft 3 in.

use super::error::CalculationError;
use super::quantity::{Quantity, number};
use crate::convert::read::Reader;
use crate::convert::request::Mode;
use crate::convert::route::{self, Goal};
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::number::Number;

/// How many of each unit make the first, if each is a smaller unit of the same kind than the last.
pub fn counts_in_first(reader: &Reader, units: &[Unit]) -> Option<Vec<Number>> {
    let families = &reader.network().families;
    let family = |unit: &Unit| unit.lone_scale().map(|scale| families.of(scale));
    let mut counts = Vec::<Number>::new();
    for unit in units {
        if family(unit)? != family(&units[0])? {
            return None;
        }
        let line = route::find(
            reader,
            &Goal::conversion(&units[0], unit, None),
            Mode::Default,
        )
        .ok()?
        .line()?;
        let is_smaller = counts
            .last()
            .is_none_or(|last| line.factor.compare(last).is_gt());
        if !is_smaller || !line.offset.is_zero() || line.factor.to_rational().is_none() {
            return None;
        }
        counts.push(line.factor);
    }
    Some(counts)
}

/// Whether people join these units with a hyphen: feet and inches, but not metres and centimetres.
pub fn are_customary(reader: &Reader, parts: &[Quantity]) -> bool {
    let units: Vec<_> = parts.iter().map(|part| part.unit.clone()).collect();
    let is_customary = |count: &Number| (2..=60).any(|whole| whole != 10 && *count == whole.into());
    counts_in_first(reader, &units).is_some_and(|counts| counts.get(1).is_some_and(is_customary))
}

/// The sum of the parts, in the unit of the first. The sign of the first is that of the whole.
pub fn total(
    reader: &Reader,
    parts: &[Quantity],
    is_negative: bool,
) -> Result<Quantity, CalculationError> {
    let units: Vec<_> = parts.iter().map(|part| part.unit.clone()).collect();
    let counts = counts_in_first(reader, &units).ok_or(CalculationError::NotMixed)?;
    let mut sum = Number::zero();
    for (part, count) in parts.iter().zip(&counts) {
        let Some(value) = number(&part.token)? else {
            return Ok(Quantity::new(Token::Fill, units[0].clone()));
        };
        if !part.token.uncertainty().is_empty() {
            return Err(CalculationError::NotMixed);
        }
        sum = &sum + &value.abs().divide(count)?;
    }
    let sum = if is_negative { -&sum } else { sum };
    Ok(Quantity::new(sum.into(), units[0].clone()))
}
