//! `100 + 10 %` is 110, or 100.1.

use super::quantity::Quantity;
use super::spread::is_bare_fraction;
use super::tree::Calculation;
use crate::convert::choices::{Choices, Doubt};
use crate::convert::read::Reader;
use crate::convert::request::Mode;
use crate::convert::route::{self, Goal};
use crate::convert::unit::Unit;
use crate::model::Operation;
use crate::number::Number;

/// The sum as a product, if it ends in a fraction and this reading takes that for a share of the
/// plain number before it. In either reading the fraction becomes a plain number too, which leaves
/// the printed line with that reading alone.
pub fn as_share(
    reader: &Reader,
    first: &Calculation,
    rest: &mut [(Operation, Calculation)],
    choices: &mut Choices,
) -> Option<Calculation> {
    let ((operation, last), between) = rest.split_last_mut()?;
    let Calculation::Operand { token, unit } = last else {
        return None;
    };
    let is_sum = matches!(operation, Operation::Addition | Operation::Subtraction);
    if !is_sum || !is_bare_fraction(reader, unit.lone_term()?) {
        return None;
    }
    let number = match between {
        [] => first.clone(),
        _ => Calculation::Chain {
            first: Box::new(first.clone()),
            rest: between.to_vec(),
        },
    };
    if !number.is_plain() {
        return None;
    }
    let plan = route::find(
        reader,
        &Goal::conversion(unit, &Unit::default(), None),
        Mode::Default,
    )
    .ok()?;
    let share = route::apply(reader.registry(), &plan, token).ok()?;
    *last = Quantity::new(share, Unit::default()).into();
    let factor = Calculation::Chain {
        first: Box::new(Quantity::from(Number::one()).into()),
        rest: vec![(*operation, last.clone())],
    };
    choices
        .either(Doubt::Share, true)
        .then(|| Calculation::Chain {
            first: Box::new(number),
            rest: vec![(Operation::Multiplication, factor)],
        })
}
