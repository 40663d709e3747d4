//! The state that all parts of the grammar share.

use super::cursor::Cursor;
use super::error::{SyntaxError, SyntaxProblem};
use crate::convert::choices::{Choices, Doubt, Likelihood};

/// What the grammar needs to know of a registry, whose symbols can have any shape.
pub trait Vocabulary {
    /// Whether a word is the symbol or the name of a unit.
    fn is_unit(&self, word: &str) -> bool;
    /// Whether a text stands for one unit whatever is in it, as `% (w/v)` does.
    fn is_whole_unit(&self, text: &str) -> bool;
    /// Whether a text stands for a unit without dimensions, such as `%`, `rad` or `µV/V`.
    fn is_dimensionless(&self, text: &str) -> bool;
}

/// What the text that is being parsed is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// A unit and nothing else.
    Unit,
    /// A value whose unit is given elsewhere.
    Value,
    /// The statement that gives a name its value.
    Definition,
    /// The last statement of a line, which may have a target.
    Result,
}

pub struct Parser<'p, 't> {
    pub cursor: Cursor<'t>,
    pub setting: Setting,
    pub vocabulary: &'p dyn Vocabulary,
    pub choices: &'p mut Choices,
    /// The names that have been defined so far.
    pub names: Vec<&'t str>,
    depth: usize,
}

impl<'p, 't> Parser<'p, 't> {
    pub fn new(
        cursor: Cursor<'t>,
        setting: Setting,
        vocabulary: &'p dyn Vocabulary,
        choices: &'p mut Choices,
    ) -> Self {
        Self {
            cursor,
            setting,
            vocabulary,
            choices,
            names: Vec::new(),
            depth: 0,
        }
    }

    /// Parses a part that may hold its own kind, up to a depth of `limit`.
    pub fn nested<T>(
        &mut self,
        limit: usize,
        part: impl FnOnce(&mut Self) -> Result<T, SyntaxError>,
    ) -> Result<T, SyntaxError> {
        if self.depth >= limit {
            return Err(self.cursor.error(SyntaxProblem::TooDeep { limit }));
        }
        self.depth += 1;
        let parsed = part(self);
        self.depth -= 1;
        parsed
    }

    /// Parses a part whose depth counts from zero, as that of a unit does.
    pub fn unnested<T>(&mut self, part: impl FnOnce(&mut Self) -> T) -> T {
        let depth = std::mem::take(&mut self.depth);
        let parsed = part(self);
        self.depth = depth;
        parsed
    }

    /// Parses ahead, and leaves the cursor where it was.
    pub fn peek<T>(&mut self, part: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.cursor;
        let parsed = part(self);
        self.cursor = start;
        parsed
    }

    /// Settles a doubt about the byte `at`. Yes and no are as likely as is given here.
    pub fn decides(&mut self, at: usize, yes: Likelihood, no: Likelihood) -> bool {
        let mut options = [(true, yes), (false, no)];
        if no < yes {
            options.reverse();
        }
        self.choices.choose(Doubt::Grammar(at), &options)
    }
}
