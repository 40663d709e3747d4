//! What the centre of the window shows, and the form beside it.

mod convert;
mod form;
mod graph;
mod many_values;
mod problems;
mod review;
mod table;
mod units;

use eframe::egui::Ui;

use super::action::View;
use super::env::Env;
use crate::model::{EntryId, Kind};

/// The state of every view. It belongs to one open registry.
#[derive(Default)]
pub struct Views {
    pub form: form::Form,
    pub many_values: many_values::ManyValuesView,
    pub review: review::ReviewView,
    convert: convert::ConvertView,
    tables: [table::TableView; Kind::ALL.len()],
    pub graph: graph::GraphView,
    pub units: units::UnitsView,
    problems: problems::ProblemsView,
}

impl Views {
    /// Only the converter's input carries over.
    pub fn for_another_registry(&self) -> Self {
        Self {
            convert: self.convert.with_same_input(),
            ..Self::default()
        }
    }

    /// What was being typed no longer fits the entries.
    pub fn forget_drafts(&mut self) {
        self.form.forget_drafts();
        self.units.forget_drafts();
    }

    /// Has a table show an entry, even if that takes clearing its filter.
    pub fn uncover(&mut self, kind: Kind, id: EntryId) {
        self.tables[kind as usize].uncover(id);
    }

    pub fn table(&self, kind: Kind) -> &table::TableView {
        &self.tables[kind as usize]
    }

    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, view: View) {
        match view {
            View::Convert => self.convert.show(ui, env),
            View::ManyValues => self.many_values.show(ui, env),
            View::Table(kind) => self.tables[kind as usize].show(ui, env, kind),
            View::Units => self.units.show(ui, env),
            View::Graph => self.graph.show(ui, env),
            View::Problems => self.problems.show(ui, env),
            View::Review => self.review.show(ui, env),
        }
    }
}
