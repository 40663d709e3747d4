//! The units, each with a page that gathers what its entries say.

mod dossier;
mod page;

use eframe::egui::{self, Id, Margin, Ui};
use page::UnitPage;

use crate::model::{EntryId, Kind};
use crate::ui::action::Action;
use crate::ui::background::Computed;
use crate::ui::env::Env;
use crate::ui::picker::{Hit, find};
use crate::ui::session::Generation;
use crate::ui::theme::WIDE;
use crate::ui::widgets::{self, Icon, ListRow};

/// In less room than this, a page does without the list.
const MIN_WIDTH_WITH_LIST: f32 = 620.0;

#[derive(Default)]
pub struct UnitsView {
    filter: String,
    hits: Computed<(Generation, String), Vec<Hit<EntryId>>>,
    /// A reference.
    open: Option<EntryId>,
    /// Whether the list has yet to be scrolled to it.
    wants_reveal: bool,
    page: UnitPage,
}

impl UnitsView {
    pub fn open(&mut self, reference: EntryId) {
        self.filter.clear();
        self.turn_to(reference);
    }

    /// Whether an entry is part of the open page.
    pub fn shows(&self, id: EntryId) -> bool {
        self.open == Some(id) || self.page.shows(id)
    }

    pub fn forget_drafts(&mut self) {
        self.page.forget_drafts();
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        ui.horizontal(|ui| {
            ui.heading("Units");
            if widgets::primary_button(ui, Action::NewUnit.label()).clicked() {
                env.act(Action::NewUnit);
            }
            if widgets::button(ui, Icon::FileInput, Action::AddUnitList.label()).clicked() {
                env.act(Action::AddUnitList);
            }
        });
        let open = self
            .open
            .filter(|&id| env.session.workspace.folder().entry(id).is_some());
        if ui.available_width() >= MIN_WIDTH_WITH_LIST || open.is_none() {
            widgets::list_panel("units", ui.available_width() * 0.75)
                .show(ui, |ui| self.list(ui, env));
        }
        widgets::padding(Margin {
            left: WIDE as i8,
            ..Margin::ZERO
        })
        .show(ui, |ui| match open {
            Some(id) => {
                egui::ScrollArea::vertical()
                    .id_salt(id)
                    .auto_shrink(false)
                    .show(ui, |ui| self.page.show(ui, env, id));
            }
            None => {
                let advice = "Its page has its names, scales, conversions, sources and problems.";
                widgets::empty_state(
                    ui,
                    Icon::Ruler,
                    "Choose a unit, or add one in a line",
                    advice,
                    |_| {},
                );
            }
        });
    }

    fn turn_to(&mut self, reference: EntryId) {
        (self.open, self.wants_reveal, self.page) = (Some(reference), true, UnitPage::default());
    }

    fn list(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        let hits = self
            .hits
            .get(env.workers, (env.generation(), self.filter.clone()), || {
                let (indexed, filter) = (env.indexed().clone(), self.filter.clone());
                move |_: &_| {
                    find(
                        indexed.version.registry(),
                        &[Kind::Reference],
                        filter.trim(),
                        None,
                    )
                }
            });
        let (hits, id) = (hits.unwrap_or_default(), Id::unique("units filter"));
        let position = |open| hits.iter().position(|hit| Some(hit.value) == open);
        if widgets::has_keyboard(ui, id) {
            let first =
                (self.hits.is_current() && widgets::take_key(ui, egui::Key::Enter)).then_some(0);
            let is_stepping = ui.input(|input| {
                input
                    .events
                    .iter()
                    .any(|event| matches!(event, egui::Event::Key { .. }))
            });
            let stepped = is_stepping
                .then(|| widgets::step_selection(ui, position(self.open), hits.len()))
                .flatten();
            if let Some(hit) = stepped.or(first).and_then(|index| hits.get(index)) {
                self.turn_to(hit.value);
            }
        }
        widgets::filter_field(ui, id, &mut self.filter, f32::INFINITY, env.wants_focus);
        let reveal = self.wants_reveal.then(|| position(self.open)).flatten();
        self.wants_reveal &=
            reveal.is_none() && (env.session.is_indexing() || !self.hits.is_current());
        if hits.is_empty() && self.hits.is_current() {
            widgets::muted(ui, "No unit matches.");
        }
        // Other rows start from their top.
        widgets::rows(
            ui,
            &format!("list {}", self.filter),
            hits.len(),
            reveal,
            |ui, index| {
                let hit = &hits[index];
                if ListRow::new(&hit.name)
                    .detail(&hit.detail)
                    .selected(self.open == Some(hit.value))
                    .show(ui)
                    .clicked()
                {
                    self.turn_to(hit.value);
                }
            },
        );
    }
}
