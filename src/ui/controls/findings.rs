//! What can be done about a finding, wherever it is shown.

use eframe::egui::Ui;

use super::confirmation::identification_buttons;
use crate::check::{Finding, Severity};
use crate::edit::Edit;
use crate::model::Kind;
use crate::ui::command::{Command, Prompt};
use crate::ui::env::Env;
use crate::ui::widgets::{self, Icon};

/// The buttons that fix a finding or silence it.
pub fn finding_buttons(ui: &mut Ui, env: &mut Env<'_>, finding: &Finding) {
    if let Some(waiver) = finding.waiver {
        if ui.button("Stop silencing").clicked() {
            env.edit(Edit::Delete([waiver].into()));
        }
        return;
    }
    // A fix from an audit that has not caught up could undo what was typed since.
    let is_current = env.session.audit.is_current() && !env.session.is_indexing();
    if let Some(fix) = &finding.fix
        && widgets::button(ui, Icon::Wrench, &fix.label).clicked()
        && is_current
    {
        env.edit(fix.into());
    }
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
}
