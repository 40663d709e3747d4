//! The open registry, and what follows it in the background: its index, its audit, its recovery
//! file, and a watch on its folder.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use rustc_hash::FxHashMap;
use uuid::Uuid;

use super::background::{Computed, Workers};
use crate::check::Report;
use crate::edit::upstream::{Provenance, provenances};
use crate::edit::{Version, Workspace};
use crate::model::{EntryId, Kind};
use crate::store::disk::Fingerprint;
use crate::store::recovery::{RecoveryFile, Unsaved};
use crate::store::{File, Folder, StoreError, Upstream, builtin, kind_of_folder};

const WATCH_INTERVAL: Duration = Duration::from_millis(700);

pub struct Session {
    pub workspace: Workspace,
    /// May lag a moment behind the workspace.
    pub indexed: Arc<Indexed>,
    pub audit: Computed<Generation, Audited>,
    /// Set if someone else has changed the files while there are unsaved edits here.
    pub on_disk: Option<DiskChange>,
    pub upstream: Computed<UpstreamKey, Result<Option<Upstream>, StoreError>>,
    /// The entries that are not as the upstream has them. None without an upstream.
    pub provenances: Computed<(Generation, usize), Option<Provenances>>,
    index: Computed<IndexKey, Arc<Indexed>>,
    recovery: SharedRecovery,
    keeping: Computed<u64, io::Result<()>>,
    has_changed_on_disk: Arc<AtomicBool>,
}

pub type Provenances = FxHashMap<EntryId, Provenance>;

/// The file that holds the upstream. Every state of the registry shares it until an update.
#[derive(Clone)]
pub struct UpstreamKey(Option<Arc<File>>);

/// An indexed state of the registry, with the lists that a frame has no time to make.
pub struct Indexed {
    pub version: Version,
    pub generation: Generation,
    pub locales: Vec<String>,
    /// By kind, the readable files in that kind's folder.
    files: [Vec<String>; Kind::ALL.len()],
    key: IndexKey,
}

/// Greater for every new [`Indexed`], so that it can be the key of whatever is computed from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Generation(u64);

#[derive(Clone, PartialEq)]
struct IndexKey {
    revision: u64,
    locale: Option<String>,
}

/// An audit, with the state that it is of.
pub struct Audited {
    pub indexed: Arc<Indexed>,
    pub report: Arc<Report>,
}

/// What the folder holds now, where that is not what was opened or last saved.
#[derive(Clone)]
pub struct DiskChange {
    pub folder: Folder,
    pub paths: Vec<String>,
    /// How many of the edits collided with it, when it was read.
    pub conflicts: usize,
    /// Tells it from every other.
    pub serial: Uuid,
}

/// The recovery file, until the session is closed.
#[derive(Clone)]
struct SharedRecovery(Arc<Mutex<Option<RecoveryFile>>>);

impl Indexed {
    /// Slow for a large registry.
    pub fn of(workspace: &Workspace, locale: Option<String>) -> Arc<Self> {
        Self::new(
            workspace.folder().clone(),
            IndexKey {
                revision: workspace.revision(),
                locale,
            },
        )
    }

    pub fn files_for(&self, kind: Kind) -> &[String] {
        &self.files[kind as usize]
    }

    fn new(folder: Folder, key: IndexKey) -> Arc<Self> {
        static GENERATIONS: AtomicU64 = AtomicU64::new(0);
        let mut files = Kind::ALL.map(|_| Vec::new());
        for file in folder.files().filter(|file| file.fault().is_none()) {
            if let Some(kind) = kind_of_folder(&file.path) {
                files[kind as usize].push(file.path.clone());
            }
        }
        // Every window starts on the built-in registry, which the checks need an index of anyway.
        let version = if key.locale.is_none() && builtin::is_itself(&folder) {
            Version::builtin().clone()
        } else {
            Version::in_locale(folder, key.locale.as_deref().map(Into::into))
        };
        version.converter.prepare();
        Arc::new(Self {
            locales: version
                .registry()
                .locales()
                .into_iter()
                .map(Into::into)
                .collect(),
            version,
            generation: Generation(GENERATIONS.fetch_add(1, Ordering::Relaxed)),
            files,
            key,
        })
    }
}

impl Session {
    pub fn new(
        workspace: Workspace,
        indexed: Arc<Indexed>,
        data_folder: Option<&Path>,
        workers: &Workers,
    ) -> Self {
        let mut session = Self {
            workspace,
            indexed,
            audit: Computed::default(),
            on_disk: None,
            upstream: Computed::default(),
            provenances: Computed::default(),
            index: Computed::default(),
            recovery: SharedRecovery(Arc::new(Mutex::new(data_folder.map(RecoveryFile::new)))),
            keeping: Computed::default(),
            has_changed_on_disk: Arc::default(),
        };
        session.watch(workers);
        session
    }

