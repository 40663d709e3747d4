//! The form of the selected entry.
//!
//! It reads the entry from the workspace and not from the index, so what is typed shows at once.

mod control;
mod deferred;
mod exponents;
mod function;
mod identity;
mod layout;
mod preview;
mod proposal;
mod relations;
mod several;
mod shared;

use eframe::egui::{self, Id, Margin, Response, Ui, UiBuilder};
use layout::{applies, is_prominent};

use crate::check::{Severity, field_problem};
use crate::edit::linear::{blank_function, implied_function};
use crate::edit::{Edit, propose};
use crate::formula::Source;
use crate::model::{Entry, EntryId, Field, Kind, Value};
use crate::store::{FlawKind, Folder, Record};
use crate::ui::action::Action;
use crate::ui::controls;
use crate::ui::env::Env;
use crate::ui::theme::{GAP, TIGHT, WIDE};
use crate::ui::widgets::{self, Icon};

#[derive(Default)]
pub struct Form {
    draft: Option<FieldDraft>,
    /// Why what is typed into a field could not be stored.
    refusal: Option<(Field, String)>,
    deferred: deferred::DeferredFields,
    function: function::FunctionChoice,
    preview: preview::FunctionPreview,
    relations: relations::Relations,
    proposal: proposal::DimensionsProposal,
    several: several::SeveralForm,
    /// The function that the new entry was given from the other entries. It follows the entry's
    /// scales until the curator changes it.
    implied: Option<Source>,
    /// The entry that was just made, whose identifier still follows its name.
    new_entry: Option<EntryId>,
    wants_focus: bool,
    /// The field that is given the keyboard in this frame.
    focused_field: Option<Field>,
}

/// What is being typed into one field. It may be incomplete, and so differ from what is stored.
struct FieldDraft {
    field: Field,
    value: Value,
}

/// The entry that is being drawn.
#[derive(Clone, Copy)]
struct OpenEntry<'a> {
    id: EntryId,
    entry: &'a Entry,
    record: &'a Record,
    path: &'a str,
}

impl<'a> OpenEntry<'a> {
    fn of(folder: &'a Folder, id: EntryId) -> Option<Self> {
        let found = folder.find(id)?;
        Some(Self {
            id,
            entry: found.record.entry.as_ref().ok()?,
            record: found.record,
            path: &found.file.path,
        })
    }
}

impl Form {
    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn start_new(&mut self, id: EntryId) {
        (self.new_entry, self.implied) = (Some(id), None);
        self.focus();
    }

    /// Once an entry is saved, others may rely on its identifier.
    pub fn end_new(&mut self) {
        self.new_entry = None;
    }

    pub fn forget_drafts(&mut self) {
        self.draft = None;
        self.refusal = None;
        self.function.forget_draft();
        self.deferred.clear();
    }

