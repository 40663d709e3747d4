//! Readings in which an angle is meant and not written.

use super::reading::{Given, Reading};
use crate::convert::calculate::{self, Calculation, Quantity};
use crate::convert::read::{Choices, Doubt, Likelihood, Preference, Reader};
use crate::convert::request::{Intent, Mode};
use crate::convert::route::{self, Goal};
use crate::convert::token::Token;
use crate::convert::unit::{Term, Unit};
use crate::model::{EntryId, Mapping, Operation};
use crate::number::Number;

/// In `2π × 50 Hz to rad/s` the 2π may be the angle that the target asks for.
pub fn take_pi_as_angle(reader: &Reader, reading: &mut Reading, choices: &mut Choices) {
    let given = &mut reading.given;
    if !given.has_pi() {
        return;
    }
    choices.heed_framing();
    if reading.framing.action == Intent::Convert
        && route::angles_in(reader, &given.unit).is_empty()
        && let Some(&family) = route::angles_in(reader, &reading.target).keys().next()
        && let Some(angle) = route::coherent_angle(reader.network(), family)
        && let Some((token, plain)) = in_base_units(reader, given)
        && choices.takes_other(Doubt::Radian, Likelihood::Guess)
    {
        let unit = Unit::from_terms([&[Term::of(angle)], plain].concat());
        *given = Given {
            is_unit_in_doubt: true,
            is_value_in_doubt: true,
            ..Given::new(Ok(token), unit)
        };
    }
}

/// Beside a torque, `3000 min⁻¹` counts turns, and is an angular velocity of 2π times as much.
///
/// That holds wherever an aspect relation joins another operand, or the target, with an aspect that
/// has an angle, and a registered cast leads there from the rate.
pub fn settle_rate(
    reader: &Reader,
    calculation: &mut Calculation,
    target: &str,
    choices: &mut Choices,
) {
    let Calculation::Chain { first, rest } = calculation else {
        return;
    };
    let is_product = rest
        .iter()
        .all(|(operation, _)| matches!(operation, Operation::Multiplication | Operation::Division));
    if !is_product || choices.took_other(&Doubt::Scale) {
        return;
    }
    let operands = std::iter::once(&mut **first).chain(rest.iter_mut().map(|(_, operand)| operand));
    let quantities = operands.filter_map(|operand| match operand {
        Calculation::Operand { token, unit } => Some((token, unit)),
        _ => None,
    });
    let quantities: Vec<_> = quantities.collect();
    let targets = reader.units(target, Preference::Points).unwrap_or_default();
    let units = quantities.iter().map(|(_, unit)| &**unit).chain(&targets);
    let aspects: Vec<_> = units.flat_map(|unit| aspects_of(reader, unit)).collect();
    // A 2π that is written out is the angle already.
    let has_pi = quantities.iter().any(|(token, _)| {
        token
            .number()
            .is_some_and(|value| value.to_rational().is_none())
    });
    let Some(cast) = cast_to_angle(reader, &aspects).filter(|_| !has_pi) else {
        return;
    };
    let (angular, mut has_rate) = (Unit::of(cast.to), false);
    for (token, unit) in quantities {
        has_rate |= unit.own_aspect().is_some() || !route::angles_in(reader, unit).is_empty();
        let goal = Goal {
            action: Intent::Cast,
            source: unit,
            target: &angular,
            aspect: cast.from_aspect,
            to_aspect: cast.to_aspect,
        };
        if unit.own_aspect().is_none()
            && route::angles_in(reader, unit).is_empty()
            && let Ok(plan) = route::find(reader, &goal, Mode::Default)
            && !plan.notes.has_warning()
            && let Ok(turned) = route::apply(reader.registry(), &plan, token)
        {
            has_rate = true;
            if choices.takes_other(Doubt::Turn, Likelihood::Plain) {
                *unit = unit.under(cast.from_aspect);
            } else {
                let terms = reader
                    .symbol_terms(cast.to)
                    .map(|terms| Unit::from_terms(terms.into()));
                (*token, *unit) = (turned, terms.unwrap_or_else(|| angular.clone()));
            }
        }
    }
    if !has_rate
        && let Some(target) = targets.first()
        && gives_a_rate(reader, calculation, &angular)
        && let Some(last) = angle_of_result(reader, cast, target, choices)
        && let Calculation::Chain { rest, .. } = calculation
    {
        rest.push((Operation::Multiplication, last.into()));
    }
}

fn gives_a_rate(reader: &Reader, calculation: &Calculation, angular: &Unit) -> bool {
    let dimensions = |unit| route::dimensions_of(reader.network(), unit);
    match &calculate::evaluate(reader, calculation) {
        Ok(result) => dimensions(&result.quantity.unit) == dimensions(angular),
        Err(_) => false,
    }
}

/// Power over torque is an angular velocity. This is the radian that it lacks, or for a target
/// without an angle, the factor that makes turns of its radians.
fn angle_of_result(
    reader: &Reader,
    cast: &Mapping,
    target: &Unit,
    choices: &mut Choices,
) -> Option<Quantity> {
    let angle_of = |unit: &Unit| {
        let family = *route::angles_in(reader, unit).keys().next()?;
        let angle = route::coherent_angle(reader.network(), family)?;
        Some(Quantity::new(Number::one().into(), Unit::of(angle)))
    };
    let is_plain_rate = choices.takes_other(Doubt::Turn, Likelihood::Unusual);
    match angle_of(target) {
        Some(angle) => (!is_plain_rate).then_some(angle),
        // The radian keeps the printed line from being read as a count of turns again.
        None if is_plain_rate => angle_of(&Unit::of(cast.to)),
        None => {
            let line = reader.registry()[cast.id].function().ok()?.line()?;
            Some(line.factor.recip().ok()?.into())
        }
    }
}

/// Those of the scale that a unit spells, and those that its terms give it.
fn aspects_of(reader: &Reader, unit: &Unit) -> Vec<EntryId> {
    let network = reader.network();
    let related = route::related_aspects(network, unit)
        .into_iter()
        .filter(|own| own.is_certain)
        .map(|own| own.aspect);
    let of_scale = unit
        .single_scale()
        .into_iter()
        .flat_map(|scale| network.aspects_of(scale));
    of_scale.chain(related).collect()
}

/// A cast that brings in an angle, to an aspect that a relation multiplies by one of `aspects`.
fn cast_to_angle<'r>(reader: &'r Reader, aspects: &[EntryId]) -> Option<&'r Mapping> {
    let registry = reader.registry();
    let has_partner = |angular: EntryId| {
        reader.network().relations().iter().any(|(_, equation)| {
            let factors = || equation.factors.iter().map(|factor| factor.aspect);
            factors().any(|own| own == angular)
                && factors().any(|own| own != angular && aspects.contains(&own))
        })
    };
    let has_angle = |scale| !route::angles_in(reader, &Unit::of(scale)).is_empty();
    registry.casts().find(|cast| {
        cast.to_aspect.is_some_and(has_partner) && has_angle(cast.to) && !has_angle(cast.from)
    })
}

/// A quantity in the terms of the systematic scale of its dimensions.
fn in_base_units<'r>(reader: &'r Reader, given: &Given) -> Option<(Token, &'r [Term])> {
    let scale = route::systematic_scale(reader.network(), &given.unit)?;
    let plan = route::find(
        reader,
        &Goal::conversion(&given.unit, &Unit::of(scale), None),
        Mode::Default,
    )
    .ok()?;
    let token = route::apply(reader.registry(), &plan, given.token.as_ref().ok()?).ok()?;
    Some((token, reader.symbol_terms(scale)?))
}
