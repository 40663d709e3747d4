use rayon::prelude::*;

use super::*;
use crate::check::Severity;
use crate::convert::{Term, coherent_size};
use crate::model::{Field, Kind};
use crate::store::{Folder, Layout, builtin};
use crate::testing::{grave_findings, register, reread, result_in, version_of};

fn request(symbol: &str, definition: &str) -> UnitRequest {
    UnitRequest {
        symbol: symbol.into(),
        definition: definition.into(),
        ..UnitRequest::default()
    }
}

fn propose(folder: &Folder, request: &UnitRequest) -> Result<UnitProposal, DefineError> {
    request.propose(&version_of(folder), &Progress::default())
}

/// The registry with the unit, as it is read again. It must have no new error or warning.
#[track_caller]
fn with(folder: &Folder, request: &UnitRequest) -> Folder {
    let proposal = propose(folder, request).unwrap_or_else(|error| panic!("{request:?}: {error}"));
    let after = reread(&proposal.version.folder);
    assert_eq!(
        grave_findings(&after),
        grave_findings(folder),
        "{request:?}"
    );
    after
}

#[track_caller]
fn check(folder: &Folder, results: &[(&str, &str)]) {
    for (line, result) in results {
        assert_eq!(result_in(folder, line), *result, "{line}");
    }
}

fn is_refused(folder: &Folder, line: &str) -> bool {
    version_of(folder).converter.evaluate(line, None).is_err()
}

#[test]
fn a_size_can_be_written_in_many_ways() {
    let spellings = [
        "1 cbt = 18 in",
        "18 in",
        "cbt = 1.5 ft",
        "2 cbt=1 yd",
        "1 in = 1/18 cbt",
        "1 ft + 6 in",
        "3/2 ft",
        "457.2 mm",
        "0,4572 m",
    ];
    let builtin = Version::builtin();
    for definition in spellings {
        let proposal = request("cbt", definition)
            .propose(builtin, &Progress::default())
            .unwrap();
        check(&proposal.version.folder, &[("1 cbt to m", "0.4572")]);
        assert_eq!(
            (proposal.added.len(), proposal.warnings),
            (4, Vec::new()),
            "{definition}"
        );
    }
}

#[test]
fn dimensions_size_aspects_and_identifiers_are_derived() {
    let drip = UnitRequest {
        name: "drop a minute".into(),
        ..request("", "1 gttm = 0.05 mL/min")
    };
    let facts = propose(builtin::folder(), &drip).unwrap().facts;
    let fact = |label| {
        facts
            .iter()
            .find(|own| own.label == label)
            .map(|own| own.text.as_str())
    };
    assert_eq!(fact("Size"), Some("1/1200000000 m³·s⁻¹"));
    assert_eq!(fact("Dimensions"), Some("m³·s⁻¹ (L³·T⁻¹)"));
    assert_eq!(fact("Aspects"), Some("volume flow rate"));
    assert_eq!(
        fact("Identifiers"),
        Some("local_drop_a_minute, ml_local_drop_a_minute_ratio")
    );
    check(
        &with(builtin::folder(), &drip),
        &[
            ("20 gttm to mL/h", "60"),
            ("3 L/h to gttm", "1000"),
            ("2 gttm * 10 min to mL", "1"),
        ],
    );
}

#[test]
fn the_scale_for_new_dimensions_is_added_too() {
    let crackle = with(builtin::folder(), &request("crk", "3 km/s^5"));
    check(
        &crackle,
        &[
            ("1 crk to m/s^5", "3000"),
            ("6 m/ms^5 to crk", "2000000000000"),
        ],
    );
    let itself = propose(builtin::folder(), &request("m/s^5", "1 m/s^5")).unwrap();
    assert_eq!(itself.added.len(), 2);
}

#[test]
fn plain_numbers_and_angles() {
    check(
        &with(builtin::folder(), &request("bdoz", "13")),
        &[("2 bdoz to %", "2600")],
    );
    let point = with(builtin::folder(), &request("cpt", "π/16 rad"));
    check(&point, &[("8 cpt to °", "90")]);
}

