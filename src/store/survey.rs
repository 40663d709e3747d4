//! Which files of a folder make up its registry, and what else lies there.
//!
//! A registry may come from a stranger, whose links can point at anything. A link is therefore
//! followed only to what looks like a registry's files, and one that leaves the folder is reported.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::concept::kind_of_folder;
use super::paths::{UPSTREAM_FILE, UPSTREAM_FOLDER, is_json, is_registry_path, stays_inside};
use super::table_name::are_tables;
use super::tree::{Destination, FileTree};
use super::{Encoding, RawFile};
use crate::sorting::Arrange;

pub struct Survey<'a> {
    pub tree: &'a dyn FileTree,
    /// The real path of the registry's folder.
    pub root: PathBuf,
    pub is_org_layout: bool,
    /// The registry's files, and those of its folders that could not be entered.
    pub files: Vec<Found>,
    /// The links that were followed to them.
    pub links: Vec<Link>,
    entered: FxHashSet<PathBuf>,
}

pub struct Found {
    /// Relative to the registry's folder, with forward slashes.
    pub path: String,
    /// Its real path, or why it cannot be had.
    pub real: Result<PathBuf, String>,
}

#[derive(Clone)]
pub struct Link {
    pub path: String,
    pub real: PathBuf,
}

/// What lies in a registry's folder without being part of the registry.
#[derive(Default)]
pub struct Surroundings {
    /// Each with its real path.
    pub files: Vec<(String, PathBuf)>,
    /// Links that were not followed, and folders that could not be listed.
    pub unreached: Vec<String>,
    /// Whether there were too many names to look at them all.
    pub is_partial: bool,
}

/// A name in a real folder.
struct Child {
    path: String,
    place: PathBuf,
}

impl<'a> Survey<'a> {
    /// `root` is a real path.
    pub fn new(tree: &'a dyn FileTree, root: PathBuf) -> Self {
        let mut top = children(tree, "", &root).unwrap_or_default();
        let is_org_layout = are_tables(top.iter().map(|child| child.path.as_str()));
        let mut survey = Self {
            tree,
            entered: FxHashSet::from_iter([root.clone()]),
            root,
            is_org_layout,
            files: Vec::new(),
            links: Vec::new(),
        };
        if top.iter().any(|child| child.path == UPSTREAM_FOLDER) {
            survey.take_upstream();
        }
        top.retain(|child| {
            if is_org_layout {
                is_registry_path(&child.path)
            } else {
                kind_of_folder(&child.path).is_some()
            }
        });
        survey.gather(top);
        survey
    }

    pub fn read(&self) -> Vec<RawFile> {
        let read = |found: &Found| {
            let real = found.real.clone()?;
            let bytes = self.tree.read(&real);
            bytes.map_err(|error| format!("the file cannot be read: {error}"))
        };
        let raw = |found: &Found| RawFile {
            path: found.path.clone(),
            bytes: read(found).map(Into::into),
        };
        self.files.iter().map(raw).collect()
    }

    /// The links that lead out of the registry's folder.
    pub fn outward_links(&self) -> impl Iterator<Item = &Link> {
        let leaves = |link: &&Link| !self.is_inside(&link.real);
        self.links.iter().filter(leaves)
    }

    /// The other files, nearest first. Only paths that `is_wanted` accepts are listed or entered.
    pub fn surroundings(&self, limit: usize, is_wanted: &dyn Fn(&str) -> bool) -> Surroundings {
        let own = self.files.iter().map(|found| found.path.as_str());
        let own: FxHashSet<_> = own
            .chain(self.links.iter().map(|link| link.path.as_str()))
            .collect();
        let read: FxHashSet<_> = self.files.iter().flat_map(|found| &found.real).collect();
        let mut found = Surroundings::default();
        let mut pending = VecDeque::from(children(self.tree, "", &self.root).unwrap_or_default());
        let mut looked_at = 0;
        while let Some(Child { path, place }) = pending.pop_front() {
            if own.contains(path.as_str()) || read.contains(&place) || !is_wanted(&path) {
                continue;
            }
            looked_at += 1;
            if looked_at > limit {
                found.is_partial = true;
                break;
            }
            match self.tree.follow(&place) {
                Ok(Destination { real, is_folder }) if is_folder && real == place => {
                    match children(self.tree, &path, &real) {
                        Ok(inner) => pending.extend(inner),
                        Err(_) => found.unreached.push(path),
                    }
                }
                Ok(Destination { real, is_folder })
                    if !is_folder && (real == place || self.is_inside(&real)) =>
                {
                    found.files.push((path, real));
                }
                _ => found.unreached.push(path),
            }
        }
        found
    }

    /// Whether a file has the keys of entries, as any revision of the concept layout spells them.
    pub fn holds_entries(&self, file: &Path) -> bool {
        let start = self.start_of(file);
        let has = |key: &str| start.contains(key);
        has("\"__entry__\"")
            || has("\"uid\"") && has("\"locale\"")
            || has("\"src\"") && has("\"dst\"")
    }

