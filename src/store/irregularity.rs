//! What lies in a registry's folder that whoever relies on the registry should know of.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::PathBuf;

use super::layout::{folders_above, is_json, kind_of_folder, stays_inside};
use super::survey::Survey;
use crate::counted;

/// The most other files and folders that are searched for entries, nearest first.
const SEARCHED_NAMES: usize = 5000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Irregularity {
    /// Entries in a folder that the layout does not have, or in a lone file beside its folders.
    UnreadEntries {
        path: String,
        files: usize,
    },
    OutsideLink {
        path: String,
        target: PathBuf,
    },
    /// The journal of a save that this user cannot be shown to have made here.
    ForeignJournal {
        path: String,
        /// The registry's files that it claims to have replaced.
        replaced: Vec<String>,
    },
}

impl Irregularity {
    /// All but the journals, which a revision has none of.
    pub(super) fn found_by(survey: &Survey<'_>) -> Vec<Self> {
        let links = survey.outward_links().map(|link| Self::OutsideLink {
            path: link.path.clone(),
            target: link.real.clone(),
        });
        unread_entries(survey).chain(links).collect()
    }

    pub fn path(&self) -> &str {
        match self {
            Self::UnreadEntries { path, .. }
            | Self::OutsideLink { path, .. }
            | Self::ForeignJournal { path, .. } => path,
        }
    }
}

fn unread_entries(survey: &Survey<'_>) -> impl Iterator<Item = Irregularity> {
    let mut files = survey.surroundings(SEARCHED_NAMES, &stays_inside).files;
    files.retain(|(path, real)| is_json(path) && survey.holds_entries(real));
    let nested = nested_registries(files.iter().map(|(path, _)| path.as_str()));
    let mut counts = BTreeMap::<String, usize>::new();
    for (path, _) in &files {
        if !folders_above(path).any(|folder| nested.contains(folder)) {
            let holder = folders_above(path).last().unwrap_or(path);
            *counts.entry(holder.into()).or_default() += 1;
        }
    }
    counts
        .into_iter()
        .map(|(path, files)| Irregularity::UnreadEntries { path, files })
}

/// The folders that are registries of their own, as a copy or a test's sample is.
fn nested_registries<'a>(paths: impl Iterator<Item = &'a str>) -> BTreeSet<&'a str> {
    let mut kinds = BTreeMap::<_, BTreeSet<_>>::new();
    for path in paths {
        for folder in folders_above(path) {
            let kind = kind_of_folder(&path[folder.len() + 1..]);
            kinds.entry(folder).or_default().extend(kind);
        }
    }
    kinds.retain(|_, kinds| kinds.len() > 2);
    kinds.into_keys().collect()
}

impl fmt::Display for Irregularity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnreadEntries { path, .. } if is_json(path) => {
                f.write_str("its entries are not read, because the layout has no such file")
            }
            Self::UnreadEntries { files, .. } => write!(
                f,
                "the entries in its {} are not read, because the layout has no folder of this name",
                counted(*files, "file")
            ),
            Self::OutsideLink { target, .. } => write!(
                f,
                "this link leads out of the registry, so {} is read and saved in its place",
                target.display()
            ),
            Self::ForeignJournal { replaced, .. } if replaced.is_empty() => f.write_str(
                "an unfinished save that is not known to be yours left this behind, with nothing \
                 in it to restore",
            ),
            Self::ForeignJournal { replaced, .. } => write!(
                f,
                "an unfinished save that is not known to be yours claims to have changed {}; the \
                 files are read as they are",
                replaced.join(", ")
            ),
        }
    }
}
