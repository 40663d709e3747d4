//! A line's statements as one calculation, with each name replaced by what it stands for.

use super::error::CalculationError;
use super::inputs::{self, InputCounter};
use super::lookup::{Lookup, NamedValue};
use super::points;
use super::tree::Calculation;
use crate::convert::choices::Choices;
use crate::convert::note::{Note, Notes};
use crate::convert::read::{LookupError, Purpose, Reader};
use crate::convert::syntax::SyntaxProblem;
use crate::convert::syntax::tree::{Line, Statement};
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
    /// How many of the doubts met were about units alone.
    pub doubts_in_units: usize,
}

/// The units of values are read for `purpose`. A number equal to `fill` is a missing value.
pub fn look_up(
    reader: &Reader,
    line: &Line<'_>,
    purpose: Purpose,
    fill: Option<&Number>,
    choices: &mut Choices,
) -> Result<LookedUp, CalculationError> {
    let mut lookup = Lookup {
        reader,
        choices,
        fill,
        purpose,
        has_definitions: !line.definitions.is_empty(),
        named: Vec::new(),
        inputs: InputCounter::default(),
        notes: Notes::default(),
        unknown_word: None,
        doubts_in_units: 0,
    };
    for definition in &line.definitions {
        let value = statement(&mut lookup, definition)?;
        lookup.named.extend(definition.name.map(|name| NamedValue {
            name: name.text().into(),
            value,
            is_used: false,
        }));
    }
    let calculation = statement(&mut lookup, &line.result)?;
    let unused = lookup.named.into_iter().filter(|named| !named.is_used);
    let mut notes = lookup.notes;
    notes.add_all(unused.map(|named| Note::UnusedName(named.name)));
    Ok(LookedUp {
        calculation,
        notes,
        unknown_word: lookup.unknown_word,
        doubts_in_units: lookup.doubts_in_units,
    })
}

fn statement(
    lookup: &mut Lookup<'_>,
    statement: &Statement<'_>,
) -> Result<Calculation, CalculationError> {
    let mut value = lookup.expression(&statement.value)?;
    if value.operands().len() > MAX_OPERANDS || value.depth() > MAX_DEPTH {
        return Err(statement.piece.error(SyntaxProblem::TooManyOperands).into());
    }
    if let Some(name) = statement.name.filter(|_| statement.value.is_literal()) {
        inputs::amend(&mut value, |input| input.name = Some(name.text().into()));
        points::settle_named(lookup.reader, name.text(), &mut value, lookup.choices);
    }
    Ok(value)
}
