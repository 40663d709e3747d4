use std::fs;

use serde_json::json;

use crate::common::program::{Ended, printed, run, run_json, text};
use crate::common::{commit_all, copy_of_builtin, excerpt_of_builtin, files, git, replace_in};

#[test]
fn a_conversion_has_its_promised_keys() {
    let (code, answer) = run_json(&[
        "convert",
        "-40 ± 0.9",
        "°F",
        "°C",
        "--aspect",
        "temperature",
    ]);
    assert_eq!(
        (
            code,
            &answer["value"],
            &answer["exact"],
            &answer["uncertainty"]
        ),
        (0, &json!("-40"), &json!("-40"), &json!("0.5"))
    );
    assert_eq!(
        (&answer["scale"], &answer["aspect"]),
        (
            &json!("ml_si_celsius_interval"),
            &json!("ml_thermodynamic_temperature")
        )
    );
    assert!(answer["steps"].is_array() && answer["notes"].is_array());
    assert!(
        run(&["convert", "72", "degF", "degC", "--digits", "4"])
            .output
            .starts_with("22.22 °C\n  exact, rounded for display: 200/9\n")
    );
    assert_eq!(printed(&["eval", "-1 m + 20 cm to mm"])["value"], "-800");
}

#[test]
fn a_warning_goes_to_standard_error_beside_the_json() {
    let ended = run(&["--json", "convert", "-300", "°C", "K"]);
    assert_eq!(ended.code, 0);
    assert!(ended.errors.starts_with("warning: A value is below 0 K"));
}

#[test]
fn help_can_be_asked_for_as_on_windows() {
    let Ended { code, output, .. } = run(&["batch", "/?"]);
    assert!(code == 0 && output.contains("--column"), "{output}");
}

#[test]
fn refusals_exit_with_1_and_unreadable_input_with_2() {
    let (code, refusal) = run_json(&["convert", "96", "1/s", "Bq"]);
    let offer = &refusal["suggestions"][0];
    assert_eq!(
        (code, &offer["operation"], &offer["aspect"], &offer["value"]),
        (1, &json!("convert"), &json!("ml_activity"), &json!("96"))
    );
    assert_eq!(run_json(&["convert", "1", "mi", "ft", "--strict"]).0, 1);
    assert_eq!(
        run(&["convert", "1", "kg/metr", "m"])
            .errors
            .lines()
            .skip(1)
            .collect::<Vec<_>>(),
        ["  kg/metr", "     ^^^^"]
    );
    for arguments in [
        &["convert", "x", "m", "ft"][..],
        &["convert", "1"],
        &["check", "no/such/folder"],
        &["rename", "foot", "x"],
    ] {
        assert_eq!(run_json(arguments).0, 2, "{arguments:?}");
    }
}

