//! One small field for each base unit of a system, or for each base dimension.
//!
//! A zero is shown as an empty field, so that what is typed there is the whole exponent.

use eframe::egui::{Align2, Response, RichText, Ui};

use crate::model::{Dimensions, Entry, Field, Value};
use crate::ui::controls::live_text;
use crate::ui::env::Env;
use crate::ui::theme::TIGHT;
use crate::ui::widgets;

const PER_ROW: usize = 7;

/// Returns the first field.
pub fn show(
    ui: &mut Ui,
    env: &mut Env<'_>,
    entry: &Entry,
    field: Field,
    value: &mut Value,
) -> Option<Response> {
    let registry = env.registry();
    let (symbols, mut order) = match (field, registry.follow(entry, Field::System)) {
        (Field::Dimension, _) => (
            registry.base_dimension_symbols(),
            registry.base_dimension_order(),
        ),
        (_, Some(system)) => (registry.basis_symbols(system), Vec::new()),
        (_, None) => Default::default(),
    };
    let mut exponents = texts(value.as_str());
    exponents.resize(exponents.len().max(symbols.len()), "0".into());
    order.extend(order.len()..exponents.len());

    let (before, mut first) = (exponents.clone(), None);
    let columns = exponents.len().clamp(5, PER_ROW) as f32;
    let width = ((ui.available_width() + TIGHT) / columns - TIGHT).floor();
    for row in order.chunks(PER_ROW) {
        ui.horizontal_top(|ui| {
            for &index in row {
                let symbol = symbols.get(index).map_or("?", String::as_str);
                let field = widgets::column(ui, width, |ui| {
                    exponent(ui, env, symbol, &mut exponents[index])
                });
                first.get_or_insert(field);
            }
        });
    }
    if exponents != before {
        *value = joined(&exponents, symbols.len());
    }
    if field == Field::Dimension {
        state_or_not(ui, value, symbols.len());
    }
    first
}

/// The exponents as they stand in the form, if each is a number or empty.
pub fn read(text: &str) -> Option<Dimensions> {
    let filled = texts(text)
        .into_iter()
        .map(|own| if own.is_empty() { "0".into() } else { own });
    format!("[{}]", filled.collect::<Vec<_>>().join(","))
        .parse()
        .ok()
}

fn exponent(ui: &mut Ui, env: &mut Env<'_>, symbol: &str, text: &mut String) -> Response {
    let id = ui.next_auto_id();
    // A zero that is being typed may be the start of 0.5.
    let typed_zero = id.with("typed zero");
    let is_typing = ui.memory(|memory| memory.has_focus(id))
        && ui.data(|data| data.get_temp(typed_zero)) == Some(true);
    let mut shown = if text == "0" && !is_typing {
        String::new()
    } else {
        text.clone()
    };
    let field = live_text(ui, env, &mut shown, |text| {
        widgets::text_edit(text, "0")
            .id(id)
            .align(Align2::CENTER_CENTER)
    });
    ui.data_mut(|data| data.insert_temp(typed_zero, is_typing || field.changed()));
    if field.changed() {
        *text = shown;
    }
    ui.vertical_centered(|ui| widgets::caption(ui, symbol));
    field.accessible_name(format!("Exponent of {symbol}"))
}

fn state_or_not(ui: &mut Ui, value: &mut Value, count: usize) {
    let (label, other) = if value.is_absent() {
        (
            "Not stated: state it as 1",
            Value::text(Dimensions::zero(count).to_string()),
        )
    } else {
        ("Leave it unstated", Value::Absent)
    };
    if widgets::clicked_once(&ui.link(RichText::new(label).small())) {
        *value = other;
    }
}

fn texts(list: &str) -> Vec<String> {
    let inner = list.trim().trim_matches(['[', ']']);
    if inner.is_empty() {
        return Vec::new();
    }
    inner.split(',').map(|text| text.trim().into()).collect()
}

/// Exponents beyond the basis stay until they are emptied.
fn joined(exponents: &[String], basis_length: usize) -> Value {
    let (within, beyond) = exponents.split_at(basis_length);
    let kept = within
        .iter()
        .chain(beyond.iter().filter(|text| !text.is_empty()));
    let texts: Vec<_> = kept.map(|text| text.replace(',', ".")).collect();
    Value::text(format!("[{}]", texts.join(", ")))
}
