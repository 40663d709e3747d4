//! Before a save that would write unfinished entries.

use std::collections::BTreeSet;

use eframe::egui::{Ui, Vec2};

use super::footer::{self, Reply};
use crate::edit::{HalfMade, delete_with_dependents};
use crate::ui::action::Action;
use crate::ui::command::Command;
use crate::ui::env::Env;
use crate::ui::theme::ROW_HEIGHT;
use crate::ui::widgets::{self, ListRow};

pub struct HalfMadeDialog {
    pub entries: Vec<HalfMade>,
    pub save: Box<Command>,
}

impl HalfMadeDialog {
    pub fn show(self, ui: &mut Ui, env: &mut Env<'_>) -> Option<Self> {
        widgets::heading(
            ui,
            match self.entries.len() {
                1 => "An entry is unfinished".into(),
                count => format!("{count} entries are unfinished"),
            },
        );
        ui.label("Other programs may not be able to read a registry that is saved like this.");
        let size = Vec2::new(ui.available_width(), 8.0 * ROW_HEIGHT);
        let clicked = ui.allocate_ui(size, |ui| self.list(ui, env)).inner;

        let mut buttons = vec![(Reply::Primary, "Finish it first")];
        if self.entries.iter().all(|own| own.is_new) {
            buttons.push((Reply::Secondary, "Delete and save"));
        }
        buttons.extend([(Reply::Tertiary, "Save anyway"), (Reply::Cancel, "Cancel")]);
        match footer::buttons(ui, &buttons).or(clicked.map(|_| Reply::Primary)) {
            None => return Some(self),
            Some(Reply::Primary) => {
                env.send(Command::Reveal(self.entries[clicked.unwrap_or(0)].id));
                env.act(Action::FocusForm);
            }
            Some(Reply::Secondary) => {
                let ids: BTreeSet<_> = self.entries.iter().map(|own| own.id).collect();
                env.send(Command::with_index(move |version| {
                    Some(Command::Edit(delete_with_dependents(
                        version.registry(),
                        &ids,
                    )))
                }));
                env.send(Command::with_index(|_| Some(*self.save)));
            }
            Some(Reply::Tertiary) => env.send(Command::Confirmed(self.save)),
            Some(Reply::Cancel) => {}
        }
        None
    }

    /// Returns the position of the entry that was clicked.
    fn list(&self, ui: &mut Ui, env: &Env<'_>) -> Option<usize> {
        let mut clicked = None;
        widgets::rows(ui, "entries", self.entries.len(), None, |ui, index| {
            let HalfMade { id, fields, .. } = &self.entries[index];
            let Some(entry) = env.session.workspace.folder().entry(*id) else {
                return;
            };
            let labels: Vec<_> = fields
                .iter()
                .map(|field| field.label().to_lowercase())
                .collect();
            let (noun, name) = (entry.kind().noun(), env.registry().name_of(entry));
            let text = format!("The {noun} {name} still needs: {}", labels.join(", "));
            if ListRow::new(&text).show(ui).clicked() {
                clicked = Some(index);
            }
        });
        clicked
    }
}
