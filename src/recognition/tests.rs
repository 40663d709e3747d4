//! Labels as registries and NIST SP 811 write them. Sizes are in SI units, from the definitions.

use proptest::prelude::*;

use super::label::Script;
use super::*;
use crate::check::testing::{labelled, text, units};
use crate::check::{Confirmation, Severity};
use crate::edit::Version;
use crate::store::Folder;
use crate::testing::seeded;
use crate::work::Progress;

const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;
const BTU: f64 = 1_055.055_852_62;

/// The size of the unit with a name and a symbol, if that is beyond doubt.
fn certain_size(name: &str, symbol: &str) -> Option<f64> {
    let registry = Folder::from(units("x1").labelled("x1", name, symbol)).index(None);
    let scale = registry.by_name("ml_x1_ratio").unwrap();
    let recognised = Recognised::new(&registry, Version::definitions(), &[scale]);
    Some(recognised.certain(scale)?.candidates[0].size)
}

#[test]
fn a_name_and_a_symbol_that_agree_are_beyond_doubt() {
    let conductance = BTU / 3600.0 / FOOT.powi(2) * 1.8;
    let cases = [
        ("mile", "mi", 5280.0 * FOOT),
        ("cubic inch", "cu in", 0.0254_f64.powi(3)),
        ("litre per 100 kilometre", "L/(100 km)", 1e-8),
        ("reciprocal pascal second", "1/(Pa·s)", 1.0),
        ("inch of mercury (32 ºF)", "inHg (32 ºF)", 3386.38),
        (
            "gram to the (1/2) centimetre to the (-1/2)",
            "g(1/2).cm(-1/2)",
            0.1_f64.sqrt(),
        ),
        ("foot (U.S. survey)", "ft", 1200.0 / 3937.0),
        ("ton, long (2240 lb)", "t", 2240.0 * POUND),
        ("gallon (U.K.)", "gal", 4.546_09e-3),
        ("horsepower", "hp_{electric}", 746.0),
        ("kilocalorie (th)", "kcal_{th}", 4184.0),
        ("millimeter of water, conventional", "mmH2O", 9.806_65),
        ("pound per cubic foot", "lb·ft⁻³", POUND / FOOT.powi(3)),
        (
            "pounds per square inch",
            "lb/in^2",
            POUND / 0.0254_f64.powi(2),
        ),
        (
            "Btu per hour square foot degree Fahrenheit",
            "Btu/(h ft² °F)",
            conductance,
        ),
        (
            "British thermal unit (IT) per hour per square foot per degree Fahrenheit",
            "Btu_{IT}.(h.ft2.°F)-1",
            conductance,
        ),
        (
            "centimetre to the (3/2) gram to the (1/2)",
            "g(1/2).cm(3/2)",
            1e-3_f64.powf(1.5),
        ),
    ];
    for (name, symbol, size) in cases {
        let found = certain_size(name, symbol).unwrap_or_else(|| panic!("{name}"));
        assert!((found / size - 1.0).abs() < 1e-12, "{name}: {found}");
    }
}

#[test]
fn a_variant_that_is_left_open_or_unknown_is_in_doubt() {
    let cases = [
        ("gallon", "gal"),
        ("ton", "t"),
        ("cup", "cup"),
        ("foot (Cape)", "ft"),
        ("calorie (25 °C)", "cal_{25}"),
        ("pound per hour", "lb/min"),
        ("furlong", ""),
    ];
    for (name, symbol) in cases {
        assert_eq!(certain_size(name, symbol), None, "{name}");
    }
}

#[test]
fn the_curator_s_word_settles_a_doubt_either_way() {
    let outcome = |stored| {
        let sketch = labelled("gallon", "gal", "litre", "L", "3.9").on_unit(
            "x1",
            Field::DefinedAs,
            text(stored),
        );
        let mut folder = sketch.into();
        crate::store::loadable::add_no_aspect(&mut folder).unwrap();
        let version = Version::new(folder);
        let report = version.check(&Progress::default());
        let conversion = version.registry().mappings().next().unwrap().id;
        let counts = [Severity::Error, Severity::Warning].map(|own| report.count(own));
        (counts, report.confirmation(conversion).unwrap())
    };
    assert_eq!(outcome(""), ([0, 1], Confirmation::Contradicted));
    assert_eq!(outcome("gal_US"), ([1, 0], Confirmation::Contradicted));
    assert_eq!(outcome(REJECTED), ([0, 0], Confirmation::Unchecked));
}

#[test]
fn every_built_in_unit_can_be_confirmed_by_the_symbol_that_is_offered() {
    let definitions = Version::definitions();
    let scales = definitions.registry().ids(crate::model::Kind::Scale);
    let recognised = Recognised::new(definitions.registry(), definitions, scales);
    let certain: Vec<_> = scales
        .iter()
        .filter_map(|&scale| recognised.certain(scale))
        .collect();
    assert!(certain.len() > 400);
    for reading in certain.iter().map(|own| &own.candidates[0]) {
        let symbol = reading.candidate(&recognised.vocabulary).symbol.unwrap();
        let again = label::read(&recognised.vocabulary, &symbol, Script::Exact).readings;
        assert!(again.iter().any(|own| own.is_like(reading)), "{symbol}");
    }
}

/// 1 statF is 1 cm in Gaussian units, and 10⁵/c² F.
#[test]
fn the_centimetre_as_a_capacitance() {
    let vocabulary = Vocabulary::new(Version::definitions());
    let [centimetre, farad, gram] = ["cm", "F", "g"].map(|own| {
        label::read(&vocabulary, own, Script::Exact)
            .readings
            .remove(0)
    });
    let factor = electromagnetic::factors(&centimetre, &farad).unwrap()[0];
    assert!((factor / 1.112_650_056e-12 - 1.0).abs() < 1e-9);
    assert!(electromagnetic::factors(&gram, &farad).is_none());
}

const LABEL_PARTS: &str =
    r"(per |square |to the |cubed |foot|Btu|in|deg|°F|[(){}_,./^ -]|[0-9]{1,3}|⁻|²|µ|é){0,14}";

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_label_is_read_or_passed_over(name in LABEL_PARTS, symbol in LABEL_PARTS) {
        let vocabulary = Vocabulary::new(Version::definitions());
        let readings = [(name, Script::Name), (symbol, Script::Symbol)].map(|(text, script)| label::read(&vocabulary, &text, script).readings);
        for reading in readings.iter().flatten() {
            prop_assert!(!reading.candidate(&vocabulary).name.is_empty());
        }
    }
}
