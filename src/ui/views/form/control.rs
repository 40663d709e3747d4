//! The control for a field, which follows from the field's type.

use eframe::egui::{self, Button, Label, Response, Ui};

use super::{OpenEntry, exponents};
use crate::model::{Entry, EntryId, Field, Kind, PartRole, RowPart, Type, Value};
use crate::ui::controls::{EntryChoice, live_text};
use crate::ui::env::Env;
use crate::ui::theme::{GAP, ROW_HEIGHT, TIGHT};
use crate::ui::widgets::{self, Icon, RowButtons};

/// Lists longer than this scroll within the form, and draw only the rows in view.
const LONG_LIST: usize = 24;
const BUTTON_WIDTH: f32 = ROW_HEIGHT + TIGHT;

/// Draws a field with its label. Returns its first widget, for giving that the keyboard.
pub fn show(
    ui: &mut Ui,
    env: &mut Env<'_>,
    open: OpenEntry<'_>,
    field: Field,
    value: &mut Value,
) -> Option<Response> {
    if field.value_type() != Type::Flag {
        widgets::caption(ui, field.label()).on_hover_text(field.help());
    }
    let mut control = Control {
        env,
        field,
        first: None,
    };
    match field.value_type() {
        Type::Flag => control.flag(ui, open, value),
        Type::Exponents => return exponents::show(ui, control.env, open.entry, field, value),
        Type::List(item_type) => control.list(ui, *item_type, value),
        value_type => {
            let is_optional = !open.entry.kind().requires(field);
            let spot = Spot {
                name: field.label(),
                hint: "",
                width: ui.available_width(),
                is_optional,
            };
            control.item(ui, spot, value_type, value);
        }
    }
    control.first
}

/// What to store for a value as it stands in the form, unless it is too incomplete to store.
pub fn storable(entry: &Entry, field: Field, value: &Value) -> Option<Value> {
    let value = match (field.value_type(), value) {
        (Type::Exponents, Value::Text(text)) => {
            return Some(Value::text(exponents::read(text)?.to_string()));
        }
        (Type::List(_), Value::List(rows)) => {
            let is_filled = |row: &&Value| !is_blank(row) && !row.items().contains(&Value::Absent);
            Value::List(rows.iter().filter(is_filled).cloned().collect())
        }
        _ => value.clone(),
    };
    let may_be_blank = entry.kind().keeps_empty(field);
    Some(if is_blank(&value) && !may_be_blank {
        Value::Absent
    } else {
        value
    })
}

fn is_blank(value: &Value) -> bool {
    match value {
        Value::Absent => true,
        Value::Text(text) => text.is_empty(),
        Value::List(items) => items.iter().all(is_blank),
        Value::Flag(_) | Value::Uid(_) => false,
    }
}

struct Control<'a, 'e> {
    env: &'a mut Env<'e>,
    field: Field,
    first: Option<Response>,
}

/// Where one value goes: a whole field, an item of a list, or a part of a row.
#[derive(Clone, Copy)]
struct Spot<'a> {
    /// Its label for screen readers.
    name: &'a str,
    hint: &'a str,
    width: f32,
    is_optional: bool,
}

impl Control<'_, '_> {
    fn flag(&self, ui: &mut Ui, open: OpenEntry<'_>, value: &mut Value) {
        let is_implied = || {
            self.field == Field::Prefixable
                && self.env.registry().get(open.id).is_some()
                && self.env.converter().reader().is_prefixable(open.id)
        };
        let mut is_set = open.entry.flag(self.field).unwrap_or_else(is_implied);
        if ui
            .checkbox(&mut is_set, self.field.label())
            .on_hover_text(self.field.help())
            .changed()
        {
            *value = Value::Flag(is_set);
        }
    }

