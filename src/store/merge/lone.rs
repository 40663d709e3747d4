//! One file, as git hands it to a merge driver: without the files that link to its entries.

use std::fmt;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Sides;
use super::element::{self, Element, ElementKey, Elements};
use crate::model::{Field, Labels};
use crate::store::file_set::FileSet;
use crate::store::row::Row;
use crate::store::scan::Trust;
use crate::store::table_name::TableName;
use crate::store::{File, Folder};

/// The path that a file has when it is merged without its registry.
pub const LONE_FILE: &str = "references/file.json";

/// What cannot be settled within one file, since other files link to the entry.
#[derive(Debug)]
pub enum IdentityClash {
    /// One side has given a row's id to another thing.
    Reassigned { old: SmolStr, new: SmolStr },
    /// One side has the row with this id under another.
    Renumbered(SmolStr),
    /// Each side has added it, under an identifier of its own.
    AddedTwice(SmolStr),
    /// One side has given this id of a scale to another unit.
    OtherUnit(SmolStr),
    /// The two sides give the scale with this id its first conversions, and not the same ones.
    OtherConversions(SmolStr),
}

/// One file of any layout as a folder of its own. Git gives no bytes for a file that was not there.
pub fn lone_file(bytes: Vec<u8>) -> Folder {
    let file =
        (!bytes.is_empty()).then(|| File::read(LONE_FILE.into(), bytes.into(), Trust::Checked));
    let mut folder = Folder::default();
    folder.entries = FileSet::new(file.into_iter().collect());
    folder
}

/// Whether a [lone file](lone_file) is a manifest, whose hashes only its tables can settle.
pub fn is_lone_manifest(folder: &Folder) -> bool {
    folder.files().any(element::is_manifest)
}

/// Whether all versions can be read, and are those of a registry's file. A table's name alone does
/// not make one: its rows have ids such as `UN7`, or link to such ids.
pub fn is_registry_file(sides: Sides<&Folder>, name: &Path) -> bool {
    let table = name
        .file_name()
        .and_then(|own| TableName::of_path(own.to_str()?));
    let has_rows = |side: &Folder| {
        let is_row = |row: Row| match table.and_then(TableName::id_letters) {
            Some(letters) => row.id().is_some_and(|id| id.starts_with(letters)),
            None => table.is_some() && row.id().is_none() && row.identity().is_some(),
        };
        rows(side).any(is_row)
    };
    let is_known = |side: &&Folder| {
        side.entries().next().is_some() || is_lone_manifest(side) || has_rows(side)
    };
    !sides.iter().any(|side| side.files().any(File::is_opaque)) && sides.iter().any(is_known)
}

pub fn identity_clashes(sides: Sides<&Folder>) -> Vec<IdentityClash> {
    let Sides { base, ours, theirs } = sides.map(labels_by_key);
    let mut clashes = other_units(sides);
    clashes.extend(other_conversions(sides));
    clashes.extend(renumbered(sides));
    for (side, other) in [(&ours, &theirs), (&theirs, &ours)] {
        for (key, new) in side.iter().filter(|(key, new)| other.get(key) != Some(new)) {
            let is_other_thing =
                |old: &&Labels| key.is_row() && old.symbol != new.symbol && !old.overlap(new);
            clashes.extend(base.get(key).filter(is_other_thing).map(|old| {
                let (old, new) = (old.name.clone(), new.name.clone());
                IdentityClash::Reassigned { old, new }
            }));
        }
    }
    let [by_us, by_them] = [(&ours, &theirs), (&theirs, &ours)].map(|(side, other)| {
        let added = side
            .iter()
            .filter(|(key, _)| !base.contains_key(key) && !other.contains_key(key));
        FxHashSet::from_iter(added.map(|(_, labels)| &labels.name))
    });
    let twice = by_us.intersection(&by_them);
    clashes.extend(twice.map(|own| IdentityClash::AddedTwice((*own).clone())));
    clashes
}

