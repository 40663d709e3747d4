//! That no work is lost.

use std::fs;
use std::path::Path;

use eframe::egui::{Key, ViewportCommand};

use crate::common::{
    copy_of, copy_of_builtin, excerpt_of_builtin, excerpt_with, files, replace_in,
};
use crate::driver::Window;

fn edited(root: &Path, data: Option<&Path>) -> Window {
    let mut window = Window::with_data(Some(root), data);
    window.go("ml_kerma").fill("Name", "air kerma");
    window
}

fn has(root: &Path, text: &str) -> bool {
    files(root)
        .values()
        .any(|bytes| String::from_utf8_lossy(bytes).contains(text))
}

#[test]
fn leaving_with_unsaved_edits_asks_first() {
    let registry = excerpt_of_builtin();
    let mut window = edited(registry.path(), None);
    window
        .control(Key::Q)
        .sees("Save your changes?")
        .press(Key::Escape)
        .lacks("Save your changes?")
        .sees("Unsaved changes");
    window
        .go("Open the built-in")
        .click("Save changes")
        .sees("Built-in registry");
    assert!(has(registry.path(), "air kerma"));
}

#[test]
fn a_failed_save_says_why_and_keeps_the_edits() {
    let registry = excerpt_of_builtin();
    let mut window = edited(registry.path(), None);
    fs::create_dir(registry.path().join(".mlayer-lock")).unwrap();
    window
        .control(Key::S)
        .sees("Nothing was saved, and your edits are kept")
        .sees("Unsaved changes");
    fs::remove_dir(registry.path().join(".mlayer-lock")).unwrap();
    window
        .control(Key::S)
        .sees("Saved 1 file")
        .lacks("Nothing was saved");
}

#[test]
fn edits_are_offered_after_a_crash() {
    let (registry, data) = (excerpt_of_builtin(), tempfile::tempdir().unwrap());
    let window = edited(registry.path(), Some(data.path()));
    // A copy of the data folder is what a crash would leave: the files without their locks.
    let left_behind = copy_of(data.path());
    drop(window);
    assert!(!has(registry.path(), "air kerma"));
    Window::with_data(None, Some(left_behind.path()))
        .click("Recover")
        .sees("1 change")
        .control(Key::S);
    assert!(has(registry.path(), "air kerma"));
    Window::with_data(None, Some(left_behind.path())).lacks("Recover unsaved edits?");
}

#[test]
fn a_change_on_disk_is_reloaded_or_merged_but_never_overwritten() {
    let registry = excerpt_of_builtin();
    let root = registry.path();
    let mut window = Window::open(Some(root));
    replace_in(
        root,
        "references/length.json",
        "\"name\": \"foot\"",
        "\"name\": \"hoof\"",
    );
    window
        .comes_to_see("was reloaded")
        .convert("1 hoof to in")
        .sees("12 in");

    window.open_row("References", "hoof").fill("Symbol", "hf");
    replace_in(
        root,
        "references/length.json",
        "\"name\": \"mile\"",
        "\"name\": \"long walk\"",
    );
    window.comes_to_see("Merged a change on disk");
    assert!(has(root, "long walk") && !has(root, "\"hf\""));

    // Without the merge, a save would take back the other person's change.
    window
        .control(Key::Z)
        .comes_to_see("is not merged with what you have here")
        .control(Key::S)
        .sees("Nothing was saved");
    window.control(Key::Y).control(Key::S);
    assert!(has(root, "long walk") && has(root, "\"hf\""));

    // Once it is saved, the merge is past undoing.
    window
        .control(Key::Z)
        .control(Key::S)
        .sees("Nothing to save");
}

