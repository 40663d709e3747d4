//! The words of names and qualifiers, each in one spelling.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// Qualifiers that mean the plain unit, unless a variant has them in its name.
const PLAIN: [&str; 2] = ["avoirdupois", "conventional"];
/// Countries often share a unit, so one of these rules out only the other's.
const COUNTRIES: [&str; 2] = ["us", "imperial"];
/// Words that name no variant.
const NEUTRAL: &str =
    "absolute ac and at based by cgs column customary dc definition emu esu in of on or si";
/// Words that give a name its structure.
const GRAMMAR: [&str; 5] = ["per", "square", "squared", "cubic", "cubed"];
const ORDINALS: [&str; 7] = [
    "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth",
];

static SPELLINGS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("../../assets/recognition/spellings.txt").lines();
    lines.filter_map(|line| line.split_once(" = ")).collect()
});

/// In lower case, and without “of”. A temperature is one word, `32f`, as is a power, `^4`.
pub fn of(text: &str) -> Vec<SmolStr> {
    let text = text.to_lowercase().replace(['º', '˚'], "°");
    let text = (text.replace("u.s.", "us ").replace("u.k.", "uk ")).replace("'s", "");
    // Any other hyphen parts two words.
    let text = text.replace("to the -", "to the −");
    let raw = text.split(|c: char| !c.is_alphanumeric() && !".°^/%−".contains(c));
    let raw = raw.map(|word| word.trim_matches('.'));
    let raw: Vec<_> = raw.filter(|word| !["", "of"].contains(word)).collect();
    let (mut words, mut rest) = (Vec::new(), &raw[..]);
    while !rest.is_empty() {
        let (respelt, length) = respelt(rest);
        words.extend(respelt.split(' ').map(SmolStr::from));
        rest = &rest[length..];
    }
    words
}

/// What the first of some words are read as, and how many of them that is.
fn respelt(words: &[&str]) -> (String, usize) {
    let is_scale = |letter: &str| ["c", "f"].contains(&letter.trim_start_matches('°'));
    match *words {
        ["to", "the", power, ..] => {
            let ordinal = ORDINALS.iter().position(|ordinal| *ordinal == power);
            let power = ordinal.map_or(power.replace('−', "-"), |index| (index + 2).to_string());
            (
                format!("^({power})"),
                3 + usize::from(words.get(3) == Some(&"power")),
            )
        }
        [number, "deg" | "degree" | "degrees" | "°", letter, ..]
            if is_number(number) && is_scale(letter) =>
        {
            (format!("{number}{letter}"), 3)
        }
        [number, scale, ..] if is_number(number) && is_scale(scale) => {
            (format!("{number}{}", scale.trim_start_matches('°')), 2)
        }
        // As in “metre per second square”.
        ["square"] | ["square", "per", ..] => ("squared".into(), 1),
        [first, second, ..] if let Some(meant) = SPELLINGS.get(&*format!("{first} {second}")) => {
            ((*meant).into(), 2)
        }
        _ => (in_one_spelling(words[0]), 1),
    }
}

fn in_one_spelling(word: &str) -> String {
    match SPELLINGS.get(word) {
        Some(meant) => (*meant).into(),
        None if word.starts_with(|c: char| c.is_ascii_digit()) => word.replace('°', ""),
        None => (word.replace("meter", "metre").replace("liter", "litre")).replace("deka", "deca"),
    }
}

/// Whether a qualifier stands for a word. It may be cut short, as `tech` is, or lack a unit.
pub fn matches(qualifier: &str, word: &str) -> bool {
    match word.strip_prefix(qualifier) {
        Some("") => true,
        Some(rest) if is_number(qualifier) => ["c", "f"].contains(&rest),
        Some(_) => qualifier.len() >= 3,
        None => false,
    }
}

pub fn is_plain(word: &str) -> bool {
    PLAIN.contains(&word)
}

pub fn is_neutral(word: &str) -> bool {
    NEUTRAL.split(' ').any(|neutral| neutral == word)
}

pub fn is_country(word: &str) -> bool {
    COUNTRIES.contains(&word)
}

pub fn is_grammar(word: &str) -> bool {
    GRAMMAR.contains(&word) || word.starts_with('^')
}

pub fn is_temperature(word: &str) -> bool {
    word.strip_suffix(['c', 'f']).is_some_and(is_number)
}

pub fn is_number(word: &str) -> bool {
    !word.is_empty() && (word.bytes()).all(|byte| byte.is_ascii_digit() || byte == b'.')
}
