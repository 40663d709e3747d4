//! Many rows at once, and text edited in its cell.

use eframe::egui::{Key, Modifiers};

use crate::common::{excerpt_of_builtin, excerpt_with, files};
use crate::driver::Window;

#[test]
fn a_field_is_set_for_many_rows_as_one_step() {
    let registry = excerpt_of_builtin();
    let before = files(registry.path());
    let mut window = Window::open(Some(registry.path()));
    window
        .click("References")
        .fill("Filter", "survey")
        .press(Key::ArrowDown)
        .shift(Key::ArrowDown)
        .shift(Key::ArrowDown);
    window.sees("3 references selected").lacks("not saved");
    window
        .click("Field to set")
        .click("Source")
        .type_text("Our handbook")
        .click("Set for all 3")
        .sees("not saved");
    window
        .fill("File", "references/survey.json")
        .click("Move all 3")
        .click("Save");
    let moved = std::fs::read_to_string(registry.path().join("references/survey.json")).unwrap();
    assert_eq!(moved.matches("Our handbook").count(), 3);

    window.click("Undo").click("Undo").click("Save");
    assert!(files(registry.path()) == before);
}

#[test]
fn names_sort_by_their_letters_whatever_their_accents() {
    let mut window = Window::open(None);
    window.click("References").fill("Filter", "str");
    let mut names_after_sorting = || {
        window
            .click("Sort by Name")
            .right_click("ångström")
            .click("Select all")
            .right_click("ångström")
            .click("Copy rows");
        let rows = window.clipboard().lines();
        let names = rows.filter_map(|row| row.split('\t').next());
        names
            .filter(|name| ["ångström", "astronomical unit"].contains(name))
            .map(String::from)
            .collect::<Vec<_>>()
    };
    assert_eq!(names_after_sorting(), ["ångström", "astronomical unit"]);
    assert_eq!(names_after_sorting(), ["astronomical unit", "ångström"]);
}

#[test]
fn rows_are_picked_with_the_mouse_and_copied_or_deleted() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    window
        .click("Prefixes")
        .click("quecto")
        .click_with(Modifiers::SHIFT, "zepto")
        .sees("4 prefixes selected");
    window
        .click_with(Modifiers::COMMAND, "ronto")
        .right_click("yocto")
        .click("Copy rows");
    let names: Vec<_> = window
        .clipboard()
        .lines()
        .filter_map(|line| line.split('\t').next())
        .collect();
    assert_eq!(names, ["Name", "quecto", "yocto", "zepto"]);

    // What the filter hides is no longer selected.
    window
        .fill("Filter", "cto")
        .sees("2 prefixes selected")
        .click("Delete…")
        .sees("Delete 2 entries?")
        .press(Key::Enter);
    window
        .fill("Filter", "")
        .sees("zepto")
        .lacks("yocto")
        .lacks("quecto")
        .click("Undo")
        .sees("yocto")
        .sees("quecto");
}

#[test]
fn a_text_cell_is_edited_in_place() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    window
        .click("Prefixes")
        .double_click("q")
        .type_text("qq")
        .press(Key::Escape)
        .lacks("Unsaved changes");
    window
        .press(Key::F2)
        .type_text("tiny")
        .press(Key::Enter)
        .sees("Unsaved changes in 1 file");
    assert_eq!(
        [window.value("Name"), window.value("Symbol")],
        ["tiny", "q"]
    );
}

#[test]
fn a_double_click_edits_a_cell_that_the_form_covers_and_a_save_has_its_text() {
    let registry = excerpt_with(&["classifications"]);
    let mut window = Window::open(Some(registry.path()));
    window
        .click("References")
        .fill("Filter", "mohs number")
        .double_click("Mohs, 1812");
    window
        .type_text("A handbook")
        .control(Key::S)
        .sees("Saved 1 file");
    let saved =
        std::fs::read_to_string(registry.path().join("references/classifications.json")).unwrap();
    assert_eq!(saved.matches("A handbook").count(), 1);
}

#[test]
fn empty_tables_are_folded_away() {
    Window::open(None)
        .lacks("Waivers")
        .click("Empty tables")
        .click("Waivers")
        .sees("No waivers yet");
}
