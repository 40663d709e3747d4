//! The form of several selected entries, in which each change is made to all of them as one step.

use eframe::egui::{self, Id, Ui, UiBuilder};

use super::{OpenEntry, control};
use crate::check::field_problem;
use crate::edit::{Edit, propose};
use crate::model::{Entry, EntryId, Field, Kind, Type, Value};
use crate::store::{Folder, folder_of, is_json, kind_of_folder, stays_inside, validate_new_path};
use crate::ui::action::Action;
use crate::ui::command::Command;
use crate::ui::controls::file_menu;
use crate::ui::env::Env;
use crate::ui::theme::{ROW_HEIGHT, TIGHT};
use crate::ui::widgets::{self, Icon};

/// These tell one entry from another, or make sense only together with other fields.
const PARTICULAR: [Field; 10] = [
    Field::Uid,
    Field::Name,
    Field::Symbol,
    Field::Translations,
    Field::Function,
    Field::Parameters,
    Field::Table,
    Field::Subject,
    Field::Basis,
    Field::BasisPairs,
];

#[derive(Default)]
pub struct SeveralForm {
    field: Option<Field>,
    value: Value,
    path: String,
}

impl SeveralForm {
    /// `id` is one of the entries, which are all of a kind.
    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, id: EntryId, wants_focus: bool) {
        let folder = env.session.workspace.folder();
        let Some(open) = OpenEntry::of(folder, id) else {
            return;
        };
        widgets::right_to_left(ui, |ui| {
            if widgets::icon_button(ui, Icon::X, Action::CloseForm.label()).clicked() {
                env.act(Action::CloseForm);
            }
            let title = format!(
                "{} {} selected",
                env.several.len(),
                open.entry.kind().title().to_lowercase()
            );
            widgets::rest_of_row(ui, |ui| widgets::heading(ui, title));
        });
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.set_width(ui.available_width() - TIGHT);
                ui.horizontal_wrapped(|ui| {
                    for (icon, label, action) in [
                        (Icon::ClipboardCopy, "Copy as text", Action::CopyRows),
                        (Icon::Copy, "Duplicate", Action::Duplicate),
                        (Icon::Trash, "Delete…", Action::Delete),
                    ] {
                        if widgets::button(ui, icon, label).clicked() {
                            env.act(action);
                        }
                    }
                });
                widgets::section(ui, "Set a field");
                ui.scope_builder(
                    UiBuilder::new().scope_id(Id::unique("field of several")),
                    |ui| self.set_field(ui, env, open, wants_focus),
                );
                if !folder.layout().is_tables() {
                    widgets::section(ui, "Move to a file");
                    self.move_to(ui, env, open);
                }
            });
    }

    fn set_field(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        open: OpenEntry<'_>,
        wants_focus: bool,
    ) {
        let (kind, folder, count) = (
            open.entry.kind(),
            env.session.workspace.folder(),
            env.several.len(),
        );
        let offered = || {
            kind.fields()
                .iter()
                .copied()
                .filter(|&field| !PARTICULAR.contains(&field) && folder.offers(open.id, field))
        };
        let before = self
            .field
            .filter(|field| offered().any(|own| own == *field));
        self.field = before;
        let choice = widgets::combo_box(
            ui,
            "Field to set",
            before.map_or("Choose a field…", Field::label),
            ui.available_width(),
            |ui| {
                offered().for_each(|field| {
                    widgets::choice(ui, &mut self.field, Some(field), field.label())
                });
            },
        );
        if wants_focus {
            choice.request_focus();
        }
        let Some(field) = self.field else { return };
        if self.field != before {
            self.value = Value::Absent;
        }
        // The control shows the value that is being prepared, and not that of any one entry.
        let shown = Entry::new(
            kind,
            [&[(field, self.value.clone())], open.entry.values()].concat(),
        );
        let first = control::show(
            ui,
            env,
            OpenEntry {
                entry: &shown,
                ..open
            },
            field,
            &mut self.value,
        );
        if let Some(first) = first.filter(|_| self.field != before) {
            first.request_focus();
        }
        // Nothing here is in the registry yet.
        env.editing.forget_field();
        let value = control::storable(open.entry, field, &self.value);
        let problem = field_problem(open.entry, field, value.as_ref().unwrap_or(&self.value));
        if let Some(problem) = &problem {
            widgets::complaint(ui, &problem.to_string());
        }
        let Some(value) = value
            .filter(|value| problem.is_none() && !(kind.requires(field) && value.says_nothing()))
        else {
            return;
        };
        ui.horizontal_wrapped(|ui| {
            let verb = if value.is_absent() { "Clear" } else { "Set" };
            if widgets::clicked_once(&widgets::primary_button(
                ui,
                &format!("{verb} for all {count}"),
            )) {
                let value = value.clone();
                set_each(env, field, move |_| value.clone());
            }
            if matches!(field.value_type(), Type::List(_))
                && !value.is_absent()
                && widgets::clicked_once(&ui.button("Add to what each has"))
            {
                set_each(env, field, move |own| {
                    let is_new = |item: &&Value| {
                        !own.items()
                            .iter()
                            .any(|known| known.means_the_same_as(item))
                    };
                    Value::List(
                        own.items()
                            .iter()
                            .chain(value.items().iter().filter(is_new))
                            .cloned()
                            .collect(),
                    )
                });
            }
        });
    }

    fn move_to(&mut self, ui: &mut Ui, env: &mut Env<'_>, open: OpenEntry<'_>) {
        ui.horizontal_top(|ui| {
            widgets::column(ui, ui.available_width() - ROW_HEIGHT - 2.0 * TIGHT, |ui| {
                ui.add(widgets::text_edit(&mut self.path, open.path).return_key(None))
                    .accessible_name("File")
            });
            let button = widgets::icon_button(ui, Icon::FolderInput, "Choose a file");
            if let Some(path) = file_menu(&button, env, open.entry.kind(), &self.path) {
                self.path = path;
            }
        });
        let path = self.path.trim();
        if path.is_empty() {
            return;
        }
        if let Some(error) = problem_with(env.session.workspace.folder(), open.entry.kind(), path) {
            widgets::complaint(ui, &error);
        } else if ui
            .button(format!("Move all {}", env.several.len()))
            .clicked()
        {
            let moves = env.several.iter().map(|&id| Edit::Move {
                id,
                path: path.into(),
            });
            env.edit(Edit::several(
                format!("move {} entries", env.several.len()),
                moves,
            ));
        }
    }
}

