//! The command that adds a unit.

use serde_json::json;

use crate::common::program::{run, run_json, text};
use crate::common::{copy_of_builtin, files};
use crate::shape::assert_shape;

#[test]
fn define() {
    let registry = copy_of_builtin();
    let define = |arguments: &[&str]| {
        run_json(&[&["--registry", text(registry.path()), "define"], arguments].concat())
    };
    let before = files(registry.path());

    let (code, refusal) = define(&["keg", "2 gal"]);
    assert_eq!(code, 1);
    assert_shape(
        &refusal,
        &json!({"error": "string", "suggestions": [{"label": "string", "definition": "string"}]}),
    );
    assert_eq!(define(&["keg", "2 furlongz"]).0, 2);
    assert_eq!(
        define(&["cbt", "18 in", "--dry-run"]).1["written"],
        json!([])
    );
    let (code, known) = define(&["furlong"]);
    assert_eq!((code, &known["added"]), (0, &json!([])));
    assert!(files(registry.path()) == before);

    let (code, added) = define(&[
        "cbt",
        "1 cbt = 18 in",
        "--name",
        "cubit",
        "--aspect",
        "length",
        "--source",
        "A handbook",
    ]);
    assert_eq!(code, 0);
    assert_shape(
        &added,
        &json!({"written": ["string"], "added": [{"kind": "string", "name": "string or null", "title": "string"}], "warnings": "array"}),
    );
    assert!(
        run(&[
            "--registry",
            text(registry.path()),
            "eval",
            "2 cubits to yd"
        ])
        .output
        .starts_with("1 yd\n")
    );
    assert_eq!(run(&["define", "cbt", "18 in"]).code, 2);
}

#[test]
fn define_list() {
    let (registry, documents) = (copy_of_builtin(), tempfile::tempdir().unwrap());
    let (root, list) = (text(registry.path()), documents.path().join("units.csv"));
    let define = |rows: &str, options: &[&str]| {
        std::fs::write(&list, rows).unwrap();
        run_json(
            &[
                &["--registry", root, "define", "--list", text(&list)],
                options,
            ]
            .concat(),
        )
    };
    let before = files(registry.path());

    let (code, preview) = define(
        "name,symbol,definition\ncubit,cbt,18 in\nkeg,keg,2 gal",
        &[],
    );
    assert_eq!(code, 1);
    let row = json!({
        "row": "number", "name": "string", "symbol": "string", "definition": "string",
        "outcome": "string", "confirmation": "string or null", "remarks": "array",
    });
    assert_shape(
        &preview,
        &json!({"rows": [row], "notes": "array", "written": "array"}),
    );
    assert_eq!(
        [0, 1].map(|row| &preview["rows"][row]["outcome"]),
        ["added", "refused"]
    );
    assert_shape(
        &preview["rows"][1]["remarks"],
        &json!([{"severity": "string", "message": "string"}]),
    );
    assert_eq!(define("name,colour\ncubit,red", &["--apply"]).0, 2);
    assert!(files(registry.path()) == before);

    assert_eq!(
        define(
            "name,symbol,factor,SI unit\ncubit,cbt,0.4572,m",
            &["--apply"]
        )
        .0,
        0
    );
    assert!(
        run(&["--registry", root, "eval", "2 cbt to yd"])
            .output
            .starts_with("1 yd\n")
    );
}
