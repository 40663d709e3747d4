//! Mentions of units that are written as UCUM codes, in D-SI or as URIs.

use num_rational::Rational32;
use num_traits::{One, Zero};

use super::Reader;
use super::codes::Decoded;
use super::error::LookupError;
use super::lexicon::Meaning;
use super::mention::Mention;
use super::scales::{Preference, choose_scales};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::codes::UcumSymbol;
use crate::convert::syntax::SyntaxProblem;
use crate::convert::syntax::tree::{LineLevel, Piece, SpeltUnit};
use crate::convert::syntax::ucum::{self, UcumBase};
use crate::convert::unit::Count;
use crate::model::{ScaleType, multiply_exponents};

pub fn of_ucum<'t>(reader: &Reader, text: &'t str) -> Result<Vec<Mention<'t>>, LookupError> {
    let mut mentions = Vec::new();
    for power in ucum::parse(text)?.powers {
        let exponent = power.exponent.into();
        match power.base {
            UcumBase::Count(Count::Whole(1)) => {}
            UcumBase::Count(count) => {
                mentions.push(Mention::of_count(power.piece, count, exponent))
            }
            UcumBase::Unit(symbol) => {
                mentions.extend(of_symbol(reader, power.piece, symbol, exponent)?)
            }
        }
    }
    let whole = Piece::whole(text);
    finished(reader, whole, mentions)
}

pub fn of_symbol<'t>(
    reader: &Reader,
    word: Piece<'t>,
    symbol: UcumSymbol,
    exponent: Rational32,
) -> Result<Vec<Mention<'t>>, LookupError> {
    let unknown = || LookupError::UnregisteredCode(word.text().into()).at(word.span());
    raised(
        word,
        reader.decoder().ucum(symbol).ok_or_else(unknown)?,
        exponent,
    )
}

/// `whole` is the D-SI string or the URI that the units are from.
pub fn of_spelt<'t>(
    reader: &Reader,
    whole: Piece<'t>,
    units: &[SpeltUnit<'t>],
    choices: &mut Choices,
) -> Result<Vec<Mention<'t>>, LookupError> {
    let mut mentions = Vec::new();
    for unit in units.iter().filter(|unit| unit.name != "one") {
        let is_below = match unit.level {
            LineLevel::Above => false,
            LineLevel::Below => true,
            LineLevel::Open => !choices.takes_other(Doubt::Solidus, Likelihood::Plain),
        };
        let word = unit.piece;
        let unknown = || LookupError::UnregisteredCode(word.text().into()).at(word.span());
        let decoded = reader.decoder().named(&unit.name).ok_or_else(unknown)?;
        let exponent = if is_below {
            -unit.exponent
        } else {
            unit.exponent
        };
        mentions.extend(raised(word, decoded, exponent)?);
    }
    finished(reader, whole, mentions)
}

fn raised<'t>(
    word: Piece<'t>,
    decoded: Decoded,
    exponent: Rational32,
) -> Result<Vec<Mention<'t>>, LookupError> {
    let times = |power: i32| {
        multiply_exponents(exponent, power.into())
            .ok_or_else(|| word.error(SyntaxProblem::BadExponent))
    };
    let mut mentions = Vec::new();
    for (base, power) in decoded.multipliers {
        mentions.push(Mention::of_count(word, Count::Whole(base), times(power)?));
    }
    mentions.push(Mention {
        exponent: times(decoded.power)?,
        ..Mention::of(word, decoded.meanings)
    });
    Ok(mentions)
}

/// There is at least one unit. A multiple of a level, or of a unit of points, is no unit at all.
fn finished<'t>(
    reader: &Reader,
    whole: Piece<'t>,
    mut mentions: Vec<Mention<'t>>,
) -> Result<Vec<Mention<'t>>, LookupError> {
    mentions.retain(|own| !own.exponent.is_zero());
    if mentions.iter().all(|own| own.count.is_some()) {
        mentions.push(Mention::of(
            whole,
            Meaning::unprefixed(reader.lexicon.whole("1")),
        ));
    }
    refuse_scaled_point(reader, &mentions)?;
    Ok(mentions)
}

pub fn refuse_scaled_point(reader: &Reader, mentions: &[Mention<'_>]) -> Result<(), LookupError> {
    let (registry, levels) = (reader.registry(), &reader.network().levels);
    let units: Vec<_> = mentions.iter().filter(|own| own.count.is_none()).collect();
    let is_lone = matches!(units[..], [only] if only.exponent.is_one());
    let is_point = |mention: &&&Mention<'_>| {
        let scales = choose_scales(registry, &mention.meanings, Preference::Points);
        scales
            .iter()
            .any(|own| match registry.scale_type(own.scale) {
                Some(ScaleType::Logarithmic) => !levels.is_gain(own.scale) || !is_lone,
                scale_type => is_lone && scale_type != Some(ScaleType::Ratio),
            })
    };
    match units.iter().find(is_point) {
        Some(point) if units.len() < mentions.len() => {
            Err(LookupError::ScaledPoint(point.word.text().into()).at(point.word.span()))
        }
        _ => Ok(()),
    }
}
