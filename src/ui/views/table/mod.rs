//! The table of one kind of entry.

mod cell_editor;
mod columns;
mod fit;
mod grid;
mod rows;
mod selecting;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use cell_editor::CellEditor;
use columns::{columns, purpose};
use eframe::egui::{Id, Key, Label, RichText, Ui};
use grid::Grid;
use rows::{AllRows, Arrangement, OriginFilter, ShownRows};

use crate::edit::{Edit, propose};
use crate::model::{EntryId, Kind};
use crate::ui::action::Action;
use crate::ui::background::Computed;
use crate::ui::controls::EntryChoice;
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::widgets::{self, Icon};

const ORIGIN_FILTER_WIDTH: f32 = 140.0;
const SYSTEM_FILTER_WIDTH: f32 = 158.0;

#[derive(Default)]
pub struct TableView {
    arrangement: Arrangement,
    /// By the index, and by the audit if the table shows anything of that.
    all: Computed<(Generation, Option<Generation>), AllRows>,
    /// By the addresses of all rows and of their provenances.
    shown: Computed<([usize; 2], Arrangement), ShownRows>,
    grid: Grid,
    /// An entry that has to be among the rows, even if the filter must go for that.
    wanted: Option<EntryId>,
    /// The address of the rows that the selection was last held against.
    selected_among: usize,
}

impl TableView {
    pub fn uncover(&mut self, id: EntryId) {
        self.wanted = Some(id);
        self.grid.reveal_again();
    }

    /// Some rows under their titles, with tabs between the cells, as a spreadsheet pastes them.
    pub fn as_text(&self, kind: Kind, ids: &BTreeSet<EntryId>) -> String {
        let line = |cells: Vec<&str>| {
            cells
                .iter()
                .map(|cell| cell.replace(['\t', '\n', '\r'], " "))
                .collect::<Vec<_>>()
                .join("\t")
                + "\n"
        };
        let rows = self
            .shown
            .latest()
            .into_iter()
            .flat_map(|shown| (0..shown.len()).map(|position| shown.row(position)));
        let rows = rows
            .filter(|row| ids.contains(&row.id))
            .map(|row| line(row.cells.iter().map(|cell| cell.text.as_str()).collect()));
        line(columns(kind).all.iter().map(|own| own.title()).collect()) + &rows.collect::<String>()
    }

    pub fn shown_ids(&self) -> Vec<EntryId> {
        self.shown
            .latest()
            .map(|shown| shown.ids())
            .unwrap_or_default()
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, kind: Kind) {
        let shown = self.rows(env, kind);
        if let Some(shown) = shown.as_deref().filter(|_| self.is_current(env)) {
            self.keep_selection_in_sight(ui, env, shown);
        }
        if let Some(shown) = shown.as_deref().filter(|shown| shown.len() > 0)
            && self.grid.editor.is_none()
            && widgets::has_keyboard(ui, filter_id())
        {
            self.take_keys(ui, env, shown);
        }
        ui.horizontal(|ui| {
            ui.heading(kind.title());
            ui.add(Label::new(RichText::new(purpose(kind)).weak()).truncate());
        });
        // At the left, where the opening of a form does not move them.
        ui.horizontal(|ui| buttons(ui, env, kind));
        ui.horizontal(|ui| self.filters(ui, env, kind));
        match shown {
            None => {}
            Some(shown) if shown.len_unfiltered() == 0 => no_entries(ui, env, kind),
            Some(shown) if shown.len() == 0 => self.no_matches(ui),
            Some(shown) => self.grid.show(ui, env, &shown, &mut self.arrangement),
        }
    }

    fn is_current(&self, env: &Env<'_>) -> bool {
        self.all.is_current() && self.shown.is_current() && !env.session.is_indexing()
    }

    fn keep_selection_in_sight(&mut self, ui: &Ui, env: &mut Env<'_>, shown: &ShownRows) {
        let address = std::ptr::from_ref(shown).addr();
        if self
            .wanted
            .take()
            .is_some_and(|id| shown.position(id).is_none())
        {
            self.arrangement = Arrangement {
                sort: self.arrangement.sort,
                ..Arrangement::default()
            };
            ui.ctx().request_repaint();
        } else if std::mem::replace(&mut self.selected_among, address) != address {
            selecting::drop_hidden(env, shown);
        }
    }

