//! Lines with more than one reading. The expected values follow from the units' definitions.

use proptest::prelude::*;
use proptest::sample::select;

use crate::convert::{Answer, Converter, Refusal, Request, Term, Unit, present, spell};
use crate::edit::Version;
use crate::model::{EntryId, Field, Value};
use crate::number::Style;
use crate::store::{Folder, builtin};
use crate::testing::{bytes_of, folder, seeded, small_registry, with_field};

fn converter() -> &'static Converter {
    &Version::builtin().converter
}

fn shown(answer: &Answer) -> String {
    answer.display(Style::digits(6), str::to_owned)
}

fn offered(refusal: &Refusal) -> Vec<String> {
    refusal
        .suggestions
        .iter()
        .map(|offer| shown(&offer.answer))
        .collect()
}

#[track_caller]
fn answer(line: &str) -> Answer {
    let worded = |refusal| present::refusal(converter().reader(), &refusal);
    converter()
        .evaluate(line, None)
        .unwrap_or_else(|refusal| panic!("{line}: {}", worded(refusal)))
}

#[track_caller]
fn answers(line: &str, expected: &str) {
    assert_eq!(shown(&answer(line)), expected, "{line}");
}

/// Checks the offers, and that taking each of them gives its result at once.
#[track_caller]
fn offers(line: &str, expected: &[&str]) {
    let refusal = converter().evaluate(line, None).expect_err(line);
    assert_eq!(offered(&refusal), expected, "{line}");
    for offer in &refusal.suggestions {
        let taken = match &offer.line {
            Some(line) => answer(line),
            None => converter().answer(&offer.request).unwrap(),
        };
        assert_eq!(shown(&taken), shown(&offer.answer), "{line}");
    }
}

#[track_caller]
fn warns(line: &str, words: &str) {
    let notes = present::notes(converter().reader(), &answer(line).plan);
    assert!(
        notes
            .iter()
            .any(|note| note.is_warning && note.text.contains(words)),
        "{line}: {notes:?}"
    );
}

#[test]
fn a_term_after_a_divisor_may_be_on_either_side_of_the_line() {
    offers(
        "18 µm/m·K to µin/in·°F",
        &["10 µin/(in·°F)", "32.4 µin·in⁻¹·°F"],
    );
    answers("2 W/m K to mW/(cm·K)", "20 mW/(cm·K)");
    answers("2 J/kg K to mJ/g K", "2 mJ/(g·K)");
    answers("1 g/s*min to g/s*s", "60 g·s⁻¹·s");
    offers("1 J/g*K to J/(kg·K)", &["1000 J/(kg·K)"]);
}

#[test]
fn what_was_converted_by_hand_is_not_converted_again_unasked() {
    answers("100 rad/s / (2*pi) to Hz", "15.9155 Hz");
    offers("100 rad/s / (2*pi) to rpm", &["954.93 rpm", "151.982 rpm"]);
    offers("atan(1) * 180/pi to deg", &["45 °", "2578.31 °"]);
    offers("atan(1) * 180/pi", &["45", "45 rad"]);
    offers("30° * pi/180 to rad", &["0.523599 rad", "0.00913852 rad"]);
    offers("2 * atan(1) * 180/pi to deg", &["90 °", "5156.62 °"]);
    offers(
        "100 rad/s * 60/(2*pi) to rpm",
        &["954.93 rpm", "57295.8 rpm", "9118.91 rpm"],
    );
    offers("(10.003 V - 10 V)/10 V * 100 to %", &["0.03 %", "3 %"]);
    offers("2 mV / 4 V * 1e6 to ppm", &["500 ppm", "500000000 ppm"]);
    answers("2 mV / 100 V to ppm", "20 ppm");
    answers("180° / pi to rad", "1 rad");
    answers("pi/4 * 1 rad to deg", "45 °");
}

#[test]
fn a_ratio_keeps_its_kind_in_a_calculation() {
    answers("10 V / 1 V to dB", "20 dB");
    answers("10 W / 1 W to dB", "10 dB");
    answers("5 g / 100 g to wt%", "5 %(w/w)");
    answers("5 wt% * 100 mL * 1.2 g/mL to g", "6 g");
    offers("5 mL / 100 mL to wt%", &[]);
    offers("5 wt% * 100 mL to mL", &[]);
    offers("2 kg * 10 µL/L", &[]);
}

