//! The commands that keep a registry in step with its upstream, and the file that they keep.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::common::program::{printed, run, run_json, text};
use crate::common::{copy_of, replace_in};
use crate::shape::assert_shape;
use crate::stored::sample;

const FILE: &str = "conversion/lab.json";

fn with_factor(root: &Path, factor: &str) {
    replace_in(root, FILE, r#""a": "4""#, &format!(r#""a": "{factor}""#));
}

#[test]
fn init_update_and_merge() {
    let (upstream, outer) = (copy_of(&sample("registry")), tempfile::tempdir().unwrap());
    let (lab, empty) = (outer.path().join("lab"), outer.path().join("empty"));
    let started = printed(&["init", text(&lab), "--from", text(upstream.path())]);
    assert_shape(
        &started,
        &json!({"written": ["string"], "upstream": "string"}),
    );
    assert_shape(
        &printed(&["init", text(&empty), "--empty"]),
        &json!({"upstream": "null"}),
    );
    with_factor(&lab, "5");
    with_factor(upstream.path(), "6");
    let conflicts = json!([{
        "title": "string", "file": "string", "id": "null", "field": "string", "original": "string",
        "mine": "string", "theirs": "string", "settled": "string or null",
    }]);

    let (code, local) = run_json(&["diff", text(&lab), "--upstream"]);
    assert_eq!(code, 1);
    assert_shape(&local, &json!({"changes": [{"evidence": "array"}]}));
    assert_eq!(
        run(&["diff", text(&lab), "--upstream", "--only", "lab_tick"]).code,
        0
    );

    let (code, update) = run_json(&[
        "update",
        text(&lab),
        "--from",
        text(upstream.path()),
        "--apply",
    ]);
    assert_eq!(code, 1);
    let shape = json!({"changes": "array", "own_results": "array", "conflicts": conflicts, "notes": "array", "written": "array"});
    assert_shape(&update, &shape);

    let base = sample("registry");
    let (code, merge) = run_json(&[
        "merge",
        text(&base),
        text(&lab),
        text(upstream.path()),
        "--prefer",
        "theirs",
    ]);
    assert_eq!(code, 0);
    assert_shape(
        &merge,
        &json!({"written": ["string"], "conflicts": conflicts, "notes": "array", "errors_added": "array"}),
    );
    assert_eq!(
        run(&["update", text(&lab), "--apply", "--prefer", "mine"]).code,
        0
    );
    assert_eq!(
        run(&["update", text(&empty), "--from-builtin", "--apply"]).code,
        0
    );
}

#[test]
fn a_record_of_an_upstream_in_format_1_opens() {
    let lab = copy_of(&sample("registry"));
    let record = json!({
        "format": 1,
        "source": {"folder": "/srv/register"},
        "place": "json/",
        "files": [
            {"path": "aspects/old.json", "lines": ["[{\"__entry__\": \"Aspect\", \"uid\": [\"ml_old\", 7],\n", "\"locale\": {\"default\": {\"name\": \"dureté\"}}}]\n"]},
            {"path": "aspects/older.json", "is_bytes": true, "lines": ["[{\"__entry__\": \"Aspect\", \"uid\": [\"ml_older\", 8], \"locale\": {\"default\": {\"name\": \"durée\"}}}]"]},
        ],
    });
    fs::create_dir(lab.path().join(".mlayer-upstream")).unwrap();
    fs::write(
        lab.path().join(".mlayer-upstream/upstream.json"),
        record.to_string(),
    )
    .unwrap();
    let report = run(&["diff", text(lab.path()), "--upstream"]).output;
    for part in [
        "/srv/register",
        "removed aspect dureté",
        "removed aspect durée",
    ] {
        assert!(report.contains(part), "{part} in {report}");
    }
    let patch = run(&[
        "diff",
        text(lab.path()),
        "--upstream",
        "--only",
        "ml_old",
        "--format",
        "patch",
    ])
    .output;
    assert!(patch.contains("--- a/json/aspects/old.json"));
}
