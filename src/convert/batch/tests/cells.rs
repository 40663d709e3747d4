//! Single cells: their numbers, their units, and what is written beside them.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::number::DecimalSign;
use crate::testing::seeded;

fn kelvins() -> Job {
    job("t", "°C", "K")
}

#[test]
fn the_dialect_and_the_other_columns_are_kept() {
    kelvins().writes(
        "id,t\n\"a,\n\"\"b\",1.5",
        "id,t,t (K)\n\"a,\n\"\"b\",1.5,274.65",
        &[],
    );
    kelvins().writes(
        "Log;;\r\n\r\nid;T;x\r\n1;1,5;y\r\n;;\r\n2;1,234\r\n",
        "Log;;\r\n\r\nid;T;x;T (K)\r\n1;1,5;y;274,65\r\n;;\r\n2;1,234;;274,384\r\n",
        &[],
    );
    kelvins().writes(
        "\u{feff}t\tid\n 20.0(5) \t1\n",
        "\u{feff}t\tid\tt (K)\n 20.0(5) \t1\t293.2 ± 0.5\n",
        &[],
    );
    kelvins().writes("t\n1,5\n", "t;t (K)\n1,5;274,65\n", &[]);
}

#[test]
fn missing_values_stay_missing_and_no_row_is_dropped() {
    kelvins().writes(
        "a,t\n1,\n2,NaN\n3,-1.0E31\n4,oops\n\"5,0\n6,1,5\n7,0\n",
        "a,t,t (K)\n1,,\n2,NaN,NaN\n3,-1.0E31,-1.0E31\n4,oops,\n\"5,0,273.15\n6,1,,5\n7,0,273.15\n",
        &[5, 7],
    );
    let summary = kelvins().run("t\n1\n\n2\n\n").unwrap().summary;
    assert_eq!((summary.converted, summary.missing), (2, 1));
}

#[test]
fn overloads_and_errors_are_missing_and_are_counted() {
    let cells = [
        "+9.90000000E+37",
        "-9.9e37",
        "9.91E37",
        "9.900000302E+37",
        "inf",
        "-INF",
        "#DIV/0!",
        "#VALUE!",
    ];
    for to in ["V", "mV", "dBV"] {
        let ran = job("v", "V", to)
            .run(format!("v\n{}\n", cells.join("\n")))
            .unwrap();
        assert_eq!(
            (
                ran.summary.missing,
                ran.summary.faulty,
                ran.results.concat()
            ),
            (8, 8, String::new())
        );
    }
    job("v", "V", "kV").gives("v\n9.8e37\n", &["9.8e34"]);
}

#[test]
fn a_doubtful_cell_is_reported_and_not_guessed_at() {
    kelvins().writes(
        "a;t\n1;2.5\n2;1,234\n3;(3.25)\n",
        "a;t;t (K)\n1;2.5;275.65\n2;1,234;\n3;(3.25);\n",
        &[3, 4],
    );
    let bad_rows = |job: Job, input| job.run(input).unwrap().bad_rows;
    assert_eq!(bad_rows(job("t", "m", "mm"), "a,t\n1,-1e28\n"), [2]);
    assert_eq!(
        bad_rows(job("t", "deg360", "deg"), "a,t\n1,400\n2,360\n3,0\n"),
        [2, 3]
    );
    assert_eq!(
        bad_rows(
            job("t", "m", "cm"),
            "a,t\n1,0x1F\n2,3x10\n3,2*4\n4,<0.5\n5,2x10^3\n"
        ),
        [2, 3, 4, 5]
    );
    assert_eq!(bad_rows(job("1", "°F", "°C"), "7O.5\n32\noops\n"), [1, 3]);
}

#[test]
fn a_point_below_absolute_zero_is_a_bad_cell() {
    kelvins().writes(
        "t\n-273.15\n-273.16\n-1e3\n",
        "t,t (K)\n-273.15,0\n-273.16,\n-1e3,\n",
        &[3, 4],
    );
    job("t", "Δ°C", "K").gives("t\n-500\n", &["-500"]);
}

