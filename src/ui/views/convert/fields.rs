//! The fields for the value and the two units, with hints under them.

use eframe::egui::{self, Button, Id, Key, RichText, Ui};

use super::end::End;
use super::hints::Hint;
use crate::convert::Request;
use crate::ui::theme::{GAP, ROW_HEIGHT};
use crate::ui::widgets::{self, Icon};

#[derive(Default)]
pub struct Fields {
    /// The field that hints are offered for.
    pub typing_in: Option<End>,
    highlighted: Option<usize>,
}

impl Fields {
    /// Returns whether the user has just left one of the fields.
    pub fn show(&mut self, ui: &mut Ui, request: &mut Request, hints: &[Hint]) -> bool {
        // The keys are taken before a text field can act on them.
        let entered = self.hint_by_keyboard(ui, hints);
        let width = ((ui.available_width() - ROW_HEIGHT - 3.0 * GAP) / 3.0).floor();
        let mut was_left = false;
        ui.horizontal_top(|ui| {
            let value = widgets::column(ui, width, |ui| {
                widgets::captioned_field(ui, "Value", &mut request.value, "e.g. 20.0 ± 0.5")
            });
            was_left |= value.lost_focus();
            was_left |= self.unit(ui, width, End::From, request);
            widgets::column(ui, ROW_HEIGHT, |ui| swap_button(ui, request));
            was_left |= self.unit(ui, width, End::To, request);
        });
        if let Some(end) = self.typing_in {
            // The row keeps its height when it is empty, so the result does not jump as one types.
            let clicked = ui.horizontal(|ui| self.chips(ui, hints)).inner;
            if let Some(hint) = entered.or(clicked) {
                end.text_mut(request).clone_from(&hint.text);
                widgets::focus_at_end(ui, field_id(end), &hint.text);
                self.highlighted = None;
            }
        }
        was_left
    }

    fn hint_by_keyboard<'h>(&mut self, ui: &Ui, hints: &'h [Hint]) -> Option<&'h Hint> {
        let field = field_id(self.typing_in?);
        if !ui.memory(|memory| memory.has_focus(field)) {
            return None;
        }
        self.highlighted =
            widgets::step_selection(ui, self.highlighted, hints.len()).or(self.highlighted);
        let hint = hints.get(self.highlighted?)?;
        widgets::take_key(ui, Key::Enter).then_some(hint)
    }

    /// Returns whether the user has just left the field.
    fn unit(&mut self, ui: &mut Ui, width: f32, end: End, request: &mut Request) -> bool {
        let example = match end {
            End::From => "e.g. km/h",
            End::To => "e.g. m/s",
        };
        let field = widgets::column(ui, width, |ui| {
            let caption = widgets::caption(ui, end.label());
            let edit = widgets::text_edit(end.text_mut(request), example).id(field_id(end));
            ui.add(edit).labelled_by(caption.id)
        });
        if field.changed() || field.gained_focus() {
            self.typing_in = Some(end);
            self.highlighted = None;
        }
        field.lost_focus()
    }

    /// As many hints as fit. Returns the one that was clicked.
    fn chips<'h>(&mut self, ui: &mut Ui, hints: &'h [Hint]) -> Option<&'h Hint> {
        ui.spacing_mut().item_spacing.x = 4.0;
        let mut clicked = None;
        for (index, hint) in hints.iter().enumerate() {
            let letters = hint.unit.chars().count() + hint.name.chars().count();
            if 7.5 * letters as f32 + 24.0 > ui.available_width() {
                let last = index.saturating_sub(1);
                self.highlighted = self.highlighted.map(|highlighted| highlighted.min(last));
                break;
            }
            let chip = Button::new((
                widgets::typeset(ui, &hint.unit),
                RichText::new(&hint.name).small().weak(),
            ))
            .selected(self.highlighted == Some(index))
            .corner_radius(13)
            .sense(egui::Sense::CLICK);
            if ui
                .add(chip)
                .accessible_name(format!("Use {}", hint.name))
                .clicked()
            {
                clicked = Some(hint);
            }
        }
        clicked
    }
}

fn field_id(end: End) -> Id {
    Id::unique(("unit field", end))
}

fn swap_button(ui: &mut Ui, request: &mut Request) {
    widgets::caption(ui, " ");
    if widgets::icon_button(ui, Icon::ArrowRightLeft, "Swap").clicked() {
        std::mem::swap(&mut request.from, &mut request.to);
        if !request.to_aspect.is_empty() {
            std::mem::swap(&mut request.aspect, &mut request.to_aspect);
        }
    }
}
