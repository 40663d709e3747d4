use proptest::prelude::*;
use proptest::sample::Index;

use super::note::Note;
use super::read::Preference;
use super::*;
use crate::edit::Version;
use crate::model::{Accuracy, Kind, Mapping, ScaleType};
use crate::number::Style;
use crate::testing::{seeded, small_registry};

fn converter() -> &'static Converter {
    &Version::builtin().converter
}

fn reader() -> &'static Reader {
    converter().reader()
}

fn notes(text: &str) -> Vec<Note> {
    converter()
        .answer(&request(text))
        .unwrap()
        .plan
        .notes
        .into_iter()
        .collect()
}

/// A request written as `VALUE | FROM | TO`, then `| ASPECT`, and for a cast `| TO_ASPECT`.
fn request(text: &str) -> Request {
    let parts: Vec<_> = text.split('|').map(str::trim).collect();
    let part = |index: usize| parts.get(index).copied().unwrap_or_default().to_owned();
    let action = if parts.len() == 5 {
        Intent::Cast
    } else {
        Intent::Convert
    };
    Request {
        action,
        value: part(0),
        from: part(1),
        to: part(2),
        aspect: part(3),
        to_aspect: part(4),
        ..Request::default()
    }
}

/// Checks a result, and that it reads back as itself.
#[track_caller]
fn check(text: &str, expected: &str) {
    let answer = converter()
        .answer(&request(text))
        .unwrap_or_else(|refusal| panic!("{text}: {:?}", refusal.cause));
    let value = answer
        .token
        .exact_form()
        .unwrap_or_else(|| answer.token.render(Style::digits(10)).text);
    assert_eq!(value, expected, "{text}");
    let unit = spell::unit(reader(), &answer.plan.target);
    let again = converter()
        .answer(&Request {
            value,
            from: unit.clone(),
            to: unit,
            ..Request::default()
        })
        .unwrap();
    assert_eq!(
        again.plan.source.single(),
        answer.plan.target.single(),
        "{text}"
    );
}

#[track_caller]
fn refused(text: &str, reason: &str, offers: &[&str]) {
    let refusal = converter().answer(&request(text)).expect_err(text);
    let worded = present::refusal(reader(), &refusal);
    assert!(worded.to_string().contains(reason), "{text}: {worded}");
    let values = refusal
        .suggestions
        .iter()
        .map(|offer| offer.answer.token.render(Style::digits(6)).text);
    let offered: Vec<_> = worded
        .choices
        .iter()
        .zip(values)
        .map(|(label, value)| format!("{label}: {value}"))
        .collect();
    assert_eq!(offered, offers, "{text}");
}

#[test]
fn a_turn_is_one_cycle() {
    check("60 | rpm | Hz", "1");
    let offer = ["cast from angular velocity to frequency: 1"];
    refused("2π | rad/s | Hz", "needs a cast", &offer);
    let offer = ["cast from angular frequency to frequency: 1"];
    refused("2π | rad/s | Hz | | frequency", "needs an aspect", &offer);
    check("50 | Hz | rad/s | frequency | angular frequency", "100π");
}

#[test]
fn a_cast_starts_from_the_aspect_that_is_stated_for_a_compound() {
    check("50 | s⁻¹ | rad/s | frequency | angular frequency", "100π");
    check("50 | 1/s | rad/s | frequency | angular velocity", "100π");
    check("100π | rad/s | s⁻¹ | angular frequency | frequency", "50");
    let to_rival = request("50 | s⁻¹ | Bq | frequency | activity");
    assert!(converter().answer(&to_rival).is_err());
}

#[test]
fn a_special_name_serves_where_no_coherent_unit_is_systematic() {
    let phot = reader().first_unit("phot").unwrap().single_scale().unwrap();
    assert_eq!(
        present::summary(reader(), &converter().coherent_plans(phot)[0]),
        "ph → lx: y = 10000·x"
    );
}

#[test]
fn chains_and_prefixes() {
    check("1 | mi | km", "1.609344");
    check("72 | °F | °C", "200/9");
    check("1 | Qm | qm", "1e60");
    check("1 | MΩ | mohm", "1000000000");
    check("1 | psi | Pa", "8896443230521/1290320000");
    check("90 | ° | rad", "π/2");
    check("3 | nautical miles | kilometres", "5.556");
    check("1 | ℃ | K", "274.15");
}

