//! Multiplication, division and powers.

use num_rational::Rational32;
use num_traits::{One, Signed, Zero};

use super::error::CalculationError;
use super::quantity::{Quantity, number, with_numbers};
use super::{Calculator, uncertainty};
use crate::convert::token::Token;
use crate::convert::unit::{Term, Unit};
use crate::model::{Operation, add_exponents, multiply_exponents};
use crate::sorting::Arrange;

/// `left` times `right` to the `power`.
pub fn multiply(
    left: &Quantity,
    right: &Quantity,
    power: Rational32,
) -> Result<Quantity, CalculationError> {
    let token = with_numbers(&left.token, &right.token, |left, right| {
        Ok((left * &right.powr(power)?).within_limit()?)
    })?;
    let operation = if power.is_one() {
        Operation::Multiplication
    } else {
        Operation::Division
    };
    let token = uncertainty::carry(operation, &left.token, &right.token, token)?;
    if right.unit.terms.is_empty() {
        return Ok(Quantity {
            token,
            ..left.clone()
        });
    }
    if left.unit.terms.is_empty() && power.is_one() {
        return Ok(Quantity {
            token,
            ..right.clone()
        });
    }
    let mut terms = left.unit.terms.clone();
    for term in raised(&right.unit, power)? {
        let is_alike = |known: &&mut Term| {
            known.base == term.base && known.prefix == term.prefix && known.aspect == term.aspect
        };
        match terms.iter_mut().find(is_alike) {
            Some(known) => {
                known.exponent = add_exponents(known.exponent, term.exponent)
                    .ok_or(CalculationError::ExponentTooLarge)?
            }
            None => terms.push(term),
        }
    }
    Ok(tidied(token, terms))
}

pub fn raise(
    calculator: &mut Calculator<'_>,
    base: &Quantity,
    exponent: &Quantity,
) -> Result<Quantity, CalculationError> {
    let power = calculator.express(exponent, &Unit::default(), None);
    let power =
        power.map_err(|_| CalculationError::ExponentWithUnit(Box::new(exponent.unit.clone())))?;
    let Some(plain) = number(&power)? else {
        return Ok(tidied(Token::Fill, Vec::new()));
    };
    let token = with_numbers(&base.token, &power, |base, power| Ok(base.pow(power)?))?;
    let token = uncertainty::carry(Operation::Power, &base.token, &power, token)?;
    if base.unit.terms.is_empty() {
        return Ok(tidied(token, Vec::new()));
    }
    if power.uncertainty().has_typed_input() {
        return Err(CalculationError::UncertainExponentOfUnit);
    }
    Ok(tidied(
        token,
        raised(
            &base.unit,
            plain
                .to_exponent()
                .ok_or(CalculationError::ExponentTooLarge)?,
        )?,
    ))
}

/// Without the terms that have cancelled, and with the divisors last.
fn tidied(token: Token, mut terms: Vec<Term>) -> Quantity {
    terms.retain(|term| !term.exponent.is_zero());
    terms.arrange_by_key(|term| term.exponent.is_negative());
    Quantity::new(token, Unit::from_terms(terms))
}

fn raised(unit: &Unit, power: Rational32) -> Result<Vec<Term>, CalculationError> {
    let mut terms = unit.terms.clone();
    for term in &mut terms {
        term.exponent =
            multiply_exponents(term.exponent, power).ok_or(CalculationError::ExponentTooLarge)?;
    }
    Ok(terms)
}
