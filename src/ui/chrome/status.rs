//! The status line: where the registry is, what is going on, and what needs attention.

use eframe::egui::{Button, Color32, Label, RichText, TextStyle, Ui};

use super::from_home;
use crate::check::Severity;
use crate::counted;
use crate::edit::Workspace;
use crate::ui::action::{Action, View};
use crate::ui::env::Env;
use crate::ui::jobs::{JobKind, Jobs};
use crate::ui::theme::palette;
use crate::ui::widgets::{self, Icon};
use crate::work::Progress;

const ICON_SIZE: f32 = 13.0;

/// `status` is what the last action came to.
pub fn show(ui: &mut Ui, env: &mut Env<'_>, jobs: &mut Jobs, status: &str) {
    ui.style_mut().override_text_style = Some(TextStyle::Small);
    widgets::right_to_left(ui, |ui| {
        findings(ui, env);
        unsaved(ui, env);
        jobs.cancel_where(|kind, progress| job(ui, kind, progress));
        if env.audited().is_none()
            && let Some(progress) = env.session.audit.progress()
        {
            widgets::progress(ui, "Checking", progress);
        }
        widgets::rest_of_row(ui, |ui| place(ui, &env.session.workspace, status));
    });
}

fn findings(ui: &mut Ui, env: &mut Env<'_>) {
    let Some(audited) = env.audited() else { return };
    for severity in Severity::ALL.into_iter().rev() {
        let count = audited.report.count(severity);
        let colour = if count > 0 {
            palette(ui).severity(severity)
        } else {
            palette(ui).muted
        };
        if item(
            ui,
            widgets::severity_icon(severity),
            colour,
            &counted(count, severity.word()),
        ) {
            env.act(Action::Show(View::Problems));
        }
    }
}

fn unsaved(ui: &mut Ui, env: &mut Env<'_>) {
    let count = env.session.workspace.unsaved_paths().len();
    let text = format!("Unsaved changes in {}", counted(count, "file"));
    if count > 0 && item(ui, Icon::Pencil, palette(ui).accent, &text) {
        env.act(Action::Show(View::Review));
    }
}

/// Returns whether it was clicked.
fn item(ui: &mut Ui, icon: Icon, colour: Color32, text: &str) -> bool {
    let button = Button::new((widgets::glyph(icon).size(ICON_SIZE).color(colour), text));
    ui.add(button.frame(false)).accessible_name(text).clicked()
}

/// Returns whether the user cancelled it.
fn job(ui: &mut Ui, kind: JobKind, progress: &Progress) -> bool {
    let label = match kind {
        JobKind::Opening => "Opening",
        JobKind::Saving => "Saving",
        JobKind::Writing => "Writing",
        JobKind::Importing => "Reading",
        JobKind::Fixing => "Fixing",
        JobKind::Rereading => return false,
    };
    // A save is all or nothing, and is better finished than left.
    let is_cancelled = kind != JobKind::Saving && ui.small_button("Cancel").clicked();
    widgets::progress(ui, label, progress);
    is_cancelled
}

fn place(ui: &mut Ui, workspace: &Workspace, status: &str) {
    let icon = if workspace.read_only_reason().is_some() {
        Icon::Lock
    } else {
        Icon::Folder
    };
    ui.label(widgets::glyph(icon).size(ICON_SIZE).weak());
    ui.scope(|ui| {
        if !status.is_empty() {
            ui.set_max_width(ui.available_width() / 2.0);
        }
        let place = workspace
            .root()
            .map_or("Built-in registry".into(), from_home);
        let layout = workspace.folder().layout();
        let place = if layout.is_tables() {
            format!("{place}  ·  {layout}")
        } else {
            place
        };
        ui.add(Label::new(RichText::new(place).weak()).truncate());
    });
    ui.add(Label::new(widgets::typeset(ui, status)).truncate());
}
