//! The aspects and casts that would make a refused reading work.

use super::outcome::{Answer, AspectChoice, Refusal};
use super::question::Question;
use super::reading::{Framing, Reading};
use crate::convert::calculate::Calculation;
use crate::convert::choices::Choices;
use crate::convert::network::Network;
use crate::convert::request::Intent;
use crate::convert::route::{self, Fit, Plan};
use crate::convert::token::Token;
use crate::convert::unit::Unit;
use crate::model::{EntryId, Field};

/// The most aspects that are tried in search of choices to offer.
const MAX_ASPECTS: usize = 24;

/// A reading that leaves nothing open, and its result unless the value does not suit it.
#[derive(Clone)]
pub struct Offer {
    pub reading: Reading,
    pub choices: Choices,
    pub aspect: Option<AspectChoice>,
    pub fit: Fit,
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
    pub fn agrees_with(&self, other: &Self) -> bool {
        let (Ok(own), Ok(theirs)) = (&self.answer, &other.answer) else {
            return false;
        };
        let has_one_target =
            self.reading.has_target && self.reading.typed.to == other.reading.typed.to;
        own.token.equals(&theirs.token)
            && (own.token != Token::Fill || own.plan.agrees_with(&theirs.plan))
            && (has_one_target || own.unit == theirs.unit)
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
        let (source, target) = (&self.reading.given.quantity.unit, &self.reading.target);
        let gains_angle = route::gains_angle(self.question.reader, source, target);
        if offers.is_empty() || half_stated.is_some() || gains_angle {
            offers.extend(self.casts());
        }
        offers
    }

    /// The offers that take a cast between two aspects.
    pub fn casts(self) -> Vec<Offer> {
        let attempts = self.registered_casts().into_iter();
        attempts.filter_map(|attempt| self.offer(attempt)).collect()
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
        for scale in [&self.reading.target, &self.reading.given.quantity.unit]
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
        if let Some(source) = self.reading.given.quantity.unit.single_scale() {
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
            || !expresses(&reading.given.quantity.unit, from.unwrap_or(to))
            || !expresses(&reading.target, to)
        {
            return None;
        }
        let plan = reading
            .plan(reader)
            .ok()
            .filter(|plan| plan.fit == Fit::Full && !self.corrects_twice(plan))?;
        let from = from.filter(|&from| from != to && self.reading.source_aspect().is_none());
        let (aspect, fit) = match action {
            Intent::Cast => (AspectChoice::Cast { from, to }, Fit::NeedsCast),
            Intent::Convert => (AspectChoice::As(to), Fit::NeedsAspect),
        };
        let is_far_fetched = self.network().spans_dimensions(to);
        Some(Offer {
            answer: reading.carry(reader, plan),
            reading,
            choices: self.choices.clone(),
            aspect: Some(aspect),
            fit: if is_far_fetched { Fit::FarFetched } else { fit },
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

    /// `30 psig + 14.7 psi` has made the very correction that the cast would make again.
    fn corrects_twice(self, plan: &Plan) -> bool {
        let registry = self.network().registry();
        matches!(self.reading.given.calculation, Calculation::Chain { .. })
            && plan
                .entries()
                .any(|entry| !registry[entry].text(Field::Condition).is_empty())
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
    use crate::convert::answer::question::Input;
    use crate::convert::choices::explore;
    use crate::edit::Version;

    /// Reads a request in every way, with and without reading its text again for each aspect.
    #[track_caller]
    fn reframes_as_if_read_again(value: &str, from: &str, to: &str) {
        let reader = Version::builtin().converter.reader();
        let request = Request::conversion(value, from, to);
        let question = Question::new(reader, Input::Fields(&request));
        let aspects = [
            "length",
            "temperature",
            "temperature difference",
            "frequency",
            "angular velocity",
        ]
        .map(|name| reader.aspect(name).unwrap());
        let units = |own: Reading| (own.given.quantity.unit, own.target);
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
