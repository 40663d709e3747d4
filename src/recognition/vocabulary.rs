//! The units that one check knows: the defined ones, and those that it learns from the registry.

use std::sync::Arc;

use super::definitions::Definitions;
use super::known::{KnownUnit, LabelIndex, Source, UnitId};
use super::measure::Measure;
use crate::convert::{Meaning, Prefix, Reader, fold_symbol};
use crate::model::{Dimensions, Entry, EntryId, Field, ScaleType};

pub struct Vocabulary<'a> {
    pub definitions: &'a Definitions,
    /// Their ids follow those of the defined units.
    own_units: Vec<KnownUnit>,
    own_labels: LabelIndex,
}

/// A known unit as a label mentions it.
#[derive(Clone, PartialEq, Eq)]
pub struct Prefixed {
    pub unit: UnitId,
    pub prefix: Option<Arc<Prefix>>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(definitions: &'a Definitions) -> Self {
        Self {
            definitions,
            own_units: Vec::new(),
            own_labels: LabelIndex::default(),
        }
    }

    pub fn add_own(&mut self, reference: &Entry, measure: Measure) {
        let [name, symbol] = [Field::Name, Field::Symbol].map(|field| reference.text(field));
        let id = UnitId(self.definitions.units.len() + self.own_units.len());
        let mut unit = KnownUnit::new(Source::Own, name, symbol);
        self.own_labels.add_name(id, &mut unit, name);
        self.own_labels.add_symbol(id, fold_symbol(symbol));
        unit.measure = Some(measure).into();
        self.own_units.push(unit);
    }

    pub fn unit(&self, id: UnitId) -> &KnownUnit {
        let defined = &self.definitions.units;
        defined
            .get(id.0)
            .unwrap_or_else(|| &self.own_units[id.0 - defined.len()])
    }

    pub fn measure(&self, id: UnitId) -> Option<&Measure> {
        let (unit, converter) = (self.unit(id), &self.definitions.converter);
        let measure = || match unit.source {
            Source::Scale(scale) => Measure::of(converter, scale),
            Source::Calculation(text) => Measure::of_calculation(converter, text),
            Source::Own => None,
        };
        unit.measure.get_or_init(measure).as_ref()
    }

    pub fn dimensions(&self, id: UnitId) -> Option<&Dimensions> {
        Some(&self.measure(id)?.dimensions)
    }

    /// The measure of the unit's scale of points, such as that of temperatures in °F.
    pub fn measure_of_points(&self, id: UnitId) -> Option<Measure> {
        let registry = self.definitions.registry();
        let scales = registry.scales_of(self.reference(id)?);
        let is_interval = |&&id: &&EntryId| registry.scale_type(id) == Some(ScaleType::Interval);
        Measure::of(
            &self.definitions.converter,
            *scales.iter().find(is_interval)?,
        )
    }

    /// In the defining registry.
    pub fn reference(&self, id: UnitId) -> Option<EntryId> {
        self.definitions.registry().unit_of(self.unit(id).scale()?)
    }

    pub fn reader(&self) -> &Reader {
        self.definitions.converter.reader()
    }

    /// The unit with the UUID of a scale, or else those with that of its reference.
    pub fn with_uuid_of(&self, reference: &Entry, scale: &Entry) -> Vec<Prefixed> {
        let twin = |entry: &Entry| self.definitions.registry().by_uuid(entry.uid()?.uuid);
        let mut units = twin(reference).map_or_else(Vec::new, |id| self.of_entry(id, None));
        let is_twin = |own: &Prefixed| self.unit(own.unit).scale() == twin(scale);
        if units.iter().any(is_twin) {
            units.retain(is_twin);
        }
        units
    }

