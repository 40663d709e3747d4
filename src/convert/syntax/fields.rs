//! The tree of a request whose value and units are given apart.

use super::cursor::Cursor;
use super::error::{SyntaxError, SyntaxProblem};
use super::measurement::tolerance;
use super::parser::{Parser, Setting, Vocabulary};
use super::tree::{Expression, Line, Piece, Statement, UnitForm, WrittenUnit};
use crate::convert::choices::Choices;
use crate::convert::request::{Request, Side, UnitSyntax};
use crate::model::Operation;

/// One reading of a request. An error comes with the field that it is in.
pub fn fields<'t>(
    request: &'t Request,
    vocabulary: &dyn Vocabulary,
    choices: &mut Choices,
) -> Result<Line<'t>, (Side, SyntaxError)> {
    let unit_of = |side, text| match unit(text, request.syntax, vocabulary) {
        Ok(unit) => Ok(WrittenUnit { side, ..unit }),
        Err(error) => Err((side, error)),
    };
    let (from, to) = (
        unit_of(Side::From, &request.from)?,
        unit_of(Side::To, &request.to)?,
    );
    let size = tolerance(&request.value);
    let text = size.unwrap_or(request.value.trim());
    let value = value(text, vocabulary, choices).map_err(|error| (Side::Value, error))?;
    Ok(Line {
        definitions: Vec::new(),
        result: Statement {
            name: None,
            piece: Piece::whole(text),
            value: value.with_unit(from),
        },
        is_tolerance: size.is_some(),
        target: Some(to),
    })
}

/// Parses a text that is a unit expression and nothing else.
pub fn unit<'t>(
    text: &'t str,
    syntax: UnitSyntax,
    vocabulary: &dyn Vocabulary,
) -> Result<WrittenUnit<'t>, SyntaxError> {
    let (cursor, no_choices) = (Cursor::new(text)?, &mut Choices::default());
    match syntax {
        UnitSyntax::Ordinary => {
            Parser::new(cursor, Setting::Unit, vocabulary, no_choices).unit_to_the_end()
        }
        UnitSyntax::Ucum => Ok(WrittenUnit::new(Piece::whole(text), UnitForm::Ucum)),
    }
}

/// What is no number stays whole. It may be a level or a date, which only its unit can tell.
fn value<'t>(
    text: &'t str,
    vocabulary: &dyn Vocabulary,
    choices: &mut Choices,
) -> Result<Expression<'t>, SyntaxError> {
    let parsed = Cursor::new(text).and_then(|cursor| {
        let mut parser = Parser::new(cursor, Setting::Value, vocabulary, choices);
        let statement = parser.statement(None)?;
        parser.require_end().map(|()| statement.value)
    });
    // Accountants write a negative number in brackets, so those cannot simply be dropped.
    let is_in_brackets = |value: &Expression<'_>| match value {
        Expression::Bracket(inner) => matches!(**inner, Expression::Quantity { .. }),
        _ => false,
    };
    let has_pi = text.contains('π') || text.contains("pi");
    match parsed {
        Ok(value) if is_number(&value, has_pi) && !is_in_brackets(&value) => Ok(value),
        Err(error) if error.problem == SyntaxProblem::BadCoverage => Err(error),
        _ => Ok(Expression::Quantity {
            value: Some(Piece::whole(text)),
            unit: None,
        }),
    }
}

/// `10-20` and `1/2/2024` are no numbers. A sum is one only where π forces it to be.
fn is_number(expression: &Expression<'_>, has_pi: bool) -> bool {
    match expression {
        Expression::Quantity { unit, .. } => unit.is_none(),
        Expression::Whole(_) => true,
        Expression::Uncertain { value: inner, .. }
        | Expression::Covered(inner, ..)
        | Expression::Scaled(inner, _)
        | Expression::Call(_, inner)
        | Expression::Bracket(inner)
        | Expression::Negation(inner)
        | Expression::Root(inner) => is_number(inner, has_pi),
        Expression::Chain { first, rest } => {
            let count = |wanted| rest.iter().filter(|(found, _)| *found == wanted).count();
            count(Operation::Division) < 2
                && (has_pi || count(Operation::Addition) + count(Operation::Subtraction) == 0)
                && is_number(first, has_pi)
                && rest.iter().all(|(_, operand)| is_number(operand, has_pi))
        }
        _ => false,
    }
}
