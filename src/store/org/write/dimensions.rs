//! The rows of dimensions, each of which many scales share.
//!
//! Other exponents for a scale mean one of two things: that the shared row is wrong, or that the
//! scale belongs to another. The row is corrected if every scale that uses it asks for the same, or
//! its systematic scale does, or it cannot be read. Otherwise the scale moves.

use smol_str::SmolStr;

use super::{Spread, Writer};
use crate::model::{Dimensions, EntryId};
use crate::store::Layout;
use crate::store::row::Row;
use crate::store::table_name::TableName;

const DIMENSIONS: TableName = TableName::Dimensions;
const SCALES: TableName = TableName::Scales;
const OWNER: &str = "systematic_scale_id";

pub struct WantedDimensions {
    pub scale: EntryId,
    /// The id of a system, and exponents of its base units. None if they stay.
    pub place: Option<(SmolStr, SmolStr)>,
    /// None if that stays.
    pub is_systematic: Option<bool>,
}

pub fn settle(writer: &mut Writer<'_>) {
    let all = std::mem::take(&mut writer.wanted_dimensions);
    for wanted in &all {
        if let Some((system, exponents)) = &wanted.place {
            place(writer, wanted.scale, system, exponents, &all);
        }
    }
    for wanted in all
        .iter()
        .filter(|own| own.place.is_some() || own.is_systematic.is_some())
    {
        name_systematic_scale(writer, wanted);
    }
}

fn place(
    writer: &mut Writer<'_>,
    scale: EntryId,
    system: &str,
    exponents: &str,
    all: &[WantedDimensions],
) {
    // The register writes a half as a fraction.
    let written = exponents
        .parse()
        .map_or(exponents.into(), |Dimensions(own)| {
            format!(
                "[{}]",
                Vec::from_iter(own.iter().map(ToString::to_string)).join(",")
            )
        });
    let fits = |row: &Row| {
        row.text("formal_system_id") == Some(system)
            && are_equal(row.text("exponents").unwrap_or_default(), exponents)
    };
    let fill = |row: &mut Row| {
        row.set("formal_system_id", system);
        row.set("exponents", written.as_str());
    };
    let current = row_of(writer, scale);
    match current.clone() {
        Some((_, row)) if fits(&row) => {}
        Some((slot, mut row))
            if row.text("formal_system_id") == Some(system)
                && is_wrong(writer, &row, (scale, exponents), all, fits) =>
        {
            fill(&mut row);
            writer.pending.put(DIMENSIONS, slot, row);
        }
        _ => {
            let id = writer.part(
                DIMENSIONS,
                current.as_ref().and_then(|(_, row)| row.id()),
                fits,
                fill,
            );
            writer
                .pending
                .set(SCALES, scale, "system_dimensions_id", id.as_str());
        }
    }
}

/// Whether a scale's new exponents are a correction of its row.
fn is_wrong(
    writer: &Writer<'_>,
    row: &Row,
    (scale, exponents): (EntryId, &str),
    all: &[WantedDimensions],
    fits: impl Fn(&Row) -> bool,
) -> bool {
    let users =
        writer
            .pending
            .slots_where(SCALES, "system_dimensions_id", row.id().unwrap_or_default());
    // The database of the later layout takes no second row for the same exponents.
    if (users.len() == 1 || writer.layout == Layout::Org2026)
        && writer
            .pending
            .rows(DIMENSIONS)
            .any(|(_, other)| fits(other))
    {
        return false;
    }
    let agrees = |user: &EntryId| {
        let mut places = all
            .iter()
            .filter(|own| own.scale == *user)
            .filter_map(|own| own.place.as_ref());
        places.any(|(_, own)| are_equal(own, exponents))
    };
    let is_owner = writer.pending.row(SCALES, scale).and_then(Row::id) == row.text(OWNER);
    let is_unreadable = row
        .text("exponents")
        .unwrap_or_default()
        .parse::<Dimensions>()
        .is_err();
    users.iter().all(agrees) || is_unreadable || is_owner && writer.spread == Spread::Everywhere
}

/// Keeps each row's word on its systematic scale in step with that scale.
fn name_systematic_scale(writer: &mut Writer<'_>, wanted: &WantedDimensions) {
    let Some(scale) = writer.pending.row(SCALES, wanted.scale).cloned() else {
        return;
    };
    let (id, own_row) = (scale.id().unwrap_or_default(), row_of(writer, wanted.scale));
    for slot in writer.pending.slots_where(DIMENSIONS, OWNER, id) {
        if wanted.is_systematic == Some(false)
            || own_row.as_ref().is_none_or(|(own, _)| *own != slot)
        {
            writer.pending.set(DIMENSIONS, slot, OWNER, ());
        }
    }
    // In the layout of 2026 this cell is what makes a scale systematic.
    let takes_over = wanted.is_systematic == Some(true) && writer.layout == Layout::Org2026;
    if let Some((slot, row)) = own_row
        && scale.is("is_systematic")
        && (takes_over || row.text(OWNER).is_none())
    {
        writer.pending.set(DIMENSIONS, slot, OWNER, id);
    }
}

fn row_of(writer: &Writer<'_>, scale: EntryId) -> Option<(EntryId, Row)> {
    let id = writer
        .pending
        .row(SCALES, scale)?
        .text("system_dimensions_id")?;
    let (slot, row) = writer
        .pending
        .rows(DIMENSIONS)
        .find(|(_, row)| row.id() == Some(id))?;
    Some((slot, row.clone()))
}

fn are_equal(left: &str, right: &str) -> bool {
    left == right
        || left
            .parse::<Dimensions>()
            .is_ok_and(|own| right.parse() == Ok(own))
}
