//! Every command, flag, exit code and JSON key.

use std::fs;
use std::process::Command;

use serde_json::{Value as Json, json};
use tempfile::TempDir;

use crate::common::program::{printed, run, run_json, text};
use crate::common::{commit_all, copy_of, files, replace_in};
use crate::shape::assert_shape;
use crate::stored::sample;

/// Runs a command with `--json`, and holds it to an exit code and a shape.
#[track_caller]
fn expect(arguments: &[&str], code: i32, shape: &Json) -> Json {
    let (actual, report) = run_json(arguments);
    assert_eq!(actual, code, "{arguments:?}: {report:#}");
    assert_shape(&report, shape);
    report
}

fn lab() -> TempDir {
    copy_of(&sample("registry"))
}

/// The sample with a stride of five spans one way, and of four the other.
fn faulty_lab() -> TempDir {
    let registry = lab();
    replace_in(
        registry.path(),
        "conversion/lab.json",
        r#""a": "4""#,
        r#""a": "5""#,
    );
    registry
}

fn answer() -> Json {
    json!({
        "value": "string", "exact": "string or null", "exactness": "string", "scale": "string",
        "unit": "string", "aspect": "string or null", "dimensions": "string or null",
        "read_as": {"from": "string", "to": "string"},
        "steps": [{"description": "string", "function": "string", "entries": "array"}],
        "notes": "array",
    })
}

fn failure() -> Json {
    json!({"error": "string", "suggestions": "array"})
}

fn entry() -> Json {
    json!({
        "kind": "string", "name": "string or null", "uuid": "string or null", "title": "string",
        "symbol": "string", "file": "string", "line": "number", "id": "null", "entry": "object",
    })
}

fn finding() -> Json {
    json!({
        "rule": "string", "severity": "string", "message": "string", "file": "string",
        "line": "number", "id": "null", "entries": ["string"], "details": ["string"],
        "fix": "string or null",
    })
}

fn review() -> Json {
    json!({
        "changes": [{
            "change": "string", "kind": "string", "entries": ["string"], "title": "string",
            "file": "string", "line": "number", "id": "null",
            "fields": [{"field": "string", "before": "string or null", "after": "string or null"}],
            "impact": "string or null", "breaking": "boolean",
        }],
        "findings_added": "array", "findings_fixed": "array", "routes_gained": "array",
        "routes_lost": "array", "results_moved": "array", "routes_are_partial": "boolean",
        "unreadable_files": "array",
    })
}

#[test]
fn convert() {
    let arguments = [
        "convert",
        "-40 ± 0.9",
        "°F",
        "°C",
        "--aspect",
        "temperature",
    ];
    let report = expect(&arguments, 0, &answer());
    let promised = [
        ("value", "-40"),
        ("exact", "-40"),
        ("exactness", "exact"),
        ("uncertainty", "0.5"),
        ("unit", "°C"),
        ("scale", "ml_si_celsius_interval"),
        ("aspect", "ml_thermodynamic_temperature"),
    ];
    for (key, value) in promised {
        assert_eq!(report[key], value);
    }
    let rounded = expect(
        &["convert", "1", "m", "ft", "--digits", "3", "--strict"],
        0,
        &answer(),
    );
    assert_eq!(
        (&rounded["value"], &rounded["exactness"]),
        (&json!("3.28"), &json!("rounded"))
    );
    assert_eq!(
        rounded["steps"][0]["entries"],
        json!(["ml_si_metre_ratio", "ml_foot_ratio"])
    );
    assert_eq!(
        printed(&["convert", "2", "mW", "dBm", "--aspect", "power"])["exactness"],
        "approximate"
    );
    assert_shape(
        &printed(&["convert", "1", "Da", "kg"]),
        &json!({"notes": ["string"]}),
    );
    assert_eq!(
        run(&["convert", "1", "mi", "km"]).output.lines().next(),
        Some("1.609344 km")
    );
    expect(&["convert", "1", "mi", "in", "--strict"], 1, &failure());
}

