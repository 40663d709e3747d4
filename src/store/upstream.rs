//! Where a registry came from, with a snapshot of that registry as it then was.
//!
//! It is one file, so that it is saved, undone and recovered with the entries, and so that git
//! cannot change the line ends within the snapshot, which patches are made against.

use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::encoding::{bytes_as_text, text_as_bytes};
use super::own_file::{self, Versioned};
use super::paths::{UPSTREAM_FILE, is_registry_path, stays_inside};
use super::{Folder, RawFile, StoreError};

#[derive(Clone, Debug)]
pub struct Upstream {
    pub source: UpstreamSource,
    /// Its folder within its repository, which the paths of a patch start with. It ends in a
    /// slash, unless it is empty.
    pub place: String,
    pub snapshot: Folder,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum UpstreamSource {
    BuiltIn,
    Folder(PathBuf),
}

#[derive(Serialize, Deserialize)]
struct UpstreamFile {
    source: UpstreamSource,
    place: String,
    files: Vec<SnapshotFile>,
}

#[derive(Serialize, Deserialize)]
struct SnapshotFile {
    path: String,
    /// Set if the file is not UTF-8. Each character, U+0000 to U+00FF, then stands for one byte.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_bytes: bool,
    /// Each with its end.
    lines: Vec<String>,
}

impl Versioned for UpstreamFile {
    const FORMAT: u32 = 1;
}

impl Upstream {
    /// None if the registry has no upstream. This takes as long as opening a registry.
    pub fn of(folder: &Folder) -> Result<Option<Self>, StoreError> {
        let Some(file) = folder.upstream_file() else {
            return Ok(None);
        };
        let unreadable = |reason: String| StoreError::BadUpstream(reason);
        if let Some(fault) = file.fault() {
            return Err(unreadable(fault.message.clone()));
        }
        let text = super::Encoding::decode_any(&file.bytes().unwrap_or_default()).into_owned();
        let stored: UpstreamFile =
            own_file::parse(text.as_bytes()).map_err(|error| unreadable(error.to_string()))?;
        if stored
            .place
            .strip_suffix('/')
            .map_or(!stored.place.is_empty(), |place| !stays_inside(place))
        {
            return Err(unreadable(format!(
                "“{}” is no folder within a repository",
                stored.place
            )));
        }
        let files = stored
            .files
            .into_iter()
            .filter(|own| is_registry_path(&own.path));
        Ok(Some(Self {
            source: stored.source,
            place: stored.place,
            snapshot: Folder::from_raw(files.map(SnapshotFile::into_raw).collect())
                .without_upstream(),
        }))
    }

    /// Makes this the upstream of a registry.
    pub fn record_in(&self, folder: &mut Folder) -> Result<(), StoreError> {
        let snapshot = self.snapshot.without_upstream();
        let files = snapshot
            .own_files()
            .filter_map(|file| Some(SnapshotFile::new(&file.path, file.bytes()?)));
        let stored = UpstreamFile {
            source: self.source.clone(),
            place: self.place.clone(),
            files: files.collect(),
        };
        let mut bytes = own_file::to_bytes(&stored)
            .map_err(|error| StoreError::BadUpstream(error.to_string()))?;
        bytes.push(b'\n');
        let is_same = |old: Vec<u8>| super::with_line_feeds(&old) == bytes;
        if !folder.bytes(UPSTREAM_FILE).is_some_and(is_same) {
            folder.put_file(UPSTREAM_FILE, Some(&bytes));
        }
        Ok(())
    }
}

impl SnapshotFile {
    fn new(path: &str, bytes: Vec<u8>) -> Self {
        let (text, is_bytes) = match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => (bytes_as_text(error.as_bytes()), true),
        };
        Self {
            path: path.into(),
            is_bytes,
            lines: text.split_inclusive('\n').map(Into::into).collect(),
        }
    }

    fn into_raw(self) -> RawFile {
        let text = self.lines.concat();
        let bytes = if self.is_bytes {
            text_as_bytes(&text)
        } else {
            text.into_bytes()
        };
        RawFile {
            path: self.path,
            bytes: Ok(bytes.into()),
        }
    }
}

impl fmt::Display for UpstreamSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn => f.write_str("the built-in registry"),
            Self::Folder(path) => path.display().fmt(f),
        }
    }
}