#[test]
fn a_conflict_with_the_disk_shows_three_sides() {
    let registry = excerpt_of_builtin();
    let (root, file) = (registry.path(), "references/length.json");
    let mut window = Window::open(Some(root));
    window.open_row("References", "foot").fill("Name", "hoof");
    replace_in(root, file, "\"name\": \"foot\"", "\"name\": \"paw\"");
    replace_in(root, file, "\"name\": \"mile\"", "\"name\": \"long walk\"");
    window
        .comes_to_see("1 conflict against your edits")
        .click("Merge…")
        .sees("Original")
        .sees("hoof")
        .sees("paw")
        .click("Keep mine")
        .click("Apply the merge")
        .control(Key::S);
    assert!(has(root, "hoof") && has(root, "long walk") && !has(root, "paw"));
}

#[test]
fn a_clean_merge_that_brings_an_error_says_so() {
    let registry = excerpt_of_builtin();
    let mut window = edited(registry.path(), None);
    replace_in(
        registry.path(),
        "conversion/length.json",
        "\"0.3048\"",
        "\"0.4\"",
    );
    window.comes_to_see("It brings 1 new error");
}

#[test]
fn history_favourites_and_recent_folders_outlast_the_program() {
    let (registry, data) = (
        excerpt_with(&["si_special", "si_systematic", "pressure", "time"]),
        tempfile::tempdir().unwrap(),
    );
    Window::with_data(Some(registry.path()), Some(data.path()))
        .convert("1 psi to kPa")
        .press(Key::Enter)
        .convert("1 h to s")
        .click("Add to favourites");
    let mut window = Window::with_data(None, Some(data.path()));
    window
        .click("History")
        .click("1 psi to kPa")
        .sees("6.894757293 kPa")
        .click("Favourites")
        .click("1 h to s")
        .sees("3600 s");
    window
        .control(Key::O)
        .click(registry.path().to_str().unwrap())
        .lacks("Built-in registry");
}

#[test]
fn closing_a_hidden_window_brings_it_back_to_ask() {
    let registry = excerpt_of_builtin();
    let mut window = edited(registry.path(), None);
    let commands = window.close_while_hidden();
    assert!(commands.contains(&ViewportCommand::CancelClose));
    assert!(commands.contains(&ViewportCommand::Minimized(false)));
    assert!(!commands.contains(&ViewportCommand::Close));
    window
        .settle()
        .sees("Save your changes?")
        .press(Key::Escape)
        .control(Key::S);
    assert!(
        window
            .close_while_hidden()
            .contains(&ViewportCommand::Close)
    );
}

#[test]
fn recovered_edits_are_merged_with_what_has_changed_since() {
    let (registry, data) = (excerpt_of_builtin(), tempfile::tempdir().unwrap());
    let (root, file) = (registry.path(), "references/length.json");
    let mut window = Window::with_data(Some(root), Some(data.path()));
    window
        .open_row("References", "foot")
        .fill("Name", "hoof")
        .fill("Symbol", "hf");
    let mut left_behind = copy_of(data.path());
    drop(window);
    replace_in(root, file, "\"name\": \"foot\"", "\"name\": \"paw\"");
    replace_in(root, file, "\"name\": \"mile\"", "\"name\": \"long walk\"");

    // A second crash, before the conflict is settled, loses nothing either.
    for _ in 0..2 {
        let mut window = Window::with_data(None, Some(left_behind.path()));
        window
            .click("Recover")
            .comes_to_see("1 conflict")
            .control(Key::S)
            .sees("Nothing was saved");
        let next = copy_of(left_behind.path());
        drop(window);
        left_behind = next;
    }
    Window::with_data(None, Some(left_behind.path()))
        .click("Recover")
        .comes_to_see("1 conflict")
        .click("Merge…")
        .click("Take theirs")
        .click("Apply the merge")
        .control(Key::S);
    assert!(has(root, "paw") && has(root, "\"hf\"") && has(root, "long walk"));
}