#[test]
fn cast() {
    let arguments = [
        "cast",
        "1",
        "eV",
        "nm",
        "--aspect",
        "photon energy",
        "--digits",
        "6",
    ];
    assert_eq!(expect(&arguments, 0, &answer())["value"], "1239.84");
    let arguments = [
        "cast",
        "3",
        "kg*m**2/s**2",
        "J",
        "--to-aspect",
        "energy",
        "--strict",
    ];
    assert_eq!(expect(&arguments, 0, &answer())["aspect"], "ml_energy");
}

#[test]
fn eval() {
    assert_eq!(
        expect(
            &["eval", "-1 m + 1 ft to cm", "--digits", "2"],
            0,
            &answer()
        )["value"],
        "-70"
    );
    assert_eq!(
        printed(&["eval", "-999 m * 2", "--fill", "-999"])["value"],
        "NaN"
    );
    assert_eq!(printed(&["eval", "12 in == 1 ft"])["value"], "true");
}

#[test]
fn refusals() {
    let suggestion = json!({
        "operation": "string", "aspect": "string or null", "value": "string", "label": "string",
        "from": "string", "to": "string", "from_aspect": "string or null",
    });
    let shape = json!({"error": "string", "suggestions": [suggestion], "near_matches": "array"});
    let offer = &expect(&["convert", "96", "1/s", "Bq"], 1, &shape)["suggestions"][0];
    assert_eq!(
        [&offer["operation"], &offer["aspect"], &offer["value"]],
        ["convert", "ml_activity", "96"]
    );
    assert_eq!(
        expect(&["convert", "1", "eV", "nm"], 1, &shape)["suggestions"][0]["operation"],
        "cast"
    );
    expect(&["convert", "1", "gal", "L"], 1, &shape);
    expect(
        &["convert", "1", "metr", "ft"],
        2,
        &json!({"error": "string", "near_matches": ["string"]}),
    );
}

#[test]
fn wrong_usage_and_unreadable_input_exit_with_2() {
    let commands: [&[&str]; 9] = [
        &["frobnicate"],
        &["convert", "1"],
        &["convert", "x", "m", "ft"],
        &["convert", "1", "m", "ft", "--digits", "51"],
        &["eval", "1 +"],
        &["list", "widgets"],
        &["show", "no_such_entry"],
        &["check", "no/such/folder"],
        &["rename", "foot", "built_in_is_read_only"],
    ];
    for arguments in commands {
        expect(arguments, 2, &failure());
    }
}

#[test]
fn batch() {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (folder.path().join("in.csv"), folder.path().join("out.csv"));
    fs::write(&input, "id,t\n1,300\n2,-999\n3,oops\n").unwrap();
    let arguments = [
        "batch",
        text(&input),
        "--column",
        "t",
        "--from",
        "K",
        "--to",
        "degC",
        "--aspect",
        "temperature",
        "--fill",
        "-999",
        "--digits",
        "3",
    ];
    let shape = json!({
        "converted": "number", "missing": "number", "bad": "number",
        "bad_cells": [{"row": "number", "message": "string"}], "table": "string or null",
    });
    let table = "id,t,t (degC)\n1,300,26.8\n2,-999,-999\n3,oops,\n";
    let report = expect(&arguments, 1, &shape);
    assert_eq!(
        [&report["converted"], &report["missing"], &report["bad"]],
        [1, 1, 1]
    );
    assert_eq!(
        (&report["bad_cells"][0]["row"], &report["table"]),
        (&json!(4), &json!(table))
    );
    assert_eq!(run(&arguments).output, table);
    assert!(
        expect(
            &[&arguments[..], &["--output", text(&output)]].concat(),
            1,
            &shape
        )["table"]
            .is_null()
    );
    assert_eq!(fs::read_to_string(output).unwrap(), table);
}

