//! A unit's symbol as a product of known units: `Btu_{IT}.(h.ft2.°F)-1`, `lb·ft⁻³`, `W/(m² K)`.

use num_rational::Rational32;
use smol_str::SmolStr;

use super::factor::{Fit, LabelFactor, Qualified, Variant};
use super::known::{KnownName, PrefixId};
use super::reading::UnitReading;
use super::vocabulary::Vocabulary;
use super::words;
use crate::convert::fold_symbol;
use crate::model::multiply_exponents;
use crate::number::script::lowered;

const LONGEST: usize = 120;
const SEPARATORS: [char; 5] = ['.', '·', '⋅', '*', ' '];

/// One unit's symbol with its subscripts, and the power that it is raised to.
struct Power<'t> {
    symbol: &'t str,
    exponent: Rational32,
}

pub fn read(vocabulary: &Vocabulary<'_>, text: &str) -> (Vec<UnitReading>, Qualified) {
    let mut qualified = Qualified::default();
    let text = text.trim();
    // Such as “fl oz”, which only looks like a product.
    if text.contains(' ') && !vocabulary.with_symbol(text).is_empty() {
        let factor = LabelFactor::new(variants(vocabulary, text, None));
        return (UnitReading::all(vocabulary, &[factor]), qualified);
    }
    // A prefix may stand apart from its unit, as in “m °C”.
    let mut readings = Vec::new();
    if let Some((first, unit)) = text.split_once(' ') {
        let joined = format!("{first}{}", fold_symbol(unit));
        let parted = prefixed(vocabulary, &joined)
            .filter(|(_, rest)| joined.len() - rest.len() == first.len());
        let variants = parted.flat_map(|(id, rest)| variants(vocabulary, rest, Some(id)));
        readings = UnitReading::all(vocabulary, &[LabelFactor::new(variants.collect())]);
    }
    let (mut factors, mut qualifiers) = (Vec::new(), Vec::new());
    for power in powers(text).unwrap_or_default() {
        let Some((factor, subscript)) = look_up(vocabulary, &power) else {
            return (readings, qualified);
        };
        qualified.has_chosen |= power.symbol.contains('_') && subscript.is_empty();
        qualifiers.extend((!subscript.is_empty()).then_some((factors.len(), subscript)));
        factors.push(factor);
    }
    for (index, subscript) in qualifiers {
        qualified.apply(vocabulary, &mut factors, index, &subscript);
    }
    if !qualified.has_unknown {
        readings.extend(UnitReading::all(vocabulary, &factors));
    }
    (readings, qualified)
}

/// A symbol as it is printed for a candidate, in which each unit has its main symbol.
pub fn read_exactly(vocabulary: &Vocabulary<'_>, text: &str) -> Vec<UnitReading> {
    let exactly = |symbol: &str, prefix| {
        let units = vocabulary.with_symbol(&fold_symbol(symbol)).iter();
        let main = units.filter(|&&unit| vocabulary.unit(unit).symbol == symbol);
        main.map(|&unit| Variant {
            unit,
            prefix,
            fit: Fit::Usual,
        })
        .collect::<Vec<_>>()
    };
    let factor = |Power { symbol, exponent }| {
        let mut variants = exactly(symbol, None);
        if variants.is_empty() {
            variants = prefixed(vocabulary, symbol)
                .flat_map(|(id, rest)| exactly(rest, Some(id)))
                .collect();
        }
        LabelFactor {
            exponent,
            ..LabelFactor::new(variants)
        }
    };
    // A symbol such as `mmH2O_4C` or `1` is taken whole before it is taken apart.
    let whole = exactly(text.trim(), None);
    if !whole.is_empty() {
        return UnitReading::all(vocabulary, &[LabelFactor::new(whole)]);
    }
    let factors: Vec<_> = powers(text.trim())
        .unwrap_or_default()
        .into_iter()
        .map(factor)
        .collect();
    UnitReading::all(vocabulary, &factors)
}

