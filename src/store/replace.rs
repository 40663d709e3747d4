//! Replacing one file so that it is always whole, and stays so if the power fails.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::held_open::patiently;

/// Called before each step that touches the disk, so that tests can fail or stop a save there.
pub type Checkpoint<'a> = &'a mut dyn FnMut() -> io::Result<()>;

/// Replaces or removes a file, keeping its permissions and any symbolic link to it.
pub fn replace(target: &Path, bytes: Option<&[u8]>, checkpoint: Checkpoint<'_>) -> io::Result<()> {
    checkpoint()?;
    let Some(bytes) = bytes else {
        return patiently(|| fs::remove_file(target));
    };
    remove_leftover(target);
    let target = resolved(target);
    let folder = target.parent().unwrap_or(&target);
    let staging = staging_path(&target);
    fs::create_dir_all(folder)?;
    write_synced(&staging, bytes)?;
    if let Ok(metadata) = target.metadata() {
        fs::set_permissions(&staging, metadata.permissions())?;
    }
    checkpoint()?;
    patiently(|| fs::rename(&staging, &target))?;
    sync_folder(folder);
    Ok(())
}

/// Removes what an unfinished [`replace`] of this file left beside it, if anything.
pub fn remove_leftover(target: &Path) {
    let _ = fs::remove_file(staging_path(&resolved(target)));
}

/// Where a symbolic link leads; any other path as it is.
pub fn resolved(path: &Path) -> PathBuf {
    if path.is_symlink() {
        fs::canonicalize(path).unwrap_or_else(|_| path.into())
    } else {
        path.into()
    }
}

pub fn write_synced(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::create(path)?;
    file.write_all(bytes)?;
    file.sync_all()
}

/// Makes renames within a folder durable, on the systems that allow asking for it.
pub fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

fn staging_path(target: &Path) -> PathBuf {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    target.with_file_name(format!(".{name}.mlayer-new"))
}
