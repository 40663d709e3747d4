//! Folders and files: layouts, lossless edits and safe saving.
//!
//! The text of each file is the truth. Entries are read from it, an edit rewrites only the part of
//! it that changed, and saving writes it back. JSON goes no further than this module.

pub mod builtin;
mod codec;
mod columns;
mod concept;
pub mod disk;
mod draft;
mod embedded;
mod encoding;
mod error;
mod export;
mod file;
mod file_set;
mod flaw;
mod folder;
mod held_open;
mod irregularity;
mod journal;
mod layout;
mod line_diff;
pub mod loadable;
mod location;
mod locator;
mod lock;
pub mod merge;
mod omission;
mod org;
pub mod own_file;
mod paths;
mod record;
pub mod recovery;
mod replace;
mod rewrite;
mod row;
mod rows;
pub mod save;
mod scan;
pub mod spreadsheet;
pub mod survey;
pub mod table;
mod table_name;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_saving;
#[cfg(all(test, windows))]
mod tests_on_windows;
pub mod tree;
mod twins;
mod upstream;

pub use concept::{NO_ASPECT_FILE, folder_of, kind_of_folder};
pub use draft::Draft;
pub use encoding::{Encoding, with_line_feeds};
pub use error::{AtPath, StoreError};
pub use export::{ExportNote, create, export};
pub use file::{File, FileFault, RawFile};
pub use flaw::{Flaw, FlawKind, NotAnEntry};
pub use folder::Folder;
pub use irregularity::Irregularity;
pub use journal::Journal;
pub use layout::{Layout, Provision};
pub use line_diff::diff_lines;
pub use location::Location;
pub use locator::Locator;
pub use lock::Lock;
pub use omission::warnings;
pub use org::{Loss, ManifestMismatch, Spread, is_carried};
pub use paths::{
    UPSTREAM_FILE, below, familiar, folders_above, is_json, is_registry_path, stays_inside,
    validate_new_path,
};
pub use record::{KeyValue, Record};
pub use rows::canonical_rows;
pub use upstream::{Upstream, UpstreamSource};

/// What the user is told when opening has undone their save.
pub const UNDONE_SAVE: &str = "your last save was cut short, and has been undone";
