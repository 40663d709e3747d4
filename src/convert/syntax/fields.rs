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
    let is_tolerance = tolerance(&request.value).is_some();
    let value = value(&request.value, vocabulary, choices).map_err(|error| (Side::Value, error))?;
    Ok(Line {
        definitions: Vec::new(),
        result: Statement {
            name: None,
            piece: Piece::whole(&request.value),
            value: value.with_unit(from),
        },
        is_tolerance,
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
        parser.eat_tolerance_sign();
        let statement = parser.statement(None)?;
        parser.require_end().map(|()| statement.value)
    });
    let has_pi = text.contains('π') || text.contains("pi");
    match parsed {
        Ok(value) if is_value(&value, has_pi) => Ok(value),
        Err(error) if error.problem == SyntaxProblem::BadCoverage => Err(error),
        _ => Ok(Expression::Quantity {
            value: Some(Piece::whole(tolerance(text).unwrap_or(text))),
            unit: None,
        }),
    }
}

/// Whether a number is meant. Accountants write a negative one as `(0.10)`, `1/2/2024` is a date,
/// and `10-20` a range. A sum is a value only where π forces it to be one.
fn is_value(expression: &Expression<'_>, has_pi: bool) -> bool {
    match expression {
        Expression::Uncertain { value, .. } => value.is_number(),
        Expression::Covered(inner, ..) => is_value(inner, has_pi),
        Expression::Bracket(inner) if matches!(**inner, Expression::Quantity { .. }) => false,
        Expression::Chain { rest, .. } => {
            let count = |wanted| rest.iter().filter(|(found, _)| *found == wanted).count();
            let is_sum = count(Operation::Addition) + count(Operation::Subtraction) > 0;
            expression.is_number() && count(Operation::Division) < 2 && (has_pi || !is_sum)
        }
        _ => expression.is_number(),
    }
}