#[test]
fn the_decimal_sign_is_settled_by_numbers_or_asked_for() {
    let millivolts = job("v", "V", "mV");
    millivolts.gives("a\tv\n0,5\t1,234\n", &["1234"]);
    millivolts.gives("a\tv\n120.5\t1,234\n", &["1234000"]);
    millivolts.gives("a\tv\n1\t1.234\n2\t1.235\n", &["1234", "1235"]);
    millivolts.gives("a;v\n1;1.234,5\n2;2.000\n", &["1234500", "2000000"]);
    for input in [
        "at\tv\n9.15\t1,234\n9.45\t1,235\n",
        "on\tv\n28.02\t1,234\n",
        "at\tv\n10:30:00.5\t1,234\n",
        "a;v\n0,5;1.020\n",
        "v\n999\n1.001\n",
        "v\n1,234\n",
    ] {
        millivolts.refuses(input, "nothing in the table says which");
    }
    let given = |decimal_sign| {
        job("v", "V", "mV").with(TableOptions {
            decimal_sign,
            ..TableOptions::default()
        })
    };
    given(DecimalSign::Comma).gives("v\n1,234\n1.001\n", &["1234", "1001000"]);
    given(DecimalSign::Point).gives("v\n1,234\n1.001\n", &["1234000", "1001"]);
}

#[test]
fn the_table_may_state_the_unit() {
    for heading in [
        "U (mV)",
        "U [mV]",
        "U(mV)",
        "\"U, mV (S/N 7)\"",
        "U/mV",
        "U / mV",
        "U in mV",
        "U_mV",
        "U mV",
        "U (V) (mV)",
    ] {
        job("2", "", "V").gives(format!("n,{heading}\n1,250\n"), &["0.25"]);
    }
    job("U", "", "V").writes(
        "n,U\n,[mV]\n1,250\n",
        "n,U,U (V)\n,[mV],V\n1,250,0.25\n",
        &[],
    );
    job("U", "", "V").gives("n,U\n1,2 V\n2,250mV\n", &["2", "0.25"]);
    job("U", "V", "mV").gives("U,Unit\n2,V\n250,mV\n3,steady\n", &["2000", "250", "3000"]);
    job("2", "V", "mV").gives("1 2.5 V\n2 250 mV\n", &["2500", "250"]);
    job("dT", "Δ°C", "K").gives("dT (°C)\n5\n9 °F\n", &["5", "5"]);
    assert_eq!(
        job("U", "", "V")
            .run("U\n2 V\n250\n3 kg\n")
            .unwrap()
            .bad_rows,
        [3, 4]
    );
    job("2", "", "mA").refuses("n,Channel A\n1,2\n", "does not say what unit");
    job("2", "", "L").refuses("n,fuel (gal)\n1,2\n", "more than one way");
}

#[test]
fn a_contradiction_is_refused_or_else_warned_of() {
    job("2", "°F", "K").refuses("n,T (°C)\n1,2\n", "is in °C, not in °F");
    job("2", "°F", "K").refuses("n,T (C)\n1,2\n", "is in C, not in °F");
    job("2", "V", "kV").refuses("time,U\nms,mV\n1,2\n", "row of units says");
    job("2", "", "kV").refuses("time,U (V)\nms,mV\n1,2\n", "is in V, not in mV");
    job("2", "°C", "K").gives("n,T (C)\n1,2\n", &["275.15"]);
    job("2", "gal_US", "L").gives("n,fuel (gal)\n1,1\n", &["3.785411784"]);
    for (heading, from, to) in [("Temp (A)", "°C", "K"), ("t_min", "s", "ms")] {
        assert_eq!(
            job("2", from, to)
                .run(format!("n,{heading}\n1,2\n"))
                .unwrap()
                .warnings
                .len(),
            1
        );
    }
}

#[test]
fn a_power_of_ten_in_a_heading_agrees_with_its_prefix() {
    for heading in ["p (10^3 Pa)", "p/10³ Pa", "p (×10³ Pa)", "p [1e3 Pa]"] {
        let table = format!("n,{heading}\n1,250\n");
        job("2", "kPa", "bar").gives(&table, &["2.5"]);
        job("2", "hPa", "bar").refuses(&table, "not in hPa");
    }
}