    pub fn set_refusal(&mut self, field: Field, reason: Option<String>) {
        self.refusal = reason.map(|reason| (field, reason));
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, id: EntryId) {
        if env.several.len() > 1 {
            return self
                .several
                .show(ui, env, id, std::mem::take(&mut self.wants_focus));
        }
        let Some(open @ OpenEntry { entry, .. }) =
            OpenEntry::of(env.session.workspace.folder(), id)
        else {
            return;
        };
        widgets::padding(Margin {
            right: GAP as i8,
            ..Margin::ZERO
        })
        .show(ui, |ui| header(ui, env, entry));
        egui::ScrollArea::vertical()
            .id_salt(id)
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.set_width(ui.available_width() - TIGHT);
                self.fields(ui, env, open);
                self.relations.show(ui, env, open);
                identity::storage(ui, env, open, &mut self.deferred);
                ui.add_space(WIDE);
            });
    }

    fn fields(&mut self, ui: &mut Ui, env: &mut Env<'_>, open: OpenEntry<'_>) {
        let (entry, folder) = (open.entry, env.session.workspace.folder());
        let fields = entry
            .kind()
            .fields()
            .iter()
            .filter(|&&field| applies(entry, field) && folder.offers(open.id, field));
        let is_equation = self.function.is_equation(open);
        let fields = fields.filter(|&&field| !is_equation || field != Field::Parameters);
        let (prominent, further): (Vec<Field>, Vec<_>) =
            fields.partition(|&&field| is_prominent(entry, field));
        let wants_focus = std::mem::take(&mut self.wants_focus);
        self.focused_field = if wants_focus {
            layout::first_to_fill(entry, &prominent)
        } else {
            None
        };
        for &field in &prominent {
            self.field(ui, env, open, field);
        }
        ui.push_id("findings", |ui| {
            self.other_findings(ui, env, open.id, &prominent)
        });
        ui.push_id("standing", |ui| controls::standing(ui, env, open.id));
        if !further.is_empty() {
            egui::CollapsingHeader::new("More fields")
                .id_salt("more")
                .show_unindented(ui, |ui| {
                    for field in further {
                        self.field(ui, env, open, field);
                    }
                });
        }
    }

    /// The findings that do not stand beside one of the fields in view.
    fn other_findings(&self, ui: &mut Ui, env: &mut Env<'_>, id: EntryId, in_view: &[Field]) {
        for finding in env.findings_about(id) {
            let is_shown = finding.field.is_some_and(|field| in_view.contains(&field))
                || finding.is_malformed_value() && in_view.contains(&Field::Function);
            // That a unit which is still being added leads nowhere yet is no news.
            let is_premature =
                finding.rule.severity == Severity::Note && self.new_entry == Some(id);
            if !is_shown && !is_premature {
                controls::finding_notice(ui, env, finding);
            }
        }
    }

    fn field(&mut self, ui: &mut Ui, env: &mut Env<'_>, open: OpenEntry<'_>, field: Field) {
        // With an id that does not depend on its place, it keeps the focus as others come and go.
        ui.scope_builder(
            UiBuilder::new().scope_id(Id::unique(("field", open.id, field))),
            |ui| {
                ui.spacing_mut().item_spacing = egui::vec2(TIGHT, 3.0);
                ui.add_space(2.0);
                match field {
                    Field::Uid => identity::identifier(ui, env, open, &mut self.deferred),
                    Field::Function => {
                        let typed_into = self.function.show(ui, env, open);
                        self.give_focus(field, typed_into);
                    }
                    _ => self.value(ui, env, open, field),
                }
                if let Some((_, reason)) = self.refusal.as_ref().filter(|(own, _)| *own == field) {
                    widgets::complaint(ui, reason);
                }
                if let Some(explanation) = field.explanation() {
                    widgets::aside(ui, explanation);
                }
                if field == Field::Symbol && open.entry.kind() == Kind::Reference {
                    self.proposal.show(ui, env, open);
                }
                shared::show(ui, env, open.id, field);
                ui.spacing_mut().item_spacing.x = GAP;
                if is_prominent(open.entry, field) {
                    field_findings(ui, env, open.id, field);
                }
                let is_equation = self.function.is_equation(open);
                let last = if is_equation {
                    Field::Function
                } else {
                    layout::last_of_function(open.entry)
                };
                if open.entry.kind().is_mapping() && field == last {
                    self.function
                        .line
                        .following
                        .show(ui, env, open.id, open.entry);
                    if !is_equation {
                        self.preview.show(ui, env, open);
                    }
                }
            },
        );
    }

    fn value(&mut self, ui: &mut Ui, env: &mut Env<'_>, open: OpenEntry<'_>, field: Field) {
        let OpenEntry { id, entry, .. } = open;
        let draft = self.draft.as_ref().filter(|draft| draft.field == field);
        let before = draft.map_or(entry.get(field), |draft| &draft.value);
        let mut value = before.clone();
        let first_widget = control::show(ui, env, open, field, &mut value);
        self.give_focus(field, first_widget);
        let stored = control::storable(entry, field, &value);
        if let Some(complaint) = complaint(open, field, stored.as_ref().unwrap_or(&value)) {
            widgets::complaint(ui, &complaint);
        }
        if value == *before {
            return;
        }
        // A row that is still blank changes nothing that is stored, and lives in the draft alone.
        self.refusal = None;
        if let Some(stored) = stored.filter(|stored| stored != entry.get(field)) {
            let edit = self.edit_of(env, open, field, stored);
            env.edit(if ui.ctx().text_edit_focused() {
                Edit::Typed {
                    id,
                    field,
                    edit: Box::new(edit),
                }
            } else {
                edit
            });
        }
        self.draft = Some(FieldDraft { field, value });
        ui.ctx().request_repaint();
    }

    fn give_focus(&self, field: Field, widget: Option<Response>) {
        if let Some(widget) = widget.filter(|_| self.focused_field == Some(field)) {
            widget.request_focus();
        }
    }

    /// Sets a field, along with what follows from that.
    fn edit_of(
        &mut self,
        env: &Env<'_>,
        OpenEntry { id, entry, .. }: OpenEntry<'_>,
        field: Field,
        value: Value,
    ) -> Edit {
        let is_new = self.new_entry == Some(id);
        let edit = propose::set(env.registry(), id, entry, is_new, field, value.clone());
        let is_untouched = || {
            entry.source() == blank_function()
                || self
                    .implied
                    .as_ref()
                    .is_some_and(|own| own.means_the_same_as(&entry.source()))
        };
        match field {
            Field::Parameters | Field::Table => {
                self.function.line.following.along_with(env, id, edit)
            }
            Field::From | Field::To | Field::Aspect | Field::FromAspect | Field::ToAspect => {
                let mut edits = vec![edit];
                if is_new && is_untouched() {
                    let after = Entry::new(
                        entry.kind(),
                        [&[(field, value.clone())], entry.values()].concat(),
                    );
                    self.implied = implied_function(env.converter(), &after);
                    edits.push(Edit::set_function(
                        id,
                        &self.implied.clone().unwrap_or_else(blank_function),
                    ));
                }
                self.function.line.following.along_with_end(
                    env,
                    id,
                    field,
                    value,
                    Edit::several(edits[0].label(), edits),
                )
            }
            _ => edit,
        }
    }
}

