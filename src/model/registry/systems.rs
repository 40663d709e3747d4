//! Unit systems: their members, their base units, and dimensions in terms of those.

use num_rational::Rational32;
use num_traits::Zero;

use super::Registry;
use crate::model::{Dimensions, Entry, EntryId, Field, Kind, SystemDimensions, Value};
use crate::sorting::Arrange;

impl Registry {
    /// Whether an entry belongs to a system, itself or through what it is built on.
    pub fn is_in_system(&self, id: EntryId, system: EntryId) -> bool {
        const MEMBERSHIPS: [Field; 5] = [
            Field::System,
            Field::RecognisedBy,
            Field::AlsoIn,
            Field::QuantitySystem,
            Field::UnitSystem,
        ];
        if id == system {
            return true;
        }
        let entry = &self[id];
        let own_systems: Vec<_> = MEMBERSHIPS
            .into_iter()
            .flat_map(|field| self.follow_all(entry, field))
            .collect();
        if !own_systems.is_empty() {
            let partner = self.follow(&self[system], Field::UnitSystem);
            return own_systems
                .into_iter()
                .any(|own| own == system || Some(own) == partner);
        }
        let is_member = |other| self.is_in_system(other, system);
        if entry.kind() == Kind::Aspect {
            return self
                .users(id)
                .iter()
                .any(|&user| self.scale(user).is_some() && is_member(user));
        }
        let foundations = [Field::Reference, Field::From, Field::To];
        foundations
            .into_iter()
            .filter_map(|field| self.follow(entry, field))
            .any(is_member)
    }

    /// The references of a system's base units, in order.
    pub fn basis(&self, system: EntryId) -> Vec<Option<EntryId>> {
        let entry = &self[system];
        let resolve = |value: &Value| self.resolve(value.as_uid()?);
        let of_pair = |row: &Value| self.scale(resolve(row.item(0))?)?.reference;
        let pairs = entry.get(Field::BasisPairs).items().iter().map(of_pair);
        entry
            .get(Field::Basis)
            .items()
            .iter()
            .map(resolve)
            .chain(pairs)
            .collect()
    }

    pub fn basis_symbols(&self, system: EntryId) -> Vec<String> {
        let symbol =
            |unit: Option<EntryId>| unit.map_or_else(|| "?".into(), |unit| self.symbol(unit));
        self.basis(system).into_iter().map(symbol).collect()
    }

    /// Each base unit with its exponent, unless that is zero, whatever the order of the basis.
    pub fn base_unit_powers(
        &self,
        dimensions: &SystemDimensions,
    ) -> Vec<(Option<EntryId>, Rational32)> {
        let powers = self
            .basis(dimensions.system)
            .into_iter()
            .zip(dimensions.exponents.0.iter().copied());
        let mut powers: Vec<_> = powers.filter(|(_, exponent)| !exponent.is_zero()).collect();
        powers.arrange();
        powers
    }

    /// The base dimensions, in the order of the exponents of an aspect's dimension.
    pub fn base_dimensions(&self) -> Vec<&Entry> {
        let mut bases: Vec<_> = self.table(Kind::BaseDimension).collect();
        bases.arrange_by_key(|base| base.text(Field::Index).parse::<u32>().unwrap_or(u32::MAX));
        bases
    }

    pub fn base_dimension_symbols(&self) -> Vec<String> {
        self.base_dimensions()
            .iter()
            .map(|base| base.text(Field::Symbol).to_owned())
            .collect()
    }

    /// The positions of the base dimensions in the order in which they are shown: that of their
    /// units in a system's basis, so that kg·m·s⁻² stands beside M·L·T⁻².
    pub fn base_dimension_order(&self) -> Vec<usize> {
        let bases = self.base_dimensions();
        let unit = |base: &&Entry| self.by_uuid(base.link(Field::Reference)?.uuid);
        let units: Vec<_> = bases.iter().map(unit).collect();
        let mut order: Vec<_> = (0..bases.len()).collect();
        let mut systems = self
            .ids(Kind::UnitSystem)
            .iter()
            .map(|&system| self.basis(system));
        if let Some(basis) = systems.find(|basis| {
            units
                .iter()
                .all(|unit| unit.is_some() && basis.contains(unit))
        }) {
            order.arrange_by_key(|&index| basis.iter().position(|unit| *unit == units[index]));
        }
        order
    }

    /// Dimensions restated in the base dimensions, if each base unit of their system has one.
    pub fn in_base_dimensions(&self, dimensions: &SystemDimensions) -> Option<Dimensions> {
        let (bases, basis) = (self.base_dimensions(), self.basis(dimensions.system));
        if basis.len() != dimensions.exponents.len() {
            return None;
        }
        let mut restated = Dimensions::zero(bases.len());
        for (unit, exponent) in basis.into_iter().zip(&dimensions.exponents.0) {
            let uuid = self[unit?].uid()?.uuid;
            let is_its_own = |base: &&Entry| {
                base.link(Field::Reference)
                    .is_some_and(|link| link.uuid == uuid)
            };
            restated.0[bases.iter().position(is_its_own)?] = *exponent;
        }
        Some(restated)
    }

    /// In base units: `m·s⁻¹`.
    pub fn typeset_dimensions(&self, dimensions: &SystemDimensions) -> String {
        dimensions
            .exponents
            .typeset(&self.basis_symbols(dimensions.system))
    }

    /// In base dimensions: `L·T⁻¹`.
    pub fn typeset_base_dimensions(&self, dimensions: &Dimensions) -> String {
        let (symbols, mut order) = (self.base_dimension_symbols(), self.base_dimension_order());
        let shown: Vec<_> = order.iter().map(|&index| symbols[index].clone()).collect();
        order.extend(order.len()..dimensions.len());
        let exponent = |&index: &usize| dimensions.0.get(index).copied().unwrap_or_default();
        Dimensions(order.iter().map(exponent).collect()).typeset(&shown)
    }

    /// In base units, and in base dimensions too where those are known: `m·s⁻¹ (L·T⁻¹)`.
    pub fn describe_dimensions(&self, dimensions: &SystemDimensions) -> String {
        let units = self.typeset_dimensions(dimensions);
        match self.in_base_dimensions(dimensions) {
            Some(restated) if !restated.is_zero() => {
                format!("{units} ({})", self.typeset_base_dimensions(&restated))
            }
            _ => units,
        }
    }
}
