//! Where a result's uncertainty comes from, and how it is shown.

use eframe::egui::{self, DragValue, Grid, Label, ProgressBar, RichText, Ui};

use crate::convert::UncertaintyStyle;
use crate::convert::present::UncertaintyBudget;
use crate::number::typeset;
use crate::ui::env::Env;
use crate::ui::theme::palette;
use crate::ui::widgets;

const BAR_SIZE: egui::Vec2 = egui::vec2(90.0, 10.0);

pub fn show(ui: &mut Ui, env: &mut Env<'_>, budget: &UncertaintyBudget) {
    ui.horizontal(|ui| {
        ui.label(widgets::strong("Uncertainty budget"));
        widgets::rest_of_row(ui, |ui| {
            if widgets::copy_button(ui, "Table", "Copy the budget as a table").clicked() {
                env.copy(ui, budget.table(env.settings.style));
            }
            form(ui, &mut env.settings.uncertainty);
        });
    });
    egui::ScrollArea::horizontal()
        .id_salt("budget")
        .show(ui, |ui| table(ui, budget));
}

fn form(ui: &mut Ui, form: &mut UncertaintyStyle) {
    ui.checkbox(&mut form.is_concise, "Concise")
        .on_hover_text("Show the result as in 254.26(20).");
    let factor = DragValue::new(&mut form.coverage_factor)
        .range(0.01..=UncertaintyStyle::MAX_COVERAGE_FACTOR)
        .speed(0.02)
        .custom_formatter(|factor, _| factor.to_string())
        .max_decimals(3)
        .prefix("k = ");
    ui.add(factor)
        .on_hover_text(
            "The coverage factor of the result. The budget keeps standard uncertainties.",
        )
        .accessible_name("Coverage factor");
}

fn table(ui: &mut Ui, budget: &UncertaintyBudget) {
    ui.spacing_mut().interact_size.y = 0.0;
    Grid::new("budget").spacing([18.0, 4.0]).show(ui, |ui| {
        for heading in UncertaintyBudget::HEADINGS {
            ui.label(RichText::new(heading).small().weak());
        }
        ui.end_row();
        for row in &budget.rows {
            let [cells @ .., share] = budget.cells(row, typeset);
            for cell in cells {
                ui.add(Label::new(widgets::typeset(ui, cell)).extend());
            }
            ui.add(Label::new(share).extend());
            let bar = ProgressBar::new(row.share.to_f64() as f32)
                .desired_width(BAR_SIZE.x)
                .desired_height(BAR_SIZE.y)
                .fill(palette(ui).accent)
                .corner_radius(2);
            ui.add(bar)
                .accessible_name(format!("Share of {}", row.input));
            ui.end_row();
        }
    });
}
