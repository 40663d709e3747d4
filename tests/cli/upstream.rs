//! Starting from an upstream, taking its changes, handing changes back, and merging for git.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;
use tempfile::TempDir;

use crate::common::program::{printed, run, run_json, text};
use crate::common::{
    clone_of, commit_all, copy_of, copy_of_builtin, excerpt_of_builtin, files, git, replace_in,
    repository_of, small_register,
};

fn init(from: &Path) -> (TempDir, PathBuf) {
    let outer = tempfile::tempdir().unwrap();
    let lab = outer.path().join("lab");
    assert_eq!(run(&["init", text(&lab), "--from", text(from)]).code, 0);
    (outer, lab)
}

fn value(registry: &Path, line: &str) -> String {
    let answer = printed(&["--registry", text(registry), "eval", line]);
    answer["value"]
        .as_str()
        .unwrap_or_else(|| panic!("{answer}"))
        .into()
}

fn set(registry: &Path, name: &str, pointer: &str, value: &str) {
    let ended = run(&[
        "--registry",
        text(registry),
        "set",
        name,
        pointer,
        &json!(value).to_string(),
    ]);
    assert_eq!(ended.code, 0, "{}", ended.errors);
}

/// Adds a reference at the end of the file that has the foot.
fn add_unit(registry: &Path, name: &str, uuid: u32) {
    let path = registry.join("references/length.json");
    let old = fs::read_to_string(&path).unwrap();
    let entry = json!({"__entry__": "Reference", "uid": [format!("lab_{name}"), uuid], "locale": {"default": {"name": name}}});
    fs::write(
        path,
        format!(
            "{},\n  {entry}\n]\n",
            old.trim_end().trim_end_matches(']').trim_end()
        ),
    )
    .unwrap();
}

#[test]
fn a_registry_starts_from_the_built_in_one_or_from_nothing() {
    let outer = tempfile::tempdir().unwrap();
    let (full, empty) = (outer.path().join("full"), outer.path().join("empty"));
    run(&["init", text(&full)]);
    assert_eq!(value(&full, "1 ft to m"), "0.3048");
    assert_eq!(run(&["diff", text(&full), "--upstream"]).code, 0);
    assert!(
        run(&["update", text(&full)])
            .output
            .contains("up to date with the built-in registry")
    );

    run(&["init", text(&empty), "--empty"]);
    assert_eq!(run(&["check", text(&empty), "--deny-warnings"]).code, 0);
    assert!(empty.join("aspects/no_aspect.json").exists() && empty.join("scales").is_dir());
    assert!(
        run(&["update", text(&empty)])
            .errors
            .contains("has no upstream")
    );
    assert_eq!(run(&["init", text(&full)]).code, 2);

    // It shares nothing with its new upstream, so it has deleted nothing of that.
    assert_eq!(
        run(&[
            "update",
            text(&empty),
            "--from",
            text(&small_register(2025)),
            "--apply"
        ])
        .code,
        0
    );
    assert_eq!(value(&empty, "1 ft to m"), "0.3048");
    assert_eq!(run(&["diff", text(&empty), "--upstream"]).code, 0);
}

#[test]
fn results_stay_until_the_update_and_outlive_the_upstream() {
    let upstream = copy_of(&small_register(2025));
    let (_outer, lab) = init(upstream.path());
    set(&lab, "UN129", "/locale/default/name", "international foot");
    set(
        upstream.path(),
        "SC850->SC13@AS14",
        "/parameters/a",
        "101325",
    );
    let before = files(&lab);
    let (code, report) = run_json(&["update", text(&lab)]);
    assert_eq!(
        (code, &report["changes"][0]["id"]),
        (1, &json!("SC850 → SC13"))
    );
    assert!(files(&lab) == before && value(&lab, "1 atm to Pa") == "1013250");

    assert_eq!(run(&["update", text(&lab), "--apply"]).code, 0);
    assert_eq!(value(&lab, "1 atm to Pa"), "101325");
    assert_eq!(run(&["update", text(&lab)]).code, 0);
    drop(upstream);
    let local = printed(&["diff", text(&lab), "--upstream"]);
    assert_eq!(local["changes"].as_array().unwrap().len(), 1);
    assert!(run(&["update", text(&lab)]).errors.contains("--from"));
}

