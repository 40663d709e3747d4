//! The registry that units are compared with. What is read from it serves every check.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::known::{KnownPrefix, KnownUnit, LabelIndex, UnitId};
use super::measure::Measure;
use super::words;
use crate::convert::Converter;
use crate::model::{Dimensions, EntryId, Field, Kind, Registry, ScaleType};

pub struct Definitions {
    pub(super) converter: Arc<Converter>,
    /// The one that every measure is in.
    pub system: Option<EntryId>,
    pub(super) units: Vec<KnownUnit>,
    pub(super) prefixes: Vec<KnownPrefix>,
    pub(super) labels: LabelIndex,
    pub(super) by_reference: FxHashMap<EntryId, Vec<UnitId>>,
    pub(super) by_ucum_code: FxHashMap<SmolStr, EntryId>,
    pub(super) aspect_words: FxHashSet<SmolStr>,
    bridged: OnceLock<FxHashSet<(Dimensions, Dimensions)>>,
    level_names: OnceLock<FxHashSet<String>>,
}

impl Definitions {
    pub fn new(converter: Arc<Converter>) -> Self {
        let registry = converter.registry();
        let aspect_names = registry
            .of_kind(Kind::Aspect)
            .map(|(_, own)| own.text(Field::Name));
        let mut definitions = Self {
            converter: converter.clone(),
            system: registry
                .scales()
                .find_map(|(_, scale)| Some(scale.placement.as_ref()?.system)),
            units: Vec::new(),
            prefixes: registry
                .table(Kind::Prefix)
                .filter_map(KnownPrefix::of)
                .collect(),
            labels: LabelIndex::default(),
            by_reference: FxHashMap::default(),
            by_ucum_code: FxHashMap::default(),
            aspect_words: aspect_names.flat_map(words::of).collect(),
            bridged: OnceLock::new(),
            level_names: OnceLock::new(),
        };
        definitions.add_units(registry);
        definitions
    }

    pub fn registry(&self) -> &Registry {
        self.converter.registry()
    }

    /// Whether a name is that of a defined unit which has only logarithmic scales.
    pub fn names_a_level(&self, name: &str) -> bool {
        let registry = self.registry();
        let is_level = |id: EntryId| {
            let mut scales = registry.scales_of(id).iter();
            scales.all(|&scale| registry.scale_type(scale) == Some(ScaleType::Logarithmic))
        };
        let levels = self.level_names.get_or_init(|| {
            let references = registry
                .of_kind(Kind::Reference)
                .filter(|(id, _)| is_level(*id));
            references
                .map(|(_, entry)| entry.text(Field::Name).to_lowercase())
                .collect()
        });
        levels.contains(&name.trim().to_lowercase())
    }

    pub fn base_count(&self) -> usize {
        self.system
            .map_or(0, |system| self.registry().basis(system).len())
    }

    pub fn base_symbols(&self) -> Vec<String> {
        let symbols = |system| self.registry().basis_symbols(system);
        self.system.map(symbols).unwrap_or_default()
    }

    /// Whether some aspect joins two dimensions by a constant, as photon energy joins J and Hz.
    pub fn bridges(&self, from: &Dimensions, to: &Dimensions) -> bool {
        let bridged = self.bridged.get_or_init(|| {
            let registry = self.registry();
            let dimensions = |scale| Some(Measure::of(&self.converter, scale)?.dimensions);
            let specific = registry.mappings().filter(|own| !own.is_general());
            specific
                .filter_map(|own| dimensions(own.from).zip(dimensions(own.to)))
                .collect()
        });
        bridged.contains(&(from.clone(), to.clone()))
            || bridged.contains(&(to.clone(), from.clone()))
    }

    fn add_units(&mut self, registry: &Registry) {
        let mut aliases = FxHashMap::<_, Vec<_>>::default();
        for (_, alias) in registry.of_kind(Kind::Alias) {
            let target = registry.follow(alias, Field::Target);
            aliases
                .entry(target)
                .or_default()
                .push(alias.text(Field::Name));
        }
        for (reference, entry) in registry.of_kind(Kind::Reference) {
            let aliases = aliases.remove(&Some(reference)).unwrap_or_default();
            let scales = registry.scales_of(reference).iter();
            for &scale in scales.filter(|&&id| registry.is_ratio(id)) {
                let id = UnitId(self.units.len());
                let unit = self.labels.add(id, entry, &aliases, Some(scale));
                self.units.push(unit);
                self.by_reference.entry(reference).or_default().push(id);
            }
            let code = entry.text(Field::UcumCode);
            if !code.is_empty() {
                self.by_ucum_code.insert(code.into(), reference);
            }
        }
    }
}
