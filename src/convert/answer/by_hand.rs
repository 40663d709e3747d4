//! Readings in which a calculation has done by hand what its target would do a second time.

use super::outcome::Refusal;
use super::reading::Reading;
use crate::convert::calculate::{self, Calculation, Quantity};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::read::Reader;
use crate::convert::route::{self, has_angle};
use crate::convert::unit::Unit;
use crate::model::Operation;
use crate::number::Number;

/// The number is in one unit, though the arithmetic has left another on it.
pub struct Exchange {
    pub left_on: Unit,
    pub meant: Unit,
}

/// Takes the exchange as made, or the calculation to the letter.
pub fn settle(
    reader: &Reader,
    reading: &mut Reading,
    Exchange { left_on, meant }: Exchange,
    choices: &mut Choices,
) -> Result<(), Refusal> {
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
pub fn of_per_cent(reader: &Reader, reading: &Reading) -> Option<Exchange> {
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

/// A divisor is given as its reciprocal.
pub fn plain_factors(reader: &Reader, reading: &Reading) -> impl Iterator<Item = Number> {
    let factors = reading.given.calculation.factors().into_iter();
    (factors.filter(|(_, factor)| factor.is_plain())).filter_map(|(power, factor)| {
        let result = calculate::evaluate(reader, factor).ok()?;
        result.quantity.token.number()?.powr(power.into()).ok()
    })
}
