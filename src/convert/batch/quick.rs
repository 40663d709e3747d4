//! A plan applied without big numbers, to the cells that need no closer look.
//!
//! It writes the same text as exact arithmetic does, or nothing.

use std::ops::Range;

use super::Batch;
use super::shortcut::Shortcut;
use crate::convert::route::Plan;
use crate::convert::unit::{Origin, Unit};
use crate::formula::{Estimator, Function};
use crate::model::ScaleType;
use crate::number::{Ball, Number, Style};

/// Far more than the error of the floats that pick out the cells for a closer look.
const NEAR: f64 = 1e-9;
/// The most digits of a cell that is converted quickly, and those of them that fit 64 bits.
const MAX_DIGITS: u32 = 30;
const HEAD_DIGITS: u32 = 18;

pub struct QuickRoute {
    /// For a straight line with rational numbers in it.
    shortcut: Option<Shortcut>,
    steps: Vec<Estimator>,
    /// The values that are clear of any true zero and of the ends of a bounded scale.
    safe: Range<f64>,
    fill: f64,
    style: Style,
}

/// `digits × 10^exponent`.
#[derive(Clone, Copy)]
pub struct PlainDecimal {
    digits: i128,
    exponent: i32,
    /// The same as a float, to about 14 digits.
    rough: f64,
}

impl QuickRoute {
    pub fn new(batch: &Batch<'_>, plan: &Plan, lowest: Option<&Number>) -> Option<Self> {
        let registry = batch.reader.registry();
        let has_numbers = |unit: &Unit| {
            unit.origin != Origin::Calendar
                && !unit
                    .lone_scale()
                    .is_some_and(|scale| registry.has_levels(scale))
        };
        if !has_numbers(&plan.source) || !has_numbers(&plan.target) {
            return None;
        }
        let bounded = plan
            .source
            .lone_scale()
            .filter(|&scale| registry.scale_type(scale) == Some(ScaleType::Bounded));
        let range = bounded.and_then(|scale| registry.range(scale));
        let inside = |limit: &Number, inwards: f64| {
            limit.to_f64() + inwards * NEAR * (limit.to_f64().abs() + f64::MIN_POSITIVE)
        };
        let lows = lowest
            .into_iter()
            .chain(range.as_ref().map(|range| &range.low));
        let steps = match plan.line() {
            Some(line) => vec![Function::from(line).estimator()?],
            None => plan
                .steps
                .iter()
                .map(|step| step.function.estimator())
                .collect::<Option<_>>()?,
        };
        Some(Self {
            shortcut: plan
                .line()
                .and_then(|line| Shortcut::new(&line, batch.style)),
            steps,
            safe: lows.map(|low| inside(low, 1.0)).fold(f64::MIN, f64::max)
                ..range
                    .as_ref()
                    .map_or(f64::MAX, |range| inside(&range.high, -1.0)),
            fill: batch.fill.map_or(f64::NAN, Number::to_f64),
            style: batch.style,
        })
    }

    pub fn write(&self, value: PlainDecimal, out: &mut String) -> Option<()> {
        let rough = value.rough;
        if !self.safe.contains(&rough)
            || (rough - self.fill).abs() <= NEAR * self.fill.abs()
            || is_overload(rough)
        {
            return None;
        }
        let by_integers = self
            .shortcut
            .as_ref()
            .and_then(|line| line.write(value.digits, value.exponent, out));
        by_integers.or_else(|| {
            let start = Ball::of_decimal(value.digits, value.exponent);
            self.steps
                .iter()
                .fold(start, |ball, step| step.apply(ball))
                .write(self.style, out)
        })
    }
}

impl PlainDecimal {
    /// A decimal with no grouping, and perhaps a power of ten.
    pub fn read(cell: &[u8], point: Option<u8>) -> Option<Self> {
        let (is_negative, unsigned) = match cell {
            [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
            _ => (false, cell),
        };
        // The first digits are gathered in 64 bits, which is quicker, and any further ones apart.
        let (mut head, mut tail, mut count) = (0u64, 0u64, 0);
        let (mut exponent, mut is_past_point) = (0, false);
        for (at, &byte) in unsigned.iter().enumerate() {
            match byte {
                b'0'..=b'9' if count < MAX_DIGITS => {
                    let part = if count < HEAD_DIGITS {
                        &mut head
                    } else {
                        &mut tail
                    };
                    *part = *part * 10 + u64::from(byte - b'0');
                    count += 1;
                    exponent -= i32::from(is_past_point);
                }
                b'e' | b'E' => {
                    let power: i8 = std::str::from_utf8(&unsigned[at + 1..])
                        .ok()?
                        .parse()
                        .ok()?;
                    exponent += i32::from(power);
                    break;
                }
                _ if Some(byte) == point && !is_past_point => is_past_point = true,
                _ => return None,
            }
        }
        let shift = 10u64.pow(count.saturating_sub(HEAD_DIGITS));
        let size = i128::from(head) * i128::from(shift) + i128::from(tail);
        let rough = (head as f64 * shift as f64 + tail as f64) * 10f64.powi(exponent);
        let (digits, rough) = if is_negative {
            (-size, -rough)
        } else {
            (size, rough)
        };
        (count > 0).then_some(Self {
            digits,
            exponent,
            rough,
        })
    }
}

/// SCPI meters write ±9.9E37 for an overload and 9.91E37 for no reading, some in single precision.
/// Some balances write 9999999E+19.
pub fn is_overload(value: f64) -> bool {
    let is_near = |code: f64, allowance: f64| (value.abs() - code).abs() < allowance;
    is_near(9.9e37, 1e31) || is_near(9.91e37, 1e31) || is_near(9_999_999e19, 1e12)
}
