//! Saving: all of the changed files or none of them, whatever goes wrong.
//!
//! A save first copies the old and new bytes of each file into a [`Journal`], and seals it with a
//! manifest. It then replaces the files one by one, each by a rename, and commits by deleting the
//! manifest. Until the last file is replaced the old bytes are the truth: this user's readers use them, and
//! the next writer puts them back. All of this happens under one lock on the registry.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, io};

use super::held_open::patiently;
use super::journal::{Journal, JournalState, Manifest, ReplacedFile, SaveSide};
use super::lock::Lock;
use super::paths::{below, folders_above, is_registry_path};
use super::replace::{Checkpoint, remove_leftover, replace, sync_folder, write_synced};
use super::tree::{Disk, FileTree};
use super::{AtPath, Folder, StoreError, disk, own_file};

const LOCK: &str = ".mlayer-lock";

/// Writes the files of `edited` that differ from `saved`, and returns their paths.
pub fn save(root: &Path, saved: &Folder, edited: &Folder) -> Result<Vec<String>, StoreError> {
    save_with(root, saved, edited, &mut || Ok(()))
}

/// The same for a caller that has held the lock since it read the registry.
pub fn save_under(
    lock: &Lock,
    root: &Path,
    saved: &Folder,
    edited: &Folder,
) -> Result<Vec<String>, StoreError> {
    save_locked(lock, root, saved, edited, &mut || Ok(()))
}

/// Keeps every other saver waiting until it is dropped.
pub fn lock(root: &Path) -> Result<Lock, StoreError> {
    let path = root.join(LOCK);
    Lock::take(&path).map_err(|cause| StoreError::NotLocked { path, cause })
}

/// Undoes this user's saves that were cut short, and says whether there was one. Without a journal
/// of the user's, nothing on disk is touched.
pub fn recover(root: &Path) -> Result<bool, StoreError> {
    let is_own = |journal: &Journal| !matches!(journal.state(), JournalState::Foreign);
    if !Journal::all(root).iter().any(is_own) {
        return Ok(false);
    }
    // Waits for a save that another window is in the middle of.
    undo_own_journals(root, &lock(root)?)
}

pub(super) fn save_with(
    root: &Path,
    saved: &Folder,
    edited: &Folder,
    checkpoint: Checkpoint<'_>,
) -> Result<Vec<String>, StoreError> {
    if edited.differing_paths(saved).is_empty() {
        return Ok(Vec::new());
    }
    save_locked(&lock(root)?, root, saved, edited, checkpoint)
}

fn save_locked(
    lock: &Lock,
    root: &Path,
    saved: &Folder,
    edited: &Folder,
    checkpoint: Checkpoint<'_>,
) -> Result<Vec<String>, StoreError> {
    edited.require_constraints()?;
    let paths = edited.differing_paths(saved);
    if paths.is_empty() {
        return Ok(paths);
    }
    undo_own_journals(root, lock)?;
    let save = Save {
        root,
        journal: Journal::fresh(root),
        saved,
        edited,
        manifest: Manifest {
            new_folders: missing_folders(root, &paths),
            paths,
        },
    };
    save.refuse_paths_outside()?;
    save.refuse_changes_by_others()?;
    for path in &save.manifest.paths {
        refuse_read_only(&below(root, path))?;
    }
    let outcome = save
        .write_journal(checkpoint)
        .and_then(|()| save.replace_files(checkpoint));
    sync_folder(&save.journal.folder());
    // What cannot be tidied or put back now is left to the next save or open. Readers allow for it.
    let _ = checkpoint();
    let is_unfinished = save.journal.manifest_path().exists();
    if !is_unfinished || roll_back(root, &save.journal, &save.manifest).is_ok() {
        let _ = save.journal.remove();
    }
    outcome.map(|()| save.manifest.paths)
}

struct Save<'a> {
    root: &'a Path,
    journal: Journal,
    saved: &'a Folder,
    edited: &'a Folder,
    manifest: Manifest,
}

