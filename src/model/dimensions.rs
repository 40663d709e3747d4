//! Vectors of rational exponents.

use std::fmt;
use std::str::FromStr;

use num_rational::Rational32;
use num_traits::{CheckedAdd, CheckedMul, Zero};

use crate::number::script::exponent_suffix;
use crate::number::{DecimalSign, read_number};

/// One exponent for each base unit of a system, in the order of its basis.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dimensions(pub Vec<Rational32>);

/// A text that is not a list of exponents.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected exponents such as [0, 1, -1/2], each within ±1000, but found “{0}”")]
pub struct DimensionsError(String);

impl Dimensions {
    pub fn zero(length: usize) -> Self {
        Self(vec![Rational32::zero(); length])
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Zero::is_zero)
    }

    /// The dimensions of this times `other` to the `power`, unless an exponent gets out of range.
    pub fn times(&self, other: &Self, power: Rational32) -> Option<Self> {
        let at =
            |dimensions: &Self, index: usize| dimensions.0.get(index).copied().unwrap_or_default();
        let exponent = |index| match at(other, index) {
            absent if absent.is_zero() => Some(at(self, index)),
            present => add_exponents(at(self, index), multiply_exponents(present, power)?),
        };
        (0..self.0.len().max(other.0.len()))
            .map(exponent)
            .collect::<Option<_>>()
            .map(Self)
    }

    /// A product of powers of `symbols`, such as `m·s⁻²`.
    pub fn typeset(&self, symbols: &[String]) -> String {
        let power = |(index, exponent): (usize, &Rational32)| {
            format!(
                "{}{}",
                symbols.get(index).map_or("?", String::as_str),
                exponent_suffix(*exponent)
            )
        };
        let powers: Vec<_> = self
            .0
            .iter()
            .enumerate()
            .filter(|(_, exponent)| !exponent.is_zero())
            .map(power)
            .collect();
        if powers.is_empty() {
            "1".into()
        } else {
            powers.join("·")
        }
    }
}

pub fn add_exponents(left: Rational32, right: Rational32) -> Option<Rational32> {
    left.checked_add(&right).filter(is_in_range)
}

pub fn multiply_exponents(left: Rational32, right: Rational32) -> Option<Rational32> {
    left.checked_mul(&right).filter(is_in_range)
}

fn is_in_range(exponent: &Rational32) -> bool {
    exponent.numer().unsigned_abs() <= 1000 && *exponent.denom() <= 1000
}

impl FromStr for Dimensions {
    type Err = DimensionsError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let exponent = |part: &str| match part.trim().parse::<i8>() {
            Ok(whole) => Some(Rational32::from(i32::from(whole))),
            Err(_) => read_number(part, DecimalSign::Point).ok()?.to_exponent(),
        };
        let inner = text
            .trim()
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        let exponents =
            inner.and_then(|inner| inner.trim().split_terminator(',').map(exponent).collect());
        exponents
            .map(Self)
            .ok_or_else(|| DimensionsError(text.into()))
    }
}

/// A half is written as a decimal, since the reference implementation stops at a fraction.
impl fmt::Display for Dimensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |exponent: &Rational32| match exponent.denom() {
            denominator if 1000 % denominator == 0 => {
                (f64::from(*exponent.numer()) / f64::from(*denominator)).to_string()
            }
            _ => exponent.to_string(),
        };
        write!(
            f,
            "[{}]",
            Vec::from_iter(self.0.iter().map(written)).join(", ")
        )
    }
}
