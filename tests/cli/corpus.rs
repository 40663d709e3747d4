//! Published registries, and answers that come from outside this program.

mod codes;
mod outside;
mod tables;

use std::collections::BTreeMap;

use serde_json::Value as Json;

use crate::common::program::{printed, run, run_json, text};
use crate::common::{corpus, files};

/// Runs each line of a file of cases. An expected null is a refusal.
fn check_cases(file: &str, options: &[&str], tolerance: f64) {
    for line in std::fs::read_to_string(corpus(file)).unwrap().lines() {
        let case: Json = serde_json::from_str(line).unwrap();
        let field = |key: &str| case[key].as_str();
        let mut arguments: Vec<_> = field("expression").map_or_else(
            || {
                ["op", "value", "from", "to"]
                    .map(|key| field(key).unwrap())
                    .into()
            },
            |line| vec!["eval", line],
        );
        for (key, option) in [("aspect", "--aspect"), ("to_aspect", "--to-aspect")] {
            arguments.extend(field(key).into_iter().flat_map(|name| [option, name]));
        }
        let (code, answer) = run_json(&[&arguments, options].concat());
        let number = |value: &Json| value.as_f64().or_else(|| value.as_str()?.parse().ok());
        match (
            &case["expect"],
            number(&case["expect"]).zip(number(&answer["value"])),
        ) {
            (Json::Null, _) => assert_eq!(code, 1, "{line}: {answer}"),
            (_, Some((expected, value))) => {
                assert!(
                    (value - expected).abs() <= tolerance * expected.abs(),
                    "{line}: {answer}"
                )
            }
            (expected, None) => assert_eq!(answer["value"], *expected, "{line}: {answer}"),
        }
    }
}

fn errors(name: &str) -> Vec<Json> {
    let (code, report) = run_json(&["check", text(&corpus(name))]);
    assert_eq!(code, 1);
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|finding| finding["severity"] == "error")
        .cloned()
        .collect()
}

fn changes(old: &str, new: &str) -> Vec<Json> {
    printed(&["diff", text(&corpus(old)), text(&corpus(new))])["changes"]
        .as_array()
        .unwrap()
        .clone()
}

fn tally<'a>(items: impl Iterator<Item = &'a Json>, key: &str) -> BTreeMap<&'a str, usize> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item[key].as_str().unwrap()).or_default() += 1);
    counts
}

#[test]
#[ignore = "needs the corpus"]
fn strict_mode_answers_as_the_reference_implementation_does() {
    check_cases(
        "concept-0.3.0-results.jsonl",
        &["--strict", "--registry", text(&corpus("concept-0.3.0"))],
        1e-12,
    );
}

#[test]
#[ignore = "needs the corpus"]
fn everyday_conversions_and_calculations() {
    check_cases("../cases/everyday.jsonl", &[], 1e-13);
    check_cases("../cases/calculations.jsonl", &[], 1e-13);
}

