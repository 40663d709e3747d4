//! The rows of scales, which also hold where their units stand in a system.

use smol_str::SmolStr;

use super::dimensions::WantedDimensions;
use super::edited::EditedEntry;
use super::labels::cell;
use super::{Writer, pairs};
use crate::model::{EntryId, Field, Value};
use crate::store::Layout;
use crate::store::org::loss::Unheld;
use crate::store::org::python;
use crate::store::org::read::{ScaleReader, prefix_factor};
use crate::store::row::Row;
use crate::store::table_name::TableName;

const SCALES: TableName = TableName::Scales;
const PLACEMENT: [Field; 7] = [
    Field::System,
    Field::Dimensions,
    Field::PrefixedRoot,
    Field::PrefixedFactor,
    Field::Special,
    Field::Systematic,
    Field::SystematicInSystem,
];

pub fn write_scale(writer: &mut Writer<'_>, edit: &EditedEntry, fields: &[Field], row: &mut Row) {
    for &field in fields {
        let value = edit.new.get(field);
        match field {
            Field::Reference => row.set("unit_id", writer.row_id(edit, value).as_deref()),
            Field::RecognisedBy if edit.new.link(Field::System).is_none() => {
                row.set("system_id", writer.row_id(edit, value).as_deref());
            }
            Field::ScaleType => write_type(writer, edit, row),
            Field::Aspects => pairs::write(writer, edit, row.id().unwrap_or_default()),
            Field::Zero if writer.layout == Layout::Org2025 => {
                row.set("ref_point", cell(value.as_str()))
            }
            Field::Zero => write_point(writer, row, "in_point", value),
            Field::RangePoints => {
                write_point(writer, row, "bi_point_l", value.item(0));
                write_point(writer, row, "bi_point_h", value.item(1));
            }
            Field::Range => write_range(row, value),
            _ => {}
        }
    }
    write_placement(writer, edit, fields, (edit.id, row));
}

/// What a reference says of systems goes onto the rows of its scales.
pub fn write_unit(writer: &mut Writer<'_>, edit: &EditedEntry, fields: &[Field], unit: &Row) {
    let unit = unit.id().unwrap_or_default();
    let scales = || writer.pending.slots_where(SCALES, "unit_id", unit);
    if fields.iter().any(|field| PLACEMENT.contains(field)) {
        let placing =
            ScaleReader::new(&writer.pending.register.tables, writer.layout).placing_scale(unit);
        let rows = placing
            .into_iter()
            .chain(scales())
            .filter_map(|slot| Some((slot, writer.pending.row(SCALES, slot)?)));
        match rows
            .min_by_key(|(slot, row)| (Some(*slot) != placing, row.text("type") != Some("ratio")))
        {
            Some((slot, row)) => {
                let mut row = row.clone();
                write_placement(writer, edit, fields, (slot, &mut row));
                writer.pending.put(SCALES, slot, row);
            }
            None => _ = writer.lose(edit.id, Unheld::PlacementWithoutScale),
        }
    }
    if fields.contains(&Field::RecognisedBy) && edit.new.link(Field::System).is_none() {
        let system = writer.row_id(edit, edit.new.get(Field::RecognisedBy));
        let scales = writer.pending.slots_where(SCALES, "unit_id", unit);
        if scales.is_empty() && system.is_some() {
            writer.lose(edit.id, Unheld::PlacementWithoutScale);
        }
        for slot in scales {
            if writer
                .pending
                .row(SCALES, slot)
                .is_some_and(|row| row.text("system_dimensions_id").is_none())
            {
                writer
                    .pending
                    .set(SCALES, slot, "system_id", system.as_deref());
            }
        }
    }
}

