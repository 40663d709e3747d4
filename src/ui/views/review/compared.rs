//! Reading the two sides of a comparison and reviewing them, in the background.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::edit::{Merge, Version, upstream};
use crate::review::git::GitError;
use crate::review::{
    Age, Both, Change, ChangeGroup, MergePreview, Review, Snapshot, against_upstream, groups,
    read_upstream,
};
use crate::store::merge::{Decisions, Sides};
use crate::store::{Folder, StoreError, Upstream, disk};
use crate::ui::command::{Comparison, MergeSource};
use crate::ui::session::{DiskChange, Indexed, Session};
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
    pub groups: Vec<ChangeGroup>,
    /// Set if that is what is compared with.
    pub upstream: Option<Upstream>,
    pub merge: Option<ProposedMerge>,
}

/// What a merge into one revision of the open registry would give.
pub struct ProposedMerge {
    pub preview: MergePreview,
    pub decisions: Decisions,
    pub revision: u64,
    /// Whether it leaves the record of the upstream as it is.
    pub is_same_upstream: bool,
    /// None for an update.
    pub on_disk: Option<DiskChange>,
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
    edited: Folder,
    revision: u64,
    on_disk: Option<DiskChange>,
    root: Option<PathBuf>,
}

impl OpenRegistry {
    pub fn of(session: &Session) -> Self {
        Self {
            open: session.indexed.clone(),
            saved: session.workspace.saved().clone(),
            edited: session.workspace.folder().clone(),
            revision: session.workspace.revision(),
            on_disk: session.on_disk.clone(),
            root: session.workspace.root().map(PathBuf::from),
        }
    }

    pub fn compare(
        &self,
        comparison: Comparison,
        decisions: Decisions,
        progress: &Progress,
    ) -> Result<Arc<Compared>, ComparisonError> {
        let (mut upstream, mut merge) = (None, None);
        let open = self.open.version.clone();
        let between = |old, new| Review::new(Both { old, new }, progress);
        let review = match &comparison {
            Comparison::Unsaved => between(
                self.state(Version::new(self.saved.clone()), "the saved registry"),
                self.state(open, "the edited one"),
            ),
            Comparison::Git(revision) => {
                let root = self.root.as_deref().ok_or(ComparisonError::BuiltIn)?;
                between(Snapshot::of_revision(root, revision)?, self.whole())
            }
            Comparison::Folders(paths) => between(self.read(&paths.old)?, self.read(&paths.new)?),
            Comparison::Upstream => {
                let upstream = upstream.insert(self.upstream()?);
                Review::new(against_upstream(upstream, &open, OPEN), progress)
            }
            Comparison::Merge(source) => {
                let (proposed, review) = self.merge(source, decisions, progress)?;
                merge = Some(proposed);
                review
            }
            Comparison::Import(import) => between(
                self.state(open, OPEN),
                self.state(Version::clone(&import.proposed), &import.name),
            ),
        };
        Ok(Arc::new(Compared {
            upstream,
            merge,
            alerts: review.alerts(),
            groups: groups(&review),
            own_side: own_side(&comparison),
            summary: review.summary(),
            errors_added: review.errors_added(),
            change_keys: review.changes.iter().map(Change::key).collect(),
            comparison,
            review,
        }))
    }

    fn upstream(&self) -> Result<Upstream, StoreError> {
        Upstream::of(&self.edited)?.ok_or(StoreError::NoUpstream)
    }

    fn merge(
        &self,
        source: &MergeSource,
        decisions: Decisions,
        progress: &Progress,
    ) -> Result<(ProposedMerge, Review), StoreError> {
        let (merge, on_disk) = match source {
            MergeSource::Disk => {
                let sides = Sides {
                    base: &self.saved,
                    ours: &self.edited,
                    theirs: self.on_disk.as_ref().map_or(&self.saved, |own| &own.folder),
                };
                (Merge::new(sides, &decisions)?, self.on_disk.clone())
            }
            MergeSource::Upstream(source) => {
                let known = self.upstream()?;
                let latest = read_upstream(
                    source.as_ref().unwrap_or(&known.source),
                    self.root.as_deref(),
                )?;
                (
                    upstream::update(&self.edited, &known, &latest, &decisions)?,
                    None,
                )
            }
        };

        let (preview, review) = MergePreview::new(merge, "the merged one", progress);
        let revision = self.revision;
        let record = |folder: &Folder| folder.upstream_file().map(Arc::as_ptr);
        let is_same_upstream = record(&preview.merged) == record(&self.edited);
        Ok((
            ProposedMerge {
                preview,
                decisions,
                revision,
                is_same_upstream,
                on_disk,
            },
            review,
        ))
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

impl Compared {
    pub fn changes_in<'a>(&'a self, group: &'a ChangeGroup) -> impl Iterator<Item = &'a Change> {
        group
            .members
            .iter()
            .map(|&index| &self.review.changes[index])
    }

    pub fn keys_in<'a>(&'a self, group: &'a ChangeGroup) -> impl Iterator<Item = &'a str> {
        group
            .members
            .iter()
            .map(|&index| self.change_keys[index].as_str())
    }
}

fn own_side(comparison: &Comparison) -> Option<Age> {
    match comparison {
        Comparison::Unsaved | Comparison::Git(_) | Comparison::Upstream => Some(Age::New),
        Comparison::Merge(_) | Comparison::Import(_) => Some(Age::Old),
        Comparison::Folders(paths) => Age::ALL
            .into_iter()
            .find(|&age| paths[age].as_os_str().is_empty()),
    }
}
