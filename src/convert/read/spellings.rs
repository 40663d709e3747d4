//! What a word may stand for besides itself: a qualified unit, two units run together, or a slip.

use std::sync::Arc;

use super::choices::Likelihood;
use super::lexicon::Meaning;
use super::{Reader, near};
use crate::model::{EntryId, Field};

/// One unit within a word.
#[derive(Clone)]
pub struct WordPart {
    pub meanings: Vec<Meaning>,
    /// From digits within the word, as in `m2K`.
    pub exponent: i32,
    pub qualifier: Option<EntryId>,
}

/// One way to take a word.
pub struct Spelling {
    pub parts: Vec<WordPart>,
    pub likelihood: Likelihood,
}

impl WordPart {
    pub fn of(meanings: Vec<Meaning>) -> Self {
        Self {
            meanings,
            exponent: 1,
            qualifier: None,
        }
    }
}

/// A unit with a qualifier against it, such as `psig`, `Vrms` or `wt%`.
pub fn qualified(reader: &Reader, word: &str) -> Option<WordPart> {
    reader.lexicon.qualifiers.iter().find_map(|qualifier| {
        let after = word.strip_suffix(qualifier.text.as_str());
        // Only a sign can be told from a qualifier that stands before it.
        let before = word
            .strip_prefix(qualifier.text.as_str())
            .filter(|rest| !rest.starts_with(char::is_alphanumeric));
        let unit = after.or(before)?.trim_end_matches('_');
        with_aspect(reader, &reader.meanings(unit), qualifier.aspect)
    })
}

/// Those meanings that are known to express an aspect, if there are any.
pub fn with_aspect(reader: &Reader, meanings: &[Meaning], aspect: EntryId) -> Option<WordPart> {
    let (registry, network) = (reader.registry(), reader.network());
    let expresses = |meaning: &&Meaning| {
        let scale = registry.main_scale(meaning.entry);
        scale.is_some_and(|scale| network.is_known_to_express(scale, aspect))
    };
    let meanings: Vec<_> = meanings.iter().filter(expresses).cloned().collect();
    (!meanings.is_empty()).then_some(WordPart {
        meanings,
        exponent: 1,
        qualifier: Some(aspect),
    })
}

/// The products that an unknown word may be run together from, such as `Nm` and `mAs`.
pub fn of_unknown_word(reader: &Reader, word: &str) -> Vec<Spelling> {
    let mut products = products(reader, word);
    // Symbols in lower case run together by chance, as `kgs` and `pcs` do.
    products.retain(|parts| {
        word.contains(char::is_uppercase) && parts.iter().all(|part| is_metric(reader, part))
    });
    let likelihood = if products.is_empty() || near::in_other_case(reader, word).is_empty() {
        Likelihood::Plain
    } else {
        Likelihood::Fallback
    };
    products
        .into_iter()
        .map(|parts| Spelling { parts, likelihood })
        .collect()
}

/// The ways of mending a word, the slightest first. `own` are its meanings as it stands.
pub fn repairs(reader: &Reader, word: &str, own: &[Meaning]) -> Vec<Spelling> {
    let with_degree = |text: &str| {
        reader.meanings(&format!(
            "°{}",
            text.trim_start_matches(['°', 'º', 'o']).to_uppercase()
        ))
    };
    let mut units = vec![loosely_meant(reader, own), with_degree(word)];
    if let Some(letter) = word.to_lowercase().strip_prefix("deg") {
        units.push(with_degree(letter.trim_start_matches([' ', '_'])));
    }
    // A symbol of the registry's own, such as dB, is not two slips away from another.
    let is_registered = own.iter().any(|meaning| meaning.prefix.is_none());
    for recased in near::in_other_case(reader, word) {
        let meanings = reader.meanings(&recased);
        units.push(meanings.clone());
        if !is_registered {
            units.push(loosely_meant(reader, &meanings));
        }
    }
    let mut options: Vec<_> = units
        .into_iter()
        .map(|meanings| vec![WordPart::of(meanings)])
        .collect();
    if own.is_empty() {
        options.extend(recased_qualified(reader, word).map(|part| vec![part]));
        let singular = word
            .strip_suffix(['s', 'S'])
            .map(|stem| reader.meanings(stem));
        options.extend(singular.map(|meanings| vec![WordPart::of(meanings)]));
        options.extend(
            near::misspelt(reader, word)
                .iter()
                .map(|name| vec![WordPart::of(reader.meanings(name))]),
        );
    }
    options.extend(capitalised_products(reader, word));
    // Of a known word, only the prefix can be a unit instead, as the m of `W/mK` is.
    let parts_at_prefix = |parts: &Vec<WordPart>| {
        own.iter().all(|meaning| {
            meaning.prefix.is_some()
                && parts[1].meanings.contains(&Meaning {
                    entry: meaning.entry,
                    prefix: None,
                })
        })
    };
    for parts in products(reader, word).into_iter().filter(parts_at_prefix) {
        options.push(parts.clone());
        options.extend((0..parts.len()).map(|index| with_one_loose(reader, &parts, index)));
    }
    let mut repairs = Vec::<Spelling>::new();
    for parts in options {
        let is_own = |part: &WordPart| part.meanings == own && part.qualifier.is_none();
        let is_news = !matches!(&parts[..], [only] if is_own(only))
            && repairs.iter().all(|known| !are_alike(&known.parts, &parts));
        if is_news && parts.iter().all(|part| !part.meanings.is_empty()) {
            repairs.push(Spelling {
                parts,
                likelihood: Likelihood::Repair,
            });
        }
    }
    repairs
}

