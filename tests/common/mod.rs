//! What the integration tests share: registries on disk, git, and the command line.

// Each test program uses a part of this module.
#![allow(dead_code, unused_imports)]

mod excerpt;
mod git;
pub mod program;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

pub use excerpt::{excerpt_of_builtin, excerpt_with};
pub use git::git;
use tempfile::TempDir;

/// A file or folder of the corpus of published registries, which `MLAYER_CORPUS` names.
pub fn corpus(name: &str) -> PathBuf {
    let folder = std::env::var_os("MLAYER_CORPUS").expect("MLAYER_CORPUS should name the corpus");
    let path = Path::new(&folder).join(name);
    assert!(path.exists(), "the corpus lacks {}", path.display());
    path
}

/// The bytes of every file below a folder, apart from git's own.
pub fn files(root: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    let mut pending = vec![root.to_owned()];
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(children) => pending.extend(
                children
                    .map(|child| child.unwrap().path())
                    .filter(|path| !path.ends_with(".git")),
            ),
            Err(_) => {
                let bytes = fs::read(&path).unwrap();
                found.insert(path.strip_prefix(root).unwrap().to_owned(), bytes);
            }
        }
    }
    found
}

pub fn copy_of(root: &Path) -> TempDir {
    folder_with(&files(root))
}

pub fn copy_of_builtin() -> TempDir {
    copy_of(&builtin())
}

fn builtin() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("registry")
}

fn folder_with(files: &BTreeMap<PathBuf, Vec<u8>>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, bytes) in files {
        fs::create_dir_all(folder.path().join(path).parent().unwrap()).unwrap();
        fs::write(folder.path().join(path), bytes).unwrap();
    }
    folder
}

/// A small register in the mlayer.org layout of this year, whose atmosphere is ten times too large.
pub fn small_register(year: u32) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/register-{year}"))
}

/// A repository that holds a register in `source/json`, as the public one does.
pub fn repository_of(register: &Path) -> TempDir {
    let repository = tempfile::tempdir().unwrap();
    let tables = repository.path().join("source/json");
    fs::create_dir_all(&tables).unwrap();
    for (path, bytes) in files(register) {
        fs::write(tables.join(path), bytes).unwrap();
    }
    commit_all(repository.path());
    repository
}

pub fn clone_of(repository: &Path) -> TempDir {
    let clone = tempfile::tempdir().unwrap();
    git(
        clone.path(),
        &["clone", "-q", repository.to_str().unwrap(), "."],
    );
    clone
}

pub fn replace_in(root: &Path, file: &str, old: &str, new: &str) {
    let text = fs::read_to_string(root.join(file)).unwrap();
    assert!(text.contains(old), "{file} lacks {old}");
    fs::write(root.join(file), text.replacen(old, new, 1)).unwrap();
}

pub fn commit_all(root: &Path) {
    for arguments in [
        &["init", "-q"][..],
        &["add", "."],
        &["commit", "-qm", "The starting point"],
    ] {
        git(root, arguments);
    }
}
