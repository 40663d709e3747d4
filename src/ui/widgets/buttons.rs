//! Buttons.

use eframe::egui::{self, AtomExt, Button, Response, RichText, Stroke, Ui, Vec2};
use lucide_icons::Icon;

use super::keyboard::clicked_once;
use super::text::glyph;
use super::typeset::typeset;
use crate::ui::theme::{RADIUS, ROW_HEIGHT, TIGHT, palette};

pub fn button(ui: &mut Ui, icon: Icon, text: &str) -> Response {
    ui.add(Button::new((glyph(icon), typeset(ui, text).atom_shrink(true))).truncate())
        .accessible_name(text)
}

/// The one button that does what a dialog or a view is for.
pub fn primary_button(ui: &mut Ui, text: &str) -> Response {
    let colours = palette(ui);
    let response = ui.add(
        Button::new(RichText::new(text).color(colours.on_accent))
            .fill(colours.accent)
            .stroke(Stroke::NONE),
    );
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect.expand(2.0),
            RADIUS,
            Stroke::new(1.5, colours.text),
            egui::StrokeKind::Outside,
        );
    }
    response
}

/// A button with no text. Its name is its tooltip and its label for screen readers.
pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    ui.scope(|ui| {
        ui.spacing_mut().button_padding = Vec2::splat(TIGHT);
        ui.add(
            Button::new(glyph(icon))
                .frame_when_inactive(false)
                .min_size(Vec2::splat(ROW_HEIGHT)),
        )
    })
    .inner
    .on_hover_text(name)
    .accessible_name(name)
}

/// A button that copies something. Its name says what, as its tooltip and for screen readers.
pub fn copy_button(ui: &mut Ui, label: &str, name: &str) -> Response {
    ui.add(Button::new((glyph(Icon::Copy).size(13.0), label)))
        .on_hover_text(name)
        .accessible_name(name)
}

/// The buttons at the end of each row of an editable list, and what was asked of them.
#[derive(Default)]
pub struct RowButtons {
    raised: Option<usize>,
    removed: Option<usize>,
}

impl RowButtons {
    pub fn show(&mut self, ui: &mut Ui, index: usize, name: &str, is_ordered: bool) {
        let up = |ui: &mut Ui| icon_button(ui, Icon::ArrowUp, &format!("Move up {name}"));
        if is_ordered && ui.add_enabled_ui(index > 0, up).inner.clicked() {
            self.raised = Some(index);
        }
        if clicked_once(&icon_button(ui, Icon::X, &format!("Remove {name}"))) {
            self.removed = Some(index);
        }
    }

    pub fn apply<T>(self, rows: &mut Vec<T>) {
        if let Some(index) = self.raised {
            rows.swap(index - 1, index);
        } else if let Some(index) = self.removed {
            rows.remove(index);
        }
    }
}
