//! A curve, table or cast that its inverse does not undo.

use rustc_hash::FxHashMap;

use crate::check::audit::{Audit, Check};
use crate::check::fault::NumberFault;
use crate::check::rule::Rule;
use crate::formula::{Function, Shape};
use crate::model::{EntryId, Field, Mapping, Registry};
use crate::number::{Ball, Number};

pub const RULE: Rule = Rule::error(
    "round-trip",
    "A value does not come back the same",
    "Going there and back by an entry and its inverse does not give the value that one started \
     with. This covers casts, tables and functions that are not straight lines.",
);

pub const CHECK: Check = Check::of_results(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let registry = audit.registry;
    for (mapping, there) in audit.sound_functions() {
        // Straight conversions are held against every route, of which the inverse is one.
        if !mapping.is_cast && there.line().is_some() {
            continue;
        }
        for inverse in registry.inverses(mapping) {
            if audit.is_sound(mapping.id)
                && audit.is_sound(inverse.id)
                && let Some(fault) = failure(registry, mapping, there, inverse.id)
            {
                audit
                    .raise(&RULE, mapping.id, fault)
                    .in_field(Field::Parameters)
                    .witnessed_by([inverse.id]);
            }
        }
    }
}

fn failure(
    registry: &Registry,
    mapping: &Mapping,
    there: &Function,
    inverse: EntryId,
) -> Option<NumberFault> {
    let back = registry[inverse].function().ok()?;
    match (there.shape(), back.shape()) {
        (Shape::Wrapped { .. }, _) | (_, Shape::Wrapped { .. }) => None,
        // A cast may merge levels.
        (Shape::Lookup, Shape::Lookup) if mapping.is_cast => None,
        (Shape::Lookup, Shape::Lookup) => failure_of_table(registry, mapping.id, inverse),
        _ => failure_of_curve(there, back, inverse),
    }
}

fn failure_of_curve(there: &Function, back: &Function, inverse: EntryId) -> Option<NumberFault> {
    let allowance = there.rounding_allowance() + back.rounding_allowance();
    let starts = [2, 7].map(Number::from).into_iter();
    let mut in_doubt = starts.filter(|start| !plainly_comes_back(there, back, start));
    in_doubt.find_map(|start| {
        let end = back.apply(&there.apply(&start).ok()?).ok()?;
        let is_rounding =
            allowance > 0.0 && (&end - &start).to_f64().abs() <= allowance * start.to_f64();
        if end.equals(&start) || is_rounding {
            None
        } else {
            Some(NumberFault::NumberComesBack {
                start,
                end,
                inverse,
            })
        }
    })
}

/// Whether quick arithmetic shows that a curve brings a value back to 20 decimals. Exact arithmetic
/// takes a hundred times as long over a logarithm.
fn plainly_comes_back(there: &Function, back: &Function, start: &Number) -> bool {
    if there.line().is_some() {
        return false;
    }
    let (start, margin) = (Ball::of(start), Ball::of_decimal(1, -20));
    let quick = there.estimator().zip(back.estimator());
    quick.is_some_and(|(there, back)| {
        back.apply(there.apply(start))
            .is_within(start - margin, start + margin)
    })
}

fn failure_of_table(registry: &Registry, there: EntryId, inverse: EntryId) -> Option<NumberFault> {
    let back: FxHashMap<_, _> = registry[inverse]
        .get(Field::Table)
        .to_pairs()
        .into_iter()
        .collect();
    registry[there]
        .get(Field::Table)
        .to_pairs()
        .into_iter()
        .find_map(|(start, middle)| {
            let end = back.get(&middle)?.clone();
            (end != start).then_some(NumberFault::LevelComesBack {
                start,
                end,
                inverse,
            })
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Value;

    #[test]
    fn a_level_and_its_power() {
        let back_by = |back| {
            let scales = units("a b").aspects("power").typed("a", "logarithmic");
            scales
                .converts(&["a b 10**(x/10)"])
                .converts_under("power", back)
        };
        fires(
            &RULE,
            back_by("b a 20*math.log10(x)"),
            "a → b",
            "2 comes back as 4",
        );
        spares(&RULE, back_by("b a 10*math.log10(x)"));
        fires(
            &RULE,
            back_by("b a 10*math.log10(x)+1/10**12"),
            "a → b",
            "2 comes back as 2.000000000001",
        );
    }

    #[test]
    fn a_table_and_its_inverse() {
        let rows = |rows: [&str; 2]| Value::List(rows.map(words).into());
        let back_by = |back| {
            let scales = units("a b").typed("a", "nominal").typed("b", "nominal");
            let there = scales
                .converts(&["a b ml_math.lookup(x)"])
                .with(Field::Table, rows(["1 p", "2 q"]));
            there
                .converts(&["b a ml_math.lookup(x)"])
                .with(Field::Table, rows(back))
        };
        fires(
            &RULE,
            back_by(["p 2", "q 1"]),
            "a → b",
            "“1” comes back as “2”",
        );
        spares(&RULE, back_by(["q 2", "p 1"]));
    }
}