impl Save<'_> {
    fn refuse_paths_outside(&self) -> Result<(), StoreError> {
        let survey = disk::survey(self.root);
        let refused = survey.files.iter().filter(|found| found.real.is_err());
        let refused: BTreeSet<_> = refused.map(|found| found.path.as_str()).collect();
        for path in &self.manifest.paths {
            let mut way = folders_above(path).chain([path.as_str()]);
            let reason = if !is_registry_path(path) {
                "it is not one of a registry's files"
            } else if way.any(|part| refused.contains(part)) {
                "the way to it is a link that is not followed, or a folder that cannot be read"
            } else {
                continue;
            };
            let path = path.clone();
            return Err(StoreError::BadPath { path, reason });
        }
        Ok(())
    }

    fn refuse_changes_by_others(&self) -> Result<(), StoreError> {
        let mut changed = Vec::new();
        for path in &self.manifest.paths {
            let target = below(self.root, path);
            let on_disk = match Disk.read(&target) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => None,
                read => Some(read.at(&target)?),
            };
            if on_disk != self.saved.bytes(path) {
                changed.push(path.clone());
            }
        }
        if changed.is_empty() {
            Ok(())
        } else {
            Err(StoreError::ChangedOnDisk(changed))
        }
    }

    fn write_journal(&self, checkpoint: Checkpoint<'_>) -> Result<(), StoreError> {
        let (journal, folder) = (&self.journal, self.journal.folder());
        journal.keep_receipt(&self.manifest, |index, side| self.bytes(index, side));
        checkpoint()
            .and_then(|()| fs::create_dir(&folder))
            .at(self.root)?;
        for (index, path) in self.manifest.paths.iter().enumerate() {
            for side in [SaveSide::Old, SaveSide::New] {
                if let Some(bytes) = self.bytes(index, side) {
                    checkpoint()
                        .and_then(|()| write_synced(&journal.copy_path(index, side), &bytes))
                        .at(&below(self.root, path))?;
                }
            }
        }
        checkpoint()
            .and_then(|()| own_file::write(&journal.manifest_path(), &self.manifest))
            .at(&folder)?;
        sync_folder(&folder);
        sync_folder(self.root);
        Ok(())
    }

    fn replace_files(&self, checkpoint: Checkpoint<'_>) -> Result<(), StoreError> {
        for path in &self.manifest.paths {
            let target = below(self.root, path);
            replace(&target, self.edited.bytes(path).as_deref(), checkpoint).at(&target)?;
        }
        checkpoint()
            .and_then(|()| patiently(|| fs::remove_file(self.journal.manifest_path())))
            .at(&self.journal.folder())
    }

    fn bytes(&self, index: usize, side: SaveSide) -> Option<Vec<u8>> {
        let folder = match side {
            SaveSide::Old => self.saved,
            SaveSide::New => self.edited,
        };
        folder.bytes(&self.manifest.paths[index])
    }
}

fn undo_own_journals(root: &Path, _: &Lock) -> Result<bool, StoreError> {
    let mut has_undone = false;
    for journal in Journal::all(root) {
        match journal.state() {
            JournalState::Foreign => continue,
            JournalState::OwnSealed(manifest) => {
                roll_back(root, &journal, &manifest)?;
                has_undone = true;
            }
            JournalState::OwnUnsealed => {}
        }
        journal.remove()?;
    }
    Ok(has_undone)
}

fn roll_back(root: &Path, journal: &Journal, manifest: &Manifest) -> Result<(), StoreError> {
    for ReplacedFile { path, old_bytes } in journal.claims_of(manifest).replaced {
        let target = below(root, &path);
        replace(&target, old_bytes.as_deref(), &mut || Ok(())).at(&target)?;
    }
    for path in &manifest.paths {
        remove_leftover(&below(root, path));
    }
    for folder in manifest.new_folders.iter().rev() {
        // This fails, as it should, if someone has put a file there since.
        let _ = fs::remove_dir(below(root, folder));
    }
    patiently(|| fs::remove_file(journal.manifest_path())).at(&journal.folder())
}

fn missing_folders(root: &Path, paths: &[String]) -> Vec<String> {
    let parents = paths.iter().flat_map(|path| folders_above(path));
    let missing: BTreeSet<_> = parents
        .filter(|folder| !below(root, folder).exists())
        .collect();
    missing.into_iter().map(Into::into).collect()
}

/// A rename would succeed on a read-only file, against the evident wish of whoever marked it.
fn refuse_read_only(target: &Path) -> Result<(), StoreError> {
    for path in target.ancestors().filter(|path| path.exists()).take(2) {
        // On Windows a folder's read-only attribute does not mean that it is protected.
        let can_be_protected = cfg!(unix) || path.is_file();
        if can_be_protected
            && path
                .metadata()
                .is_ok_and(|metadata| metadata.permissions().readonly())
        {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "it is read-only",
            ))
            .at(path);
        }
    }
    Ok(())
}

impl Folder {
    /// Gives the files the bytes that they had before a save, by its journal's account.
    pub fn restore_from(&mut self, journal: &Journal) {
        for file in journal.claims().unwrap_or_default().replaced {
            self.put_file(&file.path, file.old_bytes.as_deref());
        }
    }
}
