//! A line as the fields of a request, in the words that were typed.

use crate::convert::calculate::is_bare_fraction;
use crate::convert::read::Reader;
use crate::convert::request::Request;
use crate::convert::syntax::tree::{Expression, Line, Piece};
use crate::convert::time;

/// The value and the source are empty unless the line has one value with one unit.
pub fn fields(reader: &Reader, line: &Line<'_>) -> Request {
    let to = line
        .target
        .as_ref()
        .map_or("", |target| target.whole().text());
    let (value, from) = value_and_unit(reader, line).unwrap_or_default();
    let sign = if line.is_tolerance { "±" } else { "" };
    Request::conversion(&format!("{sign}{value}"), from, to)
}

fn value_and_unit<'t>(reader: &Reader, line: &Line<'t>) -> Option<(String, &'t str)> {
    let (whole, value) = (line.result.piece, &line.result.value);
    if let Expression::Instant(date) = value {
        return Some((date.text().into(), time::CALENDAR));
    }
    let written = value.unit().filter(|_| line.is_literal())?;
    let mut unit = written.whole();
    // The % of `100 ± 0.1 % psi` belongs to the value, as the level of `quartz Mohs_mineral` does.
    if let [first, .., last] = written.factors() {
        let has_levels = |scale| reader.registry().has_levels(scale);
        let lone_term = |piece: Piece<'_>| reader.first_unit(piece.text())?.lone_term().cloned();
        let is_spread = |term| value.has_spread() && is_bare_fraction(reader, &term);
        if lone_term(last.piece)
            .and_then(|term| term.scale())
            .is_some_and(has_levels)
        {
            unit.start = last.piece.start;
        } else if lone_term(first.piece).is_some_and(is_spread)
            && lone_term(unit).is_none()
            && written.factors()[1].piece.before()[first.piece.end..]
                .trim()
                .is_empty()
        {
            unit.start = written.factors()[1].piece.start;
        }
    }
    let (before, after) = (
        &whole.source[whole.start..unit.start],
        &whole.source[unit.end..whole.end],
    );
    let value = format!("{}{after}", before.trim_end());
    Some((
        if value.is_empty() { "1".into() } else { value },
        unit.text(),
    ))
}
