//! One side of a comparison: a registry, and every file in its folder as a repository would hold
//! it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use uuid::Uuid;

use super::git::{Conversions, GitError, Repository, RevisionTree};
use crate::edit::Version;
use crate::store::survey::Survey;
use crate::store::{Folder, disk, folders_above, is_json, stays_inside, with_line_feeds};

/// The most other files and folders that are compared.
const MAX_OTHER_FILES: usize = 20_000;

pub struct Snapshot {
    pub version: Version,
    /// For people.
    pub name: String,
    pub(super) files: BTreeMap<String, Holding>,
    pub(super) places: Places,
    pub(super) gaps: Vec<Gap>,
}

#[derive(PartialEq, Eq)]
pub(super) struct Holding {
    pub role: FileRole,
    pub content: Stored,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum FileRole {
    Registry,
    UnreadEntries,
    OtherJson,
    Other,
}

#[derive(PartialEq, Eq)]
pub(super) enum Stored {
    Bytes(Vec<u8>),
    /// Of a file that no patch carries. It leaves line ends out of account.
    Digest(Uuid),
    Unknown,
}

/// Where the registry's paths are in its repository.
#[derive(Default)]
pub(super) struct Places {
    /// Ends in a slash, unless it is empty.
    prefix: String,
    /// For each link within the repository, where it leads.
    links: BTreeMap<String, String>,
}

/// Something that a review could not compare.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// Files that the revision reaches outside the repository, or in a submodule that is not here.
    NotInRevision(Vec<String>),
    /// Git would put the file through a program before storing it.
    Filtered {
        path: String,
        filter: String,
    },
    TooManyOtherFiles,
    NoRegistryThen,
    /// Links that came, went or lead elsewhere. What they lead to is compared, and not they.
    Relinked(Vec<String>),
}

impl Snapshot {
    /// A registry that is in no folder.
    pub fn new(version: Version, name: impl Into<String>) -> Self {
        let holding = |bytes: Option<Vec<u8>>| Holding {
            role: FileRole::Registry,
            content: bytes.map_or(Stored::Unknown, Stored::Bytes),
        };
        let registry = version.folder.without_upstream();
        let own = registry
            .own_files()
            .map(|file| (file.path.clone(), holding(file.bytes())));
        let record = version.folder.upstream_file().map(|file| {
            let (role, content) = (FileRole::Other, digest(&file.bytes().unwrap_or_default()));
            (file.path.clone(), Holding { role, content })
        });
        Self {
            files: own.chain(record).collect(),
            version,
            name: name.into(),
            places: Places::default(),
            gaps: Vec::new(),
        }
    }

    /// For a comparison that is about the upstream, and so not about the record of it.
    pub fn without_upstream(mut self) -> Self {
        if let Some(file) = self.version.folder.upstream_file() {
            self.files.remove(&file.path);
        }
        self
    }

    /// `prefix` is its folder within its repository, with a slash.
    pub fn placed_at(mut self, prefix: &str) -> Self {
        self.places.prefix = prefix.into();
        self
    }

    /// A state of the registry in `root`, for comparing with another state of the same.
    pub fn of_state(version: Version, name: impl Into<String>, root: &Path) -> Self {
        let mut snapshot = Self::new(version, name);
        if let Ok(repository) = Repository::around(root) {
            snapshot.store_in(&repository, &disk::survey(root));
        }
        snapshot
    }

    /// A state of the registry in `root`, with whatever else lies there and git does not ignore.
    pub fn of_folder(version: Version, name: impl Into<String>, root: &Path) -> Self {
        let (survey, repository) = (disk::survey(root), Repository::around(root).ok());
        let ignored = repository.iter().flat_map(Repository::ignored).collect();
        let mut snapshot = Self::new(version, name);
        snapshot.add_surroundings(&survey, &ignored);
        if let Some(repository) = repository {
            snapshot.store_in(&repository, &survey);
        }
        snapshot
    }

