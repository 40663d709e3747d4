//! Settles each mention on one scale, as a reading chooses.

use num_traits::One;

use super::Reader;
use super::fold::fold_symbol;
use super::lexicon::Meaning;
use super::mention::Mention;
use super::scales::{Candidate, Preference, choose_in_every_system, choose_scales, is_same_unit};
use crate::convert::choices::{Choices, Doubt, Likelihood};
use crate::convert::unit::{Base, Term, Unit};
use crate::model::{EntryId, ScaleType};
use crate::sorting::Arrange;

/// What a unit expression is read for.
#[derive(Clone, Copy)]
pub struct Purpose {
    pub preference: Preference,
    /// The aspect that the request gives the whole unit.
    pub aspect: Option<EntryId>,
    /// An operand has no other side that could settle which system a unit is placed in.
    pub is_operand: bool,
    /// Whether a word that the registry lacks is a thing that is counted, as apples are.
    pub counts_words: bool,
}

impl From<Preference> for Purpose {
    fn from(preference: Preference) -> Self {
        Self {
            preference,
            aspect: None,
            is_operand: false,
            counts_words: false,
        }
    }
}

/// An unknown word becomes a base unit of its own.
pub fn unit(
    reader: &Reader,
    mentions: &[Mention<'_>],
    purpose: Purpose,
    choices: &mut Choices,
) -> Unit {
    let is_lone = matches!(mentions, [only] if only.exponent.is_one());
    let mut settler = Settler {
        reader,
        purpose,
        is_lone,
        choices,
    };
    let mut terms: Vec<_> = mentions
        .iter()
        .map(|mention| settler.term(mention))
        .collect();
    settle_gain_per_frequency(reader, &mut terms, choices);
    Unit::from_terms(terms)
}

/// The scale of one of the units that a whole expression is the symbol of.
pub fn of_whole(
    reader: &Reader,
    text: &str,
    entries: &[EntryId],
    purpose: Purpose,
    choices: &mut Choices,
) -> Option<Unit> {
    let meanings = Meaning::unprefixed(entries);
    let mut settler = Settler {
        reader,
        purpose,
        is_lone: true,
        choices,
    };
    Some(Unit::of(
        settler
            .candidate(text, &meanings, purpose.preference, None)?
            .scale,
    ))
}

struct Settler<'a> {
    reader: &'a Reader,
    purpose: Purpose,
    is_lone: bool,
    choices: &'a mut Choices,
}

