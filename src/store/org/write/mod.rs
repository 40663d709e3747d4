//! The write side: how each change of an entry becomes changes of rows.

mod dimensions;
mod edited;
mod labels;
mod mappings;
mod pairs;
mod scales;

use edited::EditedEntry;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use uuid::Uuid;

use super::loss::{Loss, Unheld};
use super::pending::Pending;
use super::read::PAIRS_CELL;
use super::{Register, python};
use crate::model::{EntryId, Field, Kind, Uid, Value};
use crate::sorting::Arrange;
use crate::store::columns::fields_of;
use crate::store::file_set::FileSet;
use crate::store::row::Row;
use crate::store::table_name::TableName;
use crate::store::{Layout, Provision, StoreError};

/// How far a change reaches, where the tables state one fact for several entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    /// A curator's correction: to every aspect that repeats a factor, and to every scale that
    /// shares the dimensions of a systematic one.
    Everywhere,
    /// The other entries stay as they are.
    Alone,
}

struct Writer<'a> {
    pending: Pending<'a>,
    layout: Layout,
    spread: Spread,
    /// The id of the row that each UUID stands for.
    row_ids: FxHashMap<Uuid, SmolStr>,
    wanted_dimensions: Vec<dimensions::WantedDimensions>,
    losses: Vec<Loss>,
}

pub fn write(
    register: &Register,
    entries: &FileSet,
    spread: Spread,
) -> Result<(Register, Vec<Loss>), StoreError> {
    let (mut edits, removed) = edited::differences(&register.entries, entries);
    if edits.is_empty() && removed.is_empty() {
        return Ok((register.clone(), Vec::new()));
    }
    let mut writer = Writer::new(register, spread);
    writer.pending.pass_slots_of(entries);
    for (id, kind) in removed {
        writer.remove(id, kind);
    }
    edits.retain(|edit| writer.admit(edit));
    for edit in edits.iter().filter(|edit| edit.is_new()) {
        writer.start_row(edit);
    }
    // A unit's placement goes onto its scale, and a basis needs scales and their aspects.
    edits.arrange_by_key(|edit| {
        (
            edit.kind() == Kind::UnitSystem,
            edit.kind() == Kind::Reference,
        )
    });
    for edit in &edits {
        writer.fill_row(edit);
    }
    dimensions::settle(&mut writer);
    for edit in edits.iter().filter(|edit| edit.kind().is_mapping()) {
        mappings::spread(&mut writer, edit);
        pairs::imply(&mut writer, edit);
    }
    pairs::drop_unneeded(&mut writer);
    writer.drop_unused_parts();
    let Writer {
        pending,
        mut losses,
        ..
    } = writer;
    let written = pending.finish()?;
    for edit in &edits {
        losses.extend(derived_losses(&written, edit));
    }
    Ok((written, losses))
}

/// A changed field that the column for it in the register's database is too narrow for.
fn too_long(edit: &EditedEntry) -> Option<Unheld> {
    edit.fields.iter().find_map(|&field| {
        let (text, most) = match field {
            Field::Name | Field::Symbol | Field::Dimensions | Field::Zero => {
                (edit.new.text(field).into(), 100)
            }
            Field::Function => (edit.new.text(field).into(), 1000),
            Field::Parameters => (python::dictionary("", &edit.new.source().parameters), 1000),
            _ => return None,
        };
        (text.chars().count() > most).then_some(Unheld::TooLong(field, most))
    })
}

impl<'a> Writer<'a> {
    fn new(register: &'a Register, spread: Spread) -> Self {
        let named = TableName::ALL
            .into_iter()
            .filter(|table| table.holds_entries());
        let rows = named.flat_map(|table| &register.tables[table].rows);
        let row_ids = rows.filter_map(|row| Some((row.uid.as_ref()?.uuid, row.cells.id()?.into())));
        Self {
            pending: Pending::new(register),
            layout: register.layout,
            spread,
            row_ids: row_ids.collect(),
            wanted_dimensions: Vec::new(),
            losses: Vec::new(),
        }
    }

    fn lose(&mut self, entry: EntryId, unheld: Unheld) -> &mut Loss {
        self.losses.push_mut(Loss {
            entry,
            layout: self.layout,
            unheld,
            is_incidental: false,
        })
    }

