//! What the converter for one value and the one for many have in common.

use eframe::egui::{DragValue, Ui};

use super::entry_choice::EntryChoice;
use crate::check::Severity;
use crate::convert::present::WordedNote;
use crate::convert::{Intent, Plan, Request, UnitSyntax};
use crate::model::{Kind, Registry};
use crate::number::{MAX_DIGITS, Style};
use crate::ui::env::Env;
use crate::ui::widgets;

const ASPECT_WIDTH: f32 = 190.0;

/// The aspect of the value, and for a cast that of the result.
pub fn aspect_options(ui: &mut Ui, env: &mut Env<'_>, request: &mut Request) {
    aspect(
        ui,
        env,
        "Aspect of the value",
        "No aspect",
        &mut request.aspect,
    );
    let mut is_cast = request.action == Intent::Cast;
    ui.checkbox(&mut is_cast, "Cast")
        .on_hover_text("Allow a change of aspect, or a loss of information.");
    if is_cast {
        request.action = Intent::Cast;
        aspect(
            ui,
            env,
            "Aspect of the result",
            "To the same aspect",
            &mut request.to_aspect,
        );
    } else {
        request.action = Intent::Convert;
        request.to_aspect.clear();
    }
}

pub fn syntax_option(ui: &mut Ui, syntax: &mut UnitSyntax) {
    let mut is_ucum = *syntax == UnitSyntax::Ucum;
    ui.checkbox(&mut is_ucum, "UCUM").on_hover_text(
        "Read both units as UCUM codes, in which Gb is the gilbert and / divides by the next unit \
         alone. D-SI and SI Reference Point URIs need no setting.",
    );
    *syntax = if is_ucum {
        UnitSyntax::Ucum
    } else {
        UnitSyntax::Ordinary
    };
}

pub fn digits(ui: &mut Ui, style: &mut Style) {
    let digits = DragValue::new(&mut style.digits)
        .range(1..=MAX_DIGITS)
        .speed(0.1);
    ui.add(digits.suffix(" digits")).accessible_name("Digits");
}

pub fn notes(ui: &mut Ui, notes: &[WordedNote]) {
    for note in notes {
        let severity = if note.is_warning {
            Severity::Warning
        } else {
            Severity::Note
        };
        widgets::message(ui, severity, &note.text);
    }
}

/// The errors in what a plan rests on. `registry` is the one that the plan was made with.
pub fn cautions(ui: &mut Ui, env: &mut Env<'_>, registry: &Registry, plan: &Plan) {
    let Some(audited) = env.audited() else { return };
    for caution in audited.report.cautions(registry, plan) {
        widgets::notice(ui, Severity::Error, &caution.to_string(), |ui| {
            env.link(ui, caution.entry, "Open the entry");
        });
    }
}

fn aspect(ui: &mut Ui, env: &mut Env<'_>, name: &str, placeholder: &str, text: &mut String) {
    widgets::keep_together(ui, ASPECT_WIDTH);
    let current = (!text.is_empty()).then_some(text.as_str());
    let choice = EntryChoice {
        name,
        current,
        selected: env.converter().reader().aspect(text).ok().flatten(),
        placeholder,
        kinds: &[Kind::Aspect],
        is_optional: true,
    };
    if let Some(chosen) = choice.show(ui, env, ASPECT_WIDTH).chosen {
        *text = chosen
            .map(|aspect| env.converter().spell_aspect(aspect))
            .unwrap_or_default();
    }
}
