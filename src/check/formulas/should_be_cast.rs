//! A conversion to a weaker scale type.

use crate::check::audit::{Audit, Check};
use crate::check::fault::FormulaFault;
use crate::check::rule::Rule;
use crate::model::{Field, ScaleType};

pub const RULE: Rule = Rule::warning(
    "should-be-cast",
    "A conversion should be a cast, or needs an aspect",
    "The conversion goes to a scale type with less structure, so it loses information and \
     should be a cast. Ratio to interval or logarithmic is sound, but only under an aspect.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let registry = audit.registry;
    for (mapping, _) in audit.sound_conversions() {
        let (Some(from), Some(to)) = (
            registry.scale_type(mapping.from),
            registry.scale_type(mapping.to),
        ) else {
            continue;
        };
        let aspect_would_do = matches!(to, ScaleType::Interval | ScaleType::Logarithmic);
        if to.strength() < from.strength() && (mapping.is_general() || !aspect_would_do) {
            audit
                .raise(
                    &RULE,
                    mapping.id,
                    FormulaFault::Weakens {
                        from,
                        to,
                        aspect_would_do,
                    },
                )
                .in_field(Field::To);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn ratio_to_interval_needs_an_aspect() {
        let scales = || units("a b").aspects("warmth").typed("b", "interval");
        fires(
            &RULE,
            scales().converts(&["a b 2"]),
            "a → b",
            "restrict it to an aspect",
        );
        spares(&RULE, scales().converts_under("warmth", "a b 2"));
        spares(&RULE, scales().converts(&["b a 2"]));
    }
}
