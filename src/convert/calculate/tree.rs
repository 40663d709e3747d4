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
    pub fn of_two(left: Self, operation: Operation, right: Self) -> Self {
        Self::Chain {
            first: Box::new(left),
            rest: vec![(operation, right)],
        }
    }

    /// Whether it is one operand, and that has a unit.
    pub fn has_unit(&self) -> bool {
        matches!(self, Self::Operand { unit, .. } if !unit.terms.is_empty())
    }

    /// From left to right.
    pub fn operands(&self) -> Vec<(&Token, &Unit)> {
        match self {
            Self::Operand { token, unit } => vec![(token, unit)],
            _ => self.parts().into_iter().flat_map(Self::operands).collect(),
        }
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().into_iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Replaces the token of each operand.
    pub fn change_tokens(&mut self, change: &impl Fn(&Token) -> Token) {
        match self {
            Self::Operand { token, .. } => *token = change(token),
            Self::WithUnit { number: inner, .. }
            | Self::Negation(inner)
            | Self::Root(inner)
            | Self::Call(_, inner) => inner.change_tokens(change),
            Self::Chain { first, rest } => {
                first.change_tokens(change);
                for (_, operand) in rest {
                    operand.change_tokens(change);
                }
            }
            Self::Comparison { left, right, .. } => {
                left.change_tokens(change);
                right.change_tokens(change);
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
