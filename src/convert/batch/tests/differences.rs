//! Columns of differences. A rise of 5 °C is one of 9 °F, and 5 °C is 41 °F.

use super::job;

fn five(heading: &str) -> String {
    format!("n,{heading}\n1,5\n")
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
        "Coil ΔT at full load (°C)",
        "Temp Δ (°C)",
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
    let among_points = points.run("n,T\n1,100\n2,5 Δ°C\n").unwrap();
    assert_eq!(among_points.results, ["212", ""]);
    assert_eq!(among_points.bad_rows, [3]);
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
        "TempError2 (°C)",
        "UUT - Ref (°C)",
        "± (°C)",
        "MU (°C)",
        "T1-T2 (°C)",
        "TC1 – TC2 (°C)",
        "Tout-Tin (°C)",
        "t − t_90 (°C)",
        "Temp1 - Temp2 (°C)",
        "Reading - Nominal (°C)",
        "Reference-Indicated (°C)",
        "Supply minus return (°C)",
        "Self-heating (°C)",
        "Fehlergrenze (°C)",
        "Ecart (°C)",
        "Homogénéité (°C)",
        "器差 (℃)",
        "Tdiff (°C)",
        "dTemp (°C)",
        "DT (°C)",
        "Temp drop (°C)",
        "RMSE (°C)",
    ] {
        job("2", "", "°F").refuses(five(heading), "suggests differences");
        job("2", "Δ°C", "°F").gives(five(heading), &["9"]);
        job("2", "°C", "°F").warns(five(heading), &["41"], "suggests differences");
    }
}

#[test]
fn other_headings_and_plain_factors_raise_no_question() {
    for heading in [
        "At sunrise (°C)",
        "Corrected (°C)",
        "Dev1 (°C)",
        "Std (°C)",
        "T ± u (°C)",
        "Heating plate (°C)",
        "Winding U (°C)",
        "U-tube (°C)",
        "T-type (°C)",
        "Temp-Top (°C)",
        "Tank - T1 (°C)",
        "TC-1 (°C)",
        "Bath - Reference (°C)",
        "Δωμάτιο (°C)",
        "Td (°C)",
    ] {
        job("2", "", "°F").gives(five(heading), &["41"]);
    }
    job("2", "", "mV").gives(five("Error (V)"), &["5000"]);
    job("2", "", "V").gives("n,U (dBV)\n1,20\n", &["10"]);
}

#[test]
fn cells_in_other_units_raise_the_question_though_the_first_does_not() {
    let mixed = "n,Error\n1,5 °C\n2,9 °F\n";
    job("2", "", "°C").refuses(mixed, "suggests differences");
    job("2", "Δ°C", "°C").gives(mixed, &["5", "5"]);
    job("2", "", "K").refuses("n,Error,Unit\n1,5,K\n2,5,°C\n", "suggests differences");
    job("2", "", "mK").gives("n,Error\n1,5 K\n2,5 mK\n", &["5000", "5"]);
}

#[test]
fn a_target_of_differences_answers_the_question() {
    job("2", "", "Δ°F").gives(five("Error (°C)"), &["9"]);
}

#[test]
fn a_heading_may_take_several_rows() {
    let table = "Pt,Reference,Error\n,reading,of UUT\n,°C,°C\n1,100,0.05\n2,0,0.1\n";
    job("3", "", "°F").refuses(table, "suggests differences");
    job("2", "", "°F").gives(table, &["212", "32"]);
    let logged = "RECORD,AirT_Avg,AirT_Std\nRN,Deg C,Deg C\n1,100,0.12\n";
    job("3", "", "°F").refuses(logged, "suggests differences");
}

#[test]
fn differences_of_levels_bring_a_warning() {
    for heading in ["ΔP (dBm)", "Error (dBm)"] {
        job("2", "", "dBW").warns(five(heading), &["-25"], "suggests differences");
    }
}

#[test]
fn a_unit_of_differences_under_a_heading_of_points_brings_a_warning() {
    let ran = job("2", "Δ°C", "°F").run(five("Reference (°C)")).unwrap();
    assert_eq!(ran.results, ["9"]);
    assert!(ran.warnings[0].contains("is converted as differences"));
    job("2", "Δ°C", "°F").gives(five("x"), &["9"]);
}

#[test]
fn a_tolerance_is_converted_as_a_difference() {
    let table = "n,T,Limit\n1,20,±0.5 °C\n2,30,+/-1 °C\n";
    job("3", "", "°F").gives(table, &["±0.9", "±1.8"]);
    job("3", "", "mV").gives("n;U;Limit (V)\n1;2,5;± 0,0015\n", &["±1,5"]);
    let among_points = job("2", "°C", "°F").run("n,T\n1,20\n2,±0.5\n3,100\n");
    assert_eq!(among_points.unwrap().results, ["68", "", "212"]);
}

#[test]
fn a_delta_of_another_quantity_settles_nothing() {
    for heading in [
        "Temp at Δp max (°C)",
        "T_out @ ΔT=1 K (°C)",
        "T (Δt = 5 s) (°C)",
        "Temp Δp max (°C)",
        "T after delta T test (°C)",
    ] {
        job("2", "", "°F").refuses(five(heading), "suggests differences");
        job("2", "°C", "°F").warns(five(heading), &["41"], "suggests differences");
    }
}

#[test]
fn a_merged_heading_stands_over_each_of_its_columns() {
    for table in [
        "n,Reference,Error,\n,(°C),As found (°C),As left (°C)\n1,100,0.2,0.5\n2,0,0.1,0.3\n",
        "n,Reference,Error,\n,mean,As found,As left\n,°C,°C,°C\n1,100,0.2,0.5\n2,0,0.1,0.3\n",
    ] {
        job("4", "", "°F").refuses(table, "suggests differences");
        job("2", "°C", "°F").gives(table, &["212", "32"]);
    }
    let across = "Error (°C),,\nCh1,Ch2,Ch3\n0.1,5,0.1\n";
    job("2", "°C", "°F").warns(across, &["41"], "suggests differences");
    job("2", "", "°F").gives("Error report,\nn,T (°C)\n1,100\n", &["212"]);
}

#[test]
fn one_cell_with_a_unit_does_not_speak_for_the_bare_ones() {
    job("2", "", "°C").gives("n,ΔT (K)\n1,5\n2,9 °F\n", &["5", "5"]);
    job("2", "", "°F").refuses("n,T (K)\n1,300\n2,20 °C\n", "K to °F needs an aspect");
}
