//! Undo and redo, which never change what is out of sight.

use super::Workbench;
use crate::edit::Touched;
use crate::model::Kind;
use crate::ui::action::View;

impl Workbench {
    pub(super) fn undo(&mut self) {
        if let Some(label) = self.session.workspace.undo_label() {
            self.status = format!("Undone: {label}.");
        }
        let touched = self.session.workspace.undo();
        self.notices
            .warning
            .take_if(|_| self.session.workspace.has_undone_a_merge());
        self.after_step(touched);
    }

    pub(super) fn redo(&mut self) {
        if let Some(label) = self.session.workspace.redo_label() {
            self.status = format!("Redone: {label}.");
        }
        let touched = self.session.workspace.redo();
        self.after_step(touched);
    }

    fn after_step(&mut self, touched: Option<Touched>) {
        // Undoing or redoing a merge changes what the files are taken to hold.
        if self.session.on_disk.is_some() || self.session.workspace.has_undone_a_merge() {
            self.session.signal_disk_change();
        }
        self.views.forget_drafts();
        if let Some(touched) = touched {
            self.bring_into_sight(touched);
        }
    }

    fn bring_into_sight(&mut self, Touched { id, kind }: Touched) {
        let exists = self.session.workspace.folder().entry(id).is_some();
        match self.view {
            // A review lists every edit, and has no room for a form.
            View::Review => {}
            View::Units if self.views.units.shows(id) => {}
            View::Units if exists && kind == Kind::Reference => self.show_unit(id),
            View::Table(_) if exists => self.reveal(id),
            _ if exists => self.select(Some(id)),
            View::Table(_) | View::Convert | View::ManyValues => self.view = View::Table(kind),
            _ => {}
        }
    }
}
