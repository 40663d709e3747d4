//! Letting one program at a time change a folder or a file.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use same_file::Handle;

use super::held_open::patiently;

const PATIENCE: Duration = Duration::from_secs(30);
const RETRY_INTERVAL: Duration = Duration::from_millis(5);

/// A locked file that exists for as long as this does. The lock dies with its process, so a file
/// that a crash has left behind holds nobody up.
pub struct Lock {
    path: PathBuf,
    _held: Handle,
}

impl Lock {
    /// Waits for any other holder.
    pub fn take(path: &Path) -> io::Result<Self> {
        let start = Instant::now();
        loop {
            // Windows refuses the name of a removed file until its last reader has closed it.
            if let Some(lock) = patiently(|| Self::try_once(path))? {
                return Ok(lock);
            }
            if start.elapsed() > PATIENCE {
                return Err(io::Error::new(
                    io::ErrorKind::TimedOut,
                    "another program is saving here, and has not finished",
                ));
            }
            std::thread::sleep(RETRY_INTERVAL);
        }
    }

    fn try_once(path: &Path) -> io::Result<Option<Self>> {
        let file = match File::create_new(path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => match reopen(path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
                opened => opened?,
            },
            created => created?,
        };
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) => return Err(error),
        }
        // The last holder may have removed the file between its opening and its locking.
        let held = Handle::from_file(file)?;
        if !Handle::from_path(path).is_ok_and(|present| present == held) {
            return Ok(None);
        }
        Ok(Some(Self {
            path: path.into(),
            _held: held,
        }))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

fn reopen(path: &Path) -> io::Result<File> {
    if !path.symlink_metadata()?.is_file() {
        return Err(io::Error::other(
            "something that is not a lock has this name; remove it",
        ));
    }
    // A network drive locks only what is open for writing, which another user's file cannot be.
    let for_writing = OpenOptions::new().write(true).open(path);
    for_writing.or_else(|_| File::open(path))
}
