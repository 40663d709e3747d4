//! What a calculation is a ratio of, where its unit does not show it.

use super::outcome::Refusal;
use super::reading::{Given, Reading};
use crate::convert::calculate::{self, Calculation, CalculationError};
use crate::convert::note::Note;
use crate::convert::read::Reader;
use crate::convert::route;
use crate::convert::unit::{Term, Unit};

/// `2 V / 1 V` is a ratio of voltages, as `2 V / 1 mV` is, though its units have cancelled.
pub fn restore_cancelled(reader: &Reader, given: &mut Given) {
    if given.quantity.unit.terms.is_empty()
        && let Some([(1, above), (-1, _)]) = two_factors(reader, &given.calculation)
        && let Some(term) = above.lone_term()
    {
        let below = Term {
            exponent: -term.exponent,
            ..term.clone()
        };
        let ratio = Unit::from_terms(vec![term.clone(), below]);
        if route::is_ratio_of_quantities(reader.network(), &ratio) {
            given.quantity.unit = ratio;
        }
    }
}

/// A Reynolds number is wanted as a number, and not in m·mm/(s·cSt). A ratio of two units, such as
/// mg/kg, says what it is a ratio of, and stays.
pub fn cancel_in_full(reader: &Reader, reading: &mut Reading) {
    let unit = &reading.given.quantity.unit;
    if unit.terms.len() > 2
        && reading.given.is_product()
        && route::cancels_in_full(reader.network(), unit)
    {
        let mut plain = Reading {
            target: Unit::default(),
            has_target: true,
            ..reading.clone()
        };
        if plain.plan(reader).is_ok() {
            let notes = &mut plain.given.working.notes;
            notes.retain(|note| !matches!(note, Note::SuggestedAspect { .. }));
            *reading = plain;
        }
    }
}

/// A mass fraction of a volume is no volume: a density is missing.
pub fn refuse_share_of_other(reader: &Reader, calculation: &Calculation) -> Result<(), Refusal> {
    let Some([first, second]) = two_factors(reader, calculation) else {
        return Ok(());
    };
    for ((_, share), (power, whole)) in [(&first, &second), (&second, &first)] {
        if *power == 1 && route::is_share_of_other(reader.network(), share, whole) {
            let units = Box::new([share.clone(), whole.clone()]);
            return Err(CalculationError::ShareOfOther(units).into());
        }
    }
    Ok(())
}

/// The power and the unit of each factor that is more than a number, if there are just two.
fn two_factors(reader: &Reader, calculation: &Calculation) -> Option<[(i32, Unit); 2]> {
    let mut factors = calculation.factors();
    factors.retain(|(_, factor)| !factor.is_plain());
    let unit = |(power, factor)| {
        let result = calculate::evaluate(reader, factor).ok()?;
        Some((power, result.quantity.unit))
    };
    let [first, second] = factors[..] else {
        return None;
    };
    Some([unit(first)?, unit(second)?])
}