fn write_placement(
    writer: &mut Writer<'_>,
    edit: &EditedEntry,
    fields: &[Field],
    (slot, row): (EntryId, &mut Row),
) {
    let (entry, has) = (&edit.new, |field| fields.contains(&field));
    let is_set = |field| entry.flag(field) == Some(true);
    let mut wanted = WantedDimensions {
        scale: slot,
        place: None,
        is_systematic: None,
    };
    if has(Field::System) || has(Field::Dimensions) {
        match (
            writer.row_id(edit, entry.get(Field::System)),
            entry.text(Field::Dimensions),
        ) {
            (None, _) => row.set("system_dimensions_id", ()),
            (Some(_), "") => _ = writer.lose(edit.id, Unheld::SystemWithoutDimensions),
            (Some(system), exponents) => {
                if has(Field::System) {
                    row.set("system_id", system.as_str());
                }
                wanted.place = Some((system, exponents.into()));
            }
        }
    }
    if has(Field::Systematic) || has(Field::SystematicInSystem) {
        let is_systematic = is_set(Field::Systematic) || is_set(Field::SystematicInSystem);
        write_flag(row, "is_systematic", is_systematic);
        wanted.is_systematic = Some(is_systematic);
    }
    if has(Field::Special) {
        write_flag(row, "is_special", is_set(Field::Special));
    }
    if has(Field::PrefixedRoot) {
        write_root(writer, edit, row);
    }
    if has(Field::PrefixedFactor) {
        write_prefix(writer, edit, row);
    }
    writer.wanted_dimensions.push(wanted);
}

fn write_flag(row: &mut Row, column: &str, is_set: bool) {
    if row.is(column) != is_set {
        row.set(column, is_set.then_some(true));
    }
}

fn write_type(writer: &mut Writer<'_>, edit: &EditedEntry, row: &mut Row) {
    let word = match edit.new.text(Field::ScaleType) {
        "bounded" => "bounded_interval",
        word => word,
    };
    let is_listed = !writer
        .pending
        .slots_where(TableName::ScaleTypes, "type", word)
        .is_empty();
    if is_listed || ["ratio", "interval", "bounded_interval", ""].contains(&word) {
        row.set("type", cell(word));
    } else {
        writer.lose(edit.id, Unheld::ScaleType(word.into()));
    }
}

fn write_range(row: &mut Row, range: &Value) {
    for (index, column) in ["ref_point_l", "ref_point_h"].into_iter().enumerate() {
        let bound = range.item(index).as_str();
        if range.is_absent() {
            row.set(column, ());
        } else if row.text(column).map(python::bound).as_deref() != Some(bound) {
            row.set(column, python::written_bound(bound));
        }
    }
}

fn write_point(writer: &mut Writer<'_>, row: &mut Row, column: &str, words: &Value) {
    let id = cell(words.as_str()).map(|words| {
        let fits = |point: &Row| point.text("name") == Some(words) || point.id() == Some(words);
        writer.part(TableName::Points, row.text(column), fits, |point| {
            point.set("name", words)
        })
    });
    row.set(column, id.as_deref());
}

/// Of the root unit's scales, a ratio scale in the same system is meant.
fn write_root(writer: &mut Writer<'_>, edit: &EditedEntry, row: &mut Row) {
    let Some(unit) = writer.row_id(edit, edit.new.get(Field::PrefixedRoot)) else {
        return row.set("root_scale_id", ());
    };
    let scales = writer
        .pending
        .rows(SCALES)
        .map(|(_, scale)| scale)
        .filter(|own| own.text("unit_id") == Some(&unit));
    let root = scales.min_by_key(|own| {
        (
            own.text("type") != Some("ratio"),
            own.text("system_id") != row.text("system_id"),
        )
    });
    match root.and_then(Row::id).map(SmolStr::from) {
        Some(id) => row.set("root_scale_id", id.as_str()),
        None => _ = writer.lose(edit.id, Unheld::RootWithoutScale),
    }
}

/// Of two prefixes with one factor, the earlier is the SI's own. A factor of 1 is a form's default.
fn write_prefix(writer: &mut Writer<'_>, edit: &EditedEntry, row: &mut Row) {
    let factor = edit.new.get(Field::PrefixedFactor);
    let wanted = factor.to_fraction();
    if factor.is_absent() || wanted.as_ref().is_some_and(|own| own.is_one()) {
        return row.set("prefix_id", ());
    }
    let prefixes = writer
        .pending
        .rows(TableName::Prefixes)
        .map(|(_, prefix)| prefix);
    let ids = prefixes
        .filter(|own| wanted.is_some() && prefix_factor(own) == wanted)
        .filter_map(Row::id);
    match ids.min_by_key(|id| (id.len(), *id)).map(SmolStr::from) {
        Some(id) => row.set("prefix_id", id.as_str()),
        None => _ = writer.lose(edit.id, Unheld::PrefixFactor),
    }
}
