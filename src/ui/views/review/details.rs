//! One change: what it does, its two sides, and the reviewer's remark.

use std::sync::Arc;

use eframe::egui::{self, Color32, Frame, Label, Margin, RichText, Ui};

use super::compared::Compared;
use crate::review::{Age, Change, DiffLine, Fate, Review};
use crate::ui::command::Command;
use crate::ui::controls;
use crate::ui::env::Env;
use crate::ui::theme::{TIGHT, palette};
use crate::ui::widgets::{self, Icon};
use crate::{printable, printable_lines};

const MAX_RAW_LINES: usize = 400;

#[derive(Default)]
pub struct ChangeDetails {
    shows_json: bool,
}

pub struct ChosenChange<'a> {
    pub compared: &'a Arc<Compared>,
    pub index: usize,
    /// Whether the review is of the registry as it is now.
    pub is_current: bool,
    /// Whether Enter was pressed in the list, which leads to the tick.
    pub was_entered: bool,
}

impl ChangeDetails {
    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, chosen: &ChosenChange<'_>) {
        let review = &chosen.compared.review;
        let change = &review.changes[chosen.index];
        widgets::heading(ui, printable(&change.title));
        ui.horizontal_wrapped(|ui| badges(ui, change));
        for text in &change.impact {
            widgets::paragraph(ui, printable(text));
        }
        for text in &change.evidence {
            widgets::muted(ui, printable(text));
        }
        if self.shows_json {
            widgets::card(ui, |ui| raw_diff(ui, review, change));
        } else {
            ui.scope(|ui| side_by_side(ui, change));
        }
        ui.horizontal_wrapped(|ui| {
            // A merge is taken whole, or its other changes would come again and again.
            if chosen.compared.merge.is_none() {
                adopt_button(ui, env, chosen);
            }
            ui.checkbox(&mut self.shows_json, "Raw JSON");
        });
        ui.separator();
        remark(ui, env, chosen);
    }
}

fn badges(ui: &mut Ui, change: &Change) {
    let colours = palette(ui);
    widgets::badge(
        ui,
        &format!("{} {}", change.kind.noun(), change.change_type.word()),
        colours.accent,
    );
    if change.is_breaking() {
        widgets::badge(ui, "breaking", colours.error);
    }
    if change.brings_error {
        widgets::badge(ui, "has an error", colours.error);
    }
    if let Some(confirmation) = change.confirmation {
        controls::confirmation_badge(ui, confirmation);
    }
    widgets::caption(ui, change.location.to_string());
}

fn adopt_button(ui: &mut Ui, env: &mut Env<'_>, chosen: &ChosenChange<'_>) {
    let (icon, label, side) = match chosen.compared.own_side {
        Some(Age::New) => (Icon::Undo2, "Revert this change", Age::Old),
        _ => (Icon::Download, "Take this change", Age::New),
    };
    let help = "Edits the open registry, along with what this depends on. It can be undone.";
    if widgets::button(ui, icon, label)
        .on_hover_text(help)
        .clicked()
        && chosen.is_current
    {
        let (compared, index) = (chosen.compared.clone(), chosen.index);
        env.send(Command::with_index(move |own| {
            let review = &compared.review;
            Some(Command::Edit(review.adopt(
                &review.changes[index],
                side,
                own,
            )))
        }));
    }
}

fn remark(ui: &mut Ui, env: &mut Env<'_>, chosen: &ChosenChange<'_>) {
    let key = &chosen.compared.change_keys[chosen.index];
    let submission = env.submission();
    let mut remark = submission.remarks.get(key).cloned().unwrap_or_default();
    let tick = ui.checkbox(&mut remark.is_reviewed, "Reviewed");
    if chosen.was_entered {
        tick.request_focus();
    }
    let comment = widgets::text_area(&mut remark.comment, "A comment, for the report", 2);
    if ui.add(comment).accessible_name("Comment").changed() || tick.changed() {
        Arc::make_mut(submission).set_remark(key, remark);
    }
}

/// An entry that exists on one side only gets the whole width.
fn side_by_side(ui: &mut Ui, change: &Change) {
    ui.spacing_mut().item_spacing = egui::vec2(TIGHT, 2.0);
    ui.spacing_mut().interact_size.y = 0.0;
    let colours = palette(ui);
    let sides = change.entry.present().count();
    let label_width = (ui.available_width() * 0.22).min(150.0);
    let width = ((ui.available_width() - label_width) / sides as f32 - TIGHT).floor();
    if sides == 2 {
        ui.horizontal_top(|ui| {
            for (title, width) in [("", label_width), ("Before", width), ("After", width)] {
                cell(
                    ui,
                    width,
                    RichText::new(title).small().weak(),
                    Color32::TRANSPARENT,
                );
            }
        });
    }
    for field in &change.fields {
        ui.horizontal_top(|ui| {
            cell(
                ui,
                label_width,
                RichText::new(field.subject.label()).weak(),
                Color32::TRANSPARENT,
            );
            for (age, _) in change.entry.present() {
                let (text, colour) = match age {
                    Age::Old => (&field.before, colours.error),
                    Age::New => (&field.after, colours.success),
                };
                let fill = if text.is_empty() {
                    Color32::TRANSPARENT
                } else {
                    colours.tint(colour)
                };
                cell(ui, width, RichText::new(printable_lines(text)), fill);
            }
        });
    }
}

fn cell(ui: &mut Ui, width: f32, text: RichText, fill: Color32) {
    let frame = Frame::new()
        .fill(fill)
        .corner_radius(TIGHT)
        .inner_margin(Margin::symmetric(6, 3));
    widgets::column(ui, width, |ui| {
        frame.show(ui, |ui| {
            ui.set_width(ui.available_width());
            widgets::paragraph(ui, text);
        });
    });
}

fn raw_diff(ui: &mut Ui, review: &Review, change: &Change) {
    let colours = palette(ui);
    ui.spacing_mut().item_spacing.y = 0.0;
    egui::ScrollArea::horizontal().show(ui, |ui| {
        for DiffLine { fate, text } in review.raw_diff(change).into_iter().take(MAX_RAW_LINES) {
            let colour = match fate {
                Fate::Kept => colours.muted,
                Fate::Removed => colours.error,
                Fate::Added => colours.success,
            };
            let line = RichText::new(format!(
                "{}{}",
                fate.mark(),
                printable(&text.replace('\t', "    "))
            ))
            .monospace()
            .color(colour);
            ui.add(Label::new(line).extend().selectable(true));
        }
    });
}
