//! The Review view: what a change means, riskiest first, and handing it in.

mod changes;
mod chooser;
mod compared;
mod details;
mod lists;
mod merge;
mod submit;

use std::sync::Arc;

use compared::{Compared, ComparisonError, OpenRegistry, ProposedMerge};
use eframe::egui::{Button, RichText, Ui};

use crate::check::Severity;
use crate::edit::Edit;
use crate::review::{Both, Verdict};
use crate::store::merge::Decisions;
use crate::ui::action::Action;
use crate::ui::background::Computed;
use crate::ui::command::{Comparison, MergeSource, ProposedImport};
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
    merge: merge::MergeState,
    /// An update that has not been applied, which the user may leave and come back to.
    update: Option<(Comparison, Decisions)>,
    submit: submit::SubmitTab,
}

#[derive(PartialEq)]
struct ReviewKey {
    generation: Generation,
    revision: u64,
    attempt: u64,
    comparison: Comparison,
    decisions: Decisions,
    on_disk: Option<uuid::Uuid>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Conflicts,
    OwnEntries,
    Changes,
    Routes,
    Findings,
    Files,
    Submit,
}

impl ReviewView {
    pub fn compare(&mut self, comparison: Comparison) {
        let is_update = comparison == Comparison::Merge(MergeSource::Upstream(None));
        let resumed = self.update.take_if(|_| is_update);
        let (comparison, decisions) = resumed.unwrap_or((comparison, Decisions::default()));
        self.chooser.set(comparison);
        self.tab = Tab::default();
        self.merge = merge::MergeState::default();
        self.merge.decisions = decisions;
        // A filter left over from another comparison could hide the very change to look at.
        self.changes = changes::ChangeList::default();
    }

    pub fn forget_update(&mut self) {
        self.update = None;
    }

    pub fn leave_merge_with_disk(&mut self) {
        if self.is_merging_with_disk() {
            self.compare(Comparison::Unsaved);
        }
    }

