//! Logarithms, circular functions and the like, of those quantities that have them.

use super::Calculator;
use super::error::CalculationError;
use super::quantity::{Quantity, number, unit_of_differences};
use crate::convert::note::Note;
use crate::convert::route;
use crate::convert::syntax::tree::MathFunction;
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::model::ScaleType;
use crate::number::{ArithmeticError, Number};

pub fn call(
    calculator: &mut Calculator<'_>,
    function: MathFunction,
    argument: &Quantity,
) -> Result<Quantity, CalculationError> {
    use MathFunction as F;
    let reader = calculator.reader;
    let is_amount = argument.scale_type(reader.network()) == ScaleType::Ratio;
    let token = match function {
        F::Abs => is_amount.then(|| argument.token.clone()),
        F::Sin | F::Cos | F::Tan => in_radians(calculator, argument),
        _ => plain(calculator, argument),
    };
    let unsuited = || CalculationError::WrongArgument(function, Box::new(argument.unit.clone()));
    let token = applied(function, &token.ok_or_else(unsuited)?)?;
    Ok(match function {
        F::Abs => Quantity {
            token,
            ..argument.clone()
        },
        F::Asin | F::Acos | F::Atan => Quantity::new(token, reader.radian().unwrap_or_default()),
        _ => Quantity::new(token, Unit::default()),
    })
}

/// A quantity as a plain number, if it is one. A gain is a logarithm already.
fn plain(calculator: &mut Calculator<'_>, argument: &Quantity) -> Option<Token> {
    let network = calculator.reader.network();
    let has_gain = argument
        .unit
        .scales()
        .any(|own| network.levels.is_gain(own));
    if has_gain || argument.scale_type(network) != ScaleType::Ratio {
        return None;
    }
    calculator.express(argument, &Unit::default(), None).ok()
}

fn in_radians(calculator: &mut Calculator<'_>, argument: &Quantity) -> Option<Token> {
    let reader = calculator.reader;
    let unit = match argument.scale_type(reader.network()) {
        ScaleType::Ratio => argument.unit.clone(),
        // A bearing is the angle that it makes with zero.
        ScaleType::Bounded => unit_of_differences(reader.network(), argument).ok()?,
        _ => return None,
    };
    if route::has_angle(reader, &unit) {
        let angle = Quantity::new(argument.token.clone(), unit);
        return calculator.express(&angle, &reader.radian()?, None).ok();
    }
    let token = plain(calculator, argument)?;
    calculator.notes.add(Note::TakenAsRadians);
    Some(token)
}

fn applied(function: MathFunction, argument: &Token) -> Result<Token, CalculationError> {
    let Some(x) = number(argument)? else {
        return Ok(Token::Fill);
    };
    let y = value(function, x)?;
    let uncertainty = argument
        .uncertainty()
        .times(|| slope(function, x, &y).map_err(|_| CalculationError::InfiniteSlope))?;
    Ok(Token::Number(y, uncertainty))
}

fn value(function: MathFunction, x: &Number) -> Result<Number, ArithmeticError> {
    use MathFunction as F;
    match function {
        F::Ln => x.ln(),
        F::Log10 | F::Log => x.log10(),
        F::Exp => x.exp(),
        F::Abs => Ok(x.abs()),
        F::Sin => x.sin(),
        F::Cos => x.cos(),
        F::Tan => x.tan(),
        F::Asin => x.asin(),
        F::Acos => x.acos(),
        F::Atan => Ok(x.atan()),
    }
}

/// The derivative at `x`, where the function's value is `y`.
fn slope(function: MathFunction, x: &Number, y: &Number) -> Result<Number, ArithmeticError> {
    use MathFunction as F;
    let one = Number::one();
    let of_arcsine = || (&one - &(x * x)).sqrt()?.recip();
    match function {
        F::Ln => x.recip(),
        F::Log10 | F::Log => (x * &Number::from(10).ln()?).recip(),
        F::Exp => Ok(y.clone()),
        F::Abs if x.sign().is_lt() => Ok(-&one),
        F::Abs => Ok(one),
        F::Sin => x.cos(),
        F::Cos => Ok(-&x.sin()?),
        F::Tan => Ok(&one + &(y * y)),
        F::Asin => of_arcsine(),
        F::Acos => Ok(-&of_arcsine()?),
        F::Atan => (&one + &(x * x)).recip(),
    }
}