#[test]
fn listing_filters_by_aspect_and_system() {
    let names = |arguments: &[&str]| {
        printed(arguments)
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| entry["name"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let lengths = names(&["list", "units", "--aspect", "length", "--system", "SI"]);
    assert!(
        lengths.contains(&"si_metre".into())
            && !lengths.contains(&"foot".into())
            && !lengths.contains(&"si_second".into())
    );
    assert_eq!(
        printed(&["show", "ml_foot_ratio"])["conversions"][0],
        "ft → m: y = 0.3048·x"
    );
}

#[test]
fn a_uuid_names_an_entry_and_a_unit_may_be_in_two_systems() {
    let foot = printed(&["show", "foot"]);
    let number = foot["uuid"].as_str().unwrap();
    for spelling in [
        number.into(),
        uuid::Uuid::from_u128(number.parse().unwrap()).to_string(),
    ] {
        assert_eq!(printed(&["show", &spelling])["name"], "foot");
    }
    for system in ["imperial", "us_customary"] {
        let units = printed(&["list", "references", "--system", system]);
        assert!(
            units
                .as_array()
                .unwrap()
                .iter()
                .any(|unit| unit["name"] == "foot"),
            "{system}"
        );
    }
}

#[test]
fn set_changes_one_line_and_export_changes_nothing() {
    let (registry, elsewhere) = (excerpt_of_builtin(), tempfile::tempdir().unwrap());
    fs::write(registry.path().join("NOTES.txt"), "kept").unwrap();
    let (root, copy) = (text(registry.path()), elsewhere.path().join("copy"));
    assert_eq!(run(&["--registry", root, "export", text(&copy)]).code, 0);
    assert_eq!(files(&copy), files(registry.path()));
    assert_eq!(run(&["--registry", root, "export", text(&copy)]).code, 2);

    assert_eq!(
        printed(&[
            "--registry",
            root,
            "set",
            "foot",
            "/locale/default/symbol",
            "\"FT\""
        ])["written"],
        json!(["references/length.json"])
    );
    replace_in(
        &copy,
        "references/length.json",
        "\"symbol\": \"ft\"",
        "\"symbol\": \"FT\"",
    );
    assert_eq!(files(&copy), files(registry.path()));
    assert_eq!(
        (
            run(&["--registry", root, "rename", "foot", "mile"]).code,
            run(&["--registry", root, "rename", "foot", "us_foot"]).code
        ),
        (1, 0)
    );
    assert_eq!(run(&["check", root, "--deny-warnings"]).code, 0);
}

#[test]
fn check_points_to_the_line_and_convert_warns() {
    let registry = excerpt_of_builtin();
    replace_in(
        registry.path(),
        "conversion/mass.json",
        "\"0.45359237\"",
        "\"4.5359237\"",
    );
    let line = 1 + fs::read_to_string(registry.path().join("conversion/mass.json"))
        .unwrap()
        .lines()
        .position(|line| line.contains("4.5359237"))
        .unwrap();
    let (code, report) = run_json(&["check", text(registry.path()), "--no-notes"]);
    let [finding] = &report["findings"].as_array().unwrap()[..] else {
        panic!("{report}")
    };
    assert_eq!(
        (
            code,
            &finding["severity"],
            &finding["file"],
            &finding["line"]
        ),
        (
            1,
            &json!("error"),
            &json!("conversion/mass.json"),
            &json!(line)
        )
    );
    assert_eq!(
        finding["entries"],
        json!(["ml_imp_pound_ratio", "ml_si_kilogram_ratio"])
    );
    assert!(
        run(&["check", text(registry.path())])
            .output
            .contains(&format!("mass.json:{line}: error: lb → kg"))
    );
    assert!(
        run(&[
            "--registry",
            text(registry.path()),
            "convert",
            "1",
            "lb",
            "g"
        ])
        .output
        .contains("warning: This result rests on lb → kg")
    );
}

#[test]
fn diff_compares_with_git_and_leaves_the_repository_alone() {
    let registry = excerpt_of_builtin();
    let root = text(registry.path());
    assert!(
        run(&["diff", root, "--git", "HEAD"])
            .errors
            .contains("is not in a git repository")
    );
    commit_all(registry.path());
    assert_eq!(run(&["diff", root, "--git", "HEAD"]).code, 0);
    run(&[
        "--registry",
        root,
        "rename",
        "ml_foot_ratio",
        "ml_us_foot_ratio",
    ]);
    let index = || fs::read(registry.path().join(".git/index")).unwrap();
    let before = index();
    let (code, report) = run_json(&["diff", root, "--git", "HEAD"]);
    let [change] = &report["changes"].as_array().unwrap()[..] else {
        panic!("{report}")
    };
    assert_eq!(
        (
            code,
            &change["change"],
            &change["kind"],
            &change["breaking"]
        ),
        (1, &json!("renamed"), &json!("scale"), &json!(true))
    );
    assert_eq!(index(), before);

    let (patch, edited) = (
        tempfile::NamedTempFile::new().unwrap(),
        files(registry.path()),
    );
    fs::write(
        &patch,
        run(&["diff", root, "--git", "HEAD", "--format", "patch"]).output,
    )
    .unwrap();
    git(registry.path(), &["checkout", "-q", "."]);
    git(registry.path(), &["apply", text(patch.path())]);
    assert_eq!(files(registry.path()), edited);
}

#[test]
fn batch_says_what_value_its_offers_are_for_and_what_file_it_could_not_write() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("in.csv");
    fs::write(&input, "T (K)\n300\n").unwrap();
    let batch = |rest: &[&str]| run(&[&["batch", text(&input), "--column", "T"], rest].concat());

    let Ended { code, errors, .. } = batch(&["--to", "°C"]);
    assert!(
        code == 1 && errors.contains("1 gives -272.15 °C"),
        "{errors}"
    );

    let output = folder.path().join("absent").join("out.csv");
    let Ended { code, errors, .. } = batch(&["--to", "mK", "--output", text(&output)]);
    assert!(code == 2 && errors.contains(text(&output)), "{errors}");
}

#[test]
fn batch_reports_bad_rows_and_keeps_them() {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (folder.path().join("in.csv"), folder.path().join("out.csv"));
    fs::write(&input, "id,Length\n1,2\n2,?\n3,-1e31\n").unwrap();
    let Ended { code, errors, .. } = run(&[
        "batch",
        text(&input),
        "--column",
        "length",
        "--from",
        "in",
        "--to",
        "mm",
        "--fill",
        "-1e31",
        "--output",
        text(&output),
    ]);
    assert!(
        code == 1 && errors.contains("row 3: “?” is not a number"),
        "{errors}"
    );
    assert_eq!(
        fs::read_to_string(output).unwrap(),
        "id,Length,Length (mm)\n1,2,50.8\n2,?,\n3,-1e31,-1e31\n"
    );
}

#[test]
fn an_import_is_shown_before_it_is_applied() {
    let (registry, folder) = (copy_of_builtin(), tempfile::tempdir().unwrap());
    let (root, sheet, before) = (
        text(registry.path()),
        folder.path().join("t.csv"),
        files(registry.path()),
    );
    run(&[
        "--registry",
        root,
        "list",
        "prefixes",
        "--output",
        text(&sheet),
    ]);
    replace_in(folder.path(), "t.csv", "kilo,k,", "kilo,K,");
    assert!(
        run(&["--registry", root, "import", "prefixes", text(&sheet)])
            .output
            .contains("Symbol: k  ⇒  K")
    );
    assert_eq!(files(registry.path()), before);
    assert_eq!(
        run(&[
            "--registry",
            root,
            "import",
            "prefixes",
            text(&sheet),
            "--apply"
        ])
        .code,
        0
    );
    assert_eq!(
        printed(&["--registry", root, "convert", "1", "KPa", "Pa"])["value"],
        "1000"
    );
}

#[test]
fn a_table_of_conversions_has_those_of_aspects_too() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = folder.path().join("t.csv");
    let listed = printed(&["list", "conversions"]).as_array().unwrap().len();
    assert_eq!(
        printed(&["list", "conversions", "--output", text(&sheet)])["entries"],
        listed
    );
    assert!(
        fs::read_to_string(&sheet)
            .unwrap()
            .contains(",ml_photon_energy\n")
    );
    assert_eq!(run(&["import", "conversions", text(&sheet)]).code, 0);
}

