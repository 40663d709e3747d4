//! The words of a registry: symbols, names, aliases and prefixes, and what each may stand for.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::fold::{fold_name, fold_symbol};
use crate::convert::unit::Prefix;
use crate::formula::constant;
use crate::model::{Entry, EntryId, Field, Kind, PrefixRange, Registry, typeset_symbol};
use crate::number::Number;
use crate::number::script::lowered;
use crate::sorting::Arrange;

/// Shorter words are symbols, in which letter case counts and which have no plural.
const SHORTEST_NAME: usize = 3;

#[derive(Default)]
pub struct Lexicon {
    /// Symbols of single units. References whose main symbol it is come first.
    pub symbols: WordIndex,
    /// The same symbols by their lower case, made when a word is first misspelt.
    symbols_by_lower_case: OnceLock<FxHashMap<String, Vec<SmolStr>>>,
    pub names: WordIndex,
    /// Symbols and names of compound units, and UCUM codes. They count only as a whole expression.
    wholes: WordIndex,
    pub aspect_names: WordIndex,
    /// The references whose symbol is itself an expression.
    pub compounds: Vec<EntryId>,
    pub prefix_symbols: Vec<SpeltPrefix>,
    prefix_names: Vec<SpeltPrefix>,
    prefixed_roots: FxHashSet<EntryId>,
    /// The longest first.
    pub qualifiers: Vec<Qualifier>,
    /// For a unit, those that people may mean when they write it.
    loosely_meant: FxHashMap<EntryId, Vec<EntryId>>,
}

/// A mark that names an aspect beside a unit.
pub struct Qualifier {
    pub text: SmolStr,
    pub aspect: EntryId,
}

/// One thing that a word may stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Meaning {
    /// A reference, or a scale where the word names one outright.
    pub entry: EntryId,
    pub prefix: Option<Arc<Prefix>>,
}

/// Entries by a folded word.
#[derive(Default)]
pub struct WordIndex(FxHashMap<SmolStr, Vec<EntryId>>);

pub struct SpeltPrefix {
    pub spelling: SmolStr,
    pub prefix: Arc<Prefix>,
}

impl Meaning {
    pub fn unprefixed(entries: &[EntryId]) -> Vec<Self> {
        entries
            .iter()
            .map(|&entry| Self {
                entry,
                prefix: None,
            })
            .collect()
    }
}

impl WordIndex {
    pub fn get(&self, word: &str) -> &[EntryId] {
        self.0.get(word).map_or(&[], Vec::as_slice)
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(SmolStr::as_str)
    }

    pub fn add(&mut self, word: SmolStr, entry: EntryId) {
        // The search for a repeat is bounded, in case thousands of units share one word.
        const SEARCHED: usize = 64;
        if !word.is_empty() {
            let entries = self.0.entry(word).or_default();
            if !entries.iter().take(SEARCHED).any(|known| *known == entry) {
                entries.push(entry);
            }
        }
    }
}

impl Lexicon {
    pub fn new(registry: &Registry) -> Self {
        let mut lexicon = Self::default();
        for index in [
            &mut lexicon.symbols,
            &mut lexicon.names,
            &mut lexicon.wholes,
        ] {
            index.0.reserve(registry.ids(Kind::Reference).len());
        }
        for prefix in registry.table(Kind::Prefix) {
            lexicon.add_prefix(prefix);
        }
        let usable = || {
            registry
                .of_kind(Kind::Reference)
                .filter(|(id, _)| !registry.scales_of(*id).is_empty())
        };
        let main_symbols: FxHashSet<_> = usable()
            .map(|(_, entry)| entry.text(Field::Symbol))
            .collect();
        for (id, _) in usable() {
            lexicon.add_reference(registry, id, &main_symbols);
        }
        for (id, entry) in usable().chain(registry.of_kind(Kind::Scale)) {
            let translated = entry.translations().map(|translation| translation.symbol);
            for symbol in entry.texts(Field::Symbols).chain(translated) {
                lexicon.symbols.add(fold_symbol(symbol), id);
            }
        }
        for (id, entry) in registry.of_kind(Kind::Scale) {
            if registry.has_own_symbol(id) {
                lexicon.symbols.add(fold_symbol(&registry.symbol(id)), id);
            }
            lexicon.names.add(fold_name(entry.text(Field::Name)), id);
        }
        for (id, entry) in registry.of_kind(Kind::Aspect) {
            for name in names(entry) {
                lexicon.aspect_names.add(fold_name(name), id);
            }
            let marks = entry
                .texts(Field::Qualifiers)
                .filter(|text| !text.is_empty());
            lexicon.qualifiers.extend(marks.map(|text| Qualifier {
                text: text.into(),
                aspect: id,
            }));
        }
        lexicon
            .qualifiers
            .arrange_by_key(|qualifier| std::cmp::Reverse(qualifier.text.len()));
        for (_, alias) in registry.of_kind(Kind::Alias) {
            lexicon.add_alias(registry, alias);
        }
        lexicon
    }

