//! A list of units before it is added: each row, and what the checks say of it.

use eframe::egui::{self, Ui, Vec2};

use super::footer::{self, Reply};
use crate::check::Confirmation;
use crate::counted;
use crate::edit::define::{ListProposal, ListedUnit, RowOutcome};
use crate::sorting::Arrange;
use crate::ui::command::{Command, Comparison, FileEvent};
use crate::ui::env::Env;
use crate::ui::widgets::{self, Icon, ListRow};

const MAX_LIST_HEIGHT: f32 = 340.0;
const REMARKS_HEIGHT: f32 = 96.0;

pub struct UnitListDialog {
    proposal: Box<ListProposal>,
    revision: u64,
    selected: usize,
}

impl UnitListDialog {
    /// The rows that need a look come first.
    pub fn new(mut proposal: Box<ListProposal>, revision: u64) -> Self {
        proposal
            .rows
            .arrange_by_key(|row| (row.severity().is_none(), row.severity()));
        Self {
            proposal,
            revision,
            selected: 0,
        }
    }

    pub fn show(mut self, ui: &mut Ui, env: &mut Env<'_>) -> Option<Self> {
        widgets::heading(ui, "Add a list of units");
        ui.label(widgets::sentence(&self.proposal.summary()));
        for note in &self.proposal.notes {
            widgets::muted(ui, widgets::capitalised(note));
        }
        let height = (ui.ctx().content_rect().height() - 380.0).clamp(80.0, MAX_LIST_HEIGHT);
        ui.allocate_ui(Vec2::new(ui.available_width(), height), |ui| self.list(ui));
        let area = egui::ScrollArea::vertical()
            .auto_shrink(false)
            .max_height(REMARKS_HEIGHT)
            .min_scrolled_height(REMARKS_HEIGHT);
        if let Some(row) = self.proposal.rows.get(self.selected) {
            widgets::card(ui, |ui| area.show(ui, |ui| remarks(ui, row)));
        }
        let label = match self.proposal.count(RowOutcome::Added) {
            0 => "add symbols".into(),
            count => format!("add {}", counted(count, "unit")),
        };
        let buttons = [
            (Reply::Primary, &*widgets::capitalised(&label)),
            (Reply::Cancel, "Cancel"),
        ];
        match footer::buttons(ui, &buttons[usize::from(!self.proposal.has_changes)..]) {
            None => return Some(self),
            Some(Reply::Primary) => env.send(Command::File(FileEvent::Reworked {
                folder: self.proposal.version.folder,
                revision: self.revision,
                label,
                review: Comparison::Unsaved,
            })),
            Some(_) => {}
        }
        None
    }

    fn list(&mut self, ui: &mut Ui) {
        let rows = &self.proposal.rows;
        let stepped = widgets::step_selection(ui, Some(self.selected), rows.len());
        self.selected = stepped.unwrap_or(self.selected);
        widgets::rows(ui, "listed units", rows.len(), stepped, |ui, index| {
            let (row, title) = (&rows[index], rows[index].title());
            let line = ListRow::new(&title).detail(row.verdict());
            let line = match row.severity() {
                Some(severity) => line.severity(ui, severity),
                None if row.confirmation == Some(Confirmation::Unchecked) => {
                    line.icon(Icon::Plus, ui.visuals().weak_text_color())
                }
                None => line.icon(Icon::Check, ui.visuals().weak_text_color()),
            };
            if line.selected(index == self.selected).show(ui).clicked() {
                self.selected = index;
            }
        });
    }
}

fn remarks(ui: &mut Ui, row: &ListedUnit) {
    widgets::muted(ui, format!("Row {}: {}", row.number, row.title()));
    for (severity, text) in &row.remarks {
        widgets::message(ui, *severity, &widgets::sentence(text));
    }
}
