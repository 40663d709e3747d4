//! Quick arithmetic on about 30 digits, with a proven bound on its error.
//!
//! A [`Ball`] is the sum of two floats, and a radius within which the true value lies. Everything
//! here rests on the sum and the product of two such pairs, whose relative errors are below `4u²`
//! and `7u²`, where `u = 2⁻⁵³` (Joldes, Muller and Popescu, *Tight and rigorous error bounds for
//! basic building blocks of double-word arithmetic*, ACM TOMS 44, 2017, algorithms 6 and 10). The
//! system's own logarithm and division only make guesses, whose errors are then bounded.

use std::ops::{Add, Mul, Neg, Sub};
use std::sync::LazyLock;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::{Notation, Number, Style, write_decimal};

/// `64u²`, which covers the relative error of one sum or product.
const ROUNDING: f64 = 1.0 / (1u128 << 100) as f64;
/// Covers the rounding of the few float operations by which a radius is worked out.
const SLACK: f64 = 1.0 + 1.0 / (1u64 << 40) as f64;
/// Within this size and its reciprocal, no product overflows or loses digits to underflow.
const LARGEST: f64 = 1e120;
const LEAST_RADIUS: f64 = 1e-150;
/// The most digits that [`Ball::write`] can round to.
const MAX_DIGITS: usize = 18;

#[derive(Clone, Copy, Debug)]
pub struct Ball {
    high: f64,
    low: f64,
    /// Not finite if nothing is known.
    radius: f64,
}

impl Ball {
    const UNKNOWN: Self = Self {
        high: 0.0,
        low: 0.0,
        radius: f64::INFINITY,
    };
    const ONE: Self = Self {
        high: 1.0,
        low: 0.0,
        radius: 0.0,
    };

    pub fn of(number: &Number) -> Self {
        let bounds = number.bounds();
        let enclosed = || {
            let high = bounds.low.to_f64()?;
            let rest = &bounds.low - BigRational::from_float(high)?;
            let low = rest.to_f64()?;
            let spread =
                (rest - BigRational::from_float(low)?).abs() + (&bounds.high - &bounds.low);
            let least = if spread.is_positive() {
                LEAST_RADIUS
            } else {
                0.0
            };
            Some(Self::new(high, low, spread.to_f64()?.max(least)))
        };
        enclosed().unwrap_or(Self::UNKNOWN)
    }

    /// `digits × 10^exponent`, for at most 31 digits.
    pub fn of_decimal(digits: i128, exponent: i32) -> Self {
        let high = digits as f64;
        let whole = Self::new(high, (digits - high as i128) as f64, 0.0);
        whole * Self::power_of_ten(exponent)
    }

    /// Whether the value is certain to be zero or more.
    pub fn is_not_negative(self) -> bool {
        self.high >= self.radius * SLACK
    }

    pub fn is_positive(self) -> bool {
        self.high > self.radius * SLACK
    }

    pub fn recip(self) -> Self {
        // With a guess g and e = 1 − g·x, 1/x is g·(1 + e + e²/(1 − e)).
        let guess = Self::float(1.0 / self.high);
        let error = Self::ONE - guess * self;
        guess * (Self::ONE + error).widened_by_square_of(error)
    }

    pub fn exp(self) -> Self {
        const HALVINGS: i32 = 8;
        const DEGREE: usize = 8;
        static LN_2: LazyLock<Ball> = LazyLock::new(|| {
            Number::from(2)
                .ln()
                .map_or(Ball::UNKNOWN, |own| Ball::of(&own))
        });
        static COEFFICIENTS: LazyLock<[Ball; DEGREE + 1]> = LazyLock::new(|| {
            std::array::from_fn(|power| Ball::float((1..=power).product::<usize>() as f64).recip())
        });
        let doublings = (self.high / std::f64::consts::LN_2).round();
        let small = (self - *LN_2 * Self::float(doublings)) * Self::power_of_two(-HALVINGS);
        // Below 1/700, the terms after the eighth power sum to less than 10⁻³¹.
        if !(small.magnitude() < 1.0 / 700.0 && doublings.abs() < 400.0) {
            return Self::UNKNOWN;
        }
        let series = COEFFICIENTS
            .iter()
            .rev()
            .copied()
            .reduce(|sum, coefficient| sum * small + coefficient);
        let root = series.unwrap_or(Self::UNKNOWN).widened(1e-31);
        (0..HALVINGS).fold(root, |power, _| power * power) * Self::power_of_two(doublings as i32)
    }

