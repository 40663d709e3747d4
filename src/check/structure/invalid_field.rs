//! A field that is missing, of the wrong type, or not well formed.

use crate::check::audit::{Audit, Check};
use crate::check::fault::{Remedy, StructureFault};
use crate::check::field_problem::field_problem;
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::model::{Dimensions, Entry, Field, Registry, Value};

pub const RULE: Rule = Rule::error(
    "invalid-field",
    "A field is missing or cannot be read",
    "A required field is missing, or a field holds something that it cannot: a number for text, \
     an unknown scale type, an impossible date.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    for (id, entry) in audit.registry.all() {
        let flaws = audit
            .locator
            .record(id)
            .map(|record| record.flaws.clone())
            .unwrap_or_default();
        let problem =
            |(field, value): &(Field, Value)| Some((*field, field_problem(entry, *field, value)?));
        let problems: Vec<_> = entry.values().iter().filter_map(problem).collect();
        let first = flaws
            .first()
            .map(|flaw| flaw.field)
            .or(problems.first().map(|(field, _)| *field));
        if let Some(field) = first {
            let mended = (flaws.len() + problems.len() == 1)
                .then(|| with_commas(audit.registry, entry, field))
                .flatten();
            let raised = audit
                .raise(&RULE, id, StructureFault::InvalidFields { flaws, problems })
                .in_field(field);
            if let Some(dimensions) = mended {
                let repair = Repair::Set(id, field, Value::text(dimensions.to_string()));
                raised.offer(Remedy::SetDimensions(dimensions), [repair]);
            }
        }
    }
}

/// Dimensions that lack only a comma, as their number shows.
fn with_commas(registry: &Registry, entry: &Entry, field: Field) -> Option<Dimensions> {
    let system = registry
        .follow(entry, Field::System)
        .filter(|_| field == Field::Dimensions)?;
    let inner = entry
        .text(field)
        .trim()
        .strip_prefix('[')?
        .strip_suffix(']')?;
    let parts: Vec<_> = inner
        .split([',', ' '])
        .filter(|part| !part.is_empty())
        .collect();
    let dimensions: Dimensions = format!("[{}]", parts.join(",")).parse().ok()?;
    (dimensions.len() == registry.basis(system).len()).then_some(dimensions)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn a_required_field_is_there_and_of_its_type() {
        fires(
            &RULE,
            units("a").on_scale("a", Field::ScaleType, Value::Absent),
            "unit a",
            "“scale_type” is missing",
        );
        fires(
            &RULE,
            units("a").edited("scales", "\"ratio\"", "7"),
            "unit a",
            "should be text in quotes, but is 7",
        );
        fires(
            &RULE,
            units("a").typed("a", "rational"),
            "unit a",
            "“rational” is not one of",
        );
        spares(&RULE, units("a").on_unit("a", Field::Symbol, Value::Absent));
    }

    #[test]
    fn a_missing_comma_is_put_in_only_if_the_count_is_then_right() {
        let with = |dimensions| system_with("a").placed("a", dimensions, "2");
        fires_with_fix(&RULE, with("[1 0]"), "unit a", "expected exponents");
        fires(&RULE, with("[1, 0 0]"), "unit a", "expected exponents");
    }

    #[test]
    fn a_date_is_in_the_calendar() {
        let from = |date| system_with("").set("lab_system", Field::EffectiveDate, text(date));
        fires(&RULE, from("2023-02-29"), "lab", "expected a date");
        spares(&RULE, from("2024-02-29"));
    }
}
