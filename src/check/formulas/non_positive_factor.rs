//! A factor that is zero or negative.

use crate::check::audit::{Audit, Check};
use crate::check::fault::FormulaFault;
use crate::check::rule::Rule;
use crate::formula::Shape;
use crate::model::{Field, ScaleType};

pub const RULE: Rule = Rule::error(
    "non-positive-factor",
    "A factor is zero or negative",
    "A factor of zero loses the value and a negative one reverses its order. Only an interval \
     scale with a zero of its own, such as Delisle's, may run backwards.",
);

pub const CHECK: Check = Check::of_results(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (mapping, function) in audit.sound_functions() {
        // The Delisle scale falls as it gets warmer.
        let is_interval = |scale| audit.registry.scale_type(scale) == Some(ScaleType::Interval);
        let may_fall = [mapping.from, mapping.to].into_iter().any(is_interval)
            && function
                .line()
                .is_some_and(|line| !line.factor.is_zero() && !line.offset.is_zero());
        if let Some(fault) = fault_in(function.shape()).filter(|_| !may_fall) {
            audit
                .raise(&RULE, mapping.id, fault)
                .in_field(Field::Parameters);
        }
    }
}

fn fault_in(shape: &Shape) -> Option<FormulaFault> {
    let factor = match shape {
        Shape::Wrapped { range, .. } if range.is_empty() => {
            return Some(FormulaFault::EmptyRange(range.clone()));
        }
        Shape::Affine(line) | Shape::Wrapped { line, .. } => &line.factor,
        Shape::Reciprocal(numerator) => numerator,
        Shape::Lookup | Shape::Curve => return None,
    };
    if factor.is_positive() {
        None
    } else {
        Some(FormulaFault::NonPositiveFactor(factor.clone()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Field;

    #[test]
    fn any_factor_above_zero_will_do() {
        fires(
            &RULE,
            units("a b").converts(&["a b -2"]),
            "a → b",
            "the factor is -2",
        );
        fires(
            &RULE,
            units("a b").converts(&["a b 0"]),
            "a → b",
            "the factor is 0",
        );
        spares(&RULE, units("a b").converts(&["a b 1E-300"]));
    }

    /// °C = 100 − 2/3 °De.
    #[test]
    fn a_scale_with_a_zero_of_its_own_may_fall_as_it_gets_warmer() {
        let scales = units("a b").typed("a", "interval").typed("b", "interval");
        let delisle = scales.converts(&["a b 2"]);
        spares(
            &RULE,
            delisle.with(Field::Function, text("lambda x: 100 - x*a/3")),
        );
    }
}
