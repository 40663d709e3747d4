//! A text field whose every keystroke goes into the registry.

use eframe::egui::{Response, TextEdit, Ui};

use crate::ui::env::Env;
use crate::ui::widgets;

/// Enter leaves the keyboard where it is, so that the next keys cannot reach another field.
pub fn live_text(
    ui: &mut Ui,
    env: &mut Env<'_>,
    text: &mut String,
    style: impl FnOnce(&mut String) -> TextEdit<'_>,
) -> Response {
    let field = ui.add(style(text).return_key(None));
    widgets::select_on_entry(ui, &field, text);
    env.editing.note_field(&field, true);
    field
}
