//! The converter: value, from, to, and a result with no button to press.

mod answer;
mod budget;
mod builder;
mod end;
mod fields;
mod fraction;
mod hints;
mod outcome;
mod refusal;
mod targets;

use std::sync::Arc;

use eframe::egui::{self, FontId, Id, Key, KeyboardShortcut, Modifiers, TextEdit, Ui};
use outcome::{Outcome, OutcomeKey, Resolution};

use crate::convert::{Intent, Mode, Request, UnitSyntax};
use crate::ui::background::Computed;
use crate::ui::controls;
use crate::ui::env::Env;
use crate::ui::settings::Query;
use crate::ui::theme::ROW_HEIGHT;
use crate::ui::widgets::{self, Icon, ListRow};

/// Lines of text get hard to read beyond this.
const MAX_WIDTH: f32 = 980.0;
const EXAMPLES: [&str; 8] = [
    "72 °F to K",
    "20.0 ± 0.5 °C to °F",
    "1 psi to kPa",
    "300 K to °C",
    "1 m + 20 cm to mm",
    "2010-01-01T00:00 + 13 min",
    "side = 2.0 ± 0.1 m; side * side",
    r"36 \kilo\metre\per\hour to m/s",
];

#[derive(Default)]
pub struct ConvertView {
    /// While this holds anything it is what is answered, and the fields follow it.
    line: String,
    request: Request,
    fields: fields::Fields,
    builder: builder::Builder,
    is_building: bool,
    /// The user has finished with the input, so the next answer goes into the history.
    is_finished: bool,
    /// The line has been rewritten, so the cursor's place in it means nothing.
    has_new_line: bool,
    /// Whether the aspects came with an offer or a stored request, and not from the controls.
    has_given_aspects: bool,
    outcome: Computed<OutcomeKey, Outcome>,
}

