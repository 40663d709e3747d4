//! What was typed, and how one reading is made of it.

use super::outcome::Refusal;
use super::reading::{Framing, Given, Reading};
use super::{angles, by_hand, density, mixed, ratios, typed};
use crate::convert::calculate::{self, CalculationError, LookedUp};
use crate::convert::choices::Choices;
use crate::convert::note::Note;
use crate::convert::read::{Preference, Purpose, Reader};
use crate::convert::request::{Request, Side, UnitSyntax};
use crate::convert::syntax::tree::{Line, WrittenUnit};
use crate::convert::syntax::{self, ucum};
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::number::Number;

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub reader: &'a Reader,
    pub input: Input<'a>,
    /// What stands in for the request's action and aspects while an offer is tried.
    pub framing: Option<Framing>,
}

#[derive(Clone, Copy)]
pub enum Input<'a> {
    Fields(&'a Request),
    /// A number equal to `fill` is a missing value.
    Line {
        text: &'a str,
        fill: Option<&'a Number>,
    },
}

impl<'a> Question<'a> {
    pub fn new(reader: &'a Reader, input: Input<'a>) -> Self {
        Self {
            reader,
            input,
            framing: None,
        }
    }

    pub fn read(&self, choices: &mut Choices) -> Result<Reading, Refusal> {
        let (reader, doubts) = (self.reader, choices.doubts_met());
        let (line, typed) = self.parse(choices)?;
        let is_grammar_in_doubt = choices.doubts_met() > doubts;
        let framing = match self.framing {
            Some(framing) => framing,
            None => Framing::of(reader, &typed)?,
        };
        // The target has a say in how the source is read, and the source then in how the target is.
        let wanted = (line.target.as_ref()).and_then(|target| {
            reader
                .look_up(target, Preference::Points.into(), choices)
                .ok()
        });
        let mut given = self.given(&line, wanted.as_ref(), framing, choices)?;
        given.is_value_in_doubt |= is_grammar_in_doubt;
        if typed.syntax == UnitSyntax::Ucum && !ucum::annotated_alike(&typed.from, &typed.to) {
            given.working.notes.add(Note::AnnotationsIgnored);
        }
        let mut reading = Reading::without_target(given, framing, typed);
        if let Some(target) = &line.target {
            self.set_target(&mut reading, target, wanted.as_ref(), choices)?;
            density::settle(reader, &mut reading, choices)?;
        } else {
            ratios::cancel_in_full(reader, &mut reading);
        }
        if reading.given.calculation.is_product()
            && let Some(exchange) = by_hand::of_per_cent(reader, &reading)
                .or_else(|| angles::converted_by_hand(reader, &reading))
        {
            by_hand::settle(reader, &mut reading, exchange, choices)?;
        }
        angles::settle_angles(reader, &mut reading, choices)?;
        Ok(reading)
    }

    /// The tree, and as much of it as the fields of a request can hold.
    fn parse(&self, choices: &mut Choices) -> Result<(Line<'a>, Request), Refusal> {
        match self.input {
            Input::Fields(request) => match syntax::fields(request, self.reader, choices) {
                Ok(line) => Ok((line, request.clone())),
                Err((side, error)) => Err(Refusal::of_text(side, error.into())),
            },
            Input::Line { text, .. } => {
                let line = syntax::line(text, self.reader, choices);
                let line = line.map_err(|error| Refusal::of_text(Side::Line, error.into()))?;
                let typed = typed::fields(self.reader, &line);
                Ok((line, typed))
            }
        }
    }

    /// `wanted` is the target, as it reads on its own.
    fn given(
        &self,
        line: &Line<'_>,
        wanted: Option<&Unit>,
        framing: Framing,
        choices: &mut Choices,
    ) -> Result<Given, Refusal> {
        let (reader, doubts) = (self.reader, choices.doubts_met());
        let (is_line, fill) = match self.input {
            Input::Line { fill, .. } => (true, fill),
            Input::Fields(_) => (false, None),
        };
        let is_literal = !is_line || line.is_literal();
        let is_converted = is_literal && line.target.is_some();
        let aspect = (framing.aspect.or(framing.to_aspect)).or(wanted.and_then(Unit::own_aspect));
        let purpose = Purpose {
            preference: Preference::differences_if(line.is_tolerance),
            aspect: aspect.filter(|_| is_converted),
            is_operand: !is_converted,
            counts_words: is_line,
        };
        let LookedUp {
            mut calculation,
            notes,
            unknown_word,
            mut doubts_in_units,
        } = calculate::look_up(reader, line, purpose, fill, choices)?;
        if let Some(wanted) = wanted {
            angles::settle_rate(reader, &mut calculation, wanted, choices);
            if aspect.is_none() {
                let is_in_doubt =
                    calculate::settle_source(reader, &mut calculation, wanted, choices);
                doubts_in_units += usize::from(is_in_doubt);
            }
        }
        ratios::refuse_share_of_other(reader, &calculation)?;
        let doubts = choices.doubts_met() - doubts;
        let mut given = Given {
            unknown_word,
            is_literal,
            is_tolerance: line.is_tolerance,
            is_value_in_doubt: doubts > if is_literal { doubts_in_units } else { 0 },
            is_unit_in_doubt: doubts_in_units > 0,
            ..Given::new(reader, calculation)?
        };
        given.working.notes.add_all(notes);
        if wanted.is_some_and(|unit| !unit.terms.is_empty()) {
            ratios::restore_cancelled(reader, &mut given);
        }
        Ok(given)
    }

    fn set_target(
        &self,
        reading: &mut Reading,
        written: &WrittenUnit<'_>,
        wanted: Option<&Unit>,
        choices: &mut Choices,
    ) -> Result<(), Refusal> {
        let (reader, doubts) = (self.reader, choices.doubts_met());
        let (given, framing) = (&mut reading.given, reading.framing);
        let (source, differences) = (&given.quantity, &reader.network().differences);
        if matches!(source.token, Token::Truth(_)) {
            return Err(CalculationError::TargetOfComparison.into());
        }
        let wants_points = (wanted.filter(|unit| unit.own_aspect().is_none()))
            .and_then(Unit::lone_scale)
            .is_some_and(|scale| differences.scale_for(scale).is_some());
        // A difference can only become a difference. The converse would turn a point into one
        // unasked.
        let is_difference = given.is_tolerance
            || differences.is_unit(&source.unit)
            || (wants_points
                && calculate::gives_a_difference(reader, &given.calculation, source, choices));
        let purpose = Purpose {
            aspect: framing.to_aspect.or(framing.aspect).or(source.aspect),
            // Where the source counts things that the registry lacks, so may the target.
            counts_words: !source.unit.words().is_empty(),
            ..Preference::differences_if(is_difference).into()
        };
        let target = reader.look_up(written, purpose, choices);
        let target = target.map_err(|error| Refusal::of_text(written.side, error))?;
        if !target.words().is_empty() {
            given.unknown_word = None;
        }
        reading.is_target_in_doubt = choices.doubts_met() > doubts;
        (reading.target, reading.greater) =
            mixed::split(reader, written.piece.text(), target, choices);
        reading.has_target = true;
        Ok(())
    }
}
