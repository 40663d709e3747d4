//! One file, as git hands it to a merge driver: without the files that link to its entries.

use std::fmt;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Sides;
use super::element::{self, Element, ElementKey, Elements};
use crate::model::Field;
use crate::store::file_set::FileSet;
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
    /// Each side has added it, under an identifier of its own.
    AddedTwice(SmolStr),
}

/// What people know an entry or a row by.
#[derive(PartialEq, Eq, Hash)]
struct Labels {
    name: SmolStr,
    symbol: SmolStr,
    is_row: bool,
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

/// Whether all versions can be read, and are those of a registry's file.
pub fn is_registry_file(sides: Sides<&Folder>, name: &Path) -> bool {
    let file_name = name.file_name().and_then(|own| own.to_str());
    let is_known = |side: &&Folder| side.entries().next().is_some() || is_lone_manifest(side);
    !sides.iter().any(|side| side.files().any(File::is_opaque))
        && (file_name.and_then(TableName::of_path).is_some() || sides.iter().any(is_known))
}

pub fn identity_clashes(sides: Sides<&Folder>) -> Vec<IdentityClash> {
    let Sides { base, ours, theirs } = sides.map(labels_by_key);
    let mut clashes = Vec::new();
    for (side, other) in [(&ours, &theirs), (&theirs, &ours)] {
        for (key, new) in side.iter().filter(|(key, new)| other.get(key) != Some(new)) {
            let is_other_thing =
                |old: &&Labels| old.is_row && old.name != new.name && old.symbol != new.symbol;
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
        FxHashSet::from_iter(added.map(|(_, labels)| labels))
    });
    let twice = by_us.intersection(&by_them);
    clashes.extend(twice.map(|own| IdentityClash::AddedTwice(own.name.clone())));
    clashes
}

fn labels_by_key(folder: &Folder) -> FxHashMap<ElementKey, Labels> {
    let elements = Elements::of(&folder.entries, &Default::default());
    let labelled = elements
        .iter()
        .filter_map(|own| Some((own.key.clone(), Labels::of(own)?)));
    labelled.collect()
}

impl Labels {
    fn of(element: &Element<'_>) -> Option<Self> {
        let record = &element.slot.record;
        let [name, symbol] = match &record.entry {
            Ok(entry) => [Field::Name, Field::Symbol].map(|field| entry.text(field).into()),
            Err(_) => {
                let row = record.json()?;
                ["name", "symbol"].map(|key| SmolStr::from(row[key].as_str().unwrap_or_default()))
            }
        };
        let (name, is_row) = (SmolStr::from(name.to_lowercase()), element.row.is_some());
        (!name.is_empty()).then_some(Self {
            name,
            symbol,
            is_row,
        })
    }
}

impl fmt::Display for IdentityClash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reassigned { old, new } => {
                write!(f, "one side has given the id of “{old}” to “{new}”")
            }
            Self::AddedTwice(name) => write!(f, "each side has added “{name}”"),
        }
    }
}
