//! The table of one kind of entry.

mod columns;
mod rows;

use std::sync::Arc;

use columns::{TableColumn, columns, purpose};
use eframe::egui::{Align, Button, Id, Key, Label, Layout, Sense, Ui};
use egui_extras::{Column, TableBuilder};
use rows::{AllRows, Arrangement, OriginFilter, ShownRows, TableRow};

use crate::edit::upstream::Provenance;
use crate::edit::{Edit, propose};
use crate::model::{EntryId, Kind};
use crate::ui::action::Action;
use crate::ui::background::Computed;
use crate::ui::controls::EntryChoice;
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::theme::{ROW_HEIGHT, palette};
use crate::ui::widgets::{self, Icon};

const MIN_COLUMN_WIDTH: f32 = 125.0;
const MARK_WIDTH: f32 = 18.0;
const SCROLL_BAR_WIDTH: f32 = 16.0;
const PROVENANCE_WIDTH: f32 = 66.0;
const ORIGIN_FILTER_WIDTH: f32 = 140.0;
const SYSTEM_FILTER_WIDTH: f32 = 158.0;

#[derive(Default)]
pub struct TableView {
    arrangement: Arrangement,
    /// By the index, and by the audit if the table shows anything of that.
    all: Computed<(Generation, Option<Generation>), AllRows>,
    /// By the addresses of all rows and of their provenances.
    shown: Computed<([usize; 2], Arrangement), ShownRows>,
    /// The selection that was last scrolled to.
    revealed: Option<EntryId>,
    /// What the rows were filtered and sorted by when the table last went back to its top.
    rewound_for: Arrangement,
}

impl TableView {
    pub fn uncover(&mut self, _: EntryId) {}

    pub fn shown_ids(&self) -> Vec<EntryId> {
        self.shown
            .latest()
            .map(|shown| shown.ids())
            .unwrap_or_default()
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, kind: Kind) {
        let shown = self.rows(env, kind);
        if let Some(shown) = &shown
            && widgets::has_keyboard(ui, filter_id())
        {
            self.take_keys(ui, env, shown);
        }
        widgets::title_bar(ui, kind.title(), |ui| self.buttons(ui, env, kind));
        widgets::muted(ui, purpose(kind));
        ui.horizontal(|ui| self.filters(ui, env, kind));
        match shown {
            None => {}
            Some(shown) if shown.len_unfiltered() == 0 => no_entries(ui, env, kind),
            Some(shown) if shown.len() == 0 => self.no_matches(ui),
            Some(shown) => self.table(ui, env, kind, &shown),
        }
    }

