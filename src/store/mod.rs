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
mod journal;
mod layout;
mod location;
mod locator;
mod org;
pub mod own_file;
mod record;
pub mod recovery;
mod replace;
mod rewrite;
pub mod save;
mod scan;
pub mod spreadsheet;
pub mod table;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_saving;

pub use encoding::Encoding;
pub use error::{AtPath, StoreError};
pub use export::export;
pub use file::{File, FileFault, RawFile};
pub use flaw::{Flaw, FlawKind, NotAnEntry};
pub use folder::Folder;
pub use layout::{folder_of, is_registry_path, kind_of_folder, validate_new_path};
pub use location::Location;
pub use locator::Locator;
pub use record::{Draft, KeyValue, Record};
