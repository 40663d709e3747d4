//! The density of an amplitude's level, such as dBmV/MHz, has two readings.
//!
//! Noise adds up in power, so its level goes as 10 times the logarithm of the bandwidth, and it is
//! per root hertz. The level of an impulse goes as 20 times that, and is per hertz as written.

use num_rational::Rational32;
use num_traits::One;

use super::outcome::Refusal;
use super::reading::Reading;
use crate::convert::choices::{Choices, Doubt};
use crate::convert::read::Reader;
use crate::convert::route;
use crate::convert::unit::Unit;

/// The terms of such a unit, by their index.
struct Density {
    level: usize,
    bandwidth: usize,
}

/// It matters only where the bandwidth changes.
pub fn settle(
    reader: &Reader,
    reading: &mut Reading,
    choices: &mut Choices,
) -> Result<(), Refusal> {
    let (source, target) = (&reading.given.quantity.unit, &reading.target);
    let Some((from, to)) = Density::of(reader, source).zip(Density::of(reader, target)) else {
        return Ok(());
    };
    if source.terms[from.bandwidth] == target.terms[to.bandwidth] {
        return Ok(());
    }
    let is_noise = choices.either(Doubt::Density, true);
    let settle = |unit: &mut Unit| match Density::of(reader, unit) {
        Some(density) if is_noise => {
            unit.terms[density.bandwidth].exponent = Rational32::new(-1, 2)
        }
        // Naming the level's aspect leaves the printed line with this reading alone.
        Some(density) => {
            let level = &mut unit.terms[density.level];
            level.aspect = (level.scale())
                .and_then(|scale| reader.network().aspects_of(scale).first().copied());
        }
        None => {}
    };
    settle(&mut reading.target);
    reading.is_target_in_doubt = true;
    let mut calculation = reading.given.calculation.clone();
    calculation.change(&mut |_, unit| settle(unit));
    reading.given.replace(reader, calculation)
}

impl Density {
    fn of(reader: &Reader, unit: &Unit) -> Option<Self> {
        let network = reader.network();
        let level = unit.terms.iter().position(|term| {
            let is_level = |scale| network.levels.gain_for(scale).is_some();
            term.exponent.is_one() && term.aspect.is_none() && term.scale().is_some_and(is_level)
        })?;
        let bandwidth = unit.terms.iter().position(|term| {
            term.exponent == (-1).into() && term.scale().is_some_and(|scale| network.is_rate(scale))
        })?;
        let is_amplitude = route::is_of_amplitude(network, unit.terms[level].scale()?);
        is_amplitude.then_some(Self { level, bandwidth })
    }
}
