//! The class of a whole change, by the semantic versioning that the register's keepers use.

use super::change::{Change, ChangeType};
use super::consequence::Risk;
use super::files::{Account, FileChange};
use crate::model::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Patch,
    Minor,
    Major,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Self::Patch => "patch",
            Self::Minor => "minor",
            Self::Major => "major",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Patch => "Nothing changes for those who use the registry",
            Self::Minor => "It adds to the registry, and breaks nothing",
            Self::Major => "It can break what relies on the registry",
        }
    }

    pub(super) fn of_change(change: &Change) -> Self {
        let is_addition = change.change_type == ChangeType::Added
            || change
                .consequences
                .iter()
                .any(|own| own.risk() == Risk::Addition);
        if change.is_breaking() || change.brings_error() && change.change_type != ChangeType::Added
        {
            Self::Major
        } else if is_addition && change.kind != Kind::Waiver {
            Self::Minor
        } else {
            Self::Patch
        }
    }

    /// What cannot be read cannot be shown to be harmless.
    pub(super) fn of_file(file: &FileChange) -> Option<Self> {
        match file.account {
            Account::UnreadRows { only_adds: true } => Some(Self::Minor),
            Account::Unreadable | Account::UnreadRows { .. } => Some(Self::Major),
            Account::OtherJson => Some(Self::Patch),
            Account::Entries
            | Account::Supporting
            | Account::OtherFile
            | Account::Respelled
            | Account::LineEnds => None,
        }
    }
}
