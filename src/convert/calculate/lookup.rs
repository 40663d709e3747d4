//! One reading of a calculation's tree, with its values read and its units looked up.

use smol_str::SmolStr;

use super::error::CalculationError;
use super::inputs::{self, InputCounter};
use super::quantity::Quantity;
use super::tree::Calculation;
use super::{per_cent, points};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::note::{Note, Notes};
use crate::convert::read::{LookupError, Purpose, Reader};
use crate::convert::syntax::SyntaxProblem;
use crate::convert::syntax::tree::{Expression, MathFunction, Piece, WrittenUnit};
use crate::convert::time;
use crate::convert::token::Token;
use crate::convert::uncertainty::{Coverage, UncertainInput};
use crate::model::Operation;
use crate::number::Number;

pub struct Lookup<'a> {
    pub reader: &'a Reader,
    pub choices: &'a mut Choices,
    /// A number equal to this is a missing value.
    pub fill: Option<&'a Number>,
    /// What the units of values are read for.
    pub purpose: Purpose,
    pub has_definitions: bool,
    /// The names that have been defined so far.
    pub named: Vec<NamedValue>,
    pub inputs: InputCounter,
    pub notes: Notes,
    pub unknown_word: Option<LookupError>,
    /// How many of the doubts met were about units alone.
    pub doubts_in_units: usize,
}

pub struct NamedValue {
    pub name: SmolStr,
    pub value: Calculation,
    pub is_used: bool,
}

