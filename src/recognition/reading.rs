//! One thing that a whole label may stand for: a product of known units.

use std::cell::OnceCell;

use num_rational::Rational32;
use num_traits::{Signed, ToPrimitive};

use super::PossibleUnit;
use super::known::{Source, UnitId};
use super::measure::Measure;
use super::term::{Term, Variant};
use super::vocabulary::{Prefixed, Vocabulary};
use crate::convert::{CodedUnit, Unit};
use crate::model::{Dimensions, ScaleType};
use crate::number::Number;
use crate::number::script::exponent_suffix;
use crate::sorting::Arrange;

/// The most combinations of variants that are kept for one label. The usual ones come first.
const MAX_READINGS: usize = 200;
/// The largest exponent that a label is taken to have.
const MAX_EXPONENT: i32 = 12;

#[derive(Clone)]
pub struct UnitReading {
    parts: Vec<(Prefixed, Rational32)>,
    /// The product of the numbers in the label, such as the 100 of “per 100 km”.
    multiple: Number,
    pub dimensions: Dimensions,
    /// In coherent units, near enough to tell variants apart.
    pub size: f64,
    pub is_usual: bool,
    /// On a ratio scale. Roots make it slow to work out, and a hub is asked for it often.
    measure: OnceCell<Option<Measure>>,
}

impl UnitReading {
    pub(super) fn all(vocabulary: &Vocabulary<'_>, terms: &[Term], multiple: &Number) -> Vec<Self> {
        let is_sane = |term: &Term| term.exponent.abs() <= MAX_EXPONENT.into();
        if !terms.iter().all(is_sane) || !multiple.is_positive() {
            return Vec::new();
        }
        let mut readings = vec![Self {
            parts: Vec::new(),
            multiple: multiple.clone(),
            dimensions: Dimensions::zero(vocabulary.definitions.base_count()),
            size: multiple.to_f64(),
            is_usual: true,
            measure: OnceCell::new(),
        }];
        for term in terms {
            let mut longer = Vec::new();
            for variant in term.variants(vocabulary) {
                let times = |own: &Self| own.times(vocabulary, &variant, term.exponent);
                longer.extend(readings.iter().filter_map(times));
            }
            longer.arrange_by_key(|own| !own.is_usual);
            longer.truncate(MAX_READINGS);
            readings = longer;
        }
        readings
    }

    pub(super) fn of_units(vocabulary: &Vocabulary<'_>, units: Vec<Prefixed>) -> Vec<Self> {
        Self::all(
            vocabulary,
            &[Term::exactly(units, 1.into())],
            &Number::one(),
        )
    }

    pub fn is_like(&self, other: &Self) -> bool {
        (self.size / other.size - 1.0).abs() < 1e-12 && self.dimensions == other.dimensions
    }

    pub(super) fn has_several_parts(&self) -> bool {
        self.parts.len() > 1
    }

    pub fn is_compound(&self) -> bool {
        self.lone().is_none()
    }

    /// The unit, if it is one unit with at most a prefix.
    pub fn lone(&self) -> Option<&Prefixed> {
        match &self.parts[..] {
            [(only, exponent)] if *exponent == 1.into() && self.multiple.is_one() => Some(only),
            _ => None,
        }
    }

    /// Whether the defining registry has each of its units.
    pub fn is_built_in(&self, vocabulary: &Vocabulary<'_>) -> bool {
        self.units()
            .all(|unit| vocabulary.unit(unit).scale().is_some())
    }

    /// Whether one of its units rests on the checked registry's own word.
    pub fn has_own_unit(&self, vocabulary: &Vocabulary<'_>) -> bool {
        self.units()
            .any(|unit| vocabulary.unit(unit).source == Source::Own)
    }

    /// Whether the SI Reference Point has each of its units, so that everyone means the same by it.
    pub fn is_of_the_si(&self, vocabulary: &Vocabulary<'_>) -> bool {
        let has_address = |scale| {
            CodedUnit::of(vocabulary.reader(), &Unit::of(scale))
                .uri
                .is_some()
        };
        self.units()
            .all(|unit| vocabulary.unit(unit).scale().is_some_and(has_address))
    }

