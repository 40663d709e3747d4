//! Files in the shapes that instruments write. In each, the readings are 1.5 V and 2.5 V.

use super::*;
use crate::store::table::{Delimiter, RowChoice};

const READINGS: &[&str] = &["1500", "2500"];

fn millivolts(column: &'static str) -> Job {
    job(column, "V", "mV")
}

/// By each of the column's names.
#[track_caller]
fn is_found(input: &str, names: &[&'static str]) {
    for name in names {
        millivolts(name).gives(input, READINGS);
    }
}

#[test]
fn a_source_meter_has_keys_before_its_buffer() {
    let keys = "Style,Standard,,\nAppend Mode,1,,\nCapacity,100000,,\nCount,2,,\nReading,3,,\n";
    is_found(
        &format!(
            "{keys}Reading,Unit,Digits,Time\n+1.5E+00,Volt DC,5.5,10:00:01\n+2.5E+00,Volt DC,5.5,10:00:02\n"
        ),
        &["1", "Reading"],
    );
}

#[test]
fn oscilloscopes_have_settings_above_or_beside_their_samples() {
    is_found(
        "Model,X1\nFirmware,4.3\n\nUnits,V,V\nScale,0.5,0.5\nOffset,0,0\nPosition,1,2\nLabel,,\nTIME,CH1,CH2\n-1e-3,9,1.5\n0e0,9,2.5\n",
        &["3", "ch2"],
    );
    is_found(
        "X,CH1,Start,Increment,\nSequence,Volt,-6.0e-03,1.0e-05\n0,1.5e+00,\n1,2.5e+00,\n",
        &["2", "CH1"],
    );
    is_found("Record Length,2,,-0.005,1.5,\n,,,-0.004,2.5,\n", &["5"]);
    let beside = "Record Length,4,,0.1,1,\nSource,CH1,,0.2,2,\n,,,0.3,3,\nUnits,V,,0.4,4,\n,,,0.5,5,\n,,,0.6,6,\n,,,0.7,7,\n";
    job("5", "kV", "kV").gives(beside, &["1", "2", "3", "4", "5", "6", "7"]);
    let numbered = "x-axis,1,2\nsecond,Volt,Volt\n0.1,1.5,9\n0.2,2.5,9\n";
    is_found(numbered, &["#2"]);
    millivolts("2").refuses(numbered, "also the heading of column 3");
}

#[test]
fn network_analysers_have_comments_and_end_marks() {
    is_found(
        "!CSV A.01\n!Date: Monday, May 20, 2019\n\nBEGIN CH1\nFreq(Hz),A(V),B(V)\n1000,1.5,9\n2000,2.5,9\nEND\n\n",
        &["2", "A"],
    );
    is_found(
        "! 1-port\n# Hz S RI R 50\n! freq re im\n1e6 1.5 9\n2e6 2.5 9\n",
        &["2", "re"],
    );
    is_found(
        "# Version 1.00\n#\nfreq[Hz];re:Trc1;im:Trc1;\n1,0E6;1,5E0;9,0;\n2,0E6;2,5E0;9,0;\n",
        &["2", "re"],
    );
}

#[test]
fn loggers_have_titles_and_further_rows_under_the_header() {
    let logger = "\"TOA5\",\"site\",\"box\",\"2\",\"os\"\n\"TIMESTAMP\",\"RECORD\",\"Batt\",\"Air\"\n\"TS\",\"RN\",\"Volts\",\"Deg C\"\n\"\",\"\",\"Min\",\"Avg\"\n\"2026-01-01 00:00:00\",0,1.5,20\n\"2026-01-01 01:00:00\",1,2.5,\"NAN\"\n";
    is_found(logger, &["3", "batt"]);
    job("Air", "", "K").gives(logger, &["293.15", "NAN"]);
    is_found(
        "\"Plot Title: 2\"\n\"#\",\"Date Time, GMT-05:00\",\"Volt, V (S/N 1)\",\"Stopped\"\n1,05/20/19 10:00:00 AM,1.5,\n2,05/20/19 11:00:00 AM,2.5,Logged\n",
        &["3", "Volt"],
    );
    is_found(
        "Channel,Range\n101,10\n102,10\n103,10\nScan,Time,101 (VDC)\n1,10:00:00,1.5\n2,10:00:01,2.5\n",
        &["3"],
    );
    is_found(
        "#YY MM U\n#yr mo V\n2026 01 1.5\n2026 02 2.5\n",
        &["3", "U"],
    );
}

#[test]
fn labview_repeats_its_header_for_each_segment() {
    let segment = |value| {
        format!(
            "\t\nChannels\t2\t\t\nSamples\t1\t1\t\nY_Unit_Label\tVolts\tVolts\t\nX0\t0.0\t0.0\t\nDelta_X\t0.5\t0.5\t\n***End_of_Header***\t\t\t\nX_Value\tVoltage\tVoltage_0\tComment\n\t{value}\t9.5\n"
        )
    };
    is_found(
        &format!(
            "LabVIEW Measurement\t\nWriter_Version\t2\n***End_of_Header***\t\n{}{}",
            segment("1.5"),
            segment("2.5")
        ),
        &["2", "Voltage"],
    );
}

#[test]
fn a_preamble_may_be_of_any_length() {
    for line in ["# a note\n", "Gain,12\n", "Step 7 of the plan\n"] {
        is_found(
            &format!("{}n,u\n1,1.5\n2,2.5\n", line.repeat(20_000)),
            &["2", "u"],
        );
    }
}

#[test]
fn totals_and_footers_are_copied_without_a_result() {
    for footer in [
        "Total,4\n",
        "Mean,2\nMin,1.5\nMax,2.5\n",
        "\nOperator,Bob\nSamples,2\n",
        "Checksum,77\n",
        "-----\n,4\n",
        "2 rows exported\n",
        "\nStatistic,Value\nMean,2\nStd. dev.,0.7\n",
    ] {
        is_found(&format!("n,u\n1,1.5\n2,2.5\n{footer}"), &["2", "u"]);
    }
    is_found("name,u\na,1.5\nb,2.5\nTotal,4\nMax,2.5\n", &["2", "u"]);
    is_found("u\n1.5\n2.5\nEND\n", &["1", "u"]);
    is_found("limit,u\nmin,1.5\nmax,2.5\n", &["2", "u"]);
    is_found("id,u\nblank,1.5\n2,2.5\n", &["u"]);
    is_found("id,u\n#1,1.5\n#2,2.5\n", &["2", "u"]);
}

#[test]
fn runs_of_spaces_part_columns() {
    is_found(
        "Time (s)  Cell voltage (V)\n   1       1.5\n   2       2.5\n",
        &["2", "cell"],
    );
    is_found(
        "when u\n2026-01-01 10:00:00 1,5\n2026-01-01 10:00:01 2,5\n",
        &["3", "u"],
    );
    is_found(
        "name      u\n--------  ---\nCell one  1.5\nCell two  2.5\n",
        &["2", "u"],
    );
    job("2", "hPa", "kPa").writes(
        "rh p\n45 998\n46 x\n47\n48 997\n",
        "rh p p(kPa)\n45 998 99.8\n46 x NaN\n47 NaN NaN\n48 997 99.7\n",
        &[3, 4],
    );
    job("1", "hPa", "kPa").gives("p\n1 100\n1 200\n", &["110", "120"]);
    job("1", "hPa", "kPa").refuses("45 998\n46 997\n", "may be one number");
    job("1", "hPa", "kPa")
        .with(TableOptions {
            delimiter: Some(Delimiter::Spaces),
            ..TableOptions::default()
        })
        .gives("45 998\n", &["4.5"]);
}

#[test]
fn results_land_under_their_own_heading() {
    millivolts("u").writes("n,u\n1,1.5,,\n", "n,u,u (mV)\n1,1.5,1500,,\n", &[]);
    millivolts("u").writes("n,u,\n1,1.5\n", "n,u,,u (mV)\n1,1.5,,1500\n", &[]);
    millivolts("3").writes(
        "\"a,1\"(x),5\" pipe,\"u\n1,2,1.5\n",
        "\"a,1\"(x),5\" pipe,\"u,\"\"\"u (mV)\"\n1,2,1.5,1500\n",
        &[],
    );
    millivolts("2").writes(
        "n,u\n1,1,5\n2,2,5\n",
        "n,u,u (mV)\n1,1,,5\n2,2,,5\n",
        &[2, 3],
    );
}

#[test]
fn a_column_is_chosen_by_number_heading_or_start() {
    is_found("n,u\n2,1.5\n3,2.5\n", &["2"]);
    is_found("Time,T (V),Temp\n1,1.5,9\n2,2.5,9\n", &["T"]);
    is_found("2019,2020\n9,1.5\n9,2.5\n", &["2020"]);
    is_found("Rig,A\nPoints,2\n0.1,1.5\n0.2,2.5\n", &["2"]);
    millivolts("Vo").refuses("Volt 1,Volt 2\n1,2\n", "several headings start with “Vo”");
    millivolts("t").refuses("time,u\n1,2\n", "there is no column");
    millivolts("u").refuses("u,u\n1,2\n", "several columns are called");
    millivolts("u").refuses("a,b\n1,2\n", "there is no column “u”; the columns are a, b");
    millivolts("Voltage").refuses(
        "Mode,Voltage\nRange,10\n\nn,u\n1,2\n2,3\n",
        "there is no column",
    );
}

#[test]
fn of_two_tables_one_is_converted_or_the_user_is_asked() {
    let both = "n,u\n1,1.5\n2,2.5\n\nn,i\n1,7\n2,8\n";
    is_found(both, &["u"]);
    assert_eq!(
        millivolts("u")
            .run(both)
            .unwrap()
            .summary
            .rows
            .rows(RowRole::OtherTable),
        [5..=7]
    );
    millivolts("2").refuses(both, "in row 5, or in row 1");
    let with_header = |row| {
        millivolts("2").with(TableOptions {
            header_row: RowChoice::from_number(Some(row)),
            ..TableOptions::default()
        })
    };
    with_header(1).gives(both, READINGS);
    with_header(5).gives(both, &["7000", "8000"]);
    with_header(0).writes("Rig,A\n1,1.5\n", "Rig,A\n1,1.5,1500\n", &[]);
    with_header(9).refuses(both, "there is no row 9");
}

#[test]
fn empty_cells_and_gaps_do_not_end_a_table() {
    is_found("u,note\n1.5,\n\n2.5,\n", &["1", "u"]);
    is_found("group,u\nA,1.5\n\n,2.5\n", &["2", "u"]);
    is_found("id,lot,u\n1,a,1.5\nx,b,2.5\n", &["3", "u"]);
    is_found("Title\nt\n1.5\n2.5\n", &["1", "t"]);
    millivolts("1").gives("u;flag\n1.5;\n;FAIL\n2.5;ok\n", &["1500", "", "2500"]);
    millivolts("1").gives(
        "u\tat\n1.5\t2026-01-01 10:00\n\t2026-01-01 11:00\n2.5\t2026-01-01 12:00\n",
        &["1500", "", "2500"],
    );
}

#[test]
fn titles_and_notes_are_neither_header_nor_units() {
    let written = |input| millivolts("2").run(input).unwrap().text();
    assert!(written("Step,0.5\n[Points]\nAngle,Counts\n1,2\n").contains("Counts (mV)"));
    assert!(written("!Made with care\n# GHz S RI R 50\n!f re im\n1 2 3\n").contains("re(mV)"));
    assert!(written("! f re im\n!; Port: one\n1 2 3\n").contains("re(mV)"));
}

#[test]
fn a_sign_may_stand_apart_from_its_number() {
    millivolts("3").gives("N  +  1.5 V\nN  -  2.5 V\n", &["1500", "-2500"]);
    millivolts("u").gives("n,u\n1,+ 1.5\n2,-  2.5\n", &["1500", "-2500"]);
    is_found("n note u\n1 - 1.5\n2 - 2.5\n", &["3", "u"]);
}

#[test]
fn among_spaces_a_unit_belongs_to_the_heading_above_it() {
    let aligned = "Index    Ch1   Ch2\n        [mV]   [V]\n    0   25.5   1.5\n";
    job("Ch1", "", "mV").gives(aligned, &["25.5"]);
    job("Ch2", "", "mV").gives(aligned, &["1500"]);
    job("Ch1", "", "mV").refuses(
        "Index Ch1 Ch2\n[mV] [V]\n0 25.5 1.5\n",
        "does not say what unit",
    );
}

#[test]
fn keys_before_a_table_without_a_header_are_no_data() {
    is_found(
        "XUNITS\tNANOMETERS\nYUNITS\tvolts\nFIRSTX\t8\nLASTX\t7\nNPOINTS\t2\nXYDATA\n8\t1.5\n7\t2.5\n",
        &["2"],
    );
    is_found(
        "Type;X;\nVersion;3.40;\nSpan;20.0;Hz\nStart;9.0;Hz\nStop;10.0;Hz\nValues;2;\n9;1.5;\n10;2.5;\n",
        &["2"],
    );
    millivolts("2").writes(
        "RBW,30\nX Units,Hz\nDATA\n1,1.5\n",
        "RBW,30\nX Units,Hz\nDATA\n1,1.5,1500\n",
        &[],
    );
}

#[test]
fn statistics_under_named_rows_are_no_data() {
    is_found(
        "name;u\na;1,5\nb;2,5\nMittelwert;2\nStandardabweichung;0,7\nAnzahl;2\n",
        &["2", "u"],
    );
    is_found("name,u\nBar 1,1.5\nBar 2,2.5\nx,2\ns,0.7\n", &["2", "u"]);
    is_found("name,u\na,1.5\nMean,1.5\nb,2.5\nMean,2.5\n", &["2", "u"]);
    is_found("axis,u\nx,1.5\ny,2.5\n", &["2", "u"]);
}

#[test]
fn cells_that_are_no_numbers_are_not_taken_for_a_header() {
    for (input, bad_rows) in [
        ("id,u\nA,<0.01\nB,n.d.\nC,1.5\n", &[2, 3][..]),
        ("id,u\nA,1 V\nB,3-4 V\nC,1.5 V\n", &[3]),
    ] {
        let ran = millivolts("2").run(input).unwrap();
        assert_eq!((&ran.bad_rows[..], ran.results.len()), (bad_rows, 3));
    }
    job("3", "mV", "V").refuses(
        "\"#\",\"Time\",\"U, V\",\"Event\"\n1,10:00,1.5,\n",
        "is in V",
    );
}

#[test]
fn a_unit_may_stand_before_its_value_or_change_with_the_block() {
    millivolts("u").gives("Unit,u\nV,1.5\nmV,2500\n", READINGS);
    is_found("n,u\ns,V\n1,1.5\n2,2.5\n\nn,u\ns,kV\n3,4\n", &["u"]);
    millivolts("u").refuses("n,u (x10^-3 V)\n1,2\n", "is in x10^-3 V");
    is_found("Name,ab\0\0\0\nn,u\n1,1.5\n2,2.5\n", &["2"]);
    is_found("day,u\nMon,1.5\nSubtotal,1.5\nTue,2.5\nTotal,4\n", &["2"]);
}

#[test]
fn a_balance_marks_its_overload_at_the_start_of_a_row() {
    job("2", "g", "mg").gives(
        "ST,+001.5 g\nUS,-002.5 g\nOL,+9999999E+19\n",
        &["1500", "-2500", ""],
    );
}

#[test]
fn a_name_that_only_resembles_a_total_is_data() {
    for [first, second] in [
        ["Start", "End"],
        ["Blank", "Std"],
        ["Nitrate", "Nitrogen total"],
    ] {
        is_found(&format!("name,u\n{first},1.5\n{second},2.5\n"), &["2", "u"]);
    }
}

#[test]
fn a_row_is_not_passed_over_for_its_date() {
    let april = b"1. April 2026;2\r\n";
    for march in [&b"3. M\xe4rz 2026;1\r\n"[..], b"3 mars 2026;1\r\n"] {
        let table = |rows: &[&[u8]]| [b"Datum;U\r\n", &rows.concat()[..]].concat();
        let millivolts = millivolts("U");
        millivolts.gives(table(&[march, april, april]), &["1000", "2000", "2000"]);
        millivolts.gives(
            table(&[april, april, march, april]),
            &["2000", "2000", "1000", "2000"],
        );
    }
    let padded = "Date          U\nMar  9 2026   1.5\nMar 10 2026   2.5\nMar 11 2026   2.5\n\
                  Apr  1 2026   1.5\nApr 10 2026   2.5\n";
    let ran = millivolts("U").run(padded).unwrap();
    assert_eq!(ran.bad_rows, [2, 5], "{}", ran.text());
}

#[test]
fn a_word_in_place_of_an_early_reading_is_no_header() {
    for table in [
        "Sample,u\nS1,1.5\nS2,broken\nS3,2.5\nS4,2.5\nS5,2.5\n",
        "Cell,u (V)\nnorth,1.5\neast,broken\nsouth,2.5\nwest,2.5\ntop,2.5\n",
        "Cell,u\nnorth,1.5\neast,OVER\nsouth,2.5\nwest,2.5\ntop,2.5\n",
    ] {
        let ran = millivolts("2").run(table).unwrap();
        assert_eq!(ran.results, ["1500", "", "2500", "2500", "2500"], "{table}");
        assert_eq!(ran.bad_rows, [3]);
    }
    is_found("Gain,Range (mV)\n2,10\nn,u\n1,1.5\n2,2.5\n", &["2"]);
}

#[test]
fn a_first_row_of_words_does_not_displace_a_header_with_units() {
    let table = "Sample,u (V),Status\nA,pending,open\nB,1.5,ok\nC,2.5,ok\n";
    let ran = millivolts("2").run(table).unwrap();
    assert_eq!(ran.results, ["", "1500", "2500"]);
    job("2", "kV", "mV").refuses(table, "is in V, not in kV");
    is_found("Mode,DC (kV)\n\nSample,u\nB,1.5\nC,2.5\n", &["2"]);
}

#[test]
fn other_units_or_other_merged_headings_start_another_table() {
    for (table, other_rows) in [
        ("Ref,DUT\nV,V\n1,1.5\n2,2.5\n\nkV,kV\n3,4\n", 6..=7),
        (
            "Range,Ref,DUT\n,V,V\n2 V,1,1.5\n2 V,2,2.5\n,kV,kV\n9 kV,3,4\n",
            5..=6,
        ),
        (
            "n,Reading,\n,Ref,DUT\n1,1,1.5\n2,2,2.5\n\nn,Drift,\n,Ref,DUT\n1,3,4\n",
            7..=8,
        ),
    ] {
        let ran = millivolts("DUT").run(table).unwrap();
        assert_eq!(ran.results, READINGS, "{table}");
        assert_eq!(ran.summary.rows.rows(RowRole::OtherTable), [other_rows]);
    }
    is_found(
        "n,Run 1,\n,Ref,DUT\n1,1,1.5\n\nn,Run 2,\n,Ref,DUT\n1,2,2.5\n",
        &["DUT"],
    );
}
