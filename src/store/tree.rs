//! Folders and files to read a registry from: those on disk, or those of a revision.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub const MAX_FILE_BYTES: u64 = 256 << 20;
/// Enough of a file to tell what kind of thing it holds.
const START_BYTES: u64 = 16 << 10;

/// A *real* path is absolute, and passes through no link.
pub trait FileTree {
    /// The names in a folder, which is given by its real path.
    fn names(&self, folder: &Path) -> io::Result<Vec<OsString>>;

    /// What a name within a real folder leads to.
    fn follow(&self, path: &Path) -> io::Result<Destination>;

    fn read(&self, file: &Path) -> io::Result<Vec<u8>>;

    /// The first bytes of a file, or more.
    fn start(&self, file: &Path) -> io::Result<Vec<u8>> {
        self.read(file)
    }
}

pub struct Destination {
    pub real: PathBuf,
    pub is_folder: bool,
}

pub struct Disk;

impl FileTree for Disk {
    fn names(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        fs::read_dir(folder)?
            .map(|child| Ok(child?.file_name()))
            .collect()
    }

    fn follow(&self, path: &Path) -> io::Result<Destination> {
        let real = if path.symlink_metadata()?.is_symlink() {
            fs::canonicalize(path)?
        } else {
            path.to_owned()
        };
        Ok(Destination {
            is_folder: real.is_dir(),
            real,
        })
    }

    fn read(&self, file: &Path) -> io::Result<Vec<u8>> {
        refuse_too_large(regular_size(file)?)?;
        fs::read(file)
    }

    fn start(&self, file: &Path) -> io::Result<Vec<u8>> {
        regular_size(file)?;
        let mut bytes = Vec::new();
        fs::File::open(file)?
            .take(START_BYTES)
            .read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

pub fn refuse_too_large(size: u64) -> io::Result<()> {
    if size > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(io::Error::other(format!(
            "it is larger than the limit of {limit} MB"
        )));
    }
    Ok(())
}

/// Reading a pipe or a device might never end.
fn regular_size(file: &Path) -> io::Result<u64> {
    let metadata = fs::metadata(file)?;
    if metadata.is_file() {
        Ok(metadata.len())
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}
