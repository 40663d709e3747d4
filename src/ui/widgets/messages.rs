//! Notices, complaints, badges and progress.

use eframe::egui::{self, Color32, Frame, Label, Margin, RichText, Ui, Vec2};
use lucide_icons::Icon;

use super::layout::{Contents, contents};
use super::text::{glyph, paragraph, sentence, severity_icon};
use crate::check::Severity;
use crate::ui::theme::{GAP, RADIUS, TIGHT, WIDE, palette};

/// A message on a tinted ground. Its icon tells the severity apart without colour.
pub fn notice(ui: &mut Ui, severity: Severity, text: &str, actions: impl FnOnce(&mut Ui)) {
    show_notice(ui, severity, text, contents(actions));
}

fn show_notice(ui: &mut Ui, severity: Severity, text: &str, actions: Contents<'_>) {
    let colours = palette(ui);
    let colour = if severity == Severity::Note {
        colours.accent
    } else {
        colours.severity(severity)
    };
    Frame::new()
        .fill(colours.tint(colour))
        .corner_radius(RADIUS)
        .inner_margin(Margin::symmetric(GAP as i8, 6))
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.horizontal_top(|ui| {
                ui.spacing_mut().interact_size.y = 0.0;
                ui.label(
                    glyph(severity_icon(severity))
                        .color(colour)
                        .line_height(Some(19.0)),
                );
                ui.vertical(|ui| {
                    paragraph(ui, text);
                    actions(ui);
                });
            });
        });
}

pub fn message(ui: &mut Ui, severity: Severity, text: &str) {
    notice(ui, severity, &sentence(text), |_| {});
}

/// What is wrong with the field above.
pub fn complaint(ui: &mut Ui, text: &str) {
    ui.horizontal_top(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.label(
            glyph(Icon::CircleX)
                .size(12.0)
                .line_height(Some(16.0))
                .color(palette(ui).error),
        );
        ui.add(
            Label::new(
                RichText::new(sentence(text))
                    .small()
                    .color(palette(ui).error),
            )
            .wrap(),
        );
    });
}

pub fn badge(ui: &mut Ui, text: &str, colour: Color32) -> egui::Response {
    let galley = ui
        .painter()
        .layout_no_wrap(text.into(), egui::FontId::proportional(12.0), colour);
    let (rect, response) = ui.allocate_exact_size(
        galley.size() + Vec2::new(WIDE - 2.0, TIGHT),
        egui::Sense::hover(),
    );
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Label, true, text));
    ui.painter()
        .rect_filled(rect, WIDE, palette(ui).tint(colour));
    ui.painter()
        .galley(rect.center() - galley.size() / 2.0, galley, colour);
    response
}

/// A bar for work in progress. It keeps the window repainting for as long as it is on show.
pub fn progress(ui: &mut Ui, label: &str, progress: &crate::work::Progress) {
    match progress.fraction() {
        Some(fraction) => ui.add(
            egui::ProgressBar::new(fraction)
                .desired_width(90.0)
                .desired_height(GAP)
                .fill(palette(ui).accent),
        ),
        None => ui.add(egui::Spinner::new().size(12.0)),
    };
    ui.label(format!("{label}…"));
    ui.ctx()
        .request_repaint_after(std::time::Duration::from_millis(100));
}
