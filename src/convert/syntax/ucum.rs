//! The grammar of the Unified Code for Units of Measure, in its case-sensitive form.
//!
//! Unlike people's notation, `/` divides by the next component alone, `.` is the only sign of a
//! product, and what stands in braces counts as 1.

use super::cursor::{Cursor, digit_count};
use super::error::{MAX_TERMS, SyntaxError, SyntaxProblem, UcumProblem};
use super::tree::Piece;
use crate::convert::codes::{self, UcumSymbol};
use crate::convert::unit::Count;
use crate::sorting::Arrange;

const MAX_NESTING: usize = 16;
const MAX_EXPONENT: i32 = 1000;

/// A code as a product of powers.
#[derive(Default)]
pub struct UcumCode<'t> {
    pub powers: Vec<UcumPower<'t>>,
    /// Each with its braces.
    pub annotations: Vec<&'t str>,
}

pub struct UcumPower<'t> {
    pub piece: Piece<'t>,
    pub base: UcumBase,
    pub exponent: i32,
}

pub enum UcumBase {
    Unit(UcumSymbol),
    Count(Count),
}

pub fn parse(text: &str) -> Result<UcumCode<'_>, SyntaxError> {
    let mut parser = UcumParser {
        cursor: Cursor::new(text.trim_end())?,
        code: UcumCode::default(),
    };
    parser.cursor.skip_space();
    let rest = parser.cursor.rest();
    if let Some((at, character)) = rest.char_indices().find(|(_, c)| !c.is_ascii_graphic()) {
        parser.cursor.at += at;
        return Err(parser.error(UcumProblem::Character(character)));
    }
    let is_reciprocal = parser.cursor.eat(&["/"]);
    parser.term(1, is_reciprocal, 0)?;
    match parser.cursor.rest().chars().next() {
        None => Ok(parser.code),
        Some(')') => Err(parser.cursor.error(SyntaxProblem::Unexpected(')'))),
        Some(_) => Err(parser.error(UcumProblem::ExpectedOperator)),
    }
}

pub fn error_in(code: &str) -> Option<SyntaxError> {
    parse(code).err()
}

/// Whether two codes have the same in braces.
pub fn annotated_alike(first: &str, second: &str) -> bool {
    let [first, second] = [first, second].map(|text| {
        let mut annotations = parse(text).unwrap_or_default().annotations;
        annotations.arrange();
        annotations
    });
    first == second
}

struct UcumParser<'t> {
    cursor: Cursor<'t>,
    code: UcumCode<'t>,
}

impl<'t> UcumParser<'t> {
    /// `sign` is −1 within a bracket that divides.
    fn term(&mut self, sign: i32, mut divides: bool, depth: usize) -> Result<(), SyntaxError> {
        loop {
            self.component(if divides { -sign } else { sign }, depth)?;
            divides = self.cursor.eat(&["/"]);
            if !divides && !self.cursor.eat(&["."]) {
                return Ok(());
            }
        }
    }

    fn component(&mut self, sign: i32, depth: usize) -> Result<(), SyntaxError> {
        if depth == MAX_NESTING {
            let limit = MAX_NESTING;
            return Err(self.cursor.error(SyntaxProblem::TooDeep { limit }));
        }
        if self.cursor.eat(&["("]) {
            self.term(sign, false, depth + 1)?;
            if !self.cursor.eat(&[")"]) {
                return Err(self.cursor.error(SyntaxProblem::UnclosedBracket));
            }
        } else if !self.cursor.rest().starts_with('{') {
            let power = self.power(sign)?;
            if self.code.powers.len() == MAX_TERMS {
                return Err(power.piece.error(SyntaxProblem::TooManyTerms));
            }
            self.code.powers.push(power);
        }
        self.annotation()
    }

    fn annotation(&mut self) -> Result<(), SyntaxError> {
        let Some(inner) = self.cursor.rest().strip_prefix('{') else {
            return Ok(());
        };
        let end = inner.find(['{', '}']);
        let end = end.filter(|&end| inner[end..].starts_with('}'));
        let end = end.ok_or_else(|| self.error(UcumProblem::Unclosed('{')))?;
        self.code.annotations.push(self.cursor.take(end + 2).text());
        Ok(())
    }

    fn power(&mut self, sign: i32) -> Result<UcumPower<'t>, SyntaxError> {
        let whole = self.word()?;
        let text = whole.text();
        let problem = |problem| whole.error(SyntaxProblem::Ucum(problem));
        if digit_count(text) == text.len() {
            let count = text.parse().ok().filter(|&count| count > 0);
            return Ok(UcumPower {
                piece: whole,
                base: UcumBase::Count(Count::Whole(
                    count.ok_or_else(|| problem(UcumProblem::BadNumber))?,
                )),
                exponent: sign,
            });
        }
        let symbol = match text.trim_end_matches(|c: char| c.is_ascii_digit()) {
            stem if stem.len() < text.len() => stem.strip_suffix(['+', '-']).unwrap_or(stem),
            stem => stem,
        };
        let exponent = match &text[symbol.len()..] {
            "" => Some(1),
            digits => digits.parse::<i32>().ok(),
        };
        let exponent = exponent.filter(|own| (-MAX_EXPONENT..=MAX_EXPONENT).contains(own));
        let base = match symbol {
            "10*" | "10^" => UcumBase::Count(Count::Whole(10)),
            "[pi]" => UcumBase::Count(Count::Pi),
            _ => UcumBase::Unit(codes::ucum_symbol(symbol).ok_or_else(|| {
                problem(match codes::unprefixable_in(symbol) {
                    Some(atom) => UcumProblem::TakesNoPrefix(atom.into()),
                    None => UcumProblem::UnknownSymbol(symbol.into()),
                })
            })?),
        };
        Ok(UcumPower {
            piece: Piece {
                end: whole.start + symbol.len(),
                ..whole
            },
            base,
            exponent: sign * exponent.ok_or_else(|| whole.error(SyntaxProblem::BadExponent))?,
        })
    }

    /// A symbol with its exponent, or a number. Square brackets may hold any sign.
    fn word(&mut self) -> Result<Piece<'t>, SyntaxError> {
        let start = self.cursor;
        while let Some(next) = self.cursor.rest().chars().next() {
            self.cursor.at += match next {
                '.' | '/' | '(' | ')' | '{' | '}' => break,
                '[' => {
                    let end = self.cursor.rest().find(']');
                    end.ok_or_else(|| self.error(UcumProblem::Unclosed('[')))? + 1
                }
                _ => 1,
            };
        }
        if self.cursor.at == start.at {
            return Err(start.error(SyntaxProblem::ExpectedUnit));
        }
        Ok(self.cursor.since(start.at))
    }

    fn error(&self, problem: UcumProblem) -> SyntaxError {
        self.cursor.error(SyntaxProblem::Ucum(problem))
    }
}