#[test]
fn certain_fixes_are_applied_together_and_shown() {
    let registry = excerpt_of_builtin();
    let (root, before) = (registry.path(), files(registry.path()));
    replace_in(root, "conversion/length.json", "\"0.3048\"", "\"0.3084\"");
    replace_in(
        root,
        "conversion/length.json",
        "ml_foot_ratio",
        "ml_old_ratio",
    );
    replace_in(root, "conversion/mass.json", "\"0.45359237\"", "\"0.4536\"");
    let (code, found) = run_json(&["check", text(root)]);
    assert_eq!(
        (code, &found["confirmation"]["contradicted"]),
        (1, &1.into())
    );
    assert_eq!(found["unconfirmed"][0]["title"], "ft → m");

    let fixed = run(&["check", text(root), "--fix", "--no-notes"]);
    assert!(
        fixed.code == 0 && fixed.output.contains("fixed 2 findings"),
        "{}",
        fixed.output
    );
    assert!(fixed.output.contains("1 ft gave 0.3084 m, now 0.3048"));
    assert!(files(root) != before);
    let exact = run(&["check", text(root), "--fix", "--roundings"]);
    assert!(exact.output.contains("fixed 1 finding") && files(root) == before);
    assert_eq!(run(&["check", "--fix"]).code, 2);
}
