//! Builds the two unit expressions term by term. The text stays the truth: the terms are read from
//! it, and a change to them is written back to it.

use eframe::egui::{Ui, Vec2};

use super::end::End;
use super::outcome::Outcome;
use crate::convert::{Base, Request, Term, Unit, present};
use crate::model::{Kind, Registry};
use crate::number::{DecimalSign, read_number};
use crate::ui::controls::EntryChoice;
use crate::ui::env::Env;
use crate::ui::theme::{ROW_HEIGHT, TIGHT};
use crate::ui::widgets::{self, RowButtons};

const EXPONENT_WIDTH: f32 = 48.0;

#[derive(Default)]
pub struct Builder {
    /// What is being typed into an exponent's field. “-” alone is not yet a number.
    exponent: Option<ExponentDraft>,
}

struct ExponentDraft {
    term: TermPosition,
    text: String,
}

#[derive(Clone, Copy, PartialEq)]
struct TermPosition {
    end: End,
    index: usize,
}

impl Builder {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        outcome: &Outcome,
        request: &mut Request,
    ) {
        let converter = &outcome.indexed.version.converter;
        widgets::card(ui, |ui| {
            ui.spacing_mut().item_spacing = Vec2::splat(TIGHT);
            for (end, unit) in [(End::From, &outcome.source), (End::To, &outcome.target)] {
                widgets::caption(
                    ui,
                    format!("{}: scale, aspect and exponent of each term", end.label()),
                );
                if unit.is_none() && !end.text(request).trim().is_empty() {
                    widgets::muted(ui, "The terms appear once the text above can be read.");
                    continue;
                }
                let before = unit.clone().unwrap_or_default();
                let mut terms = before.terms.clone();
                self.terms(ui, env, converter.registry(), end, &mut terms);
                // The picker's ids are of the latest index, which the outcome may not have reached.
                if terms != before.terms && outcome.indexed.generation == env.generation() {
                    *end.text_mut(request) = converter.spell(&Unit {
                        terms,
                        spelt: None,
                        ..before
                    });
                }
            }
        });
    }

    fn terms(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        registry: &Registry,
        end: End,
        terms: &mut Vec<Term>,
    ) {
        let mut buttons = RowButtons::default();
        let free = ui.available_width() - EXPONENT_WIDTH - 2.0 * ROW_HEIGHT - 4.0 * TIGHT;
        let width = (free / 2.0).min(260.0).floor();
        for (index, term) in terms.iter_mut().enumerate() {
            let position = TermPosition { end, index };
            let name = position.name();
            ui.horizontal(|ui| {
                scale(ui, env, registry, &name, term, width);
                aspect(ui, env, registry, &name, term, width);
                self.exponent(ui, position, term);
                buttons.show(ui, index, &name, true);
            });
        }
        buttons.apply(terms);
        let name = &format!("Add a term to {}", end.label());
        let add = EntryChoice {
            name,
            current: None,
            selected: None,
            placeholder: "Add a term…",
            kinds: &[Kind::Scale],
            is_optional: false,
        };
        terms.extend(add.show(ui, env, 140.0).entry().map(Term::of));
    }

    fn exponent(&mut self, ui: &mut Ui, position: TermPosition, term: &mut Term) {
        let draft = self.exponent.take_if(|draft| draft.term == position);
        let mut text = draft.map_or_else(|| term.exponent.to_string(), |draft| draft.text);
        let name = format!("{} exponent", position.name());
        let field = widgets::column(ui, EXPONENT_WIDTH, |ui| {
            widgets::field(ui, &name, &mut text, "")
        });
        if field.has_focus() {
            let typed = read_number(&text, DecimalSign::Point).ok();
            term.exponent = typed
                .and_then(|number| number.to_exponent())
                .unwrap_or(term.exponent);
            self.exponent = Some(ExponentDraft {
                term: position,
                text,
            });
        }
    }
}

impl TermPosition {
    fn name(self) -> String {
        format!("{} term {}", self.end.label(), self.index + 1)
    }
}

fn scale(
    ui: &mut Ui,
    env: &mut Env<'_>,
    registry: &Registry,
    name: &str,
    term: &mut Term,
    width: f32,
) {
    let bare = Term {
        exponent: 1.into(),
        aspect: None,
        ..term.clone()
    };
    let current = present::unit(registry, &Unit::from_terms(vec![bare]));
    let choice = EntryChoice {
        name: &format!("{name} scale"),
        current: Some(&current),
        selected: term.scale(),
        placeholder: "",
        kinds: &[Kind::Scale],
        is_optional: false,
    };
    if let Some(scale) = choice.show(ui, env, width).entry() {
        term.base = Base::Scale(scale);
        term.prefix = None;
    }
}

fn aspect(
    ui: &mut Ui,
    env: &mut Env<'_>,
    registry: &Registry,
    name: &str,
    term: &mut Term,
    width: f32,
) {
    let current = term.aspect.map(|aspect| registry.name(aspect));
    let choice = EntryChoice {
        name: &format!("{name} aspect"),
        current: current.as_deref(),
        selected: term.aspect,
        placeholder: "No aspect",
        kinds: &[Kind::Aspect],
        is_optional: true,
    };
    if let Some(chosen) = choice.show(ui, env, width).chosen {
        term.aspect = chosen;
    }
}
