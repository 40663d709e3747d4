//! That every changed file and every new finding is accounted for.

use std::fs;

use super::*;
use crate::edit::propose;
use crate::testing::{conversion, plant_journal, put, with_factor, with_field};

/// Reviews a small registry after `before` has been done to both sides, and `after` to the new one.
fn review_on_disk(before: impl Fn(&Path), after: impl Fn(&Path)) -> Review {
    let folders = Both::from_fn(|_| on_disk(&small_registry("ab", &["a b 2", "b a 1/2"])));
    before(folders.old.path());
    before(folders.new.path());
    after(folders.new.path());
    Review::new(
        Both::from_fn(|age| in_folder(folders[age].path())),
        &Progress::default(),
    )
}

fn replace(root: &Path, path: &str, old: &str, new: &str) {
    let text = fs::read_to_string(root.join(path)).unwrap();
    put(root, path, text.replacen(old, new, 1));
}

#[test]
fn a_stale_link_is_a_change_and_so_is_mending_it() {
    let make_stale = |root: &Path| replace(root, "conversion/units.json", "ml_a_ratio", "ml_typo");
    let stale = review_on_disk(|_| {}, make_stale);
    assert_eq!(stale.changes[0].fields[0].after, "ml_typo");
    assert_eq!(stale.findings.added[0].rule.name, "stale-link");
    assert_eq!(stale.verdict, Some(Verdict::Major));

    let mend = |root: &Path| replace(root, "conversion/units.json", "ml_typo", "ml_a_ratio");
    let mended = review_on_disk(make_stale, mend);
    assert_eq!(
        (mended.findings.fixed.len(), mended.verdict),
        (1, Some(Verdict::Patch))
    );
}

#[test]
fn a_factor_in_a_misnamed_folder_is_a_difference_and_is_in_the_patch() {
    let misname =
        |root: &Path| fs::rename(root.join("conversion"), root.join("conversions")).unwrap();
    let path = "conversions/units.json";
    let changed = review_on_disk(misname, |root| replace(root, path, "\"2\"", "\"20\""));
    assert_eq!(
        accounts(&changed),
        [(path, Account::UnreadRows { only_adds: false })]
    );
    assert_eq!(changed.verdict, Some(Verdict::Major));
    assert!(!document(&changed, Format::Text).contains("No entry differs"));
    assert!(document(&changed, Format::Patch).contains(r#"{"a": "20"}"#));

    let row = format!("[{},", conversion("a", "a", "1"));
    let added = review_on_disk(misname, |root| replace(root, path, "[", &row));
    assert_eq!(added.verdict, Some(Verdict::Minor));
}

#[test]
fn each_kind_of_file_gets_its_account() {
    let before = |root: &Path| {
        put(root, "README.md", "one");
        put(root, "tools/a.json", r#"{"x": 1, "y": 2}"#);
        put(root, "tools/b.json", r#"{"x": 1}"#);
    };
    let harmless = |root: &Path| {
        put(root, "README.md", "two");
        put(root, "tools/a.json", r#"{"y":2,"x":1}"#);
        replace(root, "scales/units.json", ": ", ":");
        replace(root, "references/units.json", "\n", "\r\n");
    };
    let review = review_on_disk(before, harmless);
    assert_eq!(
        accounts(&review),
        [
            ("README.md", Account::OtherFile),
            ("scales/units.json", Account::Respelled),
            ("tools/a.json", Account::Respelled),
            ("references/units.json", Account::LineEnds),
        ]
    );
    assert!(!review.has_differences() && document(&review, Format::Text).contains("README.md"));

    let review = review_on_disk(before, |root| {
        put(root, "tools/b.json", r#"{"x": 2}"#);
        put(root, "scales/.hidden.json", conversion("a", "b", "3"));
        put(root, "casting/broken.json", "[{");
    });
    assert_eq!(
        accounts(&review),
        [
            ("casting/broken.json", Account::Unreadable),
            (
                "scales/.hidden.json",
                Account::UnreadRows { only_adds: true }
            ),
            ("tools/b.json", Account::OtherJson),
        ]
    );
}

#[test]
fn a_planted_journal_hides_no_change() {
    let review = review_on_disk(
        |_| {},
        |root| {
            let path = "conversion/units.json";
            let old_text = fs::read_to_string(root.join(path)).unwrap();
            replace(root, path, "\"2\"", "\"3\"");
            plant_journal(root, path, Some(&old_text));
        },
    );
    assert_eq!(review.changes.len(), 1);
    let mut rules = review.findings.added.iter().map(|own| own.rule.name);
    assert!(rules.any(|rule| rule == "unfinished-save"));
}

#[test]
fn an_error_that_comes_with_its_waiver_is_listed_as_silenced_and_not_as_fixed() {
    let (sound, faulty) = (["a b 2"], ["a b 2", "b a 2"]);
    let mut waived = small_registry("ab", &faulty);
    let version = Version::new(waived.clone());
    let error = &version.check(&Progress::default()).all()[0].clone();
    propose::waive(version.registry(), error, "trust me")
        .apply(&mut waived)
        .unwrap();
    for old in [&sound[..], &faulty] {
        let findings = review(&small_registry("ab", old), &waived).findings;
        assert_eq!(findings.silenced[0].rule.name, "inverse-mismatch");
        assert!(findings.fixed.is_empty());
    }
}

#[test]
fn a_wrong_factor_whose_unit_is_no_longer_recognised_is_not_fixed() {
    let labelled = |folder: &Folder, unit, [name, symbol]: [&str; 2]| {
        let named = with_field(folder, unit, Field::Name, Value::text(name));
        with_field(&named, unit, Field::Symbol, Value::text(symbol))
    };
    let metres = labelled(
        &small_registry("ab", &["a b 0.9144"]),
        "local_b",
        ["metre", "m"],
    );
    let wrong = labelled(&metres, "local_a", ["foot", "ft"]);
    let fates = |new: Folder| {
        let FindingChanges { lapsed, fixed, .. } = review(&wrong, &new).findings;
        [lapsed, fixed].map(|own| own.iter().filter(|own| own.disputes_a_number()).count())
    };
    assert_eq!(fates(labelled(&wrong, "local_a", ["stride", "sd"])), [1, 0]);
    let disowned = with_field(&wrong, "local_a", Field::DefinedAs, Value::text("none"));
    assert!(!document(&review(&wrong, &disowned), Format::Text).contains("mends"));
    assert_eq!(fates(disowned), [1, 0]);

    assert_eq!(fates(labelled(&wrong, "local_a", ["yard", "yd"])), [0, 1]);
    assert_eq!(
        fates(with_factor(&wrong, "ml_a_ratio ml_b_ratio", "0.3048")),
        [0, 1]
    );
}
