//! One finding in full: what is wrong, what that rests on, and what can be done.

use eframe::egui::Ui;

use crate::check::{Detail, Finding};
use crate::ui::command::Command;
use crate::ui::controls::{contrast, finding_buttons};
use crate::ui::env::Env;
use crate::ui::theme::palette;
use crate::ui::widgets;

/// Returns what a fix has done, if one was used.
pub fn show(ui: &mut Ui, env: &mut Env<'_>, finding: &Finding) -> Option<String> {
    let (rule, registry) = (finding.rule, env.registry());
    ui.horizontal_wrapped(|ui| {
        widgets::heading(ui, rule.heading);
        widgets::badge(
            ui,
            rule.severity.word(),
            palette(ui).severity(rule.severity),
        );
        widgets::caption(ui, rule.name);
    });
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        widgets::label(ui, widgets::strong(&finding.title));
        widgets::caption(ui, finding.location.to_string());
    });
    match &finding.contrast {
        Some(own) => contrast(ui, own),
        None => widgets::paragraph(ui, widgets::sentence(&finding.message)),
    }
    let fixed = ui.horizontal_wrapped(|ui| {
        let fixed = finding_buttons(ui, env, finding);
        if let Some(&id) = finding.entries.first() {
            if ui.button("Open the entry").clicked() {
                env.select(id);
            }
            if registry.mapping(id).is_some() && ui.button("Show in the graph").clicked() {
                env.send(Command::ShowCycle(id));
            }
        }
        fixed
    });
    ui.scope(|ui| evidence(ui, env, finding));
    widgets::aside(ui, rule.explanation);
    fixed.inner
}

fn evidence(ui: &mut Ui, env: &mut Env<'_>, finding: &Finding) {
    ui.spacing_mut().interact_size.y = 0.0;
    ui.spacing_mut().item_spacing.y = 2.0;
    let mut last_role = "";
    for Detail {
        role,
        statement,
        entry,
        ..
    } in finding.further_details()
    {
        let label = if *role == last_role {
            String::new()
        } else {
            widgets::capitalised(role)
        };
        widgets::labelled_line(ui, &label, |ui| match entry {
            Some(id) => env.link(ui, *id, statement),
            None => widgets::paragraph(ui, statement),
        });
        last_role = role;
    }
}
