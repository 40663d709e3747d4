//! Writing a whole registry to a new folder.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::concept::{folder_of, kind_of_folder};
use super::held_open::patiently;
use super::paths::{below, familiar, is_registry_path, stays_inside};
use super::replace::{resolved, write_synced};
use super::survey::Surroundings;
use super::{AtPath, Folder, StoreError, disk};
use crate::model::Kind;

/// Where a copy is not simply what lay in the folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExportNote {
    CopiedFromOutside { path: String, target: PathBuf },
    LeftOut(String),
}

/// Writes a registry to a new or empty folder, with the other visible files that lie in `source`.
pub fn export(
    folder: &Folder,
    source: Option<&Path>,
    destination: &Path,
) -> Result<Vec<ExportNote>, StoreError> {
    let is_translation =
        !folder.layout().is_tables() && source.is_some_and(|own| disk::survey(own).is_org_layout);
    write(folder, source, destination, is_translation)
}

/// Writes a new registry in the concept layout.
pub fn create(folder: &Folder, destination: &Path) -> Result<(), StoreError> {
    write(folder, None, destination, true).map(drop)
}

/// The reference implementation needs each of its folders, even one that is empty.
fn write(
    folder: &Folder,
    source: Option<&Path>,
    destination: &Path,
    has_every_folder: bool,
) -> Result<Vec<ExportNote>, StoreError> {
    let destination = &resolved(&std::path::absolute(destination).at(destination)?);
    refuse_bad_destination(source, destination)?;
    let parent = destination.parent().unwrap_or(destination);
    fs::create_dir_all(parent).at(parent)?;
    // Built beside the destination and renamed into place, so that it appears whole or not at all.
    let workshop = tempfile::Builder::new()
        .prefix(".mlayer-export")
        .tempdir_in(parent)
        .at(parent)?;
    let staging = workshop.path().join("registry");
    fs::create_dir(&staging).at(destination)?;
    if has_every_folder {
        for kind in Kind::ALL.into_iter().filter(|kind| kind.is_classic()) {
            fs::create_dir_all(staging.join(folder_of(kind))).at(destination)?;
        }
    }
    let notes = match source {
        Some(source) => copy_other_files(folder, source, &staging)?,
        None => Vec::new(),
    };
    for file in folder.own_files() {
        if let Some(bytes) = file.bytes() {
            with_parents(&staging, &file.path)
                .and_then(|target| write_synced(&target, &bytes))
                .at(&below(destination, &file.path))?;
        }
    }
    move_into_place(&staging, destination).at(destination)?;
    Ok(notes)
}

fn refuse_bad_destination(source: Option<&Path>, destination: &Path) -> Result<(), StoreError> {
    if destination.exists() && fs::read_dir(destination).at(destination)?.next().is_some() {
        return Err(StoreError::NotEmpty(destination.into()));
    }
    let subfolder = source.and_then(|source| destination.strip_prefix(source).ok()?.iter().next());
    if subfolder
        .and_then(|name| kind_of_folder(name.to_str()?))
        .is_some()
    {
        return Err(StoreError::BadPath {
            path: destination.display().to_string(),
            reason: "a copy inside one of the registry's own folders would be read as part of it",
        });
    }
    Ok(())
}

/// Copies what `folder` does not hold the bytes of.
fn copy_other_files(
    folder: &Folder,
    source: &Path,
    staging: &Path,
) -> Result<Vec<ExportNote>, StoreError> {
    let survey = disk::survey(source);
    let Surroundings {
        mut files,
        mut unreached,
        ..
    } = survey.surroundings(usize::MAX, &stays_inside);
    // Beside the tables of an mlayer.org layout, these would be mixed up with its translation.
    let clashing = files.extract_if(.., |(path, _)| {
        survey.is_org_layout && !folder.layout().is_tables() && is_registry_path(path)
    });
    unreached.extend(clashing.map(|(path, _)| path));
    let unread = folder.own_files().filter(|file| !file.has_bytes());
    let unread: BTreeSet<_> = unread.map(|file| &file.path).collect();
    for found in &survey.files {
        if unread.contains(&found.path) {
            match &found.real {
                Ok(real) => files.push((found.path.clone(), real.clone())),
                Err(_) => unreached.push(found.path.clone()),
            }
        }
    }
    for (path, original) in files {
        if original.is_file() {
            let copy = |target| io::copy(&mut File::open(&original)?, &mut File::create(target)?);
            with_parents(staging, &path)
                .and_then(copy)
                .at(&familiar(&original))?;
        } else {
            unreached.push(path);
        }
    }
    let copied = survey
        .outward_links()
        .map(|link| ExportNote::CopiedFromOutside {
            path: link.path.clone(),
            target: familiar(&link.real),
        });
    Ok(copied
        .chain(unreached.into_iter().map(ExportNote::LeftOut))
        .collect())
}

fn with_parents(staging: &Path, path: &str) -> io::Result<PathBuf> {
    let target = below(staging, path);
    fs::create_dir_all(target.parent().unwrap_or(staging))?;
    Ok(target)
}

fn move_into_place(staging: &Path, destination: &Path) -> io::Result<()> {
    if !destination.exists() {
        return patiently(|| fs::rename(staging, destination));
    }
    // An existing folder keeps its identity: it may be a mount point, or a working directory.
    for part in fs::read_dir(staging)? {
        let part = part?;
        patiently(|| fs::rename(part.path(), destination.join(part.file_name())))?;
    }
    Ok(())
}

impl fmt::Display for ExportNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CopiedFromOutside { path, target } => write!(
                f,
                "{path} is a link, and was copied from outside the registry: {}",
                target.display()
            ),
            Self::LeftOut(path) => write!(
                f,
                "{path} was left out: it is a link to something that is not the registry's, or \
                 cannot be copied"
            ),
        }
    }
}
