//! Starting the work on files, and taking up what comes of it.

use std::path::{Path, PathBuf};

use super::selection::Selection;
use super::{Workbench, file_work};
use crate::check::FixKind;
use crate::counted;
use crate::edit::Edit;
use crate::store::{self, ExportNote, Folder, UpstreamSource};
use crate::ui::action::View;
use crate::ui::command::{Command, FileEvent, FileWriter, Opened, PathPurpose, Recovered};
use crate::ui::editing::Editing;
use crate::ui::jobs::JobKind;
use crate::ui::session::Session;
use crate::work::Progress;

impl Workbench {
    /// With no path, opens the built-in registry.
    pub(super) fn open(&mut self, path: Option<PathBuf>) {
        let locale = self.settings.locale.clone();
        self.start(JobKind::Opening, |_| file_work::open(path, locale));
    }

    pub(super) fn save(&mut self, next: Option<Box<Command>>) {
        let workspace = &self.session.workspace;
        if let Some(root) = workspace.root().map(PathBuf::from) {
            let (saved, edited) = (workspace.saved().clone(), workspace.folder().clone());
            self.start(JobKind::Saving, move |_| {
                file_work::save(&root, &saved, edited, next)
            });
        }
    }

    pub(super) fn start_registry(&mut self, path: PathBuf, source: Option<UpstreamSource>) {
        let locale = self.settings.locale.clone();
        self.start(JobKind::Opening, |_| file_work::start(path, source, locale));
    }

    pub(super) fn choose_upstream(&mut self, source: UpstreamSource) {
        let workspace = &self.session.workspace;
        let (folder, revision) = (workspace.folder().clone(), workspace.revision());
        self.views.review.forget_update();
        self.start_in_root(move |root| file_work::choose_upstream(root, folder, revision, source));
    }

    pub(super) fn fix_all(&mut self, kind: FixKind) {
        let workspace = &self.session.workspace;
        let (folder, revision) = (workspace.folder().clone(), workspace.revision());
        self.start(JobKind::Fixing, move |progress| {
            file_work::fix_all(folder, revision, kind, progress)
        });
    }

    pub(super) fn use_path(&mut self, purpose: PathPurpose, path: PathBuf) {
        let workspace = &self.session.workspace;
        let (folder, revision) = (workspace.folder().clone(), workspace.revision());
        match purpose {
            PathPurpose::Open => self.commands.push(Command::Open(path)),
            PathPurpose::SaveAs { reason, pending } => self.save_as(folder, path, reason, pending),
            PathPurpose::ExportTable(kind) => {
                let ids = self.views.table(kind).shown_ids();
                self.start(JobKind::Writing, move |_| {
                    file_work::export_table(&folder, kind, ids, path)
                });
            }
            PathPurpose::UnitList => self.start(JobKind::Importing, move |progress| {
                file_work::read_unit_list(folder, revision, path, progress)
            }),
            PathPurpose::ImportTable(kind) => self.start(JobKind::Importing, move |_| {
                file_work::import_table(folder, revision, kind, path)
            }),
            PathPurpose::Write { title, name, write } => self.write(path, title, name, write),
        }
    }

    pub(super) fn handle(&mut self, event: FileEvent) {
        match event {
            FileEvent::Opened(opened) => self.take_up(*opened),
            FileEvent::Recover(abandoned) => {
                let locale = self.settings.locale.clone();
                self.start(JobKind::Opening, |_| file_work::recover(abandoned, locale));
            }
            FileEvent::Saved {
                folder,
                written,
                next,
            } => {
                self.note_saved(folder, written);
                self.commands.extend(next.map(|next| *next));
            }
            FileEvent::SaveFailed(error) => {
                self.notices.failure = Some(format!(
                    "Nothing was saved, and your edits are kept: {error}"
                ));
                self.has_failed_to_save = matches!(error, store::StoreError::ChangedOnDisk(_));
                self.session.signal_disk_change();
            }
            FileEvent::Exported {
                root,
                folder,
                notes,
                pending,
            } => {
                self.move_to(root, &folder);
                self.notices.failure = export_notes(&notes);
                self.commands
                    .extend(pending.map(|edit| Command::Edit(*edit)));
            }
            FileEvent::Reread(Some(change)) if change.paths.is_empty() => {
                self.session.on_disk = None;
                self.session.workspace.note_irregularities(&change.folder);
            }
            FileEvent::Reread(change) => {
                self.session.on_disk = change;
                let workspace = &self.session.workspace;
                if workspace.unsaved_paths().is_empty() && !workspace.has_undone_a_merge() {
                    self.reload();
                }
            }
            FileEvent::DiscardEdits => self.reload(),
            FileEvent::Merged(merge) => self.take_merge(*merge),
            FileEvent::RestoreJournals => {
                let workspace = &self.session.workspace;
                let (folder, revision) = (workspace.folder().clone(), workspace.revision());
                self.start_in_root(move |root| file_work::restore_journals(root, folder, revision));
            }

            FileEvent::RemoveJournals => {
                let saved = self.session.workspace.saved().clone();
                self.start_in_root(move |root| file_work::remove_journals(root, &saved));
            }
            FileEvent::Reworked {
                folder,
                revision,
                label,
                review,
            } => {
                if revision == self.session.workspace.revision() {
                    let edit = Edit::several(label, [Edit::Replace(folder)]);
                    self.commands
                        .extend([Command::Edit(edit), Command::Review(review)]);
                } else {
                    self.notices.failure = Some(format!(
                        "The registry was edited meanwhile, so nothing was done to {label}. Try again."
                    ));
                }
            }
        }
    }

