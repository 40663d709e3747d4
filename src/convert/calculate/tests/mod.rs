mod functions;
mod uncertainty;

use proptest::prelude::*;

use crate::convert::{Answer, present};
use crate::edit::Version;
use crate::number::{DecimalSign, Style, read_number};
use crate::testing::seeded;

fn evaluate(line: &str) -> Result<Answer, String> {
    let fill = read_number("-1e31", DecimalSign::Point).unwrap();
    let converter = &Version::builtin().converter;
    let worded = |refusal| present::refusal(converter.reader(), &refusal).to_string();
    converter.evaluate(line, Some(&fill)).map_err(worded)
}

fn notes(line: &str) -> String {
    let notes = present::notes(
        Version::builtin().converter.reader(),
        &evaluate(line).unwrap().plan,
    );
    notes.into_iter().map(|note| note.text).collect()
}

#[track_caller]
fn check(line: &str, expected: &str) {
    assert_eq!(
        evaluate(line)
            .map(|answer| answer.display(Style::default(), str::to_owned))
            .as_deref(),
        Ok(expected),
        "{line}"
    );
}

#[track_caller]
fn refused(line: &str, reason: &str) {
    let message = evaluate(line).expect_err(line);
    assert!(message.contains(reason), "{line}: {message}");
}

#[test]
fn ratio_scales_allow_everything() {
    check("5 m / 10 s", "0.5 m/s");
    check("9.81 m/s^2 * 2 kg to N", "19.62 N");
    check("(3 m)² to cm^2", "90000 cm²");
    check("(4 m^2)^(1/2)", "2 m");
    check("sqrt(9 m^2) + 1 m", "4 m");
    check("20 dB to 1<power ratio>", "100");
    refused("2 m * sinh(1)", "“sinh” is not a known function");
    refused("5 ft 3 kg", "expected an operator");
    check("1 m - 3/8 in to mm", "990.475 mm");
    check("50 % + 2 * -3", "-550 %");
    check("1 Hz + 1/(2 s)", "1.5 Hz");
    check("1/(1 J / 2 W) to Hz", "2 Hz");
    check("2 N * 3 m to J<work>", "6 J");
    check("12 in == 1 ft", "true");
    refused("1 Hz + 1 Bq", "must convert to one another");
    refused("(2 m)^(3 s)", "an exponent must be a plain number");
    refused("9**9**9**9", "more than 4,900 digits");
    refused("1 gal + 1 L", "more than one way");
}

#[test]
fn points_and_differences() {
    check("20 °C - 50 °F", "10 Δ°C");
    check("20 °C - 10 °C to °F", "18 Δ°F");
    check("5 K + -40 °C", "-35 °C");
    check("300 K<temperature> - 290 K<temperature> to °C", "10 Δ°C");
    check("300 K<temperature> - 20 °C", "6.85 Δ°C");
    check("72 °F in °C", "22.2222222222222 °C");
    refused("20 °C + 300 K<temperature>", "two points cannot be added");
    check("1 yd + 1 yd in ft", "6 ft");
    refused("2010/01/02 - 2010/01/01", "a date is written");
    refused("20 °C + 10 °C", "two points cannot be added");
    refused("2 * 20 °C", "no true zero");
    refused(
        "300 Δ°C - 20 °C",
        "a point cannot be taken from a difference",
    );
    check("300 K > 20 °C", "true");
}

#[test]
fn weaker_scale_types_allow_less() {
    check("1 deg360 - 359 deg360", "2 °");
    check("359 deg360 + 2 °", "1 deg360");
    check("quartz Mohs_mineral > 4 Mohs", "true");
    check("A ABO == II Jansky_group", "true");
    refused("1 deg360 < 2 deg360", "neither order");
    refused("3 Mohs + 4 Mohs", "ordinal tokens only compare");
    refused("A ABO < B ABO", "only equal or not");
}

#[test]
fn times_are_points() {
    check("2010-01-01T00:00 + 13 min", "2010-01-01T00:13:00");
    check("2016-12-31T23:59:59Z + 1.5 s", "2017-01-01T00:00:00.5");
    check("2000-03-01 - 2000-02-28T01:00+01:00 to d", "2 d");
    check("5 s since 2014-01-01 + 1 min to UTC", "2014-01-01T00:01:05");
    refused("2016-12-31T23:59:60 + 1 s", "leap second");
    refused("2010-02-30 + 1 s", "not a date");
    refused("2010-01-01 + 2010-01-01", "two points cannot be added");
}

