//! Questions that need an answer before work goes on. Esc cancels each of them.
//!
//! Each dialog draws itself, and gives itself back for as long as it stays open.

mod delete;
mod footer;
mod half_made;
mod help;
mod journals;
mod new_unit;
mod palette;
mod path;
mod recover;
mod silence;
mod source;
mod unit_list;
mod unsaved;

use eframe::egui::{Frame, Id, Modal, Ui};

use super::command::{Command, Prompt};
use super::env::Env;
use super::theme::{GAP, RADIUS, WIDE};
use crate::store::recovery::Abandoned;

pub enum Dialog {
    Unsaved(Box<Command>),
    HalfMade(half_made::HalfMadeDialog),
    Path(Box<path::PathDialog>),
    Delete(Box<delete::DeleteDialog>),
    Silence(silence::SilenceDialog),
    Recover(Vec<Abandoned>),
    Source(Box<source::SourceDialog>),
    RemoveJournals,
    Palette(palette::PaletteDialog),
    NewUnit(Box<new_unit::NewUnitDialog>),
    UnitList(unit_list::UnitListDialog),
    Help,
}

impl Dialog {
    pub fn new(prompt: Prompt) -> Self {
        match prompt {
            Prompt::Path(purpose) => Self::Path(path::PathDialog::new(purpose)),
            Prompt::PathAgain {
                purpose,
                path,
                error,
            } => Self::Path(path::PathDialog::again(purpose, &path, error)),
            Prompt::Unsaved(next) => Self::Unsaved(next),
            Prompt::HalfMade { entries, save } => {
                Self::HalfMade(half_made::HalfMadeDialog { entries, save })
            }
            Prompt::Delete { ids, version } => {
                Self::Delete(delete::DeleteDialog::new(ids, version))
            }
            Prompt::Silence(finding) => Self::Silence(silence::SilenceDialog::new(finding)),
            Prompt::Recover(abandoned) => Self::Recover(abandoned),
            Prompt::Source(question) => Self::Source(source::SourceDialog::new(question)),
            Prompt::Palette => Self::Palette(palette::PaletteDialog::default()),
            Prompt::RemoveJournals => Self::RemoveJournals,
            Prompt::Help => Self::Help,
            Prompt::UnitList { proposal, revision } => {
                Self::UnitList(unit_list::UnitListDialog::new(proposal, revision))
            }
            Prompt::NewUnit => Self::NewUnit(Box::default()),
        }
    }

    pub fn show(self, ui: &mut Ui, env: &mut Env<'_>) -> Option<Self> {
        let width: f32 = match self {
            Self::Help | Self::UnitList(_) => 760.0,
            Self::NewUnit(_) => 620.0,
            _ => 500.0,
        };
        let width = width.min(ui.ctx().content_rect().width() - 5.0 * WIDE);
        let frame = Frame::popup(ui.style())
            .inner_margin(WIDE + 4.0)
            .corner_radius(RADIUS + 4);
        let id = Id::unique(("dialog", std::mem::discriminant(&self)));
        let response = Modal::new(id).frame(frame).show(ui.ctx(), |ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = GAP;
            self.content(ui, env)
        });
        let dialog = if response.should_close() {
            None
        } else {
            response.inner
        };
        if dialog.is_none() {
            ui.ctx().request_repaint();
        }
        dialog
    }

    fn content(self, ui: &mut Ui, env: &mut Env<'_>) -> Option<Self> {
        match self {
            Self::Unsaved(next) => unsaved::show(ui, env, next).map(Self::Unsaved),
            Self::HalfMade(dialog) => dialog.show(ui, env).map(Self::HalfMade),
            Self::Path(dialog) => dialog.show(ui, env).map(Self::Path),
            Self::Delete(dialog) => dialog.show(ui, env).map(Self::Delete),
            Self::Silence(dialog) => dialog.show(ui, env).map(Self::Silence),
            Self::Recover(abandoned) => recover::show(ui, env, abandoned).map(Self::Recover),
            Self::Source(dialog) => dialog.show(ui, env).map(Self::Source),
            Self::Palette(dialog) => dialog.show(ui, env).map(Self::Palette),
            Self::RemoveJournals => journals::show(ui, env).then_some(Self::RemoveJournals),
            Self::NewUnit(dialog) => dialog.show(ui, env).map(Self::NewUnit),
            Self::UnitList(dialog) => dialog.show(ui, env).map(Self::UnitList),
            Self::Help => help::show(ui).then_some(Self::Help),
        }
    }
}