#[test]
fn batch_options_for_untidy_tables() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("in.txt");
    fs::write(&input, "Log\nU;I\nV;mA\n1,500;2\n").unwrap();
    let batch = |options: &str| {
        let options = options.split(' ');
        ["batch", text(&input)]
            .into_iter()
            .chain(options)
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let shape = json!({
        "columns": [{"number": "number", "name": "string", "from": "string", "to": "string"}],
        "rows": {
            "preamble": [["number"]], "header": [["number"]], "units": [["number"]],
            "data": [["number"]], "remark": "array", "footer": "array", "other_table": "array",
        },
        "sheet": "string or null",
    });
    for (options, row) in [
        ("--column U --to mV --column I --to A", "1,500;2;1500;0,002"),
        (
            "--column U --to kV --decimal point --delimiter semicolon --header-row 2 --units-row 3",
            "1,500;2;1.5",
        ),
        ("--column U --from kV --to V --ignore-units", "1,500;2;1500"),
    ] {
        let arguments = batch(options);
        let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
        let table = expect(&arguments, 0, &shape)["table"].clone();
        assert_eq!(table.as_str().unwrap().lines().last(), Some(row));
        assert_eq!(run(&arguments).errors.lines().count(), 1);
    }
}

#[test]
fn workbooks_and_their_sheets() {
    let folder = tempfile::tempdir().unwrap();
    let [input, book, entries] =
        ["in.csv", "out.xlsx", "entries.xlsx"].map(|name| folder.path().join(name));
    fs::write(&input, "l (m)\n2\n").unwrap();
    run(&[
        "batch",
        text(&input),
        "--column",
        "l",
        "--to",
        "cm",
        "--output",
        text(&book),
    ]);
    let again = run(&[
        "batch",
        text(&book),
        "--sheet",
        "1",
        "--column",
        "2",
        "--to",
        "mm",
    ]);
    assert_eq!(again.output.lines().last(), Some("2,200,2000"));
    assert_eq!(
        run(&["list", "prefixes", "--output", text(&entries)]).code,
        0
    );
    assert_eq!(
        run(&["import", "prefixes", text(&entries), "--sheet", "Sheet1"]).code,
        0
    );
    assert_eq!(
        run(&[
            "list",
            "prefixes",
            "--output",
            text(&entries.with_extension("xls"))
        ])
        .code,
        2
    );
}

#[test]
fn batch_reads_standard_input_and_casts() {
    let input = tempfile::NamedTempFile::new().unwrap();
    fs::write(&input, "id,rate\na,7\n").unwrap();
    let ended = Command::new(env!("CARGO_BIN_EXE_mlayer"))
        .args([
            "batch",
            "-",
            "--column",
            "2",
            "--from",
            "1/s",
            "--to",
            "Bq",
            "--to-aspect",
            "activity",
        ])
        .stdin(input.reopen().unwrap())
        .output()
        .unwrap();
    assert_eq!(
        (ended.status.code(), &ended.stdout[..]),
        (Some(0), &b"id,rate,rate (Bq)\na,7,7\n"[..])
    );
}

#[test]
fn list_takes_every_name_of_every_kind() {
    let kinds: [(&str, &[&str]); 14] = [
        ("aspect", &["aspects", "aspect"]),
        ("reference", &["references", "reference", "units", "unit"]),
        ("scale", &["scales", "scale"]),
        (
            "conversion",
            &[
                "conversions",
                "conversion",
                "aspect-conversions",
                "scales_for",
            ],
        ),
        ("cast", &["casts", "cast", "casting"]),
        (
            "unit_system",
            &["unit-systems", "unit-system", "systems", "system"],
        ),
        ("quantity_system", &["quantity-systems", "quantity_systems"]),
        ("prefix", &["prefixes", "prefix"]),
        ("alias", &["aliases", "alias"]),
        ("base_dimension", &["base-dimensions", "base_dimensions"]),
        ("scale_type", &["scale-types", "scale_types"]),
        ("scale_operation", &["scale-operations", "scale_operations"]),
        ("aspect_relation", &["aspect-relations", "aspect_relations"]),
        ("waiver", &["waivers", "waiver"]),
    ];
    let registry = sample("registry");
    for (kind, names) in kinds {
        for name in names {
            let listed = expect(
                &["--registry", text(&registry), "list", name],
                0,
                &json!([entry()]),
            );
            assert_eq!(listed[0]["kind"], kind);
        }
    }
}

