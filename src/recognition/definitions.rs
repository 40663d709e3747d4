//! The registry that units are compared with. What is read from it serves every check.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::known::{KnownUnit, LabelIndex, Source, UnitId, push_new};
use super::measure::Measure;
use super::words;
use crate::convert::{Converter, fold_symbol};
use crate::model::{Dimensions, EntryId, Field, Kind, Registry, ScaleType};

pub struct Definitions {
    pub(super) converter: Arc<Converter>,
    /// The one that every measure is in.
    pub system: Option<EntryId>,
    pub(super) units: Vec<KnownUnit>,
    pub(super) labels: LabelIndex,
    pub(super) by_reference: FxHashMap<EntryId, Vec<UnitId>>,
    pub(super) spoken_symbols: FxHashMap<String, Vec<UnitId>>,
    /// The aspects that have a word in their names.
    pub(super) aspects_by_word: FxHashMap<SmolStr, Vec<EntryId>>,
    bridged: OnceLock<FxHashSet<(Dimensions, Dimensions)>>,
    level_names: OnceLock<FxHashSet<String>>,
}

impl Definitions {
    pub fn new(converter: Arc<Converter>) -> Self {
        let registry = converter.registry();
        let mut aspects_by_word = FxHashMap::<_, Vec<_>>::default();
        for (id, aspect) in registry.of_kind(Kind::Aspect) {
            for word in words::of(aspect.text(Field::Name)) {
                aspects_by_word.entry(word).or_default().push(id);
            }
        }
        let mut definitions = Self {
            converter: converter.clone(),
            system: registry
                .scales()
                .find_map(|(_, scale)| Some(scale.placement.as_ref()?.system)),
            units: Vec::new(),
            labels: LabelIndex::default(),
            by_reference: FxHashMap::default(),
            spoken_symbols: FxHashMap::default(),
            aspects_by_word,
            bridged: OnceLock::new(),
            level_names: OnceLock::new(),
        };
        definitions.add_units(registry);
        definitions.add_further_words();
        definitions.add_spoken_symbols(registry);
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
            let (name, symbol) = (entry.text(Field::Name), entry.text(Field::Symbol));
            let symbols = || [symbol].into_iter().chain(entry.texts(Field::Symbols));
            let scales = registry.scales_of(reference).iter();
            for &scale in scales.filter(|&&id| registry.is_ratio(id)) {
                let id = UnitId(self.units.len());
                let mut unit = KnownUnit::new(Source::Scale(scale), name, symbol);
                // The name of a product is read by its parts.
                for name in [name]
                    .iter()
                    .chain(&aliases)
                    .filter(|_| !symbol.contains('·'))
                {
                    self.labels.add_name(id, &mut unit, name);
                }
                let subscripts = symbols().filter_map(|symbol| symbol.split_once('_'));
                unit.subscripts = subscripts.flat_map(|(_, text)| words::of(text)).collect();
                self.units.push(unit);
                self.by_reference.entry(reference).or_default().push(id);
            }
        }
    }

    fn add_further_words(&mut self) {
        let lines = include_str!("../../assets/recognition/units.txt").lines();
        for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let mut columns = line.split('|').map(str::trim);
            let [definition, names, symbols] = [(); 3].map(|()| columns.next().unwrap_or_default());
            let names = names.split(", ").filter(|name| !name.is_empty());
            let id = self.unit_defined_as(definition, names.clone().next().unwrap_or_default());
            for name in names {
                self.labels.add_name(id, &mut self.units[id.0], name);
            }
            for symbol in symbols.split_whitespace() {
                self.labels.add_symbol(id, fold_symbol(symbol));
            }
        }
    }

    /// The built-in unit with this symbol, or else a new one.
    fn unit_defined_as(&mut self, definition: &'static str, name: &str) -> UnitId {
        let is_number = words::is_number(definition);
        let meanings = self.converter.reader().meanings(definition);
        let built_in = meanings
            .iter()
            .filter(|own| own.prefix.is_none() && !is_number);
        let mut built_in = built_in.filter_map(|meaning| self.by_reference.get(&meaning.entry));
        built_in.next().map(|units| units[0]).unwrap_or_else(|| {
            (self.units).push(KnownUnit::new(Source::Calculation(definition), name, ""));
            UnitId(self.units.len() - 1)
        })
    }

    /// Symbols such as “Btu” and “psi” are used as words in names.
    fn add_spoken_symbols(&mut self, registry: &Registry) {
        let mut spoken = FxHashMap::<_, Vec<_>>::default();
        for (reference, entry) in registry.of_kind(Kind::Reference) {
            let symbols = [entry.text(Field::Symbol)].into_iter();
            let symbols = symbols.chain(entry.texts(Field::Symbols));
            let is_word =
                |symbol: &&str| symbol.len() > 2 && symbol.chars().all(char::is_alphabetic);
            for symbol in symbols.filter(is_word) {
                for &id in self.by_reference.get(&reference).into_iter().flatten() {
                    push_new(spoken.entry(symbol.to_lowercase()).or_default(), id);
                }
            }
        }
        self.spoken_symbols = spoken;
    }
}
