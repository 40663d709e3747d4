//! The grammar of calculations. A value and its unit bind more tightly than any operator.

use super::coverage;
use super::cursor::{digit_count, first_word};
use super::error::{SyntaxError, SyntaxProblem};
use super::measurement::After;
use super::number::{MINUS, Position, starts_with_pi};
use super::parser::Parser;
use super::tree::{Expression, MathFunction, Piece, Relation};
use crate::convert::choices::Likelihood::{self, Fallback, LessLikely, Plain};
use crate::convert::time;
use crate::model::Operation;

const MAX_NESTING: usize = 32;
const TIMES: &[&str] = &["*", "×", "·", "⋅"];
const POWER: &[&str] = &["^", "**"];
const RELATIONS: [(&[&str], Relation); 6] = [
    (&["<=", "≤"], Relation::AtMost),
    (&[">=", "≥"], Relation::AtLeast),
    (&["!=", "≠"], Relation::Unequal),
    (&["==", "="], Relation::Equal),
    (&["<"], Relation::Less),
    (&[">"], Relation::Greater),
];

type ParsedExpression<'t> = Result<Expression<'t>, SyntaxError>;

impl<'t> Parser<'_, 't> {
    pub(super) fn comparison(&mut self) -> ParsedExpression<'t> {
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
        let (first, mut rest) = (self.product()?, Vec::new());
        loop {
            let is_arrow = self.cursor.rest().trim_start().starts_with("->");
            let operation = if self.cursor.eat_after_space(&["+"]) {
                Operation::Addition
            } else if !is_arrow && self.cursor.eat_after_space(MINUS) {
                Operation::Subtraction
            } else {
                return Ok(Expression::chain(first, rest));
            };
            let after_operator = self.cursor;
            let next = self.product()?;
            if rest.is_empty() && is_range(&first, &next) {
                return Err(after_operator.error(SyntaxProblem::Range));
            }
            if is_pair_of_limits(operation, self.cursor.since(after_operator.at).text()) {
                return Err(after_operator.error(SyntaxProblem::PairOfLimits));
            }
            rest.push((operation, next));
        }
    }

    fn product(&mut self) -> ParsedExpression<'t> {
        let (mut first, mut rest) = (self.power(Position::Leading)?, Vec::new());
        let (mut are_numbers, mut follows_divisor) = (first.is_number(), false);
        while let Some(operation) = self.product_operator(follows_divisor)? {
            follows_divisor = operation == Operation::Division;
            let start = self.cursor.at;
            let next = self.power(match are_numbers {
                _ if follows_divisor => Position::Divisor,
                true => Position::Leading,
                false => Position::Factor,
            })?;
            if follows_divisor && are_numbers && self.covers_quotient(&next, start) {
                let numerator = Expression::chain(first, std::mem::take(&mut rest));
                first = next.with_numerator(numerator);
                (are_numbers, follows_divisor) = (first.is_number(), false);
            } else {
                are_numbers &= next.is_number();
                rest.push((operation, next));
            }
        }
        Ok(Expression::chain(first, rest))
    }

    /// An operator and a number with no unit or uncertainty, if they come next.
    pub(super) fn plain_factor(&mut self) -> Option<(Operation, Expression<'t>)> {
        let operation = self.product_operator(false).ok()??;
        let factor = self.power(Position::Exponent).ok()?;
        factor.is_number().then_some((operation, factor))
    }

    /// Whether this reading takes a divisor's unit or uncertainty for that of the whole quotient.
    /// `400/√3 V` is in volts and `1/50 Hz` may be, but `1/0.02 s` is seldom in seconds.
    fn covers_quotient(&mut self, divisor: &Expression<'t>, start: usize) -> bool {
        let (covers, divides) = match divisor {
            Expression::Quantity {
                value: Some(value),
                unit: Some(_),
            } => (likelihood_below(*value), Plain),
            Expression::Uncertain { value, .. } => match &**value {
                Expression::Quantity { value, .. } => {
                    (value.map_or(Fallback, likelihood_below), Plain)
                }
                _ => return false,
            },
            Expression::WithUnit { number, .. } if number.has_spread() => (Fallback, Plain),
            Expression::WithUnit { number, .. } if number.is_number() => (Plain, LessLikely),
            _ => return false,
        };
        self.decides(start, covers, divides)
    }

    /// A name, π or a call multiplies what stands before it, as in `2 x` and `r cos(φ)`.
    fn product_operator(
        &mut self,
        follows_divisor: bool,
    ) -> Result<Option<Operation>, SyntaxError> {
        let rest = self.cursor.rest().trim_start();
        if self.cursor.eat_after_space(&["/", "÷", "⁄"]) {
            return Ok(Some(Operation::Division));
        }
        let signs = if self.is_times_sign(rest) {
            &["x"]
        } else {
            TIMES
        };
        if self.cursor.eat_after_space(signs) {
            return Ok(Some(Operation::Multiplication));
        }
        let ahead = self.cursor.before(rest);
        let is_factor = self.names.contains(&first_word(rest))
            || starts_with_pi(&ahead)
            || rest.starts_with("sqrt(")
            || rest.starts_with('√')
            || MathFunction::called_at(rest).is_some();
        if is_factor && follows_divisor {
            return Err(ahead.error(SyntaxProblem::ProductAfterDivisor));
        }
        Ok(is_factor.then_some(Operation::Multiplication))
    }

    fn power(&mut self, position: Position) -> ParsedExpression<'t> {
        self.cursor.skip_space();
        // The sign of `-2^x` is that of the power.
        let has_own_sign = |parser: &mut Self| {
            parser.number(position).is_some()
                && parser.cursor.take_raised().is_empty()
                && !parser.cursor.eat_after_space(POWER)
        };
        if self.cursor.clone().eat(MINUS) && !self.peek(has_own_sign) {
            self.cursor.eat(MINUS);
            let inner = self.nested(MAX_NESTING, |parser| parser.power(position))?;
            return Ok(Expression::Negation(Box::new(inner)));
        }
        let base = self.nested(MAX_NESTING, |parser| parser.primary(position))?;
        let mut ahead = self.cursor;
        let exponent = if let Ok(whole) = ahead.take_raised().parse() {
            self.cursor = ahead;
            Expression::Whole(whole)
        } else if self.cursor.eat_after_space(POWER) {
            self.nested(MAX_NESTING, |parser| parser.power(Position::Exponent))?
        } else {
            return Ok(base);
        };
        let power = Expression::chain(base, vec![(Operation::Power, exponent)]);
        // The unit of `10^-7.4 mol/L` is that of the power.
        match position != Position::Exponent && power.is_number() {
            true => self.with_further_unit(power),
            false => Ok(power),
        }
    }

    fn primary(&mut self, position: Position) -> ParsedExpression<'t> {
        let rest = self.cursor.rest();
        if let Some(length) = time::length_at_start(rest) {
            let instant = self.cursor.take(length);
            self.cursor.eat_after_space(&[time::CALENDAR]);
            return Ok(Expression::Instant(instant));
        }
        if time::resembles_date(rest) {
            return Err(self.cursor.error(SyntaxProblem::LooseDate));
        }
        let mut value = if self.cursor.eat(&["("]) {
            let inner = self.bracketed()?;
            self.with_power_of_ten(inner, position)
        } else if self.cursor.eat(&["sqrt(", "√("]) {
            Expression::Root(Box::new(self.bracketed()?))
        } else if let Some((function, length)) = MathFunction::called_at(rest) {
            self.cursor.at += length;
            Expression::Call(function, Box::new(self.bracketed()?))
        } else if let Some(name) = self.name() {
            name
        } else if let Some(root) = self.root_of_number() {
            root
        } else {
            self.quantity(position)?
        };
        // The ± of `x^2 ± 1` is not the exponent's.
        if position == Position::Exponent {
            return Ok(value);
        }
        if !matches!(value, Expression::Quantity { .. } | Expression::Mixed(_)) {
            value = self.with_further_unit(value)?;
        }
        value = self.with_spreads(value)?;
        value = self.with_coverage(value)?;
        // The unit may come last: `10 ± 0.2 (k=2) V`, `432 (± 3 %) V`.
        if matches!(
            value,
            Expression::Covered(..) | Expression::Uncertain { .. }
        ) {
            value = self.with_further_unit(value)?;
        }
        self.with_coverage(value)
    }

    /// A solidus after a bracket divides, as it would after any other operand.
    fn with_further_unit(&mut self, value: Expression<'t>) -> ParsedExpression<'t> {
        let after = match &value {
            _ if self.cursor.rest().trim_start().starts_with('/') => return Ok(value),
            Expression::Name(_) => After::Symbol,
            _ if value.has_spread() => After::Uncertainty,
            _ => After::Number,
        };
        Ok(match self.unit_after(after)? {
            Some(unit) => value.with_unit(unit),
            None => value,
        })
    }

    fn name(&mut self) -> Option<Expression<'t>> {
        let word = first_word(self.cursor.rest());
        let is_name = self.names.contains(&word);
        is_name.then(|| Expression::Name(self.cursor.take(word.len())))
    }

    /// The `e-3` of `(1.5 ± 0.1)e-3` is no power of the elementary charge, and the `×10⁻³` of
    /// `(1.5 ± 0.1)×10⁻³` is part of the value too.
    fn with_power_of_ten(&mut self, inner: Expression<'t>, position: Position) -> Expression<'t> {
        let mut ahead = self.cursor;
        let may_be_times =
            inner.is_number() && matches!(position, Position::Leading | Position::Factor);
        let is_times = may_be_times && ahead.eat_after_space(&["×10", "× 10"]);
        let mut exponent = if is_times {
            ahead.take_raised()
        } else {
            String::new()
        };
        if exponent.is_empty() && ahead.eat(if is_times { &["^"] } else { &["e", "E"] }) {
            let start = ahead.at;
            ahead.eat(&["-", "+"]);
            ahead.at += digit_count(ahead.rest());
            exponent = ahead.since(start).text().into();
        }
        match (exponent.parse(), &inner) {
            (Ok(exponent), Expression::Uncertain { .. })
                if !ahead.rest().starts_with(['.', '^']) =>
            {
                self.cursor = ahead;
                Expression::Scaled(Box::new(inner), exponent)
            }
            _ => Expression::Bracket(Box::new(inner)),
        }
    }

    fn with_coverage(&mut self, value: Expression<'t>) -> ParsedExpression<'t> {
        let mut at_mark = self.cursor;
        at_mark.skip_space();
        Ok(match coverage::mark(&mut self.cursor)? {
            Some(coverage) => {
                Expression::Covered(Box::new(value), coverage, self.cursor.since(at_mark.at))
            }
            None => value,
        })
    }

    /// What stands between brackets, of which the first has been passed.
    fn bracketed(&mut self) -> ParsedExpression<'t> {
        let inner = self.comparison()?;
        if self.cursor.eat_after_space(&[")"]) {
            Ok(inner)
        } else if self.cursor.is_at_end() {
            self.cursor.skip_space();
            Err(self.cursor.error(SyntaxProblem::UnclosedBracket))
        } else {
            Err(self.unexpected())
        }
    }

    /// `√2`. The sign covers the digits alone, so `√3/2` is not the root of a fraction.
    fn root_of_number(&mut self) -> Option<Expression<'t>> {
        let rest = self.cursor.rest().strip_prefix('√')?;
        let digits = rest.find(|c: char| !c.is_ascii_digit() && c != '.');
        let length = digits.unwrap_or(rest.len());
        if length == 0 && !self.names.contains(&first_word(rest)) {
            return None;
        }
        self.cursor = self.cursor.before(rest);
        let inner = self.name().unwrap_or_else(|| Expression::Quantity {
            value: Some(self.cursor.take(length)),
            unit: None,
        });
        Some(Expression::Root(Box::new(inner)))
    }

    /// The error for whatever stands where an operator should.
    pub(super) fn unexpected(&mut self) -> SyntaxError {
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

/// How likely a number is to be a denominator, and not the value of a quantity that divides.
fn likelihood_below(number: Piece<'_>) -> Likelihood {
    match number.text().contains(['.', ',', '(', 'e', 'E']) {
        true => Fallback,
        false => LessLikely,
    }
}

/// Whether a term is written as the `+0.02/-0.01` or `-0/+0.1` of a drawing. `+/-` is a ±.
fn is_pair_of_limits(operation: Operation, term: &str) -> bool {
    let opposite = if operation == Operation::Addition {
        MINUS
    } else {
        &["+"]
    };
    term.split_once('/').is_some_and(|(first, second)| {
        first.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            && !first.ends_with('+')
            && opposite
                .iter()
                .any(|sign| second.trim_start().starts_with(sign))
    })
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
    let left_end = left_unit.as_ref().map_or(low.end, |unit| unit.piece.end);
    let has_one_unit = left_unit
        .as_ref()
        .is_none_or(|unit| unit.piece.text() == right_unit.piece.text());
    let [low_value, high_value] = [low, high].map(|value| value.text().parse::<f64>().ok());
    ["-", "–"].contains(&&low.source[left_end..high.start])
        && has_one_unit
        && !high.text().contains('/')
        && (left_unit.is_none()
            || low_value
                .zip(high_value)
                .is_some_and(|(low, high)| low < high))
}
