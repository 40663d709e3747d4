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

/// The bytes with a line feed for each carriage return and line feed.
pub fn with_line_feeds(bytes: &[u8]) -> Vec<u8> {
    let mut converted = Vec::with_capacity(bytes.len());
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n") {
            Some(text) => converted.extend(text.iter().chain(b"\n")),
            None => converted.extend(line),
        }
    }
    converted
}
