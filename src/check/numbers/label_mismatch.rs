//! A name, symbol or identifier at odds with the rest of its entry.

use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use crate::check::audit::{Audit, Check};
use crate::check::fault::{Label, NumberFault};
use crate::check::rule::Rule;
use crate::model::{Dimensions, Field, Placement, Registry};
use crate::recognition::{Clue, ClueKind, Recognised, Recognition, electromagnetic};

pub const RULE: Rule = Rule::warning(
    "label-mismatch",
    "A unit's name, symbol and codes disagree",
    "A unit's name, symbol, identifier, UCUM code or source stands for another unit than the \
     others do, or for one of other dimensions or another size than the entry states.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

/// What a placement comes to in the units that definitions are given in.
struct Stated {
    dimensions: Dimensions,
    size: Option<f64>,
}

fn run(audit: &mut Audit<'_>) {
    let Some(recognised) = audit.recognised() else {
        return;
    };
    let mut reported = FxHashSet::default();
    for (id, scale) in audit.registry.scales() {
        let (Some(recognition), Some(reference)) = (recognised.of(id), scale.reference) else {
            continue;
        };
        let first = &recognition.clues[0];
        let label = |clue: &Clue| Label {
            kind: clue.kind,
            text: clue.text.clone(),
            meaning: clue
                .readings
                .first()
                .map(|own| own.candidate(&recognised.vocabulary)),
        };
        let (culprit, field, fault) = if first.readings.is_empty() {
            (
                reference,
                Field::DefinedAs,
                NumberFault::UnknownDefinition(first.text.clone()),
            )
        } else if let Some([first, other]) = recognition.contradiction(&recognised.vocabulary) {
            (
                reference,
                field(other.kind),
                NumberFault::Labels(Box::new([label(first), label(other)])),
            )
        } else if let Some(placement) = audit.sound_placement(id).filter(|_| scale.is_ratio())
            && is_misplaced(audit.registry, &recognised, recognition, placement)
        {
            let fault = NumberFault::LabelPlacement {
                label: label(first),
                stated: placement.clone(),
            };
            (placement.stated_by, Field::Dimensions, fault)
        } else {
            continue;
        };
        if reported.insert(culprit) {
            audit.raise(&RULE, culprit, fault).in_field(field);
        }
    }
}

fn is_misplaced(
    registry: &Registry,
    recognised: &Recognised<'_>,
    recognition: &Recognition,
    placement: &Placement,
) -> bool {
    let Some(stated) = stated(registry, recognised, placement) else {
        return false;
    };
    let is_cgs = registry.basis(placement.system).len() == 3;
    let mut readings = recognition.clues.iter().flat_map(|clue| &clue.readings);
    let fits = readings.any(|own| {
        if is_cgs && electromagnetic::has_current(&own.dimensions) {
            return electromagnetic::power_of_light(&stated.dimensions, &own.dimensions).is_some();
        }
        // A size may be written to a few digits.
        let is_as_large = stated
            .size
            .is_none_or(|size| (size / own.size - 1.0).abs() < 1e-5);
        own.dimensions == stated.dimensions && is_as_large
    });
    !fits && recognition.identifications.iter().any(|own| !own.is_guess)
}

/// None unless every base unit of the system is recognised.
fn stated(
    registry: &Registry,
    recognised: &Recognised<'_>,
    placement: &Placement,
) -> Option<Stated> {
    let mut stated = Stated {
        dimensions: Dimensions::zero(recognised.vocabulary.definitions.base_count()),
        size: placement.size.as_ref().map(|size| size.to_f64()),
    };
    for (unit, exponent) in registry.base_unit_powers(&placement.system_dimensions()) {
        let base = &recognised.certain(registry.main_scale(unit?)?)?.candidates[0];
        stated.dimensions = stated.dimensions.times(&base.dimensions, exponent)?;
        stated.size = stated
            .size
            .zip(exponent.to_f64())
            .map(|(size, power)| size * base.size.powf(power));
    }
    Some(stated)
}

fn field(kind: ClueKind) -> Field {
    match kind {
        ClueKind::Confirmation => Field::DefinedAs,
        ClueKind::Uuid | ClueKind::Identifier => Field::Uid,
        ClueKind::UcumCode => Field::UcumCode,
        ClueKind::Name => Field::Name,
        ClueKind::Source => Field::Url,
        ClueKind::Symbol => Field::Symbol,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check;
    use crate::check::testing::*;
    use crate::edit::Version;
    use crate::recognition::Definitions;
    use crate::store::builtin;
    use crate::testing::with_field;

    #[test]
    fn a_symbol_of_a_related_unit_but_not_a_chance_likeness() {
        let unit = |name, symbol| units("a").labelled("a", name, symbol);
        fires(
            &RULE,
            unit("foot of water", "ft"),
            "foot of water",
            "its symbol “ft” stands for foot",
        );
        fires(
            &RULE,
            unit("pound per hour", "lb/min"),
            "pound per hour",
            "minute",
        );
        spares(&RULE, unit("kayser", "K"));
        spares(&RULE, unit("horsepower", "hp_{boiler}"));
    }

    #[test]
    fn a_well_known_unit_with_another_s_symbol() {
        let unit = |name, symbol| units("x1").labelled("x1", name, symbol);
        fires(&RULE, unit("siemens", "G"), "siemens", "gauss");
        spares(&RULE, unit("metric ton", "MT"));
    }

    #[test]
    fn a_name_of_other_dimensions_or_another_size() {
        let placed = |dimensions, size| {
            let system = system_with("a")
                .labelled("m", "metre", "m")
                .labelled("s", "second", "s");
            system
                .labelled("a", "litre", "L")
                .placed("a", dimensions, size)
        };
        fires(
            &RULE,
            placed("[2, 0]", "1"),
            "litre",
            "but the entry states",
        );
        fires(
            &RULE,
            placed("[3, 0]", "1"),
            "litre",
            "but the entry states",
        );
        spares(&RULE, placed("[3, 0]", "0.001"));
    }

    #[test]
    fn a_built_in_unit_whose_label_has_been_changed() {
        let folder = with_field(builtin::folder(), "foot", Field::Symbol, text("in"));
        let found = findings(&RULE, &folder);
        assert!(
            found
                .iter()
                .any(|own| *own.rule == RULE && own.title == "foot"),
            "{found:#?}"
        );
    }

    #[test]
    fn the_defining_registry_s_labels_are_held_against_each_other() {
        let folder = with_field(builtin::folder(), "foot", Field::UcumCode, text("m2"));
        let version = Version::new(folder);
        let definitions = Definitions::new(version.converter.clone());
        let report = check::run(
            &version.folder,
            &version.converter,
            Some(&definitions),
            &Default::default(),
        );
        assert!(
            report
                .active()
                .any(|own| *own.rule == RULE && own.title == "foot")
        );
    }

    #[test]
    fn a_confirmation_that_names_no_unit() {
        let defined_as = |symbol| units("a").on_unit("a", Field::DefinedAs, text(symbol));
        fires(&RULE, defined_as("fut"), "unit a", "“fut”");
        spares(&RULE, defined_as("ft_US"));
    }
}
