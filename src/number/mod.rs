//! Exact numbers: reading, arithmetic and printing.
//!
//! A [`Number`] is either exact (rational multiples of powers of π) or a pair of bounds that is
//! known to contain the true value. No operation on one goes through a machine float. For long
//! columns of values there is [`Ball`], which is quick, and gives up where a digit is in doubt.

mod ball;
mod bounds;
mod exact;
mod literal;
mod measured;
mod print;
mod read;
pub mod script;
#[cfg(test)]
mod tests;
mod trigonometry;
mod wrap;

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

pub use ball::Ball;
use bounds::Bounds;
use exact::Exact;
pub use literal::{ReadError, read_literal};
pub use measured::{Measured, read_measured};
use num_bigint::BigInt;
use num_rational::{BigRational, Rational32};
use num_traits::{One, Signed, ToPrimitive, Zero};
pub use print::{Exactness, MAX_DIGITS, Notation, Rendered, Style, typeset, write_decimal};
pub use read::{DecimalSign, read_number};
pub use wrap::WrapRange;

/// The most binary digits that a numerator or denominator may grow to (about 4,900 decimal digits).
const MAX_BITS: u64 = 16_384;

/// A real number that knows whether it is exact.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number(Repr);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Repr {
    Exact(Exact),
    Approximate(Box<Bounds>),
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ArithmeticError {
    #[error("division by zero")]
    DivisionByZero,
    #[error("a logarithm needs a value above zero")]
    LogarithmOfNonPositive,
    #[error("a negative value has no real root")]
    RootOfNegative,
    #[error("a right angle has no tangent")]
    TangentOfRightAngle,
    #[error("no angle has a sine or cosine beyond ±1")]
    SineBeyondOne,
    #[error("the angle is too large for its place in a turn to be known")]
    AngleTooLarge,
    #[error("the number would have more than 4,900 digits")]
    TooLarge,
}

impl Number {
    pub fn zero() -> Self {
        Self::from(0)
    }

    pub fn one() -> Self {
        Self::from(1)
    }

    pub fn pi() -> Self {
        Self(Repr::Exact(Exact::term(BigRational::one(), 1)))
    }

    pub fn power_of_ten(exponent: i32) -> Self {
        Self::from(ten_to(exponent.into()))
    }

    pub fn is_exact(&self) -> bool {
        matches!(self.0, Repr::Exact(_))
    }

    pub fn is_zero(&self) -> bool {
        matches!(&self.0, Repr::Exact(exact) if exact.terms().is_empty())
    }

    pub fn is_one(&self) -> bool {
        let Repr::Exact(exact) = &self.0 else {
            return false;
        };
        matches!(exact.terms(), [(0, value)] if value.is_one())
    }

    pub fn is_positive(&self) -> bool {
        self.sign() == Ordering::Greater
    }

    /// The value as a fraction, if it is one.
    pub fn to_rational(&self) -> Option<BigRational> {
        match &self.0 {
            Repr::Exact(exact) => exact.to_rational(),
            Repr::Approximate(_) => None,
        }
    }

    /// The value as a fraction small enough to be the exponent of a unit.
    pub fn to_exponent(&self) -> Option<Rational32> {
        let value = self.to_rational()?;
        let small = |part: &BigInt| part.to_i32().filter(|part| part.unsigned_abs() <= 1000);
        Some(Rational32::new(
            small(value.numer())?,
            small(value.denom())?,
        ))
    }

    /// A float within a few units of its last place, for plots and tolerances only.
    pub fn to_f64(&self) -> f64 {
        let quick = match &self.0 {
            Repr::Exact(exact) => exact.term_to_f64(),
            Repr::Approximate(_) => None,
        };
        quick.unwrap_or_else(|| self.bounds().middle().to_f64().unwrap_or(f64::NAN))
    }

