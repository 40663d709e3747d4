//! The routes that default mode adds: those that follow from the registry without a guess.

use num_rational::Rational32;
use num_traits::One;

use super::error::RouteError;
use super::goal::Goal;
use super::pairing::pair_off;
use super::plan::{Basis, Direction, Plan};
use super::reduction::{Reduction, reduce};
use super::{angles, cast, rivals, strict};
use crate::convert::network::{Network, descent};
use crate::convert::read::Reader;
use crate::convert::request::Intent;
use crate::convert::unit::{Multiple, Unit};
use crate::model::EntryId;

pub fn route(reader: &Reader, goal: &Goal<'_>) -> Result<Plan, RouteError> {
    let network = reader.network();
    if goal.may_pair_off()
        && let Ok(plan) = pair_off(network.registry(), goal, |from, to, aspect| {
            network.chain(from, to, aspect)
        })
    {
        return Ok(plan);
    }
    match (goal.source.single(), goal.target.single()) {
        (Some(from), Some(to)) => between_scales(network, goal, from, &to),
        (None, Some(to)) => from_compound(reader, goal, &to),
        (Some(from), None) => to_compound(reader, goal, from),
        (None, None) => through_coherent_unit(reader, goal),
    }
}

fn between_scales(
    network: &Network,
    goal: &Goal<'_>,
    from: Multiple,
    to: &Multiple,
) -> Result<Plan, RouteError> {
    let mut plan = goal.empty_plan();
    if goal.keeps_aspect() && goal.source.terms == goal.target.terms {
        return Ok(plan);
    }
    plan.push_factor(Basis::PrefixesOf(goal.source.clone()), from.factor);
    push_chain(network, &mut plan, goal, from.scale, to.scale)?;
    plan.push_factor(Basis::PrefixesOf(goal.target.clone()), to.factor.recip()?);
    Ok(plan)
}

/// Down to the systematic scale of the compound's dimensions, and on from there.
fn from_compound(reader: &Reader, goal: &Goal<'_>, to: &Multiple) -> Result<Plan, RouteError> {
    let network = reader.network();
    let source = reduce(network, goal.source)?;
    rivals::refuse(reader, goal)?;
    if angles::are_kept(reader, goal) {
        return through_coherent_unit(reader, goal);
    }
    if angles::has_angle(reader, goal.source) {
        angles::permit(reader, goal, &source)?;
    }
    let from = systematic_scale(network, goal, &source, to.scale).ok_or_else(|| goal.no_route())?;
    let mut plan = goal.empty_plan();
    source.push_steps(network.registry(), &mut plan, Direction::Down)?;
    plan.push_factor(
        Basis::PrefixesOf(Unit::of(from.scale)),
        from.factor.recip()?,
    );
    push_chain(network, &mut plan, goal, from.scale, to.scale)?;
    plan.push_factor(Basis::PrefixesOf(goal.target.clone()), to.factor.recip()?);
    Ok(plan)
}

fn to_compound(reader: &Reader, goal: &Goal<'_>, from: Multiple) -> Result<Plan, RouteError> {
    let network = reader.network();
    let target = reduce(network, goal.target)?;
    let has_same_dimensions =
        || reduce(network, goal.source).is_ok_and(|source| source.has_dimensions_of(&target));
    let error = match through_coherent_unit(reader, goal) {
        Err(error) if !has_same_dimensions() => error,
        settled => return settled,
    };
    // Under an aspect, or by a cast, a scale may still lead to other dimensions.
    let Some(to) = systematic_scale(network, goal, &target, from.scale) else {
        return Err(error);
    };
    let mut plan = goal.empty_plan();
    plan.push_factor(Basis::PrefixesOf(goal.source.clone()), from.factor);
    push_chain(network, &mut plan, goal, from.scale, to.scale).map_err(|_| error)?;
    plan.push_factor(Basis::PrefixesOf(Unit::of(to.scale)), to.factor.clone());
    target.push_steps(network.registry(), &mut plan, Direction::Up)?;
    Ok(plan)
}

/// Leads both sides down to the coherent unit of their common dimensions.
fn through_coherent_unit(reader: &Reader, goal: &Goal<'_>) -> Result<Plan, RouteError> {
    let network = reader.network();
    let (source, target) = (reduce(network, goal.source)?, reduce(network, goal.target)?);
    if !source.has_dimensions_of(&target) {
        return Err(goal.no_route());
    }
    if !goal.keeps_aspect() {
        return Err(RouteError::CastToCompound);
    }
    rivals::refuse(reader, goal)?;
    angles::permit(reader, goal, &source)?;
    let mut plan = goal.empty_plan();
    source.push_steps(network.registry(), &mut plan, Direction::Down)?;
    target.push_steps(network.registry(), &mut plan, Direction::Up)?;
    Ok(plan)
}

/// The systematic scale for a reduced unit. A plain number takes its system from `other_end`.
fn systematic_scale<'n>(
    network: &'n Network,
    goal: &Goal<'_>,
    reduction: &Reduction<'_>,
    other_end: EntryId,
) -> Option<&'n Multiple> {
    if let Some(dimensions) = &reduction.dimensions {
        return network
            .prefixes
            .systematic(dimensions.system, &dimensions.exponents)
            .first();
    }
    let placement = descent(network, other_end, goal.aspect)?.placement;
    if placement.dimensions.is_zero() {
        network
            .prefixes
            .systematic(placement.system, &placement.dimensions)
            .first()
    } else {
        None
    }
}

/// Adds the conversions, and for a cast the one cast, between two scales.
fn push_chain(
    network: &Network,
    plan: &mut Plan,
    goal: &Goal<'_>,
    from: EntryId,
    to: EntryId,
) -> Result<(), RouteError> {
    // A chain must not quietly stand in for a direct entry that is broken or has no formula yet.
    strict::conversion(network, from, to, goal.aspect)?;
    // A source that is a named scale has to express the aspect, whereas a compound may express any.
    let aspect = network.if_expressed(goal.aspect, goal.source.single_scale().as_slice());
    let hops = match goal.action {
        Intent::Convert => network.any_chain(from, to, network.if_expressed(aspect, &[to])),
        Intent::Cast => cast::chain(network, goal, aspect, from, to)?,
    };
    let hops = hops.filter(|hops| network.first_bridge(hops).is_none());
    Ok(plan.push_hops(
        network.registry(),
        &hops.ok_or_else(|| goal.no_route())?,
        Rational32::one(),
    )?)
}
