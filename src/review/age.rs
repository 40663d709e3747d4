//! The two versions in a review.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Age {
    Old,
    New,
}

/// Something as it is in each version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Both<T> {
    pub old: T,
    pub new: T,
}

impl Age {
    pub const ALL: [Self; 2] = [Self::Old, Self::New];
}

impl<T> Both<T> {
    pub fn from_fn(mut of: impl FnMut(Age) -> T) -> Self {
        Self {
            old: of(Age::Old),
            new: of(Age::New),
        }
    }

    pub fn map<U>(self, mut map: impl FnMut(T) -> U) -> Both<U> {
        Both {
            old: map(self.old),
            new: map(self.new),
        }
    }

    pub fn differ(&self) -> bool
    where
        T: PartialEq,
    {
        self.old != self.new
    }
}

impl<T> Both<Option<T>> {
    /// The two values, if each version has one.
    pub fn zip(self) -> Option<Both<T>> {
        Some(Both {
            old: self.old?,
            new: self.new?,
        })
    }

    /// The values that there are, the old one first.
    pub fn present(&self) -> impl DoubleEndedIterator<Item = (Age, &T)> {
        Age::ALL
            .into_iter()
            .filter_map(|age| Some((age, self[age].as_ref()?)))
    }
}

impl<T> Index<Age> for Both<T> {
    type Output = T;

    fn index(&self, age: Age) -> &T {
        match age {
            Age::Old => &self.old,
            Age::New => &self.new,
        }
    }
}

impl<T> IndexMut<Age> for Both<T> {
    fn index_mut(&mut self, age: Age) -> &mut T {
        match age {
            Age::Old => &mut self.old,
            Age::New => &mut self.new,
        }
    }
}
