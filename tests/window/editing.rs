use std::path::Path;

use eframe::egui::Key;

use crate::common::{copy_of_builtin, excerpt_of_builtin, excerpt_with, files};
use crate::driver::Window;

/// Adds a unit of length: its reference, its scale, its conversion to the metre, and the inverse.
pub fn add_length(window: &mut Window, name: &str, symbol: &str, metres: &str) {
    window
        .click("References")
        .click("New reference")
        .type_text(name)
        .fill("Symbol", symbol);
    let stem = name.to_lowercase().replace(" (", "_").replace(')', "");
    assert_eq!(window.value("Identifier"), format!("local_{stem}"));
    assert_eq!(
        window.click("Add a scale").value("Identifier"),
        format!("ml_local_{stem}_ratio")
    );
    window
        .click("Add a conversion")
        .pick("To scale", "metre")
        .fill("Factor", metres)
        .click("Add the inverse")
        .sees(&format!("1 {symbol} = {metres} m"));
}

pub fn add_convert_cast_save_and_reopen(
    root: &Path,
    [name, symbol, metres]: [&str; 3],
    speed: &str,
) {
    let before = files(root);
    let mut window = Window::open(None);
    window.control(Key::O).answer_path("Folder", root);
    add_length(&mut window, name, symbol, metres);
    let target = format!("{symbol}/min");
    window
        .click("Convert")
        .click("Strict")
        .fill("Value", "1.5")
        .fill("From", "m/s")
        .fill("To", &target)
        .sees(speed);
    window
        .fill("Value", "10.1")
        .fill("From", "kg·m²/s²")
        .fill("To", "J")
        .lacks("Read as")
        .click("Cast")
        .pick("Aspect of the result", "energy")
        .sees("10.1 J")
        .sees("Read as");
    window.control(Key::S).sees("Saved 3 files");

    Window::open(Some(root))
        .convert(&format!("1.5 m/s to {target}"))
        .sees(speed)
        .convert(&format!("1 {symbol} to m"))
        .sees(&format!("{metres} m"));
    let mut after = files(root);
    for folder in ["references", "scales", "conversion"] {
        after.remove(&Path::new(folder).join("local.json")).unwrap();
    }
    assert!(after == before, "other files changed");
}

#[test]
fn a_cubit_is_added_to_a_copy_of_the_built_in_registry() {
    add_convert_cast_save_and_reopen(
        copy_of_builtin().path(),
        ["cubit", "cbt", "0.45"],
        "200 cbt/min",
    );
}

#[test]
fn editing_the_built_in_registry_first_asks_for_a_copy() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open(None);
    window
        .open_row("References", "furlong")
        .fill("Symbol", "fg")
        .sees("Make your own copy")
        .press(Key::Escape);
    assert_ne!(window.value("Symbol"), "fg");
    window
        .fill("Symbol", "fg")
        .answer_path("Folder", &folder.path().join("mine"))
        .sees("Unsaved changes in 1 file")
        .convert("8 fg to mi")
        .sees("Read as");
}

#[test]
fn rename_duplicate_move_and_delete_are_all_undone() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    window
        .go("ml_foot_ratio")
        .fill("Identifier", "ml_mile_ratio")
        .sees("Another entry has this name")
        .fill("Identifier", "ml_ft_ratio")
        .press(Key::Enter);
    window
        .sees("Unsaved changes in 2 files")
        .sees("0 errors")
        .fill("File", "../out.json")
        .sees("must stay inside the registry")
        .fill("File", "scales/lab.json")
        .press(Key::Enter);
    assert_eq!(
        window
            .sees("in 3 files")
            .click("Duplicate entry")
            .value("Identifier"),
        "ml_ft_ratio_2"
    );
    window
        .go("ml_ft_ratio")
        .click("Delete entry…")
        .sees("m → ft")
        .click("Delete with dependents")
        .sees("0 errors")
        .convert("1 ft to m")
        .lacks("0.3048");
    window.click("Scales").press(Key::Escape);
    for _ in 0..4 {
        window.control(Key::Z);
    }
    window
        .lacks("Unsaved changes")
        .control(Key::Y)
        .sees("Redone: rename");
}

#[test]
fn mistakes_show_beside_the_field_as_they_are_typed() {
    let registry = excerpt_with(&["si_special", "si_systematic"]);
    let mut window = Window::open(Some(registry.path()));
    window
        .go("si_newton")
        .fill("Exponent of s", "x")
        .sees("Expected exponents")
        .fill("Exponent of s", "-3")
        .sees("dimensions are kg·m·s⁻³");
    window
        .open_row("Conversions", "furlong")
        .fill("Factor", "2^x")
        .sees("a power is written “**”");
    window
        .click("Function")
        .click("Free formula")
        .fill("Formula", "lambda x: 5*x")
        .fill("Trial value", "3")
        .sees("gives 15");
}

#[test]
fn unknown_keys_are_shown_and_a_bad_file_spoils_no_other() {
    let registry = excerpt_of_builtin();
    crate::common::replace_in(
        registry.path(),
        "references/length.json",
        "\"symbol\": \"ft\"}}",
        "\"symbol\": \"ft\"}}, \"shelf\": [1, 2]",
    );
    std::fs::write(registry.path().join("aspects/bad.json"), "[\n{},\n]").unwrap();
    let mut window = Window::open(Some(registry.path()));
    window
        .sees("1 file could not be read")
        .click("Problems")
        .sees("trailing comma (line 3, column 1)");
    assert_eq!(
        window
            .open_row("References", "foot")
            .value("Other key /shelf"),
        "[1,2]"
    );
    window
        .control(Key::O)
        .answer_path("Folder", tempfile::tempdir().unwrap().path())
        .sees("holds no registry");
}

#[test]
fn a_ucum_code_is_checked_in_the_form() {
    let lab = excerpt_of_builtin();
    Window::open(Some(lab.path()))
        .open_row("References", "furlong")
        .click("More fields")
        .fill("UCUM code", "[fur]")
        .sees("UCUM has no unit “[fur]”")
        .fill("UCUM code", "[fur_us]")
        .lacks("is not a UCUM code");
}
