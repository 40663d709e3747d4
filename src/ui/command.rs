//! Everything that can be asked of the application. This is only data: the application runs it.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::action::Action;
use super::session::{DiskChange, Indexed};
use crate::check::Finding;
use crate::edit::define::ListProposal;
use crate::edit::sheet::SheetNote;
use crate::edit::{Edit, HalfMade, Version, Workspace};
use crate::model::{EntryId, Field, Kind};
use crate::review::Both;
use crate::store::recovery::{Abandoned, RecoveryFile};
use crate::store::{ExportNote, Folder, StoreError, UpstreamSource};
use crate::work::Progress;

pub enum Command {
    Act(Action),
    Edit(Edit),
    /// Says in the status line what the edit has done, unless it is refused.
    EditAndTell(Edit, String),
    /// Takes back what has just been typed into a field.
    RetractTyping(EntryId, Field),
    /// What has been typed stands, and the next keystroke starts from it.
    StopTyping,
    /// Waits until the index has caught up with the edits, and then runs what it makes of that.
    WithIndex(Deferred),
    Select(EntryId),
    /// Selects rows of a table, of which `current` is the one that the keyboard is on.
    SelectSeveral {
        ids: BTreeSet<EntryId>,
        current: EntryId,
    },
    /// Shows the page of a reference.
    ShowUnit(EntryId),
    /// Shows the scales on which an entry disagrees with others, and nothing else.
    ShowCycle(EntryId),
    /// Selects an entry, and shows its table.
    Reveal(EntryId),
    Review(Comparison),
    Ask(Prompt),
    Open(PathBuf),
    /// Makes a registry, from an upstream or from nothing, and opens it.
    Start {
        folder: PathBuf,
        source: Option<UpstreamSource>,
    },
    /// Makes a registry the upstream of the open one, and changes no entry.
    ChooseUpstream(UpstreamSource),
    Dropped(PathBuf),
    /// Runs a command that needed a warning, now that the user has had it.
    Confirmed(Box<Command>),
    /// Saves, and if that succeeds runs a command.
    SaveThen(Box<Command>),
    PathChosen(PathPurpose, PathBuf),
    File(FileEvent),
    Tell(String),
    Fail(String),
}

pub type Deferred = Box<dyn FnOnce(&Version) -> Option<Command> + Send>;

/// What a dialog is to ask.
pub enum Prompt {
    Path(PathPurpose),
    /// Once more, saying what was wrong with the last answer.
    PathAgain {
        purpose: PathPurpose,
        path: PathBuf,
        error: String,
    },
    /// Before a command that would lose unsaved edits.
    Unsaved(Box<Command>),
    /// Before a command that would save unfinished entries.
    HalfMade {
        entries: Vec<HalfMade>,
        save: Box<Command>,
    },
    Delete {
        ids: BTreeSet<EntryId>,
        version: Version,
    },
    Silence(Box<Finding>),
    Recover(Vec<Abandoned>),
    Source(SourceQuestion),
    RemoveJournals,
    NewUnit,
    UnitList {
        proposal: Box<ListProposal>,
        /// Of the registry that it was tried on.
        revision: u64,
    },
    Palette,
    Help,
}

/// Which registry to start from, or to take as the upstream.
pub struct SourceQuestion {
    /// The folder of the registry that is to be made. None if the open one is to get an upstream.
    pub new_folder: Option<PathBuf>,
    pub source: Option<UpstreamSource>,
    /// What was wrong with this answer, if it has been given.
    pub error: Option<String>,
}

/// What a path is wanted for.
pub enum PathPurpose {
    Open,
    SaveAs {
        /// Why a copy is needed before editing, if one is.
        reason: Option<&'static str>,
        /// The edit that has to wait for the copy.
        pending: Option<Box<Edit>>,
    },
    ExportTable(Kind),
    ImportTable(Kind),
    UnitList,
    Write {
        title: &'static str,
        name: String,
        write: FileWriter,
    },
}

/// Writes a file in the background, and says what came of it.
pub type FileWriter = Box<dyn Fn(&Path, &Progress) -> Result<Command, String> + Send>;

