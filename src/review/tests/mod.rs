mod files;
mod impact;
mod repository;
#[path = "../../../tests/common/git.rs"]
mod run;
mod upstream;

use std::path::Path;

use proptest::prelude::*;

use self::run::git;
use super::export::{Format, Submission, render};
use super::*;
use crate::model::{Field, Value};
use crate::store::{Folder, disk};
use crate::testing::{
    bytes_of, edit_choices, folder, motley_registry, on_disk, random_edit, seeded, small_registry,
    version_of,
};

fn review(old: &Folder, new: &Folder) -> Review {
    let sides = Both { old, new }.map(|folder| Snapshot::new(version_of(folder), ""));
    Review::new(sides, &Progress::default())
}

fn in_folder(root: &Path) -> Snapshot {
    Snapshot::of_folder(Version::new(disk::read(root)), "", root)
}

fn document(review: &Review, format: Format) -> String {
    String::from_utf8(render(review, format, &Submission::default())).unwrap()
}

fn accounts(review: &Review) -> Vec<(&str, Account)> {
    let files = review.files.iter();
    files
        .map(|file| (file.path.as_str(), file.account))
        .collect()
}

fn lines(review: &Review) -> Vec<String> {
    let line = |change: &Change| {
        format!(
            "{}{}: {}",
            if change.is_breaking() { "! " } else { "" },
            change.headline(),
            change.impact.join(" ")
        )
    };
    review.changes.iter().map(line).collect()
}

#[test]
fn order_and_layout_are_no_change() {
    let old = small_registry("ab", &["a b 2", "b a 1/2"]);
    let reshaped = |(path, bytes): (String, Vec<u8>)| {
        let mut json: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
        json.sort_all_objects();
        json.as_array_mut().unwrap().reverse();
        (path, format!("{json:#}"))
    };
    let files: Vec<_> = bytes_of(&old).into_iter().map(reshaped).collect();
    assert!(
        !review(
            &old,
            &folder(
                &files
                    .iter()
                    .map(|(path, text)| (path.as_str(), text))
                    .collect::<Vec<_>>()
            )
        )
        .has_differences()
    );
}

#[test]
fn a_changed_function_states_its_impact() {
    let review = review(
        &small_registry("abcd", &["a b 3.28084", "c a 2", "c d 0.5"]),
        &small_registry("abcd", &["a b 1/0.3048", "c a 2", "c d 1/2"]),
    );
    assert_eq!(
        lines(&review),
        [
            "! changed conversion a → b: 1 a gave 3.28084 b, now 3.280839895…: −32 parts per \
             billion. 1 other result moved through chains: 1 c gave 6.56168 b, now 6.56167979…: \
             −32 parts per billion.",
            "changed conversion c → d: The same value, respelled.",
        ]
    );
}

#[test]
fn routes_and_findings_are_followed() {
    let review = review(
        &small_registry("abc", &["a b 2", "b c 3"]),
        &small_registry("abc", &["a b 2", "b a 2"]),
    );
    let routes: Vec<_> = review
        .routes
        .iter()
        .map(|route| (route.effect, route.text.as_str()))
        .collect();
    assert_eq!(
        routes,
        [
            (RouteEffect::Lost, "a → c"),
            (RouteEffect::Lost, "b → c"),
            (RouteEffect::Gained, "b → a")
        ]
    );
    assert_eq!(
        (review.errors_added(), review.summary().as_str()),
        (1, "2 changes: 1 added, 1 removed; 1 breaking.")
    );
}

#[test]
fn a_rename_is_one_change_and_each_change_reverts_singly() {
    let old = small_registry("abc", &["a b 2", "b a 1/2", "b c 3"]);
    let (index, mut new) = (old.index(None), old.clone());
    let id = index.by_name("ml_a_ratio").unwrap();
    let edits = [
        Edit::Rename {
            id,
            name: "ml_x_ratio".into(),
        },
        Edit::Move {
            id,
            path: "scales/other.json".into(),
        },
        Edit::Set {
            id: index.by_name("local_b").unwrap(),
            field: Field::Source,
            value: Value::text("a book"),
        },
        Edit::Delete([index.ids(crate::model::Kind::Conversion)[0]].into()),
    ];
    Edit::several("", edits).apply(&mut new).unwrap();
    for left in (1..=4).rev() {
        let review = review(&old, &new);
        assert_eq!(review.changes.len(), left, "{:?}", lines(&review));
        review
            .adopt(&review.changes[0], Age::Old, &review.versions.new)
            .apply(&mut new)
            .unwrap();
    }
    assert_eq!(bytes_of(&new), bytes_of(&old));
}

#[test]
fn taking_a_change_brings_what_it_depends_on() {
    let (mut local, upstream) = (small_registry("a", &[]), small_registry("abc", &["a b 2"]));
    let review = review(&local, &upstream);
    review
        .adopt(
            review
                .changes
                .iter()
                .find(|change| change.kind.is_mapping())
                .unwrap(),
            Age::New,
            &review.versions.old,
        )
        .apply(&mut local)
        .unwrap();
    assert_eq!(
        bytes_of(&local).remove("scales/units.json"),
        bytes_of(&small_registry("ab", &[])).remove("scales/units.json")
    );
    assert_eq!(
        Version::new(local)
            .converter
            .evaluate("1 a to b", None)
            .unwrap()
            .token
            .exact_form()
            .unwrap(),
        "2"
    );
}