    /// `name` is words as [`super::words::of`] gives them, with spaces between.
    pub fn with_name(&self, name: &str) -> Vec<Prefixed> {
        let listed = |name: &str, prefix: Option<&Arc<Prefix>>| {
            let singulars = ["", "s", "es"].map(|ending| name.strip_suffix(ending));
            let named = singulars.into_iter().flatten().find_map(|name| {
                (self.own_labels.by_name.get(name)).or(self.definitions.labels.by_name.get(name))
            });
            prefixed(named.or(self.definitions.spoken_symbols.get(name)), prefix)
        };
        let mut units = listed(name, None);
        if units.is_empty() {
            units = self.of_meanings(self.reader().meanings_of_name(name));
        }
        // A list may put a prefix on any unit.
        for (_, prefix) in self.reader().prefix_symbols() {
            if let Some(rest) = name.strip_prefix(&prefix.name).filter(|_| units.is_empty()) {
                units = listed(rest.trim_start(), Some(prefix));
            }
        }
        units
    }

    pub fn with_symbol(&self, symbol: &str) -> Vec<Prefixed> {
        let mut units = self.of_meanings(self.reader().meanings(symbol));
        for index in [&self.definitions.labels, &self.own_labels] {
            units.extend(prefixed(index.by_symbol.get(&fold_symbol(symbol)), None));
        }
        units
    }

    /// A symbol as a prefix before a unit that does not usually take one, as in `klbf`.
    pub fn with_unusual_prefix(&self, symbol: &str) -> Vec<Prefixed> {
        let (symbol, mut units) = (fold_symbol(symbol), Vec::new());
        for (spelling, prefix) in self.reader().prefix_symbols() {
            let rest = symbol
                .strip_prefix(spelling)
                .filter(|rest| !rest.is_empty());
            let found = rest.map_or_else(Vec::new, |rest| self.with_symbol(rest));
            let bare = found.into_iter().filter(|own| own.prefix.is_none());
            units.extend(bare.map(|own| Prefixed {
                prefix: Some(prefix.clone()),
                ..own
            }));
        }
        units
    }

    /// The defined units that share the head of a name with a unit, itself among them.
    pub fn namesakes(&self, id: UnitId) -> impl Iterator<Item = UnitId> {
        let (unit, by_head) = (self.unit(id), &self.definitions.labels.by_head);
        let heads = unit.heads().filter(move |_| unit.source != Source::Own);
        heads
            .filter_map(|head| by_head.get(head))
            .flatten()
            .copied()
    }

    /// Whether a word is in the name of an aspect that has these dimensions, as “mass” is. Any
    /// aspect will do for a ratio, which may be one of anything.
    pub fn is_aspect_of(&self, word: &str, dimensions: &Dimensions) -> bool {
        let registry = self.definitions.registry();
        let has_them = |&aspect: &EntryId| {
            let own = registry.aspect_dimension(aspect);
            dimensions.is_zero()
                || own.is_some_and(|own| own == self.in_base_dimensions(dimensions))
        };
        (self.definitions.aspects_by_word.get(word))
            .is_some_and(|aspects| aspects.iter().any(has_them))
    }

    /// The units of a scale or a reference of the defining registry.
    pub fn of_entry(&self, id: EntryId, prefix: Option<&Arc<Prefix>>) -> Vec<Prefixed> {
        let reference = self.definitions.registry().unit_of(id);
        prefixed(
            reference.and_then(|id| self.definitions.by_reference.get(&id)),
            prefix,
        )
    }

    fn of_meanings(&self, meanings: Vec<Meaning>) -> Vec<Prefixed> {
        let units = |meaning: &Meaning| self.of_entry(meaning.entry, meaning.prefix.as_ref());
        meanings.iter().flat_map(units).collect()
    }

    fn in_base_dimensions(&self, exponents: &Dimensions) -> Dimensions {
        let restated = self.definitions.system.and_then(|system| {
            let exponents = exponents.clone();
            let dimensions = crate::model::SystemDimensions { system, exponents };
            self.definitions.registry().in_base_dimensions(&dimensions)
        });
        restated.unwrap_or_default()
    }
}

fn prefixed(units: Option<&Vec<UnitId>>, prefix: Option<&Arc<Prefix>>) -> Vec<Prefixed> {
    let with_prefix = |&unit| Prefixed {
        unit,
        prefix: prefix.cloned(),
    };
    units.into_iter().flatten().map(with_prefix).collect()
}
