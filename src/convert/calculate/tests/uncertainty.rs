use super::{check, evaluate, notes, refused};
use crate::convert::UncertaintyStyle;
use crate::convert::present::UncertaintyBudget;
use crate::edit::Version;
use crate::number::Style;

const OHMS_LAW: &str = "(4.999 ± 0.0032 V) / (19.661 ± 0.0095 mA) to Ω";

/// The calibration of an end gauge in annex H.1 of the GUM, with its inputs as they are stated.
const END_GAUGE: &str = "lS = 50.000623 mm ± 75 nm (k=3)
    dl = 215 ± 9.7 nm
    αS = 11.5e-6 ± 2e-6 /K (rectangular)
    θ = -0.1 ± 0.41 K
    δα = 0 ± 1e-6 /K (rectangular)
    δθ = 0 ± 0.05 K (rectangular)
    lS + dl - lS * (δα * θ + αS * δθ) to nm";

fn budget(line: &str) -> Vec<[String; 6]> {
    let reader = Version::builtin().converter.reader();
    let budget = UncertaintyBudget::of(reader, &evaluate(line).unwrap()).unwrap();
    let cells = |row| budget.cells(row, str::to_owned);
    budget.rows.iter().map(cells).collect()
}

/// The result of each offer, which its line must give too when it is typed.
fn offered(line: &str) -> Vec<String> {
    let refusal = Version::builtin()
        .converter
        .evaluate(line, None)
        .unwrap_err();
    let results = refusal.suggestions.iter().map(|offer| {
        let result = offer.answer.display(Style::default(), str::to_owned);
        check(offer.line.as_ref().unwrap(), &result);
        result
    });
    results.collect()
}

#[test]
fn one_uncertainty_is_scaled() {
    check("(20.0 ± 0.5) m * 2", "40 ± 1 m");
    check("100 m / (10.0 ± 0.2) s", "10.0 ± 0.2 m/s");
    check("(3.0 m ± 10 cm)^2", "9.0 ± 0.6 m²");
    check("1 m + 20 cm ± 5 %", "1.20 ± 0.01 m");
    check("(1.5 ± 0.1)e-3 m * 2 to mm", "3.0 ± 0.2 mm");
    refused("(1 ± 0.1) m < 2 m", "uncertainty");
    refused("(2 m)^(2 ± 0.1)", "cannot be uncertain");
}

#[test]
fn independent_inputs_add_in_quadrature() {
    check(OHMS_LAW, "254.26 ± 0.20 Ω");
    check("(1 ± 0.3) m + (200 ± 40) cm", "3.0 ± 0.5 m");
    check("25.0(3) °C - 20.0(4) °C", "5.0 ± 0.5 Δ°C");
    let twice = "(2.0 ± 0.1 m) * (2.0 ± 0.1 m)";
    check(twice, "4.00 ± 0.28 m²");
    assert!(notes(twice).contains("two independent values"));
}

#[test]
fn a_name_is_one_quantity() {
    check("side = 2.0 ± 0.1 m; side * side", "4.0 ± 0.4 m²");
    check("x = 5 ± 1 m; x - x", "0 ± 0 m");
    check(
        "x = 3 ± 0.1 m\ny = 2 x\narea = y * x to m²",
        "18.0 ± 1.2 m²",
    );
    check("x = 6.0(1) m; y = x / 2; x / y", "2 ± 0");
}

#[test]
fn the_end_gauge_of_the_gum() {
    check(END_GAUGE, "50000838 ± 32 nm (k=1)");
    assert!(!evaluate(END_GAUGE).unwrap().plan.notes.has_warning());
    // Table H.1 has 25, 9.7, 0, 0, 2.9 and 16.6 nm.
    let contributions: Vec<_> = budget(END_GAUGE)
        .into_iter()
        .map(|row| row[4].clone())
        .collect();
    assert_eq!(
        contributions,
        ["25 nm", "9.7 nm", "0 nm", "0 nm", "2.887 nm", "16.6 nm"]
    );
}