/// Whether a character can be part of the symbol of a single unit.
pub fn is_plain(c: char) -> bool {
    c.is_alphabetic() || "_{}°".contains(c)
}

/// Such as `-2` or `3/2`.
pub fn exponent(text: &str) -> Option<Rational32> {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let (top, bottom) = (top.parse::<i8>().ok()?, bottom.parse::<u8>().ok()?);
    (bottom > 0).then(|| Rational32::new(top.into(), bottom.into()))
}

/// The units with a symbol, and their variants.
pub fn variants(
    vocabulary: &Vocabulary<'_>,
    symbol: &str,
    prefix: Option<PrefixId>,
) -> Vec<Variant> {
    let variant = |unit, fit| Variant { unit, prefix, fit };
    let holders = vocabulary.with_symbol(symbol);
    let mut variants: Vec<_> = holders
        .iter()
        .map(|&unit| variant(unit, Fit::Usual))
        .collect();
    variants.extend(
        vocabulary
            .with_stem(symbol)
            .iter()
            .map(|&unit| variant(unit, Fit::Possible)),
    );
    if symbol.contains('_') {
        return variants;
    }
    // The astronomical unit is no variant of the British thermal unit.
    let has_kin = |name: &&KnownName| name.head != ["unit"];
    let names = holders
        .iter()
        .flat_map(|&unit| &vocabulary.unit(unit).names);
    for name in names.filter(has_kin) {
        let fit = |other: &KnownName| match other.complement == name.complement {
            _ if other.head != name.head => None,
            true => Some(Fit::Possible),
            false => Some(Fit::IfQualified),
        };
        for &unit in name
            .head
            .last()
            .map_or(&[][..], |word| vocabulary.with_head(word))
        {
            let fits = vocabulary.unit(unit).names.iter().filter_map(fit);
            variants.extend(fits.max().map(|fit| variant(unit, fit)));
        }
    }
    variants
}

/// The factor for the longest run of a symbol's pieces that is known, and the words of the rest.
fn look_up(vocabulary: &Vocabulary<'_>, power: &Power<'_>) -> Option<(LabelFactor, Vec<SmolStr>)> {
    let is_break = |c| "_{}()".contains(c);
    let mut pieces: Vec<_> = power
        .symbol
        .split(is_break)
        .filter(|own| !own.is_empty())
        .collect();
    let mut total = power.exponent;
    // As in `mi2_{US}`.
    if let [first, _, ..] = &mut pieces[..]
        && let Some((stem, digits)) = first.split_at_checked(first.len() - 1)
        && let Some(inner) = exponent(digits).filter(|_| !stem.is_empty())
    {
        (*first, total) = (stem, multiply_exponents(total, inner)?);
    }
    // What is in brackets qualifies a unit, and never is one.
    let unbracketed = power
        .symbol
        .split(['{', '('])
        .next()?
        .split_terminator('_')
        .count();
    for length in (1..=pieces.len().min(4)).rev() {
        for start in (0..=pieces.len() - length).take(unbracketed) {
            let run = &pieces[start..start + length];
            let joints = if length == 1 {
                &[""][..]
            } else {
                &["_", "", " "]
            };
            let mut found = joints
                .iter()
                .map(|joint| with_any_prefix(vocabulary, &fold_symbol(&run.join(joint))));
            if let Some(variants) = found.find(|variants| !variants.is_empty()) {
                let rest = [&pieces[..start], &pieces[start + length..]].concat();
                let factor = LabelFactor {
                    exponent: total,
                    ..LabelFactor::new(variants)
                };
                return Some((factor, words::of(&rest.join(" "))));
            }
        }
    }
    None
}

fn with_any_prefix(vocabulary: &Vocabulary<'_>, symbol: &str) -> Vec<Variant> {
    let mut found = variants(vocabulary, symbol, None);
    let is_registered = !found.is_empty();
    for (id, rest) in prefixed(vocabulary, symbol) {
        for variant in variants(vocabulary, rest, Some(id)) {
            if !is_registered {
                found.push(variant);
            } else if vocabulary.is_prefixable(variant.unit) {
                found.push(Variant {
                    fit: variant.fit.min(Fit::Possible),
                    ..variant
                });
            }
        }
    }
    // Such as `Ac` and `Torr`, which are written either way.
    if found.is_empty() && symbol.len() > 1 {
        found = variants(vocabulary, &symbol.to_lowercase(), None);
    }
    found
}

