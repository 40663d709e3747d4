//! Which rows a click or a key selects.

use std::collections::BTreeSet;

use eframe::egui::{Event, Key, Modifiers, Ui};

use super::rows::ShownRows;
use crate::model::EntryId;
use crate::ui::action::Action;
use crate::ui::command::Command;
use crate::ui::env::Env;
use crate::ui::widgets;

#[derive(Default)]
pub struct RowSelector {
    /// The row that a range is counted from.
    anchor: Option<EntryId>,
}

pub fn is_selected(env: &Env<'_>, id: EntryId) -> bool {
    env.selected == Some(id) || env.several.contains(&id)
}

impl RowSelector {
    /// Shift selects a range, and Ctrl adds a row or takes it out.
    pub fn pick(
        &mut self,
        env: &mut Env<'_>,
        shown: &ShownRows,
        position: usize,
        modifiers: Modifiers,
    ) {
        let id = shown.row(position).id;
        let known = |own: &EntryId| shown.position(*own).is_some();
        if env.several.is_empty() {
            self.anchor = env.selected;
        }
        let mut ids: BTreeSet<_> = env
            .several
            .iter()
            .copied()
            .chain(env.selected)
            .filter(|own| modifiers.command && known(own))
            .collect();
        match self
            .anchor
            .and_then(|anchor| shown.position(anchor))
            .filter(|_| modifiers.shift)
        {
            Some(anchor) => ids
                .extend((anchor.min(position)..=anchor.max(position)).map(|own| shown.row(own).id)),
            None if ids.remove(&id) => {}
            None => _ = ids.insert(*self.anchor.insert(id)),
        }
        match ids.get(&id).or(ids.first()) {
            Some(&current) => env.send(Command::SelectSeveral { ids, current }),
            None => env.act(Action::CloseForm),
        }
    }

    /// `is_in_text` says that the filter has the keyboard, and so the keys that edit text.
    pub fn take_keys(&mut self, ui: &Ui, env: &mut Env<'_>, shown: &ShownRows, is_in_text: bool) {
        let position = env.selected.and_then(|id| shown.position(id));
        let stepped =
            widgets::step_selection(ui, position, shown.len()).map(|own| (own, Modifiers::NONE));
        let extended = || {
            widgets::extend_selection(ui, position, shown.len()).map(|own| (own, Modifiers::SHIFT))
        };
        if let Some((position, modifiers)) = stepped.or_else(extended) {
            self.pick(env, shown, position, modifiers);
        }
        let may_copy = position.is_some() && (!is_in_text || !env.several.is_empty());
        if may_copy && ui.input(|input| input.events.contains(&Event::Copy)) {
            env.act(Action::CopyRows);
        }
        if is_in_text {
            return;
        }
        if ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::A)) {
            select_all(env, shown);
        }
        if position.is_some() && widgets::take_key(ui, Key::Delete) {
            env.act(Action::Delete);
        }
    }
}

pub fn select_all(env: &mut Env<'_>, shown: &ShownRows) {
    let current = env
        .selected
        .filter(|&id| shown.position(id).is_some())
        .unwrap_or(shown.row(0).id);
    env.send(Command::SelectSeveral {
        ids: shown.ids().into_iter().collect(),
        current,
    });
}

/// A row that the filter has hidden must not be changed along with those in sight.
pub fn drop_hidden(env: &mut Env<'_>, shown: &ShownRows) {
    let ids: BTreeSet<_> = env
        .several
        .iter()
        .copied()
        .filter(|&id| shown.position(id).is_some())
        .collect();
    match ids.first() {
        _ if ids.len() == env.several.len() => {}
        Some(&current) => env.send(Command::SelectSeveral { ids, current }),
        None => env.act(Action::CloseForm),
    }
}
