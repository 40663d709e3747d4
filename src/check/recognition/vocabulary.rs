//! The units that one check knows: the defined ones, and those that it learns from the registry.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::definitions::Definitions;
use super::known::{KnownPrefix, KnownUnit, LabelIndex, PrefixId, UnitId};
use super::measure::Measure;
use crate::convert::fold_symbol;
use crate::model::{Entry, EntryId, Field, Registry, ScaleType};

pub struct Vocabulary<'a> {
    pub definitions: &'a Definitions,
    /// Those of the definitions, until the checked registry adds to them.
    labels: Cow<'a, LabelIndex>,
    /// Their ids follow those of the defined units.
    own_units: Vec<KnownUnit>,
    own_references: FxHashSet<EntryId>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(definitions: &'a Definitions) -> Self {
        Self {
            definitions,
            labels: Cow::Borrowed(&definitions.labels),
            own_units: Vec::new(),
            own_references: FxHashSet::default(),
        }
    }

    pub fn add_own(&mut self, registry: &Registry, reference: EntryId, measure: Measure) {
        if self.own_references.insert(reference) {
            let id = UnitId(self.definitions.units.len() + self.own_units.len());
            let mut unit = self
                .labels
                .to_mut()
                .add(id, &registry[reference], &[], None);
            unit.measure = Some(measure).into();
            self.own_units.push(unit);
        }
    }

    /// The symbol then stands for no defined unit.
    pub fn forget_symbol(&mut self, symbol: &str) {
        let (symbol, labels) = (fold_symbol(symbol), self.labels.to_mut());
        labels.by_symbol.remove(&symbol);
        labels.by_stem.remove(&symbol);
    }

    pub fn has_own(&self, reference: EntryId) -> bool {
        self.own_references.contains(&reference)
    }

    pub fn unit(&self, id: UnitId) -> &KnownUnit {
        let defined = &self.definitions.units;
        defined
            .get(id.0)
            .unwrap_or_else(|| &self.own_units[id.0 - defined.len()])
    }

    pub fn prefix(&self, id: PrefixId) -> &KnownPrefix {
        &self.definitions.prefixes[id.0]
    }

    pub fn prefixes(&self) -> impl Iterator<Item = (PrefixId, &KnownPrefix)> {
        (0..).map(PrefixId).zip(&self.definitions.prefixes)
    }

    pub fn measure(&self, id: UnitId) -> Option<&Measure> {
        let unit = self.unit(id);
        let measure = || Measure::of(&self.definitions.converter, unit.scale?);
        unit.measure.get_or_init(measure).as_ref()
    }

    /// The measure of the unit's scale of points, such as that of temperatures in °F.
    pub fn measure_of_points(&self, id: UnitId) -> Option<Measure> {
        let registry = self.definitions.registry();
        let scales = registry.scales_of(registry.scale(self.unit(id).scale?)?.reference?);
        let is_interval = |&&id: &&EntryId| registry.scale_type(id) == Some(ScaleType::Interval);
        Measure::of(
            &self.definitions.converter,
            *scales.iter().find(is_interval)?,
        )
    }

    pub fn is_prefixable(&self, id: UnitId) -> bool {
        let registry = self.definitions.registry();
        let reference = self
            .unit(id)
            .scale
            .and_then(|scale| registry.scale(scale)?.reference);
        reference.is_some_and(|id| registry[id].flag(Field::Prefixable) == Some(true))
    }

    /// The unit with the UUID of a scale, or else those with that of its reference.
    pub fn with_uuid_of(&self, reference: &Entry, scale: &Entry) -> Vec<UnitId> {
        let twin = |entry: &Entry| self.definitions.registry().by_uuid(entry.uid()?.uuid);
        let units = listed(twin(reference).and_then(|id| self.definitions.by_reference.get(&id)));
        match units
            .iter()
            .find(|&&unit| self.unit(unit).scale == twin(scale))
        {
            Some(&unit) => vec![unit],
            None => units.into(),
        }
    }

    pub fn with_ucum_code(&self, code: &str) -> &[UnitId] {
        listed(
            self.definitions
                .by_ucum_code
                .get(code)
                .and_then(|id| self.definitions.by_reference.get(id)),
        )
    }

    pub fn with_symbol(&self, symbol: &str) -> &[UnitId] {
        listed(self.labels.by_symbol.get(symbol))
    }

    pub fn with_stem(&self, stem: &str) -> &[UnitId] {
        listed(self.labels.by_stem.get(stem))
    }

    /// By the last word of the head of one of their names.
    pub fn with_head(&self, word: &str) -> &[UnitId] {
        listed(self.labels.by_head.get(word))
    }

    pub fn with_whole_name(&self, words: &[SmolStr]) -> &[UnitId] {
        listed(self.labels.by_whole_name.get(words))
    }

    pub fn is_aspect_word(&self, word: &str) -> bool {
        self.definitions.aspect_words.contains(word)
    }
}

fn listed(units: Option<&Vec<UnitId>>) -> &[UnitId] {
    units.map_or(&[], Vec::as_slice)
}
