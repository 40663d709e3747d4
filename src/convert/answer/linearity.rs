//! Whether the first-order law of uncertainty will do for an answer.
//!
//! The result is worked out again with its inputs moved by √3 standard uncertainties, which is the
//! three-point rule of Gauss and Hermite. It takes in the next terms of the Taylor series, as the
//! note to clause 5.1.2 of the GUM does.

use num_rational::Rational32;

use super::reading::Reading;
use crate::convert::calculate;
use crate::convert::note::Note;
use crate::convert::read::Reader;
use crate::convert::route::{self, Plan};
use crate::convert::token::Token;
use crate::convert::uncertainty::{Influence, UncertainInput};
use crate::model::ScaleType;
use crate::number::{Number, read_literal};
use crate::sorting::Arrange;

/// The most inputs that are moved one at a time, and the most that are moved in pairs.
const MAX_MOVED: usize = 24;
const MAX_PAIRED: usize = 8;
/// The change in the variance that is let pass. It is a tenth of the standard uncertainty.
const TOLERATED_PER_CENT: i64 = 21;

/// A warning, if the next terms would change the uncertainty of `result` much.
pub fn warning(reader: &Reader, reading: &Reading, result: &Token) -> Option<Note> {
    let (value, uncertainty) = (result.number()?, result.uncertainty());
    if !uncertainty.has_typed_input() {
        return None;
    }
    let plan = reading.plan(reader).ok()?;
    let wraps = |scale| reader.registry().scale_type(scale) == Some(ScaleType::Bounded);
    if (reading.given.calculation.is_none() && plan.line().is_some())
        || plan.target.lone_scale().is_some_and(wraps)
    {
        return None;
    }
    let unit = Box::new(plan.target.without_origin());
    let model = MovedModel {
        reader,
        reading,
        plan,
        value,
    };
    let Some(added) = model.added_variance(uncertainty.influences()) else {
        return Some(Note::NotLinear {
            estimate: None,
            unit,
        });
    };
    let variance = uncertainty.variance();
    let tolerated = &variance * &TOLERATED_PER_CENT.into();
    let is_too_much = (&added.abs() * &100.into()).compare(&tolerated).is_gt();
    is_too_much.then(|| Note::NotLinear {
        estimate: (&variance + &added).sqrt().ok(),
        unit,
    })
}

/// A reading's result as a function of its inputs.
struct MovedModel<'a> {
    reader: &'a Reader,
    reading: &'a Reading,
    plan: Plan,
    value: &'a Number,
}

impl MovedModel<'_> {
    /// For inputs with normal distributions. There is none if a moved input has no result.
    fn added_variance(&self, influences: &[Influence]) -> Option<Number> {
        let mut moved: Vec<_> = influences
            .iter()
            .filter(|own| own.input.is_typed())
            .collect();
        let precision =
            |own: &Influence| own.input.value.abs().to_f64() / step(&own.input).to_f64();
        moved.arrange_by(|left, right| precision(left).total_cmp(&precision(right)));
        moved.truncate(MAX_MOVED);
        let (mut added, mut squares) = (Number::zero(), Vec::new());
        let mut add =
            |ninths: i64, term: &Number| added = &added + &(&(term * term) * &ninths.into());
        for own in &moved {
            let (even, odd) = self.even_and_odd(&[&own.input])?;
            add(2, &even);
            add(3, &odd);
            add(-3, &(&own.sensitivity * &step(&own.input)));
            squares.push(even);
        }
        for (index, own) in moved.iter().enumerate().take(MAX_PAIRED) {
            for (other, square) in moved.iter().zip(&squares).take(index) {
                let (even, _) = self.even_and_odd(&[&own.input, &other.input])?;
                add(1, &(&(&even - square) - &squares[index]));
            }
        }
        added.divide(&9.into()).ok()
    }

    /// The two parts of the change in the result, when some inputs go up or down together.
    fn even_and_odd(&self, inputs: &[&UncertainInput]) -> Option<(Number, Number)> {
        let (up, down) = (self.change(inputs, 1)?, self.change(inputs, -1)?);
        let half = |sum: Number| sum.divide(&2.into()).ok();
        half(&up + &down).zip(half(&up - &down))
    }

    fn change(&self, inputs: &[&UncertainInput], direction: i64) -> Option<Number> {
        let shift = |input: &UncertainInput| {
            let is_moved = inputs.iter().any(|own| own.identity == input.identity);
            if is_moved {
                &step(input) * &direction.into()
            } else {
                Number::zero()
            }
        };
        let given = &self.reading.given;
        let token = match given.calculation.clone() {
            Some(mut calculation) => {
                calculation.change_tokens(&|token| token.shifted(&shift));
                calculate::evaluate(self.reader, &calculation)
                    .ok()?
                    .quantity
                    .token
            }
            None => given.token.as_ref().ok()?.shifted(&shift),
        };
        let result = route::apply(self.reader.registry(), &self.plan, &token).ok()?;
        Some(result.number()? - self.value)
    }
}

/// How far an input is moved, as a short decimal, which keeps the arithmetic exact.
fn step(input: &UncertainInput) -> Number {
    let step = &input.standard() * &Rational32::new(1732, 1000).into();
    read_literal(&step.rounded(3)).unwrap_or(step)
}
