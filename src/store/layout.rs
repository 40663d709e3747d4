//! The ways in which a registry can be laid out in files, and what each has a place for.
//!
//! The rest of the program sees entries, which the concept layout stores as they are. An mlayer.org
//! layout has a read side, which makes entries of its rows, and a write side, which carries each
//! change of an entry back into rows. A [`Folder`](super::Folder) runs both.

use std::fmt;

use crate::model::{Field, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Concept,
    /// The flat tables of the mlayer.org register, with names for identifiers and with prefixes.
    Org2025,
    /// Its later tables, with pairs of aspects and scales, lists of sources and a manifest.
    Org2026,
}

/// What a layout can do with one field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provision {
    Stored,
    /// It is read, but follows from other cells.
    Derived,
    Lacking,
}

impl Layout {
    pub fn is_tables(self) -> bool {
        self != Self::Concept
    }

    pub fn has_kind(self, kind: Kind) -> bool {
        match kind {
            _ if self == Self::Concept => true,
            Kind::Conversion | Kind::Prefix => self == Self::Org2025,
            _ => kind.is_classic(),
        }
    }

    /// Whether a conversion or cast can do without an aspect.
    pub fn has_no_aspect(self) -> bool {
        self != Self::Org2026
    }

    /// Whether an identifier has a name beside its row's id.
    pub fn has_identifier_names(self) -> bool {
        self != Self::Org2026
    }

    pub fn provision(self, kind: Kind, field: Field) -> Provision {
        use Field as F;
        let (is_old, is_scale) = (self == Self::Org2025, kind == Kind::Scale);
        let is_stored = match field {
            _ if self == Self::Concept => true,
            _ if !self.has_kind(kind) => false,
            F::From | F::To | F::Aspect | F::FromAspect | F::ToAspect => true,
            F::Function | F::Parameters => true,
            _ if kind.is_mapping() => false,
            F::Name | F::Symbol | F::Source => !(is_scale && is_old),
            F::Uid | F::PrefixedRoot | F::PrefixedFactor => is_old,
            F::Reference | F::Basis | F::Factor | F::RecognisedBy => true,
            F::System | F::Dimensions | F::Systematic | F::SystematicInSystem | F::Special => true,
            F::ScaleType | F::Zero => is_scale,
            F::Range => is_scale && is_old,
            F::Aspects | F::RangePoints => !is_old,
            _ => false,
        };
        match field {
            _ if is_stored => Provision::Stored,
            F::Prefix | F::PrefixedRoot | F::PrefixedFactor | F::Uid => Provision::Derived,
            F::Url if self.provision(kind, F::Source) == Provision::Stored => Provision::Derived,
            F::Range if is_scale => Provision::Derived,
            _ => Provision::Lacking,
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Concept => "concept layout",
            Self::Org2025 => "mlayer.org layout of 2025",
            Self::Org2026 => "mlayer.org layout of 2026",
        })
    }
}