    /// The folder `root` as it was in a revision of its repository.
    pub fn of_revision(root: &Path, revision: &str) -> Result<Self, GitError> {
        let repository = Repository::around(root)?;
        let revision = repository.revision(revision)?;
        let tree = RevisionTree::new(&repository, &revision)?;
        let then = tree
            .real_path(root)
            .unwrap_or_else(|| repository.root().into());
        let survey = Survey::new(&tree, then);
        let missing = tree.missing_submodules();
        let mut snapshot = Self::new(Version::new(Folder::surveyed(&survey)), revision.name);
        snapshot.add_surroundings(&survey, &BTreeSet::new());
        snapshot.places = Places::of(&repository, &survey);
        let mut from_disk: Vec<_> = missing
            .iter()
            .filter_map(|own| repository.path_of(own))
            .collect();
        for found in &survey.files {
            if found.real.as_ref().is_ok_and(|real| {
                tree.was_read_from_disk(real) && !missing.iter().any(|own| real.starts_with(own))
            }) {
                from_disk.push(found.path.clone());
            }
        }
        if !from_disk.is_empty() {
            snapshot.gaps.push(Gap::NotInRevision(from_disk));
        }
        if survey.files.is_empty() && missing.is_empty() {
            snapshot.gaps.push(Gap::NoRegistryThen);
        }
        let now = Places::of(&repository, &disk::survey(root));
        let links: BTreeSet<_> = snapshot
            .places
            .links
            .keys()
            .chain(now.links.keys())
            .collect();
        let is_relinked = |path: &&String| snapshot.places.links.get(*path) != now.links.get(*path);
        let mut relinked: Vec<_> = links.into_iter().filter(is_relinked).cloned().collect();
        relinked.extend((snapshot.places.prefix != now.prefix).then(|| root.display().to_string()));
        if !relinked.is_empty() {
            snapshot.gaps.push(Gap::Relinked(relinked));
        }
        Ok(snapshot)
    }

    fn add_surroundings(&mut self, survey: &Survey<'_>, ignored: &BTreeSet<String>) {
        let is_wanted = |path: &str| {
            let name = path.rsplit('/').next().unwrap_or(path);
            name != ".git" && !name.starts_with(".mlayer") && !ignored.contains(path)
        };
        let surroundings = survey.surroundings(MAX_OTHER_FILES, &is_wanted);
        for (path, real) in surroundings.files {
            let role = match is_json(&path) {
                true if survey.holds_entries(&real) => FileRole::UnreadEntries,
                true if stays_inside(&path) => FileRole::OtherJson,
                _ => FileRole::Other,
            };
            let content = match survey.tree.read(&real) {
                Ok(bytes) if role == FileRole::Other => digest(&bytes),
                Ok(bytes) => Stored::Bytes(bytes),
                Err(_) => Stored::Unknown,
            };
            self.files.insert(path, Holding { role, content });
        }
        for path in surroundings.unreached {
            let (role, content) = (FileRole::Other, Stored::Unknown);
            self.files.insert(path, Holding { role, content });
        }
        if surroundings.is_partial {
            self.gaps.push(Gap::TooManyOtherFiles);
        }
    }

    /// Turns working files into what the repository would store.
    fn store_in(&mut self, repository: &Repository, survey: &Survey<'_>) {
        self.places = Places::of(repository, survey);
        let places: Vec<_> = self
            .files
            .keys()
            .map(|path| self.places.of_path(path))
            .collect();
        let conversions = Conversions::of(repository, places.iter().map(String::as_str));
        for ((path, holding), place) in self.files.iter_mut().zip(&places) {
            if let Stored::Bytes(bytes) = &mut holding.content {
                *bytes = conversions.stored(place, std::mem::take(bytes));
                self.gaps
                    .extend(conversions.filter(place).map(|filter| Gap::Filtered {
                        path: path.clone(),
                        filter: filter.into(),
                    }));
            }
        }
    }
}

impl Places {
    fn of(repository: &Repository, survey: &Survey<'_>) -> Self {
        let root = repository.path_of(&survey.root).unwrap_or_default();
        let links = survey.links.iter();
        Self {
            prefix: if root.is_empty() { root } else { root + "/" },
            links: links
                .filter_map(|link| Some((link.path.clone(), repository.path_of(&link.real)?)))
                .collect(),
        }
    }

    /// A path that passes through no link, as `git apply` needs it.
    pub fn of_path(&self, path: &str) -> String {
        let linked = folders_above(path).chain([path]).filter_map(|start| {
            Some(format!(
                "{}{}",
                self.links.get(start)?,
                &path[start.len()..]
            ))
        });
        match linked.last() {
            Some(place) => place.trim_start_matches('/').into(),
            None => format!("{}{path}", self.prefix),
        }
    }
}

fn digest(bytes: &[u8]) -> Stored {
    Stored::Digest(Uuid::new_v5(&Uuid::nil(), &with_line_feeds(bytes)))
}