impl Lookup<'_> {
    pub fn expression(
        &mut self,
        expression: &Expression<'_>,
    ) -> Result<Calculation, CalculationError> {
        Ok(match expression {
            Expression::Quantity { value, unit } => self.quantity(*value, unit.as_ref())?.into(),
            Expression::Mixed(portions) => self.mixed(portions)?.into(),
            Expression::Uncertain { value, spreads } => self.uncertain(value, spreads)?.into(),
            Expression::Covered(inner, coverage, mark) => self.covered(inner, coverage, *mark)?,
            Expression::Scaled(inner, exponent) => {
                let (mut operand, factor) = (
                    self.expression(inner)?,
                    Number::power_of_ten((*exponent).into()).within_limit()?,
                );
                inputs::amend(&mut operand, |input| {
                    (input.value, input.spread) = (&input.value * &factor, &input.spread * &factor);
                });
                operand
            }
            Expression::Name(name) => self.value_of(*name)?,
            Expression::Call(function, argument) => self.call(*function, argument)?,
            Expression::Bracket(inner) => self.expression(inner)?,
            Expression::Instant(date) => {
                let instant = time::parse(date.text()).map_err(LookupError::from)?;
                Quantity::new(Token::Time(instant), self.reader.calendar()?).into()
            }
            Expression::Whole(number) => Quantity::from(Number::from(*number)).into(),
            Expression::WithUnit { number, unit } => self.with_unit(number, unit)?,
            Expression::Negation(inner) => Calculation::Negation(self.boxed(inner)?),
            Expression::Root(inner) => Calculation::Root(self.boxed(inner)?),
            Expression::Chain { first, rest } => self.chain(first, rest)?,
            Expression::Comparison {
                left,
                relation,
                right,
            } => {
                let (mut left, mut right) = (self.boxed(left)?, self.boxed(right)?);
                points::settle_comparison(self.reader, &mut left, &mut right, self.choices);
                Calculation::Comparison {
                    left,
                    relation: *relation,
                    right,
                }
            }
        })
    }

    fn value_of(&mut self, name: Piece<'_>) -> Result<Calculation, LookupError> {
        let word = name.text();
        let named = self.named.iter_mut().find(|named| named.name == word);
        let named = named.ok_or_else(|| LookupError::UnknownName(word.into()).at(name.span()))?;
        named.is_used = true;
        if !self.reader.meanings(word).is_empty()
            && let Some(unit) = self.reader.first_unit(word)
        {
            self.notes.add(Note::NameHidesUnit {
                name: word.into(),
                unit: Box::new(unit),
            });
        }
        Ok(named.value.clone())
    }

    fn call(
        &mut self,
        function: MathFunction,
        argument: &Expression<'_>,
    ) -> Result<Calculation, CalculationError> {
        use MathFunction as F;
        let function = match function {
            F::Log if self.choices.either(Doubt::Logarithm, true) => F::Log10,
            F::Log => F::Ln,
            other => other,
        };
        let mut argument = self.expression(argument)?;
        if matches!(function, F::Sin | F::Cos | F::Tan) {
            argument = self.as_angle(argument);
        }
        Ok(Calculation::Call(function, Box::new(argument)))
    }

    /// The 30 of `sin(30)` is in degrees or in radians. With π in it, or as the ratio of two
    /// quantities, a number is in radians.
    fn as_angle(&mut self, argument: Calculation) -> Calculation {
        let value = super::evaluate(self.reader, &argument)
            .ok()
            .filter(|_| argument.is_plain());
        let value = value.and_then(|value| value.quantity.token.number().cloned());
        let Some(value) = value.filter(|value| !value.is_zero() && value.to_rational().is_some())
        else {
            return argument;
        };
        let is_past_a_turn = value.abs().compare(&7.into()).is_ge();
        let unit = match self.reader.degree().zip(self.reader.radian()) {
            Some((degree, _)) if self.choices.either(Doubt::Degrees, is_past_a_turn) => degree,
            Some((_, radian)) => radian,
            None => return argument,
        };
        match argument {
            Calculation::Operand { token, .. } if token.as_input().is_none() => {
                Calculation::Operand { token, unit }
            }
            number => Calculation::WithUnit {
                number: Box::new(number),
                unit,
            },
        }
    }

    fn covered(
        &mut self,
        value: &Expression<'_>,
        coverage: &Coverage,
        mark: Piece<'_>,
    ) -> Result<Calculation, CalculationError> {
        let (mut operand, mut was_standard) = (self.expression(value)?, false);
        inputs::amend(&mut operand, |input| {
            was_standard = input.coverage == Coverage::Standard;
            input.coverage = coverage.clone();
        });
        if was_standard && (value.is_literal() || value.has_spread()) {
            Ok(operand)
        } else {
            Err(mark.error(SyntaxProblem::LooseCoverage).into())
        }
    }

    pub(super) fn evaluated(
        &mut self,
        expression: &Expression<'_>,
    ) -> Result<Quantity, CalculationError> {
        Ok(super::evaluate(self.reader, &self.expression(expression)?)?.quantity)
    }

    fn boxed(&mut self, expression: &Expression<'_>) -> Result<Box<Calculation>, CalculationError> {
        self.expression(expression).map(Box::new)
    }

    /// The root sign of `√100 Hz` may cover the unit too.
    fn with_unit(
        &mut self,
        written: &Expression<'_>,
        unit: &WrittenUnit<'_>,
    ) -> Result<Calculation, CalculationError> {
        if let Expression::Root(inner) = written
            && let Expression::Quantity {
                value: Some(value),
                unit: None,
            } = **inner
            && value.before().ends_with('√')
            && self.choices.either(Doubt::Root(value.start), true)
        {
            return Ok(Calculation::Root(Box::new(
                self.quantity(Some(value), Some(unit))?.into(),
            )));
        }
        let number = self.boxed(written)?;
        let unit = self.unit(unit, self.purpose)?;
        // In `(10 ± 0.2) V` the input is a voltage.
        if let Calculation::Operand { token, .. } = &*number
            && let Some(input) = token.as_input()
            && (written.is_literal() || written.has_spread())
            && !number.has_unit()
        {
            let input = UncertainInput {
                unit: unit.clone(),
                ..input.clone()
            };
            return Ok(Quantity::new(input.into(), unit).into());
        }
        Ok(Calculation::WithUnit { number, unit })
    }

    fn chain(
        &mut self,
        written: &Expression<'_>,
        further: &[(Operation, Expression<'_>)],
    ) -> Result<Calculation, CalculationError> {
        let mut first = self.operand(written)?;
        let mut rest = Vec::new();
        for (operation, operand) in further {
            // Dividing by a unit is usual, as in `(2 m + 3 m)/s`, unless it could have been a name.
            let is_divisor = *operation == Operation::Division && !self.has_definitions;
            let operand = match is_divisor {
                true => self.expression(operand)?,
                false => self.operand(operand)?,
            };
            rest.push((*operation, operand));
        }
        if let Some(product) = per_cent::as_share(self.reader, &first, &mut rest, self.choices) {
            return Ok(product);
        }
        points::settle_chain(self.reader, &mut first, &mut rest, self.choices);
        Ok(Calculation::Chain {
            first: Box::new(first),
            rest,
        })
    }

    /// A unit with no value before it, as in `R * 300 K`, is rather meant as a constant or a name.
    fn operand(&mut self, written: &Expression<'_>) -> Result<Calculation, CalculationError> {
        let operand = self.expression(written)?;
        let is_level = matches!(
            operand,
            Calculation::Operand {
                token: Token::Text(_),
                ..
            }
        );
        if matches!(written, Expression::Quantity { value: None, .. }) && !is_level {
            self.choices.demote(Likelihood::Unconfirmed);
        }
        Ok(operand)
    }
}
