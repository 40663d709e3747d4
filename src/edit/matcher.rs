//! Whether a scale of one registry and a scale of another are the same unit.
//!
//! Labels only say which two are worth comparing. This is where the merge, the review and the
//! taking of a built-in unit all learn whether their dimensions, aspects and sizes agree.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::Rational32;
use num_traits::Zero;
use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use super::linear::line_between;
use crate::convert::{Converter, Term, Unit, coherent_size, descent};
use crate::formula::Affine;
use crate::model::{EntryId, Labels, Placement};

/// Either side may have rounded its factor.
const ROUNDING: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    Same,
    /// They convert with the same scales, but by other factors.
    Disputed,
    Different,
    /// They cannot be compared, which is no reason to take them for one.
    Unknown,
}

/// A scale in its registry.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub converter: &'a Converter,
    pub scale: EntryId,
}

/// Says which identifiers stand for the same thing in both registries.
pub type IsShared<'a> = &'a dyn Fn(Uuid) -> bool;

/// How a scale hangs on the shared ones.
#[derive(Default)]
struct Ties {
    /// The shared scales that conversions lead to, directly or by way of scales that are not shared.
    measures: BTreeSet<Uuid>,
    /// The ends of those conversions, with the aspects of each. A general conversion has none.
    conversions: FxHashMap<[End; 2], BTreeSet<Uuid>>,
}

#[derive(PartialEq, Eq, Hash)]
enum End {
    Itself,
    Shared(Uuid),
    Other(Labels),
}

