//! Order and equality.

use super::error::CalculationError;
use super::quantity::{Quantity, with_numbers};
use super::{Calculator, permission};
use crate::convert::syntax::tree::Relation;
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::model::{Field, Operation, Registry};
use crate::number::{Number, read_literal};

pub fn compare(
    calculator: &mut Calculator<'_>,
    left: &Quantity,
    relation: Relation,
    right: &Quantity,
) -> Result<Quantity, CalculationError> {
    let registry = calculator.reader.registry();
    let (left, right) = (
        calculator.beside(&calculator.as_point_like(left, right), right)?,
        calculator.beside(&calculator.as_point_like(right, left), left)?,
    );
    permission::require(
        calculator.reader.network(),
        relation.operation(),
        &left,
        &right,
    )?;
    let other = calculator.express(&right, &left.unit, left.common_aspect(&right)?)?;
    if left.token.uncertainty().has_typed_input() || other.uncertainty().has_typed_input() {
        return Err(CalculationError::UncertainComparison);
    }
    if let Some((own, other)) = left.token.number().zip(other.number()) {
        calculator.require_decided(&(own - other))?;
    }
    let truth = |ordering| Token::Truth(relation.holds(ordering));
    let token = match (&left.token, &other) {
        (Token::Text(own), Token::Text(other)) if relation.operation() == Operation::Equality => {
            truth(own.cmp(other))
        }
        (Token::Text(own), Token::Text(other)) => {
            truth(rank(registry, &left.unit, own)?.compare(&rank(registry, &left.unit, other)?))
        }
        (own, other) => with_numbers(own, other, |own, other| Ok(truth(own.compare(other))))?,
    };
    Ok(Quantity::new(token, Unit::default()))
}

/// A level's place in its scale's list, or else the number that it spells.
fn rank(registry: &Registry, unit: &Unit, level: &str) -> Result<Number, CalculationError> {
    let listed = unit.lone_scale().and_then(|scale| {
        registry[scale]
            .texts(Field::Levels)
            .position(|known| known == level)
    });
    match listed {
        Some(position) => Ok(Number::from(position as i64)),
        None => read_literal(level).map_err(|_| CalculationError::UnrankedLevel(level.into())),
    }
}
