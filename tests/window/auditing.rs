use eframe::egui::Key;

use crate::common::{excerpt_of_builtin, files, replace_in};
use crate::driver::Window;

fn with_a_wrong_pound() -> tempfile::TempDir {
    let registry = excerpt_of_builtin();
    replace_in(
        registry.path(),
        "conversion/mass.json",
        "\"0.45359237\"",
        "\"4.5359237\"",
    );
    registry
}

#[test]
fn a_wrong_factor_is_marked_everywhere_and_fixed_in_one_click() {
    let registry = with_a_wrong_pound();
    let mut window = Window::open(Some(registry.path()));
    window
        .sees("1 error")
        .convert("1 lb to kg")
        .sees("This result rests on lb → kg, which has an error")
        .sees("rests on a faulty entry")
        .lacks("exact");
    window
        .click("Problems")
        .press(Key::ArrowDown)
        .press(Key::ArrowDown)
        .sees("A factor differs from the unit's definition")
        .sees("1 lb = 0.45359237 kg")
        .click("Show in the graph")
        .sees("Should be")
        .lacks("oz")
        .click("What to show")
        .click("Everything, with 1 disagreement")
        .click("kg")
        .sees("kilogram")
        .click("Problems")
        .click("Set 1 lb = 0.45359237 kg")
        .sees("Fixed lb → kg: 1 lb = 0.45359237 kg")
        .sees("0 errors")
        .control(Key::Z)
        .sees("1 error");
    window.control(Key::Y).control(Key::S);
    assert!(files(registry.path()) == files(excerpt_of_builtin().path()));
}

#[test]
fn a_fix_leads_on_to_the_next_problem() {
    let registry = with_a_wrong_pound();
    replace_in(
        registry.path(),
        "conversion/length.json",
        "\"0.3048\"",
        "\"0.3084\"",
    );
    let mut window = Window::open(Some(registry.path()));
    window
        .click("Problems")
        .press(Key::ArrowDown)
        .press(Key::ArrowDown);
    window
        .double_click("Set 1 ft = 0.3048 m")
        .sees("1 error")
        .sees("Set 1 lb = 0.45359237 kg");
    window.click("Undo the fix").sees("2 errors").lacks("Fixed");
}

#[test]
fn the_graph_of_an_aspect_has_all_of_its_scales_and_can_be_zoomed() {
    let lengths = mlayer::Registry::builtin()
        .units_for_aspect("length")
        .unwrap()
        .len();
    assert!(lengths > 30);
    let mut window = Window::open(None);
    window
        .click("Graph")
        .pick("Scale or aspect", "length")
        .sees(&format!("{lengths} scales"));
    window
        .lacks("1 yd = 0.9144 m")
        .click("yd")
        .sees("1 yd = 0.9144 m")
        .click("Close the form");
    for _ in 0..8 {
        window.click("Zoom into the graph");
    }
    window.sees("250 %").click("Fit").lacks("250 %");
}

#[test]
fn a_finding_is_silenced_with_a_reason_that_is_saved() {
    let registry = with_a_wrong_pound();
    let mut window = Window::open(Some(registry.path()));
    window
        .click("Problems")
        .press(Key::ArrowDown)
        .press(Key::ArrowDown)
        .click("Silence…")
        .type_text("A teaching example")
        .press(Key::Enter)
        .sees("0 errors")
        .control(Key::S);
    Window::open(Some(registry.path()))
        .sees("0 errors")
        .open_row("Waivers", "teaching")
        .fill("Rule", "other")
        .sees("1 error");
}

#[test]
fn a_list_of_units_is_previewed_and_added_as_one_step() {
    let (registry, documents) = (excerpt_of_builtin(), tempfile::tempdir().unwrap());
    let list = documents.path().join("units.csv");
    let rows = "name,symbol,factor,SI unit\ntwip,twip,1/1440,in\nfurlong,fur,20.1168,m\nshackle,shk,27.4320,m\nfoot,ft,0.3048,m";
    std::fs::write(&list, rows).unwrap();
    let mut window = Window::open(Some(registry.path()));
    window
        .go("Add a list of units")
        .answer_path("File", &list)
        .sees("2 new units, 1 known already, 1 left out")
        .sees("there it is 201.168 m")
        .click("Add 2 units")
        .convert("2 shk to ft")
        .sees("180")
        .go("Undo")
        .lacks("Unsaved changes");
}

#[test]
fn all_certain_fixes_are_one_step_that_is_shown_and_can_be_undone() {
    let registry = excerpt_of_builtin();
    let (root, before) = (registry.path(), files(registry.path()));
    replace_in(root, "conversion/length.json", "\"0.3048\"", "\"0.3084\"");
    replace_in(root, "conversion/mass.json", "\"0.45359237\"", "\"0.5\"");
    let mut window = Window::open(Some(root));
    window
        .control(Key::Num5)
        .sees("2 contradicted")
        .click("Fix errors");
    window
        .sees("2 changes")
        .sees("confirmed by a definition")
        .sees("0 errors");
    window
        .go("Undo")
        .sees("2 errors")
        .lacks("Unsaved changes")
        .go("Redo")
        .control(Key::S);
    assert!(files(root) == before);
}

#[test]
fn a_doubtful_unit_is_rejected_or_confirmed_and_its_standing_is_shown() {
    let registry = excerpt_of_builtin();
    let mut window = Window::open(Some(registry.path()));
    crate::editing::add_length(&mut window, "link", "lk", "0.2266");
    window.open_row("References", "lk link").sees("May be link");
    window.convert("1 lk to m").sees("contradicted");
    window
        .open_row("References", "lk link")
        .click("Confirm as link")
        .sees("1 error");
    window
        .click("Withdraw that")
        .click("Reject the identification")
        .sees("0 warnings");
    window
        .control(Key::Num6)
        .sees("Nothing can confirm 2 new or changed factors");
    window
        .go("Conversions")
        .fill("Filter", "unchecked")
        .sees("y = 0.2266·x");
}
