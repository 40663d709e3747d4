//! A typed value as a token of its unit.

use super::choices::{Choices, Doubt, Likelihood};
use super::error::LookupError;
use crate::convert::note::Note;
use crate::convert::syntax::line::at_plus_minus;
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

/// A value's text, respelt so that it has only this reading. `start` tells it from other values.
pub fn settled_number(text: &str, start: usize, choices: &mut Choices) -> String {
    let mut text = text.trim().to_owned();
    if let Some(raised) = with_raised_exponent(&text) {
        let is_product = choices.takes_other(Doubt::Value(start), Likelihood::Plain);
        text = if is_product {
            text.replace(['×', 'x'], "*")
        } else {
            raised
        };
    }
    if let Some(divided) = with_pi_below_the_line(&text)
        && choices.takes_other(Doubt::Value(start), Likelihood::Unusual)
    {
        text = divided;
    }
    // A value and its uncertainty may each have a comma.
    for _ in 0..3 {
        match read_measured(&text, DecimalSign::Unknown) {
            Err(ReadError::Ambiguous {
                text: doubtful,
                decimal,
                grouped,
            }) => {
                let is_grouping = choices.takes_other(Doubt::Comma, Likelihood::Plain);
                text = text.replacen(&doubtful, if is_grouping { &grouped } else { &decimal }, 1);
            }
            Err(ReadError::SharedPower) => {
                let is_own = choices.takes_other(Doubt::Value(start), Likelihood::Plain);
                text = with_power_settled(&text, is_own).unwrap_or(text);
            }
            _ => break,
        }
    }
    text
}

/// `1.5×105` may be a paste of 1.5×10⁵.
fn with_raised_exponent(text: &str) -> Option<String> {
    let (mantissa, rest) = text.rsplit_once(['×', 'x'])?;
    let exponent = rest.trim_start().strip_prefix("10")?;
    let is_exponent = (1..=2).contains(&exponent.len())
        && !exponent.starts_with('0')
        && exponent.bytes().all(|byte| byte.is_ascii_digit());
    is_exponent.then(|| format!("{}×10^{exponent}", mantissa.trim_end()))
}

/// `1/2π` is half of π by the rule, but is often written for 1/(2π).
fn with_pi_below_the_line(text: &str) -> Option<String> {
    let (numerator, rest) = text.rsplit_once('/')?;
    let denominator = rest.strip_suffix('π').or(rest.strip_suffix("pi"))?.trim();
    let is_whole = denominator.parse::<u32>().is_ok();
    is_whole.then(|| format!("{numerator}/({denominator}π)"))
}

/// `1.5 ± 0.1×10⁻³` with the power after both numbers, or else as the uncertainty's own.
fn with_power_settled(text: &str, is_own: bool) -> Option<String> {
    let (value, spread) = at_plus_minus(text)?;
    let (digits, power) = spread.split_at(spread.find(['e', 'E', '×', 'x', '*'])?);
    let power = power.replace(' ', "");
    Some(format!(
        "{value}{} ± {}{power}",
        if is_own { "e0" } else { &power },
        digits.trim_end()
    ))
}
