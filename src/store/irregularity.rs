//! What lies in a registry's folder that whoever relies on the registry should know of.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::PathBuf;

use super::concept::kind_of_folder;
use super::journal::Journal;
use super::paths::{familiar, folders_above, is_json, stays_inside};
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
    /// This user's save was cut short, and the files are read as they were before it.
    OwnJournal {
        path: String,
    },
    /// The journal of a save that this user cannot be shown to have made here, or that someone has
    /// built on since.
    ForeignJournal {
        path: String,
        /// The registry's files that it claims to have replaced.
        replaced: Vec<String>,
        changed_since: Vec<String>,
    },
    UnreadableJournal {
        path: String,
    },
}

impl Irregularity {
    /// All but the journals, which a revision has none of.
    pub(super) fn found_by(survey: &Survey<'_>) -> Vec<Self> {
        let links = survey.outward_links().map(|link| Self::OutsideLink {
            path: link.path.clone(),
            target: familiar(&link.real),
        });
        unread_entries(survey).chain(links).collect()
    }

    pub(super) fn of_foreign(journal: &Journal) -> Self {
        let path = journal.name.clone();
        match journal.claims() {
            Some(claims) => Self::ForeignJournal {
                path,
                replaced: claims.replaced.into_iter().map(|file| file.path).collect(),
                changed_since: claims.changed_since,
            },
            None => Self::UnreadableJournal { path },
        }
    }

    /// Whether it is a journal that the user has to decide about.
    pub fn awaits_decision(&self) -> bool {
        matches!(
            self,
            Self::ForeignJournal { .. } | Self::UnreadableJournal { .. }
        )
    }

    pub fn path(&self) -> &str {
        match self {
            Self::UnreadEntries { path, .. }
            | Self::OutsideLink { path, .. }
            | Self::OwnJournal { path }
            | Self::UnreadableJournal { path }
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
            Self::OwnJournal { .. } => f.write_str(
                "your last save was cut short, so the files on disk are half saved; they are read \
                 as they were before it, and the next edit puts them back",
            ),
            Self::UnreadableJournal { .. } => f.write_str(
                "an unfinished save left this behind, and its manifest cannot be read; its files \
                 ending in .old are the contents from before that save",
            ),
            Self::ForeignJournal {
                replaced,
                changed_since,
                ..
            } => {
                f.write_str("an unfinished save is not known to be yours, or has been built on; ")?;
                match replaced.is_empty() {
                    true => f.write_str("there is nothing in it to restore")?,
                    false => write!(f, "it claims to have changed {}", few(replaced))?,
                }
                if !changed_since.is_empty() {
                    write!(
                        f,
                        "; {} changed since, and cannot be restored",
                        few(changed_since)
                    )?;
                }
                f.write_str("; the files are read as they are")
            }
        }
    }
}

fn few(paths: &[String]) -> String {
    match paths {
        [_, _, _, _, ..] => format!("{} and {} more", paths[..2].join(", "), paths.len() - 2),
        _ => paths.join(", "),
    }
}
