//! The audit on flat lists of units, each of which is joined to its coherent SI unit.

use proptest::prelude::*;

use super::testing::{Sketch, units};
use super::{FixKind, Report, Severity};
use crate::convert::{Term, coherent_size};
use crate::edit::{Version, fix_all};
use crate::model::{EntryId, Kind};
use crate::sorting::Arrange;
use crate::testing::{seeded, version_of};

const BASE_UNITS: [(&str, &str); 7] = [
    ("kilogram", "kg"),
    ("metre", "m"),
    ("second", "s"),
    ("ampere", "A"),
    ("kelvin", "K"),
    ("mole", "mol"),
    ("candela", "cd"),
];

#[derive(Clone, Debug)]
struct Row {
    name: String,
    symbol: String,
    factor: String,
    /// Of the base units.
    exponents: Vec<i32>,
}

fn registry_of(rows: &[Row]) -> Version {
    let mut coherent = Vec::from_iter(rows.iter().map(|row| &row.exponents));
    coherent.arrange();
    coherent.dedup();
    let keys = (0..rows.len())
        .map(|index| format!("u{index}"))
        .chain((0..coherent.len()).map(|index| format!("c{index}")));
    let mut sketch: Sketch = units(&Vec::from_iter(keys).join(" "));
    for (index, exponents) in coherent.iter().enumerate() {
        let powers = || {
            BASE_UNITS
                .iter()
                .zip(*exponents)
                .filter(|(_, exponent)| **exponent != 0)
        };
        let name = Vec::from_iter(
            powers().map(|((name, _), exponent)| format!("{name} to the {exponent}")),
        );
        let symbol =
            Vec::from_iter(powers().map(|((_, symbol), exponent)| format!("{symbol}{exponent}")));
        sketch = sketch.labelled(&format!("c{index}"), &name.join(" "), &symbol.join("."));
    }
    for (index, row) in rows.iter().enumerate() {
        let target = coherent.binary_search(&&row.exponents).unwrap();
        sketch = sketch.labelled(&format!("u{index}"), &row.name, &row.symbol);
        sketch = sketch.converts(&[&format!("u{index} c{target} {}", row.factor)]);
    }
    version_of(&sketch.into())
}

fn conversion(version: &Version, row: usize) -> EntryId {
    let scale = version
        .registry()
        .by_name(&format!("ml_u{row}_ratio"))
        .unwrap();
    version.registry().leaving(scale)[0].id
}

fn factor(version: &Version, row: usize) -> f64 {
    let function = version.registry()[conversion(version, row)]
        .function()
        .unwrap();
    function.line().unwrap().factor.to_f64()
}

fn gravest(version: &Version, report: &Report, row: usize) -> Option<Severity> {
    let mut findings = report.about(conversion(version, row));
    findings
        .find(|finding| finding.disputes_a_number())
        .map(|finding| finding.rule.severity)
}

/// Every built-in unit with dimensions and a size, which includes all variants of the gallon, the
/// barrel and the inch of water.
fn built_in_rows() -> Vec<Row> {
    let (registry, network) = (
        Version::builtin().registry(),
        Version::builtin().converter.network(),
    );
    let row = |&unit: &EntryId| {
        let scale = registry
            .main_scale(unit)
            .filter(|&scale| registry.is_ratio(scale) && !registry.is_systematic(scale))?;
        let size = coherent_size(network, &[Term::of(scale)])
            .filter(|size| !size.dimensions.exponents.is_zero())?;
        let symbols = registry.basis_symbols(size.dimensions.system);
        let exponent = |(_, symbol): &(_, &str)| {
            let exponent =
                size.dimensions.exponents.0[symbols.iter().position(|own| own == symbol)?];
            exponent.is_integer().then(|| exponent.to_integer())
        };
        Some(Row {
            name: registry.name(unit),
            symbol: registry.symbol(unit),
            factor: size.size.to_f64().to_string(),
            exponents: BASE_UNITS.iter().map(exponent).collect::<Option<_>>()?,
        })
    };
    registry
        .ids(Kind::Reference)
        .iter()
        .filter_map(row)
        .collect()
}

/// How a list may write a unit.
#[derive(Clone, Debug)]
struct Style {
    digits: usize,
    keeps_bracket: bool,
    keeps_subscript: bool,
    country: &'static str,
    is_per_day: bool,
}

fn styles() -> impl Strategy<Value = Style> {
    let country = prop::sample::select(&["US ", "U.S. ", ""][..]);
    (4usize..12, any::<[bool; 3]>(), country).prop_map(
        |(digits, [keeps_bracket, keeps_subscript, is_per_day], country)| Style {
            digits,
            keeps_bracket,
            keeps_subscript,
            country,
            is_per_day,
        },
    )
}