#[test]
#[ignore = "needs the corpus"]
fn the_examples_of_compound_scales() {
    let concept = corpus("concept-0.3.0");
    for (registry, speed) in [
        (text(&concept), "295.2756"),
        ("registry", "295.275590551181"),
    ] {
        let value = |arguments: &[&str]| {
            printed(&[&["--registry", registry], arguments, &["--strict"]].concat())["value"]
                .clone()
        };
        assert_eq!(value(&["convert", "1.5", "m/s", "ft/min"]), speed);
        assert_eq!(
            value(&["convert", "1.5", "m/s", "ml_si_m.s-1_ratio"]),
            "1.5"
        );
        assert_eq!(value(&["convert", "10.1", "kg*m**2/s**2", "J"]), Json::Null);
        assert_eq!(
            value(&["cast", "10.1", "kg*m**2/s**2", "J", "--to-aspect", "energy"]),
            "10.1"
        );
        assert_eq!(
            value(&[
                "cast",
                "10.1",
                "kg*m**2/s**2",
                "N m",
                "--to-aspect",
                "moment of force"
            ]),
            "10.1"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn concept_registries_export_byte_for_byte() {
    for name in ["concept-0.3.0", "concept-develop"] {
        let copy = tempfile::tempdir().unwrap();
        assert_eq!(
            run(&[
                "--registry",
                text(&corpus(name)),
                "export",
                text(copy.path())
            ])
            .code,
            0
        );
        assert_eq!(files(copy.path()), files(&corpus(name)));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_built_in_registry_keeps_the_identifiers_of_the_concept_registry() {
    for kind in ["aspects", "references", "scales", "systems"] {
        let uids = |options: &[&str]| {
            printed(&[&["list", kind], options].concat())
                .as_array()
                .unwrap()
                .iter()
                .map(|entry| (entry["name"].clone(), entry["uuid"].clone()))
                .collect::<Vec<_>>()
        };
        let own = uids(&[]);
        uids(&["--registry", text(&corpus("concept-0.3.0"))])
            .iter()
            .for_each(|uid| assert!(own.contains(uid), "{uid:?}"));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_register_converts_and_exports_without_a_change() {
    let (register, first, second) = (
        corpus("mlayer-org-0.3.0"),
        tempfile::tempdir().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    for copy in [&first, &second] {
        run(&["--registry", text(&register), "export", text(copy.path())]);
    }
    assert_eq!(files(first.path()), files(second.path()));
    assert_eq!(run(&["diff", text(&register), text(first.path())]).code, 0);
    assert!(
        !run(&["check", text(first.path())])
            .output
            .contains("misread-parameter")
    );
    for registry in [&register, first.path()] {
        let value = |arguments: &[&str]| {
            printed(&[&["--registry", text(registry), "convert"], arguments].concat())["value"]
                .clone()
        };
        assert_eq!(value(&["1", "ra_si_Pmol", "ra_si_kmol"]), "1000000000000");
        assert_eq!(value(&["1", "mg", "kg"]), "0.000001");
        assert_eq!(
            value(&["1", "ra_ip_ft", "ra_si_km", "--aspect", "length"]),
            "0.0003048"
        );
        assert_eq!(value(&["270", "SC74", "SC73"]), "-90");
        assert_eq!(
            value(&["1", "Hz", "Bq", "--aspect", "as_activity"]),
            Json::Null
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_published_errors_are_found_once_each() {
    let messages: Vec<_> = errors("concept-0.3.0")
        .iter()
        .map(|finding| {
            finding["message"]
                .as_str()
                .unwrap()
                .split(':')
                .next()
                .unwrap()
                .to_owned()
        })
        .collect();
    assert_eq!(
        messages,
        ["eV ⟨photon energy⟩ → J ⟨energy⟩", "m → nm", "litre"]
    );
    assert_eq!(
        tally(errors("concept-develop").iter(), "rule")["stale-link"],
        6
    );
    let register = errors("mlayer-org-0.3.0");
    let atmosphere: Vec<_> = register
        .iter()
        .filter(|finding| finding["message"].as_str().unwrap().contains("atm"))
        .collect();
    assert_eq!(
        (
            atmosphere.len(),
            &atmosphere[0]["file"],
            &atmosphere[0]["id"]
        ),
        (1, &"conversions.json".into(), &"SC850 → SC13".into())
    );
    assert!(
        atmosphere[0]["message"]
            .as_str()
            .unwrap()
            .contains("1 atm is 1013250 Pa here, but 101325 Pa")
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_releases_compare_by_meaning() {
    let register = changes("mlayer-org-0.2.0", "mlayer-org-0.3.0");
    assert_eq!(
        tally(
            register
                .iter()
                .filter(|change| change["kind"] == "conversion"),
            "change"
        ),
        [("added", 86), ("changed", 41), ("removed", 54)].into()
    );
    for (id, impact) in [
        ("SC1018", "stood for faraday"),
        ("SC56 → SC1258", "the factor was inverted"),
    ] {
        assert!(
            register[..3].iter().any(|change| change["id"] == id
                && change["breaking"] == true
                && change["impact"].as_str().unwrap().contains(impact)),
            "{id}"
        );
    }
    assert!(register.iter().all(|change| change["breaking"] == false
        || !change["impact"].as_str().unwrap().contains("respelled")));
    let concept = changes("concept-0.3.0", "concept-develop");
    let metre: Vec<_> = concept
        .iter()
        .filter(|change| {
            change["change"] == "renamed" && change["entries"][1] == "ml_si_metre_ratio"
        })
        .collect();
    assert_eq!(
        (metre.len(), &metre[0]["entries"][0]),
        (1, &"ml_si_m_ratio".into())
    );
    assert!(tally(concept.iter(), "change")["moved"] > 100);
}

#[test]
#[ignore = "needs the corpus"]
fn lines_as_they_are_typed_in_laboratories() {
    let read = |name| std::fs::read_to_string(corpus(&format!("../cases/{name}.jsonl"))).unwrap();
    for line in ["lab-lines", "readings"]
        .map(read)
        .iter()
        .flat_map(|file| file.lines())
    {
        let case: Json = serde_json::from_str(line).unwrap();
        let (code, printed) = run_json(&["eval", case["line"].as_str().unwrap()]);
        let number = |value: &Json| value.as_str()?.parse::<f64>().ok();
        let agrees = |result: &Json, key: &str, due: &str, tolerance: f64| {
            number(&case[due]).is_none_or(|due| {
                number(&result[key]).is_some_and(|own| (own - due).abs() <= tolerance * due.abs())
            })
        };
        let is_right = |result: &Json| {
            agrees(result, "value", "expect", 1e-5)
                && agrees(result, "uncertainty", "uncertainty", 1e-2)
        };
        let is_answered = code == 0 && is_right(&printed);
        let is_offered = printed["suggestions"]
            .as_array()
            .is_some_and(|offers| offers.iter().any(is_right));
        let holds = match case["must"].as_str().unwrap() {
            "answer" => is_answered,
            "offer" => is_answered || is_offered,
            "ask" => is_offered,
            "may" => is_answered || code != 0,
            "warn" => code != 0 || printed["notes"][0].is_string(),
            _ => code != 0,
        };
        assert!(holds, "{line}: {printed}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_difference_stays_one_when_its_aspect_is_renamed() {
    let copy = tempfile::tempdir().unwrap();
    for (path, bytes) in files(&corpus("concept-0.3.0")) {
        let path = copy.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        let renamed = String::from_utf8_lossy(&bytes)
            .replace("\"temperature_difference\"", "\"temperature interval\"");
        std::fs::write(path, renamed).unwrap();
    }
    let request = [
        "convert",
        "10",
        "degC",
        "degF",
        "--aspect",
        "temperature interval",
    ];
    assert_eq!(
        printed(&[&["--registry", text(copy.path())][..], &request].concat())["value"],
        "18"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn a_stale_link_and_a_misnamed_folder_are_differences() {
    let case = |name: &str| corpus(&format!("../cases/registries/{name}"));
    for pair in ["link", "misnamed"] {
        let [old, new] = ["old", "new"].map(|age| case(&format!("{pair}-{age}")));
        assert_eq!(run(&["diff", text(&old), text(&new)]).code, 1, "{pair}");
        assert_eq!(run(&["check", text(&new)]).code, 1, "{pair}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_register_of_2026_has_one_error_and_its_reused_ids_come_first() {
    let (old, new) = (
        corpus("mlayer-org-0.3.0"),
        corpus("mlayer-org-2026-excerpt"),
    );
    let report = printed(&["check", text(&new), "--no-notes"]);
    let ids: Vec<_> = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|own| &own["id"])
        .collect();
    // The atmosphere's factor is the error. The unit UN1049 has no name, which is a warning.
    assert_eq!(ids, ["SC850 → SC13", "UN1049"]);
    for (line, value) in [
        ("1 m + 20 cm", "1.2"),
        ("30 dBm to dBW", "0"),
        ("3 dB to B", "0.3"),
        ("7 pH", "7"),
    ] {
        assert_eq!(
            printed(&["--registry", text(&new), "eval", line])["value"],
            value
        );
    }
    let review = printed(&["diff", text(&old), text(&new)]);
    let is_reassigned = |own: &&Json| {
        own["impact"]
            .as_str()
            .is_some_and(|text| text.contains("stands for another thing"))
    };
    let first = review["changes"]
        .as_array()
        .unwrap()
        .iter()
        .take_while(is_reassigned);
    let first: Vec<_> = first.map(|own| own["id"].as_str().unwrap()).collect();
    for id in ["SC6", "SC7", "SC12", "AS150", "AS155"] {
        assert!(first.contains(&id), "{id} in {first:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_copy_of_the_register_has_its_findings_and_no_more() {
    let (register, copy) = (corpus("mlayer-org-0.3.0"), tempfile::tempdir().unwrap());
    run(&["--registry", text(&register), "export", text(copy.path())]);
    // That rule is about the concept layout alone.
    let count = |root| {
        let report = printed(&["check", root, "--no-notes"]);
        let findings = report["findings"].as_array().unwrap().iter();
        findings.filter(|own| own["rule"] != "not-loadable").count()
    };
    assert_eq!(count(text(copy.path())), count(text(&register)));
}

#[test]
#[ignore = "needs the corpus"]
fn the_newton_of_2026_is_cut_off_from_the_base_units() {
    let output = run(&["check", text(&corpus("mlayer-org-2026-excerpt"))]).output;
    let cut_off = Vec::from_iter(
        output
            .lines()
            .filter(|line| line.contains("to the base units")),
    );
    assert!(
        matches!(cut_off[..], [only] if only.contains("newton (SC1728)")),
        "{cut_off:?}"
    );
}
