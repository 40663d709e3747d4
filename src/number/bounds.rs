//! Interval arithmetic, which lets an approximate result say how many of its digits are right.

use std::cmp::Ordering;
use std::sync::LazyLock;

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_int::IBig;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{ArithmeticError, ten_to};
use crate::sorting::Arrange;

/// Binary digits that a bound keeps: twice what can be displayed.
const KEPT_BITS: i64 = 340;
/// Binary digits asked of π, logarithms and exponentials. A shortened bound fits into them whole.
const WORKING_BITS: usize = KEPT_BITS as usize + 4;

type Float = FBig<HalfEven, 2>;

/// A closed interval that contains the true value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Bounds {
    pub low: BigRational,
    pub high: BigRational,
}

impl Bounds {
    pub fn point(value: BigRational) -> Self {
        Self {
            low: value.clone(),
            high: value,
        }
    }

    pub fn pi_to(power: i32) -> Self {
        static PI: LazyLock<Bounds> = LazyLock::new(|| Bounds::around(&Float::pi(WORKING_BITS)));
        let (low, high) = (PI.low.pow(power), PI.high.pow(power));
        if power < 0 {
            Self::outward(&high, &low)
        } else {
            Self::outward(&low, &high)
        }
    }

    pub fn ln_10() -> Self {
        static LN_10: LazyLock<Bounds> = LazyLock::new(|| {
            Bounds::around(&Float::from(10).with_precision(WORKING_BITS).value().ln())
        });
        LN_10.clone()
    }

    pub fn middle(&self) -> BigRational {
        (&self.low + &self.high) / BigInt::from(2)
    }

    pub fn sign(&self) -> Ordering {
        match (self.low.is_positive(), self.high.is_negative()) {
            (true, _) => Ordering::Greater,
            (_, true) => Ordering::Less,
            _ => Ordering::Equal,
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        // The sums are only rounded, so they need not be in lowest terms.
        let sum = |a: &BigRational, b: &BigRational| {
            let numerator = a.numer() * b.denom() + b.numer() * a.denom();
            BigRational::new_raw(numerator, a.denom() * b.denom())
        };
        Self::outward(&sum(&self.low, &other.low), &sum(&self.high, &other.high))
    }

    pub fn times(&self, other: &Self) -> Self {
        // The corners are only compared and rounded, so they need not be in lowest terms.
        let product = |a: &BigRational, b: &BigRational| {
            BigRational::new_raw(a.numer() * b.numer(), a.denom() * b.denom())
        };
        if self.low.is_positive() && other.low.is_positive() {
            return Self::outward(
                &product(&self.low, &other.low),
                &product(&self.high, &other.high),
            );
        }
        let mut corners = [
            product(&self.low, &other.low),
            product(&self.low, &other.high),
            product(&self.high, &other.low),
            product(&self.high, &other.high),
        ];
        corners.arrange_by(|a, b| (a.numer() * b.denom()).cmp(&(b.numer() * a.denom())));
        Self::outward(&corners[0], &corners[3])
    }

    pub fn recip(&self) -> Result<Self, ArithmeticError> {
        if self.sign().is_eq() {
            return Err(ArithmeticError::DivisionByZero);
        }
        Ok(Self::outward(&self.high.recip(), &self.low.recip()))
    }

    /// The whole part. Bounds that straddle a whole number are taken to be that number.
    pub fn floor(&self) -> Result<BigRational, ArithmeticError> {
        let is_sharp = &self.high - &self.low < ten_to(-20);
        is_sharp
            .then(|| self.high.floor())
            .ok_or(ArithmeticError::TooLarge)
    }

    pub fn exp(&self) -> Result<Self, ArithmeticError> {
        let limit = BigRational::from_integer(10_000.into());
        if self.low.abs() > limit || self.high.abs() > limit {
            return Err(ArithmeticError::TooLarge);
        }
        Ok(self.through_increasing(Float::exp))
    }

    pub fn ln(&self) -> Result<Self, ArithmeticError> {
        if !self.low.is_positive() {
            return Err(ArithmeticError::LogarithmOfNonPositive);
        }
        Ok(self.through_increasing(Float::ln))
    }

    /// The bounds must be above zero.
    pub fn sqrt(&self) -> Self {
        // √(n/d) is √(n·d)/d, of which the whole part is taken after scaling.
        let root = |value: &BigRational, step: u8| {
            let scaled: BigInt = (value.numer() * value.denom()) << (2 * KEPT_BITS);
            BigRational::new_raw(scaled.sqrt() + step, value.denom() << KEPT_BITS)
        };
        Self::outward(&root(&self.low, 0), &root(&self.high, 1))
    }

    /// The sine moves no further than its argument does.
    pub fn sin(&self) -> Result<Self, ArithmeticError> {
        let ends = Self::outward(&self.low, &self.high);
        let doubt = &ends.high - &ends.low;
        if doubt > ten_to(-60) {
            return Err(ArithmeticError::AngleTooLarge);
        }
        let near = Self::around(&to_float(&ends.low).sin());
        Ok(Self::outward(&(near.low - &doubt), &(near.high + doubt)))
    }

    pub fn atan(&self) -> Self {
        self.through_increasing(Float::atan)
    }

    fn through_increasing(&self, function: fn(&Float) -> Float) -> Self {
        let ends = Self::outward(&self.low, &self.high);
        let at = |end| Self::around(&function(&to_float(end)));
        let at_low = at(&ends.low);
        if ends.high == ends.low {
            return at_low;
        }
        Self {
            low: at_low.low,
            high: at(&ends.high).high,
        }
    }

    /// Bounds on a value of which `rounded` is the correctly rounded form.
    fn around(rounded: &Float) -> Self {
        let repr = rounded.repr();
        let significand = BigInt::from_signed_bytes_le(&repr.significand().to_le_bytes());
        // The margin is one part in 2^KEPT_BITS, which is several units in the last place.
        let (margin, middle) = (significand.abs(), significand << KEPT_BITS);
        let exponent = repr.exponent() as i64 - KEPT_BITS;
        let scaled = |whole: BigInt| {
            BigRational::new_raw(
                whole << exponent.max(0),
                BigInt::one() << (-exponent).max(0),
            )
        };
        Self::outward(&scaled(&middle - &margin), &scaled(middle + margin))
    }

    fn outward(low: &BigRational, high: &BigRational) -> Self {
        Self {
            low: shorten(low, Integer::div_floor),
            high: shorten(high, Integer::div_ceil),
        }
    }
}

/// Rounds to a binary fraction of [`KEPT_BITS`] digits, in the direction that `divide` rounds.
fn shorten(value: &BigRational, divide: fn(&BigInt, &BigInt) -> BigInt) -> BigRational {
    let shift = KEPT_BITS - (value.numer().bits() as i64 - value.denom().bits() as i64);
    if shift <= 0 {
        return BigRational::from_integer(
            divide(value.numer(), &(value.denom() << -shift)) << -shift,
        );
    }
    let numerator = divide(&(value.numer() << shift), value.denom());
    let Some(zeros) = numerator.trailing_zeros() else {
        return BigRational::zero();
    };
    let common = (zeros as i64).min(shift);
    BigRational::new_raw(numerator >> common, BigInt::one() << (shift - common))
}

/// The same value, which must be one that [`shorten`] gave.
fn to_float(shortened: &BigRational) -> Float {
    let significand = IBig::from_le_bytes(&shortened.numer().to_signed_bytes_le());
    let exponent = 1 - shortened.denom().bits() as isize;
    Float::from_parts(significand, exponent)
        .with_precision(WORKING_BITS)
        .value()
}
