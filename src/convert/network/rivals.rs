//! Rivals: scales of equal dimensions that express different aspects, as the hertz and the
//! becquerel do. The converter, the editor and the review all go by this.

use super::{Hop, Network, descent};
use crate::model::{EntryId, Placement};

/// How two scales of equal dimensions stand to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kinship {
    /// The first converts to the second, or neither says more than its dimensions.
    Alike,
    /// Each expresses aspects, and none of the other's.
    Rivals,
    /// The registry does not tell, which is no reason to take them for alike.
    Unknown,
}

/// The last scale on a chain that lists what it expresses.
#[derive(Clone, Copy)]
pub struct NamedStart {
    pub scale: EntryId,
    is_past_systematic: bool,
}

impl Network {
    /// `aspect` is one that they may convert under.
    pub fn kinship(&self, from: EntryId, to: EntryId, aspect: Option<EntryId>) -> Kinship {
        let families = &self.families;
        let are_free = !families.is_restricted(from) && !families.is_restricted(to);
        if are_free
            || families.of(from) == families.of(to)
            || self.chain(from, to, aspect).is_some()
        {
            return Kinship::Alike;
        }
        let admits_none_of = |scale, other| {
            let aspects = self.aspects_of(other);
            !aspects.is_empty() && !aspects.iter().any(|&aspect| self.expresses(scale, aspect))
        };
        if admits_none_of(from, to) && admits_none_of(to, from) {
            Kinship::Rivals
        } else {
            Kinship::Unknown
        }
    }

    /// The first hop by which conversions lead on to other dimensions with no physical constant to
    /// account for it, or lead to a rival under no aspect. Only a faulty registry has one.
    pub fn first_bridge<'h>(&self, hops: &'h [Hop]) -> Option<&'h Hop> {
        let registry = &*self.registry;
        let (mut placement, mut named) = (None, None);
        hops.iter().find(|hop| {
            let mapping = hop.entry.and_then(|id| registry.mapping(id));
            let aspect = mapping.and_then(|mapping| mapping.from_aspect);
            if mapping.is_some_and(|mapping| mapping.is_cast) {
                (placement, named) = (None, None);
                return false;
            }
            placement = registry.placement(hop.from).or(placement);
            named = self
                .carried_over(named, hop.from)
                .filter(|_| aspect.is_none());
            let ends = placement.zip(registry.placement(hop.to));
            let leaves_dimensions = ends
                .is_some_and(|(from, to)| from.system == to.system && !from.has_dimensions_of(to));
            (leaves_dimensions && !aspect.is_some_and(|aspect| self.spans_dimensions(aspect)))
                || named.is_some_and(|from| self.leads_to_rival(from, hop.to))
        })
    }

    /// What a chain of general conversions has set out from, once it has passed `scale`.
    pub fn carried_over(&self, so_far: Option<NamedStart>, scale: EntryId) -> Option<NamedStart> {
        if self.registry.is_systematic(scale) {
            let so_far = so_far.filter(|start| self.is_coherent(start.scale));
            so_far.map(|start| NamedStart {
                is_past_systematic: true,
                ..start
            })
        } else if so_far.is_some_and(|start| start.is_past_systematic) && !self.is_coherent(scale) {
            so_far
        } else if self.lists_aspects(scale) {
            Some(NamedStart {
                scale,
                is_past_systematic: false,
            })
        } else {
            so_far
        }
    }

    /// A systematic scale joins whatever has its dimensions, as m² joins the darcy and the acre.
    /// Past one, only a coherent unit with a name of its own is out of bounds.
    pub fn leads_to_rival(&self, start: NamedStart, scale: EntryId) -> bool {
        (!start.is_past_systematic || self.is_coherent(scale))
            && !self.registry.is_systematic(scale)
            && self.are_listed_as_rivals(start.scale, scale)
    }

    fn lists_aspects(&self, scale: EntryId) -> bool {
        self.registry.declared_aspects(scale).next().is_some()
    }

    fn is_coherent(&self, scale: EntryId) -> bool {
        (self.registry.placement(scale)).is_some_and(Placement::is_coherent)
    }

    /// Whether two ratio scales are rivals by their own lists, whatever conversions say.
    fn are_listed_as_rivals(&self, from: EntryId, to: EntryId) -> bool {
        let shares_none = |scale, other| {
            let mut listed = self.registry.declared_aspects(other);
            self.registry.is_ratio(scale)
                && !listed.any(|aspect| self.is_known_to_express(scale, aspect))
        };
        self.lists_aspects(to) && shares_none(from, to) && shares_none(to, from)
    }

    /// Whether a coherent unit is a rival of a scale, as the gray is of the sievert and the rem.
    pub fn has_rival(&self, scale: EntryId) -> bool {
        if !self.families.is_restricted(scale) {
            return false;
        }
        let mut aspects = [None]
            .into_iter()
            .chain(self.aspects_of(scale).into_iter().map(Some));
        let Some(descent) = aspects.find_map(|aspect| descent(self, scale, aspect)) else {
            return false;
        };
        let is_coherent_like = |placement: &Placement| {
            placement.has_dimensions_of(descent.placement) && placement.is_coherent()
        };
        self.registry.scales().any(|(other, entry)| {
            entry.is_ratio()
                && entry.placement.as_ref().is_some_and(is_coherent_like)
                && self.families.is_restricted(other)
                && self.kinship(other, scale, None) == Kinship::Rivals
        })
    }
}
