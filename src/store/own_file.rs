//! The program's own files: JSON objects that carry a format version.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};
use tempfile::NamedTempFile;

use super::held_open::patiently;

/// A type that is stored in a file of its own.
pub trait Versioned: Serialize + DeserializeOwned {
    /// Raised, with a migration in [`parse`], whenever an older program could not read the new form.
    const FORMAT: u32;
}

#[derive(Serialize)]
struct Stamped<'a, T> {
    format: u32,
    #[serde(flatten)]
    content: &'a T,
}

#[derive(Deserialize)]
struct Stamp {
    format: u32,
}

/// Where this user's settings, recovery files and receipts of saves are kept.
pub fn data_folder() -> Option<PathBuf> {
    if cfg!(test) {
        return Some(std::env::temp_dir().join("mlayer-workbench-tests"));
    }
    let folders = directories::ProjectDirs::from("", "", "mlayer-workbench")?;
    Some(folders.data_local_dir().into())
}

pub fn read<T: Versioned>(path: &Path) -> io::Result<T> {
    parse(&fs::read(path)?)
}

/// Fails with [`io::ErrorKind::Unsupported`] if a newer version of the program wrote the file.
pub fn parse<T: Versioned>(bytes: &[u8]) -> io::Result<T> {
    let Stamp { format } = serde_json::from_slice(bytes)?;
    if format > T::FORMAT {
        return Err(io::Error::new(
            io::ErrorKind::Unsupported,
            format!("format {format} needs a newer version of this program"),
        ));
    }
    Ok(serde_json::from_slice(bytes)?)
}

/// The members of a damaged file that can still be read, and defaults for the rest.
pub fn salvage<T: Versioned + Default>(bytes: &[u8]) -> T {
    let text = super::Encoding::decode_any(bytes);
    // A file that was cut short is whole up to the start of one of its members.
    let beginnings = text
        .rmatch_indices(",\n  \"")
        .map(|(at, _)| format!("{}}}", &text[..at]));
    let mut attempts = [text.to_string()].into_iter().chain(beginnings);
    let members = attempts.find_map(|text| serde_json::from_str(&text).ok());
    let mut members: Map<String, Json> = members.unwrap_or_default();
    let parse = |members: Map<_, _>| {
        serde_json::from_slice::<T>(Json::Object(members).to_string().as_bytes())
    };
    members.retain(|key, value| parse(Map::from_iter([(key.clone(), value.clone())])).is_ok());
    parse(members).unwrap_or_default()
}

pub fn write<T: Versioned>(path: &Path, content: &T) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let bytes = to_bytes(content)?;
    write_atomically(path, |file| file.write_all(&bytes))
}

pub fn to_bytes<T: Versioned>(content: &T) -> io::Result<Vec<u8>> {
    Ok(serde_json::to_vec_pretty(&Stamped {
        format: T::FORMAT,
        content,
    })?)
}

/// Writes a file that appears whole or not at all, with the permissions of the one that it
/// replaces.
pub fn write_atomically<T, E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut fs::File) -> Result<T, E>,
) -> Result<T, E> {
    let path = &fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    if path.exists() && !path.is_file() {
        return fill(&mut fs::File::create(path)?);
    }
    let mut staged = stage_beside(path)?;
    let result = fill(staged.as_file_mut())?;
    put_in_place(staged, path)?;
    Ok(result)
}

fn stage_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".mlayer")
        .make_in(path.parent().unwrap_or(path), |path| {
            fs::File::create_new(path)
        })
}

fn put_in_place(staged: NamedTempFile, path: &Path) -> io::Result<()> {
    if let Ok(metadata) = path.metadata() {
        staged.as_file().set_permissions(metadata.permissions())?;
    }
    staged.as_file().sync_all()?;
    let mut staged = staged.into_temp_path();
    patiently(|| fs::rename(&staged, path))?;
    staged.disable_cleanup(true);
    Ok(())
}
