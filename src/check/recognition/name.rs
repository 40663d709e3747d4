//! A unit's name as a product of known units: “Btu (IT) per hour square foot degree Fahrenheit”.

use num_rational::Rational32;
use smol_str::SmolStr;

use super::factor::{Fit, LabelFactor, Qualified, Variant};
use super::known::{KnownName, PrefixId};
use super::reading::UnitReading;
use super::vocabulary::Vocabulary;
use super::words;

/// The most words in the name of one unit, and in a whole name.
const LONGEST_UNIT: usize = 7;
const LONGEST_NAME: usize = 40;

/// A name without its qualifiers, which are listed with the number of words before them.
#[derive(Default)]
struct PartedName {
    words: Vec<SmolStr>,
    qualifiers: Vec<(usize, Vec<SmolStr>)>,
}

/// A factor, and where it stands in the name.
struct Placed {
    end: usize,
    follows_per: bool,
}

pub fn read(vocabulary: &Vocabulary<'_>, text: &str) -> (Vec<UnitReading>, Qualified) {
    let name = PartedName::of(text);
    let as_written = read_parted(vocabulary, &name);
    if !as_written.0.is_empty() {
        return as_written;
    }
    let is_plain = name.words.first().is_some_and(|word| words::is_plain(word));
    let is_understood = |(readings, qualified): &(Vec<UnitReading>, Qualified)| {
        !readings.is_empty() && (is_plain || qualified.has_chosen && !qualified.has_unknown)
    };
    name.requalified()
        .map(|own| read_parted(vocabulary, &own))
        .filter(is_understood)
        .unwrap_or(as_written)
}

fn read_parted(vocabulary: &Vocabulary<'_>, name: &PartedName) -> (Vec<UnitReading>, Qualified) {
    let (mut readings, mut qualified) = (Vec::new(), Qualified::default());
    if name.qualifiers.is_empty() {
        readings = UnitReading::of_units(vocabulary, vocabulary.with_whole_name(&name.words));
    }
    let Some((mut factors, places)) = factors(vocabulary, &name.words) else {
        return (readings, qualified);
    };
    for (position, qualifier) in &name.qualifiers {
        let index = places.iter().position(|place| place.end >= *position);
        let index = index.unwrap_or(places.len() - 1);
        qualified.apply(vocabulary, &mut factors, index, qualifier);
    }
    // Some write “per” once for all that follows, and some before each divisor.
    let first_divisor = places.iter().position(|place| place.follows_per);
    let all_after: Vec<_> = (0..places.len())
        .map(|index| first_divisor.is_some_and(|first| index >= first))
        .collect();
    let each: Vec<_> = places.iter().map(|place| place.follows_per).collect();
    let mut conventions = vec![all_after, each];
    conventions.dedup();
    for divides in conventions {
        let mut factors = factors.clone();
        for (factor, _) in factors
            .iter_mut()
            .zip(divides)
            .filter(|(_, divides)| *divides)
        {
            factor.exponent = -factor.exponent;
        }
        readings.extend(UnitReading::all(vocabulary, &factors));
    }
    (readings, qualified)
}

impl PartedName {
    fn of(text: &str) -> Self {
        let mut name = Self::default();
        let text = text.replace(" based on ", ", ");
        let mut rest = text.as_str();
        let mut is_after_comma = false;
        while !rest.is_empty() {
            let (part, after) = rest.split_at(rest.find([',', '(']).unwrap_or(rest.len()));
            let own = words::of(part);
            if is_after_comma && own.first().is_none_or(|word| word != "per") {
                name.add_qualifier(part);
            } else {
                name.words.extend(own);
            }
            is_after_comma = after.starts_with(',');
            rest = after.get(1..).unwrap_or_default();
            if after.starts_with('(') {
                let (inside, after) = rest.split_once(')').unwrap_or((rest, ""));
                if name.words.last().is_some_and(|word| word == "the") {
                    name.words.push(inside.into());
                } else {
                    inside.split(',').for_each(|part| name.add_qualifier(part));
                }
                rest = after;
            }
        }
        name
    }

    /// “Statute mile” and “barrel of oil” as “mile (statute)” and “barrel (oil)”.
    fn requalified(mut self) -> Option<Self> {
        let (unit, qualifier) = match &self.words[..] {
            [qualifier, unit] => (unit, qualifier),
            [unit, of, qualifier] if of == "of" => (unit, qualifier),
            _ => return None,
        };

        self.qualifiers.push((1, vec![qualifier.clone()]));
        self.words = vec![unit.clone()];
        Some(self)
    }

    /// Leaves out remarks, such as “CGS unit”, “also called grade” and “2240 lb”. A lone number
    /// is a year, and no remark.
    fn add_qualifier(&mut self, text: &str) {
        let qualifier = words::of(text);
        let is_remark = |word: &SmolStr| {
            ["unit", "also", "not"].contains(&word.as_str())
                || words::is_number(word) && qualifier.len() > 1
        };
        if !qualifier.is_empty() && !qualifier.iter().any(is_remark) {
            self.qualifiers.push((self.words.len(), qualifier));
        }
    }
}

