//! How a registry's scales hang together: what follows from the entries without being one.

mod descent;
mod differences;
mod families;
mod levels;
mod prefixes;
mod rivals;
mod search;

use std::sync::{Arc, OnceLock};

pub use descent::{Descent, descent};
use differences::Differences;
use families::Families;
use levels::Levels;
use prefixes::Prefixes;
pub use rivals::Kinship;
use rustc_hash::FxHashSet;
pub use search::{Arrival, Hop, Search, is_plain_factor, is_sound, line_of};

use crate::model::{EntryId, Equation, Kind, Mapping, Registry};

pub struct Network {
    registry: Arc<Registry>,
    pub prefixes: Prefixes,
    pub families: Families,
    pub differences: Differences,
    pub levels: Levels,
    relations: OnceLock<Vec<(EntryId, Equation)>>,
}

impl Network {
    pub fn new(registry: Arc<Registry>) -> Self {
        let prefixes = Prefixes::new(&registry);
        let families = Families::new(&registry, &prefixes);
        let differences = Differences::new(&registry, &families);
        let levels = Levels::new(&registry, &families);
        Self {
            registry,
            prefixes,
            families,
            differences,
            levels,
            relations: OnceLock::new(),
        }
    }

    /// The aspect relations that can be read.
    pub fn relations(&self) -> &[(EntryId, Equation)] {
        self.relations.get_or_init(|| {
            let ids = self.registry.ids(Kind::AspectRelation).iter();
            ids.filter_map(|&id| Some((id, self.registry.equation(id)?)))
                .collect()
        })
    }

    pub fn registry(&self) -> &Registry {
        &self.registry
    }

    /// The aspects that a scale expresses: those it lists, or else those its family is used with.
    pub fn aspects_of(&self, scale: EntryId) -> Vec<EntryId> {
        let declared: Vec<_> = self.registry.declared_aspects(scale).collect();
        if declared.is_empty() {
            self.families.aspects(scale).into()
        } else {
            declared
        }
    }

    /// The same without those that it has only by way of other dimensions. That the nanometre can
    /// stand for a photon's energy does not make that the aspect of the yard.
    pub fn own_aspects(&self, scale: EntryId) -> Vec<EntryId> {
        let mut aspects = self.aspects_of(scale);
        if self.registry.declared_aspects(scale).next().is_none() {
            aspects.retain(|&aspect| !self.spans_dimensions(aspect));
        }
        aspects
    }

    /// Whether a scale may carry an aspect. A scale of which nothing is known may carry any.
    pub fn expresses(&self, scale: EntryId, aspect: EntryId) -> bool {
        let lists_none = self.registry.declared_aspects(scale).next().is_none();
        let is_open = lists_none && !self.families.is_restricted(scale);
        is_open
            || lists_none && self.families.aspects(scale).is_empty()
            || self.is_known_to_express(scale, aspect)
    }

    /// Whether the aspect, or the one that it is a kind of, is among the scale's.
    pub fn is_known_to_express(&self, scale: EntryId, aspect: EntryId) -> bool {
        // A level is that of one kind, such as an rms voltage, and has to list it.
        let wider = self
            .registry
            .wider_aspect(aspect)
            .filter(|_| self.registry.is_ratio(scale));
        let mut wanted = [aspect].into_iter().chain(wider);
        let mut declared = self.registry.declared_aspects(scale).peekable();
        if declared.peek().is_some() {
            declared.any(|own| wanted.clone().any(|aspect| aspect == own))
        } else {
            wanted.any(|aspect| self.families.has_aspect(scale, aspect))
        }
    }

    /// Whether a scale, or the one that it is a prefixed form of, is one of differences.
    pub fn holds_differences(&self, scale: EntryId) -> bool {
        let root = self.prefixes.root(scale).map_or(scale, |root| root.scale);
        self.differences.is_scale(root)
    }

    /// A second ratio scale of the same unit, if the two list aspects and share none.
    pub fn other_ratio_scale(&self, scale: EntryId) -> Option<EntryId> {
        let registry = &self.registry;
        let siblings = registry.scales_of(registry.scale(scale)?.reference?);
        let lists_aspects =
            |id| registry.is_ratio(id) && registry.declared_aspects(id).next().is_some();
        let is_apart = |other| {
            registry
                .declared_aspects(scale)
                .all(|own| registry.declared_aspects(other).all(|theirs| theirs != own))
        };
        siblings
            .iter()
            .copied()
            .find(|&other| lists_aspects(scale) && lists_aspects(other) && is_apart(other))
    }

