//! Calculations, plans, errors, checks and comparisons in the library, and the flags and keys for
//! uncertainties and other spellings.

use std::fmt::Debug;
use std::fs;

use mlayer::{
    Change, Comparison, Contribution, Converted, Error, ErrorKind, Finding, Offer, Plan, Registry,
    Request, Severity, Spellings, Verdict,
};
use serde_json::json;

use crate::common::program::{printed, run, text};

const OHMS_LAW: &str = "U = 4.999 ± 0.0032 V; I = 19.661 ± 0.0095 mA; U / I to Ω";

/// This test fails by not compiling.
#[test]
fn signatures_and_traits() {
    fn is_shareable<T: Clone + Debug + Send + Sync + 'static>() {}
    fn has_equality<T: Eq>() {}
    type Outcome = Result<Converted, Error>;
    type Cast = fn(&Registry, &str, &str, &str, Option<&str>, Option<&str>) -> Outcome;

    let _: Cast = Registry::cast;
    let _: fn(&Registry, &str) -> Outcome = Registry::evaluate;
    let _: fn(&Registry, &Request) -> Result<Plan, Error> = Registry::plan;
    let _: fn(&Registry, &str) -> Result<Spellings, Error> = Registry::spellings;
    let _: fn(&Registry) -> Vec<Finding> = Registry::check;
    let _: fn(&Registry, &Registry) -> Comparison = Registry::compare;
    let _: fn(&Plan, &str) -> Outcome = Plan::apply;
    let _: fn(&str, &str) -> Request = Request::new;
    let _: fn(Request, &str) -> Request = Request::aspect;
    let _: fn(Request, Option<&str>) -> Request = Request::cast;
    let _: fn(Request) -> Request = Request::ucum;
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> &[Offer] = Error::offers;
    is_shareable::<(
        Plan,
        Request,
        Offer,
        Contribution,
        Spellings,
        Finding,
        Comparison,
    )>();
    has_equality::<(
        Request,
        Offer,
        Contribution,
        Spellings,
        Finding,
        Comparison,
        ErrorKind,
    )>();
}

#[test]
fn a_calculation_has_a_budget() {
    let area = Registry::builtin()
        .evaluate("side = 2.0 ± 0.1 m; side * side")
        .unwrap();
    assert_eq!([&area.value, &area.unit], ["4", "m²"]);
    assert_eq!(area.uncertainty.as_deref(), Some("0.4"));
    let [
        Contribution {
            input,
            sensitivity,
            uncertainty,
            ..
        },
    ] = &area.budget[..]
    else {
        panic!("{area:?}")
    };
    assert_eq!([input, sensitivity, uncertainty], ["side", "4", "0.4"]);
}

#[test]
fn a_cast_crosses_aspects() {
    let (from, to) = (Some("frequency"), Some("angular frequency"));
    let result = Registry::builtin()
        .cast("50", "Hz", "rad/s", from, to)
        .unwrap();
    assert_eq!(result.exact.as_deref(), Some("100π"));
}

#[test]
fn a_plan_gives_what_single_conversions_give() {
    let registry = Registry::builtin();
    let plan = registry.plan(&Request::new("°F", "K")).unwrap();
    assert_eq!(plan.apply("32").unwrap().value, "273.15");
    for value in [
        "-500",
        "3/8",
        "NaN",
        "20.0(5)",
        "20 ± 1 (k=2)",
        "1,234",
        "1.5×105",
        "warm",
    ] {
        let worded = |result: Result<Converted, Error>| result.map_err(|error| error.to_string());
        assert_eq!(
            worded(plan.apply(value)),
            worded(registry.convert(value, "°F", "K", None))
        );
    }
    let square_inches = registry
        .plan(&Request::new("[in_i]2", "cm2").ucum())
        .unwrap();
    assert_eq!(square_inches.apply("1").unwrap().value, "6.4516");
}

#[test]
fn an_error_has_a_kind_and_offers() {
    let registry = Registry::builtin();
    let error = |from, to| registry.convert("1", from, to, None).unwrap_err();
    assert_eq!(error("blorp", "m").kind(), ErrorKind::Unreadable);
    assert_eq!(error("m", "kg").kind(), ErrorKind::Refused);
    let empty = tempfile::tempdir().unwrap();
    assert_eq!(
        Registry::open(empty.path()).unwrap_err().kind(),
        ErrorKind::Storage
    );

    let gallons = error("gal", "L");
    assert_eq!(gallons.kind(), ErrorKind::Ambiguous);
    let Offer {
        label,
        request,
        result,
        ..
    } = &gallons.offers()[1];
    assert_eq!([label, &result.value], ["imperial gallon", "4.54609"]);
    assert_eq!(
        registry.plan(request).unwrap().apply("100").unwrap().value,
        "454.609"
    );
}

