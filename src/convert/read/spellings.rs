//! What a word may stand for besides itself: a qualified unit, two units run together, or a slip.

use std::sync::Arc;

use super::lexicon::Meaning;
use super::{Reader, near};
use crate::convert::choices::Likelihood;
use crate::convert::network::descent;
use crate::model::{Dimensions, EntryId, Field};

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
        word.contains(char::is_uppercase)
            && parts.iter().all(|part| is_metric(reader, &part.meanings))
    });
    let spelling = |parts: Vec<WordPart>| {
        // `Cm` has the dimensions of a dipole moment, and is still rather the centimetre.
        let is_usual = spells_a_symbol(reader, &parts)
            || (is_in_use(reader, &parts) && near::in_other_case(reader, word).is_empty());
        let likelihood = match is_usual {
            true => Likelihood::Plain,
            false => Likelihood::Unconfirmed,
        };
        Spelling { parts, likelihood }
    };
    products.into_iter().map(spelling).collect()
}

/// Whether the registry has a scale with the dimensions of a product, or with their reciprocal.
pub fn is_in_use(reader: &Reader, parts: &[WordPart]) -> bool {
    let (registry, network) = (reader.registry(), reader.network());
    let has_scale = |sign: i32| {
        let (mut system, mut dimensions) = (None, Dimensions::default());
        for part in parts {
            let scale = registry.main_scale(part.meanings.first()?.entry)?;
            let placement = descent(network, scale, None)?.placement;
            system = Some(placement.system);
            dimensions = dimensions.times(&placement.dimensions, (sign * part.exponent).into())?;
        }
        Some(!dimensions.is_zero() && !network.prefixes.systematic(system?, &dimensions).is_empty())
    };
    // Where the registry cannot tell, a square or a cube is taken on trust.
    let is_low_power = matches!(parts, [only] if (2..=3).contains(&only.exponent));
    has_scale(1).map_or(is_low_power, |has| has || has_scale(-1) == Some(true))
}

/// Whether a product is the symbol of a registered unit, such as N·m, apart from its prefixes.
fn spells_a_symbol(reader: &Reader, parts: &[WordPart]) -> bool {
    let symbol = |part: &WordPart| reader.registry().symbol(part.meanings[0].entry);
    let symbols: Vec<_> = parts.iter().map(symbol).collect();
    !reader.lexicon.whole(&symbols.join("·")).is_empty()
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
    // Nor is its letter case a slip, if it mixes both.
    let is_mixed = word.contains(char::is_uppercase) && word.contains(char::is_lowercase);
    let mut recased = near::in_other_case(reader, word);
    recased.retain(|_| !(is_registered && is_mixed));
    for recased in recased {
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
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    starts_like_no_amount
        || (stem != word && (!reader.meanings(stem).is_empty() || resembles_a_unit(reader, stem)))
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
    if word.chars().count() > LONGEST || word.contains(' ') {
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
pub fn is_metric(reader: &Reader, meanings: &[Meaning]) -> bool {
    let registry = reader.registry();
    let [meaning] = meanings else {
        return false;
    };
    let is_in_a_system = registry[meaning.entry].link(Field::System).is_some();
    is_in_a_system || reader.is_prefixable(meaning.entry)
}

fn are_alike(left: &[WordPart], right: &[WordPart]) -> bool {
    let key = |part: &'_ WordPart| (part.meanings.clone(), part.qualifier);
    left.iter().map(key).eq(right.iter().map(key))
}
