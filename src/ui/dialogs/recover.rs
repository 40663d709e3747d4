//! Edits that an earlier window left unsaved, offered one registry at a time.

use eframe::egui::Ui;

use super::footer::{self, MAX_PATHS, Reply};
use crate::check::Severity;
use crate::store::recovery::Abandoned;
use crate::ui::command::{Command, FileEvent};
use crate::ui::env::Env;
use crate::ui::widgets;

pub fn show(ui: &mut Ui, env: &mut Env<'_>, mut all: Vec<Abandoned>) -> Option<Vec<Abandoned>> {
    let mut offered = all.pop()?;
    let root = offered.unsaved.root.display();
    widgets::heading(ui, "Recover unsaved edits?");
    ui.label(format!(
        "The program ended before these edits to {root} were saved:"
    ));
    widgets::muted(
        ui,
        offered
            .unsaved
            .paths()
            .take(MAX_PATHS)
            .collect::<Vec<_>>()
            .join("\n"),
    );
    if !all.is_empty() {
        let text = "There are further unsaved edits, which are offered next or at the next start";
        widgets::message(ui, Severity::Note, text);
    }
    let buttons = [
        (Reply::Primary, "Recover"),
        (Reply::Secondary, "Discard"),
        (Reply::Cancel, "Not now"),
    ];
    match footer::buttons(ui, &buttons) {
        None => all.push(offered),
        Some(Reply::Primary) => {
            env.send(Command::File(FileEvent::Recover(offered)));
            return None;
        }
        Some(Reply::Secondary) => offered.file.clear(),
        Some(_) => {}
    }
    (!all.is_empty()).then_some(all)
}
