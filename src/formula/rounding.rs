//! How far a formula may be off because its decimals were rounded.

use super::evaluate::Sloped;
use super::syntax::{Expr, Operator};
use crate::number::Number;

/// Nobody rounds a factor to fewer.
const FEWEST_DIGITS: usize = 3;

/// A number as it was written, and the size of the power that it is raised to.
struct WrittenNumber {
    /// Without the point, and without zeros at either end.
    digits: String,
    is_decimal: bool,
    weight: f64,
}

/// Half a unit in the last place of each decimal that looks rounded, relative to that decimal.
///
/// Whole numbers and short decimals are taken as exact. In an expression of several numbers, short
/// means under five digits, because such an expression is usually a definition (`231*0.0254**3`).
pub(super) fn allowance(body: &Expr) -> f64 {
    let numbers = numbers_in(body);
    let shortest_rounded = if numbers.len() == 1 { FEWEST_DIGITS } else { 5 };
    let rounded = numbers
        .iter()
        .filter(|number| number.is_decimal && number.digits.len() >= shortest_rounded);
    rounded.map(half_a_unit).sum::<f64>().max(0.0)
}

/// The same for every number that could have been rounded, however exact it looks.
pub(super) fn widest_allowance(body: &Expr) -> f64 {
    let numbers = numbers_in(body);
    let long = numbers
        .iter()
        .filter(|number| number.digits.len() >= FEWEST_DIGITS);
    long.map(half_a_unit).sum::<f64>().max(0.0)
}

fn numbers_in(body: &Expr) -> Vec<WrittenNumber> {
    let mut numbers = Vec::new();
    gather(body, 1.0, &mut numbers);
    numbers.retain(|number| number.digits != "1");
    numbers
}

fn half_a_unit(number: &WrittenNumber) -> f64 {
    0.5 * number.weight / number.digits.parse().unwrap_or(f64::INFINITY)
}

/// Whether `written` is `value` to some number of significant digits, or equal to it.
pub fn is_rounding_of(written: f64, value: f64) -> bool {
    let rounded = |digits: usize| format!("{value:.*e}", digits - 1).parse::<f64>();
    let is_written = |rounded: f64| (rounded - written).abs() <= 1e-14 * written.abs();
    (FEWEST_DIGITS..=15).any(|digits| rounded(digits).is_ok_and(is_written))
}

fn gather(tree: &Expr, weight: f64, numbers: &mut Vec<WrittenNumber>) {
    match tree {
        Expr::Literal(_, text) => {
            let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
            let digits = mantissa.replace('.', "").trim_matches('0').to_owned();
            numbers.push(WrittenNumber {
                digits,
                is_decimal: text.contains('.'),
                weight,
            });
        }
        Expr::Binary(Operator::Power, operands) => {
            let [base, exponent] = &**operands;
            let exponent = exponent.evaluate(&Sloped::constant(Number::one()));
            gather(
                base,
                weight * exponent.map_or(1.0, |exponent| exponent.value.to_f64().abs()),
                numbers,
            );
        }
        Expr::Wrap(arguments) => gather(&arguments[0], weight, numbers),
        _ => {
            for child in tree.children() {
                gather(child, weight, numbers);
            }
        }
    }
}
