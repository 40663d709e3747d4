//! The scales that the meanings of a word stand for.

use super::lexicon::Meaning;
use crate::model::{EntryId, Field, Registry, ScaleType};
use crate::sorting::Arrange;

/// The most meanings of a word, and scales of a unit, that are considered.
const MAX_CONSIDERED: usize = 32;

/// Which scale is meant by a unit that has one for points and one for differences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    Points,
    Differences,
}

/// A scale that a word may stand for.
#[derive(Clone, Copy)]
pub struct Candidate<'m> {
    pub scale: EntryId,
    pub meaning: &'m Meaning,
    /// The meaning's place among those of the word.
    position: usize,
    system: Option<EntryId>,
    /// Lower for the type of scale that is likelier meant.
    type_rank: u8,
}

impl Preference {
    pub fn differences_if(condition: bool) -> Self {
        if condition {
            Self::Differences
        } else {
            Self::Points
        }
    }
}

/// The one scale that each unit among the meanings stands for.
pub fn choose_scales<'m>(
    registry: &Registry,
    meanings: &'m [Meaning],
    preference: Preference,
) -> Vec<Candidate<'m>> {
    choose(
        registry,
        candidates(registry, meanings, preference),
        |_, _| true,
    )
}

/// The same, except that a unit which is placed in several systems has a scale in each.
pub fn choose_in_every_system<'m>(
    registry: &Registry,
    meanings: &'m [Meaning],
    preference: Preference,
) -> Vec<Candidate<'m>> {
    let compete = |left: &Candidate<'_>, right: &Candidate<'_>| {
        left.system == right.system || left.type_rank != right.type_rank
    };
    choose(
        registry,
        candidates(registry, meanings, preference),
        compete,
    )
}

fn candidates<'m>(
    registry: &Registry,
    meanings: &'m [Meaning],
    preference: Preference,
) -> Vec<Candidate<'m>> {
    let mut candidates = Vec::new();
    for (position, meaning) in meanings.iter().enumerate().take(MAX_CONSIDERED) {
        let scales = match registry.scale(meaning.entry) {
            Some(_) => std::slice::from_ref(&meaning.entry),
            None => registry.scales_of(meaning.entry),
        };
        // The decibel's symbol does not stand for dBm.
        let is_meant =
            |scale: &&EntryId| **scale == meaning.entry || !registry.has_own_symbol(**scale);
        for &scale in scales.iter().filter(is_meant).take(MAX_CONSIDERED) {
            let type_rank = match registry.scale_type(scale) {
                Some(ScaleType::Interval) if preference == Preference::Points => 0,
                Some(ScaleType::Ratio) => 1,
                _ => 2,
            };
            let system = registry.placement(scale).map(|placement| placement.system);
            candidates.push(Candidate {
                scale,
                meaning,
                position,
                system,
                type_rank,
            });
        }
    }
    candidates
}

/// Keeps the best of those candidates of one unit that `compete`.
fn choose<'m>(
    registry: &Registry,
    candidates: Vec<Candidate<'m>>,
    compete: impl Fn(&Candidate<'m>, &Candidate<'m>) -> bool,
) -> Vec<Candidate<'m>> {
    let rank = |candidate: &Candidate<'_>| {
        let is_namesake = registry
            .uid_name(candidate.scale)
            .contains(registry.uid_name(candidate.meaning.entry));
        (
            candidate.type_rank,
            candidate.system.is_none(),
            candidate.system,
            !is_namesake,
            candidate.scale,
        )
    };
    let is_best = |own: &&Candidate<'m>| {
        let is_better = |other: &Candidate<'m>| {
            is_same_unit(registry, own, other) && compete(own, other) && rank(other) < rank(own)
        };
        !candidates.iter().any(is_better)
    };
    let mut chosen: Vec<_> = candidates.iter().filter(is_best).copied().collect();
    chosen.arrange_by_key(|candidate| {
        (
            candidate.system.is_none(),
            candidate.system,
            candidate.position,
        )
    });
    chosen
}

/// Two references with one name are one unit, which a registry has split into points and
/// differences, or by system, or has stated twice. If none of that shows, they are two: a register
/// may call five units “horsepower”.
pub fn is_same_unit(registry: &Registry, left: &Candidate<'_>, right: &Candidate<'_>) -> bool {
    let [own, other] = [left, right].map(|candidate| registry.label_bearer(candidate.scale));
    let name = |bearer: Option<EntryId>| Some(registry[bearer?].text(Field::Name));
    let is_split = || {
        registry.scale_type(left.scale) != registry.scale_type(right.scale)
            || left.system.zip(right.system).is_some_and(|(a, b)| a != b)
    };
    let is_as_large = || {
        let placements = registry
            .placement(left.scale)
            .zip(registry.placement(right.scale));
        placements.is_some_and(|(a, b)| a.is_as_large_as(b))
    };
    left.meaning.entry == right.meaning.entry
        || (name(own) == name(other)
            && left.meaning.prefix == right.meaning.prefix
            && (own == other || is_split() || is_as_large()))
}
