//! The settings' file, which every window of one user shares.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fs, io};

use super::Settings;
use crate::store::{Lock, own_file};

/// Clones stand for the same window.
#[derive(Clone)]
pub struct SettingsFile {
    path: PathBuf,
    /// This window's settings when it last read or wrote them. What it has changed since is all
    /// that it writes, so that it undoes nothing that another window has stored.
    base: Arc<Mutex<Settings>>,
}

enum OnDisk {
    Absent,
    Sound(Settings),
    /// With what could be rescued.
    Damaged(Settings),
}

impl SettingsFile {
    /// Nothing on disk is changed. Where the file cannot be read, the defaults apply.
    pub fn load(data_folder: &Path) -> (Self, Settings) {
        let path = data_folder.join("settings.json");
        let settings = match read(&path) {
            Ok(OnDisk::Sound(settings) | OnDisk::Damaged(settings)) => settings,
            Ok(OnDisk::Absent) | Err(_) => Settings::default(),
        };
        let base = Arc::new(Mutex::new(settings.clone()));
        (Self { path, base }, settings)
    }

    /// Adds this window's changes to the file. One that cannot be read is never written over.
    ///
    /// If the file was damaged, this returns where a copy of it is kept.
    pub fn store(&self, settings: &Settings) -> io::Result<Option<PathBuf>> {
        let mut base = self.base.lock().unwrap_or_else(PoisonError::into_inner);
        fs::create_dir_all(self.path.parent().unwrap_or(&self.path))?;
        let _lock = Lock::take(&self.path.with_extension("lock"))?;
        let (theirs, copy) = match read(&self.path)? {
            OnDisk::Sound(theirs) => (theirs, None),
            OnDisk::Absent => (base.clone(), None),
            OnDisk::Damaged(rescued) => {
                // What this window still knows makes up for what the file has lost.
                (
                    base.merged(&Settings::default(), rescued),
                    Some(self.keep_copy()?),
                )
            }
        };
        own_file::write(&self.path, &settings.merged(&base, theirs))?;
        base.clone_from(settings);
        Ok(copy)
    }

    fn keep_copy(&self) -> io::Result<PathBuf> {
        let mut copy = self.path.with_extension("damaged.json");
        for number in 2.. {
            if !copy.exists() {
                break;
            }
            copy = self.path.with_extension(format!("damaged-{number}.json"));
        }
        fs::copy(&self.path, &copy)?;
        Ok(copy)
    }
}

fn read(path: &Path) -> io::Result<OnDisk> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return Ok(OnDisk::Absent);
        }
        read => read?,
    };
    match own_file::parse(&bytes) {
        Ok(settings) => Ok(OnDisk::Sound(settings)),
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Err(error),
        Err(_) => Ok(OnDisk::Damaged(own_file::salvage(&bytes))),
    }
}
