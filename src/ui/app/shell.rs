//! The panels of the window, and what each is given.

use eframe::egui::{CentralPanel, Frame, Id, Margin, Panel, Sense, Ui};

use super::Workbench;
use crate::model::EntryId;
use crate::ui::action::{Action, View};
use crate::ui::chrome::{banners, menus, navigation, status};
use crate::ui::env::Env;
use crate::ui::theme::{GAP, TIGHT, WIDE, palette};
use crate::ui::views::Views;

/// The centre keeps at least this much, whatever the side panels were dragged to.
const MIN_CENTRE_WIDTH: f32 = 400.0;
const MIN_FORM_WIDTH: f32 = 300.0;
const DOUBLE_CLICK_SECONDS: f64 = 0.45;

impl Workbench {
    pub(super) fn show_shell(&mut self, ui: &mut Ui) {
        let folder = self.session.workspace.folder();
        self.selection
            .current
            .take_if(|id| folder.entry(*id).is_none());
        if self.selection.current.is_none() {
            self.selection.several = Default::default();
        }
        let enabled: Vec<_> = Action::all()
            .filter(|&action| self.is_enabled(action))
            .collect();
        let env = &mut Env {
            session: &self.session,
            workers: &self.workers,
            settings: &mut self.settings,
            picker: &mut self.picker,
            editing: &mut self.editing,
            selected: self.selection.current,
            several: &self.selection.several,
            enabled: &enabled,
            wants_focus: self.dialog.is_none() && std::mem::take(&mut self.wants_focus),
            commands: &mut self.commands,
        };
        Panel::top("menu")
            .frame(chrome(ui, Margin::symmetric(GAP as i8, 3)))
            .show(ui, |ui| menus::show(ui, env));
        Panel::bottom("status")
            .frame(chrome(ui, Margin::symmetric(GAP as i8 + 4, 1)))
            .show(ui, |ui| status::show(ui, env, &mut self.jobs, &self.status));
        navigation_panel(ui, env, self.view);
        let now = ui.input(|input| input.time);
        self.form_opened_at = env.selected.map(|_| self.form_opened_at.unwrap_or(now));
        if let Some((id, opened_at)) = env.selected.zip(self.form_opened_at) {
            form_panel(
                ui,
                env,
                &mut self.views,
                id,
                now - opened_at < DOUBLE_CLICK_SECONDS,
            );
        }
        let margin = Margin {
            top: WIDE as i8 - 4,
            bottom: GAP as i8,
            ..Margin::same(WIDE as i8)
        };
        CentralPanel::default()
            .frame(page(ui, margin))
            .show(ui, |ui| {
                let is_merging =
                    self.view == View::Review && self.views.review.is_merging_with_disk();
                ui.scope(|ui| banners::show(ui, env, is_merging, &mut self.notices));
                ui.push_id(self.view.title(), |ui| self.views.show(ui, env, self.view));
            });
        self.dialog = self.dialog.take().and_then(|dialog| dialog.show(ui, env));
    }
}

fn navigation_panel(ui: &mut Ui, env: &mut Env<'_>, view: View) {
    let panel = Panel::left("navigation")
        .frame(chrome(ui, Margin::same(GAP as i8)))
        .default_size(env.settings.layout.navigation_width)
        .size_range(150.0..=300.0);
    let shown = panel.show(ui, |ui| navigation::show(ui, env, view));
    env.settings.layout.navigation_width = shown.response.rect.width().round();
}

fn form_panel(
    ui: &mut Ui,
    env: &mut Env<'_>,
    views: &mut Views,
    id: EntryId,
    is_just_opened: bool,
) {
    let widest = (ui.available_width() - MIN_CENTRE_WIDTH).max(MIN_FORM_WIDTH);
    let margin = Margin {
        left: WIDE as i8,
        right: TIGHT as i8,
        top: GAP as i8,
        bottom: 0,
    };
    let panel = Panel::right("form")
        .frame(page(ui, margin))
        .default_size(env.settings.layout.form_width)
        .size_range(MIN_FORM_WIDTH..=widest);
    let shown = panel.show(ui, |ui| views.form.show(ui, env, id));
    env.settings.layout.form_width = shown.response.rect.width().round();
    // The form may have opened under the first click of a double click, and must not get the second.
    if is_just_opened {
        ui.interact(shown.response.rect, Id::unique("form shield"), Sense::CLICK);
        ui.ctx().request_repaint();
    }
}

fn chrome(ui: &Ui, margin: Margin) -> Frame {
    Frame::new().fill(palette(ui).chrome).inner_margin(margin)
}

fn page(ui: &Ui, margin: Margin) -> Frame {
    Frame::new().fill(palette(ui).page).inner_margin(margin)
}