#[test]
fn compounds_of_any_form() {
    for spelling in [
        "m s-1",
        "m.s-1",
        "m·s⁻¹",
        "m*s**-1",
        "m s^-1",
        "metres per second",
        "m<length>/s<time>",
        "\"ml_si_metre_ratio\"/s",
        "m s!u-1!n",
    ] {
        check(&format!("1 | {spelling} | km/h"), "3.6");
    }
    check("2 | °C/min | °F/h", "216");
    check("1 | Btu/(h·ft·°F) | W/(m·K)", "52752792631/30480000000");
    check("1 | kN·m | N·m", "1000");
    check("60 | r/min | rad/s", "2π");
    check("1 | rpm | °/s", "6");
    check("1 | lm/m² | lx", "1");
    check("1 | nV/Hz^(1/2) | µV/kHz^(1/2)", "0.0316227766");
    check("5 | mV/V | %", "0.5");
    check("1 | kilowatt-hours | MJ", "3.6");
    check("1 | V/√Hz | mV/sqrt(Hz)", "1000");
    check("1 | pounds per square inch | psi", "1");
    check("1 | sr | square degrees", "32400/π²");
}

#[test]
fn rivals_stay_apart() {
    refused("1 | Hz | Bq", "Bq expresses activity", &[]);
    refused("1 | Hz | Bq | activity", "no conversion", &[]);
    refused("1 | kN·m | J | energy", "no conversion", &[]);
    refused("1 | Sv/h | Gy/h", "do not convert to each other", &[]);
    refused(
        "1 | °/s | Hz | frequency",
        "do not hold the same angle",
        &[],
    );
    let casts = ["cast from frequency to angular frequency: 360"];
    refused("1 | Hz | °/s", "needs a cast", &casts);
    refused("1 | VA | W", "VA expresses apparent power", &[]);
    refused("1 | kvar | kVA", "no conversion", &[]);
    refused("1 | lm/ft² | cd/m²", "do not hold the same angle", &[]);
    assert!(matches!(notes("1 | rad/s | 1/s")[0], Note::AngleDropped(_)));
}

#[test]
fn aspects_and_units_are_offered_but_never_assumed() {
    refused("96 | 1/s | Bq", "needs an aspect", &["as activity: 96"]);
    refused(
        "1 | eV | nm",
        "needs a cast",
        &["cast to photon energy: 1239.84"],
    );
    refused(
        "300 | K | °F",
        "needs an aspect",
        &[
            "as thermodynamic temperature: 80.33",
            "as temperature difference: 540",
        ],
    );
    refused(
        "1 | gal | L",
        "more than one way",
        &["US gallon: 3.78541", "imperial gallon: 4.54609"],
    );
    check("100 | rad | Gy", "1");
}

#[test]
fn points_and_differences_never_mix() {
    check("10 | °C | °F | temperature difference", "18");
    check("10 | Δ°C | °F", "18");
    refused(
        "20 | °C | Δ°F",
        "needs an aspect",
        &["as temperature difference: 36"],
    );
    refused(
        "20 | ml_si_celsius_interval | ml_imp_fahrenheit_ratio",
        "no conversion",
        &[],
    );
}

#[test]
fn every_scale_type_converts() {
    check("30 | dBm | mW", "1000");
    check("2 | mW | dBm | power", "3.010299957");
    check("20 | dB | 1 | power ratio", "100");
    check("20 | dB | 1 | amplitude ratio", "10");
    check("1 | Np | dB", "8.685889638");
    check("270 | deg360 | deg180", "-90");
    check("7 | rad | rad2pi | | plane angle", "7 - 2π");
    check("7 | Mohs | Mohs_mineral", "quartz");
    check("AB | ABO | Jansky_group", "IV");
    refused(
        "0 | mW | dBm | power",
        "a logarithm needs a value above zero",
        &[],
    );
    refused("11 | Mohs | Mohs_mineral", "“11” is not a level", &[]);
    check(
        "1e6 | microseconds since 2014-01-01 | UTC",
        "2014-01-01T00:00:01",
    );
    check(
        "1 | days since 1900-1-1 0:0:0.0 | UTC",
        "1900-01-02T00:00:00",
    );
    check("2014-01-02 | UTC | h since 2014-01-01", "24");
}

