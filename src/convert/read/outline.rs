//! The structure of a unit expression, whatever its words may stand for.

use std::iter;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use num_rational::Rational32;

use super::Reader;
use crate::convert::choices::explore;
use crate::convert::network::Network;
use crate::convert::request::UnitSyntax;
use crate::convert::syntax;
use crate::model::Registry;

/// A word of a unit expression, with the power that the grammar gives it.
pub struct RaisedWord {
    pub span: Range<usize>,
    pub exponent: Rational32,
}

/// The words of each reading, the likeliest first. There is none if the text breaks the grammar.
pub fn outlines(text: &str) -> Vec<Vec<RaisedWord>> {
    static KNOWING_NO_UNIT: LazyLock<Reader> = LazyLock::new(|| {
        let registry = Registry::new(iter::empty(), || &[], None);
        Reader::new(Arc::new(Network::new(Arc::new(registry))))
    });
    let reader = &*KNOWING_NO_UNIT;
    let Ok(written) = syntax::unit(text, UnitSyntax::Ordinary, reader) else {
        return Vec::new();
    };
    let readings = explore(false, |choices| reader.mentions(written.factors(), choices));
    let words = |mentions: Vec<super::Mention<'_>>| {
        Vec::from_iter(mentions.iter().map(|mention| RaisedWord {
            span: mention.word.span(),
            exponent: mention.exponent,
        }))
    };
    let understood = readings
        .into_iter()
        .filter_map(|reading| reading.outcome.ok());
    understood
        .map(words)
        .filter(|words| !words.is_empty())
        .collect()
}
