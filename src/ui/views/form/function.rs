//! The function of a conversion or cast: an equation, another of the templates, or a free formula.

use eframe::egui::{Response, TextStyle, Ui};

use super::OpenEntry;
use crate::edit::Edit;
use crate::edit::linear::LineTexts;
use crate::formula::Template;
use crate::model::{Entry, EntryId, Field, Registry, Value};
use crate::ui::controls::{LineEditor, live_text};
use crate::ui::env::Env;
use crate::ui::widgets;

#[derive(Default)]
pub struct FunctionChoice {
    /// The entry for which a free formula was asked, though its text is still a template's.
    free: Option<EntryId>,
    /// The formula as it is being typed. A layout may store another spelling of it.
    draft: Option<String>,
    pub line: LineEditor,
}

impl FunctionChoice {
    pub fn forget_draft(&mut self) {
        self.draft = None;
        self.line.forget_draft();
    }

    /// Whether the function is shown as an equation, and so needs no parameters and no plot.
    pub fn is_equation(&self, OpenEntry { id, entry, .. }: OpenEntry<'_>) -> bool {
        self.free != Some(id) && LineTexts::of(&entry.source()).is_some()
    }
    /// Returns the field that a number or a formula is typed into.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        open @ OpenEntry { id, entry, .. }: OpenEntry<'_>,
    ) -> Option<Response> {
        let current = if self.free == Some(id) {
            None
        } else {
            entry.source().template()
        };
        let has_tables = env.session.workspace.folder().offers(id, Field::Table);
        let chosen = templates(ui, current, has_tables);
        if chosen != current {
            self.free = chosen.is_none().then_some(id);
            if let Some(template) = chosen {
                let edit = self.line.following.along_with(
                    env,
                    id,
                    apply(env.registry(), id, entry, template),
                );
                env.edit(edit);
            }
        }
        if self.is_equation(open) {
            ui.add_space(2.0);
            return self.line.show(ui, env, id, entry, "Factor");
        }
        current.is_none().then(|| self.formula(ui, env, open))
    }

    fn formula(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        OpenEntry { id, entry, .. }: OpenEntry<'_>,
    ) -> Response {
        let field = Field::Function;
        let mut text = self
            .draft
            .clone()
            .unwrap_or_else(|| entry.text(field).into());
        let response = live_text(ui, env, &mut text, |text| {
            widgets::text_edit(text, "lambda x: a*x").font(TextStyle::Monospace)
        });
        if response.changed() {
            (self.free, self.draft) = (Some(id), Some(text.clone()));
            let edit = self.line.following.along_with(
                env,
                id,
                Edit::Set {
                    id,
                    field,
                    value: Value::text(text),
                },
            );
            env.edit(Edit::Typed {
                id,
                field,
                edit: Box::new(edit),
            });
        }
        response.accessible_name("Formula")
    }
}

/// Returns what is chosen now. None is a free formula.
fn templates(ui: &mut Ui, mut chosen: Option<Template>, has_tables: bool) -> Option<Template> {
    let label = |template: Option<Template>| template.map_or("Free formula", Template::label);
    let name = Field::Function.label();
    widgets::caption(ui, name);
    widgets::combo_box(ui, name, label(chosen), ui.available_width(), |ui| {
        let offered = Template::ALL
            .into_iter()
            .filter(|own| has_tables || *own != Template::Table);
        for template in offered.map(Some).chain([None]) {
            widgets::choice(ui, &mut chosen, template, label(template));
        }
    });
    chosen
}

fn apply(registry: &Registry, id: EntryId, entry: &Entry, template: Template) -> Edit {
    let function = Edit::set_function(id, &template.source(&entry.source().parameters));
    let value = if template == Template::Table {
        paired_levels(registry, entry)
    } else {
        Value::Absent
    };
    Edit::several(
        "change function",
        [
            function,
            Edit::Set {
                id,
                field: Field::Table,
                value,
            },
        ],
    )
}

/// Each level of the source scale with the level in the same place on the target, if there is one.
fn paired_levels(registry: &Registry, entry: &Entry) -> Value {
    let levels = |end| {
        registry
            .follow(entry, end)
            .into_iter()
            .flat_map(|scale| registry[scale].texts(Field::Levels))
    };
    let results = levels(Field::To).chain(std::iter::repeat(""));
    let rows: Vec<_> = levels(Field::From)
        .zip(results)
        .map(|(from, to)| (from.into(), to.into()))
        .collect();
    Value::pairs(&rows)
}
