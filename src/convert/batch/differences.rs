//! The units of differences that belong to the units of points.

use crate::convert::read::Reader;
use crate::convert::request::Request;
use crate::convert::unit::Unit;

/// `Δ°C` for `°C`.
pub fn marked(unit: &str) -> String {
    format!("Δ{}", unit.trim())
}

/// The same request for differences, if a Δ makes another unit of its source.
pub fn marked_request(reader: &Reader, request: &Request) -> Option<Request> {
    let read = |text: &str| reader.first_unit_in(request.syntax, text);
    let from = marked(&request.from);
    (read(&from)? != read(&request.from)?).then(|| Request {
        from,
        ..request.clone()
    })
}

/// Whether the scale or the aspect of a unit is just for differences.
pub fn is_unit_of_differences(reader: &Reader, unit: &Unit) -> bool {
    let network = reader.network();
    let by_scale = |scale| network.holds_differences(scale);
    unit.lone_scale().is_some_and(by_scale) || network.differences.is_aspect(unit.own_aspect())
}