    fn rows(&mut self, env: &Env<'_>, kind: Kind) -> Option<Arc<ShownRows>> {
        let audited = env.audited().filter(|_| kind.is_mapping());
        let key = (env.generation(), audited.map(|own| own.indexed.generation));
        let all = self.all.get(env.workers, key, || {
            let (indexed, audited) = (env.indexed().clone(), audited.cloned());
            move |_: &_| AllRows::new(indexed, audited.as_ref().map(|own| &own.report), kind)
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

    fn take_keys(&self, ui: &Ui, env: &mut Env<'_>, shown: &ShownRows) {
        if shown.len() == 0 {
            return;
        }
        let position = env.selected.and_then(|id| shown.position(id));
        if let Some(stepped) = widgets::step_selection(ui, position, shown.len()) {
            env.select(shown.row(stepped).id);
        } else if self.shown.is_current() && widgets::take_key(ui, Key::Enter) {
            env.select(shown.row(position.unwrap_or(0)).id);
            env.act(Action::FocusForm);
        }
        let is_typing = ui.memory(|memory| memory.focused().is_some());
        if env.selected.is_some() && !is_typing && widgets::take_key(ui, Key::Delete) {
            env.act(Action::Delete);
        }
    }

    fn buttons(&mut self, ui: &mut Ui, env: &mut Env<'_>, kind: Kind) {
        // A waiver is made by silencing a finding.
        if kind != Kind::Waiver {
            let name = format!("New {}", kind.noun());
            let label = if ui.available_width() > 520.0 {
                &name
            } else {
                "New"
            };
            if widgets::primary_button(ui, label)
                .accessible_name(&name)
                .clicked()
            {
                self.arrangement.filter.clear();
                env.act(Action::New);
            }
        }
        for (icon, action) in [
            (Icon::FileOutput, Action::ExportTable),
            (Icon::FileInput, Action::ImportTable),
        ] {
            if widgets::icon_button(ui, icon, action.label()).clicked() {
                env.act(action);
            }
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

    fn table(&mut self, ui: &mut Ui, env: &mut Env<'_>, kind: Kind, shown: &ShownRows) {
        // A narrow table leaves out its last columns; the form has them all.
        let mut columns = columns(kind);
        columns.truncate(((ui.available_width() / MIN_COLUMN_WIDTH) as usize).max(3));
        let has_upstream = env.session.upstream().is_some();
        let mut table = builder(ui, &columns, has_upstream);
        // The old position means nothing among other rows, and may lie past the last of them.
        if self.rewound_for != shown.arrangement {
            (self.rewound_for, self.revealed) = (shown.arrangement.clone(), None);
            table = table.vertical_scroll_offset(0.0);
        }
        if self.revealed != env.selected
            && let Some(position) = env.selected.and_then(|id| shown.position(id))
        {
            self.revealed = env.selected;
            table = table.scroll_to_row(position, None).animate_scrolling(false);
        }
        let table = table.header(ROW_HEIGHT, |mut header| {
            header.col(|_| {});
            for (index, column) in columns.iter().enumerate() {
                header.col(|ui| self.sort_button(ui, index, column.shows.title()));
            }
            if has_upstream {
                header.col(|ui| _ = ui.label(widgets::strong("Origin")));
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT - 4.0, shown.len(), |line| {
                let row = shown.row(line.index());
                draw_row(line, env, row, columns.len(), has_upstream);
            });
        });
    }

    fn sort_button(&mut self, ui: &mut Ui, column: usize, title: &str) {
        let arrow = match self.arrangement.sort.filter(|sort| sort.column == column) {
            None => "",
            Some(sort) if sort.is_reversed => " ↓",
            Some(_) => " ↑",
        };
        let button = Button::new(widgets::strong(format!("{title}{arrow}"))).frame(false);
        if ui
            .add(button)
            .accessible_name(format!("Sort by {title}"))
            .clicked()
        {
            self.arrangement.cycle_sort(column);
            ui.ctx().request_repaint();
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

/// A narrow column for the mark of a finding, then `columns`, which share the rest, and last one for
/// each entry's provenance.
fn builder<'u>(ui: &'u mut Ui, columns: &[TableColumn], has_upstream: bool) -> TableBuilder<'u> {
    let gaps = ui.spacing().item_spacing.x * columns.len() as f32;
    let free = ui.available_width()
        - MARK_WIDTH
        - SCROLL_BAR_WIDTH
        - gaps
        - if has_upstream {
            PROVENANCE_WIDTH + ui.spacing().item_spacing.x
        } else {
            0.0
        };
    let total: f32 = columns.iter().map(|column| column.share).sum();
    let mut table = TableBuilder::new(ui)
        .striped(true)
        .sense(Sense::CLICK)
        .auto_shrink(false)
        .min_scrolled_height(0.0)
        .cell_layout(Layout::left_to_right(Align::Center))
        .column(Column::exact(MARK_WIDTH));
    for column in columns {
        table = table.column(Column::exact(free * column.share / total).clip(true));
    }
    if has_upstream {
        table = table.column(Column::exact(PROVENANCE_WIDTH));
    }
    table
}

fn draw_row(
    mut line: egui_extras::TableRow<'_, '_>,
    env: &mut Env<'_>,
    row: &TableRow,
    column_count: usize,
    has_upstream: bool,
) {
    line.set_selected(env.selected == Some(row.id));
    line.col(|ui| {
        if let Some(finding) = env.findings_about(row.id).next() {
            let severity = finding.rule.severity;
            let mark = widgets::glyph(widgets::severity_icon(severity))
                .color(palette(ui).severity(severity));
            ui.label(mark)
                .accessible_name(severity.word())
                .on_hover_text(&finding.message);
        }
    });
    for text in &row.cells[..column_count] {
        line.col(|ui| {
            ui.add(Label::new(text).truncate());
        });
    }
    if has_upstream {
        line.col(|ui| {
            if let Some(provenance) = env.session.provenance(row.id) {
                let colour = match provenance {
                    Provenance::Local => palette(ui).accent,
                    Provenance::Modified => palette(ui).warning,
                };
                widgets::badge(ui, provenance.word(), colour);
            }
        });
    }
    if line.response().clicked() {
        env.select(row.id);
    }
}
