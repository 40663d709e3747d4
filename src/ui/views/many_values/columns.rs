//! The columns to convert, each with its units.

use eframe::egui::Ui;

use super::order::ColumnWish;
use super::preview::Preview;
use super::stage::Settlement;
use crate::convert::Request;
use crate::ui::controls;
use crate::ui::env::Env;
use crate::ui::theme::{GAP, ROW_HEIGHT};
use crate::ui::widgets::{self, Icon};

/// What the aspect, the box for a cast and the button take of a row.
const REST_OF_ROW: f32 = 372.0;

/// There is always one.
pub struct ColumnDrafts(Vec<ColumnDraft>);

#[derive(Default)]
struct ColumnDraft {
    wish: ColumnWish,
    /// Whether the aspects are those of an offer, which was made for this source alone.
    has_taken_offer: bool,
    /// Whether the source is the answer to a question, which was about this column alone.
    has_settled_source: bool,
}

impl Default for ColumnDrafts {
    fn default() -> Self {
        Self(vec![ColumnDraft::default()])
    }
}

impl ColumnDrafts {
    pub fn wishes(&self) -> Vec<ColumnWish> {
        self.0.iter().map(|draft| draft.wish.clone()).collect()
    }

    pub fn forget_the_table(&mut self) {
        self.0.iter_mut().for_each(ColumnDraft::forget_answers);
    }

    pub fn take(&mut self, answer: &Settlement) {
        match *answer {
            Settlement::WrongUnit { column } if let Some(draft) = self.0.get_mut(column) => {
                draft.wish.ignores_stated_unit = true;
            }
            Settlement::Source { column, ref unit } if let Some(draft) = self.0.get_mut(column) => {
                draft.wish.request.from.clone_from(unit);
                draft.has_settled_source = true;
            }
            _ => {}
        }
    }

    pub fn take_offer(&mut self, column: usize, request: &Request) {
        if let Some(draft) = self.0.get_mut(column) {
            draft.wish.request.clone_from(request);
            draft.has_taken_offer = true;
        }
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, preview: &Preview) {
        let mut pressed = None;
        for (place, draft) in self.0.iter_mut().enumerate() {
            if ui
                .push_id(place, |ui| draft.show(ui, env, preview, place))
                .inner
            {
                pressed = Some(place);
            }
        }
        match pressed {
            Some(0) => {
                let last = preview.table.as_ref().and_then(|table| table.chosen.last());
                let wish = ColumnWish {
                    index: last.map(|column| column.index + 1),
                    ..ColumnWish::default()
                };
                self.0.push(ColumnDraft {
                    wish,
                    ..ColumnDraft::default()
                });
            }
            Some(place) => _ = self.0.remove(place),
            None => {}
        }
    }
}

impl ColumnDraft {
    fn forget_answers(&mut self) {
        self.wish.ignores_stated_unit = false;
        if std::mem::take(&mut self.has_settled_source) {
            self.wish.request.from.clear();
        }
    }

    /// Returns whether its button was pressed. The first one's adds a column; the others' remove
    /// it.
    fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, preview: &Preview, place: usize) -> bool {
        let (index_before, source_before) = (self.wish.index, self.wish.request.from.clone());
        let table = preview.table.as_ref();
        let chosen = table.and_then(|table| table.chosen.get(place));
        let names = table.map_or(&[][..], |table| &table.names);
        let named = |name: &str| {
            if place == 0 {
                name.into()
            } else {
                format!("{name} {}", place + 1)
            }
        };
        let share = ((ui.available_width() - REST_OF_ROW - 4.0 * GAP) / 10.0).floor();
        let row = ui.horizontal_top(|ui| {
            widgets::column(ui, 4.0 * share, |ui| {
                widgets::caption(ui, named("Column"));
                let current = chosen.map_or("", |chosen| &names[chosen.index]);
                widgets::combo_box(ui, &named("Column"), current, 4.0 * share, |ui| {
                    for (index, name) in names.iter().enumerate() {
                        widgets::choice(ui, &mut self.wish.index, Some(index), name);
                    }
                });
            });
            let stated = chosen.and_then(|chosen| chosen.stated.as_ref());
            let from_hint = stated.map_or("e.g. °F".into(), |unit| format!("Found: {unit}"));
            let request = &mut self.wish.request;
            for (name, text, hint) in [
                ("From", &mut request.from, from_hint.as_str()),
                ("To", &mut request.to, "e.g. °C"),
            ] {
                widgets::column(ui, 3.0 * share, |ui| {
                    widgets::captioned_field(ui, &named(name), text, hint)
                });
            }
            widgets::column(ui, REST_OF_ROW - ROW_HEIGHT, |ui| {
                widgets::caption(ui, named("Aspect"));
                ui.horizontal_wrapped(|ui| {
                    controls::aspect_options(ui, env, request);
                    controls::syntax_option(ui, &mut request.syntax);
                });
            });
            widgets::column(ui, ROW_HEIGHT, |ui| {
                widgets::caption(ui, " ");
                match place {
                    0 => widgets::icon_button(ui, Icon::Plus, "Convert another column"),
                    _ => widgets::icon_button(ui, Icon::X, &named("Remove column")),
                }
            })
        });
        let is_source_typed = source_before != self.wish.request.from;
        self.has_settled_source &= !is_source_typed;
        if is_source_typed || index_before != self.wish.index {
            self.forget_answers();
            if std::mem::take(&mut self.has_taken_offer) {
                self.wish.request.drop_aspects();
            }
        }
        row.inner.clicked()
    }
}
