//! Exporting a review for others to read or apply.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use eframe::egui::{self, Ui};

use super::compared::Compared;
use crate::check::Severity;
use crate::review::export::{self, Format, Submission};
use crate::review::{Contribution, Review};
use crate::store::own_file::write_atomically;
use crate::store::{StoreError, Upstream};
use crate::ui::background::Computed;
use crate::ui::command::{Command, PathPurpose, Prompt};
use crate::ui::env::Env;
use crate::ui::widgets::{self, Icon};
use crate::{counted, printable};

struct Export {
    format: Format,
    label: &'static str,
    file_name: &'static str,
    purpose: &'static str,
}

const EXPORTS: [Export; 3] = [
    Export {
        format: Format::Markdown,
        label: "Export Markdown…",
        file_name: "review.md",
        purpose: "For the description of a pull request.",
    },
    Export {
        format: Format::Html,
        label: "Export HTML…",
        file_name: "review.html",
        purpose: "One self-contained page, to read or print.",
    },
    Export {
        format: Format::Patch,
        label: "Export patch…",
        file_name: "registry.patch",
        purpose: "The change itself, for git apply.",
    },
];

#[derive(Default)]
pub struct SubmitTab {
    /// By the review's address and the keys of the changes that are withheld.
    contribution: Computed<(usize, Vec<String>), Result<Arc<Contribution>, StoreError>>,
}

/// What is exported.
#[derive(Clone)]
struct Parcel {
    compared: Arc<Compared>,
    /// Set if the comparison is with the upstream.
    contribution: Option<Arc<Contribution>>,
}

impl SubmitTab {
    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, compared: &Arc<Compared>) {
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.set_max_width(ui.available_width().min(680.0));
                // What comes and goes here must not take the keyboard from the fields below.
                let parcel = ui
                    .push_id("parcel", |ui| self.parcel(ui, env, compared))
                    .inner;
                author_and_description(ui, env.submission());
                for export in &EXPORTS {
                    ui.horizontal(|ui| {
                        let button =
                            |ui: &mut Ui| widgets::button(ui, Icon::FileOutput, export.label);
                        let button = widgets::column(ui, 180.0, |ui| {
                            ui.add_enabled_ui(parcel.is_some(), button).inner
                        });
                        if let Some(parcel) = parcel.as_ref().filter(|_| button.clicked()) {
                            let purpose = export.writing(parcel.clone(), env.submission().clone());
                            env.send(Command::Ask(Prompt::Path(purpose)));
                        }
                        ui.weak(export.purpose);
                    });
                }
            });
    }

    /// Says what would be exported. None while there is nothing.
    fn parcel(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        compared: &Arc<Compared>,
    ) -> Option<Parcel> {
        let contribution = match &compared.upstream {
            Some(upstream) => Some(self.contribution(ui, env, compared, upstream)?),
            None => None,
        };
        let parcel = Parcel {
            compared: compared.clone(),
            contribution,
        };
        if parcel.review().errors_added() > 0 {
            let errors = counted(parcel.review().errors_added(), "error");
            let text =
                format!("This change introduces {errors}. See the Findings tab, or the report");
            widgets::message(ui, Severity::Warning, &text);
        }
        Some(parcel)
    }

    fn contribution(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        compared: &Arc<Compared>,
        upstream: &Upstream,
    ) -> Option<Arc<Contribution>> {
        ui.horizontal_wrapped(|ui| {
            ui.label("The changes that are ticked under Changes are submitted.");
            for (label, is_withheld) in [("Tick all", false), ("Tick none", true)] {
                if ui.button(label).clicked() {
                    let submission = Arc::make_mut(env.submission());
                    compared
                        .change_keys
                        .iter()
                        .for_each(|key| submission.withhold(key, is_withheld));
                }
            }
        });
        let submission = env.submission().clone();
        let withheld = submission
            .remarks
            .keys()
            .filter(|key| submission.is_withheld(key))
            .cloned()
            .collect();
        let latest = self.contribution.get(
            env.workers,
            (Arc::as_ptr(compared).addr(), withheld),
            || {
                let (compared, upstream) = (compared.clone(), upstream.clone());
                move |progress: &_| {
                    Contribution::new(&upstream, &compared.review, &submission, progress)
                        .map(Arc::new)
                }
            },
        );
        if let Some(progress) = self.contribution.progress() {
            ui.horizontal(|ui| {
                widgets::progress(ui, "Putting them into the upstream's layout", progress)
            });
            return None;
        }
        match latest.as_deref()? {
            Ok(contribution) => {
                describe(ui, &contribution.review, upstream).then(|| contribution.clone())
            }
            Err(error) => {
                widgets::message(ui, Severity::Error, &error.to_string());
                None
            }
        }
    }
}

