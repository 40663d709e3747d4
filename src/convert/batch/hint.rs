//! Whether a column's heading speaks of differences. A table writes `°C` for those too.

use crate::convert::syntax::tolerance;
use crate::store::table::TableShape;
use crate::without_accents;

/// Words in the headings of differences, and of some other columns too, such as
/// `T after correction`. They are in lower case and without accents, and two words in a row
/// are run together.
const WORDS: &str = "
    accuracy anomaly bias change corr correction deadband decrease delta depression dev deviation
    diff difference drift drop dt dtemp err error fluctuation gradient hysteresis increase lmtd
    minus mpe mu offset overshoot range repeatability residual resolution ripple rise rmse sd sigma
    span spread stability stddev stdev subcooling superheat swing tol tolerance unc uncertainty
    uniformity variation dutref selfheating uutref σ
    derive ecart echauffement emt erreur homogeneite incertitude justesse stabilite
    correccion desviacion diferencia incertidumbre tolerancia";

/// The same, for languages that join their words.
const PARTS: &str = "
    abweichung anstieg auflosung differenz erwarmung fehler korrektion korrektur toleranz
    unsicherheit
    差 補正 修正 不確 不确定 上昇 温升 勾配 梯度 오차 편차 보정 불확도";

const DELTAS: [char; 3] = ['Δ', '∆', 'δ'];

/// How plainly a heading speaks of differences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DifferenceHint {
    /// A U at the start is an uncertainty, or else a voltage.
    LetterU,
    /// Such as “error” or “rise”.
    Word,
    /// `ΔT`, `dT` or `delta T`, as the column's own quantity.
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
        let is_listed = |term: &String| {
            let singular = term.strip_suffix('s').unwrap_or(term);
            // `Tdiff` and `tempdiff`
            let joined = term.strip_prefix("temp").or(term.strip_prefix('t'));
            let mut listed = WORDS.split_whitespace();
            listed.any(|word| word == term || word == singular || Some(word) == joined)
        };
        let folded = without_accents(&text.to_lowercase());
        if is_own_delta(text) {
            Some(Self::Delta)
        } else if terms(text).iter().any(is_listed)
            || symbols(text).any(has_delta)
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

/// `ΔT at full load` holds differences, but `T at Δp max` and `T (ΔT = 5 K)` need not.
fn is_own_delta(text: &str) -> bool {
    const CONDITIONS: [&str; 12] = [
        "@", "(", "[", " at ", " after ", " before ", " for ", " vs", " when ", " with ", " bei ",
        " à ",
    ];
    let ends = CONDITIONS.iter().filter_map(|mark| text.find(mark));
    let quantity = &text[..ends.min().unwrap_or(text.len())];
    let is_of_temperature = |symbol: &str| {
        let rest = symbol.trim_start_matches(DELTAS);
        rest.is_empty() || rest == "dT" || rest.starts_with(['T', 'θ', 'ϑ'])
    };
    let mut symbols = symbols(quantity).enumerate();
    symbols.any(|(place, symbol)| has_delta(symbol) && (place == 0 || is_of_temperature(symbol)))
        || terms(quantity).iter().any(|term| term == "deltat")
}

/// The runs of letters, in their own case.
fn symbols(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic() && c != '∆')
        .filter(|symbol| !symbol.is_empty())
}

fn has_delta(symbol: &str) -> bool {
    // Δωμάτιο is Greek for a room, but Δθ is a difference.
    let is_greek_word = symbol.chars().filter(|c| ('Ά'..='ώ').contains(c)).count() > 2;
    symbol == "dT" || (symbol.contains(DELTAS) && !is_greek_word)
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

/// Each word, and each two in a row run together.
fn terms(text: &str) -> Vec<String> {
    let words = words(text);
    let pairs = words.windows(2).map(<[_]>::concat);
    words.iter().cloned().chain(pairs).collect()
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
    let folded = without_accents(&spaced.to_lowercase());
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