#[test]
fn a_unit_keeps_the_kind_of_quantity_of_its_definition() {
    let lab = with(builtin::folder(), &request("bkg", "0.1 µSv/h"));
    check(
        &lab,
        &[
            ("10 bkg to mSv/h", "0.001"),
            ("36 bkg to nSv/s", "1"),
            ("1 mrem/h to bkg", "100"),
            ("1 nSv/s to bkg", "36"),
        ],
    );
    for line in ["1 bkg to Gy/h", "1 Gy/h to bkg", "1 bkg * 1 h to Gy"] {
        assert!(is_refused(&lab, line), "{line}");
    }
    let lab = with(builtin::folder(), &request("rfd", "1e6 Bq"));
    assert!(is_refused(&lab, "1 rfd to Hz"));
}

#[test]
fn an_aspect_settles_a_compound() {
    let under = |aspect: &str, definition| UnitRequest {
        aspect: aspect.into(),
        ..request("q", definition)
    };
    let torque = with(builtin::folder(), &under("torque", "1 yd·N"));
    check(&torque, &[("1 q to N·m", "0.9144")]);
    assert!(is_refused(&torque, "1 q to J"));
    let work = with(builtin::folder(), &under("work", "1 yd·N"));
    check(&work, &[("1 q to J", "0.9144")]);
}

#[test]
fn a_unit_keeps_the_doubts_of_its_definition() {
    let lab = with(builtin::folder(), &request("hrpm", "100 rpm"));
    check(&lab, &[("6 hrpm to Hz", "10"), ("6 hrpm to rad/s", "20π")]);
    assert!(is_refused(&lab, "6 hrpm to min⁻¹"));
    for (definition, warning) in [
        ("1 rev/h", "an angle and a count"),
        ("1 ms/h", "plain number"),
    ] {
        let warnings = propose(builtin::folder(), &request("q", definition))
            .unwrap()
            .warnings;
        assert!(
            warnings.concat().contains(warning),
            "{definition}: {warnings:?}"
        );
    }
}

#[test]
fn a_scale_of_heights_leaves_lengths_as_they_were() {
    let lab = with(builtin::folder(), &request("elev", "0 elev = 100 m"));
    check(
        &lab,
        &[
            ("5 elev - 2 elev to m", "3"),
            ("5 elev to m", "105"),
            ("1 m + 20 cm to mm", "1200"),
            ("-3 ft to yd", "-1"),
        ],
    );
    let answer = Version::new(lab)
        .converter
        .evaluate("-3 ft to yd", None)
        .unwrap();
    assert_eq!(answer.plan.notes.iter().count(), 0);
}

#[test]
fn an_interval_scale_has_an_offset_or_two_fixed_points() {
    for definition in [
        "0 °Re = 0 °C; 80 °Re = 100 °C",
        "80 °Re = 212 °F and 0 °Re = 273.15 K",
        "0 °Re = 273.15 K, 80 °Re = 100 °C",
        "1 °Re = 1.25 K from 0 °C",
        "4 °Re = 5 °C from 0 °C",
        "1.25 K @ 273.15",
    ] {
        let lab = with(builtin::folder(), &request("°Re", definition));
        check(
            &lab,
            &[
                ("16 °Re to K", "293.15"),
                ("4 Δ°Re to K", "5"),
                ("20 °Re - 16 °Re to K", "5"),
            ],
        );
        assert!(is_refused(&lab, "300 K to °Re"), "{definition}");
    }
    let lab = with(builtin::folder(), &request("°T", "0 °T = 20 °C"));
    check(&lab, &[("5 °T to °F", "77"), ("68 °F to °T", "0")]);
}

