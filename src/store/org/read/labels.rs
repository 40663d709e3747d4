//! The fields that rows of several tables have.

use std::sync::Arc;

use crate::model::{EntryId, Field, Kind, Uid, Value};
use crate::number::{Number, read_literal};
use crate::store::Record;
use crate::store::org::table::StoredRow;
use crate::store::record::KeptCells;
use crate::store::row::Row;

/// Stands between the items of a list of sources. A citation may hold any stop or comma.
pub const SOURCE_SEPARATOR: &str = " | ";

/// The fields of an entry that is being read.
#[derive(Default)]
pub struct RowFields(Vec<(Field, Value)>);

impl RowFields {
    pub fn identified(row: &StoredRow) -> Self {
        let mut fields = Self(Vec::with_capacity(8));
        fields.put_link(Field::Uid, row.uid.clone());
        fields
    }

    /// With the name, the symbol and the sources too.
    pub fn named(row: &StoredRow) -> Self {
        let mut fields = Self::identified(row);
        for (field, column) in [(Field::Name, "name"), (Field::Symbol, "symbol")] {
            fields.put(
                field,
                Some(Value::text(row.cells.text(column).unwrap_or_default())),
            );
        }
        fields.put_sources(&row.cells);
        fields
    }

    pub fn put(&mut self, field: Field, value: Option<Value>) {
        self.0.extend(value.map(|value| (field, value)));
    }

    pub fn put_link(&mut self, field: Field, link: Option<Uid>) {
        self.put(field, link.map(Value::Uid));
    }

    /// An empty text is left out.
    pub fn put_text(&mut self, field: Field, text: Option<&str>) {
        self.put(field, text.filter(|text| !text.is_empty()).map(Value::text));
    }

    pub fn put_flag(&mut self, field: Field, is_set: bool) {
        self.put(field, is_set.then_some(Value::Flag(true)));
    }

    pub fn put_sources(&mut self, row: &Row) {
        let listed = row.get("sources").and_then(|cell| cell.as_array());
        let listed = listed.into_iter().flatten().filter_map(|own| own.as_str());
        let sources: Vec<_> = row.text("reference").into_iter().chain(listed).collect();
        self.put_text(Field::Source, Some(&sources.join(SOURCE_SEPARATOR)));
        let address = sources.iter().copied().find(|own| own.contains("://"));
        self.put_text(Field::Url, row.text("reference").or(address));
    }

    pub fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn into_record(self, kind: Kind, row: &StoredRow) -> (EntryId, Arc<Record>) {
        (row.slot, self.into_record_keeping(kind, row.cells.clone()))
    }

    pub fn into_record_keeping(self, kind: Kind, row: Arc<Row>) -> Arc<Record> {
        let apart_from: &[&str] = match kind {
            _ if kind.is_mapping() => &[
                "src_scale_id",
                "dst_scale_id",
                "aspect_id",
                "src_aspect_id",
                "dst_aspect_id",
            ],
            Kind::UnitSystem if row.text("ml_name").is_some() => {
                &["ml_name", "reference", "sources"]
            }
            _ => &[
                "ml_name",
                "name",
                "symbol",
                "reference",
                "sources",
                "type",
                "unit_id",
                "ref_point",
            ],
        };
        Arc::new(Record::translated(
            kind,
            self.0,
            KeptCells { row, apart_from },
        ))
    }
}

pub fn prefix_factor(prefix: &Row) -> Option<Number> {
    let part = |column| read_literal(prefix.text(column)?.trim_matches('"')).ok();
    part("numerator")?.divide(&part("denominator")?).ok()
}
