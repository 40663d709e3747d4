//! Before deleting entries: what goes with them.

use std::collections::BTreeSet;

use eframe::egui::{Ui, Vec2};

use super::footer::{self, Reply};
use crate::edit::{Dependents, Edit, Version, delete_with_dependents};
use crate::model::EntryId;
use crate::ui::env::Env;
use crate::ui::theme::ROW_HEIGHT;
use crate::ui::widgets::{self, ListRow};

pub struct DeleteDialog {
    ids: BTreeSet<EntryId>,
    version: Version,
    dependents: Vec<Dependent>,
}

struct Dependent {
    id: EntryId,
    /// Whether it is deleted too, or only loses its link.
    is_doomed: bool,
}

impl DeleteDialog {
    pub fn new(ids: BTreeSet<EntryId>, version: Version) -> Box<Self> {
        let Dependents { doomed, mentions } = Dependents::of(version.registry(), &ids);
        let doomed = doomed.into_iter().map(|id| Dependent {
            id,
            is_doomed: true,
        });
        let mentions = mentions.into_iter().map(|id| Dependent {
            id,
            is_doomed: false,
        });
        Box::new(Self {
            ids,
            version,
            dependents: doomed.chain(mentions).collect(),
        })
    }

    pub fn show(self: Box<Self>, ui: &mut Ui, env: &mut Env<'_>) -> Option<Box<Self>> {
        let registry = self.version.registry();
        let (what, them, alone) = match self.ids.first() {
            Some(&id) if self.ids.len() == 1 => {
                let what = format!("the {} {}", registry[id].kind().noun(), registry.name(id));
                (what, "it", "Delete only this")
            }
            _ => (
                format!("{} entries", self.ids.len()),
                "them",
                "Delete only the selected",
            ),
        };
        widgets::heading(ui, format!("Delete {what}?"));
        let buttons: &[_] = if self.dependents.is_empty() {
            ui.label(format!("Nothing depends on {them}."));
            &[(Reply::Primary, "Delete"), (Reply::Cancel, "Cancel")]
        } else {
            ui.label(format!(
                "These entries depend on {them}. If they stay, their links will lead nowhere."
            ));
            ui.allocate_ui(Vec2::new(ui.available_width(), 8.0 * ROW_HEIGHT), |ui| {
                self.list(ui)
            });
            &[
                (Reply::Cancel, "Cancel"),
                (Reply::Secondary, "Delete with dependents"),
                (Reply::Tertiary, alone),
            ]
        };
        match footer::buttons(ui, buttons) {
            None => return Some(self),
            Some(Reply::Secondary) => env.edit(delete_with_dependents(registry, &self.ids)),
            Some(Reply::Primary | Reply::Tertiary) => env.edit(Edit::Delete(self.ids)),
            Some(Reply::Cancel) => {}
        }
        None
    }

    fn list(&self, ui: &mut Ui) {
        let registry = self.version.registry();
        widgets::rows(
            ui,
            "dependents",
            self.dependents.len(),
            None,
            |ui, index| {
                let Dependent { id, is_doomed } = self.dependents[index];
                let fate = if is_doomed {
                    "would go too"
                } else {
                    "would lose a link"
                };
                let detail = format!("{}, {fate}", registry[id].kind().noun());
                ListRow::new(&registry.name(id)).detail(&detail).show(ui);
            },
        );
    }
}
