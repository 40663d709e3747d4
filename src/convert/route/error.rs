//! Why there is no plan from one unit to another.

use smol_str::SmolStr;

use crate::convert::read::LookupError;
use crate::convert::request::Intent;
use crate::convert::unit::{Term, Unit};
use crate::model::{EntryId, SystemDimensions};
use crate::number::ArithmeticError;

/// The goal that was not reached.
#[derive(Clone, Debug)]
pub struct Ends {
    pub action: Intent,
    pub source: Unit,
    pub target: Unit,
    pub aspect: Option<EntryId>,
    pub to_aspect: Option<EntryId>,
}

#[derive(Clone, Debug)]
pub enum RouteError {
    /// Nothing joins the two. [`obstacle`](super::obstacle) looks into why.
    NoRoute(Box<Ends>),
    DifferentDimensions {
        ends: Box<Ends>,
        from: SystemDimensions,
        to: SystemDimensions,
    },
    /// The two sides differ in a word that is not in the registry.
    DifferentThings {
        ends: Box<Ends>,
        word: SmolStr,
    },
    DifferentAngles(Box<Ends>),
    InstantAndDuration,
    /// Named terms have equal dimensions, but do not convert to each other.
    RivalTerms {
        from: EntryId,
        to: EntryId,
    },
    /// Each side is a ratio of two like quantities, but of other ones.
    UnlikeRatios(Box<Ends>),
    NotARatioScale(EntryId),
    /// The scale leads to no systematic one, or only under the aspect given here.
    NoDescent {
        scale: EntryId,
        aspect: Option<EntryId>,
    },
    MixedSystems(Box<Unit>),
    ExponentTooLarge,
    CastToCompound,
    BrokenEntry(EntryId),
    UnequalTermCounts,
    UnpairedTerm {
        term: Term,
        target: Box<Unit>,
    },
    StrictPrefix(Term),
    StrictCompound,
    StrictNoEntry(Box<Ends>),
    StrictNoSize(EntryId),
    StrictDifferentSizes(Box<Ends>),
    StrictNoSystematicScale(Box<Unit>),
    Arithmetic(ArithmeticError),
    Lookup(LookupError),
}

impl From<ArithmeticError> for RouteError {
    fn from(error: ArithmeticError) -> Self {
        Self::Arithmetic(error)
    }
}
