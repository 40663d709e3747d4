//! Giving rows other ids, where two lines of work have taken the same ones.

use std::collections::BTreeMap;

use smol_str::SmolStr;

use super::pending::{Pending, id_of, number_in};
use super::{Register, python};
use crate::store::row::Row;
use crate::store::table_name::TableName;

/// Ids that none of some registers has.
pub fn unused_ids(
    registers: &[&Register],
    table: TableName,
) -> impl Iterator<Item = SmolStr> + use<> {
    let rows = registers.iter().flat_map(|own| own.tables[table].cells());
    let highest = rows
        .filter_map(|row| number_in(row.id()?, table))
        .max()
        .unwrap_or(0);
    (highest + 1..).map(move |number| id_of(table, number))
}

/// New ids for the dimensions, functions and points that `ours` has added: that of the same row in
/// `theirs`, or an unused one where `theirs` has given the id to something else.
pub fn clashing_parts(
    base: &Register,
    ours: &Register,
    theirs: &Register,
) -> BTreeMap<SmolStr, SmolStr> {
    const PARTS: [(TableName, &[&str]); 3] = [
        (TableName::Dimensions, &["formal_system_id", "exponents"]),
        (TableName::Functions, &["py_function"]),
        (TableName::Points, &["name"]),
    ];
    let mut ids = BTreeMap::new();
    for (table, columns) in PARTS {
        let content = |row: &Row| -> Vec<_> {
            columns
                .iter()
                .map(|own| row.text(own).map(|text| text.replace(' ', "")))
                .collect()
        };
        let is_added = |row: &&Row| {
            row.id()
                .is_some_and(|id| base.tables[table].get(id).is_none())
        };
        let mut unused = unused_ids(&[base, ours, theirs], table);
        for row in ours.tables[table].cells().filter(is_added) {
            let id = row.id().unwrap_or_default();
            let mut added = theirs.tables[table].cells().filter(is_added);
            let new = match added.find(|other| content(other) == content(row)) {
                Some(same) => same.id().map(SmolStr::from),
                None => theirs.tables[table].get(id).and_then(|_| unused.next()),
            };
            ids.extend(new.filter(|new| new != id).map(|new| (id.into(), new)));
        }
    }
    ids
}

pub fn apply(pending: &mut Pending<'_>, ids: &BTreeMap<SmolStr, SmolStr>) {
    let new = |id: &str| ids.get(id).cloned().unwrap_or_else(|| id.into());
    for table in TableName::ALL {
        for stored in &pending.register.tables[table].rows {
            let (old, mut row) = (&stored.cells, Row::clone(&stored.cells));
            for (column, id) in old.links().chain(old.id().map(|id| ("id", id))) {
                row.set(column, new(id).as_str());
            }
            let basis: Vec<_> = python::basis(old.text("basis").unwrap_or_default()).collect();
            if basis.iter().flatten().any(|id| ids.contains_key(*id)) {
                let pairs: Vec<_> = basis.into_iter().map(|pair| pair.map(new)).collect();
                row.set("basis", python::written_basis(&pairs));
            }
            if row != **old {
                pending.put(table, stored.slot, row);
            }
        }
    }
}
