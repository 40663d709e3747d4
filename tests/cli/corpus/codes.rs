//! Units as other software writes them: the PTB's D-SI samples, UCUM's own tests, QUDT's codes,
//! and the addresses that the BIPM gives and the mlayer.org register cites.

use std::collections::BTreeSet;

use mlayer::{Converted, Error, Registry, Request};

use super::outside::{between, read};
use crate::common::corpus;

/// The conversions among UCUM's tests that are not answered as it expects, each with the reason.
const UNLIKE_UCUM: &[(&str, &str)] = &[(
    "3-124",
    "[mu_0] is a measured constant, and no unit of the registry",
)];

/// The codes whose factor in QUDT is not what UCUM defines them as, each with the reason.
const UNLIKE_QUDT: &[(&str, &str)] = &[
    ("1980.[bf_i]", "QUDT has four digits"),
    ("[pnt]", "QUDT has the printer's point"),
    ("{#}.min-1", "QUDT also uses it for revolutions, as radians"),
    ("{#}.min-1.s-1", "likewise"),
    ("{#}.s-2", "likewise"),
];

fn in_ucum(registry: &Registry, value: &str, from: &str, to: &str) -> Result<Converted, Error> {
    registry.plan(&Request::new(from, to).ucum())?.apply(value)
}

fn number(result: &Converted) -> f64 {
    result.value.parse().unwrap()
}

/// A fault of grammar has a place, or is an empty text. A valid code may still be unregistered.
fn is_valid(registry: &Registry, code: &str) -> bool {
    let error = registry.plan(&Request::new(code, code).ucum()).err();
    error.is_none_or(|error| !error.to_string().contains("(at character"))
}

fn cases<'t>(tests: &'t str, section: &str) -> impl Iterator<Item = &'t str> {
    let (_, rest) = tests.split_once(&format!("<{section}>")).unwrap();
    let (cases, _) = rest.split_once(&format!("</{section}>")).unwrap();
    let outside_comments = cases
        .split("<!--")
        .map(|part| part.split_once("-->").map_or(part, |(_, rest)| rest));
    outside_comments.flat_map(|part| part.split("<case ").skip(1))
}