#[test]
fn a_name_or_a_coefficient_makes_a_difference_of_degrees() {
    answers("ΔT = 5 °C; ΔT to K", "5 K");
    offers("dT = 5 °C; dT to °F", &["9 Δ°F", "41 °F"]);
    offers("drift = 0.02 °C; drift to mK", &["20 mK", "273170 mK"]);
    offers("500 J / 2 °C to J/K", &["250 J/K", "1.81719 J/K"]);
    answers("41 µV/°C * 100 °C to mV", "4.1 mV");
    offers("100 kPa * 80 °C / 20 °C", &["120.467 kPa", "400 kPa"]);
}

#[test]
fn a_turn_is_counted_or_is_an_angle() {
    offers("120 rpm to s⁻¹", &["2 s⁻¹", "12.5664 s⁻¹"]);
    answers("10 N·m * 600 rpm to W", "628.319 W");
    answers("2π * 600 rpm * 10 N·m to W", "628.319 W");
    offers("1/(600 rpm) to ms", &["100 ms", "15.9155 ms"]);
    offers("0.5 m * 60 rpm to m/s", &["3.14159 m/s", "0.5 m/s"]);
    answers("sin(0.25 rev)", "1");
    offers("600 min⁻¹ to rpm", &["600 rpm", "95.493 rpm"]);
    answers("120 rpm to Hz", "2 Hz");
    answers("30 rpm to rad/s", "3.14159 rad/s");
    answers("0.1 mm/rev * 1000 rpm to mm/min", "100 mm/min");
    answers("2*pi*10 Hz to rad/s", "62.8319 rad/s");
    answers("pi/4 to °", "45 °");
    offers("2*pi*60 rpm to rad/s", &["6.28319 rad/s", "39.4784 rad/s"]);
    offers("1 rad/s to Hz", &["0.159155 Hz"]);
}

#[test]
fn either_operand_of_a_sum_may_be_the_point() {
    offers("280 K + 10 °C to K", &["290 K", "563.15 K"]);
    offers("300 K - 10 °C", &["290 K", "16.85 Δ°C"]);
    offers("20 °C + 10 °C", &["30 °C"]);
    answers("20 °C + 5 K", "25 °C");
    answers("5 K + 20 °C", "25 °C");
    answers("20 °C + 3 K/min * 80 min", "260 °C");
    answers("3 K/min * 80 min + 20 °C", "260 °C");
    offers("2 * 150 K - 20 °C", &["280 K", "6.85 Δ°C"]);
}

#[test]
fn a_difference_is_offered_first_where_it_is_likelier() {
    offers("0.02 °C to mK", &["20 mK", "273170 mK"]);
    offers("25 °C to mK", &["298150 mK", "25000 mK"]);
    answers("0.02 °C to K", "273.17 K");
    offers("310 K - 295 K to °C", &["15 Δ°C", "-258.15 °C"]);
    offers("310 K - 5 K to °C", &["31.85 °C", "305 Δ°C"]);
    offers("20.5 °C - 0.5 °C to °F", &["68 °F", "36 Δ°F"]);
    answers("2 K/min * 5 min to °F", "18 Δ°F");
}

#[test]
fn a_difference_plus_a_point_is_a_point() {
    answers("5 Δ°C + 293.15 K<temperature> to °C", "25 °C");
    answers("9 Δ°F + 300 K<temperature>", "305 K");
    answers("5 ΔK + 293.15 K<temperature> to °C", "25 °C");
    answers("300 K<temperature> - 5 K<temperature difference>", "295 K");
    offers("293.15 K + 5 ΔK to °C", &["25 °C", "298.15 Δ°C"]);
    answers("9 Δ°F + 293 K", "298 K");
    warns("300 K<temperature> to Δ°C", "not registered as expressing");
}

