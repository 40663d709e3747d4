//! Changes to rows, gathered and then written with the tables' formatting and order.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use smol_str::SmolStr;

use super::{Register, manifest};
use crate::model::EntryId;
use crate::store::file::{Entries, Slot};
use crate::store::file_set::FileSet;
use crate::store::rewrite::{Escapes, render, rewrite_row};
use crate::store::row::{Row, RowOrder};
use crate::store::table_name::TableName;
use crate::store::{Layout, Record, StoreError};

pub struct Pending<'a> {
    pub register: &'a Register,
    pub implied_pairs: BTreeSet<EntryId>,
    files: FileSet,
    /// The new state of each row that is touched. None if it is deleted.
    changes: BTreeMap<TableName, BTreeMap<EntryId, Option<Row>>>,
    highest_ids: BTreeMap<TableName, u64>,
    /// The tables whose highest id has been looked for.
    surveyed: BTreeSet<TableName>,
}

impl<'a> Pending<'a> {
    pub fn new(register: &'a Register) -> Self {
        Self {
            register,
            implied_pairs: register.implied_pairs.clone(),
            files: register.files.clone(),
            changes: BTreeMap::new(),
            highest_ids: register.highest_ids.clone(),
            surveyed: BTreeSet::new(),
        }
    }

    /// New rows get none of the slots that these files have given out.
    pub fn pass_slots_of(&mut self, other: &FileSet) {
        self.files.pass_ids_of(other);
    }

    pub fn row(&self, table: TableName, slot: EntryId) -> Option<&Row> {
        match self.changes.get(&table).and_then(|own| own.get(&slot)) {
            Some(changed) => changed.as_ref(),
            None => Some(&self.register.tables[table].at(slot)?.cells),
        }
    }

    /// The rows as they now are, the new ones last.
    pub fn rows(&self, table: TableName) -> impl Iterator<Item = (EntryId, &Row)> {
        let (stored, changes) = (&self.register.tables[table], self.changes.get(&table));
        let old = stored.rows.iter().filter_map(move |row| {
            match changes.and_then(|own| own.get(&row.slot)) {
                Some(changed) => Some((row.slot, changed.as_ref()?)),
                None => Some((row.slot, &*row.cells)),
            }
        });
        let new = changes
            .into_iter()
            .flatten()
            .filter(|(slot, _)| stored.at(**slot).is_none());
        old.chain(new.filter_map(|(slot, row)| Some((*slot, row.as_ref()?))))
    }

    /// The slots of the rows that have this text in a column.
    pub fn slots_where(&self, table: TableName, column: &str, text: &str) -> Vec<EntryId> {
        let rows = self
            .rows(table)
            .filter(|(_, row)| row.text(column) == Some(text));
        rows.map(|(slot, _)| slot).collect()
    }

    pub fn is_touched(&self, table: TableName, slot: EntryId) -> bool {
        self.changes
            .get(&table)
            .is_some_and(|own| own.contains_key(&slot))
    }

    /// Whether an edit has made the row, now or earlier.
    pub fn is_made(&self, table: TableName, slot: EntryId) -> bool {
        self.register.tables[table]
            .at(slot)
            .is_none_or(|row| row.original.is_none())
    }

    pub fn put(&mut self, table: TableName, slot: EntryId, row: Row) {
        self.changes
            .entry(table)
            .or_default()
            .insert(slot, Some(row));
    }

    pub fn set(
        &mut self,
        table: TableName,
        slot: EntryId,
        column: &str,
        cell: impl Into<serde_json::Value>,
    ) {
        if let Some(mut row) = self.row(table, slot).cloned() {
            row.set(column, cell);
            self.put(table, slot, row);
        }
    }

    pub fn add(&mut self, table: TableName, row: Row) -> EntryId {
        let slot = self.files.new_id();
        self.put(table, slot, row);
        slot
    }

    pub fn remove(&mut self, table: TableName, slot: EntryId) {
        // Whoever holds the id of a published row must never get another thing for it.
        if !self.is_made(table, slot) {
            self.highest_id(table);
        }
        self.changes.entry(table).or_default().insert(slot, None);
    }

    /// A row with the table's columns and nothing in them.
    pub fn blank(&self, table: TableName) -> Row {
        match self.register.tables[table].rows.last() {
            Some(last) => Row::blank(last.cells.cells().map(|(column, _)| column)),
            None => Row::blank(columns(table, self.register.layout).split(' ')),
        }
    }

    /// An id that no row has or has had, and that none links to.
    pub fn unused_id(&mut self, table: TableName) -> SmolStr {
        let rows = self
            .rows(table)
            .filter_map(|(_, row)| number_in(row.id()?, table));
        let number = rows.max().unwrap_or(0).max(self.highest_id(table)) + 1;
        id_of(table, number)
    }

    pub fn finish(mut self) -> Result<Register, StoreError> {
        let mut written = Vec::new();
        for (&table, changes) in &self.changes {
            let stored = &self.register.tables[table];
            let differs = |(slot, row): &(&EntryId, &Option<Row>)| {
                stored.at(**slot).map(|own| &*own.cells) != row.as_ref()
            };
            let changes: BTreeMap<_, _> = changes
                .iter()
                .filter(differs)
                .map(|(slot, row)| (*slot, row.as_ref()))
                .collect();
            if !changes.is_empty() {
                let path = stored.file.as_ref().map_or(table.file(), |file| &file.path);
                let model = self.files.model_for(path);
                let writer = TableWriter {
                    layout: self.register.layout,
                    rows: stored.cells().collect(),
                    entries: self.files.entries_mut(path)?,
                    model,
                };
                writer.apply(&changes)?;
                written.push(path);
            }
        }
        if !written.is_empty() {
            manifest::renew(&mut self.files, |path| written.contains(&path))?;
        }
        Ok(Register {
            highest_ids: self.highest_ids,
            implied_pairs: self.implied_pairs,
            ..self.register.after(self.files)
        })
    }

