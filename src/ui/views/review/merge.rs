//! A merge that has not been taken yet: its conflicts, what it does to the lab's own entries, and
//! the button that takes it.

use eframe::egui::{self, Label, RichText, Ui};

use super::compared::ProposedMerge;
use crate::check::Severity;
use crate::review::WordedConflict;
use crate::store::merge::{Decisions, Winner};
use crate::ui::command::{Command, FileEvent, TakenMerge};
use crate::ui::env::Env;
use crate::ui::theme::{GAP, ROW_HEIGHT, WIDE, palette};
use crate::ui::widgets::{self, Icon, ListRow};
use crate::{counted, printable};

/// The most notes that stand above the list of results.
const MAX_NOTES: usize = 12;
/// A longer value, such as a whole entry, is cut.
const MAX_VALUE_CHARACTERS: usize = 600;

#[derive(Default)]
pub struct MergeState {
    pub decisions: Decisions,
    position: usize,
}

impl MergeState {
    /// `is_current` says that the merge was made with the decisions and the edits as they are now.
    pub fn bar(&self, ui: &mut Ui, env: &mut Env<'_>, merge: &ProposedMerge, is_current: bool) {
        let open = self.open_conflicts(merge);
        let (severity, text) = match open {
            0 if !merge.preview.notes.is_empty() => (
                Severity::Note,
                "Nothing has been merged yet. See under “Your units” what becomes of your entries."
                    .into(),
            ),
            0 if merge.preview.conflicts.is_empty() => (
                Severity::Note,
                "Nothing has been merged yet. None of your changes collides with theirs.".into(),
            ),
            0 => (
                Severity::Note,
                "Nothing has been merged yet. Every conflict is settled.".into(),
            ),
            _ => (
                Severity::Warning,
                format!(
                    "Nothing has been merged yet. Settle {} first.",
                    counted(open, "conflict")
                ),
            ),
        };
        widgets::notice(ui, severity, &text, |ui| {
            let label = if merge.on_disk.is_some() {
                "Apply the merge"
            } else {
                "Apply the update"
            };
            let is_ready = open == 0 && is_current && merge.decisions == self.decisions;
            if ui
                .add_enabled_ui(is_ready, |ui| widgets::primary_button(ui, label))
                .inner
                .clicked()
            {
                env.send(Command::File(FileEvent::Merged(Box::new(TakenMerge {
                    folder: merge.preview.merged.clone(),
                    revision: merge.revision,
                    on_disk: merge.on_disk.clone(),
                    news: Vec::new(),
                }))));
            }
        });
    }

    pub fn conflicts(&mut self, ui: &mut Ui, conflicts: &[WordedConflict]) {
        if widgets::has_keyboard(ui, egui::Id::NULL)
            && let Some(stepped) = widgets::step_selection(ui, Some(self.position), conflicts.len())
        {
            self.position = stepped;
        }
        self.position = self.position.min(conflicts.len().saturating_sub(1));
        widgets::list_panel("conflicts", ui.available_width())
            .show(ui, |ui| self.list(ui, conflicts));
        if let Some(conflict) = conflicts.get(self.position) {
            let area = egui::ScrollArea::vertical()
                .id_salt((&conflict.key, &conflict.title))
                .auto_shrink(false);
            let margin = egui::Margin {
                left: WIDE as i8,
                ..egui::Margin::ZERO
            };
            widgets::padding(margin).show(ui, |ui| {
                area.show(ui, |ui| self.details(ui, conflict, conflicts))
            });
        }
    }

    fn open_conflicts(&self, merge: &ProposedMerge) -> usize {
        merge
            .preview
            .conflicts
            .iter()
            .filter(|own| self.decisions.of(&own.key).is_none())
            .count()
    }

    fn list(&mut self, ui: &mut Ui, conflicts: &[WordedConflict]) {
        ui.horizontal_wrapped(|ui| {
            for (label, winner) in [
                ("Mine for the rest", Winner::Mine),
                ("Theirs for the rest", Winner::Theirs),
            ] {
                if conflicts.len() > 1 && ui.button(label).clicked() {
                    for conflict in conflicts {
                        self.decisions
                            .each
                            .entry(conflict.key.clone())
                            .or_insert(winner);
                    }
                }
            }
        });
        widgets::rows(ui, "list", conflicts.len(), None, |ui, index| {
            let WordedConflict {
                key,
                title,
                subject,
                ..
            } = &conflicts[index];
            let (icon, colour, detail) = match self.decisions.of(key) {
                None => (Icon::TriangleAlert, palette(ui).warning, subject.as_str()),
                Some(Winner::Mine) => (Icon::Check, palette(ui).success, "mine"),
                Some(Winner::Theirs) => (Icon::Check, palette(ui).success, "theirs"),
            };
            let title = printable(title);
            let row = ListRow::new(&title)
                .icon(icon, colour)
                .detail(detail)
                .selected(index == self.position);
            if row
                .show(ui)
                .accessible_name(format!("{title}: {subject}"))
                .clicked()
            {
                self.position = index;
            }
        });
    }

    fn details(&mut self, ui: &mut Ui, conflict: &WordedConflict, all: &[WordedConflict]) {
        widgets::heading(ui, widgets::capitalised(&printable(&conflict.title)));
        let row = conflict
            .row
            .iter()
            .map(|row| format!(" ({row})"))
            .collect::<String>();
        widgets::caption(
            ui,
            printable(&format!("{} · {}{row}", conflict.subject, conflict.path)),
        );
        let values = &conflict.values;
        side(ui, "Original", &values.base, |_| {});
        for (title, label, winner) in [
            ("Mine", "Keep mine", Winner::Mine),
            ("Theirs", "Take theirs", Winner::Theirs),
        ] {
            side(ui, title, values.of(winner), |ui| {
                if ui
                    .radio(self.decisions.of(&conflict.key) == Some(winner), label)
                    .clicked()
                {
                    self.decisions.each.insert(conflict.key.clone(), winner);
                    let next = all
                        .iter()
                        .position(|own| self.decisions.of(&own.key).is_none());
                    self.position = next.unwrap_or(self.position);
                }
            });
        }
    }
}

/// What the merge does to the entries that only this registry has.
pub fn own_entries(ui: &mut Ui, merge: &ProposedMerge) {
    let (notes, routes) = (&merge.preview.notes, &merge.preview.own_routes);
    egui::ScrollArea::vertical()
        .id_salt("notes")
        .max_height(5.0 * ROW_HEIGHT)
        .show(ui, |ui| {
            for note in notes.iter().take(MAX_NOTES) {
                widgets::paragraph(ui, printable(note));
            }
            if notes.len() > MAX_NOTES {
                widgets::muted(ui, format!("And {} more.", notes.len() - MAX_NOTES));
            }
        });
    if routes.is_empty() {
        widgets::muted(ui, "No result of a unit that you have added moves.");
    }
    super::lists::route_rows(ui, routes);
}

fn side(ui: &mut Ui, title: &str, value: &str, choice: impl FnOnce(&mut Ui)) {
    widgets::card(ui, |ui| {
        ui.spacing_mut().item_spacing.y = GAP / 2.0;
        widgets::right_to_left(ui, |ui| {
            choice(ui);
            widgets::rest_of_row(ui, |ui| ui.label(widgets::strong(title)));
        });
        if value.is_empty() {
            ui.add(Label::new(RichText::new("(none)").weak()));
        } else {
            widgets::paragraph(
                ui,
                printable(&value.chars().take(MAX_VALUE_CHARACTERS).collect::<String>()),
            );
        }
    });
}
