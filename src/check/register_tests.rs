//! Makes each of the mlayer.org register's non-SI units 1 % too large in all of its conversions.
//! Every route then still agrees, so only a definition can tell.

use std::path::Path;

use rayon::prelude::*;

use super::*;
use crate::edit::{Edit, Version};
use crate::formula::{Affine, constant};
use crate::model::{EntryId, Field, Registry};
use crate::store::disk;

/// The conversions and casts of a unit, made as if it were 1 % larger.
fn enlarged(registry: &Registry, reference: EntryId) -> Vec<(EntryId, Edit)> {
    let (scales, by) = (
        registry.scales_of(reference),
        Affine::scaling(constant("101/100").unwrap()),
    );
    let mappings = registry
        .mappings()
        .filter(|own| scales.contains(&own.from) != scales.contains(&own.to));
    let spoil = |mapping: &crate::model::Mapping| {
        let entry = &registry[mapping.id];
        let line = entry.function().ok()?.line()?;
        let wrong = if scales.contains(&mapping.from) {
            by.then(line)
        } else {
            line.then(&by.inverse().ok()?)
        };
        Some((
            mapping.id,
            Edit::set_function(mapping.id, &entry.source().corrected_to(&wrong)?),
        ))
    };
    mappings.filter_map(spoil).collect()
}

#[test]
#[ignore = "needs the corpus, and takes minutes"]
fn nearly_every_unit_of_the_register_that_is_made_too_large_is_noticed() {
    let Some(corpus) = std::env::var_os("MLAYER_CORPUS") else {
        panic!("MLAYER_CORPUS should name the corpus");
    };
    let base = Version::new(disk::read(&Path::new(&corpus).join("mlayer-org-0.3.0")).detached());
    let (registry, before) = (base.registry(), base.check(&Progress::default()));
    let is_grave = |finding: &&Finding| {
        finding.rule.severity != Severity::Note && finding.field == Some(Field::Parameters)
    };
    // A unit that is reported as it stands would be noticed whatever was done to it.
    let is_clean = |edits: &[(EntryId, Edit)]| {
        edits
            .iter()
            .all(|(id, _)| !before.about(*id).any(|own| is_grave(&own)))
    };
    let units = registry
        .of_kind(crate::model::Kind::Reference)
        .filter(|(id, _)| !registry.uid_name(*id).starts_with("si_"));
    let trials = units.map(|(id, _)| (id, enlarged(registry, id)));
    let trials: Vec<_> = trials
        .filter(|(_, edits)| !edits.is_empty() && is_clean(edits))
        .collect();
    let gravest = |(id, edits): &(EntryId, Vec<(EntryId, Edit)>)| {
        let mut folder = base.folder.clone();
        Edit::several("", edits.iter().map(|(_, edit)| edit.clone()))
            .apply(&mut folder)
            .unwrap();
        let report = Version::new(folder).check(&Progress::default());
        let findings = edits
            .iter()
            .flat_map(|(id, _)| report.about(*id))
            .filter(is_grave);
        (
            registry.name(*id),
            findings.map(|own| own.rule.severity).min(),
        )
    };
    let outcomes: Vec<_> = trials.par_iter().map(gravest).collect();
    let with = |severity| -> Vec<_> {
        outcomes
            .iter()
            .filter(|(_, own)| *own == severity)
            .map(|(name, _)| name)
            .collect()
    };
    let (errors, warnings, missed) = (
        with(Some(Severity::Error)),
        with(Some(Severity::Warning)),
        with(None),
    );
    println!(
        "{} errors, {} warnings: {warnings:?}; missed: {missed:?}",
        errors.len(),
        warnings.len()
    );
    assert!(trials.len() > 300 && missed.len() * 100 <= trials.len() * 5);
}
