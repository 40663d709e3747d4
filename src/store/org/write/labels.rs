//! Names, symbols and sources, and what only prefixes and unit systems have.

use serde_json::Value as Json;
use smol_str::SmolStr;

use super::Writer;
use super::edited::EditedEntry;
use crate::formula::constant;
use crate::model::{Field, Kind, Value};
use crate::store::org::loss::Unheld;
use crate::store::org::python;
use crate::store::org::read::SOURCE_SEPARATOR;
use crate::store::row::Row;
use crate::store::table_name::TableName;
use crate::store::{Layout, Provision};

pub fn write(writer: &Writer<'_>, edit: &EditedEntry, fields: &[Field], row: &mut Row) {
    let (entry, is_old) = (&edit.new, writer.layout == Layout::Org2025);
    let is_system = edit.kind() == Kind::UnitSystem;
    for &field in fields {
        let text = entry.text(field);
        match field {
            Field::Uid if is_system && fields.contains(&Field::Name) => {}
            Field::Uid => row.set("ml_name", entry.uid().map(|uid| uid.name.as_str())),
            Field::Name if is_system => {
                row.set(if is_old { "ml_name" } else { "symbol" }, cell(text))
            }
            Field::Name => row.set("name", cell(text)),
            Field::Symbol => row.set("symbol", cell(text)),
            Field::Factor => write_factor(text, row),
            _ => {}
        }
    }
    let has_sources = writer.layout.provision(edit.kind(), Field::Source) == Provision::Stored;
    // An entry from the concept layout may have a link beside its source.
    let link = entry.text(Field::Url);
    let has_new_link = edit.fields.contains(&Field::Url) && !link.is_empty() && has_sources;
    if fields.contains(&Field::Source) || has_new_link {
        let sources = entry
            .text(Field::Source)
            .split(SOURCE_SEPARATOR)
            .map(str::trim);
        let mut sources: Vec<_> = sources.filter(|own| !own.is_empty()).collect();
        if has_new_link && !sources.contains(&link) {
            let old_link = edit.old.as_ref().map(|old| old.text(Field::Url));
            sources.retain(|own| Some(*own) != old_link);
            sources.insert(0, link);
        }
        if is_old {
            row.set("reference", cell(&sources.join(SOURCE_SEPARATOR)));
        } else {
            row.set("sources", sources);
        }
    }
}

pub fn write_basis(writer: &mut Writer<'_>, edit: &EditedEntry, fields: &[Field], row: &mut Row) {
    if !fields.contains(&Field::Basis) {
        return;
    }
    let old = row.text("basis").unwrap_or_default().to_owned();
    let old: Vec<_> = python::basis(&old)
        .map(|pair| pair.map(SmolStr::from))
        .collect();
    let mut pairs = Vec::new();
    for link in edit.new.get(Field::Basis).items() {
        let unit = writer.row_id(edit, link).unwrap_or_default();
        match base_pair(writer, &old, &unit) {
            Some(pair) => pairs.push(pair),
            None => {
                writer.lose(edit.id, Unheld::BaseUnit(link.to_string()));
                return;
            }
        }
    }
    if pairs != old {
        row.set("basis", cell(&python::written_basis(&pairs)));
    }
    if row.get("n").is_some_and(Json::is_number) {
        row.set("n", pairs.len());
    }
}

/// An empty text is stored as no value.
pub fn cell(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}

/// The aspect and the scale of a base unit: those that the basis had, or else the first there are.
fn base_pair(writer: &Writer<'_>, old: &[[SmolStr; 2]], unit: &str) -> Option<[SmolStr; 2]> {
    let scales = writer
        .pending
        .rows(TableName::Scales)
        .filter(|(_, row)| row.text("unit_id") == Some(unit));
    let scales: Vec<_> = scales.filter_map(|(_, row)| row.id()).collect();
    if let Some(pair) = old
        .iter()
        .find(|[_, scale]| scales.contains(&scale.as_str()))
    {
        return Some(pair.clone());
    }
    let uses = [
        (TableName::AspectScales, "scale_id"),
        (TableName::Conversions, "src_scale_id"),
    ];
    uses.into_iter().find_map(|(table, column)| {
        writer.pending.rows(table).find_map(|(_, row)| {
            let scale = row.text(column).filter(|own| scales.contains(own))?;
            Some([row.text("aspect_id")?.into(), scale.into()])
        })
    })
}

/// The two cells hold their numbers in quotes. A text that is no number yet is kept as it is typed.
fn write_factor(text: &str, row: &mut Row) {
    let fraction = constant(text).ok().as_ref().and_then(Value::from_fraction);
    let parts = fraction.as_ref().map_or([text, "1"], |own| {
        [0, 1].map(|index| own.item(index).as_str())
    });
    for (column, part) in ["numerator", "denominator"].into_iter().zip(parts) {
        row.set(column, format!("\"{part}\""));
    }
}
