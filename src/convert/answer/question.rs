//! What was typed, and how one reading is made of it.

use super::outcome::{Cause, Place, Refusal};
use super::reading::{Framing, Given, Reading};
use super::{mixed, turns, value};
use crate::convert::calculate::{self, CalculationError, LookedUp};
use crate::convert::note::Note;
use crate::convert::read::{Choices, Doubt, Likelihood, Preference, Purpose, Reader};
use crate::convert::request::{Request, Side, UnitSyntax};
use crate::convert::route::{self, Plan};
use crate::convert::syntax::statements::statements;
use crate::convert::syntax::ucum;
use crate::convert::token::Token;
use crate::number::Number;

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub reader: &'a Reader,
    /// For a line that is a calculation, only the target is filled in.
    pub request: &'a Request,
    pub form: InputForm<'a>,
    /// What stands in for the request's action and aspects while an offer is tried.
    pub framing: Option<Framing>,
}

#[derive(Clone, Copy)]
pub enum InputForm<'a> {
    Fields,
    /// A number equal to `fill` is a missing value.
    Line {
        text: &'a str,
        fill: Option<&'a Number>,
        is_conversion: bool,
    },
}

impl Question<'_> {
    pub fn read(&self, choices: &mut Choices) -> Result<Reading, Refusal> {
        let framing = match self.framing {
            Some(framing) => framing,
            None => Framing::of(self.reader, self.request)?,
        };
        let mut reading = match self.form {
            InputForm::Line {
                text,
                fill,
                is_conversion,
            } if !is_conversion || self.divides(choices) => {
                self.calculation(text, fill, framing, choices)?
            }
            _ => {
                let given = self.given(framing, choices)?;
                self.with_target(given, framing, choices)?
            }
        };
        turns::take_pi_as_angle(self.reader, &mut reading, choices);
        let has_angle = |unit| !route::angles_in(self.reader, unit).is_empty();
        if choices.took_other(&Doubt::Scale)
            && !choices.took_other(&Doubt::Radian)
            && [&reading.given.unit, &reading.target]
                .into_iter()
                .any(has_angle)
        {
            return Err(Cause::TurnBesideAngle.into());
        }
        Ok(reading)
    }

    /// Whether the solidus of `1/50 Hz` divides by the whole quantity.
    fn divides(&self, choices: &mut Choices) -> bool {
        let value = &self.request.value;
        value.contains('/')
            && !value.contains("+/")
            && choices.takes_other(Doubt::Form, Likelihood::Fallback)
    }

    fn given(&self, framing: Framing, choices: &mut Choices) -> Result<Given, Refusal> {
        let (reader, request) = (self.reader, self.request);
        let tolerance = value::tolerance(&request.value);
        let of_target = || reader.first_unit(&request.to)?.own_aspect();
        let may_name_aspect =
            request.to.contains(['<', '⟨', 'Δ', '∆']) || request.to.contains("delta_");
        let aspect = framing
            .aspect
            .or(framing.to_aspect)
            .or_else(|| may_name_aspect.then(of_target)?);
        let purpose = Purpose {
            aspect,
            ..Preference::differences_if(tolerance.is_some()).into()
        };
        let (unit, is_unit_in_doubt) = choices
            .watching(|choices| reader.unit_in(request.syntax, &request.from, purpose, choices));
        let unit = unit.map_err(|error| Refusal::of_text(Side::From, error))?;
        let (mut token, is_value_in_doubt) = choices.watching(|choices| {
            value::token(reader, tolerance.unwrap_or(&request.value), &unit, choices)
        });
        if let InputForm::Line { fill, .. } = self.form
            && token.as_ref().is_ok_and(|token| token.is_fill_value(fill))
        {
            token = Ok(Token::Fill);
        }
        let mut working = Plan::default();
        if request.syntax == UnitSyntax::Ucum && !ucum::annotated_alike(&request.from, &request.to)
        {
            working.notes.add(Note::AnnotationsIgnored);
        }
        Ok(Given {
            working,
            is_unit_in_doubt,
            is_value_in_doubt,
            is_tolerance: tolerance.is_some(),
            ..Given::new(token, unit)
        })
    }

    fn calculation(
        &self,
        text: &str,
        fill: Option<&Number>,
        framing: Framing,
        choices: &mut Choices,
    ) -> Result<Reading, Refusal> {
        let line = statements(text).map_err(|error| Refusal::of_text(Side::Line, error.into()))?;
        let (looked_up, is_in_doubt) = choices.watching(|choices| {
            let mut looked_up = calculate::look_up(self.reader, &line, fill, choices)?;
            if let Some(target) = line.target {
                turns::settle_rate(
                    self.reader,
                    &mut looked_up.calculation,
                    target.text(),
                    choices,
                );
            }
            Ok::<_, CalculationError>(looked_up)
        });
        let LookedUp {
            calculation,
            mut notes,
            unknown_word,
        } = looked_up?;
        let result = calculate::evaluate(self.reader, &calculation)?;
        notes.add_all(result.notes);
        let is_truth = matches!(result.quantity.token, Token::Truth(_));
        let given = Given {
            aspect: result.quantity.aspect,
            calculation: Some(calculation),
            is_value_in_doubt: is_in_doubt,
            working: Plan {
                steps: result.steps,
                notes,
                ..Plan::default()
            },
            unknown_word,
            ..Given::new(Ok(result.quantity.token), result.quantity.unit)
        };
        let Some(target) = line.target else {
            return Ok(Reading::without_target(given, framing));
        };
        if is_truth {
            return Err(CalculationError::TargetOfComparison.into());
        }
        let request = Request {
            to: target.text().into(),
            ..Request::default()
        };
        let in_line = |Place { span, .. }| Place {
            side: Side::Line,
            span: span.start + target.start..span.end + target.start,
        };
        let reading = Question {
            request: &request,
            ..*self
        }
        .with_target(given, framing, choices);
        reading.map_err(|refusal| Refusal {
            place: refusal.place.map(in_line),
            ..refusal
        })
    }

    fn with_target(
        &self,
        mut given: Given,
        framing: Framing,
        choices: &mut Choices,
    ) -> Result<Reading, Refusal> {
        let (reader, text) = (self.reader, &self.request.to);
        // A difference can only become a difference. The converse would turn a point into one
        // unasked.
        let is_difference = given.is_tolerance || reader.network().differences.is_unit(&given.unit);
        let aspect = framing.to_aspect.or(framing.aspect).or(given.aspect);
        let purpose = Purpose {
            aspect,
            ..Preference::differences_if(is_difference).into()
        };
        let (target, is_target_in_doubt) = choices.watching(|choices| {
            match reader.unit_in(self.request.syntax, text, purpose, choices) {
                // Where the source counts things that the registry lacks, so may the target.
                Err(_) if !given.unit.words().is_empty() => {
                    given.unknown_word = None;
                    reader.unit_with_words(text, choices)
                }
                read => read,
            }
        });
        let target = target.map_err(|error| Refusal::of_text(Side::To, error))?;
        let (target, greater) = mixed::split(reader, text, target, choices);
        Ok(Reading {
            given,
            target,
            greater,
            has_target: true,
            is_target_in_doubt,
            framing,
        })
    }
}
