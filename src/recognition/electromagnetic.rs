//! How the CGS systems, which have no unit of current, stand to the SI.
//!
//! Each of them measures current in √(mass · length) / time, times some power of the speed of
//! light. They also leave out a 4π that the SI has.

use std::f64::consts::PI;

use num_rational::Rational32;
use num_traits::ToPrimitive;

use super::reading::UnitReading;
use crate::model::{Dimensions, add_exponents};

/// The places of these among the built-in registry's base units.
const MASS: usize = 0;
const LENGTH: usize = 1;
const TIME: usize = 2;
const CURRENT: usize = 3;

const SPEED_OF_LIGHT: f64 = 299_792_458.0;
/// The magnetic constant over 4π, in N/A², as the CGS units take it.
const MAGNETIC: f64 = 1e-7;

pub fn has_current(dimensions: &Dimensions) -> bool {
    dimensions
        .0
        .get(CURRENT)
        .is_some_and(|power| *power != 0.into())
}

/// The power of the speed of light that makes mechanical dimensions those of an electromagnetic
/// quantity, if any does.
pub fn power_of_light(mechanical: &Dimensions, electromagnetic: &Dimensions) -> Option<i32> {
    let mut gap = mechanical.times(electromagnetic, (-1).into())?;
    let current = *gap.0.get(CURRENT)?;
    let half = current / Rational32::from(2);
    for (place, power) in [
        (MASS, half),
        (LENGTH, half),
        (TIME, -current),
        (CURRENT, -current),
    ] {
        gap.0[place] = add_exponents(gap.0[place], power)?;
    }
    let light = std::mem::take(&mut gap.0[LENGTH]);
    gap.0[TIME] = add_exponents(gap.0[TIME], light)?;
    (gap.is_zero() && light.is_integer()).then(|| light.to_integer())
}

/// What one of a mechanical unit may be in an electromagnetic one. The plain factor comes first.
pub fn factors(mechanical: &UnitReading, electromagnetic: &UnitReading) -> Option<[f64; 3]> {
    let light = power_of_light(&mechanical.dimensions, &electromagnetic.dimensions)?;
    let current = electromagnetic.dimensions.0[CURRENT].to_f64()?;
    let size = electromagnetic.size * MAGNETIC.powf(current / 2.0) * SPEED_OF_LIGHT.powi(light);
    Some([1.0, 4.0 * PI, 0.25 / PI].map(|solid_angle| mechanical.size / size * solid_angle))
}
