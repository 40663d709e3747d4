//! Known words that resemble an unknown or unfinished one.

use std::cmp::Reverse;

use super::Reader;
use super::fold::{fold_name, fold_symbol};
use super::lexicon::{Lexicon, Meaning};
use crate::sorting::Arrange;

const MAX_NEAR: usize = 5;
const MAX_COMPLETIONS: usize = 40;

/// The likeliest slips first.
pub fn near_units(reader: &Reader, word: &str) -> Vec<String> {
    let lexicon = &reader.lexicon;
    let mut derived = in_other_case(reader, word);
    // `degC` is typed for °C, and so is not among the registry's words.
    if let Some(letter) = word.to_lowercase().strip_prefix("deg") {
        let typed = format!("deg{}", letter.to_uppercase());
        if !reader.meanings(&typed).is_empty() {
            derived.push(typed);
        }
    }
    derived.extend(lexicon.prefixed_names_like(reader.registry(), &fold_name(word)));
    let known = lexicon.symbols.words().chain(lexicon.names.words());
    nearest(word, known.chain(derived.iter().map(String::as_str)))
}

/// The names that are one slip of the fingers from a word. Short words are too like each other.
pub fn misspelt(reader: &Reader, word: &str) -> Vec<String> {
    const SHORTEST: usize = 6;
    let word = fold_name(word);
    if word.len() < SHORTEST {
        return Vec::new();
    }
    let singular = word.strip_suffix('s').unwrap_or(&word);
    let is_near = |name: &&str| {
        name.len().abs_diff(word.len()) <= 2
            && (is_one_slip(&word, name)
                || singular.len() >= SHORTEST && is_one_slip(singular, name))
    };
    let prefixed = reader.lexicon.prefixed_names_like(reader.registry(), &word);
    let registered = reader.lexicon.names.words();
    let known = registered.chain(prefixed.iter().map(String::as_str));
    let mut names: Vec<_> = known.filter(is_near).map(String::from).collect();
    names.arrange();
    names.dedup();
    names
}

/// For words of three letters or more.
fn is_one_slip(word: &str, name: &str) -> bool {
    // A slip leaves one end of a word as it is, and that is much quicker to see than the distance.
    let (own, theirs) = (word.as_bytes(), name.as_bytes());
    let shares_an_end = own.first() == theirs.first() || own.last() == theirs.last();
    shares_an_end && strsim::osa_distance(word, name) == 1
}

pub fn near_aspects(reader: &Reader, name: &str) -> Vec<String> {
    nearest(&fold_name(name), reader.lexicon.aspect_names.words())
}

/// The units whose symbol starts with `start`, and then those whose name has it.
pub fn completions(lexicon: &Lexicon, start: &str) -> Vec<Meaning> {
    let (symbol, name) = (fold_symbol(start), fold_name(start));
    let mut ranked = Vec::new();
    for word in lexicon
        .symbols
        .words()
        .filter(|word| word.starts_with(symbol.as_str()))
    {
        ranked.push(((0, word.len(), word), lexicon.symbols.get(word)));
    }
    if name.len() > 1 {
        for word in lexicon
            .names
            .words()
            .filter(|word| word.contains(name.as_str()))
        {
            let tier = if word.starts_with(name.as_str()) {
                1
            } else {
                2
            };
            ranked.push(((tier, word.len(), word), lexicon.names.get(word)));
        }
    }
    ranked.arrange_by_key(|(rank, _)| *rank);
    ranked
        .into_iter()
        .flat_map(|(_, units)| Meaning::unprefixed(units))
        .take(MAX_COMPLETIONS)
        .collect()
}

/// The symbols, prefixed or not, that differ from a word only in letter case. Those that differ in
/// the fewest letters come first, and of those the one with the most lower case.
pub fn in_other_case(reader: &Reader, word: &str) -> Vec<String> {
    let (lexicon, word) = (&reader.lexicon, fold_symbol(word));
    let lower = word.to_lowercase();
    let mut spellings = Vec::new();
    let prefixes = lexicon.prefix_symbols.iter();
    for prefix in prefixes.map(|prefix| prefix.spelling.as_str()).chain([""]) {
        if let Some(rest) = lower.strip_prefix(&prefix.to_lowercase()) {
            let symbols = lexicon.symbols_in_any_case(rest).iter();
            spellings.extend(symbols.map(|symbol| format!("{prefix}{symbol}")));
        }
    }
    spellings.retain(|spelling| *spelling != word && !reader.meanings(spelling).is_empty());
    spellings.arrange_by_key(|spelling| {
        let changed = spelling
            .chars()
            .zip(word.chars())
            .filter(|(new, old)| new != old)
            .count();
        // A word in capitals, such as MM, was most likely typed with the lock on.
        let undoes_lock = *spelling == lower && !word.contains(char::is_lowercase);
        (!undoes_lock, changed, Reverse(spelling.clone()))
    });
    spellings.dedup();
    spellings
}

/// Of two words that differ only in case, the one in lower case is the likelier: kg before kG.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Resemblance<'a> {
    edits: usize,
    length_gap: usize,
    word: Reverse<&'a str>,
}

fn nearest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Vec<String> {
    let lower = word.to_lowercase();
    let allowed = lower.chars().count().div_ceil(4).min(3);
    let mut ranked = Vec::new();
    for other in known {
        let length_gap = other.len().abs_diff(word.len());
        let holds_word = word.len() > 3 && other.contains(&lower);
        if length_gap <= allowed + 1 || holds_word {
            let edits = strsim::osa_distance(&lower, &other.to_lowercase());
            if edits <= allowed || holds_word {
                ranked.push(Resemblance {
                    edits: edits.min(allowed),
                    length_gap,
                    word: Reverse(other),
                });
            }
        }
    }
    ranked.arrange();
    ranked.dedup();
    let fewest = ranked.first().map(|best| best.edits);
    let best = ranked.iter().take_while(|near| Some(near.edits) == fewest);
    best.take(MAX_NEAR)
        .map(|near| near.word.0.to_owned())
        .collect()
}
