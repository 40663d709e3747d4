//! Which paths a registry's files may have.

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

/// The folders on the way to a relative path, the outermost first.
pub fn folders_above(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at])
}

/// Whether a relative path is free of hidden parts, and so of `..`, and of anything that makes it
/// absolute.
pub fn stays_inside(path: &str) -> bool {
    let is_plain = |part: &str| {
        let mut components = std::path::Path::new(part).components();
        !part.starts_with('.')
            && matches!(
                (components.next(), components.next()),
                (Some(std::path::Component::Normal(_)), None)
            )
    };
    path.split('/').all(is_plain)
}

/// Refuses a name for a new file that would leave the registry, or fail on another operating
/// system.
pub fn validate_new_path(path: &str) -> Result<(), StoreError> {
    let is_device = |part: &str| {
        let stem = part.split('.').next().unwrap_or_default().to_uppercase();
        let is_numbered = stem.len() == 4 && stem.ends_with(|c: char| c.is_ascii_digit());
        ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str())
            || (is_numbered && (stem.starts_with("COM") || stem.starts_with("LPT")))
    };
    let reason = if !stays_inside(path) {
        "a file must stay inside the registry, and no part of its name may be empty or start with \
         a dot"
    } else if path.contains(|c: char| c.is_control() || r#"\:*?"<>|"#.contains(c))
        || path.split('/').any(is_device)
        || path.len() > 200
    {
        "the name is not allowed on every operating system"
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
