//! A line's statements as one calculation, with each name replaced by what it stands for.

use super::error::CalculationError;
use super::inputs;
use super::lookup::{Lookup, NamedValue};
use super::tree::Calculation;
use crate::convert::note::{Note, Notes};
use crate::convert::read::{Choices, Doubt, Likelihood, LookupError, Reader};
use crate::convert::syntax::statements::{self, Statements, WordPosition};
use crate::convert::syntax::tree::Piece;
use crate::convert::syntax::{self, SyntaxProblem};
use crate::number::Number;

/// Each definition can double the size of those before it.
const MAX_OPERANDS: usize = 1000;
/// Each can also put them one level deeper.
const MAX_DEPTH: usize = 96;

pub struct LookedUp {
    pub calculation: Calculation,
    pub notes: Notes,
    /// What a conversion would have said of the first word that is not in the registry.
    pub unknown_word: Option<LookupError>,
}

/// A number equal to `fill` is a missing value.
pub fn look_up(
    reader: &Reader,
    line: &Statements<'_>,
    fill: Option<&Number>,
    choices: &mut Choices,
) -> Result<LookedUp, CalculationError> {
    let mut lookup = Lookup::new(reader, fill, choices);
    lookup.has_definitions = !line.definitions.is_empty();
    for definition in &line.definitions {
        let value = named(&mut lookup, definition.name, definition.body)?;
        lookup.named.push(NamedValue {
            name: definition.name.text().into(),
            value,
            is_used: false,
        });
    }
    let is_new_name = |name: &str| {
        let is_taken = lookup.named.iter().any(|known| known.name == name)
            || (!lookup.has_definitions && !reader.meanings(name).is_empty());
        !is_taken && !statements::is_reserved(name)
    };
    // `R = V / I` names the result. With any other left side, `=` compares.
    let calculation = match statements::definition(line.last) {
        Some(result) if is_new_name(result.name.text()) => {
            named(&mut lookup, result.name, result.body)?
        }
        _ => statement(&mut lookup, line.last)?.0,
    };
    let unused = lookup.named.into_iter().filter(|own| !own.is_used);
    let mut notes = lookup.notes;
    notes.add_all(unused.map(|own| Note::UnusedName(own.name)));
    Ok(LookedUp {
        calculation,
        notes,
        unknown_word: lookup.unknown_word,
    })
}

fn named(
    lookup: &mut Lookup<'_>,
    name: Piece<'_>,
    body: Piece<'_>,
) -> Result<Calculation, CalculationError> {
    let (mut value, is_literal) = statement(lookup, body)?;
    if is_literal {
        inputs::amend(&mut value, |input| input.name = Some(name.text().into()));
    }
    Ok(value)
}

/// What a statement stands for, and whether that is one value as it was typed.
fn statement(
    lookup: &mut Lookup<'_>,
    text: Piece<'_>,
) -> Result<(Calculation, bool), CalculationError> {
    let known: Vec<_> = lookup.named.iter().map(|own| own.name.as_str()).collect();
    let mut names = Vec::new();
    for word in statements::occurrences(text, &known) {
        let position = statements::position(text, word, &names);
        if is_name(lookup.reader, word.text(), position, lookup.choices) {
            names.push(word);
        }
    }
    let expression = syntax::calculation(text, &names)?;
    let calculation = lookup.expression(&expression)?;
    if calculation.operands().len() > MAX_OPERANDS || calculation.depth() > MAX_DEPTH {
        return Err(text.error(SyntaxProblem::TooManyOperands).into());
    }
    Ok((calculation, expression.is_literal()))
}

/// With `m = 2 kg`, the m of `3 m` may still be the metre.
fn is_name(reader: &Reader, word: &str, position: WordPosition, choices: &mut Choices) -> bool {
    if reader.meanings(word).is_empty() {
        return true;
    }
    let doubt = Doubt::Name(word.into(), position);
    match position {
        WordPosition::Alone => !choices.takes_other(doubt, Likelihood::Unusual),
        WordPosition::AfterUnit => !choices.takes_other(doubt, Likelihood::Plain),
        WordPosition::WithinUnit => choices.takes_other(doubt, Likelihood::Plain),
        WordPosition::AfterSpread => false,
    }
}