#[test]
fn a_delta_is_never_passed_over() {
    answers("5 ΔK to °C", "5 Δ°C");
    answers("5 ΔmK to °F", "0.009 Δ°F");
    answers("20 °C + 200 ΔK", "220 °C");
    answers("5 Δm to mm", "5000 mm");
    answers("20 °C to ΔK", "20 K");
    answers("20 ΔdB to B", "2 B");
    offers("5 ΔdBm to mW", &[]);
}

#[test]
fn a_solidus_after_a_number_makes_a_fraction_or_divides() {
    answers("1/4 in to mm", "6.35 mm");
    answers("1 / 4 in to mm", "6.35 mm");
    offers("1 / 4 s", &["0.25 s⁻¹", "0.25 s"]);
    offers("1/4 Hz to s", &["0.25 s", "4 s"]);
    answers("100 m / 5 m/s to s", "20 s");
    answers("100 m/5 m/s to s", "20 s");
    answers("5 g/100 mL to g/L", "50 g/L");
    answers("50 g/L to g/100 mL", "5 g/(100 mL)");
    offers("1/2π * 100 Hz", &["15.9155 Hz", "157.08 Hz"]);
    answers("4/3 π * (3 m)^3", "113.097 m³");
    answers("π/180 rad", "0.0174533 rad");
    answers("2π/20 ms to 1/s", "314.159 s⁻¹");
    answers("3π/2 mm to m", "0.00471239 m");
    answers("400/√3 V to kV", "0.23094 kV");
    offers("(10 + 12)/2 V", &["11 V⁻¹", "11 V"]);
    offers("9/sqrt(4) V", &["4.5 V", "4.5 V⁻¹"]);
    answers("1/0.02 s", "50 s⁻¹");
    answers("(10 V)^2/50 Ω to W", "2 W");
    offers("2,500 mm to m", &["0.0025 m", "2.5 m"]);
    offers("2,500 g to kg", &["0.0025 kg", "2.5 kg"]);
}

#[test]
fn a_repair_is_only_offered() {
    offers("5 miligram to g", &["0.005 g"]);
    offers("abs(19.9 °C - 20 °C) < 0.2 °C", &["true"]);
    offers("0.1 °F > 20.1 °C - 20 °C", &["false"]);
    offers("100 C to F", &["212 °F"]);
    offers("2 Mhz to Hz", &["2000000 Hz", "0.002 Hz"]);
    offers("10 ft-lb to N·m", &["13.5582 N·m"]);
    offers("2 g to m/s²", &["19.6133 m/s²"]);
    offers("1 W/mK to W/(cm·K)", &["0.01 W/(cm·K)"]);
    offers("80 dBA + 80 dBA", &[]);
    offers("80 dBx + 80 dBx", &[]);
    offers("4 mm/s to µm", &[]);
    offers("5 MM to m", &["0.005 m", "5000000 m"]);
    offers("4 KV * 2", &["8 kV", "8 K·V"]);
}

#[test]
fn beside_a_torque_a_rate_may_count_turns() {
    offers("10 N·m * 3000 min⁻¹ to kW", &["3.14159 kW", "0.5 kW"]);
    answers("6 kW / 600 rpm to N·m", "95.493 N·m");
    offers("1 hp / 60 rpm to ft-lb", &["87.5352 ft·lbf"]);
    answers("10 N·m * 2π * 50 Hz to kW", "3.14159 kW");
    assert!(converter().evaluate("5 N·m/° to N·m", None).is_err());
    for target in ["rpm", "r/min"] {
        let line = format!("6 kW / 100 N·m to {target}");
        assert!(shown(&answer(&line)).starts_with("572.958 "), "{line}");
    }
    offers("1 kW / 10 N·m to s⁻¹", &["15.9155 s⁻¹", "100 s⁻¹"]);
    answers("10 N·m * 90 ° to J<work>", "15.708 J");
    answers("30000 N·m·rpm to kW", "3.14159 kW");
    answers("2 kg·m² * 3 rad/s² to N·m", "6 N·m");
    offers("6.28 * 3000 rpm * 10 N·m to kW", &["3.14 kW", "19.7292 kW"]);
    offers("1/(20 ms) to rad/s", &["50 rad/s", "314.159 rad/s"]);
    answers("10 J * 50 Hz to kW", "0.5 kW");
    offers("60 min⁻¹ to rad/s", &["1 rad/s", "6.28319 rad/s"]);
}

