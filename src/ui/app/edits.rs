//! Making an edit, and showing what came of it.

use eframe::egui::Context;

use super::Workbench;
use crate::counted;
use crate::edit::{Edit, propose};
use crate::model::{EntryId, Field, Kind, Value};
use crate::ui::action::{Action, NextEntry, View};
use crate::ui::command::{Command, PathPurpose, Prompt};

impl Workbench {
    /// The command that an action on the selected entry stands for.
    pub(super) fn on_selection(&self, action: Action) -> Option<Command> {
        let (id, entry) = (self.selection.current?, self.selected_entry()?);
        let mut ids = self.selection.all();
        Some(match action {
            Action::Duplicate => Command::with_index(move |version| {
                ids.retain(|&id| version.registry().get(id).is_some());
                let copy =
                    |&id: &EntryId| propose::duplicate(&version.folder, version.registry(), id);
                Some(match ids.iter().map(copy).collect::<Result<Vec<_>, _>>() {
                    Ok(copies) => Command::Edit(Edit::several("duplicate", copies)),
                    Err(error) => Command::Fail(error.to_string()),
                })
            }),
            Action::Delete => Command::with_index(move |version| {
                ids.retain(|&id| version.registry().get(id).is_some());
                (!ids.is_empty()).then(|| {
                    Command::Ask(Prompt::Delete {
                        ids,
                        version: version.clone(),
                    })
                })
            }),
            Action::AddInverse => match propose::inverse(self.session.workspace.folder(), id) {
                Some(edit) => Command::Edit(edit),
                None => Command::Fail(
                    "This function has no exact inverse that can be written for it.".into(),
                ),
            },
            Action::BuildOn => {
                let next =
                    NextEntry::after(entry.kind(), self.session.workspace.folder().layout())?;
                let mut given = vec![(next.link, Value::Uid(entry.uid()?.clone()))];
                if let [only] = entry.get(Field::Aspects).items() {
                    given.push((Field::Aspect, only.clone()));
                }
                create(next.kind, given)
            }
            _ => return None,
        })
    }

    /// Returns whether it was made.
    pub(super) fn edit(&mut self, edit: Edit) -> bool {
        let reason = self.session.workspace.read_only_reason();
        if reason.is_some() || !matches!(edit, Edit::Typed { .. }) {
            self.views.forget_drafts();
        }
        if reason.is_some() {
            let pending = Some(Box::new(edit));
            self.ask(Prompt::Path(PathPurpose::SaveAs { reason, pending }));
            return false;
        }
        self.status.clear();
        let outcome = self
            .session
            .workspace
            .apply(&edit)
            .map_err(|error| error.to_string());
        match (&edit, outcome.clone()) {
            (Edit::Typed { id, field, .. }, outcome) if self.selection.current == Some(*id) => {
                self.views.form.set_refusal(*field, outcome.err())
            }
            (_, Ok(Some(created))) => self.show_new(created),
            (_, Ok(None)) => {}
            (_, Err(reason)) => self.notices.failure = Some(reason),
        }
        outcome.is_ok()
    }

    fn show_new(&mut self, id: EntryId) {
        let is_unit = self
            .session
            .workspace
            .folder()
            .entry(id)
            .is_some_and(|own| own.kind() == Kind::Reference);
        match self.view {
            View::Problems | View::Review => return,
            View::Units if is_unit => return self.show_unit(id),
            // The page shows what was added to it, and only an unfinished entry needs its form.
            View::Units
                if self
                    .session
                    .workspace
                    .folder()
                    .record(id)
                    .is_some_and(|own| own.flaws.is_empty()) =>
            {
                return;
            }
            View::Units => self.select(Some(id)),
            _ => self.reveal(id),
        }
        self.views.form.start_new(id);
    }

    pub(super) fn show_unit(&mut self, reference: EntryId) {
        self.select(None);
        self.views.units.open(reference);
        (self.view, self.wants_focus) = (View::Units, false);
    }

    pub(super) fn copy_rows(&mut self, context: &Context) {
        if let View::Table(kind) = self.view {
            let ids = self.selection.all();
            context.copy_text(self.views.table(kind).as_text(kind, &ids));
            self.status = format!("Copied {}.", counted(ids.len(), "row"));
        }
    }
}

/// The command that an action on the table in view stands for.
pub(super) fn on_table(action: Action, view: View) -> Option<Command> {
    let View::Table(kind) = view else { return None };
    match action {
        Action::New => Some(create(kind, Vec::new())),
        Action::ExportTable => Some(Command::Ask(Prompt::Path(PathPurpose::ExportTable(kind)))),
        Action::ImportTable => Some(Command::Ask(Prompt::Path(PathPurpose::ImportTable(kind)))),
        _ => None,
    }
}

fn create(kind: Kind, given: Vec<(Field, Value)>) -> Command {
    Command::with_index(move |version| {
        Some(Command::Edit(propose::blank(
            version.registry(),
            kind,
            given,
        )))
    })
}
