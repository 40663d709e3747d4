//! Files in the shapes of instruments' exports and of spreadsheets.

use crate::common::program::{run, run_json, text};
use crate::common::{copy_of_builtin, corpus, files};

/// The file, column, source and target, and the last cell of each row of data.
const CONVERTED: [([&str; 4], &[&str]); 14] = [
    (
        ["column-number.csv", "2", "degC", "K"],
        &["293.65", "294.65", "295.65"],
    ),
    (
        ["serial-in-title.dat", "3", "degC", "K"],
        &["293.65", "294.65"],
    ),
    (
        ["key-value-preamble.tsv", "3", "V", "mV"],
        &["2500", "2600"],
    ),
    (["long-preamble.csv", "t", "degC", "K"], &["293.65"]),
    (["heading-in-preamble.csv", "Voltage", "V", "mV"], &["5000"]),
    (["units-row.csv", "t", "degC", "K"], &["293.65"]),
    (
        ["comment-row.csv", "t", "degC", "K"],
        &["293.15", "12", "294.15"],
    ),
    (
        ["spaces-table.txt", "2", "degC", "K"],
        &["293.65", "294.65"],
    ),
    (
        ["two-columns-spaces.txt", "1", "hPa", "kPa"],
        &["4.5", "4.6"],
    ),
    (
        ["trailing-delimiter.csv", "t", "degC", "K"],
        &["293.15", "294.15"],
    ),
    (["quote-inside-heading.csv", "f", "Hz", "kHz"], &["0.75"]),
    (["unit-in-cell.csv", "v", "V", "mV"], &["1500", "250"]),
    (
        ["overload.csv", "v", "V", "mV"],
        &["1200", "+9.90000000E+37"],
    ),
    (["table.xlsx", "t", "degC", "K"], &["293.65"]),
];

/// The same, and words of the refusal.
const REFUSED: [([&str; 4], &str); 4] = [
    (["comma-beside-clock.tsv", "v", "V", "mV"], "--decimal"),
    (["grouping-point.csv", "p", "hPa", "kPa"], "--decimal"),
    (
        ["heading-other-unit.csv", "T (degC)", "degF", "K"],
        "is in degC",
    ),
    (["hex.csv", "v", "m", "cm"], "“0x10” is not a number"),
];

fn path(name: &str) -> String {
    text(&corpus(&format!("../cases/tables/{name}"))).into()
}

#[test]
#[ignore = "needs the corpus"]
fn exports_of_instruments_convert_or_are_refused() {
    for ([file, column, from, to], results) in CONVERTED {
        let (code, report) = run_json(&[
            "batch",
            &path(file),
            "--column",
            column,
            "--from",
            from,
            "--to",
            to,
        ]);
        let first = report["rows"]["data"][0][0].as_u64().unwrap() as usize;
        let rows = report["table"].as_str().unwrap().lines().skip(first - 1);
        let last_cells =
            rows.filter_map(|row| row.trim_end_matches(',').rsplit([',', '\t', ' ']).next());
        assert_eq!(
            (code, &last_cells.collect::<Vec<_>>()[..]),
            (0, results),
            "{file}"
        );
    }
    for ([file, column, from, to], words) in REFUSED {
        let ended = run(&[
            "batch",
            &path(file),
            "--column",
            column,
            "--from",
            from,
            "--to",
            to,
        ]);
        assert!(
            ended.code == 1 && ended.errors.contains(words),
            "{file}: {}",
            ended.errors
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn damaged_spreadsheets_change_nothing() {
    let registry = copy_of_builtin();
    let before = files(registry.path());
    for (file, kind, code) in [
        ("factor-date.xlsx", "prefixes", 2),
        ("extra-cell.csv", "references", 2),
        ("short-row.csv", "references", 0),
        ("us-date.csv", "unit-systems", 0),
    ] {
        let ended = run(&[
            "--registry",
            text(registry.path()),
            "import",
            kind,
            &path(file),
            "--apply",
        ]);
        assert_eq!(ended.code, code, "{file}: {}", ended.errors);
        assert_eq!(files(registry.path()), before, "{file}");
    }
}
