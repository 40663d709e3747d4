//! Text as a tree. Nothing here knows a registry.
//!
//! There is one grammar: a calculation's operands are values with unit expressions. What only the
//! registry can tell is left open in the tree, such as whether `per cent` is a name or a division,
//! and whether `m2` ends in an exponent.

mod calculation;
pub mod coverage;
mod cursor;
pub mod dsi;
mod error;
pub mod line;
mod mixed;
pub mod statements;
#[cfg(test)]
mod tests;
pub mod tree;
pub mod ucum;
mod unit;
pub mod uri;
mod value;

use cursor::Cursor;
pub use cursor::word_length;
pub use error::{DsiProblem, MAX_LENGTH, MAX_TERMS, SyntaxError, SyntaxProblem, UcumProblem};
pub use statements::has_definitions;
use tree::{Expression, Piece, Product};
use unit::Setting;

/// Parses a text that is a unit expression and nothing else.
pub fn unit(text: &str) -> Result<Product<'_>, SyntaxError> {
    let mut cursor = Cursor::new(text)?;
    let product = unit::product(&mut cursor, Setting::Alone)?;
    cursor.skip_space();
    match cursor.rest().chars().next() {
        None => Ok(product),
        Some('0'..='9') => Err(cursor.error(SyntaxProblem::NumberInUnit)),
        Some(other) => Err(cursor.error(SyntaxProblem::Unexpected(other))),
    }
}

/// Whether a text starts with one quantity in several units.
pub fn starts_mixed(text: &str) -> bool {
    Cursor::new(text.trim()).is_ok_and(|mut cursor| mixed::portions(&mut cursor).is_some())
}

/// Parses one statement, without its target. `names` are the words in it that stand for values.
pub fn calculation<'t>(
    statement: Piece<'t>,
    names: &[Piece<'t>],
) -> Result<Expression<'t>, SyntaxError> {
    let starts: Vec<_> = names.iter().map(|name| name.start).collect();
    let mut cursor = Cursor::new(&statement.source[..statement.end])?;
    cursor.at = statement.start;
    calculation::whole(&mut cursor, &starts)
}
