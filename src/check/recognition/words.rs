//! The words of names and subscripts, each in one spelling.

use smol_str::SmolStr;

/// Other spellings of the words that tell variants apart.
const SYNONYMS: [(&str, &[&str]); 16] = [
    ("sq", &["square"]),
    ("cu", &["cubic"]),
    ("oil", &["petroleum"]),
    ("electrical", &["electric"]),
    ("uk", &["imperial"]),
    ("imp", &["imperial"]),
    ("it", &["international", "table"]),
    ("th", &["thermochemical"]),
    ("t", &["troy"]),
    ("apothecary", &["apothecaries"]),
    ("av", &["avoirdupois"]),
    ("avdp", &["avoirdupois"]),
    ("std", &["standard"]),
    ("intl", &["international"]),
    ("fl", &["fluid"]),
    ("printers", &["printer"]),
];

/// Qualifiers that mean the plain unit, unless a variant has them in its name.
const PLAIN: [&str; 5] = [
    "avoirdupois",
    "conventional",
    "international",
    "standard",
    "statute",
];
/// Countries often share a unit, so one of these alone does not rule the plain unit out.
const COUNTRIES: [&str; 2] = ["us", "imperial"];
/// Words of a qualifier that name no variant.
const NEUTRAL: [&str; 9] = ["or", "and", "of", "to", "per", "si", "cgs", "emu", "esu"];
/// What makes a name that of a compound.
const GRAMMAR: [&str; 8] = [
    "per",
    "square",
    "squared",
    "cubic",
    "cubed",
    "reciprocal",
    "fourth",
    "re",
];

/// Lower case and without punctuation. A temperature is one word: `32f`.
pub fn of(text: &str) -> Vec<SmolStr> {
    let text = text
        .to_lowercase()
        .replace("u.s.", "us ")
        .replace("u.k.", "uk ")
        .replace("'s", "");
    let mut words = Vec::<SmolStr>::new();
    let mut raw = text
        .split(|c: char| !c.is_alphanumeric() && !".°".contains(c))
        .map(|word| word.trim_matches('.'))
        .filter(|word| !word.is_empty())
        .peekable();
    while let Some(word) = raw.next() {
        let is_letter = |next: &&str| next.len() == 1;
        let (number, scale) = match word.split_once('°') {
            Some((number, scale)) => (number, Some(scale)),
            None if word == "deg" => ("", raw.next_if(is_letter)),
            None => ("", None),
        };
        match (scale, words.last_mut()) {
            (Some(scale), Some(last)) if number.is_empty() && is_number(last) => {
                *last = format!("{last}{scale}").into();
            }
            (Some(scale), _) if !number.is_empty() => words.push(format!("{number}{scale}").into()),
            _ => push_respelt(&mut words, word),
        }
    }
    words
}

/// Whether a qualifier stands for a word. It may be cut short, as `tech` is, or lack a unit.
pub fn matches(qualifier: &str, word: &str) -> bool {
    match word.strip_prefix(qualifier) {
        Some("") => true,
        Some(rest) if is_number(qualifier) => rest.len() == 1 && !is_number(rest),
        Some(_) => qualifier.len() >= 3,
        None => false,
    }
}

pub fn is_plain(word: &str) -> bool {
    PLAIN.contains(&word)
}

pub fn is_neutral(word: &str) -> bool {
    NEUTRAL.contains(&word)
}

pub fn is_country(word: &str) -> bool {
    COUNTRIES.contains(&word)
}

pub fn is_grammar(word: &str) -> bool {
    GRAMMAR.contains(&word)
}

pub fn is_number(word: &str) -> bool {
    !word.is_empty()
        && word
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.')
}

fn push_respelt(words: &mut Vec<SmolStr>, word: &str) {
    if let Some((_, meant)) = SYNONYMS.iter().find(|(spelling, _)| *spelling == word) {
        return words.extend(meant.iter().map(|&word| word.into()));
    }
    let british = [("meter", "metre"), ("liter", "litre")]
        .iter()
        .find_map(|(american, british)| Some(format!("{}{british}", word.strip_suffix(american)?)));
    words.push(british.map_or_else(|| word.into(), Into::into));
}
