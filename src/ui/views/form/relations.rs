//! How the entry stands to others: what follows from it, what uses it, and what to add next.

use eframe::egui::{Ui, Vec2};

use super::OpenEntry;
use crate::convert::{Converter, present};
use crate::model::{EntryId, Kind};
use crate::ui::action::{Action, NextEntry};
use crate::ui::background::Computed;
use crate::ui::command::Command;
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::theme::{ROW_HEIGHT, palette};
use crate::ui::widgets::{self, Icon, ListRow};

const MAX_USERS_IN_VIEW: usize = 8;

#[derive(Default)]
pub struct Relations {
    coherent: Computed<(Generation, EntryId), CoherentConversions>,
}

struct CoherentConversions {
    scale: EntryId,
    lines: Vec<String>,
}

impl Relations {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        env: &mut Env<'_>,
        OpenEntry { id, entry, .. }: OpenEntry<'_>,
    ) {
        let registry = env.registry();
        if let Some(unit) = registry.unit_of(id)
            && widgets::button(ui, Icon::Ruler, "Open the unit's page").clicked()
        {
            env.send(Command::ShowUnit(unit));
        }
        if registry.scale(id).is_some() {
            self.coherent(ui, env, id);
        }
        if entry.kind() == Kind::AspectRelation
            && registry.get(id).is_some()
            && let Some(equation) = registry.typeset_equation(id)
        {
            widgets::card(ui, |ui| ui.label(equation));
        }
        let next = NextEntry::after(entry.kind(), env.session.workspace.folder().layout());
        match registry.users(id).len() {
            0 if next.is_none() => {}
            0 => widgets::section(ui, "Not used yet"),
            count => widgets::section(ui, &format!("Used by {count}")),
        }
        users(ui, env, id);
        if let Some(next) = next
            && widgets::button(ui, Icon::Plus, next.label).clicked()
        {
            env.act(Action::BuildOn);
        }
    }

    fn coherent(&mut self, ui: &mut Ui, env: &Env<'_>, scale: EntryId) {
        let latest = self
            .coherent
            .get(env.workers, (env.generation(), scale), || {
                let converter = env.converter().clone();
                move |_: &_| CoherentConversions::of(&converter, scale)
            });
        if let Some(latest) = latest
            && latest.scale == scale
            && !latest.lines.is_empty()
        {
            widgets::section(ui, "To and from the coherent unit");
            for line in &latest.lines {
                widgets::paragraph(ui, line);
            }
        }
    }
}

impl CoherentConversions {
    fn of(converter: &Converter, scale: EntryId) -> Self {
        let plans = converter.coherent_plans(scale);
        let lines = plans
            .iter()
            .map(|plan| present::summary(converter.reader(), plan))
            .collect();
        Self { scale, lines }
    }
}

fn users(ui: &mut Ui, env: &mut Env<'_>, id: EntryId) {
    let registry = env.registry();
    let users = registry.users(id);
    let height = users.len().min(MAX_USERS_IN_VIEW) as f32 * ROW_HEIGHT;
    ui.allocate_ui(Vec2::new(ui.available_width(), height), |ui| {
        widgets::rows(ui, "users", users.len(), None, |ui, index| {
            let (user, name) = (users[index], registry.name(users[index]));
            let row = ListRow::new(&name).icon(Icon::ArrowUpRight, palette(ui).accent);
            if row.detail(registry[user].kind().noun()).show(ui).clicked() {
                env.select(user);
            }
        });
    });
}
