//! A small part of the built-in registry, for the tests that are not about its size or its units.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use serde_json::Value as Json;
use tempfile::TempDir;

use super::{builtin, files, folder_with};

type Files = BTreeMap<PathBuf, Vec<u8>>;

/// A topic is a file of references, without its extension. Every excerpt has these.
const TOPICS: [&str; 5] = ["si_base", "si_prefixed", "length", "mass", "temperature"];

static WHOLE: LazyLock<Files> = LazyLock::new(|| files(&builtin()));
static ENTRIES: LazyLock<BTreeMap<&Path, Vec<Json>>> = LazyLock::new(|| {
    let parse = |bytes: &[u8]| serde_json::from_slice(bytes).unwrap();
    let files = WHOLE.iter();
    files.map(|(path, bytes)| (&**path, parse(bytes))).collect()
});

/// The base units, and those of length, mass and temperature, with every entry that needs no other
/// unit. A file that keeps all of its entries keeps its bytes.
pub fn excerpt_of_builtin() -> TempDir {
    static FILES: LazyLock<Files> = LazyLock::new(|| excerpt(&[]));
    folder_with(&FILES)
}

/// The same, with the units of further topics.
pub fn excerpt_with(topics: &[&str]) -> TempDir {
    folder_with(&excerpt(topics))
}

fn excerpt(further_topics: &[&str]) -> Files {
    let is_wanted = |path: &Path| {
        let mut topics = TOPICS.iter().chain(further_topics);
        !path.starts_with("references") || topics.any(|topic| path.file_stem().unwrap() == *topic)
    };
    let mut kept: BTreeMap<_, Vec<_>> = ENTRIES
        .iter()
        .filter(|(path, _)| is_wanted(path))
        .map(|(&path, entries)| (path, entries.iter().collect()))
        .collect();
    while drop_broken_entries(&mut kept) {}
    kept.retain(|_, entries| !entries.is_empty());
    let file = |(path, entries): (&Path, Vec<&Json>)| {
        let bytes = if entries.len() == ENTRIES[path].len() {
            WHOLE[path].clone()
        } else {
            serde_json::to_vec_pretty(&entries).unwrap()
        };
        (path.to_owned(), bytes)
    };
    kept.into_iter().map(file).collect()
}

/// Drops the entries with a link that leads nowhere, and says whether there were any.
fn drop_broken_entries(files: &mut BTreeMap<&Path, Vec<&Json>>) -> bool {
    let entries = files.values().flatten().copied();
    let names: BTreeSet<_> = entries
        .filter_map(|entry| entry["uid"][0].as_str())
        .collect();
    let mut has_dropped = false;
    for entries in files.values_mut() {
        let count = entries.len();
        entries.retain(|entry| links_only_to(&names, entry));
        has_dropped |= entries.len() < count;
    }
    has_dropped
}

/// A link is a name and a UUID.
fn links_only_to(names: &BTreeSet<&str>, value: &Json) -> bool {
    match value {
        Json::Array(items) => match &items[..] {
            [Json::String(name), Json::Number(_)] => names.contains(name.as_str()),
            items => items.iter().all(|item| links_only_to(names, item)),
        },
        Json::Object(members) => members.values().all(|own| links_only_to(names, own)),
        _ => true,
    }
}
