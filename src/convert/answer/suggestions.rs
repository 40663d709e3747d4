//! Offers as requests that a user can make.

use super::offers::Offer;
use super::outcome::{AspectChoice, Choice, Suggestion};
use super::question::{InputForm, Question};
use super::reading::Reading;
use crate::convert::read::Likelihood;
use crate::convert::request::{Intent, Request, UnitSyntax};
use crate::convert::spell;
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::sorting::Arrange;

const MAX_SUGGESTIONS: usize = 24;

/// Each is labelled with what sets it apart from the others, or from what was typed.
pub fn suggestions(question: Question<'_>, offers: Vec<Offer>) -> Vec<Suggestion> {
    let (reader, offers) = (question.reader, in_order(offers));
    let differ = |side: fn(&Reading) -> &Unit| {
        offers
            .iter()
            .any(|offer| side(&offer.reading) != side(&offers[0].reading))
    };
    let (sources_differ, targets_differ) =
        (differ(|own| &own.given.unit), differ(|own| &own.target));
    let suggestion = |Offer {
                          reading,
                          choices,
                          aspect,
                          answer,
                      }| {
        let is_unlikely = choices.likelihood() != Likelihood::Plain;
        let mut choice = Choice {
            given: None,
            units: Vec::new(),
            aspect,
        };
        if reading.given.is_value_in_doubt {
            choice.given = Some(reading.given.text(reader));
        } else if reading.given.is_unit_in_doubt && (sources_differ || is_unlikely) {
            choice.units.push(reading.given.unit.clone());
        }
        if reading.is_target_in_doubt && (targets_differ || is_unlikely) {
            choice.units.push(reading.target.clone());
        }
        let is_line = matches!(question.form, InputForm::Line { .. })
            && reading.framing.action == Intent::Convert;
        Some(Suggestion {
            choice,
            request: request(question, &reading),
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
    let (given, typed) = (&reading.given, question.request);
    if given.is_value_in_doubt {
        let line = reading.line(question.reader);
        let is_as_typed =
            matches!(question.form, InputForm::Line { text, .. } if text.trim() == line);
        return (!is_as_typed).then_some(line);
    }
    if !given.is_unit_in_doubt && !reading.is_target_in_doubt {
        return None;
    }
    let Request { from, to, .. } = request(question, reading);
    let is_as_typed = to == typed.to && (from == typed.from || given.calculation.is_some());
    (!is_as_typed).then(|| format!("{from} to {to}"))
}

/// The request as it was typed, with whatever was in doubt spelt out.
fn request(question: Question<'_>, reading: &Reading) -> Request {
    let (reader, given, framing) = (question.reader, &reading.given, reading.framing);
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
                .filter(|_| framing.aspect.is_some() || given.calculation.is_some()),
        ),
        to_aspect: name(framing.to_aspect),
        ..question.request.clone()
    };
    if given.is_value_in_doubt || given.calculation.is_some() {
        let sign = if given.is_tolerance { "±" } else { "" };
        request.value = format!(
            "{sign}{}",
            given.token.as_ref().map(Token::in_full).unwrap_or_default()
        );
    }
    // A code has no way to settle a doubt, so both units leave its syntax together.
    let leaves_syntax =
        !request.syntax.is_ordinary() && (given.is_unit_in_doubt || reading.is_target_in_doubt);
    if leaves_syntax {
        request.syntax = UnitSyntax::Ordinary;
    }
    if given.is_unit_in_doubt || given.calculation.is_some() || leaves_syntax {
        request.from = Some(spell::explicit(reader, &given.unit))
            .filter(|text| !text.is_empty())
            .unwrap_or_else(|| "1".into());
    }
    if reading.is_target_in_doubt || !reading.has_target || leaves_syntax {
        request.to = reading.target_text(reader);
    }
    request
}

/// The likeliest first, and without repeats.
fn in_order(mut offers: Vec<Offer>) -> Vec<Offer> {
    offers.arrange_by_key(|offer| {
        (
            matches!(offer.aspect, Some(AspectChoice::Cast { .. })),
            !offer.counts_turns_rightly(),
        )
    });
    let mut kept = Vec::<Offer>::new();
    for offer in offers.into_iter().filter(|offer| offer.answer.is_ok()) {
        if !kept.iter().any(|known| {
            known.agrees_with(&offer) && (known.aspect == offer.aspect || known.aspect.is_none())
        }) {
            kept.push(offer);
        }
    }
    kept
}