/// Each prefix that a symbol starts with, and the rest of it.
fn prefixed<'t>(
    vocabulary: &Vocabulary<'_>,
    symbol: &'t str,
) -> impl Iterator<Item = (PrefixId, &'t str)> {
    vocabulary.prefixes().filter_map(move |(id, prefix)| {
        let mut rests = prefix
            .symbols
            .iter()
            .filter_map(|own| symbol.strip_prefix(own.as_str()));
        Some((id, rests.find(|rest| !rest.is_empty())?))
    })
}

/// All that follows a slash is a divisor, up to the end of its bracket.
fn powers(text: &str) -> Option<Vec<Power<'_>>> {
    if text.len() > LONGEST {
        return None;
    }
    let mut rest = text;
    let powers = product(&mut rest)?;
    rest.is_empty().then_some(powers)
}

fn product<'t>(rest: &mut &'t str) -> Option<Vec<Power<'t>>> {
    let (mut powers, mut sign) = (Vec::new(), 1);
    loop {
        *rest = rest.trim_start_matches(SEPARATORS);
        if let Some(after) = rest.strip_prefix('/') {
            (*rest, sign) = (after, -1);
            continue;
        }
        if rest.is_empty() || rest.starts_with(')') {
            return Some(powers);
        }
        let mut own = if let Some(inside) = rest.strip_prefix('(') {
            *rest = inside;
            let inner = product(rest)?;
            *rest = rest.strip_prefix(')')?;
            inner
        } else if let Some(after) = rest.strip_prefix("1/") {
            (*rest, sign) = (after, -1);
            continue;
        } else {
            vec![Power {
                symbol: take_symbol(rest)?,
                exponent: 1.into(),
            }]
        };
        let raised = take_exponent(rest)? * sign;
        for power in &mut own {
            power.exponent = multiply_exponents(power.exponent, raised)?;
        }
        powers.append(&mut own);
    }
}

/// Digits belong to a symbol if a letter follows them, as in `mmH2O`, or an underscore leads them.
fn take_symbol<'t>(rest: &mut &'t str) -> Option<&'t str> {
    let (mut depth, mut end, mut previous) = (0_usize, 0, ' ');
    let mut is_in_subscript = false;
    for (at, c) in rest.char_indices() {
        match c {
            '{' => depth += 1,
            '(' if previous == '_' || depth > 0 => depth += 1,
            '}' | ')' if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            '0'..='9' if !is_in_subscript => {
                previous = c;
                continue;
            }
            _ if SEPARATORS.contains(&c) || "/()^-−".contains(c) || lowered(c).is_some() => break,
            _ => {}
        }
        is_in_subscript = c == '_' || is_in_subscript && c.is_ascii_digit();
        (previous, end) = (c, at + c.len_utf8());
    }
    let (symbol, after) = rest.split_at(end);
    *rest = after;
    (!symbol.is_empty()).then_some(symbol)
}

/// Without one, the exponent is 1.
fn take_exponent(rest: &mut &str) -> Option<Rational32> {
    let text = rest.strip_prefix('^').unwrap_or(rest);
    if let Some((inside, after)) = text.strip_prefix('(').and_then(|text| text.split_once(')'))
        && let Some(exponent) = exponent(inside)
    {
        *rest = after;
        return Some(exponent);
    }
    let plain = |c: char| lowered(c).unwrap_or(if c == '−' { '-' } else { c });
    let after = text.trim_start_matches(|c| matches!(plain(c), '-' | '0'..='9'));
    let digits: String = text[..text.len() - after.len()]
        .chars()
        .map(plain)
        .collect();
    *rest = after;
    if digits.is_empty() {
        Some(1.into())
    } else {
        exponent(&digits)
    }
}
