//! Lists as labs keep them. Sizes are those of NIST SP 811.

use super::*;
use crate::edit::upstream::new_registry;
use crate::testing::{reread, version_of};

const HEADER: &str = "name,symbol,factor,SI unit\n";

fn propose(before: &Version, csv: &str) -> ListProposal {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("units.csv");
    std::fs::write(&path, csv).unwrap();
    UnitList::read(&path, None)
        .unwrap()
        .propose(before, &Progress::default())
}

fn empty() -> Version {
    Version::new(new_registry(None).unwrap())
}

/// In the registry as it would be saved and opened again.
fn result(proposal: &ListProposal, line: &str) -> Option<String> {
    let answer = version_of(&reread(&proposal.version.folder))
        .converter
        .evaluate(line, None);
    Some(answer.ok()?.token.number()?.concise())
}

fn outcomes(proposal: &ListProposal) -> Vec<(&str, Option<Severity>)> {
    proposal
        .rows
        .iter()
        .map(|row| (row.outcome.word(), row.severity()))
        .collect()
}

#[test]
fn an_empty_registry_gets_the_units_that_the_list_rests_on() {
    let rows = "yard,yd,3,ft\nfoot,ft,0.3048,m\ninch of water (60 °F),inH2O60,248.84,Pa\nknot,kn,1852/3600,m/s\nfoot per minute,fpm,0.00508,m/s";
    let proposal = propose(&empty(), &format!("{HEADER}{rows}"));
    assert_eq!(outcomes(&proposal), [("added", None); 5]);
    assert_eq!(
        proposal
            .version
            .check(&Progress::default())
            .count(Severity::Error),
        0
    );
    assert_eq!(result(&proposal, "1 yd to m").unwrap(), "0.9144");
    assert_eq!(result(&proposal, "2 inH2O60 to kPa").unwrap(), "0.49768");
    assert_eq!(result(&proposal, "1852 fpm to kn").unwrap(), "18.288");
}

#[test]
fn each_row_has_what_the_checks_say_of_it() {
    let rows = "mile,mi,160.9344,m\nfoot,ft,0.3048,m\nshackle,shackle,27.4321,m\nblank,bl,,m\nnonsense,ns,2,zorks";
    let proposal = propose(&empty(), &format!("{HEADER}{rows}"));
    let verdicts = Vec::from_iter(proposal.rows.iter().map(ListedUnit::verdict));
    assert_eq!(
        verdicts,
        [
            "contradicted",
            "confirmed by a definition",
            "unchecked",
            "left out",
            "left out"
        ]
    );
    assert!(proposal.rows[0].remarks[0].1.contains("1609.344"));
    assert_eq!(
        proposal.summary(),
        "3 new units (1 with an error), 0 known already, 2 left out"
    );
}

#[test]
fn a_unit_that_the_registry_has_is_not_added_again_nor_given_another_size() {
    let rows = "acre,acre,4046.856,m2\nUS survey foot,ftUS,0.3048006,m\ntroy ounce,oz t,0.003110348,kg\nmillimetre per hour,mm/h,2.77778E-08,m/s";
    let proposal = propose(Version::builtin(), &format!("{HEADER}{rows}"));
    let refused = ("refused", Some(Severity::Error));
    assert_eq!(
        outcomes(&proposal),
        [
            ("known", None),
            ("known", Some(Severity::Note)),
            refused,
            refused
        ]
    );
    assert_eq!(result(&proposal, "3937 ftUS to m").unwrap(), "1200");
}

#[test]
fn adding_a_list_twice_changes_nothing_more() {
    let list = "Unit;Symbol;Definition\nperch;pch;5.0292 m\ndegree Réaumur;°Ré;1.25 K from 0 °C\nrood;rood;40 pch²";
    let first = propose(&empty(), list);
    assert_eq!(first.count(RowOutcome::Added), 3);
    assert_eq!(result(&first, "80 °Ré to °C").unwrap(), "100");
    assert!(!propose(&first.version, list).has_changes);
}

#[test]
fn a_degree_with_only_a_factor_converts_no_temperature() {
    let proposal = propose(
        Version::builtin(),
        &format!("{HEADER}degree Réaumur,°Ré,1.25,K"),
    );
    assert_eq!(outcomes(&proposal), [("added", Some(Severity::Warning))]);
    assert_eq!(result(&proposal, "20 °C to °Ré"), None);
    assert_eq!(result(&proposal, "10 Δ°C to °Ré").unwrap(), "8");
}

#[test]
fn a_decimal_comma_is_read_and_a_doubtful_one_is_not() {
    let proposal = propose(&empty(), "name;symbol;factor;SI unit\nslug;slug;14,5939;kg");
    assert_eq!(result(&proposal, "1 slug to kg").unwrap(), "14.5939");
    let proposal = propose(
        &empty(),
        &format!("{HEADER}chain,ch,\"20,117\",m\nfoot,ft,0.3048,m\nrod,rd,\"5,0292\",m"),
    );
    assert_eq!(proposal.rows[0].outcome, RowOutcome::Refused);
}

#[test]
fn a_symbol_of_the_list_means_that_row_s_unit() {
    let codes = "Symbol,Name,Factor,Base unit\nYD,Yard,0.9144,M\nM,Meter,1,m\nLF,Linear foot,0.3048,M\nM2,Square meter,1,m2\nSQ,Square of roofing,9.290304,M2\nDZ,Dozen,12,1";
    for before in [&empty(), Version::builtin()] {
        let proposal = propose(before, codes);
        assert_eq!(
            proposal.count(RowOutcome::Refused),
            0,
            "{:?}",
            outcomes(&proposal)
        );
        assert_eq!(result(&proposal, "1 LF to m").unwrap(), "0.3048");
        assert_eq!(result(&proposal, "1 SQ to m²").unwrap(), "9.290304");
    }
}

#[test]
fn a_row_is_left_out_if_its_unit_is_in_doubt() {
    let rows = "Symbol,Name,Factor,Base unit\nML,Millilitre,,L\nTBS,Tablespoon,20,ML\nH,Shift hour,3000,s\nWD,Working day,8,H\nshk,shaku,0.31-0.30,m";
    let verdicts = Vec::from_iter(
        propose(Version::builtin(), rows)
            .rows
            .iter()
            .map(|row| row.outcome.word()),
    );
    assert_eq!(
        verdicts,
        ["refused", "refused", "added", "refused", "refused"]
    );
    let rows = "US gallon,gal,4.54609,L\ngray,Gy,1,Sv\nmillicurie,mCi,370,MBq";
    assert_eq!(
        propose(Version::builtin(), &format!("{HEADER}{rows}")).count(RowOutcome::Refused),
        3
    );
}

#[test]
fn a_column_of_si_units_has_the_si_s_symbols() {
    let rows = "svedberg,S,1 E-13,s\nmicromho per centimetre,umho_cm,1.000 000 E-04,S/m";
    let proposal = propose(&empty(), &format!("{HEADER}{rows}"));
    assert_eq!(result(&proposal, "1e4 umho_cm to siemens/m").unwrap(), "1");
}
