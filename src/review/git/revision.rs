//! The files of a revision, with links and submodules followed as they were then.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::process::{Child, ChildStdout, Stdio};
use std::rc::Rc;

use super::command::{fields, git, start};
use super::{GitError, Repository, Revision};
use crate::store::tree::{Destination, Disk, FileTree, refuse_too_large};

/// As many as Linux follows before it takes them for a circle.
const MAX_LINKS: usize = 40;

/// Paths are those that the files would have if the revision were checked out.
///
/// What lies outside the repository, or in a submodule whose commit is not to be had, is read from
/// today's disk and [noted](Self::was_read_from_disk).
pub struct RevisionTree {
    top: PathBuf,
    folders: RefCell<BTreeMap<PathBuf, Rc<FolderListing>>>,
    /// One for the repository, and one for each submodule that is read, by its working tree.
    readers: RefCell<BTreeMap<PathBuf, ObjectReader>>,
    from_disk: RefCell<BTreeSet<PathBuf>>,
    missing_submodules: RefCell<BTreeSet<PathBuf>>,
}

enum FolderListing {
    Stored {
        /// The working tree of the repository that has the objects.
        owner: PathBuf,
        objects: BTreeMap<OsString, Object>,
    },
    OnDisk,
}

struct Object {
    kind: ObjectKind,
    id: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ObjectKind {
    File,
    Link,
    Folder,
    Submodule,
}

/// A running `git cat-file --batch`.
struct ObjectReader {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl RevisionTree {
    pub fn new(repository: &Repository, revision: &Revision) -> Result<Self, GitError> {
        let top = repository.top.clone();
        let listing = Rc::new(list(&top, &revision.id)?);
        Ok(Self {
            folders: RefCell::new(BTreeMap::from([(top.clone(), listing)])),
            top,
            readers: RefCell::default(),
            from_disk: RefCell::default(),
            missing_submodules: RefCell::default(),
        })
    }

    /// Where a folder's path led in the revision, if to anything. A link on the way may have changed.
    pub fn real_path(&self, folder: &Path) -> Option<PathBuf> {
        let inside = |start: &Path| {
            let real = fs::canonicalize(start)
                .ok()
                .filter(|real| real.starts_with(&self.top))?;
            Some((real, folder.strip_prefix(start).ok()?))
        };
        let (start, way) = folder.ancestors().filter_map(inside).last()?;
        Some(self.walk(&start, way, &mut 0).ok()?.real)
    }

    /// Those that have been asked for so far.
    pub fn missing_submodules(&self) -> BTreeSet<PathBuf> {
        self.missing_submodules.borrow().clone()
    }

    pub fn was_read_from_disk(&self, file: &Path) -> bool {
        self.from_disk.borrow().contains(file)
    }

    fn listing(&self, folder: &Path) -> io::Result<Rc<FolderListing>> {
        if let Some(known) = self.folders.borrow().get(folder) {
            return Ok(known.clone());
        }
        let listing = match folder.parent() {
            Some(parent) if folder.starts_with(&self.top) => match &*self.listing(parent)? {
                FolderListing::Stored { owner, objects } => {
                    let object = find(objects, folder)?;
                    match object.kind {
                        ObjectKind::Folder => list(owner, &object.id).map_err(io::Error::other)?,
                        ObjectKind::Submodule => list(folder, &object.id).unwrap_or_else(|_| {
                            self.missing_submodules.borrow_mut().insert(folder.into());
                            FolderListing::OnDisk
                        }),
                        _ => return Err(io::ErrorKind::NotADirectory.into()),
                    }
                }
                FolderListing::OnDisk => FolderListing::OnDisk,
            },
            _ => FolderListing::OnDisk,
        };
        let mut folders = self.folders.borrow_mut();
        Ok(folders
            .entry(folder.into())
            .or_insert(listing.into())
            .clone())
    }

    /// Goes along `way` from a real folder.
    fn walk(&self, from: &Path, way: &Path, links: &mut usize) -> io::Result<Destination> {
        let mut reached = Destination {
            real: from.into(),
            is_folder: true,
        };
        for component in way.components() {
            match component {
                Component::Normal(name) => {
                    reached = self.step(&reached.real, name.as_ref(), links)?
                }
                Component::ParentDir => _ = reached.real.pop(),
                Component::CurDir => {}
                Component::RootDir | Component::Prefix(_) => reached.real.push(component),
            }
        }
        Ok(reached)
    }