    /// What a word may mean. Letter case counts in symbols, and a symbol beats a prefixed reading.
    pub fn meanings(&self, registry: &Registry, word: &str) -> Vec<Meaning> {
        let (symbol, name) = (fold_symbol(word), fold_name(word));
        let as_symbol = || Meaning::unprefixed(self.symbols.get(&symbol));
        let as_name_to_the_letter = || {
            Meaning::unprefixed(if name == word {
                self.names.get(&name)
            } else {
                &[]
            })
        };
        let as_prefixed_symbol = || {
            self.prefixed(registry, &self.prefix_symbols, &symbol, |rest| {
                self.symbols.get(&fold_symbol(rest))
            })
        };
        let as_name = || self.meanings_of_name(registry, &name);
        let as_name_after_prefix_symbol = || {
            self.prefixed(registry, &self.prefix_symbols, &symbol, |rest| {
                self.named(&fold_name(rest))
            })
        };
        let by_precedence: [&dyn Fn() -> Vec<Meaning>; 5] = [
            &as_symbol,
            &as_name_to_the_letter,
            &as_prefixed_symbol,
            &as_name,
            &as_name_after_prefix_symbol,
        ];
        by_precedence
            .iter()
            .map(|read| read())
            .find(|meanings| !meanings.is_empty())
            .unwrap_or_default()
    }

    pub fn meanings_of_name(&self, registry: &Registry, name: &str) -> Vec<Meaning> {
        match self.named(name) {
            [] => self.prefixed_name(registry, name),
            units => Meaning::unprefixed(units),
        }
    }

    /// The references that a whole expression is the symbol, name or UCUM code of.
    pub fn whole(&self, text: &str) -> &[EntryId] {
        let mut found = vec![
            self.wholes.get(&fold_symbol(&typeset_symbol(text))),
            self.wholes.get(text),
        ];
        if text.contains(['/', '(', '"', '″']) {
            found.push(self.symbols.get(&fold_symbol(text)));
        }
        // A short text with a space in it is a product of symbols, whatever name it resembles.
        let name = fold_name(text);
        if name.contains(' ') && name.len() > 8 {
            found.extend([self.wholes.get(&name), self.names.get(&name)]);
        }
        found
            .into_iter()
            .find(|entries| !entries.is_empty())
            .unwrap_or_default()
    }

