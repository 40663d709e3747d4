//! Which operations are legal. The registry's table of scale operations decides.

use super::error::{CalculationError, OperandKind};
use super::quantity::Quantity;
use crate::convert::network::Network;
use crate::convert::route::require_ratio_terms;
use crate::convert::unit::Term;
use crate::model::{Entry, Field, Kind, Nature, Operation, ScaleType, Word};

/// The scale type of the result, if the registry allows the operation on these operands.
pub fn require(
    network: &Network,
    operation: Operation,
    left: &Quantity,
    right: &Quantity,
) -> Result<ScaleType, CalculationError> {
    let registry = network.registry();
    let is_logarithm =
        |scale| network.levels.is_gain(scale) || network.levels.gain_for(scale).is_some();
    for operand in [left, right]
        .into_iter()
        .filter(|operand| operand.unit.is_compound())
    {
        let linear = operand
            .unit
            .only(|term| !term.scale().is_some_and(is_logarithm));
        require_ratio_terms(registry, &linear).map_err(CalculationError::Route)?;
    }
    if operation == Operation::Multiplication {
        refuse_gain_as_factor(network, left, right)?;
        refuse_gain_as_factor(network, right, left)?;
    }
    let (first, second) = (left.scale_type(network), right.scale_type(network));
    let allows = |row: &&Entry| {
        row.word(Field::Operation) == Some(operation)
            && row.word(Field::FirstOperand) == Some(first)
            && row
                .word(Field::SecondOperand)
                .is_none_or(|allowed: ScaleType| allowed == second)
    };
    let Some(row) = registry.table(Kind::ScaleOperation).find(allows) else {
        let kind = |operand: &Quantity, scale_type| {
            Box::new(OperandKind {
                unit: operand.unit.clone(),
                scale_type,
            })
        };
        return Err(CalculationError::NotDefined {
            operation,
            left: kind(left, first),
            right: kind(right, second),
        });
    };
    let natures: Vec<_> = row
        .texts(Field::Natures)
        .filter_map(Nature::from_word)
        .collect();
    for aspect in left.aspect.into_iter().chain(right.aspect) {
        if let Some(nature) = registry[aspect].word(Field::Nature)
            && !natures.is_empty()
            && !natures.contains(&nature)
        {
            return Err(CalculationError::WrongNature {
                operation,
                aspect,
                nature,
            });
        }
    }
    Ok(row.word(Field::ResultType).unwrap_or(first))
}

/// `1 W * 3 dB` is meant to give 2 W. A gain may be multiplied by a number or by a rate.
fn refuse_gain_as_factor(
    network: &Network,
    gain: &Quantity,
    other: &Quantity,
) -> Result<(), CalculationError> {
    let is_gain = gain
        .unit
        .lone_scale()
        .is_some_and(|scale| network.levels.is_gain(scale));
    let is_amount = |term: &Term| {
        term.exponent > 0.into()
            && term
                .scale()
                .is_some_and(|scale| !network.is_fraction(scale))
    };
    if is_gain && other.unit.terms.iter().any(is_amount) {
        return Err(CalculationError::GainAsFactor(Box::new(other.unit.clone())));
    }
    Ok(())
}
