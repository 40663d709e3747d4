//! Whether a column holds differences. A table writes `°C` for those too, and only its heading tells.

use crate::convert::read::Reader;
use crate::convert::request::Request;
use crate::convert::unit::Unit;

/// Words in the headings of differences, and of some other columns too, such as `T after correction`.
const WORDS: &[&str] = &[
    "bias",
    "change",
    "correction",
    "delta",
    "deviation",
    "diff",
    "difference",
    "différence",
    "drift",
    "écart",
    "err",
    "erreur",
    "error",
    "hysteresis",
    "incertitude",
    "offset",
    "repeatability",
    "residual",
    "resolution",
    "rise",
    "sd",
    "sigma",
    "span",
    "spread",
    "stability",
    "stddev",
    "stdev",
    "tolerance",
    "u",
    "unc",
    "uncertainty",
    "uniformity",
    "σ",
];

/// German puts such words at the end of others, as in `Messabweichung`.
const ENDINGS: &[&str] = &[
    "abweichung",
    "differenz",
    "korrektion",
    "korrektur",
    "unsicherheit",
];

/// How plainly a heading speaks of differences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DifferenceHint {
    /// `ΔT`, `dT` or `delta T`.
    Certain,
    /// A word such as “error” or “rise”.
    Likely,
}

impl DifferenceHint {
    pub fn in_heading(heading: &str) -> Option<Self> {
        let words: Vec<_> = heading
            .split(|c: char| !c.is_alphabetic() && c != '∆')
            .filter(|word| !word.is_empty())
            .collect();
        let pairs = words.windows(2).map(<[_]>::concat);
        let singles = words.iter().map(|word| word.to_string());
        let terms: Vec<_> = singles.chain(pairs).map(|own| own.to_lowercase()).collect();
        let is_listed = |term: &String| {
            WORDS.contains(&term.as_str())
                || WORDS.contains(&term.trim_end_matches('s'))
                || ENDINGS.iter().any(|ending| term.ends_with(ending))
        };
        if words.iter().any(|word| is_symbol_of_a_difference(word))
            || terms.iter().any(|term| term == "deltat")
        {
            Some(Self::Certain)
        } else {
            terms.iter().any(is_listed).then_some(Self::Likely)
        }
    }
}

/// `Δ°C` for `°C`.
pub fn marked(unit: &str) -> String {
    format!("Δ{}", unit.trim())
}

/// The same request for differences, if a Δ makes another unit of its source.
pub fn marked_request(reader: &Reader, request: &Request) -> Option<Request> {
    let read = |text: &str| reader.first_unit_in(request.syntax, text);
    let from = marked(&request.from);
    (read(&from)? != read(&request.from)?).then(|| Request {
        from,
        ..request.clone()
    })
}

/// Whether the scale or the aspect of a unit is just for differences.
pub fn is_unit_of_differences(reader: &Reader, unit: &Unit) -> bool {
    let network = reader.network();
    let by_scale = |scale| network.holds_differences(scale);
    unit.lone_scale().is_some_and(by_scale) || network.differences.is_aspect(unit.own_aspect())
}

fn is_symbol_of_a_difference(word: &str) -> bool {
    // Δωμάτιο is Greek for a room, but Δθ is a difference.
    let is_greek_word = word.chars().filter(|c| ('Ά'..='ώ').contains(c)).count() > 2;
    word == "dT" || (word.contains(['Δ', '∆', 'δ']) && !is_greek_word)
}