/// Whether an unknown word is rather a misspelt or qualified unit than a thing that is counted.
pub fn resembles_a_unit(reader: &Reader, word: &str) -> bool {
    let lower = word.to_lowercase();
    let registry = reader.registry();
    // Counting a level or a temperature like apples gives a wrong number, not only a wrong unit.
    let starts_like_no_amount = registry
        .scales()
        .filter(|(_, scale)| !scale.is_ratio())
        .any(|(id, _)| {
            let symbol = registry.symbol(id).to_lowercase();
            symbol.chars().count() > 1
                && lower.starts_with(&symbol)
                && lower.len() <= symbol.len() + 4
                && word != lower
        });
    starts_like_no_amount
        || lower.starts_with(['°', 'º'])
        || lower
            .strip_prefix("deg")
            .is_some_and(|rest| rest.len() <= 2)
        || !near::in_other_case(reader, word).is_empty()
        || !near::misspelt(reader, word).is_empty()
        || recased_qualified(reader, word).next().is_some()
        || !of_unknown_word(reader, word).is_empty()
}

/// The units that people mean when they write these.
fn loosely_meant(reader: &Reader, written: &[Meaning]) -> Vec<Meaning> {
    let mut meant = Vec::new();
    for Meaning { entry, prefix } in written {
        for &other in reader.lexicon.loosely_meant(*entry) {
            if prefix
                .as_ref()
                .is_none_or(|prefix| reader.lexicon.takes(reader.registry(), other, prefix))
            {
                meant.push(Meaning {
                    entry: other,
                    prefix: prefix.as_ref().map(Arc::clone),
                });
            }
        }
    }
    meant
}

fn with_one_loose(reader: &Reader, parts: &[WordPart], index: usize) -> Vec<WordPart> {
    let mut parts = parts.to_vec();
    parts[index].meanings = loosely_meant(reader, &parts[index].meanings);
    parts
}

/// The N·m that `nm` or `NM` would be with one capital.
fn capitalised_products(reader: &Reader, word: &str) -> Vec<Vec<WordPart>> {
    let mut letters = word.chars();
    let capital = letters.next().into_iter().flat_map(char::to_uppercase);
    let is_in_capitals = !word.contains(char::is_lowercase);
    let rest = if is_in_capitals {
        letters.as_str().to_lowercase()
    } else {
        letters.as_str().into()
    };
    let capitalised = capital.collect::<String>() + &rest;
    if capitalised == word || !reader.meanings(&capitalised).is_empty() {
        return Vec::new();
    }
    let spellings = of_unknown_word(reader, &capitalised);
    spellings
        .into_iter()
        .map(|spelling| spelling.parts)
        .collect()
}

/// `PSIG` and `vrms`.
fn recased_qualified<'r>(reader: &'r Reader, word: &'r str) -> impl Iterator<Item = WordPart> + 'r {
    reader.lexicon.qualifiers.iter().flat_map(move |qualifier| {
        let split = word
            .len()
            .checked_sub(qualifier.text.len())
            .and_then(|at| word.split_at_checked(at));
        let unit = split.filter(|(_, end)| end.eq_ignore_ascii_case(&qualifier.text));
        let spellings = unit
            .map(|(unit, _)| [vec![unit.to_owned()], near::in_other_case(reader, unit)].concat());
        spellings
            .into_iter()
            .flatten()
            .filter_map(|unit| with_aspect(reader, &reader.meanings(&unit), qualifier.aspect))
    })
}

/// Each parting of a word into two symbols, of which the first may have an exponent.
fn products(reader: &Reader, word: &str) -> Vec<Vec<WordPart>> {
    const LONGEST: usize = 8;
    if word.chars().count() > LONGEST {
        return Vec::new();
    }
    let product = |(at, _)| {
        let (left, right) = word.split_at(at);
        let stem = left.trim_end_matches(|c: char| c.is_ascii_digit());
        let exponent = left[stem.len()..].parse().unwrap_or(1);
        let parts = vec![
            WordPart {
                exponent,
                ..WordPart::of(reader.meanings(stem))
            },
            WordPart::of(reader.meanings(right)),
        ];
        parts
            .iter()
            .all(|part| !part.meanings.is_empty())
            .then_some(parts)
    };
    // Of `kN·m` and `k·Nm`, or `mA·s` and `m·As`, the longer first symbol is the likelier.
    word.char_indices()
        .skip(1)
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .filter_map(product)
        .collect()
}

/// Only metric units are written run together.
fn is_metric(reader: &Reader, part: &WordPart) -> bool {
    let registry = reader.registry();
    let [meaning] = &part.meanings[..] else {
        return false;
    };
    let is_in_a_system = registry[meaning.entry].link(Field::System).is_some();
    is_in_a_system || reader.is_prefixable(meaning.entry)
}

fn are_alike(left: &[WordPart], right: &[WordPart]) -> bool {
    let key = |part: &'_ WordPart| (part.meanings.clone(), part.qualifier);
    left.iter().map(key).eq(right.iter().map(key))
}
