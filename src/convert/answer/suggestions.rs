//! Offers as requests that a user can make.

use super::offers::Offer;
use super::outcome::{Answer, Choice, Suggestion};
use super::question::{Input, Question};
use super::reading::Reading;
use crate::convert::calculate::Calculation;
use crate::convert::choices::Likelihood;
use crate::convert::note::Note;
use crate::convert::read::Reader;
use crate::convert::request::{Intent, Request, UnitSyntax};
use crate::convert::spell;
use crate::convert::unit::Unit;

const MAX_SUGGESTIONS: usize = 24;

/// Each is labelled with what sets it apart from the others, or from what was typed.
pub fn suggestions(question: Question<'_>, offers: Vec<Offer>) -> Vec<Suggestion> {
    let reader = question.reader;
    let differ = |side: fn(&Reading) -> &Unit| {
        offers
            .iter()
            .any(|offer| side(&offer.reading) != side(&offers[0].reading))
    };
    let (sources_differ, targets_differ) = (
        differ(|own| &own.given.quantity.unit),
        differ(|own| &own.target),
    );
    let suggestion = |Offer {
                          reading,
                          choices,
                          aspect,
                          answer,
                          ..
                      }| {
        let is_unlikely = choices.likelihood() > Likelihood::LessLikely;
        let mut choice = Choice {
            given: None,
            units: Vec::new(),
            aspect,
        };
        let is_unconfirmed =
            choices.likelihood() == Likelihood::Unconfirmed && !reading.given.is_literal;
        if reading.given.is_value_in_doubt || is_unconfirmed {
            choice.given = Some(reading.given.text(reader));
        } else if reading.given.is_unit_in_doubt && (sources_differ || is_unlikely) {
            choice.units.push(reading.given.quantity.unit.clone());
        }
        if reading.is_target_in_doubt && (targets_differ || is_unlikely) {
            choice.units.push(reading.target.clone());
        }
        let is_line = matches!(question.input, Input::Line { .. })
            && reading.framing.action == Intent::Convert;
        Some(Suggestion {
            choice,
            request: request(reader, &reading),
            line: is_line.then(|| reading.line(reader)),
            answer: answer.ok()?,
        })
    };
    offers
        .into_iter()
        .take(MAX_SUGGESTIONS)
        .filter_map(suggestion)
        .collect()
}

/// What was in doubt, spelt out, unless that is just what was typed.
pub fn how_it_was_read(question: Question<'_>, reading: &Reading) -> Option<String> {
    let (given, typed) = (&reading.given, &reading.typed);
    if given.is_value_in_doubt {
        let line = reading.line(question.reader);
        let is_as_typed = matches!(question.input, Input::Line { text, .. } if text.trim() == line);
        return (!is_as_typed).then_some(line);
    }
    if !given.is_unit_in_doubt && !reading.is_target_in_doubt {
        return None;
    }
    let Request { from, to, .. } = request(question.reader, reading);
    let is_as_typed = to == typed.to && (from == typed.from || !given.is_literal);
    (!is_as_typed).then(|| format!("{from} to {to}"))
}

/// The request as it was typed, with whatever was in doubt spelt out.
fn request(reader: &Reader, reading: &Reading) -> Request {
    let (given, framing) = (&reading.given, reading.framing);
    let is_calculated = reading.typed.from.is_empty();
    let name = |aspect: Option<_>| {
        aspect
            .map(|aspect| spell::aspect(reader, aspect))
            .unwrap_or_default()
    };
    let mut request = Request {
        action: framing.action,
        aspect: name(
            reading
                .source_aspect()
                .filter(|_| framing.aspect.is_some() || is_calculated),
        ),
        to_aspect: name(framing.to_aspect),
        ..reading.typed.clone()
    };
    if given.is_value_in_doubt || is_calculated {
        let sign = if given.is_tolerance { "±" } else { "" };
        request.value = format!("{sign}{}", given.quantity.token.in_full());
    }
    // A code has no way to settle a doubt, so both units leave its syntax together.
    let leaves_syntax =
        !request.syntax.is_ordinary() && (given.is_unit_in_doubt || reading.is_target_in_doubt);
    if leaves_syntax {
        request.syntax = UnitSyntax::Ordinary;
    }
    let is_respelt =
        given.is_value_in_doubt && matches!(given.calculation, Calculation::Chain { .. });
    if given.is_unit_in_doubt || is_calculated || is_respelt || leaves_syntax {
        request.from = Some(spell::explicit(reader, &given.quantity.unit))
            .filter(|text| !text.is_empty())
            .unwrap_or_else(|| "1".into());
    }
    if reading.is_target_in_doubt || !reading.has_target || leaves_syntax {
        request.to = reading.target_text(reader);
    }
    request
}

/// Whoever types one uncertain value twice may take it for one quantity.
pub fn like_inputs(reader: &Reader, answer: &Answer) -> Option<Note> {
    let influences = answer.token.uncertainty().influences().iter();
    let inputs: Vec<_> = influences
        .map(|influence| &*influence.input)
        .filter(|input| input.is_typed() && input.name.is_none())
        .collect();
    let (_, repeated) = inputs.iter().enumerate().find(|(index, input)| {
        inputs[..*index].iter().any(|other| {
            (&input.value, &input.spread, &input.unit) == (&other.value, &other.spread, &other.unit)
        })
    })?;
    let operand = Calculation::Operand {
        token: (*repeated).clone().into(),
        unit: repeated.unit.clone(),
    };
    Some(Note::LikeInputs(operand.text(reader)))
}
