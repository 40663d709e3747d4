//! One value as it is typed, with its unit and its uncertainty.

use super::cursor::{Cursor, first_word};
use super::error::{SyntaxError, SyntaxProblem};
use super::number::{PLUS_MINUS, Position, starts_number};
use super::parser::{Parser, Setting};
use super::tree::{Expression, Spread, WrittenUnit};
use crate::convert::choices::Likelihood::Plain;
use crate::convert::token::means_missing;

/// What stands before a word that is both a name and the symbol of a unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum After {
    /// `3 m` may be either.
    Number,
    /// `3.0 ± 0.1 m` is in metres.
    Uncertainty,
    /// `π m` and `x m` are products.
    Symbol,
}

/// The number of a bare tolerance such as `±0.5`.
pub fn tolerance(text: &str) -> Option<&str> {
    let mut cursor = Cursor::new(text).ok()?;
    eat_tolerance_sign(&mut cursor).then(|| cursor.rest().trim())
}

fn eat_tolerance_sign(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat_after_space(PLUS_MINUS) || cursor.eat_after_space(&["+-"])
}

impl<'t> Parser<'_, 't> {
    pub(super) fn eat_tolerance_sign(&mut self) -> bool {
        eat_tolerance_sign(&mut self.cursor)
    }

    /// `10 V`, `5 ft 3 in`, `10`, or `V`.
    pub(super) fn quantity(&mut self, position: Position) -> Result<Expression<'t>, SyntaxError> {
        if let Some(portions) = self.portions() {
            return Ok(Expression::Mixed(portions));
        }
        let word = first_word(self.cursor.rest());
        let value = match self.number(position) {
            None if means_missing(word) => Some(self.cursor.take(word.len())),
            number => number,
        };
        if position == Position::Exponent && value.is_some() {
            return Ok(Expression::Quantity { value, unit: None });
        }
        let after = match value.map_or("", |value| value.text()) {
            text if text.ends_with(['π', 'i']) => After::Symbol,
            text if text.contains('(') => After::Uncertainty,
            _ => After::Number,
        };
        match (value, self.unit_after(after)?) {
            (None, None) => Err(self.cursor.error(SyntaxProblem::ExpectedValue)),
            (value, unit) => Ok(Expression::Quantity { value, unit }),
        }
    }

    /// A value with the uncertainty that follows it, if any does: `± 5 mV`, `(± 3 %)`, or
    /// `± (0.1 % + 5 mV)`.
    pub(super) fn with_spreads(
        &mut self,
        value: Expression<'t>,
    ) -> Result<Expression<'t>, SyntaxError> {
        let start = self.cursor;
        let mut is_bracketed = self.cursor.eat_after_space(&["("]);
        if !self.eat_plus_minus(is_bracketed) {
            self.cursor = start;
            return Ok(value);
        }
        is_bracketed = is_bracketed || self.cursor.eat_after_space(&["("]);
        let mut spreads = vec![self.spread_with_factors(is_bracketed)?];
        while (is_bracketed || self.adds_to(&spreads[spreads.len() - 1]))
            && self.cursor.eat_after_space(&["+"])
        {
            spreads.push(self.spread_with_factors(is_bracketed)?);
        }
        if is_bracketed && !self.cursor.eat_after_space(&[")"]) {
            return Err(self.cursor.error(SyntaxProblem::UnclosedBracket));
        }
        if self.cursor.clone().eat_after_space(&["^", "**"]) {
            self.cursor.skip_space();
            return Err(self.cursor.error(SyntaxProblem::PowerAfterUncertainty));
        }
        Ok(Expression::Uncertain {
            value: Box::new(value),
            spreads,
        })
    }

    /// `5+-3` may as well be a sum.
    fn eat_plus_minus(&mut self, is_bracketed: bool) -> bool {
        let mut ahead = self.cursor;
        let is_there = ahead.eat_after_space(PLUS_MINUS)
            || (ahead.eat_after_space(&["+-"])
                && starts_number(&ahead)
                && (is_bracketed
                    || self.setting == Setting::Value
                    || self.decides(ahead.at - 1, Plain, Plain)));
        if is_there {
            self.cursor = ahead;
        }
        is_there
    }

    /// Whether this reading takes the `+ 3 mV` of `5 V ± 1 % + 3 mV` for a term of the uncertainty.
    /// Data sheets add a relative term to an absolute one. Any other is an operand.
    fn adds_to(&mut self, last: &Spread<'t>) -> bool {
        let next = self.peek(|parser| {
            let next = parser
                .cursor
                .eat_after_space(&["+"])
                .then(|| parser.spread())?
                .ok()?;
            let is_uncertain = next.size.text().contains('(') || parser.eat_tolerance_sign();
            (!is_uncertain).then_some(next)
        });
        let is_relative = |spread: &Spread<'_>| {
            let unit = spread.unit.as_ref().map(|unit| unit.piece.text());
            unit.is_some_and(|unit| self.vocabulary.is_dimensionless(unit))
        };
        next.is_some_and(|next| is_relative(last) != is_relative(&next))
            && self.decides(self.cursor.at, Plain, Plain)
    }

    fn spread(&mut self) -> Result<Spread<'t>, SyntaxError> {
        self.cursor.skip_space();
        let size = self.number(Position::Spread);
        let size = size.ok_or_else(|| self.cursor.error(SyntaxProblem::ExpectedValue))?;
        let unit = self.unit_after(After::Uncertainty)?;
        Ok(Spread {
            size,
            factors: Vec::new(),
            unit,
        })
    }

    /// The `/√3` of `10 V ± 0.01 V/√3` may divide the uncertainty or the whole. A number that
    /// stands apart, as in `10 V ± 0.01 V * 3`, is an operand.
    fn spread_with_factors(&mut self, is_bracketed: bool) -> Result<Spread<'t>, SyntaxError> {
        let mut spread = self.spread()?;
        loop {
            let start = self.cursor;
            let is_settled = is_bracketed || !spread.factors.is_empty();
            if let Some((operation, factor)) = self.plain_factor()
                && (is_settled
                    || !start.rest().starts_with(' ')
                    || matches!(factor, Expression::Root(_)))
                && let Ok(unit) = self.unit_after(After::Uncertainty)
                && (unit.is_none() || spread.unit.is_none())
                && !self.peek(Self::eat_tolerance_sign)
                && (is_settled || self.decides(start.at, Plain, Plain))
            {
                spread.factors.push((operation, factor));
                spread.unit = spread.unit.or(unit);
            } else {
                self.cursor = start;
                return Ok(spread);
            }
        }
    }

    /// The unit of an operand, if one comes next.
    pub(super) fn unit_after(
        &mut self,
        after: After,
    ) -> Result<Option<WrittenUnit<'t>>, SyntaxError> {
        let word = first_word(self.cursor.rest().trim_start());
        let name = self.names.iter().position(|name| *name == word);
        match (name, after) {
            (Some(_), After::Symbol) => Ok(None),
            (Some(index), After::Uncertainty) if self.vocabulary.is_unit(word) => {
                let hidden = self.names.remove(index);
                let unit = self.unit_of_operand();
                self.names.insert(index, hidden);
                unit
            }
            _ => self.unit_of_operand(),
        }
    }
}