    /// Starts watching the workspace's folder, in place of any that was watched before.
    pub fn watch(&mut self, workers: &Workers) {
        self.has_changed_on_disk = Arc::default();
        if let Some(root) = self.workspace.root().map(Path::to_owned) {
            let (flag, workers) = (Arc::downgrade(&self.has_changed_on_disk), workers.clone());
            let _ = std::thread::Builder::new().spawn(move || watch(&root, &flag, &workers));
        }
    }

    /// Whether the files have been touched since this was last asked.
    pub fn take_disk_signal(&self) -> bool {
        self.has_changed_on_disk.swap(false, Ordering::Relaxed)
    }

    pub fn signal_disk_change(&self) {
        self.has_changed_on_disk.store(true, Ordering::Relaxed);
    }

    /// Keeps the index, the audit and the recovery file in step with the workspace.
    pub fn update(&mut self, workers: &Workers, locale: Option<String>) {
        self.update_index(
            workers,
            IndexKey {
                revision: self.workspace.revision(),
                locale,
            },
        );
        self.audit.get(workers, self.indexed.generation, || {
            let indexed = self.indexed.clone();
            move |progress: &_| Audited {
                report: indexed.version.check(progress),
                indexed,
            }
        });
        self.update_upstream(workers);
        self.update_recovery(workers);
    }

    pub fn upstream(&self) -> Option<&Upstream> {
        self.upstream.latest()?.as_ref().as_ref().ok()?.as_ref()
    }

    pub fn provenance(&self, id: EntryId) -> Option<Provenance> {
        self.provenances
            .latest()?
            .as_ref()
            .as_ref()?
            .get(&id)
            .copied()
    }

    pub fn is_indexing(&self) -> bool {
        self.indexed.key.revision != self.workspace.revision()
    }

    /// Why unsaved edits could not be written to the recovery file, if they could not.
    pub fn recovery_problem(&self) -> Option<&io::Error> {
        self.keeping.latest()?.as_ref().as_ref().err()
    }

    /// Writes the recovery file now, without waiting for the background.
    pub fn keep_now(&self) -> io::Result<()> {
        let workspace = &self.workspace;
        let Some(root) = workspace.root() else {
            return Ok(());
        };
        self.recovery.keep(&Unsaved::capture(
            root,
            workspace.saved(),
            workspace.folder(),
        ))
    }

    /// Removes the recovery file for good, once the edits are saved or the user has given them up.
    pub fn close(&self) {
        if let Some(mut file) = self.recovery.lock().take() {
            file.clear();
        }
    }

    fn update_index(&mut self, workers: &Workers, key: IndexKey) {
        let latest = self.index.get(workers, key.clone(), || {
            let (folder, current) = (self.workspace.folder().clone(), self.indexed.clone());
            move |_: &_| {
                if current.key == key {
                    current
                } else {
                    Indexed::new(folder, key)
                }
            }
        });
        if let Some(latest) = latest.filter(|latest| latest.generation > self.indexed.generation) {
            let outdated = std::mem::replace(&mut self.indexed, Arc::clone(&latest));
            workers.discard(Box::new(outdated));
        }
    }

    fn update_upstream(&mut self, workers: &Workers) {
        let folder = self.workspace.folder();
        let key = UpstreamKey(folder.upstream_file().cloned());
        let upstream = self.upstream.get(workers, key, || {
            let folder = folder.clone();
            move |_: &_| Upstream::of(&folder)
        });
        let Some(upstream) = upstream else { return };
        let key = (self.indexed.generation, Arc::as_ptr(&upstream).addr());
        self.provenances.get(workers, key, || {
            let indexed = self.indexed.clone();
            move |_: &_| match &*upstream {
                Ok(Some(upstream)) => {
                    Some(provenances(&upstream.snapshot, &indexed.version.folder))
                }
                _ => None,
            }
        });
    }

    fn update_recovery(&mut self, workers: &Workers) {
        let workspace = &self.workspace;
        if workspace.revision() > 0
            && let Some(root) = workspace.root()
        {
            self.keeping.get(workers, workspace.revision(), || {
                let (recovery, root) = (self.recovery.clone(), root.to_owned());
                let (saved, edited) = (workspace.saved().clone(), workspace.folder().clone());

                move |_: &_| recovery.keep(&Unsaved::capture(&root, &saved, &edited))
            });
        }
    }
}

impl PartialEq for UpstreamKey {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }
}

impl SharedRecovery {
    fn keep(&self, unsaved: &Unsaved) -> io::Result<()> {
        self.lock()
            .as_mut()
            .map_or(Ok(()), |file| file.keep(unsaved))
    }

    fn lock(&self) -> MutexGuard<'_, Option<RecoveryFile>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Polls, which works on network drives too, and wakes the window once a change has settled.
fn watch(root: &Path, flag: &Weak<AtomicBool>, workers: &Workers) {
    let (mut reported, mut previous) = (None, None);
    while let Some(flag) = flag.upgrade() {
        let now = Some(Fingerprint::of(root));
        if now == previous && now != reported {
            reported.clone_from(&now);
            flag.store(true, Ordering::Relaxed);
            workers.wake();
        }
        previous = now;
        drop(flag);
        std::thread::sleep(WATCH_INTERVAL);
    }
}
