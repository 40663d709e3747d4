//! What a view is given to draw from.

use std::collections::BTreeSet;
use std::sync::Arc;

use eframe::egui::{RichText, Ui};

use super::action::Action;
use super::background::Workers;
use super::command::Command;
use super::editing::Editing;
use super::picker::Picker;
use super::session::{Audited, Generation, Indexed, Session};
use super::settings::Settings;
use super::theme::palette;
use super::widgets;
use crate::check::Finding;
use crate::convert::Converter;
use crate::edit::Edit;
use crate::model::{EntryId, Registry};
use crate::review::export::Submission;

pub struct Env<'a> {
    pub session: &'a Session,
    pub workers: &'a Workers,
    pub settings: &'a mut Settings,
    pub picker: &'a mut Picker,
    pub editing: &'a mut Editing,
    pub selected: Option<EntryId>,
    /// The rows that are selected in a table, if there are several.
    pub several: &'a Arc<BTreeSet<EntryId>>,
    /// The actions that can be taken now.
    pub enabled: &'a [Action],
    /// Whether the view should give the keyboard to its first field in this frame.
    pub wants_focus: bool,
    pub commands: &'a mut Vec<Command>,
}

impl<'a> Env<'a> {
    pub fn indexed(&self) -> &'a Arc<Indexed> {
        &self.session.indexed
    }

    /// The index, which may lack an entry that was made a moment ago.
    pub fn registry(&self) -> &'a Registry {
        self.session.indexed.version.registry()
    }

    pub fn converter(&self) -> &'a Arc<Converter> {
        &self.session.indexed.version.converter
    }

    pub fn generation(&self) -> Generation {
        self.session.indexed.generation
    }

    pub fn audited(&self) -> Option<&'a Arc<Audited>> {
        self.session.audit.latest()
    }

    pub fn findings_about(&self, id: EntryId) -> impl Iterator<Item = &'a Finding> + use<'a> {
        self.audited()
            .into_iter()
            .flat_map(move |audited| audited.report.about(id))
    }

    /// Whether the index and the audit have caught up with the edits.
    pub fn is_current(&self) -> bool {
        self.session.audit.is_current() && !self.session.is_indexing()
    }

    /// The author, description and remarks that go with the open registry.
    pub fn submission(&mut self) -> &mut Arc<Submission> {
        self.settings.submission(self.session.workspace.root())
    }

    pub fn send(&mut self, command: Command) {
        self.commands.push(command);
    }

    pub fn act(&mut self, action: Action) {
        self.send(Command::Act(action));
    }

    pub fn edit(&mut self, edit: Edit) {
        self.send(Command::Edit(edit));
    }

    pub fn select(&mut self, id: EntryId) {
        self.send(Command::Select(id));
    }

    /// A link that opens an entry's form.
    pub fn link(&mut self, ui: &mut Ui, id: EntryId, text: &str) {
        if ui
            .link(widgets::typeset(
                ui,
                RichText::new(text).color(palette(ui).accent),
            ))
            .clicked()
        {
            self.select(id);
        }
    }

    pub fn copy(&mut self, ui: &Ui, text: String) {
        self.send(Command::Tell(if text.contains('\n') {
            "Copied.".into()
        } else {
            format!("Copied “{text}”.")
        }));
        ui.ctx().copy_text(text);
    }
}