    /// Whether there can be a row for the entry.
    fn admit(&mut self, edit: &EditedEntry) -> bool {
        let kind = edit.kind();
        let unheld = match &edit.old {
            None if edit.new.uid().is_some_and(Uid::is_no_aspect)
                && !self.layout.has_no_aspect() =>
            {
                return false;
            }
            _ if !self.layout.has_kind(kind) => Unheld::Kind(kind),
            Some(old) if TableName::of_kind(old.kind()) != TableName::of_kind(kind) => {
                Unheld::Key("/__entry__".into())
            }
            _ if !mappings::is_expressible(edit) => Unheld::Function,
            _ if self.layout == Layout::Org2026
                && let Some(excess) = too_long(edit) =>
            {
                excess
            }
            _ => return true,
        };
        self.lose(edit.id, unheld);
        false
    }

    fn remove(&mut self, id: EntryId, kind: Kind) {
        let Some(table) = TableName::of_kind(kind) else {
            return;
        };
        let row_id = self
            .pending
            .row(table, id)
            .and_then(Row::id)
            .map(SmolStr::from);
        self.pending.remove(table, id);
        if let (TableName::Scales, Some(scale)) = (table, row_id) {
            pairs::remove_all(self, &scale);
            for slot in
                self.pending
                    .slots_where(TableName::Dimensions, "systematic_scale_id", &scale)
            {
                self.pending
                    .set(TableName::Dimensions, slot, "systematic_scale_id", ());
            }
        }
    }

    /// A new row, with its id. One that is brought back keeps the id that it had, if that is free.
    fn start_row(&mut self, edit: &EditedEntry) {
        let Some(table) = TableName::of_kind(edit.kind()) else {
            return;
        };
        let mut row = self.pending.blank(table);
        if table.id_letters().is_some() {
            let uuid = edit.new.uid().map(|uid| uid.uuid);
            let is_its_own = |id: &SmolStr| {
                Some(Uid::of_row(id)) == uuid
                    && self.pending.slots_where(table, "id", id).is_empty()
            };
            let id = edit.former_row_id.clone().filter(is_its_own);
            let id = id.unwrap_or_else(|| self.pending.unused_id(table));
            row.set("id", id.as_str());
            self.row_ids.extend(uuid.map(|uuid| (uuid, id)));
        }
        self.pending.put(table, edit.id, row);
    }

    fn fill_row(&mut self, edit: &EditedEntry) {
        let Some(table) = TableName::of_kind(edit.kind()) else {
            return;
        };
        let Some(mut row) = self.pending.row(table, edit.id).cloned() else {
            return;
        };
        self.write_kept_cells(edit, &mut row);
        let mut stored = Vec::new();
        for &field in &edit.fields {
            match self.layout.provision(edit.kind(), field) {
                Provision::Stored => stored.push(field),
                Provision::Lacking if !edit.new.get(field).says_nothing() => {
                    self.lose(edit.id, Unheld::Field(field));
                }
                Provision::Lacking | Provision::Derived => {}
            }
        }
        if edit.has_other_uuid() {
            self.lose(edit.id, Unheld::OtherId);
        }
        labels::write(self, edit, &stored, &mut row);
        match edit.kind() {
            Kind::Scale => scales::write_scale(self, edit, &stored, &mut row),
            Kind::Reference => scales::write_unit(self, edit, &stored, &row),
            Kind::UnitSystem => labels::write_basis(self, edit, &stored, &mut row),
            kind if kind.is_mapping() => mappings::write(self, edit, &stored, &mut row),
            _ => {}
        }
        self.pending.put(table, edit.id, row);
    }

    /// The cells that were edited as they stand in the row, and not through a field.
    fn write_kept_cells(&mut self, edit: &EditedEntry, row: &mut Row) {
        for pointer in &edit.other_keys {
            self.lose(edit.id, Unheld::Key(pointer.clone()));
        }
        for (column, cell) in &edit.cells {
            let is_typed = self.spread == Spread::Everywhere && !edit.is_new();
            match column.as_str() {
                "id" if is_typed => _ = self.lose(edit.id, Unheld::OtherId),
                PAIRS_CELL if is_typed => _ = self.lose(edit.id, Unheld::Field(Field::Aspects)),
                "id" | PAIRS_CELL => {}
                _ if is_typed => row.set(column, cell.clone()),
                // An entry from elsewhere is told by its fields, but keeps its spelling of them.
                _ if row.get(column).is_none() => {}
                "parameters" | "function_id" | "basis"
                    if cell.is_string()
                        && edit
                            .fields
                            .iter()
                            .any(|own| fields_of(column).contains(own)) =>
                {
                    row.set(column, cell.clone());
                }
                _ if fields_of(column).is_empty() => row.set(column, cell.clone()),
                _ => {}
            }
        }
    }

