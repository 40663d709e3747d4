//! Putting the merged files together from what becomes of each record.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::conflict::{Conflict, Decisions, Disputed, Sides, Winner};
use super::element::{Element, ElementKey, Elements};
use super::verdicts::Survivor;
use crate::counted;
use crate::model::EntryId;
use crate::store::file::{Entries, Slot};
use crate::store::file_set::FileSet;
use crate::store::rewrite::{Escapes, rewrite_row};
use crate::store::row::RowOrder;
use crate::store::{File, Record, StoreError};

type Survivors<'a> = FxHashMap<&'a ElementKey, Survivor<'a>>;
type Ids<'a> = FxHashMap<&'a ElementKey, EntryId>;

struct Assembler<'a, 's> {
    elements: &'a Sides<Elements<'a>>,
    survivors: &'s Survivors<'a>,
    ids: Ids<'a>,
}

/// Returns the files, and the id of each record in them. `opaque` files stay ours.
pub fn assemble<'a>(
    sets: Sides<&FileSet>,
    opaque: &BTreeSet<&str>,
    elements: &'a Sides<Elements<'a>>,
    survivors: &Survivors<'a>,
) -> Result<(FileSet, Ids<'a>), StoreError> {
    let mut numbering = sets.ours.clone();
    let mut ids: Ids<'a> = elements
        .ours
        .iter()
        .map(|own| (&own.key, own.slot.id))
        .collect();
    for element in elements.theirs.iter() {
        ids.entry(&element.key)
            .or_insert_with(|| numbering.new_id());
    }
    let assembler = Assembler {
        elements,
        survivors,
        ids,
    };
    let by_path = [Winner::Mine, Winner::Theirs].map(|side| {
        let mut by_path = BTreeMap::<&str, Vec<_>>::new();
        for element in elements.of(side).iter() {
            by_path.entry(&element.file.path).or_default().push(element);
        }
        by_path
    });
    let paths = sets
        .ours
        .files()
        .chain(sets.theirs.files())
        .map(|file| file.path.as_str());
    let mut files = Vec::new();
    for path in paths.collect::<BTreeSet<_>>() {
        let versions = sets.map(|set| set.file(path));
        if opaque.contains(path) {
            files.extend(versions.ours.cloned());
        } else {
            let held = by_path
                .each_ref()
                .map(|own| own.get(path).map_or(&[][..], Vec::as_slice));
            files.extend(assembler.file(path, versions, held)?);
        }
    }
    Ok((numbering.with_files(files), assembler.ids))
}

/// The merge of a file that is not taken apart.
pub fn whole_file<'f>(
    versions: Sides<Option<&'f Arc<File>>>,
    decisions: &Decisions,
) -> (Option<&'f Arc<File>>, Option<Conflict>) {
    if let Some(winner) = versions.plain_winner(are_the_same) {
        return (*versions.of(winner), None);
    }
    let path = versions
        .ours
        .or(versions.theirs)
        .map(|file| file.path.clone())
        .unwrap_or_default();
    let state = |file: &Arc<File>| match file.fault() {
        Some(fault) => format!("unreadable at line {}: {}", fault.line, fault.message),
        None if file.is_opaque() => counted(file.bytes().unwrap_or_default().len(), "byte"),
        None => counted(file.slots().len(), "record"),
    };
    let conflict = Conflict {
        key: path.clone(),
        path,
        row: None,
        ids: Sides::default(),
        disputed: Disputed::File,
        values: versions.map(|own| own.map(state)),
    };
    (
        *versions.of(decisions.winner(&conflict.key)),
        Some(conflict),
    )
}

fn are_the_same(left: &Option<&Arc<File>>, right: &Option<&Arc<File>>) -> bool {
    match (left, right) {
        (Some(left), Some(right)) => Arc::ptr_eq(left, right) || left.has_same_bytes(right),
        _ => left.is_none() && right.is_none(),
    }
}

