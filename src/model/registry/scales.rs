//! What a registry says of its scales.

use super::Registry;
use crate::formula::Shape;
use crate::model::{
    DataType, Entry, EntryId, Field, Kind, Labels, Placement, Prefixed, Scale, ScaleType, Value,
    Word, read_range,
};
use crate::number::{Number, WrapRange};

impl Registry {
    pub fn scale(&self, id: EntryId) -> Option<&Scale> {
        self.scales.get(&id)
    }

    pub fn scales(&self) -> impl Iterator<Item = (EntryId, &Scale)> {
        self.ids(Kind::Scale)
            .iter()
            .map(|id| (*id, &self.scales[id]))
    }

    pub fn scales_of(&self, reference: EntryId) -> &[EntryId] {
        self.scales_of_reference
            .get(&reference)
            .map_or(&[], Vec::as_slice)
    }

    /// A scale itself, or the first scale of a reference.
    pub fn main_scale(&self, id: EntryId) -> Option<EntryId> {
        if self.scale(id).is_some() {
            Some(id)
        } else {
            self.scales_of(id).first().copied()
        }
    }

    /// A reference itself, or that of a scale.
    pub fn unit_of(&self, id: EntryId) -> Option<EntryId> {
        match self.get(id)?.kind() {
            Kind::Reference => Some(id),
            _ => self.scale(id)?.reference,
        }
    }

    /// Whether a scale has a symbol that is not its reference's, as dBm has beside the decibel.
    pub fn has_own_symbol(&self, scale: EntryId) -> bool {
        let own = self[scale].text(Field::Symbol);
        let is_other = |reference: EntryId| self[reference].text(Field::Symbol) != own;
        !own.is_empty()
            && self
                .scale(scale)
                .is_some_and(|scale| scale.reference.is_none_or(is_other))
    }

    /// The entry whose name and symbol a scale is written with: its reference, as a rule.
    pub fn label_bearer(&self, scale: EntryId) -> Option<EntryId> {
        if self.has_own_symbol(scale) {
            Some(scale)
        } else {
            self.scale(scale)?.reference
        }
    }

    /// An aspect's symbol is left out, since many aspects share one.
    pub fn labels(&self, id: EntryId) -> Labels {
        let bearer = &self[self.label_bearer(id).unwrap_or(id)];
        let symbol = match bearer.kind() {
            Kind::Aspect => "",
            _ => bearer.text(Field::Symbol),
        };
        Labels::new(bearer.text(Field::Name), symbol)
    }

    pub fn scale_type(&self, scale: EntryId) -> Option<ScaleType> {
        self.scale(scale)?.scale_type
    }

    pub fn is_ratio(&self, scale: EntryId) -> bool {
        self.scale(scale).is_some_and(Scale::is_ratio)
    }

    pub fn is_systematic(&self, scale: EntryId) -> bool {
        self.scale(scale).is_some_and(|scale| scale.is_systematic)
    }

    /// A scale's placement, whether the scale or its reference states it.
    pub fn placement(&self, scale: EntryId) -> Option<&Placement> {
        self.scale(scale)?.placement.as_ref()
    }

    /// The placement that a reference or scale states itself.
    pub fn stated_placement(&self, id: EntryId) -> Option<Placement> {
        let entry = &self[id];
        let system = self.follow(entry, Field::System)?;
        let dimensions = entry.text(Field::Dimensions).parse().ok()?;
        let prefixed = self.prefixed(entry);
        let size = match (entry.get(Field::Prefix), &prefixed) {
            // A reference is coherent unless it says otherwise; a scale's silence implies nothing.
            (Value::Absent, _) if entry.kind() == Kind::Scale => None,
            (Value::Absent, Some(Prefixed { root, factor })) => Some(
                factor
                    * &self[*root]
                        .get(Field::Prefix)
                        .to_fraction()
                        .unwrap_or_else(Number::one),
            ),
            (Value::Absent, None) => entry
                .get(Field::PrefixedFactor)
                .is_absent()
                .then(Number::one),
            (stated, _) => stated.to_fraction(),
        };
        Some(Placement {
            stated_by: id,
            system,
            dimensions,
            size,
            prefixed,
        })
    }

    /// Whether a scale's tokens are words: it lists levels, or its type's data is text.
    pub fn has_levels(&self, scale: EntryId) -> bool {
        let name = self.scale_type(scale).map(Word::word);
        let row = self
            .table(Kind::ScaleType)
            .find(|row| Some(row.text(Field::Name)) == name);
        row.and_then(|row| row.word(Field::DataType)) == Some(DataType::Text)
            || self[scale].texts(Field::Levels).next().is_some()
    }

    /// The bounds that a bounded scale, or its reference, states.
    pub fn stated_range(&self, scale: EntryId) -> Option<WrapRange> {
        let stated = |id: EntryId| read_range(self[id].get(Field::Range)).ok();
        stated(scale).or_else(|| stated(self.scale(scale)?.reference?))
    }

    /// The bounds of a bounded scale: as stated, or else as a wrap onto it has them.
    pub fn range(&self, scale: EntryId) -> Option<WrapRange> {
        self.stated_range(scale).or_else(|| {
            let mut arriving = self
                .mappings_at(scale)
                .filter(|mapping| mapping.to == scale);
            arriving.find_map(|mapping| match self[mapping.id].function().ok()?.shape() {
                Shape::Wrapped { range, .. } => Some(range.clone()),
                _ => None,
            })
        })
    }

    pub(super) fn resolve_scale(&self, id: EntryId) -> Scale {
        let entry = &self[id];
        let reference = self.follow(entry, Field::Reference);
        let stated_by = if entry.link(Field::System).is_some() {
            Some(id)
        } else {
            reference
        };
        let is_systematic = entry.flag(Field::Systematic) == Some(true)
            || stated_by.is_some_and(|id| self[id].flag(Field::SystematicInSystem) == Some(true));
        let placement = stated_by.and_then(|id| self.stated_placement(id));
        Scale {
            reference,
            scale_type: entry.word(Field::ScaleType),
            is_systematic,
            placement,
        }
    }

    fn prefixed(&self, entry: &Entry) -> Option<Prefixed> {
        let root = self.follow(entry, Field::PrefixedRoot)?;
        Some(Prefixed {
            root,
            factor: entry.get(Field::PrefixedFactor).to_fraction()?,
        })
    }
}
