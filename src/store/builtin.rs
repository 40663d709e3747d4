//! The registry that is embedded in the program.

use std::sync::{Arc, LazyLock};

use include_dir::{Dir, include_dir};

use super::{Folder, RawFile, kind_of_folder};
use crate::model::{Entry, Kind};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/registry");

/// The built-in registry.
pub fn folder() -> &'static Folder {
    static FOLDER: LazyLock<Folder> = LazyLock::new(|| read(|_| true));
    &FOLDER
}

/// The built-in entries of the kinds that every registry needs.
pub fn standard_tables() -> &'static [Arc<Entry>] {
    static TABLES: LazyLock<Vec<Arc<Entry>>> =
        LazyLock::new(|| read(Kind::has_standard_table).entries().map(|(_, entry)| entry.clone()).collect());
    &TABLES
}

fn read(is_wanted: fn(Kind) -> bool) -> Folder {
    let raw = FILES.dirs().flat_map(Dir::files).map(|file| RawFile {
        path: file.path().to_string_lossy().replace('\\', "/"),
        bytes: Ok(file.contents().into()),
    });
    // A test validates these files, which spares every start of the program from doing so.
    Folder::from_concept(raw.filter(|file| kind_of_folder(&file.path).is_some_and(is_wanted)).collect(), true)
}
