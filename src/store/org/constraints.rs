//! What the database behind the layout of 2026 demands of a table as a whole.
//!
//! An edit may pass through a state that breaks these, as a copied conversion does until its ends
//! are changed. So they are held to when the tables leave the program.

use rustc_hash::FxHashMap;

use super::Register;
use super::table::StoredRow;
use crate::store::table_name::TableName;
use crate::store::{Layout, StoreError};

const UNIQUE: [(TableName, &[&str]); 5] = [
    (TableName::Dimensions, &["formal_system_id", "exponents"]),
    (TableName::Dimensions, &["systematic_scale_id"]),
    (TableName::AspectScales, &["aspect_id", "scale_id"]),
    (
        TableName::Conversions,
        &["src_scale_id", "dst_scale_id", "aspect_id"],
    ),
    (
        TableName::Casts,
        &[
            "src_scale_id",
            "src_aspect_id",
            "dst_scale_id",
            "dst_aspect_id",
        ],
    ),
];

/// Refuses a row that an edit has made unacceptable. One that was so before is left to the check.
pub fn require(register: &Register) -> Result<(), StoreError> {
    if register.layout != Layout::Org2026 {
        return Ok(());
    }
    let refusal = |what| {
        let message = format!("the {} cannot hold {what}", register.layout);
        Err(StoreError::NoPlace(message))
    };
    for row in &register.tables[TableName::Aspects].rows {
        if row
            .cells
            .text("name")
            .is_none_or(|name| name.trim().is_empty())
            && is_edited(row, &["name"])
        {
            let id = row.cells.id().unwrap_or_default();
            return refusal(format!("an aspect without a name; give {id} one"));
        }
    }
    for (table, columns) in UNIQUE {
        let mut seen = FxHashMap::<Vec<&str>, &StoredRow>::default();
        for row in &register.tables[table].rows {
            let key: Option<Vec<_>> = columns.iter().map(|name| row.cells.text(name)).collect();
            if let Some(key) = key
                && let Some(other) = seen.insert(key.clone(), row)
                && (is_edited(row, columns) || is_edited(other, columns))
            {
                let (file, key) = (table.file(), key.join(", "));
                return refusal(format!(
                    "two rows of {file} for {key}; change or delete one"
                ));
            }
        }
    }
    Ok(())
}

fn is_edited(row: &StoredRow, columns: &[&str]) -> bool {
    (row.original.as_ref()).is_none_or(|original| {
        columns
            .iter()
            .any(|name| original.get(name) != row.cells.get(name))
    })
}
