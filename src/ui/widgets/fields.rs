//! Text fields and combo boxes.

use eframe::egui::{self, Margin, Response, TextEdit, Ui};
use lucide_icons::Icon;

use super::layout::{Contents, column, contents};
use super::text::{caption, glyph};
use super::typeset::typeset;
use crate::ui::theme::palette;

const FIELD_MARGIN: Margin = Margin::symmetric(6, 4);

pub fn text_area<'t>(text: &'t mut String, hint: &str, rows: usize) -> TextEdit<'t> {
    TextEdit::multiline(text)
        .hint_text(hint.to_owned())
        .margin(FIELD_MARGIN)
        .desired_rows(rows)
        .desired_width(f32::INFINITY)
}

pub fn text_edit<'t>(text: &'t mut String, hint: &str) -> TextEdit<'t> {
    TextEdit::singleline(text)
        .hint_text(hint.to_owned())
        .margin(FIELD_MARGIN)
        .desired_width(f32::INFINITY)
}

/// A field that takes the width that is left. `name` is its label for screen readers.
pub fn field(ui: &mut Ui, name: &str, text: &mut String, hint: &str) -> Response {
    ui.add(text_edit(text, hint)).accessible_name(name)
}

/// A field under its caption.
pub fn captioned_field(ui: &mut Ui, name: &str, text: &mut String, hint: &str) -> Response {
    let caption = caption(ui, name);
    ui.add(text_edit(text, hint)).labelled_by(caption.id)
}

pub fn combo_box(
    ui: &mut Ui,
    name: &str,
    selected: &str,
    width: f32,
    choices: impl FnOnce(&mut Ui),
) -> Response {
    show_combo_box(ui, name, selected, width, contents(choices))
}

fn show_combo_box(
    ui: &mut Ui,
    name: &str,
    selected: &str,
    width: f32,
    choices: Contents<'_>,
) -> Response {
    let combo = egui::ComboBox::from_id_salt(name)
        .selected_text(typeset(ui, selected))
        .width(width)
        .truncate()
        .height(360.0);
    let combo = combo.icon(|ui, rect, _, _| {
        let arrows = egui::WidgetText::from(glyph(Icon::ChevronsUpDown).size(12.0).weak());
        let galley = arrows.into_galley(ui, None, f32::INFINITY, egui::TextStyle::Body);
        ui.painter().galley(
            rect.center() - galley.size() / 2.0,
            galley,
            palette(ui).muted,
        );
    });
    column(ui, width, |ui| {
        combo.show_ui(ui, choices).response.accessible_name(name)
    })
}

/// One choice of a combo box. It closes the list when it is chosen by keyboard too.
pub fn choice<T: PartialEq>(ui: &mut Ui, current: &mut T, value: T, label: &str) {
    if ui
        .selectable_value(current, value, typeset(ui, label))
        .clicked()
    {
        ui.close();
    }
}
