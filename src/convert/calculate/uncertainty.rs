//! Uncertainties: giving one to a quantity, and carrying it through arithmetic to first order.

use num_traits::Signed;

use super::error::CalculationError;
use super::quantity::{Quantity, number, unit_of_differences};
use crate::convert::read::{Choices, Doubt, Likelihood, Reader};
use crate::convert::request::Mode;
use crate::convert::route::{self, Goal};
use crate::convert::token::Token;
use crate::convert::uncertainty::UncertainInput;
use crate::convert::unit::{Term, Unit};
use crate::model::{Operation, ScaleType};
use crate::number::Number;

/// `value ± spread`. The spread has a unit of its own, the unit of both, or is relative. It adds
/// to any spread that the value has already, as the terms of an instrument's tolerance do.
pub fn attach(
    reader: &Reader,
    mut value: Quantity,
    mut spread: Quantity,
    choices: &mut Choices,
) -> Result<Quantity, CalculationError> {
    let is_fraction = |term: &Term| {
        term.scale()
            .is_some_and(|scale| reader.network().is_fraction(scale))
    };
    let is_bare_fraction =
        spread.aspect.is_none() && spread.unit.lone_term().is_some_and(is_fraction);
    let is_unitless = value.unit.terms.is_empty();
    // `50 ± 2 %` is two per cent either side of fifty per cent, and seldom of the number fifty.
    let keeps_no_unit =
        is_unitless && is_bare_fraction && choices.takes_other(Doubt::Spread, Likelihood::Unusual);
    if is_unitless && !keeps_no_unit {
        let mut unit = spread.unit.clone();
        // In `100 ± 0.1 % psi` the fraction is the spread's, and the rest is the value's.
        if let [first, second, ..] = &unit.terms[..]
            && is_fraction(first)
            && second.exponent.is_positive()
        {
            spread.unit = Unit::from_terms(vec![unit.terms.remove(0)]);
        }
        value = Quantity::new(value.token, unit);
    }
    let (Some(centre), Some(size)) = (number(&value.token)?, number(&spread.token)?) else {
        return Ok(value);
    };
    // `10 V ± 5 µV/V`.
    let is_ratio_of_likes = spread.unit.terms.len() > 1
        && factor(reader, &value.unit, &spread.unit).is_err()
        && factor(reader, &spread.unit, &Unit::default()).is_ok();
    let is_relative = is_ratio_of_likes
        || spread.aspect.is_none() && spread.unit.lone_term().is_some_and(is_fraction) && {
            let is_same_unit = value.unit.lone_scale() == spread.unit.lone_scale();
            let likelihood = if is_same_unit {
                Likelihood::Unusual
            } else {
                Likelihood::Plain
            };
            if is_unitless && is_bare_fraction {
                keeps_no_unit
            } else {
                factor(reader, &value.unit, &spread.unit).is_err()
                    || choices.takes_other(Doubt::Spread, likelihood)
            }
        };
    if is_relative && value.scale_type(reader.network()) == ScaleType::Logarithmic {
        return Err(CalculationError::FractionOfLevel);
    }
    let factor = if spread.unit.terms.is_empty() || (spread.unit == value.unit && !is_relative) {
        Number::one()
    } else if is_relative {
        centre * &factor(reader, &spread.unit, &Unit::default())?
    } else {
        let [from, to] = [&spread, &value].map(|own| unit_of_differences(reader.network(), own));
        factor(reader, &from?, &to?)?
    };
    let so_far = value.token.uncertainty().combined();
    let spread = &so_far.unwrap_or_else(Number::zero) + &(size * &factor).abs();
    let token = UncertainInput::typed(centre.clone(), spread, value.unit.clone()).into();
    Ok(Quantity { token, ..value })
}

/// The result of an operation, with the uncertainty that its operands give it.
pub fn carry(
    operation: Operation,
    left: &Token,
    right: &Token,
    result: Token,
) -> Result<Token, CalculationError> {
    let (Some(x), Some(y), Some(value)) = (left.number(), right.number(), result.number()) else {
        return Ok(result);
    };
    let by_left = left.uncertainty().times(|| match operation {
        Operation::Multiplication => Ok(y.clone()),
        Operation::Division => Ok(y.recip()?),
        Operation::Power => slope_of_power(x, y),
        _ => Ok(Number::one()),
    })?;
    let by_right = right.uncertainty().times(|| match operation {
        Operation::Multiplication => Ok(x.clone()),
        Operation::Division => Ok(-&value.divide(y)?),
        Operation::Power => x.ln().map(|logarithm| value * &logarithm),
        Operation::Subtraction => Ok((-1).into()),
        _ => Ok(Number::one()),
    })?;
    let uncertainty = by_left.plus(by_right)?;
    Ok(result.with_uncertainty(uncertainty))
}

fn slope_of_power(base: &Number, exponent: &Number) -> Result<Number, CalculationError> {
    let lower = exponent - &Number::one();
    if exponent.is_zero() || lower.is_zero() {
        Ok(exponent.clone())
    } else if base.sign().is_eq() && lower.sign().is_lt() {
        Err(CalculationError::InfiniteSlope)
    } else {
        Ok(exponent * &base.pow(&lower)?)
    }
}

fn factor(reader: &Reader, from: &Unit, to: &Unit) -> Result<Number, CalculationError> {
    let plan = route::find(reader, &Goal::conversion(from, to, None), Mode::Default);
    let line = plan.map_err(CalculationError::OperandsDoNotConvert)?.line();
    line.map(|line| line.factor)
        .ok_or(CalculationError::SpreadOfOtherKind)
}
