//! The registry's `lambda x: …` language: parsing, evaluation, analysis and printing.
//!
//! The text looks like Python but is only ever parsed here, never executed.

mod affine;
mod analyse;
mod estimate;
mod evaluate;
mod foreign_names;
mod misreading;
mod parse;
mod print;
mod rounding;
mod source;
mod syntax;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use affine::Affine;
pub use analyse::Shape;
pub use estimate::Estimator;
pub use evaluate::Sloped;
pub use foreign_names::foreign_names;
pub use misreading::{Misreading, invites_misreading, misread_as, without_powers_of_ten};
pub use print::Stacked;
pub use rounding::is_rounding_of;
pub use source::{Source, Template};
use syntax::Expr;

use crate::number::{ArithmeticError, Number, ReadError};

/// A registry function with its parameters filled in, ready to apply.
#[derive(Clone, Debug)]
pub struct Function {
    shape: Shape,
    body: Arc<Expr>,
}

/// Why the text of a function cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormulaError {
    #[error("{problem} at character {column}")]
    Syntax { problem: String, column: usize },
    #[error("“{0}” is neither a parameter nor a known constant")]
    Undefined(String),
    #[error("parameter {name}: {cause}")]
    Parameter {
        name: String,
        cause: Box<FormulaError>,
    },
    #[error("the function is a placeholder without a formula")]
    Placeholder,
    #[error(transparent)]
    Number(#[from] ReadError),
    #[error(transparent)]
    Arithmetic(#[from] ArithmeticError),
}

impl Function {
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The straight line that the function is, leaving aside any final wrap into a range.
    pub fn line(&self) -> Option<&Affine> {
        match &self.shape {
            Shape::Affine(line) | Shape::Wrapped { line, .. } => Some(line),
            _ => None,
        }
    }

    pub fn apply(&self, x: &Number) -> Result<Number, ArithmeticError> {
        match &self.shape {
            Shape::Affine(line) => line.apply(x).within_limit(),
            _ => Ok(self.apply_sloped(&Sloped::constant(x.clone()))?.value),
        }
    }

    /// Applies the function, and carries the slope through it by the chain rule.
    pub fn apply_sloped(&self, x: &Sloped) -> Result<Sloped, ArithmeticError> {
        match &self.shape {
            Shape::Affine(line) => Ok(Sloped {
                value: line.apply(&x.value).within_limit()?,
                slope: &x.slope * &line.factor,
            }),
            _ => self.body.evaluate(x),
        }
    }

    /// The function in quick arithmetic, unless it is a table of levels.
    pub fn estimator(&self) -> Option<Estimator> {
        Estimator::new(&self.body)
    }

    /// The function in plain text: `y = (9/5)·x + 32`.
    pub fn typeset(&self) -> String {
        print::equation(&self.body, &self.shape).text
    }

    /// Whether two functions are one expression, with the same numbers in it.
    pub fn is_written_like(&self, other: &Self) -> bool {
        self.body == other.body
    }

    /// Whether two functions are the same in plain text.
    pub fn reads_like(&self, other: &Self) -> bool {
        self.is_written_like(other) || self.typeset() == other.typeset()
    }

    /// The function as it would be printed in a book, with fractions.
    pub fn stacked(&self) -> Vec<Stacked> {
        print::equation(&self.body, &self.shape).row
    }

    /// The factor, if the function does nothing but multiply.
    pub fn factor(&self) -> Option<&Number> {
        match &self.shape {
            Shape::Affine(line) if line.offset.is_zero() => Some(&line.factor),
            _ => None,
        }
    }

    /// The relative error that rounding of its written decimals could explain; zero if it has none.
    pub fn rounding_allowance(&self) -> f64 {
        rounding::allowance(&self.body)
    }

    /// The same if whole numbers and short decimals were rounded too.
    pub fn widest_rounding_allowance(&self) -> f64 {
        rounding::widest_allowance(&self.body)
    }
}

impl From<Affine> for Function {
    fn from(line: Affine) -> Self {
        Self {
            body: Arc::new(Expr::from(&line)),
            shape: Shape::Affine(line),
        }
    }
}

/// Evaluates text that holds only numbers and constants, such as `2*number.pi`.
pub fn constant(text: &str) -> Result<Number, FormulaError> {
    Ok(parse::expression(text, &mut |_| None)?
        .evaluate(&Sloped::constant(Number::zero()))?
        .value)
}
