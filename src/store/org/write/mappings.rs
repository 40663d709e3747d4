//! The rows of conversions and casts, and of the functions that they name.

use smol_str::SmolStr;

use super::edited::EditedEntry;
use super::{Spread, Writer};
use crate::formula::Source;
use crate::model::{Field, Kind, Uid, Value};
use crate::store::org::table::Tables;
use crate::store::org::{python, read};
use crate::store::row::Row;
use crate::store::table_name::TableName;

pub fn is_expressible(edit: &EditedEntry) -> bool {
    !edit.fields.contains(&Field::Function) || python::lambda(&edit.new.source()).is_ok()
}

pub fn write(writer: &mut Writer<'_>, edit: &EditedEntry, fields: &[Field], row: &mut Row) {
    for &field in fields {
        let column = match field {
            Field::From => "src_scale_id",
            Field::To => "dst_scale_id",
            Field::Aspect => "aspect_id",
            Field::FromAspect => "src_aspect_id",
            Field::ToAspect => "dst_aspect_id",
            _ => continue,
        };
        row.set(column, writer.row_id(edit, edit.new.get(field)).as_deref());
    }
    if edit.kind() == Kind::Conversion {
        row.set("aspect_id", Uid::NO_ASPECT_ROW);
    }
    let source = edit.new.source();
    if fields.contains(&Field::Function) {
        let id = (*edit.new.get(Field::Function) != Value::Absent)
            .then(|| function_id(writer, row, &source));
        row.set("function_id", id.as_deref());
    }
    if fields.contains(&Field::Parameters) {
        write_parameters(row, &source);
        name_parameters(writer, row, &source);
    }
}

/// Gives the new function to the rows that had the old one between the same scales, both when the
/// tables were read and before this edit. Rows that only happen to agree as it is typed stay apart.
pub fn spread(writer: &mut Writer<'_>, edit: &EditedEntry) {
    let Some(table) =
        TableName::of_kind(edit.kind()).filter(|_| writer.spread == Spread::Everywhere)
    else {
        return;
    };
    let tables = &writer.pending.register.tables;
    let (Some(own), Some(new)) = (
        tables[table].at(edit.id),
        writer.pending.row(table, edit.id).cloned(),
    ) else {
        return;
    };
    let Some(original) = own
        .original
        .as_ref()
        .filter(|_| new.identity() == own.cells.identity())
    else {
        return;
    };
    let Some(parameters) = new.text("parameters").and_then(python::parameters) else {
        return;
    };
    if has_same_cells(&new, &own.cells, &["function_id", "parameters"]) {
        return;
    }
    for other in &tables[table].rows {
        if repeats(tables, &other.cells, &own.cells)
            && other
                .original
                .as_ref()
                .is_some_and(|first| repeats(tables, first, original))
            && !writer.pending.is_touched(table, other.slot)
        {
            let mut row = Row::clone(&other.cells);
            row.set("function_id", new.text("function_id"));
            row.set(
                "parameters",
                python::dictionary(row.text("parameters").unwrap_or_default(), &parameters),
            );
            writer.pending.put(table, other.slot, row);
        }
    }
}

/// Whether two rows say the same of the same scales, each under one aspect.
fn repeats(tables: &Tables, left: &Row, right: &Row) -> bool {
    let keeps_aspect = |row: &Row| row.text("src_aspect_id") == row.text("dst_aspect_id");
    let mean_the_same = || match (read::source(tables, left), read::source(tables, right)) {
        (Some(left), Some(right)) => left.means_the_same_as(&right),
        _ => false,
    };
    has_same_cells(left, right, &["src_scale_id", "dst_scale_id"])
        && keeps_aspect(left)
        && keeps_aspect(right)
        && (has_same_cells(left, right, &["function_id", "parameters"]) || mean_the_same())
}

fn has_same_cells(left: &Row, right: &Row, columns: &[&str]) -> bool {
    columns
        .iter()
        .all(|column| left.text(column) == right.text(column))
}

fn write_parameters(row: &mut Row, source: &Source) {
    let dictionary = python::dictionary(
        row.text("parameters").unwrap_or_default(),
        &source.parameters,
    );
    row.set("parameters", dictionary);
}

fn function_id(writer: &mut Writer<'_>, row: &Row, source: &Source) -> SmolStr {
    let lambda = python::lambda(source).unwrap_or_default();
    let squeezed = |text: Option<&str>| text.map(|text| text.replace(' ', ""));
    let fits =
        |function: &Row| squeezed(function.text("py_function")) == squeezed(lambda.as_deref());
    let fill = |function: &mut Row| {
        function.set("py_function", lambda.as_deref());
        function.set("py_names_in_scope", names_in_scope(source));
        if function.get("ml_name").is_some() {
            let name = format!("local_{}", function.id().unwrap_or_default().to_lowercase());
            function.set("ml_name", name);
        }
    };
    writer.part(TableName::Functions, row.text("function_id"), fits, fill)
}

/// A function that was made for an edit lists the parameters that it has come to have.
fn name_parameters(writer: &mut Writer<'_>, row: &Row, source: &Source) {
    let id = row.text("function_id").unwrap_or_default();
    for slot in writer.pending.slots_where(TableName::Functions, "id", id) {
        if writer.pending.is_made(TableName::Functions, slot) {
            writer.pending.set(
                TableName::Functions,
                slot,
                "py_names_in_scope",
                names_in_scope(source),
            );
        }
    }
}

fn names_in_scope(source: &Source) -> String {
    python::set_of(source.parameters.iter().map(|(name, _)| name.as_str()))
}
