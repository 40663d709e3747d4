//! A term as it was typed, with the units that it may stand for.

use num_rational::Rational32;

use super::error::LookupError;
use super::lexicon::Meaning;
use crate::convert::syntax::tree::Piece;
use crate::convert::unit::Count;
use crate::model::EntryId;

#[derive(Clone, Debug)]
pub struct Mention<'t> {
    /// Empty if the word is a count, or is not in the registry.
    pub meanings: Vec<Meaning>,
    pub count: Option<Count>,
    pub word: Piece<'t>,
    pub exponent: Rational32,
    pub aspect: Option<EntryId>,
    pub is_qualified: bool,
    /// Whether a Δ before it asks for the scale of differences.
    pub is_difference: bool,
}

impl<'t> Mention<'t> {
    pub fn of(word: Piece<'t>, meanings: Vec<Meaning>) -> Self {
        Self {
            meanings,
            count: None,
            word,
            exponent: 1.into(),
            aspect: None,
            is_qualified: false,
            is_difference: false,
        }
    }

    pub fn of_count(word: Piece<'t>, count: Count, exponent: Rational32) -> Self {
        Self {
            count: Some(count),
            exponent,
            ..Self::of(word, Vec::new())
        }
    }

    pub fn require_known(&self) -> Result<(), LookupError> {
        if self.meanings.is_empty() && self.count.is_none() {
            return Err(LookupError::UnknownUnit(self.word.text().into()).at(self.word.span()));
        }
        Ok(())
    }
}