    /// Whether a scale is a plain fraction of one, as the per cent is and the radian is not.
    pub fn is_fraction(&self, scale: EntryId) -> bool {
        !self.families.is_restricted(scale)
            && descent(self, scale, None)
                .is_some_and(|descent| descent.placement.dimensions.is_zero())
    }

    /// Whether a scale is a named reciprocal of one base unit, as the hertz is.
    pub fn is_rate(&self, scale: EntryId) -> bool {
        let is_reciprocal = |descent: Descent<'_>| {
            let mut powers = descent
                .placement
                .dimensions
                .0
                .iter()
                .filter(|power| **power != 0.into());
            powers.next() == Some(&(-1).into()) && powers.next().is_none()
        };
        self.families.is_restricted(scale) && descent(self, scale, None).is_some_and(is_reciprocal)
    }

    /// Whether an aspect joins scales of unlike dimensions, as photon energy joins J, Hz and m.
    pub fn spans_dimensions(&self, aspect: EntryId) -> bool {
        let dimensions = |scale| descent(self, scale, None).map(|own| &own.placement.dimensions);
        self.registry
            .mappings()
            .filter(|own| own.from_aspect == Some(aspect) && own.to_aspect == Some(aspect))
            .filter_map(|own| dimensions(own.from).zip(dimensions(own.to)))
            .any(|(from, to)| from != to)
    }

    /// The aspect that differences on a scale have, if its unit has points and differences.
    pub fn aspect_of_differences(&self, scale: EntryId) -> Option<EntryId> {
        let family = self.families.of(scale);
        if !self
            .differences
            .scales()
            .any(|other| self.families.of(other) == family)
        {
            return None;
        }
        self.aspects_of(scale)
            .into_iter()
            .find(|&aspect| self.differences.is_aspect(Some(aspect)))
    }

    /// The conversions that leave a scale under an aspect. The aspect's own hide general ones.
    pub fn conversions_from(
        &self,
        scale: EntryId,
        aspect: Option<EntryId>,
    ) -> impl Iterator<Item = &Mapping> {
        let leaving = self.registry.leaving(scale);
        let is_own = |mapping: &&Mapping| {
            aspect.is_some() && !mapping.is_cast && mapping.from_aspect == aspect
        };
        let own: Vec<_> = leaving.iter().filter(is_own).collect();
        let hidden: FxHashSet<_> = own.iter().map(|mapping| mapping.to).collect();
        let general = leaving
            .iter()
            .filter(move |mapping| mapping.is_general() && !hidden.contains(&mapping.to));
        own.into_iter().chain(general)
    }

    /// Those of [`Self::conversions_from`] that end at one scale.
    fn conversions_between(
        &self,
        from: EntryId,
        to: EntryId,
        aspect: Option<EntryId>,
    ) -> Vec<&Mapping> {
        // Below this, going through a scale's entries costs less than indexing those of all scales.
        const HUB: usize = 256;
        let joins = |own: &&Mapping| (own.from, own.to) == (from, to) && own.converts_under(aspect);
        let leaving = self.registry.leaving(from);
        let mut between: Vec<_> =
            if leaving.len() > HUB && self.registry.users(to).len() < leaving.len() {
                self.registry.mappings_at(to).filter(joins).collect()
            } else {
                leaving.iter().filter(joins).collect()
            };
        if between.iter().any(|own| !own.is_general()) {
            between.retain(|own| !own.is_general());
        }
        between
    }

    /// Every scale that conversions under an aspect lead to, nearest first.
    pub fn search(&self, from: EntryId, aspect: Option<EntryId>) -> Search<'_> {
        Search::new(self, from, aspect)
    }

    /// The shortest chain, whether or not its ends express the aspect.
    pub fn any_chain(
        &self,
        from: EntryId,
        to: EntryId,
        aspect: Option<EntryId>,
    ) -> Option<Vec<Hop>> {
        self.search(from, aspect).chain_to(to)
    }

    /// The shortest chain. It uses an aspect's own entries only if both ends express that aspect.
    pub fn chain(&self, from: EntryId, to: EntryId, aspect: Option<EntryId>) -> Option<Vec<Hop>> {
        self.any_chain(from, to, self.if_expressed(aspect, &[from, to]))
    }

    /// The aspect if all of `scales` express it, and otherwise none.
    pub fn if_expressed(&self, aspect: Option<EntryId>, scales: &[EntryId]) -> Option<EntryId> {
        aspect.filter(|&aspect| scales.iter().all(|&scale| self.expresses(scale, aspect)))
    }
}
