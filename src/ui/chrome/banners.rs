//! Notices above the view, about the registry as a whole.

use eframe::egui::Ui;

use crate::check::Severity;
use crate::counted;
use crate::store::Irregularity;
use crate::ui::action::{Action, View};
use crate::ui::command::{Command, Comparison, FileEvent};
use crate::ui::env::Env;
use crate::ui::session::DiskChange;
use crate::ui::widgets;

/// `alert` is a failure that stays on show until it is dismissed.
pub fn show(ui: &mut Ui, env: &mut Env<'_>, view: View, alert: &mut Option<String>) {
    if let Some(text) = alert.as_deref().map(widgets::sentence) {
        widgets::notice(ui, Severity::Error, &text, |ui| {
            if ui.link("Dismiss").clicked() {
                *alert = None;
            }
        });
    }
    if let Some(problem) = env.session.recovery_problem() {
        let text = format!("Unsaved edits cannot be kept for recovery ({problem}), so save often");
        widgets::message(ui, Severity::Warning, &text);
    }
    if let Some(change) = &env.session.on_disk {
        changed_on_disk(ui, env, change);
    }
    let irregularities = env.session.workspace.folder().irregularities();
    let is_journal = |own: &&Irregularity| matches!(own, Irregularity::ForeignJournal { .. });
    if let Some(Irregularity::ForeignJournal { replaced, .. }) =
        irregularities.iter().find(is_journal)
    {
        unfinished_save(ui, env, replaced);
    }
    if env.session.workspace.folder().is_imported() && matches!(view, View::Table(_)) {
        imported(ui, env);
    }
}

fn changed_on_disk(ui: &mut Ui, env: &mut Env<'_>, change: &DiskChange) {
    let mut clashes = env.session.workspace.unsaved_paths().to_vec();
    clashes.retain(|path| change.paths.binary_search(path).is_ok());
    let (text, keep) = if clashes.is_empty() {
        let files = counted(change.paths.len(), "file");
        (
            format!("{files} changed on disk, but none that you edited."),
            "Reload and keep my edits",
        )
    } else {
        let text = format!(
            "{} changed on disk and has edits here too. Compare, take what you want, then keep \
             your version.",
            clashes.join(", ")
        );
        (text, "Keep my version")
    };
    widgets::notice(ui, Severity::Warning, &text, |ui| {
        ui.horizontal_wrapped(|ui| {
            if ui.button("See both sides").clicked() {
                env.send(Command::Review(Comparison::Disk));
            }
            for (label, keeps_edits) in [(keep, true), ("Discard my edits and reload", false)] {
                if ui.button(label).clicked() {
                    env.send(Command::File(FileEvent::Resolve { keeps_edits }));
                }
            }
        });
    });
}

fn unfinished_save(ui: &mut Ui, env: &mut Env<'_>, replaced: &[String]) {
    let claim = match replaced {
        [] => "There is nothing in it to restore.".into(),
        [only] => format!("It claims to have changed {only}, which is shown as it is."),
        _ => format!(
            "It claims to have changed {} files, which are shown as they are.",
            replaced.len()
        ),
    };
    let text =
        format!("This folder holds an unfinished save that is not known to be yours. {claim}");
    widgets::notice(ui, Severity::Warning, &text, |ui| {
        ui.horizontal_wrapped(|ui| {
            let help =
                "Puts the earlier files back as an unsaved edit, and shows what that changes.";
            if !replaced.is_empty()
                && ui
                    .button("Restore and review")
                    .on_hover_text(help)
                    .clicked()
            {
                env.send(Command::File(FileEvent::RestoreJournals));
            }
            let help =
                "Deletes that save's copies for good. The registry's files stay as they are.";
            if ui
                .button("Remove the unfinished save")
                .on_hover_text(help)
                .clicked()
            {
                env.send(Command::File(FileEvent::RemoveJournals));
            }
        });
    });
}

fn imported(ui: &mut Ui, env: &mut Env<'_>) {
    let text = "This registry is in the mlayer.org layout: you can browse, convert, check and \
        compare it. To edit, save a copy in the concept layout.";
    widgets::notice(ui, Severity::Note, text, |ui| {
        if ui.link("Save a copy…").clicked() {
            env.act(Action::SaveAs);
        }
    });
}
