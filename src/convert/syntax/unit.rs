//! The grammar of unit expressions: `kg·m²/s²`, `m s-1`, `cc!u-1!n`, `metres per second`.

use num_rational::Rational32;

use super::cursor::{digit_count, first_word, mark_length, word_length};
use super::error::{SyntaxError, SyntaxProblem};
use super::number::Position;
use super::parser::{Parser, Setting};
use super::tree::{Atom, Factor, Joint, Piece, Product, UnitForm, WrittenUnit};
use super::{dsi, uri};
use crate::convert::choices::Likelihood::{Plain, Unconfirmed};
use crate::convert::time;
use crate::number::{DecimalSign, read_number};

const MAX_NESTING: usize = 16;
/// The most characters in a symbol or a name that does not follow the grammar.
const MAX_SYMBOL_LENGTH: usize = 60;

impl<'t> Parser<'_, 't> {
    /// A unit that takes up the rest of the text, as a target does.
    pub(super) fn unit_to_the_end(&mut self) -> Result<WrittenUnit<'t>, SyntaxError> {
        let setting = std::mem::replace(&mut self.setting, Setting::Unit);
        let unit = self.written_unit();
        self.setting = setting;
        let unit = unit?;
        self.cursor.skip_space();
        match self.cursor.rest().chars().next() {
            None => Ok(unit),
            Some('0'..='9') => Err(self.cursor.error(SyntaxProblem::NumberInUnit)),
            Some(other) => Err(self.cursor.error(SyntaxProblem::Unexpected(other))),
        }
    }

    /// The unit that starts at the next character that is not a space, if one does.
    pub(super) fn unit_of_operand(&mut self) -> Result<Option<WrittenUnit<'t>>, SyntaxError> {
        let rest = self.cursor.rest().trim_start();
        let after_one = rest.strip_prefix('1');
        let after_one = after_one.filter(|_| rest.len() < self.cursor.rest().len());
        // The unit one is written out only before an aspect or a target.
        let is_one = after_one.is_some_and(|rest| {
            rest.starts_with(['<', '⟨']) || first_word(rest.trim_start()) == "to"
        });
        let divisor = after_one.unwrap_or(rest).strip_prefix('/');
        if is_one || self.starts_unit(divisor.unwrap_or(rest).trim_start()) {
            self.written_unit().map(Some)
        } else {
            Ok(None)
        }
    }

    fn written_unit(&mut self) -> Result<WrittenUnit<'t>, SyntaxError> {
        self.cursor.skip_space();
        let start = self.cursor;
        let product = self.unnested(Self::factors);
        let parsed_end = product.as_ref().map_or(start.at, |_| self.cursor.at);
        let form = match self.symbol_length(start.rest(), parsed_end - start.at) {
            Some(length) => {
                self.cursor.at = start.at + length;
                UnitForm::Symbol
            }
            None if start.is_at_end() => UnitForm::Symbol,
            None => UnitForm::Product(product?),
        };
        let mut unit = WrittenUnit::new(self.cursor.since(start.at), form);
        if self.cursor.eat_after_space(&["since "]) {
            unit.origin = Some(self.origin()?);
        }
        Ok(unit)
    }

    /// The longest registered symbol or name that `text` starts with and that ends an operand, if
    /// the grammar stops short of its end, after `parsed` bytes.
    fn symbol_length(&self, text: &str, parsed: usize) -> Option<usize> {
        let ends_operand = |rest: &str| match rest.trim_start() {
            "" => true,
            rest if self.setting == Setting::Unit => first_word(rest) == "since",
            rest => {
                rest.starts_with(|c| "+-−*×/±)<>=→".contains(c))
                    || ["to", "in", "as"].contains(&first_word(rest))
            }
        };
        // No symbol has an operator in it that stands apart.
        let is_operator = |at: usize| text[at..].starts_with(['+', '-', '−', '*', '×', '/', '±']);
        let ends = text.char_indices().take(MAX_SYMBOL_LENGTH);
        let ends = ends.take_while(|&(at, c)| c != ' ' || !is_operator(at + 1));
        let ends = ends.filter(|(_, c)| !c.is_whitespace());
        ends.map(|(at, c)| at + c.len_utf8())
            .filter(|&end| end > parsed && ends_operand(&text[end..]))
            // Whether the `-1` of `m-1` is an exponent has been settled.
            .filter(|&end| parsed == 0 || text[parsed..end].parse::<i32>().is_err())
            .filter(|&end| self.vocabulary.is_whole_unit(&text[..end]))
            .last()
    }

    /// The date after `since`.
    fn origin(&mut self) -> Result<Piece<'t>, SyntaxError> {
        self.cursor.skip_space();
        let length = match self.setting {
            Setting::Unit => Some(self.cursor.rest().trim_end().len()),
            _ => time::loose_length_at_start(self.cursor.rest()),
        };
        let length = length.ok_or_else(|| self.cursor.error(SyntaxProblem::ExpectedDate))?;
        let date = self.cursor.take(length);
        self.cursor.eat_after_space(&[time::CALENDAR]);
        Ok(date)
    }

    /// Parses factors for as long as they follow one another.
    fn factors(&mut self) -> Result<Product<'t>, SyntaxError> {
        self.cursor.skip_space();
        let after_one = self.cursor.rest().strip_prefix('1');
        if after_one.is_some_and(|rest| rest.trim_start().starts_with('/')) {
            self.cursor.at += 1;
        }
        let divides = self.cursor.eat_after_space(&["/", "⁄"]);
        let mut factors = vec![self.factor(if divides {
            Joint::Solidus
        } else {
            Joint::Blank
        })?];
        while let Some(factor) = self.further_factor()? {
            factors.push(factor);
        }
        Ok(Product { factors })
    }

    fn further_factor(&mut self) -> Result<Option<Factor<'t>>, SyntaxError> {
        let start = self.cursor.at;
        let joint = self.joint();
        let is_operator = matches!(joint, Joint::Dot | Joint::Star | Joint::Solidus);
        if is_operator && self.setting == Setting::Unit {
            return self.factor(joint).map(Some);
        }
        self.cursor.skip_space();
        let rest = self.cursor.rest();
        if self.starts_unit(rest) || self.count_length() > 0 {
            // A bracket that starts like a unit may go on as arithmetic: `2 m / (s * 3)`.
            let may_be_arithmetic =
                is_operator && (rest.starts_with(['(', '√']) || rest.starts_with("sqrt("));
            match self.factor(joint) {
                Err(_) if may_be_arithmetic => {}
                factor => return factor.map(Some),
            }
        }
        self.cursor.at = start;
        Ok(None)
    }

    fn joint(&mut self) -> Joint {
        let after_hyphen = self.cursor.rest().strip_prefix('-');
        if after_hyphen.is_some_and(|rest| self.is_joined_by_hyphen(rest)) {
            self.cursor.at += 1;
            Joint::Hyphen
        } else if self.cursor.eat_after_space(&["/", "⁄"]) {
            Joint::Solidus
        } else if self.cursor.eat_after_space(&["·", "⋅", "∙", "•", "."]) {
            Joint::Dot
        } else if self.cursor.eat_after_space(&["*", "×"]) {
            Joint::Star
        } else {
            Joint::Blank
        }
    }

    /// A hyphen joins names, as in kilowatt-hours. Before a space or a bracket it may be a minus.
    fn is_joined_by_hyphen(&mut self, rest: &'t str) -> bool {
        let may_be_minus = self.setting != Setting::Unit && word_length(rest) == 0;
        self.starts_unit(rest) && !may_be_minus
    }

    fn factor(&mut self, joint: Joint) -> Result<Factor<'t>, SyntaxError> {
        self.cursor.skip_space();
        let start = self.cursor.at;
        let is_call = self.cursor.rest().starts_with("sqrt(");
        let is_root = self.cursor.eat(if is_call { &["sqrt"] } else { &["√"] });
        let is_difference = self.cursor.eat(&["Δ", "∆", "delta_"]);
        if is_difference && self.cursor.rest().starts_with('(') {
            return Err(self.cursor.error(SyntaxProblem::ExpectedUnit));
        }
        let atom = self.atom()?;
        let mut aspect = self.aspect()?;
        let exponent = self.exponent(self.cursor.since(start))?;
        if exponent.is_some() {
            aspect = self.aspect()?.or(aspect);
        }
        let piece = self.cursor.since(start);
        self.skip_full_stop();
        Ok(Factor {
            joint,
            piece,
            is_root,
            is_difference,
            atom,
            aspect,
            exponent,
        })
    }

    /// The stop of an abbreviation such as `in.`, which joins nothing.
    fn skip_full_stop(&mut self) {
        let after = self.cursor.rest().strip_prefix('.');
        if after.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '/', '-', ')'])) {
            self.cursor.at += 1;
        }
    }

    /// The digits of a whole number that stands before a unit. A calculation divides by it instead.
    fn count_length(&mut self) -> usize {
        let rest = self.cursor.rest();
        let digits = digit_count(rest);
        let after = &rest[digits..];
        let is_exponent = after.starts_with(['e', 'E']) && digit_count(&after[1..]) > 0;
        let may_count = self.setting == Setting::Unit && !is_exponent;
        if may_count && !after.trim_start().starts_with('(') && self.starts_unit(after) {
            digits
        } else {
            0
        }
    }

    fn atom(&mut self) -> Result<Atom<'t>, SyntaxError> {
        let rest = self.cursor.rest();
        if self.cursor.eat(&["("]) {
            self.bracket().map(Atom::Bracket)
        } else if rest.starts_with('\\') {
            dsi::units(&mut self.cursor).map(Atom::Spelt)
        } else if uri::starts_address(rest) {
            uri::units(&mut self.cursor).map(Atom::Spelt)
        } else if mark_length(rest) == 0 && self.cursor.eat(&["\""]) {
            let length = self.cursor.rest().find('"');
            let length =
                length.ok_or_else(|| self.cursor.error(SyntaxProblem::UnclosedQuotation))?;
            let name = self.cursor.take(length);
            self.cursor.at += 1;
            Ok(Atom::Identifier(name))
        } else if rest.starts_with("1<") || rest.starts_with("1⟨") {
            Ok(Atom::One(self.cursor.take(1)))
        } else if self.count_length() > 0 {
            Ok(Atom::Count(self.cursor.take(digit_count(rest))))
        } else if digit_count(rest) > 0 {
            Err(self.cursor.error(SyntaxProblem::NumberInUnit))
        } else if word_length(rest) > 0 && self.starts_unit(rest) {
            Ok(Atom::Word(self.cursor.take(word_length(rest))))
        } else {
            Err(self.cursor.error(SyntaxProblem::ExpectedUnit))
        }
    }

    fn bracket(&mut self) -> Result<Product<'t>, SyntaxError> {
        let inner = self.nested(MAX_NESTING, Self::factors)?;
        self.cursor.skip_space();
        if self.cursor.eat(&[")"]) {
            Ok(inner)
        } else {
            Err(self.cursor.error(SyntaxProblem::UnclosedBracket))
        }
    }

    /// The name in angle brackets, if any follow.
    fn aspect(&mut self) -> Result<Option<Piece<'t>>, SyntaxError> {
        let mut ahead = self.cursor;
        // In a calculation, `<` after a space compares.
        let is_opened = ahead.eat_after_space(&["⟨"])
            || match self.setting {
                Setting::Unit => ahead.eat_after_space(&["<"]),
                _ => ahead.eat(&["<"]),
            };
        if !is_opened
            || !ahead
                .rest()
                .starts_with(|c: char| c.is_alphabetic() || c == '"')
        {
            return Ok(None);
        }
        self.cursor = ahead;
        let mut open_brackets = 1;
        let is_close = |c: char| {
            open_brackets += i32::from("<⟨".contains(c)) - i32::from(">⟩".contains(c));
            open_brackets == 0
        };
        let length = self.cursor.rest().find(is_close);
        let length = length.ok_or_else(|| self.cursor.error(SyntaxProblem::UnclosedAspect))?;
        let name = self.cursor.take(length);
        self.cursor.eat(&[">", "⟩"]);
        Ok(Some(name))
    }

    fn exponent(&mut self, base: Piece<'t>) -> Result<Option<Rational32>, SyntaxError> {
        let start = self.cursor;
        let Some(text) = self.exponent_text(base)? else {
            self.cursor = start;
            return Ok(None);
        };
        self.cursor.eat(&["!n", "!N"]);
        let exponent = read_number(&text, DecimalSign::Point)
            .ok()
            .and_then(|number| number.to_exponent());
        exponent
            .map(Some)
            .ok_or_else(|| start.error(SyntaxProblem::BadExponent))
    }

    fn exponent_text(&mut self, base: Piece<'t>) -> Result<Option<String>, SyntaxError> {
        let raised = self.cursor.take_raised();
        if !raised.is_empty() {
            return Ok(Some(raised));
        }
        if self
            .cursor
            .eat_after_space(&["^", "**", "!u", "!U", "!a", "!A", "!e", "!E"])
        {
            self.cursor.skip_space();
            let text = self.bracketed_number().or_else(|| self.decimal_number());
            if text.is_none() && self.setting == Setting::Unit {
                return Err(self.cursor.error(SyntaxProblem::ExpectedExponent));
            }
            return Ok(text.map(Into::into));
        }
        let (start, is_bracketed) = (self.cursor.at, self.cursor.rest().starts_with('('));
        let text = if is_bracketed {
            self.bracketed_number()
        } else {
            self.whole_number()
        };
        let is_signed = text.is_some_and(|text| !is_bracketed && digit_count(text) == 0);
        if is_signed && self.setting != Setting::Unit && !self.is_signed_exponent(start, base) {
            return Ok(None);
        }
        Ok(text.map(Into::into))
    }

    /// Whether the sign at the byte `sign`, with the digits just passed, is an exponent of the
    /// factor `base`. In `5 m-1 cm` it subtracts, and in `5 W m-1 K-1` it does not.
    fn is_signed_exponent(&mut self, sign: usize, base: Piece<'t>) -> bool {
        let (signed, end) = (self.cursor.since(sign).text(), self.cursor.at);
        let number_end = self.peek(|parser| {
            parser.cursor.at = sign;
            parser.number(Position::Exponent).map(|number| number.end)
        });
        if number_end != Some(end) || signed.chars().count() > 2 {
            return false;
        }
        let rest = self.cursor.rest().trim_start();
        let has_next = !rest.starts_with('(') && self.starts_unit(rest);
        let (word, next) = (first_word(base.text()), first_word(rest));
        let is_dimensionless = |word| self.vocabulary.is_dimensionless(word);
        if has_next && (word == next || is_dimensionless(word) && is_dimensionless(next)) {
            return false;
        }
        let next_has_power = rest[next.len()..].starts_with(['-', '−', '–']);
        if signed.starts_with('+') && has_next && !next_has_power {
            return false;
        }
        let before = base.before().trim_end();
        let follows_unit = before.ends_with(|c: char| c.is_alphabetic() || ".·".contains(c))
            || before
                .trim_end_matches(|c: char| c.is_ascii_digit() || c == '-')
                .ends_with(char::is_alphabetic);
        let is_usual = !signed.starts_with('+') && (!has_next || follows_unit || next_has_power);
        self.decides(sign, if is_usual { Plain } else { Unconfirmed }, Plain)
    }

    fn bracketed_number(&mut self) -> Option<&'t str> {
        let (inner, _) = self
            .cursor
            .rest()
            .strip_prefix(['(', '{'])?
            .split_once([')', '}'])?;
        if inner.is_empty()
            || !inner
                .chars()
                .all(|c| c.is_ascii_digit() || "+-−/. ".contains(c))
        {
            return None;
        }
        self.cursor.at += inner.len() + 2;
        Some(inner)
    }

    fn whole_number(&mut self) -> Option<&'t str> {
        let rest = self.cursor.rest();
        let unsigned = rest.strip_prefix(['-', '−', '–', '+']).unwrap_or(rest);
        match digit_count(unsigned) {
            0 => None,
            digits => Some(
                self.cursor
                    .take(rest.len() - unsigned.len() + digits)
                    .text(),
            ),
        }
    }

    fn decimal_number(&mut self) -> Option<&'t str> {
        let start = self.cursor.at;
        self.whole_number()?;
        self.cursor.at += decimals_length(self.cursor.rest());
        Some(self.cursor.since(start).text())
    }
}

/// The length of a point with its digits.
fn decimals_length(text: &str) -> usize {
    match text.strip_prefix('.').map(digit_count) {
        None | Some(0) => 0,
        Some(digits) => 1 + digits,
    }
}
