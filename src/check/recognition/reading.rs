//! One thing that a whole label may stand for: a product of known units.

use std::cell::OnceCell;

use num_rational::Rational32;
use num_traits::{Signed, ToPrimitive};

use super::PossibleUnit;
use super::factor::{Fit, LabelFactor, Variant};
use super::known::UnitId;
use super::measure::{Firmness, Measure};
use super::vocabulary::Vocabulary;
use crate::formula::Affine;
use crate::model::{Dimensions, ScaleType};
use crate::number::Number;
use crate::number::script::exponent_suffix;
use crate::sorting::Arrange;

/// The most combinations of variants that are kept for one label. The usual ones come first.
const MAX_READINGS: usize = 200;
const MAX_FACTORS: usize = 12;
/// The largest exponent that a label is taken to have.
const MAX_EXPONENT: i32 = 12;

#[derive(Clone)]
pub struct UnitReading {
    parts: Vec<(Variant, Rational32)>,
    pub dimensions: Dimensions,
    /// In coherent units, near enough to tell variants apart.
    pub size: f64,
    pub is_usual: bool,
    /// On a ratio scale. Roots make it slow to work out, and a hub is asked for it often.
    measure: OnceCell<Option<Measure>>,
}

impl UnitReading {
    pub(super) fn all(vocabulary: &Vocabulary<'_>, factors: &[LabelFactor]) -> Vec<Self> {
        let is_sane = |factor: &LabelFactor| factor.exponent.abs() <= MAX_EXPONENT.into();
        if factors.is_empty() || factors.len() > MAX_FACTORS || !factors.iter().all(is_sane) {
            return Vec::new();
        }
        let mut readings = vec![Self {
            parts: Vec::new(),
            dimensions: Dimensions::default(),
            size: 1.0,
            is_usual: true,
            measure: OnceCell::new(),
        }];
        for factor in factors {
            let variants = variants_to_try(vocabulary, factor, factors.len() > 1);
            let mut longer = Vec::new();
            for variant in variants {
                let times = |own: &Self| own.times(vocabulary, variant, factor.exponent);
                longer.extend(readings.iter().filter_map(times));
            }
            longer.arrange_by_key(|own| !own.is_usual);
            longer.truncate(MAX_READINGS);
            readings = longer;
        }
        readings
    }

    pub(super) fn of_units(vocabulary: &Vocabulary<'_>, units: &[UnitId]) -> Vec<Self> {
        let usual = |&unit| Variant {
            unit,
            prefix: None,
            fit: Fit::Usual,
        };
        Self::all(
            vocabulary,
            &[LabelFactor::new(units.iter().map(usual).collect())],
        )
    }

    pub(super) fn unvouched(self) -> Self {
        Self {
            is_usual: false,
            ..self
        }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        (self.size / other.size - 1.0).abs() < 1e-12 && self.dimensions == other.dimensions
    }

    pub(super) fn has_several_parts(&self) -> bool {
        self.parts.len() > 1
    }

    pub fn is_compound(&self) -> bool {
        !matches!(self.parts[..], [(_, exponent)] if exponent == 1.into())
    }

    /// The units of other sizes that a lone unit shares the head of its name with.
    pub fn namesakes(&self, vocabulary: &Vocabulary<'_>) -> Vec<Self> {
        let [(only, _)] = self.parts[..] else {
            return Vec::new();
        };
        let heads = vocabulary.unit(only.unit).names.iter();
        let heads = heads.filter_map(|name| name.head.last());
        let units: Vec<_> = heads
            .flat_map(|word| vocabulary.with_head(word))
            .copied()
            .collect();
        let mut readings = Self::of_units(vocabulary, &units);
        readings.retain(|own| own.dimensions == self.dimensions && !own.is_like(self));
        readings
    }

    /// Whether a unit of each has a name with a word of the other's head in it.
    pub(super) fn is_akin_to(&self, other: &Self, vocabulary: &Vocabulary<'_>) -> bool {
        let heads = |reading: &Self| -> Vec<_> {
            let names = reading
                .parts
                .iter()
                .flat_map(|(own, _)| &vocabulary.unit(own.unit).names);
            names.flat_map(|name| &name.head).collect()
        };
        let theirs = heads(other);
        heads(self).iter().any(|word| theirs.contains(word))
    }

