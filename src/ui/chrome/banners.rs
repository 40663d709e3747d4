//! Notices above the view, about the registry as a whole.

use eframe::egui::Ui;

use crate::check::Severity;
use crate::store::Irregularity;
use crate::ui::command::{Command, Comparison, FileEvent, MergeSource, Prompt};
use crate::ui::env::Env;
use crate::ui::session::DiskChange;
use crate::ui::widgets;
use crate::{counted, printable};

/// What stays on show until it is dismissed.
#[derive(Default)]
pub struct Notices {
    pub failure: Option<String>,
    /// What a save or a merge has done that the user may not expect.
    pub warning: Option<String>,
}

/// `is_merging` says that the view is the merge with the disk.
pub fn show(ui: &mut Ui, env: &mut Env<'_>, is_merging: bool, notices: &mut Notices) {
    for (notice, severity) in [
        (&mut notices.failure, Severity::Error),
        (&mut notices.warning, Severity::Warning),
    ] {
        if let Some(text) = notice.as_deref().map(widgets::sentence) {
            widgets::notice(ui, severity, &text, |ui| {
                if ui.link("Dismiss").clicked() {
                    *notice = None;
                }
            });
        }
    }
    if let Some(problem) = env.session.recovery_problem() {
        let text = format!("Unsaved edits cannot be kept for recovery ({problem}), so save often");
        widgets::message(ui, Severity::Warning, &text);
    }
    if let Some(change) = env.session.on_disk.as_ref().filter(|_| !is_merging) {
        changed_on_disk(ui, env, change);
    }
    let irregularities = env.session.workspace.folder().irregularities();
    if let Some(journal) = irregularities.iter().find(|own| own.awaits_decision()) {
        unfinished_save(ui, env, journal);
    }
}

fn changed_on_disk(ui: &mut Ui, env: &mut Env<'_>, change: &DiskChange) {
    let files = counted(change.paths.len(), "file");
    let text = match change.conflicts {
        0 => format!("{files} changed on disk, and that is not merged with what you have here."),
        count => format!(
            "{files} changed on disk, with {} against your edits.",
            counted(count, "conflict")
        ),
    };
    widgets::notice(ui, Severity::Warning, &text, |ui| {
        ui.horizontal_wrapped(|ui| {
            if ui.button("Merge…").clicked() {
                env.send(Command::Review(Comparison::Merge(MergeSource::Disk)));
            }
            if ui.button("Discard my edits and reload").clicked() {
                env.send(Command::File(FileEvent::DiscardEdits));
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