    /// Of the published rows, and of what any row links to without finding it.
    fn highest_id(&mut self, table: TableName) -> u64 {
        let tables = &self.register.tables;
        let highest = self.highest_ids.entry(table).or_default();
        if table.id_letters().is_some() && self.surveyed.insert(table) {
            let originals = tables[table]
                .rows
                .iter()
                .filter_map(|row| row.original.as_ref()?.id());
            let links = TableName::ALL
                .iter()
                .flat_map(|&own| tables[own].cells())
                .flat_map(Row::links);
            let dangling = links
                .map(|(_, id)| id)
                .filter(|id| number_in(id, table).is_some() && tables[table].get(id).is_none());
            let numbers = originals
                .chain(dangling)
                .filter_map(|id| number_in(id, table));
            *highest = numbers.fold(*highest, u64::max);
        }
        *highest
    }
}

pub fn number_in(id: &str, table: TableName) -> Option<u64> {
    id.strip_prefix(table.id_letters()?)?
        .parse::<u32>()
        .ok()
        .map(u64::from)
}

pub fn id_of(table: TableName, number: u64) -> SmolStr {
    format!("{}{number}", table.id_letters().unwrap_or_default()).into()
}

struct TableWriter<'a> {
    layout: Layout,
    /// One for each slot of `entries`.
    rows: Vec<&'a Row>,
    entries: &'a mut Entries,
    /// A row of another table, for the style of the first row of an empty one.
    model: Option<Slot>,
}

impl<'a> TableWriter<'a> {
    fn apply(mut self, changes: &BTreeMap<EntryId, Option<&'a Row>>) -> Result<(), StoreError> {
        let order = RowOrder::of(&self.rows);
        let like = self.entries.slots.last().or(self.model.as_ref()).cloned();
        let mut to_insert: BTreeMap<_, _> = changes
            .iter()
            .filter_map(|(slot, row)| Some((*slot, ((*row)?, like.clone()))))
            .collect();
        for index in (0..self.rows.len()).rev() {
            let Some(&change) = changes.get(&self.entries.slots[index].id) else {
                continue;
            };
            let (slot, old) = (self.entries.slots[index].clone(), self.rows[index]);
            let keeps_place = |new: &&Row| {
                order.is_none_or(|own| !own.precedes(old, new) && !own.precedes(new, old))
            };
            if let Some(new) = change.filter(keeps_place) {
                to_insert.remove(&slot.id);
                self.entries.slots[index].record = self.record(new, Some(&slot))?;
            } else {
                to_insert
                    .entry(slot.id)
                    .and_modify(|(_, like)| *like = Some(slot));
                self.entries.remove(index);
                self.rows.remove(index);
            }
        }
        for (slot, (row, like)) in to_insert {
            let index = match order {
                Some(order) => self.rows.partition_point(|own| !order.precedes(row, own)),
                None => self.rows.len(),
            };
            let record = self.record(row, like.as_ref())?;
            self.entries.insert(index, slot, record, like.as_ref());
            self.rows.insert(index, row);
        }
        Ok(())
    }

    fn record(&self, row: &Row, like: Option<&Slot>) -> Result<Arc<Record>, StoreError> {
        let mut json = row.to_json();
        let mut escapes = Escapes::BeyondAscii;
        if self.layout == Layout::Org2026 {
            json.sort_all_objects();
            escapes = Escapes::OnlyControls;
        }
        let text = like.and_then(|slot| {
            slot.record
                .with_node(|node| rewrite_row(node, &json, slot.indent(), escapes))
        });
        let text = text.unwrap_or_else(|| render(&json, "    "));
        Record::from_text(&self.entries.escaped(&text)).map(Arc::new)
    }
}

/// The columns of a table that has no row to show them.
fn columns(table: TableName, layout: Layout) -> &'static str {
    match (table, layout == Layout::Org2025) {
        (TableName::Aspects | TableName::Units, true) => "id ml_name name symbol reference",
        (TableName::Aspects | TableName::Units | TableName::Points, _) => "id name sources symbol",
        (TableName::Systems, true) => "id ml_name symbol n basis reference",
        (TableName::Systems, false) => "basis id n sources symbol",
        (TableName::Prefixes, _) => "id ml_name name symbol numerator denominator reference",
        (TableName::Scales, true) => {
            "id ml_name type unit_id prefix_id root_scale_id ref_point ref_point_l ref_point_h \
             system_dimensions_id is_systematic is_special system_id"
        }
        (TableName::Scales, false) => {
            "bi_point_h bi_point_l id in_point is_augmented is_special is_systematic name sources \
             symbol system_dimensions_id system_id type unit_id"
        }
        (TableName::Conversions, _) => "src_scale_id dst_scale_id aspect_id function_id parameters",
        (TableName::Casts, _) => {
            "src_scale_id src_aspect_id dst_scale_id dst_aspect_id function_id parameters"
        }
        (TableName::AspectScales, _) => "aspect_id name scale_id sources symbol",
        (TableName::Dimensions, _) => "id formal_system_id systematic_scale_id exponents",
        (TableName::Functions, true) => "id ml_name py_function py_names_in_scope comments",
        (TableName::Functions, false) => "comments id py_function py_names_in_scope",
        (TableName::ScaleTypes, _) => "type",
    }
}
