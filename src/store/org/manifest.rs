//! The manifest, which gives the number of rows and the SHA-256 hash of each table.

use std::fmt;
use std::sync::Arc;

use serde_json::Value as Json;
use sha2::{Digest, Sha256};

use crate::store::file_set::FileSet;
use crate::store::scan::count_lines;
use crate::store::table_name::{MANIFEST, TableName};
use crate::store::{File, Record, StoreError};

/// Where the manifest is not true of one table, or of all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ManifestMismatch {
    pub path: String,
    pub line: usize,
    pub untruth: Untruth,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Untruth {
    Missing {
        table: String,
    },
    NoTables,
    Rows {
        table: String,
        listed: u64,
        actual: u64,
    },
    Hash {
        table: String,
    },
    Total {
        listed: u64,
        actual: u64,
    },
}

pub fn is_manifest(path: &str) -> bool {
    path.eq_ignore_ascii_case(MANIFEST)
}

pub fn mismatches(files: &FileSet) -> Vec<ManifestMismatch> {
    let Some((path, record, manifest)) = find(files) else {
        return Vec::new();
    };
    let at = |keys: &[&str], untruth| {
        let start = record
            .with_node(|node| Some(node.at(keys)?.range().start))
            .flatten();
        ManifestMismatch {
            path: path.into(),
            line: 1 + count_lines(&record.text()[..start.unwrap_or(0)]),
            untruth,
        }
    };
    let mut found = Vec::new();
    let is_of_2026 = files.file(TableName::AspectScales.file()).is_some();
    if is_of_2026
        && manifest["collections"]
            .as_object()
            .is_none_or(|listed| listed.is_empty())
    {
        found.push(at(&[], Untruth::NoTables));
    }
    for (name, listing) in manifest["collections"].as_object().into_iter().flatten() {
        if let Some(untruth) = examine(files, listing) {
            found.push(at(&["collections", name], untruth));
        }
    }
    if let Some(listed) = manifest["summary"]["total_rows"].as_u64()
        && let actual = total_rows(&manifest)
        && listed != actual
        && found.is_empty()
    {
        found.push(at(
            &["summary", "total_rows"],
            Untruth::Total { listed, actual },
        ));
    }
    found
}

/// Makes the manifest true of the tables whose paths are `chosen`.
pub fn renew(files: &mut FileSet, chosen: impl Fn(&str) -> bool) -> Result<(), StoreError> {
    let Some((path, _, old)) = find(files) else {
        return Ok(());
    };
    let (path, mut manifest) = (path.to_owned(), old.clone());
    let listings = manifest
        .get_mut("collections")
        .and_then(Json::as_object_mut);
    for listing in listings.into_iter().flat_map(|own| own.values_mut()) {
        let table =
            table_of(files, listing).filter(|own| chosen(&own.path) && own.fault().is_none());
        let Some(table) = table else { continue };
        if let Some(count) = listing.get_mut("row_count") {
            *count = table.slots().len().into();
        }
        if let Some(hash) = listing
            .get_mut("sha256")
            .filter(|own| !is_hash_of(own, table))
        {
            *hash = sha256(&with_line_feeds(table)).into();
        }
    }
    let total = total_rows(&manifest);
    if let Some(listed) = manifest.pointer_mut("/summary/total_rows") {
        *listed = total.into();
    }
    if manifest != old {
        for slot in &mut files.entries_mut(&path)?.slots {
            slot.record = Arc::new(Record::from_text(&slot.record.lay_out(&manifest, ""))?);
        }
    }
    Ok(())
}

impl ManifestMismatch {
    /// Whether writing the manifest anew mends it.
    pub fn is_renewable(&self) -> bool {
        !matches!(self.untruth, Untruth::Missing { .. } | Untruth::NoTables)
    }
}

fn find(files: &FileSet) -> Option<(&str, &Record, Json)> {
    let file = files
        .files()
        .find(|file| is_manifest(&file.path) && file.is_lone_object())?;
    let (_, record) = file.records().next()?;
    Some((&file.path, record, record.json()?))
}

fn file_name(listing: &Json) -> Option<&str> {
    listing["file"].as_str()?.rsplit('/').next()
}

fn table_of<'a>(files: &'a FileSet, listing: &Json) -> Option<&'a File> {
    let name = file_name(listing)?;
    files
        .files()
        .find(|file| file.path.eq_ignore_ascii_case(name))
}

/// A table that cannot be read, or that the layout does not have, is passed over.
fn examine(files: &FileSet, listing: &Json) -> Option<Untruth> {
    let table = file_name(listing)?.to_owned();
    TableName::of_path(&table)?;
    let Some(file) = table_of(files, listing) else {
        return Some(Untruth::Missing { table });
    };
    let actual = file.slots().len() as u64;
    match listing["row_count"].as_u64() {
        _ if file.fault().is_some() => None,
        Some(listed) if listed != actual => Some(Untruth::Rows {
            table,
            listed,
            actual,
        }),
        _ if is_hash_of(listing.get("sha256")?, file) => None,
        _ => Some(Untruth::Hash { table }),
    }
}

fn total_rows(manifest: &Json) -> u64 {
    let listings = manifest["collections"].as_object().into_iter().flatten();
    listings
        .filter_map(|(_, own)| own["row_count"].as_u64())
        .fold(0, u64::saturating_add)
}

/// Git may have checked the file out with other line ends than it stores.
fn is_hash_of(listed: &Json, file: &File) -> bool {
    let is_of = |bytes: &[u8]| {
        listed
            .as_str()
            .is_some_and(|own| own.eq_ignore_ascii_case(&sha256(bytes)))
    };
    let bytes = file.bytes().unwrap_or_default();
    is_of(&bytes) || bytes.contains(&b'\r') && is_of(&with_line_feeds(file))
}

fn with_line_feeds(file: &File) -> Vec<u8> {
    crate::store::with_line_feeds(&file.bytes().unwrap_or_default())
}

fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

impl fmt::Display for ManifestMismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.untruth {
            Untruth::Missing { table } => write!(f, "it lists {table}, which is not there"),
            Untruth::NoTables => f.write_str("it lists no tables"),
            Untruth::Rows {
                table,
                listed,
                actual,
            } => {
                write!(
                    f,
                    "it gives the number of rows in {table} as {listed}, but it is {actual}"
                )
            }
            Untruth::Hash { table } => {
                write!(
                    f,
                    "its SHA-256 hash is not that of {table}, so the table has changed since"
                )
            }
            Untruth::Total { listed, actual } => {
                write!(
                    f,
                    "it gives the number of all rows as {listed}, but it is {actual}"
                )
            }
        }
    }
}
