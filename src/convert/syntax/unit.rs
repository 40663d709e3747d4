//! The grammar of unit expressions: `kg·m²/s²`, `m s-1`, `cc!u-1!n`, `metres per second`.

use num_rational::Rational32;

use super::cursor::{Cursor, digit_count, mark_length, word_length};
use super::error::{SyntaxError, SyntaxProblem};
use super::tree::{Atom, Factor, Joint, MathFunction, Piece, Product};
use super::{coverage, dsi, uri};
use crate::number::{DecimalSign, read_number};

const MAX_NESTING: usize = 16;

/// What surrounds a unit expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting<'n> {
    Alone,
    /// An operator that no unit follows belongs to the arithmetic. The words that start at these
    /// bytes are names of values.
    InCalculation(&'n [usize]),
}

/// Parses factors for as long as they follow one another.
pub fn product<'t>(
    cursor: &mut Cursor<'t>,
    setting: Setting<'_>,
) -> Result<Product<'t>, SyntaxError> {
    UnitParser {
        cursor,
        setting,
        depth: 0,
    }
    .product()
}

/// Whether the unit of an operand starts at the next character that is not a space.
pub fn follows(cursor: &Cursor<'_>, setting: Setting<'_>) -> bool {
    let rest = cursor.rest().trim_start();
    let is_apart = rest.len() < cursor.rest().len();
    let divisor = rest.strip_prefix('/').or_else(|| {
        if is_apart {
            rest.strip_prefix("1/")
        } else {
            None
        }
    });
    starts_unit(cursor, divisor.unwrap_or(rest).trim_start(), setting)
}

struct UnitParser<'c, 't> {
    cursor: &'c mut Cursor<'t>,
    setting: Setting<'c>,
    depth: usize,
}

impl<'t> UnitParser<'_, 't> {
    fn product(&mut self) -> Result<Product<'t>, SyntaxError> {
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
        let (start, depth) = (self.cursor.at, self.depth);
        let joint = self.joint();
        let is_operator = matches!(joint, Joint::Dot | Joint::Star | Joint::Solidus);
        if is_operator && self.setting == Setting::Alone {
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
        (self.cursor.at, self.depth) = (start, depth);
        Ok(None)
    }

    fn starts_unit(&self, rest: &str) -> bool {
        starts_unit(self.cursor, rest, self.setting)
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
    fn is_joined_by_hyphen(&self, rest: &str) -> bool {
        let may_be_minus = self.setting != Setting::Alone && word_length(rest) == 0;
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
        let exponent = self.exponent()?;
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
    fn count_length(&self) -> usize {
        let rest = self.cursor.rest();
        let digits = digit_count(rest);
        let after = &rest[digits..];
        let is_exponent = after.starts_with(['e', 'E']) && digit_count(&after[1..]) > 0;
        let precedes_unit = !after.trim_start().starts_with('(') && self.starts_unit(after);
        if self.setting == Setting::Alone && precedes_unit && !is_exponent {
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
            dsi::units(self.cursor).map(Atom::Spelt)
        } else if uri::starts_address(rest) {
            uri::units(self.cursor).map(Atom::Spelt)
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
            Ok(Atom::Count(self.cursor.take(self.count_length())))
        } else if digit_count(rest) > 0 {
            Err(self.cursor.error(SyntaxProblem::NumberInUnit))
        } else if word_length(rest) > 0 && self.starts_unit(rest) {
            Ok(Atom::Word(self.cursor.take(word_length(rest))))
        } else {
            Err(self.cursor.error(SyntaxProblem::ExpectedUnit))
        }
    }

    fn bracket(&mut self) -> Result<Product<'t>, SyntaxError> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self
                .cursor
                .error(SyntaxProblem::TooDeep { limit: MAX_NESTING }));
        }
        let inner = self.product()?;
        self.depth -= 1;
        self.cursor.skip_space();
        if self.cursor.eat(&[")"]) {
            Ok(inner)
        } else {
            Err(self.cursor.error(SyntaxProblem::UnclosedBracket))
        }
    }

    /// The name in angle brackets, if any follow.
    fn aspect(&mut self) -> Result<Option<Piece<'t>>, SyntaxError> {
        let mut ahead = *self.cursor;
        // In a calculation, `<` after a space compares.
        let is_opened = ahead.eat_after_space(&["⟨"])
            || match self.setting {
                Setting::Alone => ahead.eat_after_space(&["<"]),
                Setting::InCalculation(_) => ahead.eat(&["<"]),
            };
        if !is_opened
            || !ahead
                .rest()
                .starts_with(|c: char| c.is_alphabetic() || c == '"')
        {
            return Ok(None);
        }
        *self.cursor = ahead;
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

    fn exponent(&mut self) -> Result<Option<Rational32>, SyntaxError> {
        let start = *self.cursor;
        let Some(text) = self.exponent_text()? else {
            *self.cursor = start;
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

    fn exponent_text(&mut self) -> Result<Option<String>, SyntaxError> {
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
            if text.is_none() && self.setting == Setting::Alone {
                return Err(self.cursor.error(SyntaxProblem::ExpectedExponent));
            }
            return Ok(text.map(Into::into));
        }
        let is_bracketed = self.cursor.rest().starts_with('(');
        let text = if is_bracketed {
            self.bracketed_number()
        } else {
            self.whole_number()
        };
        let is_sum = |text: &&str| text.starts_with(['+', '-']) && self.has_begun_value();
        Ok(text.filter(|text| !is_sum(text)).map(Into::into))
    }

    /// Whether the digits just passed start a value of their own, as in `5 m-1 cm` or `5 m-1.5`.
    fn has_begun_value(&self) -> bool {
        let rest = self.cursor.rest();
        let has_unit = self.setting != Setting::Alone
            && self.starts_unit(rest.trim_start())
            && !rest.trim_start().starts_with('(');
        has_unit || decimals_length(rest) > 0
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

/// Whether the first thing in `text`, inside any brackets and roots, could name a unit.
fn starts_unit(cursor: &Cursor<'_>, text: &str, setting: Setting<'_>) -> bool {
    if coverage::starts_with_mark(text) {
        return false;
    }
    let mut text = text.trim_start_matches(['(', ' ', '√']);
    while let Some(inner) = text.strip_prefix("sqrt(") {
        text = inner.trim_start_matches(['(', ' ', '√']);
    }
    if let Setting::InCalculation(names) = setting
        && (names.contains(&cursor.start_of(text)) || MathFunction::called_at(text).is_some())
    {
        return false;
    }
    match &text[..word_length(text)] {
        "" => text.starts_with('"') || uri::starts_address(text),
        "to" | "since" | "π" => false,
        "pi" => setting == Setting::Alone,
        word => digit_count(word) == 0,
    }
}
