//! Input that arrives faster than frames are drawn.
//!
//! egui moves the keyboard once in a frame, and gives all of that frame's text to one field. On a
//! slow machine, what is typed just after Tab would then land in the field before it.

use std::collections::VecDeque;

use eframe::egui::{Event, Key};

#[derive(Default)]
pub struct InputPacer {
    waiting: VecDeque<Event>,
}

impl InputPacer {
    /// Leaves the events that this frame can take. Returns whether others wait for the next.
    pub fn pace(&mut self, events: &mut Vec<Event>) -> bool {
        self.waiting.extend(events.drain(..));
        let (mut has_text, mut has_moved) = (false, false);
        while let Some(event) = self.waiting.front() {
            let (is_text, is_move) = (
                matches!(event, Event::Text(_) | Event::Paste(_)),
                may_move_the_keyboard(event),
            );
            if is_move && (has_text || has_moved) || is_text && has_moved {
                break;
            }
            (has_text, has_moved) = (has_text || is_text, has_moved || is_move);
            events.extend(self.waiting.pop_front());
        }
        !self.waiting.is_empty()
    }
}

/// A key that is held down is left out, or its repeats would go on after it is let go.
fn may_move_the_keyboard(event: &Event) -> bool {
    match event {
        Event::Key {
            key,
            pressed: true,
            repeat: false,
            modifiers,
            ..
        } => matches!(key, Key::Tab | Key::Enter | Key::Escape | Key::F2) || modifiers.command,
        Event::PointerButton { pressed: true, .. } => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use eframe::egui::Modifiers;

    use super::*;

    #[test]
    fn text_and_a_move_of_the_keyboard_never_share_a_frame() {
        let text = |text: &str| Event::Text(text.into());
        let tab = Event::Key {
            key: Key::Tab,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::NONE,
        };
        let mut events = vec![text("y"), text("d"), tab.clone(), text("1")];
        let (mut pacer, mut frames) = (InputPacer::default(), Vec::new());
        while pacer.pace(&mut events) {
            frames.push(std::mem::take(&mut events));
        }
        frames.push(events);
        assert_eq!(
            frames,
            [vec![text("y"), text("d")], vec![tab], vec![text("1")]]
        );
    }
}