#[test]
fn a_factor_apart_from_the_heading_s_unit_brings_a_warning() {
    for heading in [
        "p x1000 (Pa)",
        "10^3 p (Pa)",
        "p ×10⁻³ (Pa)",
        "p (Pa) (x0.1)",
        "p x 1000 (Pa)",
        "p*10 (Pa)",
        "p/100 (Pa)",
    ] {
        job("2", "", "kPa").warns(format!("n,{heading}\n1,2\n"), &["0.002"], "not applied");
    }
    for heading in ["p (Pa x1000)", "p (1000 Pa)"] {
        job("2", "Pa", "kPa").warns(format!("n,{heading}\n1,2\n"), &["0.002"], "factor 1000");
    }
    for heading in [
        "x1 (Pa)",
        "Port X10 (Pa)",
        "Max 100 (Pa)",
        "p (10 V) (Pa)",
        "p/100 km (Pa)",
    ] {
        job("2", "", "kPa").gives(format!("n,{heading}\n1,2\n"), &["0.002"]);
    }
}

#[test]
fn a_heading_that_says_gauge_is_not_taken_for_absolute() {
    for heading in ["Gauge pressure (bar)", "p (bar) gauge"] {
        let table = format!("n,{heading}\n1,2\n");
        job("2", "", "kPa(a)").refuses(&table, "is in bar gauge, not in bar");
        job("2", "bar", "kPa(a)").warns(&table, &["200"], "is in bar gauge");
        job("2", "barg", "kPa(g)").gives(&table, &["200"]);
        job("2", "", "kPa").gives(&table, &["200"]);
    }
    let absolute = "n,Absolute pressure G (bar)\n1,2\n";
    job("2", "", "kPa(a)").gives(absolute, &["200"]);
    job("2", "barg", "kPa(g)").warns(absolute, &["200"], "is in bar absolute");
    job("2", "barg", "kPa(g)").gives("n,Pressure (bar)\n1,2\n", &["200"]);
}

#[test]
fn a_merged_heading_speaks_of_each_column_s_unit() {
    let under = |heading: &str| format!("n,{heading},\n,Ref,DUT\n1,0,2\n2,0,3\n");
    job("DUT", "", "mV").gives(under("Voltage (V)"), &["2000", "3000"]);
    job("DUT", "kV", "mV").refuses(under("Voltage (V)"), "is in V, not in kV");
    job("DUT", "", "kPa(a)").refuses(under("Gauge pressure (bar)"), "is in bar gauge");
    job("DUT", "V", "mV").warns(under("Voltage x1000"), &["2000", "3000"], "not applied");
    job("2", "V", "mV").gives("Range,Automatic (kV)\nn,u\n1,2\n2,3\n", &["2000", "3000"]);
}

#[test]
fn a_heading_s_brackets_may_be_of_full_width() {
    job("2", "", "°F").gives("n,温度（℃）\n1,100\n", &["212"]);
    job("2", "V", "kV").refuses("n,電圧［mV］\n1,2\n", "is in mV, not in V");
}

#[test]
fn a_question_about_a_heading_s_last_unit_is_not_settled_by_an_earlier_one() {
    for (heading, to, question) in [
        ("T (°C) (K)", "°C", "K to °C needs an aspect"),
        ("T [°C] (K)", "°F", "K to °F needs an aspect"),
        ("T/°C (K)", "°C", "K to °C needs an aspect"),
        ("V (L) (gal)", "L", "more than one way"),
    ] {
        job("2", "", to).refuses(format!("n,{heading}\n1,300\n"), question);
    }
    job("2", "", "°C").gives("n,T (K) (degF)\n1,212\n", &["100"]);
    job("2", "", "K").gives("n,T (°C) (raw)\n1,20\n", &["293.15"]);
    job("2", "K<temperature>", "°C").gives("n,T (°C) (K)\n1,300\n", &["26.85"]);
}

#[test]
fn units_of_one_size_agree_for_differences_but_not_for_points() {
    job("2", "°C", "°C").refuses("n,T (K)\n1,300\n", "is in K, not in °C");
    job("2", "°F", "°F").refuses("n,T (°R)\n1,500\n", "is in °R, not in °F");
    job("2", "", "°C").refuses("time,T (°C)\nms,K\n1,300\n", "is in K, not in °C");
    job("2", "Δ°C", "Δ°F").gives("n,dT (K)\n1,5\n", &["9"]);
}

#[test]
fn several_columns_are_converted_in_one_run() {
    let both = Job {
        columns: vec![["p", "", "kPa"], ["1", "°C", "K"]],
        ..kelvins()
    };
    both.writes(
        "t,p (hPa)\n1,1000\n2,x\n",
        "t,p (hPa),p (hPa) (kPa),t (K)\n1,1000,100,274.15\n2,x,,275.15\n",
        &[3],
    );
}

