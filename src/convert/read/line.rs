//! Recognises a line that only converts one value.

use super::Reader;
use crate::convert::request::Request;
use crate::convert::syntax::MAX_LENGTH;
use crate::convert::syntax::line::{self, Directed, Parting};
use crate::convert::unit::Unit;
use crate::convert::{syntax, time};
use crate::number::{DecimalSign, read_number};

pub fn request_in(reader: &Reader, text: &str) -> Option<Request> {
    if text.len() > MAX_LENGTH || syntax::has_definitions(text) {
        return None;
    }
    let has_unit_as_target =
        |parted: &Directed<'_>| reader.first_unit(parted.target.text()).is_some();
    let directed =
        line::directed(text).or_else(|| line::perhaps_directed(text).find(has_unit_as_target))?;
    let (quantity, target) = (directed.given.trim(), directed.target.text().trim());
    if time::length_at_start(quantity) == Some(quantity.len()) {
        return Some(Request::conversion(quantity, time::CALENDAR, target));
    }
    if syntax::starts_mixed(quantity) {
        return None;
    }
    let (value, unit) = value_and_unit(reader, quantity)?;
    // With spaces round it, a solidus may divide by the whole quantity, which is a calculation.
    let may_divide = value.contains("/ ") || value.contains(" /");
    (!may_divide).then(|| Request::conversion(&value, unit, target))
}

/// An uncertainty goes with the value, along with any unit of its own.
fn value_and_unit<'t>(reader: &Reader, quantity: &'t str) -> Option<(String, &'t str)> {
    let sides = if quantity.starts_with('(') {
        None
    } else {
        line::at_plus_minus(quantity)
    };
    let Some((value, spread)) = sides else {
        let Parting { value, unit, .. } = parted(reader, quantity)?;
        return Some((value.into(), unit));
    };
    if value.is_empty() {
        let tolerance = parted(reader, spread)?;
        return Some((format!("±{}", tolerance.value), tolerance.unit));
    }
    if let Some(own) = parted(reader, value) {
        let is_quantity =
            parted(reader, spread).is_some() || read_number(spread, DecimalSign::Unknown).is_ok();
        return is_quantity.then(|| (format!("{} ± {spread}", own.value), own.unit));
    }
    let Parting { value, unit, .. } = parted(reader, quantity)?;
    // In `100 ± 0.1% psi` the fraction belongs to the uncertainty.
    match unit.split_once(' ') {
        Some((first, rest)) if is_fraction_then_unit(reader, unit, first, rest) => {
            Some((format!("{value} {first}"), rest.trim()))
        }
        _ => Some((value.into(), unit)),
    }
}

fn is_fraction_then_unit(reader: &Reader, whole: &str, first: &str, rest: &str) -> bool {
    let is_fraction = |unit: Unit| {
        unit.lone_scale()
            .is_some_and(|own| reader.network().is_fraction(own))
    };
    reader.first_unit(first).is_some_and(is_fraction)
        && reader
            .first_unit(whole)
            .is_some_and(|unit| unit.is_compound())
        && !rest.trim_start().starts_with(['/', '·', '*'])
        && !rest.starts_with("per ")
}

fn parted<'t>(reader: &Reader, quantity: &'t str) -> Option<Parting<'t>> {
    let parting = line::partings(quantity).find(|parting| fits(reader, parting))?;
    Some(Parting {
        value: parting.value.trim(),
        unit: parting.unit.trim(),
        ..parting
    })
}

fn fits(reader: &Reader, parting: &Parting<'_>) -> bool {
    // In a line, `100 m / 5 m/s` divides by a quantity, and so does `7 L/100 km`.
    let Some(unit) = reader
        .first_unit(parting.unit)
        .filter(|unit| !unit.has_count())
    else {
        return false;
    };
    parting.is_number
        || unit
            .lone_scale()
            .is_some_and(|scale| reader.registry().has_levels(scale))
}
