//! The circular functions, of angles in radians. A rational result is exact.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::Rational32;
use num_traits::ToPrimitive;

use super::{ArithmeticError, Number};

impl Number {
    pub fn sin(&self) -> Result<Self, ArithmeticError> {
        let halves = match self.parts_of_turn(12) {
            Some(0 | 6) => 0,
            Some(1 | 5) => 1,
            Some(3) => 2,
            Some(7 | 11) => -1,
            Some(9) => -2,
            _ => return self.bounds().sin().map(Self::from),
        };
        Ok(Rational32::new(halves, 2).into())
    }

    pub fn cos(&self) -> Result<Self, ArithmeticError> {
        (self + &pi_over(2)).sin()
    }

    pub fn tan(&self) -> Result<Self, ArithmeticError> {
        match self.parts_of_turn(8) {
            Some(1 | 5) => Ok(Self::one()),
            Some(3 | 7) => Ok(Self::from(-1)),
            _ => self
                .sin()?
                .divide(&self.cos()?)
                .map_err(|_| ArithmeticError::TangentOfRightAngle),
        }
    }

    pub fn atan(&self) -> Self {
        if self.is_zero() {
            Self::zero()
        } else if self.abs().is_one() {
            self * &pi_over(4)
        } else {
            self.bounds().atan().into()
        }
    }

    pub fn asin(&self) -> Result<Self, ArithmeticError> {
        let cosine_squared = &Self::one() - &(self * self);
        match cosine_squared.sign() {
            Ordering::Less => Err(ArithmeticError::SineBeyondOne),
            Ordering::Equal => Ok(self * &pi_over(2)),
            Ordering::Greater if (self + self).abs().is_one() => Ok(self * &pi_over(3)),
            Ordering::Greater => Ok(self.divide(&cosine_squared.sqrt()?)?.atan()),
        }
    }

    pub fn acos(&self) -> Result<Self, ArithmeticError> {
        Ok(&pi_over(2) - &self.asin()?)
    }

    /// How many of these parts of a turn the angle is beyond whole turns, if a whole number.
    fn parts_of_turn(&self, parts: i32) -> Option<u8> {
        let count = self.divide(&pi_over(parts / 2)).ok()?.to_rational()?;
        let within_turn = count.numer().mod_floor(&BigInt::from(parts));
        count.is_integer().then(|| within_turn.to_u8())?
    }
}

fn pi_over(divisor: i32) -> Number {
    &Number::pi() * &Rational32::new(1, divisor).into()
}
