use std::fs;

use eframe::egui::Key;

use crate::common::{commit_all, excerpt_of_builtin, files, git, replace_in};
use crate::driver::Window;

#[test]
fn edits_are_reviewed_against_git_and_handed_in() {
    let (registry, outbox) = (excerpt_of_builtin(), tempfile::tempdir().unwrap());
    let mut window = Window::open(Some(registry.path()));
    window
        .click("Review")
        .sees("No changes")
        .click("Git revision")
        .sees("is not in a git repository");
    commit_all(registry.path());
    window
        .open_row(
            "Conversions",
            "ml_foot_ratio ml_si_metre_ratio y = 0.3048·x",
        )
        .fill("Factor", "0.3047")
        .go("ml_kerma")
        .fill("Symbol", "Kₐ")
        .control(Key::S);
    window
        .click("Review")
        .click("Compare again")
        .sees("3 changes")
        .sees("introduces 1 error")
        .sees("1 ft gave 0.3048 m, now 0.3047: −330 parts per million");
    window
        .click("Raw JSON")
        .sees("-    \"parameters\": {\"a\": \"0.3048\"}")
        .click("Revert all of these")
        .sees("1 change:")
        .lacks("introduces");
    window
        .click("Reviewed")
        .fill("Comment", "As in the <standard>")
        .click("Submit")
        .fill("Author", "Dosimetry lab")
        .fill("Description", "Air kerma");
    for (button, name) in [
        ("Export Markdown…", "r.md"),
        ("Export HTML…", "r.html"),
        ("Export patch…", "r.patch"),
    ] {
        window
            .click(button)
            .answer_path("File", &outbox.path().join(name));
        let text = fs::read_to_string(outbox.path().join(name)).unwrap();
        assert!(
            text.contains("Dosimetry lab")
                && text.contains("As in the ")
                && !text.contains("0.3047"),
            "{text}"
        );
    }
    window.control(Key::S);
    let saved = files(registry.path());
    git(registry.path(), &["checkout", "-q", "."]);
    git(
        registry.path(),
        &["apply", outbox.path().join("r.patch").to_str().unwrap()],
    );
    assert!(files(registry.path()) == saved);
}

#[test]
fn a_change_is_taken_from_upstream_with_what_it_needs() {
    let (local, upstream) = (excerpt_of_builtin(), excerpt_of_builtin());
    let mut window = Window::open(Some(upstream.path()));
    crate::editing::add_length(&mut window, "cubit", "cbt", "0.45");
    window
        .control(Key::S)
        .drop_path(local.path())
        .click("Review")
        .click("Folders")
        .answer_path("New folder", upstream.path())
        .sees("4 changes");
    window
        .click("cubit: unit added")
        .click("Take all of these")
        .sees("No changes")
        .click("Undo")
        .click("Take only this")
        .sees("1 change:")
        .convert("0.9 m to cbt")
        .sees("2 cbt");
}

#[test]
fn an_import_is_reviewed_before_it_is_applied() {
    let (registry, folder) = (excerpt_of_builtin(), tempfile::tempdir().unwrap());
    let sheet = folder.path().join("t.csv");
    let mut window = Window::open(Some(registry.path()));
    window
        .go("Aliases")
        .click("Export table…")
        .answer_path("File", &sheet)
        .click("Import into table…")
        .answer_path("File", &sheet)
        .sees("No changes");
    replace_in(folder.path(), "t.csv", "\nmeter,", "\nmetro,");
    window
        .go("Aliases")
        .click("Import into table…")
        .answer_path("File", &sheet)
        .sees("Nothing has been imported yet")
        .lacks("Unsaved changes");
    window
        .click("Apply all")
        .convert("1 metro to cm")
        .sees("100 cm");
}

#[test]
fn a_branch_is_reviewed_from_where_it_left_main_with_every_file() {
    let registry = excerpt_of_builtin();
    let root = registry.path();
    commit_all(root);
    git(root, &["branch", "-M", "main"]);
    git(root, &["branch", "topic"]);
    replace_in(
        root,
        "references/length.json",
        "\"name\": \"foot\"",
        "\"name\": \"hoof\"",
    );
    git(root, &["commit", "-qam", "On main"]);
    git(root, &["checkout", "-q", "topic"]);
    replace_in(
        root,
        "references/length.json",
        "\"name\": \"mile\"",
        "\"name\": \"long walk\"",
    );
    fs::write(root.join("notes.txt"), "new").unwrap();
    Window::open(Some(root))
        .go("Review against git")
        .click("Revision")
        .click("Where this branch left main")
        .sees("1 change:")
        .sees("minor change")
        .sees("Now understood: long walk.")
        .lacks("hoof")
        .click("Files")
        .sees("notes.txt was added");
}
