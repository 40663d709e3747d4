//! Carries a token along a plan.

use super::measured_factor;
use super::plan::{Plan, Step};
use crate::convert::next_terms::{self, Shift};
use crate::convert::time;
use crate::convert::token::Token;
use crate::convert::uncertainty::Uncertainty;
use crate::convert::unit::{Origin, Unit};
use crate::formula::{Affine, Shape, Sloped};
use crate::model::{Field, Registry, ScaleType};
use crate::number::{ArithmeticError, DecimalSign, Number, ReadError, Style, read_measured};

/// Why a plan has no result for one value.
#[derive(Clone, Debug)]
pub enum ApplyError {
    OutsideDomain {
        step: Box<Step>,
        value: Number,
        cause: ArithmeticError,
    },
    NoRow {
        step: Box<Step>,
        level: String,
    },
    /// A level met a function of numbers.
    NotANumber(ReadError),
    DateOutOfRange,
    /// Within its uncertainty, an input leaves the range in which there is a result.
    TooUncertain,
}

/// An uncertainty is scaled by the slope of the whole route. Factors count as exact.
pub fn apply(registry: &Registry, plan: &Plan, token: &Token) -> Result<Token, ApplyError> {
    let end = plan.steps.iter().try_fold(token.clone(), |token, step| {
        take_step(registry, step, token)
    })?;
    as_token_of(&plan.target, end)
}

/// The same beyond first order, for a value that needs no arithmetic.
pub fn apply_in_full(registry: &Registry, plan: &Plan, token: &Token) -> Result<Token, ApplyError> {
    let result = apply(registry, plan, token)?;
    if result.uncertainty().is_empty() || plan.line().is_some() {
        return Ok(result);
    }
    with_next_terms(registry, plan, result, |shift| Some(token.shifted(shift)))
}

/// The same as [`apply`], where the uncertainties that the registry states for its factors join in.
pub fn apply_with_factors(
    registry: &Registry,
    plan: &Plan,
    token: &Token,
) -> Result<Token, ApplyError> {
    let end = plan.steps.iter().try_fold(token.clone(), |token, step| {
        let of_factor = token
            .number()
            .and_then(|value| measured_factor::uncertainty(registry, step, value));
        let result = take_step(registry, step, token)?;
        let with_factor = of_factor.and_then(|own| result.uncertainty().clone().plus(own).ok());
        Ok(match with_factor {
            Some(uncertainty) => result.with_uncertainty(uncertainty),
            None => result,
        })
    })?;
    as_token_of(&plan.target, end)
}

/// The `result` of a plan, with what the terms beyond first order add to its uncertainty.
///
/// `input` gives the token that the plan starts from, when the uncertain values are moved.
pub fn with_next_terms(
    registry: &Registry,
    plan: &Plan,
    result: Token,
    input: impl Fn(Shift<'_>) -> Option<Token>,
) -> Result<Token, ApplyError> {
    // A jump from 359° to 0° is no curvature.
    let wraps = |scale| registry.scale_type(scale) == Some(ScaleType::Bounded);
    if plan.target.lone_scale().is_some_and(wraps) {
        return Ok(result);
    }
    let model = |shift: Shift<'_>| {
        apply(registry, plan, &input(shift)?)
            .ok()?
            .number()
            .cloned()
    };
    next_terms::included(result, model).ok_or(ApplyError::TooUncertain)
}

/// Only the calendar has dates for tokens. On any other unit a time is a count.
pub fn as_token_of(unit: &Unit, token: Token) -> Result<Token, ApplyError> {
    match (token.number(), &unit.origin) {
        (Some(seconds), Origin::Calendar) if time::format(seconds).is_none() => {
            Err(ApplyError::DateOutOfRange)
        }
        (Some(seconds), Origin::Calendar) => Ok(Token::Time(seconds.clone())),
        (Some(seconds), _) if matches!(token, Token::Time(_)) => Ok(seconds.clone().into()),
        _ => Ok(token),
    }
}

fn take_step(registry: &Registry, step: &Step, token: Token) -> Result<Token, ApplyError> {
    let (input, uncertainty) = match (step.function.shape(), token) {
        (_, token @ (Token::Fill | Token::Truth(_))) => return Ok(token),
        (Shape::Lookup, token) => {
            return look_up(registry, step, token.render(Style::default()).text);
        }
        (Shape::Affine(line), token @ Token::Text(_)) if *line == Affine::identity() => {
            return Ok(token);
        }
        (_, Token::Text(text)) => {
            let level = read_measured(&text, DecimalSign::Point).map_err(ApplyError::NotANumber)?;
            (level.value, Uncertainty::NONE)
        }
        (_, Token::Time(value)) => (value, Uncertainty::NONE),
        (_, Token::Number(value, uncertainty)) => (value, uncertainty),
    };
    let sloped = Sloped {
        value: input.clone(),
        slope: i64::from(!uncertainty.is_empty()).into(),
    };
    let result = step
        .function
        .apply_sloped(&sloped)
        .and_then(|Sloped { value, slope }| {
            Ok(Token::Number(value, uncertainty.times(|| Ok(slope))?))
        });
    result.map_err(|cause| ApplyError::OutsideDomain {
        step: Box::new(step.clone()),
        value: input,
        cause,
    })
}

fn look_up(registry: &Registry, step: &Step, level: String) -> Result<Token, ApplyError> {
    let rows = step
        .entry()
        .map(|entry| registry[entry].get(Field::Table).items())
        .unwrap_or_default();
    match rows.iter().find(|row| row.item(0).as_str() == level) {
        Some(row) => Ok(Token::Text(row.item(1).as_str().into())),
        None => Err(ApplyError::NoRow {
            step: Box::new(step.clone()),
            level,
        }),
    }
}
