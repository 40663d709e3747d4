//! The page of one unit.

use eframe::egui::{Button, Label, Ui};
use rustc_hash::{FxHashMap, FxHashSet};

use super::dossier::{Dossier, Relationship, ScaleFacts};
use crate::edit::Edit;
use crate::model::{Entry, EntryId, Field, Value};
use crate::sorting::Arrange;
use crate::ui::action::Action;
use crate::ui::background::Computed;
use crate::ui::controls::{self, LineEditor, live_text};
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::theme::{GAP, ROW_HEIGHT, TIGHT, WIDE, bold};
use crate::ui::widgets::{self, Icon};

/// A unit such as the metre has hundreds of conversions, which are shown a few at a time.
const PAGE_LENGTH: usize = 8;
const MAX_FINDINGS: usize = 6;
const MAX_SCALES: usize = 12;

#[derive(Default)]
pub struct UnitPage {
    dossier: Computed<(Generation, EntryId), Option<Dossier>>,
    /// Those of the conversions on show.
    editors: FxHashMap<EntryId, LineEditor>,
    /// By scale, the position of the first conversion on show.
    starts: FxHashMap<EntryId, usize>,
}

impl UnitPage {
    pub fn shows(&self, id: EntryId) -> bool {
        let dossier = self.dossier.latest().and_then(|own| own.as_ref().as_ref());
        self.editors.contains_key(&id)
            || dossier.is_some_and(|own| {
                own.entries.len() <= 4 * PAGE_LENGTH && own.entries.contains(&id)
            })
    }

    pub fn forget_drafts(&mut self) {
        self.editors.values_mut().for_each(LineEditor::forget_draft);
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, id: EntryId) {
        let dossier = self.dossier.get(env.workers, (env.generation(), id), || {
            let converter = env.converter().clone();
            move |_: &_| Dossier::of(&converter, id)
        });
        let Some(entry) = env.session.workspace.folder().entry(id) else {
            return;
        };
        ui.set_width((ui.available_width() - TIGHT).min(760.0));
        labels(ui, env, id, entry);
        let Some(dossier) = dossier
            .as_deref()
            .and_then(Option::as_ref)
            .filter(|own| own.reference == id)
        else {
            return;
        };
        facts(ui, &dossier.names);
        ui.push_id("standing", |ui| controls::standing(ui, env, id));
        if dossier.scales.is_empty() {
            widgets::section(ui, "No scale yet");
            add_button(ui, env, id, "Add a scale");
        }
        for scale in dossier.scales.iter().take(MAX_SCALES) {
            ui.add_space(TIGHT);
            ui.push_id(scale.id, |ui| {
                widgets::card(ui, |ui| self.scale(ui, env, scale))
            });
        }
        ui.push_id("findings", |ui| findings(ui, env, dossier));
        widgets::section(ui, "Sources");
        if dossier.sources.is_empty() {
            widgets::muted(ui, "None is stated.");
        }
        dossier
            .sources
            .iter()
            .for_each(|text| _ = ui.add(Label::new(text).wrap().selectable(true)));
        ui.add_space(WIDE);
    }

