//! The folder in which a save keeps the old and new bytes of its files until it is complete.
//!
//! Anyone can put such a folder into a registry. A save therefore also leaves a [`Receipt`] in the
//! user's data folder, and only a journal that matches one is obeyed. The receipt covers the
//! registry's other files too: once someone has built on a half-saved registry, undoing the save
//! unasked could undo their work.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::own_file::{self, Versioned};
use super::paths::{below, is_registry_path};
use super::replace::remove_leftover;
use super::survey::Survey;
use super::tree::{Disk, FileTree};
use super::{AtPath, StoreError};
use crate::sorting::Arrange;

/// How the name of every journal starts. In release 1 it was the whole name.
const NAME: &str = ".mlayer-save";

pub struct Journal {
    root: PathBuf,
    pub name: String,
}

/// What a save writes. While this exists, the save has not happened.
#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub paths: Vec<String>,
    /// The folders that the save makes, outermost first.
    pub new_folders: Vec<String>,
}

/// Says that this user began a save with this content, in this registry.
#[derive(Serialize, Deserialize)]
struct Receipt {
    root: String,
    digest: String,
}

pub(super) enum JournalState {
    /// This user's save has not touched the registry yet, or has replaced every file.
    OwnUnsealed,
    OwnSealed(Manifest),
    Foreign,
}

/// The two copies that a journal has of each file.
#[derive(Clone, Copy)]
pub(super) enum SaveSide {
    Old,
    New,
}

/// What has become of the files that a journal names.
#[derive(Default)]
pub struct Claims {
    pub replaced: Vec<ReplacedFile>,
    /// Those that hold neither their old nor their new bytes.
    pub changed_since: Vec<String>,
    /// Whether some still hold their old bytes.
    has_untouched: bool,
}

/// A file that an unfinished save has already replaced.
pub struct ReplacedFile {
    pub path: String,
    /// None if the save made the file.
    pub old_bytes: Option<Vec<u8>>,
}

impl Versioned for Manifest {
    const FORMAT: u32 = 1;
}

impl Versioned for Receipt {
    const FORMAT: u32 = 1;
}

impl Journal {
    /// One that is not on disk yet.
    pub(super) fn fresh(root: &Path) -> Self {
        Self {
            root: root.into(),
            name: format!("{NAME}-{}", Uuid::new_v4().simple()),
        }
    }

    pub(super) fn all(root: &Path) -> Vec<Self> {
        let mut names = Disk.names(root).unwrap_or_default();
        names.arrange();
        let journal = |name: std::ffi::OsString| {
            Some(Self {
                root: root.into(),
                name: name.into_string().ok()?,
            })
        };
        let journals = names.into_iter().filter_map(journal);
        journals
            .filter(|journal| is_name(&journal.name) && journal.exists())
            .collect()
    }

    /// The journals that are reported, and never obeyed.
    pub fn foreign(root: &Path) -> Vec<Self> {
        let mut journals = Self::all(root);
        journals.retain(|journal| matches!(journal.state(), JournalState::Foreign));
        journals
    }

    pub fn remove(&self) -> Result<(), StoreError> {
        let paths = self
            .manifest()
            .map(|manifest| manifest.paths)
            .unwrap_or_default();
        for path in paths.iter().filter(|path| is_registry_path(path)) {
            remove_leftover(&below(&self.root, path));
        }
        match fs::remove_dir_all(self.folder()) {
            Err(error) if self.exists() => return Err(error).at(&self.folder()),
            _ => {}
        }
        if let Some(receipt) = self.receipt_path() {
            let _ = fs::remove_file(receipt);
        }
        Ok(())
    }

    pub(super) fn folder(&self) -> PathBuf {
        self.root.join(&self.name)
    }

    pub(super) fn manifest_path(&self) -> PathBuf {
        self.folder().join("manifest.json")
    }

    /// The copy of the manifest's file at `index`.
    pub(super) fn copy_path(&self, index: usize, side: SaveSide) -> PathBuf {
        self.folder().join(match side {
            SaveSide::Old => format!("{index}.old"),
            SaveSide::New => format!("{index}.new"),
        })
    }

    /// Without a data folder to keep the receipt in, a save still works. If it is then cut short,
    /// its journal is foreign, and the user is asked.
    pub(super) fn keep_receipt(
        &self,
        manifest: &Manifest,
        copy: impl Fn(usize, SaveSide) -> Option<Vec<u8>>,
    ) {
        let receipt = Receipt {
            root: self.real_root(),
            digest: self.digest(manifest, copy),
        };
        if let Some(path) = self.receipt_path() {
            let _ = own_file::write(&path, &receipt);
        }
    }

