//! Interval arithmetic, which lets an approximate result say how many of its digits are right.

use std::cmp::Ordering;
use std::str::FromStr;
use std::sync::LazyLock;

use dashu_float::DBig;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::print::decimal_exponent;
use super::{ArithmeticError, ten_to};

/// Decimal digits asked of π, logarithms and exponentials: twice what can be displayed.
const WORKING_DIGITS: usize = 100;
/// Binary digits that a bound keeps.
const KEPT_BITS: i64 = 340;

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
        static PI: LazyLock<Bounds> = LazyLock::new(|| Bounds::around(&DBig::pi(WORKING_DIGITS)));
        let (low, high) = (PI.low.pow(power), PI.high.pow(power));
        if power < 0 {
            Self::outward(&high, &low)
        } else {
            Self::outward(&low, &high)
        }
    }

    pub fn ln_10() -> Self {
        static LN_10: LazyLock<Bounds> = LazyLock::new(|| {
            let ten = DBig::from(10).with_precision(WORKING_DIGITS).value();
            let near = Bounds::around(&ten.ln());
            Bounds::outward(&near.low, &near.high)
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
        Self::outward(&(&self.low + &other.low), &(&self.high + &other.high))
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
        corners.sort_by(|a, b| (a.numer() * b.denom()).cmp(&(b.numer() * a.denom())));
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
        self.through_increasing(DBig::exp)
    }

    pub fn ln(&self) -> Result<Self, ArithmeticError> {
        if !self.low.is_positive() {
            return Err(ArithmeticError::LogarithmOfNonPositive);
        }
        self.through_increasing(DBig::ln)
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
        let middle = self.middle();
        let doubt = &self.high - &self.low + middle.abs() * ten_to(3 - WORKING_DIGITS as i64);
        if doubt > ten_to(-60) {
            return Err(ArithmeticError::AngleTooLarge);
        }
        let near = Self::around(&to_decimal(&middle, BigRational::round)?.sin());
        Ok(Self::outward(&(near.low - &doubt), &(near.high + doubt)))
    }

    pub fn atan(&self) -> Result<Self, ArithmeticError> {
        self.through_increasing(DBig::atan)
    }

    fn through_increasing(&self, function: fn(&DBig) -> DBig) -> Result<Self, ArithmeticError> {
        let low = to_decimal(&self.low, BigRational::floor)?;
        let high = to_decimal(&self.high, BigRational::ceil)?;
        let at_low = Self::around(&function(&low));
        let at_high = if high == low {
            at_low.clone()
        } else {
            Self::around(&function(&high))
        };
        Ok(Self::outward(&at_low.low, &at_high.high))
    }

    /// Bounds on a value of which `rounded` is the correctly rounded form.
    fn around(rounded: &DBig) -> Self {
        let significand =
            BigInt::from_str(&rounded.repr().significand().to_string()).unwrap_or_default();
        let value = ten_to(rounded.repr().exponent() as i64) * significand;
        let margin = value.abs() * ten_to(2 - WORKING_DIGITS as i64);
        Self {
            low: &value - &margin,
            high: value + margin,
        }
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

fn to_decimal(
    value: &BigRational,
    round: fn(&BigRational) -> BigRational,
) -> Result<DBig, ArithmeticError> {
    let exponent = if value.is_zero() {
        0
    } else {
        decimal_exponent(value) + 2 - WORKING_DIGITS as i64
    };
    let significand = round(&(value * ten_to(-exponent))).to_integer();
    let decimal = DBig::from_str(&format!("{significand}e{exponent}"))
        .map_err(|_| ArithmeticError::TooLarge)?;
    Ok(decimal.with_precision(WORKING_DIGITS).value())
}
