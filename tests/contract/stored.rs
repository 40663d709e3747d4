//! Files that release 1 wrote, or would have written.

use std::fs;
use std::path::{Path, PathBuf};

use uuid::Uuid;

use crate::common::program::{printed, run, text};
use crate::common::{copy_of, files, replace_in};

/// A digest of each sample. A new sample gets a row; no row ever changes.
const DIGESTS: [(&str, &str); 6] = [
    ("manifest.json", "7418e836-3319-5661-96c3-1d6e163a3787"),
    ("recovery.json", "920ebdc3-dcf3-5bfc-8510-fa5fe075f2ad"),
    ("references.csv", "648d47ac-69ff-53b6-9a0e-a29922565b67"),
    ("registry", "ca94b6d5-b1d3-5e74-8fc3-9c20fe880353"),
    (
        "settings-with-remarks.json",
        "a32596a5-d01e-5316-b24c-e8594d906ec2",
    ),
    ("settings.json", "8841dbb5-db06-501f-8a83-b34fbb8f607b"),
];

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/data/format-1")
        .join(name)
}

#[test]
fn no_sample_has_been_altered() {
    for (name, expected) in DIGESTS {
        let path = sample(name);
        let bytes =
            fs::read(&path).unwrap_or_else(|_| files(&path).into_values().flatten().collect());
        assert_eq!(
            Uuid::new_v5(&Uuid::NAMESPACE_OID, &bytes).to_string(),
            expected,
            "{name}"
        );
    }
    assert_eq!(
        fs::read_dir(sample("")).unwrap().count(),
        DIGESTS.len(),
        "a sample has no digest"
    );
}

#[test]
fn every_added_kind_of_entry_takes_effect() {
    let registry = sample("registry");
    let ask = |arguments: &[&str]| printed(&[&["--registry", text(&registry)], arguments].concat());
    let value = |line: &str| ask(&["eval", line])["value"].clone();
    assert_eq!(value("1 zsp to sp"), "12", "a prefix");
    assert_eq!(
        value("2 steps to spanne"),
        "8",
        "an alias and a translation"
    );

    let pace = ask(&["eval", "6 sp / 2 bt"]);
    assert_eq!(pace["value"], "3", "a scale operation");
    assert!(
        pace["dimensions"].as_str().unwrap().contains("R·W⁻¹"),
        "base dimensions"
    );
    assert!(
        pace["notes"].to_string().contains("reach over wait"),
        "an aspect relation"
    );
    assert!(
        value("1 sp + 1 sp").is_null(),
        "the registry's own operations replace the standard ones"
    );

    let members = ask(&["list", "units", "--system", "bench_system"]);
    assert_eq!(members[0]["name"], "lab_span", "a quantity system");
    assert_eq!(
        ask(&["list", "scale-types"]).as_array().unwrap().len(),
        1,
        "a scale type"
    );
    let report = ask(&["check", "--no-notes"]);
    // The sample's system has a space in its name.
    let rules: Vec<_> = (report["findings"].as_array().unwrap().iter())
        .map(|own| &own["rule"])
        .collect();
    assert_eq!(
        (rules, &report["silenced"]),
        (vec![&"not-loadable".into()], &1.into()),
        "a waiver"
    );
}

#[test]
fn an_exported_table_is_imported_without_a_change() {
    let (registry, table) = (sample("registry"), sample("references.csv"));
    let ended = run(&[
        "--registry",
        text(&registry),
        "import",
        "references",
        text(&table),
    ]);
    assert_eq!(ended.code, 0, "{}{}", ended.output, ended.errors);
}

#[test]
fn an_interrupted_save_loses_nothing() {
    let registry = copy_of(&sample("registry"));
    let (root, journal) = (registry.path(), registry.path().join(".mlayer-save"));
    fs::create_dir(&journal).unwrap();
    fs::copy(sample("manifest.json"), journal.join("manifest.json")).unwrap();
    fs::copy(root.join("conversion/lab.json"), journal.join("0.old")).unwrap();
    replace_in(root, "conversion/lab.json", r#""a": "4""#, r#""a": "5""#);
    fs::copy(root.join("conversion/lab.json"), journal.join("0.new")).unwrap();
    fs::create_dir(root.join("scales/new")).unwrap();
    fs::write(root.join("scales/new/more.json"), "[]").unwrap();
    fs::write(journal.join("1.new"), "[]").unwrap();

    // Release 1 left no receipt, so its journal is reported and offered, and not obeyed.
    let converted = run(&["--registry", text(root), "convert", "1", "str", "sp"]);
    assert!(converted.output.starts_with("5 sp") && converted.errors.contains("mlayer restore"));
    let offered = run(&["restore", text(root)]);
    assert!(offered.code == 1 && offered.output.contains("gave 5 sp, now 4"));
    assert_eq!(run(&["restore", text(root), "--apply"]).code, 0);
    assert_eq!(files(root), files(&sample("registry")));
}