#[test]
fn a_conflict_writes_nothing_until_a_side_is_preferred() {
    let upstream = copy_of(&small_register(2026));
    let (_outer, lab) = init(upstream.path());
    set(&lab, "UN129", "/locale/default/name", "mine");
    set(upstream.path(), "UN129", "/locale/default/name", "theirs");
    let before = files(&lab);
    let (code, report) = run_json(&["update", text(&lab), "--apply"]);
    let conflict = &report["conflicts"][0];
    assert_eq!((code, &conflict["field"]), (1, &json!("Name")));
    assert_eq!(
        ["original", "mine", "theirs"].map(|side| conflict[side].as_str().unwrap()),
        ["foot", "mine", "theirs"]
    );
    assert!(files(&lab) == before);
    assert_eq!(
        run(&["update", text(&lab), "--apply", "--prefer", "theirs"]).code,
        0
    );
    assert_eq!(run(&["diff", text(&lab), "--upstream"]).code, 0);
}

#[test]
fn an_upstream_that_cannot_be_read_in_full_is_not_taken() {
    let upstream = copy_of(&small_register(2025));
    let (_outer, lab) = init(upstream.path());
    replace_in(upstream.path(), "units.json", "[", "[,");
    let ended = run(&["update", text(&lab), "--apply"]);
    assert!(
        ended.code == 2 && ended.errors.contains("units.json:1"),
        "{}",
        ended.errors
    );
    assert!(
        run(&["update", text(&lab), "--from", text(&lab)])
            .errors
            .contains("its own upstream")
    );
}

#[test]
fn an_upstream_that_has_lost_a_table_is_not_taken() {
    let cases = [
        (copy_of(&small_register(2025)), "conversions.json"),
        (copy_of(&small_register(2026)), "conversions.json"),
        (excerpt_of_builtin(), "conversion"),
    ];
    for (upstream, table) in cases {
        let (_outer, lab) = init(upstream.path());
        let (before, path) = (files(&lab), upstream.path().join(table));
        fs::remove_file(&path)
            .or_else(|_| fs::remove_dir_all(&path))
            .unwrap();
        let ended = run(&["update", text(&lab), "--apply"]);
        assert!(
            ended.code == 2 && ended.errors.contains(table),
            "{}",
            ended.errors
        );
        assert!(files(&lab) == before);
    }
}

#[test]
fn an_existing_registry_is_given_an_upstream_and_keeps_its_files() {
    let lab = copy_of_builtin();
    set(lab.path(), "foot", "/locale/default/name", "hoof");
    let before = files(lab.path());
    assert_eq!(
        run(&["update", text(lab.path()), "--from-builtin", "--apply"]).code,
        0
    );
    let mut after = files(lab.path());
    after
        .remove(Path::new(".mlayer-upstream/upstream.json"))
        .unwrap();
    assert!(after == before);
    assert_eq!(
        printed(&["diff", text(lab.path()), "--upstream"])["changes"][0]["title"],
        "hoof"
    );
}

#[cfg(unix)]
#[test]
fn the_record_of_the_upstream_is_never_written_through_a_link() {
    let (lab, elsewhere) = (excerpt_of_builtin(), tempfile::tempdir().unwrap());
    std::os::unix::fs::symlink(elsewhere.path(), lab.path().join(".mlayer-upstream")).unwrap();
    assert_eq!(
        run(&["update", text(lab.path()), "--from-builtin", "--apply"]).code,
        2
    );
    assert!(files(elsewhere.path()).is_empty());
}

#[test]
fn a_patch_of_chosen_changes_applies_to_the_upstream_s_repository() {
    for year in [2025, 2026] {
        let repository = repository_of(&small_register(year));
        let ((outer, lab), clone) = (init(repository.path()), clone_of(repository.path()));
        run(&["check", text(&lab), "--fix"]);
        set(&lab, "UN129", "/locale/default/name", "private");
        let patch = outer.path().join("atm.patch");
        fs::write(
            &patch,
            run(&[
                "diff",
                text(&lab),
                "--upstream",
                "--only",
                "SC850",
                "--format",
                "patch",
            ])
            .output,
        )
        .unwrap();
        git(clone.path(), &["apply", text(&patch)]);
        assert_eq!(
            run(&["check", text(clone.path()), "--deny-warnings"]).code,
            0
        );
        assert_eq!(
            printed(&["--registry", text(clone.path()), "show", "UN129"])["title"],
            "foot"
        );
    }
}