    pub fn is_merging_with_disk(&self) -> bool {
        self.chooser.comparison == Comparison::Merge(MergeSource::Disk)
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
        let needs_upstream = matches!(
            comparison,
            Comparison::Upstream | Comparison::Merge(MergeSource::Upstream(_))
        );
        if needs_upstream && env.session.workspace.folder().upstream_file().is_none() {
            return no_upstream(ui, env);
        }
        if matches!(comparison, Comparison::Merge(MergeSource::Upstream(_))) {
            self.update = Some((comparison.clone(), self.merge.decisions.clone()));
        }
        let key = ReviewKey {
            decisions: self.merge.decisions.clone(),
            on_disk: env.session.on_disk.as_ref().map(|change| change.serial),
            generation: env.generation(),
            revision: env.session.workspace.revision(),
            attempt: self.chooser.attempt,
            comparison: comparison.clone(),
        };
        let latest = self.compared.get(env.workers, key, || {
            let (open, comparison) = (OpenRegistry::of(env.session), comparison.clone());
            let decisions = self.merge.decisions.clone();
            move |progress: &_| open.compare(comparison, decisions, progress)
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
        let preview = compared.merge.as_ref().map(|own| &own.preview);
        let has_conflicts = preview.is_some_and(|own| !own.conflicts.is_empty());
        let has_notes = preview.is_some_and(|own| !own.notes.is_empty());
        if !review.has_differences() && !has_news && !has_conflicts && !has_notes {
            if let Some(merge) = &compared.merge {
                return self.nothing_to_merge(ui, env, merge);
            }
            let Both { old, new } = &review.names;
            let advice = format!("From {old} to {new}, no entry and no file differs.");
            return widgets::empty_state(ui, Icon::CircleCheck, "No changes", &advice, |_| {});
        }
        // While conflicts are all that there is, a summary would say that nothing differs.
        if review.has_differences() || !has_conflicts {
            summary(ui, compared);
        }
        if let Comparison::Import(import) = &compared.comparison {
            self.import_notice(ui, env, import);
        }

        if let Some(merge) = &compared.merge {
            self.merge.bar(ui, env, merge, self.compared.is_current());
        }
        let tabs = tabs(compared);
        // The chosen tab may be one that only another comparison has.
        let (shown, ..) = *tabs
            .iter()
            .find(|(tab, ..)| *tab == self.tab)
            .unwrap_or(&tabs[0]);
        ui.horizontal_wrapped(|ui| self.tab_bar(ui, &tabs, shown));
        ui.separator();
        match shown {
            Tab::Conflicts | Tab::OwnEntries => match &compared.merge {
                Some(merge) if shown == Tab::Conflicts => {
                    self.merge.conflicts(ui, &merge.preview.conflicts)
                }
                Some(merge) => merge::own_entries(ui, merge),
                None => {}
            },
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
            Tab::Submit => self.submit.show(ui, env, compared),
        }
    }

    /// Their changes may all be here already, and are still to be marked as taken.
    fn nothing_to_merge(&self, ui: &mut Ui, env: &mut Env<'_>, merge: &ProposedMerge) {
        let is_taken = merge.on_disk.is_none() && merge.is_same_upstream;
        if is_taken {
            let advice = "It has not changed since you last took it.";
            widgets::empty_state(
                ui,
                Icon::CircleCheck,
                "Up to date with the upstream",
                advice,
                |_| {},
            );
        } else {
            ui.label(widgets::strong(
                "Your version has all of their changes already.",
            ));
            self.merge.bar(ui, env, merge, self.compared.is_current());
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
                    [Edit::Replace(import.proposed.folder.clone())],
                ));
                self.compare(Comparison::Unsaved);
            }
        });
    }

    fn tab_bar(&mut self, ui: &mut Ui, tabs: &[(Tab, &str, Option<usize>)], shown: Tab) {
        for &(tab, label, count) in tabs {
            let button = match count {
                Some(count) => Button::selectable(
                    shown == tab,
                    (label, RichText::new(count.to_string()).small().weak()),
                ),
                None => Button::selectable(shown == tab, label),
            };
            if ui.add(button).accessible_name(label).clicked() {
                self.tab = tab;
            }
        }
    }
}

/// Each with its label, and how many items it has.
fn tabs(compared: &Compared) -> Vec<(Tab, &'static str, Option<usize>)> {
    let (review, mut tabs) = (&compared.review, Vec::new());
    let preview = compared.merge.as_ref().map(|merge| &merge.preview);
    if let Some(count @ 1..) = preview.map(|own| own.conflicts.len()) {
        tabs.push((Tab::Conflicts, "Conflicts", Some(count)));
    }
    tabs.push((Tab::Changes, "Changes", Some(review.changes.len())));
    tabs.extend(preview.map(|own| {
        (
            Tab::OwnEntries,
            "Your units",
            Some(own.notes.len() + own.own_routes.len()),
        )
    }));
    tabs.extend([
        (Tab::Routes, "Routes", Some(review.routes.len())),
        (Tab::Findings, "Findings", Some(review.findings.count())),
        (Tab::Files, "Files", Some(review.files.len())),
    ]);
    tabs.extend(preview.is_none().then_some((Tab::Submit, "Submit", None)));
    tabs
}

fn no_upstream(ui: &mut Ui, env: &mut Env<'_>) {
    let (advice, action) = match env.session.workspace.root() {
        Some(_) => (
            "An upstream is the registry that this one was copied from. With one, you can see what \
             is local, submit that, and take its later changes.",
            Action::ChooseUpstream,
        ),
        None => (
            "Start a registry of your own from this one, or from any other.",
            Action::NewRegistry,
        ),
    };
    widgets::empty_state(
        ui,
        Icon::GitFork,
        "This registry has no upstream",
        advice,
        |ui| {
            if ui.button(action.label()).clicked() {
                env.act(action);
            }
        },
    );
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
