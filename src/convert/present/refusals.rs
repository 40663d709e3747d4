//! Refusals in words.

use std::fmt;

use super::{lookups, operations, routes, units};
use crate::convert::answer::{Cause, Refusal};
use crate::convert::calculate::CalculationError;
use crate::convert::read::{Reader, near_units};
use crate::convert::request::Intent;
use crate::convert::route::RouteError;

#[derive(Clone, Debug)]
pub struct WordedRefusal {
    pub message: String,
    /// Known words that resemble an unknown one.
    pub near_matches: Vec<String>,
    /// The label of each of the refusal's suggestions.
    pub choices: Vec<String>,
}

pub fn refusal(reader: &Reader, refusal: &Refusal) -> WordedRefusal {
    let choices = refusal
        .suggestions
        .iter()
        .map(|suggestion| units::choice(reader, suggestion));
    WordedRefusal {
        message: message(reader, refusal),
        near_matches: near_matches(reader, &refusal.cause),
        choices: choices.collect(),
    }
}

fn message(reader: &Reader, refusal: &Refusal) -> String {
    let registry = reader.registry();
    match &*refusal.cause {
        Cause::Lookup(error) => lookups::error(reader, error),
        Cause::Route(error) => routes::error(reader, error),
        Cause::Apply(error) => routes::apply_error(reader, error),
        Cause::Calculation(error) => operations::error(reader, error),
        Cause::TwoAspects(first, second) => {
            let (first, second) = (registry.name(*first), registry.name(*second));
            format!("two aspects are given, {first} and {second}; only a cast can change an aspect")
        }
        Cause::NeedsAspect { from, to, action } => {
            let need = if *action == Intent::Cast {
                "a cast"
            } else {
                "an aspect"
            };
            let (from, to) = (units::symbols(reader, from), units::symbols(reader, to));
            format!("{from} to {to} needs {need}, which is never assumed")
        }
        Cause::Unconfirmed => "this reads only as a product of units that is seldom meant; write \
            a value before each unit, or name the unit of the result with “to”"
            .into(),
        Cause::SeveralReadings => "this can be read in more than one way; choose one".into(),
        Cause::TooManyReadings => {
            "too many symbols here stand for more than one unit; spell some of them out".into()
        }
        Cause::StatedOnOneSide(aspect) => format!(
            "only one side is marked as {}; say what the other is",
            registry.name(*aspect)
        ),
        Cause::LostInProduct(aspect) => format!(
            "the result would hide that one term is a {}; give the target the same mark, or \
             convert that term first",
            registry.name(*aspect)
        ),
        Cause::TurnBesideAngle => {
            "beside an angle or a torque, a turn is an angle too and is not counted".into()
        }
        Cause::ToleranceNeedsValue => {
            "between these units a tolerance depends on the value; give one, as in 10 ± 0.5".into()
        }
        Cause::MixedColumn => "a column has one unit; write “·” for a product".into(),
    }
}

fn near_matches(reader: &Reader, cause: &Cause) -> Vec<String> {
    match cause {
        Cause::Lookup(error) => lookups::near_matches(reader, error),
        Cause::Route(RouteError::DifferentThings { word, .. })
        | Cause::Calculation(CalculationError::OperandsDoNotConvert(
            RouteError::DifferentThings { word, .. },
        )) => near_units(reader, word),
        _ => Vec::new(),
    }
}

impl fmt::Display for WordedRefusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if !self.near_matches.is_empty() {
            write!(f, "; did you mean {}?", self.near_matches.join(", "))?;
        }
        Ok(())
    }
}
