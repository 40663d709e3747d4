//! A line as definitions of names and a last statement, parted by `;` or by line breaks.

use super::cursor::word_length;
use super::error::{MAX_LENGTH, SyntaxError, SyntaxProblem};
use super::line::directed;
use super::tree::{MathFunction, Piece};
use crate::convert::token::means_missing;

/// Words that the grammar has taken.
const KEYWORDS: [&str; 5] = ["pi", "π", "to", "since", "sqrt"];
const SEPARATORS: [char; 3] = [';', '\n', '\r'];

pub struct Statements<'t> {
    pub definitions: Vec<NameDefinition<'t>>,
    /// Without its target.
    pub last: Piece<'t>,
    pub target: Option<Piece<'t>>,
}

/// `side = 2.0 ± 0.1 m`.
#[derive(Clone, Copy)]
pub struct NameDefinition<'t> {
    pub name: Piece<'t>,
    pub body: Piece<'t>,
}

/// What stands before a word that may be a name or a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordPosition {
    /// Nothing that a unit could belong to: `V / I`, `2*h`, `π d`.
    Alone,
    /// A number or a unit, or that and an operator without spaces: `3 m`, `3 N/m`.
    WithinUnit,
    /// A unit and a spaced operator: `3 N * m`.
    AfterUnit,
    /// An uncertainty, whose unit it is: `3.0 ± 0.1 m`.
    AfterSpread,
}

/// Whether a line has more than one statement.
pub fn has_definitions(line: &str) -> bool {
    pieces(line).nth(1).is_some()
}

pub fn statements(line: &str) -> Result<Statements<'_>, SyntaxError> {
    if line.len() > MAX_LENGTH {
        return Err(SyntaxError::new(SyntaxProblem::TooLong, line, 0));
    }
    let mut pieces: Vec<_> = pieces(line).collect();
    let whole = pieces.pop().unwrap_or(Piece {
        source: line,
        start: 0,
        end: line.len(),
    });
    let mut definitions = Vec::<NameDefinition<'_>>::new();
    for piece in pieces {
        let own =
            definition(piece).ok_or_else(|| piece.error(SyntaxProblem::ExpectedDefinition))?;
        let name = own.name.text();
        if is_reserved(name) {
            return Err(own.name.error(SyntaxProblem::ReservedName(name.into())));
        }
        if definitions.iter().any(|known| known.name.text() == name) {
            return Err(own.name.error(SyntaxProblem::RepeatedName(name.into())));
        }
        if let (_, Some(target)) = split_at_target(own.body) {
            return Err(target.error(SyntaxProblem::TargetInDefinition));
        }
        definitions.push(own);
    }
    let (last, target) = split_at_target(whole);
    Ok(Statements {
        definitions,
        last,
        target,
    })
}

pub fn is_reserved(name: &str) -> bool {
    KEYWORDS.contains(&name) || MathFunction::named(name).is_some() || means_missing(name)
}

/// A statement as a name and what it stands for, if it has that form.
pub fn definition(statement: Piece<'_>) -> Option<NameDefinition<'_>> {
    let (name, body) = statement.text().split_once('=')?;
    let name = name.trim_end();
    let is_name = name.starts_with(char::is_alphabetic)
        && word_length(name) == name.len()
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    (is_name && !body.starts_with('=')).then(|| NameDefinition {
        name: Piece {
            end: statement.start + name.len(),
            ..statement
        },
        body: Piece {
            start: statement.end - body.len(),
            ..statement
        },
    })
}

/// The places in a statement at which one of `names` stands as a whole word, in order.
pub fn occurrences<'t>(statement: Piece<'t>, names: &[&str]) -> Vec<Piece<'t>> {
    let text = statement.text();
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let length = match word_length(&text[at..]) {
            length if length > 0 && !first.is_ascii_digit() => length,
            _ => first.len_utf8(),
        };
        if names.contains(&&text[at..at + length]) {
            found.push(Piece {
                start: statement.start + at,
                end: statement.start + at + length,
                ..statement
            });
        }
        at += length;
    }
    found
}

/// How a word stands in its statement. `names` are the words before it that were taken for names.
pub fn position(statement: Piece<'_>, word: Piece<'_>, names: &[Piece<'_>]) -> WordPosition {
    let before = &statement.source[statement.start..word.start];
    let is_operator = |c: char| "*×·⋅/ (".contains(c);
    let operand = before.trim_end_matches(is_operator);
    let joint = &before[operand.len()..];
    let is_spaced_operator = joint.contains(' ') && !joint.trim().is_empty();
    let without_number =
        operand.trim_end_matches(|c: char| c.is_numeric() || ".,^-−⁻ ".contains(c));
    let ends_name = |text: &str| {
        let end = statement.start + text.len();
        names.iter().any(|name| name.end == end)
    };
    let last_word = operand.rsplit(|c: char| !c.is_alphanumeric()).next();
    let ends_unit = without_number.ends_with(|c: char| c.is_alphabetic() || "°%".contains(c))
        && !ends_name(without_number)
        && !ends_in_pi(without_number);
    let is_arithmetic = !ends_unit
        && (joint.contains(['*', '×', '·', '⋅'])
            || (joint.contains('/') && without_number.ends_with(')')));
    if is_arithmetic
        || ends_in_pi(without_number)
        || operand.ends_with(['+', '-', '−', '^', '<', '>', '='])
        || operand.is_empty()
        || ends_name(operand)
        || last_word.is_some_and(|own| own == "sqrt" || MathFunction::named(own).is_some())
    {
        WordPosition::Alone
    } else if joint.trim().is_empty() && follows_spread(operand) {
        WordPosition::AfterSpread
    } else if !is_spaced_operator && (joint.trim().is_empty() || !ends_name(without_number)) {
        WordPosition::WithinUnit
    } else if ends_unit {
        WordPosition::AfterUnit
    } else {
        WordPosition::Alone
    }
}

fn ends_in_pi(text: &str) -> bool {
    let stem = text.strip_suffix("pi").or_else(|| text.strip_suffix('π'));
    stem.is_some_and(|stem| !stem.ends_with(char::is_alphabetic))
}

/// Whether a text ends in `± 0.1`, in `± 0.1)` or in the `(5)` of `20.0(5)`.
fn follows_spread(text: &str) -> bool {
    let is_of_number = |c: char| c.is_ascii_digit() || ".,eE-− ".contains(c);
    let bare = text.trim_end_matches(')').trim_end_matches(is_of_number);
    let is_concise = bare
        .strip_suffix('(')
        .is_some_and(|value| value.ends_with(|c: char| c.is_ascii_digit()));
    bare.ends_with('±')
        || bare.ends_with("+/")
        || (bare.ends_with('+') && text[bare.len()..].starts_with("- "))
        || is_concise
}

/// The statements that are not blank, without the spaces round them.
fn pieces(line: &str) -> impl Iterator<Item = Piece<'_>> {
    let mut start = 0;
    line.split(SEPARATORS).filter_map(move |text| {
        let piece = Piece {
            source: line,
            start: start + text.len() - text.trim_start().len(),
            end: start + text.trim_end().len(),
        };
        start += text.len() + 1;
        (piece.start < piece.end).then_some(piece)
    })
}

fn split_at_target(statement: Piece<'_>) -> (Piece<'_>, Option<Piece<'_>>) {
    let Some(parted) = directed(statement.text()) else {
        return (statement, None);
    };
    let given = Piece {
        end: statement.start + parted.given.len(),
        ..statement
    };
    let target = Piece {
        start: statement.start + parted.target.start,
        ..statement
    };
    (given, Some(target))
}