#[test]
fn folders_merge_into_ours_or_not_at_all() {
    let [base, ours, theirs] = [(); 3].map(|()| copy_of(&small_register(2026)));
    let merge = || {
        run_json(&[
            "merge",
            text(base.path()),
            text(ours.path()),
            text(theirs.path()),
        ])
    };
    set(ours.path(), "UN129", "/locale/default/name", "hoof");
    set(theirs.path(), "UN129", "/locale/default/symbol", "hf");
    set(theirs.path(), "SC65->SC2@AS3", "/parameters/a", "0.5");
    let (code, report) = merge();
    assert_eq!(
        (code, &report["written"]),
        (
            0,
            &json!(["conversions.json", "manifest.json", "units.json"])
        )
    );
    assert_eq!(report["errors_added"][0]["rule"], "inverse-mismatch");
    assert_eq!(value(ours.path(), "1 hoof to hf"), "1");
    assert!(
        !run(&["check", text(ours.path())])
            .output
            .contains("manifest")
    );

    set(theirs.path(), "UN129", "/locale/default/name", "paw");
    let before = files(ours.path());
    assert_eq!(merge().0, 1);
    assert!(files(ours.path()) == before);
}

#[test]
fn git_merges_two_branches_that_each_add_a_unit() {
    let registry = excerpt_of_builtin();
    let root = registry.path();
    fs::write(root.join(".gitattributes"), "*.json merge=mlayer\n").unwrap();
    commit_all(root);
    let driver = format!(
        "'{}' merge %O %A %B --name %P",
        env!("CARGO_BIN_EXE_mlayer")
    );
    git(root, &["config", "merge.mlayer.driver", &driver]);
    git(root, &["branch", "other"]);
    add_unit(root, "first", 1);
    git(root, &["commit", "-qam", "Add the first"]);
    git(root, &["branch", "mine"]);
    git(root, &["checkout", "-q", "other"]);
    add_unit(root, "second", 2);
    git(root, &["commit", "-qam", "Add the second"]);
    git(root, &["merge", "-q", "--no-edit", "mine"]);
    for name in ["lab_first", "lab_second"] {
        assert_eq!(run(&["--registry", text(root), "show", name]).code, 0);
    }
}

#[test]
fn a_conflict_in_a_file_is_marked_and_the_rest_is_merged() {
    let [base, ours, theirs] = [(); 3].map(|()| copy_of(&small_register(2025)));
    set(ours.path(), "UN129", "/locale/default/name", "hoof");
    set(theirs.path(), "UN129", "/locale/default/name", "paw");
    replace_in(theirs.path(), "units.json", "\"metre\"", "\"meter\"");
    let [base, ours, theirs] = [&base, &ours, &theirs].map(|side| side.path().join("units.json"));
    let ended = run(&["merge", text(&base), text(&ours), text(&theirs)]);
    assert!(
        ended.code == 1 && ended.output.contains("UN129: Name"),
        "{}",
        ended.output
    );
    let marked =
        "<<<<<<< mine\n    \"name\": \"hoof\",\n=======\n    \"name\": \"paw\",\n>>>>>>> theirs\n";
    let merged = fs::read_to_string(&ours).unwrap();
    assert!(merged.contains(marked) && merged.contains("\"meter\""));
}

/// The exit code of a merge of three files, and what it leaves in ours.
fn merge_texts(name: &str, texts: [&str; 3], options: &[&str]) -> (i32, String) {
    let directory = tempfile::tempdir().unwrap();
    let paths = ["base", "ours", "theirs"].map(|side| directory.path().join(side));
    for (path, content) in paths.iter().zip(texts) {
        fs::write(path, content).unwrap();
    }
    let [base, ours, theirs] = paths.each_ref().map(|path| text(path));
    let ended = run(&[&["merge", base, ours, theirs, "--name", name], options].concat());
    (ended.code, fs::read_to_string(ours).unwrap())
}