/// None unless every word is accounted for.
fn factors(
    vocabulary: &Vocabulary<'_>,
    words: &[SmolStr],
) -> Option<(Vec<LabelFactor>, Vec<Placed>)> {
    if words.is_empty() || words.len() > LONGEST_NAME {
        return None;
    }
    let (mut factors, mut places) = (Vec::<LabelFactor>::new(), Vec::new());
    let (mut start, mut exponent, mut follows_per) = (0, 1_i32, false);
    while let Some(word) = words.get(start) {
        let mut length = 1;
        match word.as_str() {
            "per" => follows_per = true,
            "reciprocal" => exponent = -exponent,
            "square" if power_after(&words[start..]).is_none() => exponent *= 2,
            "cubic" => exponent *= 3,
            _ => {
                if let Some((power, taken)) = power_after(&words[start..]) {
                    let last = factors
                        .last_mut()
                        .filter(|last| last.exponent.numer().abs() == 1)?;
                    (last.exponent, length) = (last.exponent * power, taken);
                } else {
                    let (mut factor, taken) = longest_unit(vocabulary, &words[start..])?;
                    (factor.exponent, length) = (std::mem::replace(&mut exponent, 1).into(), taken);
                    factors.push(factor);
                    places.push(Placed {
                        end: start + length,
                        follows_per: std::mem::take(&mut follows_per),
                    });
                }
            }
        }
        if exponent.abs() > 9 {
            return None;
        }
        start += length;
    }
    (!factors.is_empty() && exponent == 1 && !follows_per).then_some((factors, places))
}

/// A power that is said after its unit, and how many words say it.
fn power_after(words: &[SmolStr]) -> Option<(Rational32, usize)> {
    let words: Vec<_> = words.iter().take(4).map(SmolStr::as_str).collect();
    let (power, length) = match words[..] {
        ["squared", ..] | ["square"] | ["square", "per", ..] => ("2", 1),
        ["cubed", ..] => ("3", 1),
        ["quadrupled", ..] => ("4", 1),
        ["to", "the", power, "power"] => (power, 4),
        ["to", "the", power, ..] => (power, 3),
        _ => return None,
    };
    let power = if power == "fourth" { "4" } else { power };
    Some((super::symbol::exponent(power)?, length))
}

/// The unit that the most words at the start name, and how many those are.
fn longest_unit(vocabulary: &Vocabulary<'_>, words: &[SmolStr]) -> Option<(LabelFactor, usize)> {
    let available = words
        .iter()
        .take(LONGEST_UNIT)
        .take_while(|word| !words::is_grammar(word));
    (1..=available.count()).rev().find_map(|length| {
        let run = &words[..length];
        let mut variants = named(vocabulary, run, None);
        if !variants.iter().any(|own| own.fit == Fit::Usual) {
            variants.extend(with_prefix(vocabulary, run));
        }
        if variants.is_empty()
            && let [word] = run
        {
            variants = by_symbol_or_singular(vocabulary, word);
        }
        (!variants.is_empty()).then(|| (LabelFactor::new(variants), length))
    })
}

fn with_prefix(vocabulary: &Vocabulary<'_>, run: &[SmolStr]) -> Vec<Variant> {
    let mut variants = Vec::new();
    for (id, prefix) in vocabulary.prefixes() {
        if let Some(rest) = run[0]
            .strip_prefix(&prefix.name)
            .filter(|rest| !rest.is_empty())
        {
            variants.extend(named(
                vocabulary,
                &[&[rest.into()], &run[1..]].concat(),
                Some(id),
            ));
        }
    }
    variants
}

/// A plural, or a capitalised symbol that is spoken as a word, as “Btu” is.
fn by_symbol_or_singular(vocabulary: &Vocabulary<'_>, word: &str) -> Vec<Variant> {
    if word.len() < 3 {
        return Vec::new();
    }
    let singular = word
        .strip_suffix('s')
        .map(|stem| named(vocabulary, &[stem.into()], None));
    singular
        .filter(|variants| !variants.is_empty())
        .unwrap_or_else(|| {
            let mut letters = word.chars();
            let capitalised: String = letters
                .next()
                .into_iter()
                .flat_map(char::to_uppercase)
                .chain(letters)
                .collect();
            super::symbol::variants(vocabulary, &capitalised, None)
        })
}

fn named(vocabulary: &Vocabulary<'_>, run: &[SmolStr], prefix: Option<PrefixId>) -> Vec<Variant> {
    let mut variants = Vec::new();
    for &unit in run.iter().flat_map(|word| vocabulary.with_head(word)) {
        let fits = vocabulary
            .unit(unit)
            .names
            .iter()
            .filter_map(|name| fit(name, run));
        variants.extend(fits.max().map(|fit| Variant { unit, prefix, fit }));
    }
    variants
}

fn fit(name: &KnownName, run: &[SmolStr]) -> Option<Fit> {
    let has =
        |words: &[SmolStr], wanted: &[SmolStr]| wanted.iter().all(|word| words.contains(word));
    let is_repeated = (1..run.len()).any(|index| run[..index].contains(&run[index]));
    if is_repeated || !has(run, &name.head) || !has(&name.words, run) {
        None
    } else if has(run, &name.words) {
        Some(Fit::Usual)
    } else if has(run, &name.complement) {
        Some(Fit::Possible)
    } else {
        Some(Fit::IfQualified)
    }
}
