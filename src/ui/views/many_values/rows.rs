//! The rows of the preview: what each is taken for, and its results.

use eframe::egui::{self, Align, Button, Label, Layout, RichText, Ui};
use egui_extras::{Column, TableBuilder};

use super::preview::{CellRemark, FoundTable, Preview, PreviewCell, PreviewRow};
use super::shape::ShapeFields;
use crate::store::table::RowRole;
use crate::ui::theme::{ROW_HEIGHT, palette};
use crate::ui::widgets::{self, Icon};

const NUMBER_WIDTH: f32 = 44.0;
const ROLE_WIDTH: f32 = 92.0;
/// How many rows above the header are in sight at first.
const ROWS_ABOVE: usize = 3;

#[derive(Default)]
pub struct RowList {
    /// The row that the table started in when the list was last scrolled to it.
    scrolled_to: Option<usize>,
}

impl RowList {
    pub fn show(&mut self, ui: &mut Ui, preview: &Preview, shape: &mut ShapeFields) {
        let Some(found) = &preview.table else { return };
        let (pairs, has_text) = (
            found.chosen.len(),
            found.names.len() > 1 || found.has_other_rows,
        );
        let shares = 2.6 * pairs as f32 + if has_text { 2.4 } else { 0.0 };
        let gaps = ui.spacing().item_spacing.x * (2 * pairs + 4) as f32;
        let share = ((ui.available_width() - NUMBER_WIDTH - ROLE_WIDTH - gaps) / shares).max(1.0);
        let mut table = TableBuilder::new(ui)
            .id_salt((pairs, has_text))
            .striped(true)
            .auto_shrink(false)
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(Column::exact(NUMBER_WIDTH))
            .column(Column::exact(ROLE_WIDTH));
        let widths = has_text
            .then_some(2.4)
            .into_iter()
            .chain([1.0, 1.6].repeat(pairs));
        for width in widths {
            table = table.column(Column::exact(width * share).clip(true));
        }
        if self.scrolled_to.replace(found.first_row) != Some(found.first_row) {
            table = table
                .scroll_to_row(found.first_row.saturating_sub(ROWS_ABOVE), Some(Align::Min))
                .animate_scrolling(false);
        }
        let table = table.header(ROW_HEIGHT, |mut header| {
            for title in titles(found, has_text) {
                header.col(|ui| _ = ui.add(Label::new(widgets::strong(title)).truncate()));
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT - 6.0, preview.rows.len(), |mut line| {
                let row = &preview.rows[line.index()];
                line.col(|ui| _ = ui.weak(row.number.to_string()));
                line.col(|ui| role(ui, row, shape));
                if has_text {
                    line.col(|ui| text(ui, row.role, &row.text));
                }
                for place in 0..pairs {
                    let cell = row.cells.get(place);
                    line.col(|ui| text(ui, row.role, cell.map_or("", |cell| &cell.input)));
                    line.col(|ui| cell.into_iter().for_each(|cell| result(ui, row.role, cell)));
                }
            });
        });
    }
}

fn titles(found: &FoundTable, has_text: bool) -> Vec<String> {
    let mut titles = vec!["Row".into(), "Taken as".into()];
    titles.extend(has_text.then(|| "Cells".into()));
    for column in &found.chosen {
        let result = column
            .result_unit
            .as_ref()
            .map_or("Result".into(), |unit| format!("Result in {unit}"));
        titles.extend(["Value".into(), result]);
    }
    titles
}

/// A click on it offers the row another role.
fn role(ui: &mut Ui, row: &PreviewRow, shape: &mut ShapeFields) {
    let label = RichText::new(widgets::capitalised(row.role.label()));
    let label = match row.role {
        RowRole::Header | RowRole::Units => label.color(palette(ui).accent),
        RowRole::OtherTable => label.color(palette(ui).warning),
        _ => label.weak(),
    };
    let button = Button::new(label)
        .small()
        .frame_when_inactive(false)
        .sense(egui::Sense::CLICK);
    let button =
        ui.add(button)
            .accessible_name(format!("Row {}: {}", row.number, row.role.label()));
    egui::Popup::menu(&button).show(widgets::contents(|ui| {
        for (role, name, field) in [
            (RowRole::Header, "header", &mut shape.header_row),
            (RowRole::Units, "row of units", &mut shape.units_row),
        ] {
            let (verb, number) = if row.role == role {
                ("This is not", 0)
            } else {
                ("This is", row.number)
            };
            if ui.button(format!("{verb} the {name}")).clicked() {
                *field = number.to_string();
            }
        }
    }));
}

fn text(ui: &mut Ui, role: RowRole, text: &str) {
    let text = match role {
        RowRole::Data | RowRole::Units => RichText::new(text),
        RowRole::Header => widgets::strong(text),
        _ => RichText::new(text).weak(),
    };
    ui.add(Label::new(text).truncate());
}

fn result(ui: &mut Ui, role: RowRole, cell: &PreviewCell) {
    let colour = palette(ui).error;
    match &cell.remark {
        None => text(ui, role, &cell.result),
        Some(CellRemark::Missing) => _ = ui.weak("missing"),
        Some(CellRemark::Bad(problem)) => {
            ui.label(widgets::glyph(Icon::CircleX).color(colour));
            ui.add(Label::new(RichText::new(problem).color(colour)).truncate());
        }
    }
}
