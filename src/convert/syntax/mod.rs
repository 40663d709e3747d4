//! Text as a tree.
//!
//! There is one grammar. A line is a calculation with an optional target, a conversion is the
//! simplest such line, and the fields of a request build the same tree. Where the grammar is
//! ambiguous, the parser asks the reading's choices. What only a look-up can tell is left open in
//! the tree, such as whether `per cent` is a name or a division.

mod calculation;
mod coverage;
mod cursor;
pub mod dsi;
mod error;
mod fields;
mod line;
mod measurement;
mod mixed;
mod number;
mod parser;
#[cfg(test)]
mod tests;
pub mod tree;
pub mod ucum;
mod unit;
pub mod uri;
mod words;

pub use cursor::word_length;
pub use error::{DsiProblem, MAX_LENGTH, MAX_TERMS, SyntaxError, SyntaxProblem, UcumProblem};
pub use fields::{fields, unit};
pub use line::line;
pub use measurement::tolerance;
pub use parser::Vocabulary;
