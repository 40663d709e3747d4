//! What a user should know about a result.

use smol_str::SmolStr;

use super::token::Token;
use super::unit::Unit;
use crate::model::{Accuracy, EntryId};
use crate::number::{Number, WrapRange};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    /// A step's factor is not a matter of definition.
    RestsOn {
        entry: EntryId,
        accuracy: Accuracy,
    },
    LeapSecondsIgnored,
    /// A calculation had several readings, and this one was taken.
    ReadAs(String),
    /// An unusual reading fits too, and gives another result.
    OtherReading {
        text: String,
        token: Token,
        unit: Box<Unit>,
    },
    /// No aspect was given, and each of these gives the same result.
    HoldsUnder(Vec<EntryId>),
    /// A cast takes something for granted.
    Conditional(EntryId),
    BelowTrueZero(Box<Unit>),
    /// Each side is a ratio of two like quantities, but of other ones.
    UnlikeFractions {
        from: Box<Unit>,
        to: Box<Unit>,
    },
    SuggestedAspect {
        aspect: EntryId,
        relation: EntryId,
    },
    /// A word that the registry lacks counts as a base unit of its own.
    UnregisteredWord(SmolStr),
    OutsideRange {
        value: Number,
        range: WrapRange,
    },
    /// Each of this unit of angle now counts as 1.
    AngleDropped(EntryId),
    AngleAdded,
    NotExpressed {
        scale: EntryId,
        aspect: EntryId,
    },
    /// The result is far from linear over the uncertainties of its inputs.
    NotLinear {
        /// The standard uncertainty with the next terms, if there is a result over all that range.
        estimate: Option<Number>,
        unit: Box<Unit>,
    },
    /// Two inputs are written alike, and count as two quantities.
    LikeInputs(String),
    /// The result is a date or a level, which has no place for it.
    UncertaintyDropped,
    /// A plain number is the argument of a circular function. One without π may be in degrees.
    TakenAsRadians {
        is_doubtful: bool,
    },
    UnusedName(SmolStr),
    /// A word that is this unit's symbol too stands where only a name makes sense.
    NameHidesUnit {
        name: SmolStr,
        unit: Box<Unit>,
    },
    /// `5+-3` is taken for a sum.
    PlusMinusAsSum,
    /// Among names, a word with no value before it is none of them, and stands for this unit.
    BareUnit {
        word: SmolStr,
        unit: Box<Unit>,
    },
    /// What two UCUM codes have in braces is not the same.
    AnnotationsIgnored,
    /// What a cast between two aspects gives, where the one asked for has no source aspect.
    RegisteredCast {
        from: EntryId,
        to: EntryId,
        token: Token,
        unit: Box<Unit>,
    },
}

/// Notes in the order in which they arose, each once.
#[derive(Clone, Debug, Default)]
pub struct Notes(Vec<Note>);

impl Note {
    /// Whether the result may not be what the user meant.
    pub fn is_warning(&self) -> bool {
        match self {
            Self::RestsOn { .. }
            | Self::LeapSecondsIgnored
            | Self::ReadAs(_)
            | Self::HoldsUnder(_)
            | Self::Conditional(_)
            | Self::LikeInputs(_)
            | Self::NameHidesUnit { .. }
            | Self::SuggestedAspect { .. } => false,
            Self::TakenAsRadians { is_doubtful } => *is_doubtful,
            Self::UnregisteredWord(_)
            | Self::OtherReading { .. }
            | Self::BelowTrueZero(_)
            | Self::UnlikeFractions { .. }
            | Self::OutsideRange { .. }
            | Self::AngleDropped(_)
            | Self::AngleAdded
            | Self::NotLinear { .. }
            | Self::UncertaintyDropped
            | Self::UnusedName(_)
            | Self::PlusMinusAsSum
            | Self::BareUnit { .. }
            | Self::AnnotationsIgnored
            | Self::NotExpressed { .. }
            | Self::RegisteredCast { .. } => true,
        }
    }
}

impl Notes {
    pub fn add(&mut self, note: Note) {
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }

    pub fn add_all(&mut self, notes: impl IntoIterator<Item = Note>) {
        for note in notes {
            self.add(note);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Note> {
        self.0.iter()
    }

    pub fn has_warning(&self) -> bool {
        self.iter().any(Note::is_warning)
    }
}

impl IntoIterator for Notes {
    type Item = Note;
    type IntoIter = std::vec::IntoIter<Note>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
