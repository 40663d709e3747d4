//! A whole unit from a name, a symbol and one line, previewed as it is typed.

use eframe::egui::{self, Id, Key, Response, Ui};

use super::footer::{self, Reply};
use crate::check::Severity;
use crate::edit::Version;
use crate::edit::define::{DefineError, UnitProposal, UnitRequest, builtin_units_like};
use crate::model::{EntryId, Kind};
use crate::ui::action::{Action, View};
use crate::ui::background::Computed;
use crate::ui::command::Command;
use crate::ui::controls::EntryChoice;
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::theme::GAP;
use crate::ui::widgets::{self, Icon};

const MAX_PREVIEW_HEIGHT: f32 = 270.0;
const MAX_OFFERED: usize = 6;
const EXAMPLES: [(&str, &str); 5] = [
    ("A size", "1 yd = 3 ft"),
    ("A compound", "0.05 mL/min"),
    ("An offset", "1 °Ré = 1.25 K from 0 °C"),
    ("Two points", "0 °Ré = 0 °C; 80 °Ré = 100 °C"),
    ("Levels", "low < medium < high"),
];

#[derive(Default)]
pub struct NewUnitDialog {
    request: UnitRequest,
    preview: Computed<(Generation, UnitRequest), UnitPreview>,
    /// The unit was asked for before its preview had caught up.
    is_accepting: bool,
    /// What the last frame's preview was of. Warnings have to be seen before they are overruled.
    shown: Option<UnitRequest>,
    has_been_shown: bool,
}

struct UnitPreview {
    request: UnitRequest,
    outcome: Result<UnitProposal, DefineError>,
    /// The built-in units that the name may be the start of.
    built_in: Vec<EntryId>,
}

impl NewUnitDialog {
    pub fn show(mut self: Box<Self>, ui: &mut Ui, env: &mut Env<'_>) -> Option<Box<Self>> {
        widgets::heading(ui, "New unit");
        let before = self.request.clone();
        self.fields(ui, env);
        let preview = self.preview.get(
            env.workers,
            (env.generation(), self.request.clone()),
            || {
                let (version, request) = (env.indexed().version.clone(), self.request.clone());
                move |progress: &_| UnitPreview {
                    outcome: request.propose(&version, progress),
                    built_in: similar_units(&request),
                    request,
                }
            },
        );
        // The dialog keeps its size, so that the fields do not move under the keys.
        let height = (ui.ctx().content_rect().height() - 330.0).clamp(80.0, MAX_PREVIEW_HEIGHT);
        let area = egui::ScrollArea::vertical()
            .auto_shrink(false)
            .max_height(height)
            .min_scrolled_height(height);
        let existing = widgets::card(ui, |ui| {
            area.show(ui, |ui| self.preview(ui, preview.as_deref()?))
        })
        .inner
        .inner;
        if let Some(reference) = existing {
            env.send(Command::ShowUnit(reference));
            return None;
        }
        match footer::buttons(
            ui,
            &[(Reply::Primary, "Add unit"), (Reply::Cancel, "Cancel")],
        ) {
            Some(Reply::Primary) => self.is_accepting = true,
            Some(_) => return None,
            None if self.request != before => ui.ctx().request_repaint(),
            None => {}
        }
        let is_ready = |own: &&UnitPreview| {
            own.request == self.request && self.preview.is_current() && !env.session.is_indexing()
        };
        if let Some(preview) = preview.as_deref().filter(is_ready)
            && std::mem::take(&mut self.is_accepting)
            && let Ok(proposal) = &preview.outcome
            && (proposal.warnings.is_empty() || self.shown.as_ref() == Some(&preview.request))
        {
            let name = proposal.version.registry().name(proposal.reference);
            env.act(Action::Show(View::Units));
            env.send(Command::EditAndTell(
                proposal.edit.clone(),
                format!("Added {name}."),
            ));
            return None;
        }
        self.shown = preview.map(|own| own.request.clone());
        Some(self)
    }

