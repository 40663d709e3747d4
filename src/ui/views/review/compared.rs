//! Reading the two sides of a comparison and reviewing them, in the background.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::edit::Version;
use crate::review::git::GitError;
use crate::review::{Age, Both, Change, Review, Snapshot};
use crate::store::{Folder, StoreError, disk};
use crate::ui::command::Comparison;
use crate::ui::session::{Indexed, Session};
use crate::work::Progress;

const OPEN: &str = "the open registry";

/// A review, with what a frame has no time to work out from it.
pub struct Compared {
    pub comparison: Comparison,
    pub review: Review,

    /// Which side is the open registry, if either is.
    pub own_side: Option<Age>,
    pub summary: String,
    pub errors_added: usize,
    pub alerts: Vec<String>,
    /// The key of each change, for ticks and comments.
    pub change_keys: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum ComparisonError {
    #[error("the built-in registry is not in a git repository; open a folder first")]
    BuiltIn,
    #[error(transparent)]
    Git(#[from] GitError),
    #[error(transparent)]
    Store(#[from] StoreError),
}

/// What a comparison may need of the session.
pub struct OpenRegistry {
    open: Arc<Indexed>,
    saved: Folder,
    on_disk: Option<Folder>,
    root: Option<PathBuf>,
}

impl OpenRegistry {
    pub fn of(session: &Session) -> Self {
        Self {
            open: session.indexed.clone(),
            saved: session.workspace.saved().clone(),
            on_disk: session.on_disk.as_ref().map(|change| change.folder.clone()),
            root: session.workspace.root().map(PathBuf::from),
        }
    }

    pub fn compare(
        &self,
        comparison: Comparison,
        progress: &Progress,
    ) -> Result<Arc<Compared>, ComparisonError> {
        let review = Review::new(self.sides(&comparison)?, progress);
        Ok(Arc::new(Compared {
            alerts: review.alerts(),
            own_side: own_side(&comparison),
            summary: review.summary(),
            errors_added: review.errors_added(),
            change_keys: review.changes.iter().map(Change::key).collect(),
            comparison,
            review,
        }))
    }

    fn sides(&self, comparison: &Comparison) -> Result<Both<Snapshot>, ComparisonError> {
        let open = self.open.version.clone();
        let (old, new) = match comparison {
            Comparison::Unsaved => (
                self.state(Version::new(self.saved.clone()), "the saved registry"),
                self.state(open, "the edited one"),
            ),
            Comparison::Git(revision) => {
                let root = self.root.as_deref().ok_or(ComparisonError::BuiltIn)?;
                (Snapshot::of_revision(root, revision)?, self.whole())
            }
            Comparison::Folders(paths) => (self.read(&paths.old)?, self.read(&paths.new)?),
            Comparison::Disk => {
                let folder = self.on_disk.as_ref().unwrap_or(&self.saved).clone();
                (
                    self.state(open, OPEN),
                    self.state(Version::new(folder), "the files on disk"),
                )
            }
            Comparison::Import(import) => (
                self.state(open, OPEN),
                self.state(Version::clone(&import.proposed), &import.name),
            ),
        };
        Ok(Both { old, new })
    }

    fn state(&self, version: Version, name: &str) -> Snapshot {
        match &self.root {
            Some(root) => Snapshot::of_state(version, name, root),
            None => Snapshot::new(version, name),
        }
    }

    /// The open registry, with the other files in its folder.
    fn whole(&self) -> Snapshot {
        let version = self.open.version.clone();
        match &self.root {
            Some(root) => Snapshot::of_folder(version, OPEN, root),
            None => Snapshot::new(version, OPEN),
        }
    }

    fn read(&self, path: &Path) -> Result<Snapshot, StoreError> {
        if path.as_os_str().is_empty() {
            return Ok(self.whole());
        }
        let root = disk::find_root(path)?;
        let version = Version::new(disk::read(&root));
        Ok(Snapshot::of_folder(
            version,
            path.display().to_string(),
            &root,
        ))
    }
}

fn own_side(comparison: &Comparison) -> Option<Age> {
    match comparison {
        Comparison::Unsaved | Comparison::Git(_) => Some(Age::New),
        Comparison::Disk | Comparison::Import(_) => Some(Age::Old),
        Comparison::Folders(paths) => Age::ALL
            .into_iter()
            .find(|&age| paths[age].as_os_str().is_empty()),
    }
}