#[test]
fn list_filters_and_writes_tables() {
    let arguments = [
        "list",
        "scales",
        "--aspect",
        "length",
        "--system",
        "si_system",
    ];
    let listed = expect(&arguments, 0, &json!([{"conversions": "array"}]));
    let has = |name: &str| {
        listed
            .as_array()
            .unwrap()
            .iter()
            .any(|scale| scale["name"] == name)
    };
    assert!(has("ml_si_metre_ratio") && !has("ml_foot_ratio") && !has("ml_si_second_ratio"));

    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [("t.csv", "\u{feff}Name,".as_bytes()), ("t.xlsx", b"PK")] {
        let path = folder.path().join(name);
        let shape = json!({"written": ["string"], "entries": "number"});
        expect(&["list", "aspects", "--output", text(&path)], 0, &shape);
        assert!(fs::read(path).unwrap().starts_with(start));
    }
}

#[test]
fn show_takes_every_way_of_naming_an_entry() {
    let registry = sample("registry");
    let show = |name: &str| expect(&["show", name, "--registry", text(&registry)], 0, &entry());
    let span = show("lab_span");
    assert_shape(
        &span,
        &json!({"used_by": ["string"], "conversions": "array"}),
    );
    let number = span["uuid"].as_str().unwrap();
    assert_eq!(show(number), span);
    assert_eq!(
        show(&uuid::Uuid::from_u128(number.parse().unwrap()).to_string()),
        span
    );
    assert_eq!(
        show("ml_lab_stride_ratio->ml_lab_span_ratio")["file"],
        "conversion/lab.json"
    );
    assert_eq!(
        show("ml_lab_tick_ratio->ml_lab_beat_ratio@ml_wait")["file"],
        "scales_for/lab.json"
    );
}

#[test]
fn set_rename_and_export() {
    let (registry, copy) = (lab(), tempfile::tempdir().unwrap());
    let written = json!({"written": ["string"]});
    let edit = |arguments: &[&str], code, shape: &Json| {
        expect(
            &[&["--registry", text(registry.path())], arguments].concat(),
            code,
            shape,
        )
    };
    let report = edit(
        &["set", "lab_tick", "/locale/default/symbol", "\"tq\""],
        0,
        &written,
    );
    assert_eq!(report["written"], json!(["references/lab.json"]));
    edit(
        &["set", "ml_lab_tick_ratio", "/scale_type", "[]"],
        1,
        &failure(),
    );
    edit(&["rename", "lab_tick", "lab_tock"], 0, &written);
    edit(&["rename", "lab_tock", "lab_span"], 1, &failure());
    assert_eq!(edit(&["show", "lab_tock"], 0, &entry())["symbol"], "tq");
    edit(&["export", text(copy.path())], 0, &written);
    assert_eq!(files(copy.path()), files(registry.path()));
    edit(&["export", text(copy.path())], 2, &failure());
}

#[test]
fn import() {
    let (registry, folder) = (lab(), tempfile::tempdir().unwrap());
    let table = folder.path().join("t.csv");
    fs::write(&table, "Identifier,Symbol\nlab_tick,tq\n").unwrap();
    let arguments = [
        "--registry",
        text(registry.path()),
        "import",
        "references",
        text(&table),
    ];
    expect(&arguments, 1, &review());
    assert_eq!(files(registry.path()), files(&sample("registry")));
    expect(&[&arguments[..], &["--apply"]].concat(), 0, &review());
    assert_eq!(run(&arguments).code, 0);
}

#[test]
fn check() {
    let shape = json!({"findings": [finding()], "silenced": "number"});
    let faulty = faulty_lab();
    replace_in(faulty.path(), "systems/lab.json", "Lab units", "lab");
    let report = expect(&["check", text(faulty.path()), "--no-notes"], 1, &shape);
    let found = &report["findings"][0];
    assert_eq!(
        [&found["rule"], &found["severity"]],
        ["inverse-mismatch", "error"]
    );
    let line = format!("lab.json:{}: error: ", found["line"]);
    let ended = run(&["--registry", text(faulty.path()), "check"]);
    assert!(
        ended
            .output
            .lines()
            .any(|text| text.contains(&line) && text.ends_with(" [inverse-mismatch]"))
    );

    let untidy = lab();
    replace_in(untidy.path(), "systems/lab.json", "Lab units", "lab");
    replace_in(
        untidy.path(),
        "conversion/lab.json",
        r#""a": "4""#,
        r#""a": "4", "b": "1""#,
    );
    assert_eq!(run(&["check", text(untidy.path())]).code, 0);
    assert_eq!(
        run(&["check", text(untidy.path()), "--deny-warnings"]).code,
        1
    );
}