    pub(super) fn start(
        &mut self,
        kind: JobKind,
        work: impl FnOnce(&Progress) -> Command + Send + 'static,
    ) {
        self.jobs.start(&self.workers, kind, work);
    }

    fn start_in_root(&mut self, work: impl FnOnce(&Path) -> Command + Send + 'static) {
        if let Some(root) = self.session.workspace.root().map(PathBuf::from) {
            self.start(JobKind::Importing, move |_| work(&root));
        }
    }

    fn save_as(
        &mut self,
        folder: Folder,
        path: PathBuf,
        reason: Option<&'static str>,
        pending: Option<Box<Edit>>,
    ) {
        let source = self.session.workspace.root().map(PathBuf::from);
        self.start(JobKind::Saving, move |_| {
            match file_work::save_as(folder, source.as_deref(), &path) {
                Ok((folder, notes)) => {
                    let root = std::path::absolute(&path).unwrap_or(path);
                    Command::File(FileEvent::Exported {
                        root,
                        folder,
                        notes,
                        pending,
                    })
                }
                Err(error) => {
                    Command::ask_again(PathPurpose::SaveAs { reason, pending }, path, error)
                }
            }
        });
    }

    fn write(&mut self, path: PathBuf, title: &'static str, name: String, write: FileWriter) {
        self.start(JobKind::Writing, move |progress| {
            match write(&path, progress) {
                Ok(report) => report,
                Err(_) if progress.is_cancelled() => {
                    Command::Tell("Cancelled; nothing was written.".into())
                }
                Err(error) => {
                    Command::ask_again(PathPurpose::Write { title, name, write }, path, error)
                }
            }
        });
    }

    fn note_saved(&mut self, folder: Folder, written: usize) {
        self.session.workspace.mark_saved(folder);
        self.views.form.end_new();
        self.status = match written {
            0 => "Nothing to save.".into(),
            _ => format!("Saved {}.", counted(written, "file")),
        };
        self.notices.failure = None;
    }

    fn move_to(&mut self, root: PathBuf, folder: &Folder) {
        self.settings.remember_folder(&root);
        self.status = format!("Saved as {}.", root.display());
        self.session.workspace.move_to(root, folder);
        self.session.on_disk = None;
        self.session.watch(&self.workers);
    }

    fn take_up(
        &mut self,
        Opened {
            workspace,
            indexed,
            recovered,
        }: Opened,
    ) {
        if let Some(root) = workspace.root() {
            self.settings.remember_folder(root);
        }
        self.notices.warning = None;
        self.notices.failure =
            unreadable_files(workspace.folder()).or(self.settings_problem.clone());
        if workspace.has_undone_a_save {
            self.notices.failure = Some(store::UNDONE_SAVE.into());
        }
        self.status.clear();
        self.session.close();
        let session = Session::new(
            workspace,
            indexed,
            self.data_folder.as_deref(),
            &self.workers,
        );
        let views = self.views.for_another_registry();
        self.workers
            .discard(Box::new(std::mem::replace(&mut self.session, session)));
        self.workers
            .discard(Box::new(std::mem::replace(&mut self.views, views)));
        self.picker.reset();
        self.editing = Editing::default();
        self.selection = Selection::default();
        self.waiting_for_index.clear();
        self.wants_focus = true;
        if let Some(recovered) = recovered {
            self.show_recovered(recovered);
        }
    }

    fn show_recovered(
        &mut self,
        Recovered {
            mut file,
            without_base,
        }: Recovered,
    ) {
        // The files may have changed since the edits were made.
        self.session.signal_disk_change();
        if !without_base.is_empty() {
            self.notices.failure = Some(format!(
                "{} changed on disk after these edits were made, by a version of this program that \
                 kept too little to tell who changed what. Whatever either side has is kept, so \
                 look in the review for entries that one of you had deleted.",
                without_base.join(", ")
            ));
        }
        // The old recovery file goes only once this window's own has the edits.
        if self.session.keep_now().is_ok() {
            file.clear();
        }
        self.view = View::Review;
        self.status = "Unsaved edits were recovered.".into();
    }
}

fn export_notes(notes: &[ExportNote]) -> Option<String> {
    const MAX_SHOWN: usize = 5;
    let mut lines: Vec<_> = notes
        .iter()
        .take(MAX_SHOWN)
        .map(|note| format!("{note}."))
        .collect();
    if notes.len() > MAX_SHOWN {
        lines.push(format!("And {} more.", notes.len() - MAX_SHOWN));
    }
    (!notes.is_empty()).then(|| format!("The copy was made. {}", lines.join(" ")))
}

fn unreadable_files(folder: &Folder) -> Option<String> {
    let count = folder
        .own_files()
        .filter(|file| file.fault().is_some())
        .count();
    let files = counted(count, "file");
    (count > 0).then(|| {
        format!(
            "{files} could not be read, and the rest is loaded. Problems has the line and column."
        )
    })
}
