//! The registry that is part of the program.

use std::sync::LazyLock;

use super::codec::Depth;
use super::scan::Trust;
use super::{Folder, embedded};
use crate::model::{EntryId, Kind, Registry};

pub fn folder() -> &'static Folder {
    // A test validates these files, which spares every start of the program from doing so.
    static FOLDER: LazyLock<Folder> =
        LazyLock::new(|| Folder::from_concept(embedded::files(), Trust::Trusted));
    &FOLDER
}

/// Whether a folder is the built-in registry itself, unedited. A copy read from disk is not.
pub fn is_itself(candidate: &Folder) -> bool {
    candidate.entries.is_clone_of(&folder().entries)
        && candidate.register.is_none()
        && candidate.upstream.is_none()
        && candidate.irregularities().is_empty()
}

/// The registry without its files and its documentation, for a process that only converts.
pub fn index_for_converting() -> Registry {
    let entries = Kind::ALL
        .into_iter()
        .flat_map(|kind| embedded::entries(kind, Depth::ForConverting));
    Registry::new(
        (0..).map(EntryId).zip(entries),
        embedded::standard_tables,
        None,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_unedited_clone_is_the_registry_itself() {
        let mut clone = folder().clone();
        assert!(is_itself(&clone));

        clone.entries.remove(&[EntryId(0)].into());
        assert!(!is_itself(&clone));

        let read_again = Folder::from_concept(embedded::files(), Trust::Trusted);
        assert!(!is_itself(&read_again));
    }
}
