//! Conversions that need an aspect, where the request leaves no doubt which.

use std::collections::BTreeMap;

use num_rational::Rational32;
use num_traits::{One, Zero};

use super::angles::angles_in;
use super::derived;
use super::goal::Goal;
use super::plan::{Direction, Plan};
use super::reduction::reduce;
use super::relations::related_aspects;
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
        .or_else(|| under_each(reader, goal, &possible_aspects(reader, goal)))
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
        let cancels = |others: &Unit| {
            angles_in(reader, others).is_empty() && named_terms_cancel(reader, others)
        };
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

/// Every aspect that the source could have. None if that is unknown.
fn possible_aspects(reader: &Reader, goal: &Goal<'_>) -> Vec<EntryId> {
    let (registry, network) = (reader.registry(), reader.network());
    let Some(scale) = goal
        .source
        .single_scale()
        .filter(|&scale| !registry.is_systematic(scale) || !goal.source.is_compound())
    else {
        return related_aspects(network, goal.source)
            .into_iter()
            .filter(|related| related.is_certain)
            .map(|related| related.aspect)
            .collect();
    };
    let is_unlisted = registry.declared_aspects(scale).next().is_none();
    // A value on a ratio scale may be a point or a difference, whatever aspects are registered.
    let may_be_either = registry.is_ratio(scale)
        && goal
            .target
            .scales()
            .any(|own| registry.scale_type(own) == Some(ScaleType::Interval));
    if (is_unlisted && registry.is_systematic(scale)) || may_be_either {
        return Vec::new();
    }
    network.aspects_of(scale)
}

/// The plan that all of the aspects agree on.
fn under_each(reader: &Reader, goal: &Goal<'_>, aspects: &[EntryId]) -> Option<Plan> {
    let network = reader.network();
    let under = |&aspect: &EntryId| {
        let is_expressed = goal
            .target
            .single_scale()
            .is_none_or(|own| network.expresses(own, aspect));
        let plan = derived::route(
            reader,
            &Goal::conversion(goal.source, goal.target, Some(aspect)),
        );
        if is_expressed { plan.ok() } else { None }
    };
    let (first, others) = aspects.split_first()?;
    let mut plan = under(first)?;
    let agrees = |aspect| under(aspect).is_some_and(|other| other.agrees_with(&plan));
    if aspects.len() > MAX_ASPECTS || !others.iter().all(agrees) {
        return None;
    }

    if others.iter().any(|other| other != first) {
        plan.aspect = None;
        plan.notes.add(Note::HoldsUnder(aspects.into()));
    }
    Some(plan)
}
