//! The list of views and tables at the left.

use eframe::egui::{Margin, ScrollArea, Ui};

use crate::check::Severity;
use crate::model::Kind;
use crate::ui::action::{Action, View};
use crate::ui::env::Env;
use crate::ui::theme::{GAP, palette};
use crate::ui::widgets::{self, Icon, ListRow};

const TOOLS: [(View, Icon); 6] = [
    (View::Convert, Icon::ArrowRightLeft),
    (View::ManyValues, Icon::Sheet),
    (View::Units, Icon::Ruler),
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
        let is_in_use =
            |kind: &Kind| !env.registry().ids(*kind).is_empty() || current == View::Table(*kind);
        let (used, empty): (Vec<_>, Vec<_>) = added.into_iter().partition(is_in_use);
        if !used.is_empty() {
            tables(ui, env, current, "More tables", &used);
        }
        if !empty.is_empty() {
            empty_tables(ui, env, current, &empty);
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
    table_rows(ui, env, current, kinds);
}

/// The minor tables that hold nothing stay folded away until they are asked for.
fn empty_tables(ui: &mut Ui, env: &mut Env<'_>, current: View, kinds: &[Kind]) {
    let id = ui.scope_id().with("empty tables");
    let is_open = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    let (icon, count) = (
        if is_open {
            Icon::ChevronDown
        } else {
            Icon::ChevronRight
        },
        kinds.len().to_string(),
    );
    ui.add_space(GAP);
    if ListRow::new("Empty tables")
        .icon(icon, palette(ui).muted)
        .detail(&count)
        .show(ui)
        .clicked()
    {
        ui.data_mut(|data| data.insert_temp(id, !is_open));
    }
    if is_open {
        table_rows(ui, env, current, kinds);
    }
}

fn table_rows(ui: &mut Ui, env: &mut Env<'_>, current: View, kinds: &[Kind]) {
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
