//! Arithmetic on quantities, as far as their scale types allow it.

mod comparison;
mod error;
mod functions;
mod inputs;
mod literal;
mod lookup;
mod mixed;
mod names;
mod per_cent;
mod permission;
mod points;
mod product;
mod quantity;
mod spread;
mod sum;
#[cfg(test)]
mod tests;
mod text;
mod tree;
mod uncertainty;

pub use error::{CalculationError, OperandKind};
pub use mixed::counts_in_first;
pub use names::{LookedUp, look_up};
use num_rational::Rational32;
pub use points::{gives_a_difference, settle_source};
pub use quantity::Quantity;
pub use spread::is_bare_fraction;
pub use tree::Calculation;

use super::note::Notes;
use super::read::Reader;
use super::request::Mode;
use super::route::{self, Goal, Step};
use super::token::Token;
use super::unit::Unit;
use crate::model::{EntryId, Operation, ScaleType};
use crate::number::Number;

/// A result, with the conversions that were made on the way to it.
pub struct Calculated {
    pub quantity: Quantity,
    pub steps: Vec<Step>,
    pub notes: Notes,
}

pub fn evaluate(
    reader: &Reader,
    calculation: &Calculation,
) -> Result<Calculated, CalculationError> {
    let mut calculator = Calculator {
        reader,
        steps: Vec::new(),
        notes: Notes::default(),
        most_digits: 0,
    };
    let quantity = calculator.evaluate(calculation)?;
    let Calculator {
        steps, mut notes, ..
    } = calculator;
    notes.add_all(route::value_below_zero(
        reader.network(),
        &quantity.token,
        &quantity.unit,
    ));
    Ok(Calculated {
        quantity,
        steps,
        notes,
    })
}

/// While no number in a calculation takes more digits than this, a result that the working
/// precision cannot tell from zero is taken for zero, as `sqrt(2)² − 2` is.
const TRUSTED_DIGITS: u64 = 45;

/// One calculation in progress.
struct Calculator<'a> {
    reader: &'a Reader,
    steps: Vec<Step>,
    notes: Notes,
    /// The most digits that any number has taken so far.
    most_digits: u64,
}

impl Calculator<'_> {
    fn evaluate(&mut self, calculation: &Calculation) -> Result<Quantity, CalculationError> {
        match calculation {
            Calculation::Operand { token, unit } => {
                self.notes
                    .add_all(route::value_below_zero(self.reader.network(), token, unit));
                self.checked(Quantity::new(token.clone(), unit.clone()))
            }
            Calculation::WithUnit { number, unit } => {
                let number = self.evaluate(number)?;
                if !number.unit.terms.is_empty() {
                    return Err(CalculationError::SecondUnit(Box::new(number.unit)));
                }
                Ok(Quantity::new(number.token, unit.clone()))
            }
            Calculation::Negation(inner) => {
                let inner = self.evaluate(inner)?;
                self.combine(Operation::Multiplication, &Number::from(-1).into(), &inner)
            }
            Calculation::Root(inner) => {
                let inner = self.evaluate(inner)?;
                self.combine(
                    Operation::Power,
                    &inner,
                    &Number::from(Rational32::new(1, 2)).into(),
                )
            }
            Calculation::Call(function, argument) => {
                let argument = self.evaluate(argument)?;
                let result = functions::call(self, *function, &argument)?;
                self.checked(result)
            }
            Calculation::Chain { first, rest } => {
                let mut result = self.evaluate(first)?;
                for (operation, operand) in rest {
                    let operand = self.evaluate(operand)?;
                    result = self.combine(*operation, &result, &operand)?;
                }
                Ok(result)
            }
            Calculation::Comparison {
                left,
                relation,
                right,
            } => {
                let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
                comparison::compare(self, &left, *relation, &right)
            }
        }
    }

    fn combine(
        &mut self,
        operation: Operation,
        left: &Quantity,
        right: &Quantity,
    ) -> Result<Quantity, CalculationError> {
        let result = if matches!(operation, Operation::Addition | Operation::Subtraction) {
            sum::combine(self, operation, left, right)?
        } else {
            permission::require(self.reader.network(), operation, left, right)?;
            match operation {
                Operation::Power => product::raise(self, left, right)?,
                Operation::Division => product::multiply(left, right, (-1).into())?,
                _ => product::multiply(left, right, 1.into())?,
            }
        };
        self.checked(result)
    }

    fn checked(&mut self, quantity: Quantity) -> Result<Quantity, CalculationError> {
        if let Some(value) = quantity.token.number() {
            self.most_digits = self.most_digits.max(value.digit_span());
            self.require_decided(value)?;
        }
        Ok(quantity)
    }

    fn require_decided(&self, value: &Number) -> Result<(), CalculationError> {
        if value.may_be_zero() && self.most_digits > TRUSTED_DIGITS {
            return Err(CalculationError::Undecided);
        }
        Ok(())
    }

    /// A quantity's token in another unit, provided that the two units convert to one another.
    fn express(
        &mut self,
        quantity: &Quantity,
        unit: &Unit,
        aspect: Option<EntryId>,
    ) -> Result<Token, CalculationError> {
        // To add two values says that they are of one kind, so `1/(2 s)` beside 1 Hz is in hertz.
        let route = |from: &Unit, to| {
            let goal = Goal {
                is_product: from.is_compound(),
                ..Goal::conversion(from, to, aspect)
            };
            route::find(self.reader, &goal, Mode::Default)
                .map_err(CalculationError::OperandsDoNotConvert)
        };
        let plan = route(&quantity.unit, unit)?;
        route(unit, &quantity.unit)?;
        let token = route::apply_with_factors(self.reader.registry(), &plan, &quantity.token)?;
        self.steps.extend(plan.steps);
        self.notes.add_all(plan.notes);
        Ok(token)
    }

    /// A bare 300 K as a point, where only a point makes sense: compared with 20 °C, or less that.
    fn as_point_like(&self, quantity: &Quantity, other: &Quantity) -> Quantity {
        let network = self.reader.network();
        let points = other.unit.lone_scale().filter(|&scale| {
            quantity.may_be_point(network) && network.differences.scale_for(scale).is_some()
        });
        let of_points = |scale| other.aspect.or(network.aspects_of(scale).first().copied());
        Quantity {
            aspect: points.and_then(of_points).or(quantity.aspect),
            ..quantity.clone()
        }
    }

    /// Beside a point, a value on a ratio scale is a difference, unless its aspect is that of
    /// points: 300 K as a thermodynamic temperature is a point.
    fn beside(
        &mut self,
        quantity: &Quantity,
        other: &Quantity,
    ) -> Result<Quantity, CalculationError> {
        let (network, registry) = (self.reader.network(), self.reader.registry());
        if let Some(points) = other.unit.lone_scale()
            && let Some(aspect) = quantity.aspect
            && registry.scale_type(points) == Some(ScaleType::Interval)
            && quantity.scale_type(network) == ScaleType::Ratio
            && !network.differences.is_aspect(Some(aspect))
            && network.expresses(points, aspect)
        {
            let token = self.express(quantity, &other.unit, Some(aspect))?;
            return Ok(Quantity {
                token,
                unit: other.unit.clone(),
                aspect: Some(aspect),
            });
        }
        Ok(quantity.clone())
    }
}
