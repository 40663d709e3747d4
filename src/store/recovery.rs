//! Unsaved edits, kept in the user's data folder in case the program does not end well.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::encoding::{bytes_as_text, text_as_bytes};
use super::own_file::{self, Versioned};
use super::{Folder, is_registry_path};

/// The edited files of one registry.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unsaved {
    pub root: PathBuf,
    files: Vec<UnsavedFile>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct UnsavedFile {
    path: String,
    /// A digest of the bytes that the edits were made to.
    base: Option<String>,
    /// Those bytes, for merging the edits with a later change. Release 1 did not keep them.
    #[serde(default)]
    base_content: Option<String>,
    /// One character, U+0000 to U+00FF, for each byte, so that any encoding survives.
    content: Option<String>,
}

/// A registry as the window had it.
pub struct Revived {
    /// What the edits were made to.
    pub saved: Folder,
    pub edited: Folder,
    /// The files that have changed on disk since, and whose earlier bytes are not known. They are
    /// left out of `saved`, so that a merge keeps whatever either side has.
    pub without_base: Vec<String>,
}

impl Versioned for Unsaved {
    const FORMAT: u32 = 1;
}

impl Unsaved {
    pub fn capture(root: &Path, saved: &Folder, edited: &Folder) -> Self {
        let file = |path: String| {
            let text = |folder: &Folder| Some(bytes_as_text(&folder.bytes(&path)?));
            UnsavedFile {
                base: digest(saved, &path),
                base_content: text(saved),
                content: text(edited),
                path,
            }
        };
        Self {
            root: root.into(),
            files: edited
                .differing_paths(saved)
                .into_iter()
                .map(file)
                .collect(),
        }
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.path.as_str())
    }

    /// `on_disk` is the registry as it is now.
    pub fn revive(&self, on_disk: &Folder) -> Revived {
        let (mut saved, mut without_base) = (on_disk.clone(), Vec::new());
        let files = || {
            self.files
                .iter()
                .filter(|file| is_registry_path(&file.path))
        };
        let bytes = |text: &Option<String>| text.as_deref().map(text_as_bytes);
        for file in files().filter(|file| digest(on_disk, &file.path) != file.base) {
            saved.put_file(&file.path, bytes(&file.base_content).as_deref());
            if file.base.is_some() && file.base_content.is_none() {
                without_base.push(file.path.clone());
            }
        }
        let mut edited = saved.clone();
        for file in files() {
            edited.put_file(&file.path, bytes(&file.content).as_deref());
        }
        Revived {
            saved,
            edited,
            without_base,
        }
    }
}

fn digest(folder: &Folder, path: &str) -> Option<String> {
    Some(Uuid::new_v5(&Uuid::NAMESPACE_OID, &folder.bytes(path)?).to_string())
}

/// One window's recovery file. A lock, which dies with the process, marks it as in use.
#[derive(Debug)]
pub struct RecoveryFile {
    path: PathBuf,
    lock: Option<File>,
}

/// Edits that a window left behind, and the file that holds them until it is cleared.
#[derive(Debug)]
pub struct Abandoned {
    pub file: RecoveryFile,
    pub unsaved: Unsaved,
}

impl RecoveryFile {
    pub fn new(data_folder: &Path) -> Self {
        Self {
            path: data_folder
                .join("recovery")
                .join(format!("{}.json", Uuid::new_v4())),
            lock: None,
        }
    }

    /// The edits that windows which are no longer running left behind.
    pub fn abandoned(data_folder: &Path) -> Vec<Abandoned> {
        let paths = fs::read_dir(data_folder.join("recovery"))
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let claim = |path: PathBuf| {
            let unsaved = own_file::read(&path).ok()?;
            let mut file = Self { path, lock: None };
            file.claim().ok()?;
            Some(Abandoned { file, unsaved })
        };
        paths
            .filter(|path| {
                path.extension()
                    .is_some_and(|extension| extension == "json")
            })
            .filter_map(claim)
            .collect()
    }

    pub fn keep(&mut self, unsaved: &Unsaved) -> io::Result<()> {
        if unsaved.files.is_empty() {
            self.clear();
            return Ok(());
        }
        self.claim()?;
        own_file::write(&self.path, unsaved)
    }

    pub fn clear(&mut self) {
        let _ = fs::remove_file(&self.path);
        self.lock = None;
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }

    fn claim(&mut self) -> io::Result<()> {
        if self.lock.is_none() {
            fs::create_dir_all(self.path.parent().unwrap_or(&self.path))?;
            let file = File::create(self.path.with_extension("lock"))?;
            file.try_lock()?;
            self.lock = Some(file);
        }
        Ok(())
    }
}
