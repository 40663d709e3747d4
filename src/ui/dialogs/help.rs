//! The terms that the program rests on, and its shortcuts.

use eframe::egui::{self, Ui};

use super::footer::{self, Reply};
use crate::ui::action::Action;
use crate::ui::theme::WIDE;
use crate::ui::widgets;

const TERMS: [(&str, &str); 6] = [
    (
        "Reference",
        "The unit itself, with its name and symbol. It has one scale or more.",
    ),
    (
        "Systematic",
        "Made of base units alone, as m·s⁻¹ is. Compound expressions come down to the systematic scale of their dimensions.",
    ),
    (
        "Aspect",
        "The kind of quantity: frequency, activity, torque. It tells hertz from becquerel, though \
         both are one per second. It is never assumed: where one is needed, you are offered the \
         choices.",
    ),
    (
        "Scale",
        "A unit together with the structure of its data. The degree Celsius has an interval scale \
         for temperatures and a ratio scale for differences, written Δ°C.",
    ),
    (
        "Conversion",
        "A change of scale that keeps the aspect, such as feet to metres. Each registered \
         conversion goes one way.",
    ),
    (
        "Cast",
        "A change that may alter the aspect or lose information, such as a photon's energy to \
         its wavelength. It happens only when you ask for it.",
    ),
];

const KEYS: [(&str, &str); 7] = [
    ("Select several rows", "Shift+↑ ↓"),
    ("Select all rows", "Ctrl+A"),
    ("Edit a name in its row", "F2"),
    ("Move in a list", "↑ ↓"),
    ("From a list to its details", "Enter"),
    ("Next control", "Tab"),
    ("Cancel", "Esc"),
];

/// Returns whether the help stays open.
pub fn show(ui: &mut Ui) -> bool {
    widgets::heading(
        ui,
        format!("M-layer Workbench {}", env!("CARGO_PKG_VERSION")),
    );
    let height = ui.ctx().content_rect().height() - 190.0;
    egui::ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .show(ui, |ui| {
            ui.columns_const(|[left, right]| {
                left.with_layout(egui::Layout::top_down(egui::Align::Min), terms);
                shortcuts(right);
            });
        });
    footer::buttons(ui, &[(Reply::Primary, "Close")]).is_none()
}

fn terms(ui: &mut Ui) {
    ui.set_max_width(ui.available_width() - 2.0 * WIDE);
    for (term, explanation) in TERMS {
        ui.label(widgets::strong(term));
        ui.label(explanation);
    }
}

fn shortcuts(ui: &mut Ui) {
    ui.spacing_mut().interact_size.y = 0.0;
    egui::Grid::new("shortcuts")
        .striped(true)
        .spacing([24.0, 2.0])
        .show(ui, |ui| {
            let row = |ui: &mut Ui, label: &str, keys: &str| {
                ui.label(label);
                ui.weak(keys);
                ui.end_row();
            };
            for action in Action::all().filter(|action| action.shortcut().is_some()) {
                row(ui, action.label(), &action.keys(ui.ctx()));
            }
            for (label, keys) in KEYS {
                row(ui, label, keys);
            }
        });
}
