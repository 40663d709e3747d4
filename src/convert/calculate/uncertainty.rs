//! Carrying an uncertainty through arithmetic, to first order.

use super::error::CalculationError;
use crate::convert::token::Token;
use crate::model::Operation;
use crate::number::Number;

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
