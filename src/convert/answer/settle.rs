//! Tries every reading, and answers only if those that count give one result.
//!
//! Readings are ranked by how likely they are and by how well their routes fit, and by nothing else.

use super::offers::{Offer, Unfit};
use super::outcome::{Answer, Cause, Refusal};
use super::question::Question;
use super::reading::Reading;
use super::suggestions::{how_it_was_read, like_inputs, suggestions};
use crate::convert::choices::{Choices, Explored, Likelihood, explore, is_cut_short};
use crate::convert::note::Note;
use crate::convert::request::{Intent, Mode};
use crate::convert::route::Fit;
use crate::sorting::Arrange;

/// The most refused readings for which aspects and casts are sought.
const MAX_REFUSED: usize = 24;

/// Readings that count against each other. Those of a later tier count if these have no answer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    Plain,
    Fallback,
    /// They are only ever offered.
    Repair,
}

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
    let readings = Readings::new(question, false);
    if is_cut_short(&readings.tried) {
        return Err(Cause::TooManyReadings.into());
    }
    let mut offers = Vec::new();
    for tier in [Tier::Plain, Tier::Fallback] {
        offers.extend(readings.offers(tier));
        if let Some(taken) = offers.iter().position(|offer| offer.fit <= Fit::Forced) {
            let agrees = |offer: &Offer| !competes(offer) || offer.agrees_with(&offers[taken]);
            return if offers.iter().all(agrees) {
                // Readings that print one result alike have left the doubt open.
                let is_decided = offers.len() == 1 || offers[taken].reading.has_target;
                answer(question, offers.swap_remove(taken), is_decided)
            } else {
                Err(with_offers(question, Cause::SeveralReadings.into(), offers))
            };
        }
    }
    let is_spelt_right = readings.refusal(&offers).rules_out_a_slip();
    // `10 nm to ft·lbf` is rather a torque than a photon's wavelength.
    if !is_spelt_right && offers.iter().all(|offer| offer.fit == Fit::FarFetched) {
        offers.extend(Readings::new(question, true).slightest_repairs());
    }
    Err(with_offers(question, readings.refusal(&offers), offers))
}

/// Adds what an aspect makes of refused readings, and what a cast does if there is no offer yet.
fn add_reframed<'a>(offers: &mut Vec<Offer>, refused: impl Iterator<Item = Unfit<'a>>) {
    let reframe = if offers.is_empty() {
        Unfit::offers
    } else {
        Unfit::conversions
    };
    offers.extend(refused.flat_map(reframe));
}

fn competes(offer: &Offer) -> bool {
    offer.answer.is_ok() && offer.fit < Fit::FarFetched
}

fn answer(question: Question<'_>, taken: Offer, is_decided: bool) -> Result<Answer, Refusal> {
    let mut answer = taken.answer?;
    let read_as = how_it_was_read(question, &taken.reading).filter(|_| is_decided);
    let read_as = read_as.map(Note::ReadAs);
    let repeated = like_inputs(question.reader, &answer);
    answer
        .plan
        .notes
        .add_all(read_as.into_iter().chain(repeated));
    Ok(answer)
}

/// Each result is offered once, the likeliest first.
fn with_offers(question: Question<'_>, refusal: Refusal, mut offers: Vec<Offer>) -> Refusal {
    offers.retain(|offer| offer.answer.is_ok());
    offers.arrange_by_key(|offer| {
        let likelihood = offer.choices.likelihood().min(Likelihood::Unconfirmed);
        (offer.fit.max(Fit::NeedsAspect), likelihood, offer.fit)
    });
    let mut distinct = Vec::<Offer>::new();
    for offer in offers {
        if !distinct.iter().any(|known| known.agrees_with(&offer)) {
            distinct.push(offer);
        }
    }
    Refusal {
        suggestions: suggestions(question, distinct),
        ..refusal
    }
}

