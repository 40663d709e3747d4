//! Keys and focus.

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{
    self, Context, Event, Id, Key, Modifiers, PointerButton, Response, TextEdit, Ui,
};

/// Gives a text field the keyboard, with all of its text selected.
pub fn focus_and_select(ui: &Ui, id: Id, text: &str) {
    focus_with(ui, id, CCursorRange::two(CCursor::new(0), end_of(text)));
}

/// Gives a text field the keyboard, with the cursor at its end.
pub fn focus_at_end(ui: &Ui, id: Id, text: &str) {
    focus_with(ui, id, CCursorRange::one(end_of(text)));
}

fn end_of(text: &str) -> CCursor {
    CCursor::new(text.chars().count())
}

fn focus_with(ui: &Ui, id: Id, selection: CCursorRange) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(selection));
    state.store(ui.ctx(), id);
    ui.memory_mut(|memory| memory.request_focus(id));
}

/// Selects the text of a field that Tab has just led to, so that typing replaces it. A click does
/// the same for a small whole number, which is a default more often than a thing to amend.
pub fn select_on_entry(ui: &Ui, field: &Response, text: &str) {
    let is_by_key = field.gained_focus()
        && !ui.input(|input| input.pointer.any_down() || input.pointer.any_click());
    let is_small_number = text
        .parse::<i8>()
        .is_ok_and(|number| (-9..=9).contains(&number));
    if is_by_key || (field.clicked() && is_small_number) {
        focus_and_select(ui, field.id, text);
    }
}

/// Whether this frame has the second or third click of a run, which must not do its work again.
pub fn is_repeated_click(context: &Context) -> bool {
    context.input(|input| {
        let button = PointerButton::Primary;
        input.pointer.button_double_clicked(button) || input.pointer.button_triple_clicked(button)
    })
}

/// For a button that adds something, or after which another takes its place.
pub fn clicked_once(button: &Response) -> bool {
    button.clicked() && !is_repeated_click(&button.ctx)
}

pub fn was_submitted(ui: &Ui, response: &Response) -> bool {
    response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
}

/// Takes a key that was pressed with no modifier.
pub fn take_key(ui: &Ui, key: Key) -> bool {
    let is_it = |event: &Event| matches!(event, Event::Key { key: own, pressed: true, modifiers, .. } if *own == key && modifiers.is_none());
    ui.input_mut(|input| input.events.extract_if(.., |event| is_it(event)).count() > 0)
}

/// Where the arrow and page keys move a selection in a list of `count` items, if any was pressed.
pub fn step_selection(ui: &Ui, current: Option<usize>, count: usize) -> Option<usize> {
    step_with(current, count, |key| take_key(ui, key))
}

/// The same with Shift held.
pub fn extend_selection(ui: &Ui, current: Option<usize>, count: usize) -> Option<usize> {
    step_with(current, count, |key| {
        ui.input_mut(|input| input.consume_key(Modifiers::SHIFT, key))
    })
}

fn step_with(current: Option<usize>, count: usize, take: impl Fn(Key) -> bool) -> Option<usize> {
    let (_, step) = [
        (Key::ArrowDown, 1),
        (Key::ArrowUp, -1),
        (Key::PageDown, 12),
        (Key::PageUp, -12),
    ]
    .into_iter()
    .find(|(key, _)| take(*key))?;
    Some(
        current
            .map_or(0, |index| index.saturating_add_signed(step))
            .min(count.checked_sub(1)?),
    )
}

/// Called as a frame starts, for [`has_keyboard`].
pub fn note_focus(context: &Context) {
    let focused = context.memory(|memory| memory.focused());
    context.data_mut(|data| data.insert_temp(first_focus(), focused));
}

/// Whether list keys are meant for the list that this filter field belongs to. The Enter that has
/// just left another field is not.
pub fn has_keyboard(ui: &Ui, filter: Id) -> bool {
    let at_start = ui
        .data(|data| data.get_temp::<Option<Id>>(first_focus()))
        .flatten();
    let now = ui.memory(|memory| memory.focused());
    at_start
        .into_iter()
        .chain(now)
        .all(|focused| focused == filter)
        && ui.memory(|memory| memory.top_modal_layer().is_none())
        && !egui::Popup::is_any_open(ui.ctx())
}

fn first_focus() -> Id {
    Id::unique("focus at the start of the frame")
}
