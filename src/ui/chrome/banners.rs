//! Notices above the view, about the registry as a whole.

use eframe::egui::Ui;

use crate::check::Severity;
use crate::store::Irregularity;
use crate::ui::action::{Action, View};
use crate::ui::command::{Command, Comparison, FileEvent, Prompt};
use crate::ui::env::Env;
use crate::ui::session::DiskChange;
use crate::ui::widgets;
use crate::{counted, printable};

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
    if let Some(journal) = irregularities.iter().find(|own| own.awaits_decision()) {
        unfinished_save(ui, env, journal);
    }
    if env.session.has_open_conflicts() {
        conflicts(ui, env);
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

fn conflicts(ui: &mut Ui, env: &mut Env<'_>) {
    let paths = env.session.conflicts.paths().collect::<Vec<_>>().join(", ");
    let text = format!(
        "{paths} also changed on disk since these edits were made. The review shows what saving \
         would undo there: revert that, then keep your version."
    );
    widgets::notice(ui, Severity::Warning, &text, |ui| {
        ui.horizontal_wrapped(|ui| {
            if ui.button("See the review").clicked() {
                env.send(Command::Review(Comparison::Unsaved));
            }
            if ui.button("Keep my version").clicked() {
                env.send(Command::File(FileEvent::AcceptConflicts));
            }
        });
    });
}

fn unfinished_save(ui: &mut Ui, env: &mut Env<'_>, journal: &Irregularity) {
    let can_restore =
        matches!(journal, Irregularity::ForeignJournal { replaced, .. } if !replaced.is_empty());
    let text = printable(&format!("{}: {journal}.", journal.path()));
    widgets::notice(ui, Severity::Warning, &text, |ui| {
        ui.horizontal_wrapped(|ui| {
            let help =
                "Puts the earlier files back as an unsaved edit, and shows what that changes.";
            if can_restore
                && ui
                    .button("Restore and review")
                    .on_hover_text(help)
                    .clicked()
            {
                env.send(Command::File(FileEvent::RestoreJournals));
            }
            if ui.button("Remove the unfinished save…").clicked() {
                env.send(Command::Ask(Prompt::RemoveJournals));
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
