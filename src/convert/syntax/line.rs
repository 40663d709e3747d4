//! A whole line: definitions of names, a last statement, and its target.

use super::cursor::{Cursor, first_word};
use super::error::{SyntaxError, SyntaxProblem};
use super::parser::{Parser, Setting, Vocabulary};
use super::tree::{Line, MathFunction, Piece, Statement};
use crate::convert::choices::Choices;
use crate::convert::token::means_missing;

/// Words that the grammar has taken.
const KEYWORDS: [&str; 5] = ["pi", "π", "to", "since", "sqrt"];
const SEPARATORS: [char; 3] = [';', '\n', '\r'];

/// One reading of a line.
pub fn line<'t>(
    text: &'t str,
    vocabulary: &dyn Vocabulary,
    choices: &mut Choices,
) -> Result<Line<'t>, SyntaxError> {
    let mut parser = Parser::new(Cursor::new(text)?, Setting::Definition, vocabulary, choices);
    let mut statements = statements(text);
    let last = statements.pop().unwrap_or(Piece::whole(text));
    let mut definitions = Vec::new();
    for statement in statements {
        parser.cursor = Cursor::within(statement);
        definitions.push(parser.definition()?);
    }
    (parser.cursor, parser.setting) = (Cursor::within(last), Setting::Result);
    let name = parser.name_of_result();
    let is_tolerance = parser.eat_tolerance_sign();
    let result = parser.statement(name)?;
    let target = match parser.eat_target_mark() {
        true => Some(parser.unit_to_the_end()?),
        false => parser.require_end().map(|()| None)?,
    };
    Ok(Line {
        definitions,
        result,
        is_tolerance,
        target,
    })
}

impl<'t> Parser<'_, 't> {
    /// `side = 2.0 ± 0.1 m`.
    fn definition(&mut self) -> Result<Statement<'t>, SyntaxError> {
        let name = defined_name(&mut self.cursor);
        let name = name.ok_or_else(|| self.cursor.error(SyntaxProblem::ExpectedDefinition))?;
        if is_reserved(name.text()) {
            return Err(name.error(SyntaxProblem::ReservedName(name.text().into())));
        }
        if self.names.contains(&name.text()) {
            return Err(name.error(SyntaxProblem::RepeatedName(name.text().into())));
        }
        let statement = self.statement(Some(name))?;
        if self.eat_target_mark() {
            self.cursor.skip_space();
            return Err(self.cursor.error(SyntaxProblem::TargetInDefinition));
        }
        self.require_end()?;
        self.names.push(name.text());
        Ok(statement)
    }

    /// `R = V / I` names the result. After any other left side, `=` compares.
    fn name_of_result(&mut self) -> Option<Piece<'t>> {
        let mut ahead = self.cursor;
        let name = defined_name(&mut ahead)?;
        let is_taken = self.names.contains(&name.text())
            || (self.names.is_empty() && self.vocabulary.is_unit(name.text()));
        if is_taken || is_reserved(name.text()) {
            return None;
        }
        self.cursor = ahead;
        Some(name)
    }

    pub(super) fn statement(
        &mut self,
        name: Option<Piece<'t>>,
    ) -> Result<Statement<'t>, SyntaxError> {
        self.cursor.skip_space();
        let start = self.cursor.at;
        let value = self.comparison()?;
        Ok(Statement {
            name,
            piece: self.cursor.since(start),
            value,
        })
    }

    pub(super) fn require_end(&mut self) -> Result<(), SyntaxError> {
        if self.cursor.is_at_end() {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }
}

/// Passes a name and the `=` after it, if they come next.
fn defined_name<'t>(cursor: &mut Cursor<'t>) -> Option<Piece<'t>> {
    let mut ahead = *cursor;
    let name = ahead.take(first_word(ahead.rest()).len());
    let is_name = name.text().starts_with(char::is_alphabetic)
        && name.text().chars().all(|c| c.is_alphanumeric() || c == '_');
    if !is_name || !ahead.eat_after_space(&["="]) || ahead.rest().starts_with('=') {
        return None;
    }
    *cursor = ahead;
    Some(name)
}

fn is_reserved(name: &str) -> bool {
    KEYWORDS.contains(&name) || MathFunction::named(name).is_some() || means_missing(name)
}

/// The statements that are not blank, without the spaces round them.
fn statements(line: &str) -> Vec<Piece<'_>> {
    let mut start = 0;
    let statement = |text: &str| {
        let piece = Piece {
            source: line,
            start: start + text.len() - text.trim_start().len(),
            end: start + text.trim_end().len(),
        };
        start += text.len() + 1;
        (piece.start < piece.end).then_some(piece)
    };
    line.split(SEPARATORS).filter_map(statement).collect()
}
