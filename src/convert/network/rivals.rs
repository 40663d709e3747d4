//! Rivals: scales of equal dimensions that express different aspects, as the hertz and the
//! becquerel do. The converter, the editor and the review all go by this.

use super::{Network, descent};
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
