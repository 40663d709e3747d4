//! Columns of differences. A rise of 5 °C is one of 9 °F, and 5 °C is 41 °F.

use super::job;

fn five(heading: &str) -> String {
    format!("n,{heading}\n1,5\n")
}

#[track_caller]
fn warns(from: &'static str, to: &'static str, heading: &str) -> Vec<String> {
    let ran = job("2", from, to).run(five(heading)).unwrap();
    assert!(
        matches!(&ran.warnings[..], [only] if only.contains("suggests differences")),
        "{ran:?}"
    );
    ran.results
}

#[test]
fn a_delta_makes_the_table_s_unit_one_of_differences() {
    for heading in [
        "ΔT (°C)",
        "∆T (°C)",
        "Δθ/°C",
        "dT [°C]",
        "delta_T [°C]",
        "T (Δ°C)",
        "ΔT (K)",
    ] {
        job("2", "", "°F").gives(five(heading), &["9"]);
    }
    job("2", "", "°C").gives(five("ΔT (mK)"), &["0.005"]);
    job("2", "", "Pa").gives(five("Δp (kPa)"), &["5000"]);
    job("2", "", "°C").gives("n,ΔT\n1,5 °C\n2,9 °F\n3,5 K\n", &["5", "5", "5"]);
    job("2", "", "K").gives("n,ΔT\n1,5 K\n2,9 °F\n", &["5", "5"]);
}

#[test]
fn a_delta_contradicts_a_unit_of_points() {
    let points = job("2", "°C", "°F");
    for heading in ["ΔT", "ΔT (°C)", "T (Δ°C)"] {
        points.refuses(five(heading), "is in Δ°C, not in °C");
    }
    points.refuses(five("T (delta_degC)"), "is in delta_degC, not in °C");
    points.refuses("time,T\ns,Δ°C\n1,5\n", "is in Δ°C, not in °C");
    points.gives("n,T\n1,5 Δ°C\n", &["9"]);
    job("2", "Δ°C", "°F").gives(five("ΔT (°C)"), &["9"]);
    job("2", "°C", "°C").gives(five("ΔT (°C)"), &["5"]);
}

#[test]
fn a_word_for_differences_is_asked_about_unless_the_user_names_the_unit() {
    for heading in [
        "Error (°C)",
        "Temp rise (°C)",
        "Std dev (°C)",
        "Residuals [°C]",
        "U (°C)",
        "u(T) / °C",
        "Messabweichung in °C",
        "T after correction (°C)",
    ] {
        job("2", "", "°F").refuses(five(heading), "suggests differences");
        job("2", "Δ°C", "°F").gives(five(heading), &["9"]);
        assert_eq!(warns("°C", "°F", heading), ["41"]);
    }
}

#[test]
fn other_headings_and_plain_factors_raise_no_question() {
    for heading in [
        "At sunrise (°C)",
        "Corrected (°C)",
        "Dev1 (°C)",
        "Δωμάτιο (°C)",
    ] {
        job("2", "", "°F").gives(five(heading), &["41"]);
    }
    job("2", "", "mV").gives(five("Error (V)"), &["5000"]);
    job("2", "", "V").gives("n,U (dBV)\n1,20\n", &["10"]);
}

#[test]
fn a_delta_before_a_level_brings_a_warning() {
    assert_eq!(warns("", "dBW", "ΔP (dBm)"), ["-25"]);
}