/// Returns whether anything is submitted.
fn describe(ui: &mut Ui, review: &Review, upstream: &Upstream) -> bool {
    const MAX_LISTED: usize = 5;
    let paths: Vec<_> = review
        .files
        .iter()
        .take(MAX_LISTED)
        .map(|file| format!("{}{}", upstream.place, file.path))
        .collect();
    if paths.is_empty() {
        ui.label(widgets::strong("Nothing is submitted."));
    } else {
        let (changes, layout) = (
            counted(review.changes.len(), "change"),
            upstream.snapshot.layout(),
        );
        ui.label(widgets::strong(format!(
            "With what they depend on, that is {changes} in the {layout}."
        )));
        let more = if review.files.len() > MAX_LISTED {
            " and more"
        } else {
            ""
        };
        widgets::muted(ui, printable(&format!("In {}{more}.", paths.join(", "))));
    }
    if !review.left_out.is_empty() {
        widgets::notice(
            ui,
            Severity::Note,
            "Not all of it goes out as you have it.",
            |ui| {
                for text in review.left_out.iter().take(MAX_LISTED) {
                    widgets::muted(ui, printable(&format!("{text}.")));
                }
                if review.left_out.len() > MAX_LISTED {
                    widgets::muted(
                        ui,
                        format!(
                            "And {} more, which the report lists.",
                            review.left_out.len() - MAX_LISTED
                        ),
                    );
                }
            },
        );
    }
    !paths.is_empty()
}

impl Parcel {
    fn review(&self) -> &Review {
        self.contribution
            .as_ref()
            .map_or(&self.compared.review, |own| &own.review)
    }

    fn render(&self, format: Format, submission: &Submission) -> Vec<u8> {
        let carried = self
            .contribution
            .as_ref()
            .map(|own| own.carry_remarks(&self.compared.review, submission));
        export::render(
            self.review(),
            format,
            carried.as_ref().unwrap_or(submission),
        )
    }
}

fn author_and_description(ui: &mut Ui, submission: &mut Arc<Submission>) {
    let mut author = submission.author.clone();
    if widgets::captioned_field(ui, "Author", &mut author, "").changed() {
        Arc::make_mut(submission).author = author;
    }
    let caption = widgets::caption(ui, "Description");
    let mut description = submission.description.clone();
    let area = widgets::text_area(
        &mut description,
        "What the change is for, and what it rests on",
        5,
    );
    if ui.add(area).labelled_by(caption.id).changed() {
        Arc::make_mut(submission).description = description;
    }
}

impl Export {
    fn writing(&self, parcel: Parcel, submission: Arc<Submission>) -> PathPurpose {
        let format = self.format;
        let write = move |path: &Path, _: &_| {
            let bytes = parcel.render(format, &submission);
            write_atomically(path, |file| file.write_all(&bytes))
                .map_err(|error| error.to_string())?;
            let exported = format!("Exported {}", path.display());
            let warnings = match format {
                Format::Patch => export::patch_warnings(parcel.review()),
                _ => Vec::new(),
            };
            Ok(Command::Tell(match warnings.first() {
                Some(first) => format!("{exported}, but {first}."),
                None => format!("{exported}."),
            }))
        };
        PathPurpose::Write {
            title: "Export the review",
            name: self.file_name.into(),
            write: Box::new(write),
        }
    }
}
