//! Choosing what a review compares.

use std::mem::discriminant;
use std::path::{Path, PathBuf};

use eframe::egui::{Label, RichText, Ui};

use crate::printable;
use crate::review::git::{Commit, Repository};
use crate::review::{Age, Both};
use crate::store::UpstreamSource;
use crate::ui::action::Action;
use crate::ui::background::Computed;
use crate::ui::command::{Comparison, MergeSource};
use crate::ui::controls::{PathField, PathKind};
use crate::ui::env::Env;
use crate::ui::theme::GAP;
use crate::ui::widgets::{self, Icon};

#[derive(Default)]
pub struct Chooser {
    pub comparison: Comparison,
    /// Raised to compare again, though nothing that this window knows of has changed.
    pub attempt: u64,
    folders: Both<PathField>,
    revisions: RevisionChoice,
    /// Where an update is taken from. None until it is filled with the upstream's last place.
    source: Option<PathField>,
}

#[derive(Default)]
struct RevisionChoice {
    typed: String,
    /// By the registry's folder and the attempt.
    log: Computed<(PathBuf, u64), Log>,
}

#[derive(Default)]
struct Log {
    /// The branches that the open one may have started from.
    bases: Vec<String>,
    commits: Vec<Commit>,
}

impl Log {
    const MAX_BASES: usize = 6;

    fn of(root: &Path) -> Self {
        let Ok(repository) = Repository::around(root) else {
            return Self::default();
        };
        let mut bases = repository.bases().unwrap_or_default();
        bases.truncate(Self::MAX_BASES);
        Self {
            bases,
            commits: repository.log().unwrap_or_default(),
        }
    }

    /// Each revision as git names it, and as it is shown.
    fn choices(&self) -> impl Iterator<Item = (String, String)> {
        let head = ("HEAD".into(), "The last commit (HEAD)".into());
        let base = |name| {
            (
                format!("{name}..."),
                format!("Where this branch left {name}"),
            )
        };
        let commit = |Commit { id, date, subject }: &Commit| {
            (id.clone(), format!("{id}  {date}  {subject}"))
        };
        let bases = self.bases.iter().map(base);
        [head]
            .into_iter()
            .chain(bases)
            .chain(self.commits.iter().map(commit))
    }
}

impl Chooser {
    pub fn set(&mut self, comparison: Comparison) {
        (self.comparison, self.source) = (comparison, None);
        self.attempt += 1;
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>) {
        let title = match self.comparison {
            Comparison::Merge(MergeSource::Disk) => "Merge",
            Comparison::Merge(MergeSource::Upstream(_)) => "Update",
            _ => "Review",
        };
        widgets::title_bar(ui, title, |ui| self.kinds(ui));
        match &mut self.comparison {
            Comparison::Git(revision) => self.revisions.show(ui, env, self.attempt, revision),
            Comparison::Folders(paths) => folders(ui, env, &mut self.folders, paths),
            Comparison::Upstream => upstream(ui, env),
            Comparison::Merge(MergeSource::Disk) => {
                widgets::muted(ui, "What the change on disk brings to your version.");
            }
            Comparison::Merge(MergeSource::Upstream(source)) => {
                update_source(ui, env, &mut self.source, source)
            }
            Comparison::Import(import) => {
                widgets::muted(ui, format!("What importing {} would change.", import.name));
            }
            Comparison::Unsaved => {}
        }
    }

    fn kinds(&mut self, ui: &mut Ui) {
        if widgets::icon_button(ui, Icon::RefreshCw, "Compare again").clicked() {
            self.attempt += 1;
        }
        for (label, comparison) in [
            ("Folders", Comparison::of_folders()),
            ("Git revision", Comparison::with_head()),
            ("Upstream", Comparison::Upstream),
            ("Unsaved edits", Comparison::Unsaved),
        ] {
            let is_chosen = discriminant(&comparison) == discriminant(&self.comparison);
            if ui.selectable_label(is_chosen, label).clicked() {
                self.comparison = comparison;
            }
        }
    }
}

impl RevisionChoice {
    fn show(&mut self, ui: &mut Ui, env: &Env<'_>, attempt: u64, revision: &mut String) {
        let root = env
            .session
            .workspace
            .root()
            .map(PathBuf::from)
            .unwrap_or_default();
        let log = self.log.get(env.workers, (root.clone(), attempt), || {
            move |_: &_| Log::of(&root)
        });
        let log = log.unwrap_or_default();
        let current = log.choices().find(|(name, _)| name == revision);
        let current = current.map_or_else(|| revision.clone(), |(_, label)| label);
        ui.horizontal(|ui| {
            widgets::combo_box(ui, "Revision", &current, ui.available_width() * 0.6, |ui| {
                for (name, label) in log.choices() {
                    widgets::choice(ui, revision, name, &label);
                }
            });
            let field = widgets::field(
                ui,
                "Other revision",
                &mut self.typed,
                "or a tag, a branch, or main...",
            );
            if widgets::was_submitted(ui, &field) && !self.typed.trim().is_empty() {
                *revision = self.typed.trim().into();
            }
        });
    }
}

fn folders(ui: &mut Ui, env: &Env<'_>, fields: &mut Both<PathField>, paths: &mut Both<PathBuf>) {
    let width = ((ui.available_width() - GAP) / 2.0).floor();
    let hint = "Empty for the open registry";
    ui.horizontal_top(|ui| {
        for (age, name) in [(Age::Old, "Old folder"), (Age::New, "New folder")] {
            let response = widgets::column(ui, width, |ui| {
                fields[age].show(ui, env.workers, name, hint, PathKind::Folder)
            });
            if env.wants_focus && age == Age::Old {
                response.field.request_focus();
            }
            // A path that is still being typed is not compared yet.
            if response.was_chosen || !response.field.has_focus() {
                paths[age] = fields[age].path();
            }
        }
    });
}

fn upstream(ui: &mut Ui, env: &mut Env<'_>) {
    let Some(upstream) = env.session.upstream() else {
        return;
    };
    widgets::right_to_left(ui, |ui| {
        if ui.button(Action::Update.label()).clicked() {
            env.act(Action::Update);
        }
        let text = printable(&format!(
            "Your changes to {}, as it was when you last took it.",
            upstream.source
        ));
        widgets::rest_of_row(ui, |ui| {
            ui.add(Label::new(RichText::new(text).weak()).truncate())
        });
    });
}

fn update_source(
    ui: &mut Ui,
    env: &Env<'_>,
    field: &mut Option<PathField>,
    chosen: &mut Option<UpstreamSource>,
) {
    let Some(known) = env.session.upstream() else {
        return;
    };
    let field = field.get_or_insert_with(|| {
        let mut field = PathField::default();
        if let UpstreamSource::Folder(path) = chosen.as_ref().unwrap_or(&known.source) {
            field.set(path);
        }
        field
    });
    let response = field.show(
        ui,
        env.workers,
        "Update from",
        "Empty for the built-in registry",
        PathKind::Folder,
    );
    // A path that is still being typed is not read yet.
    if response.was_chosen || response.field.lost_focus() {
        let path = Some(field.path()).filter(|path| !path.as_os_str().is_empty());
        *chosen = Some(path.map_or(UpstreamSource::BuiltIn, UpstreamSource::Folder));
    }
}
