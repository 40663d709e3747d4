//! A function prepared for many values, in quick arithmetic that knows its own error.

use super::evaluate::Sloped;
use super::syntax::{Elementary, Expr, Operator};
use crate::number::{Ball, Number};

/// A formula whose constant parts have been worked out.
#[derive(Clone, Debug)]
pub struct Estimator(QuickExpr);

#[derive(Clone, Debug)]
enum QuickExpr {
    Variable,
    Constant(Ball),
    Sum(Box<[QuickExpr; 2]>),
    Product(Box<[QuickExpr; 2]>),
    Call(fn(Ball) -> Ball, Box<QuickExpr>),
    Wrap(Box<[QuickExpr; 3]>),
}

impl Estimator {
    /// None for a table of levels.
    pub(super) fn new(body: &Expr) -> Option<Self> {
        QuickExpr::new(body).map(Self)
    }

    /// Outside the function's domain, the result is a ball of which nothing is known.
    pub fn apply(&self, x: Ball) -> Ball {
        self.0.at(x)
    }
}

impl QuickExpr {
    fn new(expr: &Expr) -> Option<Self> {
        if !has_variable(expr) {
            return Some(Self::constant(
                &expr.evaluate(&Sloped::constant(Number::zero())).ok()?.value,
            ));
        }
        Some(match expr {
            Expr::Variable => Self::Variable,
            Expr::Lookup | Expr::Literal(..) | Expr::Constant(..) => return None,
            Expr::Negate(inner) => Self::new(inner)?.through(|own| -own),
            Expr::Binary(operator, operands) => {
                let (left, right) = (Self::new(&operands[0])?, Self::new(&operands[1])?);
                match operator {
                    Operator::Add => Self::Sum(Box::new([left, right])),
                    Operator::Subtract => Self::Sum(Box::new([left, right.through(|own| -own)])),
                    Operator::Multiply => left.times(right),
                    Operator::Divide => left.times(right.through(Ball::recip)),
                    Operator::Power => left.raised_to(right),
                }
            }
            Expr::Call(function, argument) => {
                let inner = Self::new(argument)?;
                match function {
                    Elementary::Exp => inner.through(Ball::exp),
                    Elementary::Ln => inner.through(Ball::ln),
                    Elementary::Log10 => inner.through(Ball::ln).times(
                        Self::constant(&10.into())
                            .through(Ball::ln)
                            .through(Ball::recip),
                    ),
                    Elementary::Sqrt => {
                        inner.raised_to(Self::constant(&2.into()).through(Ball::recip))
                    }
                }
            }
            Expr::Wrap(arguments) => {
                let [value, low, high] = arguments.each_ref().map(Self::new);
                Self::Wrap(Box::new([value?, low?, high?]))
            }
        })
    }

    fn constant(value: &Number) -> Self {
        Self::Constant(Ball::of(value))
    }

    fn through(self, function: fn(Ball) -> Ball) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(function(value)),
            inner => Self::Call(function, Box::new(inner)),
        }
    }

    fn times(self, other: Self) -> Self {
        Self::Product(Box::new([self, other]))
    }

    fn raised_to(self, exponent: Self) -> Self {
        self.through(Ball::ln).times(exponent).through(Ball::exp)
    }

    fn at(&self, x: Ball) -> Ball {
        match self {
            Self::Variable => x,
            Self::Constant(value) => *value,
            Self::Sum(terms) => terms[0].at(x) + terms[1].at(x),
            Self::Product(factors) => factors[0].at(x) * factors[1].at(x),
            Self::Call(function, argument) => function(argument.at(x)),
            Self::Wrap(parts) => parts[0].at(x).wrapped(parts[1].at(x), parts[2].at(x)),
        }
    }
}

fn has_variable(expr: &Expr) -> bool {
    matches!(expr, Expr::Variable | Expr::Lookup) || expr.children().iter().any(has_variable)
}
