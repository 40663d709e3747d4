//! Requests as they are typed: settling what they mean, or saying what is still open.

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

pub use outcome::{Answer, AspectChoice, Cause, Place, Refusal, Suggestion};
use question::{InputForm, Question};
use settle::settle;
pub use targets::{Completion, Target, completions, targets};

use super::note::Note;
use super::read::Reader;
use super::request::Request;
use super::route::Plan;
use super::syntax::line::directed;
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
    let target = directed(text).map_or("", |parted| parted.target.text().trim());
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