/// The rows that one side has moved to another id, so that the other side's new links miss them.
fn renumbered(sides: Sides<&Folder>) -> Vec<IdentityClash> {
    let Sides { base, ours, theirs } = sides.map(|side| {
        let id_and_rest = |mut row: Row| {
            let id = SmolStr::from(row.id()?);
            row.set("id", "");
            Some((id, row.to_json().to_string()))
        };
        FxHashSet::from_iter(rows(side).filter_map(id_and_rest))
    });
    let mut clashes = Vec::new();
    for (side, other) in [(&ours, &theirs), (&theirs, &ours)] {
        let arrived = side.difference(&base).filter(|row| !other.contains(*row));
        let arrived = FxHashSet::from_iter(arrived.map(|(_, rest)| rest));
        let moved = base
            .difference(side)
            .filter(|(_, rest)| arrived.contains(rest));
        clashes.extend(moved.map(|(id, _)| IdentityClash::Renumbered(id.clone())));
    }
    clashes
}

/// The scales that one side has given to another unit.
fn other_units(sides: Sides<&Folder>) -> Vec<IdentityClash> {
    let Sides { base, ours, theirs } = sides.map(|side| {
        let unit = |row: Row| {
            Some((
                SmolStr::from(row.id()?),
                SmolStr::from(row.text("unit_id")?),
            ))
        };
        FxHashMap::from_iter(rows(side).filter_map(unit))
    });
    let is_moved = |(scale, unit): &(&SmolStr, &SmolStr)| {
        let [own, other] = [&ours, &theirs].map(|side| side.get(*scale));
        own != other && [own, other].into_iter().flatten().any(|new| new != *unit)
    };
    let moved = base.iter().filter(is_moved);
    moved
        .map(|(scale, _)| IdentityClash::OtherUnit(scale.clone()))
        .collect()
}

/// The scales that had no conversions, and that the two sides join to different scales. Each side
/// may have added one unit under the same id, with a size of its own.
fn other_conversions(sides: Sides<&Folder>) -> Vec<IdentityClash> {
    let Sides { base, ours, theirs } = sides.map(|side| {
        let mut neighbours = FxHashMap::<SmolStr, FxHashSet<SmolStr>>::default();
        for row in rows(side) {
            if let [Some(from), Some(to)] =
                ["src_scale_id", "dst_scale_id"].map(|end| row.text(end))
            {
                neighbours.entry(from.into()).or_default().insert(to.into());
                neighbours.entry(to.into()).or_default().insert(from.into());
            }
        }
        neighbours
    });
    let is_disputed = |(scale, own): &(&SmolStr, &FxHashSet<_>)| {
        !base.contains_key(*scale) && theirs.get(*scale).is_some_and(|other| other != *own)
    };
    let disputed = ours.iter().filter(is_disputed);
    disputed
        .map(|(scale, _)| IdentityClash::OtherConversions(scale.clone()))
        .collect()
}

fn rows(folder: &Folder) -> impl Iterator<Item = Row> {
    let records = folder.files().flat_map(File::records);
    let unread = records.filter(|(_, record)| record.entry.is_err());
    unread.map(|(_, record)| Row::parse(record.text()))
}

fn labels_by_key(folder: &Folder) -> FxHashMap<ElementKey, Labels> {
    let elements = Elements::of(&folder.entries, &Default::default());
    let labelled = elements
        .iter()
        .filter_map(|own| Some((own.key.clone(), labels_of(own)?)));
    labelled.collect()
}

fn labels_of(element: &Element<'_>) -> Option<Labels> {
    let record = &element.slot.record;
    let labels = match &record.entry {
        Ok(entry) => Labels::new(entry.text(Field::Name), entry.text(Field::Symbol)),
        Err(_) => {
            let row = record.json()?;
            let [name, symbol] =
                ["name", "symbol"].map(|key| row[key].as_str().unwrap_or_default());
            Labels::new(name, symbol)
        }
    };
    Some(labels).filter(|labels| !labels.name.is_empty())
}

impl fmt::Display for IdentityClash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reassigned { old, new } => {
                write!(f, "one side has given the id of “{old}” to “{new}”")
            }
            Self::Renumbered(id) => write!(f, "one side has moved {id} to another id"),
            Self::AddedTwice(name) => write!(f, "each side has added “{name}”"),
            Self::OtherUnit(scale) => write!(f, "one side has given {scale} to another unit"),
            Self::OtherConversions(scale) => {
                write!(f, "each side joins the new scale {scale} to other scales")
            }
        }
    }
}
