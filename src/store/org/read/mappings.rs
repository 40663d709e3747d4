//! How rows become conversions and casts.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::labels::RowFields;
use super::{Earlier, RowRecords};
use crate::formula::Source;
use crate::model::{Field, Kind, Uid, Value};
use crate::store::org::python;
use crate::store::org::table::{StoredRow, Tables};
use crate::store::row::Row;
use crate::store::table_name::TableName;

#[derive(Default)]
pub struct Mapped {
    /// The conversions that hold under any aspect.
    pub general: RowRecords,
    pub specific: RowRecords,
    pub casts: RowRecords,
}

pub fn read(tables: &Tables, earlier: Option<Earlier<'_>>) -> Mapped {
    let functions: FxHashMap<&str, SmolStr> = tables[TableName::Functions]
        .cells()
        .filter_map(|row| Some((row.id()?, python::function(row.text("py_function")))))
        .collect();
    let earlier = earlier.filter(|earlier| links_alike(tables, earlier.tables));
    let record = |kind, row: &Arc<StoredRow>| {
        let before = earlier.and_then(|earlier| earlier.entries.find(row.slot));
        match before.filter(|own| {
            own.record
                .row()
                .is_some_and(|cells| Arc::ptr_eq(cells, &row.cells))
        }) {
            Some(same) => (row.slot, same.record.clone()),
            None => fields(tables, &functions, kind, &row.cells).into_record(kind, row),
        }
    };
    let mut mapped = Mapped::default();
    for row in &tables[TableName::Conversions].rows {
        if row.cells.text("aspect_id") == Some(Uid::NO_ASPECT_ROW) {
            mapped.general.push(record(Kind::Conversion, row));
        } else {
            mapped.specific.push(record(Kind::AspectConversion, row));
        }
    }
    let casts = tables[TableName::Casts].rows.iter();
    mapped
        .casts
        .extend(casts.map(|row| record(Kind::Cast, row)));
    mapped
}

/// A row's function, if that and its parameters can be read.
pub fn source(tables: &Tables, row: &Row) -> Option<Source> {
    let function = tables.follow(row, "function_id", TableName::Functions)?;
    Some(Source {
        function: python::function(function.cells.text("py_function")),
        parameters: python::parameters(row.text("parameters")?)?,
    })
}

fn fields(
    tables: &Tables,
    functions: &FxHashMap<&str, SmolStr>,
    kind: Kind,
    row: &Row,
) -> RowFields {
    const ASPECT: (Field, &str, TableName) = (Field::Aspect, "aspect_id", TableName::Aspects);
    const FROM: (Field, &str, TableName) = (Field::From, "src_scale_id", TableName::Scales);
    const TO: (Field, &str, TableName) = (Field::To, "dst_scale_id", TableName::Scales);
    let links: &[_] = match kind {
        Kind::Conversion => &[FROM, TO],
        Kind::AspectConversion => &[ASPECT, FROM, TO],
        _ => &[
            FROM,
            (Field::FromAspect, "src_aspect_id", TableName::Aspects),
            TO,
            (Field::ToAspect, "dst_aspect_id", TableName::Aspects),
        ],
    };
    let mut fields = RowFields::default();
    for &(field, column, table) in links {
        fields.put_link(field, tables.link(row, column, table));
    }
    let function = row.text("function_id").and_then(|id| functions.get(id));
    fields.put(Field::Function, function.cloned().map(Value::Text));
    let parameters = row.text("parameters").and_then(python::parameters);
    fields.put(
        Field::Parameters,
        parameters.map(|pairs| Value::pairs(&pairs)),
    );
    fields
}

/// Whether a row of conversions stands for the same entry in two states of the tables.
fn links_alike(new: &Tables, old: &Tables) -> bool {
    let has_same_uids = |name: TableName| {
        let [new, old] = [new, old].map(|tables| tables[name].rows.iter().map(|row| &row.uid));
        new.eq(old)
    };
    std::ptr::eq(&new[TableName::Functions], &old[TableName::Functions])
        && has_same_uids(TableName::Scales)
        && has_same_uids(TableName::Aspects)
}
