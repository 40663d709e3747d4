//! Dimensions that do not fit the basis of their system.

use rustc_hash::FxHashMap;

use crate::check::audit::{Audit, Check};
use crate::check::fault::{Remedy, StructureFault};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::model::{Dimensions, Field, Kind, Placement, Value};
use crate::number::Number;

pub const RULE: Rule = Rule::error(
    "basis-mismatch",
    "Dimensions do not fit the base units",
    "Dimensions must have one exponent for each base unit of the system, and a base unit must \
     have the exponent 1 in its own place, 0 elsewhere, and no prefix.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    let registry = audit.registry;
    let bases: FxHashMap<_, _> = registry
        .ids(Kind::UnitSystem)
        .iter()
        .map(|&system| (system, registry.basis(system)))
        .collect();
    for &id in registry
        .ids(Kind::Reference)
        .iter()
        .chain(registry.ids(Kind::Scale))
    {
        let Some(placement) = registry.stated_placement(id) else {
            continue;
        };
        let (system, count) = (placement.system, placement.dimensions.len());
        if !audit.is_sound(id) || !audit.is_sound(system) {
            continue;
        }
        if count != bases[&system].len() {
            audit
                .raise(&RULE, id, StructureFault::ExponentCount { count, system })
                .in_field(Field::Dimensions);
        } else if let Some(position) = bases[&system].iter().position(|&unit| unit == Some(id)) {
            examine_base_unit(audit, placement, position);
        }
    }
    let due = registry.base_dimensions().len();
    for &aspect in registry.ids(Kind::Aspect) {
        if let Some(count) = registry
            .aspect_dimension(aspect)
            .map(|dimension| dimension.len())
            && count != due
        {
            audit
                .raise(
                    &RULE,
                    aspect,
                    StructureFault::AspectExponentCount { count, due },
                )
                .in_field(Field::Dimension);
        }
    }
}

fn examine_base_unit(audit: &mut Audit<'_>, placement: Placement, position: usize) {
    let Placement {
        stated_by: id,
        system,
        dimensions: stated,
        size,
        ..
    } = placement;
    let mut due = Dimensions::zero(stated.len());
    due.0[position] = 1.into();
    if stated != due {
        let repair = Repair::Set(id, Field::Dimensions, Value::text(due.to_string()));
        audit
            .raise(
                &RULE,
                id,
                StructureFault::BaseUnitDimensions {
                    system,
                    position,
                    due: due.clone(),
                    stated,
                },
            )
            .in_field(Field::Dimensions)
            .offer(Remedy::SetDimensions(due), [repair]);
    } else if size.is_some_and(|size| !size.is_one()) {
        let repair =
            Value::from_fraction(&Number::one()).map(|one| Repair::Set(id, Field::Prefix, one));
        audit
            .raise(&RULE, id, StructureFault::BaseUnitSize { system })
            .in_field(Field::Prefix)
            .offer(Remedy::SetNumber(Number::one()), repair);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn one_exponent_for_each_base_unit() {
        fires(
            &RULE,
            system_with("a").placed("a", "[1, 0, 0]", "2"),
            "unit a",
            "3 exponents, but lab has 2",
        );
        spares(&RULE, system_with("a").placed("a", "[1, 0]", "2"));
    }

    #[test]
    fn a_base_unit_is_one_of_itself() {
        fires_with_fix(
            &RULE,
            system_with("").placed("s", "[1, 0]", "1"),
            "unit s",
            "[0, 1], not [1, 0]",
        );
        fires_with_fix(
            &RULE,
            system_with("").placed("s", "[0, 1]", "60"),
            "unit s",
            "has the size 1",
        );
    }

    #[test]
    fn one_exponent_for_each_base_dimension() {
        let aspect = |dimension| {
            units("")
                .aspects("span")
                .with(Field::Dimension, text(dimension))
        };
        fires(
            &RULE,
            aspect("[0, 1]"),
            "span",
            "2 exponents, but 7 base dimensions",
        );
        spares(&RULE, aspect("[0, 1, 0, 0, 0, 0, 0]"));
    }
}