    /// The exact size on a scale of some type. Only a lone unit can have a scale of points.
    pub fn measure(&self, vocabulary: &Vocabulary<'_>, scale_type: ScaleType) -> Option<Measure> {
        if scale_type == ScaleType::Interval {
            let (only, _) = self
                .parts
                .first()
                .filter(|(own, _)| own.prefix.is_none() && !self.is_compound())?;
            return vocabulary.measure_of_points(only.unit);
        }
        self.measure
            .get_or_init(|| self.multiply_parts(vocabulary))
            .clone()
    }

    fn multiply_parts(&self, vocabulary: &Vocabulary<'_>) -> Option<Measure> {
        let (mut size, mut allowance, mut firmness) = (Number::one(), 0.0, Firmness::Exact);
        for &(Variant { unit, prefix, .. }, exponent) in &self.parts {
            let own = vocabulary.measure(unit)?;
            let base = match prefix {
                Some(prefix) => &own.line.factor * &vocabulary.prefix(prefix).factor,
                None => own.line.factor.clone(),
            };
            size = &size * &base.powr(exponent).ok()?;
            allowance += own.allowance * exponent.abs().to_f64()?;
            firmness = firmness.max(own.firmness);
        }
        Some(Measure {
            dimensions: self.dimensions.clone(),
            size: self.size,
            line: Affine::scaling(size),
            allowance,
            firmness,
        })
    }

    pub fn candidate(&self, vocabulary: &Vocabulary<'_>) -> PossibleUnit {
        let (mut names, mut symbols) = (Vec::new(), Vec::new());
        for &(Variant { unit, prefix, .. }, exponent) in &self.parts {
            let (unit, prefix) = (
                vocabulary.unit(unit),
                prefix.map(|id| vocabulary.prefix(id)),
            );
            let power = exponent_suffix(exponent);
            names.push(match prefix {
                Some(prefix) if unit.name.contains(' ') => {
                    format!("{}-({}){power}", prefix.name, unit.name)
                }
                Some(prefix) => format!("{}{}{power}", prefix.name, unit.name),
                None => format!("{}{power}", unit.name),
            });
            let prefix = prefix.map_or("", |prefix| &prefix.symbols[0]);
            symbols.push(
                unit.scale
                    .map(|_| format!("{prefix}{}{power}", unit.symbol)),
            );
        }
        let symbols: Option<Vec<_>> = symbols.into_iter().collect();
        PossibleUnit {
            name: names.join(" · "),
            symbol: symbols.map(|symbols| symbols.join("·")),
        }
    }

    fn times(
        &self,
        vocabulary: &Vocabulary<'_>,
        variant: Variant,
        exponent: Rational32,
    ) -> Option<Self> {
        let measure = vocabulary.measure(variant.unit)?;
        let prefix = variant
            .prefix
            .map_or(1.0, |id| vocabulary.prefix(id).factor.to_f64());
        Some(Self {
            parts: [&self.parts[..], &[(variant, exponent)]].concat(),
            dimensions: self.dimensions.times(&measure.dimensions, exponent)?,
            size: self.size * (measure.size * prefix).powf(exponent.to_f64()?),
            is_usual: self.is_usual && variant.fit == Fit::Usual,
            measure: OnceCell::new(),
        })
    }
}

/// Within a compound, a word keeps the dimensions that it usually has.
fn variants_to_try(
    vocabulary: &Vocabulary<'_>,
    factor: &LabelFactor,
    is_in_compound: bool,
) -> Vec<Variant> {
    let dimensions = |own: &Variant| Some(&vocabulary.measure(own.unit)?.dimensions);
    let usual = factor.variants.iter().filter(|own| own.fit == Fit::Usual);
    let usual: Vec<_> = usual.map(dimensions).collect();
    let mut variants = factor.variants.clone();
    variants.retain(|own| {
        own.fit != Fit::IfQualified
            && (!is_in_compound || usual.is_empty() || usual.contains(&dimensions(own)))
    });
    variants
}
