//! Which of the built-in units each scale of a registry claims to be.
//!
//! Each of a unit's labels is read on its own, as a product of known units, and is then a *clue*.
//! A word such as “gallon” leaves every variant open, and a qualifier such as “U.S.” narrows them.
//! What all clues allow are the candidates. Nothing here looks at a conversion's factor, except to
//! size the registry's own units when they are parts of its compounds.

mod clues;
mod definitions;
pub mod electromagnetic;
mod factor_text;
mod known;
mod label;
mod measure;
mod parted;
mod reading;
mod term;
#[cfg(test)]
mod tests;
mod vocabulary;
mod words;

pub use clues::{Clue, ClueKind, Identification, Recognition};
pub use definitions::Definitions;
pub use factor_text::FactorText;
pub use measure::{Firmness, Measure};
pub use reading::UnitReading;
use rustc_hash::{FxHashMap, FxHashSet};
pub use vocabulary::Vocabulary;

use crate::model::{EntryId, Field, Registry, ScaleType};
use crate::sorting::Arrange;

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
        for &scale in scales {
            recognised.recognise(registry, scale);
        }
        recognised.learn_own_units(registry, scales);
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

    /// Says whether a label vouches for what the scale is.
    fn recognise(&mut self, registry: &Registry, scale: EntryId) -> bool {
        if let Some(recognition) = Recognition::of(&self.vocabulary, registry, scale) {
            self.by_scale.insert(scale, recognition);
        }
        self.is_vouched_for(scale)
    }

    fn is_vouched_for(&self, scale: EntryId) -> bool {
        self.identifications(scale).iter().any(|own| !own.is_guess)
    }

    /// A unit that has no definition but converts to one that has may be part of further units.
    /// Those have longer names, so they come later.
    fn learn_own_units(&mut self, registry: &Registry, scales: &[EntryId]) {
        let unknown = scales.iter().filter(|&&scale| !self.is_vouched_for(scale));
        let unknown =
            unknown.filter_map(|&scale| Some((scale, &registry[registry.unit_of(scale)?])));
        let mut unknown = Vec::from_iter(unknown);
        unknown.arrange_by_key(|(_, unit)| {
            [Field::Name, Field::Symbol].map(|own| unit.text(own).len())
        });
        let mut learnt = FxHashSet::default();
        for (scale, unit) in unknown {
            // A unit's second scale is not to be held against its first.
            if !learnt.contains(&registry.unit_of(scale))
                && !self.recognise(registry, scale)
                && registry.is_ratio(scale)
                && let Some(measure) = self.measure_by_conversion(registry, scale)
            {
                self.vocabulary.add_own(unit, measure);
                learnt.insert(registry.unit_of(scale));
            }
        }
    }

    fn measure_by_conversion(&self, registry: &Registry, scale: EntryId) -> Option<Measure> {
        let mut conversions = registry.leaving(scale).iter().filter(|own| !own.is_cast);
        conversions.find_map(|conversion| {
            let target = self.certain(conversion.to)?.candidates.first()?;
            let target = target.measure(&self.vocabulary, ScaleType::Ratio)?;
            let function = registry[conversion.id].function().ok()?;
            let line = function.line().filter(|line| line.offset.is_zero())?;
            let factor = Measure {
                allowance: function.rounding_allowance(),
                firmness: Firmness::Own,
                ..Measure::of_number(&line.factor)
            };
            target.times(&factor, 1.into())
        })
    }
}
