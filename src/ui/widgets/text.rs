//! Text and icons in the theme's styles.

use eframe::egui::{Label, Response, RichText, Ui};
use lucide_icons::Icon;

use super::typeset::typeset;
use crate::check::Severity;
use crate::ui::theme::{self, GAP};

/// Messages that start with one of these are prose. A unit symbol or file name must keep its case.
const OPENINGS: &str = "\
    a an another beside between both changed each expected in it its more no not nothing \
    only several the there this too two unexpected unknown";

pub fn severity_icon(severity: Severity) -> Icon {
    match severity {
        Severity::Error => Icon::CircleX,
        Severity::Warning => Icon::TriangleAlert,
        Severity::Note => Icon::Info,
    }
}

/// The title of a form or dialog.
pub fn heading(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(typeset(ui, RichText::new(text).font(theme::bold(17.0)))).wrap());
}

/// Text that wraps and can be copied.
pub fn paragraph(ui: &mut Ui, text: impl Into<RichText>) {
    ui.add(Label::new(typeset(ui, text)).wrap().selectable(true));
}

/// A path or an identifier, to the letter.
pub fn verbatim(ui: &mut Ui, text: impl Into<RichText>) {
    ui.add(Label::new(text.into().monospace()).wrap().selectable(true));
}

pub fn label(ui: &mut Ui, text: impl Into<RichText>) -> Response {
    ui.label(typeset(ui, text))
}

/// Small print that wraps, under what it explains.
pub fn aside(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(typeset(ui, RichText::new(text).small().weak())).wrap());
}

/// Messages start in lower case so that they can be joined. Alone, most read better as a sentence.
pub fn sentence(text: &str) -> String {
    let is_prose = text.split_once(' ').is_some_and(|(first, rest)| {
        let names_a_unit = rest.starts_with("to ") || rest.starts_with("and ");
        !names_a_unit && OPENINGS.split(' ').any(|opening| opening == first)
    });
    let mut sentence = if is_prose {
        capitalised(text)
    } else {
        text.into()
    };
    if !text.ends_with(['.', '?', ':']) {
        sentence.push('.');
    }
    sentence
}

pub fn glyph(icon: Icon) -> RichText {
    RichText::new(char::from(icon)).font(theme::icons(15.0))
}

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(theme::bold(14.0))
}

pub fn muted(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(typeset(ui, RichText::new(text).weak())).wrap())
}

/// The label above a field.
pub fn caption(ui: &mut Ui, text: impl Into<String>) -> Response {
    label(ui, RichText::new(text).small().weak())
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(GAP);
    ui.label(strong(title));
}

pub fn capitalised(text: &str) -> String {
    text.chars()
        .take(1)
        .flat_map(char::to_uppercase)
        .chain(text.chars().skip(1))
        .collect()
}