/// The first of the pair is ours. Sizes are compared in the nearest shared scales, or in coherent units if there are none.
pub fn compare(pair: [Candidate<'_>; 2], is_shared: IsShared<'_>) -> Agreement {
    let [left, right] = pair;
    let [own, other] = pair.map(|side| side.aspects(is_shared));
    let are_rivals = !own.is_empty() && !other.is_empty() && own.is_disjoint(&other);
    if are_rivals || !left.has_type_of(right) {
        return Agreement::Different;
    }
    let [own, other] = pair.map(|side| side.ties(is_shared));
    let measures = &own.measures | &other.measures;
    // Gy/h and Sv/h are as large in m²/s³. A registry that shares nothing may lack the rival.
    let parts = pair.map(Candidate::parts_with_rivals);
    if parts[0] != parts[1] && (!measures.is_empty() || !parts.iter().any(BTreeSet::is_empty)) {
        return Agreement::Different;
    }
    if measures.is_empty() {
        return in_coherent_units(pair);
    }
    // As one unit, 2 s⁻¹ and 2 Bq would lead from the hertz to the becquerel.
    if left.named_units(&own.measures) != left.named_units(&other.measures) {
        return Agreement::Different;
    }
    let are_tied_alike = own.meet(&other);
    let is_of_one_kind = are_tied_alike
        || (measures.iter()).any(|&measure| {
            pair.iter()
                .all(|side| side.is_reached_from(measure, &side.aspects(is_shared)))
        });
    match in_measures(pair, &measures) {
        Agreement::Same if is_of_one_kind => Agreement::Same,
        _ if are_tied_alike => Agreement::Disputed,
        Agreement::Different => Agreement::Different,
        _ => Agreement::Unknown,
    }
}

fn in_measures(pair: [Candidate<'_>; 2], measures: &BTreeSet<Uuid>) -> Agreement {
    let mut agreement = Agreement::Unknown;
    for &measure in measures {
        // Whatever reaches only one of them would reach more by way of the two as one.
        let [own, other] = pair.map(|side| side.is_reached_from(measure, &BTreeSet::new()));
        match pair.map(|side| side.size_in(measure)) {
            _ if own != other => return Agreement::Different,
            [Some(own), Some(other)] if own.agrees_with(&other, ROUNDING) => {
                agreement = Agreement::Same;
            }
            [None, None] => {}
            _ => return Agreement::Different,
        }
    }
    agreement
}

fn in_coherent_units(pair: [Candidate<'_>; 2]) -> Agreement {
    match pair.map(Candidate::coherent_size) {
        [
            Some((dimensions, size)),
            Some((other_dimensions, other_size)),
        ] => {
            if dimensions == other_dimensions && size.agrees_with(&other_size, ROUNDING) {
                Agreement::Same
            } else {
                Agreement::Different
            }
        }
        _ => Agreement::Unknown,
    }
}

impl Ties {
    /// Whether each conversion of ours has its counterpart in `theirs`, which has no others. They
    /// may state a general one under its aspects.
    fn meet(&self, theirs: &Self) -> bool {
        self.conversions.len() == theirs.conversions.len()
            && self.conversions.iter().all(|(ends, aspects)| {
                (theirs.conversions.get(ends))
                    .is_some_and(|other| aspects.is_empty() || aspects == other)
            })
    }
}

impl Candidate<'_> {
    /// Whether the registry says nothing of how large it is, or what it converts with.
    pub fn is_bare(self) -> bool {
        let registry = self.converter.registry();
        registry.placement(self.scale).is_none() && registry.mappings_at(self.scale).count() == 0
    }

    fn uuid_of(self, id: EntryId) -> Option<Uuid> {
        Some(self.converter.registry()[id].uid()?.uuid)
    }

    fn has_type_of(self, other: Self) -> bool {
        let [own, theirs] = [self, other].map(|side| {
            let registry = side.converter.registry();
            (registry.scale_type(side.scale), registry.range(side.scale))
        });
        own == theirs
    }

    fn aspects(self, is_shared: IsShared<'_>) -> BTreeSet<Uuid> {
        let aspects = self.converter.network().own_aspects(self.scale);
        let known = aspects.into_iter().filter_map(|id| self.uuid_of(id));
        known.filter(|&uuid| is_shared(uuid)).collect()
    }

    fn ties(self, is_shared: IsShared<'_>) -> Ties {
        let registry = self.converter.registry();
        let end = |scale| match self.uuid_of(scale).filter(|&uuid| is_shared(uuid)) {
            _ if scale == self.scale => End::Itself,
            Some(uuid) => End::Shared(uuid),
            None => End::Other(registry.labels(scale)),
        };
        let (mut ties, mut pending) = (Ties::default(), vec![self.scale]);
        let mut seen = FxHashSet::from_iter([self.scale]);
        while let Some(scale) = pending.pop() {
            for conversion in registry.mappings_at(scale).filter(|own| !own.is_cast) {
                let ends = [conversion.from, conversion.to];
                for next in ends.into_iter().filter(|&next| seen.insert(next)) {
                    match end(next) {
                        End::Shared(uuid) => _ = ties.measures.insert(uuid),
                        _ => pending.push(next),
                    }
                }
                let aspect = conversion.from_aspect.and_then(|id| self.uuid_of(id));
                ties.conversions
                    .entry(ends.map(end))
                    .or_default()
                    .extend(aspect);
            }
        }
        ties
    }

    /// The symbols of such units as the gray, in the compounds on its way to the coherent unit.
    fn parts_with_rivals(self) -> BTreeSet<String> {
        let (reader, network) = (self.converter.reader(), self.converter.network());
        let hops = descent(network, self.scale, None).map(|descent| descent.hops);
        let spellings = hops
            .into_iter()
            .flatten()
            .filter_map(|hop| reader.symbol_terms(hop.from));
        let parts = spellings
            .filter(|terms| terms.len() > 1)
            .flatten()
            .filter_map(Term::scale);
        let with_rivals = parts.filter(|&scale| network.has_rival(scale));
        with_rivals
            .map(|scale| reader.registry().symbol(network.families.of(scale)))
            .collect()
    }

    /// The families of some measures, where those are out of reach from the base units.
    fn named_units(self, measures: &BTreeSet<Uuid>) -> BTreeSet<EntryId> {
        let (registry, network) = (self.converter.registry(), self.converter.network());
        let is_named = |&scale: &EntryId| {
            let is_coherent = registry
                .placement(scale)
                .is_some_and(Placement::is_coherent);
            network.families.is_restricted(scale)
                && !registry.is_systematic(scale)
                && (is_coherent || network.has_rival(scale))
        };
        let named = |measure| {
            let hops = descent(network, measure, None)
                .map(|descent| descent.hops)
                .unwrap_or_default();
            hops.iter().map(|hop| hop.from).rfind(is_named)
        };
        let measures = measures.iter().filter_map(|&uuid| registry.by_uuid(uuid));
        measures
            .filter_map(named)
            .map(|scale| network.families.of(scale))
            .collect()
    }

    fn size_in(self, measure: Uuid) -> Option<Affine> {
        let scales = [self.scale, self.converter.registry().by_uuid(measure)?];
        let aspects = scales.map(|scale| self.converter.network().own_aspects(scale));
        line_between(self.converter, scales, &aspects.concat())
    }

    /// Whether a measure converts to it with no aspect named, or under one of `aspects`.
    fn is_reached_from(self, measure: Uuid, aspects: &BTreeSet<Uuid>) -> bool {
        let (registry, unit) = (self.converter.registry(), Unit::of(self.scale));
        let aspects = Vec::from_iter(aspects.iter().filter_map(|&uuid| registry.by_uuid(uuid)));
        let plan = |measure| (self.converter).plan_between(&Unit::of(measure), &unit, &aspects);
        registry.by_uuid(measure).and_then(plan).is_some()
    }

    /// Dimensions go by the symbols of the base units, whose order differs between registries.
    fn coherent_size(self) -> Option<(BTreeMap<String, Rational32>, Affine)> {
        let size = coherent_size(self.converter.network(), &[Term::of(self.scale)])?;
        let symbols = (self.converter.registry()).basis_symbols(size.dimensions.system);
        let powers = symbols.into_iter().zip(size.dimensions.exponents.0);
        let powers = powers.filter(|(_, exponent)| !exponent.is_zero());
        Some((powers.collect(), Affine::scaling(size.size)))
    }
}
