//! Readings in which an angle is meant and not written, or is written and not meant.
//!
//! What a route may then do with the angle is for `route` to say.

use std::f64::consts::{PI, TAU};

use num_traits::Zero;

use super::by_hand::{Exchange, plain_factors};
use super::outcome::{Cause, Refusal};
use super::reading::Reading;
use crate::convert::calculate::{self, Calculation, Quantity};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::read::Reader;
use crate::convert::request::{Intent, Mode};
use crate::convert::route::{self, Fit, Goal, has_angle};
use crate::convert::syntax::tree::MathFunction;
use crate::convert::token::Token;
use crate::convert::unit::{Term, Unit};
use crate::model::{EntryId, Mapping, Operation};
use crate::number::Number;

pub fn settle_angles(
    reader: &Reader,
    reading: &mut Reading,
    choices: &mut Choices,
) -> Result<(), Refusal> {
    weigh_turns(reader, reading, choices)?;
    take_pi_as_angle(reader, reading, choices)
}

/// The conversion of an angle that a product has made with a π of its own.
pub fn converted_by_hand(reader: &Reader, reading: &Reading) -> Option<Exchange> {
    of_whole_unit(reader, reading).or_else(|| of_angle(reader, reading))
}

/// The numbers of `1500 rpm * 2π/60 to rad/s` are the very factor between its units.
fn of_whole_unit(reader: &Reader, reading: &Reading) -> Option<Exchange> {
    let units = [&reading.given.quantity.unit, &reading.target];
    if power_of_pi(&reading.given.calculation) == 0
        || !units.iter().all(|own| has_angle(reader, own))
    {
        return None;
    }
    let [from, to] = units.map(|unit| route::coherent_size(reader.network(), &unit.terms));
    let converted = plain_factors(reader, reading).fold(to?.size, |product, own| &product * &own);
    let [left_on, meant] = units.map(Unit::clone);
    (converted.equals(&from?.size)).then_some(Exchange { left_on, meant })
}

/// In `ω/(2π)` and `2 * atan(1) * 180/π` the number is in the target's angle already, or in none.
fn of_angle(reader: &Reader, reading: &Reading) -> Option<Exchange> {
    let power = Some(power_of_pi(&reading.given.calculation)).filter(|&power| power != 0)?;
    let (left_on, is_in_pi) = angle_in(reader, &reading.given.quantity.unit)?;
    let meant = angle_in(reader, &reading.target).filter(|_| reading.has_target);
    let is_twice =
        is_in_pi == (power > 0) && meant.as_ref().is_none_or(|(_, own)| *own != is_in_pi);
    is_twice.then(|| Exchange {
        left_on,
        meant: meant.map(|(unit, _)| unit).unwrap_or_default(),
    })
}

/// The term that is an angle and no more, and whether its size has π in it, as the degree's has.
fn angle_in(reader: &Reader, unit: &Unit) -> Option<(Unit, bool)> {
    let mut alone = (unit.terms.iter()).map(|term| Unit::from_terms(vec![term.clone()]));
    alone.find_map(|unit| {
        let size = route::coherent_size(reader.network(), &unit.terms)?;
        let is_angle = size.dimensions.exponents.is_zero() && has_angle(reader, &unit);
        let is_in_pi = size.size.to_rational().is_none();
        (is_angle && !unit.is_compound()).then_some((unit, is_in_pi))
    })
}