impl ConvertView {
    pub fn with_same_input(&self) -> Self {
        Self {
            line: self.line.clone(),
            request: self.request.clone(),
            ..Self::default()
        }
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        controls::reserve_offer_keys(ui);
        let key = self.key(env);
        let outcome = self.outcome(env);
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.set_width(ui.available_width().min(MAX_WIDTH) - 2.0);
                self.title(ui, env);
                self.one_line(ui, env);
                self.request_fields(ui, env, outcome.as_deref());
                ui.add_space(2.0);
                if let Some(query) = outcome.and_then(|outcome| result(ui, env, &outcome)) {
                    self.ask(query);
                }
            });
        if self.key(env) != key {
            ui.ctx().request_repaint();
        }
    }

    fn key(&self, env: &Env<'_>) -> OutcomeKey {
        let query = match self.line.trim() {
            "" => Query::Fields(self.request.clone()),
            line if self.request.syntax == UnitSyntax::Ucum => {
                Query::Fields(Request::of_ucum_line(line))
            }
            line => Query::Line(line.into()),
        };
        OutcomeKey {
            generation: env.generation(),
            query,
            typing_in: self.fields.typing_in,
        }
    }

    /// The latest outcome. Once it is that of the present input, the fields and history follow it.
    fn outcome(&mut self, env: &mut Env<'_>) -> Option<Arc<Outcome>> {
        let key = self.key(env);
        let outcome = self.outcome.get(env.workers, key.clone(), || {
            let indexed = env.indexed().clone();
            move |_: &_| Outcome::new(indexed, key)
        })?;
        if self.outcome.is_current() {
            if !self.line.trim().is_empty() {
                self.request = outcome.request.clone().unwrap_or_default();
            }
            let is_answered = matches!(outcome.resolution, Resolution::Answered(_));
            if std::mem::take(&mut self.is_finished) && is_answered {
                env.settings.remember_query(outcome.query.clone());
            }
        }
        Some(outcome)
    }

    fn ask(&mut self, query: Query) {
        match query {
            Query::Fields(request) => {
                self.line.clear();
                self.has_given_aspects = request.action == Intent::Cast;
                self.request = request;
            }
            Query::Line(line) => (self.line, self.request.syntax) = (line, UnitSyntax::Ordinary),
        }
        self.fields.typing_in = None;
        self.has_new_line = true;
        self.is_finished = true;
    }

    fn title(&mut self, ui: &mut Ui, env: &Env<'_>) {
        widgets::title_bar(ui, "Convert", |ui| {
            let history = widgets::button(ui, Icon::Clock, "History");
            self.query_menu(
                &history,
                &env.settings.history,
                "Conversions that you finish appear here.",
            );
            let favourites = widgets::button(ui, Icon::Star, "Favourites");
            self.query_menu(
                &favourites,
                &env.settings.favourites,
                "Star a result to keep it here.",
            );
        });
    }

    fn query_menu(&mut self, button: &egui::Response, queries: &[Query], if_empty: &str) {
        egui::Popup::menu(button).show(widgets::contents(|ui| {
            ui.set_max_size(egui::vec2(340.0, 14.0 * ROW_HEIGHT));
            if queries.is_empty() {
                widgets::muted(ui, if_empty);
            }
            widgets::rows(ui, "queries", queries.len(), None, |ui, index| {
                if ListRow::new(&queries[index].label()).show(ui).clicked() {
                    self.ask(queries[index].clone());
                    ui.close();
                }
            });
        }));
    }

    fn one_line(&mut self, ui: &mut Ui, env: &Env<'_>) {
        let hint = match self.request.syntax {
            UnitSyntax::Ordinary => {
                "Type 72 °F to K, or a calculation. Shift+Enter starts a new line"
            }
            UnitSyntax::Ucum => "Type 72 [degF] to K, or use the fields below",
        };
        let id = Id::unique("one line");
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        if std::mem::take(&mut self.has_new_line) && has_focus {
            widgets::focus_at_end(ui, id, &self.line);
        }
        let is_submitted = has_focus && widgets::take_key(ui, Key::Enter);
        let edit = TextEdit::multiline(&mut self.line)
            .id(id)
            .hint_text(hint)
            .return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter))
            .desired_rows(1)
            .desired_width(f32::INFINITY)
            .font(FontId::proportional(16.0))
            .margin(egui::Margin::symmetric(10, 7));
        let response = ui.add(edit).accessible_name("One line");
        if response.changed() {
            self.fields.typing_in = None;
            if self.line.trim().is_empty() {
                self.request = Request {
                    syntax: self.request.syntax,
                    ..Request::default()
                };
            }
        }
        self.is_finished |= is_submitted || response.lost_focus();
        if env.wants_focus || is_submitted {
            widgets::focus_and_select(ui, id, &self.line);
        }
    }

    /// A change to any of these but the syntax takes over from the line.
    fn request_fields(&mut self, ui: &mut Ui, env: &mut Env<'_>, outcome: Option<&Outcome>) {
        let before = self.request.clone();
        let hints = outcome.map_or(&[][..], |outcome| &outcome.hints);
        self.is_finished |= self.fields.show(ui, &mut self.request, hints);
        // A cast that was offered for one source must not go on to apply to another.
        let has_new_source = self.request.from != before.from && self.request.to == before.to;
        if has_new_source && std::mem::take(&mut self.has_given_aspects) {
            self.request.drop_aspects();
        }
        ui.horizontal_wrapped(|ui| self.options(ui, env));
        if self.is_building
            && self.request.syntax.is_ordinary()
            && let Some(outcome) = outcome
        {
            self.builder.show(ui, env, outcome, &mut self.request);
        }
        let syntax = self.request.syntax;
        if self.request != (Request { syntax, ..before }) {
            self.line.clear();
        }
    }

    fn options(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        controls::aspect_options(ui, env, &mut self.request);
        let mut is_strict = self.request.mode == Mode::Strict;
        ui.checkbox(&mut is_strict, "Strict").on_hover_text(
            "Answer only what the reference implementation would: from one entry, unchained.",
        );
        self.request.mode = if is_strict {
            Mode::Strict
        } else {
            Mode::Default
        };
        controls::syntax_option(ui, &mut self.request.syntax);
        let builder = egui::Checkbox::new(&mut self.is_building, "Build from terms");
        ui.add_enabled(self.request.syntax.is_ordinary(), builder);
    }
}

/// Returns a new query if the user chose one.
fn result(ui: &mut Ui, env: &mut Env<'_>, outcome: &Outcome) -> Option<Query> {
    let style = env.settings.style;
    let chosen = match &outcome.resolution {
        Resolution::Answered(answered) => {
            answer::show(ui, env, outcome, answered);
            None
        }
        Resolution::Refused(refused) => {
            widgets::card(ui, |ui| refusal::show(ui, style, outcome, refused)).inner
        }
        Resolution::Incomplete if outcome.targets.is_empty() => widgets::card(ui, examples).inner,
        Resolution::Incomplete => None,
    };
    chosen.or(targets::show(ui, style, outcome))
}

fn examples(ui: &mut Ui) -> Option<Query> {
    ui.label(widgets::strong("The result appears here as you type"));
    widgets::muted(
        ui,
        "Units may be symbols or names, with prefixes, powers and brackets. For example:",
    );
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        for example in EXAMPLES {
            if ui.button(example).clicked() {
                chosen = Some(Query::Line(example.into()));
            }
        }
    });
    chosen
}
