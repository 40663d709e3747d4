//! Adding a unit in one line, its page, and editing a conversion as an equation.

use eframe::egui::Key;

use crate::common::{excerpt_of_builtin, excerpt_with, files};
use crate::driver::Window;

#[test]
fn a_unit_takes_one_click_and_is_one_step() {
    let registry = excerpt_with(&["si_systematic", "volume"]);
    let mut window = Window::open(Some(registry.path()));
    window
        .click("New unit…")
        .type_text("cubit")
        .press(Key::Enter)
        .type_text("ft")
        .press(Key::Enter);
    window
        .type_text("1 ft = 18 in")
        .sees("The symbol ft is taken");
    window
        .fill("Symbol", "cbt")
        .fill("Definition", "2 gal")
        .click("US gallon")
        .sees("1 cbt = 2 gal_US");
    window
        .fill("Definition", "1 cbt = 18 in")
        .sees("1 in = 1/18 cbt")
        .sees("0.4572 m")
        .sees("length");
    window
        .press(Key::Enter)
        .sees("Added cubit")
        .sees("Unsaved changes in 3 files")
        .sees("1 cbt = 0.4572 m");

    window
        .fill("Factor of cbt → in", "20")
        .sees("1 in = 0.05 cbt")
        .sees("0 errors");
    window
        .click("Undo")
        .sees("1 in = 1/18 cbt")
        .click("Undo")
        .lacks("Unsaved changes");
    window.click("Redo").click("Save").sees("Saved 3 files");
    Window::open(Some(registry.path()))
        .convert("2 cbt to yd")
        .sees("1 yd");
}

#[test]
fn a_built_in_unit_is_taken_by_its_name() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open(None);
    window
        .go("New registry")
        .click("Nothing")
        .answer_path("New folder", &folder.path().join("lab"));
    window
        .click("New unit…")
        .type_text("furl")
        .click("Take furlong")
        .click("Add unit");
    window
        .sees("confirmed by a definition")
        .convert("1 furlong to m")
        .sees("201.168 m");
    window
        .click("New unit…")
        .type_text("metre")
        .sees("has this unit already")
        .click("Open its page");
    assert_eq!(window.value("Name of the unit"), "metre");
}

#[test]
fn the_inverse_follows_until_it_is_unlinked() {
    let registry = excerpt_of_builtin();
    let before = files(registry.path());
    let mut window = Window::open(Some(registry.path()));
    window
        .go("furlong → m")
        .lacks("Parameters")
        .fill("Factor", "200")
        .sees("1 m = 0.005 furlong");
    window
        .type_text("x")
        .sees("Not stored")
        .lacks("Unsaved changes");
    window.fill("Factor", "0,5").sees("1 m = 2 furlong");
    window
        .click("The inverse of furlong → m follows")
        .fill("Factor", "4")
        .sees("1 m = 2 furlong");
    window
        .click("Make the inverse match")
        .sees("1 m = 0.25 furlong");
    window
        .fill("Factor", "201.168")
        .click("Make the inverse match")
        .control(Key::S)
        .sees("0 errors");
    assert_eq!(files(registry.path()).len(), before.len());
}

#[test]
fn a_new_conversion_starts_from_the_implied_value_and_a_symbol_proposes_dimensions() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    window
        .go("ml_us_yard_ratio")
        .click("Add a conversion")
        .pick("To scale", "inch");
    assert_eq!(window.value("Factor"), "36");
    assert_eq!(window.pick("To scale", "foot").value("Factor"), "3");
    assert_eq!(
        window
            .pick("To scale", "kilogram")
            .sees("This is required")
            .value("Factor"),
        ""
    );

    window
        .click("References")
        .control(Key::N)
        .fill("Symbol", "g/s^5")
        .click("Set its size to 0.001 kg·s⁻⁵");
    assert_eq!(
        ["kg", "m", "s"].map(|unit| window.value(&format!("Exponent of {unit}"))),
        ["1", "", "-5"]
    );
}

#[test]
fn differences_follow_a_slope_and_an_inverse_follows_its_scales() {
    let registry = excerpt_with(&["si_special"]);
    let mut window = Window::open(Some(registry.path()));
    window
        .click("New unit…")
        .fill("Definition", "0 degLe = -253 degC; 100 degLe = -153 degC")
        .press(Key::Enter);
    window
        .fill("Factor of degLe → °C", "2")
        .sees("0 errors")
        .convert("10 degLe - 0 degLe to K")
        .sees("20 K");
    window
        .go("furlong → m")
        .pick("To scale", "kilometre")
        .sees("1 km = 1/201.168 furlong");
}
