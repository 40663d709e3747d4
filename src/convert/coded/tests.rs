use proptest::prelude::*;

use super::*;
use crate::convert::{Answer, Request, present};
use crate::edit::Version;
use crate::model::Kind;
use crate::number::Style;
use crate::testing::seeded;

fn reader() -> &'static Reader {
    Version::builtin().converter.reader()
}

fn shown(result: Result<Answer, crate::convert::Refusal>) -> String {
    match result {
        Ok(answer) => answer.display(Style::default(), str::to_owned),
        Err(refusal) => present::refusal(reader(), &refusal).to_string(),
    }
}

fn ordinary(line: &str) -> String {
    shown(Version::builtin().converter.evaluate(line, None))
}

fn in_ucum(line: &str) -> String {
    shown(
        Version::builtin()
            .converter
            .answer(&Request::of_ucum_line(line)),
    )
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{text}");
}

#[test]
fn dsi_is_told_by_its_backslash() {
    for (line, expected) in [
        (
            r"36 \kilo\metre\hour\tothe{-1} to \metre\per\second",
            "10 m/s",
        ),
        (r"20 \degreecelsius to °F", "68 °F"),
        (r"20 \degreeCelsius to \kelvin", "293.15 K"),
        (r"1 \milli\metre\tothe{2} to m^2", "0.000001 m²"),
        (r"2 \volt / 4 \milli\ampere to \ohm", "500 Ω"),
        (
            r"4 \nano\volt\hertz\tothe{-0.5} * sqrt(1 MHz) to µV",
            "4 µV",
        ),
        (r"50 \percent to \one", "0.5"),
        (r"1 \kibi\byte to \bit", "8192 bit"),
        (r"125 d to \kilo\hour", r"3 \kilo\hour"),
    ] {
        assert_eq!(ordinary(line), expected);
    }
    assert_has(&ordinary(r"1 \kilo to m"), "a unit must follow this prefix");
    assert_has(&ordinary(r"1 \metre\per to m"), r"must follow \per");
    assert_has(&ordinary(r"1 \metr to m"), r"goes by the code “\metr”");
}

#[test]
fn after_per_the_rest_is_below_the_line_if_that_fits() {
    assert_eq!(
        ordinary(r"1 \joule\per\gram\kelvin to J/(kg K)"),
        "1000 J/(kg·K)"
    );
}

#[test]
fn an_address_is_a_unit() {
    assert_eq!(
        ordinary(&format!("1 {UNITS_ADDRESS}litre to mL")),
        "1000 mL"
    );
    assert_eq!(
        ordinary(&format!("10 m/s to {UNITS_ADDRESS}kilometre.hour-1")),
        "36 km/h"
    );
    assert_has(&ordinary("1 https://example.org/metre to m"), "starts with");
}

#[test]
fn ucum_has_its_own_symbols_and_its_own_solidus() {
    for (line, expected) in [
        ("1 [in_i]2 to cm2", "6.4516 cm²"),
        ("4π Gb to A", "10 A"),
        ("6.3 s/m.mg to s.m-1.g", "0.0063 s·m⁻¹·g"),
        ("5 10*3/uL to 10*9/L", "5 10*9/L"),
        ("1 [cft_i] to [in_i]3", "1728 in³"),
        ("212 [degF] to Cel", "100 °C"),
        ("1 m[Hg] to mm[Hg]", "1000 mmHg"),
        ("120 /min to s-1", "2 s⁻¹"),
        ("50 % to 1", "0.5"),
    ] {
        assert_eq!(in_ucum(line), expected);
    }
    assert_has(&in_ucum("1 ft to m"), "the dimensions differ");
    assert_has(&in_ucum("1 degF to K"), "UCUM has no unit “degF”");
    assert_has(&in_ucum("1 [hp_C] to 1"), "goes by the code “[hp_C]”");
    assert_has(&in_ucum("1 10.Cel to K"), "points or levels");
}

