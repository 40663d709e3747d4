//! How large a defined unit is, and how firm that figure is.

use num_rational::Rational32;
use num_traits::{Signed, ToPrimitive};

use super::factor_text::FactorText;
use crate::convert::{Converter, Hop, Term, coherent_size, descent, line_of};
use crate::formula::Affine;
use crate::model::{Accuracy, Dimensions, EntryId, Field, Registry, ScaleType};
use crate::number::Number;

/// How far a measured value has moved between adjustments of the constants since 1973.
const ADJUSTMENT: f64 = 1e-5;
/// How far the electromagnetic units moved in 2019, when the magnetic constant became measured.
const CONVENTION: f64 = 1e-8;
/// The constants that were measured until the SI fixed them in 2019.
const ONCE_MEASURED: [&str; 3] = ["si.e", "si.h", "si.k"];

#[derive(Clone, Debug)]
pub struct Measure {
    /// In the order of the defining registry's base units.
    pub dimensions: Dimensions,
    /// To the coherent unit.
    pub line: Affine,
    /// The line's factor, near enough to tell variants apart.
    pub size: f64,
    /// The relative error that rounded digits in the definition could explain.
    pub allowance: f64,
    pub firmness: Firmness,
    /// How the definitions write the line's factor.
    pub text_of_factor: FactorText,
}

/// From the firmest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Firmness {
    Exact,
    Conventional,
    /// It is or was measured, so a registry may hold a value that was right in its day.
    Adjusted,
    /// It rests on the checked registry's own word.
    Own,
}

impl Measure {
    pub fn of(definitions: &Converter, scale: EntryId) -> Option<Self> {
        let (registry, network) = (definitions.registry(), definitions.network());
        let (hops, ratio_scale) = match registry.scale_type(scale)? {
            ScaleType::Ratio => (descent(network, scale, None)?.hops, scale),
            ScaleType::Interval => {
                let mut search = network.search(scale, None);
                let end = search.find(|&id| registry.is_systematic(id))?;
                (search.hops(), end)
            }
            _ => return None,
        };
        let to_ratio_scale = if ratio_scale == scale {
            Affine::identity()
        } else {
            line_of(&hops)?
        };
        let coherent = coherent_size(network, &[Term::of(ratio_scale)])?;
        let accuracy = |hop: &Hop| registry[hop.entry?].word::<Accuracy>(Field::Accuracy);
        let inexact = hops.iter().filter(|hop| accuracy(hop).is_some());
        let firmness = hops.iter().map(|hop| match accuracy(hop) {
            Some(Accuracy::Measured) => Firmness::Adjusted,
            _ if rests_on_former_measurement(registry, hop) => Firmness::Adjusted,
            Some(Accuracy::Conventional) => Firmness::Conventional,
            None => Firmness::Exact,
        });
        let line = to_ratio_scale.then(&Affine::scaling(coherent.size));
        let mut texts = hops.iter().filter_map(|hop| {
            Some(FactorText::of(
                registry[hop.entry?].source().parameter("a")?,
            ))
        });
        let text_of_factor = texts.try_fold(FactorText::default(), |product, own| {
            product.times(&own, 1.into())
        })?;
        Some(Self {
            text_of_factor: match text_of_factor.text_for(&line.factor) {
                Some(text) => FactorText::of(&text),
                None => Self::of_number(&line.factor).text_of_factor,
            },
            dimensions: coherent.dimensions.exponents,
            size: line.factor.to_f64(),
            line,
            allowance: inexact.map(|hop| hop.function.rounding_allowance()).sum(),
            firmness: firmness.max().unwrap_or(Firmness::Exact),
        })
    }

    /// A size that custom has, and that the converter can work out, such as `35 gal_imp`.
    pub(super) fn of_calculation(definitions: &Converter, text: &str) -> Option<Self> {
        let answer = definitions.evaluate(text, None).ok()?;
        let mut measure = Self::of_number(answer.token.number()?);
        for term in &answer.plan.target.terms {
            let prefix = Self::of_number(&term.prefix_factor());
            let unit = prefix.times(&Self::of(definitions, term.scale()?)?, 1.into())?;
            measure = measure.times(&unit, term.exponent)?;
        }
        let base_count = definitions.registry().base_dimensions().len();
        measure.dimensions = Dimensions::zero(base_count).times(&measure.dimensions, 1.into())?;
        Some(measure)
    }

    pub(super) fn of_number(number: &Number) -> Self {
        Self {
            dimensions: Dimensions::default(),
            line: Affine::scaling(number.clone()),
            size: number.to_f64(),
            allowance: 0.0,
            firmness: Firmness::Exact,
            text_of_factor: FactorText::of(&number.formula_text().unwrap_or_default()),
        }
    }

    pub(super) fn times(self, other: &Self, power: Rational32) -> Option<Self> {
        let factor = &self.line.factor * &other.line.factor.powr(power).ok()?;
        Some(Self {
            dimensions: self.dimensions.times(&other.dimensions, power)?,
            size: factor.to_f64(),
            line: Affine::scaling(factor),
            allowance: self.allowance + other.allowance * power.abs().to_f64()?,
            firmness: self.firmness.max(other.firmness),
            text_of_factor: self.text_of_factor.times(&other.text_of_factor, power)?,
        })
    }
}

impl Firmness {
    /// The relative difference that an earlier value may have.
    pub fn drift(self) -> f64 {
        match self {
            Self::Exact | Self::Own => 0.0,
            Self::Conventional => CONVENTION,
            Self::Adjusted => ADJUSTMENT,
        }
    }
}

fn rests_on_former_measurement(registry: &Registry, hop: &Hop) -> bool {
    let parameters = hop.entry.map(|id| registry[id].source().parameters);
    parameters.unwrap_or_default().iter().any(|(_, text)| {
        let mut names = text.split(|c: char| !c.is_alphanumeric() && c != '.');
        names.any(|name| ONCE_MEASURED.contains(&name))
    })
}