    /// Whether one of its units is an angle.
    pub fn has_angle(&self, vocabulary: &Vocabulary<'_>) -> bool {
        let mut scales = self
            .units()
            .filter_map(|unit| vocabulary.unit(unit).scale());
        scales.any(|scale| vocabulary.definitions.converter.is_angle(scale))
    }

    /// The units of other sizes that a lone unit shares the head of its name with.
    pub fn namesakes(&self, vocabulary: &Vocabulary<'_>) -> Vec<Self> {
        let Some(Prefixed { unit, prefix }) = self.lone() else {
            return Vec::new();
        };
        let units = vocabulary.namesakes(*unit).map(|unit| Prefixed {
            unit,
            prefix: prefix.clone(),
        });
        let mut readings = Self::of_units(vocabulary, units.collect());
        readings.retain(|own| own.dimensions == self.dimensions && !own.is_like(self));
        readings
    }

    /// Whether each has a unit whose name has the same head.
    pub(super) fn is_akin_to(&self, other: &Self, vocabulary: &Vocabulary<'_>) -> bool {
        let mut namesakes = self.units().flat_map(|unit| vocabulary.namesakes(unit));
        namesakes.any(|unit| other.units().any(|own| own == unit))
    }

    /// The exact size on a scale of some type. Only a lone unit can have a scale of points.
    pub fn measure(&self, vocabulary: &Vocabulary<'_>, scale_type: ScaleType) -> Option<Measure> {
        if scale_type == ScaleType::Interval {
            let only = self.lone().filter(|only| only.prefix.is_none())?;
            return vocabulary.measure_of_points(only.unit);
        }
        let product = || {
            let mut product = Measure::of_number(&self.multiple);
            for (Prefixed { unit, prefix }, exponent) in &self.parts {
                if let Some(prefix) = prefix {
                    product = product.times(&Measure::of_number(&prefix.factor), *exponent)?;
                }
                product = product.times(vocabulary.measure(*unit)?, *exponent)?;
            }
            Some(product)
        };
        self.measure.get_or_init(product).clone()
    }

    pub fn candidate(&self, vocabulary: &Vocabulary<'_>) -> PossibleUnit {
        let (mut names, mut symbols) = (Vec::new(), Vec::new());
        if !self.multiple.is_one() || self.parts.is_empty() {
            names.push(self.multiple.concise());
            symbols.push(None);
        }
        for (Prefixed { unit, prefix }, exponent) in &self.parts {
            let (unit, power) = (vocabulary.unit(*unit), exponent_suffix(*exponent));
            names.push(match prefix {
                Some(prefix) if unit.name.contains(' ') => {
                    format!("{}-({}){power}", prefix.name, unit.name)
                }
                Some(prefix) => format!("{}{}{power}", prefix.name, unit.name),
                None => format!("{}{power}", unit.name),
            });
            let prefix = prefix.as_ref().map_or("", |prefix| &prefix.symbol);
            let is_built_in = matches!(unit.source, Source::Scale(_));
            symbols.push(is_built_in.then(|| format!("{prefix}{}{power}", unit.symbol)));
        }
        let symbols: Option<Vec<_>> = symbols.into_iter().collect();
        PossibleUnit {
            name: names.join(" · "),
            symbol: symbols.map(|symbols| symbols.join("·")),
        }
    }

    fn units(&self) -> impl Iterator<Item = UnitId> {
        self.parts.iter().map(|(part, _)| part.unit)
    }

    fn times(
        &self,
        vocabulary: &Vocabulary<'_>,
        variant: &Variant,
        exponent: Rational32,
    ) -> Option<Self> {
        let measure = vocabulary.measure(variant.unit.unit)?;
        let prefix = (variant.unit.prefix.as_ref()).map_or(1.0, |prefix| prefix.factor.to_f64());
        Some(Self {
            parts: [&self.parts[..], &[(variant.unit.clone(), exponent)]].concat(),
            multiple: self.multiple.clone(),
            dimensions: self.dimensions.times(&measure.dimensions, exponent)?,
            size: self.size * (measure.size * prefix).powf(exponent.to_f64()?),
            is_usual: self.is_usual && variant.is_usual,
            measure: OnceCell::new(),
        })
    }
}
