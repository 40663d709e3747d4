//! One conversion beside what the definitions of its units make of it.

use std::f64::consts::TAU;

use crate::check::Confirmation;
use crate::check::fault::Against;
use crate::formula::{Affine, Function, constant, is_rounding_of};
use crate::model::{EntryId, Mapping, Registry, ScaleType};
use crate::recognition::{
    FactorText, Firmness, Identification, Recognised, UnitReading, electromagnetic,
};

/// What floating point may lose in comparing two sizes.
const NOISE: f64 = 1e-12;
/// A list that works out its factors from parts of seven digits is off by up to this.
const ROUNDED_PARTS: f64 = 1e-5;
/// Variants that are closer than this are taken for one another without much harm.
const CLOSE_VARIANT: f64 = 1e-2;
/// Handbooks and past laws differ by up to this on units such as the therm and the light year.
const OTHER_EDITION: f64 = 1e-4;
/// The share of a likelier candidate's distance that another must come within.
const CLEARLY_NEARER: f64 = 0.9;

pub struct Verification<'r> {
    pub ends: [IdentifiedEnd<'r>; 2],
    /// The end that a finding is taken to be about.
    pub subject: EntryId,
    pub closeness: Closeness,
    /// What the definitions give. None if they have different dimensions.
    pub implied: Option<Affine>,
    pub text_of_factor: FactorText,
    /// The variant whose value the conversion has, if that is not the unit that it names.
    pub variant: Option<UnitReading>,
    pub is_certain: bool,
    firmness: Firmness,
    /// How much too large the conversion makes its source.
    ratio: f64,
    is_from_subject: bool,
}

#[derive(Clone, Copy)]
pub struct IdentifiedEnd<'r> {
    pub scale: EntryId,
    pub identification: &'r Identification,
}

/// From the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closeness {
    Exact,
    Rounded,
    Superseded,
    /// Off by as little as cut digits or a rounded part would explain, or that of a close variant.
    Imprecise,
    /// The value is that of a variant which the labels allow, but do not usually mean.
    OtherVariant,
    /// Off by as little as another edition's value would explain.
    Near,
    Wrong,
    OtherDimensions,
}

/// The function of the conversion that is being compared.
struct Written<'f> {
    line: &'f Affine,
    factor: f64,
    allowance: f64,
    widest_allowance: f64,
}

impl Written<'_> {
    /// A whole number such as 6895 looks exact, but the definition shows it to be rounded.
    fn is_rounding_of(&self, defined: &Affine) -> bool {
        let factor = defined.factor.to_f64();
        (is_rounding_of(self.factor, factor) || is_rounding_of(self.factor.recip(), factor.recip()))
            && is_rounding_of(self.line.offset.to_f64(), defined.offset.to_f64())
    }
}

/// None if one of its units has no definition, or the function is no straight line.
pub fn compare<'r>(
    registry: &Registry,
    recognised: &'r Recognised<'_>,
    mapping: &Mapping,
    function: &Function,
) -> Option<Verification<'r>> {
    let [sources, targets] = [mapping.from, mapping.to].map(|scale| {
        let identifications = recognised.identifications(scale).iter();
        identifications.map(move |identification| IdentifiedEnd {
            scale,
            identification,
        })
    });
    let pairs: Vec<_> = sources
        .flat_map(|from| targets.clone().map(move |to| [from, to]))
        .collect();
    if pairs.is_empty() {
        return None;
    }
    let line = function.line()?;
    let written = Written {
        line,
        factor: line.factor.to_f64(),
        allowance: function.rounding_allowance(),
        widest_allowance: function.widest_rounding_allowance(),
    };
    let judge = Judge {
        registry,
        recognised,
        written,
    };
    let (like, unlike): (Vec<_>, Vec<_>) = (pairs.into_iter())
        .partition(|[from, to]| from.identification.dimensions == to.identification.dimensions);
    let verifications = match like.is_empty() {
        true => Vec::from_iter(
            unlike
                .into_iter()
                .filter_map(|ends| judge.across_dimensions(ends, mapping)),
        ),
        false => Vec::from_iter(
            like.into_iter()
                .filter_map(|ends| judge.of_like_units(ends)),
        ),
    };
    (verifications.into_iter()).min_by_key(|own| (!own.is_certain, own.closeness))
}

