//! Why a registry could not be opened, changed or saved.

use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("{}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    #[error(
        "{} holds no registry. Expected a folder with the subfolders aspects, references, scales \
         and conversion (the concept layout), or with the files units.json and scales.json (the \
         mlayer.org layout)",
        .0.display()
    )]
    NoRegistry(PathBuf),
    #[error(
        "{} holds several registries; open one of them: {}",
        folder.display(),
        roots.join(", ")
    )]
    SeveralRegistries { folder: PathBuf, roots: Vec<String> },
    #[error("{} is not empty; choose a new or empty folder", .0.display())]
    NotEmpty(PathBuf),
    #[error("changed on disk since it was opened, and not overwritten: {}", .0.join(", "))]
    ChangedOnDisk(Vec<String>),
    #[error("{} cannot be locked against other savers: {cause}", path.display())]
    NotLocked { path: PathBuf, cause: io::Error },
    #[error("“{path}” cannot be used: {reason}")]
    BadPath { path: String, reason: &'static str },
    #[error("the record of this registry's upstream, in .mlayer-upstream, cannot be used: {0}")]
    BadUpstream(String),
    #[error("{}:{line}: {reason}; an upstream has to be readable in full", path.display())]
    UnreadableUpstream {
        path: PathBuf,
        line: usize,
        reason: String,
    },
    #[error("{}:{line}: {reason}; an upstream has to agree with its manifest", path.display())]
    UntrueManifest {
        path: PathBuf,
        line: usize,
        reason: String,
    },
    #[error(
        "the upstream lacks {0}, as an incomplete copy would; if there are to be no such entries, \
         leave a file with an empty list in their place"
    )]
    IncompleteUpstream(String),
    #[error("this registry has no upstream")]
    NoUpstream,
    #[error("a registry cannot be its own upstream")]
    OwnUpstream,
    /// The layout cannot hold an edit.
    #[error("{0}")]
    NoPlace(String),
    #[error("{0}")]
    BadEdit(String),
}

/// Names the file that an I/O error is about.
pub trait AtPath<T> {
    fn at(self, path: &Path) -> Result<T, StoreError>;
}

impl<T> AtPath<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T, StoreError> {
        self.map_err(|source| StoreError::Io {
            path: path.into(),
            source,
        })
    }
}
