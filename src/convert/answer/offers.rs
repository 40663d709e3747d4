//! The aspects and casts that would make a refused reading work.

use super::outcome::{Answer, AspectChoice, Refusal};
use super::question::Question;
use super::reading::{Framing, Reading};
use crate::convert::calculate::Calculation;
use crate::convert::network::Network;
use crate::convert::note::Note;
use crate::convert::read::{Choices, Doubt, Likelihood};
use crate::convert::request::Intent;
use crate::convert::route::{self, Plan};
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::model::EntryId;

/// The most aspects that are tried in search of choices to offer.
const MAX_ASPECTS: usize = 24;

/// A reading that leaves nothing open, and its result unless the value does not suit it.
#[derive(Clone)]
pub struct Offer {
    pub reading: Reading,
    pub choices: Choices,
    pub aspect: Option<AspectChoice>,
    pub answer: Result<Answer, Refusal>,
}

/// One way of bringing an aspect into a request.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Attempt {
    action: Intent,
    from: Option<EntryId>,
    to: EntryId,
}

/// A reading, with what it takes to make it again under another aspect.
#[derive(Clone, Copy)]
pub struct Unfit<'a> {
    pub question: Question<'a>,
    pub reading: &'a Reading,
    pub choices: &'a Choices,
}

impl Offer {
    pub fn has_note(&self, is_wanted: impl Fn(&Note) -> bool) -> bool {
        self.answer
            .iter()
            .flat_map(|answer| answer.plan.notes.iter())
            .any(is_wanted)
    }

    /// A turn is rather counted than taken as an angle, except in a product that brings no π of its
    /// own, such as torque times speed of rotation.
    pub fn counts_turns_rightly(&self) -> bool {
        self.choices.took_other(&Doubt::Scale)
            && (self.choices.likelihood() == Likelihood::Plain || self.reading.given.has_pi())
    }
    /// Whether it rests on an aspect that equates unlike quantities, which few requests are about.
    pub fn is_far_fetched(&self, network: &Network) -> bool {
        self.aspect.is_some_and(
            |(AspectChoice::As(aspect) | AspectChoice::Cast { to: aspect, .. })| {
                network.spans_dimensions(aspect)
            },
        )
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        let (Ok(own), Ok(theirs)) = (&self.answer, &other.answer) else {
            return false;
        };
        own.token.equals(&theirs.token)
            && (own.token != Token::Fill || own.plan.agrees_with(&theirs.plan))
            && (self.reading.has_target || own.unit == theirs.unit)
    }
}