    pub fn ln(self) -> Self {
        // With a guess g and t = x·exp(−g) − 1, ln x is g + ln(1 + t), which is within t² of g + t.
        let guess = Self::float(self.high.ln());
        let error = self * (-guess).exp() - Self::ONE;
        (guess + error).widened_by_square_of(error)
    }

    /// Moves the value into a range by whole multiples of its width.
    pub fn wrapped(self, low: Self, high: Self) -> Self {
        let width = high - low;
        let wrapped = self - width * Self::float(((self - low).high / width.high).floor());
        if wrapped.is_within(low, high) {
            wrapped
        } else {
            Self::UNKNOWN
        }
    }

    /// Whether the value is certain to be at least `low`, and less than `high`.
    pub fn is_within(self, low: Self, high: Self) -> bool {
        (self - low).is_not_negative() && (high - self).is_positive()
    }

    /// Writes what [`Number::render`] would, unless the bound leaves a digit in doubt.
    pub fn write(self, style: Style, out: &mut String) -> Option<()> {
        if self.high == 0.0 {
            return (self.radius == 0.0)
                .then(|| write_decimal(out, false, "0", 0, Notation::Plain));
        }
        if !(1..=MAX_DIGITS).contains(&style.digits) {
            return None;
        }
        let size = if self.high < 0.0 { -self } else { self };
        let rounded = |place: i32| (size * Self::power_of_ten(-place)).nearest_whole();
        let least = 10u64.pow(style.digits as u32 - 1);
        // The guess may be one off beside a power of ten. Below that, the digits are finer.
        let mut place = size.high.log10().floor() as i32 + 1 - style.digits as i32;
        let mut whole = rounded(place)?;
        if whole <= least
            && let finer = rounded(place - 1)?
            && finer <= 10 * least
        {
            (whole, place) = (finer, place - 1);
        }
        if !(least..=10 * least).contains(&whole) {
            return None;
        }
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(whole);
        let exponent = i64::from(place) + digits.len() as i64 - 1;
        write_decimal(
            out,
            self.high < 0.0,
            digits.trim_end_matches('0'),
            exponent,
            style.notation,
        );
        Some(())
    }

    fn new(high: f64, low: f64, radius: f64) -> Self {
        if high != 0.0 && !(1.0 / LARGEST..LARGEST).contains(&high.abs()) {
            return Self::UNKNOWN;
        }
        // A radius that is not a number stays so, and fails every comparison.
        let radius = if radius > 0.0 && radius < LEAST_RADIUS {
            LEAST_RADIUS
        } else {
            radius
        };
        Self {
            high,
            low,
            radius: radius * SLACK,
        }
    }

    fn float(value: f64) -> Self {
        Self::new(value, 0.0, 0.0)
    }

    fn power_of_two(exponent: i32) -> Self {
        Self::float(f64::from_bits(((1023 + exponent) as u64) << 52))
    }

    fn power_of_ten(exponent: i32) -> Self {
        static POWERS: LazyLock<Vec<[Ball; 2]>> = LazyLock::new(|| {
            let powers =
                std::iter::successors(Some(Ball::ONE), |&power| Some(power * Ball::float(10.0)));
            powers
                .take(120)
                .map(|power| [power, power.recip()])
                .collect()
        });
        let pair = POWERS.get(exponent.unsigned_abs() as usize);
        pair.map_or(Self::UNKNOWN, |pair| pair[usize::from(exponent < 0)])
    }

    /// No value in the ball is further from zero.
    fn magnitude(self) -> f64 {
        (self.high.abs() + self.radius) * SLACK
    }

    fn widened(self, radius: f64) -> Self {
        Self::new(self.high, self.low, self.radius + radius)
    }

    /// Adds `2e²`, which bounds the rest of either series while `e` is less than a half.
    fn widened_by_square_of(self, error: Self) -> Self {
        match error.magnitude() {
            size if size < 0.5 => self.widened(2.0 * size * size),
            _ => Self::UNKNOWN,
        }
    }

    /// The whole number that every value in the ball rounds to, for a positive ball below 2⁶⁴.
    fn nearest_whole(self) -> Option<u64> {
        let coarse = self.high.round();
        // The difference is exact, and the sum is off by less than 10⁻¹².
        let rest = (self.high - coarse) + self.low;
        let is_certain = (rest - rest.round()).abs() + self.radius < 0.5 - 1e-12;
        (is_certain && coarse < 1.8e19)
            .then(|| (coarse as u64).saturating_add_signed(rest.round() as i64))
    }
}