#[test]
fn a_budget_has_sensitivities_and_shares() {
    // 1/I, and −V/I².
    let rows = budget(OHMS_LAW);
    assert_eq!(
        rows[0],
        [
            "value 1",
            "4.999 V",
            "0.0032 V",
            "50.86 Ω/V",
            "0.1628 Ω",
            "63.7 %"
        ]
    );
    assert_eq!(rows[1][3..], ["-12.93 Ω/mA", "0.1229 Ω", "36.3 %"]);
}

#[test]
fn a_mark_says_what_an_uncertainty_is() {
    for line in [
        "10 ± 0.2 V (k=2) to mV",
        "10 V ± 0.2 V (k = 2) to mV",
        "(10 ± 0.2) V, k=2 to mV",
        "10 ± 0.2 (k=2) V to mV",
        "10 V ± 3 % (k=3) to mV",
    ] {
        check(line, "10000 ± 100 mV (k=1)");
    }
    check("10 ± 0.3 V (rectangular)", "10.00 ± 0.17 V (k=1)");
    check("10 ± 0.3 V (triangular)", "10.00 ± 0.12 V (k=1)");
    refused("10 V (k=2)", "right after a value with an uncertainty");
    refused(
        "x = 1 ± 0.1; x (k=2)",
        "right after a value with an uncertainty",
    );
    refused("10 ± 1 V (k=0)", "above zero");
}

#[test]
fn a_result_is_shown_for_a_coverage_factor_and_concisely() {
    let shown = |coverage_factor, is_concise| {
        let form = UncertaintyStyle {
            coverage_factor,
            is_concise,
        };
        evaluate(OHMS_LAW)
            .unwrap()
            .display_as(Style::default(), form, str::to_owned)
    };
    assert_eq!(shown(1.0, true), "254.26(20) Ω");
    assert_eq!(shown(2.0, false), "254.26 ± 0.41 Ω (k=2)");
    assert_eq!(shown(2.0, true), "254.26(41) Ω (k=2)");
}

#[test]
fn a_name_that_is_also_a_unit_is_asked_about() {
    assert_eq!(offered("m = 2 kg; 3 m"), ["6 kg", "3 m"]);

    check("m = 2 kg; m * 3 m/s^2 to N", "6 N");
    let line = "V = 10 V; I = 2 A; V / I to Ω";
    check(line, "5 Ω");
    assert!(notes(line).contains("“V” is read as the name, and not as the volt"));
    check("m = 2 kg; v = 3 m/s; 0.5 m v^2 to J<energy>", "9 J");
    check("m = 2 kg; v = 3 m/s; m*v", "6 kg·m/s");
    check("h = 20 m; t = 2 s; 2*h/t^2", "10 m/s²");
    check("d = 2 mm; π d^2/4 / pi", "1 mm²");
    check(
        "L = 1.000 ± 0.001 m; T = 2.006 ± 0.002 s; 4*π^2*L/T^2",
        "9.811 ± 0.022 m/s²",
    );
}

#[test]
fn an_offer_keeps_a_name_as_one_quantity() {
    assert_eq!(
        offered("side = 2.0 ± 0.1; side * side * 1 gal to L"),
        ["15.1 ± 1.5 L", "18.2 ± 1.8 L"]
    );
}

#[test]
fn a_temperature_keeps_its_uncertainty_when_it_is_counted_from_true_zero() {
    assert_eq!(offered("T = 77 ± 0.9 °F; T * 2 J/K to J")[1], "596 ± 1 J");
}

#[test]
fn uncertainties_are_read_as_certificates_write_them() {
    check("10 V +- 0.2 V", "10.0 ± 0.2 V");
    check("m = 10 +- 0.2 m; m", "10.0 ± 0.2 m");
    check("10.0(1)^2", "100 ± 2");
    check("45.2 ± 0.5 HRC", "45.2 ± 0.5 HRC");
    refused("10.0(1) ± 0.2", "has an uncertainty already");
    check("10 V ± 5 µV/V", "10.00000 ± 0.00005 V");
    check("10 ± 0.2 V k=2", "10.0 ± 0.1 V (k=1)");
    check("100.021 47(35) g", "100.02147 ± 0.00035 g");
    check("100.02147(0.00035) g", "100.02147 ± 0.00035 g");
}