impl Settler<'_> {
    fn term(&mut self, mention: &Mention<'_>) -> Term {
        let aspect = mention.aspect.or(if self.is_lone {
            self.purpose.aspect
        } else {
            None
        });
        let preference = self.preference(mention, aspect);
        let candidate = self.candidate(
            mention.word.text(),
            &mention.meanings,
            preference,
            mention.aspect,
        );
        let base = match (mention.count, candidate) {
            (Some(count), _) => Base::Count(count),
            (None, Some(candidate)) => Base::Scale(self.ratio_scale(candidate, aspect)),
            (None, None) => Base::Word(mention.word.text().into()),
        };
        let of_differences = match base {
            Base::Scale(scale) if mention.is_difference && self.is_lone => {
                self.aspect_of_differences(scale)
            }
            _ => None,
        };
        Term {
            base,
            prefix: candidate.and_then(|candidate| candidate.meaning.prefix.clone()),
            exponent: mention.exponent,
            aspect: mention.aspect.or(of_differences),
            is_qualified: mention.is_qualified,
        }
    }

    /// The kelvin has one scale for points and differences, so the Δ of `ΔK` stands for an aspect.
    fn aspect_of_differences(&self, scale: EntryId) -> Option<EntryId> {
        let network = self.reader.network();
        let aspect = network.aspect_of_differences(scale);
        aspect.filter(|_| !network.holds_differences(scale))
    }

    /// A unit on its own is a point, unless a prefix or an aspect of unknown kind leaves it open.
    fn preference(&mut self, mention: &Mention<'_>, aspect: Option<EntryId>) -> Preference {
        let (registry, differences) = (self.reader.registry(), &self.reader.network().differences);
        if self.purpose.preference == Preference::Differences
            || !self.is_lone
            || mention.is_difference
        {
            return Preference::Differences;
        }
        let mut points = choose_scales(registry, &mention.meanings, Preference::Points);
        points.retain(|own| registry.scale_type(own.scale) == Some(ScaleType::Interval));
        if points.is_empty() {
            return Preference::Points;
        }
        self.heed_aspect();
        if differences.is_aspect(aspect) {
            return Preference::Differences;
        }
        let is_open = |candidate: &Candidate<'_>| {
            let is_unclear = match aspect {
                Some(aspect) => !differences.is_aspect_of_points(aspect),
                None => candidate.meaning.prefix.is_some(),
            };
            is_unclear
                && candidate.meaning.entry != candidate.scale
                && differences.scale_for(candidate.scale).is_some()
        };
        let is_in_doubt = points.iter().any(is_open);
        Preference::differences_if(
            is_in_doubt && self.choices.takes_other(Doubt::Point, Likelihood::Plain),
        )
    }

    fn candidate<'m>(
        &mut self,
        word: &str,
        meanings: &'m [Meaning],
        preference: Preference,
        aspect: Option<EntryId>,
    ) -> Option<Candidate<'m>> {
        let registry = self.reader.registry();
        let mut units = choose_scales(registry, meanings, preference);
        let is_main = |unit: &Candidate<'_>| {
            fold_symbol(word).ends_with(fold_symbol(&registry.symbol(unit.scale)).as_str())
        };
        // A shared symbol is first of all the unit whose main symbol it is, as that is printed.
        let has_one_main =
            units.len() > 1 && units.iter().filter(|unit| is_main(unit)).count() == 1;

        if has_one_main {
            units.arrange_by_key(|unit| !is_main(unit));
        }
        // People write ′ for feet as readily as for minutes, so there the other side has to tell.
        let is_open_mark =
            !self.purpose.is_operand && aspect.is_none() && !word.contains(char::is_alphabetic);
        let likelihood = |unit| {
            if has_one_main && !is_main(unit) && !is_open_mark {
                Likelihood::Fallback
            } else {
                Likelihood::Plain
            }
        };
        let likelihoods: Vec<_> = units.iter().map(likelihood).collect();
        let unit = *units.get(self.choices.pick(Doubt::Meaning(word.into()), &likelihoods))?;
        if !self.is_lone || self.purpose.is_operand {
            return Some(unit);
        }
        let mut placed = choose_in_every_system(registry, meanings, preference);
        placed.retain(|other| is_same_unit(registry, other, &unit));
        let index = self.choices.pick(
            Doubt::System(word.into()),
            &vec![Likelihood::Plain; placed.len()],
        );
        Some(placed.get(index).copied().unwrap_or(unit))
    }

    /// A revolution is an angle on one scale of its unit, and is counted on another.
    fn ratio_scale(&mut self, candidate: Candidate<'_>, aspect: Option<EntryId>) -> EntryId {
        let (network, first) = (self.reader.network(), candidate.scale);
        let is_named_outright = candidate.meaning.entry == first;
        let Some(other) = network.other_ratio_scale(first) else {
            return first;
        };
        self.heed_aspect();
        let expressed =
            |scale| aspect.is_some_and(|aspect| network.is_known_to_express(scale, aspect));
        if is_named_outright || expressed(first) {
            first
        } else if expressed(other) || self.choices.takes_other(Doubt::Scale, Likelihood::Plain) {
            other
        } else {
            first
        }
    }

    /// The request's aspect reaches a lone unit, but no term of a product and no operand.
    fn heed_aspect(&mut self) {
        if self.is_lone && !self.purpose.is_operand {
            self.choices.heed_framing();
        }
    }
}

/// `dB/Hz` may be a slope, or the density of a level whose reference goes unsaid.
fn settle_gain_per_frequency(reader: &Reader, terms: &mut [Term], choices: &mut Choices) {
    let (registry, network) = (reader.registry(), reader.network());
    let is_per_frequency = terms.iter().any(|term| {
        term.exponent < 0.into() && term.scale().is_some_and(|scale| network.is_rate(scale))
    });
    let is_bare_gain = |term: &&mut Term| {
        term.aspect.is_none()
            && term
                .scale()
                .is_some_and(|scale| network.levels.is_gain(scale))
    };
    if is_per_frequency
        && let Some(gain) = terms.iter_mut().find(is_bare_gain)
        && let Some(scale) = gain.scale()
        && let Some(reference) = registry.scale(scale).and_then(|scale| scale.reference)
        && let Some(level) = relative_level(reader, reference, scale)
    {
        if choices.either(Doubt::Gain, true) {
            gain.base = Base::Scale(level);
        } else {
            gain.aspect = network.aspects_of(scale).first().copied();
        }
    }
}

/// The level that people write as a bare gain, and that has no reference of its own.
fn relative_level(reader: &Reader, reference: EntryId, gain: EntryId) -> Option<EntryId> {
    let (registry, families) = (reader.registry(), &reader.network().families);
    let meant = reader.lexicon.loosely_meant(reference).iter();
    meant
        .filter_map(|&unit| registry.main_scale(unit))
        .find(|&level| families.of(level) == families.of(gain))
}
