//! What can be wrong with a value that has the right type. Forms show this as one types.

use jiff::civil::Date;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::formula::{FormulaError, constant};
use crate::model::{
    Dimensions, DimensionsError, Entry, Field, Kind, ScaleType, Type, Value, Word, read_range,
};
use crate::number::{DecimalSign, Number, read_number};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FieldProblem {
    NotAChoice {
        text: SmolStr,
        choices: &'static [&'static str],
    },
    EmptyName,
    Exponents(DimensionsError),
    NotAWholeNumber,
    NotADate,
    EndsBeforeStart,
    NotAPositiveFraction,
    NotAPositiveNumber,
    Bound(FormulaError),
    EmptyRange,
    RepeatedLevel(SmolStr),
    NotAnExponent,
}

pub fn field_problem(entry: &Entry, field: Field, value: &Value) -> Option<FieldProblem> {
    if value.is_absent() {
        return None;
    }
    problem_of_type(field.value_type(), value).or_else(|| problem_of_field(entry, field, value))
}

fn problem_of_type(value_type: Type, value: &Value) -> Option<FieldProblem> {
    let text = value.as_str();
    match value_type {
        Type::Choice(choices) if !choices.contains(&text) => Some(FieldProblem::NotAChoice {
            text: text.into(),
            choices,
        }),
        Type::List(item @ Type::Choice(_)) => value
            .items()
            .iter()
            .find_map(|own| problem_of_type(*item, own)),
        Type::Identifier if value.as_uid().is_none_or(|uid| uid.name.trim().is_empty()) => {
            Some(FieldProblem::EmptyName)
        }
        Type::Exponents => text
            .parse::<Dimensions>()
            .err()
            .map(FieldProblem::Exponents),
        Type::Integer if text.parse::<u32>().is_err() => Some(FieldProblem::NotAWholeNumber),
        Type::Date if date(text).is_none() => Some(FieldProblem::NotADate),
        _ => None,
    }
}

fn problem_of_field(entry: &Entry, field: Field, value: &Value) -> Option<FieldProblem> {
    let text = value.as_str();
    match field {
        Field::Name if entry.kind() == Kind::ScaleType => {
            problem_of_type(Type::Choice(ScaleType::WORDS), value)
        }
        Field::EndDate if date(text) < date(entry.text(Field::EffectiveDate)) => {
            Some(FieldProblem::EndsBeforeStart)
        }
        Field::Prefix | Field::PrefixedFactor if value.to_fraction().is_none() => {
            Some(FieldProblem::NotAPositiveFraction)
        }
        Field::Factor | Field::Uncertainty
            if !constant(text).as_ref().is_ok_and(Number::is_positive) =>
        {
            Some(FieldProblem::NotAPositiveNumber)
        }
        Field::Range => match read_range(value) {
            Ok(range) => range.is_empty().then_some(FieldProblem::EmptyRange),
            Err(error) => Some(FieldProblem::Bound(error)),
        },
        Field::Levels => {
            let mut seen = FxHashSet::default();
            let repeated = value
                .items()
                .iter()
                .map(Value::as_str)
                .find(|level| !seen.insert(*level))?;
            Some(FieldProblem::RepeatedLevel(repeated.into()))
        }
        Field::Factors if !value.items().iter().all(has_exponent) => {
            Some(FieldProblem::NotAnExponent)
        }
        _ => None,
    }
}

fn date(text: &str) -> Option<Date> {
    text.parse().ok()
}

fn has_exponent(row: &Value) -> bool {
    read_number(row.item(1).as_str(), DecimalSign::Point)
        .is_ok_and(|power| power.to_exponent().is_some())
}
