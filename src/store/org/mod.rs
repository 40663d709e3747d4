//! The mlayer.org layout: ten flat tables, read by translating them to the concept layout.

mod cells;
mod python;
mod scales;
mod table;
mod translate;

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;
pub use table::SourceRows;
use table::Table;

use super::scan::Scanned;
use super::{File, FileFault, RawFile, file};

pub const CARRYING_FOLDER: &str = "mlayer_org/";
/// The tables whose rows are not entries. They travel whole, in a folder that nothing else reads.
const CARRIED_TABLES: [&str; 3] = ["dimensions.json", "functions.json", "scaletypes.json"];

/// What ties translated entries to the files that they came from.
#[derive(Debug)]
pub struct Import {
    pub originals: Vec<Arc<File>>,
    /// For each translated file, where each of its entries came from.
    pub source_rows: FxHashMap<String, Vec<SourceRows>>,
}

/// Whether these paths, relative to a folder, make it a registry in this layout.
pub fn is_layout<'a>(paths: impl Iterator<Item = &'a str>) -> bool {
    paths
        .filter(|path| {
            path.eq_ignore_ascii_case("units.json") || path.eq_ignore_ascii_case("scales.json")
        })
        .count()
        >= 2
}

/// The tables as files of the concept layout.
pub fn import(mut raw: Vec<RawFile>) -> (Vec<RawFile>, Import) {
    raw.retain(|file| !file.path.contains('/'));
    let texts: Vec<_> = raw.iter().map(text_of).collect();
    let scans: Vec<Result<Scanned<'_>, FileFault>> = texts
        .iter()
        .map(|text| scan(text.as_ref().map_err(FileFault::clone)?))
        .collect();
    let table = |name: &str| {
        let found = raw
            .iter()
            .zip(&scans)
            .find(|(file, _)| file.path.eq_ignore_ascii_case(name));
        found
            .and_then(|(file, scan)| Some(Table::new(&file.path, scan.as_ref().ok()?.root())))
            .unwrap_or_default()
    };
    let translated = translate::translate(&table);

    let faults: Vec<_> = scans.into_iter().map(Result::err).collect();
    let mut originals = Vec::new();
    let mut files = Vec::new();
    for (file, fault) in raw.into_iter().zip(faults) {
        if file.bytes.is_ok()
            && (fault.is_some() || CARRIED_TABLES.contains(&file.path.to_lowercase().as_str()))
        {
            files.push(RawFile {
                path: format!("{CARRYING_FOLDER}{}", file.path),
                bytes: file.bytes.clone(),
            });
        }
        originals.push(Arc::new(File::opaque(file.path, file.bytes.ok(), fault)));
    }
    let mut source_rows = FxHashMap::default();
    for output in translated {
        source_rows.insert(output.path.to_owned(), output.source_rows);
        files.push(RawFile {
            path: output.path.into(),
            bytes: Ok(output.text.into_bytes().into()),
        });
    }
    (
        files,
        Import {
            originals,
            source_rows,
        },
    )
}

fn text_of(raw: &RawFile) -> Result<Cow<'_, str>, FileFault> {
    let (_encoding, text) = file::decode(raw.bytes.as_ref().map_err(FileFault::new)?)?;
    Ok(text)
}

fn scan(text: &str) -> Result<Scanned<'_>, FileFault> {
    let scanned = Scanned::checked(text)?;
    if scanned.root().is_array() && scanned.root().children().all(|row| row.is_object()) {
        Ok(scanned)
    } else {
        Err(FileFault::new("the table should be a list of objects"))
    }
}
