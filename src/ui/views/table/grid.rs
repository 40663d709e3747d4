//! Drawing the rows, and what a click on them does.

use eframe::egui::{Align, Button, Label, Layout, Response, Sense, Ui};
use egui_extras::{Column, TableBuilder};

use super::cell_editor::CellEditor;
use super::columns::Shows;
use super::fit::TableFit;
use super::rows::{Arrangement, ShownRows, TableRow};
use super::selecting::{self, RowSelector, is_selected};
use crate::edit::upstream::Provenance;
use crate::model::EntryId;
use crate::ui::action::Action;
use crate::ui::command::Command;
use crate::ui::env::Env;
use crate::ui::theme::{GAP, ROW_HEIGHT, palette};
use crate::ui::widgets::{self, Icon};

const MARKS_WIDTH: f32 = 28.0;
const SCROLL_BAR_WIDTH: f32 = 8.0;
const PROVENANCE_WIDTH: f32 = 66.0;

#[derive(Default)]
pub struct Grid {
    pub selector: RowSelector,
    pub editor: Option<CellEditor>,
    /// The first click of a double click opens the form, which moves the cells under the pointer.
    last_clicked: Option<(EntryId, Shows)>,
    /// The selected row and its position, when they were last scrolled to.
    revealed: Option<(EntryId, usize)>,
    /// What the rows were filtered and sorted by when the table last went back to its top.
    rewound_for: Arrangement,
}

/// What is left for the texts in a table of this width.
pub fn text_width(whole: f32, has_upstream: bool) -> f32 {
    whole
        - MARKS_WIDTH
        - SCROLL_BAR_WIDTH
        - if has_upstream {
            PROVENANCE_WIDTH + GAP
        } else {
            0.0
        }
}

impl Grid {
    pub fn reveal_again(&mut self) {
        self.revealed = None;
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        shown: &ShownRows,
        arrangement: &mut Arrangement,
    ) {
        if widgets::is_repeated_click(ui.ctx())
            && self.editor.is_none()
            && let Some((row, column)) = self.last_clicked.take()
            && ui.input(|input| input.modifiers.is_none())
        {
            self.editor = CellEditor::open(env, row, column);
        } else if ui.input(|input| input.pointer.any_click()) {
            self.last_clicked = None;
        }
        let has_upstream = env.session.upstream().is_some();
        let (columns, width) = (
            &shown.all.columns,
            text_width(ui.available_width(), has_upstream),
        );
        let mut fit =
            TableFit::with_column(columns, width, self.editor.as_ref().map(|own| own.column));
        // The rows have the height that they need beside a form, so that opening one moves none.
        let beside_a_form = if env.selected.is_some() {
            width
        } else {
            width - env.settings.layout.form_width
        };
        fit.lines = TableFit::new(columns, beside_a_form).lines;
        let mut table = builder(ui, &fit, has_upstream);
        // The old position means nothing among other rows, and may lie past the last of them.
        if self.rewound_for != shown.arrangement {
            (self.rewound_for, self.revealed) = (shown.arrangement.clone(), None);
            table = table.vertical_scroll_offset(0.0);
        }
        let selected = env.selected.and_then(|id| Some((id, shown.position(id)?)));
        if let Some((_, position)) = selected.filter(|_| self.revealed != selected) {
            self.revealed = selected;
            table = table.scroll_to_row(position, None).animate_scrolling(false);
        }
        let table = table.header(ROW_HEIGHT, |mut header| {
            header.col(|_| {});
            for (column, _) in &fit.columns {
                header.col(|ui| sort_button(ui, arrangement, column.shows));
            }
            if has_upstream {
                header.col(|ui| _ = ui.label(widgets::strong("Origin")));
            }
        });
        let mut editor = self.editor.take();
        table.body(|body| {
            body.rows(fit.row_height(), shown.len(), |line| {
                self.row(line, env, shown, &fit, &mut editor)
            })
        });
        // Its row has scrolled out of sight, or its column has gone.
        if let Some(editor) = editor {
            editor.finish(env);
        }
    }

