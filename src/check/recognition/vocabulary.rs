//! The units that have a definition, by the words and symbols that they go by.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::measure::Measure;
use super::words;
use crate::convert::{Converter, fold_symbol};
use crate::formula::constant;
use crate::model::{Dimensions, Entry, EntryId, Field, Kind, Registry, ScaleType};
use crate::number::Number;

pub struct Vocabulary<'a> {
    pub definitions: &'a Converter,
    /// The one that every measure is in.
    pub system: Option<EntryId>,
    units: Vec<KnownUnit>,
    prefixes: Vec<KnownPrefix>,
    by_reference: FxHashMap<EntryId, Vec<UnitId>>,
    by_ucum_code: FxHashMap<&'a str, EntryId>,
    by_symbol: FxHashMap<SmolStr, Vec<UnitId>>,
    /// By what comes before a symbol's subscript.
    by_stem: FxHashMap<SmolStr, Vec<UnitId>>,
    by_head: FxHashMap<SmolStr, Vec<UnitId>>,
    /// The names that are those of compounds, such as “pound per square inch”.
    by_whole_name: FxHashMap<Vec<SmolStr>, Vec<UnitId>>,
    aspect_words: FxHashSet<SmolStr>,
    bridged: OnceCell<FxHashSet<(Dimensions, Dimensions)>>,
    level_names: OnceCell<FxHashSet<String>>,
    /// The checked registry's references that have been added.
    own: FxHashSet<EntryId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct UnitId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrefixId(usize);

/// A ratio scale with a definition, or one of the checked registry's own.
pub struct KnownUnit {
    /// In the defining registry.
    pub scale: Option<EntryId>,
    pub name: String,
    pub symbol: String,
    /// Its name, then its aliases. Those of compounds are left out.
    pub names: Vec<KnownName>,
    /// Every word that a qualifier could name it by.
    pub words: Vec<SmolStr>,
    measure: OnceCell<Option<Measure>>,
}

/// “US survey acre-foot” has the head “acre foot”, and “inch of water” the complement “water”.
pub struct KnownName {
    pub words: Vec<SmolStr>,
    pub head: Vec<SmolStr>,
    pub complement: Vec<SmolStr>,
}

pub struct KnownPrefix {
    pub name: String,
    pub symbols: Vec<SmolStr>,
    pub factor: Number,
}

