//! The symbols that a change takes away, gives another meaning, or brings in.
//!
//! Both versions are asked what each symbol near the change means, so this holds whatever the
//! cause: a unit that takes fewer prefixes, a lost prefix, or a new unit that is written `ms`.

use std::collections::BTreeSet;

use super::age::{Age, Both};
use super::change::{Change, ChangeType};
use super::consequence::{Consequence, WordChange};
use super::reach::uuid;
use super::rules::altered_fields;
use crate::convert::{Meaning, line_of};
use crate::edit::Version;
use crate::model::{Entry, EntryId, Field, Kind, typeset_symbol};
use crate::number::Number;

/// The most units that a changed prefix is tried on.
const MAX_UNITS: usize = 100;

struct Vocabularies<'a> {
    versions: Both<&'a Version>,
    prefixes: BTreeSet<String>,
    /// The symbols of some units that take prefixes.
    units: Vec<String>,
}

pub fn assess(versions: Both<&Version>, changes: &mut [Change]) {
    if !changes.iter().any(can_alter_words) {
        return;
    }
    let vocabularies = Vocabularies::of(versions);
    for change in changes.iter_mut().filter(|own| can_alter_words(own)) {
        let (mut changed, mut gained) = (Vec::new(), Vec::new());
        for word in vocabularies.words_near(change) {
            let meanings = versions.map(|version| version.converter.reader().meanings(&word));
            if meanings.old.is_empty() {
                gained.extend((!meanings.new.is_empty()).then_some(word));
            } else if is_cause(change, &meanings) && !vocabularies.mean_the_same(&meanings) {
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
        Kind::Reference | Kind::Scale | Kind::Prefix | Kind::Alias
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
        ChangeType::Renamed | ChangeType::Moved => false,
    }
}

/// A unit that a word means in both versions, or in neither, is not why the word has changed.
fn is_cause(change: &Change, meanings: &Both<Vec<Meaning>>) -> bool {
    let is_meant = |age: Age| {
        meanings[age]
            .iter()
            .any(|own| Some(own.entry) == change.entry[age])
    };
    matches!(change.kind, Kind::Prefix | Kind::Alias) || Both::from_fn(is_meant).differ()
}

impl<'a> Vocabularies<'a> {
    fn of(versions: Both<&'a Version>) -> Self {
        let (mut prefixes, mut units) = (BTreeSet::new(), Vec::new());
        for age in Age::ALL {
            let (registry, reader) = (versions[age].registry(), versions[age].converter.reader());
            prefixes.extend(registry.table(Kind::Prefix).flat_map(symbols));
            let references = registry.of_kind(Kind::Reference);
            let prefixable = references.filter(|(id, _)| reader.is_prefixable(*id));
            units.extend(
                prefixable
                    .take(MAX_UNITS)
                    .filter_map(|(_, own)| symbols(own).next()),
            );
        }
        Self {
            versions,
            prefixes,
            units,
        }
    }

    fn words_near(&self, change: &Change) -> BTreeSet<String> {
        let mut words = BTreeSet::new();
        for (age, &id) in change.entry.present() {
            let entry = &self.versions[age].registry()[id];
            let reader = self.versions[age].converter.reader();
            match entry.kind() {
                Kind::Alias => words.extend([entry.text(Field::Name).into()]),
                Kind::Prefix => {
                    for prefix in symbols(entry) {
                        words.extend(self.units.iter().map(|unit| format!("{prefix}{unit}")));
                    }
                }
                _ => {
                    for unit in symbols(entry) {
                        if reader.is_prefixable(id) {
                            words.extend(self.prefixes.iter().map(|own| format!("{own}{unit}")));
                        }
                        words.insert(unit);
                    }
                }
            }
        }
        words
    }

    fn mean_the_same(&self, meanings: &Both<Vec<Meaning>>) -> bool {
        let have_counterparts = |own: Age, other: Age| {
            meanings[own].iter().all(|meaning| {
                let is_like = |theirs| self.are_alike((own, meaning), (other, theirs));
                meanings[other].iter().any(is_like)
            })
        };
        have_counterparts(Age::Old, Age::New) && have_counterparts(Age::New, Age::Old)
    }

    /// A registered `km` is like the metre with its prefix, if either version says that it is.
    fn are_alike(&self, first: (Age, &Meaning), second: (Age, &Meaning)) -> bool {
        let uuids = [first, second].map(|(age, meaning)| uuid(self.versions[age], meaning.entry));
        let [Some(from), Some(to)] = uuids else {
            return false;
        };
        let size = |(_, meaning): (Age, &Meaning)| {
            let prefix = meaning.prefix.as_ref();
            prefix.map_or_else(Number::one, |prefix| prefix.factor.clone())
        };
        if from == to {
            return size(first).equals(&size(second));
        }
        Age::ALL.into_iter().any(|age| {
            let version = self.versions[age];
            let scale = |uuid| {
                version
                    .registry()
                    .main_scale(version.registry().by_uuid(uuid)?)
            };
            let factor = scale(from)
                .zip(scale(to))
                .and_then(|(from, to)| factor(version, from, to));
            factor.is_some_and(|factor| (&size(first) * &factor).equals(&size(second)))
        })
    }
}

/// How many of one scale another is, by a chain or by the sizes that they state.
fn factor(version: &Version, from: EntryId, to: EntryId) -> Option<Number> {
    let registry = version.registry();
    if let (Some(from), Some(to)) = (registry.placement(from), registry.placement(to))
        && let (Some(from_size), Some(to_size)) = (&from.size, &to.size)
        && (from.prefixed.is_some() || to.prefixed.is_some())
        && from.has_dimensions_of(to)
    {
        return from_size.divide(to_size).ok();
    }
    let line = line_of(&version.converter.network().any_chain(from, to, None)?)?;
    line.offset.is_zero().then_some(line.factor)
}

/// The main symbol first.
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
