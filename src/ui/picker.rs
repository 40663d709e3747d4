//! Searching for an entry, so that nobody types an identifier.

use std::sync::Arc;

use eframe::egui::{Key, Ui, Vec2};

use super::background::{Computed, Workers};
use super::session::{Generation, Indexed};
use super::theme::ROW_HEIGHT;
use super::widgets::{self, ListRow};
use crate::model::{EntryId, Field, Kind, Registry};
use crate::sorting::Arrange;

const HEIGHT: f32 = 10.0 * ROW_HEIGHT;

/// A search over entries, and the keyboard's place in its results. Only one is open at a time.
#[derive(Default)]
pub struct Picker {
    pub query: String,
    /// What is chosen already. It leads the list until something is typed.
    current: Option<EntryId>,
    /// None until a key has led to a row, so that Enter alone chooses nothing new.
    highlighted: Option<usize>,
    /// Enter was pressed before the results had caught up with the query.
    is_accepting: bool,
    /// The Enter that opened the picker must not also choose from it.
    is_opening: bool,
    hits: Computed<HitsKey, Vec<Hit<EntryId>>>,
}

/// A row that can be chosen.
pub struct Hit<T> {
    pub value: T,
    pub name: String,
    pub detail: String,
}

pub enum Picked<T> {
    /// One of the caller's own rows.
    Extra(T),
    Entry(EntryId),
}

#[derive(PartialEq)]
struct HitsKey {
    generation: Generation,
    kinds: &'static [Kind],
    query: String,
    current: Option<EntryId>,
}

/// How well an entry matches, from the best down.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Exact,
    Start,
    Mention,
    /// A conversion or cast, whose name only repeats those of its scales.
    Mapping,
}

impl Picker {
    pub fn reset(&mut self) {
        self.open_on(None);
    }

    pub fn open_on(&mut self, current: Option<EntryId>) {
        *self = Self {
            current,
            is_opening: true,
            ..Self::default()
        };
    }

    /// The search field, some `extras` of the caller's, and the entries of `kinds` that match.
    pub fn search<T: Copy>(
        &mut self,
        ui: &mut Ui,
        workers: &Workers,
        indexed: &Arc<Indexed>,
        kinds: &'static [Kind],
        extras: &[Hit<T>],
    ) -> Option<Picked<T>> {
        let current = self.current.filter(|_| self.query.is_empty());
        let key = HitsKey {
            generation: indexed.generation,
            kinds,
            query: self.query.clone(),
            current,
        };
        let hits = self.hits.get(workers, key, || {
            let (indexed, query) = (indexed.clone(), self.query.clone());
            move |_: &_| find(indexed.version.registry(), kinds, query.trim(), current)
        });
        let hits = hits.unwrap_or_default();
        let count = extras.len() + hits.len();
        if self.highlighted.is_none()
            && hits
                .first()
                .is_some_and(|first| Some(first.value) == current)
        {
            self.highlighted = Some(extras.len());
        }
        let moved = widgets::step_selection(ui, self.highlighted, count);
        self.highlighted = moved.or(self.highlighted);
        if self.query_field(ui) {
            return None;
        }
        let is_ready =
            self.hits.is_current() || self.highlighted.is_some_and(|index| index < extras.len());
        let mut chosen = None;
        if is_ready && std::mem::take(&mut self.is_accepting) {
            chosen = self.highlighted.filter(|&index| index < count);
        }
        ui.allocate_ui(Vec2::new(ui.available_width(), HEIGHT), |ui| {
            ui.set_min_height(HEIGHT);
            if count == 0 && is_ready {
                widgets::muted(ui, "Nothing matches.");
            }
            widgets::rows(
                ui,
                &format!("hits {}", self.query),
                count,
                moved,
                |ui, index| {
                    let row = extras
                        .get(index)
                        .map_or_else(|| hits[index - extras.len()].row(), Hit::row);
                    if row
                        .selected(Some(index) == self.highlighted)
                        .show(ui)
                        .clicked()
                    {
                        chosen = Some(index);
                    }
                },
            );
        });
        chosen.map(|index| match extras.get(index) {
            Some(extra) => Picked::Extra(extra.value),
            None => Picked::Entry(hits[index - extras.len()].value),
        })
    }

    /// Returns whether the query changed.
    fn query_field(&mut self, ui: &mut Ui) -> bool {
        self.is_accepting |= widgets::take_key(ui, Key::Enter) && !self.is_opening;
        let field = widgets::field(ui, "Search", &mut self.query, "Type to search");
        self.is_opening &= ui.is_sizing_pass();
        if !field.has_focus() {
            field.request_focus();
        }
        if field.changed() {
            self.highlighted = (!self.query.is_empty()).then_some(0);
            ui.ctx().request_repaint();
        }
        field.changed()
    }
}

impl<T> Hit<T> {
    fn row(&self) -> ListRow<'_> {
        ListRow::new(&self.name).detail(&self.detail)
    }
}

/// The entries that have every word of the query, the best matches first.
pub fn find(
    registry: &Registry,
    kinds: &[Kind],
    query: &str,
    first: Option<EntryId>,
) -> Vec<Hit<EntryId>> {
    let lower = query.to_lowercase();
    let mut ids: Vec<_> = kinds
        .iter()
        .flat_map(|&kind| registry.ids(kind))
        .copied()
        .collect();
    ids.retain(|&id| widgets::has_words(&registry.search_text(id), &lower));
    ids.arrange_by_key(|&id| {
        let name = registry.name(id);
        let closeness = (!query.is_empty()).then(|| (likeness(registry, id, query), name.len()));
        (Some(id) != first, closeness, name.to_lowercase())
    });
    let hit = |id| {
        let mut detail = registry.symbol(id);
        if kinds.len() > 2 {
            detail.extend(["  ", registry[id].kind().noun()]);
        }
        Hit {
            value: id,
            name: registry.name(id),
            detail,
        }
    };
    ids.into_iter().map(hit).collect()
}

fn likeness(registry: &Registry, id: EntryId, query: &str) -> Likeness {
    let (name, lower) = (registry.name(id).to_lowercase(), query.to_lowercase());
    let entry = &registry[id];
    if name == lower || registry.symbol(id) == query || registry.uid_name(id) == query {
        Likeness::Exact
    } else if entry.kind().is_mapping() {
        Likeness::Mapping
    } else if name.starts_with(&lower) || entry.texts(Field::Symbols).any(|own| own == query) {
        Likeness::Start
    } else {
        Likeness::Mention
    }
}
