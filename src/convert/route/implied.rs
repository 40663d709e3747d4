//! Conversions that need an aspect, where the request leaves no doubt which.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::Rational32;
use num_traits::{One, Zero};

use super::angles::{gains_angle, has_angle};
use super::goal::Goal;
use super::plan::{Direction, Plan};
use super::reduction::reduce;
use super::relations::related_aspects;
use super::{derived, ratios};
use crate::convert::note::Note;
use crate::convert::read::Reader;
use crate::convert::request::Intent;
use crate::convert::unit::Unit;
use crate::model::{EntryId, ScaleType, add_exponents};

/// The most aspects that a result is compared under.
const MAX_ASPECTS: usize = 24;

pub fn route(reader: &Reader, goal: &Goal<'_>) -> Option<Plan> {
    if goal.action != Intent::Convert || goal.aspect.is_some() {
        return None;
    }
    after_cancelling(reader, goal)
        .or_else(|| by_way_of_symbol(reader, goal))
        .or_else(|| under_those_that_fit(reader, goal))
}

/// A unit that is defined in Sv/h, and has no aspect, is reached by whatever converts to Sv/h.
fn by_way_of_symbol(reader: &Reader, goal: &Goal<'_>) -> Option<Plan> {
    let families = &reader.network().families;
    let target = goal
        .target
        .single_scale()
        .filter(|&own| families.aspects(own).is_empty())?;
    let terms = Unit::from_terms(reader.defining_terms(target)?.into());
    let spelt = Unit::of(reader.spelt_member(families.of(target))?);
    let mut plan = derived::route(
        reader,
        &Goal {
            target: &terms,
            ..*goal
        },
    )
    .ok()?;
    plan.append(
        derived::route(
            reader,
            &Goal {
                source: &spelt,
                ..*goal
            },
        )
        .ok()?,
    );
    Some(plan)
}

/// `Gy/min·s` is some number of grays.
fn after_cancelling(reader: &Reader, goal: &Goal<'_>) -> Option<Plan> {
    let (network, terms) = (reader.network(), &goal.source.terms);
    if goal.source.single_scale().is_some() {
        return None;
    }
    let is_named = |scale| network.families.is_restricted(scale);
    (0..terms.len()).find_map(|index| {
        let mut others = Unit::from_terms(terms.clone());
        let kept = others.terms.remove(index);
        // Sv/Gy is dimensionless too, but it does not cancel.
        let cancels =
            |others: &Unit| !has_angle(reader, others) && named_terms_cancel(reader, others);
        if !kept.exponent.is_one() || !kept.scale().is_some_and(is_named) || !cancels(&others) {
            return None;
        }
        let rest = reduce(network, &others)
            .ok()
            .filter(|rest| rest.is_dimensionless())?;
        let kept = Unit::from_terms(vec![kept]);
        let onward = derived::route(
            reader,
            &Goal {
                source: &kept,
                ..*goal
            },
        )
        .ok()?;
        let mut plan = goal.empty_plan();
        rest.push_steps(network.registry(), &mut plan, Direction::Down)
            .ok()?;
        plan.append(onward);
        Some(plan)
    })
}

fn named_terms_cancel(reader: &Reader, unit: &Unit) -> bool {
    let families = &reader.network().families;
    let mut powers = BTreeMap::<EntryId, Option<Rational32>>::new();
    for term in &unit.terms {
        if let Some(scale) = term.scale().filter(|&scale| families.is_restricted(scale)) {
            let sum = powers
                .entry(families.of(scale))
                .or_insert(Some(Rational32::zero()));
            *sum = sum.and_then(|sum| add_exponents(sum, term.exponent));
        }
    }
    powers
        .values()
        .all(|power| *power == Some(Rational32::zero()))
}

