//! Whether a column's heading speaks of differences. A table writes `°C` for those too.

use crate::convert::answer::tolerance;
use crate::store::table::TableShape;

/// Words in the headings of differences, and of some other columns too, such as
/// `T after correction`. They are in lower case and without accents, and two words in a row
/// are run together.
const WORDS: &str = "
    accuracy bias change corr correction delta dev deviation diff difference drift err error
    gradient hysteresis minus mpe mu offset overshoot range repeatability residual resolution rise
    sd sigma span spread stability stddev stdev subcooling superheat tol tolerance unc uncertainty
    uniformity dutref selfheating uutref σ
    derive ecart echauffement emt erreur homogeneite incertitude justesse stabilite
    correccion desviacion diferencia incertidumbre tolerancia";

/// The same, for languages that join their words.
const PARTS: &str = "
    abweichung anstieg auflosung differenz erwarmung fehler korrektion korrektur toleranz
    unsicherheit
    差 補正 修正 不確 不确定 上昇 温升 勾配 梯度 오차 편차 보정 불확도";

/// How plainly a heading speaks of differences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DifferenceHint {
    /// A U at the start is an uncertainty, or else a voltage.
    LetterU,
    /// Such as “error” or “rise”.
    Word,
    /// `ΔT`, `dT` or `delta T`.
    Delta,
    /// Every value has a ± before it.
    Tolerances,
}

impl DifferenceHint {
    pub fn of_column(shape: &TableShape, column: usize) -> Option<Self> {
        let mut cells = shape.first_cells(column).peekable();
        if cells.peek().is_some() && cells.all(|cell| tolerance(cell).is_some()) {
            return Some(Self::Tolerances);
        }
        // The rows round the header may be a preamble, and so settle nothing.
        let further = shape.further_texts(column).filter_map(Self::in_text);
        let further = further.map(|hint| hint.min(Self::Word));
        further.chain(Self::in_text(&shape.headings[column])).max()
    }

    fn in_text(text: &str) -> Option<Self> {
        let words = words(text);
        let pairs = words.windows(2).map(<[_]>::concat);
        let terms: Vec<_> = words.iter().cloned().chain(pairs).collect();
        let is_listed = |term: &String| {
            let singular = term.strip_suffix('s').unwrap_or(term);
            WORDS
                .split_whitespace()
                .any(|word| word == term || word == singular)
        };
        let folded = fold(text);
        if has_delta(text) || terms.iter().any(|term| term == "deltat") {
            Some(Self::Delta)
        } else if terms.iter().any(is_listed)
            || PARTS.split_whitespace().any(|part| folded.contains(part))
            || text.starts_with('±')
            || is_subtraction(text)
            // Loggers end the name of a standard deviation so. `Std` alone is the standard.
            || text.ends_with("_Std")
        {
            Some(Self::Word)
        } else {
            let rest = folded.strip_prefix('u')?;
            (!rest.starts_with(|c: char| c.is_alphabetic() || c == '-')).then_some(Self::LetterU)
        }
    }
}

fn has_delta(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic() && c != '∆')
        .any(|word| {
            // Δωμάτιο is Greek for a room, but Δθ is a difference.
            let is_greek_word = word.chars().filter(|c| ('Ά'..='ώ').contains(c)).count() > 2;
            word == "dT" || (word.contains(['Δ', '∆', 'δ']) && !is_greek_word)
        })
}

/// `T1-T2` and `Reading - Nominal` are subtractions, but `T-type` and `Temp-Top` are names.
fn is_subtraction(text: &str) -> bool {
    const READINGS: [&str; 6] = ["actual", "dut", "indicated", "measured", "reading", "uut"];
    const REFERENCES: [&str; 7] = [
        "nominal",
        "ref",
        "reference",
        "set",
        "setpoint",
        "standard",
        "true",
    ];
    let is_among = |word: &str, list: &[&str]| list.contains(&word.to_lowercase().as_str());
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(['-', '−', '–']).any(|(at, sign)| {
        let (before, after) = (text[..at].trim_end(), text[at + sign.len()..].trim_start());
        let left = before.rsplit(|c| !is_in_name(c)).next().unwrap_or_default();
        let right = after.split(|c| !is_in_name(c)).next().unwrap_or_default();
        temperature_stem(left).is_some_and(|stem| temperature_stem(right) == Some(stem))
            || (is_among(left, &READINGS) && is_among(right, &REFERENCES))
            || (is_among(left, &REFERENCES) && is_among(right, &READINGS))
    })
}

/// The `T` of `T`, `T2`, `TC2`, `T_amb` and `Tout`, but not of `Tank`.
fn temperature_stem(name: &str) -> Option<&'static str> {
    const PLACES: [&str; 8] = ["", "amb", "in", "max", "min", "out", "ref", "set"];
    let stems = ["Temperature", "temperature", "Temp", "temp", "T", "t", "θ"];
    let stem = stems.into_iter().find(|stem| name.starts_with(stem))?;
    let index = name[stem.len()..].trim_end_matches(|c: char| c.is_numeric());
    let is_index = index.starts_with('_')
        || index.chars().count() == 1
        || PLACES.contains(&index.to_lowercase().as_str());
    is_index.then_some(stem)
}

/// `TempError` is two words. `Error2` is an error too, but `Dev1` is a device.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in text.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    let folded = fold(&spaced);
    let words = folded.split(|c: char| !c.is_alphanumeric());
    let numbered = |word: &str| match word.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "dev" => word.to_owned(),
        stem => stem.to_owned(),
    };
    words
        .map(numbered)
        .filter(|word| !word.is_empty())
        .collect()
}

/// Lower case, without the accents that the listed words have.
fn fold(text: &str) -> String {
    let plain = |c| match c {
        'ä' => 'a',
        'é' => 'e',
        'ó' | 'ö' => 'o',
        other => other,
    };
    text.to_lowercase().chars().map(plain).collect()
}