    /// The id that a link is written as. A link that leads nowhere has that id as its name.
    fn row_id(&mut self, edit: &EditedEntry, link: &Value) -> Option<SmolStr> {
        let link = link.as_uid()?;
        let known = self.row_ids.get(&link.uuid).cloned();
        let id =
            known.or_else(|| (Uid::of_row(&link.name) == link.uuid).then(|| link.name.clone()));
        match id {
            None if link.is_no_aspect() && self.layout.has_no_aspect() => {
                return Some(Uid::NO_ASPECT_ROW.into());
            }
            None if link.is_no_aspect() => {
                self.lose(edit.id, Unheld::NoAspect).is_incidental = edit.is_new()
            }
            None => _ = self.lose(edit.id, Unheld::Link(link.name.to_string())),
            Some(_) => {}
        }
        id
    }

    /// Rows that were made for an edit go again when nothing uses them, as after each keystroke.
    fn drop_unused_parts(&mut self) {
        for table in [
            TableName::Dimensions,
            TableName::Functions,
            TableName::Points,
        ] {
            let mut made: Vec<_> = self
                .pending
                .rows(table)
                .filter(|(slot, _)| self.pending.is_made(table, *slot))
                .collect();
            if made.is_empty() {
                continue;
            }
            let used: FxHashSet<_> = self.links_of_users().collect();
            made.retain(|(_, row)| row.id().is_none_or(|id| !used.contains(id)));
            for slot in made.into_iter().map(|(slot, _)| slot).collect::<Vec<_>>() {
                self.pending.remove(table, slot);
            }
        }
    }

    /// The id of a row of a table of parts that `fits`, which is made with `fill` if there is none.
    /// The `current` one is filled anew if it was made for this user alone, and so keeps its id.
    fn part(
        &mut self,
        table: TableName,
        current: Option<&str>,
        fits: impl Fn(&Row) -> bool,
        fill: impl FnOnce(&mut Row),
    ) -> SmolStr {
        let fitting = || {
            self.pending
                .rows(table)
                .map(|(_, row)| row)
                .filter(|row| fits(row))
        };
        let found = fitting()
            .find(|row| row.id() == current)
            .or_else(|| fitting().next());
        if let Some(id) = found.and_then(Row::id) {
            return id.into();
        }
        if let Some(id) = current
            && let [slot] = self.pending.slots_where(table, "id", id)[..]
            && self.pending.is_made(table, slot)
            && self.links_of_users().filter(|own| *own == id).count() == 1
        {
            let mut row = self.pending.row(table, slot).cloned().unwrap_or_default();
            fill(&mut row);
            self.pending.put(table, slot, row);
            return id.into();
        }
        let (mut row, id) = (self.pending.blank(table), self.pending.unused_id(table));
        row.set("id", id.as_str());
        fill(&mut row);
        self.pending.add(table, row);
        id
    }

    /// Every id that the users of parts link to, as often as they do.
    fn links_of_users(&self) -> impl Iterator<Item = &str> {
        let users = TableName::USERS_OF_PARTS.into_iter();
        let rows = users.flat_map(|user| self.pending.rows(user));
        rows.flat_map(|(_, row)| row.links()).map(|(_, id)| id)
    }
}

/// The fields that follow from other cells, and have not come out as the edit has them.
fn derived_losses(written: &Register, edit: &EditedEntry) -> Vec<Loss> {
    let provision = |field| written.layout.provision(edit.kind(), field);
    let Some(result) = written.entries.entry(edit.id) else {
        return Vec::new();
    };
    let is_lost = |&field: &Field| {
        let (wanted, read) = (edit.new.get(field), result.get(field));
        match field {
            _ if provision(field) != Provision::Derived => false,
            Field::Uid => !edit.is_new() && wanted != read,
            Field::Prefix | Field::PrefixedFactor => wanted.to_fraction() != read.to_fraction(),
            _ => !wanted.means_the_same_as(read),
        }
    };
    let is_incidental = edit.is_new()
        || edit
            .fields
            .iter()
            .any(|&own| provision(own) == Provision::Stored);
    let loss = |field| Loss {
        entry: edit.id,
        layout: written.layout,
        unheld: Unheld::Derived(field),
        is_incidental,
    };
    edit.fields
        .iter()
        .copied()
        .filter(is_lost)
        .map(loss)
        .collect()
}