#[test]
fn text_from_a_registry_stays_text() {
    let old = small_registry("a", &[]);
    let mut new = old.clone();
    let value = Value::text("<script>x</script> | [link](u) \u{1b}[2J\n# heading");
    Edit::Set {
        id: old.index(None).by_name("local_a").unwrap(),
        field: Field::Name,
        value,
    }
    .apply(&mut new)
    .unwrap();
    let submission = Submission {
        author: "<b>".into(),
        description: "diff --git a/x b/x".into(),
        ..Submission::default()
    };
    let document =
        |format| String::from_utf8(render(&review(&old, &new), format, &submission)).unwrap();
    assert!(
        document(Format::Html).contains("&lt;script&gt;x")
            && !document(Format::Html).contains("<script")
            && !document(Format::Html).contains("<b>")
    );
    assert!(
        document(Format::Markdown)
            .contains(r"&lt;/script&gt; \| \[link\](u) &lt;U+001B&gt;\[2J \# heading")
    );
    assert!(!document(Format::Text).contains('\u{1b}'));
    assert_eq!(
        document(Format::Patch)
            .lines()
            .filter(|line| line.starts_with("diff --git"))
            .count(),
        1
    );
}

#[test]
fn no_report_holds_a_character_that_hides_or_turns_text() {
    let old = small_registry("a", &[]);
    let mut new = old.clone();
    let edit = Edit::Set {
        id: old.index(None).by_name("local_a").unwrap(),
        field: Field::Source,
        value: Value::text("1\u{202e}23\u{200b}\u{7}\u{9b} WWW.example.org http://example.org #12"),
    };
    edit.apply(&mut new).unwrap();
    let review = review(&old, &new);
    for format in [Format::Text, Format::Markdown, Format::Html] {
        let text = document(&review, format);
        assert!(text.contains("U+202E") && text.contains("U+200B"), "{text}");
        assert!(
            !text.contains(['\u{202e}', '\u{200b}', '\u{7}', '\u{9b}']),
            "{text}"
        );
    }
    let markdown = document(&review, Format::Markdown);
    assert!(
        ["WWW.", "http:", "#1"]
            .iter()
            .all(|link| !markdown.contains(link)),
        "{markdown}"
    );
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn the_patch_of_random_edits_applies_and_gives_the_saved_bytes(choices in edit_choices()) {
        let old = motley_registry();
        let mut new = old.clone();
        for choice in &choices {
            let mut attempt = new.clone();
            if random_edit(&new, choice).is_some_and(|edit| edit.apply(&mut attempt).is_ok()) {
                new = attempt;
            }
        }
        prop_assume!(!new.differing_paths(&old).is_empty());
        let directory = on_disk(&old);
        let description = "Two\n--- lines".into();
        let submission = Submission { description, ..Submission::default() };
        let patch = render(&review(&old, &new), Format::Patch,  &submission);
        std::fs::write(directory.path().join("x.patch"), patch).unwrap();
        git(directory.path(), &["init", "-q"]);
        git(directory.path(), &["apply", "x.patch"]);
        prop_assert_eq!(bytes_of(&disk::read(directory.path())), bytes_of(&new));
    }
}

#[test]
fn a_unit_is_one_group_and_so_is_a_conversion_with_its_inverse() {
    use crate::testing::{small_registry, with_factor, with_unit};

    let old = small_registry("abc", &["a b 2", "b a 1/2", "c b 3"]);
    let changed = with_factor(
        &with_factor(&old, "ml_a_ratio ml_b_ratio", "4"),
        "ml_b_ratio ml_a_ratio",
        "1/4",
    );
    let new = with_unit(&changed, ["span", "sp"], "5", "ml_b_ratio", None);
    let sides = Both { old, new }.map(|folder| Snapshot::new(Version::new(folder), ""));
    let groups = super::groups(&Review::new(sides, &Progress::default()));
    let shown: Vec<_> = groups
        .iter()
        .map(|own| (own.title.as_str(), own.summary(), own.members.len()))
        .collect();
    assert_eq!(
        shown,
        [
            ("a ↔ b", "2 conversions changed".into(), 2),
            ("span", "unit added".into(), 4)
        ]
    );
}

#[test]
fn a_change_keeps_its_key_however_its_scales_are_told_apart() {
    use crate::testing::{after, id_in, small_registry};

    let old = small_registry("a", &[]);
    let new = after(
        &old,
        crate::edit::propose::duplicate(&old, &old.index(None), id_in(&old, "ml_a_ratio")).unwrap(),
    );
    let registry = new.index(None);
    let link = registry[id_in(&new, "ml_a_ratio_2")].uid().unwrap();
    assert_eq!(registry.link_name(link), "unit a (2)");
    assert_eq!(
        super::key::link_name(&registry, link),
        "unit a (ml_a_ratio_2)"
    );
}
