//! Operands that a registry converts only under aspects, as the mlayer.org register does.
//!
//! To add or compare two values says that they are of one kind, so only the aspects that both
//! scales express are in question. The metre may be a wavelength, but not beside a foot that is only
//! ever a length.

use crate::convert::network::is_plain_factor;
use crate::convert::read::Reader;
use crate::convert::request::Mode;
use crate::convert::route::{self, Goal, Plan};
use crate::convert::unit::Unit;
use crate::model::EntryId;

/// The most aspects that a result is compared under.
const MAX_ASPECTS: usize = 24;

/// The aspects that two units share, if no conversion without an aspect joins them.
pub fn shared_aspects(reader: &Reader, left: &Unit, right: &Unit) -> Vec<EntryId> {
    let (registry, network) = (reader.registry(), reader.network());
    let (Some(left), Some(right)) = (left.lone_scale(), right.lone_scale()) else {
        return Vec::new();
    };
    if !registry.is_ratio(left)
        || !registry.is_ratio(right)
        || network.families.of(left) == network.families.of(right)
    {
        return Vec::new();
    }
    let is_factor = |aspect| {
        network
            .chain(left, right, Some(aspect))
            .is_some_and(|hops| is_plain_factor(&hops))
    };
    let mut aspects = network.aspects_of(left);
    aspects.retain(|&aspect| network.is_known_to_express(right, aspect));
    if aspects.len() > MAX_ASPECTS {
        return Vec::new();
    }
    // Photon energy joins the joule and the hertz, which are still not added.
    aspects.retain(|&aspect| !network.spans_dimensions(aspect) && is_factor(aspect));
    aspects
}

/// The conversion that all of those aspects agree on, where each has one back as well.
pub fn plan(reader: &Reader, from: &Unit, to: &Unit) -> Option<Plan> {
    let route = |from, to, aspect| {
        route::find(
            reader,
            &Goal::conversion(from, to, Some(aspect)),
            Mode::Default,
        )
        .ok()
    };
    let both_ways = |aspect| route(to, from, aspect).and(route(from, to, aspect));
    let mut plans = shared_aspects(reader, from, to).into_iter().map(both_ways);
    let first = plans.next()??;
    plans
        .all(|other| other.is_some_and(|own| own.agrees_with(&first)))
        .then_some(first)
}
