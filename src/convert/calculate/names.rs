//! A line's statements as one calculation, with each name replaced by what it stands for.

use smol_str::SmolStr;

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
    let known: Vec<_> = lookup.named.iter().map(|own| own.name.clone()).collect();
    let known: Vec<_> = known.iter().map(SmolStr::as_str).collect();
    let mut names = Vec::new();
    for word in statements::occurrences(text, &known) {
        let position = statements::position(text, word, &names);
        if is_name(lookup, word, position) {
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
fn is_name(lookup: &mut Lookup<'_>, word: Piece<'_>, position: WordPosition) -> bool {
    let Some(unit) = lookup
        .reader
        .first_unit(word.text())
        .filter(|_| !lookup.reader.meanings(word.text()).is_empty())
    else {
        return true;
    };
    let doubt = Doubt::Name(word.start);
    let is_in_definition = word.after().trim_end().contains([';', '\n']);
    match position {
        WordPosition::Alone => {
            lookup.notes.add(Note::NameHidesUnit {
                name: word.text().into(),
                unit: Box::new(unit),
            });
            true
        }
        WordPosition::AfterSpread => false,
        WordPosition::WithinUnit if goes_on_as_unit(lookup, word) => false,
        WordPosition::WithinUnit if is_in_definition => {
            lookup.choices.takes_other(doubt, Likelihood::Plain)
        }
        _ => !lookup.choices.takes_other(doubt, Likelihood::Plain),
    }
}

/// If the m of `3 m/s` were a name, the second would be left without a value.
fn goes_on_as_unit(lookup: &Lookup<'_>, word: Piece<'_>) -> bool {
    let is_exponent = |c: char| c.is_numeric() || "^-⁻".contains(c);
    let after = word.after().trim_start_matches(is_exponent);
    let Some(rest) = after.strip_prefix(['/', '·', '⋅']) else {
        return false;
    };
    let rest = rest.split(';').next().unwrap_or_default();
    let next = &rest[..syntax::word_length(rest)];
    lookup.named.iter().all(|own| own.name != next) && !lookup.reader.meanings(next).is_empty()
}
