//! The routes that default mode adds: those that follow from the registry without a guess.

use num_rational::Rational32;
use num_traits::One;

use super::angles::angles_in;
use super::error::RouteError;
use super::goal::Goal;
use super::pairing::pair_off;
use super::plan::{Basis, Direction, Plan};
use super::reduction::{Reduction, reduce};
use super::{cast, rivals, strict};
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
    let angles = angles_in(reader, goal.source);
    if !angles.is_empty() {
        // Power over angular velocity is a torque, which is spelt as a product and has no angle.
        if angles == angles_in(reader, goal.target)
            || (goal.may_pair_off() && goal.action == Intent::Convert)
        {
            return through_coherent_unit(reader, goal);
        }
        // Torque times angle is work, once that aspect is named. A rate keeps its angle in any
        // case.
        let is_work =
            goal.aspect.is_some() && goal.source.terms.len() > 2 && !network.is_rate(to.scale);
        let may_drop_angle =
            (is_work || !network.families.is_restricted(to.scale)) && source.is_vouched_for();
        if goal.action == Intent::Convert && !may_drop_angle {
            return Err(RouteError::DifferentAngles(goal.ends()));
        }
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
    let wanted = angles_in(reader, goal.target);
    if goal.action == Intent::Convert && angles_in(reader, goal.source) != wanted {
        // An angle may be given up for plain dimensions where a registered conversion does so.
        let is_plain = wanted.is_empty()
            && !goal
                .target
                .scales()
                .any(|scale| network.families.is_restricted(scale));
        if !is_plain || !source.is_vouched_for() {
            return Err(RouteError::DifferentAngles(goal.ends()));
        }
    }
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
    Ok(plan.push_hops(
        network.registry(),
        &hops.ok_or_else(|| goal.no_route())?,
        Rational32::one(),
    )?)
}