    pub(super) fn state(&self) -> JournalState {
        let receipt = self
            .receipt_path()
            .map(|path| own_file::read::<Receipt>(&path));
        let receipt = match receipt {
            Some(Ok(receipt)) if receipt.root == self.real_root() => receipt,
            // Another window's save ended a moment ago.
            _ if !self.exists() => return JournalState::OwnUnsealed,
            _ => return JournalState::Foreign,
        };
        let copy = |index, side| read_plain(&self.copy_path(index, side)).ok();
        match self.manifest() {
            Ok(manifest) if self.digest(&manifest, copy) == receipt.digest => {
                match self.claims_of(&manifest) {
                    claims if !claims.changed_since.is_empty() => JournalState::Foreign,
                    claims if claims.has_untouched => JournalState::OwnSealed(manifest),
                    _ => JournalState::OwnUnsealed,
                }
            }
            _ if self.manifest_path().symlink_metadata().is_err() => JournalState::OwnUnsealed,
            _ => JournalState::Foreign,
        }
    }

    /// What the journal says of its save, whoever wrote it. None if its manifest cannot be read.
    pub fn claims(&self) -> Option<Claims> {
        match self.manifest() {
            Ok(manifest) => Some(self.claims_of(&manifest)),
            Err(error) => (error.kind() == io::ErrorKind::NotFound).then(Claims::default),
        }
    }

    pub(super) fn claims_of(&self, manifest: &Manifest) -> Claims {
        let mut claims = Claims::default();
        for (index, path) in manifest
            .paths
            .iter()
            .enumerate()
            .filter(|(_, own)| is_registry_path(own))
        {
            let copy = |side| read_plain(&self.copy_path(index, side)).ok();
            let (old_bytes, present) = (
                copy(SaveSide::Old),
                Disk.read(&below(&self.root, path)).ok(),
            );
            if present == old_bytes {
                claims.has_untouched = true;
            } else if present == copy(SaveSide::New) {
                let path = path.clone();
                claims.replaced.push(ReplacedFile { path, old_bytes });
            } else {
                claims.changed_since.push(path.clone());
            }
        }
        claims
    }

    /// Of the manifest, the copies, and every file of the registry that the save leaves alone.
    fn digest(
        &self,
        manifest: &Manifest,
        copy: impl Fn(usize, SaveSide) -> Option<Vec<u8>>,
    ) -> String {
        let mut digest = Uuid::new_v5(&Uuid::nil(), manifest.new_folders.join("\n").as_bytes());
        let mut add = |path: &str, bytes: Option<&[u8]>| {
            for part in [path.as_bytes()].into_iter().chain(bytes) {
                digest = Uuid::new_v5(&digest, part);
            }
        };
        for (index, path) in manifest.paths.iter().enumerate() {
            for side in [SaveSide::Old, SaveSide::New] {
                add(path, copy(index, side).as_deref());
            }
        }
        for file in Survey::new(&Disk, self.real_root().into()).read() {
            if !manifest.paths.contains(&file.path) {
                add(&file.path, file.bytes.as_deref().ok());
            }
        }
        digest.to_string()
    }

    fn exists(&self) -> bool {
        let metadata = self.folder().symlink_metadata();
        metadata.is_ok_and(|metadata| metadata.is_dir())
    }

    fn manifest(&self) -> io::Result<Manifest> {
        own_file::parse(&read_plain(&self.manifest_path())?)
    }

    pub(super) fn receipt_path(&self) -> Option<PathBuf> {
        let name = format!("{}.json", self.name.trim_start_matches('.'));
        Some(own_file::data_folder()?.join("saves").join(name))
    }

    fn real_root(&self) -> String {
        let real = fs::canonicalize(&self.root).unwrap_or_else(|_| self.root.clone());
        real.to_string_lossy().into_owned()
    }
}

fn is_name(name: &str) -> bool {
    let id = name.strip_prefix(NAME).map(|rest| rest.strip_prefix('-'));
    name == NAME || id.flatten().is_some_and(|id| Uuid::try_parse(id).is_ok())
}

/// A journal holds no links, and one that does could show any file on the machine.
fn read_plain(path: &Path) -> io::Result<Vec<u8>> {
    if path.is_symlink() {
        return Err(io::Error::other("it is a link"));
    }
    Disk.read(path)
}
