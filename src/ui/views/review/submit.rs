//! Exporting a review for others to read or apply.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use eframe::egui::{self, Ui};

use super::compared::Compared;
use crate::check::Severity;
use crate::counted;
use crate::review::export::{self, Format, Submission};
use crate::store::own_file::write_atomically;
use crate::ui::command::{Command, PathPurpose, Prompt};
use crate::ui::env::Env;
use crate::ui::widgets::{self, Icon};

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

pub fn show(ui: &mut Ui, env: &mut Env<'_>, compared: &Arc<Compared>) {
    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| {
            ui.set_max_width(ui.available_width().min(680.0));
            if compared.errors_added > 0 {
                let errors = counted(compared.errors_added, "error");
                let text = format!(
                    "This change introduces {errors}. The Findings tab lists them, and so will the \
                 report"
                );
                widgets::message(ui, Severity::Warning, &text);
            }
            author_and_description(ui, env.submission());
            for export in &EXPORTS {
                ui.horizontal(|ui| {
                    let button = |ui: &mut Ui| widgets::button(ui, Icon::FileOutput, export.label);
                    if widgets::column(ui, 180.0, button).clicked() {
                        let purpose = export.writing(compared.clone(), env.submission().clone());
                        env.send(Command::Ask(Prompt::Path(purpose)));
                    }
                    ui.weak(export.purpose);
                });
            }
        });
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
    fn writing(&self, compared: Arc<Compared>, submission: Arc<Submission>) -> PathPurpose {
        let format = self.format;
        let write = move |path: &Path, _: &_| {
            let bytes = export::render(&compared.review, format, &submission);
            write_atomically(path, |file| file.write_all(&bytes))
                .map_err(|error| error.to_string())?;
            let exported = format!("Exported {}", path.display());
            let warnings = match format {
                Format::Patch => export::patch_warnings(&compared.review),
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
