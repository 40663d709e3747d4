//! Typing over a text cell. It takes effect on Enter or on being left, and Esc gives it up.

use eframe::egui::{Id, Key, Margin, Ui};

use super::columns::Shows;
use crate::edit::Edit;
use crate::model::{EntryId, Field, Value};
use crate::ui::env::Env;
use crate::ui::widgets;

pub struct CellEditor {
    pub row: EntryId,
    pub column: Shows,
    /// The entry that holds the text, which for a scale may be its reference.
    holder: EntryId,
    field: Field,
    text: String,
    has_been_shown: bool,
}

impl CellEditor {
    /// None if the cell is no text, or the layout has no place for it.
    pub fn open(env: &Env<'_>, row: EntryId, column: Shows) -> Option<Self> {
        let folder = env.session.workspace.folder();
        let (holder, field) = column
            .text_field(env.registry(), row)
            .filter(|&(holder, field)| folder.offers(holder, field))?;
        let text = folder.entry(holder)?.text(field).into();
        Some(Self {
            row,
            column,
            holder,
            field,
            text,
            has_been_shown: false,
        })
    }

    /// Gives itself back for as long as it stays open.
    pub fn show(mut self, ui: &mut Ui, env: &mut Env<'_>) -> Option<Self> {
        let edit = widgets::text_edit(&mut self.text, "")
            .id(Id::unique("cell editor"))
            .margin(Margin::symmetric(2, 1));
        let field = ui
            .add(edit)
            .accessible_name(format!("{} in the table", self.field.label()));
        env.editing.note_field(&field, false);
        if !std::mem::replace(&mut self.has_been_shown, true) {
            widgets::focus_and_select(ui, field.id, &self.text);
        } else if !field.has_focus() {
            if !widgets::take_key(ui, Key::Escape) {
                self.finish(env);
            }
            return None;
        }
        Some(self)
    }

    pub fn finish(self, env: &mut Env<'_>) {
        let Some(entry) = env.session.workspace.folder().entry(self.holder) else {
            return;
        };
        let may_be_blank = entry.kind().keeps_empty(self.field);
        let value = if self.text.is_empty() && !may_be_blank {
            Value::Absent
        } else {
            Value::text(&self.text)
        };
        if entry.text(self.field) != self.text {
            env.edit(Edit::Set {
                id: self.holder,
                field: self.field,
                value,
            });
        }
    }
}
