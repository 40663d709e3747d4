//! Tries every reading, and answers only if those that fit give one result.

use super::linearity;
use super::offers::{Offer, Unfit};
use super::outcome::{Answer, AspectChoice, Cause, Refusal};
use super::question::Question;
use super::reading::Reading;
use super::suggestions::{how_it_was_read, suggestions};
use crate::convert::calculate::Calculation;
use crate::convert::calculate::CalculationError;
use crate::convert::note::Note;
use crate::convert::read::{Choices, Explored, Likelihood, explore, is_cut_short};
use crate::convert::request::Intent;
use crate::sorting::Arrange;

/// The most refused readings for which aspects and casts are sought.
const MAX_REFUSED: usize = 24;

/// What came of a reading. There is no reading if the text itself was refused.
struct Tried {
    reading: Option<Reading>,
    answer: Result<Answer, Refusal>,
}

/// Every reading of a question.
struct Readings<'a> {
    question: Question<'a>,
    tried: Vec<Explored<Tried>>,
}

pub fn settle(question: Question<'_>) -> Result<Answer, Refusal> {
    let survey = Readings::new(question, false);
    if is_cut_short(&survey.tried) {
        return Err(Cause::TooManyReadings.into());
    }
    let (plain, guesses) = (
        survey.fitting(Likelihood::Plain),
        survey.fitting(Likelihood::Guess),
    );
    if !plain.is_empty() {
        let rivals = survey
            .refused(Likelihood::Guess)
            .flat_map(Unfit::conversions);
        return survey.decide(plain.into_iter().chain(guesses).chain(rivals).collect());
    }
    if let Err(refusal) = &survey.tried[0].outcome.answer
        && matches!(
            *refusal.cause,
            Cause::Calculation(CalculationError::GainAsFactor(_))
        )
    {
        // Any other unit in the gain's place would multiply, so a repair would show nothing.
        return Err(refusal.clone());
    }
    let by_aspect: Vec<_> = survey
        .refused(Likelihood::Guess)
        .flat_map(Unfit::offers)
        .collect();
    let fallbacks = survey.fitting(Likelihood::Fallback);
    // Without a target, nothing shows that the K·g which `Kg` could be is what was meant.
    let is_untested = fallbacks.iter().any(|offer| !offer.reading.has_target);
    if guesses.is_empty() && by_aspect.is_empty() && !fallbacks.is_empty() && !is_untested {
        return survey.decide(fallbacks);
    }
    let mut offers = [guesses, fallbacks, by_aspect].concat();
    let unlikely = survey
        .refused(Likelihood::Fallback)
        .filter(|own| own.choices.likelihood() == Likelihood::Fallback);
    offers.extend(unlikely.flat_map(Unfit::offers));
    if offers.is_empty() {
        offers = survey.fitting(Likelihood::Unusual);
    }
    if offers.is_empty() || is_untested {
        offers.extend(Readings::new(question, true).slightest_repairs());
    } else if offers
        .iter()
        .all(|offer| offer.is_far_fetched(question.reader.network()))
    {
        // `10 nm to ft·lbf` is rather a torque than a photon's wavelength.
        let repairs = Readings::new(question, true).slightest_repairs();
        offers.extend(repairs.into_iter().filter(|offer| offer.aspect.is_none()));
    }
    Err(survey.refuse(offers))
}

impl<'a> Readings<'a> {
    fn new(question: Question<'a>, allows_repairs: bool) -> Self {
        let tried = explore(allows_repairs, |choices| match question.read(choices) {
            Ok(reading) => Tried {
                answer: reading.answer(question.reader),
                reading: Some(reading),
            },
            Err(refusal) => Tried {
                reading: None,
                answer: Err(refusal),
            },
        });
        Self { question, tried }
    }

