//! The rows of the tables, indexed.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::model::{EntryId, Uid};
use crate::store::file_set::FileSet;
use crate::store::row::Row;
use crate::store::table_name::TableName;
use crate::store::{File, Record};

#[derive(Clone, Debug, Default)]
pub struct Tables([Arc<Table>; TableName::ALL.len()]);

/// It is empty if there is no such file, or the file cannot be read.
#[derive(Debug, Default)]
pub struct Table {
    pub file: Option<Arc<File>>,
    pub rows: Vec<Arc<StoredRow>>,
    by_id: FxHashMap<SmolStr, usize>,
    by_slot: FxHashMap<EntryId, usize>,
}

#[derive(Debug)]
pub struct StoredRow {
    /// Also the id of its entry, if it is one.
    pub slot: EntryId,
    pub cells: Arc<Row>,
    /// The row as it was read from its file. None if an edit has made it.
    pub original: Option<Arc<Row>>,
    pub uid: Option<Uid>,
    record: Arc<Record>,
}

impl Tables {
    /// With `earlier`, the files are an edit of those tables, and only what differs is read.
    pub fn read(files: &FileSet, earlier: Option<&Self>) -> Self {
        Self(TableName::ALL.map(|name| {
            let mut files = files.shared_files().iter();
            let file = files.find(|file| TableName::of_path(&file.path) == Some(name));
            match earlier.map(|tables| &tables.0[name as usize]) {
                Some(table) if table.file.as_ref().map(Arc::as_ptr) == file.map(Arc::as_ptr) => {
                    table.clone()
                }
                earlier => Arc::new(Table::read(file, earlier.map(Arc::as_ref))),
            }
        }))
    }

    /// The row that a cell names.
    pub fn follow(&self, row: &Row, column: &str, table: TableName) -> Option<&StoredRow> {
        self[table].get(row.text(column)?)
    }

    /// A link to the row that a cell names. Without such a row it leads nowhere.
    pub fn link(&self, row: &Row, column: &str, table: TableName) -> Option<Uid> {
        Some(self[table].link_to(row.text(column)?))
    }
}

impl Index<TableName> for Tables {
    type Output = Table;

    fn index(&self, name: TableName) -> &Table {
        &self.0[name as usize]
    }
}

impl Table {
    fn read(file: Option<&Arc<File>>, earlier: Option<&Self>) -> Self {
        let mut table = Self {
            file: file.cloned(),
            ..Self::default()
        };
        for (slot, record) in file.iter().flat_map(|file| file.records()) {
            let row = match earlier.map(|table| table.at(slot)) {
                Some(Some(same)) if Arc::ptr_eq(&same.record, record) => same.clone(),
                before => {
                    let cells = Arc::new(Row::parse(record.text()));
                    let original = match before {
                        None => Some(cells.clone()),
                        Some(row) => row.and_then(|row| row.original.clone()),
                    };
                    Arc::new(StoredRow {
                        slot,
                        uid: cells.id().map(|id| uid(id, cells.text("ml_name"))),
                        cells,
                        original,
                        record: record.clone(),
                    })
                }
            };
            if let Some(id) = row.cells.id() {
                table.by_id.entry(id.into()).or_insert(table.rows.len());
            }
            table.by_slot.insert(slot, table.rows.len());
            table.rows.push(row);
        }
        table
    }

    pub fn get(&self, id: &str) -> Option<&StoredRow> {
        self.by_id.get(id).map(|&index| &*self.rows[index])
    }

    pub fn at(&self, slot: EntryId) -> Option<&Arc<StoredRow>> {
        self.by_slot.get(&slot).map(|&index| &self.rows[index])
    }

    pub fn cells(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().map(|row| &*row.cells)
    }

    pub fn link_to(&self, id: &str) -> Uid {
        let known = self.get(id).and_then(|row| row.uid.clone());
        known.unwrap_or_else(|| uid(id, None))
    }
}

fn uid(id: &str, name: Option<&str>) -> Uid {
    Uid {
        name: name.filter(|name| !name.is_empty()).unwrap_or(id).into(),
        uuid: Uid::of_row(id),
    }
}
