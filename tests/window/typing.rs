//! Keys and clicks change what they are aimed at, and nothing else.

use eframe::egui::Key;

use crate::common::{excerpt_of_builtin, excerpt_with, files};
use crate::driver::Window;

#[test]
fn enter_leaves_the_keyboard_in_its_field() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    window
        .open_row("References", "furlong")
        .fill("Symbol", "f")
        .press(Key::Enter)
        .type_text("g");
    assert_eq!(
        [window.value("Name"), window.value("Symbol")],
        ["furlong", "fg"]
    );

    window
        .fill("Identifier", "old_furlong")
        .press(Key::Enter)
        .type_text("s")
        .press(Key::Enter);
    assert_eq!(
        [window.value("Name"), window.value("Identifier")],
        ["furlong", "old_furlongs"]
    );
}

#[test]
fn a_picker_opens_on_its_value_and_enter_alone_chooses_nothing_new() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    window.open_row("Scales", "ml_si_metre_ratio");
    for _ in 0..4 {
        window.press(Key::Enter).lacks("Unsaved changes");
    }
    window
        .click("Add to aspects")
        .press(Key::Enter)
        .press(Key::Enter)
        .lacks("Unsaved changes");
    window
        .press(Key::Escape)
        .click("Reference")
        .press(Key::ArrowDown)
        .press(Key::Enter)
        .sees("Unsaved changes");
}

#[test]
fn what_is_typed_is_the_whole_exponent() {
    let registry = excerpt_with(&["si_special"]);
    let mut window = Window::open(Some(registry.path()));
    window
        .go("si_newton")
        .enter("Exponent of A")
        .type_text("-")
        .type_text("1");
    window
        .press(Key::Tab)
        .type_text("0")
        .type_text(".")
        .type_text("5");
    window
        .enter("Exponent of s")
        .type_text("3")
        .sees("kg·m·s³·A⁻¹·K^(1/2)");
    window
        .press(Key::Backspace)
        .sees("kg·m·A⁻¹·K^(1/2)")
        .lacks("Expected exponents");
}

#[test]
fn undo_belongs_to_the_focused_text_and_otherwise_shows_its_entry() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    window
        .open_row("References", "furlong")
        .fill("Symbol", "fg")
        .click("Aspects");
    window
        .type_text("torque")
        .control(Key::Z)
        .sees("Unsaved changes");
    assert_eq!(window.value("Filter"), "");

    window
        .press(Key::Escape)
        .control(Key::Z)
        .lacks("Unsaved changes")
        .sees("Undone: change symbol");
    assert_eq!(window.value("Name"), "furlong");

    window
        .fill("Symbol", "fg")
        .fill("Identifier", "half typed")
        .control(Key::Z);
    assert_eq!(window.value("Symbol"), "fg");
}

#[test]
fn a_new_row_has_the_keyboard_and_a_double_click_adds_one_entry() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    window
        .open_row("References", "furlong")
        .click("Add to other symbols")
        .type_text("frl");
    window.click("Add to other symbols").type_text("flg");
    assert_eq!(
        [
            window.value("Other symbols 2"),
            window.value("Other symbols 3")
        ],
        ["frl", "flg"]
    );

    window
        .control(Key::S)
        .click("Aspects")
        .double_click("New aspect")
        .sees("Unsaved changes");
    window.control(Key::Z).lacks("Unsaved changes");
}

#[test]
fn unfinished_entries_are_not_saved_without_a_word() {
    let registry = excerpt_of_builtin();
    let before = files(registry.path());
    let mut window = Window::open(Some(registry.path()));
    window
        .click("Conversions")
        .control(Key::N)
        .click("Aspects")
        .control(Key::N)
        .sees("It has no name");
    window
        .control(Key::S)
        .sees("2 entries are unfinished")
        .sees("still needs: from scale, to scale")
        .sees("still needs: name")
        .press(Key::Enter);
    assert!(files(registry.path()) == before);

    window
        .type_text("hardiness")
        .control(Key::S)
        .click("Delete and save")
        .sees("Saved 1 file")
        .sees("0 errors");
    window
        .control(Key::N)
        .control(Key::S)
        .click("Save anyway")
        .lacks("Unsaved changes")
        .sees("1 warning");
}

#[test]
fn enter_does_not_delete_what_depends_on_an_entry() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    window
        .go("ml_foot_ratio")
        .click("Delete entry…")
        .sees("m → ft")
        .press(Key::Enter);
    window
        .lacks("Delete with dependents")
        .lacks("Unsaved changes");
}

#[test]
fn a_half_typed_formula_leaves_no_trace_on_another_entry() {
    let saved_after = |is_pasted| {
        let registry = excerpt_of_builtin();
        let mut window = Window::open(Some(registry.path()));
        window
            .go("furlong → m")
            .click("Function")
            .click("Free formula")
            .fill("Formula", "lambda x: 2*x");
        window.sees("Changed with it");
        if is_pasted {
            window.paste("+x**2");
        } else {
            "+x**2"
                .chars()
                .for_each(|key| _ = window.type_text(&key.to_string()));
        }
        window
            .lacks("Changed with it")
            .sees("1 m = 1/201.168 furlong")
            .control(Key::S);
        files(registry.path())
    };
    assert!(saved_after(false) == saved_after(true));
}
