//! What a user should know about a result.

use smol_str::SmolStr;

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
    /// No aspect was given, and each of these gives the same result.
    HoldsUnder(Vec<EntryId>),
    /// A cast takes something for granted.
    Conditional(EntryId),
    BelowTrueZero(Box<Unit>),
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
    /// In a product such as torque times angular velocity, each of this unit counts as 1.
    AngleCountsAsOne(EntryId),
    /// The same where no product calls for it.
    AngleDropped(EntryId),
    AngleAdded,
    NotExpressed {
        scale: EntryId,
        aspect: EntryId,
    },
    /// Two inputs are written alike, and count as two quantities.
    LikeInputs(String),
    /// The result is a date or a level, which has no place for it.
    UncertaintyDropped,
    /// A plain number with π in it, or a ratio, is the argument of a circular function.
    TakenAsRadians,
    UnusedName(SmolStr),
    /// A word that is this unit's symbol too is read as a name.
    NameHidesUnit {
        name: SmolStr,
        unit: Box<Unit>,
    },
    /// What two UCUM codes have in braces is not the same.
    AnnotationsIgnored,
}

/// Notes in the order in which they arose, each once.
#[derive(Clone, Debug, Default)]
pub struct Notes(Vec<Note>);

impl Note {
    /// Whether it is a fact about the result that must not be overlooked. A doubt about what was
    /// meant is no note, but a question.
    pub fn is_warning(&self) -> bool {
        match self {
            Self::RestsOn { .. }
            | Self::LeapSecondsIgnored
            | Self::ReadAs(_)
            | Self::HoldsUnder(_)
            | Self::Conditional(_)
            | Self::LikeInputs(_)
            | Self::NameHidesUnit { .. }
            | Self::TakenAsRadians
            | Self::AngleCountsAsOne(_)
            | Self::SuggestedAspect { .. } => false,
            Self::UnregisteredWord(_)
            | Self::BelowTrueZero(_)
            | Self::OutsideRange { .. }
            | Self::AngleDropped(_)
            | Self::AngleAdded
            | Self::UncertaintyDropped
            | Self::UnusedName(_)
            | Self::AnnotationsIgnored
            | Self::NotExpressed { .. } => true,
        }
    }
}

impl Notes {
    pub fn add(&mut self, note: Note) {
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }

    pub fn retain(&mut self, is_kept: impl FnMut(&Note) -> bool) {
        self.0.retain(is_kept);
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
