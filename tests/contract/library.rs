//! Every public item of the library.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use mlayer::{Converted, Error, Item, Registry};

use crate::common::files;
use crate::stored::sample;

type Items = Result<Vec<Item>, Error>;

/// This test fails by not compiling.
#[test]
fn signatures_and_traits() {
    fn is_plain_data<
        T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
    >() {
    }
    fn has_equality<T: Eq>() {}
    fn is_error<T: std::error::Error + Display>() {}
    type Convert = fn(&Registry, &str, &str, &str, Option<&str>) -> Result<Converted, Error>;

    let _: fn() -> Registry = Registry::builtin;
    let _: fn(PathBuf) -> Result<Registry, Error> = Registry::open;
    let _: fn(&'static str) -> Result<Registry, Error> = Registry::open;
    let _: fn(&Registry, &'static Path) -> Result<(), Error> = Registry::export;
    let _: fn(&Registry) -> Vec<Item> = Registry::aspects;
    let _: fn(&Registry) -> Vec<Item> = Registry::unit_systems;
    let _: fn(&Registry, &str) -> Items = Registry::units_of_system;
    let _: fn(&Registry, &str) -> Items = Registry::units_for_aspect;
    let _: Convert = Registry::convert;
    is_plain_data::<(Registry, Item, Converted, Error)>();
    has_equality::<(Item, Converted)>();
    is_error::<Error>();
}

#[test]
fn an_item_has_its_fields() {
    let lengths = Registry::builtin().units_for_aspect("length").unwrap();
    let foot = lengths.into_iter().find(|unit| unit.id == "foot").unwrap();
    let Item {
        id,
        uuid,
        name,
        symbol,
        definition,
        conversions,
        ..
    } = foot;
    let _: (String, u128, Option<String>) = (id, uuid, definition);
    let names: [String; 2] = [name, symbol];
    let conversions: Vec<String> = conversions;
    assert_eq!(names, ["foot", "ft"]);
    assert_eq!(conversions[0], "ft → m: y = 0.3048·x");
}

#[test]
fn a_result_has_its_fields() {
    let registry = Registry::builtin();
    let Converted {
        value,
        exact,
        unit,
        notes,
        ..
    } = registry.convert("72", "°F", "°C", None).unwrap();
    let fields: (String, Option<String>, String, Vec<String>) = (value, exact, unit, notes);
    assert_eq!(
        fields,
        (
            "22.2222222222222".into(),
            Some("200/9".into()),
            "°C".into(),
            vec![]
        )
    );

    let level = registry.convert("2", "mW", "dBm", Some("power")).unwrap();
    assert_eq!(
        (level.value.as_str(), level.exact),
        ("3.01029995663981", None)
    );
    assert_eq!(
        registry.convert("1", "Da", "kg", None).unwrap().notes.len(),
        1
    );
}

#[test]
fn queries_take_names_aliases_and_identifiers() {
    let registry = Registry::builtin();
    let has = |items: Vec<Item>, id: &str| items.iter().any(|item| item.id == id);
    assert!(has(registry.aspects(), "ml_length"));
    assert!(has(registry.unit_systems(), "si_system"));
    for system in ["SI", "si_system"] {
        assert!(has(registry.units_of_system(system).unwrap(), "si_metre"));
    }
    for aspect in [
        "thermodynamic temperature",
        "temperature",
        "ml_thermodynamic_temperature",
    ] {
        assert!(has(registry.units_for_aspect(aspect).unwrap(), "si_kelvin"));
    }
}

#[test]
fn a_registry_is_opened_and_exported() {
    let (registry, copy) = (
        Registry::open(sample("registry")).unwrap(),
        tempfile::tempdir().unwrap(),
    );
    assert_eq!(
        registry.convert("3", "str", "sp", None).unwrap().value,
        "12"
    );
    registry.export(copy.path()).unwrap();
    assert_eq!(files(copy.path()), files(&sample("registry")));
    assert!(registry.export(copy.path()).is_err());
}

#[test]
fn an_error_names_its_cause() {
    let registry = Registry::builtin();
    let errors = [
        (Registry::open("no/such/folder").unwrap_err(), "folder"),
        (
            registry.units_of_system("furlongs").unwrap_err(),
            "furlongs",
        ),
        (registry.units_for_aspect("charm").unwrap_err(), "charm"),
        (registry.convert("1", "Hz", "Bq", None).unwrap_err(), "Bq"),
    ];
    for (error, cause) in errors {
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_result_keeps_its_uncertainty_and_its_parts() {
    let registry = Registry::builtin();
    let converted = registry.convert("20.0 ± 0.5", "°C", "°F", None).unwrap();
    let uncertainty: Option<String> = converted.uncertainty;
    assert_eq!(uncertainty.as_deref(), Some("0.9"));
    let mixed: Option<String> = registry.convert("63", "in", "ft in", None).unwrap().mixed;
    assert_eq!(mixed.as_deref(), Some("5 ft 3 in"));
}

#[test]
fn what_was_left_out_on_opening_is_told() {
    let _: fn(&Registry) -> &[String] = Registry::warnings;
    let copy = crate::common::copy_of(&sample("registry"));
    assert!(Registry::open(copy.path()).unwrap().warnings().is_empty());
    std::fs::write(copy.path().join("scales/broken.json"), "[{").unwrap();
    let registry = Registry::open(copy.path()).unwrap();
    let told = [
        registry.warnings().concat(),
        registry
            .convert("3", "str", "sp", None)
            .unwrap()
            .notes
            .concat(),
        registry
            .convert("3", "str", "ell", None)
            .unwrap_err()
            .to_string(),
    ];
    assert!(
        told.iter().all(|text| text.contains("scales/broken.json")),
        "{told:?}"
    );
}
