//! Finding an entry of the built-in registry in another one.

use num_rational::Rational32;
use num_traits::Zero;

use crate::convert::{CoherentSize, Converter, Term, coherent_size, fold_symbol};
use crate::model::{Dimensions, EntryId, Field, Kind, SystemDimensions};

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
        let size = coherent_size(self.theirs.network(), &[Term::of(id)]).and_then(|size| {
            Some(CoherentSize {
                dimensions: self.dimensions(&size.dimensions)?,
                ..size
            })
        });
        let has_size = |scale| match (&size, coherent_size(self.own.network(), &[Term::of(scale)]))
        {
            (Some(wanted), Some(found)) => {
                Some(wanted.dimensions == found.dimensions && wanted.size.equals(&found.size))
            }
            _ => None,
        };
        if let Some(CoherentSize { dimensions, .. }) =
            size.as_ref().filter(|_| theirs.is_systematic(id))
        {
            let systematic = self
                .own
                .network()
                .prefixes
                .systematic(dimensions.system, &dimensions.exponents);
            if let Some(found) = systematic
                .iter()
                .find(|found| has_size(found.scale) == Some(true))
            {
                return Some(found.scale);
            }
        }
        let name = |converter: &Converter, scale| {
            Some(
                converter.registry()[converter.registry().unit_of(scale)?]
                    .text(Field::Name)
                    .to_lowercase(),
            )
        };
        let (wanted_name, wanted_symbol) = (name(self.theirs, id), fold_symbol(&theirs.symbol(id)));
        let is_the_same = |&scale: &EntryId| {
            if own.scale_type(scale) != theirs.scale_type(id)
                || own.range(scale) != theirs.range(id)
            {
                return false;
            }
            let (has_name, has_symbol) = (
                name(self.own, scale) == wanted_name,
                fold_symbol(&own.symbol(scale)) == wanted_symbol,
            );
            // A symbol alone may be another unit's, unless it is that of a scale with a zero of its own.
            (has_name || has_symbol)
                && has_size(scale).unwrap_or(has_name && has_symbol || !theirs.is_ratio(id))
        };
        own.ids(Kind::Scale).iter().copied().find(is_the_same)
    }
}
