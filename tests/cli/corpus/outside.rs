//! The built-in factors against those of QUDT, UCUM and the BIPM. Units are matched by UCUM code.

use std::collections::BTreeMap;

use mlayer::Registry;

use crate::common::corpus;
use crate::common::program::printed;

/// The others round their factors, mostly to seven digits.
const TOLERANCE: f64 = 1e-6;

/// The units whose factors in QUDT differ by more, each with the reason why ours stands.
const UNLIKE_QUDT: &[(&str, &str)] = &[
    (
        "[Btu_m]",
        "QUDT has six digits of what follows from the mean calorie",
    ),
    (
        "[fur_us]",
        "QUDT has the international furlong, and not the survey one",
    ),
    ("[pca]", "QUDT has five digits of a sixth of an inch"),
    (
        "[pnt]",
        "QUDT has the printer's point, where UCUM's code means 1/72 inch",
    ),
    ("cal_m", "QUDT has three digits of 4.19002 J"),
];
const UNLIKE_UCUM: &[(&str, &str)] = &[];

pub fn read(file: &str) -> String {
    std::fs::read_to_string(corpus("outside").join(file)).unwrap()
}

/// The identifier of the built-in reference with each UCUM code.
fn references() -> BTreeMap<String, String> {
    let listed = printed(&["list", "references"]);
    let coded = |row: &serde_json::Value| {
        Some((
            row["entry"]["UCUM"]["code"].as_str()?.into(),
            row["name"].as_str()?.into(),
        ))
    };
    listed
        .as_array()
        .unwrap()
        .iter()
        .filter_map(coded)
        .collect()
}

pub fn between<'t>(text: &'t str, before: &str, after: char) -> Option<&'t str> {
    Some(text.split_once(before)?.1.split_once(after)?.0)
}

/// One unit, and how many of another it is said to be.
struct Statement {
    code: String,
    unit: String,
    factor: f64,
    other: String,
}

/// A pair that does not convert without an aspect is left out.
fn compare(statements: impl Iterator<Item = Statement>, at_least: usize, excused: &[(&str, &str)]) {
    let registry = Registry::builtin();
    let (mut compared, mut differing) = (0, BTreeMap::new());
    for Statement {
        code,
        unit,
        factor,
        other,
    } in statements
    {
        let Ok(ours) = registry.convert("1", &unit, &other, None) else {
            continue;
        };
        compared += 1;
        if (ours.value.parse::<f64>().unwrap() / factor - 1.0).abs() > TOLERANCE {
            differing.insert(code, format!("{} against {factor}", ours.value));
        }
    }
    println!("{compared} were compared");
    assert!(compared >= at_least, "only {compared} were compared");
    assert!(
        differing.keys().eq(excused.iter().map(|(code, _)| code)),
        "{differing:#?}"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn factors_agree_with_qudt() {
    let (references, table) = (references(), read("qudt-units.csv"));
    let statement = |row: csv::StringRecord| {
        let [_, _, _, code, factor, offset, dimension] = row.iter().collect::<Vec<_>>()[..] else {
            panic!("{row:?}")
        };
        let exponents = dimension.split(char::is_alphabetic).skip(1);
        let powers = ["mol", "A", "m", "cd", "kg", "K", "s"]
            .into_iter()
            .zip(exponents)
            .filter(|(_, exponent)| *exponent != "0");
        let other = powers
            .map(|(symbol, exponent)| format!("{symbol}^{exponent}"))
            .collect::<Vec<_>>()
            .join("·");
        let has_offset = offset.parse::<f64>().is_ok_and(|offset| offset != 0.0);
        let factor = factor
            .parse()
            .ok()
            .filter(|&factor| factor != 0.0 && !has_offset)?;
        Some(Statement {
            code: code.into(),
            unit: references.get(code)?.clone(),
            factor,
            other,
        })
    };
    let rows = csv::Reader::from_reader(table.as_bytes())
        .into_records()
        .map(Result::unwrap);
    compare(rows.filter_map(statement), 150, UNLIKE_QUDT);
}

#[test]
#[ignore = "needs the corpus"]
fn definitions_agree_with_ucum() {
    let (references, essence) = (references(), read("ucum-essence.xml"));
    let statement = |element: &str| {
        let code = between(element, "Code=\"", '"')?;
        let definition = element.split_once("<value ")?.1;
        let other = references
            .get(between(definition, "Unit=\"", '"')?)?
            .clone();
        let factor = between(definition, "value=\"", '"')?.parse().ok()?;
        Some(Statement {
            code: code.into(),
            unit: references.get(code)?.clone(),
            factor,
            other,
        })
    };
    let plain = essence
        .split("<unit ")
        .skip(1)
        .filter(|element| !element.contains("isSpecial=\"yes\""));
    compare(plain.filter_map(statement), 60, UNLIKE_UCUM);
}

#[test]
#[ignore = "needs the corpus"]
fn prefixes_agree_with_the_bipm() {
    let graph = read("bipm-prefixes.ttl");
    let statement = |subject: &str| {
        let symbol = between(subject, "si:hasSymbol \"", '"')?;
        let exponent = between(subject, "si:hasExponent ", ' ')?.parse().ok()?;
        Some(Statement {
            code: symbol.into(),
            unit: format!("{symbol}Hz"),
            factor: 10f64.powi(exponent),
            other: "Hz".into(),
        })
    };
    compare(graph.split("\nprefixes:").filter_map(statement), 24, &[]);
}