    fn item(&mut self, ui: &mut Ui, spot: Spot<'_>, value_type: Type, value: &mut Value) {
        let widget = match value_type {
            Type::Row(parts) => return self.row(ui, spot, parts, value),
            Type::Link(kinds) => ui.horizontal(|ui| self.link(ui, spot, kinds, value)).inner,
            Type::Choice(words) => choice(ui, spot, words, value),
            Type::Date => self.text(
                ui,
                Spot {
                    hint: "YYYY-MM-DD",
                    ..spot
                },
                value,
            ),
            _ => self.text(ui, spot, value),
        };
        self.first.get_or_insert(widget);
    }

    fn link(
        &mut self,
        ui: &mut Ui,
        spot: Spot<'_>,
        kinds: &'static [Kind],
        value: &mut Value,
    ) -> Response {
        let registry = self.env.registry();
        let target = value.as_uid().and_then(|uid| registry.resolve(uid));
        let current = value.as_uid().map(|uid| registry.link_name(uid));
        let choice = EntryChoice {
            name: spot.name,
            current: current.as_deref(),
            selected: target,
            placeholder: if spot.is_optional {
                "None"
            } else {
                "Choose…"
            },
            kinds,
            is_optional: spot.is_optional,
        };
        let width = if target.is_some() {
            spot.width - BUTTON_WIDTH
        } else {
            spot.width
        };
        let response = choice.show(ui, self.env, width);
        if let Some(chosen) = response.chosen {
            *value = chosen.and_then(|id| self.link_to(id)).unwrap_or_default();
        }
        if let Some((id, name)) = target.zip(current)
            && widgets::icon_button(ui, Icon::ArrowUpRight, &format!("Open {name}")).clicked()
        {
            self.env.select(id);
        }
        response.button
    }

    fn link_to(&self, id: EntryId) -> Option<Value> {
        self.env.registry()[id].uid().cloned().map(Value::Uid)
    }

    fn row(&mut self, ui: &mut Ui, spot: Spot<'_>, parts: &[RowPart], value: &mut Value) {
        let share = |part: &RowPart| match part.role {
            PartRole::Key | PartRole::Exponent => 1.0,
            PartRole::Plain | PartRole::Denominator => 3.0,
        };
        let slashes = parts
            .iter()
            .filter(|part| part.role == PartRole::Denominator)
            .count();
        let gaps = (GAP + TIGHT) * slashes as f32 + TIGHT * (parts.len() - 1) as f32;
        let unit = (spot.width - gaps) / parts.iter().map(share).sum::<f32>();
        let cell = |(index, part)| {
            value
                .items()
                .get(index)
                .cloned()
                .unwrap_or_else(|| blank(part))
        };
        let before: Vec<_> = parts.iter().enumerate().map(cell).collect();
        let mut cells = before.clone();
        ui.horizontal_top(|ui| {
            for (part, cell) in parts.iter().zip(&mut cells) {
                if part.role == PartRole::Denominator {
                    ui.add_sized([GAP, ROW_HEIGHT], Label::new("/"));
                }
                let name = &format!("{} {}", spot.name, part.label);
                let spot = Spot {
                    name,
                    hint: part.label,
                    width: unit * share(part),
                    is_optional: false,
                };
                self.item(ui, spot, part.value_type, cell);
            }
        });
        if cells != before {
            *value = Value::List(cells);
        }
    }

    fn text(&mut self, ui: &mut Ui, spot: Spot<'_>, value: &mut Value) -> Response {
        let mut text = value.as_str().to_owned();
        let response = widgets::column(ui, spot.width, |ui| {
            let id = ui.scope_id().with(spot.name);
            if matches!(self.field, Field::Definition | Field::Reason) {
                let area = ui.add(widgets::text_area(&mut text, spot.hint, 2).id(id));
                self.env.editing.note_field(&area, true);
                area
            } else {
                live_text(ui, self.env, &mut text, |text| {
                    widgets::text_edit(text, spot.hint).id(id)
                })
            }
        });
        if response.changed() {
            *value = Value::text(text);
        }
        response.accessible_name(spot.name)
    }

