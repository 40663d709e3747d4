//! Addition and subtraction, of amounts, points and differences.

use super::error::CalculationError;
use super::quantity::{Quantity, unit_of_differences, with_numbers};
use super::{Calculator, permission, uncertainty};
use crate::convert::network::Network;
use crate::convert::note::Note;
use crate::convert::route::as_token_of;
use crate::convert::token::Token;
use crate::convert::unit::Origin;
use crate::model::{EntryId, Mapping, Operation, ScaleType};
use crate::number::Number;

pub fn combine(
    calculator: &mut Calculator<'_>,
    operation: Operation,
    left: &Quantity,
    right: &Quantity,
) -> Result<Quantity, CalculationError> {
    let network = calculator.reader.network();
    let left = &match operation {
        Operation::Subtraction => calculator.as_point_like(left, right),
        _ => left.clone(),
    };
    let (mut left, mut right) = (
        calculator.beside(left, right)?,
        calculator.beside(right, left)?,
    );
    let result_type = permission::require(network, operation, &left, &right)?;
    // A difference plus a point is that point plus the difference.
    let is_point_last = left.scale_type(network) == ScaleType::Ratio
        && (result_type != ScaleType::Ratio || shifts_point(network, &right, &left));
    if operation == Operation::Addition && is_point_last {
        std::mem::swap(&mut left, &mut right);
    }
    let own_type = left.scale_type(network);
    let is_shift = own_type != right.scale_type(network) || shifts_point(network, &left, &right);
    let mut aspect = if is_shift {
        left.aspect
    } else {
        // With one aspect in common the sum has that, and is not added to anything else later.
        left.common_aspect(&right)?
            .or_else(|| only_shared_aspect(network, &left, &right))
    };
    let other = if is_shift {
        calculator.express(&right, &unit_of_differences(network, &left)?, None)?
    } else {
        calculator.express(&right, &left.unit, aspect)?
    };
    let token = with_numbers(&left.token, &other, |own, other| {
        let sum = if operation == Operation::Addition {
            own + other
        } else {
            own - other
        };
        wrapped(network, &left, sum.within_limit()?, result_type)
    })?;
    let token = uncertainty::carry(operation, &left.token, &other, token)?;
    if result_type != own_type {
        return Ok(Quantity {
            token,
            unit: unit_of_differences(network, &left)?,
            aspect: None,
        });
    }

    let mut unit = left.unit.clone();
    // The difference of two temperatures is no temperature, even on a ratio scale.
    let is_between_points = operation == Operation::Subtraction
        && !is_shift
        && left.aspect.is_some()
        && right.aspect.is_some();
    if is_between_points && let Some(scale) = unit.lone_scale() {
        let keeps_aspect = aspect.filter(|&aspect| !has_own_zero(network, aspect));
        aspect = network.aspect_of_differences(scale).or(keeps_aspect);
        unit.terms[0].aspect = aspect;
        unit.terms[0].is_qualified &= aspect.is_some();
    }
    if unit.origin != Origin::Own {
        calculator.notes.add(Note::LeapSecondsIgnored);
    }
    Ok(Quantity {
        token: as_token_of(&unit, token)?,
        unit,
        aspect,
    })
}

/// Whether the first is or may be a point, and the second is a difference. A bare 293 K is not
/// made a difference by adding one to it.
fn shifts_point(network: &Network, point: &Quantity, difference: &Quantity) -> bool {
    let is_of_points = |aspect| network.differences.is_aspect_of_points(aspect);
    (point.aspect.is_some_and(is_of_points) || point.may_be_point(network))
        && is_difference(network, difference)
}

/// The one aspect under which two scales convert, where they do not without one, as in the
/// mlayer.org register.
fn only_shared_aspect(network: &Network, left: &Quantity, right: &Quantity) -> Option<EntryId> {
    let (left, right) = (left.unit.lone_scale()?, right.unit.lone_scale()?);
    let (registry, families) = (network.registry(), &network.families);
    if !registry.is_ratio(left) || families.of(left) == families.of(right) {
        return None;
    }
    let mut shared = network.aspects_of(left).into_iter().filter(|&aspect| {
        network.is_known_to_express(right, aspect) && !network.spans_dimensions(aspect)
    });
    shared.next().filter(|_| shared.next().is_none())
}

fn is_difference(network: &Network, quantity: &Quantity) -> bool {
    let differences = &network.differences;
    differences.is_unit(&quantity.unit) || differences.is_aspect(quantity.aspect)
}

/// On a bounded scale a point wraps into the range, and a difference goes the shorter way round.
fn wrapped(
    network: &Network,
    left: &Quantity,
    sum: Number,
    result_type: ScaleType,
) -> Result<Token, CalculationError> {
    let is_bounded = left.scale_type(network) == ScaleType::Bounded;
    let value = match left.unit.lone_scale() {
        Some(scale) if is_bounded && let Some(range) = network.registry().range(scale) => {
            if result_type == ScaleType::Bounded {
                range.wrap(&sum)?
            } else {
                range.shorter_way(&sum)?
            }
        }
        _ => sum,
    };
    Ok(value.into())
}

/// Whether a cast from an aspect moves the zero, as that from gauge pressure does.
fn has_own_zero(network: &Network, aspect: EntryId) -> bool {
    let registry = network.registry();
    let moves_zero = |cast: &Mapping| {
        registry[cast.id]
            .function()
            .is_ok_and(|function| function.line().is_some_and(|line| !line.offset.is_zero()))
    };
    registry.wider_aspect(aspect).is_some()
        && registry
            .casts()
            .any(|cast| cast.from_aspect == Some(aspect) && moves_zero(cast))
}