    fn rows(&mut self, env: &Env<'_>, kind: Kind) -> Option<Arc<ShownRows>> {
        let audited = env.audited().filter(|_| kind.is_mapping());
        let key = (env.generation(), audited.map(|own| own.indexed.generation));
        let all = self.all.get(env.workers, key, || {
            let (indexed, audited) = (env.indexed().clone(), audited.cloned());
            let saved = env.session.workspace.saved().clone();
            move |_: &_| {
                AllRows::new(
                    indexed,
                    &saved,
                    audited.as_ref().map(|own| &*own.report),
                    kind,
                )
            }
        })?;
        let arrangement = self.arrangement.clone();
        let provenances = env
            .session
            .provenances
            .latest()
            .filter(|_| arrangement.origin != OriginFilter::Any)
            .cloned();
        let addresses = [
            Arc::as_ptr(&all).addr(),
            provenances
                .as_ref()
                .map_or(0, |own| Arc::as_ptr(own).addr()),
        ];
        self.shown
            .get(env.workers, (addresses, arrangement.clone()), || {
                move |_: &_| {
                    ShownRows::new(
                        all,
                        &arrangement,
                        provenances.as_deref().and_then(Option::as_ref),
                    )
                }
            })
    }

    fn take_keys(&mut self, ui: &Ui, env: &mut Env<'_>, shown: &ShownRows) {
        let is_in_text = ui.memory(|memory| memory.has_focus(filter_id()));
        self.grid.selector.take_keys(ui, env, shown, is_in_text);
        let current = env.selected.filter(|&id| shown.position(id).is_some());
        if self.shown.is_current() && widgets::take_key(ui, Key::Enter) {
            if current.is_none() {
                env.select(shown.row(0).id);
            }
            env.act(Action::FocusForm);
        }
        if let Some(row) = current
            && widgets::take_key(ui, Key::F2)
        {
            self.grid.editor = shown
                .all
                .columns
                .iter()
                .find_map(|column| CellEditor::open(env, row, column.shows));
        }
    }

    fn filters(&mut self, ui: &mut Ui, env: &mut Env<'_>, kind: Kind) {
        let has_systems = kind.is_classic() || kind == Kind::Alias;
        let has_upstream = env.session.upstream().is_some();
        let room = |is_shown, width| if is_shown { width } else { 0.0 };
        let origin_width = ORIGIN_FILTER_WIDTH.min(ui.available_width() / 3.5);
        let width = ui.available_width()
            - room(has_systems, SYSTEM_FILTER_WIDTH)
            - room(has_upstream, origin_width + ui.spacing().item_spacing.x);
        widgets::filter_field(
            ui,
            filter_id(),
            &mut self.arrangement.filter,
            width,
            env.wants_focus,
        );
        if has_upstream {
            let origin = &mut self.arrangement.origin;
            widgets::combo_box(ui, "Filter by origin", origin.label(), origin_width, |ui| {
                for choice in OriginFilter::ALL {
                    widgets::choice(ui, origin, choice, choice.label());
                }
            });
        }
        if has_systems {
            let registry = env.registry();
            let current = self
                .arrangement
                .system
                .and_then(|id| Some(registry.name_of(registry.get(id)?)));
            let choice = EntryChoice {
                name: "Filter by system",
                current: current.as_deref(),
                selected: self.arrangement.system,
                placeholder: "All systems",
                kinds: &[Kind::UnitSystem, Kind::QuantitySystem],
                is_optional: true,
            };
            if let Some(chosen) = choice.show(ui, env, ui.available_width()).chosen {
                self.arrangement.system = chosen;
            }
        }
    }

    fn no_matches(&mut self, ui: &mut Ui) {
        let advice = "The filter looks at names, symbols, aliases and identifiers.";
        widgets::empty_state(ui, Icon::SearchX, "Nothing matches", advice, |ui| {
            if ui.button("Clear the filter").clicked() {
                self.arrangement = Arrangement::default();
            }
        });
    }
}

fn buttons(ui: &mut Ui, env: &mut Env<'_>, kind: Kind) {
    // A waiver is made by silencing a finding.
    if kind != Kind::Waiver
        && widgets::primary_button(ui, &format!("New {}", kind.noun())).clicked()
    {
        env.act(Action::New);
    }
    for (icon, label, action) in [
        (Icon::FileInput, "Import…", Action::ImportTable),
        (Icon::FileOutput, "Export…", Action::ExportTable),
    ] {
        if widgets::button(ui, icon, label)
            .accessible_name(action.label())
            .clicked()
        {
            env.act(action);
        }
    }
}

fn filter_id() -> Id {
    Id::unique("table filter")
}

fn no_entries(ui: &mut Ui, env: &mut Env<'_>, kind: Kind) {
    if !kind.has_standard_table() {
        let title = format!("No {} yet", kind.title().to_lowercase());
        let advice = "Add one with the button above, or import a spreadsheet.";
        return widgets::empty_state(ui, Icon::Table, &title, advice, |_| {});
    }
    let advice = "This registry has no table of its own. Copy the built-in one into it to change \
        anything.";
    widgets::empty_state(
        ui,
        Icon::Table,
        "The built-in table is in use",
        advice,
        |ui| {
            if ui.button("Copy the built-in table").clicked() {
                env.edit(Edit::several(
                    "copy table",
                    propose::standard_rows(env.registry(), kind),
                ));
            }
        },
    );
}
