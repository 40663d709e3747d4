//! The records of one side, each under a key that finds it on the others.

use std::collections::BTreeSet;
use std::fmt;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::model::{Identity, Kind};
use crate::store::File;
use crate::store::file::Slot;
use crate::store::file_set::FileSet;
use crate::store::row::Row;
use crate::store::table_name::TableName;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ElementKey {
    known_by: KnownBy,
    /// How many records that are known alike come before it.
    occurrence: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum KnownBy {
    Entry(Identity),
    Row(SmolStr),
    /// What is neither is known by its file, and by its identifier or else its whole content.
    Other(String),
}

pub struct Element<'a> {
    pub key: ElementKey,
    pub file: &'a File,
    pub index: usize,
    pub slot: &'a Slot,
    /// Set unless it is an entry.
    pub row: Option<Row>,
}

/// In the order of the files.
pub struct Elements<'a> {
    all: Vec<Element<'a>>,
    by_key: FxHashMap<ElementKey, usize>,
}

impl ElementKey {
    pub fn is_row(&self) -> bool {
        matches!(self.known_by, KnownBy::Row(_))
    }
}

impl<'a> Elements<'a> {
    pub fn of(set: &'a FileSet, left_out: &BTreeSet<&str>) -> Self {
        let (mut all, mut counts) = (Vec::new(), FxHashMap::<KnownBy, usize>::default());
        for file in set
            .files()
            .filter(|file| !left_out.contains(file.path.as_str()))
        {
            for (index, slot) in file.slots().iter().enumerate() {
                let (known_by, row) = match &slot.record.entry {
                    Ok(entry) => (KnownBy::Entry(entry.identity()), None),
                    Err(_) => {
                        let row = Row::parse(slot.record.text());
                        (known_without_entry(file, slot, &row), Some(row))
                    }
                };
                let count = counts.entry(known_by.clone()).or_default();
                let key = ElementKey {
                    known_by,
                    occurrence: std::mem::replace(count, *count + 1),
                };
                all.push(Element {
                    key,
                    file,
                    index,
                    slot,
                    row,
                });
            }
        }
        Self {
            by_key: all.iter().map(|own| own.key.clone()).zip(0..).collect(),
            all,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Element<'a>> {
        self.all.iter()
    }

    pub fn get(&self, key: &ElementKey) -> Option<&Element<'a>> {
        self.by_key.get(key).map(|&index| &self.all[index])
    }

    pub fn linked_from(&self, element: &Element<'_>) -> impl Iterator<Item = &Element<'a>> {
        element.links().into_iter().filter_map(|key| self.get(&key))
    }

    /// The records before one in its file, the nearest first.
    pub fn before(&self, element: &Element<'_>) -> impl Iterator<Item = &Element<'a>> {
        let position = self.by_key[&element.key];
        self.all[position - element.index..position].iter().rev()
    }
}

impl Element<'_> {
    /// Whether it is a reference or a scale.
    pub fn is_of_a_unit(&self) -> bool {
        [Kind::Reference, Kind::Scale]
            .into_iter()
            .any(|kind| match &self.slot.record.entry {
                Ok(entry) => entry.kind() == kind,
                Err(_) => TableName::of_path(&self.file.path) == TableName::of_kind(kind),
            })
    }
    /// The keys of what it links to.
    pub fn links(&self) -> Vec<ElementKey> {
        let first = |known_by| ElementKey {
            known_by,
            occurrence: 0,
        };
        match (&self.slot.record.entry, &self.row) {
            (Ok(entry), _) => {
                let links = entry.links().into_iter();
                links
                    .map(|(_, link)| first(KnownBy::Entry(Identity::Named(link.uuid))))
                    .collect()
            }
            (_, row) => row
                .iter()
                .flat_map(Row::links)
                .map(|(_, id)| first(KnownBy::Row(id.into())))
                .collect(),
        }
    }
}

pub fn is_manifest(file: &File) -> bool {
    let lists_tables = |slot: &Slot| Row::parse(slot.record.text()).get("collections").is_some();
    file.is_lone_object()
        && file
            .slots()
            .iter()
            .any(|slot| slot.record.entry.is_err() && lists_tables(slot))
}

fn known_without_entry(file: &File, slot: &Slot, row: &Row) -> KnownBy {
    if let Some(identity) = row.identity() {
        return KnownBy::Row(identity.into());
    }
    let content = match row.get("uid") {
        _ if file.is_lone_object() => String::new(),
        Some(uid) => uid.get(1).unwrap_or(uid).to_string(),
        None => slot
            .record
            .json()
            .map_or(slot.record.text().into(), |json| json.to_string()),
    };
    KnownBy::Other(format!("{} {content}", file.path))
}

impl fmt::Display for ElementKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.known_by {
            KnownBy::Entry(identity) => identity.fmt(f)?,
            KnownBy::Row(identity) => f.write_str(identity)?,
            KnownBy::Other(text) => f.write_str(text)?,
        }
        write!(f, " #{}", self.occurrence)
    }
}