impl Unfit<'_> {
    /// Only aspects that both sides express are offered.
    pub fn offers(self) -> Vec<Offer> {
        let first_that_works = |aspect| {
            self.attempts(aspect)
                .into_iter()
                .find_map(|attempt| self.offer(attempt))
        };
        let half_stated = self
            .reading
            .half_stated_aspect(self.question.reader.registry());
        let mut offers: Vec<_> = match half_stated {
            Some(aspect) => self
                .offer(Attempt::conversion(aspect))
                .into_iter()
                .collect(),
            None => self
                .candidates()
                .into_iter()
                .filter_map(first_that_works)
                .collect(),
        };
        // In `3000 min⁻¹ to rad/s` the turns are as likely meant as the radians.
        let has_angle = |unit| !route::angles_in(self.question.reader, unit).is_empty();
        let gains_angle = has_angle(&self.reading.target)
            && !has_angle(&self.reading.given.unit)
            && self.reading.given.calculation.is_none()
            && !self.reading.given.has_pi();
        if offers.is_empty() || half_stated.is_some() || gains_angle {
            offers.extend(
                self.registered_casts()
                    .into_iter()
                    .filter_map(|attempt| self.offer(attempt)),
            );
        }
        let (mut far, near): (Vec<_>, Vec<_>) = offers
            .into_iter()
            .partition(|offer| offer.is_far_fetched(self.network()));
        far.retain(|offer| !near.iter().any(|other| other.agrees_with(offer)));
        [near, far].concat()
    }

    /// The offers that need no cast.
    pub fn conversions(self) -> Vec<Offer> {
        let is_open = self
            .reading
            .source_aspect()
            .or(self.reading.target.own_aspect())
            .is_none();
        if !is_open || self.reading.framing.action == Intent::Cast {
            return Vec::new();
        }
        self.candidates()
            .into_iter()
            .filter_map(|aspect| self.offer(Attempt::conversion(aspect)))
            .collect()
    }

    fn network(&self) -> &Network {
        self.question.reader.network()
    }

    /// The aspect that the request asks the result to have.
    fn wanted(self) -> Option<EntryId> {
        self.reading
            .framing
            .to_aspect
            .or(self.reading.target.own_aspect())
    }

    /// The aspects of the target, and then those of the source.
    fn candidates(self) -> Vec<EntryId> {
        let network = self.network();
        if let Some(wanted) = self.wanted() {
            return vec![wanted];
        }
        let mut candidates = Vec::new();
        for scale in [&self.reading.target, &self.reading.given.unit]
            .into_iter()
            .filter_map(Unit::single_scale)
        {
            let mut aspects = network.aspects_of(scale);
            if network.differences.scale_for(scale).is_some() {
                aspects.extend(network.differences.aspects());
            }
            aspects.retain(|aspect| !candidates.contains(aspect));
            candidates.extend(aspects);
        }
        candidates.truncate(MAX_ASPECTS);
        candidates
    }

    /// The ways of arriving at an aspect, the one that assumes least first.
    fn attempts(self, to: EntryId) -> Vec<Attempt> {
        let cast = |from| Attempt {
            action: Intent::Cast,
            from,
            to,
        };
        if let stated @ Some(_) = self.reading.source_aspect() {
            return vec![cast(stated)];
        }
        let mut attempts = vec![Attempt::conversion(to), cast(None), cast(Some(to))];
        attempts.retain(|attempt| {
            attempt.action == Intent::Cast || self.reading.framing.action == Intent::Convert
        });
        if let Some(source) = self.reading.given.unit.single_scale() {
            attempts.extend(
                self.network()
                    .aspects_of(source)
                    .into_iter()
                    .map(Some)
                    .map(cast),
            );
        }
        attempts
    }

    /// The pairs of aspects that the registry casts between, as far as the request allows them.
    fn registered_casts(self) -> Vec<Attempt> {
        let registry = self.network().registry();
        let (stated, wanted) = (self.reading.source_aspect(), self.wanted());
        let mut attempts = Vec::new();
        for cast in registry.casts() {
            if let (Some(from), Some(to)) = (cast.from_aspect, cast.to_aspect)
                && from != to
                && stated.is_none_or(|own| own == from)
                && wanted.is_none_or(|own| own == to)
            {
                let attempt = Attempt {
                    action: Intent::Cast,
                    from: Some(from),
                    to,
                };
                if !attempts.contains(&attempt) && attempts.len() < 4 * MAX_ASPECTS {
                    attempts.push(attempt);
                }
            }
        }
        attempts
    }

    fn offer(self, Attempt { action, from, to }: Attempt) -> Option<Offer> {
        let reader = self.question.reader;
        let to_aspect = Some(to).filter(|_| action == Intent::Cast);
        let reading = self.reframed(Framing {
            action,
            aspect: from,
            to_aspect,
            ..self.reading.framing
        })?;
        let expresses = |unit: &Unit, aspect| {
            unit.single_scale()
                .is_none_or(|scale| self.network().expresses(scale, aspect))
        };
        if !reading.has_target
            || !expresses(&reading.given.unit, from.unwrap_or(to))
            || !expresses(&reading.target, to)
        {
            return None;
        }
        let plan = reading
            .plan(reader)
            .ok()
            .filter(|plan| !self.leads_astray(plan, action))?;
        let from = from.filter(|&from| from != to && self.reading.source_aspect().is_none());
        let aspect = if action == Intent::Cast {
            AspectChoice::Cast { from, to }
        } else {
            AspectChoice::As(to)
        };
        Some(Offer {
            answer: reading.carry(reader, plan),
            reading,
            choices: self.choices.clone(),
            aspect: Some(aspect),
        })
    }

    /// Hundreds of framings may be tried, so the text is read again only where they have a say.
    fn reframed(self, framing: Framing) -> Option<Reading> {
        if !self.choices.depends_on_framing() {
            return Some(Reading {
                framing,
                ..self.reading.clone()
            });
        }
        let question = Question {
            framing: Some(framing),
            ..self.question
        };
        question.read(&mut self.choices.again()).ok()
    }

    /// An angle drops out of a product such as torque times speed of rotation, and nowhere else.
    fn leads_astray(self, plan: &Plan, action: Intent) -> bool {
        let is_product = action == Intent::Convert
            && self.reading.given.calculation.is_some()
            && plan.source.single_scale().is_none();
        let is_doubtful = |note: &Note| {
            note.is_warning() && !(is_product && matches!(note, Note::AngleDropped(_)))
        };
        // `30 psig + 14.7 psi` has made the very correction that the cast would make again.
        let is_arithmetic = matches!(
            self.reading.given.calculation,
            Some(Calculation::Chain { .. })
        );
        let corrects_twice = |note: &Note| is_arithmetic && matches!(note, Note::Conditional(_));
        plan.notes
            .iter()
            .any(|note| is_doubtful(note) || corrects_twice(note))
    }
}

impl Attempt {
    fn conversion(aspect: EntryId) -> Self {
        Self {
            action: Intent::Convert,
            from: Some(aspect),
            to: aspect,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::convert::Request;
    use crate::convert::answer::question::InputForm;
    use crate::convert::read::explore;
    use crate::edit::Version;

    /// Reads a request in every way, with and without reading its text again for each aspect.
    #[track_caller]
    fn reframes_as_if_read_again(value: &str, from: &str, to: &str) {
        let reader = Version::builtin().converter.reader();
        let question = Question {
            reader,
            request: &Request::conversion(value, from, to),
            form: InputForm::Fields,
            framing: None,
        };
        let aspects = [
            "length",
            "temperature",
            "temperature difference",
            "frequency",
            "angular velocity",
        ]
        .map(|name| reader.aspect(name).unwrap());
        let units = |own: Reading| (own.given.unit, own.target);
        for tried in explore(true, |choices| question.read(choices)) {
            let Ok(reading) = &tried.outcome else {
                continue;
            };
            let unfit = Unfit {
                question,
                reading,
                choices: &tried.choices,
            };
            for aspect in aspects {
                for action in [Intent::Convert, Intent::Cast] {
                    let framing = Framing {
                        action,
                        aspect,
                        ..reading.framing
                    };
                    let again = Question {
                        framing: Some(framing),
                        ..question
                    };
                    let expected = again.read(&mut tried.choices.again()).ok();
                    assert_eq!(unfit.reframed(framing).map(units), expected.map(units));
                }
            }
        }
    }

    #[test]
    fn a_reading_is_reused_only_where_the_framing_has_no_say() {
        reframes_as_if_read_again("3", "gal", "L");
        reframes_as_if_read_again("3", "°C", "K");
        reframes_as_if_read_again("3", "K", "F");
        reframes_as_if_read_again("3", "J/g·°F", "J/kg K");
        reframes_as_if_read_again("3", "rpm", "s⁻¹");
        reframes_as_if_read_again("2π", "Hz", "rad/s");
    }
}
