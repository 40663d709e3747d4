//! Plants one mistake at a time in the built-in registry, and expects the rules to name it.
//!
//! The comparison with the built-in definitions is left out, because it would make this trivial.

use std::collections::BTreeMap;

use rayon::prelude::*;
use uuid::Uuid;

use super::testing::is_about_care;
use super::*;
use crate::edit::{Edit, Version};
use crate::formula::{Affine, constant};
use crate::model::{EntryId, Field, Kind, Registry, Value};
use crate::number::Number;

#[derive(Clone, Copy, Debug)]
enum Mistake {
    FactorScaled,
    FactorInverted,
    OffsetNegated,
    EndsSwapped,
    WrongPrefix,
    WrongExponent,
}

struct Trial {
    mistake: Mistake,
    id: EntryId,
    edit: Edit,
}

impl Mistake {
    const ALL: [Self; 6] = [
        Self::FactorScaled,
        Self::FactorInverted,
        Self::OffsetNegated,
        Self::EndsSwapped,
        Self::WrongPrefix,
        Self::WrongExponent,
    ];

    /// The edit that makes this mistake in an entry, if the entry has room for it.
    fn edit(self, registry: &Registry, id: EntryId, random: usize) -> Option<Edit> {
        let entry = &registry[id];
        let set = |field, value| Edit::Set { id, field, value };
        match self {
            Self::FactorScaled | Self::FactorInverted | Self::OffsetNegated => {
                let line = entry.function().ok()?.line()?;
                let wrong = self
                    .spoil(line.clone(), random)
                    .filter(|wrong| wrong != line)?;
                Some(Edit::set_function(
                    id,
                    &entry.source().corrected_to(&wrong)?,
                ))
            }
            Self::EndsSwapped => {
                let mapping = registry
                    .mapping(id)
                    .filter(|mapping| mapping.from != mapping.to)?;
                // The end of a cast is a scale together with its aspect.
                let mut pairs = vec![(Field::From, Field::To)];
                if mapping.is_cast {
                    pairs.push((Field::FromAspect, Field::ToAspect));
                }
                let swap = |(left, right)| {
                    [
                        set(left, entry.get(right).clone()),
                        set(right, entry.get(left).clone()),
                    ]
                };
                Some(Edit::several("swap", pairs.into_iter().flat_map(swap)))
            }
            _ if entry.kind() != Kind::Reference => None,
            Self::WrongPrefix => {
                let size = &registry.stated_placement(id)?.size?
                    * &Number::power_of_ten([3, -3, 1][random % 3]);
                Some(set(Field::Prefix, Value::from_fraction(&size)?))
            }
            Self::WrongExponent => {
                let mut dimensions = registry.stated_placement(id)?.dimensions;
                dimensions.0[random % 7] += [1, -1][random / 7 % 2];
                Some(set(Field::Dimensions, Value::text(dimensions.to_string())))
            }
        }
    }

    fn spoil(self, Affine { factor, offset }: Affine, random: usize) -> Option<Affine> {
        Some(match self {
            Self::FactorInverted => Affine {
                factor: factor.recip().ok()?,
                offset,
            },
            Self::OffsetNegated => Affine {
                factor,
                offset: -&offset,
            },
            _ => {
                let by = constant(["10", "1/10", "1000", "2", "1.01", "1/60"][random % 6]).ok()?;
                Affine {
                    factor: &factor * &by,
                    offset,
                }
            }
        })
    }
}

/// A seeded sample of each kind of mistake.
fn trials(registry: &Registry, per_mistake: usize) -> Vec<Trial> {
    let mut trials = Vec::new();
    for mistake in Mistake::ALL {
        let random = |id: EntryId| {
            let seed = format!("{mistake:?} {}", registry[id].identity());
            Uuid::new_v5(&Uuid::NAMESPACE_OID, seed.as_bytes()).as_u128() as u32 as usize
        };
        let shuffled: BTreeMap<_, _> = registry.all().map(|(id, _)| (random(id), id)).collect();
        let trial = |(random, id)| {
            Some(Trial {
                mistake,
                id,
                edit: mistake.edit(registry, id, random)?,
            })
        };
        trials.extend(shuffled.into_iter().filter_map(trial).take(per_mistake));
    }
    trials
}

/// What was reported instead, if neither the planted entry nor its inverse was blamed.
fn miss(base: &Version, Trial { mistake, id, edit }: &Trial) -> Option<String> {
    let (registry, mut folder) = (base.registry(), base.folder.clone());
    edit.apply(&mut folder).unwrap();
    let version = Version::new(folder);
    let report = run(
        &version.folder,
        &version.converter,
        None,
        &Progress::default(),
    );
    let inverses = registry
        .mapping(*id)
        .into_iter()
        .flat_map(|mapping| registry.inverses(mapping));
    let mut suspects = inverses.map(|inverse| inverse.id).chain([*id]);
    if suspects.any(|suspect| {
        report
            .about(suspect)
            .any(|finding| !is_about_care(finding.rule))
    }) {
        return None;
    }
    let grave = report
        .active()
        .filter(|finding| finding.rule.severity != Severity::Note);
    let found: Vec<_> = grave
        .map(|finding| format!("{} {}", finding.rule.name, finding.title))
        .collect();
    Some(format!("{mistake:?} in {}: {found:?}", registry.name(*id)))
}

fn expect_99_percent(per_mistake: usize) {
    let base = Version::builtin();
    let trials = trials(base.registry(), per_mistake);
    let missed: Vec<_> = trials
        .par_iter()
        .filter_map(|trial| miss(base, trial))
        .collect();
    let (tried, caught) = (trials.len(), trials.len() - missed.len());
    println!("{caught} of {tried} mistakes were blamed on the right entry; missed: {missed:#?}");
    assert!(tried >= per_mistake.min(2000) && missed.len() * 100 <= tried);
}

#[test]
fn a_sample_of_planted_mistakes_is_caught() {
    expect_99_percent(8);
}

#[test]
#[ignore = "takes minutes"]
fn every_planted_mistake_is_tried() {
    expect_99_percent(usize::MAX);
}
