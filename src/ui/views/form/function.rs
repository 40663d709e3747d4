//! The function of a conversion or cast: one of the templates, or a free formula.

use eframe::egui::{TextStyle, Ui};

use super::OpenEntry;
use crate::edit::Edit;
use crate::formula::Template;
use crate::model::{Entry, EntryId, Field, Registry, Value};
use crate::ui::env::Env;
use crate::ui::widgets;

#[derive(Default)]
pub struct FunctionChoice {
    /// The entry for which a free formula was asked, though its text is still a template's.
    free: Option<EntryId>,
    /// The formula as it is being typed. A layout may store another spelling of it.
    draft: Option<String>,
}

impl FunctionChoice {
    pub fn forget_draft(&mut self) {
        self.draft = None;
    }
    pub fn show(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        OpenEntry { id, entry, .. }: OpenEntry<'_>,
    ) {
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
                env.edit(apply(env.registry(), id, entry, template));
            }
        }
        if current.is_none() {
            let field = Field::Function;
            let mut text = self
                .draft
                .clone()
                .unwrap_or_else(|| entry.text(field).into());
            let edit = widgets::text_edit(&mut text, "lambda x: a*x").font(TextStyle::Monospace);
            if ui.add(edit).accessible_name("Formula").changed() {
                (self.free, self.draft) = (Some(id), Some(text.clone()));
                let edit = Box::new(Edit::Set {
                    id,
                    field,
                    value: Value::text(text),
                });
                env.edit(Edit::Typed { id, field, edit });
            }
        }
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
