//! The curator's loop: start from a registry, add to it, take its changes and hand some back.

use std::fs;
use std::path::Path;

use eframe::egui::Key;

use crate::common::program::{printed, run, text};
use crate::common::{clone_of, copy_of, files, git, replace_in, repository_of, small_register};
use crate::driver::Window;

fn fix_the_atmosphere(window: &mut Window) {
    window
        .click("Problems")
        .fill("Filter", "atm definition")
        .press(Key::ArrowDown)
        .press(Key::ArrowDown)
        .click("Set 1 atm = 101325 Pa");
}

/// Exports the patch of the review on show, and applies it to a fresh clone.
fn atmosphere_after_the_patch(window: &mut Window, repository: &Path) -> String {
    let (clone, outer) = (clone_of(repository), tempfile::tempdir().unwrap());
    let patch = outer.path().join("registry.patch");
    window
        .click("Submit")
        .click("Export patch…")
        .answer_path("File", &patch);
    git(clone.path(), &["apply", text(&patch)]);
    let removed = fs::read_to_string(patch)
        .unwrap()
        .lines()
        .filter(|line| line.starts_with("- ") && !line.contains("sha256"))
        .count();
    assert_eq!(removed, 2);
    assert!(
        !run(&["check", text(clone.path())])
            .output
            .contains("manifest")
    );
    printed(&["--registry", text(clone.path()), "eval", "1 atm to Pa"])["value"]
        .as_str()
        .unwrap()
        .into()
}

pub fn correct_a_register_in_place(register: &Path) {
    let repository = repository_of(register);
    let mut window = Window::open(Some(repository.path()));
    fix_the_atmosphere(&mut window);
    window
        .control(Key::S)
        .sees("Saved")
        .go("Review against git")
        .sees("2 changes")
        .sees("(SC850 → SC13)")
        .sees("101325 Pa by definition");
    assert_eq!(
        atmosphere_after_the_patch(&mut window, repository.path()),
        "101325"
    );
}

fn start_from(upstream: &Path, lab: &Path) -> Window {
    let mut window = Window::open(None);
    window
        .go("New registry")
        .fill("New folder", text(lab))
        .click("Another registry")
        .answer_path("Its folder", upstream)
        .lacks("Built-in registry");
    window
}

/// 1 rod is 16.5 ft.
fn add_the_rod(window: &mut Window) -> &mut Window {
    window
        .click("References")
        .click("New reference")
        .type_text("lab rod")
        .fill("Symbol", "lrd")
        .click("Add a scale")
        .click("Add a conversion")
        .pick("To scale", "ra_si_m metre")
        .fill("Factor", "5.0292")
}

pub fn keep_a_unit_through_an_update(old: &Path, new: &Path) {
    let outer = tempfile::tempdir().unwrap();
    let lab = outer.path().join("lab");
    let mut window = start_from(old, &lab);
    add_the_rod(&mut window)
        .click("Add the inverse")
        .control(Key::S);
    window
        .go("Update from upstream")
        .sees("Up to date with the upstream")
        .answer_path("Update from", new)
        .sees("Nothing has been merged yet")
        .lacks("Unsaved changes")
        .click("Apply the update")
        .sees("4 changes: 4 added");
    window
        .control(Key::Z)
        .sees("Undone: update from upstream")
        .lacks("Unsaved changes");
    window
        .control(Key::Y)
        .control(Key::S)
        .convert("10 lrd to m")
        .sees("50.292 m");
    assert_eq!(run(&["update", text(&lab)]).code, 0);
}

#[test]
fn a_register_is_corrected_in_place_and_its_patch_applies_to_another_clone() {
    for year in [2025, 2026] {
        correct_a_register_in_place(&small_register(year));
    }
}

#[test]
fn a_lab_s_unit_survives_an_update() {
    keep_a_unit_through_an_update(&small_register(2025), &small_register(2026));
}

#[test]
fn a_unit_is_added_to_a_register_with_the_same_forms() {
    for year in [2025, 2026] {
        let register = copy_of(&small_register(year));
        let before = files(register.path());
        let mut window = Window::open(Some(register.path()));
        window
            .lacks("Waivers")
            .click("References")
            .click("New reference")
            .type_text("lab rod")
            .fill("Symbol", "lrd")
            .lacks("Takes prefixes")
            .sees("units.json (UN283)")
            .click("Add a scale")
            .click("Add a conversion")
            .pick("Aspect", "length")
            .pick("To scale", "foot")
            .fill("Factor", "33/2")
            .click("Add the inverse")
            .control(Key::S);
        assert_eq!(
            printed(&["--registry", text(register.path()), "eval", "33 ft to lrd"])["value"],
            "2"
        );
        assert!(
            !run(&["check", text(register.path())])
                .output
                .contains("warning:")
        );
        for _ in 0..12 {
            window.control(Key::Z);
        }
        window.control(Key::S);
        assert!(files(register.path()) == before);
    }
}

#[test]
fn tables_mark_what_is_local_and_only_ticked_changes_are_submitted() {
    let (repository, outer) = (
        repository_of(&small_register(2025)),
        tempfile::tempdir().unwrap(),
    );
    let mut window = start_from(repository.path(), &outer.path().join("lab"));
    add_the_rod(&mut window).control(Key::W);
    fix_the_atmosphere(&mut window);
    window.click("References").sees("local").sees("pascal");
    window
        .click("Filter by origin")
        .click("Local")
        .sees("lab rod")
        .lacks("pascal");
    window
        .click("Aspect conversions")
        .click("Filter by origin")
        .click("Modified")
        .sees("modified")
        .lacks("psi");
    window
        .go("Review against upstream")
        .sees("5 changes")
        .click("Submit")
        .click("Tick none")
        .sees("Nothing is submitted")
        .click("Changes")
        .click("Submit atm ↔ Pa: 2 conversions changed")
        .click("Submit")
        .sees("2 changes in the mlayer.org layout of 2025");
    assert_eq!(
        atmosphere_after_the_patch(&mut window, repository.path()),
        "101325"
    );
}

#[test]
fn a_conflict_with_the_upstream_is_settled_field_by_field() {
    let (upstream, lab) = (
        copy_of(&small_register(2025)),
        copy_of(&small_register(2025)),
    );
    let mut window = Window::open(Some(lab.path()));
    window
        .go("Review against upstream")
        .click("Choose the upstream…")
        .click("Another registry")
        .answer_path("Its folder", upstream.path())
        .sees("No changes");
    window
        .open_row("References", "ip_ft")
        .fill("Name", "hoof")
        .fill("Symbol", "hf");
    replace_in(upstream.path(), "units.json", "\"foot\"", "\"paw\"");
    replace_in(upstream.path(), "units.json", "\"ft\"", "\"pw\"");
    window
        .go("Update from upstream")
        .sees("Settle 2 conflicts")
        .sees("Original")
        .sees("foot")
        .click("Keep mine")
        .go("Review against upstream")
        .go("Update from upstream")
        .sees("Settle 1 conflict")
        .click("Theirs for the rest")
        .click("Apply the update")
        .control(Key::S);
    let shown = printed(&["--registry", text(lab.path()), "show", "UN129"]);
    assert_eq!(
        (&shown["title"], &shown["symbol"]),
        (&"hoof".into(), &"pw".into())
    );
}

#[test]
fn saving_an_unfinished_row_says_so() {
    let register = copy_of(&small_register(2025));
    Window::open(Some(register.path()))
        .click("Casts")
        .control(Key::N)
        .control(Key::S)
        .sees("An entry is unfinished")
        .click("Delete and save")
        .sees("Nothing to save");
}
