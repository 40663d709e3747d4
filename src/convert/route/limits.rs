//! Values that no quantity can have.

use super::apply::apply;
use super::plan::Plan;
use crate::convert::network::{Network, line_of};
use crate::convert::note::Note;
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::model::{EntryId, Mapping, ScaleType};
use crate::number::Number;

/// A warning if a point on an interval scale lies below the zero of its ratio scale, or if an
/// absolute pressure is negative.
pub fn value_below_zero(network: &Network, token: &Token, unit: &Unit) -> Option<Note> {
    if is_negative(token) && counts_from_true_zero(network, unit.own_aspect()) {
        return Some(Note::BelowTrueZero(Box::new(unit.clone())));
    }
    let (absolute, value) = from_true_zero(network, token, unit)?;
    value
        .sign()
        .is_lt()
        .then(|| Note::BelowTrueZero(Box::new(Unit::of(absolute))))
}

/// The value below which a plan's input is past a true zero that lies off the scale's own.
pub fn lowest_input(network: &Network, plan: &Plan) -> Option<Number> {
    let is_absolute_result =
        raises_zero(network, plan) || counts_from_true_zero(network, plan.aspect);
    if counts_from_true_zero(network, plan.source.own_aspect()) {
        return Some(Number::zero());
    }
    match plan.line().filter(|_| is_absolute_result) {
        Some(line) => (-&line.offset).divide(&line.factor).ok(),
        None => lowest_point(network, &plan.source),
    }
}

/// The least value that a point on an interval scale can have.
fn lowest_point(network: &Network, unit: &Unit) -> Option<Number> {
    let above_zero =
        |value: i64| Some(from_true_zero(network, &Number::from(value).into(), unit)?.1);
    let (at_zero, at_one) = (above_zero(0)?, above_zero(1)?);
    let step = &at_one - &at_zero;
    (-&at_zero)
        .divide(&step)
        .ok()
        .filter(|_| step.is_positive())
}

/// A point on an interval scale as a value on the nearest scale that starts at true zero.
pub fn from_true_zero(network: &Network, token: &Token, unit: &Unit) -> Option<(EntryId, Number)> {
    let registry = network.registry();
    let own = unit
        .single()
        .filter(|own| registry.scale_type(own.scale) == Some(ScaleType::Interval))?;
    let mut aspects = [None]
        .into_iter()
        .chain(network.aspects_of(own.scale).into_iter().map(Some));
    let (absolute, line) = aspects.find_map(|aspect| {
        let mut search = network.search(own.scale, aspect);
        let absolute = search.find(|&scale| is_absolute(network, scale))?;
        Some((absolute, line_of(&search.hops())?))
    })?;
    Some((
        absolute,
        &(&(token.number()? * &own.factor) * &line.factor) + &line.offset,
    ))
}

/// The same for a conversion, whose source or result may be on the ratio scale itself.
pub fn below_zero(network: &Network, plan: &Plan, input: &Token) -> Option<Note> {
    let differences = &network.differences;
    let is_difference = differences.is_aspect(plan.aspect)
        || plan.scales().any(|scale| differences.is_scale(scale));
    if is_difference {
        return None;
    }
    if is_negative(input)
        && plan
            .source
            .lone_scale()
            .is_some_and(|scale| is_absolute(network, scale))
    {
        return Some(Note::BelowTrueZero(Box::new(plan.source.clone())));
    }
    if (raises_zero(network, plan) || counts_from_true_zero(network, plan.aspect))
        && apply(network.registry(), plan, input).is_ok_and(|result| is_negative(&result))
    {
        return Some(Note::BelowTrueZero(Box::new(plan.target.clone())));
    }
    value_below_zero(network, input, &plan.source)
}

pub fn is_absolute(network: &Network, scale: EntryId) -> bool {
    let differences = &network.differences;
    network.registry().is_ratio(scale)
        && !differences.is_scale(scale)
        && differences.has_true_zero(network.families.of(scale))
}

/// Whether a cast to an aspect raises the zero, as that to absolute pressure does.
fn counts_from_true_zero(network: &Network, aspect: Option<EntryId>) -> bool {
    let registry = network.registry();
    let raises = |cast: &Mapping| {
        let line = registry[cast.id]
            .function()
            .ok()
            .and_then(|function| function.line());
        registry.is_ratio(cast.from) && line.is_some_and(|line| line.offset.is_positive())
    };
    aspect.is_some_and(|aspect| registry.wider_aspect(aspect).is_some())
        && registry
            .casts()
            .any(|cast| cast.to_aspect == aspect && raises(cast))
}

fn is_negative(token: &Token) -> bool {
    token.number().is_some_and(|value| value.sign().is_lt())
}

/// A cast that raises the zero, as from gauge pressure, leads to an absolute quantity.
fn raises_zero(network: &Network, plan: &Plan) -> bool {
    plan.line().is_some_and(|line| line.offset.is_positive())
        && plan
            .scales()
            .all(|scale| network.registry().is_ratio(scale))
        && plan.source.origin.instant().is_none()
}