fn tier(tried: &Explored<Tried>) -> Tier {
    let has_target = || (tried.outcome.reading.as_ref()).is_some_and(|reading| reading.has_target);
    match tried.choices.likelihood() {
        Likelihood::Plain | Likelihood::LessLikely => Tier::Plain,
        Likelihood::Fallback => Tier::Fallback,
        Likelihood::Unconfirmed if has_target() => Tier::Fallback,
        Likelihood::Unconfirmed | Likelihood::Repair => Tier::Repair,
    }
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

    /// What the readings of one tier offer. A cast competes only with a reading that is forced.
    fn offers(&self, tier: Tier) -> Vec<Offer> {
        let (forced, mut offers): (Vec<_>, Vec<_>) =
            (self.fitting(tier).into_iter()).partition(|offer| offer.fit == Fit::Forced);
        if offers.is_empty() {
            offers.extend(forced.into_iter().flat_map(|offer| self.in_place_of(offer)));
        }
        add_reframed(&mut offers, self.refused(tier));
        offers
    }

    /// A cast from no aspect is not taken on trust where a registered one gives another result.
    fn in_place_of(&self, forced: Offer) -> Vec<Offer> {
        let framing = forced.reading.framing;
        let is_open = framing.action == Intent::Cast
            && framing.mode == Mode::Default
            && forced.reading.source_aspect().is_none();
        let unfit = Unfit {
            question: self.question,
            reading: &forced.reading,
            choices: &forced.choices,
        };
        let casts = if is_open { unfit.casts() } else { Vec::new() };
        if casts.iter().all(|cast| cast.agrees_with(&forced)) {
            vec![forced]
        } else {
            casts
        }
    }

    /// The readings of one tier that have a result as they are written.
    fn fitting(&self, wanted: Tier) -> Vec<Offer> {
        let mut offers = Vec::<Offer>::new();
        for Explored { outcome, choices } in self.tried.iter().filter(|tried| tier(tried) == wanted)
        {
            if let (Some(reading), Ok(answer)) = (&outcome.reading, &outcome.answer)
                && !offers
                    .iter()
                    .any(|known| known.choices.is_same_reading(choices))
            {
                offers.push(Offer {
                    reading: reading.clone(),
                    choices: choices.clone(),
                    aspect: None,
                    fit: answer.plan.fit,
                    answer: Ok(answer.clone()),
                });
            }
        }
        offers
    }

    /// The readings of one tier that make sense but have no result.
    fn refused(&self, wanted: Tier) -> impl Iterator<Item = Unfit<'_>> {
        let fits = |choices: &Choices| {
            let mut answered = self
                .tried
                .iter()
                .filter(|tried| tried.outcome.answer.is_ok());
            answered.any(|tried| tried.choices.is_same_reading(choices))
        };
        let refused =
            (self.tried.iter()).filter(move |tried| tier(tried) == wanted && !fits(&tried.choices));
        let unfit = refused.filter_map(|tried| {
            Some(Unfit {
                question: self.question,
                reading: tried.outcome.reading.as_ref()?,
                choices: &tried.choices,
            })
        });
        unfit.take(MAX_REFUSED)
    }

    fn slightest_repairs(&self) -> Vec<Offer> {
        let mut offers = self.fitting(Tier::Repair);
        offers.retain(|offer| offer.fit == Fit::Full);
        let slips = |offer: &Offer| {
            offer.choices.repair_count() + usize::from(offer.fit == Fit::FarFetched)
        };
        let fewest = |offers: &[Offer]| offers.iter().map(slips).min().unwrap_or(usize::MAX);
        let so_far = fewest(&offers);
        let slighter =
            (self.refused(Tier::Repair)).filter(|unfit| unfit.choices.repair_count() < so_far);
        // A repair and a cast together are two steps from what was typed, so they come last.
        add_reframed(&mut offers, slighter);
        // A slip is likelier in what was copied than in the unit that the user chose.
        offers.arrange_by_key(|offer| offer.reading.is_target_in_doubt);
        let fewest = fewest(&offers);
        offers.retain(|offer| slips(offer) == fewest && offer.answer.is_ok());
        offers
    }

    /// Why there is no answer: the refusal of the likeliest reading that makes sense.
    fn refusal(&self, offers: &[Offer]) -> Refusal {
        // If the value suits none of the offers, that is the refusal.
        if offers.iter().all(|offer| offer.answer.is_err())
            && let Some(Err(refusal)) = offers.first().map(|offer| &offer.answer)
        {
            return refusal.clone();
        }
        let reframed = offers.iter().filter(|offer| {
            offer.choices.likelihood() <= Likelihood::Fallback && offer.aspect.is_some()
        });
        let refusals = self.tried.iter().filter_map(|tried| {
            let refusal = tried.outcome.answer.as_ref().err()?;
            let is_senseless = (tried.outcome.reading.is_none(), refusal.is_unreadable());
            Some(((tier(tried), is_senseless), refusal))
        });
        let likeliest = refusals
            .min_by_key(|(rank, _)| *rank)
            .map(|(_, refusal)| refusal);
        let is_of_route = |refusal: &Refusal| matches!(*refusal.cause, Cause::Route(_));
        match (reframed.min_by_key(|offer| offer.fit), likeliest) {
            (Some(offer), refusal) if refusal.is_none_or(is_of_route) => {
                self.needs_aspect(offer, refusal)
            }
            (_, Some(refusal)) => refusal.clone(),
            (_, None) => Cause::Unconfirmed.into(),
        }
    }

    /// That an aspect or a cast is needed says more than `refusal` does, unless one was named.
    fn needs_aspect(&self, offer: &Offer, refusal: Option<&Refusal>) -> Refusal {
        let asked = self
            .tried
            .iter()
            .find_map(|tried| tried.outcome.reading.as_ref());
        let action = match (asked, refusal) {
            (Some(asked), Some(refusal)) if asked.source_aspect().is_some() => {
                return refusal.clone();
            }
            (Some(asked), _) if asked.framing.action == Intent::Cast => Intent::Convert,
            _ => offer.reading.framing.action,
        };
        let (from, to) = (
            offer.reading.given.quantity.unit.clone(),
            offer.reading.target.clone(),
        );
        Cause::NeedsAspect { from, to, action }.into()
    }
}