struct Judge<'j, 'r, 'd> {
    registry: &'j Registry,
    recognised: &'r Recognised<'d>,
    written: Written<'j>,
}

impl<'r> Judge<'_, 'r, '_> {
    fn of_like_units(&self, ends: [IdentifiedEnd<'r>; 2]) -> Option<Verification<'r>> {
        let [from, to] = ends.map(|end| end.identification);
        let usual = self.nearest(from.favourites(), to.favourites())?;
        if self.counts_turns(usual) {
            return None;
        }
        let mut verification = self.exactly(ends, usual)?;
        if verification.closeness == Closeness::Exact {
            return Some(verification);
        }
        let is_explained = verification.closeness <= Closeness::Superseded;
        let any = self.nearest(&from.candidates, &to.candidates)?;
        let fits = |own: Verification<'_>| own.closeness <= Closeness::Imprecise;
        let is_close = (verification.ratio - 1.0).abs() < CLOSE_VARIANT;
        let of_variant = if is_close {
            Closeness::Imprecise
        } else {
            Closeness::OtherVariant
        };
        if !is_explained
            && !any.iter().all(|own| own.is_usual)
            && self.exactly(ends, any).is_some_and(fits)
        {
            verification.closeness = of_variant;
            verification.variant = any.into_iter().find(|own| !own.is_usual).cloned();
        } else if let Some(namesake) = self.namesake_with_the_value(
            usual,
            if is_explained {
                0.0
            } else {
                self.written.allowance
            },
        ) {
            verification.variant = Some(namesake);
            // The labels rule that variant out. But a conventional value stands for others near it.
            verification.closeness = match verification.firmness {
                Firmness::Exact if is_explained => Closeness::OtherVariant,
                Firmness::Exact => Closeness::Wrong,
                _ if verification.closeness <= Closeness::Near => Closeness::Imprecise,
                _ => Closeness::Wrong,
            };
        } else if !is_explained && is_among_variants(verification.ratio, [from, to], usual) {
            verification.is_certain = false;
        }
        Some(verification)
    }

    /// Whether the factor is off by the 2π of a turn, with an angle on one side and a rate on the
    /// other: 1 rad/s is 0.159 Hz.
    fn counts_turns(&self, [from, to]: [&UnitReading; 2]) -> bool {
        let [own, other] = [from, to].map(|end| end.has_angle(&self.recognised.vocabulary));
        let turn = if own { TAU } else { TAU.recip() };
        let ratio = self.written.factor * to.size / from.size * turn;
        own != other && !from.dimensions.is_zero() && (ratio - 1.0).abs() < CLOSE_VARIANT
    }

    /// Such as the international acre for the survey acre, if the factor is its own.
    fn namesake_with_the_value(
        &self,
        [from, to]: [&UnitReading; 2],
        allowance: f64,
    ) -> Option<UnitReading> {
        let vocabulary = &self.recognised.vocabulary;
        let gives =
            |from: f64, to: f64| (self.written.factor * to / from - 1.0).abs() <= allowance + NOISE;
        let sources = from.namesakes(vocabulary).into_iter();
        let targets = to.namesakes(vocabulary).into_iter();
        sources
            .filter(|own| gives(own.size, to.size))
            .chain(targets.filter(|own| gives(from.size, own.size)))
            .next()
    }

    /// The two candidates that come closest to the written factor. Where several are about as far
    /// off, the likeliest.
    fn nearest(
        &self,
        sources: &'r [UnitReading],
        targets: &'r [UnitReading],
    ) -> Option<[&'r UnitReading; 2]> {
        let distance = |[from, to]: &[&UnitReading; 2]| {
            (self.written.factor * to.size / from.size).abs().ln().abs()
        };
        let pairs = sources
            .iter()
            .flat_map(|from| targets.iter().map(move |to| [from, to]));
        pairs.reduce(|best, next| {
            let is_nearer = distance(&next) < CLEARLY_NEARER * distance(&best);
            if is_nearer { next } else { best }
        })
    }

    fn exactly(
        &self,
        ends: [IdentifiedEnd<'r>; 2],
        readings: [&UnitReading; 2],
    ) -> Option<Verification<'r>> {
        let measure = |side: usize| {
            let scale_type = self
                .registry
                .scale_type(ends[side].scale)
                .unwrap_or(ScaleType::Ratio);
            readings[side].measure(&self.recognised.vocabulary, scale_type)
        };
        let (from, to) = (measure(0)?, measure(1)?);
        let implied = from.line.then(&to.line.inverse().ok()?);
        let (written, firmness) = (self.written.line, from.firmness.max(to.firmness));
        let is_within = |allowance| written.agrees_with(&implied, allowance);
        let (own, theirs) = (self.written.allowance, from.allowance + to.allowance);
        let is_conclusive = ends.iter().all(|end| end.identification.is_conclusive());
        let doubt = if is_conclusive { 0.0 } else { OTHER_EDITION };
        let near = (2.0 * own).min(1e-4).max(self.written.widest_allowance);
        let closeness = if written.equals(&implied) || !is_conclusive && is_within(NOISE) {
            Closeness::Exact
        } else if is_within(own + theirs) || self.written.is_rounding_of(&implied) {
            Closeness::Rounded
        } else if is_within(own + theirs + firmness.drift()) {
            Closeness::Superseded
        } else if !is_conclusive && is_within(near.max(ROUNDED_PARTS) + theirs) {
            Closeness::Imprecise
        } else if is_within(near.max(doubt) + theirs) {
            Closeness::Near
        } else {
            Closeness::Wrong
        };
        Some(Verification {
            // A definition that is itself rounded is no better than digits that agree with it.
            closeness: if closeness == Closeness::Rounded && firmness != Firmness::Exact {
                Closeness::Exact
            } else {
                closeness
            },
            is_certain: firmness != Firmness::Own
                && ends.iter().all(|end| end.identification.is_certain),
            ratio: self.written.factor / implied.factor.to_f64(),
            implied: Some(implied),
            text_of_factor: from.text_of_factor.times(&to.text_of_factor, (-1).into())?,
            firmness,
            ..self.blank(ends)
        })
    }

    /// Only the CGS systems, or a constant under an aspect, may join unlike dimensions.
    fn across_dimensions(
        &self,
        ends: [IdentifiedEnd<'r>; 2],
        mapping: &Mapping,
    ) -> Option<Verification<'r>> {
        let [from, to] = ends.map(|end| end.identification);
        let has_current = [from, to].map(|own| electromagnetic::has_current(&own.dimensions));
        let is_in_cgs = |end: &IdentifiedEnd<'_>| {
            let placement = self.registry.placement(end.scale);
            placement.is_some_and(|own| self.registry.basis(own.system).len() == 3)
        };
        let [from, to] = [from, to].map(|own| &own.favourites()[0]);
        let factors = match has_current {
            [false, true] if is_in_cgs(&ends[0]) => electromagnetic::factors(from, to),
            [true, false] if is_in_cgs(&ends[1]) => {
                electromagnetic::factors(to, from).map(|all| all.map(f64::recip))
            }
            _ if mapping.is_general()
                || !self
                    .recognised
                    .vocabulary
                    .definitions
                    .bridges(&from.dimensions, &to.dimensions) =>
            {
                None
            }
            _ => return None,
        };
        let Some(factors) = factors else {
            let is_plain = ends.iter().all(|end| {
                end.identification.is_conclusive()
                    || end.identification.clues.len() > 1
                        && end.identification.favourites().len() == 1
                        && end.identification.favourites()[0]
                            .is_built_in(&self.recognised.vocabulary)
            });
            return is_plain.then(|| self.blank(ends));
        };
        let ratios = factors.map(|factor| self.written.factor / factor);
        let is_right = ratios
            .iter()
            .any(|ratio| (ratio - 1.0).abs() <= self.written.allowance + NOISE);
        Some(Verification {
            closeness: if is_right {
                Closeness::Exact
            } else {
                Closeness::Wrong
            },
            implied: Some(Affine::scaling(
                constant(&format!("{:.9e}", factors[0])).ok()?,
            )),
            ratio: ratios[0],
            ..self.blank(ends)
        })
    }

    fn blank(&self, ends: [IdentifiedEnd<'r>; 2]) -> Verification<'r> {
        // A mistake is taken to be about the end that is less sure, or else that fewer entries use.
        let weight = |end: &IdentifiedEnd<'_>| {
            let is_coherent = self
                .registry
                .placement(end.scale)
                .is_some_and(|own| own.is_coherent());
            (
                is_coherent,
                end.identification.is_certain,
                self.registry.users(end.scale).len(),
                end.scale,
            )
        };
        let is_from_subject = weight(&ends[0]) <= weight(&ends[1]);
        Verification {
            subject: ends[usize::from(!is_from_subject)].scale,
            ends,
            closeness: Closeness::OtherDimensions,
            implied: None,
            text_of_factor: FactorText::default(),
            variant: None,
            is_certain: false,
            firmness: Firmness::Exact,
            ratio: 1.0,
            is_from_subject,
        }
    }
}

/// Whether a factor lies about as near as the close variants of its units do, so that it may be
/// that of one more, as an inch of water at another temperature would.
fn is_among_variants(ratio: f64, ends: [&Identification; 2], usual: [&UnitReading; 2]) -> bool {
    let mut distances = ends.iter().zip(usual).flat_map(|(end, usual)| {
        (end.candidates.iter()).map(move |own| (own.size / usual.size - 1.0).abs())
    });
    // A compound with the second in it has the sidereal second among its variants.
    usual.iter().any(|own| !own.is_compound())
        && distances
            .any(|distance| distance < 2.0 * CLOSE_VARIANT && (ratio - 1.0).abs() < 3.0 * distance)
}

impl Verification<'_> {
    pub fn confirmation(&self) -> Option<Confirmation> {
        let is_vague = self.ends.iter().any(|end| end.identification.is_vague());
        match self.firmness {
            _ if is_vague || self.closeness > Closeness::Imprecise => None,
            Firmness::Own => Some(Confirmation::Route),
            _ => Some(Confirmation::Definition),
        }
    }

    /// Whether each end has only a bare symbol to go by, which may be a chance likeness.
    pub fn is_guess(&self) -> bool {
        self.ends.iter().all(|end| end.identification.is_guess)
    }

    pub fn against(&self) -> Against {
        match self.closeness {
            _ if self.firmness == Firmness::Own => Against::Parts,
            Closeness::Superseded => Against::PresentValue,
            _ if self.is_certain => Against::Definition,
            _ => Against::LikelyDefinition,
        }
    }

    pub fn ratio_text(&self) -> String {
        let ratio = if self.is_from_subject {
            self.ratio
        } else {
            self.ratio.recip()
        };
        // Each copy of a unit's value is rounded in its own way, but they are one matter.
        if self.closeness == Closeness::Wrong {
            format!("{ratio:.3e}")
        } else {
            String::new()
        }
    }
}

impl Closeness {
    /// A lab may keep a superseded value on purpose.
    pub fn has_a_fix(self) -> bool {
        matches!(self, Self::Rounded | Self::Wrong)
    }
}
