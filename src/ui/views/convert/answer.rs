//! The result, and how it came about.

use eframe::egui::{Button, Label, Popup, RichText, Ui};

use super::outcome::{Answered, Outcome};
use super::{budget, fraction};
use crate::convert::{Answer, CodedUnit, Token, present};
use crate::number::{Exactness, Notation, Style, typeset};
use crate::ui::controls;
use crate::ui::env::Env;
use crate::ui::settings::Query;
use crate::ui::theme::{self, GAP, ROW_HEIGHT, palette};
use crate::ui::widgets::{self, Icon};

const NOTATIONS: [Notation; 4] = [
    Notation::Automatic,
    Notation::Plain,
    Notation::Scientific,
    Notation::Engineering,
];

const MAX_STEPS: usize = 40;

pub fn show(ui: &mut Ui, env: &mut Env<'_>, outcome: &Outcome, answered: &Answered) {
    let (answer, style) = (&answered.answer, env.settings.style);
    widgets::card(ui, |ui| {
        ui.horizontal_top(|ui| {
            widgets::column(ui, ui.available_width() - ROW_HEIGHT - GAP, |ui| {
                let result =
                    RichText::new(answer.display_as(style, env.settings.uncertainty, typeset));
                widgets::paragraph(ui, result.font(theme::bold(30.0)));
            });
            star(ui, &mut env.settings.favourites, &outcome.query);
        });
        if matches!(answer.token, Token::Number(..)) {
            let registry = outcome.reader().registry();
            let is_faulty = env
                .audited()
                .map(|audited| !audited.report.cautions(registry, &answer.plan).is_empty());
            // Beside an uncertainty, “exact” would be taken to speak of the measurement.
            if is_faulty == Some(true) || answer.token.shown_uncertainty(style).is_none() {
                ui.horizontal_wrapped(|ui| exactness(ui, answer, style, is_faulty));
            }
        }
        controls::cautions(ui, env, outcome.reader().registry(), &answer.plan);
        controls::notes(ui, &answered.notes);
        ui.horizontal_wrapped(|ui| {
            copy_buttons(ui, env, outcome, answer);
            unit_menu(ui, env, &answered.coded_unit);
            widgets::keep_together(ui, 230.0);
            controls::digits(ui, &mut env.settings.style);
            notation(ui, &mut env.settings.style.notation);
        });
    });
    if let Some(budget) = &answered.budget
        && answer.token.shown_uncertainty(style).is_some()
    {
        widgets::card(ui, |ui| budget::show(ui, env, budget));
    }
    ui.scope(|ui| explanation(ui, env, answered));
}

fn star(ui: &mut Ui, favourites: &mut Vec<Query>, query: &Query) {
    if favourites.contains(query) {
        if widgets::icon_button(ui, Icon::StarOff, "Remove from favourites").clicked() {
            favourites.retain(|other| other != query);
        }
    } else if widgets::icon_button(ui, Icon::Star, "Add to favourites").clicked() {
        favourites.push(query.clone());
    }
}

/// Until the registry has been checked it is unknown whether a result rests on a faulty entry.
fn exactness(ui: &mut Ui, answer: &Answer, style: Style, is_faulty: Option<bool>) {
    let (shown, colours) = (answer.token.render(style), palette(ui));
    if is_faulty == Some(true) {
        widgets::badge(ui, "rests on a faulty entry", colours.error);
        return;
    }
    let colour = match shown.exactness {
        Exactness::Approximate => colours.warning,
        _ if is_faulty.is_none() => ui.visuals().weak_text_color(),
        Exactness::Exact | Exactness::Rounded => colours.success,
    };
    widgets::badge(ui, shown.exactness.label(), colour);
    if let Some(exact) = answer
        .token
        .exact_form()
        .filter(|exact| *exact != shown.text)
    {
        // Without brackets, the unit would read as that of the divisor.
        let exact = match exact.contains(['/', ' ']) && !answer.unit.is_empty() {
            true => format!("({})", typeset(&exact)),
            false => typeset(&exact),
        };
        let text = RichText::new(format!("= {exact} {}", answer.unit)).weak();
        ui.add(
            Label::new(widgets::typeset(ui, text))
                .truncate()
                .selectable(true),
        );
    }
}

fn copy_buttons(ui: &mut Ui, env: &mut Env<'_>, outcome: &Outcome, answer: &Answer) {
    let (style, form) = (env.settings.style, env.settings.uncertainty);
    let mut offer = |label: &str, name: &str, text: &dyn Fn() -> String| {
        if widgets::copy_button(ui, label, name).clicked() {
            env.copy(ui, text());
            env.settings.remember_query(outcome.query.clone());
        }
    };
    offer("Number", "Copy the number", &|| {
        answer.token.render(style).text
    });
    offer("With unit", "Copy with the unit", &|| {
        answer.display_as(style, form, str::to_owned)
    });
    offer("JSON", "Copy the expression as JSON", &|| {
        present::json::expression(outcome.reader(), answer, style)
    });
}

/// The result's unit in each spelling that it has.
fn unit_menu(ui: &mut Ui, env: &mut Env<'_>, unit: &CodedUnit) {
    if unit.labelled().next().is_none() {
        return;
    }
    let name = "Copy the unit as other software writes it";
    let button = widgets::copy_button(ui, "Unit as…", name);
    Popup::menu(&button).show(widgets::contents(|ui| {
        for (label, text) in unit.labelled() {
            let item = Button::new(label).right_text(RichText::new(text).monospace().weak());
            if ui
                .add(item)
                .accessible_name(format!("Copy as {label}"))
                .clicked()
            {
                env.copy(ui, text.to_owned());
            }
        }
    }));
}

fn notation(ui: &mut Ui, current: &mut Notation) {
    let label = |notation| match notation {
        Notation::Automatic => "Automatic",
        Notation::Plain => "Plain",
        Notation::Scientific => "Scientific",
        Notation::Engineering => "Engineering",
    };
    widgets::combo_box(ui, "Notation", label(*current), 116.0, |ui| {
        for notation in NOTATIONS {
            widgets::choice(ui, current, notation, label(notation));
        }
    });
}

fn explanation(ui: &mut Ui, env: &mut Env<'_>, answered: &Answered) {
    ui.spacing_mut().interact_size.y = 0.0;
    ui.spacing_mut().item_spacing.y = 2.0;
    if let Some(fractions) = &answered.fractions {
        widgets::labelled_line(ui, "Units", |ui| fraction::show(ui, fractions));
    }
    for fact in &answered.reading {
        widgets::labelled_line(ui, fact.label, |ui| {
            widgets::paragraph(ui, &fact.text);
        });
    }
    for (index, step) in answered.steps.iter().take(MAX_STEPS).enumerate() {
        let is_tall = step.stacked.iter().any(|part| !part.below.is_empty());
        ui.spacing_mut().interact_size.y = if is_tall { 42.0 } else { 0.0 };
        widgets::labelled_line(ui, if index == 0 { "Route" } else { "" }, |ui| {
            if let Some(id) = step.entry {
                env.link(ui, id, &step.title);
            } else {
                widgets::label(ui, &step.title);
            }
            widgets::fractions(ui, &step.stacked, 14.0, &step.formula);
            let confirmation = |id| env.audited()?.report.confirmation(id);
            if let Some(confirmation) = step.entry.and_then(confirmation) {
                let colour = controls::confirmation_colour(ui, confirmation);
                let label = RichText::new(confirmation.label()).small().color(colour);
                ui.label(label).on_hover_text(confirmation.explanation());
            }
        });
    }
}
