//! A calculation in which nothing is left to look up.

use crate::convert::syntax::tree::{MathFunction, Relation};
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::model::Operation;

#[derive(Clone, Debug)]
pub enum Calculation {
    Operand {
        token: Token,
        unit: Unit,
    },
    WithUnit {
        number: Box<Self>,
        unit: Unit,
    },
    Negation(Box<Self>),
    Root(Box<Self>),
    Call(MathFunction, Box<Self>),
    Chain {
        first: Box<Self>,
        rest: Vec<(Operation, Self)>,
    },
    Comparison {
        left: Box<Self>,
        relation: Relation,
        right: Box<Self>,
    },
}

impl Calculation {
    /// Whether it is one operand, and that has a unit.
    pub fn has_unit(&self) -> bool {
        matches!(self, Self::Operand { unit, .. } if !unit.terms.is_empty())
    }

    /// Whether no unit is written in it.
    pub fn is_plain(&self) -> bool {
        self.units().iter().all(|unit| unit.terms.is_empty())
    }

    /// Whether it multiplies or divides, and does nothing else outside brackets.
    pub fn is_product(&self) -> bool {
        matches!(self, Self::Chain { rest, .. } if rest.iter().all(|(operation, _)| {
            matches!(operation, Operation::Multiplication | Operation::Division)
        }))
    }

    /// Its factors, each with the power 1 or −1. What is no product is its own only factor.
    pub fn factors(&self) -> Vec<(i32, &Self)> {
        match self {
            Self::Negation(inner) => inner.factors(),
            Self::Chain { first, rest } if self.is_product() => {
                let further = rest.iter().flat_map(|(operation, operand)| {
                    let sign = if *operation == Operation::Division {
                        -1
                    } else {
                        1
                    };
                    (operand.factors().into_iter()).map(move |(power, own)| (sign * power, own))
                });
                first.factors().into_iter().chain(further).collect()
            }
            _ => vec![(1, self)],
        }
    }

    /// From left to right.
    pub fn operands(&self) -> Vec<(&Token, &Unit)> {
        match self {
            Self::Operand { token, unit } => vec![(token, unit)],
            _ => self.parts().into_iter().flat_map(Self::operands).collect(),
        }
    }

    /// Every unit that is written in it.
    pub fn units(&self) -> Vec<&Unit> {
        let mut units: Vec<_> = self.parts().into_iter().flat_map(Self::units).collect();
        if let Self::Operand { unit, .. } | Self::WithUnit { unit, .. } = self {
            units.push(unit);
        }
        units
    }

    /// Whether a function is applied anywhere in it.
    pub fn calls(&self, functions: &[MathFunction]) -> bool {
        matches!(self, Self::Call(function, _) if functions.contains(function))
            || self.parts().into_iter().any(|part| part.calls(functions))
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().into_iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Lets `change` alter each operand and each unit after a bracket.
    pub fn change(&mut self, change: &mut impl FnMut(Option<&mut Token>, &mut Unit)) {
        match self {
            Self::Operand { token, unit } => change(Some(token), unit),
            Self::WithUnit { number, unit } => {
                number.change(change);
                change(None, unit);
            }
            Self::Negation(inner) | Self::Root(inner) | Self::Call(_, inner) => {
                inner.change(change)
            }
            Self::Chain { first, rest } => {
                first.change(change);
                for (_, operand) in rest {
                    operand.change(change);
                }
            }
            Self::Comparison { left, right, .. } => {
                left.change(change);
                right.change(change);
            }
        }
    }

    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Operand { .. } => Vec::new(),
            Self::WithUnit { number: inner, .. }
            | Self::Negation(inner)
            | Self::Root(inner)
            | Self::Call(_, inner) => vec![inner],
            Self::Chain { first, rest } => {
                let further = rest.iter().map(|(_, operand)| operand);
                std::iter::once(&**first).chain(further).collect()
            }
            Self::Comparison { left, right, .. } => vec![left, right],
        }
    }
}
