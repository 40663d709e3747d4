//! The syntax tree of a formula, and the names that it may use.

use smol_str::SmolStr;

use super::Affine;
use crate::number::{Number, read_literal};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Expr {
    /// The function's argument.
    Variable,
    /// A number, with the digits that it was written in.
    Literal(Number, SmolStr),
    /// A named constant, with its typeset symbol.
    Constant(Number, SmolStr),
    Negate(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    Call(Elementary, Box<Expr>),
    /// A value and the lower and upper bound that it is wrapped into.
    Wrap(Box<[Expr; 3]>),
    /// The entry's table gives the result.
    Lookup,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Elementary {
    Exp,
    Ln,
    Log10,
    Sqrt,
}

impl Expr {
    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Variable | Self::Literal(..) | Self::Constant(..) | Self::Lookup => &[],
            Self::Negate(inner) | Self::Call(_, inner) => std::slice::from_ref(inner),
            Self::Binary(_, operands) => &operands[..],
            Self::Wrap(arguments) => &arguments[..],
        }
    }

    pub fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    pub fn is_eulers_number(&self) -> bool {
        matches!(self, Self::Constant(_, symbol) if symbol == EULERS_NUMBER)
    }

    /// The constant of this name. The four SI defining constants are exact by definition.
    pub fn constant(name: &str) -> Option<Self> {
        const PREFIXES: [(&str, i32); 16] = [
            ("atto", -18),
            ("femto", -15),
            ("pico", -12),
            ("nano", -9),
            ("micro", -6),
            ("milli", -3),
            ("centi", -2),
            ("deci", -1),
            ("deka", 1),
            ("deca", 1),
            ("hecto", 2),
            ("kilo", 3),
            ("mega", 6),
            ("giga", 9),
            ("tera", 12),
            ("peta", 15),
        ];
        let (value, symbol) = match name.split_once('.')? {
            ("number" | "math", "pi") => (Number::pi(), "π"),
            ("number" | "math", "tau") => (&Number::pi() * &2.into(), "(2π)"),
            ("number" | "math", "e") => (Number::one().exp().ok()?, EULERS_NUMBER),
            ("si", "c") => (299_792_458.into(), "c"),
            ("si", "h") => (read_literal("6.62607015e-34").ok()?, "h"),
            ("si", "e") => (read_literal("1.602176634e-19").ok()?, "e"),
            ("si", "k") => (read_literal("1.380649e-23").ok()?, "k"),
            ("si", prefix) => {
                let (_, exponent) = PREFIXES.iter().find(|(name, _)| *name == prefix)?;
                return Some(Self::Literal(
                    Number::power_of_ten(*exponent),
                    format!("1e{exponent}").into(),
                ));
            }
            _ => return None,
        };
        Some(Self::Constant(value, symbol.into()))
    }
}

impl From<&Affine> for Expr {
    fn from(line: &Affine) -> Self {
        // The symbol stays empty: a computed line is printed from its values.
        let number = |value: &Number| Self::Constant(value.clone(), SmolStr::default());
        let scaled = Self::binary(Operator::Multiply, number(&line.factor), Self::Variable);
        Self::binary(Operator::Add, scaled, number(&line.offset))
    }
}

/// Not `e`, which is the elementary charge.
const EULERS_NUMBER: &str = "exp(1)";
