//! How each command and action is run.

use std::path::{Path, PathBuf};

use eframe::egui::{Context, ViewportCommand, gui_zoom};

use super::Workbench;
use super::edits::on_table;
use crate::edit::{HalfMade, half_made};
use crate::model::{Entry, EntryId, Kind};
use crate::store::UpstreamSource;
use crate::ui::action::{Action, NextEntry, View};
use crate::ui::command::{Command, Comparison, MergeSource, PathPurpose, Prompt, SourceQuestion};
use crate::ui::controls::in_documents;
use crate::ui::dialogs::Dialog;
use crate::ui::jobs::JobKind;

impl Workbench {
    pub(super) fn run_commands(&mut self, context: &Context) {
        self.jobs.collect(&mut self.commands);
        if !self.jobs.is_running(JobKind::Saving) {
            self.commands.append(&mut self.waiting_for_save);
        }
        loop {
            if self.commands.is_empty() && !self.resume_one() {
                return;
            }
            for command in std::mem::take(&mut self.commands) {
                if command.follows_a_save() && self.jobs.is_running(JobKind::Saving) {
                    self.waiting_for_save.push(command);
                } else if command.loses_edits()
                    && !self.session.workspace.unsaved_paths().is_empty()
                {
                    self.ask(Prompt::Unsaved(Box::new(command)));
                } else if let Some(entries) = self.half_made_before(&command) {
                    self.ask(Prompt::HalfMade {
                        entries,
                        save: Box::new(command),
                    });
                } else {
                    self.run(context, command);
                }
            }
            context.request_repaint();
        }
    }

    pub(super) fn is_enabled(&self, action: Action) -> bool {
        let workspace = &self.session.workspace;
        let (kind, layout) = (
            self.selected_entry().map(Entry::kind),
            workspace.folder().layout(),
        );
        match action {
            Action::Undo => workspace.undo_label().is_some(),
            Action::Redo => workspace.redo_label().is_some(),
            Action::New | Action::ExportTable | Action::ImportTable => {
                matches!(self.view, View::Table(kind) if layout.has_kind(kind))
            }
            Action::Show(View::Table(kind)) => layout.has_kind(kind),
            Action::ChooseUpstream | Action::ReviewAgainstUpstream | Action::Update => {
                workspace.root().is_some()
            }
            Action::Duplicate | Action::Delete | Action::FocusForm | Action::CloseForm => {
                kind.is_some()
            }
            Action::CopyRows => kind.is_some_and(|kind| self.view == View::Table(kind)),
            Action::AddInverse | Action::BuildOn if !self.selection.several.is_empty() => false,
            Action::AddInverse => kind.is_some_and(Kind::is_mapping),
            Action::BuildOn => kind
                .and_then(|kind| NextEntry::after(kind, layout))
                .is_some(),
            Action::Fix(kind) => self
                .session
                .audit
                .latest()
                .is_some_and(|own| own.report.has_fixes(kind)),
            Action::Back => self.selection.can_go_back(),
            Action::Forward => self.selection.can_go_forward(),
            _ => true,
        }
    }

    /// The unfinished entries that a command would save, if there are any.
    fn half_made_before(&self, command: &Command) -> Option<Vec<HalfMade>> {
        let workspace = &self.session.workspace;
        let upstream = self.session.upstream().map(|own| &own.snapshot);
        let entries = command
            .saves()
            .then(|| half_made(workspace.saved(), workspace.folder(), upstream))?;
        (!entries.is_empty()).then_some(entries)
    }

    /// Takes up the first command that waits for the index, if that is now current.
    fn resume_one(&mut self) -> bool {
        if self.waiting_for_index.is_empty() || self.session.is_indexing() {
            return false;
        }
        let make = self.waiting_for_index.remove(0);
        self.commands.extend(make(&self.session.indexed.version));
        true
    }

    fn run(&mut self, context: &Context, command: Command) {
        match command {
            Command::Act(action) => self.act(context, action),
            Command::Edit(edit) => _ = self.edit(edit),
            Command::EditAndTell(edit, outcome) => {
                if self.edit(edit) {
                    self.status = outcome;
                }
            }
            Command::SelectSeveral { ids, current } => {
                self.select(Some(current));
                if ids.len() > 1 {
                    self.selection.several = ids.into();
                }
            }
            Command::ShowUnit(reference) => self.show_unit(reference),
            Command::ShowCycle(id) => {
                self.select(None);
                self.views.graph.show_cycle_of(id);
                self.view = View::Graph;
            }
            Command::StopTyping => self.session.workspace.stop_typing(),
            Command::RetractTyping(id, field) => self.session.workspace.retract_typing(id, field),
            Command::WithIndex(make) => self.waiting_for_index.push(make),
            Command::Select(id) => self.select(Some(id)),
            Command::Reveal(id) => self.reveal(id),
            Command::Review(comparison) => self.review(comparison),
            Command::Ask(prompt) => self.ask(prompt),
            Command::Open(path) => self.open(Some(path)),
            Command::Start { folder, source } => self.start_registry(folder, source),
            Command::ChooseUpstream(source) => self.choose_upstream(source),
            Command::Dropped(path) => self.take_dropped(path),
            Command::Confirmed(inner) => self.run(context, *inner),
            Command::SaveThen(next) => self.save(Some(next)),
            Command::PathChosen(purpose, path) => self.use_path(purpose, path),
            Command::File(event) => self.handle(event),
            Command::Tell(text) => self.status = text,
            Command::Fail(text) => self.notices.failure = Some(text),
        }
    }