impl Style {
    fn applied_to(&self, mut row: Row) -> Row {
        let mut size: f64 = row.factor.parse().unwrap();
        row.name = row.name.replace("US ", self.country);
        if let Some((start, _)) = row.name.split_once(" (").filter(|_| !self.keeps_bracket) {
            row.name = start.into();
        }
        if let Some((stem, _)) = row.symbol.split_once('_').filter(|_| !self.keeps_subscript) {
            row.symbol = stem.into();
        }
        if self.is_per_day && !row.name.contains(" per ") && !row.symbol.contains('/') {
            (row.name, row.symbol) = (row.name + " per day", row.symbol + "/d");
            row.exponents[2] -= 1;
            size /= 86_400.0;
        }
        Row {
            factor: format!("{size:.0$e}", self.digits - 1),
            ..row
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    /// Even making roundings exact moves a factor by no more than its last digit.
    #[test]
    fn no_fix_moves_a_factor_that_is_right_for_a_unit_that_the_entry_could_be(style in styles()) {
        let rows = Vec::from_iter(built_in_rows().into_iter().map(|row| style.applied_to(row)));
        let before = registry_of(&rows);
        let after = Version::new(fix_all(&before, &FixKind::ALL, &Default::default()).folder);
        let last_digit = 10_f64.powi(1 - style.digits as i32);
        let is_moved = |row: &usize| (factor(&after, *row) / factor(&before, *row) - 1.0).abs() > last_digit;
        let moved = Vec::from_iter((0..rows.len()).filter(is_moved).map(|row| (&rows[row], factor(&after, row))));
        prop_assert!(moved.is_empty(), "{moved:?}");
    }
}

#[test]
fn a_slip_of_ten_is_mended_unless_a_word_of_the_name_is_unknown() {
    let mended = |qualifier: &str| {
        let rows = built_in_rows();
        let slipped = |row: &Row| Row {
            name: format!("{}{qualifier}", row.name),
            factor: format!("{:e}", 10.0 * row.factor.parse::<f64>().unwrap()),
            ..row.clone()
        };
        let before = registry_of(&Vec::from_iter(rows.iter().map(slipped)));
        let after = Version::new(fix_all(&before, &[FixKind::Errors], &Default::default()).folder);
        let is_mended =
            |row: &usize| (factor(&before, *row) / factor(&after, *row) - 10.0).abs() < 1e-6;
        (0..rows.len()).filter(is_mended).count() as f64 / rows.len() as f64
    };
    assert!(mended("") > 0.75, "{}", mended(""));
    assert_eq!(mended(" (Ruritanian)"), 0.0);
}

mod register_tests {
    use super::*;
    use crate::number::read_literal;

    /// The rows without an offset, each with its model-labelled verdict.
    fn outside_list(name: &str) -> Vec<(Row, String)> {
        let corpus = std::path::PathBuf::from(std::env::var_os("MLAYER_CORPUS").unwrap());
        let mut reader = csv::Reader::from_path(corpus.join("lists").join(name)).unwrap();
        let records = reader.records().map(Result::unwrap);
        let usable = records.filter(|record| {
            record[4].is_empty()
                && read_literal(&record[3]).is_ok_and(|factor| factor.is_positive())
        });
        let row = |record: csv::StringRecord| {
            let exponents = Vec::from_iter(
                record[5]
                    .split(' ')
                    .map(|exponent| exponent.parse().unwrap()),
            );
            let row = Row {
                name: record[1].into(),
                symbol: record[2].into(),
                factor: record[3].into(),
                exponents,
            };
            (row, record[6].into())
        };
        usable
            .map(row)
            .filter(|(row, _)| row.exponents.iter().any(|&exponent| exponent != 0))
            .collect()
    }

    #[test]
    #[ignore = "needs MLAYER_CORPUS, and is slow unless optimised"]
    fn outside_lists_get_no_false_error_and_their_planted_slips_are_noticed() {
        for name in ["rec20.csv", "qudt.csv", "om2.csv"] {
            let (mut rows, verdicts): (Vec<_>, Vec<_>) = outside_list(name).into_iter().unzip();
            let version = registry_of(&rows);
            let report = version.check(&Default::default());
            for (row, verdict) in verdicts.iter().enumerate() {
                let is_error = gravest(&version, &report, row) == Some(Severity::Error);
                assert!(!is_error || verdict != "right", "{name}: {:?}", rows[row]);
            }
            let planted = Vec::from_iter((0..rows.len()).step_by(7));
            for &row in &planted {
                rows[row].factor = format!("{}*10", rows[row].factor);
            }
            let version = registry_of(&rows);
            let report = version.check(&Default::default());
            let noticed = planted
                .iter()
                .filter(|&&row| gravest(&version, &report, row).is_some())
                .count();
            assert!(
                100 * noticed >= 95 * planted.len(),
                "{name}: {noticed} of {}",
                planted.len()
            );
        }
    }
}
