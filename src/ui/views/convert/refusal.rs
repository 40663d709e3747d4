//! Why there is no result, and the requests that would have one.

use eframe::egui::text::LayoutJob;
use eframe::egui::{FontId, Label, Stroke, TextFormat, Ui};

use super::outcome::{Outcome, Refused};
use crate::check::Severity;
use crate::convert::{Place, Request, Side, Suggestion};
use crate::number::{Style, typeset};
use crate::ui::settings::Query;
use crate::ui::theme::palette;
use crate::ui::{controls, widgets};

/// Returns a new query if the user chose one.
pub fn show(ui: &mut Ui, style: Style, outcome: &Outcome, refused: &Refused) -> Option<Query> {
    let Refused { refusal, worded } = refused;
    let severity = if refusal.suggestions.is_empty() {
        Severity::Warning
    } else {
        Severity::Note
    };
    widgets::message(ui, severity, &worded.message);
    let mended = refusal
        .place
        .as_ref()
        .and_then(|place| at_fault(ui, outcome, place, &worded.near_matches));
    let result = |suggestion: &Suggestion| suggestion.answer.display(style, typeset);
    let taken =
        controls::offers(ui, refusal, worded, result).map(|suggestion| match &suggestion.line {
            Some(line) => Query::Line(line.clone()),
            None => Query::Fields(suggestion.request.clone()),
        });
    taken.or(mended)
}

/// The input with the part at fault marked, and the words that could stand there.
fn at_fault(
    ui: &mut Ui,
    outcome: &Outcome,
    place: &Place,
    near_matches: &[String],
) -> Option<Query> {
    let text = match (place.side, &outcome.query) {
        (Side::Line, Query::Line(line)) => line,
        (side, _) => outcome.request.as_ref()?.text(side)?,
    };
    let [before, wrong, after] = place.split(text)?;
    ui.add(Label::new(marked(ui, before, wrong, after)).wrap());
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        if !near_matches.is_empty() {
            ui.label("Did you mean");
        }
        for word in near_matches {
            if ui.button(word).clicked() {
                chosen = Some(with_text(
                    outcome,
                    place.side,
                    format!("{before}{word}{after}"),
                ));
            }
        }
    });
    chosen
}

fn marked(ui: &Ui, before: &str, wrong: &str, after: &str) -> LayoutJob {
    let colours = palette(ui);
    let plain = TextFormat::simple(FontId::proportional(20.0), colours.text);
    let mark = TextFormat {
        color: colours.error,
        background: colours.tint(colours.error),
        underline: Stroke::new(2.0, colours.error),
        ..plain.clone()
    };
    let mut job = LayoutJob::default();
    job.append(before, 0.0, plain.clone());
    // Where something is missing, the gap is marked.
    job.append(
        if wrong.is_empty() {
            "\u{a0}\u{a0}"
        } else {
            wrong
        },
        0.0,
        mark,
    );
    job.append(after, 0.0, plain);
    job
}

fn with_text(outcome: &Outcome, side: Side, text: String) -> Query {
    let request = outcome.request.clone().unwrap_or_default();
    match side {
        Side::Line => Query::Line(text),
        Side::Value => Query::Fields(Request {
            value: text,
            ..request
        }),
        Side::From => Query::Fields(Request {
            from: text,
            ..request
        }),
        Side::To => Query::Fields(Request {
            to: text,
            ..request
        }),
    }
}