    fn row(
        &mut self,
        mut line: egui_extras::TableRow<'_, '_>,
        env: &mut Env<'_>,
        shown: &ShownRows,
        fit: &TableFit,
        editor: &mut Option<CellEditor>,
    ) {
        let (position, row) = (line.index(), shown.row(line.index()));
        line.set_selected(is_selected(env, row.id));
        line.col(|ui| marks(ui, env, row));
        for &(column, width) in &fit.columns {
            let cell = &row.cells[column.index];
            let (_, response) = line.col(|ui| {
                match editor.take_if(|own| (own.row, own.column) == (row.id, column.shows)) {
                    Some(editor) => self.editor = editor.show(ui, env),
                    None => {
                        let galley = fit.lay_out(ui, cell, width);
                        let is_cut = galley.elided || !galley.text().starts_with(&cell.text);
                        let label = ui.add(Label::new(galley).show_tooltip_when_elided(false));
                        if is_cut {
                            label
                                .accessible_name(&cell.text)
                                .on_hover_ui(widgets::contents(|ui| {
                                    widgets::paragraph(
                                        ui,
                                        format!("{}  {}", cell.text, cell.remark),
                                    )
                                }));
                        }
                    }
                }
            });
            if response.clicked() && !widgets::is_repeated_click(&response.ctx)
                || response.secondary_clicked()
            {
                self.last_clicked = Some((row.id, column.shows));
            }
        }
        if env.session.upstream().is_some() {
            line.col(|ui| provenance(ui, env, row.id));
        }
        let response = line.response();
        if widgets::clicked_once(&response) {
            self.selector.pick(
                env,
                shown,
                position,
                response.ctx.input(|input| input.modifiers),
            );
        } else if response.secondary_clicked() && !is_selected(env, row.id) {
            env.select(row.id);
        }
        self.context_menu(&response, env, shown, row.id);
    }

    fn context_menu(
        &mut self,
        response: &Response,
        env: &mut Env<'_>,
        shown: &ShownRows,
        id: EntryId,
    ) {
        response.context_menu(widgets::contents(|ui| {
            ui.set_min_width(240.0);
            let item = |ui: &mut Ui, label: &str, keys: String| {
                ui.add(Button::new(label).shortcut_text(keys))
                    .accessible_name(label)
                    .clicked()
            };
            if !env.several.is_empty() {
                if item(ui, "Set a field, or move…", String::new()) {
                    env.act(Action::FocusForm);
                }
            } else {
                if let Some(editor) = CellEditor::open(env, id, shown.all.columns[0].shows)
                    && item(ui, "Edit the name", "F2".into())
                {
                    self.editor = Some(editor);
                }
                if let Some(unit) = env.registry().unit_of(id)
                    && item(ui, "Show the unit's page", String::new())
                {
                    env.send(Command::ShowUnit(unit));
                }
            }
            for (label, action) in [
                ("Copy rows", Action::CopyRows),
                ("Duplicate rows", Action::Duplicate),
                ("Delete rows…", Action::Delete),
            ] {
                if item(ui, label, action.keys(ui.ctx())) {
                    env.act(action);
                }
            }
            ui.separator();
            if item(ui, "Select all", String::new()) {
                selecting::select_all(env, shown);
            }
        }));
    }
}

fn builder<'u>(ui: &'u mut Ui, fit: &TableFit, has_upstream: bool) -> TableBuilder<'u> {
    let mut table = TableBuilder::new(ui)
        .striped(true)
        .sense(Sense::CLICK)
        .auto_shrink(false)
        .min_scrolled_height(0.0)
        .cell_layout(Layout::left_to_right(Align::Center))
        .column(Column::exact(MARKS_WIDTH));
    for &(_, width) in &fit.columns {
        table = table.column(Column::exact(width).clip(true));
    }
    if has_upstream {
        table.column(Column::exact(PROVENANCE_WIDTH))
    } else {
        table
    }
}

fn sort_button(ui: &mut Ui, arrangement: &mut Arrangement, column: Shows) {
    let arrow = match arrangement.sort.filter(|sort| sort.column == column) {
        None => "",
        Some(sort) if sort.is_reversed => " ↓",
        Some(_) => " ↑",
    };
    let button = Button::new(widgets::strong(format!("{}{arrow}", column.title()))).frame(false);
    if ui
        .add(button)
        .accessible_name(format!("Sort by {}", column.title()))
        .clicked()
    {
        arrangement.cycle_sort(column);
        ui.ctx().request_repaint();
    }
}

fn marks(ui: &mut Ui, env: &Env<'_>, row: &TableRow) {
    ui.spacing_mut().item_spacing.x = 1.0;
    if row.is_unsaved {
        let mark = widgets::glyph(Icon::Pencil)
            .size(12.0)
            .color(palette(ui).accent);
        ui.label(mark)
            .accessible_name("not saved")
            .on_hover_text("Not saved yet");
    }
    if let Some(finding) = env.findings_about(row.id).next() {
        let severity = finding.rule.severity;
        let mark =
            widgets::glyph(widgets::severity_icon(severity)).color(palette(ui).severity(severity));
        ui.label(mark)
            .accessible_name(severity.word())
            .on_hover_ui(widgets::contents(|ui| {
                widgets::paragraph(
                    ui,
                    format!("{}: {}.", finding.rule.heading, finding.message),
                )
            }));
    }
}

fn provenance(ui: &mut Ui, env: &Env<'_>, id: EntryId) {
    if let Some(provenance) = env.session.provenance(id) {
        let colour = match provenance {
            Provenance::Local => palette(ui).accent,
            Provenance::Modified => palette(ui).warning,
        };
        widgets::badge(ui, provenance.word(), colour);
    }
}
