//! Finding and reading a registry on disk. Nothing here writes.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::concept::{folder_of, kind_of_folder};
use super::journal::{Journal, JournalState, ReplacedFile};
use super::paths::is_registry_path;
use super::survey::{Found, Survey};
use super::table_name::are_tables;
use super::tree::{Disk, FileTree};
use super::{AtPath, Folder, Irregularity, RawFile, StoreError};
use crate::model::Kind;
use crate::sorting::Arrange;
/// How far below the chosen folder a registry is looked for.
const SEARCH_DEPTH: usize = 3;
/// The most folders of one depth that are looked into.
const SEARCH_WIDTH: usize = 2000;

/// The registry's own folder, given that, a folder above it, or a file or folder inside it.
pub fn find_root(chosen: &Path) -> Result<PathBuf, StoreError> {
    fs::metadata(chosen).at(chosen)?;
    let chosen = std::path::absolute(chosen).at(chosen)?;
    match &roots_at_or_below(&chosen)[..] {
        [] => root_above(&chosen).ok_or(StoreError::NoRegistry(chosen)),
        [root] => Ok(root.clone()),
        several => {
            let roots = several.iter().map(|root| relative(&chosen, root)).collect();
            Err(StoreError::SeveralRegistries {
                folder: chosen,
                roots,
            })
        }
    }
}

/// Reads the registry in `root`. If this user's save was cut short, this gives the files as they
/// were before it.
pub fn read(root: &Path) -> Folder {
    let (raw, irregularities) = read_raw(root);
    Folder::from_raw(raw).with_irregularities(irregularities)
}

/// The registry in `root`, unless it is byte for byte `known`, with the same irregularities.
pub fn read_if_changed(root: &Path, known: &Folder) -> Option<Folder> {
    let (raw, irregularities) = read_raw(root);
    let known_files: BTreeMap<_, _> = known.own_files().map(|file| (&file.path, file)).collect();
    let is_same = |file: &RawFile| {
        known_files
            .get(&file.path)
            .is_some_and(|known| known.bytes().as_deref() == file.bytes.as_deref().ok())
    };
    let is_gone = |path: &&String| raw.binary_search_by_key(path, |file| &file.path).is_err();
    if raw.iter().all(is_same)
        && !known_files.keys().any(is_gone)
        && irregularities == known.irregularities()
    {
        return None;
    }
    Some(Folder::from_raw(raw).with_irregularities(irregularities))
}

pub fn survey(root: &Path) -> Survey<'static> {
    Survey::new(
        &Disk,
        fs::canonicalize(root).unwrap_or_else(|_| root.into()),
    )
}

/// The registries that are nearest to the top.
fn roots_at_or_below(folder: &Path) -> Vec<PathBuf> {
    let mut level = vec![folder.to_owned()];
    for _ in 0..=SEARCH_DEPTH {
        let roots: Vec<_> = level
            .iter()
            .filter(|folder| is_root(folder))
            .cloned()
            .collect();
        if !roots.is_empty() {
            return roots;
        }
        let below = level.iter().flat_map(|folder| children(folder));
        level = below
            .filter(|path| path.is_dir())
            .take(SEARCH_WIDTH)
            .collect();
    }
    Vec::new()
}

fn root_above(path: &Path) -> Option<PathBuf> {
    let holds_path = |root: &&Path| {
        let inner = relative(root, path);
        (kind_of_folder(&inner).is_some() || is_registry_path(&inner)) && is_root(root)
    };
    path.ancestors()
        .skip(1)
        .find(holds_path)
        .map(Path::to_owned)
}

/// The files are ordered by path.
fn read_raw(root: &Path) -> (Vec<RawFile>, Vec<Irregularity>) {
    let survey = survey(root);
    let (mut raw, mut irregularities) = (survey.read(), Irregularity::found_by(&survey));
    for journal in Journal::all(root) {
        match journal.state() {
            JournalState::OwnUnsealed => {}
            JournalState::OwnSealed(manifest) => {
                irregularities.push(Irregularity::OwnJournal {
                    path: journal.name.clone(),
                });
                for ReplacedFile { path, old_bytes } in journal.claims_of(&manifest).replaced {
                    raw.retain(|file| file.path != path);
                    raw.extend(old_bytes.map(|bytes| RawFile {
                        path,
                        bytes: Ok(bytes.into()),
                    }));
                }
            }
            JournalState::Foreign => irregularities.push(Irregularity::of_foreign(&journal)),
        }
    }
    raw.arrange_by(|a, b| a.path.cmp(&b.path));
    (raw, irregularities)
}

/// The size and time of each file: cheap to take, and different after any change.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fingerprint {
    files: Vec<FileStamp>,
    /// All that the registry's own folder holds.
    names: Vec<OsString>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct FileStamp {
    path: String,
    size: Option<u64>,
    modified: Option<SystemTime>,
}

impl Fingerprint {
    pub fn of(root: &Path) -> Self {
        let stamp = |Found { path, real }| {
            let metadata = real.ok().and_then(|real| fs::metadata(real).ok());
            let size = metadata.as_ref().map(fs::Metadata::len);
            FileStamp {
                path,
                size,
                modified: metadata.and_then(|metadata| metadata.modified().ok()),
            }
        };
        let mut names = Disk.names(root).unwrap_or_default();
        names.arrange();
        Self {
            files: survey(root).files.into_iter().map(stamp).collect(),
            names,
        }
    }
}

fn is_root(folder: &Path) -> bool {
    let names: Vec<_> = children(folder)
        .iter()
        .map(|path| relative(folder, path))
        .collect();
    let classic = || {
        Kind::ALL
            .into_iter()
            .filter(|kind| kind.is_classic())
            .map(|kind| folder.join(folder_of(kind)))
    };
    let has_json = |inner: PathBuf| {
        children(&inner)
            .iter()
            .any(|path| is_registry_path(&relative(folder, path)))
    };
    are_tables(names.iter().map(String::as_str))
        || classic().any(has_json)
        || classic().filter(|inner| inner.is_dir()).count() > 2
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let visible = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .filter(|child| !child.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<_> = visible.map(|child| child.path()).collect();
    paths.arrange();
    paths
}

fn relative(root: &Path, path: &Path) -> String {
    let parts = path
        .strip_prefix(root)
        .unwrap_or(path)
        .iter()
        .map(|part| part.to_string_lossy());
    parts.collect::<Vec<_>>().join("/")
}
