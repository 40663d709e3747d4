//! Published registries in the window.

use eframe::egui::Key;

use crate::common::{copy_of, corpus};
use crate::driver::Window;
use crate::editing::add_convert_cast_save_and_reopen;

#[test]
#[ignore = "needs the corpus"]
fn the_register_is_browsed_as_it_is_and_edited_as_a_copy() {
    let copy = tempfile::tempdir().unwrap();
    let mut window = Window::open(Some(&corpus("mlayer-org-0.3.0")));
    window
        .go("ra_si_Pa")
        .sees("in the mlayer.org layout")
        .sees("(SC13)")
        .click("Problems")
        .fill("Filter", "atm")
        .press(Key::ArrowDown)
        .press(Key::ArrowDown);
    window
        .sees("conversions.json:")
        .click("Use the defined value")
        .answer_path("Folder", copy.path())
        .sees("No problems found")
        .sees("Unsaved changes");
}

#[test]
#[ignore = "needs the corpus"]
fn a_yard_is_added_to_the_concept_registry() {
    add_convert_cast_save_and_reopen(
        copy_of(&corpus("concept-0.3.0")).path(),
        ["yard", "yd", "0.9144"],
        "98.42519685 yd/min",
    );
}
