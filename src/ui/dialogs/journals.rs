//! Before the copies of an unfinished save are deleted.

use eframe::egui::Ui;

use super::footer::{self, Reply};
use crate::ui::command::{Command, FileEvent};
use crate::ui::env::Env;
use crate::ui::widgets;

/// Returns whether it stays open.
pub fn show(ui: &mut Ui, env: &mut Env<'_>) -> bool {
    widgets::heading(ui, "Remove the unfinished save?");
    ui.label(
        "Its copies of the earlier files are deleted, and that cannot be undone. The registry's \
         own files stay as they are.",
    );
    let reply = footer::buttons(ui, &[(Reply::Primary, "Remove"), (Reply::Cancel, "Cancel")]);
    if matches!(reply, Some(Reply::Primary)) {
        env.send(Command::File(FileEvent::RemoveJournals));
    }
    reply.is_none()
}