#[test]
fn a_level_has_no_fractions_and_a_difference_of_pressures_no_zero() {
    offers("0 dBm ± 5% to mW", &[]);
    answers("30 psig - 20 psig", "10 psi");
    answers("3 Vpp - 2 Vpp", "1 V(pp)");
}

#[test]
fn an_offer_does_not_lead_astray() {
    offers("1 1/s to Hz", &["1 Hz"]);
    offers("1 eV to THz", &["241.799 THz"]);
    offers("94 dB to Pa", &["1.00237 Pa"]);
    offers("10 nm to ft-lbf", &["7.37562 ft·lbf", "1.46513e-17 ft·lbf"]);
    offers("1 W * 3 dB", &[]);
}

#[test]
fn marks_and_mixed_units() {
    answers("30 \"Hg to mmHg", "762 mmHg");
    answers("1.000 012 (15) g to mg", "1000.012 ± 0.015 mg");
    answers("6' 2\" to cm", "187.96 cm");
    answers("6'-2 1/2\" to in", "74.5 in");
    answers("2-1/4 in to mm", "57.15 mm");
    answers("-0°30′36″ to deg", "-0.51 °");
    answers("1h30min to s", "5400 s");
    answers("6′ 2″ to cm", "187.96 cm");
    offers("2' to \"", &["24 in", "120 ″"]);
    offers("2 ′ to ″", &["120 ″", "24 in"]);
    answers("187.96 cm to ft in", "6 ft 2 in");
    answers("71.9999999 in to ft in", "6 ft 0 in");
    answers("-12.51 ° to ° ′ ″", "-12° 30′ 36″");
    answers("1 m² to ft in", "129.167 ft·in");
}

#[test]
fn pasted_and_run_together_spellings() {
    answers("2×10-3 m s-2 to mm/s2", "2 mm/s²");
    answers("500 mAs to C", "0.5 C");
    answers("2 kNm to N·m", "2000 N·m");
    answers("2 mt to kg", "2000 kg");
    answers("8 Mb to kB", "1000 kbyte");
    answers("1 MiB to KiB", "1024 Kibyte");
    answers("2 megohm to kilohm", "2000 kΩ");
}

#[test]
fn an_uncertainty_may_have_its_own_unit_or_be_relative() {
    answers("2 V ± 5 mV to mV", "2000 ± 5 mV");
    answers("200 ± 0.5% kPa to bar", "2.00 ± 0.01 bar");
    answers("20 °C ± 0.5 K to °F", "68.0 ± 0.9 °F");
    answers("4 V ± (0.05 % + 3 mV) to mV", "4000 ± 5 mV");
    offers("4 V ± 0.05 % + 3 mV to mV", &["4000 ± 5 mV", "4003 ± 2 mV"]);
    answers("10 V ± 1 % + 15 V", "25.0 ± 0.1 V");
    answers("4 ± 0.1 V + 3 V", "7.0 ± 0.1 V");
    answers("200 V (± 3 %) to kV", "0.200 ± 0.006 kV");
    answers("50 ± 2 %RH", "50 ± 2 %(RH)");
    assert!(!answer("50 ± 2 %RH").plan.notes.has_warning());
    answers("(1.5 ± 0.1)×10³ °C to K", "1800 ± 100 K");
    answers("±0.5 °C to °F", "±0.9 Δ°F");
    offers("±1 dBm to mW", &[]);
    answers("200 ppm ± 2 % to %", "(0.0200 ± 0.0004) %");
    offers("3 mV/V ± 0.2 %", &["3.000 ± 0.006 mV/V", "3 ± 2 mV/V"]);
    offers("40 ± 10 %", &["(40 ± 10) %", "40 ± 4"]);
    answers("(40 ± 10) %", "(40 ± 10) %");
}

