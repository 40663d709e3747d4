//! A registry's repository, through the installed git.
//!
//! The repository may be a stranger's. No command here writes, fetches, or starts a program that
//! the repository's configuration names.

mod command;
mod conversion;
mod merge_file;
mod revision;

use std::fs;
use std::path::{Path, PathBuf};

use command::{fields, git, line};
pub use conversion::Conversions;
pub use merge_file::merge_file;
pub use revision::RevisionTree;

use crate::sorting::Arrange;

/// The names that a line of development usually has, for offering as the base of a branch.
const MAIN_LINES: [&str; 3] = ["main", "master", "develop"];

#[derive(Debug, thiserror::Error)]
pub enum GitError {
    #[error("git is not installed, or is not on the PATH; compare with a second folder instead")]
    NotInstalled,
    #[error("{0} is not in a git repository")]
    NoRepository(String),
    #[error("the repository has no revision “{0}”")]
    UnknownRevision(String),
    #[error(
        "this branch and “{0}” have no commit in common here; in a shallow clone, fetch more of \
         the history"
    )]
    NoMergeBase(String),
    #[error(
        "“{0}” names two revisions, but the new side is always the folder as it is; write \
         “{1}...” for the point at which it left {1}"
    )]
    Range(String, String),
    #[error("git failed: {0}")]
    Failed(String),
}

/// The working tree that holds a registry.
pub struct Repository {
    /// The real path of the working tree.
    top: PathBuf,
    /// The real path of the registry.
    root: PathBuf,
}

/// A commit that touched the registry.
#[derive(Clone, Debug)]
pub struct Commit {
    pub id: String,
    pub date: String,
    pub subject: String,
}

/// A commit that a user's words stand for.
pub struct Revision {
    id: String,
    /// For people.
    pub name: String,
}

impl Repository {
    pub fn around(root: &Path) -> Result<Self, GitError> {
        let real = |path: &Path| {
            fs::canonicalize(path).map_err(|error| GitError::Failed(error.to_string()))
        };
        let way_up = match git(root, &["rev-parse", "--show-cdup"], &[]) {
            Err(GitError::Failed(message)) if message.contains("not a git repository") => {
                return Err(GitError::NoRepository(root.display().to_string()));
            }
            output => line(&output?),
        };
        let root = real(root)?;
        let top = root.ancestors().nth(way_up.matches("../").count());
        Ok(Self {
            top: top.unwrap_or(&root).to_owned(),
            root,
        })
    }

    /// The latest commits that touched the registry, newest first.
    pub fn log(&self) -> Result<Vec<Commit>, GitError> {
        let arguments = [
            "log",
            "--no-show-signature",
            "-z",
            "-n200",
            "--format=%h %as %s",
            "--",
            ".",
        ];
        let commit = |line: String| {
            let mut parts = line.splitn(3, ' ').map(str::to_owned);
            Some(Commit {
                id: parts.next()?,
                date: parts.next()?,
                subject: parts.next().unwrap_or_default(),
            })
        };
        let output = git(&self.root, &arguments, &[])?;
        Ok(fields(&output).filter_map(commit).collect())
    }

    /// The other branches that this one may have started from, the likeliest first.
    pub fn bases(&self) -> Result<Vec<String>, GitError> {
        let arguments = [
            "for-each-ref",
            "--sort=-committerdate",
            "--format=%(HEAD)%(symref)%(refname:short)",
            "refs/heads",
            "refs/remotes",
        ];
        let output = git(&self.root, &arguments, &[])?;
        let output = String::from_utf8_lossy(&output);
        let others = output.lines().filter_map(|line| line.strip_prefix(' '));
        let mut names: Vec<_> = others.filter(|name| !name.starts_with("refs/")).collect();
        names.arrange_by_key(|name| !MAIN_LINES.contains(&name.rsplit('/').next().unwrap_or(name)));
        Ok(names.into_iter().map(Into::into).collect())
    }

    /// A revision as git names it. `main...` is the last commit that `main` and `HEAD` share.
    pub fn revision(&self, text: &str) -> Result<Revision, GitError> {
        let Some((base, tip)) = text.split_once("...") else {
            return match (self.commit(text), text.split_once("..")) {
                (Err(_), Some((base, _))) => Err(GitError::Range(text.into(), base.into())),
                (id, _) => Ok(Revision {
                    id: id?,
                    name: format!("revision {text}"),
                }),
            };
        };
        let head = self.commit("HEAD")?;
        if !tip.is_empty() && self.commit(tip)? != head {
            return Err(GitError::Range(text.into(), base.into()));
        }
        let shared = git(&self.root, &["merge-base", &self.commit(base)?, &head], &[])
            .map_err(|_| GitError::NoMergeBase(base.into()))?;
        let id = line(&shared);
        let short = id.get(..7).unwrap_or(&id);
        Ok(Revision {
            name: format!("where this branch left {base} ({short})"),
            id,
        })
    }

    /// The path of a file within the repository, given its real path.
    pub fn path_of(&self, real: &Path) -> Option<String> {
        let parts = real.strip_prefix(&self.top).ok()?.iter();
        let parts: Vec<_> = parts.map(|part| part.to_string_lossy()).collect();
        Some(parts.join("/"))
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The files and folders below the registry that git is told to ignore, relative to it.
    pub fn ignored(&self) -> Vec<String> {
        let arguments = [
            "ls-files",
            "-z",
            "--others",
            "--ignored",
            "--exclude-standard",
            "--directory",
        ];
        let output = git(&self.root, &arguments, &[]).unwrap_or_default();
        let paths = fields(&output);
        paths
            .map(|path| path.trim_end_matches('/').into())
            .collect()
    }

    /// The full id of a commit. Only that is passed on, so a revision can never act as an option.
    fn commit(&self, revision: &str) -> Result<String, GitError> {
        let unknown = || GitError::UnknownRevision(revision.into());
        if revision.starts_with('-') || revision.is_empty() {
            return Err(unknown());
        }
        let peeled = format!("{revision}^{{commit}}");
        let arguments = [
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            &peeled,
        ];
        let id = line(&git(&self.root, &arguments, &[]).map_err(|_| unknown())?);
        if id.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            Ok(id)
        } else {
            Err(unknown())
        }
    }
}