#[test]
fn an_ordinal_scale_has_a_list_of_levels() {
    for definition in [
        "low < medium < high",
        "low, medium, high",
        "high > medium > low",
        "levels: low,medium , high",
    ] {
        let proposal = propose(builtin::folder(), &request("grade_lab", definition)).unwrap();
        let registry = proposal.version.registry();
        let scale = &registry[registry.scales_of(proposal.reference)[0]];
        assert_eq!(scale.text(Field::ScaleType), "ordinal");
        assert_eq!(
            scale.texts(Field::Levels).collect::<Vec<_>>(),
            ["low", "medium", "high"]
        );
    }
}

#[test]
fn what_cannot_be_a_unit_is_refused_with_the_reason() {
    for (definition, reason) in [
        ("1 gal", "more than one way"),
        ("3 fxx", "no unit “fxx”"),
        ("100 psig", "is a mark beside a unit"),
        ("2 Vpp/s", "is a mark beside a unit"),
        ("1 q ≈ 2 m", "one equation"),
        ("1 yd = 3 ft", "neither side"),
        ("0 m", "above zero"),
        ("-2 m", "above zero"),
        ("1.25 °C", "is a point"),
        ("sqrt(2) m", "no exact form"),
        ("2.0 ± 0.1 m", "uncertainty"),
        ("3 dBm", "logarithmic"),
        ("0 q = 1 m; 0 q = 2 m", "must differ"),
        ("0 q = 1 m; 5 q = 2 kg", "does not convert"),
        ("0 q = 5 Δ°C", "differences"),
        ("1 q = 2 m = 3 ft", "one equation"),
        ("a < b < a", "each named once"),
        ("2010-01-01", "not a number of"),
        ("", "no unit “q”"),
    ] {
        let error = propose(builtin::folder(), &request("q", definition))
            .err()
            .map(|error| error.to_string());
        assert!(
            error.as_ref().is_some_and(|own| own.contains(reason)),
            "{definition}: {error:?}"
        );
    }
    let error = propose(builtin::folder(), &request("q", "1 q = 2 gal"))
        .err()
        .unwrap();
    assert_eq!(error.choices()[0].definition, "1 q = 2 gal_US");
    let activity = UnitRequest {
        aspect: "activity".into(),
        ..request("q", "5 Hz")
    };
    assert!(matches!(
        propose(builtin::folder(), &activity),
        Err(DefineError::OtherAspect { .. })
    ));
}

#[test]
fn a_taken_symbol_and_an_existing_unit_are_warned_of() {
    let warnings = |symbol, definition| {
        propose(builtin::folder(), &request(symbol, definition))
            .unwrap()
            .warnings
            .join("\n")
    };
    assert!(
        warnings("ft", "0.3 m").contains("stands for foot, and with both the converter has to ask")
    );
    assert!(
        warnings("Ps", "735 W").contains("stands for petasecond, and the new unit takes it over")
    );
    assert!(warnings("vrg", "3 ft").contains("exists already: yard"));
    assert!(warnings("2x", "2 m").contains("cannot read “2x”"));
    assert!(matches!(
        propose(builtin::folder(), &request("yd", "1 yd = 3 ft")),
        Err(DefineError::Exists { .. })
    ));
}

#[test]
fn the_tables_get_a_conversion_under_each_aspect() {
    for layout in [Layout::Org2025, Layout::Org2026] {
        let lab = with(
            &register(layout),
            &UnitRequest {
                name: "yard".into(),
                ..request("yd", "1 yd = 3 ft")
            },
        );
        check(
            &lab,
            &[
                ("1 yd to m", "0.9144"),
                ("6 ft to yd", "2"),
                ("1 yd/s to m/s", "0.9144"),
            ],
        );
        let error = propose(&lab, &request("q", "a < b")).err().unwrap();
        assert!(matches!(error, DefineError::Store(_)), "{error}");
    }
}

