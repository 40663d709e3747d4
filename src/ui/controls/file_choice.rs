//! The files that an entry can be moved to.

use eframe::egui::{self, Response};

use crate::model::Kind;
use crate::ui::env::Env;
use crate::ui::theme::ROW_HEIGHT;
use crate::ui::widgets::{self, ListRow};

/// The menu that a button opens. Returns the path that was chosen.
pub fn file_menu(button: &Response, env: &Env<'_>, kind: Kind, current: &str) -> Option<String> {
    let (paths, mut chosen) = (env.indexed().files_for(kind), None);
    egui::Popup::menu(button).show(widgets::contents(|ui| {
        ui.set_max_size(egui::vec2(300.0, 12.0 * ROW_HEIGHT));
        widgets::rows(ui, "files", paths.len(), None, |ui, index| {
            let path = &paths[index];
            if ListRow::new(path)
                .selected(path == current)
                .show(ui)
                .clicked()
            {
                chosen = Some(path.clone());
                ui.close();
            }
        });
    }));
    chosen
}