    fn step(&self, folder: &Path, name: &Path, links: &mut usize) -> io::Result<Destination> {
        let path = folder.join(name);
        let FolderListing::Stored { owner, objects } = &*self.listing(folder)? else {
            return Disk.follow(&path);
        };
        let Object { kind, id } = find(objects, &path)?;
        if *kind != ObjectKind::Link {
            return Ok(Destination {
                real: path,
                is_folder: *kind != ObjectKind::File,
            });
        }
        *links += 1;
        if *links > MAX_LINKS {
            return Err(io::Error::other("the links lead round in a circle"));
        }
        let target = self.content(owner, id)?;
        self.walk(
            folder,
            String::from_utf8_lossy(&target).as_ref().as_ref(),
            links,
        )
    }

    fn content(&self, owner: &Path, id: &str) -> io::Result<Vec<u8>> {
        let mut readers = self.readers.borrow_mut();
        let mut reader = match readers.remove(owner) {
            Some(reader) => reader,
            None => ObjectReader::start(owner)?,
        };
        // After a failure the reader may be in the middle of an answer, so it is not kept.
        let content = reader.read(id)?;
        readers.insert(owner.into(), reader);
        Ok(content)
    }
}

impl FileTree for RevisionTree {
    fn names(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        match &*self.listing(folder)? {
            FolderListing::Stored { objects, .. } => Ok(objects.keys().cloned().collect()),
            FolderListing::OnDisk => Disk.names(folder),
        }
    }

    fn follow(&self, path: &Path) -> io::Result<Destination> {
        let (folder, name) = path
            .parent()
            .zip(path.file_name())
            .ok_or(io::ErrorKind::NotFound)?;
        self.step(folder, name.as_ref(), &mut 0)
    }

    fn read(&self, file: &Path) -> io::Result<Vec<u8>> {
        match &*self.listing(file.parent().unwrap_or(file))? {
            FolderListing::Stored { owner, objects } => {
                self.content(owner, &find(objects, file)?.id)
            }
            FolderListing::OnDisk => {
                self.from_disk.borrow_mut().insert(file.into());
                Disk.read(file)
            }
        }
    }
}

fn find<'a>(objects: &'a BTreeMap<OsString, Object>, path: &Path) -> io::Result<&'a Object> {
    let object = path.file_name().and_then(|name| objects.get(name));
    object.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "the revision does not have it"))
}

/// What a tree or a commit holds at its top.
fn list(owner: &Path, id: &str) -> Result<FolderListing, GitError> {
    let object = |row: String| {
        let (about, name) = row.split_once('\t')?;
        let kind = match about.split(' ').next()? {
            "040000" => ObjectKind::Folder,
            "120000" => ObjectKind::Link,
            "160000" => ObjectKind::Submodule,
            _ => ObjectKind::File,
        };
        let id = about.rsplit(' ').next()?.into();
        // Git itself checks out no name that would lead elsewhere.
        let is_name = Path::new(name).file_name() == Some(name.as_ref());
        is_name.then(|| (name.into(), Object { kind, id }))
    };
    let output = git(owner, &["ls-tree", "-z", "--full-tree", id], &[])?;
    Ok(FolderListing::Stored {
        owner: owner.into(),
        objects: fields(&output).filter_map(object).collect(),
    })
}

impl ObjectReader {
    fn start(owner: &Path) -> io::Result<Self> {
        let arguments = ["cat-file", "--batch=%(objectsize)"];
        let mut process = start(owner, &arguments, Stdio::null()).map_err(io::Error::other)?;
        let answers = process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Self {
            process,
            answers: BufReader::new(answers),
        })
    }

    /// The answer is the object's size, then its bytes, each ending a line.
    fn read(&mut self, id: &str) -> io::Result<Vec<u8>> {
        let questions = self.process.stdin.as_mut();
        writeln!(questions.ok_or(io::ErrorKind::BrokenPipe)?, "{id}")?;
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        let missing = |_| io::Error::other("this clone lacks its content, which is not fetched");
        let size: u64 = header.trim().parse().map_err(missing)?;
        refuse_too_large(size)?;
        let mut content = vec![0; size as usize + 1];
        self.answers.read_exact(&mut content)?;
        content.pop();
        Ok(content)
    }
}

impl Drop for ObjectReader {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