    fn act(&mut self, context: &Context, action: Action) {
        let reason = self.session.workspace.read_only_reason();
        match action {
            Action::Open => self.ask(Prompt::Path(PathPurpose::Open)),
            Action::OpenBuiltin => self.open(None),
            Action::NewRegistry => self.ask_for_source(Some(in_documents("my-registry"))),
            Action::ChooseUpstream => self.ask_for_source(None),
            Action::Update => self.review(Comparison::Merge(MergeSource::Upstream(None))),
            Action::ReviewAgainstUpstream => self.review(Comparison::Upstream),
            Action::Save if reason.is_none() => self.save(None),
            Action::AddUnitList if reason.is_none() => {
                self.ask(Prompt::Path(PathPurpose::UnitList))
            }
            Action::Save | Action::SaveAs | Action::AddUnitList => {
                self.ask(Prompt::Path(PathPurpose::SaveAs {
                    reason,
                    pending: None,
                }))
            }
            Action::Quit => self.quit(context),
            Action::Undo => self.undo(),
            Action::Redo => self.redo(),
            Action::New | Action::ExportTable | Action::ImportTable => {
                self.commands.extend(on_table(action, self.view))
            }
            Action::Duplicate | Action::Delete | Action::AddInverse | Action::BuildOn => {
                self.commands.extend(self.on_selection(action))
            }
            Action::NewUnit => self.ask(Prompt::NewUnit),
            Action::CopyRows => self.copy_rows(context),
            Action::Fix(kind) => self.fix_all(kind),
            Action::Find => self.wants_focus = true,
            Action::FocusForm => self.views.form.focus(),
            Action::CloseForm => self.select(None),
            Action::Back => {
                self.selection.go_back();
                self.leave_entry();
            }
            Action::Forward => {
                self.selection.go_forward();
                self.leave_entry();
            }
            Action::Show(view) => self.switch_to(view),
            Action::ReviewAgainstGit => self.review(Comparison::with_head()),
            Action::ReviewFolders => self.review(Comparison::of_folders()),
            Action::Theme(choice) => self.settings.theme = choice,
            Action::ZoomIn => gui_zoom::zoom_in(context),
            Action::ZoomOut => gui_zoom::zoom_out(context),
            Action::ZoomReset => context.set_zoom_factor(1.0),
            Action::Palette => self.ask(Prompt::Palette),
            Action::Help => self.ask(Prompt::Help),
        }
    }

    fn quit(&mut self, context: &Context) {
        if self.jobs.is_running(JobKind::Writing) {
            self.status =
                "A file is still being written; cancel that, or quit when it is done.".into();
        } else {
            self.session.close();
            self.may_close = true;
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    pub(super) fn ask(&mut self, prompt: Prompt) {
        self.dialog = Some(Dialog::new(prompt));
    }

    fn ask_for_source(&mut self, new_folder: Option<PathBuf>) {
        let known = self.session.upstream().filter(|_| new_folder.is_none());
        self.ask(Prompt::Source(SourceQuestion {
            source: Some(known.map_or(UpstreamSource::BuiltIn, |own| own.source.clone())),
            new_folder,
            error: None,
        }));
    }

    pub(super) fn reveal(&mut self, id: EntryId) {
        self.select(Some(id));
        if let Some(kind) = self.selected_entry().map(Entry::kind) {
            self.view = View::Table(kind);
            self.views.uncover(kind, id);
        }
    }

    fn review(&mut self, comparison: Comparison) {
        self.views.review.compare(comparison);
        self.switch_to(View::Review);
    }

    fn switch_to(&mut self, view: View) {
        // The graph is drawn round the selected entry. Elsewhere, an old form is only in the way.
        if view != View::Graph && view != self.view {
            self.select(None);
        }
        self.view = view;
        self.wants_focus = true;
    }

    fn take_dropped(&mut self, path: PathBuf) {
        if is_table(&path) {
            self.views.many_values.use_file(&path);
            self.view = View::ManyValues;
        } else {
            self.commands.push(Command::Open(path));
        }
    }
}

/// Any file but one of a registry's, since instruments name theirs freely.
fn is_table(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    !extension.eq_ignore_ascii_case("json") && path.is_file()
}