    /// The side of zero that the value is on. Bounds that contain zero count as zero.
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Exact(exact) => match exact.terms() {
                [] => Ordering::Equal,
                [(_, value)] if value.is_negative() => Ordering::Less,
                [_] => Ordering::Greater,
                _ => self.bounds().sign(),
            },
            Repr::Approximate(bounds) => bounds.sign(),
        }
    }

    /// Whether the working precision cannot tell the value from zero.
    pub fn may_be_zero(&self) -> bool {
        !self.is_zero() && self.sign().is_eq()
    }

    /// About how many decimal digits it takes to write the value's size or its exact form.
    pub fn digit_span(&self) -> u64 {
        match self.to_rational() {
            Some(value) => value.numer().bits().max(value.denom().bits()) * 3 / 10 + 1,
            None if self.may_be_zero() => 1,
            None => self.to_f64().abs().log10().abs().min(1e4) as u64 + 1,
        }
    }

    /// The greatest whole number that is not above a rational value.
    pub fn floor(&self) -> Option<Self> {
        Some(self.to_rational()?.floor().into())
    }

    /// Orders by value. Approximate values are equal when their bounds overlap.
    pub fn compare(&self, other: &Self) -> Ordering {
        if self == other {
            Ordering::Equal
        } else {
            (self - other).sign()
        }
    }

    pub fn equals(&self, other: &Self) -> bool {
        if self.is_exact() && other.is_exact() {
            self == other
        } else {
            self.compare(other).is_eq()
        }
    }

    pub fn abs(&self) -> Self {
        if self.sign().is_lt() {
            -self
        } else {
            self.clone()
        }
    }

    pub fn recip(&self) -> Result<Self, ArithmeticError> {
        if let Repr::Exact(exact) = &self.0
            && let [(power, value)] = exact.terms()
        {
            return Ok(Self(Repr::Exact(Exact::term(value.recip(), -power))));
        }
        self.bounds().recip().map(Self::from)
    }

    pub fn divide(&self, divisor: &Self) -> Result<Self, ArithmeticError> {
        Ok(self * &divisor.recip()?)
    }

    /// Refuses a number that has outgrown the limit, so that hostile input cannot stall the
    /// program.
    pub fn within_limit(self) -> Result<Self, ArithmeticError> {
        if self.bits() > MAX_BITS {
            Err(ArithmeticError::TooLarge)
        } else {
            Ok(self)
        }
    }

    pub fn powr(&self, exponent: Rational32) -> Result<Self, ArithmeticError> {
        if exponent.is_one() {
            Ok(self.clone())
        } else {
            self.pow(&exponent.into())
        }
    }

    /// Raises to any power. The result is exact wherever the root is.
    pub fn pow(&self, exponent: &Self) -> Result<Self, ArithmeticError> {
        let fraction = exponent.to_rational();
        if let Some(fraction) = &fraction {
            let degree = fraction.denom().to_u32().filter(|degree| *degree <= 1000);
            if let Some(root) = degree.and_then(|degree| self.exact_root(degree)) {
                return root.pow_integer(fraction.numer());
            }
        }
        match self.sign() {
            Ordering::Less => Err(ArithmeticError::RootOfNegative),
            Ordering::Equal if exponent.is_positive() => Ok(Self::zero()),
            Ordering::Equal => Err(ArithmeticError::DivisionByZero),
            Ordering::Greater if *exponent == Rational32::new(1, 2).into() => {
                Ok(self.bounds().sqrt().into())
            }
            Ordering::Greater => (&self.ln()? * exponent).exp(),
        }
    }

    pub fn sqrt(&self) -> Result<Self, ArithmeticError> {
        self.powr(Rational32::new(1, 2))
    }

    pub fn exp(&self) -> Result<Self, ArithmeticError> {
        if self.is_zero() {
            Ok(Self::one())
        } else {
            self.bounds().exp().map(Self::from)
        }
    }

    pub fn ln(&self) -> Result<Self, ArithmeticError> {
        if self.is_one() {
            Ok(Self::zero())
        } else {
            self.bounds().ln().map(Self::from)
        }
    }

    pub fn log10(&self) -> Result<Self, ArithmeticError> {
        if let Some(value) = self.to_rational().filter(Signed::is_positive) {
            let exponent = print::decimal_exponent(&value);
            if value == ten_to(exponent) {
                return Ok(Self::from(exponent));
            }
        }
        self.ln()?.divide(&Bounds::ln_10().into())
    }

    fn exact_root(&self, degree: u32) -> Option<Self> {
        match &self.0 {
            _ if degree == 1 => Some(self.clone()),
            Repr::Exact(exact) => exact.root(degree).map(|root| Self(Repr::Exact(root))),
            Repr::Approximate(_) => None,
        }
    }

    fn pow_integer(&self, exponent: &BigInt) -> Result<Self, ArithmeticError> {
        let mut remaining = exponent
            .magnitude()
            .to_u64()
            .ok_or(ArithmeticError::TooLarge)?;
        let mut square = if exponent.is_negative() {
            self.recip()?
        } else {
            self.clone()
        };
        let mut product = Self::one();
        while remaining > 0 {
            if remaining % 2 == 1 {
                product = (&product * &square).within_limit()?;
            }
            remaining /= 2;
            if remaining > 0 {
                square = (&square * &square).within_limit()?;
            }
        }
        Ok(product)
    }

    fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Exact(exact) => exact
                .terms()
                .iter()
                .map(|(_, value)| bits(value))
                .max()
                .unwrap_or(0),
            Repr::Approximate(bounds) => bits(&bounds.low).max(bits(&bounds.high)),
        }
    }

    fn bounds(&self) -> Bounds {
        match &self.0 {
            Repr::Exact(exact) => exact.bounds(),
            Repr::Approximate(bounds) => (**bounds).clone(),
        }
    }
}

fn bits(value: &BigRational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

fn ten_to(exponent: i64) -> BigRational {
    let power = num_traits::pow(BigInt::from(10), exponent.unsigned_abs() as usize);
    if exponent < 0 {
        BigRational::new_raw(BigInt::one(), power)
    } else {
        BigRational::from_integer(power)
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        Self(Repr::Exact(if value.is_zero() {
            Exact::default()
        } else {
            Exact::term(value, 0)
        }))
    }
}

impl From<Rational32> for Number {
    fn from(value: Rational32) -> Self {
        BigRational::new_raw((*value.numer()).into(), (*value.denom()).into()).into()
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        BigRational::from_integer(value.into()).into()
    }
}

impl From<Bounds> for Number {
    fn from(bounds: Bounds) -> Self {
        Self(Repr::Approximate(Box::new(bounds)))
    }
}

impl From<Exact> for Number {
    fn from(exact: Exact) -> Self {
        if exact.is_unwieldy() {
            exact.bounds().into()
        } else {
            Self(Repr::Exact(exact))
        }
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        match (&self.0, &other.0) {
            (Repr::Exact(left), Repr::Exact(right)) => left.plus(right).into(),
            _ => self.bounds().plus(&other.bounds()).into(),
        }
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        match (&self.0, &other.0) {
            _ if self.is_one() || other.is_zero() => other.clone(),
            _ if other.is_one() || self.is_zero() => self.clone(),
            (Repr::Exact(left), Repr::Exact(right)) => left.times(right).into(),
            _ => self.bounds().times(&other.bounds()).into(),
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match &self.0 {
            Repr::Exact(exact) => exact.negated().into(),
            Repr::Approximate(bounds) => Bounds {
                low: -&bounds.high,
                high: -&bounds.low,
            }
            .into(),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        self + &-other
    }
}