impl Add for Ball {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (highs, high_error) = exact_sum(self.high, other.high);
        let (lows, low_error) = exact_sum(self.low, other.low);
        let (sum, error) = exact_sum_in_order(highs, high_error + lows);
        let (high, low) = exact_sum_in_order(sum, low_error + error);
        Self::new(
            high,
            low,
            self.radius + other.radius + high.abs() * ROUNDING,
        )
    }
}

impl Mul for Ball {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let (product, error) = exact_product(self.high, other.high);
        let cross = self.high * other.low + self.low * other.high;
        let (high, low) = exact_sum_in_order(product, error + cross);
        let carried =
            self.high.abs() * other.radius + (other.high.abs() + other.radius) * self.radius;
        Self::new(high, low, carried + high.abs() * ROUNDING)
    }
}

impl Neg for Ball {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            high: -self.high,
            low: -self.low,
            ..self
        }
    }
}

impl Sub for Ball {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// The rounded sum, and what rounding took from it.
fn exact_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part_of_b = sum - a;
    (sum, (a - (sum - part_of_b)) + (b - part_of_b))
}

/// The same in fewer steps, where the first is the larger.
fn exact_sum_in_order(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    (sum, b - (sum - a))
}

/// The rounded product, and what rounding took from it. Halves of floats multiply exactly.
fn exact_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |value: f64| {
        let shifted = value * f64::from((1 << 27) + 1);
        let upper = shifted - (shifted - value);
        (upper, value - upper)
    };
    let ((a_upper, a_lower), (b_upper, b_lower), product) = (halves(a), halves(b), a * b);
    (
        product,
        ((a_upper * b_upper - product) + a_upper * b_lower + a_lower * b_upper) + a_lower * b_lower,
    )
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    /// Whether a ball holds the bounds that exact arithmetic gives, and is of some use.
    fn encloses(ball: Ball, exact: &Number) -> bool {
        let part = |value| BigRational::from_float(value).unwrap();
        let (middle, bounds) = (part(ball.high) + part(ball.low), exact.bounds());
        let is_near = |bound: &BigRational| (bound - &middle).abs() <= part(ball.radius);
        is_near(&bounds.low)
            && is_near(&bounds.high)
            && ball.radius < 1e-24 * ball.high.abs().max(1.0)
    }

    fn written(ball: Ball, digits: usize) -> Option<String> {
        let mut text = String::new();
        ball.write(Style::digits(digits), &mut text).map(|()| text)
    }

    #[test]
    fn digits_are_written_only_where_they_are_certain() {
        // The digits of e and ln 10 are those that mpmath gives.
        assert_eq!(written(Ball::ONE.exp(), 18).unwrap(), "2.71828182845904524");
        assert_eq!(
            written(Ball::float(10.0).ln(), 18).unwrap(),
            "2.30258509299404568"
        );
        assert_eq!(written(Ball::float(1000.0).ln().exp(), 15).unwrap(), "1000");
        assert_eq!(written(Ball::of_decimal(99_996, -2), 4).unwrap(), "1000");
        assert_eq!(written(Ball::of_decimal(99_994, -2), 4).unwrap(), "999.9");
        let tie = Ball::of_decimal(125, -2);
        for doubtful in [
            tie,
            Ball::ONE.ln(),
            Ball::float(0.0).ln(),
            (-tie).ln(),
            Ball::float(0.0).recip(),
            Ball::float(1e3).exp(),
        ] {
            assert_eq!(written(doubtful, 2), None, "{doubtful:?}");
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_true_value_is_within_the_radius(digits in 1..10i64.pow(17), exponent in -35..-14) {
            let ball = Ball::of_decimal(digits.into(), exponent);
            let exact = &Number::from(digits) * &Number::power_of_ten(exponent);
            prop_assert!(encloses(ball.recip(), &exact.recip().unwrap()));
            prop_assert!(encloses(ball.ln(), &exact.ln().unwrap()));
            prop_assert!(encloses((-ball).exp(), &(-&exact).exp().unwrap()));
            let pi = Number::pi();
            prop_assert!(encloses(ball * Ball::of(&pi) - ball, &(&(&exact * &pi) - &exact)));
        }
    }
}