/// Writing to a named pipe goes on until something reads it.
#[cfg(unix)]
#[test]
fn saving_works_during_a_table_export() {
    let (registry, folder) = (copy_of_builtin(), tempfile::tempdir().unwrap());
    let pipe = folder.path().join("aspects.csv");
    assert!(
        std::process::Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    let mut window = edited(registry.path(), None);
    window
        .go("Export table")
        .fill("File", pipe.to_str().unwrap());
    window
        .start_with(Key::Enter)
        .start_with(Key::Enter)
        .hurry(&[Key::S]);
    // Only this file is read, because the save's temporary ones come and go.
    let saved = registry.path().join("aspects/ionising_radiation.json");
    let is_saved = (0..3000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        fs::read_to_string(&saved).is_ok_and(|text| text.contains("air kerma"))
    });
    assert!(fs::read_to_string(&pipe).unwrap().contains("air kerma") && is_saved);
}

#[test]
fn a_save_during_a_save_follows_it() {
    let registry = copy_of_builtin();
    let mut window = edited(registry.path(), None);
    let lock = fs::File::create(registry.path().join(".mlayer-lock")).unwrap();
    lock.lock().unwrap();
    window.hurry(&[Key::S, Key::Z, Key::S]);
    drop(lock);
    window
        .settle()
        .sees("Saved 1 file")
        .lacks("Unsaved changes");
    assert!(!has(registry.path(), "air kerma"));
}

#[test]
fn two_windows_keep_each_other_s_favourites() {
    let data = tempfile::tempdir().unwrap();
    let mut windows = [(); 2].map(|()| Window::with_data(None, Some(data.path())));
    for (index, line) in [(0, "1 h to s"), (1, "1 ft to m"), (0, "1 bar to Pa")] {
        windows[index].convert(line).click("Add to favourites");
    }
    Window::with_data(None, Some(data.path()))
        .click("Favourites")
        .sees("1 h to s")
        .sees("1 ft to m")
        .sees("1 bar to Pa");
}

#[test]
fn settings_that_cannot_be_read_stay_and_damaged_ones_are_rescued() {
    let data = tempfile::tempdir().unwrap();
    let path = data.path().join("settings.json");
    fs::create_dir(&path).unwrap();
    Window::with_data(None, Some(data.path())).sees("are not being stored");
    fs::remove_dir(&path).unwrap();

    let damaged = r#"{"format": 1, "theme": 7, "favourites": [{"line": "1 h to s"}]}"#;
    fs::write(&path, damaged).unwrap();
    Window::with_data(None, Some(data.path()))
        .sees("was damaged")
        .click("Favourites")
        .sees("1 h to s");
    let copy = data.path().join("settings.damaged.json");
    assert_eq!(fs::read_to_string(copy).unwrap(), damaged);

    let whole = fs::read_to_string(&path).unwrap();
    fs::write(&path, &whole[..whole.len() - 8]).unwrap();
    Window::with_data(None, Some(data.path()))
        .click("Favourites")
        .sees("1 h to s");
}

#[test]
fn someone_s_unfinished_save_is_offered_for_review() {
    let registry = excerpt_of_builtin();
    let (root, file) = (registry.path(), "references/length.json");
    let (before, journal) = (files(root), root.join(".mlayer-save"));
    fs::create_dir(&journal).unwrap();
    let manifest = format!(r#"{{"format": 1, "paths": ["{file}"], "new_folders": []}}"#);
    fs::write(journal.join("manifest.json"), manifest).unwrap();
    fs::copy(root.join(file), journal.join("0.old")).unwrap();
    replace_in(root, file, "\"name\": \"foot\"", "\"name\": \"hoof\"");
    fs::copy(root.join(file), journal.join("0.new")).unwrap();

    let mut window = Window::open(Some(root));
    window
        .sees("not known to be yours")
        .click("Restore and review")
        .sees("1 change")
        .sees("hoof");
    window
        .click("Remove the unfinished save…")
        .click("Remove")
        .lacks("not known to be yours")
        .control(Key::S);
    assert_eq!(files(root), before);
}
