//! The words of a definition that may be units, where a list has symbols of its own.

use std::ops::Range;

use crate::convert::{Converter, Unit};

pub struct Word<'t> {
    pub span: Range<usize>,
    pub unit: &'t str,
    /// The digit of `m3`, if that is not part of a symbol.
    power: &'t str,
}

impl Word<'_> {
    pub fn respelt(&self, converter: &Converter, unit: &Unit) -> String {
        let spelt = converter.spell(unit);
        let spelt = if unit.terms.len() > 1 {
            format!("({spelt})")
        } else {
            spelt
        };
        if self.power.is_empty() {
            spelt
        } else {
            format!("{spelt}^{}", self.power)
        }
    }
}

/// A symbol of the list is one word, even if it ends in a digit, as `M2` does. One with spaces or
/// signs in it, such as `gal (US)`, is found where it is all that follows the number.
pub fn of(amount: &str, is_listed: impl Fn(&str) -> bool) -> Vec<Word<'_>> {
    let whole = |span: Range<usize>| Word {
        unit: &amount[span.clone()],
        span,
        power: "",
    };
    if let Some((number, _)) = amount
        .split_once(' ')
        .filter(|(_, unit)| is_listed(unit) && *unit != "1")
    {
        return vec![whole(number.len() + 1..amount.len())];
    }
    let (mut words, mut start) = (Vec::new(), 0);
    for piece in amount.split_inclusive(|c| !is_in_word(c)) {
        let text = piece.trim_end_matches(|c| !is_in_word(c));
        let span = start..start + text.len();
        start += piece.len();
        if !text.is_empty() && !text.starts_with(|c: char| c.is_ascii_digit()) {
            words.push(
                match text
                    .strip_suffix(['2', '3', '4'])
                    .filter(|_| !is_listed(text))
                {
                    Some(unit) => Word {
                        span,
                        unit,
                        power: &text[unit.len()..],
                    },
                    None => whole(span),
                },
            );
        }
    }
    words
}

/// Whether a label is another, or has it as a part.
pub fn has(label: &str, part: &str) -> bool {
    label == part
        || of(label, |word| word == part)
            .iter()
            .any(|word| word.unit == part)
}

fn is_in_word(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || "°%_".contains(c)
}