#[test]
fn an_uncertainty_follows_the_slope() {
    for value in ["20.0 ± 0.5", "20.0(5)"] {
        assert_eq!(
            converter()
                .answer(&request(&format!("{value} | °C | °F")))
                .unwrap()
                .display(Style::default(), str::to_owned),
            "68.0 ± 0.9 °F"
        );
    }
}

#[test]
fn a_result_says_when_it_rests_on_a_measurement() {
    assert!(matches!(
        notes("1 | Da | kg")[..],
        [Note::RestsOn {
            accuracy: Accuracy::Measured,
            ..
        }]
    ));
    assert_eq!(notes("1 | lb | kg"), []);
}

#[test]
fn bad_input_is_pointed_at() {
    let refusal = converter()
        .answer(&request("1 | kg/metr | g/m"))
        .unwrap_err();
    assert_eq!(
        refusal.place,
        Some(Place {
            side: Side::From,
            span: 3..7
        })
    );
    assert!(refusal.is_unreadable());
    assert!(
        present::refusal(reader(), &refusal)
            .near_matches
            .contains(&"metre".to_owned())
    );
    refused("1 | Nm | s", "N·m is", &[]);
    refused("1 | KHZ | Hz", "kHz", &["kilohertz: 1000"]);
    refused("1 | m/(s | m/s", "expected “)” (at character 5)", &[]);
    refused(&format!("1 | {}m | m", "(".repeat(50_000)), "limit", &[]);
    refused("1 | m^999999999 | m", "within ±1000", &[]);
}

#[test]
fn an_entry_is_never_run_backwards_and_strict_mode_takes_one_step() {
    let version = Version::new(small_registry("abc", &["a b 2", "b c 3"]));
    let answer = |text, mode| {
        version
            .converter
            .answer(&Request {
                mode,
                ..request(text)
            })
            .map(|answer| answer.token.exact_form().unwrap())
            .ok()
    };
    assert_eq!(answer("1 | a | c", Mode::Default).as_deref(), Some("6"));
    assert_eq!(
        answer("1 | a/b^2 | b/c^2", Mode::Strict).as_deref(),
        Some("2/9")
    );
    assert_eq!(
        (
            answer("1 | a | c", Mode::Strict),
            answer("1 | b | a", Mode::Default)
        ),
        (None, None)
    );
}

#[test]
fn the_built_in_registry_is_as_large_as_promised_and_every_scale_reads_back() {
    let registry = converter().registry();
    assert!(registry.ids(Kind::Reference).len() >= 350 && registry.ids(Kind::Aspect).len() >= 120);
    assert_eq!(registry.ids(Kind::Prefix).len(), 24 + 8);
    for (scale, _) in registry.scales() {
        let text = converter().spell(&Unit::of(scale));
        assert_eq!(
            reader().first_unit(&text).unwrap().exact_scale(),
            Some(scale),
            "{text}"
        );
    }
}

#[test]
fn the_lean_index_of_the_command_line_differs_only_in_documentation() {
    let essentials = |registry: &crate::model::Registry| {
        let values = registry.all().flat_map(|(_, entry)| {
            entry
                .values()
                .iter()
                .filter(|(field, _)| !field.is_descriptive())
        });
        values.cloned().collect::<Vec<_>>()
    };
    assert!(
        essentials(&crate::store::builtin::index_for_converting())
            == essentials(converter().registry())
    );
}

#[test]
fn default_mode_keeps_the_strict_answer_of_every_entry() {
    let registry = converter().registry();
    for mapping in registry
        .mappings()
        .filter(|mapping| !registry.has_levels(mapping.from))
    {
        let name = |id: Option<_>| id.map_or("", |id| registry.uid_name(id));
        let text = format!(
            "0.75 | {} | {} | {}",
            name(Some(mapping.from)),
            name(Some(mapping.to)),
            name(mapping.from_aspect)
        );
        let request = request(&if mapping.is_cast {
            format!("{text} | {}", name(mapping.to_aspect))
        } else {
            text
        });
        let strict = converter()
            .answer(&Request {
                mode: Mode::Strict,
                ..request.clone()
            })
            .unwrap();
        assert_eq!(
            converter().answer(&request).unwrap().token,
            strict.token,
            "{request:?}"
        );
    }
}