/// The plan that all aspects agree on under which there is one.
fn under_those_that_fit(reader: &Reader, goal: &Goal<'_>) -> Option<Plan> {
    let network = reader.network();
    let candidates = candidates(reader, goal);
    let under = |&aspect: &EntryId| {
        let goal = Goal {
            aspect: Some(aspect),
            to_aspect: Some(aspect),
            ..*goal
        };
        ratios::refuse_unlike(reader, &goal).ok()?;
        let plan = derived::route(reader, &goal).ok()?;
        (!network.spans_dimensions(aspect)).then_some((aspect, plan))
    };
    let fitting = candidates.iter().take(MAX_ASPECTS).filter_map(under);
    let (aspects, mut plans): (Vec<_>, Vec<_>) = fitting.unzip();
    if candidates.len() > MAX_ASPECTS || !plans.iter().all(|plan| plan.agrees_with(&plans[0])) {
        return None;
    }
    let mut plan = plans.drain(..).next()?;
    if aspects.len() > 1 {
        plan.aspect = None;
        plan.notes.add(Note::HoldsUnder(aspects));
    }
    Some(plan)
}

/// The aspects that both sides may have. There are none if naming one would be a guess.
fn candidates(reader: &Reader, goal: &Goal<'_>) -> Vec<EntryId> {
    let (registry, network) = (reader.registry(), reader.network());
    let (source, target) = (goal.source.single_scale(), goal.target.single_scale());
    // A value on a ratio scale may be a point or a difference, whatever aspects are registered.
    let is_interval = |scale| registry.scale_type(scale) == Some(ScaleType::Interval);
    if target.is_some_and(is_interval) && !source.is_some_and(is_interval) {
        return Vec::new();
    }
    let is_named = |&scale: &EntryId| {
        !registry.is_systematic(scale)
            || (!goal.source.is_compound() && registry.declared_aspects(scale).next().is_some())
    };
    let mut aspects = match source.filter(is_named) {
        Some(source) => {
            let mut aspects = network.aspects_of(source);
            // The sound pressure of a level is a kind of the pressure that the pascal expresses.
            let narrower = target.map(|target| network.aspects_of(target));
            aspects.extend(narrower.into_iter().flatten().filter(|&aspect| {
                registry.wider_aspect(aspect).is_some()
                    && network.is_known_to_express(source, aspect)
            }));
            aspects
        }
        None => of_product(reader, goal),
    };
    let mut seen = BTreeSet::new();
    aspects.retain(|&aspect| {
        seen.insert(aspect) && target.is_none_or(|target| network.expresses(target, aspect))
    });
    aspects
}

/// A unit that has only dimensions takes its aspect from a relation, or else from a target that has
/// no rival. `s⁻¹` may be hertz or becquerels, and the user has to say which.
fn of_product(reader: &Reader, goal: &Goal<'_>) -> Vec<EntryId> {
    let network = reader.network();
    let mut related = related_aspects(network, goal.source);
    related.retain(|related| related.is_certain || goal.is_product);
    let related = related.into_iter().map(|related| related.aspect);
    let Some(target) = goal.target.single_scale() else {
        return related.collect();
    };
    let mut aspects: Vec<_> = related
        .filter(|&aspect| network.expresses(target, aspect))
        .collect();
    // A relation accounts for the watt in a product, but a var or a sievert would be lost in it.
    let is_in_a_relation = |aspect: &EntryId| {
        let mut equations = network.relations().iter().map(|(_, equation)| equation);
        equations.any(|equation| {
            equation.result == *aspect
                || equation
                    .factors
                    .iter()
                    .any(|factor| factor.aspect == *aspect)
        })
    };
    let would_be_lost = |scale| {
        !network.aspects_of(scale).iter().any(is_in_a_relation)
            && !has_angle(reader, &Unit::of(scale))
            && network.has_rival(scale)
    };
    // Whoever multiplies quantities and names a unit has said what the product is.
    let is_named = || goal.is_product && !goal.source.scales().any(would_be_lost);
    if aspects.is_empty()
        && !gains_angle(reader, goal.source, goal.target)
        && (is_named() || !network.has_rival(target))
    {
        aspects = network.aspects_of(target);
    }
    aspects
}