#[test]
fn a_file_that_is_no_registry_s_is_merged_by_lines() {
    let file = |first, last| format!("[\n{first},\n2,\n3,\n4,\n{last}\n]\n");
    let (base, ours) = (file(1, 5), file(0, 5));
    for name in ["data.json", "app/functions.json"] {
        let merged = merge_texts(name, [&base, &ours, &file(1, 6)], &[]);
        assert_eq!(merged, (0, file(0, 6)));
    }
    let (code, marked) = merge_texts(
        "data.json",
        [&base, &ours, &file(7, 5)],
        &["--marker-size", "9"],
    );
    assert!(
        code == 1 && marked.contains("\n<<<<<<<<< mine\n0,\n=========\n7,\n"),
        "{marked}"
    );
}

#[test]
fn an_id_that_changes_its_meaning_and_a_unit_added_twice_are_conflicts() {
    let table = |rows: &[(&str, &str)]| {
        let row = |(id, name): &(_, _)| json!({"id": id, "name": name, "symbol": name});
        serde_json::to_string_pretty(&Vec::from_iter(rows.iter().map(row))).unwrap()
    };
    let (rod, span) = (("UN1", "rod"), ("UN1", "span"));
    let (base, added) = (table(&[rod]), table(&[rod, ("UN2", "ell")]));
    let cases = [
        (table(&[span]), 1),
        (table(&[rod, ("UN3", "ell")]), 1),
        (table(&[rod, ("UN3", "pole")]), 0),
    ];
    for (other, conflicts) in cases {
        for [ours, theirs] in [[&added, &other], [&other, &added]] {
            let (code, merged) = merge_texts("units.json", [&base, ours, theirs], &[]);
            assert_eq!(
                (code, merged.contains("<<<<<<< mine")),
                (conflicts, conflicts > 0),
                "{merged}"
            );
        }
    }
}

#[test]
fn a_scale_that_changes_its_unit_or_gets_two_sizes_is_a_conflict() {
    let scale = |id, unit| json!({"id": id, "unit_id": unit});
    let link = |from, to| json!({"src_scale_id": from, "dst_scale_id": to, "aspect_id": "AS3"});
    let (yard, foot) = (scale("SC1", "UN1"), link("SC1", "SC2"));
    let cases = [
        (
            "scales.json",
            [
                json!([yard]),
                json!([yard, scale("SC2", "UN2")]),
                json!([scale("SC1", "UN3")]),
            ],
            1,
        ),
        (
            "conversions.json",
            [
                json!([foot]),
                json!([foot, link("SC9", "SC1")]),
                json!([foot, link("SC9", "SC2")]),
            ],
            1,
        ),
        (
            "conversions.json",
            [
                json!([foot]),
                json!([foot, link("SC8", "SC1")]),
                json!([foot, link("SC9", "SC2")]),
            ],
            0,
        ),
    ];
    for (name, sides, conflicts) in cases {
        let texts = sides.map(|side| format!("{side:#}"));
        let (code, merged) = merge_texts(name, texts.each_ref().map(String::as_str), &[]);
        assert_eq!(code, conflicts, "{merged}");
    }
}

#[test]
fn a_name_that_fits_two_casts_is_asked_about() {
    let registry = copy_of_builtin();
    let path = registry.path().join("casting/chemistry.json");
    let mut casts: Vec<serde_json::Value> =
        serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    let mut second = casts[0].clone();
    second["src"][1] = second["dst"][1].clone();
    let end = |cast: &serde_json::Value, end: &str, part: usize| {
        cast[end][part][0].as_str().unwrap().to_owned()
    };
    let (from, to) = (
        end(&second, "src", 0),
        format!("{}@{}", end(&second, "dst", 0), end(&second, "dst", 1)),
    );
    let in_full = format!("{from}@{}->{to}", end(&second, "src", 1));
    casts.push(second);
    fs::write(path, json!(casts).to_string()).unwrap();
    let show = |name: &str| run(&["--registry", text(registry.path()), "show", name]);
    let asked = show(&format!("{from}->{to}"));
    assert!(
        asked.code == 2 && asked.errors.contains(&in_full),
        "{}",
        asked.errors
    );
    assert_eq!(show(&in_full).code, 0);
}
