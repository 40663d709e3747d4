//! A linear conversion, edited as the equation that it is: `1 yd = [0.9144] m`.

use eframe::egui::{Id, Response, Ui};

use super::following::Following;
use super::live_text::live_text;
use crate::edit::Edit;
use crate::edit::linear::{LineError, LineTexts};
use crate::model::{Entry, EntryId, Field};
use crate::ui::command::Command;
use crate::ui::env::Env;
use crate::ui::widgets;

#[derive(Default)]
pub struct LineEditor {
    draft: Option<LineDraft>,
    pub following: Following,
}

/// What is typed, which the registry may hold in another spelling or not at all.
struct LineDraft {
    texts: LineTexts,
    error: Option<LineError>,
}

impl LineEditor {
    pub fn forget_draft(&mut self) {
        self.draft = None;
    }

    /// Returns the factor's field, or nothing if the function is of another form. `name` is that
    /// field's label for screen readers.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        id: EntryId,
        entry: &Entry,
        name: &str,
    ) -> Option<Response> {
        let source = entry.source();
        let stored = LineTexts::of(&source)?;
        let before = self
            .draft
            .as_ref()
            .map_or(stored, |draft| draft.texts.clone());
        let mut texts = before.clone();
        let field = ui
            .horizontal_wrapped(|ui| {
                equation(ui, env, entry, &mut texts, (Id::unique((id, name)), name))
            })
            .inner;
        if texts != before {
            let field = Field::Parameters;
            let error = match texts.to_edit(id, &source) {
                Ok(edit) => {
                    let edit = Box::new(self.following.along_with(env, id, edit));
                    env.edit(Edit::Typed { id, field, edit });
                    None
                }
                // The first digits of a mistyped number must not stay behind as the factor.
                Err(error) => {
                    env.send(Command::RetractTyping(id, field));
                    Some(error)
                }
            };
            self.draft = Some(LineDraft {
                texts: texts.clone(),
                error,
            });
        }
        match (
            self.draft.as_ref().and_then(|draft| draft.error.as_ref()),
            entry.function(),
        ) {
            (Some(LineError::Empty), Err(_)) | (None, Err(_)) if texts.factor.trim().is_empty() => {
                widgets::complaint(ui, "This is required")
            }
            (Some(error), _) => widgets::complaint(ui, &format!("Not stored: {error}")),
            (None, Err(error)) => widgets::complaint(ui, &widgets::capitalised(&error.to_string())),
            (None, Ok(_)) => {}
        }
        Some(field)
    }
}

fn equation(
    ui: &mut Ui,
    env: &mut Env<'_>,
    entry: &Entry,
    texts: &mut LineTexts,
    (id, name): (Id, &str),
) -> Response {
    let registry = env.registry();
    let [from, to] = [Field::From, Field::To].map(|end| {
        registry
            .follow(entry, end)
            .map_or("?".into(), |scale| registry.short_name(scale))
    });
    let has_offset = texts.offset.is_some();
    let mut number = |ui: &mut Ui, text: &mut String, id, name: &str| {
        let width =
            (text.chars().count() as f32 * 8.2 + 20.0).clamp(70.0, ui.max_rect().width().max(70.0));
        widgets::keep_together(ui, width);
        live_text(ui, env, text, |text| {
            widgets::text_edit(text, "")
                .id(id)
                .desired_width(width - 12.0)
        })
        .accessible_name(name)
    };
    widgets::label(
        ui,
        if has_offset {
            format!("x {from} = (")
        } else {
            format!("1 {from} =")
        },
    );
    let factor = number(ui, &mut texts.factor, id, name);
    if let Some(offset) = &mut texts.offset {
        ui.label("· x +");
        number(
            ui,
            offset,
            id.with("offset"),
            &name.replacen("Factor", "Offset", 1),
        );
    }
    widgets::label(ui, if has_offset { format!(") {to}") } else { to });
    factor
}