impl<'a> Vocabulary<'a> {
    pub fn new(definitions: &'a Converter) -> Self {
        let registry = definitions.registry();
        let aspect_names = registry
            .of_kind(Kind::Aspect)
            .map(|(_, own)| own.text(Field::Name));
        let mut vocabulary = Self {
            definitions,
            system: registry
                .scales()
                .find_map(|(_, scale)| Some(scale.placement.as_ref()?.system)),
            units: Vec::new(),
            prefixes: registry
                .table(Kind::Prefix)
                .filter_map(KnownPrefix::of)
                .collect(),
            by_reference: FxHashMap::default(),
            by_ucum_code: FxHashMap::default(),
            by_symbol: FxHashMap::default(),
            by_stem: FxHashMap::default(),
            by_head: FxHashMap::default(),
            by_whole_name: FxHashMap::default(),
            aspect_words: aspect_names.flat_map(words::of).collect(),
            bridged: OnceCell::new(),
            level_names: OnceCell::new(),
            own: FxHashSet::default(),
        };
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
            for &scale in registry
                .scales_of(reference)
                .iter()
                .filter(|&&id| registry.is_ratio(id))
            {
                let id = vocabulary.add(entry, &aliases, Some(scale));
                vocabulary
                    .by_reference
                    .entry(reference)
                    .or_default()
                    .push(id);
            }
            vocabulary
                .by_ucum_code
                .insert(entry.text(Field::UcumCode), reference);
        }
        vocabulary.by_ucum_code.remove("");
        vocabulary
    }

    pub fn add_own(&mut self, registry: &Registry, reference: EntryId, measure: Measure) {
        if self.own.insert(reference) {
            let id = self.add(&registry[reference], &[], None);
            self.units[id.0].measure = Some(measure).into();
        }
    }

    /// The symbol then stands for no defined unit.
    pub fn forget_symbol(&mut self, symbol: &str) {
        let symbol = fold_symbol(symbol);
        self.by_symbol.remove(&symbol);
        self.by_stem.remove(&symbol);
    }

    pub fn has_own(&self, reference: EntryId) -> bool {
        self.own.contains(&reference)
    }

    pub fn unit(&self, id: UnitId) -> &KnownUnit {
        &self.units[id.0]
    }

    pub fn prefix(&self, id: PrefixId) -> &KnownPrefix {
        &self.prefixes[id.0]
    }

    pub fn prefixes(&self) -> impl Iterator<Item = (PrefixId, &KnownPrefix)> {
        (0..).map(PrefixId).zip(&self.prefixes)
    }

    pub fn measure(&self, id: UnitId) -> Option<&Measure> {
        let unit = self.unit(id);
        let measure = || Measure::of(self.definitions, unit.scale?);
        unit.measure.get_or_init(measure).as_ref()
    }

    /// The measure of the unit's scale of points, such as that of temperatures in °F.
    pub fn measure_of_points(&self, id: UnitId) -> Option<Measure> {
        let registry = self.definitions.registry();
        let scales = registry.scales_of(registry.scale(self.unit(id).scale?)?.reference?);
        let is_interval = |&&id: &&EntryId| registry.scale_type(id) == Some(ScaleType::Interval);
        Measure::of(self.definitions, *scales.iter().find(is_interval)?)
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
        let units = listed(twin(reference).and_then(|id| self.by_reference.get(&id)));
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
            self.by_ucum_code
                .get(code)
                .and_then(|id| self.by_reference.get(id)),
        )
    }

    pub fn with_symbol(&self, symbol: &str) -> &[UnitId] {
        listed(self.by_symbol.get(symbol))
    }

    pub fn with_stem(&self, stem: &str) -> &[UnitId] {
        listed(self.by_stem.get(stem))
    }

    /// By the last word of the head of one of their names.
    pub fn with_head(&self, word: &str) -> &[UnitId] {
        listed(self.by_head.get(word))
    }

    pub fn with_whole_name(&self, words: &[SmolStr]) -> &[UnitId] {
        listed(self.by_whole_name.get(words))
    }

    /// Whether a name is that of a defined unit which has only logarithmic scales.
    pub fn names_a_level(&self, name: &str) -> bool {
        let registry = self.definitions.registry();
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

    pub fn is_aspect_word(&self, word: &str) -> bool {
        self.aspect_words.contains(word)
    }

    pub fn base_count(&self) -> usize {
        self.system
            .map_or(0, |system| self.definitions.registry().basis(system).len())
    }

    pub fn base_symbols(&self) -> Vec<String> {
        let symbols = |system| self.definitions.registry().basis_symbols(system);
        self.system.map(symbols).unwrap_or_default()
    }

    /// Whether some aspect joins two dimensions by a constant, as photon energy joins J and Hz.
    pub fn bridges(&self, from: &Dimensions, to: &Dimensions) -> bool {
        let bridged = self.bridged.get_or_init(|| {
            let registry = self.definitions.registry();
            let dimensions = |scale| Some(Measure::of(self.definitions, scale)?.dimensions);
            let specific = registry.mappings().filter(|own| !own.is_general());
            specific
                .filter_map(|own| dimensions(own.from).zip(dimensions(own.to)))
                .collect()
        });
        bridged.contains(&(from.clone(), to.clone()))
            || bridged.contains(&(to.clone(), from.clone()))
    }

    fn add(&mut self, entry: &Entry, aliases: &[&str], scale: Option<EntryId>) -> UnitId {
        let id = UnitId(self.units.len());
        let mut unit = KnownUnit {
            scale,
            name: entry.text(Field::Name).into(),
            symbol: entry.text(Field::Symbol).into(),
            names: Vec::new(),
            words: Vec::new(),
            measure: OnceCell::new(),
        };
        let is_product = unit.symbol.contains('·');
        for name in [entry.text(Field::Name)].iter().chain(aliases) {
            let words = words::of(name);
            unit.words.extend(words.iter().cloned());
            if is_product || words.iter().any(|word| words::is_grammar(word)) {
                push_new(self.by_whole_name.entry(words).or_default(), id);
            } else if let Some(name) = KnownName::of(name, words) {
                let last = name.head[name.head.len() - 1].clone();
                push_new(self.by_head.entry(last).or_default(), id);
                unit.names.push(name);
            }
        }
        for symbol in [entry.text(Field::Symbol)]
            .into_iter()
            .chain(entry.texts(Field::Symbols))
        {
            push_new(self.by_symbol.entry(fold_symbol(symbol)).or_default(), id);
            if let Some((stem, subscript)) = symbol.split_once('_') {
                push_new(self.by_stem.entry(stem.into()).or_default(), id);
                unit.words.extend(words::of(subscript));
            }
        }
        self.units.push(unit);
        id
    }
}

impl KnownName {
    fn of(name: &str, words: Vec<SmolStr>) -> Option<Self> {
        let unconditioned = name.split(" at ").next()?;
        let (core, complement) = unconditioned
            .split_once(" of ")
            .unwrap_or((unconditioned, ""));
        let head = words::of(core.rsplit(' ').next()?);
        (!head.is_empty()).then(|| Self {
            words,
            head,
            complement: words::of(complement),
        })
    }
}

impl KnownPrefix {
    fn of(entry: &Entry) -> Option<Self> {
        let symbols = [entry.text(Field::Symbol)]
            .into_iter()
            .chain(entry.texts(Field::Symbols));
        Some(Self {
            name: entry.text(Field::Name).into(),
            symbols: symbols.map(fold_symbol).collect(),
            factor: constant(entry.text(Field::Factor)).ok()?,
        })
    }
}

fn listed(units: Option<&Vec<UnitId>>) -> &[UnitId] {
    units.map_or(&[], Vec::as_slice)
}

fn push_new(units: &mut Vec<UnitId>, id: UnitId) {
    if units.last() != Some(&id) {
        units.push(id);
    }
}
