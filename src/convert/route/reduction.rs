//! A unit with each of its terms led down to the coherent unit of a system.

use super::error::RouteError;
use super::plan::{Basis, Direction, Plan};
use crate::convert::network::{Descent, Network, descent, line_of};
use crate::convert::unit::{Term, Unit};
use crate::model::{Dimensions, EntryId, Registry, SystemDimensions};
use crate::number::{ArithmeticError, Number};

/// How far from a scale one is looked for that states dimensions.
const MAX_SEARCHED: usize = 50;

pub struct Reduction<'a> {
    descents: Vec<(&'a Term, Descent<'a>)>,
    /// None only for a plain number.
    pub dimensions: Option<SystemDimensions>,
}

/// How many coherent units of some dimensions a unit is.
pub struct CoherentSize {
    pub dimensions: SystemDimensions,
    pub size: Number,
}

impl Reduction<'_> {
    /// Whether conversions lead every term all the way to a systematic scale.
    pub fn is_vouched_for(&self) -> bool {
        self.descents
            .iter()
            .all(|(_, descent)| descent.is_systematic)
    }

    pub fn has_dimensions_of(&self, other: &Self) -> bool {
        (self.is_dimensionless() && other.is_dimensionless()) || self.dimensions == other.dimensions
    }

    /// Adds the steps between the unit and coherent units.
    pub(super) fn push_steps(
        &self,
        registry: &Registry,
        plan: &mut Plan,
        direction: Direction,
    ) -> Result<(), ArithmeticError> {
        for (term, descent) in &self.descents {
            let exponent = direction.exponent_of(term);
            plan.push_prefix(term, direction)?;
            plan.push_hops(registry, &descent.hops, exponent)?;
            plan.push_factor(
                Basis::CoherentSize(descent.placement.stated_by),
                descent.size.powr(exponent)?,
            );
        }
        Ok(())
    }

    pub fn is_dimensionless(&self) -> bool {
        self.dimensions
            .as_ref()
            .is_none_or(|dimensions| dimensions.exponents.is_zero())
    }
}

pub fn reduce<'a>(network: &'a Network, unit: &'a Unit) -> Result<Reduction<'a>, RouteError> {
    require_ratio_terms(network.registry(), unit)?;
    let (mut descents, mut system, mut exponents) = (Vec::new(), None, Dimensions::default());
    for term in &unit.terms {
        let Some(scale) = term.scale() else { continue };
        let descent = descent_of_term(network, scale, term.aspect)
            .ok_or_else(|| no_descent(network, scale))?
            .descent;
        if *system.get_or_insert(descent.placement.system) != descent.placement.system {
            return Err(RouteError::MixedSystems(Box::new(unit.clone())));
        }
        exponents = exponents
            .times(&descent.placement.dimensions, term.exponent)
            .ok_or(RouteError::ExponentTooLarge)?;
        descents.push((term, descent));
    }
    Ok(Reduction {
        descents,
        dimensions: system.map(|system| SystemDimensions { system, exponents }),
    })
}

/// A term's way down, and the aspect that it is taken under.
pub struct TermDescent<'a> {
    pub descent: Descent<'a>,
    pub aspect: Option<EntryId>,
}

/// A register converts the foot only as a length. Where every aspect of a scale gives it one size,
/// nothing is assumed by using that. An angle is left out, since it must not become a plain number.
pub fn descent_of_term(
    network: &Network,
    scale: EntryId,
    aspect: Option<EntryId>,
) -> Option<TermDescent<'_>> {
    const MAX_ASPECTS: usize = 24;
    if let Some(descent) = descent(network, scale, aspect) {
        return Some(TermDescent { descent, aspect });
    }
    let aspects = network.aspects_of(scale);
    let (&first, others) = aspects
        .split_first()
        .filter(|_| aspect.is_none() && aspects.len() <= MAX_ASPECTS)?;
    let own = descent(network, scale, Some(first))?;
    let size = |descent: &Descent<'_>| Some(&line_of(&descent.hops)?.factor * descent.size);
    let agrees = |&other: &EntryId| {
        descent(network, scale, Some(other)).is_some_and(|other| {
            other.placement.has_dimensions_of(own.placement) && size(&other) == size(&own)
        })
    };
    (!own.placement.dimensions.is_zero() && others.iter().all(agrees)).then_some(TermDescent {
        descent: own,
        aspect: Some(first),
    })
}

/// Only ratio scales can be the terms of a compound.
pub fn require_ratio_terms(registry: &Registry, unit: &Unit) -> Result<(), RouteError> {
    match unit.scales().find(|&scale| !registry.is_ratio(scale)) {
        Some(scale) => Err(RouteError::NotARatioScale(scale)),
        None => Ok(()),
    }
}

/// A unit's dimensions, or for a scale that has none those of the nearest scale that it converts
/// to.
pub fn dimensions_of(network: &Network, unit: &Unit) -> Option<SystemDimensions> {
    if let Ok(reduction) = reduce(network, unit) {
        return reduction.dimensions;
    }
    let mut reachable = network
        .search(unit.single_scale()?, None)
        .take(MAX_SEARCHED);
    Some(
        reachable
            .find_map(|scale| network.registry().placement(scale))?
            .system_dimensions(),
    )
}

pub fn coherent_size(network: &Network, terms: &[Term]) -> Option<CoherentSize> {
    let unit = Unit::from_terms(terms.into());
    let reduction = reduce(network, &unit).ok()?;
    let mut plan = Plan::default();
    reduction
        .push_steps(network.registry(), &mut plan, Direction::Down)
        .ok()?;
    Some(CoherentSize {
        dimensions: reduction.dimensions?,
        size: plan.line()?.factor,
    })
}

fn no_descent(network: &Network, scale: EntryId) -> RouteError {
    let would_do = |&aspect: &EntryId| descent(network, scale, Some(aspect)).is_some();
    RouteError::NoDescent {
        scale,
        aspect: network.aspects_of(scale).into_iter().find(would_do),
    }
}

/// The systematic scale that has a unit's dimensions.
pub fn systematic_scale(network: &Network, unit: &Unit) -> Option<EntryId> {
    let dimensions = reduce(network, unit).ok()?.dimensions?;
    Some(
        network
            .prefixes
            .systematic(dimensions.system, &dimensions.exponents)
            .first()?
            .scale,
    )
}