    /// The readings of one likelihood that have a result.
    fn fitting(&self, likelihood: Likelihood) -> Vec<Offer> {
        let mut offers = Vec::<Offer>::new();
        for Explored { outcome, choices } in &self.tried {
            if let Tried {
                reading: Some(reading),
                answer: answer @ Ok(_),
            } = outcome
                && choices.likelihood() == likelihood
                && !offers
                    .iter()
                    .any(|known| known.choices.is_same_reading(choices))
            {
                offers.push(Offer {
                    reading: reading.clone(),
                    choices: choices.clone(),
                    aspect: None,
                    answer: answer.clone(),
                });
            }
        }
        offers
    }

    /// The readings that are at least so likely, and that make sense but have no result.
    fn refused(&self, least: Likelihood) -> impl Iterator<Item = Unfit<'_>> {
        let fits = |choices: &Choices| {
            self.tried
                .iter()
                .any(|own| own.outcome.answer.is_ok() && own.choices.is_same_reading(choices))
        };
        let unfit = self.tried.iter().filter(move |own| {
            own.choices.likelihood() <= least && own.outcome.answer.is_err() && !fits(&own.choices)
        });

        unfit
            .filter_map(|own| {
                Some(Unfit {
                    question: self.question,
                    reading: own.outcome.reading.as_ref()?,
                    choices: &own.choices,
                })
            })
            .take(MAX_REFUSED)
    }

    fn slightest_repairs(&self) -> Vec<Offer> {
        let mut offers = self.fitting(Likelihood::Repair);
        // An angle drops out of a product such as torque times speed of rotation, and nowhere else.
        offers.retain(|offer| {
            offer.reading.given.calculation.is_some()
                || !offer.has_note(|note| matches!(note, Note::AngleDropped(_)))
        });
        let network = self.question.reader.network();
        let slips = |offer: &Offer| {
            offer.choices.repair_count() + usize::from(offer.is_far_fetched(network))
        };
        let fewest = |offers: &[Offer]| offers.iter().map(slips).min().unwrap_or(usize::MAX);
        let so_far = fewest(&offers);
        let slighter = self
            .refused(Likelihood::Repair)
            .filter(|own| (1..so_far).contains(&own.choices.repair_count()));
        // A repair and a cast together are two steps from what was typed, so they come last.
        let further: Vec<_> = slighter
            .flat_map(|own| {
                if offers.is_empty() {
                    own.offers()
                } else {
                    own.conversions()
                }
            })
            .collect();
        offers.extend(further);
        // A slip is likelier in what was copied than in the unit that the user chose.
        offers.arrange_by_key(|offer| offer.reading.is_target_in_doubt);
        let fewest = fewest(&offers);
        offers.retain(|offer| slips(offer) == fewest && offer.answer.is_ok());
        offers
    }

    /// The first offer's answer if all agree with it.
    fn decide(&self, mut offers: Vec<Offer>) -> Result<Answer, Refusal> {
        offers.retain(|offer| offer.answer.is_ok());
        let lacks_aspect =
            |offer: &Offer| offer.has_note(|note| matches!(note, Note::NotExpressed { .. }));
        if !offers.iter().all(lacks_aspect) {
            offers.retain(|offer| !lacks_aspect(offer));
        }
        if !offers.iter().all(|offer| offer.agrees_with(&offers[0])) {
            return Err(self.ask(offers));
        }
        let taken = offers.swap_remove(0);
        let mut notes =
            Vec::from_iter(how_it_was_read(self.question, &taken.reading).map(Note::ReadAs));
        let mut others = self.fitting(Likelihood::Fallback);
        others.retain(|other| other.choices.takes_other_meaning() && !lacks_aspect(other));
        others.extend(self.fitting(Likelihood::Unusual));
        let unusual = others.into_iter().find(|other| !other.agrees_with(&taken));
        if let Some(Offer {
            reading,
            answer: Ok(Answer { token, plan, .. }),
            ..
        }) = unusual
        {
            notes.push(Note::OtherReading {
                text: reading.line(self.question.reader),
                token,
                unit: Box::new(plan.target),
            });
        }
        let mut answer = taken.answer?;
        notes.extend(linearity::warning(
            self.question.reader,
            &taken.reading,
            &answer.token,
        ));
        notes.extend(like_inputs(self.question, &answer));
        let framing = taken.reading.framing;
        if framing.action == Intent::Cast
            && framing.aspect.is_none()
            && answer.plan.notes.has_warning()
        {
            let refused = Unfit {
                question: self.question,
                reading: &taken.reading,
                choices: &taken.choices,
            };
            notes.extend(refused.offers().into_iter().filter_map(registered_cast));
        }
        answer.plan.notes.add_all(notes);
        Ok(answer.with_typed_unit(&self.question.request.to))
    }

    fn ask(&self, offers: Vec<Offer>) -> Refusal {
        let suggestions = suggestions(self.question, offers);
        Refusal {
            suggestions,
            ..Cause::SeveralReadings.into()
        }
    }

    /// The refusal of the likeliest reading that makes sense, with offers.
    fn refuse(&self, offers: Vec<Offer>) -> Refusal {
        let is_mended = offers
            .iter()
            .all(|offer| offer.choices.likelihood() == Likelihood::Repair)
            && !offers.is_empty();
        let least = if is_mended {
            Likelihood::Guess
        } else {
            Likelihood::Fallback
        };
        let is_likely = |choices: &Choices| choices.likelihood() <= least;
        let is_mended_later = |choices: &Choices| {
            offers
                .first()
                .is_some_and(|offer| choices.is_part_of(&offer.choices))
        };
        let likeliest = self
            .tried
            .iter()
            .find(|own| {
                (is_likely(&own.choices) || is_mended_later(&own.choices))
                    && own.outcome.reading.is_some()
            })
            .unwrap_or(&self.tried[0]);
        // If the value suits none of the offers, that is the refusal.
        if offers.iter().all(|offer| offer.answer.is_err())
            && let Some(Offer {
                answer: Err(refusal),
                ..
            }) = offers.first()
        {
            return refusal.clone();
        }
        let is_reading = |offer: &Offer| {
            offer.aspect.is_none() && offer.choices.likelihood() <= Likelihood::Fallback
        };
        let mut refusal = match &likeliest.outcome.answer {
            Err(refusal) if !offers.iter().any(is_reading) => refusal.clone(),
            _ => return self.ask(offers),
        };
        if let (Cause::Route(_), Some(reading)) = (&*refusal.cause, &likeliest.outcome.reading)
            && reading.framing.action == Intent::Convert
            && reading.source_aspect().is_none()
            && offers.iter().any(|offer| is_likely(&offer.choices))
        {
            let converts = offers
                .iter()
                .any(|offer| matches!(offer.aspect, Some(AspectChoice::As(_))));
            let action = if converts {
                Intent::Convert
            } else {
                Intent::Cast
            };
            *refusal.cause = Cause::NeedsAspect {
                from: reading.given.unit.clone(),
                to: reading.target.clone(),
                action,
            };
        }
        Refusal {
            suggestions: suggestions(self.question, offers),
            ..refusal
        }
    }
}

/// What a cast between two aspects would give, where one without a source aspect is taken on trust.
fn registered_cast(offer: Offer) -> Option<Note> {
    match (offer.aspect?, offer.answer.ok()?) {
        (
            AspectChoice::Cast {
                from: Some(from),
                to,
            },
            Answer { token, plan, .. },
        ) => Some(Note::RegisteredCast {
            from,
            to,
            token,
            unit: Box::new(plan.target),
        }),
        _ => None,
    }
}

/// Whoever types one uncertain value twice may mean one quantity.
fn like_inputs(question: Question<'_>, answer: &Answer) -> Option<Note> {
    let influences = answer.token.uncertainty().influences().iter();
    let inputs: Vec<_> = influences
        .map(|own| &*own.input)
        .filter(|input| input.is_typed() && input.name.is_none())
        .collect();
    let (_, repeated) = inputs.iter().enumerate().find(|(index, own)| {
        inputs[..*index].iter().any(|other| {
            (&own.value, &own.spread, &own.unit) == (&other.value, &other.spread, &other.unit)
        })
    })?;
    let operand = Calculation::Operand {
        token: (*repeated).clone().into(),
        unit: repeated.unit.clone(),
    };
    Some(Note::LikeInputs(operand.text(question.reader)))
}
