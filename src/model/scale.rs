//! Scales with their links followed, and their place in a unit system.

use super::{Dimensions, EntryId, ScaleType, Value};
use crate::formula::{FormulaError, constant};
use crate::number::{DecimalSign, Number, WrapRange, read_number};

/// What the converter and the checks need to know of a scale.
#[derive(Clone, Debug)]
pub struct Scale {
    pub reference: Option<EntryId>,
    pub scale_type: Option<ScaleType>,
    pub is_systematic: bool,
    pub placement: Option<Placement>,
}

/// Where a unit stands in a unit system.
#[derive(Clone, Debug)]
pub struct Placement {
    /// The reference or scale that states it.
    pub stated_by: EntryId,
    pub system: EntryId,
    pub dimensions: Dimensions,
    /// How many coherent units it is, where that is stated.
    pub size: Option<Number>,
    pub prefixed: Option<Prefixed>,
}

/// What a unit is a prefixed form of.
#[derive(Clone, Debug)]
pub struct Prefixed {
    /// A reference.
    pub root: EntryId,
    pub factor: Number,
}

/// Exponents of the base units of one system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SystemDimensions {
    pub system: EntryId,
    pub exponents: Dimensions,
}

impl Scale {
    pub fn is_ratio(&self) -> bool {
        self.scale_type == Some(ScaleType::Ratio)
    }
}

impl Placement {
    pub fn is_coherent(&self) -> bool {
        self.size.as_ref().is_some_and(Number::is_one)
    }

    pub fn has_dimensions_of(&self, other: &Self) -> bool {
        self.system == other.system && self.dimensions == other.dimensions
    }

    /// False if the size is not stated.
    pub fn is_as_large_as(&self, other: &Self) -> bool {
        self.has_dimensions_of(other) && self.size.is_some() && self.size == other.size
    }

    pub fn system_dimensions(&self) -> SystemDimensions {
        SystemDimensions {
            system: self.system,
            exponents: self.dimensions.clone(),
        }
    }
}

/// Registries write bounds loosely, as `2*pi` as well as `2*number.pi`.
pub fn read_range(bounds: &Value) -> Result<WrapRange, FormulaError> {
    let bound = |text| {
        constant(text).or_else(|error| read_number(text, DecimalSign::Point).map_err(|_| error))
    };
    Ok(WrapRange {
        low: bound(bounds.item(0).as_str())?,
        high: bound(bounds.item(1).as_str())?,
    })
}
