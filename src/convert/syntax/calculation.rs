//! The grammar of calculations. A value and its unit bind more tightly than any operator.

use super::cursor::{Cursor, digit_count, word_length};
use super::error::{SyntaxError, SyntaxProblem};
use super::tree::{Expression, MathFunction, Relation, WrittenUnit};
use super::unit::{self, Setting};
use super::value::{number_length, starts_with_pi};
use super::{coverage, mixed};
use crate::convert::time;
use crate::convert::token::means_missing;
use crate::model::Operation;

const MAX_NESTING: usize = 32;
const MINUS: &[&str] = &["-", "−"];
const PLUS_MINUS: &[&str] = &["±", "+/-", "+/−", "+- "];
const RELATIONS: [(&[&str], Relation); 6] = [
    (&["<=", "≤"], Relation::AtMost),
    (&[">=", "≥"], Relation::AtLeast),
    (&["!=", "≠"], Relation::Unequal),
    (&["==", "="], Relation::Equal),
    (&["<"], Relation::Less),
    (&[">"], Relation::Greater),
];
const SUMS: Operators = [
    (&["+"], Operation::Addition),
    (MINUS, Operation::Subtraction),
];
const PRODUCTS: Operators = [
    (&["*", "×", "·", "⋅"], Operation::Multiplication),
    (&["/", "÷"], Operation::Division),
];

/// The operations of one precedence, each with the ways of writing it.
type Operators = [(&'static [&'static str], Operation); 2];
type ParsedExpression<'t> = Result<Expression<'t>, SyntaxError>;

/// The words that start at the bytes in `names` stand for values.
pub fn whole<'t>(cursor: &mut Cursor<'t>, names: &[usize]) -> ParsedExpression<'t> {
    let mut parser = CalculationParser {
        cursor,
        names,
        depth: 0,
    };
    let expression = parser.comparison()?;
    if parser.cursor.rest().trim().is_empty() {
        Ok(expression)
    } else {
        Err(parser.unexpected())
    }
}

struct CalculationParser<'c, 't> {
    cursor: &'c mut Cursor<'t>,
    names: &'c [usize],
    depth: usize,
}