fn header(ui: &mut Ui, env: &mut Env<'_>, entry: &Entry) {
    const BUTTONS: [(Icon, Action); 5] = [
        (Icon::X, Action::CloseForm),
        (Icon::Trash, Action::Delete),
        (Icon::Copy, Action::Duplicate),
        (Icon::ArrowRight, Action::Forward),
        (Icon::ArrowLeft, Action::Back),
    ];
    widgets::right_to_left(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (icon, action) in BUTTONS {
            let button = |ui: &mut Ui| widgets::icon_button(ui, icon, action.label());
            if ui
                .add_enabled_ui(env.enabled.contains(&action), button)
                .inner
                .clicked()
            {
                env.act(action);
            }
        }
        widgets::rest_of_row(ui, |ui| {
            widgets::caption(ui, widgets::capitalised(entry.kind().noun()))
        });
    });
    widgets::heading(ui, env.registry().name_of(entry));
}

/// What is wrong with a value as it is typed, or else with what the file holds for the field.
fn complaint(open: OpenEntry<'_>, field: Field, value: &Value) -> Option<String> {
    if let Some(problem) = field_problem(open.entry, field, value) {
        return Some(problem.to_string());
    }
    let flaw = open.record.flaws.iter().find(|flaw| flaw.field == field)?;
    Some(if flaw.kind == FlawKind::Missing {
        "This is required".into()
    } else {
        flaw.to_string()
    })
}

/// The audit takes a moment. A malformed value has been pointed out already, as it was typed.
fn field_findings(ui: &mut Ui, env: &mut Env<'_>, id: EntryId, field: Field) {
    for finding in env.findings_about(id) {
        if finding.field == Some(field) && !finding.is_malformed_value() {
            controls::finding_notice(ui, env, finding);
        }
    }
}
