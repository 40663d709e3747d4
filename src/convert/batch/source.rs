//! The unit that a column is converted from, where the user names none.

use super::stated::{self, StatedUnit, UnitPlace};
use crate::convert::answer;
use crate::convert::read::Reader;
use crate::convert::request::Request;

/// How well a text serves as the source of a request, from the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SourceFit {
    Converts,
    HasOffers,
    IsUnit,
}

/// The unit from above a column or from its first cell with one, whichever fits better. A cell
/// does not settle a question about the heading's unit if other cells rely on that heading.
pub fn stated_source(
    reader: &Reader,
    request: &Request,
    above: &[StatedUnit],
    in_cell: Option<StatedUnit>,
    has_bare_cells: bool,
) -> Option<StatedUnit> {
    let from_above = best_above(reader, request, above);
    let is_relied_on =
        has_bare_cells && from_above.is_some_and(|(fit, _)| fit <= SourceFit::HasOffers);
    let from_cell = in_cell.as_ref().filter(|_| !is_relied_on);
    let from_cell = from_cell.and_then(|unit| Some((fit(reader, request, unit)?, unit)));
    let best = from_above.into_iter().chain(from_cell);
    best.min_by_key(|(fit, _)| *fit)
        .map(|(_, unit)| unit.clone())
}

/// Whether a unit converts to a request's target, be it only after a question.
pub fn may_serve(reader: &Reader, request: &Request, unit: &StatedUnit) -> bool {
    fit(reader, request, unit).is_some_and(|fit| fit <= SourceFit::HasOffers)
}

pub fn with_source(request: &Request, unit: &str) -> Request {
    Request {
        from: unit.into(),
        ..request.clone()
    }
}

/// The first of those that fit best.
fn best_above<'a>(
    reader: &Reader,
    request: &Request,
    above: &'a [StatedUnit],
) -> Option<(SourceFit, &'a StatedUnit)> {
    let mut fitting: Vec<_> = above
        .iter()
        .filter_map(|unit| Some((fit(reader, request, unit)?, unit)))
        .collect();
    // `T (°C) (K)` is in K, even if K raises a question and °C would not.
    let last_word = fitting.iter().position(|(fit, unit)| {
        *fit == SourceFit::HasOffers
            && unit.place == UnitPlace::Heading
            && stated::is_unit(reader, &unit.text)
    });
    if let Some(last_word) = last_word {
        fitting.truncate(last_word + 1);
    }
    fitting.into_iter().min_by_key(|(fit, _)| *fit)
}

fn fit(reader: &Reader, request: &Request, unit: &StatedUnit) -> Option<SourceFit> {
    let is_loose = unit.place == UnitPlace::EndOfHeading;
    match answer::plan(reader, &with_source(request, &unit.text)) {
        _ if is_loose && unit.text.chars().count() == 1 => None,
        Ok(_) => Some(SourceFit::Converts),
        Err(refusal) if !refusal.suggestions.is_empty() => Some(SourceFit::HasOffers),
        Err(_) => (!is_loose && stated::is_unit(reader, &unit.text)).then_some(SourceFit::IsUnit),
    }
}