fn attribute<'t>(case: &'t str, name: &str) -> &'t str {
    between(case, &format!("{name}=\""), '"').unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn every_unit_of_the_dsi_samples_is_read() {
    let (registry, samples) = (Registry::builtin(), read("dsi-gold.xml"));
    let elements = samples.split("<si:unit").skip(1);
    let units: BTreeSet<_> = elements.filter_map(|own| between(own, ">", '<')).collect();
    assert!(units.len() > 50);
    for unit in units {
        let same = registry.convert("1", unit, unit, None).unwrap();
        let written = registry.spellings(unit).unwrap().dsi.expect(unit);
        for other in [&same.unit, &written] {
            assert_eq!(
                registry.convert("1", unit, other, None).unwrap().value,
                "1",
                "{unit}"
            );
        }
    }
    let spaced =
        r"\kilogram   \metre\tothe{2}   \micro    \ampere\tothe{   -1}\second \tothe{-2   }";
    assert_eq!(
        registry.convert("1", spaced, "MWb", None).unwrap().value,
        "1"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn codes_are_valid_where_ucum_says_so() {
    let (registry, tests) = (Registry::builtin(), read("UcumFunctionalTests.xml"));
    let cases: Vec<_> = cases(&tests, "validation").collect();
    assert_eq!(cases.len(), 529);
    let differs = |case: &&&str| {
        is_valid(&registry, attribute(case, " unit")) != (attribute(case, "valid") == "true")
    };
    let differing: Vec<_> = cases.iter().filter(differs).collect();
    assert!(differing.is_empty(), "{differing:#?}");
}

#[test]
#[ignore = "needs the corpus"]
fn conversions_give_what_ucum_expects() {
    let (registry, tests) = (Registry::builtin(), read("UcumFunctionalTests.xml"));
    let mut differing = Vec::new();
    assert_eq!(cases(&tests, "conversion").count(), 30);
    for case in cases(&tests, "conversion") {
        let [id, value, from, to, outcome] =
            ["id", "value", "srcUnit", "dstUnit", "outcome"].map(|name| attribute(case, name));
        // An outcome is rounded to the digits that it shows.
        let mantissa = outcome.split('e').next().unwrap().replace('.', "");
        let digits = mantissa.trim_matches('0').len().min(14);
        let rounded = |number: f64| format!("{number:.*e}", digits - 1);
        let ours = in_ucum(&registry, value, from, to).map(|own| rounded(number(&own)));
        if ours.as_ref().ok() != Some(&rounded(outcome.parse().unwrap())) {
            println!("{id}: {ours:?}");
            differing.push(id);
        }
    }
    assert_eq!(
        differing,
        UNLIKE_UCUM.iter().map(|(id, _)| *id).collect::<Vec<_>>()
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_codes_of_qudt_convert() {
    let (registry, table) = (Registry::builtin(), read("qudt-units.csv"));
    let (mut valid, mut converted, mut differing) = (0, 0, BTreeSet::new());
    for row in csv::Reader::from_reader(table.as_bytes()).into_records() {
        let row = row.unwrap();
        let (code, factor, offset, dimension) = (&row[3], &row[4], &row[5], &row[6]);
        if code.is_empty() || !is_valid(&registry, code) {
            continue;
        }
        valid += 1;
        let exponents = dimension.split(char::is_alphabetic).skip(1);
        let powers = ["mol", "A", "m", "cd", "kg", "K", "s"]
            .into_iter()
            .zip(exponents);
        let coherent: Vec<_> = powers
            .map(|(code, exponent)| format!("{code}{exponent}"))
            .collect();
        let plan = registry.plan(&Request::new(code, &coherent.join(".")).ucum());
        let Ok(ours) = plan.and_then(|plan| plan.apply("1")) else {
            continue;
        };
        converted += 1;
        let [factor, offset] = [factor, offset].map(|own| own.parse().unwrap_or(0.0));
        if factor != 0.0 && (number(&ours) / ((1.0 + offset) * factor) - 1.0).abs() > 1e-5 {
            differing.insert(code.to_owned());
        }
    }
    println!("{converted} of {valid} valid codes convert");
    assert!(valid > 1900 && converted * 100 >= valid * 95);
    assert!(
        differing
            .iter()
            .eq(UNLIKE_QUDT.iter().map(|(code, _)| code)),
        "{differing:?}"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_addresses_of_the_bipm_stand_for_their_symbols() {
    let (registry, graph) = (Registry::builtin(), read("bipm-units.ttl"));
    let mut count = 0;
    for subject in graph.split("\nunits:").skip(1) {
        let name = subject.split_whitespace().next().unwrap();
        let Some(symbol) = between(subject, "si:hasSymbol \"", '"') else {
            continue;
        };
        let address = format!("https://si-digital-framework.org/SI/units/{name}");
        let result = registry.convert("1", &address, symbol, None);
        assert_eq!(result.expect(name).value, "1", "{name}");
        count += 1;
    }
    assert!(count >= 40, "{count}");
}

#[test]
#[ignore = "needs the corpus"]
fn published_registries_answer_to_every_spelling() {
    let kilometre = "https://si-digital-framework.org/SI/units/kilometre";
    for name in [
        "concept-0.3.0",
        "mlayer-org-0.3.0",
        "mlayer-org-2026-excerpt",
    ] {
        let registry = Registry::open(corpus(name)).unwrap();
        let result = registry.convert("2", kilometre, r"\metre", Some("length"));
        assert_eq!(result.expect(name).value, "2000");
        let request = Request::new("g", "kg").aspect("mass").ucum();
        assert_eq!(
            registry
                .plan(&request)
                .expect(name)
                .apply("5")
                .unwrap()
                .value,
            "0.005"
        );
    }
}