    fn scale(&mut self, ui: &mut Ui, env: &mut Env<'_>, scale: &ScaleFacts) {
        widgets::right_to_left(ui, |ui| {
            open_button(ui, env, scale.id, &scale.title);
            widgets::rest_of_row(ui, |ui| {
                ui.add(Label::new(widgets::typeset(ui, widgets::strong(&scale.title))).truncate())
            });
        });
        facts(ui, &scale.facts);
        let (count, start) = (
            scale.joints.len(),
            self.starts.get(&scale.id).copied().unwrap_or(0),
        );
        let start = if start < count { start } else { 0 };
        for joint in scale.joints.iter().skip(start).take(PAGE_LENGTH) {
            ui.separator();
            ui.push_id(joint.leader, |ui| self.relationship(ui, env, joint));
        }
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            add_button(ui, env, scale.id, "Add a conversion");
            if count > PAGE_LENGTH {
                widgets::caption(
                    ui,
                    format!(
                        "{} to {} of {count}",
                        start + 1,
                        count.min(start + PAGE_LENGTH)
                    ),
                );
                for (label, next) in [
                    ("Previous", start.checked_sub(PAGE_LENGTH)),
                    (
                        "Next",
                        Some(start + PAGE_LENGTH).filter(|next| *next < count),
                    ),
                ] {
                    if ui.add_enabled(next.is_some(), Button::new(label)).clicked() {
                        self.starts.extend(next.map(|next| (scale.id, next)));
                        self.editors.clear();
                    }
                }
            }
        });
    }

    fn relationship(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        Relationship {
            leader: id,
            is_cast,
            aspects,
        }: &Relationship,
    ) {
        let Some(entry) = env.session.workspace.folder().entry(*id) else {
            return;
        };
        let (editor, name) = (
            self.editors.entry(*id).or_default(),
            env.registry().name_of(entry),
        );
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.horizontal_top(|ui| {
            widgets::column(ui, ui.available_width() - ROW_HEIGHT - GAP, |ui| {
                if editor
                    .show(ui, env, *id, entry, &format!("Factor of {name}"))
                    .is_none()
                {
                    widgets::label(ui, &name);
                    match entry.function() {
                        Ok(function) => widgets::formula(ui, function, 14.0),
                        Err(error) => widgets::complaint(ui, &error.to_string()),
                    }
                }
            });
            open_button(ui, env, *id, &name);
        });
        editor.following.show(ui, env, *id, entry);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            if let Some(confirmation) = env.audited().and_then(|own| own.report.confirmation(*id)) {
                controls::confirmation_badge(ui, confirmation);
            }
            match (is_cast, aspects.join(", ")) {
                (true, aspects) => widgets::aside(
                    ui,
                    format!("A cast, made only when it is asked for: {aspects}"),
                ),
                (false, aspects) if !aspects.is_empty() => {
                    widgets::aside(ui, format!("As {aspects}"))
                }
                (false, _) => {}
            }
        });
    }
}

fn labels(ui: &mut Ui, env: &mut Env<'_>, id: EntryId, entry: &Entry) {
    let width = ui.available_width() - ROW_HEIGHT - 2.0 * GAP;
    ui.horizontal_top(|ui| {
        for (field, name, share) in [
            (Field::Name, "Name of the unit", 0.68),
            (Field::Symbol, "Symbol of the unit", 0.32),
        ] {
            let mut text = entry.text(field).to_owned();
            let response = widgets::column(ui, width * share, |ui| {
                live_text(ui, env, &mut text, |text| {
                    widgets::text_edit(text, field.label()).font(bold(17.0))
                })
            });
            if response.accessible_name(name).changed() {
                let edit = Box::new(Edit::Set {
                    id,
                    field,
                    value: Value::text(text),
                });
                env.edit(Edit::Typed { id, field, edit });
            }
        }
        open_button(ui, env, id, "the reference");
    });
}

fn facts(ui: &mut Ui, facts: &[(&str, String)]) {
    widgets::facts(
        ui,
        facts.iter().map(|(label, text)| (*label, text.as_str())),
    );
}

fn findings(ui: &mut Ui, env: &mut Env<'_>, dossier: &Dossier) {
    const MAX_SEARCHED: usize = 400;
    let mut seen = FxHashSet::default();
    let about = dossier
        .entries
        .iter()
        .take(MAX_SEARCHED)
        .flat_map(|&id| env.findings_about(id));
    let mut findings: Vec<_> = about.filter(|own| seen.insert(own.key())).collect();
    findings.arrange_by_key(|own| own.rule.severity);
    widgets::section(ui, "Problems");
    if findings.is_empty() {
        widgets::muted(ui, "None was found.");
    }
    for finding in findings.iter().take(MAX_FINDINGS) {
        ui.push_id(finding.key(), |ui| {
            controls::finding_notice(ui, env, finding)
        });
    }
    if findings.len() > MAX_FINDINGS {
        widgets::muted(
            ui,
            format!(
                "And {} more, under Problems.",
                findings.len() - MAX_FINDINGS
            ),
        );
    }
}

fn open_button(ui: &mut Ui, env: &mut Env<'_>, id: EntryId, name: &str) {
    if widgets::icon_button(
        ui,
        Icon::SlidersHorizontal,
        &format!("All fields of {name}"),
    )
    .clicked()
    {
        env.select(id);
    }
}

/// Adds what is built on an entry, and opens its form.
fn add_button(ui: &mut Ui, env: &mut Env<'_>, on: EntryId, label: &str) {
    if widgets::clicked_once(&widgets::button(ui, Icon::Plus, label)) {
        env.select(on);
        env.act(Action::BuildOn);
    }
}
