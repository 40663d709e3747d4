//! An open registry: where it lives, what is on disk, what has been edited, and how to go back.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::Edit;
use crate::model::{EntryId, Field, Kind};
use crate::store::{Folder, Lock, StoreError, builtin, disk, save};

const MAX_UNDO_STEPS: usize = 500;

pub struct Workspace {
    /// None for the built-in registry.
    root: Option<PathBuf>,
    saved: Folder,
    current: Folder,
    unsaved: Vec<String>,
    /// Folders share what they have in common, so each step costs only what it changed.
    undo: VecDeque<UndoStep>,
    redo: Vec<UndoStep>,
    /// The field that the last step was typed into. More typing there replaces that step.
    typing: Option<(EntryId, Field)>,
    revision: u64,
    /// Held from opening to the end, if no other saver may come between.
    lock: Option<Lock>,
    /// Whether opening undid a save of the user's that had been cut short.
    pub has_undone_a_save: bool,
}

/// The state on the other side of an edit.
struct UndoStep {
    label: String,
    touched: Option<Touched>,
    folder: Folder,
    /// Set if the step is a merge with a change on disk: what was then taken to be there. Undoing
    /// the merge must not make a save take back the other person's work.
    saved: Option<Folder>,
}

/// The entry that a step is about. It may exist on one side of the step only.
#[derive(Clone, Copy)]
pub struct Touched {
    pub id: EntryId,
    pub kind: Kind,
}

impl Workspace {
    pub fn builtin() -> Self {
        Self::new(None, builtin::folder().clone())
    }