/// Why entries of a kind cannot be moved to a path, if they cannot.
pub fn problem_with(folder: &Folder, kind: Kind, path: &str) -> Option<String> {
    match validate_new_path(path) {
        Err(error)
            if folder.file(path).is_none()
                && (!stays_inside(path) || kind_of_folder(path) == Some(kind) && is_json(path)) =>
        {
            Some(error.to_string())
        }
        _ if kind_of_folder(path) == Some(kind) && is_json(path) => None,
        _ => Some(format!(
            "{} go in a file such as {}/local.json",
            kind.title(),
            folder_of(kind)
        )),
    }
}

/// `value` is given what an entry has now.
fn set_each(env: &mut Env<'_>, field: Field, value: impl Fn(&Value) -> Value + Send + 'static) {
    let ids = env.several.clone();
    let label = format!(
        "change {} of {} entries",
        field.label().to_lowercase(),
        ids.len()
    );
    let outcome = format!(
        "Changed {} of {} entries.",
        field.label().to_lowercase(),
        ids.len()
    );
    env.send(Command::with_index(move |version| {
        let registry = version.registry();
        let set = |&id: &EntryId| {
            let entry = registry.get(id)?;
            Some(propose::set(
                registry,
                id,
                entry,
                false,
                field,
                value(entry.get(field)),
            ))
        };
        Some(Command::EditAndTell(
            Edit::several(label, ids.iter().filter_map(set)),
            outcome,
        ))
    }));
}
