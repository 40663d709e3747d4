//! The application: its state, and the order of things within a frame.

mod edits;
mod file_work;
mod files;
mod history;
mod merging;
mod pacing;
#[cfg(test)]
mod random_input_tests;
mod run;
mod selection;
mod shell;

use std::path::PathBuf;

use eframe::egui::{self, Context, Key, KeyboardShortcut, Modifiers, Ui, ViewportCommand};
use selection::Selection;

use super::action::{Action, View};
use super::background::{Computed, Workers};
use super::command::{Command, Deferred, Prompt};
use super::dialogs::Dialog;
use super::editing::Editing;
use super::jobs::Jobs;
use super::picker::Picker;
use super::session::{Indexed, Session};
use super::settings::{Settings, SettingsFile, ThemeChoice, WindowLayout};
use super::views::Views;
use super::{desktop, theme, widgets};
use crate::edit::Workspace;
use crate::model::{Entry, EntryId};
use crate::sorting::Arrange;
use crate::store::recovery::RecoveryFile;
use crate::ui::chrome::banners::Notices;

/// The whole window.
pub struct Workbench {
    session: Session,
    settings: Settings,
    workers: Workers,
    data_folder: Option<PathBuf>,
    view: View,
    views: Views,
    picker: Picker,
    editing: Editing,
    pacer: pacing::InputPacer,
    selection: Selection,
    dialog: Option<Dialog>,
    commands: Vec<Command>,
    waiting_for_index: Vec<Deferred>,
    waiting_for_save: Vec<Command>,
    jobs: Jobs,
    /// What the last action came to, for the status line.
    status: String,
    notices: Notices,
    /// Whether the failure on show is a save which a change on disk stopped, and which a merge makes possible.
    has_failed_to_save: bool,
    wants_focus: bool,
    /// When the form last came into view, in egui's time. None while it is closed.
    form_opened_at: Option<f64>,
    may_close: bool,
    /// Whether the window has been held against the screen, or has a size that the user gave it.
    is_fitted: bool,
    settings_file: Option<SettingsFile>,
    /// Gives what has to be said about it, if anything.
    saving_settings: Computed<Settings, Option<String>>,
    /// The last thing that was said, so that it is said once.
    settings_problem: Option<String>,
    title: String,
}

impl Workbench {
    /// Opens on `folder`, or on the built-in registry. Settings and recovery files go in
    /// `data_folder`.
    pub fn new(context: &Context, data_folder: Option<PathBuf>, folder: Option<PathBuf>) -> Self {
        let (settings_file, settings) = data_folder.as_deref().map(SettingsFile::load).unzip();
        let settings = settings.unwrap_or_default();
        theme::install(context);
        context.set_zoom_factor(settings.zoom.clamp(0.5, 3.0));
        let workers = Workers::new(context);
        let workspace = Workspace::builtin();
        let indexed = Indexed::of(&workspace, settings.locale.clone());
        let abandoned = data_folder
            .as_deref()
            .map(RecoveryFile::abandoned)
            .unwrap_or_default();
        Self {
            is_fitted: settings.layout.size != WindowLayout::default().size,
            session: Session::new(workspace, indexed, data_folder.as_deref(), &workers),
            settings,
            workers,
            data_folder,
            view: View::Convert,
            views: Views::default(),
            picker: Picker::default(),
            editing: Editing::default(),
            pacer: pacing::InputPacer::default(),
            selection: Selection::default(),
            dialog: (!abandoned.is_empty()).then(|| Dialog::new(Prompt::Recover(abandoned))),
            commands: folder.map(Command::Open).into_iter().collect(),
            waiting_for_index: Vec::new(),
            waiting_for_save: Vec::new(),
            jobs: Jobs::default(),
            status: String::new(),
            notices: Notices::default(),
            has_failed_to_save: false,
            wants_focus: true,
            form_opened_at: None,
            may_close: false,
            settings_file,
            saving_settings: Computed::default(),
            settings_problem: None,
            title: String::new(),
        }
    }

    /// Whether all work has ended, so that a further frame would show nothing new.
    pub fn is_idle(&self) -> bool {
        self.workers.is_idle()
            && self.commands.is_empty()
            && self.waiting_for_index.is_empty()
            && self.waiting_for_save.is_empty()
            && self.jobs.is_empty()
            && !self.session.is_indexing()
    }

    /// Whether work is running in the background. It wakes the window when it ends.
    pub fn is_working(&self) -> bool {
        self.workers.is_working()
    }

    /// What goes on whether or not the window can be seen. It comes before each frame.
    pub fn tend(&mut self, context: &Context) {
        if context.input(|input| input.viewport().close_requested()) && !self.may_close {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.commands.push(Command::Act(Action::Quit));
            self.run_commands(context);
            if !self.may_close {
                // The window has something to say first, and may be minimised or covered.
                context.send_viewport_cmd(ViewportCommand::Minimized(false));
                context.send_viewport_cmd(ViewportCommand::Focus);
            }
        }
        self.run_commands(context);
        self.session
            .update(&self.workers, self.settings.locale.clone());
    }