#[test]
fn a_built_in_unit_is_taken_with_what_it_needs() {
    let cases = [
        ("furlong", "1 furlong to m", "201.168"),
        ("curie", "1 Ci to Bq", "37000000000"),
        ("hour", "2 h to s", "7200"),
        ("kn", "3600 kn to m/s", "1852"),
    ];
    for start in [
        Folder::default(),
        register(Layout::Org2025),
        register(Layout::Org2026),
    ] {
        for (name, line, result) in cases {
            let lab = with(&start, &request(name, ""));
            check(&lab, &[(line, result)]);
            assert!(
                matches!(
                    propose(&lab, &request(name, "")),
                    Err(DefineError::Exists { .. })
                ),
                "{name}"
            );
        }
    }
    let error = propose(&Folder::default(), &request("gal", ""))
        .err()
        .unwrap();
    assert!(
        error.to_string().contains("US gallon, imperial gallon"),
        "{error}"
    );
}

#[test]
#[ignore = "slow unless optimised"]
fn every_built_in_unit_can_be_taken() {
    for start in [
        Folder::default(),
        register(Layout::Org2025),
        register(Layout::Org2026),
    ] {
        assert_eq!(faults_in_taking_all(start), [""; 0]);
    }
}

mod register_tests {
    use super::*;

    #[test]
    #[ignore = "needs MLAYER_CORPUS, and is slow unless optimised"]
    fn every_built_in_unit_can_be_taken_into_a_published_registry() {
        let corpus = std::path::PathBuf::from(std::env::var_os("MLAYER_CORPUS").unwrap());
        let read = |name| crate::store::disk::read(&corpus.join(name));
        assert_eq!(faults_in_taking_all(read("concept-0.3.0")), [""; 0]);

        // The excerpt does not tie its newton to the base units, so a force has a size in newtons only.
        let excerpt = read("mlayer-org-2026-excerpt");
        check(
            &with(&excerpt, &request("dyne", "")),
            &[("100000 dyn to N", "1")],
        );
        let forces = [
            "cgs_dyne",
            "metric_kilogram_force",
            "metric_gram_force",
            "metric_tonne_force",
            "metric_sthene",
            "us_ounce_force",
            "us_kip",
            "us_short_ton_force",
            "imp_long_ton_force",
            "us_poundal",
        ];
        assert_eq!(
            faults_in_taking_all(excerpt),
            forces.map(|name| format!("{name}: its size is None"))
        );
    }
}

fn faults_in_taking_all(folder: Folder) -> Vec<String> {
    let (start, references) = (
        Version::new(folder),
        Version::builtin().registry().ids(Kind::Reference),
    );
    references
        .par_iter()
        .filter_map(|&id| fault_in_taking(&start, id))
        .collect()
}

/// A refusal, an error, or another size with no warning. The tables may refuse what they have no place for.
fn fault_in_taking(start: &Version, reference: EntryId) -> Option<String> {
    let theirs = Version::builtin();
    let (name, scale) = (
        theirs.registry().uid_name(reference),
        theirs.registry().main_scale(reference)?,
    );
    let proposal = match request(name, "").propose(start, &Progress::default()) {
        Ok(proposal) => proposal,
        Err(DefineError::Exists { .. } | DefineError::NoBaseUnit(_)) => return None,
        Err(DefineError::Store(_))
            if start.folder.layout().is_tables() && !theirs.registry().is_ratio(scale) =>
        {
            return None;
        }
        Err(error) => return Some(format!("{name}: {error}")),
    };
    let report = proposal.version.check(&Progress::default());
    let mut findings = proposal.added.iter().flat_map(|&id| report.about(id));
    if let Some(error) = findings.find(|own| own.rule.severity == Severity::Error) {
        return Some(format!("{name}: {}: {}", error.title, error.message));
    }
    let size = |version: &Version, scale| {
        let own = coherent_size(version.converter.network(), &[Term::of(scale)])?;
        Some(own.size.to_string()).filter(|_| !own.dimensions.exponents.is_zero())
    };
    let (due, found) = (
        size(theirs, scale)?,
        size(
            &proposal.version,
            proposal.version.registry().main_scale(proposal.reference)?,
        ),
    );
    (found.as_ref() != Some(&due) && !proposal.warnings.concat().contains("rests on is wrong"))
        .then(|| format!("{name}: its size is {found:?}"))
}
