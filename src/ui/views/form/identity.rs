//! The parts of the form that say what an entry is called and where it is kept.

use eframe::egui::{self, RichText, Ui};

use super::OpenEntry;
use super::deferred::DeferredFields;
use super::several::problem_with;
use crate::edit::Edit;
use crate::model::{Field, Uid, Value, conventional_name};
use crate::store::KeyValue;
use crate::ui::controls::file_menu;
use crate::ui::env::Env;
use crate::ui::theme::{ROW_HEIGHT, TIGHT};
use crate::ui::widgets::{self, Icon};

const MAX_UNKNOWN_KEYS: usize = 50;

pub fn identifier(
    ui: &mut Ui,
    env: &mut Env<'_>,
    OpenEntry { id, entry, .. }: OpenEntry<'_>,
    fields: &mut DeferredFields,
) {
    let (registry, field) = (env.registry(), Field::Uid);
    widgets::caption(ui, field.label()).on_hover_text("Renaming updates every entry that uses it.");
    let Some(uid) = entry.uid() else {
        widgets::complaint(ui, "This entry has no usable identifier");
        if ui.button("Give it one").clicked() {
            let value = Value::Uid(Uid::random(&conventional_name(registry, entry)));
            env.edit(Edit::Set { id, field, value });
        }
        return;
    };
    let problem = |name: &str| {
        let is_taken = registry.by_name(name).is_some_and(|other| other != id);
        Uid::name_problem(name)
            .or(is_taken.then_some("Another entry has this name"))
            .map(Into::into)
    };
    if let Some(name) = fields.show(ui, env, field.label(), &uid.name, problem) {
        env.edit(Edit::Rename { id, name });
    }
}

/// The file, the UUID, and the keys that this program has no field for.
pub fn storage(ui: &mut Ui, env: &mut Env<'_>, open: OpenEntry<'_>, fields: &mut DeferredFields) {
    widgets::section(ui, "Storage");
    ui.spacing_mut().item_spacing = egui::vec2(TIGHT, 3.0);
    widgets::caption(ui, "File")
        .on_hover_text("Choose another file, or type the name of a new one.");
    let folder = env.session.workspace.folder();
    if let Some(path) = folder
        .own_path(open.id)
        .filter(|_| folder.layout().is_tables())
    {
        let row = folder.citation(open.id).map(|row| format!(" ({row})"));
        widgets::verbatim(ui, format!("{path}{}", row.unwrap_or_default()));
    } else if let Some(path) = ui.horizontal_top(|ui| file(ui, env, open, fields)).inner {
        env.edit(Edit::Move { id: open.id, path });
    }
    if let Some(uid) = open.entry.uid() {
        widgets::caption(ui, "UUID");
        widgets::verbatim(ui, RichText::new(uid.number().to_string()).weak());
    }
    for KeyValue { pointer, json } in open
        .record
        .unknown_keys()
        .into_iter()
        .flat_map(KeyValue::into_cells)
        .take(MAX_UNKNOWN_KEYS)
    {
        let name = format!("Other key {pointer}");
        widgets::caption(ui, &name).on_hover_text(
            "This program does not use it, and keeps it as it is. The value is JSON.",
        );
        if let Some(json) = fields.show(ui, env, &name, &json, json_problem) {
            env.edit(Edit::SetPointer {
                id: open.id,
                pointer,
                json,
            });
        }
    }
}

/// Returns the path that was typed or chosen.
fn file(
    ui: &mut Ui,
    env: &mut Env<'_>,
    open: OpenEntry<'_>,
    fields: &mut DeferredFields,
) -> Option<String> {
    let folder = env.session.workspace.folder();
    let problem = |path: &str| problem_with(folder, open.entry.kind(), path);
    let width = ui.available_width() - ROW_HEIGHT - TIGHT;
    let typed = widgets::column(ui, width, |ui| {
        fields.show(ui, env, "File", open.path, problem)
    });
    let button = widgets::icon_button(ui, Icon::FolderInput, "Move to another file");
    file_menu(&button, env, open.entry.kind(), open.path).or(typed)
}

fn json_problem(text: &str) -> Option<String> {
    let error = serde_json::from_str::<serde::de::IgnoredAny>(text).err()?;
    Some(format!("This is not JSON: {error}"))
}