impl<'t> CalculationParser<'_, 't> {
    fn comparison(&mut self) -> ParsedExpression<'t> {
        let left = self.sum()?;
        let Some((_, relation)) = RELATIONS
            .into_iter()
            .find(|(marks, _)| self.cursor.eat_after_space(marks))
        else {
            return Ok(left);
        };
        Ok(Expression::Comparison {
            left: Box::new(left),
            relation,
            right: Box::new(self.sum()?),
        })
    }

    fn sum(&mut self) -> ParsedExpression<'t> {
        self.chain(SUMS, Self::product)
    }

    fn product(&mut self) -> ParsedExpression<'t> {
        self.chain(PRODUCTS, Self::power)
    }

    fn chain(
        &mut self,
        operators: Operators,
        operand: fn(&mut Self) -> ParsedExpression<'t>,
    ) -> ParsedExpression<'t> {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(operation) = self.operator(operators, rest.last())? {
            let after_operator = *self.cursor;
            let next = operand(self)?;
            if is_range(rest.last().map_or(&first, |(_, last)| last), &next) {
                return Err(after_operator.error(SyntaxProblem::Range));
            }
            rest.push((operation, next));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Expression::Chain {
                first: Box::new(first),
                rest,
            }
        })
    }

    /// A name, π or a call multiplies what stands before it, as in `2 x` and `r cos(φ)`.
    fn operator(
        &mut self,
        operators: Operators,
        last: Option<&(Operation, Expression<'t>)>,
    ) -> Result<Option<Operation>, SyntaxError> {
        let written = operators
            .into_iter()
            .find(|(marks, _)| self.cursor.eat_after_space(marks));
        if written.is_some() || operators != PRODUCTS {
            return Ok(written.map(|(_, operation)| operation));
        }
        let mut ahead = *self.cursor;
        ahead.skip_space();
        let is_factor = self.names.contains(&ahead.at)
            || starts_with_pi(&ahead)
            || ahead.rest().starts_with("sqrt(")
            || ahead.rest().starts_with('√')
            || MathFunction::called_at(ahead.rest()).is_some();
        if !is_factor {
            return Ok(None);
        }
        match last {
            Some((Operation::Division, _)) => Err(ahead.error(SyntaxProblem::ProductAfterDivisor)),
            _ => Ok(Some(Operation::Multiplication)),
        }
    }

    fn nested(&mut self, part: fn(&mut Self) -> ParsedExpression<'t>) -> ParsedExpression<'t> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self
                .cursor
                .error(SyntaxProblem::TooDeep { limit: MAX_NESTING }));
        }
        let parsed = part(self);
        self.depth -= 1;
        parsed
    }

    fn power(&mut self) -> ParsedExpression<'t> {
        self.cursor.skip_space();
        // The sign of `-2^x` is that of the power.
        let mut after_number = *self.cursor;
        after_number.at += number_length(self.cursor);
        let is_apart =
            after_number.at == self.cursor.at || after_number.eat_after_space(&["^", "**"]);
        if is_apart && self.cursor.eat(MINUS) {
            return Ok(Expression::Negation(Box::new(self.nested(Self::power)?)));
        }
        let base = self.nested(Self::primary)?;
        let mut ahead = *self.cursor;
        let exponent = if let Ok(whole) = ahead.take_raised().parse() {
            *self.cursor = ahead;
            Expression::Whole(whole)
        } else if self.cursor.eat_after_space(&["^", "**"]) {
            self.nested(Self::power)?
        } else {
            return Ok(base);
        };
        Ok(Expression::Chain {
            first: Box::new(base),
            rest: vec![(Operation::Power, exponent)],
        })
    }

    fn primary(&mut self) -> ParsedExpression<'t> {
        let rest = self.cursor.rest();
        if let Some(length) = time::length_at_start(rest) {
            let instant = self.cursor.take(length);
            self.cursor.eat_after_space(&[time::CALENDAR]);
            return Ok(Expression::Instant(instant));
        }
        if time::resembles_date(rest) {
            return Err(self.cursor.error(SyntaxProblem::LooseDate));
        }
        let number = if self.cursor.eat(&["("]) {
            let inner = self.bracketed()?;
            self.with_power_of_ten(inner)
        } else if self.cursor.eat(&["sqrt(", "√("]) {
            Expression::Root(Box::new(self.bracketed()?))
        } else if let Some((function, length)) = MathFunction::called_at(rest) {
            self.cursor.at += length;
            Expression::Call(function, Box::new(self.bracketed()?))
        } else if self.names.contains(&self.cursor.at) {
            Expression::Name(self.cursor.take(word_length(rest)))
        } else if rest.starts_with('√') && !self.unit_follows() {
            self.root_of_number()?
        } else {
            let measurement = self.measurement()?;
            if !coverage::starts_with_mark(self.cursor.rest()) {
                return Ok(measurement);
            }
            measurement
        };
        let number = self.with_coverage(number)?;
        // A solidus after a bracket divides, as it would after any other operand.
        if self.cursor.rest().trim_start().starts_with('/') {
            return Ok(number);
        }
        match self.unit()? {
            Some(unit) => self.with_coverage(Expression::WithUnit {
                number: Box::new(number),
                unit,
            }),
            None => Ok(number),
        }
    }

    /// The `e-3` of `(1.5 ± 0.1)e-3` is no power of the elementary charge.
    fn with_power_of_ten(&mut self, inner: Expression<'t>) -> Expression<'t> {
        let mut ahead = *self.cursor;
        if matches!(inner, Expression::Uncertain { .. }) && ahead.eat(&["e", "E"]) {
            let start = ahead.at;
            ahead.eat(&["-", "+"]);
            ahead.at += digit_count(ahead.rest());
            if let Ok(exponent) = ahead.since(start).text().parse() {
                *self.cursor = ahead;
                return Expression::Scaled(Box::new(inner), exponent);
            }
        }
        Expression::Bracket(Box::new(inner))
    }

    fn with_coverage(&mut self, value: Expression<'t>) -> ParsedExpression<'t> {
        let mut at_mark = *self.cursor;
        at_mark.skip_space();
        Ok(match coverage::mark(self.cursor)? {
            Some(own) => Expression::Covered(Box::new(value), own, self.cursor.since(at_mark.at)),
            None => value,
        })
    }

    fn unit_follows(&self) -> bool {
        unit::follows(self.cursor, Setting::InCalculation(self.names))
    }

    /// What stands between brackets, of which the first has been passed.
    fn bracketed(&mut self) -> ParsedExpression<'t> {
        let inner = self.comparison()?;
        if self.cursor.eat_after_space(&[")"]) {
            Ok(inner)
        } else if self.cursor.rest().trim().is_empty() {
            self.cursor.skip_space();
            Err(self.cursor.error(SyntaxProblem::UnclosedBracket))
        } else {
            Err(self.unexpected())
        }
    }

    /// `√2`. The sign covers the digits alone, so `√3/2` is not the root of a fraction.
    fn root_of_number(&mut self) -> ParsedExpression<'t> {
        self.cursor.eat(&["√"]);
        let rest = self.cursor.rest();
        if self.names.contains(&self.cursor.at) {
            let name = Expression::Name(self.cursor.take(word_length(rest)));
            return Ok(Expression::Root(Box::new(name)));
        }
        let length = rest
            .find(|c: char| !c.is_ascii_digit() && c != '.')
            .unwrap_or(rest.len());
        if length == 0 {
            return Err(self.cursor.error(SyntaxProblem::ExpectedValue));
        }
        let value = Some(self.cursor.take(length));
        Ok(Expression::Root(Box::new(Expression::Quantity {
            value,
            unit: None,
        })))
    }

    /// A quantity, and its uncertainty if it has one.
    fn measurement(&mut self) -> ParsedExpression<'t> {
        let value = match mixed::portions(self.cursor) {
            Some(portions) => Expression::Mixed(portions),
            None => self.quantity()?,
        };
        if !self.cursor.eat_after_space(PLUS_MINUS) {
            return Ok(value);
        }
        let is_bracketed = self.cursor.eat_after_space(&["("]);
        let mut spreads = vec![self.spread()?];
        while is_bracketed && self.cursor.eat_after_space(&["+"]) {
            spreads.push(self.spread()?);
        }
        if !is_bracketed && self.may_add_to_spread() {
            self.cursor.eat_after_space(&["+"]);
            return Err(self.cursor.error(SyntaxProblem::SumAfterUncertainty));
        }
        if is_bracketed && !self.cursor.eat_after_space(&[")"]) {
            return Err(self.cursor.error(SyntaxProblem::UnclosedBracket));
        }
        Ok(Expression::Uncertain {
            value: Box::new(value),
            spreads,
        })
    }

    /// Whether `+ 3 mV` follows. A name, or a value with an uncertainty of its own, is an operand.
    fn may_add_to_spread(&self) -> bool {
        let mut ahead = *self.cursor;
        let mut parser = CalculationParser {
            cursor: &mut ahead,
            names: self.names,
            depth: self.depth,
        };
        parser.cursor.eat_after_space(&["+"])
            && parser.spread().is_ok()
            && !parser.cursor.eat_after_space(PLUS_MINUS)
    }

    fn spread(&mut self) -> ParsedExpression<'t> {
        self.cursor.skip_space();
        if number_length(self.cursor) == 0 {
            return Err(self.cursor.error(SyntaxProblem::ExpectedValue));
        }
        self.quantity()
    }

    fn quantity(&mut self) -> ParsedExpression<'t> {
        let rest = self.cursor.rest();
        let word = &rest[..word_length(rest)];
        let value = match number_length(self.cursor) {
            0 if means_missing(word) => Some(self.cursor.take(word.len())),
            0 => None,
            length => Some(self.cursor.take(length)),
        };
        match (value, self.unit()?) {
            (None, None) => Err(self.cursor.error(SyntaxProblem::ExpectedValue)),
            (value, unit) => Ok(Expression::Quantity { value, unit }),
        }
    }

    fn unit(&mut self) -> Result<Option<WrittenUnit<'t>>, SyntaxError> {
        if !self.unit_follows() {
            return Ok(None);
        }
        let product = unit::product(self.cursor, Setting::InCalculation(self.names))?;
        let mut origin = None;
        if self.cursor.eat_after_space(&["since "]) {
            self.cursor.skip_space();
            let length = time::length_at_start(self.cursor.rest());
            let length = length.ok_or_else(|| self.cursor.error(SyntaxProblem::ExpectedDate))?;
            origin = Some(self.cursor.take(length));
        }
        Ok(Some(WrittenUnit { product, origin }))
    }

    /// The error for whatever stands where an operator should.
    fn unexpected(&mut self) -> SyntaxError {
        let name_start = self
            .cursor
            .passed()
            .trim_end_matches(char::is_alphanumeric)
            .len();
        let name = self.cursor.since(name_start);
        if self.cursor.rest().starts_with('(') && name.text().starts_with(char::is_alphabetic) {
            return name.error(SyntaxProblem::UnknownFunction(name.text().into()));
        }
        self.cursor.skip_space();
        self.cursor
            .error(match self.cursor.rest().chars().next().unwrap_or(' ') {
                '0'..='9' => SyntaxProblem::ExpectedOperator,
                other => SyntaxProblem::Unexpected(other),
            })
    }
}

/// Whether two operands are written as `4-20 mA` or `20 °C-25 °C`, with nothing round the hyphen.
fn is_range(left: &Expression<'_>, right: &Expression<'_>) -> bool {
    let (
        Expression::Quantity {
            value: Some(low),
            unit: left_unit,
        },
        Expression::Quantity {
            value: Some(high),
            unit: Some(right_unit),
        },
    ) = (left, right)
    else {
        return false;
    };
    let left_end = left_unit
        .as_ref()
        .map_or(low.end, |unit| unit.product.piece().end);
    let has_one_unit = left_unit
        .as_ref()
        .is_none_or(|unit| unit.product.piece().text() == right_unit.product.piece().text());
    let [low_value, high_value] = [low, high].map(|value| value.text().parse::<f64>().ok());
    &low.source[left_end..high.start] == "-"
        && has_one_unit
        && (left_unit.is_none() || low_value < high_value)
}
