//! A factor that is zero or negative.

use crate::check::audit::{Audit, Check};
use crate::check::fault::FormulaFault;
use crate::check::rule::Rule;
use crate::formula::Shape;
use crate::model::Field;

pub const RULE: Rule = Rule::error(
    "non-positive-factor",
    "A factor is zero or negative",
    "A factor of zero loses the value and a negative one reverses its order. No change of scale \
     does either.",
);

pub const CHECK: Check = Check::of_results(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (mapping, function) in audit.sound_functions() {
        if let Some(fault) = fault_in(function.shape()) {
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
}
