//! The Review view: what a change means, riskiest first, and handing it in.

mod changes;
mod chooser;
mod compared;
mod details;
mod lists;
mod submit;

use std::sync::Arc;

use compared::{Compared, ComparisonError, OpenRegistry};
use eframe::egui::{Button, RichText, Ui};

use crate::check::Severity;
use crate::edit::Edit;
use crate::review::{Both, Review, Verdict};
use crate::ui::background::Computed;
use crate::ui::command::{Comparison, ProposedImport};
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::theme::palette;
use crate::ui::widgets::{self, Icon};
use crate::{counted, printable};

#[derive(Default)]
pub struct ReviewView {
    chooser: chooser::Chooser,
    compared: Computed<ReviewKey, Result<Arc<Compared>, ComparisonError>>,
    tab: Tab,

    changes: changes::ChangeList,
}

#[derive(PartialEq)]
struct ReviewKey {
    generation: Generation,
    revision: u64,
    attempt: u64,
    comparison: Comparison,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Changes,
    Routes,
    Findings,
    Files,
    Submit,
}

impl ReviewView {
    pub fn compare(&mut self, comparison: Comparison) {
        self.chooser.comparison = comparison;
        self.chooser.attempt += 1;
        self.tab = Tab::Changes;
        // A filter left over from another comparison could hide the very change to look at.
        self.changes = changes::ChangeList::default();
    }

    pub fn leave_disk_comparison(&mut self) {
        if self.chooser.comparison == Comparison::Disk {
            self.compare(Comparison::Unsaved);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        self.chooser.show(ui, env);
        let comparison = &self.chooser.comparison;
        if *comparison == Comparison::of_folders() {
            let advice = "Nothing is changed by comparing.";
            return widgets::empty_state(
                ui,
                Icon::GitCompare,
                "Choose what to compare",
                advice,
                |_| {},
            );
        }
        let key = ReviewKey {
            generation: env.generation(),
            revision: env.session.workspace.revision(),
            attempt: self.chooser.attempt,
            comparison: comparison.clone(),
        };
        let latest = self.compared.get(env.workers, key, || {
            let (open, comparison) = (OpenRegistry::of(env.session), comparison.clone());
            move |progress: &_| open.compare(comparison, progress)
        });
        match latest.as_deref() {
            Some(Ok(compared)) if compared.comparison == *comparison => {
                self.review(ui, env, compared)
            }
            Some(Err(error)) if self.compared.is_current() => {
                widgets::message(ui, Severity::Warning, &error.to_string())
            }
            _ => self.waiting(ui),
        }
    }

    fn waiting(&mut self, ui: &mut Ui) {
        let Some(progress) = self.compared.progress().cloned() else {
            widgets::muted(ui, "The comparison was cancelled.");
            return;
        };
        ui.horizontal(|ui| {
            widgets::progress(ui, "Comparing", &progress);
            if ui.button("Cancel").clicked() {
                self.compared.give_up();
            }
        });
    }

    fn review(&mut self, ui: &mut Ui, env: &mut Env<'_>, compared: &Arc<Compared>) {
        let review = &compared.review;
        let has_news = review.findings.count() + review.files.len() + compared.alerts.len() > 0;
        if !review.has_differences() && !has_news {
            let Both { old, new } = &review.names;
            let advice = format!("From {old} to {new}, no entry and no file differs.");
            return widgets::empty_state(ui, Icon::CircleCheck, "No changes", &advice, |_| {});
        }
        summary(ui, compared);
        if let Comparison::Import(import) = &compared.comparison {
            self.import_notice(ui, env, import);
        }

        ui.horizontal(|ui| self.tabs(ui, review));
        ui.separator();
        match self.tab {
            Tab::Changes if review.changes.is_empty() => {
                widgets::muted(ui, "No entry was added, removed or changed.");
                if review.files.is_empty() {
                    lists::findings(ui, review);
                } else {
                    lists::files(ui, review);
                }
            }
            Tab::Changes => self
                .changes
                .show(ui, env, compared, self.compared.is_current()),
            Tab::Routes => lists::routes(ui, review),
            Tab::Findings => lists::findings(ui, review),
            Tab::Files => lists::files(ui, review),
            Tab::Submit => submit::show(ui, env, compared),
        }
    }

    fn import_notice(&mut self, ui: &mut Ui, env: &mut Env<'_>, import: &ProposedImport) {
        if import.revision != env.session.workspace.revision() {
            let text = "The registry was edited after this file was read. Take changes singly, or \
                import it again.";
            return widgets::message(ui, Severity::Note, text);
        }
        widgets::notice(ui, Severity::Note, "Nothing has been imported yet.", |ui| {
            const MAX_NOTES: usize = 5;
            for note in import.notes.iter().take(MAX_NOTES) {
                widgets::muted(ui, widgets::capitalised(&format!("{note}.")));
            }
            if import.notes.len() > MAX_NOTES {
                widgets::muted(ui, format!("And {} more.", import.notes.len() - MAX_NOTES));
            }
            if widgets::primary_button(ui, "Apply all").clicked() {
                env.edit(Edit::several(
                    "import",
                    [Edit::Replace(import.proposed.folder.detached())],
                ));
                self.compare(Comparison::Unsaved);
            }
        });
    }

    fn tabs(&mut self, ui: &mut Ui, review: &Review) {
        for (tab, label, count) in [
            (Tab::Changes, "Changes", review.changes.len()),
            (Tab::Routes, "Routes", review.routes.len()),
            (Tab::Findings, "Findings", review.findings.count()),
            (Tab::Files, "Files", review.files.len()),
        ] {
            let count = RichText::new(count.to_string()).small().weak();
            if ui
                .add(Button::selectable(self.tab == tab, (label, count)))
                .accessible_name(label)
                .clicked()
            {
                self.tab = tab;
            }
        }
        ui.selectable_value(&mut self.tab, Tab::Submit, "Submit");
    }
}

fn summary(ui: &mut Ui, compared: &Compared) {
    ui.horizontal_wrapped(|ui| {
        ui.label(widgets::strong(&compared.summary));
        let review = &compared.review;
        if let (Some(verdict), Some(sentence)) = (review.verdict, review.verdict_sentence()) {
            let colours = palette(ui);
            let colour = match verdict {
                Verdict::Major => colours.error,
                Verdict::Minor => colours.accent,
                Verdict::Patch => colours.muted,
            };
            let label = format!("{} change", verdict.word());
            widgets::badge(ui, &label, colour).on_hover_text(sentence);
        }
        if compared.errors_added > 0 {
            let text = format!("introduces {}", counted(compared.errors_added, "error"));
            widgets::badge(ui, &text, palette(ui).error);
        }
    });
    const MAX_ALERTS: usize = 3;
    for alert in compared.alerts.iter().take(MAX_ALERTS) {
        widgets::notice(ui, Severity::Warning, &printable(alert), |_| {});
    }
    if compared.alerts.len() > MAX_ALERTS {
        let more = counted(compared.alerts.len() - MAX_ALERTS, "further warning");
        widgets::muted(ui, format!("{more}: see Files, or an exported report."));
    }
}