#[test]
fn diff() {
    let (old, new) = (lab(), faulty_lab());
    let (old, new) = (text(old.path()), text(new.path()));
    assert_eq!(run(&["diff", old, old]).code, 0);
    let report = expect(&["diff", old, new], 1, &review());
    assert_shape(&report, &json!({"findings_added": [finding()]}));
    assert_shape(
        &printed(&["diff", new, old]),
        &json!({"findings_fixed": [finding()]}),
    );
    let change = &report["changes"][0];
    assert_eq!(
        [&change["change"], &change["kind"]],
        ["changed", "conversion"]
    );
    assert_eq!(
        change["fields"][0],
        json!({"field": "Parameters", "before": "a = 4", "after": "a = 5"})
    );

    for (format, mark) in [
        ("text", "== "),
        ("markdown", "### "),
        ("html", "<h3>"),
        ("patch", "diff --git "),
    ] {
        let options = [
            "--format",
            format,
            "--author",
            "Length lab",
            "--description",
            "A longer stride",
        ];
        let ended = run(&[&["diff", old, new][..], &options].concat());
        assert_eq!(ended.code, 1);
        for part in [mark, "Length lab", "A longer stride"] {
            assert!(ended.output.contains(part), "{format} lacks {part}");
        }
    }
}

#[test]
fn check_says_what_is_unconfirmed_and_fixes() {
    let shape = json!({
        "confirmation": {
            "definition": "number", "route": "number", "unchecked": "number",
            "contradicted": "number",
        },
        "unconfirmed": [{
            "title": "string", "confirmation": "string", "file": "string", "line": "number",
            "id": "null",
        }],
    });
    let untidy = lab();
    let root = text(untidy.path());
    replace_in(
        untidy.path(),
        "conversion/lab.json",
        r#""a": "4""#,
        r#""a": "4", "b": "1""#,
    );
    expect(&["check", root], 0, &shape);
    let fix = ["check", root, "--fix", "--deny-warnings"];
    expect(&fix, 0, &json!({"fixed": review()}));
}

#[test]
fn diff_against_git() {
    let registry = lab();
    let root = text(registry.path());
    commit_all(registry.path());
    assert_eq!(run(&["diff", root, "--git", "HEAD"]).code, 0);
    fs::remove_file(registry.path().join("scales_for/lab.json")).unwrap();
    let report = expect(&["diff", root, "--git", "HEAD"], 1, &review());
    assert_shape(&report, &json!({"routes_lost": ["string"]}));
    assert_eq!(report["changes"][0]["change"], "removed");
    expect(&["diff", root, "--git", "no-such-revision"], 2, &failure());
}

#[test]
fn help_and_version() {
    for flag in ["--help", "-h", "--version", "-V"] {
        let ended = run(&[flag]);
        assert!(ended.code == 0 && ended.output.contains("mlayer"), "{flag}");
    }
}

#[cfg(feature = "gui")]
#[test]
fn the_flags_of_the_window() {
    // Arguments are checked from left to right, and asking for help keeps the window shut.
    let exit_code = |arguments: &[&str]| {
        let ended = Command::new(env!("CARGO_BIN_EXE_mlayer-workbench"))
            .args(arguments)
            .output();
        ended.unwrap().status.code()
    };
    for last in ["--help", "-h", "--version", "-V"] {
        for renderer in ["glow", "wgpu"] {
            assert_eq!(
                exit_code(&["--renderer", renderer, "a-folder", last]),
                Some(0)
            );
        }
    }
    assert_eq!(
        exit_code(&["--renderer", "crayon", "a-folder", "--help"]),
        Some(2)
    );
}