#[test]
fn a_bare_uncertainty_takes_no_unit_in_silence() {
    offers("5 MHz ± 2e-6 to Hz", &["5000000 ± 10 Hz", "5000000 ± 2 Hz"]);
    answers("25.4 mm ± 0.05", "25.40 ± 0.05 mm");
    offers("5.000 V ± (0.1 % + 2)", &[]);
    offers("7+-2", &["7 ± 2", "5"]);
}

#[test]
fn a_hyphen_may_join_or_subtract() {
    offers("6 ft-2 in to in", &["74 in", "70 in"]);
    offers("6' - 2\" to in", &["74 in", "70 in"]);
    answers("6 ft - 2 in to in", "70 in");
    answers("1 m-2 cm to cm", "98 cm");
    offers("1-1/2 % to %", &["1.5 %", "99.5 %"]);
    offers("6 m/2 m-1", &["3 m²", "2"]);
}

#[test]
fn a_per_cent_that_is_added_may_be_a_share() {
    offers("200 + 10 %", &["220", "200.1"]);
    answers("10 V * (1 - 10 %)", "9 V");
    answers("5 % + 10 %", "15 %");
}

#[test]
fn in_and_as_may_stand_for_to() {
    answers("6 V / 4 in mV", "1500 mV");
    answers("1 m + 20 cm as mm", "1200 mm");
    answers("2 in in mm", "50.8 mm");
    offers("6 ft²/3 in in yd", &["8 yd", "8 in·yd"]);
    answers("2 ft in in", "24 in");
    answers("24 lbf in in ft lbf", "2 ft·lbf");
    answers("2 in / s in mm/s", "50.8 mm/s");
    answers("1 in Hg in mmHg", "25.4 mmHg");
    offers("6 V / 4 in mA", &["1.5 V/(in·mA)"]);
}

#[test]
fn a_product_that_nobody_uses_needs_a_target() {
    offers("Pt1000", &[]);
    offers("3 H7", &["3 H⁷"]);
    answers("3 H7 to mH7", "3e21 mH⁷");
    answers("3 m2 * 2", "6 m²");
    answers("3 Nm * 2", "6 N·m");
    offers("R * 2 K", &["2 R·K"]);
    offers("2 K * R", &["2 K·R"]);
    offers("10 mg N/L", &["10 mg·N/L"]);
    answers("10 mg N/L to g N/m³", "10 g·N/m³");
    answers("2 * km to m", "2000 m");
    offers("2 mm/s pk", &[]);
}

#[test]
fn an_operand_is_read_as_the_source_of_a_conversion_is() {
    answers("2 * 3 Nm³/h to slm", "100 slm");
    answers("2 * 1 % (w/v) to g/L", "20 g/L");
    answers("2 * 1 (rad/s)<angular velocity> to °/s", "114.592 °/s");
}

#[test]
fn ratios_of_unlike_quantities_are_rivals() {
    for line in [
        "3 g/kg to mL/L",
        "3 wt% to mL/L",
        "40 %RH to g/kg",
        "40 %RH to µε",
        "1 mV/V to µε",
        "1 mg/(kg·d) to µL/(L·d)",
        "1 mg/kg + 1 µL/L",
    ] {
        offers(line, &[]);
    }
    answers("3 g/kg to %", "0.3 %");
    answers("3 wt% to g/kg", "30 g/kg");
    answers("200 µε to mm/m", "0.2 mm/m");
    answers("40 dB to V/V", "100 V/V");
    answers("40 dB to W/W", "10000 W/W");
}

#[test]
fn levels_in_compounds() {
    answers("-174 dBm/Hz to dBm/MHz", "-114 dBm/MHz");
    answers("60 dBµV/m to mV/m", "1 mV/m");
    offers(
        "0 dBµV/kHz to dBµV/Hz",
        &["-30 dBµV/Hz^(1/2)", "-60 dBµV/Hz"],
    );
    answers("0 dBmV/kHz to dBµV/kHz", "60 dBµV/kHz");
    answers("2 dB/m to dB/km", "2000 dB/km");
    offers("-90 dB/Hz to dB/kHz", &["-60 dBr/kHz", "-90000 dB/kHz"]);
}