    /// Draws one frame, and runs what it asked for.
    pub fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        self.workers.start_frame();
        widgets::note_focus(&context);
        self.take_events(&context);
        let mut actions = if self.dialog.is_none() {
            self.take_shortcuts(&context)
        } else {
            Vec::new()
        };
        // A field with a draft is left first, so that a save, or whatever else was asked for, has its text.
        match context
            .memory(|memory| memory.focused())
            .filter(|&id| self.editing.has_draft(id))
        {
            Some(field) if !actions.is_empty() => {
                context.memory_mut(|memory| memory.surrender_focus(field))
            }
            _ => self.commands.append(&mut actions),
        }
        self.run_commands(&context);
        self.session
            .update(&self.workers, self.settings.locale.clone());
        self.show_shell(ui);
        self.commands.append(&mut actions);
        if widgets::is_repeated_click(&context) {
            self.commands.retain(|command| !command.adds_an_entry());
        }
        self.run_commands(&context);
        self.is_fitted = self.is_fitted || desktop::fit_to_screen(&context);
        self.update_title(&context);
        self.update_settings(&context);
    }

    fn selected_entry(&self) -> Option<&Entry> {
        Some(
            self.session
                .workspace
                .folder()
                .entry(self.selection.current?)?,
        )
    }

    fn select(&mut self, id: Option<EntryId>) {
        self.selection.several = Default::default();
        if self.selection.current != id {
            self.selection.go_to(id);
            self.leave_entry();
        }
    }

    /// What was being typed belongs to the entry that was selected before.
    fn leave_entry(&mut self) {
        self.views.forget_drafts();
        self.session.workspace.stop_typing();
    }

    fn take_events(&mut self, context: &Context) {
        let dropped =
            context.input(|input| Some(input.raw.dropped_files.first()?.path().to_owned()));
        self.commands.extend(dropped.map(Command::Dropped));
        if self.jobs.is_empty() && self.session.take_disk_signal() {
            self.reread();
        }
    }

    fn take_shortcuts(&self, context: &Context) -> Vec<Command> {
        let mut shortcuts: Vec<_> = Action::all()
            .filter_map(|action| Some((action, action.shortcut()?)))
            .collect();
        shortcuts.push((
            Action::Redo,
            KeyboardShortcut::new(Modifiers::COMMAND, Key::Y),
        ));
        let focused = context.memory(|memory| memory.focused());
        if context.text_edit_focused() && !focused.is_some_and(|id| self.editing.is_live(id)) {
            // Undo belongs to the text that is being typed.
            shortcuts.retain(|(action, _)| !matches!(action, Action::Undo | Action::Redo));
        }
        // A shortcut also matches with Shift held, so those that need Shift go first.
        shortcuts.arrange_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
        shortcuts.retain(|(action, shortcut)| {
            context.input_mut(|input| input.consume_shortcut(shortcut)) && self.is_enabled(*action)
        });
        shortcuts
            .into_iter()
            .map(|(action, _)| Command::Act(action))
            .collect()
    }

    fn update_title(&mut self, context: &Context) {
        let workspace = &self.session.workspace;
        let folder = workspace.root().and_then(|root| root.file_name());
        let name = folder.map_or("Built-in registry".into(), |name| name.to_string_lossy());
        let mark = if workspace.unsaved_paths().is_empty() {
            ""
        } else {
            "• "
        };
        let title = format!("{mark}{name} – M-layer Workbench");
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    /// Keeps the window, the settings and their file in step.
    fn update_settings(&mut self, context: &Context) {
        let settings = &mut self.settings;
        context.set_theme(match settings.theme {
            ThemeChoice::System => egui::ThemePreference::System,
            ThemeChoice::Light => egui::ThemePreference::Light,
            ThemeChoice::Dark => egui::ThemePreference::Dark,
        });
        settings.zoom = context.zoom_factor();
        settings.layout.is_maximized =
            context.input(|input| input.viewport().maximized.unwrap_or(false));
        if !settings.layout.is_maximized {
            settings.layout.size = (context.content_rect().size() * settings.zoom)
                .round()
                .into();
        }
        let Some(file) = &self.settings_file else {
            return;
        };
        let outcome = self
            .saving_settings
            .get(&self.workers, settings.clone(), || {
                let (file, settings) = (file.clone(), settings.clone());
                move |_: &_| store_settings(&file, &settings)
            });
        if let Some(problem @ Some(_)) = outcome.as_deref()
            && *problem != self.settings_problem
        {
            self.settings_problem.clone_from(problem);
            self.notices.failure.clone_from(problem);
            context.request_repaint();
        }
    }
}

fn store_settings(file: &SettingsFile, settings: &Settings) -> Option<String> {
    match file.store(settings) {
        Ok(copy) => copy.map(|copy| {
            format!(
                "The settings file was damaged. What could be read is in use, and a copy is kept \
                 as {}",
                copy.display()
            )
        }),
        Err(error) => Some(format!(
            "Settings, favourites and review comments are not being stored, and their file is \
             left as it is: {error}"
        )),
    }
}

impl eframe::App for Workbench {
    fn raw_input_hook(&mut self, context: &Context, input: &mut egui::RawInput) {
        desktop::take_top_row_as_digits(&mut input.events);
        if self.pacer.pace(&mut input.events) {
            context.request_repaint();
        }
    }

    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        self.tend(context);
    }
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        // If the prompt was skipped, as at a log-out, this is the last chance to keep the edits.
        // There is no window left to report a failure in.
        let _ = self.session.keep_now();
        if let Some(file) = &self.settings_file {
            let _ = file.store(&self.settings);
        }
    }
}
