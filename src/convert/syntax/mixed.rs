//! One quantity in several units: `5 ft 3 in`, `1h30min`, `5'-3 1/2"`, `12°30′15″`.

use super::cursor::{digit_count, mark_length};
use super::number::Position;
use super::parser::Parser;
use super::tree::Portion;
use crate::convert::choices::Likelihood::Plain;

const DEGREES: [char; 3] = ['°', 'º', '˚'];

impl<'t> Parser<'_, 't> {
    /// Passes a mixed quantity, if one starts at the cursor.
    pub(super) fn portions(&mut self) -> Option<Vec<Portion<'t>>> {
        let (portions, end) = self.peek(|parser| {
            let mut portions = vec![parser.portion()?];
            let is_tight = portions[0].value.end == portions[0].unit.start;
            let mut end = parser.cursor;
            while let Some(next) = parser.further_portion(portions.last()?, is_tight) {
                portions.push(next);
                end = parser.cursor;
            }
            Some((portions, end))
        })?;
        // In `5m2K/W` the digit was an exponent after all.
        let goes_on_as_unit = match end.rest().strip_prefix(['/', '·', '⋅']) {
            Some(rest) => self.starts_unit(rest),
            None => end
                .rest()
                .starts_with(|c: char| "^²³".contains(c) || c.is_ascii_digit()),
        };
        if portions.len() < 2 || goes_on_as_unit {
            return None;
        }
        self.cursor = end;
        Some(portions)
    }

    fn further_portion(&mut self, last: &Portion<'t>, is_tight: bool) -> Option<Portion<'t>> {
        let follows_degrees = last.unit.text().starts_with(DEGREES);
        let follows_mark = mark_length(last.unit.text()) > 0;
        let hyphen = self.cursor.at;
        let has_hyphen = match follows_mark {
            true => self.cursor.eat_after_space(&["-"]),
            false => !follows_degrees && self.cursor.eat(&["-"]),
        };
        self.cursor.skip_space();
        let gap = self.cursor.since(hyphen).text();
        if digit_count(self.cursor.rest()) == 0 {
            return None;
        }
        let next = self.portion()?;
        // Digits against a word are its exponent, as in `5 m2 s`, unless nothing is spaced at all.
        let is_all_tight = is_tight && next.value.end == next.unit.start;
        let is_joined = if !has_hyphen {
            !gap.is_empty() || follows_mark || follows_degrees || is_all_tight
        } else if next.unit.text() == last.unit.text() || !(follows_mark || gap == "-") {
            false
        } else {
            // Drawings write `5'-3"`. Spaced, or between words, the hyphen may as well subtract.
            (follows_mark && gap == "-") || self.decides(next.value.start, Plain, Plain)
        };
        is_joined.then_some(next)
    }

    fn portion(&mut self) -> Option<Portion<'t>> {
        let value = self.number(Position::Portion)?;
        self.cursor.skip_space();
        let rest = self.cursor.rest();
        let letters = rest.find(|c: char| !c.is_alphabetic() && c != '_' && !DEGREES.contains(&c));
        let unit = self.cursor.take(match mark_length(rest) {
            0 => letters.unwrap_or(rest.len()),
            length => length,
        });
        let is_unit = !["", "to", "x"].contains(&unit.text());
        is_unit.then_some(Portion { value, unit })
    }
}
