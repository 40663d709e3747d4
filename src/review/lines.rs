//! The lines of a line diff.

use similar::{DiffOp, DiffTag};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Kept,
    Removed,
    Added,
}

#[derive(Clone, Debug)]
pub struct DiffLine<T> {
    pub fate: Fate,
    pub text: T,
}

impl Fate {
    /// What a patch puts before the line.
    pub fn mark(self) -> char {
        match self {
            Self::Kept => ' ',
            Self::Removed => '-',
            Self::Added => '+',
        }
    }
}

/// The lines that some operations cover.
pub fn of_operations<T: Clone>(operations: &[DiffOp], old: &[T], new: &[T]) -> Vec<DiffLine<T>> {
    let mut lines = Vec::new();
    let mut push = |fate, texts: &[T]| {
        lines.extend(texts.iter().map(|text| DiffLine {
            fate,
            text: text.clone(),
        }));
    };
    for operation in operations {
        if operation.tag() == DiffTag::Equal {
            push(Fate::Kept, &old[operation.old_range()]);
        } else {
            push(Fate::Removed, &old[operation.old_range()]);
            push(Fate::Added, &new[operation.new_range()]);
        }
    }
    lines
}
