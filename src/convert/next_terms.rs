//! What the terms beyond first order add to an uncertainty.
//!
//! The result is worked out again with its inputs moved by √3 standard uncertainties, which is the
//! three-point rule of Gauss and Hermite. It takes in the terms of the note to clause 5.1.2 of the
//! GUM, for inputs with normal distributions.

use super::token::Token;
use super::uncertainty::{Influence, InputIdentity, UncertainInput, Uncertainty};
use super::unit::Unit;
use crate::number::{ArithmeticError, Number, read_literal};
use crate::sorting::Arrange;

/// The most inputs that are moved one at a time, and the most that are moved in pairs.
const MAX_MOVED: usize = 24;
const MAX_PAIRED: usize = 8;
/// The change in the variance that is let pass. It is a tenth of the standard uncertainty.
const TOLERATED_PER_CENT: i64 = 21;
/// The terms are an estimate, and have no more digits than this.
const DIGITS: usize = 4;

/// How far each input is moved.
pub type Shift<'a> = &'a dyn Fn(&UncertainInput) -> Number;

/// A result with the next terms as one more influence, if they change its uncertainty much.
///
/// `model` gives the result for moved inputs. There is none here if it has none for one of them.
pub fn included(result: Token, model: impl Fn(Shift<'_>) -> Option<Number>) -> Option<Token> {
    let Token::Number(value, uncertainty) = &result else {
        return Some(result);
    };
    if !uncertainty.has_typed_input() {
        return Some(result);
    }
    let change = |moves: &[(&MovedInput<'_>, i64)]| {
        let shift = |input: &UncertainInput| {
            let found = moves
                .iter()
                .find(|(moved, _)| moved.influence.input.identity == input.identity);
            found.map_or_else(Number::zero, |(moved, steps)| {
                &moved.step * &(*steps).into()
            })
        };
        Some(&model(&shift)? - value)
    };
    let (variance, added) = (uncertainty.variance(), added_variance(uncertainty, change)?);
    let is_over = |per_cent: i64| {
        (&added.abs() * &100.into())
            .compare(&(&variance * &per_cent.into()))
            .is_gt()
    };
    if !is_over(TOLERATED_PER_CENT) {
        return Some(result);
    }
    // Where they cancel the first order, the inputs span a whole period and no series will do.
    let is_negative = added.sign().is_lt();
    if is_negative && is_over(90) {
        return None;
    }
    let size = read_literal(&added.abs().sqrt().ok()?.rounded(DIGITS)).ok()?;
    let terms = Uncertainty::of(UncertainInput {
        identity: InputIdentity::NextTerms,
        ..UncertainInput::typed(Number::zero(), size, Unit::default())
    });
    let sign = || Ok::<_, ArithmeticError>(if is_negative { -1 } else { 1 }.into());
    let total = uncertainty.clone().plus(terms.times(sign).ok()?).ok()?;
    Some(result.with_uncertainty(total))
}

struct MovedInput<'a> {
    influence: &'a Influence,
    /// A short decimal, which keeps the arithmetic exact.
    step: Number,
}

/// `change` gives the change in the result when some inputs are moved by so many steps.
fn added_variance(
    uncertainty: &Uncertainty,
    change: impl Fn(&[(&MovedInput<'_>, i64)]) -> Option<Number>,
) -> Option<Number> {
    let inputs = most_uncertain(uncertainty);
    let part = |sum: Number, divisor: i64| sum.divide(&divisor.into()).ok();
    let square = |number: &Number| number * number;
    // The square of a step is three variances, whence the thirds and ninths.
    let (mut ninths, mut odd) = (Number::zero(), Vec::new());
    for input in &inputs {
        let (up, down) = (change(&[(input, 1)])?, change(&[(input, -1)])?);
        ninths = &ninths + &part(square(&(&up + &down)), 2)?;
        odd.push(part(&up - &down, 2)?);
    }
    // The slope along each input, averaged over the others.
    let mut slopes = odd.clone();
    for (second, other) in inputs.iter().enumerate().take(MAX_PAIRED) {
        for (first, input) in inputs.iter().enumerate().take(second) {
            let corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)];
            let [a, b, c, d] = corners.map(|(one, two)| change(&[(input, one), (other, two)]));
            let (a, b, c, d) = (a?, b?, c?, d?);
            let (diagonal, across) = (&a - &d, &b - &c);
            ninths = &ninths + &square(&part(&(&a + &d) - &(&b + &c), 4)?);
            for (index, sum) in [(first, &diagonal + &across), (second, &diagonal - &across)] {
                slopes[index] = &slopes[index] + &part(&part(sum, 4)? - &odd[index], 3)?;
            }
        }
    }
    for (input, slope) in inputs.iter().zip(&slopes) {
        let first_order = &input.influence.sensitivity * &input.step;
        ninths = &ninths + &(&(&square(slope) - &square(&first_order)) * &3.into());
    }
    part(ninths, 9)
}

/// The typed inputs with the largest relative uncertainties.
fn most_uncertain(uncertainty: &Uncertainty) -> Vec<MovedInput<'_>> {
    let root_of_three = &Number::from(1_732_050) * &Number::power_of_ten(-6);
    let typed = uncertainty
        .influences()
        .iter()
        .filter(|influence| influence.input.is_typed());
    let mut inputs: Vec<_> = typed
        .map(|influence| {
            let step = &influence.input.standard() * &root_of_three;
            let step = read_literal(&step.rounded(5)).unwrap_or(step);
            MovedInput { influence, step }
        })
        .collect();
    let precision =
        |input: &MovedInput<'_>| input.influence.input.value.abs().to_f64() / input.step.to_f64();
    inputs.arrange_by(|left, right| precision(left).total_cmp(&precision(right)));
    inputs.truncate(MAX_MOVED);
    inputs
}