/// Converts `top`/7 along a chain of conversions, and back again.
fn there_and_back(
    source: Index,
    target: Index,
    aspect: Index,
    top: i64,
) -> Result<(), TestCaseError> {
    let (registry, network) = (converter().registry(), converter().network());
    let is_linear = |&scale: &EntryId| {
        matches!(
            registry.scale_type(scale),
            Some(ScaleType::Ratio | ScaleType::Interval)
        )
    };
    let from = *source.get(
        &registry
            .ids(Kind::Scale)
            .iter()
            .copied()
            .filter(is_linear)
            .collect::<Vec<_>>(),
    );
    let aspects: Vec<_> = network
        .aspects_of(from)
        .into_iter()
        .map(Some)
        .chain([None])
        .collect();
    let aspect = *aspect.get(&aspects);
    let leads_back = |&scale: &EntryId| {
        network.chain(from, scale, aspect).is_some() && network.chain(scale, from, aspect).is_some()
    };
    let targets: Vec<_> = network
        .search(from, aspect)
        .skip(1)
        .filter(is_linear)
        .filter(leads_back)
        .collect();
    prop_assume!(!targets.is_empty());
    let to = *target.get(&targets);

    let convert = |value: &str, from, to| {
        let aspect = aspect.map_or("", |id| registry.uid_name(id)).into();
        let request = Request {
            aspect,
            ..Request::conversion(value, registry.uid_name(from), registry.uid_name(to))
        };
        converter()
            .answer(&request)
            .unwrap_or_else(|refusal| panic!("{request:?}: {:?}", refusal.cause))
            .token
    };
    let start = Number::from(top).divide(&7.into()).unwrap();
    // A factor with a root in it has no exact form, so the way back starts from 50 digits.
    let there = convert(&start.to_string(), from, to);
    match there.exact_form() {
        Some(exact) => prop_assert_eq!(convert(&exact, to, from).number().cloned(), Some(start)),
        None => {
            let back = convert(&there.render(Style::digits(50)).text, to, from);
            prop_assert_eq!(back.render(Style::digits(40)).text, start.rounded(40));
        }
    }
    Ok(())
}

/// A product of powers of the sources of some entries, to the same of their targets.
fn compound_request(terms: &[(Index, i32)], is_cast: bool) -> Request {
    let registry = converter().registry();
    let mappings: Vec<_> = registry.mappings().collect();
    let side = |end: fn(&Mapping) -> EntryId| {
        let power = |(index, power): &(Index, i32)| {
            format!(
                "\"{}\"^{power}",
                registry.uid_name(end(index.get::<&Mapping>(&mappings)))
            )
        };
        terms.iter().map(power).collect::<Vec<_>>().join("*")
    };
    let cast = if is_cast { "| energy" } else { "" };
    request(&format!(
        "2.5 | {} | {} |{cast}",
        side(|entry| entry.from),
        side(|entry| entry.to)
    ))
}

const UNIT_TEXT: &str =
    "([-/*.·() ^<>\"{}!⁻²Δ°√]|\\*\\*|[0-9]|m|kg|s|C|µ|per |gal|length| since |square )*|\\PC{0,10}";

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn there_and_back_is_exact(source: Index, target: Index, aspect: Index, top in 1i64..99_999) {
        there_and_back(source, target, aspect, top)?;
    }

    #[test]
    fn default_mode_keeps_every_strict_answer(
        terms in proptest::collection::vec((any::<Index>(), -2i32..3), 1..4),
        is_cast: bool,
    ) {
        let request = compound_request(&terms, is_cast);
        let strict = converter().answer(&Request { mode: Mode::Strict, ..request.clone() });
        // Too many refusals fail the test, so it cannot pass by refusing.
        prop_assume!(strict.is_ok());
        prop_assert_eq!(converter().answer(&request).unwrap().token, strict.unwrap().token);
    }

    #[test]
    fn any_unit_text_is_read_or_refused(text in UNIT_TEXT) {
        match reader().units(&text, Preference::Points) {
            Ok(units) => prop_assert!(reader().first_unit(&converter().spell(&units[0])).is_some()),
            Err(error) => prop_assert!(error.span().is_none_or(|span| text.get(span).is_some())),
        }
        prop_assert!(converter().completions(&text).len() <= 8);
    }
}
