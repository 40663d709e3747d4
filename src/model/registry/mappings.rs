//! A registry's conversions and casts.

use super::Registry;
use crate::model::{EntryId, Field, Kind, Mapping, ScaleType};

impl Registry {
    pub fn mapping(&self, id: EntryId) -> Option<&Mapping> {
        self.mappings.get(&id)
    }

    pub fn mappings(&self) -> impl Iterator<Item = &Mapping> {
        Kind::MAPPINGS
            .into_iter()
            .flat_map(|kind| self.ids(kind))
            .filter_map(|&id| self.mapping(id))
    }

    pub fn casts(&self) -> impl Iterator<Item = &Mapping> {
        self.ids(Kind::Cast)
            .iter()
            .filter_map(|&id| self.mapping(id))
    }

    /// The conversions and casts that start at a scale.
    pub fn leaving(&self, scale: EntryId) -> &[Mapping] {
        self.leaving.get(&scale).map_or(&[], Vec::as_slice)
    }

    /// The conversions and casts that link to a scale or to an aspect.
    pub fn mappings_at(&self, id: EntryId) -> impl Iterator<Item = &Mapping> {
        self.users(id).iter().filter_map(|&user| self.mapping(user))
    }

    /// The entries that lead back along a conversion or cast.
    pub fn inverses<'a>(&'a self, mapping: &'a Mapping) -> impl Iterator<Item = &'a Mapping> {
        let candidates = self.mappings_at(self.quieter_end(mapping));
        candidates.filter(move |other| other.id != mapping.id && mapping.is_undone_by(other))
    }

    /// The scale of a conversion or cast that fewer entries use. The other may be a hub.
    pub fn quieter_end(&self, mapping: &Mapping) -> EntryId {
        if self.users(mapping.from).len() <= self.users(mapping.to).len() {
            mapping.from
        } else {
            mapping.to
        }
    }

    /// For a conversion of points, the two scales that their differences are on.
    pub fn ends_for_differences(&self, mapping: &Mapping) -> Option<[EntryId; 2]> {
        let of_differences = |scale| match self.scale_type(scale)? {
            ScaleType::Ratio => Some(scale),
            ScaleType::Interval => self
                .scales_of(self.unit_of(scale)?)
                .iter()
                .copied()
                .find(|&own| self.is_ratio(own)),
            _ => None,
        };
        let ends = [of_differences(mapping.from)?, of_differences(mapping.to)?];
        (!mapping.is_cast && ends != [mapping.from, mapping.to] && ends[0] != ends[1])
            .then_some(ends)
    }

    /// `None` unless every link leads to an entry of the right kind.
    pub(super) fn resolve_mapping(&self, id: EntryId) -> Option<Mapping> {
        let entry = &self[id];
        let aspect = |field| {
            if entry.link(field)?.is_no_aspect() {
                Some(None)
            } else {
                self.follow(entry, field).map(Some)
            }
        };
        let (from_aspect, to_aspect) = match entry.kind() {
            Kind::Cast => (aspect(Field::FromAspect)?, aspect(Field::ToAspect)?),
            Kind::AspectConversion => aspect(Field::Aspect).map(|aspect| (aspect, aspect))?,
            _ => (None, None),
        };
        let (from, to) = (
            self.follow(entry, Field::From)?,
            self.follow(entry, Field::To)?,
        );
        Some(Mapping {
            id,
            from,
            to,
            from_aspect,
            to_aspect,
            is_cast: entry.kind() == Kind::Cast,
        })
    }
}
