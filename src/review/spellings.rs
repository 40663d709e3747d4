//! The words that a change takes away, gives another meaning, or brings in.
//!
//! Both versions are asked what each word near the change means, so this holds whatever the cause:
//! a unit that takes fewer prefixes, a lost prefix, swapped names, or a new unit written `ms`.

use std::collections::BTreeSet;

use super::age::{Age, Both};
use super::change::{Change, ChangeType};
use super::consequence::{Consequence, Sense, WordChange};
use super::rules::altered_fields;
use super::senses;
use crate::edit::Version;
use crate::formula::constant;
use crate::model::{Entry, EntryId, Field, Kind, typeset_symbol};
use crate::sorting::Arrange;

/// The most units that a changed prefix or qualifier is tried on.
const MAX_UNITS: usize = 100;

struct Vocabularies<'a> {
    versions: Both<&'a Version>,
    /// The symbols of the prefixes, the most familiar first.
    prefixes: Vec<String>,
    /// Some units that take prefixes.
    units: Vec<&'a Entry>,
}

/// Something that a user could type.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Typable {
    Unit(String),
    Aspect(String),
}

pub fn assess(versions: Both<&Version>, changes: &mut [Change]) {
    if !changes.iter().any(can_alter_words) {
        return;
    }
    let vocabularies = Vocabularies::of(versions);
    for change in changes.iter_mut().filter(|own| can_alter_words(own)) {
        let (mut changed, mut gained, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
        for typable in vocabularies.words_near(change) {
            if !seen.insert(typable.clone()) {
                continue;
            }
            let (word, meanings) = match typable {
                Typable::Unit(word) => (
                    word.clone(),
                    versions.map(|own| senses::of_unit(own, &word)),
                ),
                Typable::Aspect(word) => (
                    word.clone(),
                    versions.map(|own| senses::of_aspect(own, &word)),
                ),
            };
            if meanings.old.is_empty() {
                gained.extend((!meanings.new.is_empty()).then_some(word));
            } else if is_cause(change, &meanings)
                && !senses::are_the_same(versions, &word, &meanings)
            {
                changed.push(WordChange { word, meanings });
            }
        }
        if !changed.is_empty() {
            change.add(Consequence::WordsChanged(changed));
        }
        if !gained.is_empty() && change.change_type == ChangeType::Changed {
            change.add(Consequence::WordsGained(gained));
        }
    }
}

fn can_alter_words(change: &Change) -> bool {
    let has_words = matches!(
        change.kind,
        Kind::Reference | Kind::Scale | Kind::Prefix | Kind::Alias | Kind::Aspect
    );
    match change.change_type {
        ChangeType::Added => has_words,
        // The loss of a unit or of its meaning says more than that of its symbol would.
        ChangeType::Removed => matches!(change.kind, Kind::Prefix | Kind::Alias),
        ChangeType::Changed => {
            has_words
                && !change.is_breaking()
                && altered_fields(change).any(|field| !field.is_descriptive())
        }
        ChangeType::Moved => has_words && change.is_reordering(),
        ChangeType::Renamed => false,
    }
}

/// A unit that a word means in both versions, or in neither, is not why the word has changed.
fn is_cause(change: &Change, meanings: &Both<Vec<Sense>>) -> bool {
    let is_meant = |age: Age| {
        let is_own = |sense: &Sense| matches!(sense, Sense::Word(own) if Some(own.entry) == change.entry[age]);
        meanings[age].iter().any(is_own)
    };
    !matches!(change.kind, Kind::Reference | Kind::Scale) || Both::from_fn(is_meant).differ()
}

impl<'a> Vocabularies<'a> {
    fn of(versions: Both<&'a Version>) -> Self {
        let (mut prefixes, mut units) = (Vec::new(), Vec::new());
        for age in Age::ALL {
            let (registry, reader) = (versions[age].registry(), versions[age].converter.reader());
            prefixes.extend(registry.table(Kind::Prefix));
            let prefixable = registry
                .of_kind(Kind::Reference)
                .filter(|(id, _)| reader.is_prefixable(*id));
            units.extend(prefixable.take(MAX_UNITS).map(|(_, entry)| entry));
        }
        prefixes.arrange_by_key(|prefix| {
            let power =
                constant(prefix.text(Field::Factor)).map_or(0.0, |own| own.to_f64().log10());
            (power.abs() - 3.0).abs().round() as u64
        });
        let mut seen = BTreeSet::new();
        let prefixes = prefixes
            .into_iter()
            .flat_map(symbols)
            .filter(|own| seen.insert(own.clone()));
        Self {
            versions,
            prefixes: prefixes.collect(),
            units,
        }
    }

    fn words_near(&self, change: &Change) -> Vec<Typable> {
        let (mut units, mut aspects) = (Vec::new(), Vec::new());
        for (age, &id) in change.entry.present() {
            let version = self.versions[age];
            let entry = &version.registry()[id];
            match entry.kind() {
                Kind::Alias => {
                    units.extend(names(entry));
                    aspects.extend(names(entry));
                }
                Kind::Aspect => {
                    aspects.extend(names(entry));
                    units.extend(qualified_units(version, id));
                }
                Kind::Prefix => {
                    for unit in &self.units {
                        let (symbol, name) = (
                            typeset_symbol(unit.text(Field::Symbol)),
                            unit.text(Field::Name),
                        );
                        units.extend(symbols(entry).map(|prefix| prefix + &symbol));
                        units.extend(names(entry).map(|prefix| prefix + name));
                    }
                }
                _ => {
                    units.extend(symbols(entry).chain(names(entry)));
                    if version.converter.reader().is_prefixable(id) {
                        let prefixed = |unit: String| {
                            self.prefixes.iter().map(move |own| format!("{own}{unit}"))
                        };
                        units.extend(symbols(entry).flat_map(prefixed));
                    }
                }
            }
        }
        let units = units.into_iter().map(Typable::Unit);
        units
            .chain(aspects.into_iter().map(Typable::Aspect))
            .collect()
    }
}

/// Each of an aspect's qualifiers after the symbol of each of its units, as in `psig`.
fn qualified_units(version: &Version, aspect: EntryId) -> Vec<String> {
    let (registry, network) = (version.registry(), version.converter.network());
    let marks = || registry[aspect].texts(Field::Qualifiers);
    if marks().next().is_none() {
        return Vec::new();
    }
    let scales = registry
        .scales()
        .filter(|(id, _)| network.is_known_to_express(*id, aspect));
    let symbols = scales.take(MAX_UNITS).map(|(id, _)| registry.symbol(id));
    symbols
        .flat_map(|symbol| marks().map(move |mark| format!("{symbol}{mark}")))
        .collect()
}

fn symbols(entry: &Entry) -> impl Iterator<Item = String> {
    let translated = entry.translations().map(|translation| translation.symbol);
    let others = entry
        .texts(Field::Symbols)
        .chain(translated)
        .map(str::to_owned);
    let all = [typeset_symbol(entry.text(Field::Symbol))]
        .into_iter()
        .chain(others);
    all.filter(|symbol| !symbol.is_empty())
}

fn names(entry: &Entry) -> impl Iterator<Item = String> {
    let translated = entry.translations().map(|translation| translation.name);
    let all = [entry.text(Field::Name)].into_iter().chain(translated);
    all.filter(|name| !name.is_empty()).map(str::to_owned)
}
