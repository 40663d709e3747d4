//! Giving rows other ids, where two lines of work have taken the same ones.

use std::collections::BTreeMap;

use smol_str::SmolStr;

use super::pending::{Pending, id_of, number_in};
use super::{Register, python};
use crate::store::row::Row;
use crate::store::table_name::TableName;

/// The tables whose rows are parts of entries, and the columns that say what each row is.
const PARTS: [(TableName, &[&str]); 3] = [
    (TableName::Dimensions, &["formal_system_id", "exponents"]),
    (TableName::Functions, &["py_function"]),
    (TableName::Points, &["name"]),
];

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
    let mut ids = BTreeMap::new();
    for (table, columns) in PARTS {
        let content = |row| content(row, columns);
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

/// The ids that `theirs` has moved the dimensions, functions and points of `base` to. What `ours`
/// has added under such an id gets an unused one.
pub fn moved_parts(
    base: &Register,
    ours: &Register,
    theirs: &Register,
) -> BTreeMap<SmolStr, SmolStr> {
    let mut ids = BTreeMap::new();
    for (table, columns) in PARTS {
        let [old, own, new] = [base, ours, theirs].map(|side| &side.tables[table]);
        let is_kept = |row: &Row| {
            let rows = [old, new].map(|side| {
                side.get(row.id()?)
                    .map(|stored| content(&stored.cells, columns))
            });
            rows[0] == rows[1]
        };
        let changed = new.cells().filter(|row| !is_kept(row));
        let mut heirs: BTreeMap<_, _> = changed.map(|row| (content(row, columns), row)).collect();
        let heir_of = |row: &Row| {
            Some((
                row.id()?.into(),
                heirs.remove(&content(row, columns))?.id()?.into(),
            ))
        };
        let mut moves: BTreeMap<SmolStr, SmolStr> = old
            .cells()
            .filter(|row| !is_kept(row))
            .filter_map(heir_of)
            .collect();
        let is_displaced =
            |id: &&SmolStr| !moves.contains_key(*id) && old.get(id).or(own.get(id)).is_some();
        let displaced = Vec::from_iter(moves.values().filter(is_displaced).cloned());
        moves.extend(
            displaced
                .into_iter()
                .zip(unused_ids(&[base, ours, theirs], table)),
        );
        ids.extend(moves);
    }
    ids
}

fn content(row: &Row, columns: &[&str]) -> Vec<Option<String>> {
    let cell = |column: &&str| row.text(column).map(|text| text.replace(' ', ""));
    columns.iter().map(cell).collect()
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
