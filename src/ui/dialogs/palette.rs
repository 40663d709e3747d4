//! One search for every action and every entry.

use eframe::egui::Ui;

use crate::model::Kind;
use crate::sorting::Arrange;
use crate::ui::action::Action;
use crate::ui::command::Command;
use crate::ui::env::Env;
use crate::ui::picker::{Hit, Picked};
use crate::ui::widgets;

#[derive(Default)]
pub struct PaletteDialog {
    has_been_shown: bool,
}

impl PaletteDialog {
    pub fn show(self, ui: &mut Ui, env: &mut Env<'_>) -> Option<Self> {
        if !self.has_been_shown {
            env.picker.reset();
        }
        let query = env.picker.query.to_lowercase();
        let actions = matching_actions(ui, env.enabled, &query);
        let kinds: &[Kind] = if query.is_empty() { &[] } else { &Kind::ALL };
        match env
            .picker
            .search(ui, env.workers, &env.session.indexed, kinds, &actions)
        {
            None => {
                return Some(Self {
                    has_been_shown: true,
                });
            }
            Some(Picked::Entry(id)) => env.send(Command::Reveal(id)),
            Some(Picked::Extra(action)) => env.act(action),
        }
        None
    }
}

/// Those that start with the query come first.
fn matching_actions(ui: &Ui, enabled: &[Action], query: &str) -> Vec<Hit<Action>> {
    let label = |action: &Action| action.label().to_lowercase();
    let mut actions = enabled.to_vec();
    actions
        .retain(|action| *action != Action::Palette && widgets::has_words(&label(action), query));
    actions.arrange_by_key(|action| !label(action).starts_with(query));
    let hit = |action: Action| Hit {
        value: action,
        name: action.label().into(),
        detail: action.keys(ui.ctx()),
    };
    actions.into_iter().map(hit).collect()
}
