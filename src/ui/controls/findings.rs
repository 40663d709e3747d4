//! A finding and what can be done about it, wherever it is shown.

use eframe::egui::{RichText, Ui};

use super::confirmation::identification_buttons;
use crate::check::{Contrast, Finding, Severity};
use crate::edit::{Edit, propose};
use crate::model::Kind;
use crate::ui::command::{Command, Prompt};
use crate::ui::env::Env;
use crate::ui::theme::palette;
use crate::ui::widgets::{self, Icon};

/// In a form or on a page.
pub fn finding_notice(ui: &mut Ui, env: &mut Env<'_>, finding: &Finding) {
    widgets::notice(
        ui,
        finding.rule.severity,
        &widgets::sentence(&finding.message),
        |ui| {
            ui.horizontal_wrapped(|ui| finding_buttons(ui, env, finding));
        },
    );
}

/// What the entry says over what it should say.
pub fn contrast(
    ui: &mut Ui,
    Contrast {
        here,
        ground,
        due,
        gap,
    }: &Contrast,
) {
    let colours = palette(ui);
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.spacing_mut().item_spacing.y = 2.0;
        for (label, text, colour, remark) in [
            ("Here", here, colours.error, gap),
            ("Should be", due, colours.success, ground),
        ] {
            widgets::labelled_line(ui, label, |ui| {
                widgets::paragraph(ui, RichText::new(text).size(16.0).color(colour));
                widgets::muted(ui, remark);
            });
        }
    });
}

/// The buttons that fix a finding or silence it. Returns what a fix has done, if one was used.
pub fn finding_buttons(ui: &mut Ui, env: &mut Env<'_>, finding: &Finding) -> Option<String> {
    if let Some(waiver) = finding.waiver {
        if ui.button("Stop silencing").clicked() {
            env.edit(Edit::Delete([waiver].into()));
        }
        return None;
    }
    let fixed = fix_buttons(ui, env, finding).map(|(label, edit)| {
        let outcome = format!(
            "Fixed {}: {}.",
            finding.title,
            label.strip_prefix("Set ").unwrap_or(&label)
        );
        env.send(Command::EditAndTell(edit, outcome.clone()));
        outcome
    });
    if let Some(identified) = finding
        .identified()
        .filter(|_| finding.rule.severity != Severity::Note)
    {
        identification_buttons(ui, env, identified);
    }
    let has_waivers = env
        .session
        .workspace
        .folder()
        .layout()
        .has_kind(Kind::Waiver);
    if has_waivers && ui.button("Silence…").clicked() {
        env.send(Command::Ask(Prompt::Silence(Box::new(finding.clone()))));
    }
    fixed
}

/// Returns the label and the edit of the one that was clicked.
fn fix_buttons(ui: &mut Ui, env: &Env<'_>, finding: &Finding) -> Option<(String, Edit)> {
    // A fix from an audit that has not caught up could undo what was typed since.
    let mut is_used = |label: &str| {
        widgets::clicked_once(&widgets::button(ui, Icon::Wrench, label)) && env.is_current()
    };
    if let Some(fix) = &finding.fix {
        return is_used(&fix.label).then(|| (fix.label.clone(), fix.into()));
    }
    let mut kept = None;
    for id in finding
        .even_pair()
        .into_iter()
        .flatten()
        .filter(|&id| env.registry().get(id).is_some())
    {
        let label = format!("Keep {}", env.registry().statement(id));
        if is_used(&label) {
            kept = propose::inverse(env.session.workspace.folder(), id).map(|edit| (label, edit));
        }
    }
    kept
}
