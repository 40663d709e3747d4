//! Units typeset as fractions, which show at a glance what is below the line.

use eframe::egui::Ui;

use crate::formula::Stacked;
use crate::ui::widgets;

/// The source, an arrow and the target.
pub fn show(ui: &mut Ui, [source, target]: &[Stacked; 2]) {
    let row = [source.clone(), Stacked::plain("  →  "), target.clone()];
    widgets::fractions(
        ui,
        &row,
        16.0,
        &format!("{} to {}", spoken(source), spoken(target)),
    );
}

fn spoken(Stacked { above, below }: &Stacked) -> String {
    if below.is_empty() {
        above.clone()
    } else {
        format!("{above} over {below}")
    }
}