#[test]
fn the_encoding_is_kept() {
    let utf16 = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let output = |input: &[u8]| job("t", "°F", "°C").run(input).unwrap().output;
    assert_eq!(
        output(&utf16("\u{feff}é\tt\n1\t212\n")),
        utf16("\u{feff}é\tt\tt (degC)\n1\t212\t100\n")
    );
    assert_eq!(
        output(b"\xe9,t \xb0F\n1,212\n"),
        b"\xe9,t \xb0F,t \xb0F (degC)\n1,212,100\n"
    );
}

#[test]
fn text_is_parted_as_its_format_promises() {
    let written = |format, input| {
        Job {
            format,
            ..kelvins()
        }
        .run(input)
        .unwrap()
        .text()
    };
    assert_eq!(
        written(TableFormat::Tsv, "id,t\n\"a,b\",1\n"),
        "id\tt\tt (K)\na,b\t1\t274.15\n"
    );
    assert_eq!(
        written(TableFormat::Csv, "Run 7, cold\n# n t\n 1   2\n"),
        "\"Run 7, cold\"\nn,t,t (K)\n1,2,275.15\n"
    );
    assert_eq!(
        written(TableFormat::Csv, "n\tt\n1\t2,5\n"),
        "n;t;t (K)\n1;2,5;275,65\n"
    );
}

#[test]
fn times_and_levels_convert_in_batches() {
    job("t", "microseconds since 2014-01-01", "UTC")
        .gives("n,t\n1,1500000\n", &["2014-01-01T00:00:01.5"]);
    job("t", "UTC", "d since 2014-01-01").gives("name,t\na,2014-01-03\n", &["2"]);
    job("stone", "Mohs_mineral", "Mohs").gives("name;stone\na;talc\nb;quartz\n", &["1", "7"]);
}

#[test]
fn rows_may_straddle_reads() {
    let (input, output) = (
        "\"a\r\nb\",1\r\n".repeat(60_000),
        "\"a\r\nb\",1,1000\r\n".repeat(60_000),
    );
    let ran = job("t", "km", "m").run(format!("n,t\r\n{input}")).unwrap();
    assert!(ran.bad_rows.is_empty() && ran.text() == format!("n,t,t (m)\r\n{output}"));
}

#[test]
fn logarithms_pi_and_wraps_have_their_known_digits() {
    // The digits of log 2, √10 and π are those that mpmath gives.
    job("x", "mW", "dBm").gives("x\n2\n1\n1000\n", &["3.01029995663981", "0", "30"]);
    job("x", "dBm", "mW").gives("x\n5\n-30\n0\n", &["3.16227766016838", "0.001", "1"]);
    job("x", "deg", "rad").gives("x\n180\n0\n", &["3.14159265358979", "0"]);
    job("x", "deg360", "deg180").gives(
        "x\n270.5\n180\n179.9\n0\n",
        &["-89.5", "-180", "179.9", "0"],
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn quick_arithmetic_gives_the_digits_of_exact_arithmetic(
        value in "[-+]?[0-9]{1,3}(\\.[0-9]{0,2})?|-?[0-9]{1,12}(\\.[0-9]{0,18})?(e-?[12]?[0-9])?",
        digits in 1usize..20,
        (from, to) in select(&[
            ("°F", "°C"), ("psi", "Pa"), ("m", "km"), ("dBm", "mW"), ("W", "dBm"), ("dBu", "V"),
            ("deg", "rad"), ("Np", "dB"), ("deg360", "deg180"), ("mW", "dBm"),
        ][..]),
    ) {
        let style = Style::digits(digits);
        let ran = Job { style, ..job("t", from, to) }.run(format!("n,t\n0.5,{value}")).unwrap();
        let exact = Version::builtin().converter.answer(&Request::conversion(&value, from, to));
        let sound = exact.ok().filter(|exact| !exact.plan.notes.has_warning());
        let due = sound.map(|exact| exact.token.render(style).text).unwrap_or_default();
        prop_assert_eq!(ran.results, [due]);
    }

    #[test]
    fn any_table_keeps_its_lines(body in "[0-9,;\"\\n\\r\\t .é#(t-]{0,60}", column in select(&["t", "1", "2"][..])) {
        let input = format!("n,t\n{body}");
        let lines = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'\n').count();
        if let Ok(ran) = job(column, "m", "ft").run(&input) {
            prop_assert_eq!(lines(&ran.output), lines(input.as_bytes()));
        }
    }
}