#[test]
fn a_unit_has_spellings() {
    let registry = Registry::builtin();
    let Spellings { ucum, dsi, uri, .. } = registry.spellings("kPa").unwrap();
    assert_eq!([ucum.unwrap(), dsi.unwrap()], ["kPa", r"\kilo\pascal"]);
    assert_eq!(
        uri.unwrap(),
        "https://si-digital-framework.org/SI/units/kilopascal"
    );
    assert_eq!(
        registry.spellings("gal").unwrap_err().kind(),
        ErrorKind::Ambiguous
    );
}

#[test]
fn a_wrong_factor_is_found_and_is_a_major_change() {
    let (builtin, scratch) = (Registry::builtin(), tempfile::tempdir().unwrap());
    let folder = scratch.path().join("lab");
    builtin.export(&folder).unwrap();
    let older = Registry::open(&folder).unwrap();
    assert_eq!(older.compare(&older).verdict, None);
    let path = folder.join("conversion/length.json");
    let wrong = fs::read_to_string(&path)
        .unwrap()
        .replacen("\"0.3048\"", "\"0.3084\"", 1);
    fs::write(&path, wrong).unwrap();
    let newer = Registry::open(&folder).unwrap();

    let errors: Vec<_> = newer
        .check()
        .into_iter()
        .filter(|own| own.severity == Severity::Error)
        .collect();
    let Finding {
        rule,
        message,
        file,
        line,
        entries,
        ..
    } = &errors[0];
    assert_eq!(
        [rule, file],
        ["definition-mismatch", "conversion/length.json"]
    );
    assert!(message.contains("ft") && *line > 1 && entries.contains(&"ml_foot_ratio".into()));

    let Comparison {
        verdict,
        changes,
        findings_added,
        warnings,
        ..
    } = older.compare(&newer);
    assert_eq!((verdict, findings_added), (Some(Verdict::Major), errors));
    let _: Vec<String> = warnings;
    let [
        Change {
            action,
            title,
            impact,
            is_breaking,
            ..
        },
    ] = &changes[..]
    else {
        panic!("{changes:?}")
    };
    assert!(action == "changed" && title.contains("ft") && !impact.is_empty() && *is_breaking);
}

#[test]
fn the_command_line_shows_an_uncertainty_as_it_is_asked_to() {
    let first_line = |options: &[&str]| {
        let output = run(&[&["eval", OHMS_LAW], options].concat()).output;
        output.lines().next().unwrap().to_owned()
    };
    assert_eq!(first_line(&[]), "254.26 ± 0.20 Ω");
    assert_eq!(first_line(&["--concise"]), "254.26(20) Ω");
    assert_eq!(first_line(&["--k", "2"]), "254.26 ± 0.41 Ω (k=2)");
    assert_eq!(run(&["eval", OHMS_LAW, "-k", "0"]).code, 2);
}

#[test]
fn the_json_has_a_budget_and_spellings() {
    let area = printed(&["eval", "side = 2.0 ± 0.2 m (k=2); side * side", "--k", "3"]);
    let keys = [
        "uncertainty",
        "coverage_factor",
        "expanded_uncertainty",
        "concise",
    ];
    assert_eq!(
        keys.map(|key| area[key].as_str().unwrap()),
        ["0.4", "3", "1.2", "4.0(12)"]
    );
    assert_eq!(
        area["budget"],
        json!([{
            "input": "side", "value": "2", "unit": "m", "stated": "0.2 (k=2)", "uncertainty": "0.1",
            "sensitivity": "4", "sensitivity_unit": "m²/m",
            "contribution": "0.4", "contribution_unit": "m²", "share": "1",
        }])
    );
    assert_eq!(
        printed(&["convert", "1", "cm2", "[in_i]2", "--syntax", "ucum"])["spellings"],
        json!({"ucum": "[in_i]2", "dsi": null, "uri": null})
    );
}

#[test]
fn a_line_and_a_column_may_be_in_ucum() {
    assert_eq!(
        printed(&["eval", "2 10*3/uL to /nL", "--syntax", "ucum"])["value"],
        "2"
    );
    let scratch = tempfile::tempdir().unwrap();
    let table = scratch.path().join("areas.csv");
    fs::write(&table, "part,area\nlid,1\nbase,100\n").unwrap();
    let units = ["--from", "[in_i]2", "--to", "cm2", "--syntax", "ucum"];
    let ended = run(&[&["batch", text(&table), "--column", "area"], &units[..]].concat());
    assert_eq!(
        ended.output,
        "part,area,area (cm2)\nlid,1,6.4516\nbase,100,645.16\n"
    );
}

#[test]
fn a_table_may_state_its_unit_as_a_code() {
    let scratch = tempfile::tempdir().unwrap();
    let table = scratch.path().join("lengths.csv");
    for unit in ["[in_i]", "https://si-digital-framework.org/SI/units/metre"] {
        fs::write(&table, format!("part,length\n,{unit}\nlid,100\nbase,200\n")).unwrap();
        let ended = run(&["batch", text(&table), "--column", "length", "--to", "mm"]);
        let expected = if unit == "[in_i]" {
            "lid,100,2540"
        } else {
            "lid,100,100000"
        };
        assert!(
            ended.output.contains(expected),
            "{}{}",
            ended.output,
            ended.errors
        );
    }
}
