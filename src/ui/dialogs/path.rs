//! Asking for a file or folder.

use std::path::{Path, PathBuf};

use eframe::egui::Ui;

use super::footer::{self, Reply};
use crate::check::Severity;
use crate::store::folder_of;
use crate::ui::command::{Command, PathPurpose};
use crate::ui::controls::{PathField, PathKind, in_documents};
use crate::ui::desktop;
use crate::ui::env::Env;
use crate::ui::theme::palette;
use crate::ui::widgets::{self, Icon, ListRow};

const MAX_RECENT: usize = 5;

pub struct PathDialog {
    purpose: PathPurpose,
    field: PathField,
    error: Option<String>,
    has_been_shown: bool,
    /// The existing file that the user has been told would be replaced.
    warned_of: Option<PathBuf>,
}

impl PathDialog {
    pub fn new(purpose: PathPurpose) -> Box<Self> {
        let mut field = PathField::default();
        field.set(&proposal(&purpose));
        Box::new(Self {
            purpose,
            field,
            error: None,
            has_been_shown: false,
            warned_of: None,
        })
    }

    pub fn again(purpose: PathPurpose, path: &Path, error: String) -> Box<Self> {
        let mut dialog = Self::new(purpose);
        dialog.field.set(path);
        dialog.error = Some(error);
        dialog
    }

    pub fn show(mut self: Box<Self>, ui: &mut Ui, env: &mut Env<'_>) -> Option<Box<Self>> {
        let (kind, (title, verb)) = (kind(&self.purpose), title_and_verb(&self.purpose));
        widgets::heading(ui, title);
        if let Some(advice) = advice(&self.purpose) {
            ui.label(advice);
        }
        let name = if kind == PathKind::Folder {
            "Folder"
        } else {
            "File"
        };
        let response = self.field.show(ui, env.workers, name, "Type a path", kind);
        let mut is_submitted = response.was_chosen || widgets::was_submitted(ui, &response.field);
        if !self.has_been_shown {
            self.has_been_shown = !ui.is_sizing_pass();
            self.field.focus(ui, &response.field);
        }
        if let Some(error) = &self.error {
            widgets::message(ui, Severity::Error, error);
        }
        let is_warned = self.warned_of == Some(self.field.path());
        if is_warned {
            widgets::message(ui, Severity::Warning, "This file exists already");
        }
        if matches!(self.purpose, PathPurpose::Open)
            && let Some(recent) = recent_folders(ui, &env.settings.recent)
        {
            self.field.set(recent);
            is_submitted = true;
        }
        let verb = if is_warned { "Replace file" } else { verb };
        let pressed = footer::buttons(ui, &[(Reply::Primary, verb), (Reply::Cancel, "Cancel")]);
        if pressed == Some(Reply::Cancel) {
            return None;
        }
        if pressed.is_none() && !is_submitted {
            return Some(self);
        }
        let path = self.field.path();
        // The system's chooser gives its own warning.
        let may_replace = is_warned || response.was_chosen;
        if path.as_os_str().is_empty() {
            response.field.request_focus();
        } else if kind == PathKind::NewFile && path.exists() && !may_replace {
            self.warned_of = Some(path);
        } else {
            env.send(Command::PathChosen(self.purpose, path));
            return None;
        }
        Some(self)
    }
}

/// Returns the one that was clicked.
fn recent_folders<'a>(ui: &mut Ui, recent: &'a [PathBuf]) -> Option<&'a Path> {
    if recent.is_empty() {
        return None;
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    widgets::caption(ui, "Recent");
    let mut chosen = None;
    for path in recent.iter().take(MAX_RECENT) {
        let text = path.display().to_string();
        if ListRow::new(&text)
            .icon(Icon::Folder, palette(ui).muted)
            .show(ui)
            .clicked()
        {
            chosen = Some(path.as_path());
        }
    }
    chosen
}

fn proposal(purpose: &PathPurpose) -> PathBuf {
    let name = match purpose {
        PathPurpose::Open | PathPurpose::ImportTable(_) | PathPurpose::UnitList => {
            return PathBuf::new();
        }
        PathPurpose::SaveAs { .. } => "my-registry".into(),
        PathPurpose::ExportTable(kind) => format!("{}.xlsx", folder_of(*kind)),
        PathPurpose::Write { name, .. } => name.clone(),
    };
    in_documents(&name)
}

fn kind(purpose: &PathPurpose) -> PathKind {
    match purpose {
        PathPurpose::Open | PathPurpose::SaveAs { .. } => PathKind::Folder,
        PathPurpose::ImportTable(_) | PathPurpose::UnitList => PathKind::ExistingFile,
        PathPurpose::ExportTable(_) | PathPurpose::Write { .. } => PathKind::NewFile,
    }
}

fn title_and_verb(purpose: &PathPurpose) -> (&'static str, &'static str) {
    match purpose {
        PathPurpose::Open => ("Open a registry", "Open"),
        PathPurpose::SaveAs {
            reason: Some(_), ..
        } => ("Make your own copy", "Make copy"),
        PathPurpose::SaveAs { .. } => ("Save as", "Save here"),
        PathPurpose::ExportTable(_) => ("Export table", "Export"),
        PathPurpose::ImportTable(_) => ("Import into table", "Show changes"),
        PathPurpose::UnitList => ("Add a list of units", "Show units"),
        PathPurpose::Write { title, .. } => (title, "Write file"),
    }
}

fn advice(purpose: &PathPurpose) -> Option<String> {
    Some(match purpose {
        PathPurpose::Open if desktop::takes_drops() => {
            "Choose its folder, or drop the folder on the window.".into()
        }
        PathPurpose::Open => "Choose its folder.".into(),
        PathPurpose::SaveAs {
            reason: Some(reason),
            ..
        } => format!("{reason} Choose a new folder for your own copy, and go on editing there."),
        PathPurpose::SaveAs { .. } => "Choose a new or empty folder.".into(),
        PathPurpose::ExportTable(_) => {
            "The rows on show are written. End the name in .xlsx, .csv or .tsv.".into()
        }
        PathPurpose::ImportTable(_) => "Choose an xlsx or CSV file with the columns of an export. \
            You will see the changes before they are applied."
            .into(),
        PathPurpose::UnitList => "Choose an xlsx or CSV file with the columns Name, Symbol, and \
            either Factor and SI unit, or Definition. You will see each unit before it is added."
            .into(),
        PathPurpose::Write { .. } => return None,
    })
}
