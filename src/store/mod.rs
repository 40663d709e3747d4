//! Folders and files: layouts, lossless edits and safe saving.
//!
//! The text of each file is the truth. Entries are read from it, an edit rewrites only the part of
//! it that changed, and saving writes it back. JSON goes no further than this module.

pub mod builtin;
mod codec;
pub mod disk;
mod embedded;
mod encoding;
mod error;
mod export;
mod file;
mod flaw;
mod folder;
mod irregularity;
mod journal;
mod layout;
mod location;
mod locator;
mod lock;
mod omission;
mod org;
pub mod own_file;
mod record;
pub mod recovery;
mod replace;
mod rewrite;
mod rows;
pub mod save;
mod scan;
pub mod spreadsheet;
pub mod survey;
pub mod table;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_saving;
pub mod tree;

pub use encoding::Encoding;
pub use error::{AtPath, StoreError};
pub use export::{ExportNote, export};
pub use file::{File, FileFault, RawFile};
pub use flaw::{Flaw, FlawKind, NotAnEntry};
pub use folder::Folder;
pub use irregularity::Irregularity;
pub use journal::Journal;
pub use layout::{
    folder_of, folders_above, is_json, is_registry_path, kind_of_folder, stays_inside,
    validate_new_path,
};
pub use location::Location;
pub use locator::Locator;
pub use lock::Lock;
pub use omission::warnings;
pub use record::{Draft, KeyValue, Record};
pub use rows::canonical_rows;

/// What the user is told when opening has undone their save.
pub const UNDONE_SAVE: &str = "your last save was cut short, and has been undone";
