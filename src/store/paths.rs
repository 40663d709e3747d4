//! Which paths a registry's files may have. Within a registry, `/` parts them on every system.

use std::path::{Component, Path, PathBuf, Prefix};

use super::StoreError;
use super::concept::kind_of_folder;
use super::table_name::{MANIFEST, TableName};

/// Where a registry remembers its upstream. Other programs pass over a hidden folder.
pub const UPSTREAM_FOLDER: &str = ".mlayer-upstream";
pub const UPSTREAM_FILE: &str = ".mlayer-upstream/upstream.json";

/// Whether a path within a registry is one of its own files, in any layout.
pub fn is_registry_path(path: &str) -> bool {
    let is_placed = kind_of_folder(path).is_some() && path.contains('/');
    let is_table = TableName::of_path(path).is_some() || path.eq_ignore_ascii_case(MANIFEST);
    path == UPSTREAM_FILE || is_json(path) && (is_placed || is_table) && stays_inside(path)
}

pub fn is_json(path: &str) -> bool {
    path.rsplit_once('.')
        .is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("json"))
}

/// Where a path within a registry is on disk, with the system's own separators.
pub fn below(root: &Path, path: &str) -> PathBuf {
    let mut place = root.to_owned();
    place.extend(path.split('/').filter(|part| !part.is_empty()));
    place
}

/// A real path without the `\\?\` that Windows puts before it, which people and git do not know.
pub fn familiar(real: &Path) -> PathBuf {
    let mut components = real.components();
    let Some(Component::Prefix(prefix)) = components.next() else {
        return real.into();
    };
    let start = match prefix.kind() {
        Prefix::VerbatimDisk(letter) => format!("{}:", char::from(letter)),
        Prefix::VerbatimUNC(server, share) => {
            format!(r"\\{}\{}", server.display(), share.display())
        }
        _ => return real.into(),
    };
    let mut path = PathBuf::from(start);
    path.extend(components);
    path
}

/// Whether two paths part ways at names that Windows and macOS take for one.
pub fn clash_in_case(first: &str, second: &str) -> bool {
    let mut pairs = first.split('/').zip(second.split('/'));
    pairs
        .find(|(first, second)| first != second)
        .is_some_and(|(first, second)| first.to_lowercase() == second.to_lowercase())
}

/// The folders on the way to a relative path, the outermost first.
pub fn folders_above(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at])
}

/// Whether a relative path is free of hidden parts, and so of `..`, and of anything that makes it
/// absolute.
pub fn stays_inside(path: &str) -> bool {
    let is_plain = |part: &str| {
        let mut components = Path::new(part).components();
        !part.starts_with('.')
            && matches!(
                (components.next(), components.next()),
                (Some(Component::Normal(_)), None)
            )
    };
    path.split('/').all(is_plain)
}

/// Refuses a name for a new file that would leave the registry, or fail on another operating
/// system.
pub fn validate_new_path(path: &str) -> Result<(), StoreError> {
    let reason = if !stays_inside(path) {
        "a file must stay inside the registry, and no part of its name may be empty or start with \
         a dot"
    } else if path.contains(|c: char| c.is_control() || r#"\:*?"<>|"#.contains(c)) {
        r#"Windows allows none of \ : * ? " < > | in a name; use / between folders"#
    } else if path.split('/').any(is_device) {
        "Windows keeps that name for a device, as it does CON, NUL, AUX and COM1"
    } else if path.split('/').any(|part| part.ends_with([' ', '.'])) {
        "Windows allows no name that ends in a space or a dot"
    } else if path.len() > 200 {
        "the name is too long for some operating systems"
    } else if kind_of_folder(path).is_none() || !is_registry_path(path) {
        "the name must start with one of the registry's folders, such as scales/, and end in .json"
    } else {
        return Ok(());
    };
    Err(StoreError::BadPath {
        path: path.into(),
        reason,
    })
}

/// Whatever follows a dot makes no difference to Windows.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    let stem = stem.trim_end_matches(' ').to_uppercase();
    let is_port_number = |c: char| c.is_ascii_digit() || "¹²³".contains(c);
    ["CON", "CONIN$", "CONOUT$", "PRN", "AUX", "NUL"].contains(&stem.as_str())
        || matches!(stem.strip_suffix(is_port_number), Some("COM" | "LPT"))
}