    fn fields(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        let (request, width) = (&mut self.request, ui.available_width() - GAP);
        let mut fields = Vec::new();
        ui.horizontal_top(|ui| {
            fields.push(field(
                ui,
                width * 0.65,
                "Name",
                &mut request.name,
                "such as yard, or a built-in unit to take",
            ));
            fields.push(field(
                ui,
                width * 0.35,
                "Symbol",
                &mut request.symbol,
                "such as yd",
            ));
        });
        fields.push(field(
            ui,
            width + GAP,
            "Definition",
            &mut request.definition,
            "such as 1 yd = 3 ft",
        ));
        ui.horizontal_top(|ui| {
            fields.push(field(
                ui,
                width * 0.65,
                "Source",
                &mut request.source,
                "optional: the document that it rests on",
            ));
            widgets::column(ui, width * 0.35, |ui| aspect(ui, env, &mut request.aspect));
        });
        if !self.has_been_shown {
            self.has_been_shown = !ui.is_sizing_pass();
            fields[0].request_focus();
        }
        if let Some(position) = fields.iter().position(Response::has_focus)
            && widgets::take_key(ui, Key::Enter)
        {
            // Enter after a name leads on, unless that name is already a whole unit.
            let is_whole = self
                .preview
                .latest()
                .is_some_and(|own| own.request == self.request && own.outcome.is_ok());
            match position {
                0 | 1
                    if !is_whole
                        || !self.request.symbol.is_empty()
                            && self.request.definition.is_empty() =>
                {
                    fields[position + 1].request_focus()
                }
                _ => self.is_accepting = true,
            }
        }
    }

    /// Returns a unit that exists already, if the user has asked to see it.
    fn preview(
        &mut self,
        ui: &mut Ui,
        UnitPreview {
            request,
            outcome,
            built_in,
        }: &UnitPreview,
    ) -> Option<EntryId> {
        ui.spacing_mut().item_spacing.y = 3.0;
        let is_undefined = request.definition.trim().is_empty();
        match outcome {
            Ok(proposal) => {
                if is_undefined {
                    widgets::muted(
                        ui,
                        "This is taken from the built-in registry, unless you type a definition.",
                    );
                }
                proposal
                    .warnings
                    .iter()
                    .for_each(|text| widgets::message(ui, Severity::Warning, text));
                widgets::facts(
                    ui,
                    proposal
                        .facts
                        .iter()
                        .map(|fact| (fact.label, fact.text.as_str())),
                );
            }
            Err(error @ DefineError::Exists { reference, .. }) => {
                widgets::message(ui, Severity::Warning, &error.to_string());
                return reference.filter(|_| ui.button("Open its page").clicked());
            }
            Err(
                DefineError::NoName
                | DefineError::NotBuiltIn { .. }
                | DefineError::SeveralBuiltIn { .. },
            ) if is_undefined => {
                self.offer_built_in(ui, built_in);
                widgets::muted(ui, "A definition takes one of these forms:");
                widgets::facts(ui, EXAMPLES);
            }
            Err(error) => {
                widgets::message(
                    ui,
                    Severity::Error,
                    &widgets::capitalised(&error.to_string()),
                );
                for choice in error.choices() {
                    if widgets::button(ui, Icon::CornerDownRight, &choice.label).clicked() {
                        self.request.definition.clone_from(&choice.definition);
                    }
                }
            }
        }
        None
    }

    fn offer_built_in(&mut self, ui: &mut Ui, references: &[EntryId]) {
        ui.horizontal_wrapped(|ui| {
            for name in references
                .iter()
                .map(|&id| Version::builtin().registry().name(id))
            {
                if widgets::button(ui, Icon::Download, &format!("Take {name}")).clicked() {
                    (self.request.name, self.request.symbol) = (name, String::new());
                }
            }
        });
    }
}

fn similar_units(request: &UnitRequest) -> Vec<EntryId> {
    let typed = [&request.name, &request.symbol]
        .into_iter()
        .find(|text| !text.trim().is_empty());
    let typed = typed.filter(|_| request.definition.trim().is_empty());
    typed
        .into_iter()
        .flat_map(|text| builtin_units_like(text))
        .take(MAX_OFFERED)
        .collect()
}

fn field(ui: &mut Ui, width: f32, name: &str, text: &mut String, hint: &str) -> Response {
    widgets::column(ui, width, |ui| {
        let caption = widgets::caption(ui, name);
        let edit = widgets::text_edit(text, hint)
            .id(Id::unique(("new unit", name)))
            .return_key(None);
        let field = ui.add(edit).labelled_by(caption.id);
        widgets::select_on_entry(ui, &field, text);
        field
    })
}

fn aspect(ui: &mut Ui, env: &mut Env<'_>, text: &mut String) {
    widgets::caption(ui, "Aspect, the kind of quantity");
    let choice = EntryChoice {
        name: "Aspect",
        current: (!text.is_empty()).then_some(text.as_str()),
        selected: env.converter().reader().aspect(text).ok().flatten(),
        placeholder: "As its definition",
        kinds: &[Kind::Aspect],
        is_optional: true,
    };
    if let Some(chosen) = choice.show(ui, env, ui.available_width()).chosen {
        *text = chosen
            .map(|aspect| env.converter().spell_aspect(aspect))
            .unwrap_or_default();
    }
}
