//! Comparing with a revision, and patches for a repository.

use std::fs;

use super::*;
use crate::review::git::{GitError, Repository};
use crate::store::export;
use crate::testing::put;

const CONVERSIONS: &str = "conversion/units.json";

/// A repository with a small registry in `json`, which is not committed yet.
struct Checkout {
    top: tempfile::TempDir,
    root: std::path::PathBuf,
}

impl Checkout {
    fn of(registry: &Folder) -> Self {
        let top = tempfile::tempdir().unwrap();
        let root = top.path().join("json");
        export(registry, None, &root).unwrap();
        git(top.path(), &["init", "-q", "-b", "main"]);
        git(top.path(), &["config", "core.autocrlf", "false"]);
        Self { top, root }
    }

    fn new() -> Self {
        Self::of(&small_registry("abc", &["a b 2", "b c 3"]))
    }

    fn git(&self, arguments: &[&str]) {
        git(self.top.path(), arguments);
    }

    fn commit(&self) {
        self.git(&["add", "."]);
        self.git(&["commit", "-qm", "A step"]);
    }

    fn edit(&self, path: &str, edit: impl Fn(String) -> Vec<u8>) {
        put(
            &self.root,
            path,
            edit(fs::read_to_string(self.root.join(path)).unwrap()),
        );
    }

    fn change_factor(&self, old: &str, new: &str) {
        self.edit(CONVERSIONS, |text| {
            text.replace(&format!("\"{old}\""), &format!("\"{new}\""))
                .into()
        });
    }

    fn against(&self, revision: &str) -> Review {
        let sides = Both {
            old: Snapshot::of_revision(&self.root, revision).unwrap(),
            new: in_folder(&self.root),
        };
        Review::new(sides, &Progress::default())
    }

    /// Expects a patch of one line, which applies to the last commit.
    #[track_caller]
    fn assert_one_line_applies(&self, review: &Review) {
        let patch = document(review, Format::Patch);
        let count = |mark| patch.lines().filter(|line| line.starts_with(mark)).count();
        assert_eq!(
            (count("-  "), count("+  "), count("diff")),
            (1, 1, 1),
            "{patch}"
        );
        put(self.top.path(), ".git/x.patch", &patch);
        self.git(&["apply", "--cached", "--check", ".git/x.patch"]);
    }
}

#[test]
fn revisions_are_read_from_git_and_never_taken_as_options() {
    let checkout = Checkout::of(&motley_registry());
    checkout.commit();
    let log = Repository::around(&checkout.root).unwrap().log().unwrap();
    assert_eq!(log[0].subject, "A step");
    let read = |revision| Snapshot::of_revision(&checkout.root, revision);
    assert_eq!(
        bytes_of(&read("HEAD").unwrap().version.folder),
        bytes_of(&motley_registry())
    );
    for revision in ["--output=x", "-h", "nothing", "--all...", "..."] {
        assert!(matches!(read(revision), Err(GitError::UnknownRevision(_))));
    }
    assert!(matches!(read("main..HEAD"), Err(GitError::Range(..))));
}

#[test]
fn a_branch_is_not_blamed_for_what_main_did_later() {
    let checkout = Checkout::new();
    checkout.commit();
    checkout.git(&["branch", "topic"]);
    checkout.change_factor("2", "20");
    checkout.commit();
    checkout.git(&["checkout", "-q", "topic"]);
    checkout.change_factor("3", "30");
    checkout.commit();
    let titles = |revision| -> Vec<_> {
        let changes = checkout.against(revision).changes;
        changes.into_iter().map(|change| change.title).collect()
    };
    assert_eq!(titles("main").len(), 2);
    assert_eq!(titles("main..."), ["b → c"]);
    assert_eq!(titles("main...HEAD"), ["b → c"]);
    assert_eq!(
        Repository::around(&checkout.root).unwrap().bases().unwrap(),
        ["main"]
    );
}

#[test]
fn what_git_converts_is_no_change_and_the_patch_applies() {
    type Conversion = fn(String) -> Vec<u8>;
    let with_crlf: Conversion = |text| text.replace('\n', "\r\n").into_bytes();
    let in_utf16: Conversion = |text| {
        let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
        units.flat_map(u16::to_le_bytes).collect()
    };
    let cases = [
        ("true", "", with_crlf),
        ("false", "*.json text eol=crlf", with_crlf),
        ("false", "* text=auto", with_crlf),
        ("false", "*.json working-tree-encoding=UTF-16", in_utf16),
    ];
    for (autocrlf, attributes, convert) in cases {
        let checkout = Checkout::new();
        checkout.commit();
        checkout.git(&["config", "core.autocrlf", autocrlf]);
        put(checkout.top.path(), ".git/info/attributes", attributes);
        checkout.edit("scales/units.json", convert);
        checkout.edit("references/units.json", convert);
        let saved = fs::read_to_string(checkout.root.join(CONVERSIONS)).unwrap();
        put(&checkout.root, CONVERSIONS, convert(saved.clone()));
        assert_eq!(accounts(&checkout.against("HEAD")), [], "{attributes}");

        let state =
            || Snapshot::of_state(Version::new(disk::read(&checkout.root)), "", &checkout.root);
        let old = state();
        put(
            &checkout.root,
            CONVERSIONS,
            convert(saved.replace("\"2\"", "\"20\"")),
        );
        let review = checkout.against("HEAD");
        assert_eq!(accounts(&review), [(CONVERSIONS, Account::Entries)]);
        checkout.assert_one_line_applies(&review);
        let unsaved = Review::new(Both { old, new: state() }, &Progress::default());
        checkout.assert_one_line_applies(&unsaved);
    }
}