    fn list(&mut self, ui: &mut Ui, item_type: Type, value: &mut Value) {
        let label = self.field.label();
        let is_ordered = matches!(self.field, Field::Levels | Field::Basis | Field::BasisPairs);
        let mut items = value.items().to_vec();
        let mut buttons = RowButtons::default();
        let marker = ui.scope_id().with("has a new row");
        let has_new_row = ui.data_mut(|data| data.remove_temp::<()>(marker)).is_some();
        list_rows(ui, items.len(), has_new_row, |ui, index| {
            let is_new = has_new_row && index + 1 == items.len();
            let name = &format!("{label} {}", index + 1);
            let width = ui.available_width() - BUTTON_WIDTH * if is_ordered { 2.0 } else { 1.0 };
            ui.horizontal(|ui| {
                let spot = Spot {
                    name,
                    hint: "",
                    width,
                    is_optional: false,
                };
                let earlier = self.first.take();
                self.item(ui, spot, item_type, &mut items[index]);
                if let Some(widget) = self.first.as_ref().filter(|_| is_new) {
                    widget.request_focus();
                    widget.scroll_to_me(None);
                }
                self.first = earlier.or(self.first.take());
                buttons.show(ui, index, name, is_ordered);
            });
        });
        buttons.apply(&mut items);
        if let Some(item) = self.add_button(ui, item_type) {
            // A link is complete once it is chosen. Anything else has yet to be filled in.
            if item.as_uid().is_none() {
                ui.data_mut(|data| data.insert_temp(marker, ()));
            }
            if !items.contains(&item) || item.as_uid().is_none() {
                items.push(item);
            }
        }
        if items != value.items() {
            *value = Value::List(items);
        }
    }

    /// Returns the new item, if one was asked for.
    fn add_button(&mut self, ui: &mut Ui, item_type: Type) -> Option<Value> {
        let name = &format!("Add to {}", self.field.label().to_lowercase());
        if let Type::Link(kinds) = item_type {
            let choice = EntryChoice {
                name,
                current: None,
                selected: None,
                placeholder: "Add…",
                kinds,
                is_optional: false,
            };
            let id = choice.show(ui, self.env, 110.0).entry()?;
            return self.link_to(id);
        }
        let button = Button::new((widgets::glyph(Icon::Plus).size(12.0), "Add")).small();
        widgets::clicked_once(&ui.add(button).accessible_name(name)).then(|| new_item(item_type))
    }
}

fn choice(ui: &mut Ui, spot: Spot<'_>, words: &[&str], value: &mut Value) -> Response {
    let current = if value.is_absent() {
        "None".into()
    } else {
        value.to_string()
    };
    widgets::combo_box(ui, spot.name, &current, spot.width, |ui| {
        if spot.is_optional {
            widgets::choice(ui, value, Value::Absent, "None");
        }
        for &word in words {
            widgets::choice(ui, value, Value::text(word), word);
        }
    })
}

fn list_rows(ui: &mut Ui, count: usize, shows_end: bool, mut row: impl FnMut(&mut Ui, usize)) {
    let mut rows =
        |ui: &mut Ui, range: std::ops::Range<usize>| range.for_each(|index| row(ui, index));
    if count > LONG_LIST {
        let height = 12.0 * ROW_HEIGHT;
        let mut area = egui::ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height);
        if shows_end {
            area = area.vertical_scroll_offset(
                count as f32 * (ROW_HEIGHT + 1.0 + ui.spacing().item_spacing.y) - height,
            );
        }
        area.show_rows(ui, ROW_HEIGHT + 1.0, count, rows);
    } else {
        rows(ui, 0..count);
    }
}

fn new_item(item_type: Type) -> Value {
    let initial = |part: &RowPart| {
        if part.role == PartRole::Exponent {
            Value::text("1")
        } else {
            blank(part)
        }
    };
    match item_type {
        Type::Choice(words) => Value::text(words[0]),
        Type::Row(parts) => Value::List(parts.iter().map(initial).collect()),
        _ => Value::text(""),
    }
}

fn blank(part: &RowPart) -> Value {
    if matches!(part.value_type, Type::Link(_)) {
        Value::Absent
    } else {
        Value::text("")
    }
}
