//! Requests as they are typed: settling what they mean, or saying what is still open.

mod linearity;
mod marks;
mod mixed;
mod offers;
mod outcome;
mod question;
mod reading;
mod settle;
mod suggestions;
mod targets;
#[cfg(test)]
mod tests;
mod turns;
mod value;

pub use marks::must_be_stated;
pub use outcome::{Answer, AspectChoice, Cause, Place, Refusal, Suggestion};
use question::{InputForm, Question};
use settle::settle;
pub use targets::{Completion, Target, completions, targets};
pub use value::tolerance;

use super::note::Note;
use super::read::{self, Choices, Reader};
use super::token::Token;
use super::unit::Unit;
use super::{route, spell};

use super::request::Request;
use super::route::Plan;
use super::syntax::statements::statements;
use crate::number::DecimalSign;
use crate::number::Number;

pub fn conversion(reader: &Reader, request: &Request) -> Result<Answer, Refusal> {
    settle(Question {
        reader,
        request,
        form: InputForm::Fields,
        framing: None,
    })
}

/// A conversion, or a calculation with or without a target.
pub fn line(reader: &Reader, text: &str, fill: Option<&Number>) -> Result<Answer, Refusal> {
    let conversion = reader.request_in(text);
    let form = InputForm::Line {
        text,
        fill,
        is_conversion: conversion.is_some(),
    };
    let target = statements(text).ok().and_then(|line| line.target);
    let target = target.map_or("", |target| target.text().trim());
    let request = &conversion.unwrap_or_else(|| Request::conversion("", "", target));
    settle(Question {
        reader,
        request,
        form,
        framing: None,
    })
}

/// The plan for a request's units, for applying to many values. Offers are for a value of 1.
///
/// With no value to compare their results for, readings have to agree for every value.
pub fn plan(reader: &Reader, request: &Request) -> Result<Plan, Refusal> {
    let with_value = |value: &str| {
        conversion(
            reader,
            &Request {
                value: value.into(),
                ..request.clone()
            },
        )
    };
    match with_value("NaN") {
        Ok(Answer {
            mut plan, greater, ..
        }) if greater.is_empty() => {
            // A warning of another reading has an example, for which a missing value is no use.
            let has_example = plan
                .notes
                .iter()
                .any(|note| matches!(note, Note::OtherReading { .. }));
            if has_example && let Ok(example) = with_value("1") {
                plan.notes = example.plan.notes;
            }
            Ok(plan)
        }
        Ok(_) => Err(Cause::MixedColumn.into()),
        Err(refusal) => Err(with_value("1").err().unwrap_or(refusal)),
    }
}

/// The value of a request, carried along the plan for its units.
///
/// Whatever is more than a plain number takes the long way, on which its readings are weighed.
pub fn along(reader: &Reader, plan: &Plan, request: &Request) -> Result<Answer, Refusal> {
    let registry = reader.registry();
    let (value, is_in_doubt) =
        Choices::default().watching(|choices| read::settled_number(&request.value, 0, choices));
    let read = read::token(registry, &value, &plan.source, DecimalSign::Unknown);
    let is_plain =
        |token: &Token| !is_in_doubt && token.uncertainty().is_empty() && !token.has_pi();
    let Some(token) = read.ok().filter(is_plain) else {
        return conversion(reader, request);
    };
    let mut plan = plan.clone();
    let result = route::apply_with_factors(registry, &plan, &token)?;
    plan.notes
        .add_all(read::range_warning(registry, &token, &plan.source));
    plan.notes
        .add_all(route::below_zero(reader.network(), &plan, &token));
    Ok(Answer::new(reader, result, plan).with_typed_unit(&request.to))
}

/// Readings that are written alike, such as a turn as an angle and as a count, are one unit.
pub fn only_unit(reader: &Reader, text: &str) -> Result<Unit, Refusal> {
    let mut units = reader.units(text, read::Preference::Points)?;
    units.dedup_by_key(|unit| spell::unit(reader, unit));
    match <[Unit; 1]>::try_from(units) {
        Ok([only]) => Ok(only),
        Err(_) => Err(Cause::SeveralReadings.into()),
    }
}
