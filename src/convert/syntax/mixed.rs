//! One quantity in several units: `5 ft 3 in`, `1h30min`, `5'-3 1/2"`, `12°30′15″`.

use super::cursor::mark_length;
use super::number::Position;
use super::parser::Parser;
use super::tree::Portion;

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
        let has_hyphen = follows_mark && self.cursor.eat(&["-"]);
        self.cursor.skip_space();
        let is_parted = has_hyphen || self.cursor.at > last.unit.end;
        if !self.cursor.rest().starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let next = self.portion()?;
        // Digits against a word are its exponent, as in `5 m2 s`, unless nothing is spaced at all.
        let is_all_tight = is_tight && next.value.end == next.unit.start;
        // Only feet and inches are joined by a hyphen. `5'-3'` is a subtraction.
        let is_subtraction = has_hyphen && next.unit.text() == last.unit.text();
        let is_joined = is_parted || follows_mark || follows_degrees || is_all_tight;
        (is_joined && !is_subtraction).then_some(next)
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
