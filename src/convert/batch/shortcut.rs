//! A straight line applied in machine integers, where they are wide enough.
//!
//! It is exact, ties included, and is what lets a batch outrun awk.

use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::formula::Affine;
use crate::number::{Style, write_decimal};

/// The most decimal digits that always fit 64 bits.
const MAX_DIGITS: usize = 18;

/// `y = (factor·x + offset) / divisor`, in whole numbers.
pub struct Shortcut {
    factor: i128,
    offset: i128,
    divisor: u128,
    style: Style,
}

#[derive(Clone, Copy)]
struct Fraction {
    top: i128,
    bottom: u128,
}

impl Shortcut {
    pub fn new(line: &Affine, style: Style) -> Option<Self> {
        let (factor, offset) = (line.factor.to_rational()?, line.offset.to_rational()?);
        let divisor = factor.denom().lcm(offset.denom());
        (1..=MAX_DIGITS).contains(&style.digits).then_some(Self {
            factor: (factor * &divisor).to_integer().to_i128()?,
            offset: (offset * &divisor).to_integer().to_i128()?,
            divisor: divisor.to_u128()?,
            style,
        })
    }

    /// The result for `digits × 10^exponent`. Nothing is written if the integers are too narrow.
    pub fn write(&self, digits: i128, exponent: i32, out: &mut String) -> Option<()> {
        let power = power_of_ten(exponent.unsigned_abs())?;
        let (top, bottom) = match exponent {
            ..=0 => (digits, power),
            1.. => (digits.checked_mul(power as i128)?, 1),
        };
        let shifted = self.offset.checked_mul(bottom as i128)?;
        let result = Fraction {
            top: self.factor.checked_mul(top)?.checked_add(shifted)?,
            bottom: self.divisor.checked_mul(bottom)?,
        };
        result.write(self.style, out)
    }
}

impl Fraction {
    /// The magnitude times a power of ten, as a dividend and a divisor.
    fn shifted(self, places: i32) -> Option<(u128, u128)> {
        let (size, power) = (
            self.top.unsigned_abs(),
            power_of_ten(places.unsigned_abs())?,
        );
        if places >= 0 {
            Some((size.checked_mul(power)?, self.bottom))
        } else {
            Some((size, self.bottom.checked_mul(power)?))
        }
    }

    /// Rounds half to even.
    fn write(self, style: Style, out: &mut String) -> Option<()> {
        if self.top == 0 {
            out.push('0');
            return Some(());
        }
        let estimate = magnitude(self.top.unsigned_abs()) - magnitude(self.bottom);
        let (leading, one) = self.shifted(-estimate)?;
        let exponent = if leading < one {
            estimate - 1
        } else {
            estimate
        };
        let last_place = exponent + 1 - style.digits as i32;
        let (dividend, divisor) = self.shifted(-last_place)?;
        let whole = dividend / divisor;
        let twice_rest = (dividend - whole * divisor).checked_mul(2)?;
        let rounds_up = twice_rest > divisor || (twice_rest == divisor && whole % 2 == 1);
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(whole as u64 + u64::from(rounds_up));
        let exponent = i64::from(last_place + digits.len() as i32 - 1);
        write_decimal(
            out,
            self.top < 0,
            digits.trim_end_matches('0'),
            exponent,
            style.notation,
        );
        Some(())
    }
}

/// The whole part of the logarithm, which for 128 bits takes a slow division.
fn magnitude(value: u128) -> i32 {
    u64::try_from(value).map_or_else(|_| value.ilog10(), u64::ilog10) as i32
}

fn power_of_ten(exponent: u32) -> Option<u128> {
    const POWERS: [u128; 38] = {
        let mut powers = [1; 38];
        let mut index = 1;
        while index < powers.len() {
            powers[index] = powers[index - 1] * 10;
            index += 1;
        }
        powers
    };
    POWERS.get(exponent as usize).copied()
}