/// A turn, as in `rpm`, is an angle or is counted. Beside another angle or a torque it is an angle,
/// unless a π that is written out supplies that.
fn weigh_turns(reader: &Reader, reading: &Reading, choices: &mut Choices) -> Result<(), Refusal> {
    use MathFunction::{Cos, Sin, Tan};
    let (given, network) = (&reading.given, reader.network());
    let is_turn = |scale| network.other_ratio_scale(scale).is_some();
    let mut units = given.calculation.units();
    units.push(&reading.target);
    if !units.iter().any(|unit| unit.scales().any(is_turn)) {
        return Ok(());
    }
    let is_pi_exact = has_pi(&given.calculation);
    let has_pi = is_pi_exact || has_decimal_pi(&given.calculation);
    let beside_turns = given
        .quantity
        .unit
        .only(|term| !term.scale().is_some_and(is_turn));
    let is_beside_torque =
        cast_to_angle(reader, &[&units[..], &[&beside_turns]].concat()).is_some();
    let is_counted = choices.took_other(&Doubt::Scale);
    let is_beside_angle = has_angle(reader, &given.quantity.unit)
        || given.calculation.calls(&[Sin, Cos, Tan])
        || (!has_pi && (is_beside_torque || has_angle(reader, &reading.target)));
    if is_counted && is_beside_angle {
        return Err(Cause::TurnBesideAngle.into());
    }
    // A radius times a speed of rotation needs the angle. A time or a bare number does not.
    let is_rather_counted = match has_pi {
        true => given.quantity.unit.scales().any(is_turn) || power_of_pi(&given.calculation) < 0,
        false => units.iter().all(|unit| has_only_time(reader, unit)),
    };
    let is_in_target = reading.has_target && given.quantity.unit.terms == reading.target.terms;
    if !is_counted && is_pi_exact && is_beside_torque {
        choices.demote(Likelihood::Fallback);
    } else if is_counted != is_rather_counted && !is_in_target {
        choices.demote(Likelihood::LessLikely);
    }
    Ok(())
}

/// In `2π × 50 Hz to rad/s` the 2π may be the angle that the target asks for.
fn take_pi_as_angle(
    reader: &Reader,
    reading: &mut Reading,
    choices: &mut Choices,
) -> Result<(), Refusal> {
    let source = &reading.given.quantity;
    if !source.token.has_pi() || power_of_pi(&reading.given.calculation) < 0 {
        return Ok(());
    }
    choices.heed_framing();
    if reading.framing.action == Intent::Convert
        && !has_angle(reader, &source.unit)
        && let Some(angle) = route::coherent_angle_in(reader, &reading.target)
        && let Some((token, plain)) = in_base_units(reader, source)
        && choices.takes_other(Doubt::Radian, Likelihood::Plain)
    {
        let unit = Unit::from_terms([&[Term::of(angle)], plain].concat());
        reading
            .given
            .replace(reader, Calculation::Operand { token, unit })?;
    }
    Ok(())
}

/// Whether a unit has no other dimension than that of time, to whatever power.
fn has_only_time(reader: &Reader, unit: &Unit) -> bool {
    let exponents = |unit: &Unit| Some(route::dimensions_of(reader.network(), unit)?.exponents.0);
    let time = reader.second().ok().and_then(|second| exponents(&second));
    exponents(unit).zip(time).is_none_or(|(found, time)| {
        (found.iter().zip(time.iter())).all(|(found, time)| found.is_zero() || !time.is_zero())
    })
}

fn has_pi(calculation: &Calculation) -> bool {
    calculation
        .operands()
        .iter()
        .any(|(token, _)| token.has_pi())
}

/// Whether a plain number in it is π or 2π in three digits or more, which it may be meant for.
fn has_decimal_pi(calculation: &Calculation) -> bool {
    let is_near = |value: f64| {
        [PI, TAU]
            .iter()
            .any(|multiple| (value / multiple - 1.0).abs() < 1e-3)
    };
    let mut numbers =
        (calculation.operands().into_iter()).filter(|(_, unit)| unit.terms.is_empty());
    numbers.any(|(token, _)| token.number().is_some_and(|value| is_near(value.to_f64())))
}

/// How often a product multiplies by a written π, less how often it divides by one.
fn power_of_pi(calculation: &Calculation) -> i32 {
    let is_pi = |factor: &Calculation| {
        matches!(factor, Calculation::Operand { .. })
            && factor.is_plain()
            && (has_pi(factor) || has_decimal_pi(factor))
    };
    let factors = calculation.factors().into_iter();
    factors
        .filter_map(|(power, factor)| is_pi(factor).then_some(power))
        .sum()
}