#[test]
fn unlike_annotations_bring_a_warning() {
    let warns = |line| {
        let answer = Version::builtin()
            .converter
            .answer(&Request::of_ucum_line(line));
        answer.unwrap().plan.notes.has_warning()
    };
    assert!(warns("1 mg{Na} to g{NaCl}"));
    assert!(!warns("1 mg{Na} to g{Na}"));
}

#[test]
fn a_code_in_square_brackets_is_read_in_any_line() {
    assert_eq!(ordinary("1 [in_i]2 to cm^2"), "6.4516 cm²");
    assert_eq!(ordinary("60 [mi_i]/h to [ft_i]/s"), "88 ft/s");
    assert_eq!(ordinary("2 [ft_i] * 3 [ft_i] to [sft_i]"), "6 ft²");
    assert_eq!(ordinary("76 cm[Hg] to mmHg"), "760 mmHg");
}

#[test]
fn every_spelling_keeps_rivals_apart() {
    let addresses = format!("1 {UNITS_ADDRESS}hertz to {UNITS_ADDRESS}becquerel");
    let refusal = ordinary("1 Hz to Bq");
    assert_has(&refusal, "no conversion from Hz to Bq");
    for other in [
        ordinary(r"1 \hertz to \becquerel"),
        ordinary(&addresses),
        in_ucum("1 Hz to Bq"),
    ] {
        assert_eq!(other, refusal);
    }
}

#[test]
fn a_unit_has_the_spellings_that_exist() {
    let spelt = |text| {
        let CodedUnit { ucum, dsi, uri } =
            CodedUnit::of(reader(), &reader().first_unit(text).unwrap());
        [ucum, dsi, uri].map(|own| own.unwrap_or_default().replace(UNITS_ADDRESS, ""))
    };
    assert_eq!(
        spelt("km/h"),
        ["km.h-1", r"\kilo\metre\hour\tothe{-1}", "kilometre.hour-1"]
    );
    assert_eq!(spelt("kg"), ["kg", r"\kilogram", "kilogram"]);
    assert_eq!(spelt("µg"), ["ug", r"\micro\gram", "microgram"]);
    assert_eq!(spelt("°C"), ["Cel", r"\degreecelsius", "degreeCelsius"]);
    assert_eq!(
        spelt("kN·m"),
        ["kN.m", r"\kilo\newton\metre", "kilonewton.metre"]
    );
    assert_eq!(spelt("V/√Hz"), ["", r"\volt\hertz\tothe{-0.5}", ""]);
    assert_eq!(spelt("kWh")[1], r"\kilo\watt\hour");
    assert_eq!(spelt("mbar"), ["mbar", r"\milli\bar", ""]);
    assert_eq!(spelt("in²"), ["[in_i]2", "", ""]);
    assert_eq!(spelt("L/100 km"), ["L/100.km-1", "", ""]);
    for unit in ["Δ°C", "psig", "s since 2020-01-01"] {
        assert_eq!(spelt(unit), ["", "", ""]);
    }
}

#[test]
fn each_built_in_code_stands_for_its_own_unit() {
    let registry = reader().registry();
    for (id, entry) in registry.of_kind(Kind::Reference) {
        let code = entry.text(Field::UcumCode);
        if !code.is_empty() {
            let is_read =
                |&scale: &_| reads_back(reader(), UnitSyntax::Ucum, code, &Unit::of(scale));
            assert!(registry.scales_of(id).iter().any(is_read), "{code}");
        }
    }
}

const CODE_PARTS: &str = r"([./(){}\[\]+-]|[0-9]{1,4}|10\*|m|k|g|Cel|B|\[in_i\]|\[pi\]|%|é){1,8}";

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_code_is_answered_or_refused(code in CODE_PARTS) {
        let line = format!("1 {code} to {code}");
        prop_assert!(!in_ucum(&line).is_empty());
    }
}
