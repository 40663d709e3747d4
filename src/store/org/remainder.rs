//! What the tables say that no entry does. A copy in the concept layout carries that, and only
//! that, so it has no second account of anything that can be edited there.

use rustc_hash::FxHashSet;
use serde_json::Value as Json;

use super::Register;
use crate::sorting::Arrange;
use crate::store::File;
use crate::store::row::Row;
use crate::store::table_name::TableName;

const CARRYING_FOLDER: &str = "mlayer_org/";

/// Whether a path is that of a copy's remainder of a table.
pub fn is_carried(path: &str) -> bool {
    path.starts_with(CARRYING_FOLDER)
}

pub fn sorted_rows(register: &Register, name: TableName) -> Vec<String> {
    let text = |mut row: Json| {
        if let Some(cells) = row.as_object_mut() {
            cells.remove("ml_name");
        }
        row.sort_all_objects();
        row.to_string()
    };
    let mut rows: Vec<_> = rows(register, name).into_iter().map(text).collect();
    rows.arrange();
    rows
}

/// A table that cannot be read is carried whole.
pub fn carried_files(register: &Register) -> Vec<File> {
    let carried = |file: &File| {
        let name = TableName::of_path(&file.path)?;
        let bytes = match file.fault() {
            Some(_) => file.bytes()?,
            None if name.holds_entries() => return None,
            None => {
                let rows = Some(rows(register, name)).filter(|rows| !rows.is_empty())?;
                format!("{:#}\n", Json::Array(rows)).into_bytes()
            }
        };
        Some(File::opaque(
            format!("{CARRYING_FOLDER}{}", file.path),
            Some(bytes.into()),
            None,
        ))
    };
    register.files.files().filter_map(carried).collect()
}

fn rows(register: &Register, name: TableName) -> Vec<Json> {
    let tables = &register.tables;
    let links = TableName::USERS_OF_PARTS
        .iter()
        .flat_map(|&user| tables[user].cells())
        .flat_map(Row::links);
    let used: FxHashSet<_> = links.map(|(_, id)| id).collect();
    let remainder = |row: &Row| {
        let is_used = row.id().is_some_and(|id| used.contains(id));
        let read: &[&str] = match name {
            TableName::AspectScales => {
                return tables
                    .follow(row, "scale_id", TableName::Scales)
                    .is_none()
                    .then(|| row.to_json());
            }
            _ if !is_used => return Some(row.to_json()),
            TableName::Dimensions if is_implied_by_its_scale(register, row) => {
                &["exponents", "formal_system_id", "systematic_scale_id"]
            }
            TableName::Dimensions => &["exponents", "formal_system_id"],
            TableName::Functions => &["py_function", "py_names_in_scope"],
            _ => &["name"],
        };
        let says_more = |(column, cell): &(&str, &Json)| {
            !read.contains(column)
                && !cell.is_null()
                && cell.as_array().is_none_or(|own| !own.is_empty())
        };
        let cells: Vec<_> = row.cells().filter(says_more).collect();
        let has_more_than_id = cells
            .iter()
            .any(|(column, _)| !["id", "ml_name"].contains(column));
        has_more_than_id.then(|| {
            cells
                .into_iter()
                .map(|(column, cell)| (column, cell.clone()))
                .collect()
        })
    };
    tables[name].cells().filter_map(remainder).collect()
}

fn is_implied_by_its_scale(register: &Register, dimensions: &Row) -> bool {
    let scale = register
        .tables
        .follow(dimensions, "systematic_scale_id", TableName::Scales);
    scale.is_some_and(|own| {
        own.cells.is("is_systematic") && own.cells.text("system_dimensions_id") == dimensions.id()
    })
}