#[test]
fn a_qualifier_is_never_dropped_or_assumed() {
    answers("2 barg to kPa(g)", "200 kPa(g)");
    answers("2 bara to kPa", "200 kPa(a)");
    offers("2 barg to kPa", &["200 kPa(g)", "301.325 kPa(a)"]);
    offers("2 bar to kPag", &["200 kPa(g)", "98.675 kPa(g)"]);
    offers("4 Vp-p to Vpk", &["2 V(pk)"]);
    offers("0 dBV to Vpp", &["2.82843 V(pp)"]);
    offers("1 slm to L/min", &[]);
    let targets = converter().targets(&Request::conversion("2", "barg", ""), None);
    let first = (&targets[0].spelling, targets[0].answer.as_ref().map(shown));
    assert_eq!(first, (&"Pa(g)".into(), Some("200000 Pa(g)".into())));
    answers("1 bar g to kPa g", "100 kPa(g)");
    answers("1 Pa d to Pa h", "24 Pa·h");
    answers("1 V pk / 50 Ω to mA pk", "20 mA(pk)");
    answers("2 Vpp / 4 mVpp to 1", "500");
    answers("(2 Vrms)^2 / 50 Ω to kg·m²/s³", "0.08 kg·m²/s³");
    offers("1 Vpp / 50 Ω to mArms", &[]);
    offers("(1 Vpp)^2 / 50 Ω to mW", &[]);
    offers("30 psig + 14.7 psi to psia", &[]);
}

#[test]
fn an_aspect_on_the_target_holds_for_the_other_scales_too() {
    let request = Request::conversion("300", "K", "°C<thermodynamic temperature>");
    let settled = super::plan(converter().reader(), &request).unwrap();
    let targets = converter().targets(&request, Some(&settled));
    let answers = targets.iter().filter_map(|target| target.answer.as_ref());
    let values: Vec<_> = answers.map(shown).collect();
    assert!(values.contains(&"80.33 °F".into()), "{values:?}");
    assert!(!values.contains(&"540 Δ°F".into()), "{values:?}");
}

#[test]
fn an_aspect_is_asked_for_only_where_it_is_in_doubt() {
    answers("1 W to dBm", "30 dBm");
    answers("3 W·s to J", "3 J");
    answers("2 N * 3 m to J", "6 J");
    answers("0.5 * 2 kg * (3 m/s)^2 to J", "9 J");
    answers("2 Pa to dB SPL", "100 dB SPL");
    answers("2 Gy/min * 90 s to Gy", "3 Gy");
    for line in [
        "1 kg·m²/s² to J",
        "1 lb·ft²/s² to J",
        "1 N·m to J",
        "2 * 1 N·m to J",
        "1 kvar * 1 h to kWh",
        "1 Sv/h * 1 h to Gy",
    ] {
        converter().evaluate(line, None).expect_err(line);
    }
}

#[test]
fn what_cannot_be_is_warned_of() {
    warns("-280 °C to °F", "below 0 K");
    warns("-1 K to °R", "below 0 K");
    warns("-1 bara to kPa", "below 0 bar(a)");
    assert!(!answer("-280 Δ°C to K").plan.notes.has_warning());
}

#[test]
fn a_column_is_converted_only_if_its_readings_agree_for_every_value() {
    let plan = |from, to| super::plan(converter().reader(), &Request::conversion("0", from, to));
    assert_eq!(
        offered(&plan("gal", "L").unwrap_err()),
        ["3.78541 L", "4.54609 L"]
    );
    assert!(plan("m", "ft in").is_err() && plan("W/m K", "W/(m·K)").is_ok());
}

#[test]
fn differences_are_known_by_structure_and_not_by_name() {
    let renamed = |folder_now: &Folder| {
        let rename = |bytes| {
            String::from_utf8(bytes)
                .unwrap()
                .replace("temperature_difference", "span")
                .replace("temperature difference", "span")
        };
        let files: Vec<_> = bytes_of(folder_now)
            .into_iter()
            .map(|(path, bytes)| (path, rename(bytes)))
            .collect();
        folder(
            &files
                .iter()
                .map(|(path, text)| (path.as_str(), text))
                .collect::<Vec<_>>(),
        )
    };
    let request = Request {
        aspect: "span".into(),
        ..Request::conversion("10", "°C", "°F")
    };
    let version = Version::new(renamed(builtin::folder()));
    assert_eq!(
        shown(&version.converter.answer(&request).unwrap()),
        "18 Δ°F"
    );
}

