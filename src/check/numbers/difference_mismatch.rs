//! A conversion of points whose slope is not the factor between their differences.

use rustc_hash::FxHashSet;

use crate::check::audit::{Audit, Check};
use crate::check::fault::NumberFault;
use crate::check::rule::Rule;
use crate::formula::Affine;
use crate::model::{Field, Mapping};

pub const RULE: Rule = Rule::error(
    "difference-mismatch",
    "Points and their differences convert at different rates",
    "Two scales of points are joined with one slope, and the scales of their differences with \
     another factor. Subtracting two values then gives a result that converting them first would not.",
);

pub const CHECK: Check = Check::of_results(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let (registry, mut told) = (audit.registry, FxHashSet::default());
    for (points, function) in audit.sound_functions() {
        let (Some([from, to]), Some(line)) =
            (registry.ends_for_differences(points), function.line())
        else {
            continue;
        };
        let disagreement = |own: &Mapping| {
            let other = registry[own.id]
                .function()
                .ok()
                .filter(|_| own.to == to && !own.is_cast && audit.is_sound(own.id))?;
            let allowance = function.rounding_allowance() + other.rounding_allowance();
            let [slope, factor] =
                [&line.factor, other.factor()?].map(|factor| Affine::scaling(factor.clone()));
            (!slope.agrees_with(&factor, allowance)).then_some(own.id)
        };
        if let Some(differences) = registry.leaving(from).iter().find_map(disagreement)
            && told.insert([from.min(to), from.max(to)])
        {
            let fault = NumberFault::OtherSlope {
                points: points.id,
                slope: line.factor.clone(),
            };
            audit
                .raise(&RULE, differences, fault)
                .in_field(Field::Parameters)
                .witnessed_by([points.id]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Kind;

    #[test]
    fn a_step_is_the_same_for_points_and_differences() {
        let steps = |factor: &str| {
            let of_differences = [
                (Field::Reference, link("local_p")),
                (Field::ScaleType, text("ratio")),
            ];
            let sketch =
                units("p k")
                    .typed("p", "interval")
                    .add(Kind::Scale, "ml_d_ratio", of_differences);
            sketch.converts(&["p k 2", &format!("d k {factor}")])
        };
        fires(&RULE, steps("1"), "p (difference) → k", "has the slope 2");
        spares(&RULE, steps("2"));
    }
}
