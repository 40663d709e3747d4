//! Before a command that would lose unsaved edits.

use eframe::egui::Ui;

use super::footer::{self, MAX_PATHS, Reply};
use crate::counted;
use crate::ui::command::Command;
use crate::ui::env::Env;
use crate::ui::widgets;

pub fn show(ui: &mut Ui, env: &mut Env<'_>, next: Box<Command>) -> Option<Box<Command>> {
    widgets::heading(ui, "Save your changes?");
    let paths = env.session.workspace.unsaved_paths();
    ui.label(format!(
        "There are unsaved edits in {}:",
        counted(paths.len(), "file")
    ));
    widgets::muted(ui, paths[..paths.len().min(MAX_PATHS)].join("\n"));
    let buttons = [
        (Reply::Primary, "Save changes"),
        (Reply::Secondary, "Discard changes"),
        (Reply::Cancel, "Cancel"),
    ];
    match footer::buttons(ui, &buttons) {
        None => return Some(next),
        Some(Reply::Primary) => env.send(Command::SaveThen(next)),
        Some(Reply::Secondary) => env.send(Command::Confirmed(next)),
        Some(_) => {}
    }
    None
}
