//! An uncertainty that remembers where it came from, after the GUM (JCGM 100:2008, clause 5.1).
//!
//! A value keeps its sensitivity to each input. An input that comes in twice is therefore one
//! quantity, and different inputs are taken as uncorrelated.

use std::sync::Arc;

use smol_str::SmolStr;

use super::unit::Unit;
use crate::model::EntryId;
use crate::number::{ArithmeticError, Number};

/// It is empty for a value without one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Uncertainty(Vec<Influence>);

/// How fast a value changes with one input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Influence {
    pub input: Arc<UncertainInput>,
    pub sensitivity: Number,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UncertainInput {
    pub identity: InputIdentity,
    pub name: Option<SmolStr>,
    pub value: Number,
    pub unit: Unit,
    /// The number after the ±.
    pub spread: Number,
    pub coverage: Coverage,
}

/// What makes two inputs the same quantity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InputIdentity {
    /// A value in a request, counted from the left.
    Typed(usize),
    /// The factor of this conversion or cast.
    Factor(EntryId),
    /// A measured constant that factors are proportional to.
    Constant(SmolStr),
    /// No input, but what the terms beyond first order add. A negative sensitivity takes away.
    NextTerms,
}

/// What the number after a ± stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coverage {
    Standard,
    /// This many standard uncertainties.
    Expanded(Number),
    HalfWidth(Distribution),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distribution {
    Rectangular,
    Triangular,
    Arcsine,
}

impl Uncertainty {
    pub const NONE: Self = Self(Vec::new());

    /// That of an input itself.
    pub fn of(input: UncertainInput) -> Self {
        Self(vec![Influence {
            input: Arc::new(input),
            sensitivity: Number::one(),
        }])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn influences(&self) -> &[Influence] {
        &self.0
    }

    /// Whether any of it is the user's, and not the registry's.
    pub fn has_typed_input(&self) -> bool {
        self.0.iter().any(|own| own.input.is_typed())
    }

    /// The typed input that `value` is, if nothing has been done to that.
    pub fn as_input(&self, value: &Number) -> Option<&UncertainInput> {
        match &self.0[..] {
            [Influence { input, sensitivity }]
                if input.is_typed() && sensitivity.is_one() && input.value == *value =>
            {
                Some(input)
            }
            _ => None,
        }
    }

    /// The combined standard uncertainty.
    pub fn combined(&self) -> Option<Number> {
        match &self.0[..] {
            [] => None,
            [only] => Some(only.contribution().abs()),
            _ => self.variance().sqrt().ok(),
        }
    }

    pub fn variance(&self) -> Number {
        self.0
            .iter()
            .fold(Number::zero(), |sum, own| &sum + &own.variance())
    }

    /// That of a function with this slope, which is computed only if it is needed.
    pub fn times<E: From<ArithmeticError>>(
        &self,
        slope: impl FnOnce() -> Result<Number, E>,
    ) -> Result<Self, E> {
        let mut scaled = self.clone();
        if !self.is_empty() {
            let slope = slope()?;
            for own in &mut scaled.0 {
                own.sensitivity = (&own.sensitivity * &slope).within_limit()?;
            }
        }
        Ok(scaled)
    }

    /// That of a sum. A typed input stays though it cancels, so that a budget can show as much.
    pub fn plus(mut self, other: Self) -> Result<Self, ArithmeticError> {
        for added in other.0 {
            let is_same = |own: &&mut Influence| own.input.identity == added.input.identity;
            match self.0.iter_mut().find(is_same) {
                Some(known) => known.absorb(&added)?,
                None => self.0.push(added),
            }
        }
        self.0
            .retain(|own| own.input.is_typed() || !own.sensitivity.is_zero());
        Ok(self)
    }
}

impl Influence {
    /// The standard uncertainty that the input gives the value, with the sign of the sensitivity.
    pub fn contribution(&self) -> Number {
        &self.sensitivity * &self.input.standard()
    }

    /// The square of that, which is exact for a half-width too.
    pub fn variance(&self) -> Number {
        let spread = &self.sensitivity * &self.input.spread;
        let variance = &(&spread * &spread) * &self.input.coverage.variance_per_spread();
        match self.input.identity {
            InputIdentity::NextTerms => &variance * &self.sensitivity,
            _ => variance,
        }
    }

    /// Two factors that rest on one constant are multiples of each other.
    fn absorb(&mut self, other: &Self) -> Result<(), ArithmeticError> {
        let added = if self.input.is_typed() {
            other.sensitivity.clone()
        } else {
            &other.sensitivity * &other.input.value.divide(&self.input.value)?
        };
        let sum = (&self.sensitivity + &added).within_limit()?;
        self.sensitivity = if sum.may_be_zero() {
            Number::zero()
        } else {
            sum
        };
        Ok(())
    }
}

impl UncertainInput {
    /// A value with a standard uncertainty, and the only one of its request.
    pub fn typed(value: Number, spread: Number, unit: Unit) -> Self {
        Self {
            identity: InputIdentity::Typed(0),
            name: None,
            value,
            unit,
            spread,
            coverage: Coverage::Standard,
        }
    }

    pub fn is_typed(&self) -> bool {
        matches!(self.identity, InputIdentity::Typed(_))
    }

    /// The standard uncertainty.
    pub fn standard(&self) -> Number {
        let share = self.coverage.variance_per_spread().sqrt();
        &self.spread * &share.unwrap_or_else(|_| Number::one())
    }
}

impl Coverage {
    /// The mark that says so after an uncertainty, with the space before it.
    pub fn suffix(&self) -> String {
        match self {
            Self::Standard => String::new(),
            Self::Expanded(factor) => format!(" (k={factor})"),
            Self::HalfWidth(distribution) => format!(" ({})", distribution.word()),
        }
    }

    /// The variance, where the number after the ± is 1.
    fn variance_per_spread(&self) -> Number {
        let divisor = match self {
            Self::Standard => Number::one(),
            Self::Expanded(factor) => factor * factor,
            Self::HalfWidth(Distribution::Rectangular) => 3.into(),
            Self::HalfWidth(Distribution::Triangular) => 6.into(),
            Self::HalfWidth(Distribution::Arcsine) => 2.into(),
        };
        divisor.recip().unwrap_or_else(|_| Number::one())
    }
}

impl Distribution {
    pub fn word(self) -> &'static str {
        match self {
            Self::Rectangular => "rectangular",
            Self::Triangular => "triangular",
            Self::Arcsine => "arcsine",
        }
    }

    pub fn from_word(word: &str) -> Option<Self> {
        match word.to_lowercase().trim_end_matches('.') {
            "rectangular" | "rect" | "uniform" => Some(Self::Rectangular),
            "triangular" | "tri" => Some(Self::Triangular),
            "arcsine" | "u-shaped" => Some(Self::Arcsine),
            _ => None,
        }
    }
}
