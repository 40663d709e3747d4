//! Strict mode: what the M-layer's reference implementation answers, and no more.

use num_rational::Rational32;
use num_traits::One;

use super::error::RouteError;
use super::goal::Goal;
use super::pairing::pair_off;
use super::plan::Plan;
use super::reduction::require_ratio_terms;
use crate::convert::network::{Hop, Network};
use crate::convert::request::Intent;
use crate::convert::unit::{Term, Unit};
use crate::model::{Dimensions, EntryId, Mapping, Placement, Registry, SystemDimensions};
use crate::number::Number;

pub fn route(network: &Network, goal: &Goal<'_>) -> Result<Plan, RouteError> {
    let registry = network.registry();
    if let Some(term) = goal
        .source
        .terms
        .iter()
        .chain(&goal.target.terms)
        .find(|term| term.prefix.is_some())
    {
        return Err(RouteError::StrictPrefix(Term {
            exponent: Rational32::one(),
            ..term.clone()
        }));
    }
    let target = goal.target.exact_scale();
    if goal.may_pair_off() {
        let paired = pair_off(registry, goal, |from, to, aspect| {
            conversion(network, from, to, aspect).ok()?
        });
        if paired.is_ok() || target.is_none() {
            return paired;
        }
    }
    let to = target.ok_or(RouteError::StrictCompound)?;
    let hops = match goal
        .source
        .exact_scale()
        .map(|from| one_entry(network, goal, from, to))
    {
        Some(Ok(hops)) => hops,
        Some(Err(error)) if !goal.source.is_compound() => return Err(error),
        _ => {
            // A compound has no aspect of its own. But one that is stated for it and is to change
            // decides the cast: 50 s⁻¹ as a frequency is not 50 rad/s.
            let aspect = goal.aspect.filter(|_| !goal.keeps_aspect());
            let from = systematic_scale(network, goal, to)?;
            one_entry(network, &Goal { aspect, ..*goal }, from, to)?
        }
    };
    let mut plan = goal.empty_plan();
    plan.push_hops(registry, &hops, Rational32::one())?;
    Ok(plan)
}

/// The same scale, or else the aspect's own entry, or else the general one.
pub fn conversion(
    network: &Network,
    from: EntryId,
    to: EntryId,
    aspect: Option<EntryId>,
) -> Result<Option<Vec<Hop>>, RouteError> {
    if from == to {
        return Ok(Some(Vec::new()));
    }
    match network
        .conversions_from(from, aspect)
        .find(|mapping| mapping.to == to)
    {
        Some(mapping) => Ok(Some(vec![usable_hop(network.registry(), mapping)?])),
        None => Ok(None),
    }
}

pub fn usable_hop(registry: &Registry, mapping: &Mapping) -> Result<Hop, RouteError> {
    Hop::along(registry, mapping).map_err(|_| RouteError::BrokenEntry(mapping.id))
}

/// Takes the action and the aspects from `goal`.
fn one_entry(
    network: &Network,
    goal: &Goal<'_>,
    from: EntryId,
    to: EntryId,
) -> Result<Vec<Hop>, RouteError> {
    let hops = match goal.action {
        Intent::Convert => conversion(network, from, to, goal.aspect)?,
        Intent::Cast => cast(network.registry(), goal, from, to)?,
    };
    hops.ok_or_else(|| {
        let to_aspect = if goal.action == Intent::Cast {
            goal.to_aspect
        } else {
            goal.aspect
        };
        RouteError::StrictNoEntry(
            Goal {
                source: &Unit::of(from),
                target: &Unit::of(to),
                to_aspect,
                ..*goal
            }
            .ends(),
        )
    })
}

/// The same scale, or else the conversion of an aspect that stays, or else the registered cast.
fn cast(
    registry: &Registry,
    goal: &Goal<'_>,
    from: EntryId,
    to: EntryId,
) -> Result<Option<Vec<Hop>>, RouteError> {
    if from == to && goal.keeps_aspect() {
        return Ok(Some(Vec::new()));
    }
    let joins = |mapping: &&Mapping| {
        mapping.to == to
            && mapping.from_aspect == goal.aspect
            && mapping.to_aspect == goal.to_aspect
    };
    let candidates = || registry.leaving(from).iter().filter(joins);
    let conversion = candidates().find(|mapping| !mapping.is_cast && goal.aspect.is_some());
    match conversion.or_else(|| candidates().find(|mapping| mapping.is_cast)) {
        Some(mapping) => Ok(Some(vec![usable_hop(registry, mapping)?])),
        None => Ok(None),
    }
}

/// The systematic scale with the dimensions and size that a compound and its target both state.
fn systematic_scale(
    network: &Network,
    goal: &Goal<'_>,
    target: EntryId,
) -> Result<EntryId, RouteError> {
    let registry = network.registry();
    let (wanted, wanted_size) = stated_size(registry, target)?;
    require_ratio_terms(registry, goal.source)?;
    let (mut exponents, mut size) = (Dimensions::zero(wanted.dimensions.len()), Number::one());
    for term in &goal.source.terms {
        let Some(scale) = term.scale() else { continue };
        let (placement, own_size) = stated_size(registry, scale)?;
        if placement.system != wanted.system {
            return Err(RouteError::MixedSystems(Box::new(goal.source.clone())));
        }
        exponents = exponents
            .times(&placement.dimensions, term.exponent)
            .ok_or(RouteError::ExponentTooLarge)?;
        size = (&size * &own_size.powr(term.exponent)?).within_limit()?;
    }
    if exponents != wanted.dimensions {
        let from = SystemDimensions {
            system: wanted.system,
            exponents,
        };
        return Err(RouteError::DifferentDimensions {
            ends: goal.ends(),
            from,
            to: wanted.system_dimensions(),
        });
    }
    if size != *wanted_size {
        return Err(RouteError::StrictDifferentSizes(goal.ends()));
    }
    match network
        .prefixes
        .systematic(wanted.system, &exponents)
        .iter()
        .find(|scale| scale.factor == size)
    {
        Some(systematic) => Ok(systematic.scale),
        None => Err(RouteError::StrictNoSystematicScale(Box::new(
            goal.source.clone(),
        ))),
    }
}

fn stated_size(registry: &Registry, scale: EntryId) -> Result<(&Placement, &Number), RouteError> {
    match registry.placement(scale) {
        Some(
            placement @ Placement {
                size: Some(size), ..
            },
        ) => Ok((placement, size)),
        _ => Err(RouteError::StrictNoSize(scale)),
    }
}