#[test]
fn unknown_words_and_fill_values() {
    check("5 apples / 10 s", "0.5 apples/s");
    check("5 apples / 10 s to apples/min", "30 apples/min");
    assert!(notes("5 apples * 2").contains("a base unit of its own"));
    refused("5 Kg to g", "unknown unit “Kg”; did you mean kg");
    refused("5 degc to K", "unknown unit “degc”; did you mean degC?");
    refused("5 miligram to g", "did you mean milligram?");
    refused("5 kilopascel to bar", "did you mean kilopascal?");
    refused("5 apples + 2 pears", "count different things");
    check("-1e31 m * 2 + 1 m", "NaN m");
    check("NaN °F to K", "NaN K");
}

#[test]
fn relations_suggest_an_aspect() {
    assert!(notes("2 A * 3 Ω").contains("potential difference (Ohm's law)"));
    assert!(notes("6 V / 3 Ω").contains("electric current (Ohm's law)"));
}

#[test]
fn units_and_arithmetic_share_one_grammar() {
    check("4 nV/√Hz * sqrt(10 kHz) to µV", "0.4 µV");
    check("4 nV/sqrt(Hz) * √(10 kHz) to µV", "0.4 µV");
    check("sqrt(4) m", "2 m");
    check("√9 V to mV", "3000 mV");
    check("10 µV / √100 Hz to nV/√Hz", "1000 nV/Hz^(1/2)");
    check("6 m / (s * 3) to m/s", "2 m/s");
    check("1 m * pi / pi", "1 m");
    check("2 * 3 kilowatt-hours to MJ", "21.6 MJ");
    check("2 * 3 metres per second squared", "6 m/s²");
    refused("(1 m + 1 m) ft", "write “to”");
}

#[test]
fn a_product_whose_units_cancel_is_a_number_unless_it_is_a_ratio_of_two() {
    check("1.5 m/s * 25 mm / 32 cSt", "1171.875");
    check("5 mg / 2 kg", "2.5 mg/kg");
}

#[test]
fn a_unit_after_an_exponent_is_that_of_the_power() {
    check("100^-0.5 mol/L to mmol/L", "100 mmol/L");
    check("100^(-0.5) mol/L to mmol/L", "100 mmol/L");
}

#[test]
fn square_and_cubic_end_before_per() {
    check("1 square foot per second to m²/s", "0.09290304 m²/s");
    check("1 cubic foot per second to L/s", "28.316846592 L/s");
}

#[test]
fn a_long_chain_needs_no_deep_recursion() {
    check(&format!("0{}", "+1".repeat(499)), "499");
}

#[test]
fn levels_take_gains() {
    check("10 dBm + 3 dB", "13 dBm");
    check("3 dB + 10 dBm", "13 dBm");
    check("0 dBW - 10 dBm", "20 dB");
    check("3 dB + 1 B to dB", "13 dB");
    check("0.25 dB/km * 8 km", "2 dB");
    check("-174 dBm/Hz + 4 dB to dBm/kHz", "-140 dBm/kHz");
    refused("10 dBm + 10 dBm", "two levels cannot be added");
    refused("2 * 10 dBm", "ratio scale first");
    refused("3 dB - 10 dBm", "not defined");
}

#[test]
fn what_the_working_precision_cannot_tell_is_not_guessed() {
    refused("(sqrt(3) + 1e-200 - sqrt(3)) * 1e200", "cannot be decided");
    refused("sqrt(3) + 1e-200 > sqrt(3)", "cannot be decided");
    check("sqrt(3) + 1e-30 > sqrt(3)", "true");
    check("sqrt(3)^2 == 3", "true");
}

const LINE_PARTS: &str = "([-+*/^()<=±²√,. ]|[0-9]{1,3}|e| m| °C| Mohs| deg360| apples| to \
    | since |2014-01-01|T00:00|π|NaN|é|x|x = 2 ± 1; |m = |;| \\(k=2\\)|ln\\(|sin\\(|\\\\metre|\\\\per\
    |\\[in_i\\]){1,10}";

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_line_is_answered_or_refused(line in LINE_PARTS) {
        let shown = evaluate(&line).map(|answer| answer.display(Style::default(), str::to_owned));
        prop_assert!(!shown.unwrap_or_else(|message| message).is_empty());
    }
}
