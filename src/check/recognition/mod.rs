//! Which of the built-in units each scale of a registry claims to be.
//!
//! Each of a unit's labels is read on its own, as a product of known units, and is then a *clue*.
//! A word such as “gallon” leaves every variant open, and a qualifier such as “U.S.” narrows them.
//! What all clues allow are the candidates. Nothing here looks at a conversion's factor, except to
//! size the registry's own units when they are parts of its compounds.

mod clues;
mod definitions;
pub mod electromagnetic;
mod factor;
mod known;
mod measure;
mod name;
mod reading;
mod symbol;
#[cfg(test)]
mod tests;
mod ucum;
mod vocabulary;
mod words;

pub use clues::{Clue, ClueKind, Identification, Recognition};
pub use definitions::Definitions;
pub use measure::{Firmness, Measure};
pub use reading::UnitReading;
use rustc_hash::{FxHashMap, FxHashSet};
pub use vocabulary::Vocabulary;

use crate::formula::Affine;
use crate::model::{EntryId, Field, Registry, ScaleType};

/// What a reference's `defined_as` says where the curator has rejected every identification.
pub const REJECTED: &str = "none";

pub struct Recognised<'a> {
    pub vocabulary: Vocabulary<'a>,
    by_scale: FxHashMap<EntryId, Recognition>,
}

/// How a unit was recognised, for showing.
#[derive(Clone, Debug)]
pub struct Identified {
    pub reference: EntryId,
    /// The likeliest first.
    pub candidates: Vec<PossibleUnit>,
    pub clues: Vec<ClueKind>,
    pub is_certain: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PossibleUnit {
    pub name: String,
    /// What confirming it would store. None if it has one of the registry's own units in it.
    pub symbol: Option<String>,
}

impl<'a> Recognised<'a> {
    pub fn new(registry: &Registry, definitions: &'a Definitions, scales: &[EntryId]) -> Self {
        let mut recognised = Self {
            vocabulary: Vocabulary::new(definitions),
            by_scale: FxHashMap::default(),
        };
        recognised.recognise(registry, scales.iter().copied());
        if recognised.learn_own_units(registry, scales) {
            let may_be_compound = |scale: &EntryId| {
                let reference = registry.scale(*scale).and_then(|own| own.reference);
                reference.is_some_and(|id| !recognised.vocabulary.has_own(id))
            };
            let others: Vec<_> = scales.iter().copied().filter(may_be_compound).collect();
            recognised.recognise(registry, others.into_iter());
        }
        recognised
    }

    pub fn of(&self, scale: EntryId) -> Option<&Recognition> {
        self.by_scale.get(&scale)
    }

    pub fn identifications(&self, scale: EntryId) -> &[Identification] {
        self.of(scale).map_or(&[], |own| &own.identifications)
    }

    /// What a scale is beyond doubt, if it is.
    pub fn certain(&self, scale: EntryId) -> Option<&Identification> {
        let mut certain = self
            .identifications(scale)
            .iter()
            .filter(|own| own.is_certain);
        certain.next().filter(|_| certain.next().is_none())
    }

    pub fn identified(&self, reference: EntryId, identification: &Identification) -> Identified {
        Identified {
            reference,
            candidates: identification
                .candidates
                .iter()
                .map(|reading| reading.candidate(&self.vocabulary))
                .collect(),
            clues: identification.clues.clone(),
            is_certain: identification.is_certain,
        }
    }

    fn recognise(&mut self, registry: &Registry, scales: impl Iterator<Item = EntryId>) {
        for scale in scales {
            if let Some(recognition) = Recognition::of(&self.vocabulary, registry, scale) {
                self.by_scale.insert(scale, recognition);
            }
        }
    }

    /// Adds the units that have no definition, but convert to one that has. Says if there are any.
    fn learn_own_units(&mut self, registry: &Registry, scales: &[EntryId]) -> bool {
        let mut learnt = Vec::new();
        for &scale in scales.iter().filter(|&&scale| registry.is_ratio(scale)) {
            let is_guess = |own: &Recognition| own.clues.iter().all(|clue| !clue.vouches);
            if self.of(scale).is_none_or(is_guess)
                && let Some(reference) = registry.scale(scale).and_then(|own| own.reference)
                && registry[reference]
                    .text(Field::Symbol)
                    .chars()
                    .all(symbol::is_plain)
                && let Some(measure) = self.measure_by_conversion(registry, scale)
            {
                learnt.push((reference, measure));
            }
        }
        let has_learnt = !learnt.is_empty();
        // An own unit takes over its symbol, unless the registry has the defined unit as well.
        let symbol = |reference: EntryId| registry[reference].text(Field::Symbol);
        let defined = scales.iter().filter(|&&id| self.certain(id).is_some());
        let defined = defined.filter_map(|&id| registry.scale(id)?.reference);
        let kept: FxHashSet<_> = defined.map(symbol).collect();
        for &(reference, _) in &learnt {
            if !kept.contains(symbol(reference)) {
                self.vocabulary.forget_symbol(symbol(reference));
            }
        }
        for (reference, measure) in learnt {
            self.vocabulary.add_own(registry, reference, measure);
        }
        has_learnt
    }

    fn measure_by_conversion(&self, registry: &Registry, scale: EntryId) -> Option<Measure> {
        let mut conversions = registry.leaving(scale).iter().filter(|own| !own.is_cast);
        conversions.find_map(|conversion| {
            let target = self.certain(conversion.to)?.candidates.first()?;
            let target = target.measure(&self.vocabulary, ScaleType::Ratio)?;
            let function = registry[conversion.id].function().ok()?;
            let line = function.line().filter(|line| line.offset.is_zero())?;
            Some(Measure {
                size: line.factor.to_f64() * target.size,
                line: Affine::scaling(&line.factor * &target.line.factor),
                allowance: function.rounding_allowance() + target.allowance,
                firmness: Firmness::Own,
                dimensions: target.dimensions,
            })
        })
    }
}
