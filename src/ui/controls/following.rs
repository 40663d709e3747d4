//! Whether the inverse of a conversion or cast follows an edit of its function.

use eframe::egui::Ui;

use crate::edit::{Edit, Follower, propose};
use crate::model::{Entry, EntryId, Field, Registry, Value};
use crate::store::Folder;
use crate::ui::command::Command;
use crate::ui::env::Env;
use crate::ui::session::Generation;
use crate::ui::widgets::{self, Icon};

/// The followers of one entry, as they were before the current run of typing in it.
#[derive(Default)]
pub struct Following {
    known_for: Option<(EntryId, Generation)>,
    followers: Vec<Follower>,
}

impl Following {
    /// An edit of the leader's function, with what follows from it.
    pub fn along_with(&mut self, env: &Env<'_>, leader: EntryId, edit: Edit) -> Edit {
        self.update(env, leader);
        if self.followers.is_empty() || env.editing.unlinked.contains(&leader) {
            return edit;
        }
        Edit::several(
            edit.label(),
            [
                edit,
                Edit::Follow {
                    leader,
                    followers: self.followers.clone(),
                },
            ],
        )
    }

    /// An edit of one of the leader's scales or aspects, with the same for its inverse.
    pub fn along_with_end(
        &mut self,
        env: &Env<'_>,
        leader: EntryId,
        field: Field,
        value: Value,
        edit: Edit,
    ) -> Edit {
        self.update(env, leader);
        let kind = |id| Some(env.registry().get(id)?.kind());
        let inverse = self
            .followers
            .first()
            .filter(|own| own.is_inverse && !own.is_of_differences && kind(own.id) == kind(leader));
        let Some(&inverse) = inverse.filter(|_| !env.editing.unlinked.contains(&leader)) else {
            return edit;
        };
        let field = match field {
            Field::From => Field::To,
            Field::To => Field::From,
            Field::FromAspect => Field::ToAspect,
            Field::ToAspect => Field::FromAspect,
            other => other,
        };
        Edit::several(
            edit.label(),
            [
                edit,
                Edit::Set {
                    id: inverse.id,
                    field,
                    value,
                },
                Edit::Follow {
                    leader,
                    followers: vec![inverse],
                },
            ],
        )
    }

    /// The way back, and whether it follows; or else a button that adds it.
    pub fn show(&mut self, ui: &mut Ui, env: &mut Env<'_>, id: EntryId, entry: &Entry) {
        self.update(env, id);
        let (registry, folder) = (env.registry(), env.session.workspace.folder());
        if registry.mapping(id).is_none() {
            return;
        }
        let exact = entry.source().inverse();
        let inverse = self
            .followers
            .iter()
            .find(|own| own.is_inverse && !own.is_of_differences)
            .map(|own| own.id);
        let inverse = inverse.or_else(|| Some(registry.inverses(registry.mapping(id)?).next()?.id));
        let Some(inverse) = inverse.filter(|&own| registry.get(own).is_some()) else {
            if exact.is_some()
                && widgets::clicked_once(&widgets::button(
                    ui,
                    Icon::ArrowRightLeft,
                    "Add the inverse",
                ))
            {
                propose::inverse(folder, id)
                    .into_iter()
                    .for_each(|edit| env.edit(edit));
            }
            return;
        };
        ui.horizontal_wrapped(|ui| {
            widgets::caption(ui, "Inverse");
            env.link(ui, inverse, &registry.statement(inverse));
            if !self.followers.is_empty() && (exact.is_some() || entry.function().is_err()) {
                self.link_box(ui, env, id, registry);
            }
        });
        self.show_changed(ui, env, id);
        let differs =
            |back: &_| exact.is_some_and(|exact| !exact.means_the_same_as(&Entry::source(back)));
        if folder.entry(inverse).map(|own| &**own).is_some_and(differs)
            && widgets::clicked_once(&widgets::button(
                ui,
                Icon::ArrowRightLeft,
                "Make the inverse match",
            ))
        {
            propose::inverse(folder, id)
                .into_iter()
                .for_each(|edit| env.edit(edit));
        }
    }

    /// Names the other entries that the typing has changed.
    fn show_changed(&self, ui: &mut Ui, env: &Env<'_>, id: EntryId) {
        let (workspace, registry) = (&env.session.workspace, env.registry());
        let Some(before) = workspace.before_typing(id) else {
            return;
        };
        let source = |folder: &Folder, id| folder.entry(id).map(|own| own.values().to_vec());
        let changed: Vec<_> = (self.followers.iter())
            .filter(|own| source(before, own.id) != source(workspace.folder(), own.id))
            .filter_map(|own| Some(registry.name_of(registry.get(own.id)?)))
            .collect();
        if !changed.is_empty() {
            widgets::aside(ui, format!("Changed with it: {}", changed.join("; ")));
        }
    }

    fn link_box(&self, ui: &mut Ui, env: &mut Env<'_>, id: EntryId, registry: &Registry) {
        let label = match self.followers.len() - 1 {
            0 => "follows".into(),
            copies => format!("follows, with {copies} more"),
        };
        let names = || {
            self.followers
                .iter()
                .filter_map(|own| Some(registry.name_of(registry.get(own.id)?)))
                .collect::<Vec<_>>()
        };
        let mut is_linked = !env.editing.unlinked.contains(&id);
        let tick = ui
            .checkbox(&mut is_linked, label)
            .accessible_name(format!("The inverse of {} follows", registry.name(id)));
        if tick
            .on_hover_ui(widgets::contents(|ui| {
                widgets::paragraph(
                    ui,
                    format!("An edit here corrects:\n{}", names().join("\n")),
                )
            }))
            .changed()
        {
            env.send(Command::StopTyping);
            for own in self.followers.iter().map(|own| own.id).chain([id]) {
                if is_linked {
                    env.editing.unlinked.remove(&own)
                } else {
                    env.editing.unlinked.insert(own)
                };
            }
        }
    }

    fn update(&mut self, env: &Env<'_>, id: EntryId) {
        let (registry, key) = (env.registry(), Some((id, env.generation())));
        let is_typing = self.known_for.is_some_and(|(known, _)| known == id)
            && env.session.workspace.before_typing(id).is_some();
        if self.known_for != key && !is_typing {
            self.followers = Follower::all_of(registry, id);
            self.known_for = key;
        }
        self.followers
            .retain(|own| env.session.workspace.folder().entry(own.id).is_some());
    }
}
