//! Fields that take effect on Enter or on being left, because a half-typed name would touch many
//! files.

use std::collections::BTreeMap;

use eframe::egui::{self, Align2, Id, Key, TextStyle, Ui};

use crate::ui::env::Env;
use crate::ui::theme::ROW_HEIGHT;
use crate::ui::widgets;

#[derive(Default)]
pub struct DeferredFields {
    /// Text that has been typed but not yet applied, by the name of its field.
    drafts: BTreeMap<String, String>,
}

impl DeferredFields {
    pub fn clear(&mut self) {
        self.drafts.clear();
    }

    /// Returns the new text once the user has finished with it, if `problem` finds nothing wrong.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        name: &str,
        stored: &str,
        problem: impl Fn(&str) -> Option<String>,
    ) -> Option<String> {
        let mut text = self.drafts.remove(name).unwrap_or_else(|| stored.into());
        let edit = widgets::text_edit(&mut text, "")
            .id(Id::unique(("deferred", name)))
            .return_key(None)
            .font(TextStyle::Monospace)
            .min_size(egui::vec2(0.0, ROW_HEIGHT))
            .align(Align2::LEFT_CENTER);
        let field = ui.add(edit).accessible_name(name);
        env.editing.note_field(&field, text == stored);
        let is_cancelled = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape));
        let is_finished =
            field.lost_focus() || (field.has_focus() && widgets::take_key(ui, Key::Enter));
        if text == stored || is_cancelled {
            return None;
        }
        let finished = text.trim().to_owned();
        self.drafts.insert(name.into(), text);
        if let Some(problem) = problem(&finished) {
            widgets::complaint(ui, &problem);
            return None;
        }
        is_finished.then_some(finished)
    }
}
