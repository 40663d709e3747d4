//! A path that can always be typed, because not every desktop has a file chooser.

use std::path::{Path, PathBuf};
use std::task::Poll;

use eframe::egui::{Response, Ui};
use rfd::{AsyncFileDialog, FileHandle};

use crate::check::Severity;
use crate::ui::background::{Task, Workers};
use crate::ui::{desktop, widgets};

const BROWSE_WIDTH: f32 = 96.0;

/// A typed path, with a button for the system's chooser.
#[derive(Default)]
pub struct PathField {
    text: String,
    browsing: Option<Task<Browsed>>,
    lacks_chooser: bool,
}

enum Browsed {
    Chosen(PathBuf),
    Cancelled,
    NoChooser,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PathKind {
    Folder,
    ExistingFile,
    NewFile,
}

pub struct PathResponse {
    pub field: Response,
    /// Whether the chooser has just given a path.
    pub was_chosen: bool,
}

impl PathField {
    pub fn set(&mut self, path: &Path) {
        self.text = path.display().to_string();
    }

    /// The path without the quotes that a file manager adds, and with `~` for the home folder.
    pub fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        let in_home = if text == "~" {
            Some("")
        } else {
            text.strip_prefix("~/")
        };
        in_home
            .and_then(|rest| Some(std::env::home_dir()?.join(rest)))
            .unwrap_or_else(|| text.into())
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        workers: &Workers,
        name: &str,
        hint: &str,
        kind: PathKind,
    ) -> PathResponse {
        let was_chosen = self.take_choice();
        let caption = widgets::caption(ui, name);
        let row = ui.horizontal(|ui| {
            let width = ui.available_width() - BROWSE_WIDTH;
            let field = ui.add(widgets::text_edit(&mut self.text, hint).desired_width(width));
            let browse = ui
                .button("Browse…")
                .accessible_name(format!("Browse for {}", name.to_lowercase()));
            if browse.clicked() && self.browsing.is_none() {
                self.browsing = Some(browse_from(workers, &self.path(), name, kind));
            }
            field.labelled_by(caption.id)
        });
        if self.lacks_chooser {
            widgets::message(
                ui,
                Severity::Note,
                "This desktop has no file chooser. Type the path, or install xdg-desktop-portal or zenity.",
            );
        }
        PathResponse {
            field: row.inner,
            was_chosen,
        }
    }

    pub fn focus(&self, ui: &Ui, field: &Response) {
        widgets::focus_and_select(ui, field.id, &self.text);
    }

    fn take_choice(&mut self) -> bool {
        let Some(Poll::Ready(result)) = self.browsing.as_ref().map(Task::poll) else {
            return false;
        };
        self.browsing = None;
        self.lacks_chooser = matches!(result, Ok(Browsed::NoChooser));
        let Ok(Browsed::Chosen(path)) = result else {
            return false;
        };
        self.set(&path);
        true
    }
}

fn browse_from(workers: &Workers, path: &Path, title: &str, kind: PathKind) -> Task<Browsed> {
    let folder = path
        .ancestors()
        .find(|folder| folder.is_dir())
        .unwrap_or(Path::new("."));
    let chooser = AsyncFileDialog::new()
        .set_title(title)
        .set_directory(folder);
    match kind {
        PathKind::Folder => wait_for(workers, chooser.pick_folder()),
        PathKind::ExistingFile => wait_for(workers, chooser.pick_file()),
        PathKind::NewFile => {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            wait_for(workers, chooser.set_file_name(name).save_file())
        }
    }
}

fn wait_for(
    workers: &Workers,
    choice: impl Future<Output = Option<FileHandle>> + Send + 'static,
) -> Task<Browsed> {
    // rfd answers alike whether the user cancelled or it had nothing to show.
    workers.spawn(|_| match pollster::block_on(choice) {
        Some(file) => Browsed::Chosen(file.into()),
        None if desktop::has_file_chooser() => Browsed::Cancelled,
        None => Browsed::NoChooser,
    })
}

/// Where a new file or folder is proposed.
pub fn in_documents(name: &str) -> PathBuf {
    match directories::UserDirs::new() {
        Some(folders) => folders
            .document_dir()
            .unwrap_or(folders.home_dir())
            .join(name),
        None => name.into(),
    }
}
