//! How well a conversion is borne out, and what a unit was recognised as.

use eframe::egui::{Color32, Ui};

use crate::check::{Confirmation, describe_identified};
use crate::edit::Edit;
use crate::model::{EntryId, Field, Value};
use crate::recognition::{Identified, REJECTED};
use crate::ui::env::Env;
use crate::ui::theme::palette;
use crate::ui::widgets;

/// The most candidates that get a button. Any other can be typed into the form.
const MAX_OFFERED: usize = 4;

pub fn confirmation_colour(ui: &Ui, confirmation: Confirmation) -> Color32 {
    let colours = palette(ui);
    match confirmation {
        Confirmation::Definition => colours.success,
        Confirmation::Route => colours.accent,
        Confirmation::Unchecked => colours.warning,
        Confirmation::Contradicted => colours.error,
    }
}

pub fn confirmation_badge(ui: &mut Ui, confirmation: Confirmation) {
    widgets::badge(
        ui,
        confirmation.label(),
        confirmation_colour(ui, confirmation),
    )
    .on_hover_text(confirmation.explanation());
}

/// The buttons that store the curator's word on what a unit is.
pub fn identification_buttons(ui: &mut Ui, env: &mut Env<'_>, identified: &Identified) {
    if !env
        .session
        .workspace
        .folder()
        .offers(identified.reference, Field::DefinedAs)
    {
        return;
    }
    let count = if identified.is_certain {
        1
    } else {
        MAX_OFFERED
    };
    for candidate in identified.candidates.iter().take(count) {
        if let Some(symbol) = &candidate.symbol
            && ui
                .button(format!("Confirm as {symbol}"))
                .on_hover_text(&candidate.name)
                .clicked()
        {
            env.edit(defined_as(identified.reference, symbol));
        }
    }
    let help = "It is another unit, and is no longer held against any built-in one.";
    if ui
        .button("Reject the identification")
        .on_hover_text(help)
        .clicked()
    {
        env.edit(defined_as(identified.reference, REJECTED));
    }
}

/// For a form: what the checks make of a conversion, a cast or a reference.
pub fn standing(ui: &mut Ui, env: &mut Env<'_>, id: EntryId) {
    let (Some(audited), Some(entry)) = (env.audited(), env.registry().get(id)) else {
        return;
    };
    if let Some(confirmation) = audited.report.confirmation(id) {
        ui.horizontal_wrapped(|ui| confirmation_badge(ui, confirmation));
        widgets::caption(ui, confirmation.explanation());
    }
    let stored = entry.text(Field::DefinedAs).trim();
    match audited.report.identified(id) {
        _ if !stored.is_empty() => {
            widgets::caption(
                ui,
                match stored {
                    REJECTED => "Held against no built-in unit, by the curator's word.".into(),
                    _ => format!("Confirmed by the curator as {stored}."),
                },
            );
            if ui.button("Withdraw that").clicked() {
                env.edit(Edit::Set {
                    id,
                    field: Field::DefinedAs,
                    value: Value::Absent,
                });
            }
        }
        Some(identified) => {
            let verb = if identified.is_certain {
                "Recognised as"
            } else {
                "May be"
            };
            widgets::caption(ui, format!("{verb} {}.", describe_identified(identified)));
            if !identified.is_certain {
                ui.horizontal_wrapped(|ui| identification_buttons(ui, env, identified));
            }
        }
        None => {}
    }
}

fn defined_as(id: EntryId, text: &str) -> Edit {
    Edit::Set {
        id,
        field: Field::DefinedAs,
        value: Value::text(text),
    }
}
