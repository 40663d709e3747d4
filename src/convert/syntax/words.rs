//! The part that a word plays: a unit, a name, or what announces the target.

use super::coverage;
use super::cursor::{digit_count, first_word};
use super::parser::{Parser, Setting};
use super::tree::MathFunction;
use super::uri;
use crate::convert::choices::{Doubt, Likelihood};

const PREPOSITIONS: [&str; 2] = ["in", "as"];
/// After one of these, `in` is the inch.
const UNIT_GOES_ON: [&str; 3] = ["per", "squared", "cubed"];

impl<'t> Parser<'_, 't> {
    /// Whether the first thing in `text`, inside any brackets and roots, could name a unit.
    pub(super) fn starts_unit(&mut self, text: &'t str) -> bool {
        if coverage::starts_with_mark(text) {
            return false;
        }
        let mut text = text.trim_start_matches(['(', ' ', '√']);
        while let Some(inner) = text.strip_prefix("sqrt(") {
            text = inner.trim_start_matches(['(', ' ', '√']);
        }
        let is_alone = self.setting == Setting::Unit;
        match first_word(text) {
            "" => text.starts_with('"') || uri::starts_address(text),
            "to" | "TO" | "To" | "since" | "π" => false,
            word if digit_count(word) > 0 => false,
            _ if is_alone => true,
            "pi" => false,
            word if self.names.contains(&word) => !self.is_name_after_value(text),
            _ => {
                MathFunction::called_at(text).is_none()
                    && !self.is_times_sign(text)
                    && !self.is_preposition(text)
            }
        }
    }

    /// Passes `to`, an arrow, or an `in` or `as` that this reading takes for the same.
    pub(super) fn eat_target_mark(&mut self) -> bool {
        let rest = self.cursor.rest().trim_start();
        let word = first_word(rest);
        if word.eq_ignore_ascii_case("to") || self.is_preposition(rest) {
            self.cursor.eat_after_space(&[word])
        } else {
            self.cursor.eat_after_space(&["→", "->"])
        }
    }

    /// Whether `text` starts with the x of `3 x 4`. That of `0x10` is none.
    pub(super) fn is_times_sign(&self, text: &str) -> bool {
        let before = self.cursor.before(text).passed();
        let is_hexadecimal = before.trim_start_matches(['+', '-', ' ']) == "0";
        let precedes_number = text
            .strip_prefix('x')
            .is_some_and(|rest| digit_count(rest.trim_start()) > 0);
        precedes_number && !is_hexadecimal && !self.names.contains(&first_word(text))
    }

    /// With `m = 2 kg`, the m of `3 m` may still be the metre.
    fn is_name_after_value(&mut self, text: &'t str) -> bool {
        let word = first_word(text);
        if !self.vocabulary.is_unit(word) {
            return true;
        }
        // If the m of `3 m/s` were a name, the second would be left without a value.
        let is_exponent = |c: char| c.is_numeric() || "^-⁻".contains(c);
        let after = text[word.len()..].trim_start_matches(is_exponent);
        let next = after.strip_prefix(['/', '·', '⋅']).map(first_word);
        if next.is_some_and(|next| !self.names.contains(&next) && self.vocabulary.is_unit(next)) {
            return false;
        }
        let doubt = Doubt::Grammar(self.cursor.start_of(text));
        self.choices.either(doubt, self.setting == Setting::Result)
    }

    /// Whether `text` starts with an `in` or `as` that stands for `to`, and is not the inch or the
    /// attosecond.
    fn is_preposition(&mut self, text: &'t str) -> bool {
        let word = first_word(text);
        if !PREPOSITIONS.contains(&word) {
            return false;
        }
        let (at_word, target) = (self.cursor.before(text), text[word.len()..].trim_start());
        let before = at_word.passed().trim_end();
        let stands_apart = (before.len() < at_word.at || before.ends_with(')'))
            && word.len() + target.len() < text.len();
        let follows_operand =
            !before.is_empty() && !before.ends_with(|c| "+-−*×·⋅/^(=<>;".contains(c));
        let follows_number = before.ends_with(|c: char| c.is_numeric())
            && !before
                .trim_end_matches(char::is_numeric)
                .ends_with(char::is_alphabetic);
        let next = first_word(target);
        let goes_on_as_unit = UNIT_GOES_ON.contains(&next)
            || target.starts_with("/ ")
            || (follows_number && self.vocabulary.is_unit(&format!("{word} {next}")));
        if !stands_apart || !follows_operand || goes_on_as_unit {
            return false;
        }
        if self.setting == Setting::Result && self.is_unit_to_the_end(target) {
            // In `6 m²/3 in in ft`, either may be the one.
            let mut further = target.split_whitespace().rev().skip(1);
            return match further.any(|word| PREPOSITIONS.contains(&word)) {
                true => self.decides(at_word.at, Likelihood::LessLikely, Likelihood::Plain),
                false => self.decides(at_word.at, Likelihood::Plain, Likelihood::Unconfirmed),
            };
        }
        // `10 V in mV * 3` is no product with the inch in it, unless a target says so.
        if !follows_number && self.vocabulary.is_unit(next) && !PREPOSITIONS.contains(&next) {
            self.choices.demote(Likelihood::Unconfirmed);
        }
        false
    }

    fn is_unit_to_the_end(&mut self, text: &'t str) -> bool {
        self.peek(|parser| {
            parser.cursor = parser.cursor.before(text);
            parser.unit_to_the_end().is_ok()
        })
    }
}
