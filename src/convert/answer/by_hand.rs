//! Readings in which a calculation has done by hand what its target would do a second time.

use super::outcome::Refusal;
use super::reading::Reading;
use super::turns::power_of_pi;
use crate::convert::calculate::{self, Calculation, Quantity};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::read::Reader;
use crate::convert::route::{self, has_angle};
use crate::convert::unit::Unit;
use crate::model::Operation;
use crate::number::Number;

/// The number is in one unit, though the arithmetic has left another on it.
struct Exchange {
    left_on: Unit,
    meant: Unit,
}

pub fn settle(
    reader: &Reader,
    reading: &mut Reading,
    choices: &mut Choices,
) -> Result<(), Refusal> {
    if !reading.given.calculation.is_product() {
        return Ok(());
    }
    let exchange = of_per_cent(reader, reading)
        .or_else(|| of_whole_unit(reader, reading))
        .or_else(|| of_angle(reader, reading));
    let Some(Exchange { left_on, meant }) = exchange else {
        return Ok(());
    };
    let calculation = if choices.takes_other(Doubt::ByHand, Likelihood::LessLikely) {
        // With no factor left in it, the printed line has this reading alone.
        reading.given.quantity.clone().into()
    } else {
        let factors = [
            (Operation::Division, left_on),
            (Operation::Multiplication, meant),
        ];
        let rest = (factors.into_iter())
            .filter(|(_, unit)| !unit.terms.is_empty())
            .map(|(operation, unit)| (operation, Quantity::new(Number::one().into(), unit).into()));
        Calculation::Chain {
            first: Box::new(reading.given.calculation.clone()),
            rest: rest.collect(),
        }
    };
    reading.given.replace(reader, calculation)?;
    if !reading.has_target {
        reading.target = reading.given.quantity.unit.clone();
    }
    Ok(())
}

/// The 100 of `x/y * 100 to %` has made a per cent of the number already.
fn of_per_cent(reader: &Reader, reading: &Reading) -> Option<Exchange> {
    let (source, target) = (&reading.given.quantity.unit, &reading.target);
    let term = target
        .lone_term()
        .filter(|term| !source.terms.contains(term))?;
    let unit = route::coherent_size(reader.network(), std::slice::from_ref(term))
        .filter(|own| own.dimensions.exponents.is_zero() && !has_angle(reader, target))?;
    let is_factor = |number: Number| !number.is_one() && (&number * &unit.size).is_one();
    let is_written = plain_factors(reader, reading).any(is_factor);
    is_written.then(|| Exchange {
        left_on: Unit::default(),
        meant: target.clone(),
    })
}

/// The numbers of `1500 rpm * 2π/60 to rad/s` are the very factor between its units.
fn of_whole_unit(reader: &Reader, reading: &Reading) -> Option<Exchange> {
    let units = [&reading.given.quantity.unit, &reading.target];
    if power_of_pi(&reading.given.calculation) == 0
        || !units.iter().all(|own| has_angle(reader, own))
    {
        return None;
    }
    let [from, to] = units.map(|unit| route::coherent_size(reader.network(), &unit.terms));
    let converted = plain_factors(reader, reading).fold(to?.size, |product, own| &product * &own);
    let [left_on, meant] = units.map(Unit::clone);
    (converted.equals(&from?.size)).then_some(Exchange { left_on, meant })
}

/// A divisor is given as its reciprocal.
fn plain_factors(reader: &Reader, reading: &Reading) -> impl Iterator<Item = Number> {
    let factors = reading.given.calculation.factors().into_iter();
    (factors.filter(|(_, factor)| factor.is_plain())).filter_map(|(power, factor)| {
        let result = calculate::evaluate(reader, factor).ok()?;
        result.quantity.token.number()?.powr(power.into()).ok()
    })
}

/// In `ω/(2π)` and `2 * atan(1) * 180/π` the number is in the target's angle already, or in none.
fn of_angle(reader: &Reader, reading: &Reading) -> Option<Exchange> {
    let power = Some(power_of_pi(&reading.given.calculation)).filter(|&power| power != 0)?;
    let (left_on, is_in_pi) = angle_in(reader, &reading.given.quantity.unit)?;
    let meant = angle_in(reader, &reading.target).filter(|_| reading.has_target);
    let is_twice =
        is_in_pi == (power > 0) && meant.as_ref().is_none_or(|(_, own)| *own != is_in_pi);
    is_twice.then(|| Exchange {
        left_on,
        meant: meant.map(|(unit, _)| unit).unwrap_or_default(),
    })
}

/// The term that is an angle and no more, and whether its size has π in it, as the degree's has.
fn angle_in(reader: &Reader, unit: &Unit) -> Option<(Unit, bool)> {
    let mut alone = (unit.terms.iter()).map(|term| Unit::from_terms(vec![term.clone()]));
    alone.find_map(|unit| {
        let size = route::coherent_size(reader.network(), &unit.terms)?;
        let is_angle = size.dimensions.exponents.is_zero() && has_angle(reader, &unit);
        let is_in_pi = size.size.to_rational().is_none();
        (is_angle && !unit.is_compound()).then_some((unit, is_in_pi))
    })
}
