//! A clean table in random dress gives its clean results or a refusal, and never another number.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::testing::seeded;

/// Cells are parted by `|` here.
const PREAMBLE: &[&str] = &[
    "",
    "Bench log",
    "Run 2 of 3",
    "# started 10:30",
    "# Voltage|2",
    "! rig|7",
    "Operator|Kim",
    "Mode|Voltage",
    "Range|10",
    "Gain|2.5",
    "Offset|0.5|0.25",
    "Date|2026-01-05",
    "Serial|4711|box|2",
    "Channels|2|",
    "=====",
];
const FOOTERS: &[&[&str]] = &[
    &[],
    &[],
    &["END"],
    &["Total|99|99|99"],
    &["", "Mean|9.5|9.5|9.5", "Max|12|12|12"],
    &["# done|3"],
    &["", "Samples|5"],
];

#[derive(Clone, Debug)]
struct Dress {
    preamble: Vec<&'static str>,
    delimiter: &'static str,
    has_units: bool,
    has_decimal_comma: bool,
    is_quoted: bool,
    has_trailing_delimiter: bool,
    has_comment: bool,
    footer: &'static [&'static str],
    ending: &'static str,
}

#[derive(Clone, Debug)]
struct CleanTable {
    /// What stands before the number of each row, in its first cell.
    lead: &'static str,
    has_current: bool,
    /// The readings, in millivolts.
    readings: Vec<u32>,
    /// How many decimals a reading in volts is written with at least.
    decimals: usize,
}

fn any_dress() -> impl Strategy<Value = Dress> {
    let preamble = subsequence(PREAMBLE, 0..8).prop_shuffle();
    let delimiter = select(&[",", ", ", ";", "\t", "|", " ", "   "][..]);
    let flags = any::<[bool; 5]>();
    (
        preamble,
        delimiter,
        flags,
        select(FOOTERS),
        select(&["\n", "\r\n"][..]),
    )
        .prop_map(|(preamble, delimiter, flags, footer, ending)| Dress {
            preamble,
            delimiter,
            has_units: flags[0],
            has_decimal_comma: flags[1] && !delimiter.contains(','),
            is_quoted: flags[2],
            has_trailing_delimiter: flags[3],
            has_comment: flags[4],
            footer,
            ending,
        })
}

fn any_table() -> impl Strategy<Value = CleanTable> {
    let reading = prop_oneof![0..20_000u32, (0..999u32).prop_map(|volts| 1000 * volts)];
    (
        select(&["", "0.", "10:00:0", "2026-01-0", "S"][..]),
        any::<bool>(),
        vec(reading, 1..8),
        select(&[0usize, 3, 4][..]),
    )
        .prop_map(|(lead, has_current, readings, decimals)| CleanTable {
            lead,
            has_current,
            readings,
            decimals,
        })
}

fn dressed(table: &CleanTable, dress: &Dress) -> String {
    let row = |first: &str, current: &str, voltage: &str| {
        if table.has_current {
            format!("{first}|{current}|{voltage}")
        } else {
            format!("{first}|{voltage}")
        }
    };
    let mut rows: Vec<_> = dress.preamble.iter().map(|&line| line.to_owned()).collect();
    let header = row("Time", "Current", "Voltage");
    rows.push(if dress.is_quoted {
        format!("\"{}\"", header.replace('|', "\"|\""))
    } else {
        header
    });
    rows.extend(dress.has_units.then(|| row("s", "mA", "V")));
    for (number, millivolts) in (1..).zip(&table.readings) {
        let volts = format!("{}.{:03}0", millivolts / 1000, millivolts % 1000);
        let shortest = volts.trim_end_matches('0').trim_end_matches('.');
        let volts = if table.decimals == 0 {
            shortest
        } else {
            &volts[..volts.len() + table.decimals - 4]
        };
        let mut text = row(&format!("{}{number}", table.lead), "45", volts);
        if dress.has_decimal_comma {
            text = text.replace('.', ",");
        }
        rows.push(if dress.has_trailing_delimiter {
            text + "|"
        } else {
            text
        });
        rows.extend((dress.has_comment && number == 1).then(|| "# paused|12".into()));
    }
    let width = if table.has_current { 3 } else { 2 };
    rows.extend(
        dress
            .footer
            .iter()
            .map(|line| line.split('|').take(width).collect::<Vec<_>>().join("|")),
    );
    rows.iter()
        .map(|row| row.replace('|', dress.delimiter) + dress.ending)
        .collect()
}

#[test]
fn a_dressed_table_gives_its_clean_results_or_a_refusal() {
    let config = seeded(1500);
    let (count, mut runner) = (config.cases as usize, TestRunner::new(config));
    let (mut wrong, mut refused) = (Vec::new(), Vec::new());
    for _ in 0..count {
        let case = (any_table(), any_dress(), 0..3usize).new_tree(&mut runner);
        let (table, dress, naming) = case.unwrap().current();
        let input = dressed(&table, &dress);
        let column = [if table.has_current { "3" } else { "2" }, "Voltage", "volt"][naming];
        let clean: Vec<_> = table.readings.iter().map(u32::to_string).collect();
        let is_right_or_bad = |ran: &Ran| {
            let pairs = || ran.results.iter().zip(&clean);
            ran.results.len() == clean.len()
                && pairs().filter(|(own, clean)| own != clean).count() == ran.bad_rows.len()
        };
        match job(column, "V", "mV").run(&input) {
            Ok(ran) if ran.results == clean => {}
            Ok(ran) if is_right_or_bad(&ran) => {
                refused.push(format!("REFUSED {column}, bad cells: {input:?}"))
            }
            Ok(ran) => wrong.push(format!("WRONG {column}, {:?}: {input:?}", ran.results)),
            // To ask for the decimal sign is right.
            Err(error) if error.contains("nothing in the table says which") => {}
            Err(error) => refused.push(format!("REFUSED {column}, {error}: {input:?}")),
        }
    }
    assert!(
        wrong.is_empty() && refused.len() <= count / 500,
        "\n{}",
        [wrong, refused].concat().join("\n")
    );
}
