//! A conversion whose function does not suit its scale types.

use crate::check::audit::{Audit, Check};
use crate::check::fault::{AllowedShape, FormulaFault};
use crate::check::rule::Rule;
use crate::formula::Shape;
use crate::model::{Field, ScaleType};

pub const RULE: Rule = Rule::error(
    "not-invariant",
    "A function does not suit its scale types",
    "A conversion must keep the structure of the data: a factor between ratio scales, a factor \
     and an offset for interval scales, a wrap onto a bounded scale. Anything else is a cast.",
);

pub const CHECK: Check = Check::of_results(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let registry = audit.registry;
    for (mapping, function) in audit.sound_conversions() {
        if let Some(from) = registry.scale_type(mapping.from)
            && let Some(to) = registry.scale_type(mapping.to)
            && let Err(allowed) = require_fit(from, to, function.shape())
        {
            let fault = FormulaFault::NotInvariant {
                entry: mapping.id,
                from,
                to,
                allowed,
            };
            audit
                .raise(&RULE, mapping.id, fault)
                .in_field(Field::Function);
        }
    }
}

fn require_fit(from: ScaleType, to: ScaleType, shape: &Shape) -> Result<(), AllowedShape> {
    use ScaleType::{Bounded, Interval, Logarithmic, Ratio};
    match (from, to, shape) {
        (Ratio | Bounded, Ratio, Shape::Affine(line)) if line.offset.is_zero() => Ok(()),
        (Ratio | Bounded, Ratio, _) => Err(AllowedShape::Factor),
        (_, Bounded, Shape::Wrapped { .. }) | (Bounded, Bounded, Shape::Affine(_)) => Ok(()),
        (_, Bounded, _) => Err(AllowedShape::Wrap),
        (_, _, Shape::Affine(_)) => Ok(()),
        (Ratio | Interval | Bounded, Ratio | Interval, _) | (Logarithmic, Logarithmic, _) => {
            Err(AllowedShape::FactorAndOffset)
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn an_offset_needs_an_interval_scale() {
        let shifted = || units("a b").converts(&["a b 2*x + 1"]);
        fires(
            &RULE,
            shifted(),
            "a → b",
            "ratio to ratio allows a factor alone",
        );
        spares(&RULE, shifted().typed("a", "interval"));
    }
}
