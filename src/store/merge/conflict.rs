//! The three versions in a merge, what they disagree on, and who wins.

use std::collections::BTreeMap;

use crate::model::{EntryId, Field};

/// Something as it was originally, as we have it and as they have it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sides<T> {
    pub base: T,
    pub ours: T,
    pub theirs: T,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Winner {
    #[default]
    Mine,
    Theirs,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decisions {
    /// By the key of the conflict.
    pub each: BTreeMap<String, Winner>,
    /// For the others. Without one they are open, and mine stands in.
    pub rest: Option<Winner>,
    is_swapped: bool,
}

#[derive(Clone, Debug)]
pub struct Conflict {
    /// The same in every run of one merge. Conflicts that one decision settles share it.
    pub key: String,
    pub path: String,
    /// How the row is cited, if the conflict is in one.
    pub row: Option<String>,
    pub ids: Sides<Option<EntryId>>,
    pub disputed: Disputed,
    /// What is disputed, as each side writes it. None where a side lacks it.
    pub values: Sides<Option<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Disputed {
    /// One side has deleted it. The other has changed it, or has these new users of it.
    Existence { users: Vec<EntryId> },
    /// Fields that only make sense together.
    Fields(Vec<Field>),
    /// A JSON pointer.
    Key(String),
    /// A file that cannot be taken apart.
    File,
}

impl<T> Sides<T> {
    pub fn map<U>(self, mut map: impl FnMut(T) -> U) -> Sides<U> {
        Sides {
            base: map(self.base),
            ours: map(self.ours),
            theirs: map(self.theirs),
        }
    }

    pub fn each_ref(&self) -> Sides<&T> {
        Sides {
            base: &self.base,
            ours: &self.ours,
            theirs: &self.theirs,
        }
    }

    pub fn zip<U>(self, other: Sides<U>) -> Sides<(T, U)> {
        Sides {
            base: (self.base, other.base),
            ours: (self.ours, other.ours),
            theirs: (self.theirs, other.theirs),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        [&self.base, &self.ours, &self.theirs].into_iter()
    }

    pub fn of(&self, winner: Winner) -> &T {
        match winner {
            Winner::Mine => &self.ours,
            Winner::Theirs => &self.theirs,
        }
    }

    /// The side that has the merged value, unless both have changed it, and differently.
    pub(super) fn plain_winner(&self, is_same: impl Fn(&T, &T) -> bool) -> Option<Winner> {
        if is_same(&self.theirs, &self.base) || is_same(&self.ours, &self.theirs) {
            Some(Winner::Mine)
        } else {
            is_same(&self.ours, &self.base).then_some(Winner::Theirs)
        }
    }

    /// As the other side sees them.
    pub fn swapped(self) -> Self {
        Self {
            base: self.base,
            ours: self.theirs,
            theirs: self.ours,
        }
    }
}

impl Winner {
    pub fn other(self) -> Self {
        match self {
            Self::Mine => Self::Theirs,
            Self::Theirs => Self::Mine,
        }
    }
}

impl Decisions {
    pub fn all(rest: Option<Winner>) -> Self {
        Self {
            rest,
            ..Self::default()
        }
    }

    pub fn of(&self, key: &str) -> Option<Winner> {
        self.each.get(key).copied().or(self.rest)
    }

    pub(super) fn winner(&self, key: &str) -> Winner {
        let winner = self.of(key).unwrap_or_default();
        if self.is_swapped {
            winner.other()
        } else {
            winner
        }
    }

    pub(super) fn swapped(&self) -> Self {
        Self {
            is_swapped: true,
            ..self.clone()
        }
    }
}

impl Conflict {
    pub(super) fn swapped(self) -> Self {
        Self {
            ids: self.ids.swapped(),
            values: self.values.swapped(),
            ..self
        }
    }
}
