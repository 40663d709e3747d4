//! The offers of a refusal, each a click or a key away.

use eframe::egui::{self, AtomExt, Button, Event, Key, KeyboardShortcut, Modifiers, RichText, Ui};

use crate::convert::present::WordedRefusal;
use crate::convert::{Refusal, Suggestion};
use crate::ui::{desktop, theme, widgets};

/// With Alt, each of these takes one offer.
const OFFER_KEYS: &[Key] = desktop::DIGITS.split_at(1).1;

/// Returns the one that was taken.
pub fn offers<'r>(
    ui: &mut Ui,
    refusal: &'r Refusal,
    worded: &WordedRefusal,
    result: impl Fn(&Suggestion) -> String,
) -> Option<&'r Suggestion> {
    let mut taken = None;
    for (index, (suggestion, label)) in refusal.suggestions.iter().zip(&worded.choices).enumerate()
    {
        if offer(
            ui,
            &result(suggestion),
            suggestion,
            label,
            OFFER_KEYS.get(index).copied(),
        ) {
            taken = Some(suggestion);
        }
    }
    taken
}

/// Keeps the digit of an offer's key out of the text field that has the keyboard.
pub fn reserve_offer_keys(ui: &Ui) {
    let is_digit = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_offer_key = |event: &Event| match event {
        Event::Key { key, modifiers, .. } => modifiers.alt && OFFER_KEYS.contains(key),
        _ => false,
    };
    ui.input_mut(|input| {
        if input.events.iter().any(is_offer_key) {
            input
                .events
                .retain(|event| !matches!(event, Event::Text(text) if is_digit(text)));
        }
    });
}

/// Returns whether it was chosen. A label keeps its letter case, as it may start with a symbol.
fn offer(
    ui: &mut Ui,
    result: &str,
    suggestion: &Suggestion,
    label: &str,
    key: Option<Key>,
) -> bool {
    let is_words = suggestion.choice.given.is_none() && suggestion.choice.units.is_empty();
    let label = if is_words {
        widgets::capitalised(label)
    } else {
        label.into()
    };
    let shortcut = key.map(|key| KeyboardShortcut::new(Modifiers::ALT, key));
    let hint = shortcut
        .map(|shortcut| ui.ctx().format_shortcut(&shortcut))
        .unwrap_or_default();
    let button = Button::new((
        RichText::new(hint).weak().small(),
        widgets::typeset(ui, &label).atom_shrink(true),
    ))
    .right_text(widgets::typeset(
        ui,
        RichText::new(result).font(theme::bold(16.0)),
    ))
    .gap(theme::GAP)
    .truncate()
    .min_size(egui::vec2(ui.available_width(), 34.0));
    let is_clicked = ui
        .add(button)
        .on_hover_text(&label)
        .accessible_name(format!("{label}: {result}"))
        .clicked();
    is_clicked
        || shortcut.is_some_and(|shortcut| ui.input_mut(|input| input.consume_shortcut(&shortcut)))
}