    /// Opens the registry at, below or above `path`.
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let root = disk::find_root(path)?;
        // If the folder cannot be written to, reading allows for an interrupted save by itself.
        let has_undone_a_save = save::recover(&root).unwrap_or(false);
        Ok(Self {
            has_undone_a_save,
            ..Self::new(Some(root.clone()), disk::read(&root))
        })
    }

    /// Keeps other savers out from now on, so that an edit is made to the registry as it is. This
    /// is for a command that edits and saves at once.
    pub fn hold(&mut self) -> Result<(), StoreError> {
        if let Some(root) = &self.root {
            self.lock = Some(save::lock(root)?);
            if let Some(on_disk) = disk::read_if_changed(root, &self.saved) {
                self.reload(on_disk);
            }
        }
        Ok(())
    }

    fn new(root: Option<PathBuf>, folder: Folder) -> Self {
        Self {
            root,
            saved: folder.clone(),
            current: folder,
            unsaved: Vec::new(),
            undo: VecDeque::new(),
            redo: Vec::new(),
            typing: None,
            revision: 0,
            lock: None,
            has_undone_a_save: false,
        }
    }

    pub fn root(&self) -> Option<&Path> {
        self.root.as_deref()
    }

    pub fn folder(&self) -> &Folder {
        &self.current
    }

    pub fn saved(&self) -> &Folder {
        &self.saved
    }

    /// The files that a save would write.
    pub fn unsaved_paths(&self) -> &[String] {
        &self.unsaved
    }

    /// Rises with every change to the entries or to what is saved.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Why the registry has to be copied before it can be edited, if it has to.
    pub fn read_only_reason(&self) -> Option<&'static str> {
        let reason = "The built-in registry is part of the program and cannot be changed.";
        self.root.is_none().then_some(reason)
    }

    /// Applies an edit as one undoable step, wholly or not at all. Returns any entry that it made.
    pub fn apply(&mut self, edit: &Edit) -> Result<Option<EntryId>, StoreError> {
        if let Some(reason) = self.read_only_reason() {
            return Err(StoreError::BadEdit(reason.into()));
        }
        let continues = edit.typed_field().is_some() && edit.typed_field() == self.typing;
        if continues {
            return self.retype(edit).map(|()| None);
        }
        let mut edited = self.current.clone();
        let created = edit.apply(&mut edited)?;
        if !edited.differing_paths(&self.current).is_empty() {
            let touched = created.or(edit.subject()).and_then(|id| {
                let kind = edited.entry(id).or(self.current.entry(id))?.kind();
                Some(Touched { id, kind })
            });
            self.remember(UndoStep {
                touched,
                ..self.step_to_here(edit.label())
            });
            self.redo.clear();
            self.set_current(edited);
            self.typing = edit.typed_field();
        }
        Ok(created)
    }

    /// A keystroke takes the place of those before it in its run, so that a half-typed text leaves
    /// no trace: typing a text is the same as pasting it.
    fn retype(&mut self, edit: &Edit) -> Result<(), StoreError> {
        let Some(step) = self.undo.back() else {
            return Ok(());
        };
        let mut edited = step.folder.clone();
        let outcome = edit.apply(&mut edited);
        if outcome.is_ok() && !edited.differing_paths(&step.folder).is_empty() {
            self.set_current(edited);
            self.typing = edit.typed_field();
        } else if let Some((id, field)) = self.typing {
            self.retract_typing(id, field);
        }
        outcome.map(drop)
    }

    /// The registry as it was before the current run of typing, if that is in this entry.
    pub fn before_typing(&self, id: EntryId) -> Option<&Folder> {
        let step = self.undo.back()?;
        (self.typing?.0 == id).then_some(&step.folder)
    }

    /// Ends the current run of typing, so that the next keystroke starts a new undo step.
    pub fn stop_typing(&mut self) {
        self.typing = None;
    }

    /// Takes back the run of typing in a field, which has turned into something that cannot be stored.
    pub fn retract_typing(&mut self, id: EntryId, field: Field) {
        if self.typing == Some((id, field))
            && let Some(step) = self.undo.pop_back()
        {
            self.set_current(step.folder);
        }
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.undo.back().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.redo.last().map(|step| step.label.as_str())
    }

    pub fn undo(&mut self) -> Option<Touched> {
        let step = self.undo.pop_back()?;
        let way_back = self.cross(step);
        self.redo.push_mut(way_back).touched
    }

    pub fn redo(&mut self) -> Option<Touched> {
        let step = self.redo.pop()?;
        let touched = step.touched;
        let way_back = self.cross(step);
        self.undo.push_back(way_back);
        touched
    }

    /// Whether the user has undone a merge with the disk, and so does not want it done again unasked.
    pub fn has_undone_a_merge(&self) -> bool {
        self.redo.iter().any(|step| step.saved.is_some())
    }

    /// Writes the changed files, and returns their paths. On failure the edits stay as they are.
    pub fn save(&mut self) -> Result<Vec<String>, StoreError> {
        let Some(root) = &self.root else {
            return Ok(Vec::new());
        };
        let written = match &self.lock {
            Some(lock) => save::save_under(lock, root, &self.saved, &self.current)?,
            None => save::save(root, &self.saved, &self.current)?,
        };
        self.mark_saved(self.current.clone());
        Ok(written)
    }

    /// Records that `folder` is now what is on disk.
    pub fn mark_saved(&mut self, folder: Folder) {
        // The other person's work is now in the same files as ours, as it is after a reload.
        if let Some(merge) = self.undo.iter().rposition(|step| step.saved.is_some()) {
            self.undo.drain(..=merge);
        }
        self.set_saved(folder);
    }

    fn set_saved(&mut self, folder: Folder) {
        self.saved = folder;
        self.set_current(self.current.clone());
    }

    /// Takes in a change on disk that is in none of the registry's files.
    pub fn note_irregularities(&mut self, on_disk: &Folder) {
        let saved = self.saved.clone();
        self.set_saved(saved.with_irregularities(on_disk.irregularities()));
    }

    /// Goes on working in `destination`, to which `folder` has been exported.
    pub fn move_to(&mut self, destination: PathBuf, folder: &Folder) {
        self.root = Some(destination);
        self.current = self.current.clone().with_upstream_of(folder);
        for step in self.undo.iter_mut().chain(&mut self.redo) {
            step.saved = None;
        }
        self.mark_saved(folder.clone().with_irregularities([]));
    }

    /// Takes what is on disk, and gives up any edits.
    pub fn reload(&mut self, on_disk: Folder) {
        // Undoing past this point would quietly take back the other person's changes.
        self.undo.clear();
        self.redo.clear();
        self.saved = on_disk.clone();
        self.set_current(on_disk);
    }

    /// Takes the merge of the edits with what is now on disk, as one step.
    pub fn take_merge(&mut self, on_disk: Folder, merged: Folder) {
        let step = self.step_to_here("merge with the files on disk".into());
        let saved = Some(std::mem::replace(&mut self.saved, on_disk));
        self.remember(UndoStep { saved, ..step });
        self.redo.clear();
        self.set_current(merged);
    }

    /// Goes on from where a window ended. If the files have changed since, they are not `saved`.
    pub fn revive(&mut self, saved: Folder, edited: Folder) -> Result<(), StoreError> {
        self.reload(saved);
        self.apply(&Edit::several("recover edits", [Edit::Replace(edited)]))?;
        Ok(())
    }

    fn remember(&mut self, step: UndoStep) {
        self.undo.push_back(step);
        self.undo
            .drain(..self.undo.len().saturating_sub(MAX_UNDO_STEPS));
    }

    /// Goes to the other side of a step, and returns the step that leads back.
    fn cross(
        &mut self,
        UndoStep {
            label,
            touched,
            folder,
            saved,
        }: UndoStep,
    ) -> UndoStep {
        let way_back = UndoStep {
            touched,
            saved: saved.map(|other| std::mem::replace(&mut self.saved, other)),
            ..self.step_to_here(label)
        };
        self.set_current(folder);
        way_back
    }

    fn step_to_here(&self, label: String) -> UndoStep {
        UndoStep {
            label,
            touched: None,
            folder: self.current.archived(),
            saved: None,
        }
    }

    fn set_current(&mut self, folder: Folder) {
        self.current = folder.with_irregularities(self.saved.irregularities());
        self.unsaved = self.current.differing_paths(&self.saved);
        self.typing = None;
        self.revision += 1;
    }
}
