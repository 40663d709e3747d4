//! A typed value as a token of its unit.

use super::error::LookupError;
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::note::Note;
use crate::convert::time;
use crate::convert::token::{Token, means_missing};
use crate::convert::unit::{Origin, Unit};
use crate::model::{Field, Registry, ScaleType};
use crate::number::{DecimalSign, ReadError, read_measured};

pub fn token(
    registry: &Registry,
    text: &str,
    unit: &Unit,
    sign: DecimalSign,
) -> Result<Token, LookupError> {
    let text = text.trim();
    let with_levels = unit
        .lone_scale()
        .filter(|&scale| registry.has_levels(scale));
    let levels: Vec<_> = with_levels
        .iter()
        .flat_map(|&scale| registry[scale].texts(Field::Levels))
        .collect();
    match with_levels {
        _ if levels.contains(&text) => Ok(Token::Text(text.into())),
        _ if means_missing(text) => Ok(Token::Fill),
        _ if text.is_empty() => Err(LookupError::NoValue),
        Some(_) if levels.is_empty() => Ok(Token::Text(text.into())),
        Some(scale) => Err(LookupError::NotALevel {
            text: text.into(),
            scale,
        }),
        None if unit.origin == Origin::Calendar => Ok(Token::Time(time::parse(text)?)),
        None => Ok(Token::typed(read_measured(text, sign)?, unit)),
    }
}

/// A warning if a value lies outside the range of its bounded scale.
pub fn range_warning(registry: &Registry, token: &Token, unit: &Unit) -> Option<Note> {
    let scale = unit.lone_scale()?;
    if registry.scale_type(scale) != Some(ScaleType::Bounded) {
        return None;
    }
    let (range, value) = (registry.range(scale)?, token.number()?);
    if range.contains(value) {
        None
    } else {
        Some(Note::OutsideRange {
            value: value.clone(),
            range,
        })
    }
}

/// A number's text, respelt so that it has only this reading.
pub fn number_text(text: &str, choices: &mut Choices) -> String {
    let mut text = with_raised_exponent(text).unwrap_or_else(|| text.to_owned());
    // A value and the uncertainty in its brackets may each have a comma.
    for _ in 0..2 {
        let Err(ReadError::Ambiguous {
            text: doubtful,
            decimal,
            grouped,
        }) = read_measured(&text, DecimalSign::Unknown)
        else {
            break;
        };
        let is_grouping = choices.takes_other(Doubt::Comma, Likelihood::Plain);
        text = text.replacen(&doubtful, if is_grouping { &grouped } else { &decimal }, 1);
    }
    text
}

/// Where the parser has taken `1.5×105` for one number, that is a paste of 1.5×10⁵.
fn with_raised_exponent(text: &str) -> Option<String> {
    let (mantissa, rest) = text.rsplit_once(['×', 'x', '·', '⋅'])?;
    let exponent = rest.trim_start().strip_prefix("10")?;
    let is_lowered = exponent.starts_with(|c: char| c.is_ascii_digit());
    (is_lowered && mantissa.trim() != "0").then(|| format!("{mantissa}×10^{exponent}"))
}
