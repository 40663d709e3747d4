//! That the command line loses no work, and never passes a failure off as success.

use crate::common::program::{run, run_json, text};
use crate::common::{copy_of_builtin, excerpt_of_builtin, files, replace_in};

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_exit_2() {
    let (old, new) = (excerpt_of_builtin(), excerpt_of_builtin());
    replace_in(
        new.path(),
        "references/length.json",
        "\"name\": \"foot\"",
        "\"name\": \"hoof\"",
    );
    let table = old.path().join("table.csv");
    std::fs::write(&table, "x\n1\n").unwrap();
    let commands: [&[&str]; 6] = [
        &[
            "diff",
            text(old.path()),
            text(new.path()),
            "--format",
            "patch",
        ],
        &["convert", "1", "ft", "m"],
        &["convert", "1", "Hz", "Bq", "--json"],
        &[
            "batch",
            text(&table),
            "--column",
            "x",
            "--from",
            "ft",
            "--to",
            "m",
        ],
        &["list", "units"],
        &["--help"],
    ];
    for arguments in commands {
        let ended = std::process::Command::new(env!("CARGO_BIN_EXE_mlayer"))
            .args(arguments)
            .stdout(std::fs::File::create("/dev/full").unwrap())
            .output()
            .unwrap();
        assert_eq!(ended.status.code(), Some(2), "{arguments:?}");
        assert!(String::from_utf8_lossy(&ended.stderr).contains("No space left"));
    }
}

#[test]
fn a_new_uuid_takes_the_links_along_and_a_used_one_is_refused() {
    for (pointer, value) in [("/uid/1", "5"), ("/uid", r#"["ml_hoof_ratio", 5]"#)] {
        let registry = excerpt_of_builtin();
        let at =
            |arguments: &[&str]| run(&[&["--registry", text(registry.path())], arguments].concat());
        let ended = at(&["set", "ml_foot_ratio", pointer, value]);
        assert!(
            ended.code == 0 && ended.errors.contains("the UUID changed"),
            "{}",
            ended.errors
        );
        assert_eq!(at(&["check", "--deny-warnings"]).code, 0);
        assert!(
            at(&["convert", "1", "ft", "m"])
                .output
                .starts_with("0.3048 m")
        );

        let before = files(registry.path());
        let ended = at(&["set", "ml_si_metre_ratio", "/uid/1", "5"]);
        assert!(ended.code == 1 && ended.errors.contains("already has this UUID"));
        assert_eq!(files(registry.path()), before);
    }
}

#[test]
fn an_edit_that_breaks_other_entries_says_so() {
    let registry = excerpt_of_builtin();
    let root = text(registry.path());
    let ended = run(&[
        "--registry",
        root,
        "set",
        "foot",
        "/__entry__",
        "\"Aspect\"",
    ]);
    assert!(
        ended.errors.contains("to other entries"),
        "{}",
        ended.errors
    );
}

#[test]
fn a_stranger_s_journal_can_be_discarded() {
    let registry = excerpt_of_builtin();
    let (root, before) = (registry.path(), files(registry.path()));
    std::fs::create_dir(root.join(".mlayer-save")).unwrap();
    std::fs::write(root.join(".mlayer-save/manifest.json"), "{").unwrap();
    assert_eq!(run(&["check", text(root), "--deny-warnings"]).code, 1);
    assert_eq!(run(&["restore", text(root), "--apply"]).code, 1);
    let (code, printed) = run_json(&["restore", text(root), "--discard"]);
    assert_eq!(
        (code, printed["removed"][0].as_str()),
        (0, Some(".mlayer-save"))
    );
    assert_eq!(files(root), before);
}

#[test]
fn json_keeps_a_turning_character_and_shows_it_only_as_an_escape() {
    let registry = excerpt_of_builtin();
    replace_in(
        registry.path(),
        "references/length.json",
        "\"name\": \"foot\"",
        "\"name\": \"fo\u{202e}ot\"",
    );
    let arguments = ["--registry", text(registry.path()), "show", "foot"];
    assert_eq!(run_json(&arguments).1["title"], "fo\u{202e}ot");
    for flags in [&[][..], &["--json"]] {
        assert!(
            !run(&[&arguments, flags].concat())
                .output
                .contains('\u{202e}')
        );
    }
}

#[test]
fn edits_at_the_same_time_are_made_one_after_another() {
    let registry = copy_of_builtin();
    let rename = |old| run(&["--registry", text(registry.path()), "rename", old, "lab_x"]).code;
    let mut codes = std::thread::scope(|scope| {
        let runs = ["us_acre", "si_gray", "foot"].map(|old| scope.spawn(move || rename(old)));
        runs.map(|own| own.join().unwrap())
    });
    codes.sort();
    assert_eq!(codes, [0, 1, 1]);
    assert_eq!(run(&["check", text(registry.path())]).code, 0);
}