const DOUBTFUL_UNITS: &[&str] = &[
    "gal", "L", "mil", "mm", "rpm", "1/min", "Hz", "rad/s", "J/kg K", "J/g·°F", "C", "F", "K",
    "°C", "m°C", "psig", "kPa", "bara", "ft-lb", "Nm", "'", "\"", "°", "pH", "nH", "mhz", "dB/Hz",
    "dBm", "W", "Vpp", "V", "ppt", "%", "b", "B", "s",
];

/// A product of ratio scales whose symbols are single words.
fn any_product() -> impl Strategy<Value = Unit> {
    let (reader, registry) = (converter().reader(), converter().registry());
    let is_simple = |&id: &EntryId| registry.is_ratio(id) && reader.symbol_terms(id).is_none();
    let scales: Vec<_> = registry
        .scales()
        .map(|(id, _)| id)
        .filter(is_simple)
        .collect();
    let term = (select(scales), select(&[1, -1, 2, -2][..])).prop_map(|(scale, exponent)| Term {
        exponent: exponent.into(),
        ..Term::of(scale)
    });
    prop::collection::vec(term, 1..4).prop_map(Unit::from_terms)
}

fn in_identifiers(unit: &Unit) -> String {
    let name = |term: &Term| converter().registry().uid_name(term.scale().unwrap());
    let power = |term| format!("\"{}\"^{}", name(term), term.exponent);
    unit.terms.iter().map(power).collect::<Vec<_>>().join("·")
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_printed_unit_has_one_reading(unit in any_product()) {
        let printed = spell::explicit(converter().reader(), &unit);
        let exact = in_identifiers(&unit);
        let convert = |from| converter().answer(&Request::conversion("7", from, &exact));
        prop_assume!(convert(&exact).is_ok());
        let read_back = convert(&printed).map(|answer| answer.token.in_full());
        prop_assert_eq!(read_back.ok(), Some("7".into()), "{}", printed);
    }

    #[test]
    fn a_printed_offer_has_one_reading(
        value in select(&["3", "1,500", "1/4", "1 / 4", "2π", "300 K +", "3 ± 0.1", "±2"][..]),
        from in select(DOUBTFUL_UNITS),
        to in select(DOUBTFUL_UNITS),
    ) {
        let refusal = converter().evaluate(&format!("{value} {from} to {to}"), None).err();
        for offer in refusal.into_iter().flat_map(|refusal| refusal.suggestions) {
            let taken = match &offer.line {
                Some(line) => converter().evaluate(line, None),
                None => converter().answer(&offer.request),
            };
            let taken = taken.as_ref().map(shown).ok();
            prop_assert_eq!(taken, Some(shown(&offer.answer)), "{:?}", offer.request);
        }
    }
}

#[test]
fn two_units_of_one_name_are_both_offered_unless_they_agree() {
    let converter_with = |second: &str| {
        let mut folder = small_registry("abc", &["a c 2", second]);
        for unit in ["local_a", "local_b"] {
            folder = with_field(&folder, unit, Field::Name, Value::text("cubit"));
            folder = with_field(&folder, unit, Field::Symbol, Value::text("cbt"));
        }
        Version::new(folder).converter
    };
    let (differing, agreeing) = (converter_with("b c 7"), converter_with("b c 2"));
    for line in ["1 cbt to c", "1 cubit to c"] {
        let refusal = differing.evaluate(line, None).unwrap_err();
        assert_eq!(offered(&refusal), ["2 c", "7 c"]);
        for offer in &refusal.suggestions {
            let taken = differing
                .evaluate(offer.line.as_ref().unwrap(), None)
                .unwrap();
            assert_eq!(shown(&taken), shown(&offer.answer));
        }
        assert_eq!(shown(&agreeing.evaluate(line, None).unwrap()), "2 c");
    }
}
