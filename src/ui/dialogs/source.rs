//! The registry that a new one starts from, or that the open one is to have as its upstream.

use eframe::egui::Ui;

use super::footer::{self, Reply};
use crate::check::Severity;
use crate::store::UpstreamSource;
use crate::ui::command::{Command, SourceQuestion};
use crate::ui::controls::{PathField, PathKind};
use crate::ui::env::Env;
use crate::ui::widgets;

pub struct SourceDialog {
    /// None if the open registry is to get an upstream.
    new_folder: Option<PathField>,
    start: StartingPoint,
    source: PathField,
    error: Option<String>,
    has_been_shown: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum StartingPoint {
    BuiltIn,
    Folder,
    Nothing,
}

impl SourceDialog {
    pub fn new(question: SourceQuestion) -> Box<Self> {
        let mut source = PathField::default();
        let start = match &question.source {
            Some(UpstreamSource::BuiltIn) => StartingPoint::BuiltIn,
            Some(UpstreamSource::Folder(path)) => {
                source.set(path);
                StartingPoint::Folder
            }
            None => StartingPoint::Nothing,
        };
        let new_folder = question.new_folder.map(|path| {
            let mut field = PathField::default();
            field.set(&path);
            field
        });
        Box::new(Self {
            new_folder,
            start,
            source,
            error: question.error,
            has_been_shown: false,
        })
    }

    pub fn show(mut self: Box<Self>, ui: &mut Ui, env: &mut Env<'_>) -> Option<Box<Self>> {
        let (title, advice, verb) = match self.new_folder {
            Some(_) => (
                "New registry",
                "It is a whole registry of its own. What it starts from becomes its upstream, whose \
                 later changes you can take when you choose.",
                "Create",
            ),
            None => (
                "Choose the upstream",
                "Choose the version that this registry was copied from. No entry changes, and every \
                 difference from it counts as your own.",
                "Use as upstream",
            ),
        };
        widgets::heading(ui, title);
        ui.label(advice);
        let mut is_submitted = false;
        if let Some(folder) = &mut self.new_folder {
            let response = folder.show(
                ui,
                env.workers,
                "New folder",
                "A new or empty folder",
                PathKind::Folder,
            );
            is_submitted = widgets::was_submitted(ui, &response.field);
            if !self.has_been_shown {
                folder.focus(ui, &response.field);
            }
            widgets::caption(ui, "Start from");
        }
        self.has_been_shown |= !ui.is_sizing_pass();
        is_submitted |= self.starting_point(ui, env);
        if let Some(error) = &self.error {
            widgets::message(ui, Severity::Error, error);
        }
        match footer::buttons(ui, &[(Reply::Primary, verb), (Reply::Cancel, "Cancel")]) {
            Some(Reply::Cancel) => None,
            None if !is_submitted => Some(self),
            _ => match self.command() {
                Some(command) => {
                    env.send(command);
                    None
                }
                None => {
                    self.error = Some("a folder is still missing".into());
                    Some(self)
                }
            },
        }
    }

    /// Returns whether Enter was pressed in it.
    fn starting_point(&mut self, ui: &mut Ui, env: &Env<'_>) -> bool {
        let before = self.start;
        ui.horizontal_wrapped(|ui| {
            ui.radio_value(
                &mut self.start,
                StartingPoint::BuiltIn,
                "The built-in registry",
            );
            ui.radio_value(&mut self.start, StartingPoint::Folder, "Another registry");
            if self.new_folder.is_some() {
                ui.radio_value(&mut self.start, StartingPoint::Nothing, "Nothing");
            }
        });
        if self.start != StartingPoint::Folder {
            return false;
        }
        let response = self.source.show(
            ui,
            env.workers,
            "Its folder",
            "A registry in any layout",
            PathKind::Folder,
        );
        if before != self.start {
            self.source.focus(ui, &response.field);
        }
        widgets::was_submitted(ui, &response.field)
    }

    /// None while a path is missing.
    fn command(&self) -> Option<Command> {
        let path =
            |field: &PathField| Some(field.path()).filter(|path| !path.as_os_str().is_empty());
        let source = match self.start {
            StartingPoint::BuiltIn => Some(UpstreamSource::BuiltIn),
            StartingPoint::Folder => Some(UpstreamSource::Folder(path(&self.source)?)),
            StartingPoint::Nothing => None,
        };
        Some(match &self.new_folder {
            Some(field) => Command::Start {
                folder: path(field)?,
                source,
            },
            None => Command::ChooseUpstream(source?),
        })
    }
}
