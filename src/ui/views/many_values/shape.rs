//! The controls for how a table is read. Each shows what was found until the user overrules it.

use eframe::egui::Ui;

use super::preview::{FoundTable, Preview};
use super::stage::Settlement;
use crate::number::DecimalSign;
use crate::store::table::{Delimiter, RowChoice, TableOptions};
use crate::ui::env::Env;
use crate::ui::theme::GAP;
use crate::ui::{controls, widgets};

const AUTOMATIC: &str = "Automatic";

#[derive(Default)]
pub struct ShapeFields {
    sheet: Option<String>,
    delimiter: Option<Delimiter>,
    pub header_row: String,
    pub units_row: String,
    decimal_sign: DecimalSign,
}

impl ShapeFields {
    pub fn options(&self) -> TableOptions {
        TableOptions {
            sheet: self.sheet.clone(),
            delimiter: self.delimiter,
            header_row: row_choice(&self.header_row).unwrap_or_default(),
            units_row: row_choice(&self.units_row).unwrap_or_default(),
            decimal_sign: self.decimal_sign,
        }
    }

    pub fn take(&mut self, answer: &Settlement) {
        match *answer {
            Settlement::Sign(sign) => self.decimal_sign = sign,
            Settlement::Parting(delimiter) => self.delimiter = Some(delimiter),
            Settlement::HeaderRow(row) => self.header_row = row.to_string(),
            Settlement::WrongUnit { .. } | Settlement::Source { .. } => {}
        }
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, preview: &Preview, fill: &mut String) {
        let table = preview.table.as_ref();
        let share = (ui.available_width() - 5.0 * GAP) / 13.0;
        let (wide, narrow) = ((2.75 * share).floor(), (2.0 * share).floor());
        ui.horizontal_top(|ui| {
            widgets::column(ui, wide, |ui| {
                match table.and_then(|table| table.sheets.as_ref()) {
                    Some((current, all)) => self.sheet_choice(ui, current, all, wide),
                    None => self.delimiter_choice(ui, table, wide),
                }
            });
            for (name, text, found) in [
                (
                    "Header row",
                    &mut self.header_row,
                    table.map(|table| table.header_row),
                ),
                (
                    "Units row",
                    &mut self.units_row,
                    table.map(|table| table.units_row),
                ),
            ] {
                widgets::column(ui, narrow, |ui| row_field(ui, name, text, found));
            }
            widgets::column(ui, narrow, |ui| self.sign_choice(ui, table, narrow));
            widgets::column(ui, narrow, |ui| {
                widgets::captioned_field(ui, "Fill value", fill, "e.g. -1e31")
            });
            widgets::column(ui, narrow, |ui| {
                widgets::caption(ui, "Results to");
                controls::digits(ui, &mut env.settings.style);
            });
        });
    }

    fn sheet_choice(&mut self, ui: &mut Ui, current: &str, all: &[String], width: f32) {
        widgets::caption(ui, "Sheet");
        let before = self.sheet.clone();
        widgets::combo_box(ui, "Sheet", current, width, |ui| {
            for name in all {
                widgets::choice(ui, &mut self.sheet, Some(name.clone()), name);
            }
        });
        if self.sheet != before {
            *self = Self {
                sheet: self.sheet.take(),
                ..Self::default()
            };
        }
    }

    fn delimiter_choice(&mut self, ui: &mut Ui, table: Option<&FoundTable>, width: f32) {
        widgets::caption(ui, "Cells parted by");
        let label = |delimiter: Delimiter| widgets::capitalised(delimiter.label());
        let current = self
            .delimiter
            .or(table.map(|table| table.delimiter))
            .map_or(AUTOMATIC.into(), label);
        // An empty sheet has no table, and must not be a dead end.
        let has_sheet = self.sheet.is_some();
        widgets::combo_box(ui, "Cells parted by", &current, width, |ui| {
            widgets::choice(ui, &mut self.delimiter, None, AUTOMATIC);
            for delimiter in Delimiter::ALL {
                widgets::choice(ui, &mut self.delimiter, Some(delimiter), &label(delimiter));
            }
        });
        if has_sheet && ui.link("Back to the first sheet").clicked() {
            *self = Self::default();
        }
    }

    fn sign_choice(&mut self, ui: &mut Ui, table: Option<&FoundTable>, width: f32) {
        let choices = [
            (DecimalSign::Unknown, AUTOMATIC),
            (DecimalSign::Point, "Point"),
            (DecimalSign::Comma, "Comma"),
        ];
        let shown = match (self.decimal_sign, table) {
            (DecimalSign::Unknown, Some(table)) => table.decimal_sign,
            (given, _) => given,
        };
        let current = choices
            .iter()
            .find(|(sign, _)| *sign == shown)
            .map_or(AUTOMATIC, |(_, label)| label);
        widgets::caption(ui, "Decimal sign");
        widgets::combo_box(ui, "Decimal sign", current, width, |ui| {
            for (sign, label) in choices {
                widgets::choice(ui, &mut self.decimal_sign, sign, label);
            }
        });
    }
}

/// `found` is the row that was taken, once there is a table.
fn row_field(ui: &mut Ui, name: &str, text: &mut String, found: Option<Option<usize>>) {
    let hint = match found {
        None => AUTOMATIC.into(),
        Some(None) => "None found".into(),
        Some(Some(row)) => format!("Found: {row}"),
    };
    widgets::captioned_field(ui, name, text, &hint).on_hover_text("A row's number, or 0 for none.");
    if row_choice(text).is_none() {
        widgets::complaint(ui, "expected a row's number, or 0 for none");
    }
}

fn row_choice(text: &str) -> Option<RowChoice> {
    let number = Some(text.trim())
        .filter(|text| !text.is_empty())
        .map(str::parse);
    Some(RowChoice::from_number(number.transpose().ok()?))
}
