//! A factor that is zero or negative.

use crate::check::{Audit, Rule, Severity};
use crate::formula::Shape;
use crate::model::Field;

pub const RULE: Rule = Rule::new("non-positive-factor", Severity::Error, run, EXPLANATION);

const EXPLANATION: &str = "A factor of zero loses the value and a negative one reverses its order. No change of scale does \
    either.";

fn run(audit: &mut Audit<'_>) {
    for (mapping, function) in audit.sound_functions() {
        let factor = match function.shape() {
            Shape::Wrapped { low, high, .. } if low.compare(high).is_ge() => {
                audit.report(
                    &RULE,
                    mapping.id,
                    Some(Field::Parameters),
                    format!("the range from {low} to {high} is empty"),
                );
                continue;
            }
            Shape::Affine(line) | Shape::Wrapped { line, .. } => &line.factor,
            Shape::Reciprocal(constant) => constant,
            Shape::Lookup | Shape::Curve => continue,
        };
        if !factor.is_positive() {
            audit.report(
                &RULE,
                mapping.id,
                Some(Field::Parameters),
                format!("the factor is {}", factor.brief()),
            );
        }
    }
}