    /// This file is the program's own, so no link on the way to it is followed.
    fn take_upstream(&mut self) {
        for path in [UPSTREAM_FOLDER, UPSTREAM_FILE] {
            let place = self.root.join(path);
            match self.tree.follow(&place) {
                Ok(Destination { real, is_folder })
                    if real == place && is_folder == (path == UPSTREAM_FOLDER) => {}
                Err(error) if error.kind() == io::ErrorKind::NotFound && path == UPSTREAM_FILE => {
                    return;
                }
                _ => {
                    return self.refuse(
                        UPSTREAM_FILE.into(),
                        "it is not a plain file in a plain folder".into(),
                    );
                }
            }
        }
        self.files.push(Found {
            path: UPSTREAM_FILE.into(),
            real: Ok(self.root.join(UPSTREAM_FILE)),
        });
    }

    fn gather(&mut self, top: Vec<Child>) {
        // Links come last, so that a folder is read under its own name and not under a link's.
        let (mut pending, mut linked) = (top, VecDeque::new());
        loop {
            let (path, destination) = match pending.pop() {
                Some(Child { path, place }) => match self.tree.follow(&place) {
                    Ok(destination) if destination.real != place => {
                        linked.push_back((path, destination));
                        continue;
                    }
                    Ok(destination) => (path, destination),
                    Err(error) => {
                        if is_registry_path(&path) || !path.contains('/') {
                            self.refuse(path, format!("it cannot be reached: {error}"));
                        }
                        continue;
                    }
                },
                None => match linked.pop_front() {
                    Some((path, destination)) if self.takes_link(&path, &destination) => {
                        (path, destination)
                    }
                    Some(_) => continue,
                    None => break,
                },
            };
            pending.extend(self.take(path, destination));
        }
        self.files.arrange_by(|a, b| a.path.cmp(&b.path));
    }

    /// Records a file, or gives what is in a folder.
    fn take(&mut self, path: String, Destination { real, is_folder }: Destination) -> Vec<Child> {
        if is_folder && self.entered.insert(real.clone()) {
            match children(self.tree, &path, &real) {
                Ok(mut inner) => {
                    inner.retain(|child| stays_inside(&child.path));
                    return inner;
                }
                Err(error) => self.refuse(path, format!("the folder cannot be read: {error}")),
            }
        } else if !is_folder && is_registry_path(&path) {
            if real == self.root.join(&path) || self.may_be_registry_file(&real) {
                let real = Ok(real);
                self.files.push(Found { path, real });
            } else {
                self.refuse(path, "a link leads to a file that holds no entries".into());
            }
        }
        Vec::new()
    }

    fn takes_link(&mut self, path: &str, Destination { real, is_folder }: &Destination) -> bool {
        if *is_folder && !self.is_inside(real) && !self.has_file_of_entries(real) {
            let reason = "a link leads out of the registry, to a folder that holds no entries";
            self.refuse(path.into(), reason.into());
            return false;
        }
        if *is_folder || is_registry_path(path) && self.may_be_registry_file(real) {
            self.links.push(Link {
                path: path.into(),
                real: real.clone(),
            });
        }
        true
    }

    fn refuse(&mut self, path: String, reason: String) {
        let real = Err(reason);
        self.files.push(Found { path, real });
    }

    /// Hidden folders, such as git's own, are not the registry's though they lie in its folder.
    fn is_inside(&self, real: &Path) -> bool {
        real.strip_prefix(&self.root).is_ok_and(|inner| {
            inner
                .iter()
                .all(|part| !part.as_encoded_bytes().starts_with(b"."))
        })
    }

    fn may_be_registry_file(&self, file: &Path) -> bool {
        let start: String = self.start_of(file).split_whitespace().collect();
        start == "[]" || self.is_org_layout && start.starts_with("[{") || self.holds_entries(file)
    }

    fn has_file_of_entries(&self, folder: &Path) -> bool {
        let holds_entries = |child: &Child| {
            let destination = self.tree.follow(&child.place);
            is_json(&child.path) && destination.is_ok_and(|file| self.holds_entries(&file.real))
        };
        children(self.tree, "", folder).is_ok_and(|inner| inner.iter().any(holds_entries))
    }

    fn start_of(&self, file: &Path) -> String {
        Encoding::decode_any(&self.tree.start(file).unwrap_or_default()).into_owned()
    }
}

/// What a real folder holds, in order. `path` is the folder's own, relative to the registry.
fn children(tree: &dyn FileTree, path: &str, real: &Path) -> io::Result<Vec<Child>> {
    let mut names = tree.names(real)?;
    names.arrange();
    let separator = if path.is_empty() { "" } else { "/" };
    let child = |name: &std::ffi::OsString| Child {
        path: format!("{path}{separator}{}", name.to_string_lossy()),
        place: real.join(name),
    };
    Ok(names.iter().map(child).collect())
}