#[test]
fn slips_in_names_are_caught() {
    refused("side = 2 m; side * sdie", "“sdie” is neither");
    refused("x = 1; x = 2; x", "defined twice");
    refused("pi = 3; 2 pi", "cannot be a name");
    refused("1 m; 2 m", "gives a name");
    refused("x = 1 m to ft; x", "only the last");
    assert!(notes("x = 1; y = 2; x").contains("“y” is defined, but is not used"));
    assert_eq!(offered("x = 2 m; x * h"), ["2 m·h"]);
    let doubling: String = (1..30)
        .map(|own| format!("x{own} = x{0} + x{0}; ", own - 1))
        .collect();
    refused(&format!("x0 = 1; {doubling}x29"), "too large");
}

#[test]
fn a_measured_factor_joins_the_budget() {
    // CODATA 2022 has 1.660 539 068 92(52) × 10⁻²⁷ kg.
    check("1 Da to kg", "1.66053906892e-27 ± 5.2e-37 kg");
    let rows = budget("1 ± 1e-9 Da to kg");
    assert_eq!(
        [&rows[1][0], &rows[1][4]],
        ["atomic mass constant", "5.2e-37 kg"]
    );
    // Units that rest on one constant convert exactly.
    check("12 u to Da", "12 Da");
    check("1 hartree to rydberg", "2 Ry");
    let answer = evaluate("1 Da to kg").unwrap();
    assert_eq!(
        answer.display(Style::digits(6), str::to_owned),
        "1.66054e-27 kg"
    );
}

#[test]
fn the_next_terms_join_the_budget_where_first_order_falls_short() {
    // The variance of the square of a standard normal variable is 2, and that of a product of two
    // normal variables about zero is the product of theirs.
    check("x = 0 ± 1; x * x", "0.0 ± 1.4");
    check("(0 ± 1 m) * (0 ± 2 m)", "0 ± 2 m²");
    // For x², it is 4μ²σ² + 2σ⁴.
    check("x = 1 ± 1; x^2", "1.0 ± 2.4");
    let has_next_terms = |line| {
        budget(line)
            .iter()
            .any(|row| row[0] == "higher-order terms")
    };
    for line in [
        "cos(0 ± 5 °)",
        "abs(0 ± 1 V)",
        "1 / (1 ± 0.3)",
        "1 mW ± 50 % to dBm",
    ] {
        assert!(has_next_terms(line), "{line}");
    }
    for line in [
        OHMS_LAW,
        "side = 2.0 ± 0.1 m; side * side",
        "x = 2 ± 1; x - x",
    ] {
        assert!(!has_next_terms(line), "{line}");
    }
    // That of sin x is (1 − exp(−2σ²))/2, which is less than first order gives.
    let sine = evaluate("sin(0 ± 0.6 rad)")
        .unwrap()
        .token
        .uncertainty()
        .combined();
    assert!((sine.unwrap().to_f64() - 0.5066).abs() < 0.02);
    refused("ln(0.5 ± 1)", "too large to be carried");
    refused("sqrt(0 ± 1)", "infinitely steep");
}

#[test]
fn a_date_says_that_it_has_no_uncertainty() {
    assert!(notes("2010-01-01 + (5 ± 1) s").contains("left out"));
}

#[test]
fn the_limits_of_a_drawing_are_no_quotient() {
    for line in [
        "25 mm +0.02/-0.01 mm",
        "25 mm -0/+0.1 mm",
        "1 in+0.002 in / -0.001 in to mm",
    ] {
        refused(line, "an upper and a lower limit");
    }
    check("100 + 6/-3", "98");
}

#[test]
fn a_number_after_an_uncertainty_may_scale_only_that() {
    check("10 V ± (0.03 V/√9)", "10.00 ± 0.01 V");
    check("10 V ± 0.01 V * 3", "30.00 ± 0.03 V");
    assert_eq!(
        offered("10 V ± 0.04 V/2"),
        ["10.00 ± 0.02 V", "5.00 ± 0.02 V"]
    );
    assert_eq!(offered("10 V ± 2*0.01 V")[0], "10.00 ± 0.02 V");
}
