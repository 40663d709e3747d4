//! The pairs of an aspect and a scale, which the layout of 2026 lists in a table of their own.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::Writer;
use super::edited::EditedEntry;
use crate::model::{EntryId, Field};
use crate::store::Layout;
use crate::store::row::Row;
use crate::store::table_name::TableName;

const PAIRS: TableName = TableName::AspectScales;

/// Makes a scale's pairs those of its list of aspects.
pub fn write(writer: &mut Writer<'_>, edit: &EditedEntry, scale: &str) {
    let links = edit.new.get(Field::Aspects).items();
    let aspects: Vec<_> = links
        .iter()
        .filter_map(|link| writer.row_id(edit, link))
        .collect();
    for (slot, aspect) in of_scale(writer, scale) {
        writer.pending.implied_pairs.remove(&slot);
        if !aspects.contains(&aspect) {
            writer.pending.remove(PAIRS, slot);
        }
    }
    for aspect in aspects {
        add(writer, &aspect, scale);
    }
}

pub fn remove_all(writer: &mut Writer<'_>, scale: &str) {
    for (slot, _) in of_scale(writer, scale) {
        writer.pending.remove(PAIRS, slot);
    }
}

/// Adds the pairs that the new ends of a conversion or cast stand for.
pub fn imply(writer: &mut Writer<'_>, edit: &EditedEntry) {
    let ends = [
        Field::From,
        Field::To,
        Field::Aspect,
        Field::FromAspect,
        Field::ToAspect,
    ];
    if writer.layout != Layout::Org2026 || !edit.fields.iter().any(|field| ends.contains(field)) {
        return;
    }
    let row = TableName::of_kind(edit.kind())
        .and_then(|table| writer.pending.row(table, edit.id))
        .cloned();
    for [aspect, scale] in row.iter().flat_map(used_by) {
        let added = add(writer, aspect, scale);
        writer.pending.implied_pairs.extend(added);
    }
}

/// A pair that was only implied goes with the last row that needs it.
pub fn drop_unneeded(writer: &mut Writer<'_>) {
    let pending = &mut writer.pending;
    if pending.implied_pairs.is_empty() {
        return;
    }
    let rows = pending
        .rows(TableName::Conversions)
        .chain(pending.rows(TableName::Casts));
    let used: FxHashSet<_> = rows.flat_map(|(_, row)| used_by(row)).collect();
    let is_unneeded = |slot: &EntryId| {
        let ids = |row| {
            ["aspect_id", "scale_id"].map(|column| Row::text(row, column).unwrap_or_default())
        };
        pending
            .row(PAIRS, *slot)
            .is_none_or(|row| !used.contains(&ids(row)))
    };
    let unneeded: Vec<_> = pending
        .implied_pairs
        .iter()
        .copied()
        .filter(is_unneeded)
        .collect();
    for slot in unneeded {
        pending.implied_pairs.remove(&slot);
        pending.remove(PAIRS, slot);
    }
}

fn used_by(row: &Row) -> impl Iterator<Item = [&str; 2]> {
    let ends = [
        ["src_aspect_id", "src_scale_id"],
        ["dst_aspect_id", "dst_scale_id"],
    ];
    let pair = |[aspect, scale]: [&str; 2]| {
        Some([
            row.text("aspect_id").or(row.text(aspect))?,
            row.text(scale)?,
        ])
    };
    ends.into_iter().filter_map(pair)
}

/// Each pair's slot and aspect.
fn of_scale(writer: &Writer<'_>, scale: &str) -> Vec<(EntryId, SmolStr)> {
    let pairs = writer
        .pending
        .rows(PAIRS)
        .filter(|(_, row)| row.text("scale_id") == Some(scale));
    pairs
        .map(|(slot, row)| (slot, row.text("aspect_id").unwrap_or_default().into()))
        .collect()
}

/// Returns the new row, unless the pair was there.
fn add(writer: &mut Writer<'_>, aspect: &str, scale: &str) -> Option<EntryId> {
    if of_scale(writer, scale).iter().any(|(_, own)| own == aspect) {
        return None;
    }
    let mut row = writer.pending.blank(PAIRS);
    row.set("aspect_id", aspect);
    row.set("scale_id", scale);
    Some(writer.pending.add(PAIRS, row))
}
