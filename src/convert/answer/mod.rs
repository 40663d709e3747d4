//! Requests as they are typed: settling what they mean, or saying what is still open.

mod angles;
mod by_hand;
mod density;
mod marks;
mod mixed;
mod offers;
mod outcome;
mod question;
mod ratios;
mod reading;
mod settle;
mod suggestions;
mod targets;
#[cfg(test)]
mod tests;
mod typed;

pub use marks::must_be_stated;
pub use outcome::{Answer, AspectChoice, Cause, Place, Refusal, Suggestion};
use question::{Input, Question};
use settle::settle;
pub use targets::{Completion, Target, completions, targets};

use super::choices::explore;
use super::read::{self, Reader};
use super::request::Request;
use super::route::Plan;
use super::unit::Unit;
use super::{route, spell, syntax};
use crate::number::{DecimalSign, Number, read_literal};

pub fn conversion(reader: &Reader, request: &Request) -> Result<Answer, Refusal> {
    settle(Question::new(reader, Input::Fields(request)))
}

/// A calculation, with or without a target.
pub fn line(reader: &Reader, text: &str, fill: Option<&Number>) -> Result<Answer, Refusal> {
    settle(Question::new(reader, Input::Line { text, fill }))
}

/// A line as the fields of a request, if it converts one value. Of several, one that has an answer.
pub fn request_in(reader: &Reader, text: &str) -> Option<Request> {
    let lines = explore(false, |choices| syntax::line(text, reader, choices)).into_iter();
    let mut requests: Vec<_> = lines
        .filter_map(|line| Some(typed::fields(reader, &line.outcome.ok()?)))
        .filter(|request| !request.to.is_empty() && reader.first_unit(&request.from).is_some())
        .collect();
    let has_answer = |request: &Request| requests.len() > 1 && conversion(reader, request).is_ok();
    let taken = requests.iter().position(has_answer).unwrap_or(0);
    requests.drain(taken..).next()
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
        Ok(Answer { plan, greater, .. }) if greater.is_empty() => Ok(plan),
        Ok(_) => Err(Cause::MixedColumn.into()),
        Err(refusal) => Err(with_value("1").err().unwrap_or(refusal)),
    }
}

/// The value of a request, carried along the plan for its units.
///
/// Whatever is more than a plain number takes the long way, on which its readings are weighed.
pub fn along(reader: &Reader, plan: &Plan, request: &Request) -> Result<Answer, Refusal> {
    let registry = reader.registry();
    let value = request.value.trim();
    let read = || read::token(registry, value, &plan.source, DecimalSign::Unknown).ok();
    let Some(token) = read_literal(value).ok().and_then(|_| read()) else {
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