/// Beside a torque, `3000 min⁻¹` counts turns, and is an angular velocity of 2π times as much.
///
/// That holds wherever an aspect relation joins another operand, or the target, with an aspect that
/// has an angle, and a registered cast leads there from the rate.
pub fn settle_rate(
    reader: &Reader,
    calculation: &mut Calculation,
    target: &Unit,
    choices: &mut Choices,
) {
    // A 2π that is written out is the angle already.
    if !calculation.is_product() || has_pi(calculation) || choices.took_other(&Doubt::Scale) {
        return;
    }
    let Some(cast) = cast_to_angle(reader, &[calculation.units(), vec![target]].concat()) else {
        return;
    };
    let lacks_pi = !has_decimal_pi(calculation);
    let (angular, mut has_rate) = (Unit::of(cast.to), false);
    calculation.change(&mut |token, unit| {
        let goal = Goal {
            action: Intent::Cast,
            to_aspect: cast.to_aspect,
            ..Goal::conversion(unit, &angular, cast.from_aspect)
        };
        if unit.own_aspect().is_some() || has_angle(reader, unit) {
            has_rate = true;
        } else if let Some(token) = token
            && let Ok(plan) = route::find(reader, &goal, Mode::Default)
            && plan.fit == Fit::Full
            && let Ok(turned) = route::apply(reader.registry(), &plan, token)
        {
            has_rate = true;
            if choices.either(Doubt::Turn, lacks_pi) {
                let terms = reader.symbol_terms(cast.to);
                *token = turned;
                *unit = terms.map_or(angular.clone(), |terms| Unit::from_terms(terms.into()));
            } else {
                *unit = unit.under(cast.from_aspect);
            }
        }
    });
    if !has_rate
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
        let angle = route::coherent_angle_in(reader, unit)?;
        Some(Quantity::new(Number::one().into(), Unit::of(angle)))
    };
    if has_angle(reader, target) {
        angle_of(target)
    } else if choices.either(Doubt::Turn, true) {
        let line = reader.registry()[cast.id].function().ok()?.line()?;
        Some(line.factor.recip().ok()?.into())
    } else {
        // The radian keeps the printed line from being read as a count of turns again.
        angle_of(&Unit::of(cast.to))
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

/// A cast that brings in an angle, to an aspect that a relation multiplies by that of one of
/// `units`, as it does the angular velocity by the torque.
fn cast_to_angle<'r>(reader: &'r Reader, units: &[&Unit]) -> Option<&'r Mapping> {
    let registry = reader.registry();
    let aspects: Vec<_> = units
        .iter()
        .flat_map(|unit| aspects_of(reader, unit))
        .collect();
    let has_partner = |angular: EntryId| {
        reader.network().relations().iter().any(|(_, equation)| {
            let factors = || equation.factors.iter().map(|factor| factor.aspect);
            factors().any(|own| own == angular)
                && factors().any(|own| own != angular && aspects.contains(&own))
        })
    };
    let has_angle = |scale| has_angle(reader, &Unit::of(scale));
    registry.casts().find(|cast| {
        cast.to_aspect.is_some_and(has_partner) && has_angle(cast.to) && !has_angle(cast.from)
    })
}

/// A quantity in the terms of the systematic scale of its dimensions.
fn in_base_units<'r>(reader: &'r Reader, given: &Quantity) -> Option<(Token, &'r [Term])> {
    if given.unit.terms.is_empty() {
        return Some((given.token.clone(), &[]));
    }
    let scale = route::systematic_scale(reader.network(), &given.unit)?;
    let plan = route::find(
        reader,
        &Goal::conversion(&given.unit, &Unit::of(scale), None),
        Mode::Default,
    )
    .ok()?;
    let token = route::apply(reader.registry(), &plan, &given.token).ok()?;
    Some((token, reader.symbol_terms(scale)?))
}