impl<'a> Assembler<'a, '_> {
    /// `held` is what the file holds on our side and on theirs.
    fn file(
        &self,
        path: &str,
        versions: Sides<Option<&Arc<File>>>,
        held: [&[&'a Element<'a>]; 2],
    ) -> Result<Option<Arc<File>>, StoreError> {
        let carrier = match versions.plain_winner(are_the_same) {
            Some(Winner::Theirs) if versions.theirs.is_some() => Winner::Theirs,
            _ if versions.ours.is_none() => Winner::Theirs,
            _ => Winner::Mine,
        };
        let Some(mut file) = versions.of(carrier).cloned() else {
            return Ok(None);
        };
        let mut present = held[carrier as usize].to_vec();
        let arrives = |element: &&&Element<'_>| {
            let is_there = self
                .elements
                .of(carrier)
                .get(&element.key)
                .is_some_and(|own| own.file.path == path);
            !is_there && self.survivor_in(path, element).is_some()
        };
        let arrivals: Vec<_> = held[carrier.other() as usize]
            .iter()
            .filter(arrives)
            .copied()
            .collect();
        let is_kept = |element: &&Element<'_>| {
            let survivor = self.survivor_in(path, element);
            element.slot.id == self.ids[&element.key]
                && survivor.is_some_and(|own| has_text_of(own, element.slot))
        };
        if !arrivals.is_empty() || !present.iter().all(is_kept) {
            let entries = Arc::make_mut(&mut file).entries_mut()?;
            self.rewrite(path, entries, &mut present)?;
            self.insert(entries, &mut present, carrier.other(), &arrivals)?;
        }
        let is_deleted =
            versions.base.is_some() && (versions.ours.is_none() || versions.theirs.is_none());
        Ok((!(present.is_empty() && (is_deleted || file.is_made))).then_some(file))
    }

    fn survivor_in(&self, path: &str, element: &Element<'_>) -> Option<&Survivor<'a>> {
        let survivor = self.survivors.get(&element.key)?;
        let placed = self.elements.of(survivor.placed_by).get(&element.key)?;
        (placed.file.path == path).then_some(survivor)
    }

    /// Gives each record its merged content, or takes it out.
    fn rewrite(
        &self,
        path: &str,
        entries: &mut Entries,
        present: &mut Vec<&'a Element<'a>>,
    ) -> Result<(), StoreError> {
        for index in (0..present.len()).rev() {
            let Some(survivor) = self.survivor_in(path, present[index]) else {
                entries.remove(index);
                present.remove(index);
                continue;
            };
            entries.slots[index].id = self.ids[&present[index].key];
            if !has_text_of(survivor, &entries.slots[index]) {
                entries.slots[index].record = record(survivor, entries.slots.get(index), entries)?;
            }
        }
        Ok(())
    }

    /// Each goes after the record that it follows on its own side, and after what the other side
    /// has added there.
    fn insert(
        &self,
        entries: &mut Entries,
        present: &mut Vec<&'a Element<'a>>,
        side: Winner,
        arrivals: &[&'a Element<'a>],
    ) -> Result<(), StoreError> {
        let rows: Option<Vec<_>> = present.iter().map(|own| own.row.as_ref()).collect();
        let order = rows.as_deref().and_then(RowOrder::of);
        let mut last: usize = 0;
        for &arrival in arrivals {
            let position = |earlier: &Element<'_>| {
                let is_it = |own: &&Element<'_>| own.key == earlier.key;
                let from_last = present[last.min(present.len())..].iter().position(is_it);
                from_last
                    .map(|offset| last + offset)
                    .or_else(|| present.iter().position(is_it))
            };
            let mut before = self
                .elements
                .of(side)
                .before(arrival)
                .filter(|own| self.survivors.contains_key(&own.key));
            let mut index = before.find_map(position).map_or(0, |index| index + 1);
            let is_passed = |next: &&Element<'_>| match (order, &next.row, &arrival.row) {
                (Some(order), Some(next), Some(own)) => order.precedes(next, own),
                _ => self.elements.of(side).get(&next.key).is_none(),
            };
            index += present[index..]
                .iter()
                .take_while(|own| is_passed(own))
                .count();
            let record = record(&self.survivors[&arrival.key], entries.slots.last(), entries)?;
            entries.insert(index, self.ids[&arrival.key], record, Some(arrival.slot));
            present.insert(index, arrival);
            last = index;
        }
        Ok(())
    }
}

fn has_text_of(survivor: &Survivor<'_>, slot: &Slot) -> bool {
    survivor.merged.is_none() && survivor.text.slot.record.has_same_text(&slot.record)
}

/// A survivor's record, in the style of the one that it replaces or stands beside.
fn record(
    survivor: &Survivor<'_>,
    like: Option<&Slot>,
    entries: &Entries,
) -> Result<Arc<Record>, StoreError> {
    let source = survivor.text.slot;
    let like = like.unwrap_or(source);
    let style = |slot: &Slot| {
        let text = slot.record.text();
        let inner = text
            .lines()
            .nth(1)
            .map(|line| line.len() - line.trim_start().len());
        (slot.indent().len(), inner, text.contains("\r\n"))
    };
    let json = match &survivor.merged {
        None if style(source) == style(like) => None,
        merged => merged.clone().or_else(|| source.record.json()),
    };
    let text = match json {
        None => source.record.text().to_owned(),
        Some(json) if survivor.text.row.is_some() => {
            let is_plain = |slot: &Slot| !slot.record.text().is_ascii();
            let escapes = if entries.slots.iter().any(is_plain) {
                Escapes::OnlyControls
            } else {
                Escapes::BeyondAscii
            };
            like.record
                .with_node(|node| rewrite_row(node, &json, like.indent(), escapes))
                .unwrap_or_default()
        }
        Some(json) => like.record.lay_out(&json, like.indent()),
    };
    Record::from_text(&entries.escaped(&text)).map(Arc::new)
}
