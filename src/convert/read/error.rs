//! Why a text stands for nothing in the registry, or for too much.

use std::ops::Range;

use smol_str::SmolStr;

use crate::convert::syntax::SyntaxError;
use crate::convert::time::TimeError;
use crate::model::EntryId;
use crate::number::ReadError;

#[derive(Clone, Debug)]
pub enum LookupError {
    Syntax(SyntaxError),
    /// Another error, about these bytes of the text.
    At(Range<usize>, Box<Self>),
    NoUnit,
    UnknownUnit(SmolStr),
    UnknownIdentifier(SmolStr),
    /// Among names, a word that is neither one of them nor a unit.
    UnknownName(SmolStr),
    /// A well-formed code that none of the registry's units answers to.
    UnregisteredCode(SmolStr),
    /// A number or a prefix multiplies a unit whose values are points or levels.
    ScaledPoint(SmolStr),
    /// A Δ stands before a unit that has no scale for differences.
    NoDifferences(SmolStr),
    /// A mark such as `pk` follows a unit that does not express its aspect.
    StrayMark {
        mark: SmolStr,
        unit: SmolStr,
    },
    UnknownAspect(SmolStr),
    SharedAspectName {
        name: SmolStr,
        aspects: Vec<EntryId>,
    },
    UnknownSystem {
        name: SmolStr,
        known: Vec<EntryId>,
    },
    /// The registry has no unit in which to count instants.
    NoSecond,
    NoValue,
    NotALevel {
        text: SmolStr,
        scale: EntryId,
    },
    Number(ReadError),
    Time(TimeError),
}

impl LookupError {
    pub fn at(self, span: Range<usize>) -> Self {
        Self::At(span, Box::new(self))
    }

    /// The bytes of the text that the error is about.
    pub fn span(&self) -> Option<Range<usize>> {
        match self {
            Self::Syntax(error) => Some(error.span.clone()),
            Self::At(span, _) => Some(span.clone()),
            _ => None,
        }
    }

    /// Whether the text could not be read at all, as opposed to being understood and refused.
    pub fn is_unreadable(&self) -> bool {
        match self {
            Self::At(_, error) => error.is_unreadable(),
            Self::SharedAspectName { .. }
            | Self::NoSecond
            | Self::StrayMark { .. }
            | Self::ScaledPoint(_)
            | Self::NoDifferences(_)
            | Self::NotALevel { .. }
            | Self::Number(ReadError::Ambiguous { .. })
            | Self::Time(TimeError::LeapSecond(_)) => false,
            _ => true,
        }
    }
}

impl From<SyntaxError> for LookupError {
    fn from(error: SyntaxError) -> Self {
        Self::Syntax(error)
    }
}

impl From<ReadError> for LookupError {
    fn from(error: ReadError) -> Self {
        Self::Number(error)
    }
}

impl From<TimeError> for LookupError {
    fn from(error: TimeError) -> Self {
        Self::Time(error)
    }
}
