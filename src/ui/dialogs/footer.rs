//! The row of buttons at the foot of a dialog.

use eframe::egui::Ui;

use crate::ui::theme::GAP;
use crate::ui::widgets;

/// The most file names that a dialog lists.
pub const MAX_PATHS: usize = 8;

/// What was pressed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reply {
    Primary,
    Secondary,
    Tertiary,
    Cancel,
}

/// The primary button has the keyboard, unless something else in the dialog has. Where no reply is
/// safe enough to be the primary one, Cancel has it.
pub fn buttons(ui: &mut Ui, buttons: &[(Reply, &str)]) -> Option<Reply> {
    ui.add_space(GAP);
    let mut pressed = None;
    let has_primary = buttons.iter().any(|(reply, _)| *reply == Reply::Primary);
    let default = if has_primary {
        Reply::Primary
    } else {
        Reply::Cancel
    };
    widgets::right_to_left(ui, |ui| {
        for &(reply, label) in buttons {
            let is_primary = reply == default;
            let button = if is_primary {
                widgets::primary_button(ui, label)
            } else {
                ui.button(label)
            };
            if is_primary && !has_focus_within(ui) {
                button.request_focus();
            }
            if button.clicked() {
                pressed = Some(reply);
            }
        }
    });
    pressed
}

fn has_focus_within(ui: &Ui) -> bool {
    let focused = ui
        .memory(|memory| memory.focused())
        .and_then(|id| ui.ctx().read_response(id));
    focused.is_some_and(|focused| focused.layer_id == ui.layer_id())
}
