//! What differs from one desktop to another: screens, keyboards, drops and file choosers.

use eframe::egui::{Context, Event, Key, Vec2, ViewportCommand};

/// About what a title bar, borders and a task bar take of a screen.
const ROOM_ROUND_WINDOW: Vec2 = Vec2::new(16.0, 96.0);

/// In the order of their values.
pub const DIGITS: [Key; 10] = [
    Key::Num0,
    Key::Num1,
    Key::Num2,
    Key::Num3,
    Key::Num4,
    Key::Num5,
    Key::Num6,
    Key::Num7,
    Key::Num8,
    Key::Num9,
];

/// The signs that some layouts have where others have digits, as the French one has `-` for 6.
const SIGNS_FOR_DIGITS: [Key; 5] = [Key::Minus, Key::Plus, Key::Quote, Key::Equals, Key::Slash];

/// On a Unix desktop, whether the environment names a display of either kind.
pub fn has_display() -> bool {
    is_set("DISPLAY") || names_wayland()
}

/// Under Wayland, winit delivers no dropped files.
pub fn takes_drops() -> bool {
    !(cfg!(target_os = "linux") && names_wayland())
}

fn names_wayland() -> bool {
    is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET")
}

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// Maximises a window that would reach off the screen, since only the desktop knows how much of
/// that is free. Returns whether the screen's size is known yet.
pub fn fit_to_screen(context: &Context) -> bool {
    let Some(screen) = context.input(|input| input.viewport().monitor_size) else {
        return false;
    };
    let (size, room) = (context.content_rect().size(), screen - ROOM_ROUND_WINDOW);
    if room.min_elem() > 0.0 && (size.x > room.x || size.y > room.y) {
        context.send_viewport_cmd(ViewportCommand::InnerSize(size.min(room)));
        context.send_viewport_cmd(ViewportCommand::Maximized(true));
    }
    true
}

/// With Ctrl or Alt, a key of the top row is its digit in every layout. Both together are AltGr.
pub fn take_top_row_as_digits(events: &mut [Event]) {
    for event in events {
        if let Event::Key {
            key,
            physical_key: Some(place),
            modifiers,
            ..
        } = event
            && modifiers.command != modifiers.alt
            && !modifiers.shift
            && DIGITS.contains(place)
            && SIGNS_FOR_DIGITS.contains(key)
        {
            *key = *place;
        }
    }
}

/// Whether a file chooser can be shown. Finding out may take a moment.
#[cfg(target_os = "linux")]
pub fn has_file_chooser() -> bool {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&folders).any(|folder| folder.join("zenity").is_file())
        || pollster::block_on(version_of_portal_chooser()).is_ok()
}

#[cfg(not(target_os = "linux"))]
pub fn has_file_chooser() -> bool {
    true
}

#[cfg(target_os = "linux")]
async fn version_of_portal_chooser() -> zbus::Result<u32> {
    let portal = zbus::Proxy::new(
        &zbus::Connection::session().await?,
        "org.freedesktop.portal.Desktop",
        "/org/freedesktop/portal/desktop",
        "org.freedesktop.portal.FileChooser",
    )
    .await?;
    portal.get_property("version").await
}

#[cfg(test)]
mod tests {
    use eframe::egui::Modifiers;

    use super::*;

    fn taken_as(key: Key, place: Key, modifiers: Modifiers) -> Key {
        let mut events = [Event::Key {
            key,
            physical_key: Some(place),
            pressed: true,
            repeat: false,
            modifiers,
        }];
        take_top_row_as_digits(&mut events);
        let [Event::Key { key, .. }] = events else {
            unreachable!()
        };
        key
    }

    #[test]
    fn the_top_row_has_digits_for_shortcuts_and_signs_for_typing() {
        let (control, alt) = (Modifiers::COMMAND, Modifiers::ALT);
        assert_eq!(taken_as(Key::Minus, Key::Num6, control), Key::Num6);
        assert_eq!(taken_as(Key::Quote, Key::Num4, alt), Key::Num4);
        assert_eq!(taken_as(Key::Minus, Key::Num6, Modifiers::NONE), Key::Minus);
        assert_eq!(taken_as(Key::Minus, Key::Minus, control), Key::Minus);
        // A German keyboard zooms in with Ctrl+Shift+0, and a keypad without Num Lock has arrows.
        assert_eq!(
            taken_as(Key::Equals, Key::Num0, control | Modifiers::SHIFT),
            Key::Equals
        );
        assert_eq!(
            taken_as(Key::ArrowRight, Key::Num6, control),
            Key::ArrowRight
        );
    }
}
