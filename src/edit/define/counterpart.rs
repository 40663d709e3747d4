//! Finding an entry of the built-in registry in another one.

use num_rational::Rational32;
use num_traits::Zero;

use crate::convert::{Converter, fold_symbol};
use crate::edit::matcher::{self, Agreement, Candidate};
use crate::model::{Dimensions, EntryId, Field, Kind, Labels, Registry, SystemDimensions};

pub struct EntryMatcher<'a> {
    pub theirs: &'a Converter,
    pub own: &'a Converter,
}

impl EntryMatcher<'_> {
    /// The entry with the same UUID, or else one that is beyond doubt the same thing.
    pub fn find(&self, id: EntryId) -> Option<EntryId> {
        let (theirs, own) = (self.theirs.registry(), self.own.registry());
        let kind = theirs[id].kind();
        let by_uuid = own
            .by_uuid(theirs[id].uid()?.uuid)
            .filter(|&found| own[found].kind() == kind);
        by_uuid.or_else(|| match kind {
            Kind::Aspect => self
                .own
                .reader()
                .aspect(theirs[id].text(Field::Name))
                .ok()?,
            Kind::UnitSystem => self.system(id),
            Kind::Scale => self.scale(id),
            Kind::Reference => theirs
                .scales_of(id)
                .iter()
                .find_map(|&scale| own.unit_of(self.find(scale)?)),
            _ => None,
        })
    }

    /// The same dimensions in the order of the other registry's base units.
    pub fn dimensions(
        &self,
        SystemDimensions {
            system,
            exponents: wanted,
        }: &SystemDimensions,
    ) -> Option<SystemDimensions> {
        let own = self.find(*system)?;
        let symbols = self.theirs.registry().basis_symbols(*system);
        let exponent = |symbol: &String| {
            wanted
                .0
                .get(symbols.iter().position(|other| other == symbol)?)
                .copied()
        };
        let exponents: Option<Vec<_>> = self
            .own
            .registry()
            .basis_symbols(own)
            .iter()
            .map(exponent)
            .collect();
        let (exponents, count) = (exponents?, |all: &[Rational32]| {
            all.iter().filter(|own| !own.is_zero()).count()
        });
        (count(&exponents) == count(&wanted.0)).then_some(SystemDimensions {
            system: own,
            exponents: Dimensions(exponents),
        })
    }

    /// The one with most of its base units and no others, in any order.
    fn system(&self, id: EntryId) -> Option<EntryId> {
        let (wanted, own) = (
            self.theirs.registry().basis_symbols(id),
            self.own.registry(),
        );
        let bases = own
            .ids(Kind::UnitSystem)
            .iter()
            .rev()
            .map(|&system| (system, own.basis_symbols(system)));
        let fitting = bases.filter(|(_, basis)| {
            !basis.is_empty() && basis.iter().all(|symbol| wanted.contains(symbol))
        });
        fitting
            .max_by_key(|(_, basis)| basis.len())
            .map(|(system, _)| system)
    }

    fn scale(&self, id: EntryId) -> Option<EntryId> {
        let (theirs, own) = (self.theirs.registry(), self.own.registry());
        let compare = |scale| {
            let pair = [(self.theirs, id), (self.own, scale)];
            matcher::compare(
                pair.map(|(converter, scale)| Candidate { converter, scale }),
                &|_| false,
            )
        };
        let place = theirs.placement(id).filter(|_| theirs.is_systematic(id));
        if let Some(place) = place.and_then(|place| self.dimensions(&place.system_dimensions())) {
            let systematic =
                (self.own.network().prefixes).systematic(place.system, &place.exponents);
            let mut scales = systematic.iter().map(|found| found.scale);
            if let Some(found) = scales.find(|&scale| compare(scale) == Agreement::Same) {
                return Some(found);
            }
        }
        let labels = |registry: &Registry, scale| {
            let name = registry
                .unit_of(scale)
                .map_or("", |unit| registry[unit].text(Field::Name));
            Labels::new(name, &fold_symbol(&registry.symbol(scale)))
        };
        let wanted = labels(theirs, id);
        own.ids(Kind::Scale).iter().copied().find(|&scale| {
            let found = labels(own, scale);
            found.overlap(&wanted)
                && match compare(scale) {
                    Agreement::Same => true,
                    // A symbol alone may be another unit's, unless its scale has a zero of its own.
                    Agreement::Unknown => found == wanted || !theirs.is_ratio(id),
                    Agreement::Disputed | Agreement::Different => false,
                }
        })
    }
}
