//! The list of views and tables at the left.

use eframe::egui::{Margin, ScrollArea, Ui};

use crate::check::Severity;
use crate::model::Kind;
use crate::ui::action::{Action, View};
use crate::ui::env::Env;
use crate::ui::theme::{GAP, palette};
use crate::ui::widgets::{self, Icon, ListRow};

const TOOLS: [(View, Icon); 5] = [
    (View::Convert, Icon::ArrowRightLeft),
    (View::ManyValues, Icon::Sheet),
    (View::Graph, Icon::Waypoints),
    (View::Problems, Icon::ShieldAlert),
    (View::Review, Icon::GitCompare),
];

pub fn show(ui: &mut Ui, env: &mut Env<'_>, current: View) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        tools(ui, env, current);
        let layout = env.session.workspace.folder().layout();
        let kinds = Kind::ALL.into_iter().filter(|&kind| layout.has_kind(kind));
        let (classic, added): (Vec<_>, Vec<_>) = kinds.partition(|kind| kind.is_classic());
        tables(ui, env, current, "Registry", &classic);
        if !added.is_empty() {
            tables(ui, env, current, "More tables", &added);
        }
    });
}

fn tools(ui: &mut Ui, env: &mut Env<'_>, current: View) {
    let problems = env.audited().map_or(0, |audited| {
        audited.report.count(Severity::Error) + audited.report.count(Severity::Warning)
    });
    for (view, icon) in TOOLS {
        let count = if view == View::Problems && problems > 0 {
            problems.to_string()
        } else {
            String::new()
        };
        let row = ListRow::new(view.title())
            .icon(icon, palette(ui).accent)
            .detail(&count);
        if row.selected(view == current).show(ui).clicked() {
            env.act(Action::Show(view));
        }
    }
}

fn tables(ui: &mut Ui, env: &mut Env<'_>, current: View, title: &str, kinds: &[Kind]) {
    let margin = Margin {
        left: GAP as i8,
        right: 0,
        top: GAP as i8,
        bottom: 2,
    };
    widgets::padding(margin).show(ui, |ui| widgets::caption(ui, title));
    for &kind in kinds {
        let (view, count) = (
            View::Table(kind),
            env.registry().ids(kind).len().to_string(),
        );
        if ListRow::new(view.title())
            .detail(&count)
            .selected(view == current)
            .show(ui)
            .clicked()
        {
            env.act(Action::Show(view));
        }
    }
}
