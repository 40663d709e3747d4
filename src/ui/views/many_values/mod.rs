//! Converts pasted values, or columns of a file.

mod columns;
mod order;
mod preview;
mod rows;
mod shape;
mod stage;

use std::path::Path;

use columns::ColumnDrafts;
use eframe::egui::{self, Label, Ui};
use order::{Order, Values};
use preview::Preview;
use shape::ShapeFields;
use stage::{Stage, Trial};

use crate::check::Severity;
use crate::convert::Suggestion;
use crate::number::{Style, typeset};
use crate::ui::background::Computed;
use crate::ui::command::{Command, Prompt};
use crate::ui::controls::{self, PathField, PathKind};
use crate::ui::desktop;
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::widgets::{self, Icon};

/// The share of the view's height that the controls may take before they scroll.
const CONTROLS_SHARE: f32 = 0.68;

#[derive(Default)]
pub struct ManyValuesView {
    pasted: String,
    file: PathField,
    uses_file: bool,
    shape: ShapeFields,
    columns: ColumnDrafts,
    fill: String,
    rows: rows::RowList,
    preview: Computed<(Generation, Order), Preview>,
}

impl ManyValuesView {
    pub fn use_file(&mut self, path: &Path) {
        self.file.set(path);
        self.uses_file = true;
        self.forget_the_table();
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        controls::reserve_offer_keys(ui);
        let order = self.order(env.settings.style);
        let preview = self
            .preview
            .get(env.workers, (env.generation(), order.clone()), || {
                let (indexed, order) = (env.indexed().clone(), order.clone());
                move |_: &_| Preview::new(order, indexed)
            });
        let preview = preview.unwrap_or_default();
        widgets::title_bar(ui, "Many values", |ui| {
            ui.selectable_value(&mut self.uses_file, true, "File");
            ui.selectable_value(&mut self.uses_file, false, "Pasted values");
        });
        let height = ui.available_height() * CONTROLS_SHARE;
        egui::ScrollArea::vertical()
            .id_salt("controls")
            .max_height(height)
            .show(ui, |ui| {
                self.input(ui, env);
                self.columns.show(ui, env, &preview);
                self.shape.show(ui, env, &preview, &mut self.fill);
                self.stage(ui, env, &preview);
            });
        if preview.rows.is_empty() && matches!(preview.stage, Stage::Incomplete) {
            let advice = "Paste values or choose a file: CSV, other text, or an xlsx workbook. Other \
                columns are kept, and no row is dropped.";
            widgets::empty_state(ui, Icon::Sheet, "A preview appears here", advice, |_| {});
        } else {
            self.actions(ui, env, &preview);
            self.rows.show(ui, &preview, &mut self.shape);
        }
        let now = self.order(env.settings.style);
        if now != order {
            if !now.input.is_same_table(&order.input) {
                self.forget_the_table();
            }
            ui.ctx().request_repaint();
        }
    }

    fn order(&self, style: Style) -> Order {
        let input = if self.uses_file {
            Values::File(self.file.path())
        } else {
            Values::Pasted(self.pasted.clone())
        };
        Order {
            input,
            options: self.shape.options(),
            columns: self.columns.wishes(),
            fill: self.fill.clone(),
            style,
        }
    }

    /// What was settled about one table must not be taken to hold for the next.
    fn forget_the_table(&mut self) {
        self.shape = ShapeFields::default();
        self.columns.forget_the_table();
    }

    fn input(&mut self, ui: &mut Ui, env: &Env<'_>) {
        let field = if self.uses_file {
            let hint = if desktop::takes_drops() {
                "Type a path, or drop the file on the window"
            } else {
                "Type a path"
            };
            self.file
                .show(
                    ui,
                    env.workers,
                    "File to convert",
                    hint,
                    PathKind::ExistingFile,
                )
                .field
        } else {
            let hint = "Paste cells from a spreadsheet, or type one value on each line";
            let edit = widgets::text_area(&mut self.pasted, hint, 4);
            let area = egui::ScrollArea::vertical()
                .id_salt("pasted")
                .max_height(84.0);
            area.show(ui, |ui| ui.add(edit).accessible_name("Values"))
                .inner
        };
        if env.wants_focus {
            field.request_focus();
        }
    }

    fn stage(&mut self, ui: &mut Ui, env: &mut Env<'_>, preview: &Preview) {
        match &preview.stage {
            Stage::Incomplete => {}
            Stage::Failed(problem) => widgets::message(ui, Severity::Warning, problem),
            Stage::Asking { question, answers } => {
                widgets::notice(ui, Severity::Warning, &widgets::sentence(question), |ui| {
                    ui.horizontal_wrapped(|ui| {
                        for (label, answer) in answers {
                            if ui.button(label).clicked() {
                                self.shape.take(answer);
                                self.columns.take(answer);
                            }
                        }
                    });
                })
            }
            Stage::Refused {
                column,
                refusal,
                worded,
            } => {
                widgets::message(ui, Severity::Warning, &worded.to_string());
                let style = env.settings.style;
                let result = |offer: &Suggestion| {
                    format!("1 gives {}", offer.answer.display(style, typeset))
                };
                if let Some(offer) = controls::offers(ui, refusal, worded, result) {
                    self.columns.take_offer(*column, &offer.request);
                }
            }
            Stage::Ready(trial) => {
                for column in &trial.prepared.columns {
                    controls::cautions(
                        ui,
                        env,
                        trial.prepared.indexed.version.registry(),
                        &column.plan,
                    );
                }
                controls::notes(ui, &trial.notes);
            }
        }
    }

    fn actions(&self, ui: &mut Ui, env: &mut Env<'_>, preview: &Preview) {
        widgets::right_to_left(ui, |ui| {
            let counts = match &preview.stage {
                Stage::Ready(trial) => {
                    self.buttons(ui, env, preview, trial);
                    trial.counts.as_str()
                }
                Stage::Incomplete => "Give the units to see the results",
                _ => "",
            };
            widgets::rest_of_row(ui, |ui| ui.add(Label::new(counts).truncate()));
        });
    }

    fn buttons(&self, ui: &mut Ui, env: &mut Env<'_>, preview: &Preview, trial: &Trial) {
        let is_current = self.preview.is_current();
        if widgets::primary_button(ui, "Save with the results…").clicked() && is_current {
            env.send(Command::Ask(Prompt::Path(trial.prepared.clone().saving())));
        }
        if !preview.is_sample
            && widgets::button(ui, Icon::Copy, "Copy the results").clicked()
            && is_current
        {
            env.copy(ui, preview.results_as_text());
        }
    }
}
