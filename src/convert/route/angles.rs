//! What a route may do with angles: dimensionless units that say more than “one” does.
//!
//! - A conversion keeps its angles. It may give them up for plain dimensions, or in a product such
//!   as torque times angular velocity, and never gains one.
//! - A cast may do either, and is then taken on the user's word, unless the registry has a cast
//!   between the two aspects that allows for it.

use std::collections::BTreeMap;

use num_rational::Rational32;
use num_traits::{One, Zero};

use super::error::RouteError;
use super::goal::Goal;
use super::plan::{Fit, Plan};
use super::reduction::Reduction;
use super::relations::related_aspects;
use crate::convert::network::{Network, descent};
use crate::convert::note::Note;
use crate::convert::read::Reader;
use crate::convert::request::Intent;
use crate::convert::unit::{Term, Unit};
use crate::model::{EntryId, Mapping, add_exponents, multiply_exponents};

/// How many names deep an angle is looked for. A symbol may be defined in terms of itself.
const MAX_DEPTH: usize = 2;

/// The power of each family of such units.
type Angles = BTreeMap<EntryId, Rational32>;

pub fn has_angle(reader: &Reader, unit: &Unit) -> bool {
    !angles_in(reader, unit).is_empty()
}

/// The unit that counts as 1 among those of a unit's first angle, as the radian does.
pub fn coherent_angle_in(reader: &Reader, unit: &Unit) -> Option<EntryId> {
    coherent_angle(reader.network(), *angles_in(reader, unit).keys().next()?)
}

/// Whether a unit is a product that a relation knows, with an angle in it: `N·m·rpm` is a power.
pub(super) fn is_known_product(reader: &Reader, unit: &Unit) -> bool {
    unit.terms.len() > 2
        && has_angle(reader, unit)
        && !related_aspects(reader.network(), unit).is_empty()
}

/// Whether the source has angles, and the target has just those.
pub(super) fn are_kept(reader: &Reader, goal: &Goal<'_>) -> bool {
    let given = angles_in(reader, goal.source);
    !given.is_empty() && given == angles_in(reader, goal.target)
}

/// Whether the target has an angle that the source lacks.
pub fn gains_angle(reader: &Reader, source: &Unit, target: &Unit) -> bool {
    let given = angles_in(reader, source);
    angles_in(reader, target)
        .keys()
        .any(|family| !given.contains_key(family))
}

/// Refuses a route by way of dimensions that would hide a factor such as 2π.
pub(super) fn permit(
    reader: &Reader,
    goal: &Goal<'_>,
    source: &Reduction<'_>,
) -> Result<(), RouteError> {
    let network = reader.network();
    let wanted = angles_in(reader, goal.target);
    if goal.action == Intent::Cast || angles_in(reader, goal.source) == wanted {
        return Ok(());
    }
    // A rate keeps its angle even in a product, since the hertz would count turns.
    let is_barred = |scale| match goal.is_product {
        true => network.is_rate(scale),
        false => network.families.is_restricted(scale),
    };
    if wanted.is_empty() && source.is_vouched_for() && !goal.target.scales().any(is_barred) {
        Ok(())
    } else {
        Err(RouteError::DifferentAngles(goal.ends()))
    }
}

/// Marks a plan that loses an angle or brings one in.
pub(super) fn judge(reader: &Reader, goal: &Goal<'_>, plan: &mut Plan) {
    let (registry, network) = (reader.registry(), reader.network());
    // A cast from one aspect to another has allowed for any angle. One from no aspect has not.
    let changes_aspect = |cast: &Mapping| {
        cast.is_cast && cast.from_aspect.is_some() && cast.from_aspect != cast.to_aspect
    };
    let family = |unit: &Unit| unit.single_scale().map(|scale| network.families.of(scale));
    if plan
        .entries()
        .filter_map(|id| registry.mapping(id))
        .any(changes_aspect)
        || (family(goal.source).is_some() && family(goal.source) == family(goal.target))
        || !plan.scales().all(|scale| registry.is_ratio(scale))
    {
        return;
    }
    let (given, wanted) = (
        angles_in(reader, goal.source),
        angles_in(reader, goal.target),
    );
    let dropped = given.keys().filter(|family| !wanted.contains_key(family));
    for angle in dropped.filter_map(|&family| coherent_angle(network, family)) {
        match goal.action {
            Intent::Convert if goal.is_product => plan.notes.add(Note::AngleCountsAsOne(angle)),
            Intent::Convert => plan.strain(Fit::Lossy, Note::AngleDropped(angle)),
            Intent::Cast => plan.strain(Fit::Forced, Note::AngleDropped(angle)),
        }
    }
    if goal.action == Intent::Cast
        && goal.target.single_scale().is_none()
        && gains_angle(reader, goal.source, goal.target)
    {
        plan.strain(Fit::Forced, Note::AngleAdded);
    }
}

/// The angles in a unit, with those that a name stands for: the lumen holds a steradian.
fn angles_in(reader: &Reader, unit: &Unit) -> Angles {
    let mut angles = Angles::new();
    gather(reader, &unit.terms, Rational32::one(), 0, &mut angles);
    angles.retain(|_, exponent| !exponent.is_zero());
    angles
}

fn gather(reader: &Reader, terms: &[Term], power: Rational32, depth: usize, angles: &mut Angles) {
    let network = reader.network();
    for term in terms {
        let Some(scale) = term
            .scale()
            .filter(|&scale| network.families.is_restricted(scale))
        else {
            continue;
        };
        let Some(exponent) = multiply_exponents(term.exponent, power) else {
            continue;
        };
        let family = network.families.of(scale);
        if descent(network, scale, None)
            .is_some_and(|descent| descent.placement.dimensions.is_zero())
        {
            let sum = angles.entry(family).or_default();
            *sum = add_exponents(*sum, exponent).unwrap_or(exponent);
        } else if depth < MAX_DEPTH
            && let Some(inner) = reader.family_terms(family)
        {
            gather(reader, inner, exponent, depth + 1, angles);
        }
    }
}

/// The unit of a family of angles that counts as 1, as the radian does.
fn coherent_angle(network: &Network, family: EntryId) -> Option<EntryId> {
    Some(
        descent(network, family, None)?
            .hops
            .last()
            .map_or(family, |hop| hop.from),
    )
}
