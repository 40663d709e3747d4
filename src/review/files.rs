//! An account of every file that differs, whether or not an entry shows it.

use std::collections::{BTreeMap, BTreeSet};

use super::age::Both;
use super::change::{Change, ChangeType};
use super::snapshot::{FileRole, Holding, Places, Stored};
use crate::edit::Version;
use crate::sorting::Arrange;
use crate::store::{Folder, canonical_rows, is_carried, with_line_feeds};

pub struct FileChange {
    pub path: String,
    pub change_type: ChangeType,
    pub account: Account,
    /// Its path in the old side's repository.
    pub(super) place: String,
    /// None if a patch cannot carry the file. A side that lacks the file has no bytes.
    pub(super) contents: Option<Both<Option<Vec<u8>>>>,
}

/// What a file's difference amounts to, the most worrying first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Account {
    /// One side of it, or of an element in it, cannot be read as entries.
    Unreadable,
    /// It holds entries or rows that the program does not read.
    UnreadRows {
        only_adds: bool,
    },
    OtherJson,
    /// The review's changes tell of it.
    Entries,
    /// It is a manifest, or a table whose rows are parts of entries, and differs in nothing else.
    Supporting,
    OtherFile,
    /// The same content in another layout or order, or with links that follow a rename.
    Respelled,
    LineEnds,
}

impl Account {
    /// Whether the content differs in a way that no change tells of.
    pub fn is_unexplained(self) -> bool {
        self < Self::Entries
    }
}

/// The files that differ. Their accounts are still to be [settled](explain).
pub fn differences(
    versions: Both<&Version>,
    mut files: Both<BTreeMap<String, Holding>>,
    places: &Places,
) -> Vec<FileChange> {
    let unreadable = unreadable_differences(versions);
    let paths: BTreeSet<_> = files.old.keys().chain(files.new.keys()).cloned().collect();
    let mut differing = Vec::new();
    for path in paths {
        let holdings = Both::from_fn(|age| files[age].remove(&path));
        let contents = Both::from_fn(|age| holdings[age].as_ref().map(|own| &own.content));
        if !contents.differ() {
            continue;
        }
        let account = match account(versions, &path, &holdings) {
            Account::LineEnds => Account::LineEnds,
            _ if unreadable.contains(&path) => Account::Unreadable,
            account => account,
        };
        differing.push(FileChange {
            change_type: match contents {
                Both { old: None, .. } => ChangeType::Added,
                Both { new: None, .. } => ChangeType::Removed,
                _ => ChangeType::Changed,
            },
            account,
            place: places.of_path(&path),
            contents: holdings.map(bytes_or_absent).zip(),
            path,
        });
    }
    differing
}

/// Marks the files that hold a changed entry, and puts the most worrying first.
pub fn explain(files: &mut [FileChange], versions: Both<&Version>, changes: &[Change]) {
    let mut with_changes = BTreeSet::new();
    for (age, &id) in changes.iter().flat_map(|change| change.entry.present()) {
        let folder = &versions[age].folder;
        with_changes.extend(folder.own_path(id));
    }
    for file in files.iter_mut() {
        if file.account == Account::Respelled && with_changes.contains(file.path.as_str()) {
            file.account = Account::Entries;
        }
    }
    files.arrange_by_key(|file| file.account);
}

fn account(versions: Both<&Version>, path: &str, holdings: &Both<Option<Holding>>) -> Account {
    let bytes = Both::from_fn(|age| match &holdings[age].as_ref()?.content {
        Stored::Bytes(bytes) => Some(bytes.as_slice()),
        _ => None,
    });
    if bytes
        .zip()
        .is_some_and(|bytes| !bytes.map(with_line_feeds).differ())
    {
        return Account::LineEnds;
    }
    let is_translation = versions
        .map(|version| version.folder.layout().is_tables())
        .differ();
    let unread = versions.map(|version| version.folder.unread_rows(path));
    let is_carried = is_carried(path) || unread.present().next().is_some();
    if let Some(rows) = unread.zip() {
        let is_respelled = bytes
            .zip()
            .is_some_and(|bytes| !bytes.map(canonical_rows).differ());
        return match rows.differ() {
            true => unread_rows(Some(rows)),
            false if is_respelled => Account::Respelled,
            false => Account::Supporting,
        };
    }
    let role = match holdings.present().map(|(_, holding)| holding.role).min() {
        _ if is_carried && is_translation => return Account::Respelled,
        _ if is_carried => FileRole::UnreadEntries,
        Some(FileRole::Registry) => return Account::Respelled,
        Some(FileRole::Other) | None => return Account::OtherFile,
        Some(role) => role,
    };
    let rows = Both::from_fn(|age| match holdings[age] {
        Some(_) => canonical_rows(bytes[age]?),
        None => Some(Vec::new()),
    });
    match rows.zip() {
        Some(rows) if !rows.differ() && bytes.zip().is_some() => Account::Respelled,
        _ if role == FileRole::OtherJson => Account::OtherJson,
        rows => unread_rows(rows),
    }
}

/// The rows are sorted. None if they could not be read.
fn unread_rows(rows: Option<Both<Vec<String>>>) -> Account {
    Account::UnreadRows {
        only_adds: rows
            .is_some_and(|Both { old, new }| old.iter().all(|row| new.binary_search(row).is_ok())),
    }
}

/// None if the file is there, but its bytes are not.
fn bytes_or_absent(holding: Option<Holding>) -> Option<Option<Vec<u8>>> {
    match holding.map(|holding| holding.content) {
        None => Some(None),
        Some(Stored::Bytes(bytes)) => Some(Some(bytes)),
        Some(Stored::Digest(_) | Stored::Unknown) => None,
    }
}

/// The files that differ in something that is not a readable entry.
fn unreadable_differences(versions: Both<&Version>) -> BTreeSet<String> {
    let parts = versions.map(|version| unreadable_parts(&version.folder));
    let differing = parts.old.symmetric_difference(&parts.new);
    differing.map(|(path, _)| (*path).to_owned()).collect()
}

/// The path and the content of each file, and each element of a file, that could not be read.
fn unreadable_parts(folder: &Folder) -> BTreeSet<(&str, Vec<u8>)> {
    let mut parts = BTreeSet::new();
    for file in folder.own_files().filter(|file| file.fault().is_some()) {
        parts.insert((file.path.as_str(), file.bytes().unwrap_or_default()));
    }
    for file in folder.files() {
        for (_, record) in file.records().filter(|(_, record)| record.entry.is_err()) {
            let text = record.text().as_bytes();
            let content = canonical_rows(text).map_or(text.into(), |rows| rows.concat().into());
            parts.insert((file.path.as_str(), content));
        }
    }
    parts
}