#[test]
fn a_patch_has_the_repository_s_line_ends_whatever_the_local_ones_are() {
    for (stored, local, autocrlf) in [
        ("\n", "\r\n", "false"),
        ("\r\n", "\n", "false"),
        ("\r\n", "\r\n", "true"),
    ] {
        let checkout = Checkout::new();
        checkout.edit(CONVERSIONS, |text| text.replace('\n', stored).into());
        checkout.commit();
        checkout.git(&["config", "core.autocrlf", autocrlf]);
        checkout.edit(CONVERSIONS, |text| text.replace(stored, local).into());
        checkout.change_factor("2", "20");
        checkout.assert_one_line_applies(&checkout.against("HEAD"));
    }
}

#[test]
fn ignored_files_are_no_change() {
    let checkout = Checkout::new();
    put(&checkout.root, ".gitignore", "build/\n");
    checkout.commit();
    put(&checkout.root, "build/output.json", "[1]");
    put(&checkout.root, "notes.txt", "new");
    assert_eq!(
        accounts(&checkout.against("HEAD")),
        [("notes.txt", Account::OtherFile)]
    );
}

#[test]
fn a_submodule_is_read_as_it_was() {
    let checkout = Checkout::new();
    let inner = checkout.root.join("conversion");
    for arguments in [
        &["init", "-q"][..],
        &["add", "."],
        &["commit", "-qm", "Inner"],
    ] {
        git(&inner, arguments);
    }
    checkout.commit();
    assert!(!checkout.against("HEAD").has_differences());
    checkout.change_factor("2", "20");
    git(&inner, &["commit", "-qam", "Later"]);
    assert_eq!(
        checkout.against("HEAD").summary(),
        "1 change: 1 changed; 1 breaking."
    );

    fs::remove_dir_all(inner.join(".git")).unwrap();
    let review = checkout.against("HEAD");
    assert_eq!(
        review.gaps,
        [Gap::NotInRevision(vec!["json/conversion".into()])]
    );
    assert!(review.changes.is_empty() && review.has_differences());
    fs::remove_file(checkout.root.join(CONVERSIONS)).unwrap();
    assert!(checkout.against("HEAD").has_differences());
}

#[test]
fn a_moved_folder_is_not_passed_off_as_new() {
    let mut checkout = Checkout::new();
    checkout.commit();
    checkout.git(&["mv", "json", "data"]);
    checkout.root.set_file_name("data");
    assert_eq!(checkout.against("HEAD").gaps, [Gap::NoRegistryThen]);
}

#[cfg(unix)]
#[test]
fn a_registry_that_is_a_link_is_where_that_led_then() {
    let checkout = Checkout::new();
    crate::testing::move_and_link(&checkout.root, "first".as_ref());
    checkout.commit();
    export(
        &small_registry("abc", &["a b 20", "b c 3"]),
        None,
        &checkout.top.path().join("second"),
    )
    .unwrap();
    fs::remove_file(&checkout.root).unwrap();
    std::os::unix::fs::symlink("second", &checkout.root).unwrap();
    let review = checkout.against("HEAD");
    assert_eq!(review.summary(), "1 change: 1 changed; 1 breaking.");
    assert!(matches!(review.gaps[..], [Gap::Relinked(_)]));
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_within_the_revision() {
    use crate::testing::move_and_link;
    for (link, target) in [
        (CONVERSIONS, "../../shared.json"),
        ("conversion", "../shared"),
        ("conversion", "data"),
    ] {
        let checkout = Checkout::new();
        move_and_link(&checkout.root.join(link), target.as_ref());
        checkout.commit();
        assert!(!checkout.against("HEAD").has_differences(), "{target}");
        checkout.change_factor("2", "20");
        let review = checkout.against("HEAD");
        assert_eq!(
            accounts(&review),
            [(CONVERSIONS, Account::Entries)],
            "{target}"
        );
        checkout.assert_one_line_applies(&review);
    }
}

#[cfg(unix)]
#[test]
fn a_link_out_of_the_repository_is_said_to_be_uncompared() {
    let (checkout, elsewhere) = (Checkout::new(), tempfile::tempdir().unwrap());
    crate::testing::move_and_link(
        &checkout.root.join(CONVERSIONS),
        &elsewhere.path().join("x.json"),
    );
    checkout.commit();
    checkout.change_factor("2", "20");
    let text = document(&checkout.against("HEAD"), Format::Text);
    assert!(
        text.contains("Not compared: conversion/units.json"),
        "{text}"
    );
    assert!(!text.contains("No entry differs"), "{text}");
}

#[cfg(unix)]
#[test]
fn no_program_that_a_repository_names_is_run() {
    let checkout = Checkout::new();
    checkout.commit();
    let trace = checkout.top.path().join(".git/trace");
    let program = format!("touch {} && cat", trace.display());
    for key in [
        "core.fsmonitor",
        "filter.x.clean",
        "filter.x.smudge",
        "diff.x.textconv",
    ] {
        checkout.git(&["config", key, &program]);
    }
    put(
        checkout.top.path(),
        ".git/info/attributes",
        "*.json filter=x diff=x",
    );
    checkout.change_factor("2", "20");
    let review = checkout.against("HEAD");
    Repository::around(&checkout.root).unwrap().log().unwrap();
    assert!(!trace.exists());
    assert!(matches!(&review.gaps[..], [Gap::Filtered { path, .. }] if path == CONVERSIONS));
}
