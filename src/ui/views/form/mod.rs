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
mod relations;
mod shared;

use eframe::egui::{self, Id, Margin, Ui, UiBuilder};
use layout::{applies, is_prominent};

use crate::check::{Finding, Severity, field_problem};
use crate::edit::{Edit, propose};
use crate::model::{Entry, EntryId, Field, Value};
use crate::store::{FlawKind, Record};
use crate::ui::action::Action;
use crate::ui::controls;
use crate::ui::controls::finding_buttons;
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

impl Form {
    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn start_new(&mut self, id: EntryId) {
        self.new_entry = Some(id);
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
        let Some(found) = env.session.workspace.folder().find(id) else {
            return;
        };
        let Ok(entry) = &found.record.entry else {
            return;
        };
        let open = OpenEntry {
            id,
            entry,
            record: found.record,
            path: &found.file.path,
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
        ui.push_id("standing", |ui| controls::standing(ui, env, open.id));
        ui.push_id("findings", |ui| {
            self.other_findings(ui, env, open.id, &prominent)
        });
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
            let is_shown = finding.field.is_some_and(|field| in_view.contains(&field));
            // That a unit which is still being added leads nowhere yet is no news.
            let is_premature =
                finding.rule.severity == Severity::Note && self.new_entry == Some(id);
            if !is_shown && !is_premature {
                show_finding(ui, env, finding);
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
                    Field::Function => self.function.show(ui, env, open),
                    _ => self.value(ui, env, open, field),
                }
                if let Some((_, reason)) = self.refusal.as_ref().filter(|(own, _)| *own == field) {
                    widgets::complaint(ui, reason);
                }
                shared::show(ui, env, open.id, field);
                ui.spacing_mut().item_spacing.x = GAP;
                if is_prominent(open.entry, field) {
                    field_findings(ui, env, open.id, field);
                }
                if open.entry.kind().is_mapping() && field == layout::last_of_function(open.entry) {
                    self.preview.show(ui, env, open);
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
        if self.focused_field == Some(field)
            && let Some(widget) = first_widget
        {
            widget.request_focus();
        }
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
            let edit = propose::set(
                env.registry(),
                id,
                entry,
                self.new_entry == Some(id),
                field,
                stored,
            );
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
            show_finding(ui, env, finding);
        }
    }
}

fn show_finding(ui: &mut Ui, env: &mut Env<'_>, finding: &Finding) {
    widgets::notice(
        ui,
        finding.rule.severity,
        &widgets::sentence(&finding.message),
        |ui| {
            ui.horizontal_wrapped(|ui| finding_buttons(ui, env, finding));
        },
    );
}
