//! Spellings that this program reads, and at which the reference implementation stops.

use rustc_hash::FxHashSet;

use crate::check::audit::{Audit, Check};
use crate::check::fault::{FormulaFault, Remedy, Unloadable};
use crate::check::finding::Repair;
use crate::check::rule::Rule;
use crate::model::{EntryId, Field, Uid};
use crate::store::NO_ASPECT_FILE;
use crate::store::loadable::{
    as_identifier, decimal_exponents, is_identifier, no_aspect_draft, no_aspect_in,
};

pub const RULE: Rule = Rule::warning(
    "not-loadable",
    "Other programs cannot load the registry",
    "The reference implementation reads a systematic scale's exponents, its system's name and base \
     symbols, and every parameter as Python. A fraction among the exponents, a name that is no \
     identifier, or a whole number with a leading zero stops the whole registry from loading there. \
     So does the lack of “no aspect” in aspects/no_aspect.json.",
);

pub const CHECK: Check = Check::new(&[&RULE], run);

fn run(audit: &mut Audit<'_>) {
    if audit.folder.layout().is_tables() {
        return;
    }
    if no_aspect_in(audit.folder).is_none() {
        let fault = FormulaFault::Unloadable(Unloadable::NoAspectFile);
        let is_absent = audit.registry.by_uuid(Uid::NO_ASPECT.uuid).is_none()
            && audit
                .folder
                .file(NO_ASPECT_FILE)
                .is_none_or(|file| file.records().count() == 0);
        let draft = no_aspect_draft().filter(|_| is_absent);
        let repair = draft.map(|draft| Repair::Create(NO_ASPECT_FILE.into(), draft));
        audit
            .raise_for_file(&RULE, NO_ASPECT_FILE, 1, fault)
            .offer(Remedy::AddEntry, repair);
    }
    let (registry, mut seen) = (audit.registry, FxHashSet::default());
    for (scale, _) in registry
        .scales()
        .filter(|(id, _)| registry.is_systematic(*id))
    {
        let Some(placement) = audit.sound_placement(scale) else {
            continue;
        };
        let id = placement.stated_by;
        if seen.insert(id) && registry[id].text(Field::Dimensions).contains('/') {
            let repair = decimal_exponents(registry, id)
                .map(|exponents| Repair::Set(id, Field::Dimensions, exponents));
            audit
                .raise(&RULE, id, FormulaFault::Unloadable(Unloadable::Fraction))
                .in_field(Field::Dimensions)
                .offer(Remedy::Respell, repair);
        }
        if seen.insert(placement.system) {
            examine_system(audit, placement.system);
        }
    }
    for (mapping, _) in audit.sound_functions() {
        let parameters = registry[mapping.id].source().parameters;
        if let Some((_, text)) = parameters
            .into_iter()
            .find(|(_, own)| has_leading_zero(own))
        {
            let fault = FormulaFault::Unloadable(Unloadable::LeadingZero(text));
            audit
                .raise(&RULE, mapping.id, fault)
                .in_field(Field::Parameters);
        }
    }
}

fn examine_system(audit: &mut Audit<'_>, system: EntryId) {
    let registry = audit.registry;
    let fault = |name: &str| FormulaFault::Unloadable(Unloadable::NoIdentifier(name.into()));
    let name = registry[system].text(Field::Name);
    if !is_identifier(name) {
        let repair = as_identifier(name).map(|name| Repair::Set(system, Field::Name, name));
        audit
            .raise(&RULE, system, fault(name))
            .in_field(Field::Name)
            .offer(Remedy::Respell, repair);
    } else if let Some(symbol) =
        (registry.basis_symbols(system).iter()).find(|own| !is_identifier(own))
    {
        audit
            .raise(&RULE, system, fault(symbol))
            .in_field(Field::Basis);
    }
}

/// Python allows one in `01.5` and `1e-06`, and not in `010`.
fn has_leading_zero(parameter: &str) -> bool {
    let joined = parameter
        .to_lowercase()
        .replace("e-", "e")
        .replace("e+", "e");
    let mut numbers = joined.split(|c: char| !c.is_alphanumeric() && c != '.' && c != '_');
    numbers.any(|own| own.starts_with('0') && own.parse::<u128>().is_ok_and(|value| value > 0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;
    use crate::model::Value;
    use crate::testing::{is_about_no_aspect, version_of};

    #[test]
    fn a_half_is_respelt_and_a_third_cannot_be() {
        let with = |dimensions| {
            (system_with("a").placed("a", dimensions, "1")).on_scale(
                "a",
                Field::Systematic,
                Value::Flag(true),
            )
        };
        fires_with_fix(&RULE, with("[1, -5/2]"), "unit a", "a fraction");
        assert!(
            fires(&RULE, with("[1, 1/3]"), "unit a", "a fraction")
                .fix
                .is_none()
        );
        spares(&RULE, with("[1, -2.5]"));
    }

    #[test]
    fn the_entry_for_no_aspect_is_added() {
        let count = |folder: &crate::store::Folder| {
            let report = version_of(folder).check(&Default::default());
            report
                .active()
                .filter(|finding| is_about_no_aspect(finding))
                .count()
        };
        let without = units("a").into();
        let fixed = crate::edit::fix_all(
            &version_of(&without),
            &crate::check::FixKind::ALL,
            &Default::default(),
        )
        .folder;
        assert_eq!([count(&without), count(&fixed)], [1, 0]);
    }

    #[test]
    fn a_system_s_name_and_a_parameter_have_to_be_python() {
        let system = system_with("").set("lab_system", Field::Name, text("cgs-emu"));
        fires_with_fix(&RULE, system, "cgs-emu", "no identifier");
        fires(
            &RULE,
            units("a b").converts(&["a b 2*010"]),
            "a → b",
            "leading zero",
        );
        spares(&RULE, units("a b").converts(&["a b 10*01.5e-06"]));
    }
}