/// What a review compares.
#[derive(Clone, Default, PartialEq)]
pub enum Comparison {
    /// The saved folder against the edits.
    #[default]
    Unsaved,
    /// A revision against the open registry.
    Git(String),
    /// An empty path is the open registry.
    Folders(Both<PathBuf>),
    /// The upstream, as it was when last taken, against the open registry.
    Upstream,
    /// The open registry against its merge with another.
    Merge(MergeSource),
    Import(ProposedImport),
}

#[derive(Clone, PartialEq)]
pub enum MergeSource {
    /// What the registry's folder now holds.
    Disk,
    /// The upstream as it is now, at this place or else where it last was.
    Upstream(Option<UpstreamSource>),
}

/// What importing a spreadsheet into one revision of the open registry would give.
#[derive(Clone)]
pub struct ProposedImport {
    pub name: String,
    pub proposed: Arc<Version>,
    pub notes: Arc<[SheetNote]>,

    pub revision: u64,
}

/// Something that happened to the registry's files, or a decision about them.
pub enum FileEvent {
    Opened(Box<Opened>),
    Recover(Abandoned),
    Saved {
        folder: Folder,
        written: usize,
        next: Option<Box<Command>>,
    },
    SaveFailed(StoreError),
    Exported {
        root: PathBuf,
        folder: Folder,
        notes: Vec<ExportNote>,
        pending: Option<Box<Edit>>,
    },
    /// The files were touched, and hold something new if there is a change.
    Reread(Option<DiskChange>),
    /// Takes what is on disk, and gives up the edits.
    DiscardEdits,
    Merged(Box<TakenMerge>),
    /// Puts back, as an edit, the files of the unfinished saves that are not the user's own.
    RestoreJournals,
    RemoveJournals,
    /// What slow work made of one revision of the open registry.
    Reworked {
        folder: Folder,
        revision: u64,
        /// What “Undo” calls it.
        label: String,
        review: Comparison,
    },
}

/// A merge into one revision of the open registry.
pub struct TakenMerge {
    pub folder: Folder,
    pub revision: u64,
    /// What it was merged with, unless that is the upstream.
    pub on_disk: Option<DiskChange>,
    /// What the user has not seen yet: the notes of the merge, and the errors that it brings.
    pub news: Vec<String>,
}

pub struct Opened {
    pub workspace: Workspace,
    pub indexed: Arc<Indexed>,
    pub recovered: Option<Recovered>,
}

/// Where the edits in a newly opened workspace came from.
pub struct Recovered {
    pub file: RecoveryFile,
    /// The files that have changed on disk since, where the earlier bytes are not known.
    pub without_base: Vec<String>,
}

impl Command {
    pub fn with_index(make: impl FnOnce(&Version) -> Option<Self> + Send + 'static) -> Self {
        Self::WithIndex(Box::new(make))
    }

    pub fn ask_again(purpose: PathPurpose, path: PathBuf, error: impl Display) -> Self {
        Self::Ask(Prompt::PathAgain {
            purpose,
            path,
            error: error.to_string(),
        })
    }

    /// Whether the command has to wait until a save that is under way has ended.
    pub fn follows_a_save(&self) -> bool {
        self.loses_edits()
            || matches!(
                self,
                Self::Act(Action::Save)
                    | Self::SaveThen(_)
                    | Self::Confirmed(_)
                    | Self::PathChosen(PathPurpose::SaveAs { .. }, _)
            )
    }

    pub fn saves(&self) -> bool {
        matches!(
            self,
            Self::Act(Action::Save | Action::SaveAs) | Self::SaveThen(_)
        )
    }

    pub fn adds_an_entry(&self) -> bool {
        matches!(
            self,
            Self::Act(Action::New | Action::Duplicate | Action::BuildOn | Action::AddInverse)
        )
    }

    pub fn loses_edits(&self) -> bool {
        matches!(
            self,
            Self::Open(_) | Self::Start { .. } | Self::Act(Action::OpenBuiltin | Action::Quit)
        )
    }
}

impl Comparison {
    pub fn with_head() -> Self {
        Self::Git("HEAD".into())
    }

    pub fn of_folders() -> Self {
        Self::Folders(Both::default())
    }
}

impl PartialEq for ProposedImport {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.proposed, &other.proposed)
    }
}
