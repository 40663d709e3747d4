//! The menu bar.

use eframe::egui::{self, Button, RichText, Ui};

use super::from_home;
use crate::ui::action::Action;
use crate::ui::command::Command;
use crate::ui::env::Env;
use crate::ui::theme::{GAP, WIDE};
use crate::ui::widgets::{self, Icon};

const TOOLBAR: [(Icon, Action); 4] = [
    (Icon::Save, Action::Save),
    (Icon::Undo2, Action::Undo),
    (Icon::Redo2, Action::Redo),
    (Icon::Plus, Action::NewUnit),
];

pub fn show(ui: &mut Ui, env: &mut Env<'_>) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = GAP;
        ui.spacing_mut().item_spacing.x = 0.0;
        for (title, groups) in Action::MENUS {
            ui.menu_button(title, widgets::contents(|ui| menu(ui, env, groups)));
        }
        ui.add_space(WIDE);
        for (icon, action) in TOOLBAR {
            tool(ui, env, icon, action);
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            search(ui, env)
        });
    });
}

fn menu(ui: &mut Ui, env: &mut Env<'_>, groups: &[&[Action]]) {
    ui.set_min_width(280.0);
    ui.spacing_mut().item_spacing.y = 0.0;
    for (index, group) in groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for &action in *group {
            item(ui, env, action);
            if action == Action::Open && !env.settings.recent.is_empty() {
                ui.menu_button("Open recent", widgets::contents(|ui| recent(ui, env)));
            } else if action == Action::Forward {
                ui.menu_button(
                    "Language of names",
                    widgets::contents(|ui| locales(ui, env)),
                );
            }
        }
    }
}

fn tool(ui: &mut Ui, env: &mut Env<'_>, icon: Icon, action: Action) {
    let is_idle = action == Action::Save && env.session.workspace.unsaved_paths().is_empty();
    let button = ui
        .add_enabled_ui(env.enabled.contains(&action) && !is_idle, |ui| {
            widgets::button(ui, icon, action.label())
        })
        .inner;
    if button
        .on_hover_text(format!(
            "{}   {}",
            label(env, action),
            action.keys(ui.ctx())
        ))
        .clicked()
    {
        env.act(action);
    }
}

/// With the step that would be undone or redone.
fn label(env: &Env<'_>, action: Action) -> String {
    let step = match action {
        Action::Undo => env.session.workspace.undo_label(),
        Action::Redo => env.session.workspace.redo_label(),
        _ => None,
    };
    step.map_or_else(
        || action.label().into(),
        |step| format!("{} {step}", action.label()),
    )
}

fn item(ui: &mut Ui, env: &mut Env<'_>, action: Action) {
    let label = label(env, action);
    let button = Button::new(&label)
        .shortcut_text(action.keys(ui.ctx()))
        .selected(action == Action::Theme(env.settings.theme));
    if ui
        .add_enabled(env.enabled.contains(&action), button)
        .accessible_name(&label)
        .clicked()
    {
        env.act(action);
    }
}

fn recent(ui: &mut Ui, env: &mut Env<'_>) {
    for path in &env.settings.recent {
        if ui.button(from_home(path)).clicked() {
            env.commands.push(Command::Open(path.clone()));
        }
    }
}

fn locales(ui: &mut Ui, env: &mut Env<'_>) {
    ui.selectable_value(&mut env.settings.locale, None, "Default");
    for locale in &env.indexed().locales {
        ui.selectable_value(&mut env.settings.locale, Some(locale.clone()), locale);
    }
}

fn search(ui: &mut Ui, env: &mut Env<'_>) {
    let text = RichText::new(format!("Search   {}", Action::Palette.keys(ui.ctx()))).weak();
    let button = Button::new((widgets::glyph(Icon::Search).weak(), text));
    if ui
        .add(button)
        .accessible_name(Action::Palette.label())
        .clicked()
    {
        env.act(Action::Palette);
    }
}
