//! What the definitions say of a unit that is recognised beyond doubt.

use num_rational::Rational32;
use uuid::Uuid;

use crate::check::fault::NumberFault;
use crate::formula::Affine;
use crate::model::{EntryId, Registry, ScaleType, SystemDimensions};
use crate::recognition::{ClueKind, Firmness, Recognised};
use crate::sorting::Arrange;

/// How a scale leads to a coherent unit.
pub struct Definition {
    pub unit: CoherentUnit,
    pub line: Affine,
    pub allowance: f64,
    dimensions: SystemDimensions,
}

/// A system and its base units' exponents, by UUID, so that two registries can be compared.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct CoherentUnit {
    system: Uuid,
    powers: Vec<(Uuid, Rational32)>,
}

impl Definition {
    /// A conversion between two recognised units has been held against them directly. A definition
    /// is of further use for a stated size in the defining system, and for a way round a unit that
    /// has none.
    pub fn of(registry: &Registry, recognised: &Recognised<'_>, scale: EntryId) -> Option<Self> {
        let identification = recognised.certain(scale)?;
        let mut neighbours = registry
            .mappings_at(scale)
            .flat_map(|own| [own.from, own.to]);
        if identification.clues[0] > ClueKind::UcumCode
            && !neighbours.any(|other| recognised.identifications(other).is_empty())
        {
            return None;
        }
        let vocabulary = &recognised.vocabulary;
        let scale_type = registry
            .scale_type(scale)
            .filter(|own| *own != ScaleType::Bounded)?;
        let measure = identification.candidates[0].measure(vocabulary, scale_type)?;
        if measure.firmness == Firmness::Own {
            return None;
        }
        let dimensions = SystemDimensions {
            system: vocabulary.definitions.system?,
            exponents: measure.dimensions,
        };
        Some(Self {
            unit: CoherentUnit::of(vocabulary.definitions.registry(), &dimensions)?,
            line: measure.line,
            allowance: measure.allowance + measure.firmness.drift(),
            dimensions,
        })
    }

    /// The fault of a unit that states other dimensions than its definition has.
    pub fn other_dimensions(self, recognised: &Recognised<'_>) -> NumberFault {
        NumberFault::DefinedDimensions {
            exponents: self.dimensions.exponents,
            base_symbols: recognised.vocabulary.definitions.base_symbols(),
        }
    }
}

impl CoherentUnit {
    pub fn of(registry: &Registry, dimensions: &SystemDimensions) -> Option<Self> {
        let uuid = |id: EntryId| Some(registry[id].uid()?.uuid);
        let powers = registry.base_unit_powers(dimensions).into_iter();
        let mut powers: Vec<_> = powers
            .map(|(unit, exponent)| Some((uuid(unit?)?, exponent)))
            .collect::<Option<_>>()?;
        powers.arrange();
        Some(Self {
            system: uuid(dimensions.system)?,
            powers,
        })
    }

    /// Dimensions in two different systems say nothing of each other.
    pub fn contradicts(&self, other: &Self) -> bool {
        self.system == other.system && self.powers != other.powers
    }
}