    /// The symbols that are `lower` when put into lower case.
    pub fn symbols_in_any_case(&self, lower: &str) -> &[SmolStr] {
        let index = self.symbols_by_lower_case.get_or_init(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for symbol in self.symbols.words() {
                let symbols = index.entry(symbol.to_lowercase()).or_default();
                symbols.push(symbol.into());
            }
            index
        });
        index.get(lower).map_or(&[], Vec::as_slice)
    }

    pub fn aspects(&self, name: &str) -> &[EntryId] {
        self.aspect_names.get(&fold_name(name))
    }

    /// Whether any prefix may go before a unit. Where the registry does not say, that holds for the
    /// roots of its prefixed units, and for coherent units with no prefix in their name already.
    pub fn is_prefixable(&self, registry: &Registry, unit: EntryId) -> bool {
        if let Some(stated) = registry[unit].flag(Field::Prefixable) {
            return stated;
        }
        let name = registry[unit].text(Field::Name);
        let has_prefix = self
            .prefix_names
            .iter()
            .any(|prefix| name.starts_with(prefix.spelling.as_str()));
        let is_coherent = || {
            registry
                .stated_placement(unit)
                .is_some_and(|placement| placement.is_coherent())
        };
        self.prefixed_roots.contains(&unit) || (!has_prefix && is_coherent())
    }

    /// Whether a unit takes this prefix. Only one that says so takes a prefix that is not decimal.
    pub fn takes(&self, registry: &Registry, unit: EntryId, prefix: &Prefix) -> bool {
        let is_larger = || prefix.factor.compare(&Number::one()).is_gt();
        let is_binary = || {
            let whole = prefix
                .factor
                .to_rational()
                .filter(|factor| factor.is_integer());
            whole.is_some_and(|factor| factor.numer().magnitude().count_ones() == 1)
        };
        // Deca and hecto would make other words of a unit's symbol.
        let is_large = || prefix.factor.compare(&1000.into()).is_ge();
        self.is_prefixable(registry, unit)
            && match registry[unit].word(Field::PrefixRange) {
                None => !is_binary(),
                Some(PrefixRange::Smaller) => !is_larger(),
                Some(PrefixRange::Larger) => is_large() && !is_binary(),
                Some(PrefixRange::LargerOrBinary) => is_large(),
            }
    }

    /// Those of some units that take the prefix of this size, with it.
    pub fn with_factor(
        &self,
        registry: &Registry,
        units: &[EntryId],
        factor: &Number,
    ) -> Vec<Meaning> {
        let mut prefixes = self.prefix_symbols.iter().map(|own| &own.prefix);
        let prefix = prefixes.find(|prefix| prefix.factor == *factor);
        prefix.map_or_else(Vec::new, |own| {
            self.with_prefix(registry, units, own).collect()
        })
    }

    /// The names of prefixed units that start as a word does, and are about as long.
    pub fn prefixed_names_like(&self, registry: &Registry, word: &str) -> Vec<String> {
        let mut found = Vec::new();
        for SpeltPrefix { spelling, prefix } in &self.prefix_names {
            if spelling.get(..2) != word.get(..2) {
                continue;
            }
            for (name, units) in &self.names.0 {
                if (spelling.len() + name.len()).abs_diff(word.len()) <= 2
                    && units.iter().any(|&unit| self.takes(registry, unit, prefix))
                {
                    found.push(format!("{spelling}{name}"));
                }
            }
        }
        found
    }

    pub fn loosely_meant(&self, written: EntryId) -> &[EntryId] {
        self.loosely_meant.get(&written).map_or(&[], Vec::as_slice)
    }

    /// `kiloohm`, `kilo-ohm`, and `kilohm`, in which the prefix has lost its last vowel.
    fn prefixed_name(&self, registry: &Registry, name: &str) -> Vec<Meaning> {
        const VOWELS: [char; 5] = ['a', 'e', 'i', 'o', 'u'];
        let mut meanings = Vec::new();
        let initial = name.as_bytes().first();
        let starts_alike = |own: &&SpeltPrefix| own.spelling.as_bytes().first() == initial;
        for SpeltPrefix { spelling, prefix } in self.prefix_names.iter().filter(starts_alike) {
            let whole = name.strip_prefix(spelling.as_str()).map(str::trim_start);
            let elided = spelling
                .strip_suffix(VOWELS)
                .and_then(|stem| name.strip_prefix(stem));
            for rest in whole
                .into_iter()
                .chain(elided.filter(|rest| rest.starts_with(VOWELS)))
            {
                meanings.extend(self.with_prefix(registry, self.named(rest), prefix));
            }
        }
        meanings.dedup();
        meanings
    }

    fn add_prefix(&mut self, entry: &Entry) {
        let symbol = fold_symbol(entry.text(Field::Symbol));
        let Some(factor) = constant(entry.text(Field::Factor))
            .ok()
            .filter(Number::is_positive)
        else {
            return;
        };
        if symbol.is_empty()
            || self
                .prefix_symbols
                .iter()
                .any(|known| known.spelling == symbol)
        {
            return;
        }
        let mut symbols: Vec<_> = entry.texts(Field::Symbols).map(fold_symbol).collect();
        // Keyboards have no micro sign, and “u” is what everyone types for it.
        if symbol == "\u{b5}" {
            symbols.push("u".into());
        }
        symbols.push(symbol.clone());
        symbols.retain(|symbol| !symbol.is_empty());
        symbols.dedup();
        let prefix = Arc::new(Prefix {
            symbol: symbol.into(),
            name: entry.text(Field::Name).into(),
            factor,
        });
        let spelt = |spelling| SpeltPrefix {
            spelling,
            prefix: prefix.clone(),
        };
        self.prefix_symbols.extend(symbols.into_iter().map(spelt));
        self.prefix_names
            .extend(names(entry).map(fold_name).map(spelt));
    }

    fn add_reference(&mut self, registry: &Registry, id: EntryId, main_symbols: &FxHashSet<&str>) {
        let entry = &registry[id];
        let symbol = typeset_symbol(entry.text(Field::Symbol));
        let has_operator = symbol.contains(|c: char| "·⋅*/^(".contains(c) || lowered(c).is_some());
        let is_spaced_product =
            symbol.contains(' ') && symbol.split(' ').all(|word| main_symbols.contains(word));
        let is_compound = has_operator || is_spaced_product;
        // A prefixed unit that is written “m °C” only looks like a product.
        let is_prefixed = |&scale: &EntryId| {
            registry
                .placement(scale)
                .is_some_and(|own| own.prefixed.is_some())
        };
        if has_operator || (is_spaced_product && !registry.scales_of(id).iter().any(is_prefixed)) {
            self.compounds.push(id);
        }
        match symbol.as_str() {
            "" | "1" => self.wholes.add("1".into(), id),
            _ if is_compound => self.wholes.add(fold_symbol(&symbol), id),
            _ => self.symbols.add(fold_symbol(&symbol), id),
        }
        let by_name = if is_compound {
            &mut self.wholes
        } else {
            &mut self.names
        };
        for name in names(entry) {
            by_name.add(fold_name(name), id);
        }
        self.wholes.add(entry.text(Field::UcumCode).into(), id);
        self.prefixed_roots
            .extend(registry.follow(entry, Field::PrefixedRoot));
        for written in registry.follow_all(entry, Field::WrittenAs) {
            self.loosely_meant.entry(written).or_default().push(id);
        }
    }

    fn add_alias(&mut self, registry: &Registry, alias: &Entry) {
        let Some(target) = registry.follow(alias, Field::Target) else {
            return;
        };
        let is_aspect = registry[target].kind() == Kind::Aspect;
        let index = if is_aspect {
            &mut self.aspect_names
        } else {
            &mut self.names
        };
        index.add(fold_name(alias.text(Field::Name)), target);
    }

    /// The meanings of a word as one of `prefixes` before something that `look_up` knows.
    fn prefixed<'a>(
        &'a self,
        registry: &Registry,
        prefixes: &[SpeltPrefix],
        word: &str,
        look_up: impl Fn(&str) -> &'a [EntryId],
    ) -> Vec<Meaning> {
        let mut meanings = Vec::new();
        for SpeltPrefix { spelling, prefix } in prefixes {
            if let Some(rest) = word.strip_prefix(spelling.as_str())
                && !rest.starts_with([' ', '-'])
            {
                meanings.extend(self.with_prefix(registry, look_up(rest), prefix));
            }
        }
        meanings.dedup();
        meanings
    }

    /// Those of some units that take a prefix, with it.
    fn with_prefix(
        &self,
        registry: &Registry,
        units: &[EntryId],
        prefix: &Arc<Prefix>,
    ) -> impl Iterator<Item = Meaning> {
        let taking = units
            .iter()
            .filter(move |&&unit| self.takes(registry, unit, prefix));
        taking.map(|&entry| Meaning {
            entry,
            prefix: Some(prefix.clone()),
        })
    }

    /// The units with this name, in the singular or with one of its words in the plural.
    fn named(&self, name: &str) -> &[EntryId] {
        if name.len() < SHORTEST_NAME {
            return &[];
        }
        let mut spellings = vec![name.to_owned()];
        for end in name
            .match_indices(' ')
            .map(|(at, _)| at)
            .chain([name.len()])
        {
            for (plural, singular) in [("s", ""), ("es", ""), ("ies", "y")] {
                if let Some(stem) = name[..end].strip_suffix(plural) {
                    spellings.push(format!("{stem}{singular}{}", &name[end..]));
                }
            }
        }
        let long_enough = spellings
            .iter()
            .filter(|spelling| spelling.len() >= SHORTEST_NAME);
        long_enough
            .map(|spelling| self.names.get(spelling))
            .find(|units| !units.is_empty())
            .unwrap_or_default()
    }
}

/// An entry's name in every locale.
fn names(entry: &Entry) -> impl Iterator<Item = &str> {
    let translated = entry.translations().map(|translation| translation.name);
    std::iter::once(entry.text(Field::Name))
        .chain(translated)
        .filter(|name| !name.is_empty())
}
